PUT /store?graph=agents:
  status: 201
  type: application/json
  ETag: '...'
  Location: '...'
  json: {graph: 'urn:lwonto:graph:agents', revision: 1, hash: 299ddacd1c69862237b7fd68144648aaa57fca7b1ed372e2f29ff7f9ce5a1c67, changed: true, created: true, warnings: '...', report: '...'}
PUT /store?graph=music:
  status: 201
  type: application/json
  ETag: '...'
  Location: '...'
  json: {graph: 'urn:lwonto:graph:music', revision: 1, hash: 824eaca9342940a5ffdb7a60fd63aec2878dbbf8a7b4941881249ec297e45154, changed: true, created: true, warnings: '...', report: '...'}
PUT /store?graph=broken:
  status: 201
  type: application/json
  ETag: '...'
  Location: '...'
  json: {graph: 'urn:lwonto:graph:broken', revision: 1, hash: 3d1c781f244026b5efe802054759d5bbc260c8681041a76c4d9789f2748f2c1d, changed: true, created: true, warnings: '...', report: '...'}
PUT /store?graph=zoo:
  status: 201
  type: application/json
  ETag: '...'
  Location: '...'
  json: {graph: 'urn:lwonto:graph:zoo', revision: 1, hash: 3195348ce5826910ca9628fe388d2ad487fa3521d435d369868fa7540ae1d7f1, changed: true, created: true, warnings: '...', report: '...'}
PUT /store?graph=library:
  status: 201
  type: application/json
  ETag: '...'
  Location: '...'
  json: {graph: 'urn:lwonto:graph:library', revision: 1, hash: ac74198adf3dbb4e3f4caf4cbaa168525bac41ebad3f2e6120d55d2022793682, changed: true, created: true, warnings: '...', report: '...'}
PUT /store?graph=carrier:
  status: 201
  type: application/json
  ETag: '...'
  Location: '...'
  json: {graph: 'urn:lwonto:graph:carrier', revision: 1, hash: fc56591af7e95e180d48a7e4d728b1e214474984decf361b78b7165f9c6668b1, changed: true, created: true, warnings: '...', report: '...'}
PUT /store?graph=phones&tag=v1&message=First&format=turtle:
  status: 201
  type: application/json
  ETag: '...'
  Location: '...'
  json: {graph: 'urn:lwonto:graph:phones', revision: 1, hash: e466946ed2e8285847d480c7cc1d8e0febbe347022d32a45d4601e144a3929da, changed: true, created: true, warnings: '...', report: '...'}
HEAD /store?graph=phones: {status: 200, type: text/turtle, ETag: '...'}
GET /store?graph=phones unchanged: {status: 304, type: '', ETag: '...'}
PUT /store?graph=phones if it is new: {status: 412, type: text/plain}
PUT /store?graph=phones with no token: {status: 401, type: text/plain}
PUT /store?graph=phones if it matches:
  status: 200
  type: application/json
  ETag: '...'
  json: {graph: 'urn:lwonto:graph:phones', revision: 2, hash: 374b4687873eb48874b98b178bbcb722afe28ff4f03e238b3935d42879702334, changed: true, created: false, warnings: '...', report: '...'}
PUT /store?graph=phones too late: {status: 412, type: text/plain}
GET /store?graph=phones&revision=v1: {status: 200, type: text/turtle, ETag: '...'}
phones@v1: |
  @prefix owl: <http://www.w3.org/2002/07/owl#> .
  @prefix ph: <http://example.org/phones#> .
  @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .

  ph:Call a owl:Class ;
      rdfs:label "call" .

  ph:FixedPhone a owl:Class ;
      rdfs:label "fixed phone" ;
      rdfs:subClassOf ph:Phone .

  ph:MobileCall a owl:Class ;
      rdfs:label "mobile call" ;
      owl:disjointWith ph:Call .

  ph:MobilePhone a owl:Class ;
      rdfs:label "mobile phone" ;
      rdfs:subClassOf ph:Phone ;
      owl:disjointWith ph:FixedPhone .

  ph:Phone a owl:Class ;
      rdfs:label "phone" .

  <http://example.org/phones> a owl:Ontology .
POST /store?graph=notes&base=http://example.org/&lenient:
  status: 201
  type: application/json
  ETag: '...'
  Location: '...'
  json: {graph: 'urn:lwonto:graph:notes', revision: 1, hash: b98d34bc99dd191e15731efc8a1afa64f9d985afddf57af4fe0c97fbe167363e, changed: true, created: true, warnings: '...'}
