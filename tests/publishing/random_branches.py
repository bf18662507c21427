"""Random branches of a small ontology in four syntaxes, and the claims that each makes. Nothing here uses the product.

A version is a dict from the name of a stanza to its fields. A claim is the smallest thing that an edit can add or take
away, such as one disjoint pair of a group, or the parent that a definition implies.
"""

import re
from copy import deepcopy
from itertools import combinations, count

import rdflib
from rdflib import OWL, RDF, RDFS

OBO = "http://purl.obolibrary.org/obo/"
EDITED, PARENTS, GENERA, FILLERS, MEMBERS = ([f"Z_{tens}{n}" for n in range(6)] for tens in range(1, 6))
EDITED = EDITED[:3]
FIELDS = ("tel", "city", "zip", "street", "floor")
ONLY_IN_OWL = ("group", "address")


def ancestor(random):
    version = {term: {"label": f"term {term}", "parents": random.sample(PARENTS, 2)} for term in EDITED}
    version["Z_10"] |= {"genus": GENERA[0], "filler": FILLERS[0]}
    version["Z_11"] |= {"list": MEMBERS[:4]}
    version |= {"group": {"list": MEMBERS[:4]}, "address": {"fields": dict.fromkeys(FIELDS[:3], "old")}}
    for name, stanza in version.items():
        stanza["comments"] = [f"note on {name}"] * random.randint(0, 1)
    return version | {term: {} for term in (*PARENTS, *GENERA, *FILLERS, *MEMBERS)}


def edited(version, side, names, random):
    """The version with an edit or two of each stanza named. Both sides draw new terms from one small pool."""
    version, serial = deepcopy(version), count()
    for name in names:
        for _ in range(random.randint(1, 2)):
            if name == "new":
                term = f"Z_9{random.randint(0, 2)}"
                stanzas = list(version.items())
                stanza = {"label": f"term {term}", "parents": PARENTS[: random.randint(0, 1)]}
                stanzas.insert(random.choice((1, 1, len(stanzas))), (term, stanza))
                version = dict(stanzas)
            elif name in ONLY_IN_OWL and random.random() < 0.1:
                version.pop(name, None)
            elif name in version:
                _edit(version[name], f"{side} {name} {next(serial)}", random)
    return version


def _edit(stanza, fresh, random):
    def toggle(members, pool, fewest):
        member = random.choice(pool)
        if member not in members:
            members.insert(random.randint(0, len(members)), member)
        elif len(members) > fewest:
            members.remove(member)

    inner = [key for key in ("list", "fields", "genus", "filler") if key in stanza]
    match key := random.choice([*stanza, *inner * 3]):
        case "label":
            stanza[key] = f"label {fresh}"
        case "parents":
            toggle(stanza[key], PARENTS, 0)
        case "list":
            toggle(stanza[key], MEMBERS, 2)
        case "comments" if stanza[key] and random.random() < 0.5:
            stanza[key].pop()
        case "comments":
            stanza[key].append(f"note {fresh}")
        case "fields" if len(stanza[key]) > 1 and random.random() < 0.6:
            del stanza[key][random.choice(list(stanza[key]))]
        case "fields":
            stanza[key][random.choice(FIELDS)] = fresh
        case "genus" | "filler" if random.random() < 0.2:
            del stanza["genus"], stanza["filler"]
        case "genus" | "filler":
            stanza[key] = random.choice(GENERA if key == "genus" else FILLERS)


# Writing. Each writer gives the lines of one stanza.


def _turtle(name, stanza):
    yield from (f"# {each}" for each in stanza.get("comments", ()))
    members = [f"        :{each}" for each in stanza.get("list", ())]
    if name == "group":
        yield from ("[] a owl:AllDisjointClasses ;", "    owl:members (", *members, "    ) .")
    elif name == "address":
        yield from (":ann :address [", *(f'    :{key} "{text}" ;' for key, text in stanza["fields"].items()), "] .")
    else:
        said = [f":{name} a owl:Class", *(f"rdfs:subClassOf :{each}" for each in stanza.get("parents", ()))]
        if "label" in stanza:
            said.append(f'rdfs:label "{stanza["label"]}"')
        if members:
            said.append("\n".join(["rdfs:subClassOf [ a owl:Class ; owl:unionOf (", *members, "    ) ]"]))
        if "genus" in stanza:
            some = f"[ a owl:Restriction ; owl:onProperty :Z_99 ; owl:someValuesFrom :{stanza['filler']} ]"
            operands = f"\n        :{stanza['genus']}\n        {some}\n"
            said.append(f"owl:equivalentClass [ a owl:Class ; owl:intersectionOf ({operands}    ) ]")
        yield " ;\n    ".join(said) + " ."


