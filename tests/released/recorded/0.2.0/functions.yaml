lw:project(lwg:lung, 'Asthma', 'LungDisease', 'el'): ['<http://example.org/lung#Asthma> SubClassOf <http://example.org/lung#LungDisease>']
lw:subset(lwg:cycling, 'shop_slim'): []
lw:subset(lwg:cycling, 'shop_slim', 'el'): ['<http://purl.obolibrary.org/obo/CY_0000004> SubClassOf <http://purl.obolibrary.org/obo/CY_0000005>']
lw:module(lwg:music, mo:CorporateBody, foaf:Organization): ['mo:CorporateBody SubClassOf foaf:Organization']
lw:botModule(lwg:music, mo:CorporateBody, foaf:Organization): ['mo:CorporateBody SubClassOf foaf:Organization']
lw:topModule(lwg:music, mo:CorporateBody, foaf:Organization): ['mo:CorporateBody SubClassOf foaf:Organization', 'mo:Label SubClassOf mo:CorporateBody']
lw:merge3(lwg:ancestor, lwg:ours, lwg:theirs): ['zoo:Bat SubClassOf zoo:Mammal', 'zoo:Owl SubClassOf zoo:Bird', 'zoo:Mammal DisjointWith zoo:Bird']
lw:merge3(lwg:ancestor, lwg:ours, lwg:relabelled, 'ours', 'el'): ['zoo:Bat SubClassOf zoo:Mammal', 'zoo:Mammal DisjointWith zoo:Bird']
lw:merge(lwg:old, lwg:phones):
- ph:FixedPhone SubClassOf ph:Phone
- ph:MobileCall SubClassOf ph:Call
- ph:MobilePhone SubClassOf ph:Phone
- ph:MobileCall DisjointWith ph:Call
- ph:MobilePhone DisjointWith ph:FixedPhone
lw:unionAsStated(lwg:old, lwg:phones):
- ph:FixedPhone SubClassOf ph:Phone
- ph:MobileCall SubClassOf ph:Call
- ph:MobilePhone SubClassOf ph:Phone
- ph:MobileCall DisjointWith ph:Call
- ph:MobilePhone DisjointWith ph:FixedPhone
lw:selectAsStated(lwg:phones, 'ph:Phone DisjointWith ph:Call'):
- ph:FixedPhone SubClassOf ph:Phone
- ph:MobileCall SubClassOf ph:Call
- ph:MobilePhone SubClassOf ph:Phone
- ph:Phone DisjointWith ph:Call
lw:deprecateAsStated(lwg:old, 'ph:MobileCall DisjointWith ph:Call'):
- ph:FixedPhone SubClassOf ph:Phone
- ph:MobilePhone SubClassOf ph:Phone
- ph:MobilePhone DisjointWith ph:FixedPhone
lw:renameAsStated(lwg:phones, ph:Call, ph:Talk): ['ph:FixedPhone SubClassOf ph:Phone', 'ph:MobileCall SubClassOf ph:Talk', 'ph:MobilePhone SubClassOf ph:Phone']
lw:minimizeAsStated(lwg:phones): ['ph:FixedPhone SubClassOf ph:Phone', 'ph:MobileCall SubClassOf ph:Call', 'ph:MobilePhone SubClassOf ph:Phone']
lw:minimizeAsStated(lwg:phones, 'el'): ['ph:FixedPhone SubClassOf ph:Phone', 'ph:MobileCall SubClassOf ph:Call', 'ph:MobilePhone SubClassOf ph:Phone']
lw:constraints(lwg:phones): ['ph:FixedPhone SubClassOf ph:Phone', 'ph:MobileCall SubClassOf ph:Call', 'ph:MobilePhone SubClassOf ph:Phone']
lw:infer(lwg:phones): ['ph:FixedPhone SubClassOf ph:Phone', 'ph:MobileCall SubClassOf ph:Call', 'ph:MobilePhone SubClassOf ph:Phone']
lw:infer(lw:module(lwg:lung, 'Asthma', 'LungDisease'), 'el'):
- <http://example.org/lung#Asthma> SubClassOf <http://example.org/lung#Disease>
- <http://example.org/lung#Asthma> SubClassOf <http://example.org/lung#LungDisease>
- <http://example.org/lung#Asthma> SubClassOf <http://example.org/lung#affects> min 1
- <http://example.org/lung#Bronchus> SubClassOf <http://example.org/lung#BodyPart>
- <http://example.org/lung#Bronchus> SubClassOf <http://example.org/lung#partOf> min 1
- <http://example.org/lung#Lung> SubClassOf <http://example.org/lung#BodyPart>
- <http://example.org/lung#LungDisease> SubClassOf <http://example.org/lung#Disease>
- <http://example.org/lung#LungDisease> SubClassOf <http://example.org/lung#affects> min 1
- <http://example.org/lung#affects> Range <http://example.org/lung#BodyPart>
- <http://example.org/lung#partOf> Range <http://example.org/lung#BodyPart>
- <http://example.org/lung#Disease> DisjointWith <http://example.org/lung#BodyPart>
lw:implies(lwg:lung, 'Asthma SubClassOf LungDisease', 'el'): ['true']
CONTAINS(lw:explain(lwg:lung, 'Asthma SubClassOf LungDisease', 'el'), 'Bronchus'): ['true']
lw:equivalent(lwg:lung, lw:infer(lwg:lung, 'el'), 'el'): ['true']
CONTAINS(lw:check(lwg:broken), 'ph:VoipCall'): ['true']
CONTAINS(lw:check(lwg:lung, 'el'), 'NightFlare'): ['true']
lw:satisfiable(lw:deprecate(lwg:broken, lw:repair(lwg:broken)), ph:VoipCall): ['true']
CONTAINS(lw:check(lw:deprecateAsStated(lwg:lung, lw:repair(lwg:lung, 'el')), 'el'), 'NightFlare'): ['false']
SELECT ?who { BIND(lw:entailed(lwg:university, lwg:campus) AS ?g) GRAPH ?g { ?who a uni:Student } }: ['http://example.org/campus/s1', 'http://example.org/campus/s2']
SELECT ?who { BIND(lw:entailed(lwg:university, lwg:campus, 'el') AS ?g) GRAPH ?g { ?who a uni:Chair } }: ['http://example.org/campus/p1']
SELECT ?o ?v { BIND(lw:named(lwg:old, <urn:x:o>, <urn:x:1>) AS ?g) GRAPH ?g { ?o owl:versionIRI ?v } }: ['urn:x:o urn:x:1']
SELECT ?o { BIND(lw:keepHeader(lw:minimize(lwg:old)) AS ?g) GRAPH ?g { ?o a owl:Ontology } }: ['http://example.org/phones']
SELECT ?b ?c { BIND(lw:diff(lwg:old, lwg:phones, 'el') AS ?g) GRAPH ?g { ?d lw:bump ?b ; lw:complete ?c } }: [major true]
the properties of lw:diff(lwg:ancestor, lwg:retired):
- http://www.w3.org/1999/02/22-rdf-syntax-ns#type
- http://www.w3.org/2000/01/rdf-schema#label
- urn:lwonto:annotationsChanged
- urn:lwonto:bump
- urn:lwonto:bumpReason
- urn:lwonto:complete
- urn:lwonto:consider
- urn:lwonto:new
- urn:lwonto:obsoleted
- urn:lwonto:old
- urn:lwonto:property
- urn:lwonto:replacedBy
- urn:lwonto:term
- urn:lwonto:termAdded
- urn:lwonto:verdict
the properties of lw:diff(lwg:old, lwg:phones, 'el'):
- http://www.w3.org/1999/02/22-rdf-syntax-ns#type
- http://www.w3.org/2000/01/rdf-schema#label
- urn:lwonto:bump
- urn:lwonto:bumpReason
- urn:lwonto:complete
- urn:lwonto:gained
- urn:lwonto:kind
- urn:lwonto:lost
- urn:lwonto:subsumptionsGained
- urn:lwonto:term
- urn:lwonto:text
- urn:lwonto:verdict
functions:
- lw:botModule
- lw:check
- lw:classify
- lw:closed
- lw:closure
- lw:consistent
- lw:constraintGraph
- lw:constraints
- lw:deprecate
- lw:deprecateAsStated
- lw:diff
- lw:difference
- lw:disjoint
- lw:entailed
- lw:equivalent
- lw:explain
- lw:implies
- lw:infer
- lw:instanceOf
- lw:intersect
- lw:intersection
- lw:keepHeader
- lw:merge
- lw:merge3
- lw:minimize
- lw:minimizeAsStated
- lw:module
- lw:named
- lw:project
- lw:rename
- lw:renameAsStated
- lw:repair
- lw:revision
- lw:satisfiable
- lw:select
- lw:selectAsStated
- lw:strictDifference
- lw:subClassOf
- lw:subset
- lw:terms
- lw:topModule
- lw:union
- lw:unionAsStated
