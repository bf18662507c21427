module reasoning/body.ttl --term Bronchus Lung partOf --method star:
  text: |
    :Bronchus SubClassOf :partOf min 1
    :Lung SubClassOf :partOf min 1
  turtle: |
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
module reasoning/body.ttl --term Bronchus Lung partOf --method bot:
  text: |
    :Bronchus SubClassOf :partOf min 1
    :Lung SubClassOf :partOf min 1
  turtle: |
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
module reasoning/body.ttl --term Bronchus Lung partOf --method top:
  text: |
    :Asthma SubClassOf :Disease
    :Asthma SubClassOf :site min 1
    :Bronchus SubClassOf :partOf min 1
    :Lung SubClassOf :partOf min 1
    :LungDisease SubClassOf :Disease
    :LungDisease SubClassOf :site min 1
  turtle: |
    @prefix : <http://example.org/body#> .
    @prefix owl: <http://www.w3.org/2002/07/owl#> .
    @prefix prov: <http://www.w3.org/ns/prov#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .

    <urn:lwonto:ontology:e90cbd99277de2d46604be73> a owl:Ontology ;
        rdfs:comment "Derived by lwonto: module(<http://example.org/body>)" ;
        prov:wasDerivedFrom <http://example.org/body> .

    prov:wasDerivedFrom a owl:AnnotationProperty .

    :Asthma a owl:Class ;
        rdfs:subClassOf :Disease,
            [ a owl:Restriction ; owl:onProperty :site ; owl:someValuesFrom :Bronchus ] .

    :Bronchus a owl:Class ;
        rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :partOf ; owl:someValuesFrom :Lung ] .

    :Chest a owl:Class .

    :Disease a owl:Class .

    :Lung a owl:Class ;
        rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :partOf ; owl:someValuesFrom :Chest ] .

    :LungDisease a owl:Class ;
        owl:equivalentClass [
            a owl:Class ;
            owl:intersectionOf ( :Disease [ a owl:Restriction ; owl:onProperty :site ; owl:someValuesFrom :Lung ] )
        ] .

    :partOf a owl:ObjectProperty, owl:TransitiveProperty .

    :site a owl:ObjectProperty ;
        owl:propertyChainAxiom ( :site :partOf ) .
merge phones-v1.ttl phones-v2.ttl:
  text: |
    ph:FixedPhone SubClassOf ph:Phone
    ph:MobileCall SubClassOf ph:Call
    ph:MobilePhone SubClassOf ph:Phone
    ph:MobileCall DisjointWith ph:Call
    ph:MobilePhone DisjointWith ph:FixedPhone
  turtle: |
    @prefix owl: <http://www.w3.org/2002/07/owl#> .
    @prefix ph: <http://example.org/phones#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .

    <http://example.org/phones> a owl:Ontology .

    ph:Phone a owl:Class ;
        rdfs:label "phone" .

    ph:FixedPhone a owl:Class ;
        rdfs:label "fixed phone" ;
        rdfs:subClassOf ph:Phone .

    ph:MobilePhone a owl:Class ;
        rdfs:label "mobile phone" ;
        rdfs:subClassOf ph:Phone ;
        owl:disjointWith ph:FixedPhone .

    ph:Call a owl:Class ;
        rdfs:label "call" .

    ph:MobileCall a owl:Class ;
        rdfs:label "mobile call" ;
        owl:disjointWith ph:Call ;
        rdfs:subClassOf ph:Call .
merge branches/ours.ttl branches/theirs.ttl --ancestor branches/ancestor.ttl:
  text: |
    :Bat SubClassOf :Mammal
    :Owl SubClassOf :Bird
    :Mammal DisjointWith :Bird
  turtle: |
    @prefix : <http://example.org/zoo#> .
    @prefix owl: <http://www.w3.org/2002/07/owl#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .

    :Bat a owl:Class ;
        rdfs:label "bat" ;
        rdfs:subClassOf :Mammal .

    :Bird a owl:Class ;
        rdfs:label "fowl" ;
        owl:disjointWith :Mammal .

    :Mammal a owl:Class ;
        rdfs:label "mammal" .

    :Owl a owl:Class ;
        rdfs:subClassOf :Bird .
