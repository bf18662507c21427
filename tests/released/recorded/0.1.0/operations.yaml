project apo.ttl --term mo:Label mo:SoloMusicArtist mo:MusicArtist foaf:name:
  text: |
    mo:SoloMusicArtist SubClassOf mo:MusicArtist
    foaf:name Range xsd:string
    mo:SoloMusicArtist DisjointWith mo:Label
    foaf:name min 1 DisjointWith mo:Label
  turtle: |
    @prefix foaf: <http://xmlns.com/foaf/0.1/> .
    @prefix mo: <http://purl.org/ontology/mo/> .
    @prefix owl: <http://www.w3.org/2002/07/owl#> .
    @prefix prov: <http://www.w3.org/ns/prov#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
    @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .

    <urn:lwonto:ontology:0e0b62220188c6972004f8d1> a owl:Ontology ;
        rdfs:comment "Derived by lwonto: project(<http://example.org/apo>)" ;
        prov:wasDerivedFrom <http://example.org/apo> .

    prov:wasDerivedFrom a owl:AnnotationProperty .

    mo:Label a owl:Class ;
        owl:disjointWith mo:SoloMusicArtist ;
        rdfs:subClassOf [ a owl:Restriction ; owl:onProperty foaf:name ; owl:maxCardinality "0"^^xsd:nonNegativeInteger ] .

    mo:MusicArtist a owl:Class .

    mo:SoloMusicArtist a owl:Class ;
        rdfs:subClassOf mo:MusicArtist .

    foaf:name a owl:DatatypeProperty ;
        rdfs:range xsd:string .
project apo.ttl --term-file terms.txt:
  text: |
    mo:SoloMusicArtist DisjointWith mo:Label
  turtle: |
    @prefix mo: <http://purl.org/ontology/mo/> .
    @prefix owl: <http://www.w3.org/2002/07/owl#> .
    @prefix prov: <http://www.w3.org/ns/prov#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .

    <urn:lwonto:ontology:269b4f74720e9c16d6b03b6b> a owl:Ontology ;
        rdfs:comment "Derived by lwonto: project(<http://example.org/apo>)" ;
        prov:wasDerivedFrom <http://example.org/apo> .

    prov:wasDerivedFrom a owl:AnnotationProperty .

    mo:Label a owl:Class ;
        owl:disjointWith mo:SoloMusicArtist .

    mo:SoloMusicArtist a owl:Class .
'project apo.ttl --term-namespace mo: --drop-term mo:MusicArtist':
  text: |
    mo:Label SubClassOf mo:CorporateBody
    mo:SoloMusicArtist DisjointWith mo:CorporateBody
    mo:member_of min 1 DisjointWith mo:CorporateBody
  turtle: |
    @prefix mo: <http://purl.org/ontology/mo/> .
    @prefix owl: <http://www.w3.org/2002/07/owl#> .
    @prefix prov: <http://www.w3.org/ns/prov#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
    @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .

    <urn:lwonto:ontology:a6c496fe5c2f8f53b431d8e2> a owl:Ontology ;
        rdfs:comment "Derived by lwonto: project(<http://example.org/apo>)" ;
        prov:wasDerivedFrom <http://example.org/apo> .

    prov:wasDerivedFrom a owl:AnnotationProperty .

    mo:CorporateBody a owl:Class ;
        owl:disjointWith mo:SoloMusicArtist ;
        rdfs:subClassOf [ a owl:Restriction ; owl:onProperty mo:member_of ; owl:maxCardinality "0"^^xsd:nonNegativeInteger ] .

    mo:Label a owl:Class ;
        rdfs:subClassOf mo:CorporateBody .

    mo:MusicGroup a owl:Class .

    mo:SoloMusicArtist a owl:Class .

    mo:member_of a owl:ObjectProperty .
