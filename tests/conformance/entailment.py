"""HermiT judges our answers on random ontologies. Both sides read the same file."""

from lwonto_store import Ontology
from lwonto_store.logic.constraints import constraint_order, pairwise
from lwonto_store.owl.constraint_text import line
from tests.conformance.axioms import NotInOwl, Signature
from tests.conformance.judge import Refused
from tests.conformance.random_owl import Inside, Outside
from tests.conformance.tally import Tally

QUESTIONS = 40
_CONFIRMED = {"stated": "stated in the file", "yes": "derived by HermiT"}
_UNJUDGED = {
    "inconsistent": "not judged: the ontology is inconsistent",
    "timeout": "not judged: HermiT ran out of time",
}


def inside_the_logic(judge, folder, seeds, read=Ontology.read):
    """The same answer, for yes and for a no that we call complete."""
    tally = Tally("Random ontologies inside the logic")
    for seed in seeds:
        maker = Inside(seed)
        ontology, signature = _both_read(judge, folder, maker, read)
        tally.counts["ontologies"] += 1
        if ontology.report.losses:
            tally.disagreements.append(f"seed {seed}: not kept whole: {ontology.report.axioms[0].text}")
        _compare(judge, signature, ontology, maker.questions(QUESTIONS), tally, f"seed {seed}")
    return tally


def outside_the_logic(judge, folder, seeds, read=Ontology.read):
    """Weakening never strengthens: each constraint that we read, and each yes, holds in the full ontology."""
    tally = Tally("Random ontologies outside the logic")
    for seed in seeds:
        maker = Outside(seed)
        ontology, signature = _both_read(judge, folder, maker, read)
        tally.counts["ontologies"] += 1
        tally.counts["axioms that we weakened"] += ontology.report.weakened
        tally.counts["axioms that we ignored"] += ontology.report.ignored
        try:
            confirm(judge, signature, ontology.theory.constraints, tally, f"seed {seed}")
            _compare(judge, signature, ontology, maker.questions(QUESTIONS // 2), tally, f"seed {seed}")
        except Refused as refusal:
            tally.notes.append(f"seed {seed} was not judged: {refusal}")
    return tally


def confirm(judge, signature, constraints, tally, place, what="constraints read"):
    """Count how the loaded ontology entails each constraint. The reasons why some have no OWL axiom are returned."""
    asked, reasons = {}, []
    for constraint in sorted(set(pairwise(constraints, 40)), key=constraint_order):
        try:
            asked[constraint] = signature.axiom(constraint)
        except NotInOwl as reason:
            tally.counts[f"{what}, not judged: no axiom of OWL 2 DL says it"] += 1
            reasons.append(str(reason))
    for constraint, verdict in zip(asked, judge.entails(list(asked.values())), strict=True):
        if verdict == "no":
            tally.disagreements.append(f"{place}: not entailed: {line(constraint)}")
        else:
            tally.counts[f"{what}, {(_CONFIRMED | _UNJUDGED)[verdict]}"] += 1
    return reasons


def _both_read(judge, folder, maker, read):
    path = folder / "random.ttl"
    path.write_text(maker.turtle())
    entities = judge.load(path, "turtle")
    assert not entities["unparsed"], entities["unparsed"]
    return read(path), Signature(entities)


def _compare(judge, signature, ontology, questions, tally, place):
    verdicts = judge.entails([signature.axiom(constraint) for _, constraint in questions])
    for (text, _), verdict in zip(questions, verdicts, strict=True):
        ours, theirs = ontology.ask(text), verdict != "no"
        if verdict in _UNJUDGED:
            tally.counts[f"questions, {_UNJUDGED[verdict]}"] += 1
        elif not ours and not ours.complete:
            tally.counts[f"a no marked incomplete, where HermiT says {'yes' if theirs else 'no'}"] += 1
        elif bool(ours) == theirs:
            tally.counts[f"both say {ours.to_text()}"] += 1
        else:
            tally.disagreements.append(f"{place}: we say {ours.to_text()}, and HermiT does not: {text}")
