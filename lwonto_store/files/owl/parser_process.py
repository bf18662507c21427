"""The process in which py-horned-owl and fastobo run, so that a panic or a stack overflow ends it and not us.

It takes a syntax as its argument and the text as its input. It prints a line of JSON, and then N-Triples.
"""

from __future__ import annotations

import gc
import json
import os
import re
import sys
from typing import Any

from lwonto_store.files.mending import FileFault
from lwonto_store.files.owl.owlxml_elements import owlxml_triples

_LIBRARY_NAMES = {"owlxml": "owx", "functional": "ofn", "manchester": "omn"}
_PARALLEL_FROM = 1 << 20
_OLD_SYNONYM = r'\n(exact|broad|narrow|related)_synonym:\s*("(?:[^"\\\n]|\\.)*")'
_UNSCOPED_SYNONYM = r'(\nsynonym:\s*"(?:[^"\\\n]++|\\.)*+")(?=\s*\[)'


def _read_owl(text: str, syntax: str, with_header: bool = True) -> tuple[dict[str, Any], bytes]:
    import pyhornedowl

    ontology = pyhornedowl.open_ontology_from_string(text, _LIBRARY_NAMES[syntax])
    prefixes = dict(iter(ontology.prefix_mapping))
    # With prefixes at hand, the library writes short names where OWL/XML has IRIs.
    ontology.prefix_mapping.add_prefix("", "urn:lwonto:none:")
    for prefix in prefixes.keys() - {""}:
        ontology.prefix_mapping.remove_prefix(prefix)
    ntriples, unmapped = owlxml_triples(ontology.save_to_string("owx"), with_header=with_header)
    return {"prefixes": prefixes, "unmapped": unmapped}, ntriples


def _read_obo(text: str) -> tuple[dict[str, Any], bytes]:
    from lwonto_store.files.obo.obo_to_rdf import OboMapper

    # fastobo's Python side has no clauses for instances, but they are written much as terms are.
    # Each pattern starts with a line end, which is found many times faster than the start of a line.
    text = re.sub(r"\n(?=[ \t!])[ \t]*(?:!.*)?", "\n", "\n" + text)
    instances = set(re.findall(r"\n\[Instance\]\s*id:\s*(\S+)", text))
    text = text.replace("\n[Instance]", "\n[Term]").replace("\ninstance_of:", "\nis_a:")
    text = re.sub(_OLD_SYNONYM, lambda found: f"\nsynonym: {found[2]} {found[1].upper()}", text)
    text = re.sub(r"\nxref_(?:analog|unknown):", "\nxref:", re.sub(_UNSCOPED_SYNONYM, r"\1 RELATED", text))
    faults: list[FileFault] = []
    document = _obo_document(text[1:] + "\n", faults)
    mapper = OboMapper(document, instances)
    ntriples = mapper.ntriples()
    axioms = [clause.axioms for clause in document.header if clause.raw_tag() == "owl-axioms"]
    outcome: dict[str, Any] = {"unmapped": {}}
    if axioms:
        outcome, more = _read_owl("\n".join(axioms), "functional", with_header=False)
        ntriples = b"".join(dict.fromkeys((ntriples + more).splitlines(keepends=True)))
    return {**outcome, "prefixes": mapper.prefixes, "faults": faults + mapper.faults}, ntriples


def _obo_document(text: str, faults: list[FileFault]) -> Any:
    """If the file does not parse, each line is tried alone: the parser stops at the first fault."""
    import fastobo

    def parses(part: str) -> bool:
        try:
            fastobo.loads(part, threads=1)
        except (SyntaxError, ValueError):
            return False
        return True

    try:
        return fastobo.loads(text, threads=1 if len(text) < _PARALLEL_FROM else min(os.cpu_count() or 1, 4))
    except (SyntaxError, ValueError):
        kept, line = [], 1
    for stanza in re.split(r"(?m)^(?=\[)", text):
        lines = stanza.split("\n")
        if parses(stanza):
            kept.append(stanza)
        else:
            ids = [each for each in lines if each.startswith("id:")][:1]
            head = "".join(each + "\n" for each in (lines[0], *ids)) if stanza.startswith("[") else ""
            if head and not parses(head):
                faults.append(FileFault(line, f"not valid OBO: the stanza {' '.join(head.split())}", "it was skipped"))
            else:
                kept.append(head)
                for number, each in enumerate(lines, line):
                    if not each.strip() or (head and (number == line or each in ids)):
                        continue
                    if parses(f"{head}{each}\n"):
                        kept.append(each + "\n")
                    else:
                        faults.append(FileFault(number, f"not valid OBO: {each}", "the line was skipped"))
        line += len(lines) - 1
    return fastobo.loads("".join(kept), threads=1)


def main() -> None:
    """Converts the standard input, whose syntax is the one argument."""
    syntax, text, ntriples = sys.argv[1], sys.stdin.buffer.read().decode(), b""
    # The process is short-lived and makes no cycles worth collecting.
    gc.disable()
    sys.setrecursionlimit(100_000)
    try:
        outcome, ntriples = _read_obo(text) if syntax == "obo" else _read_owl(text, syntax)
    except ImportError as error:
        outcome = {"missing": error.name or str(error)}
    except BaseException as error:  # A panic in Rust is no Exception.
        outcome = {"error": str(error) or type(error).__name__}
    sys.stdout.buffer.write(json.dumps(outcome).encode() + b"\n" + ntriples)


if __name__ == "__main__":
    main()