project apo.ttl --descendants-of mo:MusicArtist --ancestors-of mo:Label:
  text: |
    mo:CorporateBody SubClassOf foaf:Organization
    mo:Label SubClassOf mo:CorporateBody
    mo:MusicArtist SubClassOf foaf:Agent
    mo:MusicGroup SubClassOf mo:MusicArtist
    mo:SoloMusicArtist SubClassOf mo:MusicArtist
    foaf:Organization SubClassOf foaf:Agent
    foaf:Organization DisjointWith mo:SoloMusicArtist
  turtle: |
    @prefix foaf: <http://xmlns.com/foaf/0.1/> .
    @prefix mo: <http://purl.org/ontology/mo/> .
    @prefix owl: <http://www.w3.org/2002/07/owl#> .
    @prefix prov: <http://www.w3.org/ns/prov#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .

    <urn:lwonto:ontology:49d75adbd87ad66062390828> a owl:Ontology ;
        rdfs:comment "Derived by lwonto: project(<http://example.org/apo>)" ;
        prov:wasDerivedFrom <http://example.org/apo> .

    prov:wasDerivedFrom a owl:AnnotationProperty .

    mo:CorporateBody a owl:Class ;
        rdfs:subClassOf foaf:Organization .

    mo:Label a owl:Class ;
        rdfs:subClassOf mo:CorporateBody .

    mo:MusicArtist a owl:Class ;
        rdfs:subClassOf foaf:Agent .

    mo:MusicGroup a owl:Class ;
        rdfs:subClassOf mo:MusicArtist .

    mo:SoloMusicArtist a owl:Class ;
        rdfs:subClassOf mo:MusicArtist ;
        owl:disjointWith foaf:Organization .

    foaf:Agent a owl:Class .

    foaf:Organization a owl:Class ;
        rdfs:subClassOf foaf:Agent .
project music.ttl --term mo:Label mo:CorporateBody mo:Absent --ignore-missing:
  text: |
    mo:Label SubClassOf mo:CorporateBody
  turtle: |
    @prefix mo: <http://purl.org/ontology/mo/> .
    @prefix owl: <http://www.w3.org/2002/07/owl#> .
    @prefix prov: <http://www.w3.org/ns/prov#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .

    <urn:lwonto:ontology:6dc044ce228962c60d6eb204> a owl:Ontology ;
        rdfs:comment "Derived by lwonto: project(<http://example.org/music>)" ;
        prov:wasDerivedFrom <http://example.org/music> .

    prov:wasDerivedFrom a owl:AnnotationProperty .

    mo:CorporateBody a owl:Class ;
        rdfs:label "corporate body" .

    mo:Label a owl:Class ;
        rdfs:label "record label" ;
        rdfs:comment "A firm that publishes recordings." ;
        rdfs:subClassOf mo:CorporateBody .
project reasoning/zoo.ttl --term Lion eats Animal:
  text: |
    zoo:Lion SubClassOf zoo:eats min 1
    zoo:eats Domain zoo:Animal
  turtle: |
    @prefix lw: <urn:lwonto:> .
    @prefix owl: <http://www.w3.org/2002/07/owl#> .
    @prefix prov: <http://www.w3.org/ns/prov#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
    @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
    @prefix zoo: <http://example.org/zoo#> .

    <urn:lwonto:ontology:4b2e21dfd84832a4e3d75b2e> a owl:Ontology ;
        rdfs:comment "Derived by lwonto: project(<http://example.org/zoo>)" ;
        prov:wasDerivedFrom <http://example.org/zoo> ;
        lw:lostInSources 3 .

    prov:wasDerivedFrom a owl:AnnotationProperty .

    lw:lostInSources a owl:AnnotationProperty .

    zoo:Animal a owl:Class .

    zoo:Lion a owl:Class ;
        rdfs:subClassOf [ a owl:Restriction ; owl:onProperty zoo:eats ; owl:minCardinality "1"^^xsd:nonNegativeInteger ] .

    zoo:eats a owl:ObjectProperty ;
        rdfs:domain zoo:Animal .
project reasoning/zoo.ttl --term Lion Giraffe --reasoner dl:
  text: |
    zoo:Lion DisjointWith zoo:Giraffe
  turtle: |
    @prefix lw: <urn:lwonto:> .
    @prefix owl: <http://www.w3.org/2002/07/owl#> .
    @prefix prov: <http://www.w3.org/ns/prov#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
    @prefix zoo: <http://example.org/zoo#> .

    <urn:lwonto:ontology:486757bcebcf5c853be9b35e> a owl:Ontology ;
        rdfs:comment "Derived by lwonto: project(<http://example.org/zoo>)" ;
        prov:wasDerivedFrom <http://example.org/zoo> ;
        lw:lostInSources 3 .

    prov:wasDerivedFrom a owl:AnnotationProperty .

    lw:lostInSources a owl:AnnotationProperty .

    zoo:Giraffe a owl:Class ;
        owl:disjointWith zoo:Lion .

    zoo:Lion a owl:Class .
