"""Runs Konclude, and checks what it says where version 0.7 is known to miss a clash.

A clash that it finds is trusted. But with its usual settings it misses some among individuals, even that of two facts
with an asymmetric property. The careful settings turn its shortcuts off. With them it finds those clashes, but crashes
in any task other than consistency. So the task runs with the usual settings, and consistency is checked again with the
careful ones: always if that is the task, and otherwise if there are individuals.

`konclude_limits`, `konclude_values` and `konclude_nominals` work around its other faults. With no check or workaround,
it gives 27 wrong answers on the W3C's OWL 2 suite.
"""

from __future__ import annotations

import os
import re
import shutil
from collections.abc import Mapping
from xml.etree import ElementTree

from lwonto_store.errors import TimeLimitError
from lwonto_store.logic.constraints import Role
from lwonto_store.namespaces import OWL
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import NOTHING, THING
from lwonto_store.reasoning.deadline import MORE_TIME, Deadline
from lwonto_store.reasoning.dl.given_axioms import Given
from lwonto_store.reasoning.dl.konclude_limits import for_konclude
from lwonto_store.reasoning.dl.konclude_nominals import only_named_links
from lwonto_store.reasoning.dl.probes import PROBE
from lwonto_store.reasoning.dl.runs import Findings, ReasonerError, Task, input_file, no_answer, printed_by
from lwonto_store.reasoning.dl.structure import individuals_in, role_closure, signed_parts

_CAREFUL = {
    "Optimization.IndividualsBackendCacheLoading": "false",
    "Optimization.LazyNewMergingNominalCreation": "false",
    "Precomputation.TrivialConsistencyChecking": "false",
    "Precomputation.ForceFullCompletionGraphConstruction": "true",
}
_SETTINGS = {"realize": {"Optimization.SaturationDirectCriticalToInsufficient": "true"}}
"""Without this it misses a type that comes back to an individual along the inverse of a functional property."""
_CACHE_UNUSED = "Representative cache has incompletely processed individuals"
"""A warning that is expected with the careful settings, since they switch that cache off."""
_MIN_WORKERS, _MAX_WORKERS = 2, 8
"""With one worker, which is its default, Konclude waits for ever."""
_TIME_FOR_CHECKS = 0.8
"""The share of the remaining time that checks may take. If they need more, the answer is marked incomplete."""


def run(task: Task, given: Given, deadline: Deadline) -> Findings:
    """The outcome of a task, with a gap for each check that did not confirm it."""
    given = for_konclude(given)
    outcome = _run_once(task, given, deadline, _SETTINGS.get(task, {}))
    if not outcome.consistent:
        return outcome
    gaps = [*given.gaps, *outcome.gaps]
    if _may_miss_a_loop(task, given.axioms):
        gaps.append("Konclude may miss that an individual that is linked to itself meets a Self restriction")
    if _may_allow_a_loop(given.axioms):
        gaps.append("Konclude may miss that asymmetric or disjoint properties forbid a link of something to itself")
    if _may_miscount_a_loop(given.axioms):
        gaps.append("Konclude may not count a link of something to itself among the values of a property")
    try:
        checks = Deadline(deadline.left("Konclude") * _TIME_FOR_CHECKS)
        if task == "consistent" or any(map(individuals_in, given.axioms)):
            careful = _run_once("consistent", given, checks, _CAREFUL)
            if not careful.consistent:
                return careful
            gaps += [gap for gap in careful.gaps if _CACHE_UNUSED not in gap]
        if not gaps and not _holds_with_named_links(task, given, outcome, checks):
            gaps.append("Konclude may miss what follows from named individuals, inverses and cardinalities together")
    except (TimeLimitError, ReasonerError):
        gaps.append(f"Konclude did not finish the run that checks its answer ({MORE_TIME})")
    return outcome._replace(gaps=gaps)


def _may_miss_a_loop(task: Task, axioms: list[ax.Axiom]) -> bool:
    """Konclude does not always see that the fact `a p a` puts `a` in `p Self`. No rewording is known to help.

    That can matter to the types of individuals, and to classes only if they name individuals.
    """
    links = (each for each in axioms if isinstance(each, ax.PropertyAssertion))
    if task == "consistent" or all(isinstance(link.value, ex.Literal) for link in links):
        return False
    signed = [each for axiom in axioms for each in signed_parts(axiom)]
    nominals = (part for part, negated in signed if isinstance(part, ex.OneOf | ex.HasValue) and not negated)
    reaches_facts = task == "realize" or any(map(individuals_in, nominals))
    return reaches_facts and any(isinstance(part, ex.HasSelf) and negated for part, negated in signed)


