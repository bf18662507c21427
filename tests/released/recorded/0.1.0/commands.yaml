--help: [--quiet, --server, --store, --version, -q]
project --help: [--ancestors-of, --data, --descendants-of, --drop-term, --drop-term-file, --format, --help, --ignore-missing, --into, --limit, --message, --output, --prefix, --reasoner, --tag, --term, --term-file, --term-namespace, --timeout, -h, -m, -o, the flags for reading files]
closed --help: [--format, --help, --ignore-missing, --into, --mapping, --message, --output, --prefix, --rest-empty, --tag, --term, --term-file, -h, -m, -o, the flags for reading files]
union --help: [--format, --help, --ignore-missing, --into, --map, --message, --output, --prefix, --tag, -h, -m, -o, the flags for reading files]
intersect --help: [--format, --help, --ignore-missing, --into, --limit, --map, --message, --output, --prefix, --tag, -h, -m, -o, the flags for reading files]
difference --help: [--format, --help, --ignore-missing, --into, --limit, --map, --message, --output, --prefix, --strict, --tag, -h, -m, -o, the flags for reading files]
select --help: [--constraint, --constraint-file, --format, --help, --into, --message, --output, --prefix, --tag, -h, -m, -o, the flags for reading files]
deprecate --help: [--constraint, --constraint-file, --format, --help, --into, --message, --output, --prefix, --tag, -h, -m, -o, the flags for reading files]
rename --help: [--format, --help, --ignore-missing, --into, --map, --message, --output, --prefix, --tag, -h, -m, -o, the flags for reading files]
minimize --help: [--format, --help, --into, --message, --output, --prefix, --tag, -h, -m, -o, the flags for reading files]
closure --help: [--format, --help, --into, --limit, --message, --output, --prefix, --tag, -h, -m, -o, the flags for reading files]
show --help: [--format, --format=json, --format=text, --help, --names, --names=curies, --names=iris, --names=labels, --output, --prefix, -h, -o, the flags for reading files]
implies --help: [--data, --format, --format=json, --format=text, --help, --output, --prefix, --reasoner, --timeout, -h, -o, the flags for reading files]
equivalent --help: [--format, --format=json, --format=text, --help, --output, --prefix, -h, -o, the flags for reading files]
diff --help: [--fail-on, --fail-on=change, --fail-on=gained, --fail-on=lost, --fail-on=never, --format, --format=json, --format=markdown, --format=text, --format=turtle, --help, --ignore-missing, --into, --map, --message, --output, --prefix, --tag, -h, -m, -o, the flags for reading files]
explain --help: [--format, --format=json, --format=text, --help, --output, --prefix, -h, -o, the flags for reading files]
check --help: [--data, --format, --format=json, --format=text, --help, --output, --prefix, --reasoner, --timeout, --verbose, -h, -o, the flags for reading files]
repair --help: [--format, --format=json, --format=text, --help, --output, --pick, --prefix, -h, -o, the flags for reading files]
graph --help: [--depth, --format, --format=dot, --format=json, --format=mermaid, --format=svg, --format=turtle, --help, --into, --message, --output, --prefix, --tag, --term, --term-file, -h, -m, -o, the flags for reading files]
alignment --help: [--format, --format=json, --format=jsonld, --format=ntriples, --format=rdfxml, --format=turtle, --help, --into, --map, --message, --output, --prefix, --tag, -h, -m, -o, the flags for reading files]
mediate --help: [--format, --format=json, --format=text, --format=turtle, --help, --ignore-missing, --into, --limit, --map, --message, --output, --prefix, --tag, -h, -m, -o, the flags for reading files]
load --help: [--as, --format, --format=json, --format=text, --help, --message, --prefix, --tag, --unversioned, -h, -m, the flags for reading files]
list --help: [--format, --format=json, --format=text, --help, -h]
log --help: [--format, --format=json, --format=text, --help, -h]
tag --help: [--format, --format=json, --format=text, --help, --move, -h]
restore --help: [--format, --format=json, --format=text, --help, --message, --tag, -h, -m]
drop --help: [--format, --format=json, --format=text, --help, -h]
export --help: [--format, --help, --output, --prefix, -h, -o, the flags for reading files]
query --help: [--file, --format, --help, --output, --prefix, --raw-csv, -h, -o]
update --help: [--file, --help, --message, --prefix, -h, -m]
serve --help: [--allow-host, --cors, --demo, --help, --host, --max-bytes, --max-derived-graphs, --max-memory, --max-nesting, --max-query-bytes, --max-result-bytes, --port, --read-only, --server-name, --threads, --timeout, -h]
pull --help: [--as, --format, --format=json, --format=text, --graph, --help, --message, --prefix, --protocol, --protocol=graph-store, --protocol=sparql, --tag, --timeout, --unversioned, -h, -m]
push --help: [--format, --format=json, --format=text, --graph, --help, --prefix, --protocol, --protocol=graph-store, --protocol=sparql, --timeout, -h, the flags for reading files]
validate --help: [--data, --endpoint, --explicit, --fail-on, --fail-on=contradiction, --fail-on=never, --fail-on=violation, --format, --format=json, --format=text, --graph, --help, --output, --prefix, --timeout, -h, -o, the flags for reading files]
shacl --help: [--explicit, --format, --format=json, --format=jsonld, --format=ntriples, --format=rdfxml, --format=turtle, --help, --into, --message, --output, --prefix, --tag, -h, -m, -o, the flags for reading files]
classify --help: [--data, --endpoint, --format, --format=json, --format=text, --format=turtle, --graph, --help, --into, --message, --names, --names=curies, --names=iris, --names=labels, --output, --prefix, --reasoner, --tag, --timeout, -h, -m, -o, the flags for reading files]
consistent --help: [--data, --endpoint, --format, --format=json, --format=text, --graph, --help, --output, --prefix, --reasoner, --timeout, -h, -o, the flags for reading files]
types --help: [--data, --endpoint, --format, --format=json, --format=text, --graph, --help, --output, --prefix, --reasoner, --timeout, -h, -o, the flags for reading files]
instances --help: [--data, --endpoint, --format, --format=json, --format=text, --graph, --help, --output, --prefix, --reasoner, --timeout, -h, -o, the flags for reading files]
mapping check --help: [--format, --format=json, --format=text, --help, --output, --prefix, --source, --target, -h, -o, the flags for reading files]
mapping revise --help: [--format, --format=json, --format=text, --help, --output, --prefix, --source, --target, -h, -o, the flags for reading files]
mapping endogenous --help: [--format, --help, --into, --message, --output, --prefix, --source, --tag, -h, -m, -o, the flags for reading files]
mapping extend --help: [--format, --format=json, --format=text, --help, --output, --prefix, --target, -h, -o, the flags for reading files]
mapping construct --help: [--format, --format=json, --format=text, --help, --output, --prefix, --source, -h, -o, the flags for reading files]
mapping apply --help: [--data, --endpoint, --format, --format=json, --format=jsonld, --format=ntriples, --format=rdfxml, --format=turtle, --graph, --help, --into, --message, --output, --prefix, --source, --tag, --timeout, -h, -m, -o, the flags for reading files]
show agents.ttl --format json:
  status: 0
  json:
    constraints:
    - foaf:Group SubClassOf foaf:Agent
    - foaf:Organization SubClassOf foaf:Agent
    - foaf:Person SubClassOf foaf:Agent
    - foaf:account Domain foaf:Agent
    - foaf:name Domain foaf:Person
    - foaf:name Range xsd:string
    - foaf:Person DisjointWith foaf:Organization
    kept: 7
    weakened: 0
    ignored: 0
    complete: true
    unread_imports: []
    caveats: []
