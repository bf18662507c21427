"""Runs random queries under their ontologies, and counts how the answers compare with the right ones."""

from contextlib import ExitStack, contextmanager
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest import mock

from lwonto_store import Answering, Ontology
from lwonto_store.errors import InputError, LimitError
from lwonto_store.integration.data.virtuoso import answers as virtuoso
from lwonto_store.integration.data.virtuoso.excerpt import Excerpt
from tests.conformance.answers.cases import Case
from tests.conformance.answers.completion import Completion
from tests.conformance.answers.engines import ENGINES
from tests.conformance.answers.results import Result
from tests.conformance.judge import Judge, Refused
from tests.conformance.tally import Tally
from tests.peers.files import DRIVER, absent

RIGHT, WRONG, UNSOUND = "right, and marked complete", "wrong, and marked complete", "marked incomplete, and unsound"
ALL_FOUND, INCOMPLETE = "marked incomplete, though right", "marked incomplete, and rightly so"
REFUSED, FAILED = "refused", "failed"
OUTCOMES = (RIGHT, ALL_FOUND, INCOMPLETE, REFUSED, FAILED, UNSOUND, WRONG)
FAULTS = (FAILED, UNSOUND, WRONG)
FROM_EXCERPT = "of all these, answered with an excerpt of Virtuoso's data"
_MOST_REFUSED = 0.1


def verdict(query, answers, completion):
    """The outcome of some `Answers`, and the rows that were found and expected."""
    found, expected = Result.of_answers(answers).renamed(completion.representative), completion.answer(query)
    if query.limit:
        is_right = len(found.rows) == min(query.limit, len(expected.rows)) and found.is_part_of(expected)
    else:
        is_right = found == expected if query.is_ordered else found.is_same_as(expected)
    if is_right:
        return RIGHT if answers.complete else ALL_FOUND, "; ".join(answers.standing.gaps)
    rows = f"found    {found}\nexpected {expected}"
    if answers.complete:
        return WRONG, rows
    is_unsound = query.is_monotone and not found.distinct().is_part_of(expected)
    return UNSOUND if is_unsound else INCOMPLETE, "\n".join([rows, *answers.standing.gaps])


def completed_cases(first_seed, *, same_as=False, kinds=None):
    """Each case from this seed on that can be judged, with its completion. Unnamed values need HermiT."""
    with ExitStack() as stack:
        folder, hermit = Path(stack.enter_context(TemporaryDirectory())), None
        for seed in count(first_seed):
            case = Case(seed, "equality" if same_as else None)
            if (kinds and case.kind not in kinds) or (case.kind == "unnamed" and absent(DRIVER)):
                continue
            if case.kind == "unnamed" and not hermit:
                hermit = stack.enter_context(Judge())
            try:
                completion = Completion(case, same_as=same_as, hermit=hermit, folder=folder)
            except Refused:  # Its chains are not regular, or it takes too long.
                continue
            yield case, completion


def tallies(engines, queries, first_seed=0, *, same_as=False, kinds=None, shown=()):
    """A tally for each engine, on the same queries. The cases with an outcome in `shown` become its notes."""
    title = "Random queries under an ontology" + (", with equal names merged" if same_as else "")
    found = {name: Tally(f"{title}: {name}") for name in engines}
    with ExitStack() as stack:
        folders = {name: Path(stack.enter_context(TemporaryDirectory())) for name in engines}
        loaders = {name: stack.enter_context(ENGINES[name](folder)) for name, folder in folders.items()}
        for tally in found.values():
            tally.counts.update(dict.fromkeys(OUTCOMES, 0))
        cases = completed_cases(first_seed, same_as=same_as, kinds=kinds)
        stack.callback(cases.close)
        excerpts = stack.enter_context(_watched_excerpts())
        while queries > 0:
            case, completion = next(cases)
            answering = Answering(Ontology.read(case.ontology.encode()), same_as=same_as)
            for name, load in loaders.items():
                data = load(case.data)
                for number, query in enumerate(case.queries[:queries], 1):
                    excerpts.clear()
                    outcome, details = _outcome(answering, query, data, completion)
                    found[name].counts[outcome] += 1
                    if any(each.rows_left < virtuoso.MOST_TRIPLES for each in excerpts):
                        found[name].counts[FROM_EXCERPT] += 1
                    options = f"--engine {name} --first-seed {case.seed} --queries {number}"
                    rerun = f"python -m tests.conformance.answers {options}{' --same-as' if same_as else ''} --cases"
                    told = f"{outcome}\n{rerun}\n{query.text}\n{details}\n"
                    if outcome in FAULTS:
                        found[name].disagreements.append(told)
                    elif outcome in shown:
                        found[name].notes.append(told)
            queries -= len(case.queries)
    for tally in found.values():
        if tally.counts[REFUSED] > _MOST_REFUSED * sum(tally.counts[each] for each in OUTCOMES):
            tally.disagreements.append(f"over {_MOST_REFUSED:.0%} of the queries are refused; see --show refused")
    return list(found.values())


@contextmanager
def _watched_excerpts():
    """A list that gets each excerpt on which a whole query is evaluated."""
    made = []

    def excerpt(endpoint, most):
        new = Excerpt(endpoint, most)
        if most == virtuoso.MOST_TRIPLES:
            made.append(new)
        return new

    with mock.patch.object(virtuoso, "Excerpt", excerpt):
        yield made


def _outcome(answering, query, data, completion):
    try:
        answers = answering.query(query.text, data)
    except (LimitError, InputError) as error:
        return REFUSED, str(error)
    except Exception as error:
        return FAILED, f"{type(error).__name__}: {error}"
    return verdict(query, answers, completion)