closed integration/company.ttl --mapping integration/carrier.map:
  text: |
    a:MobileCall SubClassOf a:Call
    a:MobilePhone SubClassOf a:Phone
    a:mobPlacedBy Domain a:MobileCall
    a:mobPlacedBy Range a:MobilePhone
    a:number Domain a:Phone
    a:number Functional
  turtle: |
    @prefix a: <http://example.org/company#> .
    @prefix owl: <http://www.w3.org/2002/07/owl#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .

    <urn:lwonto:ontology:1a0c36462fc66d5e3c35d67c> a owl:Ontology ;
        rdfs:comment "Derived by lwonto: closed(an unnamed ontology)" .

    a:Call a owl:Class .

    a:MobileCall a owl:Class ;
        rdfs:subClassOf a:Call .

    a:MobilePhone a owl:Class ;
        rdfs:subClassOf a:Phone .

    a:Phone a owl:Class .

    a:mobPlacedBy a owl:ObjectProperty ;
        rdfs:domain a:MobileCall ;
        rdfs:range a:MobilePhone .

    a:number a owl:DatatypeProperty, owl:FunctionalProperty ;
        rdfs:domain a:Phone .
closed phones-v2.ttl --term ph:MobileCall --rest-empty:
  text: |
    ph:MobileCall SubClassOf ph:Call
    ph:FixedPhone SubClassOf owl:Nothing
    ph:MobilePhone SubClassOf owl:Nothing
    ph:Phone SubClassOf owl:Nothing
  turtle: |
    @prefix owl: <http://www.w3.org/2002/07/owl#> .
    @prefix ph: <http://example.org/phones#> .
    @prefix prov: <http://www.w3.org/ns/prov#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .

    <urn:lwonto:ontology:3504e09855b9d7563602d180> a owl:Ontology ;
        rdfs:comment "Derived by lwonto: closed(<http://example.org/phones>)" ;
        prov:wasDerivedFrom <http://example.org/phones> .

    prov:wasDerivedFrom a owl:AnnotationProperty .

    ph:Call a owl:Class ;
        rdfs:label "call" .

    ph:FixedPhone a owl:Class ;
        rdfs:label "fixed phone" ;
        rdfs:subClassOf owl:Nothing .

    ph:MobileCall a owl:Class ;
        rdfs:label "mobile call" ;
        rdfs:subClassOf ph:Call .

    ph:MobilePhone a owl:Class ;
        rdfs:label "mobile phone" ;
        rdfs:subClassOf owl:Nothing .

    ph:Phone a owl:Class ;
        rdfs:label "phone" ;
        rdfs:subClassOf owl:Nothing .
union agents.ttl music.ttl:
  text: |
    mo:CorporateBody SubClassOf foaf:Organization
    mo:Label SubClassOf mo:CorporateBody
    mo:MusicArtist SubClassOf foaf:Agent
    mo:MusicGroup SubClassOf mo:MusicArtist
    mo:MusicGroup SubClassOf foaf:Group
    mo:SoloMusicArtist SubClassOf mo:MusicArtist
    mo:SoloMusicArtist SubClassOf foaf:Person
    foaf:Group SubClassOf foaf:Agent
    foaf:Organization SubClassOf foaf:Agent
    foaf:Person SubClassOf foaf:Agent
    mo:member_of Domain foaf:Person
    mo:member_of Range foaf:Group
    foaf:account Domain foaf:Agent
    foaf:name Domain foaf:Person
    foaf:name Range xsd:string
    foaf:Person DisjointWith foaf:Organization
  turtle: |
    @prefix foaf: <http://xmlns.com/foaf/0.1/> .
    @prefix mo: <http://purl.org/ontology/mo/> .
    @prefix owl: <http://www.w3.org/2002/07/owl#> .
    @prefix prov: <http://www.w3.org/ns/prov#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
    @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .

    <urn:lwonto:ontology:969a01a1d3fd05c8fe209dc8> a owl:Ontology ;
        rdfs:comment "Derived by lwonto: union(<http://example.org/agents>, <http://example.org/music>)" ;
        prov:wasDerivedFrom <http://example.org/agents>, <http://example.org/music> .

    prov:wasDerivedFrom a owl:AnnotationProperty .

    mo:CorporateBody a owl:Class ;
        rdfs:label "corporate body" ;
        rdfs:subClassOf foaf:Organization .

    mo:Label a owl:Class ;
        rdfs:label "record label" ;
        rdfs:comment "A firm that publishes recordings." ;
        rdfs:subClassOf mo:CorporateBody .

    mo:MusicArtist a owl:Class ;
        rdfs:label "music artist" ;
        rdfs:subClassOf foaf:Agent .

    mo:MusicGroup a owl:Class ;
        rdfs:label "music group" ;
        rdfs:subClassOf mo:MusicArtist, foaf:Group .

    mo:SoloMusicArtist a owl:Class ;
        rdfs:label "solo artist" ;
        rdfs:comment "One person who makes music." ;
        rdfs:subClassOf mo:MusicArtist, foaf:Person .

    foaf:Agent a owl:Class ;
        rdfs:label "agent" ;
        rdfs:comment "Whoever or whatever can act." .

    foaf:Group a owl:Class ;
        rdfs:label "group" ;
        rdfs:subClassOf foaf:Agent .

    foaf:Organization a owl:Class ;
        rdfs:label "organisation" ;
        rdfs:subClassOf foaf:Agent ;
        owl:disjointWith foaf:Person .

    foaf:Person a owl:Class ;
        rdfs:label "person" ;
        rdfs:subClassOf foaf:Agent .

    mo:member_of a owl:ObjectProperty ;
        rdfs:label "member of" ;
        rdfs:domain foaf:Person ;
        rdfs:range foaf:Group .

    foaf:account a owl:ObjectProperty ;
        rdfs:label "account" ;
        rdfs:domain foaf:Agent .

    foaf:name a owl:DatatypeProperty ;
        rdfs:label "name" ;
        rdfs:domain foaf:Person ;
        rdfs:range xsd:string .
