"""Many faults of one file, told in one message."""

from __future__ import annotations

from collections.abc import Sequence

_SHOWN = 20


def listed(name: str, problems: Sequence[str], way_out: str = "") -> str:
    """A message with the first problems, each of which starts with its line if that is known."""
    shown = [clipped(problem) for problem in problems[:_SHOWN]]
    if len(problems) == 1:
        joint = ", " if shown[0].startswith("line ") else ": "
        return f"{name}{joint}{shown[0]}" + (f". {way_out}" if way_out else "")
    if len(problems) > _SHOWN:
        shown.append(f"and {len(problems) - _SHOWN:,} more")
    return f"{name}, in {len(problems):,} places:\n  " + "\n  ".join(shown) + (f"\n{way_out}" if way_out else "")


def clipped(text: str, width: int = 300) -> str:
    """Text from a file, made short and safe to show on a terminal."""
    text = text if len(text) <= width else text[:width] + "…"
    return "".join(each if each.isprintable() else repr(each)[1:-1] for each in text)
