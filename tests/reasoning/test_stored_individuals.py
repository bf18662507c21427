"""Individuals in a stored ontology's own graph are looked up in the index, not read."""

from lwonto_store import OntologyStore, Reasoner
from lwonto_store.store import view
from tests.fixtures import EX, PREFIXES

ZOO = f"{PREFIXES} :feeds a owl:ObjectProperty; rdfs:range :Animal. :Animal rdfs:subClassOf :Being. :ann :feeds :leo."


def test_types_come_from_the_index_while_the_revision_is_the_present_one(tmp_path, monkeypatch):
    monkeypatch.setattr(view, "_MIN_TRIPLES_FOR_INDEX", 0)
    monkeypatch.setattr("lwonto_store.reasoning.facts._SMALL", 0)
    with OntologyStore(tmp_path) as store:
        store.load(ZOO.encode(), "zoo")
    with OntologyStore(tmp_path) as store:
        first = store["zoo"]
        with monkeypatch.context() as patch:
            patch.delattr(view.StoredSource, "document")
            patch.setattr(first.report.axioms, "facts", None)
            assert set(Reasoner(first, "individuals").types(":leo").iris) == {EX + "Animal", EX + "Being"}
        store.update("INSERT DATA { GRAPH lwg:zoo { :leo a :Lion } }")
        assert EX + "Lion" in Reasoner(store["zoo"], "individuals").types(":leo").iris
        assert EX + "Lion" not in Reasoner(first, "individuals").types(":leo").iris
    assert EX + "Animal" in Reasoner(first, "individuals").types(":leo").iris
    assert [axiom.kind for axiom in first.report.axioms] == ["Fact"]
