"""/browse: an ontology a page at a time. The operand is any that /operations takes, so a result can be browsed too."""

from __future__ import annotations

import json
from collections import deque
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from lwonto_store.answer import Answer
from lwonto_store.ontology import Ontology
from lwonto_store.server.messages import JSON, Request, Response
from lwonto_store.server.workbench import browsing, inferences, reviewing
from lwonto_store.server.workbench.term_index import OTHER_KINDS
from lwonto_store.server.worker import json_checks
from lwonto_store.server.worker.notes import Notes, with_notes
from lwonto_store.server.worker.session import Session
from lwonto_store.server.worker.verb_calls import VerbCalls
from lwonto_store.store.view import View
from lwonto_store.verbs import Parameter, Verb
from lwonto_store.verbs.alignments import MATCH
from lwonto_store.verbs.options import IGNORE_MISSING, MAP, REASONER, TIMEOUT


class _Page(Answer):
    def __init__(self, content: Mapping[str, Any]) -> None:
        self._content = content

    def to_text(self) -> str:
        return self.render("json")

    def to_json(self) -> Mapping[str, Any]:
        return self._content


def _view(page: Callable[..., Mapping[str, Any]], summary: str, *parameters: Parameter) -> Verb:
    def run(*operands: Ontology, **arguments: Any) -> Answer:
        return _Page(page(*operands, **arguments))

    if page not in (browsing.summary, inferences.reason, reviewing.reviewed):  # Every other page has labels.
        parameters = (*parameters, _LANGUAGES)
    return Verb(page.__name__, summary, run, parameters=parameters, formats=("json",))


def _review(page: Callable[..., Mapping[str, Any]], summary: str, *parameters: Parameter) -> Verb:
    return _view(page, summary, MAP, *parameters)._replace(operands=MATCH.operands)


_OFFSET = Parameter("offset", "integer", "how many rows to skip")
_LIMIT = Parameter("limit", "integer", f"how many rows to give: {browsing.ROWS}, and at most {browsing.MAX_ROWS:,}")
_KIND = Parameter("kind", "text", "classes or properties", choices=("class", "property"))
_TERM = Parameter("term", "text", "a CURIE, an IRI, a local name or a 'label'", required=True)
_LANGUAGES = Parameter("languages", "texts", "language tags for labels and comments, the preferred one first")
_TEXT = Parameter("text", "text", "words of a term's name, label or synonym")
_ALSO = Parameter("also", "texts", f"what to find beside the terms: {', '.join(OTHER_KINDS)}")
_AXIOM = Parameter("text", "text", "an axiom as text", required=True)

VIEWS = {
    f"/browse/{view.name}": view
    for view in (
        _view(browsing.summary, "The counts of terms, the prefixes and the reading report"),
        _view(
            browsing.tree,
            "The roots, or the terms stated to be under one",
            _KIND,
            Parameter("parent", "text", "a term; without it, the roots"),
            _OFFSET,
            _LIMIT,
        ),
        _view(browsing.search, "The terms that fit a text, the best first", _TEXT, _KIND, _LIMIT, _ALSO),
        _view(browsing.axiom, "An axiom with names in place of its labels of several words", _AXIOM),
        _view(browsing.names, "The IRI, label and kind of some terms", Parameter("terms", "terms", "their names")),
        _view(browsing.individuals, "The named individuals", _TEXT, _OFFSET, _LIMIT),
        _view(browsing.term, "A term's place in the tree, its axioms and annotations, and what follows", _TERM, _LIMIT),
        _view(browsing.constraints, "The stated constraints", _TEXT, _OFFSET, _LIMIT),
        _view(
            browsing.report,
            "The weakened and ignored axioms",
            Parameter("kind", "text", "only the axioms of this kind"),
            _OFFSET,
            _LIMIT,
        ),
        _view(
            browsing.drawing,
            "The constraint graph around a term as SVG, of a size that can be read",
            _TERM,
            Parameter("depth", "integer", "how many steps below the term to draw; 1 by default"),
            Parameter("names", "text", "how terms are written", choices=("curies", "labels")),
        ),
        _view(
            inferences.inferred,
            "The classes that a layer finds empty, and those that it finds above a term",
            REASONER._replace(required=True),
            _TERM._replace(required=False),
            TIMEOUT,
        ),
        _view(
            inferences.reason,
            "The axioms and the cells from which a constraint follows under an alignment",
            _AXIOM._replace(name="constraint"),
            MAP._replace(required=True),
            Parameter("within", "integer", "the place of the one operand to look in, from 0"),
            IGNORE_MISSING,
            REASONER,
            TIMEOUT,
        )._replace(variadic=True),
        _review(reviewing.cells, "The cells of an alignment, or those that match proposes"),
        _review(
            reviewing.clashes,
            "The cells that clash, once some are accepted and some rejected, with their reasons",
            Parameter("accepted", "texts", "the keys of the cells to prefer"),
            Parameter("rejected", "texts", "the keys of the cells to leave out"),
            *(each for each in MATCH.parameters if each.kind != "map"),
        ),
        _review(
            reviewing.reviewed,
            "An alignment without some cells, as SSSOM and as triples",
            Parameter("without", "texts", "the keys of the cells to leave out"),
        ),
    )
}


class _Derived(NamedTuple):
    view: View
    key: str
    operand: tuple[str, Ontology]
    warnings: list[str]


_recent: deque[_Derived] = deque(maxlen=3)


class _CachingVerbCalls(VerbCalls):
    """Keeps the last few results, since each page of a result would otherwise run its operation again."""

    def _operand(self, given: object) -> tuple[str, Ontology]:
        if not isinstance(given, dict) or "operation" not in given:
            return super()._operand(given)
        key = json.dumps([given, self._prefixes], sort_keys=True)
        for known in list(_recent):
            if known.key == key and known.view is self._view:
                self.warnings += known.warnings
                return known.operand
        before = len(self.warnings)
        operand = super()._operand(given)
        _recent.append(_Derived(self._view, key, operand, self.warnings[before:]))
        return operand


def page(session: Session, request: Request) -> Response:
    """Answers a request for one of the workbench's views of an ontology."""
    request.fields()
    given = json_checks.json_object(request.body)
    calls = _CachingVerbCalls(session, json_checks.prefixes(given.get("prefixes")))
    result = calls.run(VIEWS[request.path.removesuffix("/")], given, ("prefixes",)).result
    assert isinstance(result, Answer)
    # Compact, which is also the only JSON that Python writes in C.
    found = result.to_json()
    content = json.dumps({**found, "warnings": [*calls.warnings, *found.get("warnings", ())]}, separators=(",", ":"))
    return with_notes(Response(200, content.encode(), JSON), Notes(), request)
