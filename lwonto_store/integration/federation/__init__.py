"""One query over several sources, each of which has its own vocabulary."""