def _rdfxml(name, stanza):
    def collection(tag, members, *more):
        inner = (f'    <rdf:Description rdf:about="{OBO}{each}"/>' for each in members)
        return [f'  <owl:{tag} rdf:parseType="Collection">', *inner, *more, f"  </owl:{tag}>"]

    yield from (f"<!-- {each} -->" for each in stanza.get("comments", ()))
    if name == "group":
        yield from ("<owl:AllDisjointClasses>", *collection("members", stanza["list"]), "</owl:AllDisjointClasses>")
    elif name == "address":
        yield from (f'<rdf:Description rdf:about="{OBO}ann">', '  <address rdf:parseType="Resource">')
        yield from (f"    <{key}>{text}</{key}>" for key, text in stanza["fields"].items())
        yield from ("  </address>", "</rdf:Description>")
    else:
        yield f'<owl:Class rdf:about="{OBO}{name}">'
        yield from (f'  <rdfs:subClassOf rdf:resource="{OBO}{each}"/>' for each in stanza.get("parents", ()))
        if "label" in stanza:
            yield f"  <rdfs:label>{stanza['label']}</rdfs:label>"
        if "list" in stanza:
            yield from ("  <rdfs:subClassOf><owl:Class>", *collection("unionOf", stanza["list"]))
            yield "  </owl:Class></rdfs:subClassOf>"
        if "genus" in stanza:
            on = f'    <owl:Restriction><owl:onProperty rdf:resource="{OBO}Z_99"/>'
            some = f'      <owl:someValuesFrom rdf:resource="{OBO}{stanza["filler"]}"/></owl:Restriction>'
            yield from (
                "  <owl:equivalentClass><owl:Class>",
                *collection("intersectionOf", [stanza["genus"]], on, some),
            )
            yield "  </owl:Class></owl:equivalentClass>"
        yield "</owl:Class>"


def _functional(name, stanza):
    yield from (f"# {each}" for each in stanza.get("comments", ()))
    members = " ".join(f":{each}" for each in stanza.get("list", ()))
    if name == "group":
        yield f"DisjointClasses({members})"
    elif name == "address":
        yield "AnnotationAssertion(:address :ann _:home)"
        yield from (f'AnnotationAssertion(:{key} _:home "{text}")' for key, text in stanza["fields"].items())
    else:
        yield f"Declaration(Class(:{name}))"
        yield from (f"SubClassOf(:{name} :{each})" for each in stanza.get("parents", ()))
        if "label" in stanza:
            yield f'AnnotationAssertion(rdfs:label :{name} "{stanza["label"]}")'
        if members:
            yield f"SubClassOf(:{name} ObjectUnionOf({members}))"
        if "genus" in stanza:
            some = f"ObjectSomeValuesFrom(:Z_99 :{stanza['filler']})"
            yield f"EquivalentClasses(:{name} ObjectIntersectionOf(:{stanza['genus']} {some}))"


def _obo(name, stanza):
    """OBO has no group and no anonymous individual. Its lists are those of references."""
    if name not in ONLY_IN_OWL:
        lines = ["[Term]", f"id: {name}", *(f"is_a: {each}" for each in stanza.get("parents", ()))]
        if "list" in stanza:
            lines.append(f'def: "A thing." [{", ".join(stanza["list"])}]')
        if "genus" in stanza:
            lines += [f"intersection_of: {stanza['genus']}", f"intersection_of: Z_99 {stanza['filler']}"]
        yield from (line.replace("Z_", "Z:") for line in lines)
        if "label" in stanza:
            yield f"name: {stanza['label']}"
        yield from (f"! {each}" for each in stanza.get("comments", ()))


_NAMESPACES = {"": OBO, "owl": OWL, "rdf": RDF, "rdfs": RDFS}
_FRAMES = {
    "ttl": (
        _turtle,
        "".join(f"@prefix {key}: <{iri}> .\n" for key, iri in _NAMESPACES.items()),
        ":Z_99 a owl:ObjectProperty .\n",
    ),
    "rdf": (
        _rdfxml,
        "<rdf:RDF" + "".join(f' xmlns{key and ":"}{key}="{iri}"' for key, iri in _NAMESPACES.items()) + ">\n",
        f'<owl:ObjectProperty rdf:about="{OBO}Z_99"/>\n</rdf:RDF>\n',
    ),
    "ofn": (
        _functional,
        f"Prefix(:=<{OBO}>)\nPrefix(rdfs:=<{RDFS}>)\nOntology(<{OBO}z.owl>\n"
        + "".join(f"Declaration(AnnotationProperty(:{each}))\n" for each in ("address", *FIELDS)),
        "Declaration(ObjectProperty(:Z_99))\n)\n",
    ),
    "obo": (_obo, "format-version: 1.2\nontology: z\n", "[Typedef]\nid: Z:99\n"),
}
EXTENSIONS = tuple(_FRAMES)


