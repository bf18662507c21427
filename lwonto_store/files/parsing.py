"""The content of one file, in whichever syntax, as a `Document`.

If every line of a file ends in CRLF, that is read as LF, also inside literals that span lines. A blank node that the
OWL API wrote as an IRI, such as `<_:genid7>`, is read as a blank node. A single named graph is read together with the
default graph. A file that is given as N-Triples may have relative IRIs, but no other syntax of Turtle.
"""

from __future__ import annotations

import re

from lwonto_store.errors import InputError
from lwonto_store.files import formats
from lwonto_store.files.decoding import checked_text, declared_encoding, to_utf8
from lwonto_store.files.mending import resolved, with_blank_nodes
from lwonto_store.files.options import ReadOptions
from lwonto_store.files.sniffing import candidates, refuse_stand_ins
from lwonto_store.namespaces import OWL
from lwonto_store.ntriples.document import Document

DEFAULT_BASE = "http://lwonto.invalid/ontology"
"""The same for every file, so that a copy, a pipe and the next version of a file give the same terms."""


def parse_content(data: bytes, name: str, options: ReadOptions) -> Document:
    """The triples of decompressed content, with no import followed."""
    base = DEFAULT_BASE if options.base is None else options.base.removeprefix("<").removesuffix(">")
    if resolved(base) is None:
        raise InputError(f"the base {options.base!r} is not an absolute IRI; give one such as http://example.org/")
    syntax = options.format and formats.by_name(options.format).name
    charset = re.search(r'(?i);\s*charset="?([\w.:-]+)', options.media_type or "")
    # Servers label whatever they send with their default charset, so a file's own declaration counts for more.
    labelled = charset[1] if charset and not declared_encoding(data) and not _is_utf8(data) else None
    data = _with_plain_line_ends(to_utf8(data, name, options.encoding or labelled))
    if not data or data.isspace():
        if options.allow_empty:
            return Document(b"")
        raise InputError(f"{name} is empty; check the download or the command that made it")
    if syntax:
        refuse_stand_ins(data[:8192].lstrip(), name)
    hint = formats.by_media_type(options.media_type or "") or formats.by_extension(name)
    document = _parsed(data, (syntax,) if syntax else candidates(data, name, hint and hint.name), name, base, options)
    warnings = document.warnings
    host = b"//lwonto.invalid/"
    if host in document.ntriples and host not in data:
        document = document._replace(ntriples=with_blank_nodes(document.ntriples))
        if options.base is None and host in document.ntriples:
            warnings += (
                f"{name} has relative IRIs and no base; they were resolved against <{base}>. Set one with --base",
            )
    if not document.ntriples and not options.allow_empty:
        warnings += (f"{name} holds no triples",)
    prefixes = {prefix: iri for prefix, iri in sorted(document.prefixes.items()) if prefix != "xml" and resolved(iri)}
    return document._replace(prefixes=prefixes, warnings=warnings)


def _parsed(data: bytes, syntaxes: tuple[str, ...], name: str, base: str, options: ReadOptions) -> Document:
    syntax = syntaxes[0]
    if syntax in ("xml", "rdfxml", "owlxml"):
        from lwonto_store.files.xml_text import opened

        xml = opened(data.replace(b"\r\n", b"\n") if b"\r" in data else data, name, options)
        prefix, _, local = xml.root.rpartition(":")
        if local == "html":
            raise InputError(f"{name} is an HTML page, not an ontology; download the raw file instead")
        in_owl = xml.attributes.get(f"xmlns:{prefix}".rstrip(":"), OWL) == OWL
        is_rdf_node = any(key.endswith((":about", ":ID", ":nodeID")) for key in xml.attributes)
        if syntax == "owlxml" or (local == "Ontology" and in_owl and not is_rdf_node):
            from lwonto_store.files.owl.owlxml_reader import read_owlxml

            return read_owlxml(xml, name, base, options)
        from lwonto_store.files.rdf.rdfxml_reader import read_rdfxml

        return read_rdfxml(xml, name, base, options)
    if syntax == "jsonld":
        from lwonto_store.files.rdf.jsonld_reader import read_jsonld

        return read_jsonld(data, name, base, options)
    if syntax == "obo":
        from lwonto_store.files.obo.obo_reader import read_obo

        return read_obo(data, name, base, options)
    if syntax == "obographs":
        from lwonto_store.files.obo.graphs_reader import read_graphs_json

        return read_graphs_json(data, name, options)
    if syntax == "functional":
        from lwonto_store.files.owl.functional_reader import read_functional

        return read_functional(checked_text(data, name), name, base, options)
    if syntax == "manchester":
        from lwonto_store.files.owl.manchester_reader import read_manchester

        return read_manchester(checked_text(data, name), name, base, options)
    from lwonto_store.files.rdf.turtle_reader import read_turtle

    return read_turtle(data, syntaxes, name, base, options)


def _is_utf8(data: bytes) -> bool:
    try:
        data.decode()
    except UnicodeDecodeError:
        return False
    return True


def _with_plain_line_ends(data: bytes) -> bytes:
    """If every line ends in CRLF, an editor or Git made it so, also inside literals. A mixture is left as it is."""
    if b"\r" not in data:
        return data
    if b"\n" not in data:
        return data.replace(b"\r", b"\n")
    return data.replace(b"\r\n", b"\n") if data.count(b"\r\n") == data.count(b"\n") else data