infer reasoning/body.ttl --reasoner el:
  text: |
    :Asthma SubClassOf :Disease
    :Asthma SubClassOf :LungDisease
    :Asthma SubClassOf :site min 1
    :Bronchus SubClassOf :partOf min 1
    :Lung SubClassOf :partOf min 1
    :LungDisease SubClassOf :Disease
    :LungDisease SubClassOf :site min 1
  turtle: |
    @prefix : <http://example.org/body#> .
    @prefix owl: <http://www.w3.org/2002/07/owl#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .

    <http://example.org/body> a owl:Ontology .

    :partOf a owl:ObjectProperty, owl:TransitiveProperty .

    :site a owl:ObjectProperty ;
        owl:propertyChainAxiom ( :site :partOf ) .

    :Chest a owl:Class .

    :Lung a owl:Class ;
        rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :partOf ; owl:someValuesFrom :Chest ] .

    :Bronchus a owl:Class ;
        rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :partOf ; owl:someValuesFrom :Lung ] .

    :Disease a owl:Class .

    :LungDisease a owl:Class ;
        owl:equivalentClass [
            a owl:Class ;
            owl:intersectionOf ( :Disease [ a owl:Restriction ; owl:onProperty :site ; owl:someValuesFrom :Lung ] )
        ] ;
        rdfs:subClassOf :Disease .

    :Asthma a owl:Class ;
        rdfs:subClassOf :Disease,
            [ a owl:Restriction ; owl:onProperty :site ; owl:someValuesFrom :Bronchus ],
            :LungDisease .
project reasoning/body.ttl --descendants-of LungDisease --reasoner el:
  text: |
    :Asthma SubClassOf :LungDisease
  turtle: |
    @prefix : <http://example.org/body#> .
    @prefix lw: <urn:lwonto:> .
    @prefix owl: <http://www.w3.org/2002/07/owl#> .
    @prefix prov: <http://www.w3.org/ns/prov#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .

    <urn:lwonto:ontology:76674f63cef4b3e93b6ff5b0> a owl:Ontology ;
        rdfs:comment "Derived by lwonto: project(<http://example.org/body>)" ;
        prov:wasDerivedFrom <http://example.org/body> ;
        lw:lostInSources 6 .

    prov:wasDerivedFrom a owl:AnnotationProperty .

    lw:lostInSources a owl:AnnotationProperty .

    :Asthma a owl:Class ;
        rdfs:subClassOf :LungDisease .

    :LungDisease a owl:Class .
project cycling.obo --subset shop_slim --reasoner el --constraints-only:
  text: |
    CY:0000004 SubClassOf CY:0000005
  turtle: |
    @prefix CY: <http://purl.obolibrary.org/obo/CY_> .
    @prefix lw: <urn:lwonto:> .
    @prefix obo: <http://purl.obolibrary.org/obo/> .
    @prefix owl: <http://www.w3.org/2002/07/owl#> .
    @prefix prov: <http://www.w3.org/ns/prov#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .

    <urn:lwonto:ontology:f30c3b78b6cbec7cd5fedc1f> a owl:Ontology ;
        rdfs:comment "Derived by lwonto: project(<http://purl.obolibrary.org/obo/cy.owl>)" ;
        prov:wasDerivedFrom obo:cy.owl,
            <http://purl.obolibrary.org/obo/cy/cy/releases/2026-01-01/cy.owl> ;
        lw:lostInSources 4 .

    prov:wasDerivedFrom a owl:AnnotationProperty .

    lw:lostInSources a owl:AnnotationProperty .

    CY:0000002 a owl:Class ;
        rdfs:label "bicycle" .

    CY:0000004 a owl:Class ;
        rdfs:label "front wheel" ;
        rdfs:subClassOf CY:0000005 .

    CY:0000005 a owl:Class ;
        rdfs:label "bicycle part" .
project music.ttl --annotated-with rdfs:label:
  text: |
    mo:Label SubClassOf mo:CorporateBody
    mo:MusicGroup SubClassOf mo:MusicArtist
    mo:SoloMusicArtist SubClassOf mo:MusicArtist
  turtle: |
    @prefix mo: <http://purl.org/ontology/mo/> .
    @prefix owl: <http://www.w3.org/2002/07/owl#> .
    @prefix prov: <http://www.w3.org/ns/prov#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .

    <urn:lwonto:ontology:49e9b6814b40afa1844bfd52> a owl:Ontology ;
        rdfs:comment "Derived by lwonto: project(<http://example.org/music>)" ;
        prov:wasDerivedFrom <http://example.org/music> .

    prov:wasDerivedFrom a owl:AnnotationProperty .

    mo:CorporateBody a owl:Class ;
        rdfs:label "corporate body" .

    mo:Label a owl:Class ;
        rdfs:comment "A firm that publishes recordings." ;
        rdfs:label "record label" ;
        rdfs:subClassOf mo:CorporateBody .

    mo:MusicArtist a owl:Class ;
        rdfs:label "music artist" .

    mo:MusicGroup a owl:Class ;
        rdfs:label "music group" ;
        rdfs:subClassOf mo:MusicArtist .

    mo:SoloMusicArtist a owl:Class ;
        rdfs:comment "One person who makes music." ;
        rdfs:label "solo artist" ;
        rdfs:subClassOf mo:MusicArtist .

    mo:member_of a owl:ObjectProperty ;
        rdfs:label "member of" .
