"""The lossless union of documents: all their triples, under the first header."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from lwonto_store.files.imports import import_key, imported_iris, ontology_names, ontology_subjects, without_headers
from lwonto_store.namespaces import OWL, RDF
from lwonto_store.ntriples import lines as nt
from lwonto_store.ntriples.canonical import canonicalize
from lwonto_store.ntriples.document import Document
from lwonto_store.ntriples.lines import relabelled
from lwonto_store.ntriples.nodes import is_blank, is_bracketed_iri
from lwonto_store.owl.choosing import merged_prefixes
from lwonto_store.owl.restating import unused_stem, without_lines

_IMPORTS = f"<{OWL}imports>".encode()
_IS_ONTOLOGY = f"<{RDF}type> <{OWL}Ontology> .".encode()


def merge(documents: Sequence[Document]) -> Document:
    """The first document, and after it what the others add.

    An ontology has one header, so the others lose their `a owl:Ontology` and their version IRIs. What else they say
    of themselves, such as a licence, stays. An import that is among the documents, or was followed, is dropped, and
    each other one moves to the header.
    """
    prefixes = merged_prefixes(each.prefixes for each in documents)
    imports_were_followed = any(each.missing_imports is not None for each in documents)
    documents = [each for at, each in enumerate(documents) if not any(_is_copy(each, one) for one in documents[:at])]
    if len(documents) == 1 and not imports_were_followed:
        return Document(documents[0].ntriples, prefixes)
    ntriples = documents[0].ntriples
    header = ontology_subjects(documents[0])[:1]
    names = list(map(ontology_names, documents))
    unmerged = {iri: None for at in range(len(documents)) for iri in _unmerged_imports(documents, names, at)}
    for document, added in _additions(documents):
        added = relabelled(added, unused_stem(ntriples, "m").encode())
        # A header that is a blank node has a new label by now.
        own = [each for each in ontology_subjects(document) if is_bracketed_iri(each)]
        own += (each for each in ontology_subjects(Document(added)) if is_blank(each))
        if header:
            added = without_headers(added, own)
        else:
            header = own[:1]
        ntriples += added
    ntriples = _with_imports(ntriples, header, list(unmerged))
    all_followed = all(each.missing_imports is not None or not imported_iris(each) for each in documents)
    missing = tuple(unmerged) if imports_were_followed and all_followed else None
    return Document(ntriples, prefixes, missing_imports=missing)


def _additions(documents: Sequence[Document]) -> Iterator[tuple[Document, bytes]]:
    """Each later document with its triples that no earlier one has.

    Blank nodes are compared by what is said of them, so a restriction that two documents state is there once.
    """
    if len(documents) < 2:
        return
    seen = set(canonicalize(nt.split(documents[0].ntriples))[0])
    for document in documents[1:]:
        added = [line for line in canonicalize(nt.split(document.ntriples))[0] if line not in seen]
        seen.update(added)
        yield document, nt.join(added)


def _is_copy(document: Document, earlier: Document) -> bool:
    """Whether they are the same lines in the same order, which is quick to see. Parsers label blank nodes at random."""
    one, other = document.ntriples, earlier.ntriples
    return one == other or (one.count(b"\n") == other.count(b"\n") and relabelled(one) == relabelled(other))


def _unmerged_imports(documents: Sequence[Document], names: Sequence[set[str]], at: int) -> list[str]:
    merged = {name for each in names for name in each} - names[at]
    missing = documents[at].missing_imports
    return [
        iri for iri in (imported_iris(documents[at]) if missing is None else missing) if import_key(iri) not in merged
    ]


def _with_imports(ntriples: bytes, header: list[bytes], imports: list[str]) -> bytes:
    """The triples, changed so that the header imports exactly these IRIs."""
    stated = imported_iris(Document(ntriples))
    if merged := [f"<{iri}>".encode() for iri in stated if iri not in imports]:
        ends = tuple(b" %b %b ." % (_IMPORTS, iri) for iri in merged)
        # OWL 1 also gives an imported ontology its type, which would now make a second header.
        types = {b"%b %b" % (iri, _IS_ONTOLOGY) for iri in merged if iri not in header}
        ntriples = without_lines(ntriples, types.union(line for line in nt.split(ntriples) if line.endswith(ends)))
    moved = [iri for iri in imports if iri not in stated]
    return ntriples + b"".join(b"%b %b <%b> .\n" % (each, _IMPORTS, iri.encode()) for each in header for iri in moved)
