project --help: [--annotated-with, --constraints-only, --keep-header, --ontology-iri, --require-complete, --subset, --version-iri]
closed --help: [--constraints-only, --keep-header, --ontology-iri, --version-iri]
union --help: [--as-stated, --constraints-only, --keep-header, --ontology-iri, --version-iri]
intersect --help: [--constraints-only, --keep-header, --ontology-iri, --version-iri]
difference --help: [--constraints-only, --keep-header, --ontology-iri, --version-iri]
select --help: [--as-stated, --constraints-only, --keep-header, --ontology-iri, --version-iri]
deprecate --help: [--as-stated, --constraints-only, --keep-header, --ontology-iri, --version-iri]
rename --help: [--as-stated, --constraints-only, --keep-header, --ontology-iri, --version-iri]
minimize --help: [--as-stated, --constraints-only, --data, --keep-header, --ontology-iri, --reasoner, --timeout, --version-iri]
closure --help: [--constraints-only, --keep-header, --ontology-iri, --version-iri]
show --help: [--require-complete]
implies --help: [--names, --names=curies, --names=iris, --names=labels, --require-complete]
equivalent --help: [--data, --names, --names=curies, --names=iris, --names=labels, --reasoner, --require-complete, --timeout]
diff --help: [--data, --fail-on=breaking, --names, --names=curies, --names=iris, --names=labels, --reasoner, --require-complete, --term-namespace, --timeout]
explain --help: [--data, --names, --names=curies, --names=iris, --names=labels, --reasoner, --require-complete, --timeout]
check --help: [--names, --names=curies, --names=iris, --names=labels, --require-complete]
repair --help: [--data, --names, --names=curies, --names=iris, --names=labels, --reasoner, --require-complete, --timeout]
graph --help: [--require-complete]
alignment --help: [--require-complete]
mediate --help: [--names, --names=curies, --names=iris, --names=labels, --require-complete]
query --help: [--data, --endpoint, --graph, --ontology, --partial, --provenance, --reasoner, --require-complete, --sources, --timeout, the flags for reading files]
validate --help: [--names, --names=curies, --names=iris, --names=labels, --require-complete]
shacl --help: [--require-complete]
classify --help: [--fail-on, --fail-on=equivalence, --fail-on=never, --require-complete]
consistent --help: [--names, --names=curies, --names=iris, --names=labels, --require-complete]
types --help: [--names, --names=curies, --names=iris, --names=labels, --require-complete]
instances --help: [--names, --names=curies, --names=iris, --names=labels, --require-complete]
mapping check --help: [--names, --names=curies, --names=iris, --names=labels, --require-complete]
mapping revise --help: [--require-complete]
mapping endogenous --help: [--constraints-only, --keep-header, --ontology-iri, --version-iri]
mapping extend --help: [--require-complete]
mapping construct --help: [--require-complete]
mapping apply --help: [--require-complete]
module --help: [--ancestors-of, --annotated-with, --constraints-only, --descendants-of, --drop-term, --drop-term-file, --format, --help, --ignore-missing, --into, --keep-header, --message, --method, --method=bot, --method=star, --method=top, --ontology-iri, --output, --prefix, --subset, --tag, --term, --term-file, --term-namespace, --version-iri, -h, -m, -o, the flags for reading files]
merge --help: [--ancestor, --constraints-only, --format, --help, --ignore-missing, --into, --keep-header, --map, --message, --ontology-iri, --output, --prefer, --prefer=ours, --prefer=theirs, --prefix, --reasoner, --require-complete, --tag, --timeout, --version-iri, -h, -m, -o, the flags for reading files]
infer --help: [--constraints-only, --fail-on, --fail-on=equivalence, --fail-on=never, --format, --help, --into, --keep-header, --message, --ontology-iri, --output, --prefix, --reasoner, --require-complete, --tag, --timeout, --version-iri, -h, -m, -o, the flags for reading files]
probe --help: [--constraints-only, --data, --endpoint, --format, --graph, --help, --into, --keep-header, --limit, --message, --min-support, --ontology-iri, --output, --prefix, --tag, --timeout, --version-iri, --void, -h, -m, -o, the flags for reading files]
void --help: [--data, --endpoint, --format, --format=json, --format=jsonld, --format=ntriples, --format=rdfxml, --format=turtle, --graph, --help, --into, --message, --output, --prefix, --require-complete, --tag, --timeout, -h, -m, -o, the flags for reading files]
conflicts --help: [--ancestor, --data, --format, --format=json, --format=text, --help, --output, --prefer, --prefer=ours, --prefer=theirs, --prefix, --reasoner, --require-complete, --timeout, -h, -o, the flags for reading files]
changelog --help: [--format, --format=json, --format=markdown, --help, --names, --names=curies, --names=iris, --names=labels, --output, --prefix, --reasoner, --since, --term-namespace, --timeout, -h, -o]
publish --help: [--base-url, --help, --language, --output, --prefix, --split-above, -h, -o, the flags for reading files]
prune --help: [--all, --format, --format=json, --format=text, --help, --keep, -h]
rewrite --help: [--file, --format, --format=json, --format=text, --help, --ontology, --output, --prefix, --reasoner, --require-complete, --sources, --timeout, -h, -o, the flags for reading files]
git install --help: [--help, --reasoner, -h]
diff phones-v1.ttl phones-v2.ttl --format json:
  status: 1
  json:
    verdict: incomparable
    complete: true
    warnings: '...'
    bump: major
    bump_reasons: '...'
    lost: ['ph:MobileCall DisjointWith ph:Call', 'ph:MobilePhone DisjointWith ph:FixedPhone']
    also_lost: []
    subsumptions_lost: []
    outside_removed: []
    removed_without_effect: []
    gained: ['ph:MobileCall SubClassOf ph:Call']
    also_gained: []
    subsumptions_gained: []
    outside_added: []
    added_without_effect: []
    terms_removed: []
    terms_added: []
    newly_empty: []
    obsoleted: []
    annotations_changed: []
    terms:
    - {term: 'http://example.org/phones#MobileCall', label: mobile call, status: changed}
    - {term: 'http://example.org/phones#MobilePhone', label: mobile phone, status: changed}
    old:
      kept: 4
      weakened: 0
      ignored: 0
      complete: true
      unread_imports: []
      caveats: []
    new:
      kept: 3
      weakened: 0
      ignored: 0
      complete: true
      unread_imports: []
      caveats: []
