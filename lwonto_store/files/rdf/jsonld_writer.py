"""Writes flattened JSON-LD, with the prefixes in use as its context."""

from __future__ import annotations

import json
import re

from lwonto_store.files.short_names import ShortNames
from lwonto_store.ntriples.bracketed import rdf
from lwonto_store.ntriples.document import Document
from lwonto_store.ntriples.literals import literal_parts
from lwonto_store.ntriples.nodes import is_blank, is_literal


def write_jsonld(document: Document) -> bytes:
    """The document as JSON-LD, with one object for each subject."""
    # A prefix named like a scheme would change the IRIs of that scheme that are written in full.
    schemes = {scheme.decode() for scheme in set(re.findall(rb"<([\w+.-]+):", document.ntriples))}
    prefixes = {name: iri for name, iri in document.prefixes.items() if name and iri.endswith(tuple(":/?#[]@"))}
    names = ShortNames(prefixes, forbidden=schemes)

    def name(term: str) -> str:
        return term if is_blank(term) else names[term].strip("<>")

    def value(term: str) -> object:
        if not is_literal(term):
            return {"@id": name(term)}
        text, tag, datatype = literal_parts(term)
        language, _, direction = tag.partition("--")
        keys = {"@language": language, "@direction": direction, "@type": datatype and name(datatype)}
        return {"@value": text, **{key: each for key, each in keys.items() if each}} if tag or datatype else text

    nodes = []
    for subject, pairs in document.by_subject().items():
        values: dict[str, list[object]] = {"@id": [name(subject)], "@type": []}
        for predicate, term in pairs:
            if predicate == rdf.type and term[0] == "<":
                values["@type"].append(name(term))
            else:
                values.setdefault(name(predicate), []).append(value(term))
        members = (f"{_json(key)}: {_json(each if len(each) > 1 else each[0])}" for key, each in values.items() if each)
        nodes.append("    {\n      " + ",\n      ".join(members) + "\n    }")
    context = json.dumps(dict(sorted(names.used.items())), indent=2, ensure_ascii=False).replace("\n", "\n  ")
    graph = ",\n".join(nodes)
    return f'{{\n  "@context": {context},\n  "@graph": [\n{graph}\n  ]\n}}\n'.encode()


_json = json.JSONEncoder(ensure_ascii=False).encode