union phones-v1.ttl twins.ttl --as-stated:
  text: |
    ph:FixedPhone SubClassOf ph:Phone
    ph:MobilePhone SubClassOf ph:Phone
    :Automobile EquivalentTo :Car
    ph:MobileCall DisjointWith ph:Call
    ph:MobilePhone DisjointWith ph:FixedPhone
  turtle: |
    @prefix : <http://example.org/twins#> .
    @prefix owl: <http://www.w3.org/2002/07/owl#> .
    @prefix ph: <http://example.org/phones#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .

    <http://example.org/phones> a owl:Ontology .

    ph:Phone a owl:Class ;
        rdfs:label "phone" .

    ph:FixedPhone a owl:Class ;
        rdfs:label "fixed phone" ;
        rdfs:subClassOf ph:Phone .

    ph:MobilePhone a owl:Class ;
        rdfs:label "mobile phone" ;
        rdfs:subClassOf ph:Phone ;
        owl:disjointWith ph:FixedPhone .

    ph:Call a owl:Class ;
        rdfs:label "call" .

    ph:MobileCall a owl:Class ;
        rdfs:label "mobile call" ;
        owl:disjointWith ph:Call .

    :Car rdfs:subClassOf :Automobile .

    :Automobile rdfs:subClassOf :Car .
deprecate phones-v1.ttl --constraint-file constraints.txt --as-stated:
  text: |
    ph:FixedPhone SubClassOf ph:Phone
    ph:MobilePhone SubClassOf ph:Phone
    ph:MobilePhone DisjointWith ph:FixedPhone
  turtle: |
    @prefix owl: <http://www.w3.org/2002/07/owl#> .
    @prefix ph: <http://example.org/phones#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .

    <http://example.org/phones> a owl:Ontology .

    ph:Phone a owl:Class ;
        rdfs:label "phone" .

    ph:FixedPhone a owl:Class ;
        rdfs:label "fixed phone" ;
        rdfs:subClassOf ph:Phone .

    ph:MobilePhone a owl:Class ;
        rdfs:label "mobile phone" ;
        rdfs:subClassOf ph:Phone ;
        owl:disjointWith ph:FixedPhone .

    ph:Call a owl:Class ;
        rdfs:label "call" .

    ph:MobileCall a owl:Class ;
        rdfs:label "mobile call" .
rename branches/ours.ttl --map branches/namespace.csv --as-stated:
  text: |
    :Bat SubClassOf :Mammal
    :Mammal DisjointWith :Bird
  turtle: |
    @prefix : <http://example.org/park#> .
    @prefix owl: <http://www.w3.org/2002/07/owl#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .

    :Bird a owl:Class ;
        rdfs:label "fowl" ;
        owl:disjointWith :Mammal .

    :Mammal a owl:Class ;
        rdfs:label "mammal" .

    :Bat a owl:Class ;
        rdfs:label "bat" ;
        rdfs:subClassOf :Mammal .
minimize phones-v2.ttl --as-stated --reasoner el:
  text: |
    ph:FixedPhone SubClassOf ph:Phone
    ph:MobileCall SubClassOf ph:Call
    ph:MobilePhone SubClassOf ph:Phone
  turtle: |
    @prefix owl: <http://www.w3.org/2002/07/owl#> .
    @prefix ph: <http://example.org/phones#> .
    @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .

    <http://example.org/phones> a owl:Ontology .

    ph:Phone a owl:Class ;
        rdfs:label "phone" .

    ph:FixedPhone a owl:Class ;
        rdfs:label "fixed phone" ;
        rdfs:subClassOf ph:Phone .

    ph:MobilePhone a owl:Class ;
        rdfs:label "mobile phone" ;
        rdfs:subClassOf ph:Phone .

    ph:Call a owl:Class ;
        rdfs:label "call" .

    ph:MobileCall a owl:Class ;
        rdfs:label "mobile call" ;
        rdfs:subClassOf ph:Call .
obographs: ['<urn:x:A> SubClassOf <urn:x:B>']