diff phones-v1.ttl phones-v1.ttl --format json:
  status: 0
  json:
    verdict: equivalent
    complete: true
    warnings: '...'
    bump: none
    bump_reasons: '...'
    lost: []
    also_lost: []
    subsumptions_lost: []
    outside_removed: []
    removed_without_effect: []
    gained: []
    also_gained: []
    subsumptions_gained: []
    outside_added: []
    added_without_effect: []
    terms_removed: []
    terms_added: []
    newly_empty: []
    obsoleted: []
    annotations_changed: []
    terms: []
    old:
      kept: 4
      weakened: 0
      ignored: 0
      complete: true
      unread_imports: []
      caveats: []
    new:
      kept: 4
      weakened: 0
      ignored: 0
      complete: true
      unread_imports: []
      caveats: []
diff integration/library.ttl integration/shop.ttl --map integration/library-shop.sssom.tsv --format json:
  status: 1
  json:
    verdict: incomparable
    complete: true
    warnings: '...'
    bump: major
    bump_reasons: '...'
    lost:
    - lib:Periodical SubClassOf lib:Work
    - lib:Yearbook SubClassOf lib:Periodical
    - lib:title Range xsd:string
    - lib:Periodical DisjointWith lib:Book
    - lib:Work DisjointWith lib:Person
    - lib:Work SubClassOf lib:title max 1
    - lib:title Functional
    also_lost: []
    subsumptions_lost: []
    outside_removed: []
    removed_without_effect: ['lib:author Domain lib:Work']
    gained: ['lib:Yearbook SubClassOf lib:Book', 'lib:author Domain lib:Book', 'shop:price Domain lib:Work']
    also_gained: []
    subsumptions_gained: []
    outside_added: []
    added_without_effect: []
    terms_removed: ['http://example.org/library#Periodical']
    terms_added: ['http://example.org/shop#price']
    newly_empty: []
    obsoleted: []
    annotations_changed: []
    terms: '...'
    old:
      kept: 10
      weakened: 0
      ignored: 0
      complete: true
      unread_imports: []
      caveats: []
    new:
      kept: 7
      weakened: 0
      ignored: 0
      complete: true
      unread_imports: []
      caveats: []