implies apo.ttl 'mo:Label DisjointWith mo:SoloMusicArtist' --format json:
  status: 0
  json:
    implies: true
    answer: true
    kept: 14
    weakened: 0
    ignored: 0
    complete: true
    unread_imports: []
    caveats: []
    warnings: '...'
implies apo.ttl 'mo:Label SubClassOf mo:SoloMusicArtist' --format json:
  status: 1
  json:
    implies: false
    answer: false
    kept: 14
    weakened: 0
    ignored: 0
    complete: true
    unread_imports: []
    caveats: []
    warnings: '...'
implies reasoning/zoo.ttl 'Giraffe SubClassOf Herbivore' --reasoner lightweight --format json:
  status: 1
  json: {implies: false, answer: false, verdict: cannot tell, reason: '...', layer: lightweight, engine: '...', complete: false, gaps: '...', warnings: '...'}
equivalent phones-v1.ttl phones-v1.ttl --format json:
  status: 0
  json:
    equivalent: true
    answer: true
    kept: 8
    weakened: 0
    ignored: 0
    complete: true
    unread_imports: []
    caveats: []
    warnings: '...'
equivalent phones-v1.ttl phones-v2.ttl --format json:
  status: 1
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
explain music.ttl 'mo:Label SubClassOf foaf:Organization' --format json:
  status: 0
  json:
    constraint: mo:Label SubClassOf foaf:Organization
    explanation: ['mo:Label SubClassOf mo:CorporateBody', 'mo:CorporateBody SubClassOf foaf:Organization']
    labels: {'http://purl.org/ontology/mo/Label': record label, 'http://purl.org/ontology/mo/CorporateBody': corporate body}
    implies: true
    answer: true
    kept: 9
    weakened: 0
    ignored: 0
    complete: true
    unread_imports: []
    caveats: []
    warnings: '...'
