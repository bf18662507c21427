"""Reads an OBO file: its header, then its relations, which decide what ids mean, and then its terms.

Stanzas with one id are merged. The header's `logical-definition-view-relation: R` turns each definition
`A EquivalentTo X` into `A EquivalentTo R some X`. These cases are also read as the OWL API reads them:

- A `date` with no such month, such as `05:20:2021 12:00`, is carried over into the next year, with a warning.
- A quote that is not closed runs to the end of the line, with a warning. At the end of the file it is an error.
- Bytes that are not UTF-8 become U+FFFD, with a warning. In an id they are an error.
- A `data-version` with no `ontology` is left out, with a warning.
- The value of a `property_value` with no datatype is an id, even in quotes.

Where the OWL API 5.1.9 refuses a file or misreads it, this reader differs:

- `replaced_by` and `consider` give an IRI, as in today's ROBOT.
- A `data-version` that is a URL, or a path that ends in `.owl`, gives the version IRI that it was written from.
- A second header, as where files were joined, is a part of the first, with a warning. The first gives the name, the
  version and the default namespace. A clause that would change the stanzas above it is an error.
- `idspace`, and ids such as `owl:Thing` or `xsd:date`, are expanded. The OWL API makes `obo:dc_title` of `dc:title`.
- A qualifier whose key is an IRI or an id gives that annotation property.
- A bare id means the IRI whose `oboInOwl:shorthand` it is by `owl-axioms`, if there is one.
- `[Instance]` stanzas are read. The OWL API stops reading at the first.
- `is_a` between metadata tags is a sub-property axiom.
- An unknown tag in a stanza, or a misspelt one in the header, is an annotation, with a warning.
- The value of a `property_value` with no datatype is a string if it has a space.
- A synonym with no `[]`, a `date` in another form, any datatype, and letters outside ASCII in an id are accepted.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from lwonto_store.errors import InputError
from lwonto_store.files.decoding import text_despite_faults
from lwonto_store.files.mending import FileFault, count_skipped, raise_or_warn
from lwonto_store.files.obo import tags
from lwonto_store.files.obo.clause_meaning import (
    ANNOTATION,
    CLASS,
    CONNECTIVES,
    INDIVIDUAL,
    RELATION,
    ClauseMeaning,
    defined_by,
)
from lwonto_store.files.obo.clauses import UNCLOSED_QUOTE, Clause, ClauseError, parse_clause
from lwonto_store.files.obo.identifiers import NO_NAME, Identifiers, ontology_iri, version_iri
from lwonto_store.files.obo.plain_clauses import PlainClauses
from lwonto_store.files.options import ReadOptions
from lwonto_store.files.owl.caveats import UNENDED, absorbed_warnings, unended_line
from lwonto_store.files.rdf.expansion import expansion_error, max_expansion
from lwonto_store.namespaces import OBO, OWL, RDFS
from lwonto_store.ntriples import lines as nt
from lwonto_store.ntriples.document import Document
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import TYPE
from lwonto_store.owl.kinds import Kinds
from lwonto_store.owl.triple_mapping.to_triples import PAIR_LINKS, TripleWriter
from lwonto_store.problems import listed

_STANZA = re.compile(r"\n[ \t]*(?=\[)")
_HEADING = re.compile(r"\[(Term|Typedef|Instance)\][ \t]*(?:!.*)?")
_ONCE_IN_A_FILE = ("format-version", "data-version", "date", "ontology", "default-namespace")
_PLAIN_ID = re.compile(r"id: ([\w:.-]+)")
_SHORTHAND = re.compile(
    rf'(?m)^AnnotationAssertion\(<{tags.property_of("shorthand")}> (?:<([^>\s]+)>|rdfs:(\w+)) "(\w[\w.-]*)"\)$'
)


class _Stanza(NamedTuple):
    kind: str
    identifier: str
    start: int
    """The number of the line after its heading."""
    lines: list[str]


def read_obo(data: bytes, name: str, base: str, options: ReadOptions) -> Document:
    """The triples that the OWL API makes of an OBO file."""
    text, warnings = text_despite_faults(data, name)
    if "\r" in text:
        text = text.replace("\r\n", "\n").replace("\r", "\n")
    document = _Reader(text, name, base, options, max_expansion(data, options)).read()
    return document._replace(warnings=warnings + document.warnings, obo=data)


class _Reader:
    def __init__(self, text: str, name: str, base: str, options: ReadOptions, max_size: int) -> None:
        self._name, self._base, self._options, self._max_size = name, base, options, max_size
        self._faults: list[FileFault] = []
        self._notes: dict[str, list[int]] = {}
        """What was assumed or left out, with the lines where."""
        self._skipped = 0
        """How many parts were left out, besides those of the faults."""
        self._unexpanded = 0
        head, *self._blocks = _STANZA.split("\n" + text)
        self._start = head.count("\n") + 1
        self._unended_line = text.count("\n") + 1
        self._note_truncation(text)
        self._header = list(self._clauses(head.split("\n"), 0))
        self._stanza_list = list(self._stanzas())
        self._header_values = {clause.tag: clause.values[0] for _, clause in reversed(self._header)}
        spaces = [clause.values for _, clause in self._header if clause.tag == "idspace"]
        self._ids = Identifiers(
            self._header_values.get("ontology") or NO_NAME, {prefix: iri for prefix, iri, _ in spaces}
        )
        self._bare = self._bare_ids()
        self._ids.update(self._bare)
        self._meaning = ClauseMeaning(self._ids)
        self._meaning.view = self._header_values.get(tags.VIEW) or None
        self._writer = TripleWriter(Kinds({}), blank_prefix="n")
        self._plain = PlainClauses(self._meaning, self._writer).writers
        # Several stanzas may have one id, so these wait for the end of the file.
        self._operands: dict[tuple[str, str], list[Clause]] = {}
        self._has_namespace: dict[str, bool] = {}

    def read(self) -> Document:
        stanzas = self._stanza_list
        self._refuse_expansion(stanzas)
        shorthands = self._survey([stanza for stanza in stanzas if stanza.kind == tags.TYPEDEF])
        self._read_header()
        # One wide character would double the size of a long string, so the text is encoded stanza by stanza.
        parts, absorbed, lines = [], [], self._writer.lines
        for stanza in stanzas:
            self._read_stanza(stanza)
            if self._writer.annotated:
                absorbed += self._writer.absorbed()
                self._writer.annotated.clear()
            parts.append("".join(lines).encode())
            lines.clear()
        self._finish(shorthands)
        warnings = self._read_owl_axioms() + absorbed_warnings(self._name, absorbed)
        warnings = raise_or_warn(self._faults + self._ids.faults, self._name, self._options.lenient) + warnings
        self._note_macros(stanzas)
        if self._notes:
            messages = [
                f"line {first}{f' and {len(more):,} more' if more else ''}: {note}"
                for note, (first, *more) in self._notes.items()
            ]
            warnings += (listed(self._name, messages),)
        ntriples = b"".join([*parts, "".join(lines).encode()])
        skipped = self._skipped + count_skipped(self._faults) + self._unexpanded
        return Document(ntriples, self._ids.prefixes, warnings, skipped=skipped, unexpanded=self._unexpanded)

    def _bare_ids(self) -> dict[str, str]:
        """The IRIs of other namespaces that `owl-axioms` gives a shorthand, as our writer does for their bare ids."""
        axioms = "\n".join(clause.values[0] for _, clause in self._header if clause.tag == "owl-axioms")
        return {name: self._ids.checked(iri or RDFS + local) for iri, local, name in _SHORTHAND.findall(axioms)}

    def _refuse_expansion(self, stanzas: list[_Stanza]) -> None:
        """A long id or id space is repeated in each triple, so it multiplies a file as a prefix of Turtle does."""
        shared = [self._ids.ontology, self._header_values.get("default-namespace", ""), *self._ids.spaces.values()]
        longest = max(map(len, [*shared, *self._bare.values()]))
        if sum((len(stanza.identifier) + longest) * len(stanza.lines) for stanza in stanzas) > self._max_size:
            raise expansion_error(self._name, self._max_size)

    def _stanzas(self) -> Iterator[_Stanza]:
        end = self._start
        for block in self._blocks:
            lines = block.split("\n")
            start, end = end, end + len(lines)
            if "format-version:" in block:
                lines = self._without_header(lines, start)
            if not (heading := _HEADING.fullmatch(lines[0])):
                self._fault(start, lines[0], ClauseError("[Term], [Typedef] or [Instance] is expected"), "stanza")
            elif len(lines) > 1 and (plain := _PLAIN_ID.fullmatch(lines[1])):
                yield _Stanza(heading[1], plain[1], start + 1, lines[1:])
            else:
                ids = self._clauses([line if line.lstrip().startswith("id:") else "" for line in lines], start)
                if first := next(ids, None):
                    yield _Stanza(heading[1], first[1].values[0], start + 1, lines[1:])
                else:
                    self._fault(start, lines[0], ClauseError("the stanza has no id"), "stanza")

    def _without_header(self, lines: list[str], start: int) -> list[str]:
        """Takes a second header out of a stanza's lines and adds it to the first. Files that were joined have one."""
        first = next((at for at, line in enumerate(lines) if re.match(r"[\s\ufeff]*format-version:", line)), len(lines))
        clauses = list(self._clauses(lines[first:], start + first))
        if not clauses or any(clause.tag in tags.KNOWN.difference(tags.ORDER[None]) for _, clause in clauses):
            return lines
        spaces = {clause.values[0]: clause.values[1] for _, clause in self._header if clause.tag == "idspace"}
        for number, clause in clauses:
            tag, (value, *more) = clause.tag, clause.values
            if tag == tags.VIEW or (tag == "idspace" and spaces.get(value, more[0]) != more[0]):
                cause = ClauseError("this clause of a second header would change the stanzas above it")
                self._fault(number, lines[number - start], cause, "line")
            elif tag not in _ONCE_IN_A_FILE:
                self._header.append((number, clause))
        self._note(
            start + first, f"a second header is read as a part of the first, without {', '.join(_ONCE_IN_A_FILE)}"
        )
        return lines[:first]

    def _note_truncation(self, text: str) -> None:
        """Warns of a last line with no line break. If it ends in an id with no stanza, that was likely cut short."""
        if line := unended_line(text):
            self._note(self._unended_line, UNENDED)
            tag, _, value = line.partition(":")
            if tag != "id" and tag in tags.KNOWN - tags.NON_LOGICAL and re.fullmatch(r'[^!{"]+', value):
                last = value.split()[-1]
                if last not in ("true", "false") and f"id: {last}\n" not in text:
                    self._skipped += 1

    def _note_unknown(self, number: int, tag: str, stanza: str | None) -> None:
        """Warns of an unknown tag, which may be a misspelt axiom. A header may have tags of its own."""
        meant = tags.likely_meant(tag, stanza)
        if stanza or meant:
            place = f"a [{stanza}]" if stanza else "the header"
            hint = f"; did you mean {meant}?" if meant else ""
            self._note(number, f"{tag} is not a tag of {place}, so it is read as an annotation{hint}")
        if (meant or tag) in tags.KNOWN - tags.NON_LOGICAL:
            self._skipped += 1

    def _clauses(self, lines: list[str], start: int) -> Iterator[tuple[int, Clause]]:
        for number, line in enumerate(lines, start):
            if clause := self._parsed(line, number):
                yield number, clause

    def _parsed(self, line: str, number: int) -> Clause | None:
        if line.lstrip()[:1] in ("", "!"):
            return None
        notes: list[str] = []
        try:
            clause = parse_clause(line, notes.append)
            if number == self._unended_line and UNCLOSED_QUOTE in notes:
                raise ClauseError("the file ends inside a quote; it may be cut short", len(line))
        except ClauseError as error:
            self._fault(number, line, error, "line")
            return None
        for note in notes:
            self._note(number, note)
        return clause

    def _fault(self, number: int, line: str, error: ClauseError, skipped: str) -> None:
        place = error.place
        before = line[:place] if place <= 30 else "…" + line[place - 30 : place]
        after = line[place : place + 30] + ("…" if len(line) > place + 30 else "")
        cause = f"not valid OBO at column {place + 1}: {error}: {before}▶{after}"
        self._faults.append(FileFault(number, cause, f"the {skipped} was skipped"))

    def _note(self, number: int, note: str) -> None:
        lines = self._notes.setdefault(note, [])
        if number not in lines[-1:]:
            lines.append(number)

    def _place_faults(self, number: int) -> None:
        """Gives this line to the invalid IRIs that were just found."""
        self._faults += (fault._replace(line=number) for fault in self._ids.faults)
        self._ids.faults.clear()

    def _survey(self, relations: list[_Stanza]) -> list[str]:
        """Finds the IRI and the kind of each relation. Gives the ids that are shorthands."""
        said: dict[str, list[Clause]] = {}
        for stanza in relations:
            said.setdefault(stanza.identifier, []).extend(c for _, c in self._clauses(stanza.lines, stanza.start))
        starts = {stanza.identifier: stanza.start for stanza in relations}
        shorthands = []
        for identifier, clauses in said.items():
            xrefs = [each.values[0] for each in clauses if each.tag == "xref"]
            if identifier not in self._bare and self._ids.add_shorthand(identifier, xrefs):
                shorthands.append(identifier)
            flags = {clause.tag for clause in clauses if clause.values == ("true",)}
            if "is_metadata_tag" in flags:
                self._meaning.metadata.add(self._ids[identifier])
            if "is_class_level" in flags:
                self._meaning.class_level.add(self._ids[identifier])
            self._place_faults(starts[identifier])
        return shorthands

    def _read_header(self) -> None:
        name, state = self._header_values.get("ontology"), self._writer.state
        ontology = self._ids.checked(ontology_iri(name)) if name else OBO + NO_NAME
        state((ontology, TYPE, OWL + "Ontology"))
        for number, clause in self._header:
            tag, value = clause.tag, clause.values[0]
            if tag == "data-version" and name and value == self._header_values[tag]:
                state((ontology, OWL + "versionIRI", version_iri(name, value)))
            elif tag == "data-version" and not name:
                self._note(number, "the data-version is left out, since the header names no ontology")
            elif tag == "import":
                if ":" not in value:
                    value = f"http://lwonto.invalid/{value}" if "." in value else ontology_iri(value)
                state((ontology, OWL + "imports", self._ids.checked(value)))
            elif tag in ("ontology", "data-version") and value != self._header_values[tag]:
                self._note(number, f"the header has its {tag} already, so this one is left out")
            elif tag in ("subsetdef", "synonymtypedef"):
                for axiom in self._meaning.of_property_definition(clause):
                    self._writer.add(axiom)
            elif tag not in ("ontology", "data-version", "idspace", "owl-axioms"):
                if tag not in tags.ORDER[None]:
                    self._note_unknown(number, tag, None)
                elif tag == "date":
                    clause = clause._replace(values=(self._date(value, number),))
                self._writer.annotate(ontology, [self._meaning.annotation(clause)])
            self._place_faults(number)

    def _date(self, text: str, number: int) -> str:
        """The OWL API reads day:month:year hour:minute, and carries over what is too large. Other text is kept."""
        if not (found := re.fullmatch(r"(\d\d?):(\d\d?):([12]\d{3}) +(\d\d?):(\d\d?)", text)):
            return text
        from datetime import datetime, timedelta

        day, month, year, hour, minute = map(int, found.groups())
        first = datetime(year + (month - 1) // 12, (month - 1) % 12 + 1, 1)
        date = first + timedelta(days=day - 1, hours=hour, minutes=minute)
        written = date.strftime("%d:%m:%Y %H:%M")
        if (date.day, date.month, date.hour) != (day, month, hour):
            self._note(number, f"the date {text} is not day:month:year; as in the OWL API, it is read as {written}")
        return written

    def _read_stanza(self, stanza: _Stanza) -> None:
        kind, identifier, start, lines = stanza
        if kind == tags.TYPEDEF:
            declared = ANNOTATION if self._ids[identifier] in self._meaning.metadata else RELATION
        else:
            declared = CLASS if kind == tags.TERM else INDIVIDUAL
        term = self._meaning.term(identifier, declared)
        subject, faults, write = f"<{term}>", self._ids.faults, self._writer.lines.append
        writers = self._plain if kind == tags.TERM else {}
        is_clean = _is_clean("".join(lines))
        self._has_namespace.setdefault(term, False)
        for number, line in enumerate(lines, start):
            if not line:
                continue
            tag, _, value = line.partition(": ")
            is_plain = tag in writers and (is_clean or _is_clean(value))
            if is_plain and (tag != "id" or value == identifier) and (triples := writers[tag](tag, subject, value)):
                write(triples)
            elif clause := self._parsed(line, number):
                tag = clause.tag
                self._read_clause(stanza, term, clause, number)
            if tag == "namespace":
                self._has_namespace[term] = True
            if faults:
                self._place_faults(number)

    def _read_clause(self, stanza: _Stanza, term: str, clause: Clause, number: int) -> None:
        kind, tag = stanza.kind, clause.tag
        if tag == "id" and clause.values[0] != stanza.identifier:
            cause = ClauseError(f"the stanza has an id already; a [{kind}] may be missing above")
            self._fault(number, stanza.lines[number - stanza.start], cause, "line")
            return
        if kind == tags.TERM and tag in CONNECTIVES:
            self._operands.setdefault((term, tag), []).append(clause)
            return
        axioms = self._meaning.of_stanza(kind, term, clause)
        if not axioms:
            self._note(number, f"OWL has no axiom for the {tag} of a [{kind}], so it is left out")
            self._skipped += 1
        elif tag not in tags.ORDER[kind] and isinstance(axioms[0], ax.AnnotationAssertion):
            self._note_unknown(number, tag, kind)
        for axiom in axioms:
            if (link := PAIR_LINKS.get(type(axiom))) and "gci_filler" not in dict(clause.qualifiers):
                # The triple keeps the direction of the clause, so that it is written back to the same stanza.
                self._writer.state((term, OWL + link, self._ids[clause.values[0]]), axiom.annotations)
            else:
                self._writer.add(axiom)

    def _finish(self, shorthands: list[str]) -> None:
        meaning, writer = self._meaning, self._writer
        for (term, _), clauses in self._operands.items():
            writer.add(meaning.definition(term, clauses))
        for identifier in shorthands:
            writer.state((self._ids[identifier], meaning.tag("shorthand"), ex.Literal.of(identifier).written))
        lacking = [term for term, has_one in self._has_namespace.items() if not has_one]
        if lacking and "default-namespace" in self._header_values:
            said = (
                f"> <{meaning.tag('namespace')}> {ex.Literal.of(self._header_values['default-namespace']).written} .\n"
            )
            writer.lines += (f"<{term}{said}" for term in lacking)
        writer.lines += (f"<{term}> <{TYPE}> <{kind}> .\n" for term, kind in meaning.declarations())
        for label in meaning.labels():
            writer.add(label)

    def _read_owl_axioms(self) -> tuple[str, ...]:
        """Adds what the header says in functional syntax, and gives the warnings about it."""
        warnings: tuple[str, ...] = ()
        for number, clause in self._header:
            if clause.tag != "owl-axioms" or not clause.values[0]:
                continue
            from lwonto_store.files.owl.functional_reader import read_functional

            name = f"{self._name}, in the owl-axioms of line {number}"
            try:
                document = read_functional(clause.values[0], name, self._base, self._options, with_header=False)
            except InputError as error:
                if not self._options.lenient:
                    raise
                warnings += (f"{error}; the clause was skipped",)
                self._skipped += 1
                continue
            ntriples = document.ntriples if self._meaning.view is None else self._viewed(document.ntriples)
            # Each clause has blank nodes of its own.
            self._writer.lines.append(nt.relabelled(ntriples, b"x%db" % number).decode())
            warnings += document.warnings
            self._skipped += document.skipped
        return warnings

    def _viewed(self, ntriples: bytes) -> bytes:
        from lwonto_store.owl.triple_mapping.contents import Header, read_contents, write_contents

        contents = read_contents(ntriples)
        axioms = contents.axioms
        for place, axiom in enumerate(axioms):
            if parts := defined_by(axiom):
                axioms[place] = axiom.replace(members=(parts[0], self._meaning.viewed(parts[1])))
        return write_contents(Header(), [*axioms, *contents.other_triples], contents.kinds)

    def _note_macros(self, stanzas: list[_Stanza]) -> None:
        """The OWL API keeps a macro as an annotation, and expands it only when a program asks."""
        macros = [(number, clause) for number, clause in self._header if clause.tag in tags.MACROS]
        lines = (line for stanza in stanzas if macros and stanza.kind == tags.TERM for line in stanza.lines)
        spaces = Counter(found[1] for line in lines if (found := re.match(r"\s*xref\w*:\s*([^:\s]+):", line)))
        for number, (tag, (value,), _, _) in macros:
            if count := spaces[value.partition(" ")[0]]:
                xrefs = "1 xref gives" if count == 1 else f"{count:,} xrefs give"
                self._note(number, f"as in the OWL API, '{tag}: {value}' is not expanded, so {xrefs} no axiom")
                self._unexpanded += count
        self._note_relation_macros(stanzas)

    def _note_relation_macros(self, stanzas: list[_Stanza]) -> None:
        """A relation may stand for an expression or an axiom. That is lost only where the relation is used."""
        macros = {
            stanza.identifier: number
            for stanza in stanzas
            if stanza.kind == tags.TYPEDEF
            for number, line in enumerate(stanza.lines, stanza.start)
            if line.lstrip().startswith(("expand_expression_to", "expand_assertion_to"))
        }
        lines = (line for stanza in stanzas if macros for line in stanza.lines)
        use = re.compile(r"\s*(?:relationship|intersection_of|property_value):\s*(\S+)")
        uses = Counter(found[1] for line in lines if (found := use.match(line)))
        for relation, number in macros.items():
            if count := uses[relation]:
                self._note(number, f"as in the OWL API, the macro {relation} is not expanded where it is used")
                self._unexpanded += count


def _is_clean(text: str) -> bool:
    """Whether it has no escape of OBO, and needs none in N-Triples but for its quotes."""
    return "\\" not in text and text.isprintable()
