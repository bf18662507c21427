"""Lists the faults of one file in one message."""

from __future__ import annotations

from collections.abc import Sequence


def listed(name: str, problems: Sequence[str], way_out: str = "", shown: int = 20) -> str:
    """A message with the first problems, each of which starts with its line if that is known."""
    told = [clipped(problem, 500) for problem in problems[:shown]]
    if len(problems) == 1:
        joint = ", " if told[0].startswith("line ") else ": "
        return f"{name}{joint}{told[0]}" + (f". {way_out}" if way_out else "")
    if len(problems) > shown:
        told.append(f"and {len(problems) - shown:,} more")
    return f"{name}, in {len(problems):,} places:\n  " + "\n  ".join(told) + (f"\n{way_out}" if way_out else "")


def clipped(text: str, width: int = 300) -> str:
    """Text from a file, made short and safe to show on a terminal."""
    text = text if len(text) <= width else text[:width] + "…"
    return "".join(each if each.isprintable() else repr(each)[1:-1] for each in text)
