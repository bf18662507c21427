import json

import pytest

from lwonto_store.errors import ConflictError, InputError, UnknownGraphError
from lwonto_store.namespaces import LWG
from lwonto_store.ntriples.document import Document
from lwonto_store.sparql.ontology_store import OntologyStore
from tests.store.triples import EX, assert_whole, change, hierarchy, quads, shape, turtle

RICH = 'ex:A ex:p 1.50, "+07"^^xsd:int, "a\\n\u2028é"@fr, [ owl:cardinality "1"^^xsd:nonNegativeInteger ], [], [] .'


@pytest.fixture
def releases():
    store = OntologyStore()
    for size, tag in ((1, "v0.98"), (2, None), (3, "2019")):
        store.save(hierarchy(size), "foaf", tag=tag, message=f"size {size}")
    return store


def test_the_log_lists_revisions_oldest_first(releases):
    rows = json.loads(json.dumps([revision.to_json() for revision in releases.log("foaf")]))
    assert [(row["revision"], row["tags"], row["message"]) for row in rows] == [
        (1, ["v0.98"], "size 1"),
        (2, [], "size 2"),
        (3, ["2019"], "size 3"),
    ]
    assert len({row["hash"] for row in rows}) == 3 and all(row["time"].endswith("Z") for row in rows)
    assert len(releases.log("foaf@2")) == 2


def test_a_revision_is_picked_by_number_tag_or_hash(releases):
    start = releases.log("foaf")[1].hash[:6]
    names = ["foaf@1", "foaf@v0.98", f"foaf@{start}", f"lwg:foaf@{start.upper()}", f"{LWG}foaf@2", f"<{LWG}foaf>@2019"]
    assert [releases.export(name).ntriples.count(b"\n") for name in names] == [1, 1, 2, 2, 2, 3]
    assert releases.export("foaf", 2019) == releases.export("foaf", "3") == releases.export("foaf")
    assert "foaf@2" in releases and "foaf@9" not in releases and "other" not in releases


def test_an_iri_may_hold_an_at_sign(store):
    iri = "http://user@example.org/onto@2"
    for size in (1, 2):
        store.save(hierarchy(size), iri)
    assert [store.export(name).ntriples.count(b"\n") for name in (iri, iri + "@1")] == [2, 1]


def test_a_tag_that_a_revision_number_overtakes_is_not_guessed(releases):
    releases.tag("foaf@1", "4")
    releases.save(hierarchy(4), "foaf")
    with pytest.raises(InputError, match=r"revision 1\) or .*revision 4"):
        releases.export("foaf@4")
    assert releases.export("foaf", 4).ntriples.count(b"\n") == 4


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("faof", "no graph faof. Did you mean foaf"),
        ("FOAF@1", "Did you mean foaf"),
        ("zzz", "It has: foaf"),
        ("foaf@9", "revisions 1 to 3"),
        ("foaf@v0.89", "Did you mean v0.98"),
        ("foaf@", "no revision"),
        ("foaf@\udcff", "no revision"),
        ("foaf@" + "9" * 5000, "no revision"),
        ("\udcff x", "no graph"),
    ],
    ids=lambda text: ascii(text[:20]),
)
def test_an_unknown_name_gets_a_way_out(releases, name, message):
    with pytest.raises(UnknownGraphError, match=message):
        releases.export(name)


@pytest.mark.parametrize("name", ["", "my graph", "foaf@2", "urn:lwonto:derived:1", "a>b", "\udcff", 3])
def test_a_bad_name_is_refused(releases, name):
    with pytest.raises(InputError):
        releases.save(hierarchy(1), name)
    assert list(releases) == ["foaf"]


@pytest.mark.parametrize("tag", ["v0.98", "2", "", "a b", "a@b"])
def test_a_taken_or_bad_tag_stores_nothing(releases, tag):
    with pytest.raises(InputError, match="tag"):
        releases.save(hierarchy(9), "foaf", tag=tag)
    assert len(releases.log("foaf")) == 3
    assert_whole(releases)