explain music.ttl 'foaf:Organization SubClassOf mo:Label' --format json:
  status: 1
  json:
    constraint: foaf:Organization SubClassOf mo:Label
    explanation: []
    labels: {}
    implies: false
    answer: false
    kept: 9
    weakened: 0
    ignored: 0
    complete: true
    unread_imports: []
    caveats: []
    warnings: '...'
diff phones-v1.ttl phones-v2.ttl --format json:
  status: 1
  json:
    verdict: incomparable
    lost: ['ph:MobileCall DisjointWith ph:Call', 'ph:MobilePhone DisjointWith ph:FixedPhone']
    gained: ['ph:MobileCall SubClassOf ph:Call']
    also_lost: []
    also_gained: []
    terms_removed: []
    terms_added: []
    outside_removed: []
    outside_added: []
    removed_without_effect: []
    added_without_effect: []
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
    lost: []
    gained: []
    also_lost: []
    also_gained: []
    terms_removed: []
    terms_added: []
    outside_removed: []
    outside_added: []
    removed_without_effect: []
    added_without_effect: []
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
    lost:
    - lib:Periodical SubClassOf lib:Work
    - lib:Yearbook SubClassOf lib:Periodical
    - lib:title Range xsd:string
    - lib:Periodical DisjointWith lib:Book
    - lib:Work DisjointWith lib:Person
    - lib:Work SubClassOf lib:title max 1
    - lib:title Functional
    gained: ['lib:Yearbook SubClassOf lib:Book', 'lib:author Domain lib:Book', 'shop:price Domain lib:Work']
    also_lost: []
    also_gained: []
    terms_removed: ['http://example.org/library#Periodical']
    terms_added: ['http://example.org/shop#price']
    outside_removed: []
    outside_added: []
    removed_without_effect: ['lib:author Domain lib:Work']
    added_without_effect: []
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
graph broken.ttl --format json:
  status: 0
  json:
    nodes:
    - {id: 0, label: 'ph:Call', term: 'http://example.org/phones#Call', empty: false}
    - {id: 1, label: 'ph:MobileCall', term: 'http://example.org/phones#MobileCall', empty: true, rank: 0}
    - {id: 2, label: 'ph:VoipCall', term: 'http://example.org/phones#VoipCall', empty: true, rank: 1}
    arcs:
    - {from: 1, to: 0, kind: stated}
    - {from: 2, to: 1, kind: stated}
    disjoint:
    - [0, 1]
mediate integration/library.ttl integration/shop.ttl --map integration/library-shop.sssom.tsv --format json:
  status: 0
  json:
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
mapping check integration/carrier.map --source integration/carrier.ttl --target integration/application.ttl --format json:
  status: 1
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
mapping revise integration/carrier.map --source integration/carrier.ttl --target integration/application.ttl --format json:
  status: 0
  json:
    mapping: |
      Prefix: a: <http://example.org/company#>
      Prefix: s: <http://example.org/carrier#>

      a:MobilePhone EquivalentTo s:Nextel and not (s:id min 2)
      a:number EquivalentTo s:id
      a:MobileCall EquivalentTo s:PhoneCall and (s:byNextel min 1)
      a:mobPlacedBy EquivalentTo s:byNextel
      a:mobPlacedBy Range not (s:id min 2)
    changed: ['a:MobilePhone', 'a:mobPlacedBy']
    added: []
    obstacles: []
