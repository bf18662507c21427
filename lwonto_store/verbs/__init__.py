"""The one table of operations and questions. A verb has the same name in every front end."""

from functools import reduce

from lwonto_store.errors import InputError
from lwonto_store.verbs.integration import INTEGRATION
from lwonto_store.verbs.operations import OPERATIONS
from lwonto_store.verbs.options import OF_EVERY_OPERATION, OF_EVERY_QUESTION
from lwonto_store.verbs.questions import QUESTIONS
from lwonto_store.verbs.upgrading import UPGRADING
from lwonto_store.verbs.verb import Parameter, Signature, Verb

__all__ = ["Parameter", "Signature", "Verb", "all_verbs", "find_verb"]


def all_verbs() -> list[Verb]:
    """The rows of the table. Each imports what it needs only when it runs."""
    return list(map(_with_common_options, (*OPERATIONS, *QUESTIONS, *UPGRADING, *INTEGRATION)))


def _with_common_options(verb: Verb) -> Verb:
    if verb.with_map is not None:
        verb = verb._replace(with_map=_with_common_options(verb.with_map))
    return verb.taking(OF_EVERY_QUESTION) if verb.is_question else reduce(Verb.taking, OF_EVERY_OPERATION, verb)


def find_verb(name: str) -> Verb:
    """The verb of this name. The error for an unknown name suggests a near one."""
    verbs = {verb.name: verb for verb in all_verbs()}
    if name in verbs:
        return verbs[name]
    from difflib import get_close_matches

    close = get_close_matches(name, verbs, n=1)
    raise InputError(
        f"there is no operation {name!r}; "
        + (f"did you mean {close[0]}?" if close else f"use one of {', '.join(verbs)}")
    )
