"""The IRIs in N-Triples text, wherever they stand: also as the datatype of a literal, or inside a triple term."""

from __future__ import annotations

import re
from collections.abc import Mapping

from lwonto_store.namespaces import OWL
from lwonto_store.ntriples import lines as nt

# The text of a literal is matched only to be passed over: it may hold what looks like an IRI.
_TOKEN = re.compile(rb'"(?:[^"\\]++|\\.)*+"|<([^<>\s]++)>')
_COUNTING = re.compile(rf"<{re.escape(OWL)}(\w*[cC]ardinality|hasSelf)>".encode())


def iris_in(ntriples: bytes) -> set[str]:
    """Each IRI that the triples have."""
    return {iri.decode() for iri in set(_TOKEN.findall(ntriples)) if iri}


def with_iris_replaced(ntriples: bytes, iris: Mapping[str, str]) -> bytes:
    """The same lines with all these IRIs replaced at once. A cardinality keeps its datatype, which OWL prescribes."""
    new = {f"<{old}>".encode(): f"<{iri}>".encode() for old, iri in iris.items()}
    lines = []
    for subject, predicate, value in nt.terms_of_each(nt.split(ntriples)):
        if value.startswith(b"<<") or (value.startswith(b'"') and value.endswith(b">")):
            if not _COUNTING.fullmatch(predicate):
                value = _TOKEN.sub(lambda token: new.get(token[0], token[0]), value)
        else:
            value = new.get(value, value)
        lines.append(b"%b %b %b .\n" % (new.get(subject, subject), new.get(predicate, predicate), value))
    return b"".join(lines)