check agents.ttl --format json:
  status: 0
  json:
    empty: []
    kept: 7
    weakened: 0
    ignored: 0
    complete: true
    unread_imports: []
    caveats: []
    gaps: '...'
check broken.ttl --format json:
  status: 1
  json:
    empty:
    - term: http://example.org/phones#MobileCall
      rank: 0
      name: ph:MobileCall
      kind: class
      root: true
      explanation: ['ph:MobileCall SubClassOf ph:Call', 'ph:MobileCall DisjointWith ph:Call']
      labels: {}
      cells: []
      cause: []
    - term: http://example.org/phones#VoipCall
      rank: 1
      name: ph:VoipCall
      kind: class
      root: false
      explanation: ['ph:VoipCall SubClassOf ph:MobileCall', 'ph:MobileCall SubClassOf ph:Call', 'ph:MobileCall DisjointWith ph:Call']
      labels: {}
      cells: []
      cause: []
    kept: 3
    weakened: 0
    ignored: 0
    complete: true
    unread_imports: []
    caveats: []
    gaps: '...'
check reasoning/zoo.ttl --verbose --format json:
  status: 0
  json:
    empty: []
    kept: 7
    weakened: 2
    ignored: 1
    complete: false
    unread_imports: []
    caveats: []
    gaps: '...'
    axioms:
    - status: weakened
      kind: EquivalentTo
      axiom: '...'
      kept: ['zoo:Herbivore SubClassOf zoo:Animal']
    - status: ignored
      kind: SubClassOf
      axiom: '...'
      kept: []
    - status: weakened
      kind: SubClassOf
      axiom: '...'
      kept: ['zoo:Lion SubClassOf zoo:eats min 1']
repair broken.ttl --format json:
  status: 0
  json:
    repairs:
    - ['ph:MobileCall SubClassOf ph:Call']
    - ['ph:MobileCall DisjointWith ph:Call']
    kept: 3
    weakened: 0
    ignored: 0
    complete: true
    unread_imports: []
    caveats: []
    warnings: '...'
implies reasoning/lung.ttl 'Asthma SubClassOf LungDisease' --reasoner el --require-complete --format json:
  status: 0
  json: {implies: true, answer: true, verdict: 'yes', reason: '...', layer: el, engine: '...', complete: true, gaps: '...', warnings: '...'}
implies reasoning/body.ttl 'Asthma SubClassOf LungDisease' --reasoner auto --format json:
  status: 0
  json: {implies: true, answer: true, verdict: 'yes', reason: '...', layer: el, engine: '...', complete: true, gaps: '...', warnings: '...'}
explain reasoning/lung.ttl 'Asthma SubClassOf LungDisease' --reasoner el --format json:
  status: 0
  json:
    constraint: Asthma SubClassOf LungDisease
    explanation:
    - :Asthma SubClassOf :Disease
    - :Asthma SubClassOf :affects some :Bronchus
    - :Bronchus SubClassOf :partOf some :Lung
    - :affects SubPropertyChain :affects o :partOf
    - :LungDisease EquivalentTo :Disease and (:affects some :Lung)
    labels: {}
    minimal: true
    implies: true
    answer: true
    kept: 9
    weakened: 5
    ignored: 2
    complete: true
    unread_imports: []
    caveats: []
    layer: el
    engine: '...'
    gaps: '...'
    warnings: '...'
