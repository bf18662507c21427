"""Each Python name of the manual gives the same answers."""

import io
from collections.abc import Iterable, Mapping
from pathlib import Path

import pyoxigraph as ox
import pytest
import rdflib

import lwonto_store
from lwonto_store import LwontoError, Model, Ontology, OntologyStore, Reasoner
from lwonto_store.errors import ConflictError, GateError, IncompleteError, MergeConflictError
from lwonto_store.owl.axioms import SubClassOf
from lwonto_store.owl.expressions import SomeValuesFrom
from lwonto_store.rdflib_store import LwontoStore
from lwonto_store.verbs import Signature, Verb
from lwonto_store.verbs.options import TERMS

SETUP = """
agents, music, old, new, broken, zoo = (
    Ontology.read(f"{name}.ttl") for name in ("agents", "music", "phones-v1", "phones-v2", "broken", "reasoning/zoo"))
library, shop, carrier, application, company = (
    Ontology.read(f"integration/{name}.ttl") for name in ("library", "shop", "carrier", "application", "company"))
"""
# Each topic is run line by line. The value of each line that is an expression is compared with the recorded one.
TOPICS = {
    "ontology": """
        sorted(old.terms), sorted(agents.classes), sorted(agents.properties), sorted(agents.datatypes)
        old.constraints, old.prefixes["ph"], old.warnings, old.operation, old.origin
        old.with_prefixes({"x": "http://example.org/phones#"}).implies("x:FixedPhone SubClassOf x:Phone")
        old.names.short("http://example.org/phones#Call")
        zoo.report.kept, zoo.report.weakened, zoo.report.ignored, zoo.report.complete
        hasattr(zoo.report, "axioms"), isinstance(zoo.report.summary(), str)
        Ontology.from_text("x:A SubClassOf x:p exactly 1", {"x": "urn:x:"}).constraints
        Ontology.read(io.BytesIO(old.serialize("rdfxml").encode())).equivalent(old)
        Ontology.read(old.to_rdflib()).equivalent(old)
        Ontology.read("phones-v1.ttl", format="turtle", encoding="utf-8", base="urn:x:", lenient=True).equivalent(old)
        Ontology.read("phones-v1.ttl", graph="default", imports=True, catalog=None, allow_network=False).equivalent(old)
        limits = dict(max_bytes=9999, max_entity_bytes=9, max_depth=9, max_imports=9, network_timeout=9)
        Ontology.read("phones-v1.ttl", merge_graphs=True, **limits).equivalent(old)
        _ = old.write("written.rdf.gz")
        Ontology.read("written.rdf.gz").equivalent(old)
        graph = broken.to_networkx()
        sorted((node, data["label"], data["empty"], data.get("rank")) for node, data in graph.nodes.items())
        sorted(graph.edges(data="kind")), graph.graph["disjoint"]
    """,
    "operations": """
        (agents | music).project(["mo:Label", "mo:SoloMusicArtist"]).constraints
        old.project([], term_namespaces=["ph:"], drop_terms=["ph:Phone"]).constraints
        new.project(["Fax"], descendants_of=["Call"], ancestors_of=["FixedPhone"], ignore_missing=True).constraints
        new.closed(["ph:MobileCall"]).constraints
        old.union(new).constraints, old.intersect(new).constraints, (old & new).constraints
        old.difference(new, strict=True).constraints, (old - new).constraints
        new.select("ph:Phone DisjointWith ph:Call").constraints
        old.deprecate(["ph:MobileCall DisjointWith ph:Call"]).constraints
        new.rename({"ph:Call": "ph:Talk"}).constraints
        zoo.minimize().constraints, old.closure().constraints
    """,
    "answers": """
        answer = music.ask("mo:Lable SubClassOf foaf:Agent")
        bool(answer), answer.complete, bool(answer.warnings), bool(answer.to_text()), answer.to_json()
        music.implies("mo:Label SubClassOf foaf:Organization"), old.equivalent(new)
        music.explain("mo:Label SubClassOf foaf:Organization").lines
        [(each.term, each.rank, each.kind, each.is_root, each.explanation.lines) for each in broken.check().empty]
        broken.repair().repairs, bool(broken.deprecate(broken.repair().repairs[0]).check())
        diff = old.diff(new)
        bool(diff), diff.verdict, diff.lost, diff.gained, bool(diff.sections), "MobileCall" in diff.to_markdown()
        drawing = old.graph(["ph:Call"])
        ["MobileCall" in text for text in (drawing.to_dot(), drawing.to_mermaid(), drawing.to_svg())]
    """,
    "store": """
        store = OntologyStore("releases", create=True, wait=5)
        first = store.load("phones-v1.ttl", "phones", tag="v1", message="First", lenient=True)
        first.graph, first.revision, first.hash, first.changed, first.created, first.warnings
        store.save(store["phones"].minimize(), "minimal").revision
        store.load("phones-v2.ttl", "phones", if_match=first.hash).revision
        store.add(agents, "people", unversioned=True).revision
        store.tag("phones", "v2").tags, store.restore("phones@v1").revision
        [(each.revision, each.tags) for each in store.log("phones")], store.log("phones")[0].to_json()
        [(each.name, bool(each.moved_on), each.to_json()["stale"]) for each in store.graphs()]
        store.drop("people"), "people" in store, "phones" in store, list(store)
        Ontology.from_document(store.export("phones@v2")).equivalent(new)
        where = "WHERE { BIND(lw:closure(lwg:phones) AS ?g) GRAPH ?g { ?s ?p ?o } }"
        store.update("INSERT { GRAPH lwg:all { ?s ?p ?o } } " + where, message="All")
        store.log("all")[0].to_json()["operation"]
        options = dict(prefixes={"x": "http://example.org/phones#"}, base="urn:x:", warn=print, allow_hosts=[])
        options |= dict(default_graphs=["urn:lwonto:graph:phones"], named_graphs=[])
        options |= dict(substitutions={"c": ox.NamedNode("http://example.org/phones#FixedPhone")})
        [row["l"].value for row in store.query("SELECT * { ?c rdfs:label ?l ; rdfs:subClassOf x:Phone }", **options)]
        store.close()
    """,
    "integration": """
        alignment = Alignment.read("integration/library-shop.sssom.tsv")
        one, other = alignment.align(library, shop)
        (one & other).constraints, bool(alignment.union(library, shop).check())
        Mediation([library, shop], [alignment]).to_json()
        mapping = Mapping.read("integration/carrier.map")
        revision = mapping.revise(carrier, application)
        bool(mapping.check(carrier, application)), revision.changed, mapping.endogenous(carrier).constraints
        fragment, extended = mapping.closed(company)
        fragment.constraints, isinstance(extended, Mapping)
        store = OntologyStore()
        store.save(revision.mapping.apply("integration/calls.ttl"), "published").created
        bool(Validation(application, Data.stored(store, "published")))
        store.load("integration/calls.ttl", "calls").created
        sorted(map(str, store.query(str(mapping.construct()), default_graphs=["urn:lwonto:graph:calls"])))
        result = Validation(library, "integration/holdings.ttl")
        bool(result), [violation.kind for violation in result.violations]
        bool(Validation(library, rdflib.Graph().parse("integration/holdings.ttl")))
        store.save(shacl(application), "shapes").created
    """,
    "reasoner": """
        reasoner = Reasoner(zoo, "dl", timeout=60)
        reasoner.subsumed("Giraffe", "Herbivore").verdict, reasoner.project(["Lion", "Giraffe"]).constraints
        reasoner = Reasoner(zoo, "individuals", data=Data.read("reasoning/animals.ttl"))
        verdict = reasoner.implies("Leaf SubClassOf Plant")
        bool(verdict), verdict.verdict, verdict.layer, verdict.complete, hasattr(verdict, "reason")
        bool(reasoner.consistent()), bool(reasoner.instance_of("keeper1", "Keeper")), bool(reasoner.check())
        bool(reasoner.satisfiable("Lion")), bool(reasoner.equivalent("Lion", "Animal"))
        list(reasoner.types("lion1")), list(reasoner.instances("Keeper"))
        taxonomy = Reasoner(new).classify()
        sorted(taxonomy.classes), taxonomy.empty, Ontology.from_document(taxonomy.document()).equivalent(new)
        taxonomy.parents("FixedPhone"), taxonomy.equivalents("FixedPhone"), taxonomy.above("FixedPhone")
    """,
    "model": """
        model = Model.read("reasoning/zoo.ttl")
        model.iri, model.imports, model.prefixes["zoo"], model.header.iri, len(model.classes), "Lion" in model.classes
        herbivore = model.classes["Herbivore"]
        repr(herbivore.superclasses), repr(herbivore.restrictions), herbivore.restrictions[0].classes
        zebra = model.classes.create("Zebra", label="zebra", parents=[herbivore])
        fed = zebra.restrict("zoo:fedBy", min=2, qualifier="zoo:Keeper")
        fed, fed.on_property, fed.some, fed.only, fed.value, fed.min, fed.max, fed.exactly, fed.qualifier
        zebra.disjoint_with.add("Lion")
        zebra.iri, zebra.label, zebra.comment, zebra.parents, zebra.children, zebra.equivalents, zebra.disjoint_with
        zebra.intersection_of, zebra.union_of, zebra.disjoint_union_of, zebra.one_of, zebra.complement_of
        age = model.properties.create("age", kind="data", ranges=["xsd:integer"], functional=True)
        age.kind, age.domains, age.ranges, age.parents, age.children, age.equivalents, age.disjoint_with, age.chain
        age.functional, age.inverse_functional, age.transitive, age.symmetric, age.asymmetric, age.reflexive
        age.irreflexive, model["fedBy"].inverses, model.restriction("eats", some="Leaf")
        one = model.individuals.create("zebra1", types=[zebra])
        one[age] = 7
        one[age], one.types, one.same_as, one.different_from, zebra.instances, hasattr(one, "values")
        integer = model.datatypes["xsd:integer"]
        integer.is_built_in, integer.base, integer.equivalents, integer.one_of
        model.classes["Leaf"].remove()
        del model.classes["Keeper"]
        model["Giraffe"].parents, model.ontology().constraints, len(Model.of(old).classes)
        _ = model.write("edited.ttl")
        Ontology.read("edited.ttl").equivalent(model.ontology())
        store = OntologyStore()
        model.save(store, "zoo", message="First", tag="v1").revision, Model.open(store, "zoo")["Zebra"].label
        Model("urn:x:o", {"x": "urn:x:"}).classes.create("x:A").iri
    """,
    "fragments and edits": """
        bikes = Ontology.read("cycling.obo")
        bikes.project(subsets=["shop_slim"]).terms, music.project(annotated_with=["rdfs:label"]).constraints
        music.module(["mo:Label"], method="bot", constraints_only=True).constraints, old.merge(new).constraints
        Model.of(old.minimize(ontology_iri="urn:x:o", version_iri="urn:x:1")).iri
        Model.of(old.minimize().written(keep_header=True)).iri, bool(zoo.project(["Giraffe"]).left_out)
        added = new.select("ph:Fax SubClassOf ph:Phone", as_stated=True).rename({"ph:Fax": "ph:Telex"}, as_stated=True)
        added.deprecate(["ph:MobileCall SubClassOf ph:Call"], as_stated=True).minimize(as_stated=True).constraints
        new.union(added, as_stated=True).constraints
        "'record label'" in music.describe(music.explain("mo:Label SubClassOf foaf:Organization"), names="labels")
        axioms = new.parse_axioms("ph:Call SubClassOf ph:on some ph:Phone")
        [(new.text_of(each), sorted(each.terms), each.annotations, each.bare() == each) for each in axioms]
        [sorted(each.renamed(str.upper).terms) for each in axioms], Ontology.from_axioms(axioms, {}).constraints
        len(new.axioms), bool(new.contents.header), len(new.contents.other_triples)
    """,
    "releases": """
        diff = old.diff(new, names="labels", fail_on="breaking", term_namespaces=["ph:"])
        bool(diff), diff.bump
        ancestor, ours, theirs = (Ontology.read(f"branches/{name}.ttl") for name in ("ancestor", "ours", "theirs"))
        ours.merge(theirs, ancestor=ancestor, prefer="ours").constraints
        bool(ours.conflicts(theirs, ancestor=ancestor))
        bool(Reasoner(ours, "el").merge(theirs, ancestor=ancestor).implies("Owl DisjointWith Bat"))
        store = OntologyStore()
        [store.save(each, "phones", tag=tag).revision for each, tag in ((old, "v1"), (broken, None), (new, "v2"))]
        notes = store.changelog("phones", since="v1", compare=lambda one, other: Reasoner(one, "el").diff(other))
        "MobileCall" in notes.to_text(), bool(notes.to_json())
        site = publish("phones", "site", store=store, base_url="https://example.org/", language="en", split_above=2)
        "index.html" in site.files, bool(site.warnings), bool(publish(new, "other").files)
        _ = store.prune("phones", keep=1), store.save(old, "mistake"), store.prune("mistake", all=True)
        [each.revision for each in store.log("phones")], list(store)
    """,
    "layers": """
        lung = Reasoner(Ontology.read("reasoning/lung.ttl"), "el", require_complete=True)
        why = lung.explain("Asthma SubClassOf LungDisease")
        sorted(why.lines), len(why.axioms), [(each.term, each.is_root) for each in lung.check().empty]
        bool(lung.repair().repairs), bool(lung.equivalent_to(lung.infer())), sorted(lung.classify().below("BodyPart"))
        Reasoner(old, "auto").diff(new).verdict, Reasoner(new, "el").minimize(as_stated=True).constraints
        lung.project(descendants_of=["LungDisease"], ontology_iri="urn:x:o").constraints
    """,
    "answers over data": """
        university, students = Answering(Ontology.read("answering/university.ttl")), "SELECT ?x { ?x a uni:Student }"
        store = OntologyStore()
        _ = store.load("answering/campus.ttl", "lw:default"), store.load("sources/shop-data.ttl", "shop")
        found = [university.query(students, data) for data in ("answering/campus.ttl", store, Data.read("staff.ttl"))]
        [(sorted(who.value for (who,) in answers), answers.complete) for answers in found]
        "incomplete" in str(university.rewrite("SELECT ?x { ?x a uni:Lecture }").standing)
        sources, catalogue = Sources.read("sources/sources.toml", store), Ontology.read("sources/catalogue.ttl")
        books = "SELECT (COUNT(*) AS ?books) { ?work a lib:Book }"
        answers = sources.query(books, Answering(catalogue, "el"), provenance=True, partial=True)
        [[term.value for term in row] for row in answers], answers.complete
        "SELECT" in str(sources.rewrite(books, catalogue))
        observed = probe("staff.ttl", min_support=2)
        observed.terms, bool(observed.warnings), b"classPartition" in void("staff.ttl").ntriples
        len(Alignment.read("sources/shop.sssom.tsv", prefixes={"x": "urn:x:"}).cells)
    """,
}