union phones-v1.ttl phones-v2.ttl:
  text: |
    ph:FixedPhone SubClassOf ph:Phone
    ph:MobilePhone SubClassOf ph:Phone
    ph:MobilePhone DisjointWith ph:FixedPhone
    ph:MobileCall SubClassOf owl:Nothing
  turtle: |
    @prefix lw: <urn:lwonto:> .
    @prefix owl: <http://www.w3.org/2002/07/owl#> .
    @prefix ph: <http://example.org/phones#> .
    @prefix prov: <http://www.w3.org/ns/prov#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .

    <urn:lwonto:ontology:462eb68afd8b3f827f195534> a owl:Ontology ;
        rdfs:comment "Derived by lwonto: union(<http://example.org/phones>, <http://example.org/phones>)" ;
        prov:wasDerivedFrom <http://example.org/phones> ;
        lw:emptiedBy "<http://example.org/phones#MobileCall> |  | <http://example.org/phones#MobileCall> SubClassOf <http://example.org/phones#Call>; <http://example.org/phones#MobileCall> DisjointWith <http://example.org/phones#Call>" .

    prov:wasDerivedFrom a owl:AnnotationProperty .

    lw:emptiedBy a owl:AnnotationProperty .

    ph:Call a owl:Class ;
        rdfs:label "call" .

    ph:FixedPhone a owl:Class ;
        rdfs:label "fixed phone" ;
        rdfs:subClassOf ph:Phone ;
        owl:disjointWith ph:MobilePhone .

    ph:MobileCall a owl:Class ;
        rdfs:label "mobile call" ;
        rdfs:subClassOf owl:Nothing .

    ph:MobilePhone a owl:Class ;
        rdfs:label "mobile phone" ;
        rdfs:subClassOf ph:Phone .

    ph:Phone a owl:Class ;
        rdfs:label "phone" .
union integration/library.ttl integration/shop.ttl --map integration/library-shop.sssom.tsv:
  text: |
    lib:Book SubClassOf lib:Work
    lib:Periodical SubClassOf lib:Work
    lib:Work EquivalentTo lib:title min 1
    lib:author Domain lib:Book
    lib:author Range lib:Person
    lib:title Range xsd:string
    shop:price Domain lib:Work
    lib:Periodical DisjointWith lib:Book
    lib:Work DisjointWith lib:Person
    lib:Yearbook SubClassOf owl:Nothing
    lib:title Functional
  turtle: |
    @prefix lib: <http://example.org/library#> .
    @prefix lw: <urn:lwonto:> .
    @prefix owl: <http://www.w3.org/2002/07/owl#> .
    @prefix prov: <http://www.w3.org/ns/prov#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
    @prefix shop: <http://example.org/shop#> .
    @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .

    <urn:lwonto:ontology:9e9fdfa4753c3a85d613041c> a owl:Ontology ;
        rdfs:comment "Derived by lwonto: union(<http://example.org/library>, rename(<http://example.org/shop>))" ;
        prov:wasDerivedFrom <http://example.org/library>, <http://example.org/shop> ;
        lw:emptiedBy "<http://example.org/library#Yearbook> | <http://example.org/library#Yearbook> = <http://example.org/shop#Almanac>; <http://example.org/library#Book> = <http://example.org/shop#Book> | <http://example.org/shop#Almanac> SubClassOf <http://example.org/shop#Book>; <http://example.org/library#Yearbook> SubClassOf <http://example.org/library#Periodical>; <http://example.org/library#Periodical> DisjointWith <http://example.org/library#Book>" .

    prov:wasDerivedFrom a owl:AnnotationProperty .

    lw:emptiedBy a owl:AnnotationProperty .

    lib:Book a owl:Class ;
        rdfs:subClassOf lib:Work ;
        owl:disjointWith lib:Periodical .

    lib:Periodical a owl:Class ;
        rdfs:subClassOf lib:Work .

    lib:Person a owl:Class ;
        owl:disjointWith lib:Work .

    lib:Work a owl:Class ;
        owl:equivalentClass [ a owl:Restriction ; owl:onProperty lib:title ; owl:minCardinality "1"^^xsd:nonNegativeInteger ] .

    lib:Yearbook a owl:Class ;
        rdfs:subClassOf owl:Nothing .

    lib:author a owl:ObjectProperty ;
        rdfs:domain lib:Book ;
        rdfs:range lib:Person .

    lib:title a owl:DatatypeProperty, owl:FunctionalProperty ;
        rdfs:range xsd:string .

    shop:price a owl:DatatypeProperty ;
        rdfs:domain lib:Work .