check reasoning/lung.ttl --reasoner el --format json:
  status: 1
  json:
    empty:
    - term: http://example.org/lung#Flare
      rank: null
      name: :Flare
      kind: class
      root: true
      explanation:
      - :Flare SubClassOf :affects some :Gout
      - :affects Range :BodyPart
      - :Gout SubClassOf :Disease
      - :BodyPart DisjointWith :Disease
      labels: {}
      cells: []
      cause: []
    - term: http://example.org/lung#NightFlare
      rank: null
      name: :NightFlare
      kind: class
      root: false
      explanation:
      - :NightFlare SubClassOf :Flare
      - :Flare SubClassOf :affects some :Gout
      - :affects Range :BodyPart
      - :Gout SubClassOf :Disease
      - :BodyPart DisjointWith :Disease
      labels: {}
      cells: []
      cause: []
    kept: 9
    weakened: 5
    ignored: 2
    complete: true
    unread_imports: []
    caveats: []
    gaps: '...'
    layer: el
    engine: '...'
    warnings: '...'
equivalent phones-v1.ttl phones-v2.ttl --reasoner el --format json:
  status: 1
  json:
    equivalent: false
    answer: false
    verdict: 'no'
    reason: '...'
    kept: 7
    weakened: 0
    ignored: 0
    complete: true
    unread_imports: []
    caveats: []
    layer: el
    engine: '...'
    gaps: '...'
    warnings: '...'
'diff phones-v1.ttl phones-v2.ttl --reasoner el --term-namespace ph: --format json':
  status: 1
  json:
    verdict: incomparable
    complete: true
    warnings: '...'
    bump: major
    bump_reasons: '...'
    lost: ['ph:MobileCall DisjointWith ph:Call', 'ph:MobilePhone DisjointWith ph:FixedPhone']
    also_lost: []
    subsumptions_lost: []
    outside_removed: []
    removed_without_effect: []
    gained: ['ph:MobileCall SubClassOf ph:Call']
    also_gained: []
    subsumptions_gained: ['ph:MobileCall SubClassOf ph:Call']
    outside_added: []
    added_without_effect: []
    terms_removed: []
    terms_added: []
    newly_empty: []
    obsoleted: []
    annotations_changed: []
    terms:
    - {term: 'http://example.org/phones#MobileCall', label: mobile call, status: changed}
    - {term: 'http://example.org/phones#MobilePhone', label: mobile phone, status: changed}
    old:
      kept: 4
      weakened: 0
      ignored: 0
      complete: true
      unread_imports: []
      caveats: []
    new:
      kept: 3
      weakened: 0
      ignored: 0
      complete: true
      unread_imports: []
      caveats: []