def test_a_tag_moves_only_when_asked(releases):
    assert releases.tag("foaf@2", "v0.98", move=True).tags == ("v0.98",)
    assert releases.log("foaf")[0].tags == ()


def test_a_tag_is_removed_and_its_revision_stays(releases):
    assert releases.untag("foaf", "v0.98")[:2] == (f"{LWG}foaf", 1)
    assert "foaf@v0.98" not in releases and "foaf@1" in releases and "foaf@2019" in releases
    with pytest.raises(UnknownGraphError, match=r"no tag v0\.98"):
        releases.untag("foaf", "v0.98")


def test_a_restored_graph_is_the_dropped_one_and_a_new_one_of_its_name_is_not(releases):
    began = []
    for bring_back in (lambda: releases.restore("foaf"), lambda: releases.save(hierarchy(3), "foaf")):
        releases.drop("foaf")
        assert [row.name for row in releases.graph_store.view().dropped()] == ["foaf"]
        bring_back()
        releases.save(hierarchy(5), "foaf")
        began += [row.to_json()["began"] for row in releases.graphs()]
    assert began == [1, 6] and not releases.graph_store.view().dropped()


def test_the_same_content_makes_no_revision_but_may_bring_a_tag_and_prefixes(store):
    first = store.save(turtle(RICH), "g")
    key = store.graph_store.view().key("g")
    backwards = b"".join(reversed(turtle(RICH).ntriples.splitlines(keepends=True)))
    again = store.save(Document(backwards * 2, {"other": EX}), "g", tag="v1")
    assert (first.changed, first.created, again.changed, again.created) == (True, True, False, False)
    assert [revision.tags for revision in store.log("g")] == [("v1",)]
    assert store.export("g@1").prefixes == {"other": EX} and store.graph_store.view().key("g") != key


def test_a_revision_exports_as_it_was_loaded_after_a_drop_and_in_a_new_process(folder):
    with OntologyStore(folder) as store:
        store.save(turtle(RICH), "g")
        store.save(hierarchy(2), "g")
        store.drop("g")
    with OntologyStore(folder) as store:
        assert shape(store.export("g@1")) == shape(turtle(RICH))
        with pytest.raises(UnknownGraphError, match="was dropped.*g@2"):
            store.export("g")
        assert store.graphs() == [] and len(store.log("g")) == 2
        assert store.restore("g@1")[1:5:2] == (3, True)
        assert store.log("g")[-1].message == "Restore revision 1" and store.export("g").prefixes == {"ex": EX}
        assert_whole(store)


def test_restoring_the_present_changes_nothing_and_a_bare_name_undoes_a_drop(releases):
    assert not releases.restore("foaf@3").changed
    releases.drop("foaf")
    assert releases.restore("foaf").hash == releases.log("foaf")[2].hash


@pytest.mark.parametrize(("name", "error"), [("foaf@1", InputError), ("faof", UnknownGraphError)])
def test_only_a_present_graph_can_be_dropped(releases, name, error):
    with pytest.raises(error):
        releases.drop(name)
    assert "foaf" in releases


def test_a_stale_write_is_refused(releases):
    old, _, present = (revision.hash for revision in releases.log("foaf"))
    for write in (releases.save, releases.add, lambda _, name, **guard: releases.drop(name, **guard)):
        with pytest.raises(ConflictError, match=present[:12]):
            write(hierarchy(5), "foaf", if_match=old)
    with pytest.raises(ConflictError):
        releases.save(hierarchy(5), "new", if_match="*")
    assert releases.save(hierarchy(5), "foaf", if_match=[old, present]).revision == 4


def test_adding_merges_and_keeps_blank_nodes_apart(store):
    document = turtle("_:x ex:p 1.50 . ex:a ex:p 1 .")
    store.add(document, "g")
    store.add(document._replace(prefixes={"more": "urn:more:"}), "g")
    assert shape(store.export("g")) == shape(turtle("[] ex:p 1.50 . [] ex:p 1.50 . ex:a ex:p 1 ."))
    assert set(store.export("g").prefixes) == {"ex", "more"}
    assert_whole(store)