intersect phones-v1.ttl phones-v2.ttl:
  text: |
    ph:FixedPhone SubClassOf ph:Phone
    ph:MobilePhone SubClassOf ph:Phone
  turtle: |
    @prefix owl: <http://www.w3.org/2002/07/owl#> .
    @prefix ph: <http://example.org/phones#> .
    @prefix prov: <http://www.w3.org/ns/prov#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .

    <urn:lwonto:ontology:e2b4fe28c2398427c5f05d29> a owl:Ontology ;
        rdfs:comment "Derived by lwonto: intersect(<http://example.org/phones>, <http://example.org/phones>)" ;
        prov:wasDerivedFrom <http://example.org/phones> .

    prov:wasDerivedFrom a owl:AnnotationProperty .

    ph:Call a owl:Class ;
        rdfs:label "call" .

    ph:FixedPhone a owl:Class ;
        rdfs:label "fixed phone" ;
        rdfs:subClassOf ph:Phone .

    ph:MobileCall a owl:Class ;
        rdfs:label "mobile call" .

    ph:MobilePhone a owl:Class ;
        rdfs:label "mobile phone" ;
        rdfs:subClassOf ph:Phone .

    ph:Phone a owl:Class ;
        rdfs:label "phone" .
intersect apo.ttl pmg.ttl:
  text: |
    mo:MusicGroup SubClassOf foaf:Group
    foaf:Group SubClassOf foaf:Agent
    mo:member_of Domain foaf:Person
    mo:member_of Range foaf:Group
  turtle: |
    @prefix foaf: <http://xmlns.com/foaf/0.1/> .
    @prefix mo: <http://purl.org/ontology/mo/> .
    @prefix owl: <http://www.w3.org/2002/07/owl#> .
    @prefix prov: <http://www.w3.org/ns/prov#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .

    <urn:lwonto:ontology:a957238fe68c75ba69641496> a owl:Ontology ;
        rdfs:comment "Derived by lwonto: intersect(<http://example.org/apo>, <http://example.org/pmg>)" ;
        prov:wasDerivedFrom <http://example.org/apo>, <http://example.org/pmg> .

    prov:wasDerivedFrom a owl:AnnotationProperty .

    mo:MusicGroup a owl:Class ;
        rdfs:subClassOf foaf:Group .

    foaf:Agent a owl:Class .

    foaf:Group a owl:Class ;
        rdfs:subClassOf foaf:Agent .

    foaf:Person a owl:Class .

    mo:member_of a owl:ObjectProperty ;
        rdfs:domain foaf:Person ;
        rdfs:range foaf:Group .
intersect integration/library.ttl integration/shop.ttl --map integration/library-shop.sssom.tsv:
  text: |
    lib:Book SubClassOf lib:Work
    lib:Work EquivalentTo lib:title min 1
    lib:Yearbook SubClassOf lib:Work
    lib:author Domain lib:Work
    lib:author Range lib:Person
  turtle: |
    @prefix lib: <http://example.org/library#> .
    @prefix owl: <http://www.w3.org/2002/07/owl#> .
    @prefix prov: <http://www.w3.org/ns/prov#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
    @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .

    <urn:lwonto:ontology:94b1f61518063f639320c683> a owl:Ontology ;
        rdfs:comment "Derived by lwonto: intersect(<http://example.org/library>, rename(<http://example.org/shop>))" ;
        prov:wasDerivedFrom <http://example.org/library>, <http://example.org/shop> .

    prov:wasDerivedFrom a owl:AnnotationProperty .

    lib:Book a owl:Class ;
        rdfs:subClassOf lib:Work .

    lib:Person a owl:Class .

    lib:Work a owl:Class ;
        owl:equivalentClass [ a owl:Restriction ; owl:onProperty lib:title ; owl:minCardinality "1"^^xsd:nonNegativeInteger ] .

    lib:Yearbook a owl:Class ;
        rdfs:subClassOf lib:Work .

    lib:author a owl:ObjectProperty ;
        rdfs:domain lib:Work ;
        rdfs:range lib:Person .

    lib:title a owl:DatatypeProperty .