def _may_allow_a_loop(axioms: list[ax.Axiom]) -> bool:
    """Konclude may accept a self restriction on, or the reflexivity of, an asymmetric or disjoint property."""
    forbidden = {axiom.role for axiom in axioms if isinstance(axiom, ax.AsymmetricProperty)}
    forbidden.update(role for each in axioms if isinstance(each, ax.DisjointProperties) for role in each.members)
    return _has_a_loop_in(forbidden, axioms)


def _may_miscount_a_loop(axioms: list[ax.Axiom]) -> bool:
    """Konclude misses that a reflexive and functional property is its own inverse. No rewording is known to help."""
    counting = ax.FunctionalProperty | ax.InverseFunctionalProperty | ex.Cardinality
    return _has_a_loop_in({part.role for each in axioms for part in each.walk() if isinstance(part, counting)}, axioms)


def _has_a_loop_in(roles: set[Role], axioms: list[ax.Axiom]) -> bool:
    """Whether the axioms may link something to itself by one of these roles."""
    signed = (each for axiom in axioms for each in signed_parts(axiom)) if roles else ()
    loops = [part.role for part, sign in signed if isinstance(part, ex.HasSelf | ax.ReflexiveProperty) and not sign]
    return any({role, role.inverse()} & roles for role in role_closure(axioms)(loops))


def _holds_with_named_links(task: Task, given: Given, outcome: Findings, deadline: Deadline) -> bool:
    """Whether the outcome stays the same under the axioms of `konclude_nominals`, which shows that it is complete."""
    if not (more := only_named_links(given.axioms)):
        return True
    if _holds_with(more, task, given, outcome, deadline):
        return True
    more = only_named_links(given.axioms, with_new_names=True)
    return bool(more) and _holds_with(more, task, given, outcome, deadline)


def _holds_with(more: list[ax.Axiom], task: Task, given: Given, outcome: Findings, deadline: Deadline) -> bool:
    """Whether there is still a model with these further axioms, and the task gives the same outcome."""
    if not _run_once("consistent", given.plus(more), deadline, _CAREFUL).consistent:
        return False
    if task == "consistent":
        return True
    stronger = _run_once(task, given.plus(more), deadline, _SETTINGS.get(task, {}))
    return stronger.empty == outcome.empty if task == "satisfiable" else stronger == outcome


def _run_once(task: Task, given: Given, deadline: Deadline, settings: Mapping[str, str]) -> Findings:
    with input_file(given) as source:
        result, request = source.with_name("result.owx"), source.with_name("settings.xml")
        verb = {"consistent": "consistency", "realize": "realization"}.get(task, "classification")
        workers = str(min(max(os.cpu_count() or 0, _MIN_WORKERS), _MAX_WORKERS))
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


def _outcome(task: Task, printed: str, result: str) -> Findings | None:
    """What Konclude printed, and wrote to the file `result`. None if it gave no answer."""
    if re.search(r">> Ontology .* is inconsistent\.", printed):
        return Findings(False)
    gaps = sorted(
        {f"Konclude says: {text.strip()}" for text in re.findall(r"\{(?:error|warn\w*)\}.*?>> (.*)", printed)}
    )
    if task == "consistent":
        return Findings(True, gaps) if re.search(r">> Ontology .* is consistent\.", printed) else None
    try:
        root = ElementTree.parse(result).getroot()
    except (OSError, ElementTree.ParseError):
        return None
    empty: set[str] = set()
    uppers: dict[str, set[str]] = {}
    types: dict[str, set[str]] = {}
    statements = [(axiom, [part.get("IRI", "") for part in axiom]) for axiom in root]
    # Which of some equivalent classes Konclude writes varies from run to run, so the least one stands for them here.
    least: dict[str, str] = {}
    for axiom, iris in statements:
        if axiom.tag == f"{{{OWL}}}EquivalentClasses" and NOTHING in iris:
            empty.update(iris)
        elif axiom.tag == f"{{{OWL}}}EquivalentClasses":
            iris.sort()
            least.update(dict.fromkeys(iris, iris[0]))
            for one, other in zip(iris, [*iris[1:], iris[0]], strict=True):
                uppers.setdefault(one, set()).add(other)
    for axiom, iris in statements:
        if axiom.tag == f"{{{OWL}}}SubClassOf":
            lower, upper = (least.get(iri, iri) for iri in iris)
            uppers.setdefault(lower, set()).add(upper)
        elif (
            axiom.tag == f"{{{OWL}}}ClassAssertion"
            and axiom[1].tag.endswith("NamedIndividual")
            and PROBE not in iris[1]
        ):
            types.setdefault(iris[1], set()).add(iris[0])
    return Findings(THING not in empty, gaps, empty - {NOTHING}, uppers, types)
