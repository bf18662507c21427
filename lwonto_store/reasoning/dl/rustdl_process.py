"""The script in which rustdl runs. It takes a task, a file of OWL/XML, seconds and classes, and prints JSON."""

from __future__ import annotations

import json
import sys
import warnings
from typing import Any

_THING = "http://www.w3.org/2002/07/owl#Thing"
_TIME_FOR_SEARCH = 0.7
"""The share of the time that the search may take. Past it rustdl stops, and reports what it has as incomplete."""


def _work(task: str, path: str, seconds: float, asked: list[str]) -> dict[str, Any]:
    import rustdl

    gaps = [f"rustdl left out {count} × {kind}" for kind, count in sorted(rustdl.dropped_axioms(path).items())]
    found: dict[str, Any] = {"gaps": gaps}
    if task == "classify":
        limit = max(1, int(seconds * _TIME_FOR_SEARCH * 1000))
        result = rustdl.classify(path, global_timeout_ms=limit)
        if result.inconsistent:
            return {"consistent": False}
        empty = set(result.unsatisfiable)
        live = (each for each in result.classes if each not in empty)
        found["empty"] = sorted(empty)
        found["uppers"] = {each: result.direct_subsumers(each) + result.equivalent_classes(each) for each in live}
        if not result.complete:
            gaps.append(f"rustdl ran out of time on {result.timed_out_pairs:,} pairs of classes")
        if result.wedge_hierarchy_blind or result.wedge_clauses_refused or result.consistency_undetermined:
            gaps.append("rustdl says that it may miss entailments here")
        return found
    if not rustdl.is_consistent(path):
        return {"consistent": False}
    if task == "realize":
        gaps.append("rustdl does not say whether it found every type")
        return found | {"types": rustdl.realize(path)}
    with warnings.catch_warnings(record=True) as raised:
        warnings.simplefilter("always")
        found["empty"] = [
            each for each in asked or [_THING] if not rustdl.class_expression_satisfiable(path, f"<{each}>")
        ]
    if raised:
        gaps.append("rustdl says that it may miss entailments here")
    return {"consistent": False} if _THING in found["empty"] else found


def main() -> None:
    """Prints the outcome, or the error, as the last line."""
    warnings.simplefilter("ignore")
    try:
        outcome = _work(sys.argv[1], sys.argv[2], float(sys.argv[3]), sys.argv[4:])
    except BaseException as error:  # A panic in Rust is no Exception.
        outcome = {"error": str(error) or type(error).__name__}
    print("\n" + json.dumps(outcome))


if __name__ == "__main__":
    main()
