list:
- graph: http://example.org/agents
  name: http://example.org/agents
  versioned: true
  revision: 1
  hash: 299ddacd1c69862237b7fd68144648aaa57fca7b1ed372e2f29ff7f9ce5a1c67
  time: '2026-12-21T15:36:21Z'
  tags: []
  message: ''
  triples: 21
  operation: null
  origin: []
  stale: false
  moved_on: []
- graph: urn:lwonto:graph:all
  name: all
  versioned: true
  revision: 1
  hash: 354a29bb3cef8b517cdfa477cd8e2a8ffe54d1629d3f1b130c9d0b34a6720b65
  time: '2026-12-21T15:36:21Z'
  tags: []
  message: ''
  triples: 18
  operation: INSERT from lw:closure(phones@4)
  origin:
  - {graph: 'urn:lwonto:graph:phones', revision: 4, hash: e466946ed2e8285847d480c7cc1d8e0febbe347022d32a45d4601e144a3929da}
  stale: false
  moved_on: []
- graph: urn:lwonto:graph:fragment
  name: fragment
  versioned: true
  revision: 1
  hash: a7bb2e4effdbc21c6b1cf769705e6167b16a16480abf1ac30562c46a3240154f
  time: '2026-12-21T15:36:21Z'
  tags: [core]
  message: ''
  triples: 12
  operation: project(union(<http://example.org/agents>, <http://example.org/music>))
  origin:
  - {graph: 'http://example.org/agents', revision: 1, hash: 299ddacd1c69862237b7fd68144648aaa57fca7b1ed372e2f29ff7f9ce5a1c67}
  - {graph: 'urn:lwonto:graph:music', revision: 1, hash: 824eaca9342940a5ffdb7a60fd63aec2878dbbf8a7b4941881249ec297e45154}
  stale: false
  moved_on: []
- graph: urn:lwonto:graph:music
  name: music
  versioned: true
  revision: 1
  hash: 824eaca9342940a5ffdb7a60fd63aec2878dbbf8a7b4941881249ec297e45154
  time: '2026-12-21T15:36:21Z'
  tags: []
  message: ''
  triples: 28
  operation: null
  origin: []
  stale: false
  moved_on: []
- graph: urn:lwonto:graph:phones
  name: phones
  versioned: true
  revision: 4
  hash: e466946ed2e8285847d480c7cc1d8e0febbe347022d32a45d4601e144a3929da
  time: '2026-12-21T15:36:21Z'
  tags: []
  message: Restore revision 1
  triples: 15
  operation: null
  origin: []
  stale: false
  moved_on: []
- graph: urn:lwonto:graph:shelf
  name: shelf
  versioned: true
  revision: 2
  hash: e8125e2735a661955efccce2f1f20d48c4d6a02a4aa495cad037b609cea90688
  time: '2026-12-21T15:36:21Z'
  tags: []
  message: ''
  triples: 17
  operation: null
  origin: []
  stale: false
  moved_on: []
- graph: urn:lwonto:graph:stale
  name: stale
  versioned: true
  revision: 1
  hash: 0f0feafc9b5aba3a1646cf3ce51d7a88088dd9134430906cc26ead051122b64a
  time: '2026-12-21T15:36:21Z'
  tags: []
  message: ''
  triples: 17
  operation: minimize(<http://example.org/phones>)
  origin:
  - {graph: 'urn:lwonto:graph:phones', revision: 2, hash: 374b4687873eb48874b98b178bbcb722afe28ff4f03e238b3935d42879702334}
  stale: true
  moved_on: ['urn:lwonto:graph:phones']
- graph: urn:lwonto:graph:tree
  name: tree
  versioned: true
  revision: 2
  hash: 666d676a28ebf007a51b5420a9e2449193abb8672f600a552f63f420725b7eba
  time: '2026-12-21T15:36:21Z'
  tags: []
  message: ''
  triples: 900
  operation: null
  origin: []
  stale: false
  moved_on: []
- graph: urn:lwonto:graph:unversioned
  name: unversioned
  versioned: false
  revision: null
  hash: 127e8a714149797c69f35382ba5eb3914fc6dc02ba487e6df50ead7779c98191
  time: '2026-12-21T15:36:21Z'
  tags: []
  message: ''
  triples: 16
  operation: null
  origin: []
  stale: false
  moved_on: []
- graph: urn:lwonto:graph:zoo
  name: zoo
  versioned: true
  revision: 2
  hash: b9c4c056cef80e6e1f95f7b19b8685396d00901b3e9b10aa95f82401610939f5
  time: '2026-12-21T15:36:21Z'
  tags: []
  message: ''
  triples: 39
  operation: null
  origin: []
  stale: false
  moved_on: []
log phones:
- revision: 1
  hash: e466946ed2e8285847d480c7cc1d8e0febbe347022d32a45d4601e144a3929da
  time: '2026-12-21T15:36:21Z'
  tags: [v1]
  message: First release
  triples: 15
  operation: null
  origin: []
- revision: 2
  hash: 374b4687873eb48874b98b178bbcb722afe28ff4f03e238b3935d42879702334
  time: '2026-12-21T15:36:21Z'
  tags: [v2, '2019']
  message: A mobile call is a call
  triples: 14
  operation: null
  origin: []
- revision: 3
  hash: 66d1439282b52a036594d8ea359272f9d53e7bc7512c09c4b3ca5d2f587df466
  time: '2026-12-21T15:36:21Z'
  tags: []
  message: Télécopie
  triples: 15
  operation: null
  origin: []
- revision: 4
  hash: e466946ed2e8285847d480c7cc1d8e0febbe347022d32a45d4601e144a3929da
  time: '2026-12-21T15:36:21Z'
  tags: []
  message: Restore revision 1
  triples: 15
  operation: null
  origin: []
log stale:
- revision: 1
  hash: 0f0feafc9b5aba3a1646cf3ce51d7a88088dd9134430906cc26ead051122b64a
  time: '2026-12-21T15:36:21Z'
  tags: []
  message: ''
  triples: 17
  operation: minimize(<http://example.org/phones>)
  origin:
  - {graph: 'urn:lwonto:graph:phones', revision: 2, hash: 374b4687873eb48874b98b178bbcb722afe28ff4f03e238b3935d42879702334}
log http://example.org/agents:
- revision: 1
  hash: 299ddacd1c69862237b7fd68144648aaa57fca7b1ed372e2f29ff7f9ce5a1c67
  time: '2026-12-21T15:36:21Z'
  tags: []
  message: ''
  triples: 21
  operation: null
  origin: []
log music:
- revision: 1
  hash: 824eaca9342940a5ffdb7a60fd63aec2878dbbf8a7b4941881249ec297e45154
  time: '2026-12-21T15:36:21Z'
  tags: []
  message: ''
  triples: 28
  operation: null
  origin: []
log fragment:
- revision: 1
  hash: a7bb2e4effdbc21c6b1cf769705e6167b16a16480abf1ac30562c46a3240154f
  time: '2026-12-21T15:36:21Z'
  tags: [core]
  message: ''
  triples: 12
  operation: project(union(<http://example.org/agents>, <http://example.org/music>))
  origin:
  - {graph: 'http://example.org/agents', revision: 1, hash: 299ddacd1c69862237b7fd68144648aaa57fca7b1ed372e2f29ff7f9ce5a1c67}
  - {graph: 'urn:lwonto:graph:music', revision: 1, hash: 824eaca9342940a5ffdb7a60fd63aec2878dbbf8a7b4941881249ec297e45154}
log all:
- revision: 1
  hash: 354a29bb3cef8b517cdfa477cd8e2a8ffe54d1629d3f1b130c9d0b34a6720b65
  time: '2026-12-21T15:36:21Z'
  tags: []
  message: ''
  triples: 18
  operation: INSERT from lw:closure(phones@4)
  origin:
  - {graph: 'urn:lwonto:graph:phones', revision: 4, hash: e466946ed2e8285847d480c7cc1d8e0febbe347022d32a45d4601e144a3929da}
log zoo:
- revision: 1
  hash: 3195348ce5826910ca9628fe388d2ad487fa3521d435d369868fa7540ae1d7f1
  time: '2026-12-21T15:36:21Z'
  tags: []
  message: ''
  triples: 36
  operation: null
  origin: []
- revision: 2
  hash: b9c4c056cef80e6e1f95f7b19b8685396d00901b3e9b10aa95f82401610939f5
  time: '2026-12-21T15:36:21Z'
  tags: []
  message: ''
  triples: 39
  operation: null
  origin: []
log shelf:
- revision: 1
  hash: c64a903c6ccf5962a02b4c9effec52a5085d293c2652477c2e595ba4df88134a
  time: '2026-12-21T15:36:21Z'
  tags: []
  message: ''
  triples: 16
  operation: null
  origin: []
- revision: 2
  hash: e8125e2735a661955efccce2f1f20d48c4d6a02a4aa495cad037b609cea90688
  time: '2026-12-21T15:36:21Z'
  tags: []
  message: ''
  triples: 17
  operation: null
  origin: []
log tree:
- revision: 1
  hash: ec8e26e8e725c76e31ae6e999dcd5a0cd6814691fd952a815b1f3ae40d86780e
  time: '2026-12-21T15:36:21Z'
  tags: []
  message: ''
  triples: 899
  operation: null
  origin: []
- revision: 2
  hash: 666d676a28ebf007a51b5420a9e2449193abb8672f600a552f63f420725b7eba
  time: '2026-12-21T15:36:21Z'
  tags: []
  message: ''
  triples: 900
  operation: null
  origin: []
log dropped:
- revision: 1
  hash: a0cdd6d8781ed3c2a7ddca7775e32d9409c7243f1fd0051fc42ef110ae96899e
  time: '2026-12-21T15:36:21Z'
  tags: [kept]
  message: ''
  triples: 26
  operation: null
  origin: []
- revision: 2
  hash: 1d327ee39f4af1ed8200681df2d835334994b819404d15e70ce24c28db0bb957
  time: '2026-12-21T15:36:21Z'
  tags: []
  message: ''
  triples: 13
  operation: null
  origin: []
constraints of phones@1:
- ph:FixedPhone SubClassOf ph:Phone
- ph:MobilePhone SubClassOf ph:Phone
- ph:MobileCall DisjointWith ph:Call
- ph:MobilePhone DisjointWith ph:FixedPhone
constraints of phones@2: ['ph:FixedPhone SubClassOf ph:Phone', 'ph:MobileCall SubClassOf ph:Call', 'ph:MobilePhone SubClassOf ph:Phone']
constraints of phones@3:
- ph:Fax SubClassOf ph:Phone
- ph:FixedPhone SubClassOf ph:Phone
- ph:MobileCall SubClassOf ph:Call
- ph:MobilePhone SubClassOf ph:Phone
constraints of phones@4:
- ph:FixedPhone SubClassOf ph:Phone
- ph:MobilePhone SubClassOf ph:Phone
- ph:MobileCall DisjointWith ph:Call
- ph:MobilePhone DisjointWith ph:FixedPhone
constraints of stale@1: ['ph:FixedPhone SubClassOf ph:Phone', 'ph:MobileCall SubClassOf ph:Call', 'ph:MobilePhone SubClassOf ph:Phone']
constraints of http://example.org/agents@1:
- foaf:Group SubClassOf foaf:Agent
- foaf:Organization SubClassOf foaf:Agent
- foaf:Person SubClassOf foaf:Agent
- foaf:account Domain foaf:Agent
- foaf:name Domain foaf:Person
- foaf:name Range xsd:string
- foaf:Person DisjointWith foaf:Organization
constraints of music@1:
- mo:CorporateBody SubClassOf foaf:Organization
- mo:Label SubClassOf mo:CorporateBody
- mo:MusicArtist SubClassOf foaf:Agent
- mo:MusicGroup SubClassOf mo:MusicArtist
- mo:MusicGroup SubClassOf foaf:Group
- mo:SoloMusicArtist SubClassOf mo:MusicArtist
- mo:SoloMusicArtist SubClassOf foaf:Person
- mo:member_of Domain foaf:Person
- mo:member_of Range foaf:Group
constraints of fragment@1: ['mo:SoloMusicArtist DisjointWith mo:Label']
constraints of all@1:
- ph:FixedPhone SubClassOf ph:Phone
- ph:MobilePhone SubClassOf ph:Phone
- ph:MobileCall DisjointWith ph:Call
- ph:MobilePhone DisjointWith ph:FixedPhone
constraints of zoo@1:
- zoo:fedBy InverseOf zoo:feeds
- zoo:Giraffe SubClassOf zoo:Animal
- zoo:Herbivore SubClassOf zoo:Animal
- zoo:Leaf SubClassOf zoo:Plant
- zoo:Lion SubClassOf zoo:eats min 1
- zoo:eats Domain zoo:Animal
- zoo:feeds Domain zoo:Keeper
- zoo:feeds Range zoo:Animal
- zoo:Plant DisjointWith zoo:Animal
constraints of zoo@2:
- zoo:fedBy InverseOf zoo:feeds
- zoo:Giraffe SubClassOf zoo:Animal
- zoo:Herbivore SubClassOf zoo:Animal
- zoo:Keeper EquivalentTo zoo:feeds min 1
- zoo:Leaf SubClassOf zoo:Plant
- zoo:Lion SubClassOf zoo:eats min 1
- zoo:eats Domain zoo:Animal
- zoo:feeds Range zoo:Animal
- zoo:Plant DisjointWith zoo:Animal
constraints of shelf@1: []
constraints of shelf@2: []
constraints of tree@1: 899
constraints of tree@2: 900
constraints of dropped@1:
- mo:CorporateBody SubClassOf foaf:Organization
- mo:Label SubClassOf mo:CorporateBody
- mo:MusicArtist SubClassOf foaf:Agent
- mo:MusicGroup SubClassOf mo:MusicArtist
- mo:MusicGroup SubClassOf foaf:Group
- mo:SoloMusicArtist SubClassOf mo:MusicArtist
- mo:SoloMusicArtist SubClassOf foaf:Person
- foaf:Group SubClassOf foaf:Agent
- foaf:Organization SubClassOf foaf:Agent
- mo:member_of Domain foaf:Person
- mo:member_of Range foaf:Group
- foaf:name Domain foaf:Person
- foaf:name Range xsd:string
- foaf:Person DisjointWith foaf:Organization
constraints of dropped@2:
- mo:MusicGroup SubClassOf foaf:Agent
- mo:MusicGroup SubClassOf foaf:Group
- foaf:Group SubClassOf foaf:Agent
- mo:member_of Domain foaf:Person
- mo:member_of Range foaf:Agent
- mo:member_of Range foaf:Group
- foaf:Person DisjointWith foaf:Agent
triples of phones@1: d5a033802fa8a49bfec0
triples of phones@2: abdba20286366c1f77da
triples of phones@3: 091f68c360e1f93a5107
triples of phones@4: d5a033802fa8a49bfec0
triples of stale@1: 933d5de819efe9dae5a7
triples of http://example.org/agents@1: a281de094baa913389d6
triples of music@1: 65a64b1b8944c8b6ac59
triples of fragment@1: 970de0ad04f36494971c
triples of all@1: 0a3639a570ec564d515d
triples of zoo@1: b1eb54867e446b27316f
triples of zoo@2: 73ce6efaf6cb162322c4
triples of shelf@1: 4c2d7a24783029bbee13
triples of shelf@2: 2c549124a92d9d385733
triples of tree@1: 9ee7c0a01728ce03c7e8
triples of tree@2: da74dd1c4e783972e0b6
triples of dropped@1: 37973361ac32fe66d323
triples of dropped@2: 96b10dde88b29fcc072e
triples of unversioned: 4c2d7a24783029bbee13
triples of lw:default: 6735d6dad71bfa0786af
sizes:
- <http://example.org/agents> 21
- <urn:lwonto:graph:all> 18
- <urn:lwonto:graph:fragment> 12
- <urn:lwonto:graph:music> 28
- <urn:lwonto:graph:phones> 15
- <urn:lwonto:graph:shelf> 17
- <urn:lwonto:graph:stale> 17
- <urn:lwonto:graph:tree> 900
- <urn:lwonto:graph:unversioned> 16
- <urn:lwonto:graph:zoo> 39
- default 4