PUT /store?graph=animals&unversioned:
  status: 201
  type: application/json
  ETag: '...'
  Location: '...'
  json: {graph: 'urn:lwonto:graph:animals', revision: null, hash: f408ae2de21c570f6f3e464393ad3ff12763b35ceaafe760ca574cf8cdfb7ff5, changed: true, created: true, warnings: '...'}
PUT /store?default:
  status: 200
  type: application/json
  ETag: '...'
  json: {graph: 'urn:lwonto:default', revision: null, hash: 8f8b569fbd40f69a0058f6cc2c9f7e26495744f9c7ae381568385378841ba6d5, changed: true, created: false, warnings: '...'}
POST /tag?graph=phones&revision=2&tag=v2:
  status: 200
  type: application/json
  json:
    revision: 2
    hash: 374b4687873eb48874b98b178bbcb722afe28ff4f03e238b3935d42879702334
    time: '...'
    tags: [v2]
    message: ''
    triples: 14
    operation: null
    origin: []
POST /tag?graph=phones&revision=2&tag=v2&move:
  status: 200
  type: application/json
  json:
    revision: 2
    hash: 374b4687873eb48874b98b178bbcb722afe28ff4f03e238b3935d42879702334
    time: '...'
    tags: [v2]
    message: ''
    triples: 14
    operation: null
    origin: []
DELETE /store?graph=notes: {status: 204, type: ''}
GET /store?graph=notes:
  status: 404
  type: application/json
  json: {error: '...'}
POST /restore?graph=notes&revision=1&tag=back&message=Back:
  status: 201
  type: application/json
  ETag: '...'
  Location: '...'
  json: {graph: 'urn:lwonto:graph:notes', revision: 2, hash: b98d34bc99dd191e15731efc8a1afa64f9d985afddf57af4fe0c97fbe167363e, changed: true, created: true, warnings: '...'}
GET /history?graph=phones:
  status: 200
  type: application/json
  json:
  - revision: 1
    hash: e466946ed2e8285847d480c7cc1d8e0febbe347022d32a45d4601e144a3929da
    time: '...'
    tags: [v1]
    message: First
    triples: 15
    operation: null
    origin: []
  - revision: 2
    hash: 374b4687873eb48874b98b178bbcb722afe28ff4f03e238b3935d42879702334
    time: '...'
    tags: [v2]
    message: ''
    triples: 14
    operation: null
    origin: []
GET /graphs:
  status: 200
  type: application/json
  json:
  - graph: urn:lwonto:graph:agents
    name: agents
    versioned: true
    revision: 1
    hash: 299ddacd1c69862237b7fd68144648aaa57fca7b1ed372e2f29ff7f9ce5a1c67
    time: '...'
    tags: []
    message: ''
    triples: 21
    operation: null
    origin: []
    stale: false
    moved_on: []
  - graph: urn:lwonto:graph:animals
    name: animals
    versioned: false
    revision: null
    hash: f408ae2de21c570f6f3e464393ad3ff12763b35ceaafe760ca574cf8cdfb7ff5
    time: '...'
    tags: []
    message: ''
    triples: 4
    operation: null
    origin: []
    stale: false
    moved_on: []
  - graph: urn:lwonto:graph:broken
    name: broken
    versioned: true
    revision: 1
    hash: 3d1c781f244026b5efe802054759d5bbc260c8681041a76c4d9789f2748f2c1d
    time: '...'
    tags: []
    message: ''
    triples: 3
    operation: null
    origin: []
    stale: false
    moved_on: []
  - graph: urn:lwonto:graph:carrier
    name: carrier
    versioned: true
    revision: 1
    hash: fc56591af7e95e180d48a7e4d728b1e214474984decf361b78b7165f9c6668b1
    time: '...'
    tags: []
    message: ''
    triples: 10
    operation: null
    origin: []
    stale: false
    moved_on: []
  - graph: urn:lwonto:graph:library
    name: library
    versioned: true
    revision: 1
    hash: ac74198adf3dbb4e3f4caf4cbaa168525bac41ebad3f2e6120d55d2022793682
    time: '...'
    tags: []
    message: ''
    triples: 21
    operation: null
    origin: []
    stale: false
    moved_on: []
  - graph: urn:lwonto:graph:music
    name: music
    versioned: true
    revision: 1
    hash: 824eaca9342940a5ffdb7a60fd63aec2878dbbf8a7b4941881249ec297e45154
    time: '...'
    tags: []
    message: ''
    triples: 28
    operation: null
    origin: []
    stale: false
    moved_on: []
  - graph: urn:lwonto:graph:notes
    name: notes
    versioned: true
    revision: 2
    hash: b98d34bc99dd191e15731efc8a1afa64f9d985afddf57af4fe0c97fbe167363e
    time: '...'
    tags: [back]
    message: Back
    triples: 1
    operation: null
    origin: []
    stale: false
    moved_on: []
  - graph: urn:lwonto:graph:phones
    name: phones
    versioned: true
    revision: 2
    hash: 374b4687873eb48874b98b178bbcb722afe28ff4f03e238b3935d42879702334
    time: '...'
    tags: [v2]
    message: ''
    triples: 14
    operation: null
    origin: []
    stale: false
    moved_on: []
  - graph: urn:lwonto:graph:zoo
    name: zoo
    versioned: true
    revision: 1
    hash: 3195348ce5826910ca9628fe388d2ad487fa3521d435d369868fa7540ae1d7f1
    time: '...'
    tags: []
    message: ''
    triples: 36
    operation: null
    origin: []
    stale: false
    moved_on: []