diff branches/ancestor.ttl branches/retired.ttl --fail-on breaking --format json:
  status: 0
  json:
    verdict: equivalent
    complete: true
    warnings: '...'
    bump: minor
    bump_reasons: '...'
    lost: []
    also_lost: []
    subsumptions_lost: []
    outside_removed: []
    removed_without_effect: []
    gained: []
    also_gained: []
    subsumptions_gained: []
    outside_added: []
    added_without_effect: []
    terms_removed: []
    terms_added: ['http://example.org/zoo#Flier']
    newly_empty: []
    obsoleted:
    - term: http://example.org/zoo#Bird
      label: bird
      replaced_by: ['http://example.org/zoo#Flier']
      consider: ['http://example.org/zoo#Bat']
    annotations_changed:
    - {term: 'http://example.org/zoo#Bird', label: bird, property: 'http://purl.obolibrary.org/obo/IAO_0100001', old: null, new: '<http://example.org/zoo#Flier>', 'on': null}
    - {term: 'http://example.org/zoo#Bird', label: bird, property: 'http://www.geneontology.org/formats/oboInOwl#consider', old: null, new: '<http://example.org/zoo#Bat>', 'on': null}
    - {term: 'http://example.org/zoo#Bird', label: bird, property: 'http://www.w3.org/2002/07/owl#deprecated', old: null, new: '"true"^^<http://www.w3.org/2001/XMLSchema#boolean>', 'on': null}
    - {term: 'http://example.org/zoo#Mammal', label: furry animal, property: 'http://www.w3.org/2000/01/rdf-schema#label', old: '"mammal"', new: '"furry animal"', 'on': null}
    terms:
    - {term: 'http://example.org/zoo#Bird', label: bird, status: obsoleted}
    - {term: 'http://example.org/zoo#Flier', label: null, status: added}
    - {term: 'http://example.org/zoo#Mammal', label: furry animal, status: changed}
    old:
      kept: 1
      weakened: 0
      ignored: 0
      complete: true
      unread_imports: []
      caveats: []
    new:
      kept: 1
      weakened: 0
      ignored: 0
      complete: true
      unread_imports: []
      caveats: []
classify twins.ttl --fail-on equivalence --format json:
  status: 1
  json:
    consistent: true
    classes:
    - class: http://example.org/twins#Automobile
      parents: []
      equivalents: ['http://example.org/twins#Car']
    - class: http://example.org/twins#Car
      parents: []
      equivalents: ['http://example.org/twins#Automobile']
    empty: []
    layer: lightweight
    engine: '...'
    complete: true
    gaps: '...'
    warnings: '...'
conflicts --ancestor branches/ancestor.ttl branches/ours.ttl branches/theirs.ttl --format json:
  status: 0
  json:
    conflicts: []
    layer: lightweight
    engine: '...'
    complete: true
    gaps: '...'
    warnings: '...'
conflicts --ancestor branches/ancestor.ttl branches/ours.ttl branches/mistaken.ttl --reasoner el --format json:
  status: 1
  json:
    conflicts:
    - kind: empty
      term: http://example.org/zoo#Bat
      label: bat
      other: null
      by: null
      message: '...'
      decide: '...'
      of_annotations: false
      ancestor: []
      ours: [':Bird DisjointWith :Mammal']
      theirs: [':Bat SubClassOf :Bird']
      explanation: [':Bat SubClassOf :Bird', ':Bat SubClassOf :Mammal', ':Bird DisjointWith :Mammal']
      note: []
      labels: {'http://example.org/zoo#Bat': bat, 'http://example.org/zoo#Bird': fowl, 'http://example.org/zoo#Mammal': mammal}
    layer: el
    engine: '...'
    complete: true
    gaps: '...'
    warnings: '...'
merge --ancestor branches/ancestor.ttl branches/ours.ttl branches/relabelled.ttl --format json:
  status: 1
  json:
    conflicts:
    - kind: annotation
      term: http://example.org/zoo#Bird
      label: fowl
      other: http://www.w3.org/2000/01/rdf-schema#label
      by: null
      message: '...'
      decide: '...'
      of_annotations: true
      ancestor: [':Bird rdfs:label "bird"']
      ours: [':Bird rdfs:label "fowl"']
      theirs: [':Bird rdfs:label "avian"']
      explanation: []
      note: []
      labels: {'http://example.org/zoo#Bird': fowl}
    layer: null
    complete: true
    gaps: '...'
    warnings: '...'
? query 'SELECT ?who { ?who a uni:Student } ORDER BY ?who' --ontology answering/university.ttl --data answering/campus.ttl --require-complete --format json
: status: 0
  json:
    head:
      vars: [who]
    results:
      bindings:
      - who: {type: uri, value: 'http://example.org/campus/s1'}
      - who: {type: uri, value: 'http://example.org/campus/s2'}
