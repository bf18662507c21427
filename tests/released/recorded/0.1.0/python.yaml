sorted(old.terms), sorted(agents.classes), sorted(agents.properties), sorted(agents.datatypes):
- - http://example.org/phones#Call
  - http://example.org/phones#FixedPhone
  - http://example.org/phones#MobileCall
  - http://example.org/phones#MobilePhone
  - http://example.org/phones#Phone
- - http://xmlns.com/foaf/0.1/Agent
  - http://xmlns.com/foaf/0.1/Group
  - http://xmlns.com/foaf/0.1/Organization
  - http://xmlns.com/foaf/0.1/Person
- ['http://xmlns.com/foaf/0.1/account', 'http://xmlns.com/foaf/0.1/name']
- []
old.constraints, old.prefixes["ph"], old.warnings, old.operation, old.origin:
- - ph:FixedPhone SubClassOf ph:Phone
  - ph:MobilePhone SubClassOf ph:Phone
  - ph:MobileCall DisjointWith ph:Call
  - ph:MobilePhone DisjointWith ph:FixedPhone
- http://example.org/phones#
- []
- null
- []
'old.with_prefixes({"x": "http://example.org/phones#"}).implies("x:FixedPhone SubClassOf x:Phone")': true
old.names.short("http://example.org/phones#Call"): ph:Call
zoo.report.kept, zoo.report.weakened, zoo.report.ignored, zoo.report.complete: [7, 2, 1, false]
hasattr(zoo.report, "axioms"), isinstance(zoo.report.summary(), str): [true, true]
'Ontology.from_text("x:A SubClassOf x:p exactly 1", {"x": "urn:x:"}).constraints': ['x:A SubClassOf x:p min 1', 'x:A SubClassOf x:p max 1']
Ontology.read(io.BytesIO(old.serialize("rdfxml").encode())).equivalent(old): true
Ontology.read(old.to_rdflib()).equivalent(old): true
Ontology.read("phones-v1.ttl", format="turtle", encoding="utf-8", base="urn:x:", lenient=True).equivalent(old): true
Ontology.read("phones-v1.ttl", graph="default", imports=True, catalog=None, allow_network=False).equivalent(old): true
Ontology.read("phones-v1.ttl", merge_graphs=True, **limits).equivalent(old): true
Ontology.read("written.rdf.gz").equivalent(old): true
sorted((node, data["label"], data["empty"], data.get("rank")) for node, data in graph.nodes.items()):
- ['http://example.org/phones#Call', 'ph:Call', false, null]
- ['http://example.org/phones#MobileCall', 'ph:MobileCall', true, 0]
- ['http://example.org/phones#VoipCall', 'ph:VoipCall', true, 1]
sorted(graph.edges(data="kind")), graph.graph["disjoint"]:
- - ['http://example.org/phones#MobileCall', 'http://example.org/phones#Call', stated]
  - ['http://example.org/phones#VoipCall', 'http://example.org/phones#MobileCall', stated]
- - ['http://example.org/phones#Call', 'http://example.org/phones#MobileCall']
(agents | music).project(["mo:Label", "mo:SoloMusicArtist"]).constraints: ['mo:SoloMusicArtist DisjointWith mo:Label']
old.project([], term_namespaces=["ph:"], drop_terms=["ph:Phone"]).constraints: ['ph:MobileCall DisjointWith ph:Call', 'ph:MobilePhone DisjointWith ph:FixedPhone']
new.project(["Fax"], descendants_of=["Call"], ancestors_of=["FixedPhone"], ignore_missing=True).constraints: ['ph:FixedPhone SubClassOf ph:Phone', 'ph:MobileCall SubClassOf ph:Call']
new.closed(["ph:MobileCall"]).constraints: ['ph:MobileCall SubClassOf ph:Call']
old.union(new).constraints, old.intersect(new).constraints, (old & new).constraints:
- - ph:FixedPhone SubClassOf ph:Phone
  - ph:MobilePhone SubClassOf ph:Phone
  - ph:MobilePhone DisjointWith ph:FixedPhone
  - ph:MobileCall SubClassOf owl:Nothing