def text_of(version, extension, line_end):
    write, start, end = _FRAMES[extension]
    stanzas = ("".join(f"{line}\n" for line in write(*each)) for each in version.items())
    return "\n".join([start, *filter(None, stanzas), end]).replace("\n", line_end)


# Reading. Each reader gives the claims of a text, and a claim that is stated twice is there twice.


def claims(text, extension):
    found = {"ofn": _of_functional, "obo": _of_obo}.get(extension, _of_rdf)(text, extension)
    return [*found, *(("comment", each) for each in re.findall(r"[#!-] (note [\w ]*\w)", text))]


def _local(name):
    return re.split(r"[/#:]", name.strip("<>").replace("Z:", "Z_"))[-1]


def _of_definition(term, genus, filler):
    return [("defined", term), ("definition", term, genus, filler), ("genus", term, genus), ("some", term, filler)]


def _of_group(members):
    return [("disjoint", *pair) for pair in combinations(sorted(members), 2)]


def _of_union(term, members):
    return [("listed", term), *(("member", term, each) for each in set(members))]


def _of_rdf(text, extension):
    graph = rdflib.Graph().parse(data=text, format="turtle" if extension == "ttl" else "xml")
    declaring = r"(?m)^\S*?(Z_\d+)>? a owl:Class|<owl:Class rdf:about=\"\S*(Z_\d+)"
    yield from (("class", "".join(found)) for found in re.findall(declaring, text))
    yield from (("label", _local(term), str(label)) for term, label in graph.subject_objects(RDFS.label))
    for term, upper in graph.subject_objects(RDFS.subClassOf):
        if union := graph.value(upper, OWL.unionOf):
            yield from _of_union(_local(term), map(_local, graph.items(union)))
        else:
            yield "parent", _local(term), _local(upper)
    for term, node in graph.subject_objects(OWL.equivalentClass):
        genus, some = graph.items(graph.value(node, OWL.intersectionOf))
        yield from _of_definition(*map(_local, (term, genus, graph.value(some, OWL.someValuesFrom))))
    for group in (*map(graph.items, graph.objects(None, OWL.members)), *graph.subject_objects(OWL.disjointWith)):
        yield from _of_group(map(_local, group))
    for node in graph.objects(None, rdflib.URIRef(OBO + "address")):
        yield ("address",)
        yield from (("field", _local(key), str(value)) for key, value in graph.predicate_objects(node))


def _of_functional(text, _):
    for line in text.splitlines():
        match [each[1:-1] if each[0] == '"' else _local(each) for each in re.findall(r'"[^"]*"|[^\s()]+', line)]:
            case ["Declaration", "Class", term]:
                yield "class", term
            case ["AnnotationAssertion", "label", term, label]:
                yield "label", term, label
            case ["AnnotationAssertion", "address", _, _]:
                yield ("address",)
            case ["AnnotationAssertion", key, _, value]:
                yield "field", key, value
            case ["SubClassOf", term, "ObjectUnionOf", *members]:
                yield from _of_union(term, members)
            case ["SubClassOf", term, parent]:
                yield "parent", term, parent
            case ["EquivalentClasses", term, _, genus, _, _, filler]:
                yield from _of_definition(term, genus, filler)
            case ["DisjointClasses", *members]:
                yield from _of_group(members)


def _of_obo(text, _):
    for stanza in text.split("[Term]")[1:]:
        clauses = re.findall(r"(?m)^(\w+): (.*?)(?: ! .*?)?\r?$", stanza.partition("[Typedef]")[0])
        term = _local(clauses[0][1])
        yield "class", term
        yield from (("label", term, value) for tag, value in clauses if tag == "name")
        yield from (("parent", term, _local(value)) for tag, value in clauses if tag == "is_a")
        for references in (value for tag, value in clauses if tag == "def"):
            yield from _of_union(term, map(_local, re.findall(r"Z:\d+", references)))
        if operands := [_local(value.split()[-1]) for tag, value in clauses if tag == "intersection_of"]:
            yield from _of_definition(term, *operands)
    assert "owl-axioms" not in text, "an axiom is outside its stanza"