def plain(value):
    if value is None or isinstance(value, bool | int | float | str):
        return value
    if isinstance(value, Mapping):
        return {key: plain(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [plain(each) for each in value]
    if isinstance(value, Iterable):
        return sorted(map(plain, value), key=str)
    return str(value)


@pytest.mark.parametrize("topic", TOPICS)
def test_the_answers_stay(topic, recorded):
    names = {name: getattr(lwonto_store, name) for name in lwonto_store.__all__} | {
        "io": io,
        "ox": ox,
        "rdflib": rdflib,
    }
    exec(SETUP, names)
    for line in map(str.strip, TOPICS[topic].strip().splitlines()):
        try:
            expression = compile(line, line, "eval")
        except SyntaxError:
            exec(line, names)
        else:
            recorded.check(line, plain(eval(expression, names)))


def test_the_errors_are_raised_as_before():
    store = OntologyStore()
    stale = store.load("phones-v1.ttl", "phones").hash
    model = Model.open(store, "phones")
    store.load("phones-v2.ttl", "phones")
    with pytest.raises(ConflictError):
        store.drop("phones", if_match=stale)
    with pytest.raises(ConflictError):
        model.save(store, "phones")

    # The manual names these two, but no module for them.
    mistaken = Ontology.read(Path("reasoning/zoo.ttl").read_bytes() + Path("reasoning/mistake.ttl").read_bytes())
    with pytest.raises(LwontoError) as inconsistent:
        Reasoner(mistaken, "individuals").classify()
    with pytest.raises(LwontoError) as late:
        Reasoner(mistaken, "dl", timeout=1e-6).consistent()
    assert (inconsistent.typename, late.typename) == ("InconsistentError", "TimeLimitError")


def test_a_gate_raises_its_own_error():
    ancestor, ours, mistaken = (Ontology.read(f"branches/{name}.ttl") for name in ("ancestor", "ours", "mistaken"))
    with pytest.raises(MergeConflictError) as stopped:
        ours.merge(mistaken, ancestor=ancestor)
    assert [each["kind"] for each in stopped.value.conflicts.to_json()["conflicts"]] == ["empty"]
    with pytest.raises(GateError):
        Reasoner(Ontology.read("twins.ttl")).infer(fail_on="equivalence")
    with pytest.raises(IncompleteError) as incomplete:
        Reasoner(Ontology.read("reasoning/zoo.ttl"), require_complete=True).subsumed("Giraffe", "Herbivore")
    assert incomplete.value.answer.complete is False


def test_an_axiom_can_be_matched():
    ontology = Ontology.from_text("x:A SubClassOf x:p some x:B", {"x": "urn:x:"})
    match list(ontology.axioms_behind("x:A SubClassOf x:p min 1")):
        case [SubClassOf(part, SomeValuesFrom(_, whole))]:
            assert (part, whole) == ("urn:x:A", "urn:x:B")
        case other:
            pytest.fail(f"no match for {other}")


def test_a_verb_of_ones_own_runs():
    above = Verb(
        "above",
        "some terms and all that is above them",
        lambda ontology, terms: ontology.project(ancestors_of=terms),
        parameters=(TERMS._replace(required=True),),
        sparql=(Signature("above", ("terms",)),),
    )
    result = above([Ontology.read("phones-v2.ttl")], {"terms": ["ph:MobileCall"]})
    assert result.constraints == ["ph:MobileCall SubClassOf ph:Call"]


def test_an_attached_store_gains_revisions():
    mine, graph = ox.Store(), ox.NamedNode("http://example.org/phones")
    store = OntologyStore.attach(mine)
    for number in (1, 2):
        mine.clear_graph(graph)
        mine.load(path=f"phones-v{number}.ttl", to_graph=graph)
        assert store.log(graph)[-1].revision == number


def test_the_rdflib_plugin():
    dataset = rdflib.Dataset(store="Lwonto")
    dataset.open("data")
    dataset.store.allow_hosts = []
    dataset.graph("urn:lwonto:graph:phones").parse("phones-v1.ttl")
    dataset.commit()
    query = "ASK { FILTER(lw:disjoint(lwg:phones, ph:MobileCall, ph:Call)) }"
    assert dataset.query(query).askAnswer
    assert rdflib.Dataset(store=LwontoStore(dataset.store.ontology_store)).query(query).askAnswer
    dataset.close()
