"""Small ontologies to publish, and a reader of the pages."""

from html.parser import HTMLParser

from lwonto_store import OntologyStore

PREFIXES = """
@prefix owl: <http://www.w3.org/2002/07/owl#> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .
@prefix dct: <http://purl.org/dc/terms/> .
"""
ZOO = "https://example.org/onto/zoo"


def zoo(version, separator="#"):
    """In version 2 the cat has another comment, and there is a lion."""
    text = f"""{PREFIXES} @prefix : <{ZOO}{separator}> .
    <{ZOO}> a owl:Ontology ; owl:versionIRI <{ZOO}/{version}.0> ; dct:title "Zoo"@en, "Tiergarten"@de ;
        dct:license <https://example.org/licence> ; dct:creator [ rdfs:label "The keepers" ] .
    :Animal a owl:Class ; rdfs:label "animal"@en, "Tier"@de ; owl:disjointWith :Plant .
    :Plant a owl:Class ; rdfs:label "plant"@en, "Pflanze"@de .
    :Cat a owl:Class ; rdfs:label "cat"@en, "Katze"@de ; rdfs:comment "Comment {version}."@en ;
        rdfs:subClassOf :Animal, [ a owl:Restriction ; owl:onProperty :cat ; owl:allValuesFrom :Animal ] .
    [] a owl:Axiom ; owl:annotatedSource :Cat ; owl:annotatedProperty rdfs:subClassOf ; owl:annotatedTarget :Animal ;
        rdfs:comment "Seen at the gate." .
    :cat a owl:ObjectProperty ; rdfs:label "has cat" ; rdfs:range :Cat .
    :Bär a owl:Class ; rdfs:label "bear" .
    """
    return (text + (':Lion a owl:Class ; rdfs:label "lion" ; rdfs:subClassOf :Cat .' if version > 1 else "")).encode()


def store_zoo(path, separator="#", tags=("v1", "v2")):
    with OntologyStore(path) as store:
        for version, tag in enumerate(tags, 1):
            store.load(zoo(version, separator), "zoo", tag=tag)


ODD = rf"""{PREFIXES} @prefix : <https://example.org/odd/> .
<https://example.org/odd/> a owl:Ontology ; dct:title "</title><script>alert(1)</script>" ;
    owl:versionIRI <https://example.org/odd/$1;(a)*%0A%22%25%7B> ; dct:license <javascript:alert(1)> .
:A a owl:Class ; rdfs:label "\"><img src=x onerror=alert(1)>"@en ;
    rdfs:seeAlso <JavaScript:alert(1)>, <data:text/html,x> ;
    rdfs:comment "{{{{ 7 * 7 }}}} </style><script>alert(1)</script>" ; rdfs:subClassOf <javascript:B> ,
    [ a owl:Restriction ; owl:onProperty :p ; owl:hasValue "<script>alert(1)</script>" ] .
<https://example.org/odd/..%2F..%2Fout> a owl:Class . <https://example.org/odd/x/y'$z> a owl:Class .
:index.html a owl:Class . :arrow a owl:Class ; rdfs:subClassOf :A .
""".encode()


class Page(HTMLParser):
    """The text, the elements, the ids and the links of a page."""

    def __init__(self, html):
        super().__init__()
        self.tags, self.ids, self.links, self._texts, self.entries, self._entry = set(), [], [], [], {}, None
        self.feed(html)
        self.text = " ".join("".join(self._texts).split())

    def handle_starttag(self, tag, attributes):
        attributes = dict(attributes)
        self.tags.add(tag)
        self.ids += [attributes["id"]] if "id" in attributes else []
        self.links += [attributes[key] for key in ("href", "src") if key in attributes]
        if tag == "article":
            self._entry = attributes["id"], len(self._texts)

    def handle_endtag(self, tag):
        if tag == "article":
            self.entries[self._entry[0]] = " ".join("".join(self._texts[self._entry[1] :]).split())

    def handle_data(self, data):
        self._texts.append(data)
