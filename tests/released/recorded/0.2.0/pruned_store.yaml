list:
- graph: urn:lwonto:graph:copy
  name: copy
  versioned: true
  revision: 2
  hash: fd9faab25f0c3ab9b9fea418088603e43b365e195054e4fd08b749458db49c9d
  time: '2026-12-25T10:57:21Z'
  tags: []
  message: ''
  triples: 56
  operation: null
  origin: []
  stale: false
  moved_on: []
- graph: urn:lwonto:graph:cycling
  name: cycling
  versioned: true
  revision: 1
  hash: 83928b2b1a1d79300fd26b047299e754f65f8a45cc4a4a0349746221f9767a63
  time: '2026-12-25T10:57:21Z'
  tags: ['2026']
  message: ''
  triples: 78
  operation: null
  origin: []
  stale: false
  moved_on: []
- graph: urn:lwonto:graph:inferred
  name: inferred
  versioned: true
  revision: 1
  hash: 0a8dc71e0342b28fe505adc302d057cbf8a356cdf8356f58dcb8c7ea623bb4ac
  time: '2026-12-25T10:57:21Z'
  tags: []
  message: ''
  triples: 58
  operation: infer(<http://example.org/lung>)
  origin:
  - {graph: 'urn:lwonto:graph:lung', revision: 1, hash: c4a2f434d8ccc4d87309cca957de89979a0e3c51439db2d7420afef7d8341215}
  stale: false
  moved_on: []
- graph: urn:lwonto:graph:large
  name: large
  versioned: true
  revision: 1
  hash: 65d1e4d717762fcaf0f08907e87d778b48dc0959e35a8b0c64eac50c3d50a70b
  time: '2026-12-25T10:57:25Z'
  tags: []
  message: ''
  triples: 50405
  operation: null
  origin: []
  stale: false
  moved_on: []
- graph: urn:lwonto:graph:lung
  name: lung
  versioned: true
  revision: 1
  hash: c4a2f434d8ccc4d87309cca957de89979a0e3c51439db2d7420afef7d8341215
  time: '2026-12-25T10:57:20Z'
  tags: [v1]
  message: ''
  triples: 54
  operation: null
  origin: []
  stale: false
  moved_on: []
- graph: urn:lwonto:graph:module
  name: module
  versioned: true
  revision: 1
  hash: b8fd733104741b901dc2d5930f7526e0fc39b34d0e7ae8fb7569893334be6ac7
  time: '2026-12-25T10:57:20Z'
  tags: [core]
  message: ''
  triples: 42
  operation: module(<http://example.org/lung>)
  origin:
  - {graph: 'urn:lwonto:graph:lung', revision: 1, hash: c4a2f434d8ccc4d87309cca957de89979a0e3c51439db2d7420afef7d8341215}
  stale: false
  moved_on: []
- graph: urn:lwonto:graph:orphan
  name: orphan
  versioned: true
  revision: 1
  hash: 353a69848908bc537ac30fb288340b3a5d08d81dd99249ede82240773872d78b
  time: '2026-12-25T10:57:19Z'
  tags: []
  message: ''
  triples: 7
  operation: minimize(an unnamed ontology)
  origin:
  - {graph: 'urn:lwonto:graph:phones', revision: 3, hash: 3d1c781f244026b5efe802054759d5bbc260c8681041a76c4d9789f2748f2c1d}
  stale: true
  moved_on: ['urn:lwonto:graph:phones']
- graph: urn:lwonto:graph:phones
  name: phones
  versioned: true
  revision: 6
  hash: 3569e5eb689fe31d615592092b816fbcd3310c4dcd934a031e82db96e6c456b6
  time: '2026-12-25T10:57:20Z'
  tags: []
  message: Télécopie
  triples: 16
  operation: null
  origin: []
  stale: false
  moved_on: []
- graph: urn:lwonto:graph:unversioned
  name: unversioned
  versioned: false
  revision: null
  hash: 127e8a714149797c69f35382ba5eb3914fc6dc02ba487e6df50ead7779c98191
  time: '2026-12-25T10:57:23Z'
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
  revision: 4
  hash: c4fdce3e6e66ff1e021417a41bc61093870b10d1f57f2e728d6d0de91d341cda
  time: '2026-12-25T10:57:22Z'
  tags: []
  message: ''
  triples: 10
  operation: merge3(an unnamed ontology, an unnamed ontology, an unnamed ontology)
  origin:
  - {graph: 'urn:lwonto:graph:zoo', revision: 2, hash: 3b26c438cbdcc1c0f4690ec01443be7e38a69cdcaf691877c210b49ca48a7c1a}
  - {graph: 'urn:lwonto:graph:zoo', revision: 3, hash: e96e2543c436141212a5275f17868f0ea3832e03994966dfa0f5fda86ef4100e}
  - {graph: 'urn:lwonto:graph:zoo', revision: 1, hash: 90e80b1b824fec67e6e451c71c1a806b6c38340733a97a941d3d20c7c68e2ae7}
  stale: false
  moved_on: []
log phones:
- revision: 2
  hash: 374b4687873eb48874b98b178bbcb722afe28ff4f03e238b3935d42879702334
  time: '2026-12-25T10:57:19Z'
  tags: [v2]
  message: From phones-v2
  triples: 14
  operation: null
  origin: []
- revision: 5
  hash: e466946ed2e8285847d480c7cc1d8e0febbe347022d32a45d4601e144a3929da
  time: '2026-12-25T10:57:19Z'
  tags: []
  message: From phones-v1
  triples: 15
  operation: null
  origin: []
- revision: 6
  hash: 3569e5eb689fe31d615592092b816fbcd3310c4dcd934a031e82db96e6c456b6
  time: '2026-12-25T10:57:20Z'
  tags: []
  message: Télécopie
  triples: 16
  operation: null
  origin: []
log orphan:
- revision: 1
  hash: 353a69848908bc537ac30fb288340b3a5d08d81dd99249ede82240773872d78b
  time: '2026-12-25T10:57:19Z'
  tags: []
  message: ''
  triples: 7
  operation: minimize(an unnamed ontology)
  origin:
  - {graph: 'urn:lwonto:graph:phones', revision: 3, hash: 3d1c781f244026b5efe802054759d5bbc260c8681041a76c4d9789f2748f2c1d}
log lung:
- revision: 1
  hash: c4a2f434d8ccc4d87309cca957de89979a0e3c51439db2d7420afef7d8341215
  time: '2026-12-25T10:57:20Z'
  tags: [v1]
  message: ''
  triples: 54
  operation: null
  origin: []
log module:
- revision: 1
  hash: b8fd733104741b901dc2d5930f7526e0fc39b34d0e7ae8fb7569893334be6ac7
  time: '2026-12-25T10:57:20Z'
  tags: [core]
  message: ''
  triples: 42
  operation: module(<http://example.org/lung>)
  origin:
  - {graph: 'urn:lwonto:graph:lung', revision: 1, hash: c4a2f434d8ccc4d87309cca957de89979a0e3c51439db2d7420afef7d8341215}
log inferred:
- revision: 1
  hash: 0a8dc71e0342b28fe505adc302d057cbf8a356cdf8356f58dcb8c7ea623bb4ac
  time: '2026-12-25T10:57:21Z'
  tags: []
  message: ''
  triples: 58
  operation: infer(<http://example.org/lung>)
  origin:
  - {graph: 'urn:lwonto:graph:lung', revision: 1, hash: c4a2f434d8ccc4d87309cca957de89979a0e3c51439db2d7420afef7d8341215}
log copy:
- revision: 2
  hash: fd9faab25f0c3ab9b9fea418088603e43b365e195054e4fd08b749458db49c9d
  time: '2026-12-25T10:57:21Z'
  tags: []
  message: ''
  triples: 56
  operation: null
  origin: []
log cycling:
- revision: 1
  hash: 83928b2b1a1d79300fd26b047299e754f65f8a45cc4a4a0349746221f9767a63
  time: '2026-12-25T10:57:21Z'
  tags: ['2026']
  message: ''
  triples: 78
  operation: null
  origin: []
log zoo:
- revision: 1
  hash: 90e80b1b824fec67e6e451c71c1a806b6c38340733a97a941d3d20c7c68e2ae7
  time: '2026-12-25T10:57:21Z'
  tags: [ancestor]
  message: ''
  triples: 7
  operation: null
  origin: []
- revision: 2
  hash: 3b26c438cbdcc1c0f4690ec01443be7e38a69cdcaf691877c210b49ca48a7c1a
  time: '2026-12-25T10:57:21Z'
  tags: [ours]
  message: ''
  triples: 8
  operation: null
  origin: []
- revision: 3
  hash: e96e2543c436141212a5275f17868f0ea3832e03994966dfa0f5fda86ef4100e
  time: '2026-12-25T10:57:21Z'
  tags: [theirs]
  message: ''
  triples: 9
  operation: null
  origin: []
- revision: 4
  hash: c4fdce3e6e66ff1e021417a41bc61093870b10d1f57f2e728d6d0de91d341cda
  time: '2026-12-25T10:57:22Z'
  tags: []
  message: ''
  triples: 10
  operation: merge3(an unnamed ontology, an unnamed ontology, an unnamed ontology)
  origin:
  - {graph: 'urn:lwonto:graph:zoo', revision: 2, hash: 3b26c438cbdcc1c0f4690ec01443be7e38a69cdcaf691877c210b49ca48a7c1a}
  - {graph: 'urn:lwonto:graph:zoo', revision: 3, hash: e96e2543c436141212a5275f17868f0ea3832e03994966dfa0f5fda86ef4100e}
  - {graph: 'urn:lwonto:graph:zoo', revision: 1, hash: 90e80b1b824fec67e6e451c71c1a806b6c38340733a97a941d3d20c7c68e2ae7}
log dropped:
- revision: 2
  hash: 824eaca9342940a5ffdb7a60fd63aec2878dbbf8a7b4941881249ec297e45154
  time: '2026-12-25T10:57:22Z'
  tags: [kept]
  message: ''
  triples: 28
  operation: null
  origin: []
log large:
- revision: 1
  hash: 65d1e4d717762fcaf0f08907e87d778b48dc0959e35a8b0c64eac50c3d50a70b
  time: '2026-12-25T10:57:25Z'
  tags: []
  message: ''
  triples: 50405
  operation: null
  origin: []
constraints of phones@2: ['ph:FixedPhone SubClassOf ph:Phone', 'ph:MobileCall SubClassOf ph:Call', 'ph:MobilePhone SubClassOf ph:Phone']
constraints of phones@5:
- ph:FixedPhone SubClassOf ph:Phone
- ph:MobilePhone SubClassOf ph:Phone
- ph:MobileCall DisjointWith ph:Call
- ph:MobilePhone DisjointWith ph:FixedPhone
constraints of phones@6:
- ph:Fax SubClassOf ph:Phone
- ph:FixedPhone SubClassOf ph:Phone
- ph:MobilePhone SubClassOf ph:Phone
- ph:MobileCall DisjointWith ph:Call
- ph:MobilePhone DisjointWith ph:FixedPhone
constraints of orphan@1: ['ph:MobileCall SubClassOf owl:Nothing', 'ph:VoipCall SubClassOf owl:Nothing']
constraints of lung@1:
- :Asthma SubClassOf :Disease
- :Asthma SubClassOf :affects min 1
- :Bronchus SubClassOf :BodyPart
- :Bronchus SubClassOf :partOf min 1
- :Flare SubClassOf :affects min 1
- :Gout SubClassOf :Disease
- :Gout SubClassOf :affects min 1
- :Joint SubClassOf :BodyPart
- :Lung SubClassOf :BodyPart
- :LungDisease SubClassOf :Disease
- :LungDisease SubClassOf :affects min 1
- :NightFlare SubClassOf :Flare
- :affects Range :BodyPart
- :partOf Range :BodyPart
- :Disease DisjointWith :BodyPart
constraints of module@1:
- :Asthma SubClassOf :Disease
- :Asthma SubClassOf :affects min 1
- :Bronchus SubClassOf :BodyPart
- :Bronchus SubClassOf :partOf min 1
- :Lung SubClassOf :BodyPart
- :LungDisease SubClassOf :Disease
- :LungDisease SubClassOf :affects min 1
- :affects Range :BodyPart
- :partOf Range :BodyPart
- :Disease DisjointWith :BodyPart
constraints of inferred@1:
- :Asthma SubClassOf :Disease
- :Asthma SubClassOf :LungDisease
- :Asthma SubClassOf :affects min 1
- :Bronchus SubClassOf :BodyPart
- :Bronchus SubClassOf :partOf min 1
- :Flare SubClassOf :affects min 1
- :Gout SubClassOf :Disease
- :Gout SubClassOf :affects min 1
- :Joint SubClassOf :BodyPart
- :Lung SubClassOf :BodyPart
- :LungDisease SubClassOf :Disease
- :LungDisease SubClassOf :affects min 1
- :NightFlare SubClassOf :Flare
- :affects Range :BodyPart
- :partOf Range :BodyPart
- :Disease DisjointWith :BodyPart
- :Flare SubClassOf owl:Nothing
- :NightFlare SubClassOf owl:Nothing
constraints of copy@2:
- :Asthma SubClassOf :Disease
- :Asthma SubClassOf :affects min 1
- :Bronchus SubClassOf :BodyPart
- :Bronchus SubClassOf :partOf min 1
- :Flare SubClassOf :affects min 1
- :Gout SubClassOf :Disease
- :Gout SubClassOf :affects min 1
- :Joint SubClassOf :BodyPart
- :Lung SubClassOf :BodyPart
- :LungDisease SubClassOf :Disease
- :LungDisease SubClassOf :affects min 1
- :NightFlare SubClassOf :Flare
- :affects Range :BodyPart
- :partOf Range :BodyPart
- :Disease DisjointWith :BodyPart
constraints of cycling@1:
- CY:0000002 SubClassOf CY:0000001
- CY:0000003 SubClassOf CY:0000001
- CY:0000003 SubClassOf BFO:0000050 min 1
- CY:0000004 SubClassOf CY:0000001
- CY:0000004 SubClassOf CY:0000003
- CY:0000004 SubClassOf BFO:0000050 min 1
- CY:0000005 SubClassOf CY:0000001
- CY:0000005 SubClassOf BFO:0000050 min 1
constraints of zoo@1: [':Bat SubClassOf :Mammal']
constraints of zoo@2: [':Bat SubClassOf :Mammal', ':Mammal DisjointWith :Bird']
constraints of zoo@3: [':Bat SubClassOf :Mammal', ':Owl SubClassOf :Bird']
constraints of zoo@4: [':Bat SubClassOf :Mammal', ':Owl SubClassOf :Bird', ':Mammal DisjointWith :Bird']
constraints of dropped@2:
- mo:CorporateBody SubClassOf foaf:Organization
- mo:Label SubClassOf mo:CorporateBody
- mo:MusicArtist SubClassOf foaf:Agent
- mo:MusicGroup SubClassOf mo:MusicArtist
- mo:MusicGroup SubClassOf foaf:Group
- mo:SoloMusicArtist SubClassOf mo:MusicArtist
- mo:SoloMusicArtist SubClassOf foaf:Person
- mo:member_of Domain foaf:Person
- mo:member_of Range foaf:Group
constraints of large@1: 224
triples of phones@2: abdba20286366c1f77da
triples of phones@5: d5a033802fa8a49bfec0
triples of phones@6: 1537b076a693b8e6d78e
triples of orphan@1: 8cb6f6e1626474fa6c98
triples of lung@1: e24d62d86a7e97bbfe97
triples of module@1: 8f78e67547096d998bd3
triples of inferred@1: 455ce9ad3289130a5121
triples of copy@2: 0faf546d2d0f90a05463
triples of cycling@1: 845d506378c82d35aea7
triples of zoo@1: cfaa7b1d53e15222e62f
triples of zoo@2: 6ac88a42a1a5c255e8aa
triples of zoo@3: 7ae9fee37e872340d1ca
triples of zoo@4: a06ba06e5001685d199c
triples of dropped@2: 65a64b1b8944c8b6ac59
triples of large@1: 94f79312c0266d4c9fd1
triples of phones@v2: abdba20286366c1f77da
triples of dropped@kept: 65a64b1b8944c8b6ac59
triples of cycling@2026: 845d506378c82d35aea7
triples of unversioned: 4c2d7a24783029bbee13
triples of lw:default: 6735d6dad71bfa0786af
sizes:
- <urn:lwonto:graph:copy> 56
- <urn:lwonto:graph:cycling> 78
- <urn:lwonto:graph:inferred> 58
- <urn:lwonto:graph:large> 50405
- <urn:lwonto:graph:lung> 54
- <urn:lwonto:graph:module> 42
- <urn:lwonto:graph:orphan> 7
- <urn:lwonto:graph:phones> 16
- <urn:lwonto:graph:unversioned> 16
- <urn:lwonto:graph:zoo> 10
- default 4
