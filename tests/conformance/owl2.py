"""Puts each DL case of the W3C's OWL 2 suite to every layer and engine. No complete answer may be wrong."""

import os
import warnings
from collections import Counter
from importlib.util import find_spec
from unittest import mock

from lwonto_store import LwontoError, Reasoner
from tests.conformance.known import known_failures, settle
from tests.conformance.owl2_cases import cases, questions
from tests.conformance.tally import Tally
from tests.peers.files import absent

ARCHIVE = "owl2-conformance.rdf.gz"
LAYERS = [("lightweight", ""), ("individuals", ""), ("el", ""), ("dl", "konclude"), ("dl", "rustdl")]
"""Each layer, with the engine that $LWONTO_DL names."""
SECONDS = float(os.environ.get("OWL2_SECONDS", "3"))
"""The time limit of one question."""
RIGHT, WRONG, CANNOT_TELL, NO_ANSWER = "right", "wrong", "cannot tell", "no answer: a time-out or a refusal"


def missing(engine):
    """Why an engine cannot be run, or None."""
    if engine == "rustdl" and not find_spec("rustdl"):
        return "rustdl is not installed"
    return absent("Konclude") if engine == "konclude" else None


def outcome(asked, truth, layer, engine, seconds=SECONDS):
    """How a layer does on one task. It stops at the first question that it cannot settle, if all must hold."""
    unsettled = None
    for question in asked:
        answer = _answer(question, layer, engine, seconds)
        if answer in (CANNOT_TELL, NO_ANSWER):
            unsettled = answer
            if answer == NO_ANSWER and truth:
                break
        elif answer != question.expected:
            return WRONG if truth else RIGHT
    return unsettled or (RIGHT if truth else WRONG)


def _answer(question, layer, engine, seconds):
    try:
        with mock.patch.dict(os.environ, LWONTO_DL=engine):
            verdict = question.ask(Reasoner(question.ontology, layer, timeout=seconds))
    except LwontoError:
        return NO_ANSWER
    return bool(verdict) if verdict.complete else CANNOT_TELL


def judged(chosen, layers, seconds=SECONDS):
    """A tally for the reading of the cases, and one for each layer."""
    known = known_failures("owl2")
    reading, tasks, unread = Tally("W3C OWL 2: the DL cases"), {}, {}
    for case in chosen:
        unread[case.name] = None
        try:
            with warnings.catch_warnings(action="ignore"):
                tasks[case.name] = questions(case)
        except LwontoError as error:
            unread[case.name] = f"not read: {error}"
    reading.counts.update({"cases": len(unread), "cases read": len(tasks)})
    reading.counts.update(f"tasks of {task}" for each in tasks.values() for task in each)
    yield settle(reading, unread, known)
    for layer, engine in layers:
        label = f"{layer} {engine}".strip()
        tally, faults, counts = Tally(f"W3C OWL 2: {label}"), {}, Counter()
        if reason := missing(engine):
            tally.notes.append(f"skipped: {reason}")
            yield tally
            continue
        for name, each in tasks.items():
            for task, (asked, truth) in each.items():
                result = outcome(asked, truth, layer, engine, seconds)
                counts[task.removeprefix("non-").partition(" ")[0], result] += 1
                faults[f"{name}, {task}, {label}"] = "a wrong answer is marked complete" if result == WRONG else None
        tally.counts.update({f"{kind}: {result}": count for (kind, result), count in sorted(counts.items())})
        yield settle(tally, faults, known)


def tallies(archive):
    return judged(cases(archive), LAYERS)
