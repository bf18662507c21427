"""One interface to reasoning, with four layers behind it. Start at `reasoner.Reasoner`."""