GET /prefixes:
  status: 200
  type: application/json
  json: {foaf: 'http://xmlns.com/foaf/0.1/', owl: 'http://www.w3.org/2002/07/owl#', rdfs: 'http://www.w3.org/2000/01/rdf-schema#', xsd: 'http://www.w3.org/2001/XMLSchema#', zoo: 'http://example.org/zoo#', ph: 'http://example.org/phones#', s: 'http://example.org/carrier#', lib: 'http://example.org/library#', mo: 'http://purl.org/ontology/mo/', rdf: 'http://www.w3.org/1999/02/22-rdf-syntax-ns#', lw: 'urn:lwonto:', lwg: 'urn:lwonto:graph:'}
GET /imports?iri=http://example.org/agents: {status: 200, type: text/turtle}
GET /health:
  status: 200
  type: application/json
  json: {status: ok, version: '...', read_only: false, read_only_because: null, needs_token: true, may_write: true, timeout: 60.0}
GET /sparql: {status: 200, type: text/turtle}
GET /sparql a query:
  status: 200
  type: application/sparql-results+json
  json:
    head:
      vars: [a, b]
    results:
      bindings:
      - a: {type: uri, value: 'http://purl.org/ontology/mo/Label'}
        b: {type: uri, value: 'http://purl.org/ontology/mo/SoloMusicArtist'}
POST /sparql a form:
  status: 200
  type: application/sparql-results+json
  json:
    head: {}
    boolean: true
POST /sparql bad text: {status: 400, type: text/plain}
POST /sparql SERVICE is off: {status: 403, type: text/plain}
POST /sparql?format=csv: {status: 200, type: text/csv}
csv: ['a,b', 'http://purl.org/ontology/mo/Label,http://purl.org/ontology/mo/SoloMusicArtist']
POST /sparql?format=tsv: {status: 200, type: text/tab-separated-values}
tsv: ['?a', '?b', '<http://purl.org/ontology/mo/Label>', '<http://purl.org/ontology/mo/SoloMusicArtist>']
POST /sparql?format=xml: {status: 200, type: application/sparql-results+xml}
POST /sparql?using-graph-uri=urn:lwonto:graph:notes&message=Copied: {status: 204, type: ''}
GET /sparql a dataset:
  status: 200
  type: application/sparql-results+json
  json:
    head:
      vars: [o]
    results:
      bindings:
      - o: {type: uri, value: 'http://example.org/c'}
GET /sparql named graphs:
  status: 200
  type: application/sparql-results+json
  json:
    head:
      vars: [g]
    results:
      bindings:
      - g: {type: uri, value: 'urn:lwonto:graph:copy'}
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
POST /operations/implies:
  status: 200
  type: application/json
  Lwonto-Answer: 'no'
  json:
    implies: false
    answer: false
    kept: 9
    weakened: 0
    ignored: 0
    complete: true
    unread_imports: []
    caveats: []
    warnings: '...'