validate integration/library.ttl --data integration/holdings.ttl --format json:
  status: 1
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
validate integration/application.ttl --data integration/calls.ttl --explicit --format json:
  status: 0
  json:
    valid: true
    contradictions: 0
    missing: 0
    violations: []
    kept: 3
    weakened: 0
    ignored: 0
    complete: true
    unread_imports: []
    caveats: []
    warnings: '...'
classify reasoning/zoo.ttl --format json:
  status: 0
  json:
    consistent: true
    classes:
    - class: http://example.org/zoo#Animal
      parents: []
      equivalents: []
    - class: http://example.org/zoo#Giraffe
      parents: ['http://example.org/zoo#Animal']
      equivalents: []
    - class: http://example.org/zoo#Herbivore
      parents: ['http://example.org/zoo#Animal']
      equivalents: []
    - class: http://example.org/zoo#Keeper
      parents: []
      equivalents: []
    - class: http://example.org/zoo#Leaf
      parents: ['http://example.org/zoo#Plant']
      equivalents: []
    - class: http://example.org/zoo#Lion
      parents: ['http://example.org/zoo#Animal']
      equivalents: []
    - class: http://example.org/zoo#Plant
      parents: []
      equivalents: []
    empty: []
    layer: lightweight
    engine: '...'
    complete: false
    gaps: '...'
    warnings: '...'
consistent reasoning/zoo.ttl --data reasoning/animals.ttl --format json:
  status: 0
  json: {consistent: true, answer: true, verdict: cannot tell, reason: '...', layer: individuals, engine: '...', complete: false, gaps: '...', warnings: '...'}
consistent reasoning/zoo.ttl --data reasoning/mistake.ttl --format json:
  status: 1
  json: {consistent: false, answer: false, verdict: 'no', reason: '...', layer: individuals, engine: '...', complete: true, gaps: '...', warnings: '...'}
types reasoning/zoo.ttl keeper1 --data reasoning/animals.ttl --format json:
  status: 0
  json:
    individual: http://example.org/zoo#keeper1
    types: ['http://example.org/zoo#Keeper']
    layer: individuals
    engine: '...'
    complete: false
    gaps: '...'
    warnings: '...'
instances reasoning/zoo.ttl Animal --data reasoning/animals.ttl --format json:
  status: 0
  json:
    class: http://example.org/zoo#Animal
    instances: ['http://example.org/zoo#giraffe1', 'http://example.org/zoo#lion1']
    layer: individuals
    engine: '...'
    complete: false
    gaps: '...'
    warnings: '...'
show apo.ttl: |
  mo:CorporateBody SubClassOf foaf:Organization
  mo:Label SubClassOf mo:CorporateBody
  mo:MusicArtist SubClassOf foaf:Agent
  mo:MusicGroup SubClassOf mo:MusicArtist
  mo:MusicGroup SubClassOf foaf:Group
  mo:SoloMusicArtist SubClassOf mo:MusicArtist
  mo:SoloMusicArtist SubClassOf foaf:Person
  foaf:Group SubClassOf foaf:Agent
  foaf:Organization SubClassOf foaf:Agent
  mo:member_of Domain foaf:Person
  mo:member_of Range foaf:Group
  foaf:name Domain foaf:Person
  foaf:name Range xsd:string
  foaf:Person DisjointWith foaf:Organization
show reasoning/zoo.ttl: |
  zoo:fedBy InverseOf zoo:feeds
  zoo:Giraffe SubClassOf zoo:Animal
  zoo:Herbivore SubClassOf zoo:Animal
  zoo:Leaf SubClassOf zoo:Plant
  zoo:Lion SubClassOf zoo:eats min 1
  zoo:eats Domain zoo:Animal
  zoo:feeds Domain zoo:Keeper
  zoo:feeds Range zoo:Animal
  zoo:Plant DisjointWith zoo:Animal
show music.ttl --names labels: |
  'corporate body' SubClassOf foaf:Organization
  'record label' SubClassOf 'corporate body'
  'music artist' SubClassOf foaf:Agent
  'music group' SubClassOf 'music artist'
  'music group' SubClassOf foaf:Group
  'solo artist' SubClassOf 'music artist'
  'solo artist' SubClassOf foaf:Person
  'member of' Domain foaf:Person
  'member of' Range foaf:Group
'implies apo.ttl ''x:Label DisjointWith mo:SoloMusicArtist'' --prefix ''x: http://purl.org/ontology/mo/''': |
  yes
implies reasoning/zoo.ttl 'Giraffe SubClassOf Herbivore' --reasoner dl: |
  yes
