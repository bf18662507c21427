"""Each module path, name and entry point of the manual and its API reference is there, and takes the same arguments."""

import inspect
import tomllib
from importlib import import_module
from pkgutil import resolve_name

import pytest

import lwonto_store
from lwonto_store import LwontoError, errors
from tests.released.recording import HERE, RECORDING, Recorded

CLASSES_OF_THE_API = {
    "lwonto_store": "Alignment Answering Data LwontoError Mapping Mediation Model Ontology OntologyStore Reasoner "
    "Sources Validation",
    "lwonto_store.model": "Datatype Entity Individual OwlClass Property Restriction",
    "lwonto_store.rdflib_store": "LwontoStore",
    "lwonto_store.sparql.engine": "Engine Limits",
    "lwonto_store.sparql.function": "Context Function Operand Parameter",
}
OTHER_NAMES = {
    "lwonto_store": "probe publish pull push shacl void",
    "lwonto_store.errors": "counted listing",
    "lwonto_store.sparql.function": "Term",
    "lwonto_store.verbs": "Parameter Signature Verb Verb.taking",
    "lwonto_store.verbs.options": "TERMS ALIGNING OF_EVERY_OPERATION Option on_a_reasoner or_by_reasoner",
    "lwonto_functions": "FUNCTIONS",
}
INTERNAL = {"Atomic", "Answering.edits", "Mapping.resolved", "Reasoner.justifier", "Sources.run"}
"""No page explains these. They are internal classes, or take or give objects of such."""


def paths(table):
    return [f"{module}:{name}" for module, names in table.items() for name in names.split()]


def members(owner):
    """The public names that a class has from this package, and not from `tuple` or the like."""
    ours = [each for each in owner.__mro__ if each.__module__.startswith("lwonto_store")]
    names = {name for each in ours for name in (*vars(each), *inspect.get_annotations(each))}
    return [name for name in names if name[0] != "_" and f"{owner.__name__}.{name}" not in INTERNAL]


def check_call(case, called, recorded):
    """Asserts that each call that fitted still fits."""
    signature = inspect.signature(called)
    parameters = signature.parameters.values()
    positional = [each.name for each in parameters if each.kind is each.POSITIONAL_OR_KEYWORD]
    keywords = [each.name for each in parameters if each.kind is each.KEYWORD_ONLY]
    required = [each.name for each in parameters if each.name in positional + keywords and each.default is each.empty]
    form = {"positional": positional, "keywords": keywords, "required": required}
    for released in recorded.of_each_release(case.removeprefix("lwonto_store:"), form):
        assert positional[: len(released["positional"])] == released["positional"], case
        assert set(required) <= set(released["required"]), case
        assert set(released["keywords"]) <= {*positional, *keywords}, case  # Else `**options` would hide a loss.
        signature.bind(*released["positional"], **dict.fromkeys(released["keywords"]))


@pytest.fixture(scope="module")
def recorded():
    """The first release recorded names and answers in one file."""
    return Recorded("python")


def test_the_public_names_and_the_errors_stay(recorded):
    recorded.check_names("__all__", [name for name in lwonto_store.__all__ if getattr(lwonto_store, name)])
    ours = [name for name, each in vars(errors).items() if LwontoError in getattr(each, "__mro__", ())]
    for name in recorded.check_names("errors", ours):
        error = getattr(errors, name)
        recorded.check(f"the statuses of {name}", [error.status, error.exit_status])
    assert issubclass(errors.MergeConflictError, errors.GateError)


@pytest.mark.parametrize("path", paths(CLASSES_OF_THE_API))
def test_a_class_keeps_its_members_and_their_arguments(path, recorded):
    owner = resolve_name(path)
    if path in recorded.answers or (RECORDING and issubclass(owner, tuple)):
        check_call(path, owner, recorded)
    for name in ("__init__", *recorded.check_names(f"the members of {path}", members(owner))):
        case, member = f"{path}.{name}", getattr(owner, name, None)
        is_method = inspect.isfunction(member) or inspect.ismethod(member)
        if case.removeprefix("lwonto_store:") in recorded.answers or (RECORDING and is_method):
            check_call(case, member, recorded)


@pytest.mark.parametrize("path", paths(OTHER_NAMES))
def test_another_name_stays_with_its_arguments(path, recorded):
    found = resolve_name(path)
    assert found
    if inspect.isfunction(found) or inspect.isclass(found):
        check_call(path, found, recorded)


@pytest.mark.parametrize("path", ["lwonto_store.owl.axioms", "lwonto_store.owl.expressions"])
def test_the_forms_of_owl_keep_their_fields(path, recorded):
    forms = {name: each for name, each in vars(import_module(path)).items() if hasattr(each, "__match_args__")}
    for name in recorded.check_names(path, forms.keys() - INTERNAL):
        recorded.check(f"the fields of {name}", list(forms[name].__match_args__))


def test_the_entry_points_and_the_extras_stay(recorded):
    project = tomllib.loads((HERE.parents[1] / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    recorded.check_names("extras", project["optional-dependencies"])
    groups = project["entry-points"] | {"console_scripts": project["scripts"]}
    declared = {f"{group} {name}": target for group in groups for name, target in groups[group].items()}
    for name in recorded.check_names("entry points", declared):
        # An installation from a checkout goes on using the target that it was installed with.
        assert resolve_name(recorded.released(name, declared[name])) is resolve_name(declared[name])
