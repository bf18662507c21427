"""Runs Konclude, and checks what it says where version 0.7 is known to miss a clash.

A clash that it finds is trusted. But with its usual settings it misses some among individuals, even in a file of two
lines. With careful settings it finds those, but crashes in any task other than consistency. So the task runs with the
usual settings, and consistency is checked again with the careful ones.
"""

from __future__ import annotations

import os
import re
import shutil
from collections.abc import Mapping
from xml.etree import ElementTree

from lwonto_store.namespaces import OWL
from lwonto_store.owl.declarations import NOTHING, THING
from lwonto_store.reasoning.axioms import parts_of
from lwonto_store.reasoning.konclude_limits import for_konclude
from lwonto_store.reasoning.konclude_nominals import only_named_links
from lwonto_store.reasoning.limits import Deadline, TimeLimitError
from lwonto_store.reasoning.runs import Outcome, ReasonerError, Task, input_file, no_answer, printed_by
from lwonto_store.syntax.rdf_to_owl import Node

_CAREFUL = {
    "Optimization.IndividualsBackendCacheLoading": "false",
    "Optimization.LazyNewMergingNominalCreation": "false",
    "Precomputation.TrivialConsistencyChecking": "false",
    "Precomputation.ForceFullCompletionGraphConstruction": "true",
}
_CACHE_UNUSED = "Representative cache has incompletely processed individuals"
"""A warning that is expected with the careful settings, since they switch that cache off."""
_SHARE = 0.8
"""Of the time that is left, for a check. If it needs more, the answer stands and is marked incomplete."""


def run(task: Task, axioms: list[Node], deadline: Deadline) -> Outcome:
    """The outcome of a task, with a gap for each check that did not confirm it."""
    axioms, gaps = for_konclude(axioms)
    outcome = _once(task, axioms, deadline, {})
    if not outcome.consistent:
        return outcome
    gaps += outcome.gaps
    try:
        checks = Deadline(deadline.left("Konclude") * _SHARE)
        if task == "consistent" or any(part[0].endswith("Individual") for each in axioms for part in parts_of(each)):
            careful = _once("consistent", axioms, checks, _CAREFUL)
            if not careful.consistent:
                return careful
            gaps += [gap for gap in careful.gaps if _CACHE_UNUSED not in gap]
        if not gaps and not _holds_with_named_links(task, axioms, outcome, checks):
            gaps.append("Konclude may miss what follows from nominals, inverses and counts together")
    except (TimeLimitError, ReasonerError):
        gaps.append("Konclude did not finish the run that checks its answer (allow more with --timeout)")
    return outcome._replace(gaps=gaps)


def _holds_with_named_links(task: Task, axioms: list[Node], outcome: Outcome, deadline: Deadline) -> bool:
    if not (more := only_named_links(axioms)):
        return True
    if not _once("consistent", axioms + more, deadline, _CAREFUL).consistent:
        return False
    if task == "consistent":
        return True
    stronger = _once(task, axioms + more, deadline, {})
    return stronger.empty == outcome.empty if task == "satisfiable" else stronger == outcome


def _once(task: Task, axioms: list[Node], deadline: Deadline, settings: Mapping[str, str]) -> Outcome:
    with input_file(axioms) as source:
        result, request = source.with_name("result.owx"), source.with_name("settings.xml")
        verb = {"consistent": "consistency", "realize": "realization"}.get(task, "classification")
        # With one worker, which is its default, Konclude waits for ever.
        workers = str(min(max(os.cpu_count() or 2, 2), 8))
        command = [shutil.which("Konclude") or "Konclude", verb, "-w", workers]
        if settings:
            request.write_text(_owllink(settings), encoding="utf-8")
            command += ["-c", str(request)]
        printed = printed_by("Konclude", [*command, "-i", str(source), "-o", str(result)], deadline)
        if (outcome := _outcome(task, printed, str(result))) is None:
            raise no_answer("Konclude", 0, printed)
    return outcome


def _owllink(settings: Mapping[str, str]) -> str:
    lines = (f'<Set key="Konclude.Calculation.{key}"><Literal>{text}</Literal></Set>' for key, text in settings.items())
    return f'<RequestMessage xmlns="http://www.owllink.org/owllink-xml#">{"".join(lines)}</RequestMessage>'


def _outcome(task: Task, printed: str, result: str) -> Outcome | None:
    if re.search(r">> Ontology .* is inconsistent\.", printed):
        return Outcome(False)
    gaps = sorted(
        {f"Konclude says: {text.strip()}" for text in re.findall(r"\{(?:error|warn\w*)\}.*?>> (.*)", printed)}
    )
    if task == "consistent":
        return Outcome(True, gaps) if re.search(r">> Ontology .* is consistent\.", printed) else None
    try:
        root = ElementTree.parse(result).getroot()
    except (OSError, ElementTree.ParseError):
        return None
    empty: set[str] = set()
    uppers: dict[str, set[str]] = {}
    types: dict[str, set[str]] = {}
    for axiom in root:
        kind, iris = axiom.tag.removeprefix(f"{{{OWL}}}"), [part.get("IRI", "") for part in axiom]
        if kind == "SubClassOf":
            uppers.setdefault(iris[0], set()).add(iris[1])
        elif kind == "ClassAssertion" and axiom[1].tag.endswith("NamedIndividual"):
            types.setdefault(iris[1], set()).add(iris[0])
        elif kind == "EquivalentClasses" and NOTHING in iris:
            empty.update(iris)
        elif kind == "EquivalentClasses":
            iris.sort()
            for one, other in zip(iris, [*iris[1:], iris[0]], strict=True):
                uppers.setdefault(one, set()).add(other)
    return Outcome(THING not in empty, gaps, empty - {NOTHING}, uppers, types)