difference phones-v1.ttl phones-v2.ttl:
  text: |
    ph:MobileCall DisjointWith ph:Call
    ph:MobilePhone DisjointWith ph:FixedPhone
  turtle: |
    @prefix owl: <http://www.w3.org/2002/07/owl#> .
    @prefix ph: <http://example.org/phones#> .
    @prefix prov: <http://www.w3.org/ns/prov#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .

    <urn:lwonto:ontology:1a1432b09cd644d4be4e5896> a owl:Ontology ;
        rdfs:comment "Derived by lwonto: difference(<http://example.org/phones>, <http://example.org/phones>)" ;
        prov:wasDerivedFrom <http://example.org/phones> .

    prov:wasDerivedFrom a owl:AnnotationProperty .

    ph:Call a owl:Class ;
        rdfs:label "call" ;
        owl:disjointWith ph:MobileCall .

    ph:FixedPhone a owl:Class ;
        rdfs:label "fixed phone" ;
        owl:disjointWith ph:MobilePhone .

    ph:MobileCall a owl:Class ;
        rdfs:label "mobile call" .

    ph:MobilePhone a owl:Class ;
        rdfs:label "mobile phone" .

    ph:Phone a owl:Class ;
        rdfs:label "phone" .
difference phones-v1.ttl phones-v2.ttl --strict:
  text: |
    ph:MobileCall DisjointWith ph:Call
    ph:MobilePhone DisjointWith ph:FixedPhone
  turtle: |
    @prefix owl: <http://www.w3.org/2002/07/owl#> .
    @prefix ph: <http://example.org/phones#> .
    @prefix prov: <http://www.w3.org/ns/prov#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .

    <urn:lwonto:ontology:b62c35a787016b3973f232ad> a owl:Ontology ;
        rdfs:comment "Derived by lwonto: strictDifference(<http://example.org/phones>, <http://example.org/phones>)" ;
        prov:wasDerivedFrom <http://example.org/phones> .

    prov:wasDerivedFrom a owl:AnnotationProperty .

    ph:Call a owl:Class ;
        rdfs:label "call" ;
        owl:disjointWith ph:MobileCall .

    ph:FixedPhone a owl:Class ;
        rdfs:label "fixed phone" ;
        owl:disjointWith ph:MobilePhone .

    ph:MobileCall a owl:Class ;
        rdfs:label "mobile call" .

    ph:MobilePhone a owl:Class ;
        rdfs:label "mobile phone" .

    ph:Phone a owl:Class ;
        rdfs:label "phone" .
select phones-v2.ttl --constraint 'ph:Phone DisjointWith ph:Call':
  text: |
    ph:FixedPhone SubClassOf ph:Phone
    ph:MobileCall SubClassOf ph:Call
    ph:MobilePhone SubClassOf ph:Phone
    ph:Phone DisjointWith ph:Call
  turtle: |
    @prefix owl: <http://www.w3.org/2002/07/owl#> .
    @prefix ph: <http://example.org/phones#> .
    @prefix prov: <http://www.w3.org/ns/prov#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .

    <urn:lwonto:ontology:c46c945b255d81b30b9a4613> a owl:Ontology ;
        rdfs:comment "Derived by lwonto: select(<http://example.org/phones>)" ;
        prov:wasDerivedFrom <http://example.org/phones> .

    prov:wasDerivedFrom a owl:AnnotationProperty .

    ph:Call a owl:Class ;
        rdfs:label "call" ;
        owl:disjointWith ph:Phone .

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
deprecate phones-v1.ttl --constraint-file constraints.txt:
  text: |
    ph:FixedPhone SubClassOf ph:Phone
    ph:MobilePhone SubClassOf ph:Phone
    ph:MobilePhone DisjointWith ph:FixedPhone
  turtle: |
    @prefix owl: <http://www.w3.org/2002/07/owl#> .
    @prefix ph: <http://example.org/phones#> .
    @prefix prov: <http://www.w3.org/ns/prov#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .

    <urn:lwonto:ontology:0cfbab37a12d1ab698bca771> a owl:Ontology ;
        rdfs:comment "Derived by lwonto: deprecate(<http://example.org/phones>)" ;
        prov:wasDerivedFrom <http://example.org/phones> .

    prov:wasDerivedFrom a owl:AnnotationProperty .

    ph:Call a owl:Class ;
        rdfs:label "call" .

    ph:FixedPhone a owl:Class ;
        rdfs:label "fixed phone" ;
        rdfs:subClassOf ph:Phone ;
        owl:disjointWith ph:MobilePhone .

    ph:MobileCall a owl:Class ;
        rdfs:label "mobile call" .

    ph:MobilePhone a owl:Class ;
        rdfs:label "mobile phone" ;
        rdfs:subClassOf ph:Phone .

    ph:Phone a owl:Class ;
        rdfs:label "phone" .