? query 'SELECT ?shelf ?price { ?b a lib:Book ; lib:shelf ?shelf ; lib:price ?price }' --ontology sources/catalogue.ttl --sources sources/sources.toml --provenance --format json
: status: 0
  json:
    head:
      vars: [shelf, price, sources]
    results:
      bindings:
      - shelf: {type: literal, value: A3}
        price: {type: literal, value: '9', datatype: 'http://www.w3.org/2001/XMLSchema#integer'}
        sources: {type: literal, value: library shop}
repair reasoning/lung.ttl --reasoner el --format json:
  repairs: '...'
  kept: 9
  weakened: 5
  ignored: 2
  complete: true
  unread_imports: []
  caveats: []
  layer: el
  engine: '...'
  gaps: '...'
  warnings: '...'
rewrite 'SELECT ?who { ?who a uni:Student }' --ontology answering/university.ttl --format json: {query: '...', layer: lightweight, engine: '...', complete: true, gaps: '...', warnings: '...'}
rewrite 'SELECT ?book { ?book a lib:Book }' --ontology sources/catalogue.ttl --sources sources/sources.toml --format json: {query: '...', layer: lightweight, engine: '...', complete: true, gaps: '...', warnings: '...'}
classify reasoning/body.ttl --reasoner el: |
  owl:Thing
    :Bronchus
    :Chest
    :Disease
      :LungDisease
        :Asthma
    :Lung
explain reasoning/lung.ttl 'Asthma SubClassOf LungDisease' --reasoner el: |
  :Asthma SubClassOf :Disease
  :Asthma SubClassOf :affects some :Bronchus
  :Bronchus SubClassOf :partOf some :Lung
  :affects SubPropertyChain :affects o :partOf
  :LungDisease EquivalentTo :Disease and (:affects some :Lung)
? query 'SELECT ?title { ?b lib:title ?title } ORDER BY ?title' --ontology sources/catalogue.ttl --sources sources/sources.toml --partial
: |
  ?title
  "Emma"
  "Ulysses"
  "Walden"
module reasoning/body.ttl --term Bronchus partOf Chest: |
  @prefix : <http://example.org/body#> .
  @prefix owl: <http://www.w3.org/2002/07/owl#> .
  @prefix prov: <http://www.w3.org/ns/prov#> .
  @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .

  <urn:lwonto:ontology:075aedeea87961254f8cf942> a owl:Ontology ;
      rdfs:comment "Derived by lwonto: module(<http://example.org/body>)" ;
      prov:wasDerivedFrom <http://example.org/body> .

  prov:wasDerivedFrom a owl:AnnotationProperty .

  :Bronchus a owl:Class ;
      rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :partOf ; owl:someValuesFrom :Lung ] .

  :Chest a owl:Class .

  :Lung a owl:Class ;
      rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :partOf ; owl:someValuesFrom :Chest ] .

  :partOf a owl:ObjectProperty, owl:TransitiveProperty .
project reasoning/body.ttl --term Bronchus partOf Chest --reasoner el: |
  @prefix : <http://example.org/body#> .
  @prefix lw: <urn:lwonto:> .
  @prefix owl: <http://www.w3.org/2002/07/owl#> .
  @prefix prov: <http://www.w3.org/ns/prov#> .
  @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .

  <urn:lwonto:ontology:afbb47f6b3f800792d6ef2bc> a owl:Ontology ;
      rdfs:comment "Derived by lwonto: project(<http://example.org/body>)" ;
      prov:wasDerivedFrom <http://example.org/body> ;
      lw:lostInSources 5 .

  prov:wasDerivedFrom a owl:AnnotationProperty .

  lw:lostInSources a owl:AnnotationProperty .

  :Bronchus a owl:Class ;
      rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :partOf ; owl:someValuesFrom :Chest ] .

  :Chest a owl:Class .

  :partOf a owl:ObjectProperty, owl:TransitiveProperty .