POST /operations/equivalent:
  status: 200
  type: application/json
  Lwonto-Answer: 'no'
  json:
    equivalent: false
    answer: false
    kept: 7
    weakened: 0
    ignored: 0
    complete: true
    unread_imports: []
    caveats: []
    warnings: '...'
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
POST /operations/mapping-check:
  status: 200
  type: application/json
  Lwonto-Answer: 'no'
  json:
    fits: false
    not_guaranteed:
    - {constraint: 'a:MobilePhone SubClassOf a:number max 1', reason: '...'}
    guaranteed: ['a:mobPlacedBy Domain a:MobileCall', 'a:mobPlacedBy Range a:MobilePhone']
    kept: 7
    weakened: 0
    ignored: 0
    complete: true
    unread_imports: []
    caveats: []
POST /operations/validate:
  status: 200
  type: application/json
  Lwonto-Answer: 'no'
  json:
    valid: false
    contradictions: 1
    missing: 1
    violations:
    - {individual: 'http://example.org/data/annual', constraint: 'lib:Periodical DisjointWith lib:Book', kind: contradiction, reason: '...'}
    - {individual: 'http://example.org/data/draft', constraint: 'lib:Work SubClassOf lib:title min 1', kind: missing, reason: '...'}
    kept: 10
    weakened: 0
    ignored: 0
    complete: true
    unread_imports: []
    caveats: []
    warnings: '...'
POST /operations/types:
  status: 200
  type: application/json
  Lwonto-Answer: 'yes'
  json:
    individual: http://example.org/zoo#keeper1
    types: ['http://example.org/zoo#Keeper']
    layer: individuals
    engine: '...'
    complete: false
    gaps: '...'
    warnings: '...'
POST /operations/instances:
  status: 200
  type: application/json
  Lwonto-Answer: 'yes'
  json:
    class: http://example.org/zoo#Keeper
    instances: ['http://example.org/zoo#keeper1']
    layer: individuals
    engine: '...'
    complete: false
    gaps: '...'
    warnings: '...'
POST /operations/closure:
  status: 403
  type: application/json
  json: {error: '...'}
POST /operations/absent:
  status: 404
  type: application/json
  json: {error: '...'}
POST /operations/intersect: {status: 200, type: text/plain}
intersect as text: |
  ph:FixedPhone SubClassOf ph:Phone
  ph:MobilePhone SubClassOf ph:Phone
POST /operations/minimize into:
  status: 201
  type: application/json
  ETag: '...'
  Location: '...'
  json: {graph: 'urn:lwonto:graph:minimal', revision: 1, hash: '...', changed: true, created: true, warnings: '...', reports: '...'}
POST /operations/minimize: {status: 200, type: text/turtle}
POST /operations/union warns: {status: 200, type: application/vnd.lwonto.noted}
notes: {warnings: '...', reports: '...', answer: null, media_type: text/turtle}
POST /operations/union as Turtle: {status: 200, type: text/turtle}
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
    warnings: '...'
POST /browse/tree:
  status: 200
  type: application/json
  json:
    total: 2
    terms:
    - {iri: 'http://example.org/phones#FixedPhone', name: 'ph:FixedPhone', label: fixed phone, title: fixed phone, kind: class, rank: null, deprecated: false, children: 0}
    - {iri: 'http://example.org/phones#MobilePhone', name: 'ph:MobilePhone', label: mobile phone, title: mobile phone, kind: class, rank: null, deprecated: false, children: 0}
    warnings: '...'
POST /browse/search:
  status: 200
  type: application/json
  json:
    terms:
    - {iri: 'http://example.org/phones#FixedPhone', name: 'ph:FixedPhone', label: fixed phone, title: fixed phone, kind: class, rank: null, deprecated: false}
    more: false
    warnings: '...'
POST /browse/names:
  status: 200
  type: application/json
  json:
    terms:
      ph:Call: {iri: 'http://example.org/phones#Call', name: 'ph:Call', label: call, title: call, kind: class, rank: null, deprecated: false}
    warnings: '...'
POST /browse/term:
  status: 200
  type: application/json
  json:
    iri: http://example.org/phones#MobileCall
    name: ph:MobileCall
    label: mobile call
    title: mobile call
    kind: class
    rank: null
    deprecated: false
    children: 0
    comments: []
    tree: class
    path:
    - {iri: 'http://example.org/phones#Call', name: 'ph:Call', label: call, title: call, kind: class, rank: null, deprecated: false, children: 1}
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
      ph:MobileCall: {iri: 'http://example.org/phones#MobileCall', name: 'ph:MobileCall', label: mobile call, title: mobile call, kind: class, rank: null, deprecated: false}
      ph:Call: {iri: 'http://example.org/phones#Call', name: 'ph:Call', label: call, title: call, kind: class, rank: null, deprecated: false}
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
      ph:MobileCall: {iri: 'http://example.org/phones#MobileCall', name: 'ph:MobileCall', label: mobile call, title: mobile call, kind: class, rank: null, deprecated: false}
      ph:Call: {iri: 'http://example.org/phones#Call', name: 'ph:Call', label: call, title: call, kind: class, rank: null, deprecated: false}
    warnings: '...'
