"""The recorded answers of the release, and what it means for an answer to still agree with one."""

import os
from pathlib import Path

import pyoxigraph as ox
import yaml

HERE = Path(__file__).parent
RECORDING = bool(os.environ.get("RECORD_RELEASED"))
ANYTHING = "..."
FREE_KEYS = ("warnings", "time", "version", "engine", "gaps", "reason", "error", "report", "reports", "axiom")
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
    """One file of recorded/, which maps the name of a case to its answer."""

    def __init__(self, name):
        self._path = HERE / "recorded" / f"{name}.yaml"
        text = self._path.read_text(encoding="utf-8") if self._path.exists() else "{}"
        self.answers = yaml.load(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader))

    def released(self, case, answer):
        """What the release answered. While recording, `answer` is that."""
        if RECORDING and case not in self.answers:
            self.answers[case] = answer
            text = yaml.dump(
                self.answers, Dumper=_Dumper, sort_keys=False, allow_unicode=True, default_flow_style=None, width=999
            )
            self._path.write_text(text, encoding="utf-8")
        return self.answers[case]

    def check(self, case, answer, free=FREE_KEYS):
        """Asserts that an answer has all that the released one had."""
        released = self.released(case, _without_values(answer, free))
        assert _cut_to(released, answer) == released, case

    def check_triples(self, case, turtle):
        """Asserts that a graph still has each released triple, whatever its blank nodes are called."""
        assert triples(self.released(case, turtle)) - triples(turtle) == set(), case

    def check_names(self, case, names):
        """Asserts that none of the released names has gone."""
        assert set(self.released(case, sorted(names))) - set(names) == set(), case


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
