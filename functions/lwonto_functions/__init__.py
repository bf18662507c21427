"""The lw: functions for SPARQL, which the entry point group `lwonto.functions` finds here."""

from lwonto_functions.advice import without_flags
from lwonto_functions.classes import CLASS_TESTS
from lwonto_functions.entailed import ENTAILED
from lwonto_functions.forms import FORMS
from lwonto_functions.from_verbs import function_of
from lwonto_functions.individuals import INSTANCE_OF
from lwonto_functions.revisions import LOG, REVISION
from lwonto_functions.terms import TERMS_AGGREGATE
from lwonto_functions.three_way import MERGE3
from lwonto_functions.upgrading import UPGRADING
from lwonto_store.verbs import all_verbs

_FORMS_OF_VERBS = [form for verb in all_verbs() for form in verb.forms]
_OF_VERBS = [
    function_of(verb, signature) for verb in _FORMS_OF_VERBS for signature in verb.sparql if not signature.by_hand
]
FUNCTIONS = (
    *map(without_flags, (*_OF_VERBS, *FORMS, MERGE3, *UPGRADING)),
    TERMS_AGGREGATE,
    REVISION,
    LOG,
    *CLASS_TESTS,
    INSTANCE_OF,
    ENTAILED,
)