classify reasoning/zoo.ttl --reasoner dl: |
  owl:Thing
    zoo:Animal
      zoo:Herbivore
        zoo:Giraffe
      zoo:Lion
    zoo:Keeper
    zoo:Plant
      zoo:Leaf
repair broken.ttl --pick 1: |
  ph:MobileCall SubClassOf ph:Call
types reasoning/zoo.ttl keeper1 --data reasoning/animals.ttl: |
  zoo:Keeper
mapping revise integration/carrier.map --source integration/carrier.ttl --target integration/application.ttl: |
  Prefix: a: <http://example.org/company#>
  Prefix: s: <http://example.org/carrier#>

  a:MobilePhone EquivalentTo s:Nextel and not (s:id min 2)
  a:number EquivalentTo s:id
  a:MobileCall EquivalentTo s:PhoneCall and (s:byNextel min 1)
  a:mobPlacedBy EquivalentTo s:byNextel
  a:mobPlacedBy Range not (s:id min 2)
mapping extend integration/carrier.map --target integration/company.ttl: |
  Prefix: a: <http://example.org/company#>
  Prefix: s: <http://example.org/carrier#>

  a:MobilePhone EquivalentTo s:Nextel
  a:number EquivalentTo s:id
  a:MobileCall EquivalentTo s:PhoneCall and (s:byNextel min 1)
  a:mobPlacedBy EquivalentTo s:byNextel
  a:Call EquivalentTo (s:PhoneCall and (s:byNextel min 1)) or (s:byNextel min 1)
  a:Phone EquivalentTo s:Nextel or (inverse s:byNextel min 1) or (s:id min 1)
export literals.ttl: |
  @prefix ex: <http://example.org/shelf#> .
  @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .

  ex:atlas ex:price "01.50"^^xsd:decimal ;
      ex:pages "007"^^xsd:int ;
      ex:weight "1.0E0"^^xsd:double ;
      ex:lent "1"^^xsd:boolean ;
      ex:title "Atlas"@en-gb, "Übersicht 地図"@de ;
      ex:note "two\nlines, a \"quote\" and a \\" ;
      ex:authors ( ex:one ex:two ) ;
      ex:place [ ex:row 3 ] .

  _:b1 ex:beside [ ex:beside _:b1 ] .
diff phones-v1.ttl phones-v2.ttl --fail-on never --format turtle: |
  @prefix lw: <urn:lwonto:> .
  @prefix ph: <http://example.org/phones#> .

  [] a lw:Diff ;
      lw:verdict "incomparable" ;
      lw:lost [
              lw:text "ph:MobileCall DisjointWith ph:Call" ;
              lw:kind lw:Disjointness ;
              lw:term ph:Call, ph:MobileCall
          ],
          [
              lw:text "ph:MobilePhone DisjointWith ph:FixedPhone" ;
              lw:kind lw:Disjointness ;
              lw:term ph:FixedPhone, ph:MobilePhone
          ] ;
      lw:gained [
          lw:text "ph:MobileCall SubClassOf ph:Call" ;
          lw:kind lw:Inclusion ;
          lw:term ph:MobileCall, ph:Call
      ] .
graph broken.ttl --format turtle: |
  @prefix lw: <urn:lwonto:> .
  @prefix ph: <http://example.org/phones#> .
  @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .

  ph:Call a lw:Concept ;
      rdfs:label "ph:Call" .

  ph:MobileCall a lw:Concept ;
      rdfs:label "ph:MobileCall" ;
      lw:rank 0 ;
      lw:arc ph:Call ;
      lw:statedArc ph:Call .

  ph:VoipCall a lw:Concept ;
      rdfs:label "ph:VoipCall" ;
      lw:rank 1 ;
      lw:arc ph:MobileCall ;
      lw:statedArc ph:MobileCall .

  [] a lw:Disjointness ;
      lw:member ph:Call, ph:MobileCall .
