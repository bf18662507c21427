"""The recorded answers of the releases, and what it means for an answer to still agree with one."""

import hashlib
import os
from collections import ChainMap
from pathlib import Path

import pyoxigraph as ox
import yaml

HERE = Path(__file__).parent
RECORDING = os.environ.get("RECORD_RELEASED")
"""The number of the release that is running, if its answers are to be recorded."""
ANYTHING = "..."
FREE_KEYS = (
    *("warnings", "time", "version", "engine", "gaps", "reason", "error", "report", "reports", "axiom"),
    *("bump_reasons", "decide", "left_out"),
)
"""JSON keys that must stay, but whose values are wording for people, or differ from run to run."""


class _Dumper(yaml.SafeDumper):
    def ignore_aliases(self, data):
        return True

    def represent_str(self, text):
        return self.represent_scalar("tag:yaml.org,2002:str", text, style="|" if "\n" in text else None)

    def represent_list(self, items):
        short = all(isinstance(each, str | int | None) for each in items) and len(str(items)) < 120
        flags = all(str(each).startswith(("-", "the flags")) for each in items)
        return self.represent_sequence("tag:yaml.org,2002:seq", items, flow_style=short or flags)


_Dumper.add_representer(list, _Dumper.represent_list)
_Dumper.add_representer(str, _Dumper.represent_str)


class Recorded:
    """The files of one name in recorded/. Each release has one, which maps the name of a case to its answer.

    A later release has only the cases that are new, and those whose answers have grown.
    """

    def __init__(self, name):
        self._file = f"{name}.yaml"
        loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
        self._by_release = {
            path.parent.name: yaml.load(path.read_text(encoding="utf-8"), loader)
            for path in sorted(HERE.glob(f"recorded/*/{self._file}"))
        }

    @property
    def answers(self):
        """The answer to each case of the first release that had it."""
        return ChainMap(*self._by_release.values())

    def released(self, case, answer):
        """What the first release with this case answered. While recording a new case, `answer` is that."""
        if RECORDING and case not in self.answers:
            self._record(case, answer)
        return self.answers[case]

    def of_each_release(self, case, answer):
        """Every recorded answer to a case. While recording, `answer` joins them if it differs."""
        if RECORDING and answer not in self._found(case):
            self._record(case, answer)
        assert self._found(case), f"no release has recorded {case}"
        return self._found(case)

    def check(self, case, answer, free=FREE_KEYS):
        """Asserts that an answer has all that the released ones had."""
        for released in self.of_each_release(case, _without_values(answer, free)):
            assert _cut_to(released, answer) == released, case

    def check_triples(self, case, turtle):
        """Asserts that a graph still has each released triple, whatever its blank nodes are called."""
        assert triples(self.released(case, turtle)) - triples(turtle) == set(), case

    def check_names(self, case, names):
        """Asserts that none of the released names has gone, and gives them."""
        new = set(names).difference(*self._found(case))
        if RECORDING and (new or case not in self.answers):
            self._record(case, sorted(new))
        assert self._found(case), f"no release has recorded {case}"
        released = set().union(*self._found(case))
        assert released - set(names) == set(), case
        return sorted(released)

    def _found(self, case):
        return [answers[case] for answers in self._by_release.values() if case in answers]

    def _record(self, case, answer):
        answers = self._by_release.setdefault(RECORDING, {})
        answers.setdefault(case, answer)
        text = yaml.dump(
            answers, Dumper=_Dumper, sort_keys=False, allow_unicode=True, default_flow_style=None, width=999
        )
        (HERE / "recorded" / RECORDING).mkdir(exist_ok=True)
        (HERE / "recorded" / RECORDING / self._file).write_text(text, encoding="utf-8")


def _without_values(value, keys):
    if isinstance(value, dict):
        return {key: ANYTHING if key in keys else _without_values(each, keys) for key, each in value.items()}
    if isinstance(value, list):
        return [_without_values(each, keys) for each in value]
    return value


def _cut_to(released, value):
    """The value without the keys that were added since the release."""
    if released == ANYTHING:
        return ANYTHING
    if isinstance(released, dict) and isinstance(value, dict):
        return {key: _cut_to(each, value[key]) for key, each in released.items() if key in value}
    if isinstance(released, list) and isinstance(value, list) and len(released) == len(value):
        return [_cut_to(*pair) for pair in zip(released, value, strict=True)]
    return value


def triples(turtle):
    """The triples as text, with `[]` for each blank node. The header is left out, since it tells of the derivation."""
    found = {
        tuple("[]" if isinstance(term, ox.BlankNode) else str(term) for term in quad.triple)
        for quad in ox.parse(turtle, ox.RdfFormat.TURTLE)
    }
    headers = {subject for subject, _, value in found if value == "<http://www.w3.org/2002/07/owl#Ontology>"}
    return {triple for triple in found if triple[0] not in headers and triple[0] != "<urn:lwonto:lostInSources>"}


def fingerprint(turtle):
    """A hash of the triples, with each literal as it is spelt, and blank nodes labelled by the W3C's RDFC-1.0."""
    found = ox.Dataset(ox.parse(turtle, ox.RdfFormat.TURTLE))
    found.canonicalize(ox.CanonicalizationAlgorithm.RDFC_1_0)
    return hashlib.sha256("\n".join(sorted(map(str, found))).encode()).hexdigest()[:20]