rename music.ttl --map renames.csv:
  text: |
    mo:CorporateBody SubClassOf foaf:Organization
    mo:MusicArtist SubClassOf foaf:Agent
    mo:MusicGroup SubClassOf mo:MusicArtist
    mo:MusicGroup SubClassOf foaf:Group
    mo:RecordLabel SubClassOf mo:CorporateBody
    mo:SoloMusicArtist SubClassOf mo:MusicArtist
    mo:SoloMusicArtist SubClassOf foaf:Person
    mo:member_of Domain foaf:Person
    mo:member_of Range foaf:Group
  turtle: |
    @prefix foaf: <http://xmlns.com/foaf/0.1/> .
    @prefix mo: <http://purl.org/ontology/mo/> .
    @prefix owl: <http://www.w3.org/2002/07/owl#> .
    @prefix prov: <http://www.w3.org/ns/prov#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .

    <urn:lwonto:ontology:c8545e9143f8aec43aa7cd6c> a owl:Ontology ;
        rdfs:comment "Derived by lwonto: rename(<http://example.org/music>)" ;
        prov:wasDerivedFrom <http://example.org/music> .

    prov:wasDerivedFrom a owl:AnnotationProperty .

    mo:CorporateBody a owl:Class ;
        rdfs:label "corporate body" ;
        rdfs:subClassOf foaf:Organization .

    mo:MusicArtist a owl:Class ;
        rdfs:label "music artist" ;
        rdfs:subClassOf foaf:Agent .

    mo:MusicGroup a owl:Class ;
        rdfs:label "music group" ;
        rdfs:subClassOf mo:MusicArtist, foaf:Group .

    mo:RecordLabel a owl:Class ;
        rdfs:label "record label" ;
        rdfs:comment "A firm that publishes recordings." ;
        rdfs:subClassOf mo:CorporateBody .

    mo:SoloMusicArtist a owl:Class ;
        rdfs:label "solo artist" ;
        rdfs:comment "One person who makes music." ;
        rdfs:subClassOf mo:MusicArtist, foaf:Person .

    foaf:Agent a owl:Class .

    foaf:Group a owl:Class .

    foaf:Organization a owl:Class .

    foaf:Person a owl:Class .

    mo:member_of a owl:ObjectProperty ;
        rdfs:label "member of" ;
        rdfs:domain foaf:Person ;
        rdfs:range foaf:Group .
minimize apo.ttl:
  text: |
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
  turtle: |
    @prefix foaf: <http://xmlns.com/foaf/0.1/> .
    @prefix mo: <http://purl.org/ontology/mo/> .
    @prefix owl: <http://www.w3.org/2002/07/owl#> .
    @prefix prov: <http://www.w3.org/ns/prov#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
    @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .

    <urn:lwonto:ontology:cac85641c2dbf7836f99a2e9> a owl:Ontology ;
        rdfs:comment "Derived by lwonto: minimize(<http://example.org/apo>)" ;
        prov:wasDerivedFrom <http://example.org/apo> .

    prov:wasDerivedFrom a owl:AnnotationProperty .

    mo:CorporateBody a owl:Class ;
        rdfs:subClassOf foaf:Organization .

    mo:Label a owl:Class ;
        rdfs:subClassOf mo:CorporateBody .

    mo:MusicArtist a owl:Class ;
        rdfs:subClassOf foaf:Agent .

    mo:MusicGroup a owl:Class ;
        rdfs:subClassOf mo:MusicArtist, foaf:Group .

    mo:SoloMusicArtist a owl:Class ;
        rdfs:subClassOf mo:MusicArtist, foaf:Person .

    foaf:Agent a owl:Class .

    foaf:Group a owl:Class ;
        rdfs:subClassOf foaf:Agent .

    foaf:Organization a owl:Class ;
        rdfs:subClassOf foaf:Agent ;
        owl:disjointWith foaf:Person .

    foaf:Person a owl:Class .

    mo:member_of a owl:ObjectProperty ;
        rdfs:domain foaf:Person ;
        rdfs:range foaf:Group .

    foaf:name a owl:DatatypeProperty ;
        rdfs:domain foaf:Person ;
        rdfs:range xsd:string .