- ['ph:FixedPhone SubClassOf ph:Phone', 'ph:MobilePhone SubClassOf ph:Phone']
- ['ph:FixedPhone SubClassOf ph:Phone', 'ph:MobilePhone SubClassOf ph:Phone']
old.difference(new, strict=True).constraints, (old - new).constraints:
- ['ph:MobileCall DisjointWith ph:Call', 'ph:MobilePhone DisjointWith ph:FixedPhone']
- ['ph:MobileCall DisjointWith ph:Call', 'ph:MobilePhone DisjointWith ph:FixedPhone']
new.select("ph:Phone DisjointWith ph:Call").constraints:
- ph:FixedPhone SubClassOf ph:Phone
- ph:MobileCall SubClassOf ph:Call
- ph:MobilePhone SubClassOf ph:Phone
- ph:Phone DisjointWith ph:Call
old.deprecate(["ph:MobileCall DisjointWith ph:Call"]).constraints:
- ph:FixedPhone SubClassOf ph:Phone
- ph:MobilePhone SubClassOf ph:Phone
- ph:MobilePhone DisjointWith ph:FixedPhone
'new.rename({"ph:Call": "ph:Talk"}).constraints': ['ph:FixedPhone SubClassOf ph:Phone', 'ph:MobileCall SubClassOf ph:Talk', 'ph:MobilePhone SubClassOf ph:Phone']
zoo.minimize().constraints, old.closure().constraints:
- - zoo:fedBy InverseOf zoo:feeds
  - zoo:Giraffe SubClassOf zoo:Animal
  - zoo:Herbivore SubClassOf zoo:Animal
  - zoo:Leaf SubClassOf zoo:Plant
  - zoo:Lion SubClassOf zoo:eats min 1
  - zoo:eats Domain zoo:Animal
  - zoo:feeds Domain zoo:Keeper
  - zoo:feeds Range zoo:Animal
  - zoo:Plant DisjointWith zoo:Animal
- - ph:FixedPhone SubClassOf ph:Phone
  - ph:MobilePhone SubClassOf ph:Phone
  - ph:MobileCall DisjointWith ph:Call
  - ph:MobilePhone DisjointWith ph:FixedPhone
bool(answer), answer.complete, bool(answer.warnings), bool(answer.to_text()), answer.to_json():
- false
- true
- true
- true
- implies: false
  answer: false
  kept: 9
  weakened: 0
  ignored: 0
  complete: true
  unread_imports: []
  caveats: []
  warnings: '...'
music.implies("mo:Label SubClassOf foaf:Organization"), old.equivalent(new): [true, false]
music.explain("mo:Label SubClassOf foaf:Organization").lines: ['mo:Label SubClassOf mo:CorporateBody', 'mo:CorporateBody SubClassOf foaf:Organization']
'[(each.term, each.rank, each.kind, each.is_root, each.explanation.lines) for each in broken.check().empty]':
- - http://example.org/phones#MobileCall
  - 0
  - class
  - true
  - ['ph:MobileCall SubClassOf ph:Call', 'ph:MobileCall DisjointWith ph:Call']
- - http://example.org/phones#VoipCall
  - 1
  - class
  - false
  - ['ph:VoipCall SubClassOf ph:MobileCall', 'ph:MobileCall SubClassOf ph:Call', 'ph:MobileCall DisjointWith ph:Call']
broken.repair().repairs, bool(broken.deprecate(broken.repair().repairs[0]).check()):
- - ['ph:MobileCall SubClassOf ph:Call']
  - ['ph:MobileCall DisjointWith ph:Call']
- true
bool(diff), diff.verdict, diff.lost, diff.gained, bool(diff.sections), "MobileCall" in diff.to_markdown():
- false
- incomparable
- ['ph:MobileCall DisjointWith ph:Call', 'ph:MobilePhone DisjointWith ph:FixedPhone']
- ['ph:MobileCall SubClassOf ph:Call']
- true
- true
'["MobileCall" in text for text in (drawing.to_dot(), drawing.to_mermaid(), drawing.to_svg())]': [true, true, true]
first.graph, first.revision, first.hash, first.changed, first.created, first.warnings:
- urn:lwonto:graph:phones
- 1
- e466946ed2e8285847d480c7cc1d8e0febbe347022d32a45d4601e144a3929da
- true
- true
- []
store.save(store["phones"].minimize(), "minimal").revision: 1
store.load("phones-v2.ttl", "phones", if_match=first.hash).revision: 2
store.add(agents, "people", unversioned=True).revision: null
store.tag("phones", "v2").tags, store.restore("phones@v1").revision:
- [v2]
- 3
'[(each.revision, each.tags) for each in store.log("phones")], store.log("phones")[0].to_json()':
- - - 1
    - [v1]
  - - 2
    - [v2]
  - - 3
    - []
