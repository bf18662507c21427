"""Tells the syntax of a file from its content."""

from __future__ import annotations

import re

from lwonto_store.errors import InputError

_XML = rb"<\?xml\s|<\?[\w-]+\s|<!--|<!(?i:doctype)\s|<[\w.:\x80-\xff-]+\s+[\w.:-]+\s*="
_HTML = (
    rb"(?is)(?:\s|<\?.*?\?>|<!--.*?-->)*+"
    rb"<(?:!doctype\s+html|(?:html|head|body|title|h1|meta|script|div|center|pre)[\s>])"
)
_OBO = (
    rb"\[(?:Term|Typedef|Instance)\]|!|(?:format-version|data-version|ontology|date|saved-by|auto-generated-by"
    rb"|default-namespace|subsetdef|synonymtypedef|idspace|import|remark|property_value|namespace-id-rule|owl-axioms"
    rb"|treat-xrefs-as-[\w-]+|logical-definition-view-relation):"
)
_MANCHESTER = rb"(?:Prefix|Namespace|Ontology|Class|(?:Object|Data|Annotation)Property|Individual|Datatype):"
_TURTLE_FAMILY = ("turtle", "trig", "nquads", "n3")


def candidates(data: bytes, name: str, hint: str | None) -> tuple[str, ...]:
    """The syntaxes that the content may be in, the likeliest first; ``xml`` stands for RDF/XML and OWL/XML.

    Only the relatives of Turtle cannot be told apart by their start, so only there does the hint count.
    """
    blank = re.match(rb"(?:\s+|#[^\r\n]*)*+", data)
    start = blank.end() if blank else 0
    head = data[start : start + 8192]
    if head.startswith((b"@prefix", b"@base", b"PREFIX", b"BASE")):
        return _relatives(hint if hint in ("trig", "n3") else "turtle")
    refuse_stand_ins(head, name)
    if re.match(_XML, head):
        return ("xml",)
    if re.match(rb'\{\s*(?:"|\}\s*$)|\[\s*(?:\{\s*["}]|\]\s*$)', head):
        return ("obographs",) if _is_obo_graphs(head) else ("jsonld",)
    if re.match(rb"(?:Prefix|Ontology)\s*\(", head):
        return ("functional",)
    if re.match(_MANCHESTER, head):
        return ("manchester",)
    if re.match(_OBO, head):
        return ("obo",)
    # The first tag of OBO may be misspelt, or the file's own.
    if (hint == "obo" or re.match(rb"\w[\w -]*: ", head)) and re.search(rb"\n\[(?:Term|Typedef)\]", data):
        return ("obo",)
    if re.match(rb"<[\w:]+>\s*(?:<[\w:]+>\s*)*[^<>]*</", head):
        return ("xml",)
    if re.match(rb'(?:<[^>]*>|_:\S+) <[^>]*> (?:<[^>]*>|_:\S+|"(?:[^"\\]|\\.)*+"\S*) (?:<[^>]*>|_:\S+) ?\.', head):
        return _relatives("nquads")
    return _relatives(hint if hint in (*_TURTLE_FAMILY, "ntriples") else "turtle")


def refuse_stand_ins(head: bytes, name: str) -> None:
    """Raises an error if the content is what a failed download leaves behind, such as an HTML page."""
    if head.startswith(b"version https://git-lfs"):
        raise InputError(f"{name} is a Git LFS pointer, not the file itself; run `git lfs pull`")
    if re.match(rb"(?:\.\./)*(?:\.git|/)annex/objects/", head):
        raise InputError(f"{name} is a git-annex pointer, not the file itself; run `git annex get`")
    looks_like_a_page = b"</" in head or b"<!" in head or len(head) > 200
    if b"<" in head[:64] and re.match(_HTML, head) and looks_like_a_page:
        title = re.search(rb"(?is)<title[^>]*>([^<]{1,200})<", head)
        titled = f" titled {' '.join(title[1].decode(errors='replace').split())!r}" if title else ""
        raise InputError(f"{name} is an HTML page{titled}, not an ontology; download the raw file instead")
    if status := re.fullmatch(rb"([45]\d\d:? [\w ]{1,60}|Not Found)\s*", head):
        raise InputError(f"{name} is a server's error message ({status[1].decode()!r}); download the file again")


def _is_obo_graphs(head: bytes) -> bool:
    """OBO Graphs JSON has an array of graphs. It may have a context as JSON-LD does, but no other keyword."""
    if re.match(rb'\{\s*"graphs"\s*:\s*\[', head) and b'"@' not in head:
        return True
    has_nodes = re.search(rb'(?s)"graphs"\s*:\s*\[.*"(?:nodes|edges)"', head)
    return bool(has_nodes) and not re.search(rb'"@(?:id|graph)"', head)


def _relatives(first: str) -> tuple[str, ...]:
    return (first, *(other for other in _TURTLE_FAMILY if other != first))