minimize reasoning/zoo.ttl:
  text: |
    zoo:fedBy InverseOf zoo:feeds
    zoo:Giraffe SubClassOf zoo:Animal
    zoo:Herbivore SubClassOf zoo:Animal
    zoo:Leaf SubClassOf zoo:Plant
    zoo:Lion SubClassOf zoo:eats min 1
    zoo:eats Domain zoo:Animal
    zoo:feeds Domain zoo:Keeper
    zoo:feeds Range zoo:Animal
    zoo:Plant DisjointWith zoo:Animal
  turtle: |
    @prefix lw: <urn:lwonto:> .
    @prefix owl: <http://www.w3.org/2002/07/owl#> .
    @prefix prov: <http://www.w3.org/ns/prov#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
    @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
    @prefix zoo: <http://example.org/zoo#> .

    <urn:lwonto:ontology:baaddb952c8fa8aa9afb9165> a owl:Ontology ;
        rdfs:comment "Derived by lwonto: minimize(<http://example.org/zoo>)" ;
        prov:wasDerivedFrom <http://example.org/zoo> ;
        lw:lostInSources 3 .

    prov:wasDerivedFrom a owl:AnnotationProperty .

    lw:lostInSources a owl:AnnotationProperty .

    zoo:Animal a owl:Class ;
        owl:disjointWith zoo:Plant .

    zoo:Giraffe a owl:Class ;
        rdfs:subClassOf zoo:Animal .

    zoo:Herbivore a owl:Class ;
        rdfs:subClassOf zoo:Animal .

    zoo:Keeper a owl:Class .

    zoo:Leaf a owl:Class ;
        rdfs:subClassOf zoo:Plant .

    zoo:Lion a owl:Class ;
        rdfs:subClassOf [ a owl:Restriction ; owl:onProperty zoo:eats ; owl:minCardinality "1"^^xsd:nonNegativeInteger ] .

    zoo:Plant a owl:Class .

    zoo:eats a owl:ObjectProperty ;
        rdfs:domain zoo:Animal .

    zoo:fedBy a owl:ObjectProperty ;
        owl:inverseOf zoo:feeds .

    zoo:feeds a owl:ObjectProperty ;
        rdfs:domain zoo:Keeper ;
        rdfs:range zoo:Animal .
closure phones-v1.ttl:
  text: |
    ph:FixedPhone SubClassOf ph:Phone
    ph:MobilePhone SubClassOf ph:Phone
    ph:MobileCall DisjointWith ph:Call
    ph:MobilePhone DisjointWith ph:FixedPhone
  turtle: |
    @prefix owl: <http://www.w3.org/2002/07/owl#> .
    @prefix ph: <http://example.org/phones#> .
    @prefix prov: <http://www.w3.org/ns/prov#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .

    <urn:lwonto:ontology:9ada1cbc414d15580b169588> a owl:Ontology ;
        rdfs:comment "Derived by lwonto: closure(<http://example.org/phones>)" ;
        prov:wasDerivedFrom <http://example.org/phones> .

    prov:wasDerivedFrom a owl:AnnotationProperty .

    ph:Call a owl:Class ;
        rdfs:label "call" ;
        owl:disjointWith ph:MobileCall .

    ph:FixedPhone a owl:Class ;
        rdfs:label "fixed phone" ;
        rdfs:subClassOf ph:Phone ;
        owl:disjointWith ph:MobilePhone .

    ph:MobileCall a owl:Class ;
        rdfs:label "mobile call" .

    ph:MobilePhone a owl:Class ;
        rdfs:label "mobile phone" ;
        rdfs:subClassOf ph:Phone .

    ph:Phone a owl:Class ;
        rdfs:label "phone" .
mapping endogenous integration/carrier.map --source integration/carrier.ttl:
  text: |
    a:MobileCall EquivalentTo a:mobPlacedBy min 1
    a:mobPlacedBy Range a:MobilePhone
  turtle: |
    @prefix a: <http://example.org/company#> .
    @prefix owl: <http://www.w3.org/2002/07/owl#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
    @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .

    <urn:lwonto:ontology:6bea6210688bccc649ebcac7> a owl:Ontology ;
        rdfs:comment "Derived by lwonto: endogenous(an unnamed ontology)" .

    a:MobileCall a owl:Class ;
        owl:equivalentClass [
            a owl:Restriction ;
            owl:onProperty a:mobPlacedBy ;
            owl:minCardinality "1"^^xsd:nonNegativeInteger
        ] .

    a:MobilePhone a owl:Class .

    a:mobPlacedBy a owl:ObjectProperty ;
        rdfs:range a:MobilePhone .

    a:number a owl:DatatypeProperty .
manchester: [':A SubClassOf :B']
obo: ['X:A SubClassOf X:B']
