import sys

import pytest

from lwonto_store.errors import InputError, LwontoError
from lwonto_store.sparql import registry
from lwonto_store.sparql.engine import Engine
from lwonto_store.sparql.function import Function, Parameter
from lwonto_store.store.graphs import GraphStore

IMPORTS = "from lwonto_store.sparql.function import Function\n"


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Makes a module an installed distribution with an entry point, as pip would."""

    def install(source):
        (tmp_path / "third_party.py").write_text(source)
        metadata = tmp_path / "third_party-1.0.dist-info"
        metadata.mkdir()
        (metadata / "METADATA").write_text("Metadata-Version: 2.1\nName: third-party\nVersion: 1.0\n")
        (metadata / "entry_points.txt").write_text("[lwonto.functions]\nacme = third_party:FUNCTIONS\n")
        monkeypatch.syspath_prepend(tmp_path)
        registry.installed_functions.cache_clear()
        return Engine(GraphStore(None))

    yield install
    sys.modules.pop("third_party", None)
    registry.installed_functions.cache_clear()


def test_an_installed_plugins_functions_are_found_beside_ours(install):
    engine = install(IMPORTS + "FUNCTIONS = [Function('urn:acme:answer', 'value', (), 'It.', lambda _: 42)]")
    assert engine.query("ASK { FILTER(<urn:acme:answer>() = 42) }")
    assert {"<urn:acme:answer>", "lw:project"} <= {function.name for function in engine.functions}


@pytest.mark.parametrize(
    ("source", "cause"),
    [
        ("import absent_module", "ModuleNotFoundError"),
        ("", "has no attribute 'FUNCTIONS'"),
        ("FUNCTIONS = [print]", "expected a lwonto_store.sparql.function.Function"),
        (IMPORTS + "FUNCTIONS = [Function('answer', 'value', (), '', print)]", "not an absolute IRI"),
        (IMPORTS + "FUNCTIONS = [Function('urn:lwonto:union', 'value', (), '', print)]", "lw:union is already defined"),
    ],
)
def test_a_broken_plugin_is_named_and_ours_still_work(install, source, cause):
    engine, warnings = install(source), []
    assert len(list(engine.query("SELECT (lw:terms(?x) AS ?t) { VALUES ?x { lw:a } }", warn=warnings.append))) == 1
    assert "plugin acme" in warnings[0]
    with pytest.raises(InputError, match=f"unknown function <urn:acme:answer>.* plugin acme .*{cause}"):
        engine.query("ASK { FILTER(<urn:acme:answer>()) }")


def test_a_function_that_returns_the_wrong_kind_of_thing_is_named():
    engine = Engine(GraphStore(None), [Function("urn:acme:f", "value", (), "", lambda _: [1])])
    with pytest.raises(LwontoError, match="<urn:acme:f> failed .* returned list"):
        engine.query("ASK { FILTER(<urn:acme:f>()) }")


@pytest.mark.parametrize(
    ("times", "signature", "counts"),
    [
        ("1?", "a, [b]", [1, 2]),
        ("1*", "a, [b…]", [1, 2, 3, 4, 5]),
        ("+", "a…", [1, 2, 3, 4, 5]),
        ("1++", "a, b, c, …", [3, 5]),
    ],
)
def test_parameters_may_be_optional_or_repeat(times, signature, counts):
    parameters = tuple(Parameter(name, "node", each) for name, each in zip("abc", times, strict=False))
    function = Function("urn:lwonto:f", "value", parameters, "", print)
    assert function.signature == f"lw:f({signature})"
    assert [count for count in range(6) if function.parameters_for(count) is not None] == counts