select twins.ttl --as-stated --constraint 'Car SubClassOf :has some :Wheel': |
  @prefix : <http://example.org/twins#> .
  @prefix owl: <http://www.w3.org/2002/07/owl#> .
  @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .

  :Car rdfs:subClassOf :Automobile,
          [ a owl:Restriction ; owl:onProperty :has ; owl:someValuesFrom :Wheel ] .

  :Automobile rdfs:subClassOf :Car .

  :Wheel a owl:Class .

  :has a owl:ObjectProperty .
merge --ancestor branches/ancestor.ttl branches/ours.ttl branches/relabelled.ttl --prefer theirs: |
  @prefix : <http://example.org/zoo#> .
  @prefix owl: <http://www.w3.org/2002/07/owl#> .
  @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .

  :Bat a owl:Class ;
      rdfs:label "bat" ;
      rdfs:subClassOf :Mammal .

  :Bird a owl:Class ;
      rdfs:label "avian" ;
      owl:disjointWith :Mammal .

  :Mammal a owl:Class ;
      rdfs:label "mammal" .
probe --data staff.ttl --min-support 2: |
  @prefix ex: <http://example.org/> .
  @prefix owl: <http://www.w3.org/2002/07/owl#> .
  @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .

  <urn:lwonto:ontology:b649f1cc4386f72f5476ddac> a owl:Ontology ;
      <urn:lwonto:observed> true ;
      rdfs:comment "These constraints were observed in data. They held in all of it, but the source does not promise them." .

  <urn:lwonto:observed> a owl:AnnotationProperty .

  <urn:lwonto:support> a owl:AnnotationProperty .

  ex:Person a owl:Class ;
      <urn:lwonto:support> 2 .
void --data staff.ttl: |
  @prefix ex: <http://example.org/> .
  @prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> .
  @prefix void: <http://rdfs.org/ns/void#> .

  [] a void:Dataset ;
      void:triples 5 ;
      void:distinctSubjects 3 ;
      void:distinctObjects 4 ;
      void:classes 3 ;
      void:properties 2 ;
      void:vocabulary ex:, <http://www.w3.org/1999/02/22-rdf-syntax-ns> ;
      void:classPartition [ void:class ex:Company ; void:entities 1 ],
          [ void:class ex:Manager ; void:entities 1 ],
          [ void:class ex:Person ; void:entities 2 ] ;
      void:propertyPartition [ void:property ex:heads ; void:triples 1 ; void:distinctSubjects 1 ; void:distinctObjects 1 ],
          [ void:property rdf:type ; void:triples 4 ; void:distinctSubjects 3 ; void:distinctObjects 3 ] .
'changelog phones --since v1 --reasoner el --term-namespace ph: --names labels --format json':
  name: phones
  releases:
  - revision: 4
    tags: []
    time: '...'
    message: Fax
    terms: 6
    diff:
      verdict: stronger
      complete: true
      warnings: '...'
      bump: minor
      bump_reasons: '...'
      lost: []
      also_lost: []
      subsumptions_lost: []
      outside_removed: []
      removed_without_effect: []
      gained: ['ph:Fax SubClassOf ph:Phone']
      also_gained: []
      subsumptions_gained: []
      outside_added: []
      added_without_effect: []
      terms_removed: []
      terms_added: ['http://example.org/phones#Fax']
      newly_empty: []
      obsoleted: []
      annotations_changed: []
      terms:
      - {term: 'http://example.org/phones#Fax', label: null, status: added}
      old:
        kept: 4
        weakened: 0
        ignored: 0
        complete: true
        unread_imports: []
        caveats: []
      new:
        kept: 5
        weakened: 0
        ignored: 0
        complete: true
        unread_imports: []
        caveats: []
prune phones --keep 2 --format json:
  graph: urn:lwonto:graph:phones
  forgotten: [2, 3]
  kept: [1, 4, 5]
  dropped: false
  warnings: '...'
prune minimal --all --format json:
  graph: urn:lwonto:graph:minimal
  forgotten: [1]
  kept: []
  dropped: true
  warnings: '...'