POST /browse/report:
  status: 200
  type: application/json
  json:
    kinds: []
    total: 0
    axioms: []
    terms: {}
    warnings: '...'
POST /browse/drawing:
  status: 200
  type: application/json
  json: {svg: '...', left_out: 0, disjoint_left_out: 0, warnings: '...'}
POST /edits/sheet:
  status: 200
  type: application/json
  json: {iri: 'http://example.org/phones#Call', name: 'ph:Call', label: call, kind: class, comment: null, flags: '...', sets: '...'}
POST /edits/individuals:
  status: 200
  type: application/json
  json:
    total: 1
    terms:
    - {iri: 'http://example.org/phones#mine', name: 'ph:mine', label: null, kind: individual}
POST /operations/equivalent edited:
  status: 200
  type: application/json
  Lwonto-Answer: 'yes'
  json:
    equivalent: true
    answer: true
    kept: 6
    weakened: 0
    ignored: 0
    complete: true
    unread_imports: []
    caveats: []
    warnings: '...'
POST /edits/save:
  status: 200
  type: application/json
  ETag: '...'
  json: {graph: 'urn:lwonto:graph:phones', revision: 3, hash: eaba2f362e376b23aa8439b2a7f587f1893e07e2180d149edd34209248d75a59, changed: true, created: false, warnings: '...'}