def test_an_unversioned_graph_has_no_history_and_leaves_nothing_behind(store):
    assert store.save(turtle(RICH), "data", unversioned=True).revision is None
    assert not store.save(turtle(RICH), "data").changed
    store.save(hierarchy(700), "data")
    change(store, added=quads("ex:a ex:p 1 .", "data"))
    assert store.log("data") == [] and store.graphs()[0].to_json()["triples"] == 701
    for refused in (lambda: store.tag("data", "v1"), lambda: store.restore("data")):
        with pytest.raises(InputError, match="unversioned"):
            refused()
    with pytest.raises(UnknownGraphError, match="unversioned"):
        store.export("data@1")
    store.drop("data")
    assert store.graph_store.catalogue._rows("SELECT * FROM objects") == []


def test_a_history_is_never_switched_off_in_passing(releases):
    with pytest.raises(InputError, match="has a history"):
        releases.save(hierarchy(1), "foaf", unversioned=True)
    releases.drop("foaf")
    releases.save(hierarchy(1), "foaf", unversioned=True)
    with pytest.raises(InputError, match="would be lost"):
        releases.restore("foaf@1")


def test_revisions_share_what_did_not_change(folder):
    with OntologyStore(folder) as store:
        store.save(hierarchy(8000), "g")
        size = "SELECT sum(length(data)) FROM objects"
        ((one,),) = store.graph_store.catalogue._rows(size)
        for n in range(10):
            store.save(hierarchy(8000, f"ex:X rdfs:subClassOf [ owl:onProperty ex:p{n} ] ."), "g")
        assert store.graph_store.catalogue._rows(size)[0][0] < 2 * one


def test_prefixes_are_merged_whatever_the_order_of_loading_and_conflicts_are_known(store):
    for name, namespace in (("c", "urn:c:"), ("a", "urn:a:")):
        store.save(turtle("", {"p": namespace, name: namespace, "lw": "urn:mine:"}), name)
    view = store.graph_store.view()
    assert (view.prefixes["p"], view.prefixes["c"], view.prefixes["lw"]) == ("urn:a:", "urn:c:", "urn:lwonto:")
    assert view.prefix_conflicts == {"p": {"urn:a:": [LWG + "a"], "urn:c:": [LWG + "c"]}}


def test_imports_are_found_in_the_store_by_ontology_or_version_iri(store, tmp_path):
    for version in (1, 2):
        store.save(turtle(f"ex:base a owl:Ontology ; owl:versionIRI ex:v{version} . ex:a ex:is {version} ."), "base")
    change(store, added=quads("ex:b ex:p 1 .", "base"))
    for wanted, found in (("base", b'"2"'), ("v2", b'"2"'), ("v1", b'"1"')):
        (tmp_path / "top.ttl").write_text(
            f"<urn:top> <http://www.w3.org/2002/07/owl#imports> <{EX}{wanted}>, <urn:no> ."
        )
        assert "urn:no" in " ".join(store.load(tmp_path / "top.ttl", "top", imports=True).warnings)
        assert b"/is> " + found in store.export("top").ntriples
        assert store.export("top").missing_imports == ("urn:no",)


def test_a_file_with_a_syntax_error_stores_nothing(store):
    with pytest.raises(InputError):
        store.load(b"<urn:a> <urn:p> <urn:b> .\n<urn:a> <urn:p> .", "g")
    with pytest.raises(InputError, match="no option strict"):
        store.load(b"<urn:a> <urn:p> <urn:b> .", "g", strict=True)
    assert store.graphs() == []


def test_drop_all_keeps_the_history(store):
    store.save(turtle(RICH), "g")
    store.update("DROP ALL")
    assert store.graphs() == [] and len(store.graph_store.index) == 0
    assert shape(store.export("g@1")) == shape(turtle(RICH))