alignment --map integration/library-shop.sssom.tsv: |
  @prefix align: <http://knowledgeweb.semanticweb.org/heterogeneity/alignment#> .
  @prefix lib: <http://example.org/library#> .
  @prefix shop: <http://example.org/shop#> .
  @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .

  [] a align:Alignment ;
      align:map [
              a align:Cell ;
              align:entity1 lib:Book ;
              align:entity2 shop:Book ;
              align:relation "=" ;
              align:measure "1.0"^^xsd:float
          ],
          [
              a align:Cell ;
              align:entity1 lib:Person ;
              align:entity2 shop:Writer ;
              align:relation "=" ;
              align:measure "1.0"^^xsd:float
          ],
          [
              a align:Cell ;
              align:entity1 lib:Work ;
              align:entity2 shop:Item ;
              align:relation "=" ;
              align:measure "1.0"^^xsd:float
          ],
          [
              a align:Cell ;
              align:entity1 lib:Yearbook ;
              align:entity2 shop:Almanac ;
              align:relation "=" ;
              align:measure "1.0"^^xsd:float
          ],
          [
              a align:Cell ;
              align:entity1 lib:author ;
              align:entity2 shop:writtenBy ;
              align:relation "=" ;
              align:measure "1.0"^^xsd:float
          ],
          [
              a align:Cell ;
              align:entity1 lib:title ;
              align:entity2 shop:name ;
              align:relation "=" ;
              align:measure "1.0"^^xsd:float
          ] .
mapping apply integration/carrier.map --source integration/carrier.ttl --data integration/calls.ttl: |
  @prefix a: <http://example.org/company#> .
  @prefix d: <http://example.org/data/> .

  d:call1 a a:MobileCall ;
      a:mobPlacedBy d:phone1 .

  d:call2 a a:MobileCall ;
      a:mobPlacedBy d:phone2 .

  d:phone1 a a:MobilePhone ;
      a:number "555-0101" .

  d:phone2 a a:MobilePhone ;
      a:number "555-0102", "555-0103" .
shacl integration/application.ttl: |
  @prefix a: <http://example.org/company#> .
  @prefix sh: <http://www.w3.org/ns/shacl#> .
  @prefix shape: <urn:lwonto:shape:> .

  shape:1 a sh:PropertyShape ;
      sh:targetSubjectsOf a:mobPlacedBy ;
      sh:message "a:mobPlacedBy Range a:MobilePhone" ;
      sh:severity sh:Violation ;
      sh:path a:mobPlacedBy ;
      sh:nodeKind sh:BlankNodeOrIRI .

  shape:2 a sh:PropertyShape ;
      sh:targetClass a:MobilePhone ;
      sh:targetObjectsOf a:mobPlacedBy ;
      sh:message "a:MobilePhone SubClassOf a:number max 1" ;
      sh:severity sh:Violation ;
      sh:path a:number ;
      sh:maxCount 1 .
classify phones-v2.ttl --format turtle: |
  @prefix owl: <http://www.w3.org/2002/07/owl#> .
  @prefix ph: <http://example.org/phones#> .
  @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .

  [] a owl:Ontology ;
      rdfs:comment "Classified by layer lightweight, complete" .

  ph:Call a owl:Class ;
      rdfs:label "call" .

  ph:FixedPhone a owl:Class ;
      rdfs:subClassOf ph:Phone ;
      rdfs:label "fixed phone" .

  ph:MobileCall a owl:Class ;
      rdfs:subClassOf ph:Call ;
      rdfs:label "mobile call" .

  ph:MobilePhone a owl:Class ;
      rdfs:subClassOf ph:Phone ;
      rdfs:label "mobile phone" .

  ph:Phone a owl:Class ;
      rdfs:label "phone" .
load phones-v1.ttl --as phones --tag v1 -m 'First release' --format json: {graph: 'urn:lwonto:graph:phones', revision: 1, hash: e466946ed2e8285847d480c7cc1d8e0febbe347022d32a45d4601e144a3929da, changed: true, created: true, warnings: '...', report: '...'}
load phones-v1.ttl --as phones --format json: {graph: 'urn:lwonto:graph:phones', revision: 1, hash: e466946ed2e8285847d480c7cc1d8e0febbe347022d32a45d4601e144a3929da, changed: false, created: false, warnings: '...', report: '...'}
load phones-v2.ttl --as phones --format json: {graph: 'urn:lwonto:graph:phones', revision: 2, hash: 374b4687873eb48874b98b178bbcb722afe28ff4f03e238b3935d42879702334, changed: true, created: false, warnings: '...', report: '...'}
tag phones v2 --format json:
  revision: 2
  hash: 374b4687873eb48874b98b178bbcb722afe28ff4f03e238b3935d42879702334
  time: '...'
  tags: [v2]
  message: ''
  triples: 14
  operation: null
  origin: []
