POST /operations/project:
  status: 200
  type: application/json
  json:
    operation: project(union(<http://example.org/agents>, <http://example.org/music>))
    constraints: ['mo:SoloMusicArtist DisjointWith mo:Label']
    terms: ['http://purl.org/ontology/mo/Label', 'http://purl.org/ontology/mo/SoloMusicArtist']
    prefixes: '...'
    warnings: '...'
    report: '...'
    left_out: '...'
POST /operations/union:
  status: 200
  type: application/json
  json:
    operation: union(<http://example.org/phones>, <http://example.org/phones>)
    constraints:
    - ph:FixedPhone SubClassOf ph:Phone
    - ph:MobilePhone SubClassOf ph:Phone
    - ph:MobilePhone DisjointWith ph:FixedPhone
    - ph:MobileCall SubClassOf owl:Nothing
    terms:
    - http://example.org/phones#Call
    - http://example.org/phones#FixedPhone
    - http://example.org/phones#MobileCall
    - http://example.org/phones#MobilePhone
    - http://example.org/phones#Phone
    prefixes: '...'
    warnings: '...'
    report: '...'
    left_out: '...'
POST /operations/difference:
  status: 200
  type: application/json
  json:
    operation: strictDifference(<http://example.org/phones>, <http://example.org/phones>)
    constraints: ['ph:MobileCall DisjointWith ph:Call', 'ph:MobilePhone DisjointWith ph:FixedPhone']
    terms:
    - http://example.org/phones#Call
    - http://example.org/phones#FixedPhone
    - http://example.org/phones#MobileCall
    - http://example.org/phones#MobilePhone
    - http://example.org/phones#Phone
    prefixes: '...'
    warnings: '...'
    report: '...'
    left_out: '...'
POST /operations/select:
  status: 200
  type: application/json
  json:
    operation: select(<http://example.org/phones>)
    constraints:
    - ph:FixedPhone SubClassOf ph:Phone
    - ph:MobileCall SubClassOf ph:Call
    - ph:MobilePhone SubClassOf ph:Phone
    - x:A SubClassOf ph:Call
    terms:
    - http://example.org/phones#Call
    - http://example.org/phones#FixedPhone
    - http://example.org/phones#MobileCall
    - http://example.org/phones#MobilePhone
    - http://example.org/phones#Phone
    - urn:x:A
    prefixes: '...'
    warnings: '...'
    report: '...'
    left_out: '...'
POST /operations/rename:
  status: 200
  type: application/json
  json:
    operation: rename(<http://example.org/phones>)
    constraints: ['ph:FixedPhone SubClassOf ph:Phone', 'ph:MobileCall SubClassOf ph:Talk', 'ph:MobilePhone SubClassOf ph:Phone']
    terms:
    - http://example.org/phones#FixedPhone
    - http://example.org/phones#MobileCall
    - http://example.org/phones#MobilePhone
    - http://example.org/phones#Phone
    - http://example.org/phones#Talk
    prefixes: '...'
    warnings: '...'
    report: '...'
    left_out: '...'
POST /operations/repair:
  status: 200
  type: application/json
  Lwonto-Answer: 'yes'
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
POST /browse/summary:
  status: 200
  type: application/json
  json:
    iris: ['http://example.org/phones']
    classes: 5
    properties: 0
    empty: 0
    prefixes: {owl: 'http://www.w3.org/2002/07/owl#', ph: 'http://example.org/phones#', rdfs: 'http://www.w3.org/2000/01/rdf-schema#'}
    report: '...'
    left_out: '...'
    warnings: '...'
POST /browse/tree:
  status: 200
  type: application/json
  json:
    total: 2
    terms:
    - {iri: 'http://example.org/phones#FixedPhone', name: 'ph:FixedPhone', curie: 'ph:FixedPhone', label: fixed phone, title: fixed phone, kind: class, rank: null, deprecated: false, children: 0}
    - {iri: 'http://example.org/phones#MobilePhone', name: 'ph:MobilePhone', curie: 'ph:MobilePhone', label: mobile phone, title: mobile phone, kind: class, rank: null, deprecated: false, children: 0}
    warnings: '...'
POST /browse/search:
  status: 200
  type: application/json
  json:
    terms:
    - {iri: 'http://example.org/phones#FixedPhone', name: 'ph:FixedPhone', curie: 'ph:FixedPhone', label: fixed phone, title: fixed phone, kind: class, rank: null, deprecated: false}
    more: false
    warnings: '...'
POST /browse/names:
  status: 200
  type: application/json
  json:
    terms:
      ph:Call: {iri: 'http://example.org/phones#Call', name: 'ph:Call', curie: 'ph:Call', label: call, title: call, kind: class, rank: null, deprecated: false}
    warnings: '...'
POST /browse/term:
  status: 200
  type: application/json
  json:
    iri: http://example.org/phones#MobileCall
    name: ph:MobileCall
    curie: ph:MobileCall
    label: mobile call
    title: mobile call
    kind: class
    rank: null
    deprecated: false
    children: 0
    comments: []
    as_stated:
      total: 1
      axioms:
      - axiom: '...'
        status: kept
        annotations: []
    annotations:
      total: 1
      annotations:
      - property: rdfs:label
        value: mobile call
        literal: true
        language: ''
        annotations: []
        preferred: true
    tree: class
    path:
    - {iri: 'http://example.org/phones#Call', name: 'ph:Call', curie: 'ph:Call', label: call, title: call, kind: class, rank: null, deprecated: false, children: 1}
    stated:
      total: 1
      constraints: ['ph:MobileCall SubClassOf ph:Call']
    entailed:
      total: 0
      constraints: []
    uses:
      total: 0
      constraints: []
    terms:
      ph:MobileCall: {iri: 'http://example.org/phones#MobileCall', name: 'ph:MobileCall', curie: 'ph:MobileCall', label: mobile call, title: mobile call, kind: class, rank: null, deprecated: false}
      ph:Call: {iri: 'http://example.org/phones#Call', name: 'ph:Call', curie: 'ph:Call', label: call, title: call, kind: class, rank: null, deprecated: false}
      rdfs:label: {iri: 'http://www.w3.org/2000/01/rdf-schema#label', name: 'rdfs:label', curie: 'rdfs:label', label: null, title: 'rdfs:label', kind: null, rank: null, deprecated: false}
    outside:
      total: 0
      axioms: []
    warnings: '...'
POST /browse/constraints:
  status: 200
  type: application/json
  json:
    total: 3
    constraints: ['ph:MobileCall SubClassOf ph:Call']
    terms:
      ph:MobileCall: {iri: 'http://example.org/phones#MobileCall', name: 'ph:MobileCall', curie: 'ph:MobileCall', label: mobile call, title: mobile call, kind: class, rank: null, deprecated: false}
      ph:Call: {iri: 'http://example.org/phones#Call', name: 'ph:Call', curie: 'ph:Call', label: call, title: call, kind: class, rank: null, deprecated: false}
    warnings: '...'
POST /browse/drawing:
  status: 200
  type: application/json
  json: {svg: '...', left_out: '...', disjoint_left_out: 0, warnings: '...'}
routes:
- GET /changelog
- GET /pub/{name}
- GET /pub/{name}/{term}
- POST /browse/individuals
- POST /operations/conflicts
- POST /operations/infer
- POST /operations/merge
- POST /operations/module
- POST /operations/probe
- POST /operations/void
- POST /prune
verbs: [conflicts, infer, merge, module, probe, void]
parameters of project: [annotated_with, constraints_only, keep_header, ontology_iri, require_complete, subsets, version_iri]
formats of project: [manchester, obo]
parameters of module:
- ancestors_of
- annotated_with
- constraints_only
- descendants_of
- drop_terms
- ignore_missing
- keep_header
- method
- ontology_iri
- subsets
- term_namespaces
- terms
- version_iri
formats of module:
- functional
- json
- jsonld
- manchester
- n3
- nquads
- ntriples
- obo
- owlxml
- rdfxml
- text
- trig
- turtle
parameters of closed: [constraints_only, keep_header, ontology_iri, version_iri]
formats of closed: [manchester, obo]
parameters of merge:
- ancestor
- constraints_only
- ignore_missing
- keep_header
- map
- ontology_iri
- prefer
- reasoner
- require_complete
- timeout
- version_iri
formats of merge:
- functional
- json
- jsonld
- manchester
- n3
- nquads
- ntriples
- obo
- owlxml
- rdfxml
- text
- trig
- turtle
parameters of union: [as_stated, constraints_only, keep_header, ontology_iri, version_iri]
formats of union: [manchester, obo]
parameters of intersect: [constraints_only, keep_header, ontology_iri, version_iri]
formats of intersect: [manchester, obo]
parameters of difference: [constraints_only, keep_header, ontology_iri, version_iri]
formats of difference: [manchester, obo]
parameters of select: [as_stated, constraints_only, keep_header, ontology_iri, version_iri]
formats of select: [manchester, obo]
parameters of deprecate: [as_stated, constraints_only, keep_header, ontology_iri, version_iri]
formats of deprecate: [manchester, obo]
parameters of rename: [as_stated, constraints_only, keep_header, ontology_iri, version_iri]
formats of rename: [manchester, obo]
parameters of minimize: [as_stated, constraints_only, data, keep_header, ontology_iri, reasoner, timeout, version_iri]
formats of minimize: [manchester, obo]
parameters of infer:
- constraints_only
- fail_on
- keep_header
- ontology_iri
- reasoner
- require_complete
- timeout
- version_iri
formats of infer:
- functional
- json
- jsonld
- manchester
- n3
- nquads
- ntriples
- obo
- owlxml
- rdfxml
- text
- trig
- turtle
parameters of closure: [constraints_only, keep_header, ontology_iri, version_iri]
formats of closure: [manchester, obo]
parameters of show: [require_complete]
parameters of implies: [names, require_complete]
parameters of explain: [data, names, reasoner, require_complete, timeout]
parameters of equivalent: [data, names, reasoner, require_complete, timeout]
parameters of check: [names, require_complete]
parameters of repair: [data, names, reasoner, require_complete, timeout]
parameters of diff: [data, names, reasoner, require_complete, term_namespaces, timeout]
parameters of conflicts: [data, prefer, reasoner, require_complete, timeout]
formats of conflicts: [json, text]
parameters of graph: [require_complete]
parameters of classify: [fail_on, require_complete]
parameters of consistent: [names, require_complete]
parameters of types: [names, require_complete]
parameters of instances: [names, require_complete]
parameters of alignment: [require_complete]
parameters of mediate: [names, require_complete]
parameters of mapping-check: [names, require_complete]
parameters of mapping-revise: [require_complete]
parameters of mapping-endogenous: [constraints_only, keep_header, ontology_iri, version_iri]
formats of mapping-endogenous: [manchester, obo]
parameters of mapping-extend: [require_complete]
parameters of mapping-construct: [require_complete]
parameters of mapping-apply: [require_complete]
parameters of validate: [names, require_complete]
parameters of probe:
- constraints_only
- data
- endpoint
- graph
- keep_header
- limit
- min_support
- ontology_iri
- timeout
- version_iri
formats of probe:
- functional
- json
- jsonld
- manchester
- n3
- nquads
- ntriples
- obo
- owlxml
- rdfxml
- text
- trig
- turtle
parameters of void: [data, endpoint, graph, require_complete, timeout]
formats of void: [json, jsonld, ntriples, rdfxml, turtle]
parameters of shacl: [require_complete]
the keys of a parameter: [choices, help, kind, local, name, required]
PUT /store?graph=ancestor:
  status: 201
  type: application/json
  ETag: '...'
  Location: '...'
  json: {graph: 'urn:lwonto:graph:ancestor', revision: 1, hash: 90e80b1b824fec67e6e451c71c1a806b6c38340733a97a941d3d20c7c68e2ae7, changed: true, created: true, warnings: '...', report: '...'}
PUT /store?graph=ours:
  status: 201
  type: application/json
  ETag: '...'
  Location: '...'
  json: {graph: 'urn:lwonto:graph:ours', revision: 1, hash: 3b26c438cbdcc1c0f4690ec01443be7e38a69cdcaf691877c210b49ca48a7c1a, changed: true, created: true, warnings: '...', report: '...'}
PUT /store?graph=relabelled:
  status: 201
  type: application/json
  ETag: '...'
  Location: '...'
  json: {graph: 'urn:lwonto:graph:relabelled', revision: 1, hash: 58118be7c18109474fafa6a1b7536c439f5df8ddb323a975f039726996000813, changed: true, created: true, warnings: '...', report: '...'}
POST /operations/module:
  status: 200
  type: application/json
  json:
    operation: '...'
    constraints: [':Bat SubClassOf :Mammal']
    terms: ['http://example.org/zoo#Bat', 'http://example.org/zoo#Mammal']
    prefixes: '...'
    warnings: '...'
    report: '...'
    left_out: '...'
POST /operations/merge preferring:
  status: 200
  type: application/json
  json:
    operation: '...'
    constraints: [':Bat SubClassOf :Mammal', ':Mammal DisjointWith :Bird']
    terms: ['http://example.org/zoo#Bat', 'http://example.org/zoo#Bird', 'http://example.org/zoo#Mammal']
    prefixes: '...'
    warnings: '...'
    report: '...'
    left_out: '...'
POST /operations/merge in conflict:
  status: 409
  type: application/json
  json:
    error: '...'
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
POST /operations/conflicts:
  status: 200
  type: application/json
  Lwonto-Answer: 'no'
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
POST /operations/rename as stated:
  status: 200
  type: application/json
  json:
    operation: '...'
    constraints: [':Flier SubClassOf :Mammal', ':Mammal DisjointWith :Bird']
    terms: ['http://example.org/zoo#Bird', 'http://example.org/zoo#Flier', 'http://example.org/zoo#Mammal']
    prefixes: '...'
    warnings: '...'
    report: '...'
    left_out: '...'
POST /operations/infer:
  status: 200
  type: application/json
  json:
    operation: '...'
    constraints: [':Bat SubClassOf :Mammal', ':Mammal DisjointWith :Bird']
    terms: ['http://example.org/zoo#Bat', 'http://example.org/zoo#Bird', 'http://example.org/zoo#Mammal']
    prefixes: '...'
    warnings: '...'
    report: '...'
    left_out: '...'
POST /operations/infer stopped:
  status: 422
  type: application/json
  json: {error: '...'}
POST /operations/check incomplete:
  status: 422
  type: application/json
  json: {error: '...'}
POST /operations/probe:
  status: 200
  type: application/json
  json:
    operation: '...'
    constraints: []
    terms: ['http://example.org/Person']
    prefixes: '...'
    warnings: '...'
    report: '...'
    left_out: '...'
POST /operations/void: {status: 200, type: text/turtle, Lwonto-Answer: 'yes'}
POST /browse/individuals:
  status: 200
  type: application/json
  json:
    total: 2
    terms:
    - {iri: 'http://example.org/zoo#giraffe1', name: 'zoo:giraffe1', curie: 'zoo:giraffe1', label: null, title: 'zoo:giraffe1', kind: individual, rank: null, deprecated: false, children: 0}
    - {iri: 'http://example.org/zoo#lion1', name: 'zoo:lion1', curie: 'zoo:lion1', label: null, title: 'zoo:lion1', kind: individual, rank: null, deprecated: false, children: 0}
    warnings: '...'
PUT /store?graph=university:
  status: 201
  type: application/json
  ETag: '...'
  Location: '...'
  json: {graph: 'urn:lwonto:graph:university', revision: 1, hash: 89203e233104f256332e6bdeb00eda0e04b43539a65262a5f182ec4e18919a19, changed: true, created: true, warnings: '...', report: '...'}
PUT /store?graph=campus:
  status: 201
  type: application/json
  ETag: '...'
  Location: '...'
  json: {graph: 'urn:lwonto:graph:campus', revision: 1, hash: e9d53751208c395b014c655920b3f5a7222848a7b2d696bd148433169a31c3d0, changed: true, created: true, warnings: '...', report: '...'}
PUT /store?graph=catalogue:
  status: 201
  type: application/json
  ETag: '...'
  Location: '...'
  json: {graph: 'urn:lwonto:graph:catalogue', revision: 1, hash: 5369c4fa363fdce16dbfb408001003e4a3435284dc8420d127fc3e81bbce96b6, changed: true, created: true, warnings: '...', report: '...'}
PUT /store?graph=shop-data:
  status: 201
  type: application/json
  ETag: '...'
  Location: '...'
  json: {graph: 'urn:lwonto:graph:shop-data', revision: 1, hash: 58c4fd5c6802ef1dcf1480c21c36ae872af5ee806f5de329628d2d312bbdc65f, changed: true, created: true, warnings: '...', report: '...'}
GET /sparql under an ontology:
  status: 200
  type: application/sparql-results+json
  Lwonto-Complete: 'yes'
  json:
    head:
      vars: [x]
    results:
      bindings:
      - x: {type: uri, value: 'http://example.org/campus/s1'}
      - x: {type: uri, value: 'http://example.org/campus/s2'}
GET /sparql incomplete:
  status: 200
  type: application/sparql-results+json
  Lwonto-Complete: 'no'
  json:
    head:
      vars: [x]
    results:
      bindings:
      - x: {type: uri, value: 'http://example.org/campus/logic'}
GET /sparql refused as incomplete: {status: 422, type: text/plain}
POST /sparql over sources:
  status: 200
  type: application/sparql-results+json
  Lwonto-Complete: 'yes'
  json:
    head:
      vars: [x, sources]
    results:
      bindings:
      - x: {type: uri, value: 'http://example.org/work/emma'}
        sources: {type: literal, value: shop}
GET /changelog?graph=phones: {status: 200, type: text/markdown}
GET /changelog?graph=phones&since=v2&term_namespaces=ph:&names=labels&reasoner=el:
  status: 200
  type: application/json
  json:
    name: phones
    releases:
    - revision: 3
      tags: []
      time: '...'
      message: Mine
      terms: 5
      diff:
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
        terms_added: []
        newly_empty: []
        obsoleted: []
        annotations_changed: []
        terms:
        - {term: 'http://example.org/phones#mine', label: null, status: added}
        old:
          kept: 3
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
GET /pub/phones@v1: {status: 200, type: text/turtle, ETag: '...', Link: '...', Memento-Datetime: '...', Content-Location: '...'}
headers of a release: [cache-control, vary]
GET /pub/phones@v1 unchanged: {status: 304, type: '', ETag: '...', Link: '...', Memento-Datetime: '...', Content-Location: '...'}
GET /pub/phones a page: {status: 200, type: text/html, ETag: '...', Link: '...', Content-Location: '...'}
links:
- first
- last
- latest-version
- memento
- next
- original
- predecessor-version
- prev
- successor-version
- timegate
- timemap
- version-history
GET /pub/phones back then: {status: 200, type: text/turtle, ETag: '...', Link: '...', Memento-Datetime: '...', Content-Location: '...'}
GET /pub/phones?timemap: {status: 200, type: application/link-format}
GET /pub/phones/Call?format=html&lang=en: {status: 200, type: text/html, ETag: '...', Link: '...', Content-Location: '...'}
GET /pub/phones@v2/MobileCall?format=turtle: {status: 200, type: text/turtle, ETag: '...', Link: '...', Memento-Datetime: '...', Content-Location: '...'}
a published term: |
  @prefix owl: <http://www.w3.org/2002/07/owl#> .
  @prefix ph: <http://example.org/phones#> .
  @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .

  ph:MobileCall a owl:Class ;
      rdfs:label "mobile call" ;
      rdfs:subClassOf ph:Call .
POST /prune?graph=phones&keep=1:
  status: 200
  type: application/json
  json:
    graph: urn:lwonto:graph:phones
    forgotten: []
    kept: [1, 2, 3]
    dropped: false
    warnings: '...'
POST /prune?graph=ancestor&all:
  status: 200
  type: application/json
  json:
    graph: urn:lwonto:graph:ancestor
    forgotten: [1]
    kept: []
    dropped: true
    warnings: '...'