- revision: 1
  hash: e466946ed2e8285847d480c7cc1d8e0febbe347022d32a45d4601e144a3929da
  time: '...'
  tags: [v1]
  message: First
  triples: 15
  operation: null
  origin: []
'[(each.name, bool(each.moved_on), each.to_json()["stale"]) for each in store.graphs()]':
- [minimal, false, false]
- [people, false, false]
- [phones, false, false]
store.drop("people"), "people" in store, "phones" in store, list(store):
- null
- false
- true
- [minimal, phones]
Ontology.from_document(store.export("phones@v2")).equivalent(new): true
store.update("INSERT { GRAPH lwg:all { ?s ?p ?o } } " + where, message="All"): null
store.log("all")[0].to_json()["operation"]: INSERT from lw:closure(phones@3)
'[row["l"].value for row in store.query("SELECT * { ?c rdfs:label ?l ; rdfs:subClassOf x:Phone }", **options)]': [fixed phone]
store.close(): null
(one & other).constraints, bool(alignment.union(library, shop).check()):
- - lib:Book SubClassOf lib:Work
  - lib:Work EquivalentTo lib:title min 1
  - lib:Yearbook SubClassOf lib:Work
  - lib:author Domain lib:Work
  - lib:author Range lib:Person
- false
Mediation([library, shop], [alignment]).to_json():
  terms: ['lib:Book', 'lib:Person', 'lib:Work', 'lib:Yearbook', 'lib:author', 'lib:title']
  common:
  - lib:Book SubClassOf lib:Work
  - lib:Work EquivalentTo lib:title min 1
  - lib:Yearbook SubClassOf lib:Work
  - lib:author Domain lib:Work
  - lib:author Range lib:Person
  sources:
  - source: Source 1 (http://example.org/library)
    common_terms:
    - lib:title Range xsd:string
    - lib:Yearbook DisjointWith lib:Book
    - lib:Work DisjointWith lib:Person
    - lib:title Functional
    own_terms:
    - lib:Periodical SubClassOf lib:Work
    - lib:Yearbook SubClassOf lib:Periodical
    - lib:Periodical DisjointWith lib:Book
  - source: Source 2 (http://example.org/shop)
    common_terms: ['lib:Yearbook SubClassOf lib:Book', 'lib:author Domain lib:Book']
    own_terms: ['shop:price Domain lib:Work']
  kept: 17
  weakened: 0
  ignored: 0
  complete: true
  unread_imports: []
  caveats: []
  warnings: '...'
bool(mapping.check(carrier, application)), revision.changed, mapping.endogenous(carrier).constraints:
- false
- ['a:MobilePhone', 'a:mobPlacedBy']
- ['a:MobileCall EquivalentTo a:mobPlacedBy min 1', 'a:mobPlacedBy Range a:MobilePhone']
fragment.constraints, isinstance(extended, Mapping):
- - a:MobileCall SubClassOf a:Call
  - a:MobilePhone SubClassOf a:Phone
  - a:mobPlacedBy Domain a:MobileCall
  - a:mobPlacedBy Range a:MobilePhone
  - a:number Domain a:Phone
  - a:number Functional
- true
store.save(revision.mapping.apply("integration/calls.ttl"), "published").created: true
bool(Validation(application, Data.stored(store, "published"))): true
store.load("integration/calls.ttl", "calls").created: true
sorted(map(str, store.query(str(mapping.construct()), default_graphs=["urn:lwonto:graph:calls"]))):
- <http://example.org/data/call1> <http://example.org/company#mobPlacedBy> <http://example.org/data/phone1>
- <http://example.org/data/call1> <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <http://example.org/company#MobileCall>
- <http://example.org/data/call2> <http://example.org/company#mobPlacedBy> <http://example.org/data/phone2>
- <http://example.org/data/call2> <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <http://example.org/company#MobileCall>
- <http://example.org/data/phone1> <http://example.org/company#number> "555-0101"
- <http://example.org/data/phone1> <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <http://example.org/company#MobilePhone>
- <http://example.org/data/phone2> <http://example.org/company#number> "555-0102"
- <http://example.org/data/phone2> <http://example.org/company#number> "555-0103"
- <http://example.org/data/phone2> <http://www.w3.org/1999/02/22-rdf-syntax-ns#type> <http://example.org/company#MobilePhone>
bool(result), [violation.kind for violation in result.violations]:
- false
- [contradiction, missing]
bool(Validation(library, rdflib.Graph().parse("integration/holdings.ttl"))): false
store.save(shacl(application), "shapes").created: true
reasoner.subsumed("Giraffe", "Herbivore").verdict, reasoner.project(["Lion", "Giraffe"]).constraints:
- 'yes'
- ['zoo:Lion DisjointWith zoo:Giraffe']
bool(verdict), verdict.verdict, verdict.layer, verdict.complete, hasattr(verdict, "reason"): [true, 'yes', individuals, true, true]
bool(reasoner.consistent()), bool(reasoner.instance_of("keeper1", "Keeper")), bool(reasoner.check()): [true, true, true]
bool(reasoner.satisfiable("Lion")), bool(reasoner.equivalent("Lion", "Animal")): [true, false]
list(reasoner.types("lion1")), list(reasoner.instances("Keeper")):
- ['http://example.org/zoo#Animal', 'http://example.org/zoo#Lion']
- ['http://example.org/zoo#keeper1']
sorted(taxonomy.classes), taxonomy.empty, Ontology.from_document(taxonomy.document()).equivalent(new):
- - http://example.org/phones#Call
  - http://example.org/phones#FixedPhone
  - http://example.org/phones#MobileCall
  - http://example.org/phones#MobilePhone
  - http://example.org/phones#Phone
- []
- true
taxonomy.parents("FixedPhone"), taxonomy.equivalents("FixedPhone"), taxonomy.above("FixedPhone"):
- ['http://example.org/phones#Phone']
- ['http://example.org/phones#FixedPhone']
- ['http://example.org/phones#FixedPhone', 'http://example.org/phones#Phone']
model.iri, model.imports, model.prefixes["zoo"], model.header.iri, len(model.classes), "Lion" in model.classes:
- http://example.org/zoo
- []
- http://example.org/zoo#
- http://example.org/zoo
- 7
- true
repr(herbivore.superclasses), repr(herbivore.restrictions), herbivore.restrictions[0].classes:
- '[OwlClass(''zoo:Animal'')]'
- '[Restriction(''zoo:eats only zoo:Plant'')]'
- ['zoo:Herbivore']
fed, fed.on_property, fed.some, fed.only, fed.value, fed.min, fed.max, fed.exactly, fed.qualifier: ['zoo:fedBy min 2 zoo:Keeper', 'zoo:fedBy', null, null, null, 2, null, null, 'zoo:Keeper']
zebra.disjoint_with.add("Lion"): null
zebra.iri, zebra.label, zebra.comment, zebra.parents, zebra.children, zebra.equivalents, zebra.disjoint_with:
- http://example.org/zoo#Zebra
- zebra
- null
- ['zoo:Herbivore', 'zoo:fedBy min 2 zoo:Keeper']
- []
- []
- ['zoo:Lion']
zebra.intersection_of, zebra.union_of, zebra.disjoint_union_of, zebra.one_of, zebra.complement_of:
- []
- []
- []
- []
- null
age.kind, age.domains, age.ranges, age.parents, age.children, age.equivalents, age.disjoint_with, age.chain:
- data
- []
- ['xsd:integer']
- []
- []
- []
- []
- []
age.functional, age.inverse_functional, age.transitive, age.symmetric, age.asymmetric, age.reflexive: [true, false, false, false, false, false]
age.irreflexive, model["fedBy"].inverses, model.restriction("eats", some="Leaf"):
- false
- ['zoo:feeds']
- zoo:eats some zoo:Leaf
one[age], one.types, one.same_as, one.different_from, zebra.instances, hasattr(one, "values"):
- [7]
- ['zoo:Zebra']
- []
- []
- ['zoo:zebra1']
- true
integer.is_built_in, integer.base, integer.equivalents, integer.one_of:
- true
- null
- []
- []
model.classes["Leaf"].remove(): null
model["Giraffe"].parents, model.ontology().constraints, len(Model.of(old).classes):
- ['zoo:Animal']
- - zoo:fedBy InverseOf zoo:feeds
  - zoo:Giraffe SubClassOf zoo:Animal
  - zoo:Herbivore SubClassOf zoo:Animal
  - zoo:Lion SubClassOf zoo:eats min 1
  - zoo:Zebra SubClassOf zoo:Herbivore
  - zoo:age Range xsd:integer
  - zoo:eats Domain zoo:Animal
  - zoo:feeds Range zoo:Animal
  - zoo:Plant DisjointWith zoo:Animal
  - zoo:Zebra DisjointWith zoo:Lion
  - zoo:age Functional
- 5
Ontology.read("edited.ttl").equivalent(model.ontology()): true
model.save(store, "zoo", message="First", tag="v1").revision, Model.open(store, "zoo")["Zebra"].label: [1, zebra]
'Model("urn:x:o", {"x": "urn:x:"}).classes.create("x:A").iri': urn:x:A
__all__:
- Alignment
- Data
- LwontoError
- Mapping
- Mediation
- Model
- Ontology
- OntologyStore
- Reasoner
- Validation
- pull
- push
- shacl
errors:
- ConflictError
- ForbiddenError
- InputError
- LimitError
- LwontoError
- MissingExtraError
- RemoteError
- StoreError
- UnknownGraphError
- UnknownTermError
Ontology.read:
  positional: [source]
  keywords: []
  required: [source]
Ontology.from_text:
  positional: [constraints, prefixes]
  keywords: []
  required: [constraints]
Ontology.from_document:
  positional: [document]
  keywords: []
  required: [document]
Ontology.with_prefixes:
  positional: [self, prefixes]
  keywords: []
  required: [self, prefixes]
Ontology.write:
  positional: [self, path, format]
  keywords: []
  required: [self, path]
Ontology.serialize:
  positional: [self, format]
  keywords: []
  required: [self]
Ontology.to_rdflib:
  positional: [self]
  keywords: []
  required: [self]
Ontology.to_networkx:
  positional: [self]
  keywords: []
  required: [self]
Ontology.project:
  positional: [self, terms]
  keywords: [term_namespaces, descendants_of, ancestors_of, drop_terms, ignore_missing, limit]
  required: [self]
Ontology.closed:
  positional: [self, terms]
  keywords: [rest_empty, ignore_missing]
  required: [self, terms]
Ontology.union:
  positional: [self]
  keywords: []
  required: [self]
Ontology.intersect:
  positional: [self]
  keywords: [limit]
  required: [self]
Ontology.difference:
  positional: [self, other]
  keywords: [strict, limit]
  required: [self, other]
Ontology.select:
  positional: [self, constraints]
  keywords: []
  required: [self, constraints]
Ontology.deprecate:
  positional: [self, constraints]
  keywords: []
  required: [self, constraints]
Ontology.rename:
  positional: [self, names]
  keywords: [ignore_missing]
  required: [self, names]
Ontology.minimize:
  positional: [self]
  keywords: []
  required: [self]
Ontology.closure:
  positional: [self]
  keywords: [limit]
  required: [self]
Ontology.implies:
  positional: [self, constraint]
  keywords: []
  required: [self, constraint]
Ontology.equivalent:
  positional: [self, other]
  keywords: []
  required: [self, other]
Ontology.ask:
  positional: [self, constraint]
  keywords: []
  required: [self, constraint]
Ontology.explain:
  positional: [self, constraint]
  keywords: []
  required: [self, constraint]
Ontology.check:
  positional: [self]
  keywords: [verbose]
  required: [self]
Ontology.repair:
  positional: [self]
  keywords: [pick]
  required: [self]
Ontology.diff:
  positional: [self, new]
  keywords: [fail_on]
  required: [self, new]
Ontology.graph:
  positional: [self, terms]
  keywords: [depth]
  required: [self]
OntologyStore.__init__:
  positional: [self, path]
  keywords: [create, wait]
  required: [self]
OntologyStore.attach:
  positional: [store]
  keywords: []
  required: [store]
OntologyStore.load:
  positional: [self, source, name]
  keywords: [tag, message, unversioned, if_match]
  required: [self, source, name]
OntologyStore.save:
  positional: [self, ontology, name]
  keywords: [tag, message, unversioned, if_match]
  required: [self, ontology, name]
OntologyStore.add:
  positional: [self, ontology, name]
  keywords: [tag, message, unversioned, if_match]
  required: [self, ontology, name]
OntologyStore.export:
  positional: [self, name, revision]
  keywords: []
  required: [self, name]
OntologyStore.graphs:
  positional: [self]
  keywords: []
  required: [self]
OntologyStore.log:
  positional: [self, name]
  keywords: []
  required: [self, name]
OntologyStore.tag:
  positional: [self, name, tag]
  keywords: [move]
  required: [self, name, tag]
OntologyStore.restore:
  positional: [self, name]
  keywords: [tag, message]
  required: [self, name]
OntologyStore.drop:
  positional: [self, name]
  keywords: [if_match]
  required: [self, name]
OntologyStore.query:
  positional: [self, text]
  keywords: []
  required: [self, text]
OntologyStore.update:
  positional: [self, text]
  keywords: []
  required: [self, text]
OntologyStore.close:
  positional: [self]
  keywords: []
  required: [self]
Alignment.read:
  positional: [source, options]
  keywords: []
  required: [source]
Alignment.align:
  positional: [self]
  keywords: [ignore_missing]
  required: [self]
Alignment.union:
  positional: [self]
  keywords: [ignore_missing]
  required: [self]
Mediation.__init__:
  positional: [self, sources, alignments]
  keywords: [ignore_missing, limit]
  required: [self, sources]
Mapping.read:
  positional: [source]
  keywords: []
  required: [source]
Mapping.check:
  positional: [self, source, target]
  keywords: []
  required: [self, source, target]
Mapping.revise:
  positional: [self, source, target]
  keywords: []
  required: [self, source, target]
Mapping.apply:
  positional: [self, data, source]
  keywords: []
  required: [self, data]
Mapping.endogenous:
  positional: [self, source]
  keywords: []
  required: [self, source]
Mapping.construct:
  positional: [self, source]
  keywords: []
  required: [self]
Mapping.closed:
  positional: [self, domain, terms]
  keywords: []
  required: [self, domain]
Validation.__init__:
  positional: [self, ontology, data]
  keywords: [explicit, fail_on]
  required: [self, ontology, data]
Data.stored:
  positional: [store, name]
  keywords: []
  required: [store, name]
Data.endpoint:
  positional: [url, graph, timeout]
  keywords: []
  required: [url]
Model.__init__:
  positional: [self, iri, prefixes]
  keywords: []
  required: [self]
Model.read:
  positional: [source]
  keywords: []
  required: [source]
Model.of:
  positional: [source]
  keywords: []
  required: [source]
Model.open:
  positional: [store, name]
  keywords: []
  required: [store, name]
Model.restriction:
  positional: [self, property]
  keywords: []
  required: [self, property]
Model.ontology:
  positional: [self]
  keywords: []
  required: [self]
Model.write:
  positional: [self, path, format]
  keywords: []
  required: [self, path]
Model.save:
  positional: [self, store, name]
  keywords: [message, tag]
  required: [self]
Reasoner.__init__:
  positional: [self, ontology, layer]
  keywords: [data, timeout]
  required: [self, ontology]
Reasoner.consistent:
  positional: [self]
  keywords: []
  required: [self]
Reasoner.implies:
  positional: [self, text]
  keywords: []
  required: [self, text]
Reasoner.instance_of:
  positional: [self, individual, of]
  keywords: []
  required: [self, individual, of]
Reasoner.satisfiable:
  positional: [self, term]
  keywords: []
  required: [self, term]
Reasoner.subsumed:
  positional: [self, lower, upper]
  keywords: []
  required: [self, lower, upper]
Reasoner.equivalent:
  positional: [self, one, other]
  keywords: []
  required: [self, one, other]
Reasoner.classify:
  positional: [self]
  keywords: []
  required: [self]
Reasoner.types:
  positional: [self, individual]
  keywords: []
  required: [self, individual]
Reasoner.instances:
  positional: [self, of]
  keywords: []
  required: [self, of]
Reasoner.check:
  positional: [self]
  keywords: [verbose]
  required: [self]
Reasoner.project:
  positional: [self, terms]
  keywords: []
  required: [self]
pull:
  positional: [url, graph]
  keywords: [protocol, timeout]
  required: [url]
push:
  positional: [content, url, graph]
  keywords: [protocol, timeout]
  required: [content, url]
shacl:
  positional: [ontology]
  keywords: [explicit]
  required: [ontology]