tag phones@1 v2 --move --format json:
  revision: 1
  hash: e466946ed2e8285847d480c7cc1d8e0febbe347022d32a45d4601e144a3929da
  time: '...'
  tags: [v1, v2]
  message: First release
  triples: 15
  operation: null
  origin: []
load literals.ttl --as shelf --unversioned --format json: {graph: 'urn:lwonto:graph:shelf', revision: null, hash: 4f2f3eed836d352ed2c2866b580d4f4ffdcdae42d50a50dd6b1223ca3211cd9e, changed: true, created: true, warnings: '...'}
restore phones@v1 -m Back --format json: {graph: 'urn:lwonto:graph:phones', revision: 3, hash: e466946ed2e8285847d480c7cc1d8e0febbe347022d32a45d4601e144a3929da, changed: true, created: false, warnings: '...'}
log phones --format json:
- revision: 1
  hash: e466946ed2e8285847d480c7cc1d8e0febbe347022d32a45d4601e144a3929da
  time: '...'
  tags: [v1, v2]
  message: First release
  triples: 15
  operation: null
  origin: []
- revision: 2
  hash: 374b4687873eb48874b98b178bbcb722afe28ff4f03e238b3935d42879702334
  time: '...'
  tags: []
  message: ''
  triples: 14
  operation: null
  origin: []
- revision: 3
  hash: e466946ed2e8285847d480c7cc1d8e0febbe347022d32a45d4601e144a3929da
  time: '...'
  tags: []
  message: Back
  triples: 15
  operation: null
  origin: []
- revision: 4
  hash: 3569e5eb689fe31d615592092b816fbcd3310c4dcd934a031e82db96e6c456b6
  time: '...'
  tags: []
  message: Fax
  triples: 16
  operation: null
  origin: []
list --format json:
- graph: urn:lwonto:graph:minimal
  name: minimal
  versioned: true
  revision: 1
  hash: '...'
  time: '...'
  tags: [small]
  message: ''
  triples: '...'
  operation: '...'
  origin:
  - {graph: 'urn:lwonto:graph:phones', revision: 2, hash: '...'}
  stale: true
  moved_on: ['urn:lwonto:graph:phones']
- graph: urn:lwonto:graph:phones
  name: phones
  versioned: true
  revision: 4
  hash: '...'
  time: '...'
  tags: []
  message: Fax
  triples: '...'
  operation: '...'
  origin: []
  stale: false
  moved_on: []
- graph: urn:lwonto:graph:shelf
  name: shelf
  versioned: false
  revision: null
  hash: '...'
  time: '...'
  tags: []
  message: ''
  triples: '...'
  operation: '...'
  origin: []
  stale: false
  moved_on: []
export phones@2: |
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
      rdfs:subClassOf ph:Call .

  ph:MobilePhone a owl:Class ;
      rdfs:label "mobile phone" ;
      rdfs:subClassOf ph:Phone .

  ph:Phone a owl:Class ;
      rdfs:label "phone" .

  <http://example.org/phones> a owl:Ontology .
query: |
  ?c
  <http://example.org/phones#Fax>
  <http://example.org/phones#FixedPhone>
  <http://example.org/phones#MobilePhone>
query --format table: |
  ?c
  ph:Fax
  ph:FixedPhone
  ph:MobilePhone
query --format csv: |
  c
  http://example.org/phones#Fax
  http://example.org/phones#FixedPhone
  http://example.org/phones#MobilePhone
query --format tsv: |
  ?c
  <http://example.org/phones#Fax>
  <http://example.org/phones#FixedPhone>
  <http://example.org/phones#MobilePhone>
query 'SELECT ?c { GRAPH lwg:phones { ?c rdfs:subClassOf ph:Phone } } ORDER BY ?c' --format json:
  head:
    vars: [c]
  results:
    bindings:
    - c: {type: uri, value: 'http://example.org/phones#Fax'}
    - c: {type: uri, value: 'http://example.org/phones#FixedPhone'}
    - c: {type: uri, value: 'http://example.org/phones#MobilePhone'}
drop phones --format json: {dropped: phones}
restore phones --format json: {graph: 'urn:lwonto:graph:phones', revision: 5, hash: 3569e5eb689fe31d615592092b816fbcd3310c4dcd934a031e82db96e6c456b6, changed: true, created: true, warnings: '...'}
