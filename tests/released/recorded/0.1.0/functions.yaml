lw:project(lw:union(lwg:agents, lwg:music), mo:Label, mo:SoloMusicArtist): ['mo:SoloMusicArtist DisjointWith mo:Label']
lw:project(lwg:music, 'mo:Label', "'corporate body'"): ['mo:Label SubClassOf mo:CorporateBody']
lw:closed(lwg:phones, ph:MobileCall): ['ph:MobileCall SubClassOf ph:Call']
lw:closed(lwg:phones, ph:MobileCall, true):
- ph:MobileCall SubClassOf ph:Call
- ph:FixedPhone SubClassOf owl:Nothing
- ph:MobilePhone SubClassOf owl:Nothing
- ph:Phone SubClassOf owl:Nothing
lw:union(lwg:old, lwg:phones):
- ph:FixedPhone SubClassOf ph:Phone
- ph:MobilePhone SubClassOf ph:Phone
- ph:MobilePhone DisjointWith ph:FixedPhone
- ph:MobileCall SubClassOf owl:Nothing
lw:union(lwg:library, lwg:shop, lwg:cells):
- lib:Book SubClassOf lib:Work
- lib:Periodical SubClassOf lib:Work
- lib:Work EquivalentTo lib:title min 1
- lib:author Domain lib:Book
- lib:author Range lib:Person
- lib:title Range xsd:string
- shop:price Domain lib:Work
- lib:Periodical DisjointWith lib:Book
- lib:Work DisjointWith lib:Person
- lib:Yearbook SubClassOf owl:Nothing
- lib:title Functional
lw:intersect(lwg:old, lwg:phones): ['ph:FixedPhone SubClassOf ph:Phone', 'ph:MobilePhone SubClassOf ph:Phone']
lw:intersection(lwg:library, lwg:shop, lwg:cells):
- lib:Book SubClassOf lib:Work
- lib:Work EquivalentTo lib:title min 1
- lib:Yearbook SubClassOf lib:Work
- lib:author Domain lib:Work
- lib:author Range lib:Person
lw:difference(lwg:old, lwg:phones): ['ph:MobileCall DisjointWith ph:Call', 'ph:MobilePhone DisjointWith ph:FixedPhone']
lw:difference(lwg:library, lwg:shop, lwg:cells):
- lib:Periodical SubClassOf lib:Work
- lib:Periodical SubClassOf lib:title min 1
- lib:Yearbook SubClassOf lib:Periodical
- lib:title Range xsd:string
- lib:Periodical DisjointWith lib:Book
- lib:Person DisjointWith lib:Book
- inverse lib:author min 1 DisjointWith lib:Book
- lib:Work DisjointWith lib:Person
- lib:author min 1 DisjointWith lib:Person
- lib:title min 1 DisjointWith lib:Person
- inverse lib:author min 1 DisjointWith lib:Work
- inverse lib:author min 1 DisjointWith lib:author min 1
- lib:title min 1 DisjointWith inverse lib:author min 1
- lib:title Functional
lw:strictDifference(lwg:old, lwg:phones): ['ph:MobileCall DisjointWith ph:Call', 'ph:MobilePhone DisjointWith ph:FixedPhone']
lw:strictDifference(lwg:library, lwg:shop, lwg:cells):
- lib:Periodical SubClassOf lib:Work
- lib:title Range xsd:string
- lib:Periodical DisjointWith lib:Book
- lib:Work DisjointWith lib:Person
- lib:Work SubClassOf lib:title max 1
lw:select(lwg:phones, 'ph:Phone DisjointWith ph:Call'):
- ph:FixedPhone SubClassOf ph:Phone
- ph:MobileCall SubClassOf ph:Call
- ph:MobilePhone SubClassOf ph:Phone
- ph:Phone DisjointWith ph:Call
lw:deprecate(lwg:old, 'ph:MobileCall DisjointWith ph:Call'):
- ph:FixedPhone SubClassOf ph:Phone
- ph:MobilePhone SubClassOf ph:Phone
- ph:MobilePhone DisjointWith ph:FixedPhone
lw:rename(lwg:phones, ph:Call, ph:Talk): ['ph:FixedPhone SubClassOf ph:Phone', 'ph:MobileCall SubClassOf ph:Talk', 'ph:MobilePhone SubClassOf ph:Phone']
lw:rename(lwg:shop, lwg:cells):
- lib:Book SubClassOf lib:Work
- lib:Work EquivalentTo lib:title min 1
- lib:Yearbook SubClassOf lib:Book
- lib:author Domain lib:Book
- lib:author Range lib:Person
- shop:price Domain lib:Work
lw:minimize(lwg:agents):
- foaf:Group SubClassOf foaf:Agent
- foaf:Organization SubClassOf foaf:Agent
- foaf:Person SubClassOf foaf:Agent
- foaf:account Domain foaf:Agent
- foaf:name Domain foaf:Person
- foaf:name Range xsd:string
- foaf:Person DisjointWith foaf:Organization
lw:closure(lwg:old):
- ph:FixedPhone SubClassOf ph:Phone
- ph:MobilePhone SubClassOf ph:Phone
- ph:MobileCall DisjointWith ph:Call
- ph:MobilePhone DisjointWith ph:FixedPhone
lw:revision(lwg:phones, 1):
- ph:FixedPhone SubClassOf ph:Phone
- ph:MobilePhone SubClassOf ph:Phone
- ph:MobileCall DisjointWith ph:Call
- ph:MobilePhone DisjointWith ph:FixedPhone
lw:revision(lwg:phones, 'v2'): ['ph:FixedPhone SubClassOf ph:Phone', 'ph:MobileCall SubClassOf ph:Call', 'ph:MobilePhone SubClassOf ph:Phone']
lw:classify(lwg:phones): ['ph:FixedPhone SubClassOf ph:Phone', 'ph:MobileCall SubClassOf ph:Call', 'ph:MobilePhone SubClassOf ph:Phone']
lw:classify(lwg:zoo, 'dl'):
- zoo:Giraffe SubClassOf zoo:Herbivore
- zoo:Herbivore SubClassOf zoo:Animal
- zoo:Leaf SubClassOf zoo:Plant
- zoo:Lion SubClassOf zoo:Animal
lw:implies(lwg:music, 'mo:Label SubClassOf foaf:Organization'): ['true']
lw:implies(lwg:music, 'foaf:Organization SubClassOf mo:Label'): ['false']
CONTAINS(lw:explain(lwg:music, 'mo:Label SubClassOf foaf:Organization'), 'mo:Label SubClassOf mo:CorporateBody'): ['true']
lw:equivalent(lwg:old, lw:closure(lwg:old)): ['true']
lw:equivalent(lwg:old, lw:default): ['false']
lw:subClassOf(lwg:music, mo:Label, foaf:Organization): ['true']
lw:subClassOf(lwg:music, foaf:Organization, mo:Label): ['false']
lw:disjoint(lwg:old, ph:MobileCall, ph:Call): ['true']
lw:disjoint(lwg:phones, ph:MobileCall, ph:Call): ['false']
lw:satisfiable(lwg:broken, ph:Call): ['true']
lw:satisfiable(lwg:broken, ph:VoipCall): ['false']
lw:consistent(lwg:zoo): ['true']
lw:consistent(lwg:mistaken, 'individuals'): ['false']
lw:instanceOf(lwg:animals, zoo:keeper1, zoo:Keeper): ['true']
lw:instanceOf(lwg:animals, zoo:keeper1, zoo:Plant, 'individuals'): ['false']
SELECT ?v { BIND(lw:diff(lwg:old, lwg:phones) AS ?g) GRAPH ?g { ?d a lw:Diff ; lw:verdict ?v } }: [incomparable]
SELECT ?v { BIND(lw:diff(lwg:library, lwg:shop, lwg:cells) AS ?g) GRAPH ?g { ?d lw:verdict ?v } }: [incomparable]
SELECT ?t ?k { BIND(lw:diff(lwg:old, lwg:phones) AS ?g) GRAPH ?g { ?d lw:lost [ lw:text ?t ; lw:kind ?k ] } }:
- ph:MobileCall DisjointWith ph:Call urn:lwonto:Disjointness
- ph:MobilePhone DisjointWith ph:FixedPhone urn:lwonto:Disjointness
SELECT ?c ?rank { BIND(lw:constraintGraph(lwg:broken) AS ?g) GRAPH ?g { ?c lw:rank ?rank } }: ['http://example.org/phones#MobileCall 0', 'http://example.org/phones#VoipCall 1']
? SELECT ?c ?p { GRAPH lwg:phones { ?c rdfs:subClassOf [] } BIND(lw:project(lwg:phones, ?c, ph:Phone) AS ?g) GRAPH ?g { ?c rdfs:subClassOf ?p } }
: - http://example.org/phones#FixedPhone http://example.org/phones#Phone
  - http://example.org/phones#MobilePhone http://example.org/phones#Phone
? SELECT ?c { { SELECT (lw:terms(?t) AS ?all) { GRAPH lwg:phones { ?t rdfs:subClassOf ph:Phone } } } BIND(lw:project(lwg:phones, ?all) AS ?g) GRAPH ?g { ?c a owl:Class } }
: ['http://example.org/phones#FixedPhone', 'http://example.org/phones#MobilePhone']