GET /: {status: 200, type: text/html, ETag: '...'}
GET /docs: {status: 200, type: text/html}
routes:
- DELETE /store
- GET /graphs
- GET /health
- GET /history
- GET /imports
- GET /operations
- GET /operations/{verb}
- GET /prefixes
- GET /sparql
- GET /store
- POST /browse/constraints
- POST /browse/drawing
- POST /browse/names
- POST /browse/report
- POST /browse/search
- POST /browse/summary
- POST /browse/term
- POST /browse/tree
- POST /edits/individuals
- POST /edits/save
- POST /edits/sheet
- POST /operations/alignment
- POST /operations/check
- POST /operations/classify
- POST /operations/closed
- POST /operations/closure
- POST /operations/consistent
- POST /operations/deprecate
- POST /operations/diff
- POST /operations/difference
- POST /operations/equivalent
- POST /operations/explain
- POST /operations/graph
- POST /operations/implies
- POST /operations/instances
- POST /operations/intersect
- POST /operations/mapping-apply
- POST /operations/mapping-check
- POST /operations/mapping-construct
- POST /operations/mapping-endogenous
- POST /operations/mapping-extend
- POST /operations/mapping-revise
- POST /operations/mediate
- POST /operations/minimize
- POST /operations/project
- POST /operations/rename
- POST /operations/repair
- POST /operations/select
- POST /operations/shacl
- POST /operations/show
- POST /operations/types
- POST /operations/union
- POST /operations/validate
- POST /operations/{verb}
- POST /restore
- POST /sparql
- POST /store
- POST /tag
- PUT /store
verbs:
- project
- closed
- union
- intersect
- difference
- select
- deprecate
- rename
- minimize
- closure
- show
- implies
- explain
- equivalent
- check
- repair
- diff
- graph
- alignment
- mediate
- mapping-check
- mapping-revise
- mapping-endogenous
- mapping-extend
- mapping-construct
- mapping-apply
- validate
- shacl
- classify
- consistent
- types
- instances
parameters of project:
- ancestors_of
- data
- descendants_of
- drop_terms
- ignore_missing
- limit
- reasoner
- term_namespaces
- terms
- timeout
formats of project: [functional, json, jsonld, n3, nquads, ntriples, owlxml, rdfxml, text, trig, turtle]
parameters of closed: [ignore_missing, mapping, rest_empty, terms]
formats of closed: [functional, json, jsonld, n3, nquads, ntriples, owlxml, rdfxml, text, trig, turtle]
parameters of union: [ignore_missing, map]
formats of union: [functional, json, jsonld, n3, nquads, ntriples, owlxml, rdfxml, text, trig, turtle]
parameters of intersect: [ignore_missing, limit, map]
formats of intersect: [functional, json, jsonld, n3, nquads, ntriples, owlxml, rdfxml, text, trig, turtle]
parameters of difference: [ignore_missing, limit, map, strict]
formats of difference: [functional, json, jsonld, n3, nquads, ntriples, owlxml, rdfxml, text, trig, turtle]
parameters of select: [constraints]
formats of select: [functional, json, jsonld, n3, nquads, ntriples, owlxml, rdfxml, text, trig, turtle]
parameters of deprecate: [constraints]
formats of deprecate: [functional, json, jsonld, n3, nquads, ntriples, owlxml, rdfxml, text, trig, turtle]
parameters of rename: [ignore_missing, map]
formats of rename: [functional, json, jsonld, n3, nquads, ntriples, owlxml, rdfxml, text, trig, turtle]
parameters of minimize: []
formats of minimize: [functional, json, jsonld, n3, nquads, ntriples, owlxml, rdfxml, text, trig, turtle]
parameters of closure: [limit]
formats of closure: [functional, json, jsonld, n3, nquads, ntriples, owlxml, rdfxml, text, trig, turtle]
parameters of show: [names]
formats of show: [json, text]
parameters of implies: [constraints, data, reasoner, timeout]
formats of implies: [json, text]
parameters of explain: [constraints]
formats of explain: [json, text]
parameters of equivalent: []
formats of equivalent: [json, text]
parameters of check: [data, reasoner, timeout, verbose]
formats of check: [json, text]
parameters of repair: [pick]
formats of repair: [json, text]
parameters of diff: [fail_on, ignore_missing, map]
formats of diff: [json, markdown, text, turtle]
parameters of graph: [depth, terms]
formats of graph: [dot, json, mermaid, svg, turtle]
parameters of alignment: [map]
formats of alignment: [json, jsonld, ntriples, rdfxml, turtle]
parameters of mediate: [ignore_missing, limit, map]
formats of mediate: [json, text, turtle]
parameters of mapping-check: [mapping]
formats of mapping-check: [json, text]
parameters of mapping-revise: [mapping]
formats of mapping-revise: [json, text]
parameters of mapping-endogenous: [mapping]
formats of mapping-endogenous: [functional, json, jsonld, n3, nquads, ntriples, owlxml, rdfxml, text, trig, turtle]
parameters of mapping-extend: [mapping]
formats of mapping-extend: [json, text]
parameters of mapping-construct: [mapping, source]
formats of mapping-construct: [json, text]
parameters of mapping-apply: [data, endpoint, graph, mapping, source, timeout]
formats of mapping-apply: [json, jsonld, ntriples, rdfxml, turtle]
parameters of validate: [data, endpoint, explicit, fail_on, graph, timeout]
formats of validate: [json, text]
parameters of shacl: [explicit]
formats of shacl: [json, jsonld, ntriples, rdfxml, turtle]
parameters of classify: [data, endpoint, graph, names, reasoner, timeout]
formats of classify: [json, text, turtle]
parameters of consistent: [data, endpoint, graph, reasoner, timeout]
formats of consistent: [json, text]
parameters of types: [data, endpoint, graph, individual, reasoner, timeout]
formats of types: [json, text]
parameters of instances: [class, data, endpoint, graph, reasoner, timeout]
formats of instances: [json, text]
the keys of a verb: [formats, kind, name, operands, parameters, summary, variadic]
push agents.ttl URL/store --graph urn:example:store --protocol graph-store --timeout 60 --format json: {url: URL/store, graph: 'urn:example:store', triples: 21}
--store mine pull URL/store --graph urn:example:store --protocol graph-store --timeout 60 --format json --as store: {graph: 'urn:lwonto:graph:store', revision: 1, hash: 299ddacd1c69862237b7fd68144648aaa57fca7b1ed372e2f29ff7f9ce5a1c67, changed: true, created: true, warnings: '...', report: '...'}
push agents.ttl URL/sparql --graph urn:example:sparql --protocol sparql --timeout 60 --format json: {url: URL/sparql, graph: 'urn:example:sparql', triples: 21}
--store mine pull URL/sparql --graph urn:example:sparql --protocol sparql --timeout 60 --format json --as sparql: {graph: 'urn:lwonto:graph:sparql', revision: 1, hash: 299ddacd1c69862237b7fd68144648aaa57fca7b1ed372e2f29ff7f9ce5a1c67, changed: true, created: true, warnings: '...', report: '...'}
