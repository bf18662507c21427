"""Holds the outcome of a W3C suite against the list of known failures."""

import tomllib
from pathlib import Path

SUITES = Path(__file__).resolve().parents[3] / "shared" / "suites"
"""The folder in which the archives of the suites are looked for."""
KNOWN_FAILURES = Path(__file__).with_name("known_failures.toml")


def known_failures(suite, path=KNOWN_FAILURES):
    """The reason for each case of the suite that is known to fail."""
    entries = tomllib.loads(path.read_text(encoding="utf-8")).get(suite, [])
    return {case: entry["reason"] for entry in entries for case in entry["cases"]}


def settle(tally, faults, known):
    """Enter the cases that were run. `faults` gives for each what went wrong, or None if it passed."""
    for case, fault in faults.items():
        if fault and case in known:
            tally.counts["known failures"] += 1
        elif fault:
            tally.disagreements.append(f"{case}: {fault}")
        elif case in known:
            tally.disagreements.append(f"{case} passes now; take it out of {KNOWN_FAILURES.name}")
    return tally
