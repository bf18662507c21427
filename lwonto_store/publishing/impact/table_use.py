"""Term files, tables and alignments as uses. Only the cells that name a term are edited."""

from __future__ import annotations

import html
import re
from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from itertools import count

from lwonto_store.errors import LwontoError
from lwonto_store.files.tables import named_cells
from lwonto_store.namespaces import OBO
from lwonto_store.operations.alignment.cells import Correspondences
from lwonto_store.operations.diff.own_triples import namespace_of
from lwonto_store.operations.diff.successors import Successors
from lwonto_store.owl.names import Names, local_name
from lwonto_store.publishing.impact.use import Edit, Mention, TextUse

_DECLARATION = r"""["']?(?<![\w.-])(?P<prefix>%s)["']?\s*:\s*["']?(?P<namespace>%s)["']?(?=[\s,}])"""
_IN_JSON = re.compile(r'"(?:subject|predicate|object)_id"\s*:\s*"([^"\\]*)"')
_IN_XML = re.compile(r"""<(?:\w+:)?entity[12]\b(?:\s*>\s*<)?[^<>]*?\b(?:resource|about)\s*=\s*["']([^"']*)["']""")


class _Cells(TextUse):
    def _can_replace(self, mention: Mention, successors: Successors) -> bool:
        """A list of terms can name an inverse, but a cell cannot say that it matches one."""
        return self.kind == "terms" or not successors.is_inverse(mention.term)


class TableUse(_Cells):
    """A table with no prefixes of its own, whose names are read in the ontology. `names` may be labels too."""

    def find(self, names: Collection[str], successors: Successors) -> TableUse:
        """Finds the mentions."""
        old, new = successors.old.names.among(successors.known), successors.new.names
        self.mentions = []
        for start, end, name in named_cells(self.text, names):
            before, after = _meaning(name, old), _meaning(name, new)
            # A name such as ex:A needs no change if its prefix has moved along with it.
            role = successors.of(before) if before else None
            is_current = before not in successors.known or (role and not role.inverted and role.property == after)
            if before in successors.known and before not in successors.changed and after != before:
                lost = f"{self.name}: in the new release, {name} is no longer a name of <{before}>; write its id"
                self.warnings = (*self.warnings, lost)
            if term := (after or before) if is_current else before:
                self.mentions.append(Mention(term, start, end))
        return self

    def _edits(self, done: Collection[Mention], successors: Successors) -> Iterator[Edit]:
        names = successors.new.names
        for term, start, end in done:
            role = successors.of(term)
            assert role is not None
            styles = _in_the_style_of(self.text[start:end], term, role.property, names)
            yield (
                start,
                end,
                next((each for each in styles if _meaning(each, names) == role.property), f"<{role.property}>"),
            )


def _meaning(name: str, names: Names) -> str | None:
    with suppress(LwontoError):
        return names.find_present(name)
    return None


def _in_the_style_of(old: str, was: str, iri: str, names: Names) -> Iterator[str]:
    """Ways to write an IRI, first those that are like the old name."""
    if old.startswith("<"):
        return
    if old == was:
        yield iri
    elif old == local_name(was):
        yield local_name(iri)
    elif ":" not in old or " " in old:
        label = names.labels([iri]).get(iri, "")
        if re.fullmatch(r"\w[\w ()/.-]*", label):
            yield label
    if iri.startswith(OBO) and not old.startswith("obo:"):
        yield local_name(iri).replace("_", ":", 1)
    yield names.short(iri)


class AlignmentUse(_Cells):
    """SSSOM as a table or as JSON, or the Alignment API's XML."""

    def find(self, read: Correspondences) -> AlignmentUse:
        """Finds the mentions, also in the rows that are no exact match."""
        self._syntax, self._prefixes, self.warnings = read.syntax, dict(read.prefixes), read.warnings
        if read.syntax == "table":
            spans = [(start, end) for start, end, _ in named_cells(self.text, ())]
        else:
            spans = [found.span(1) for found in (_IN_JSON if read.syntax == "json" else _IN_XML).finditer(self.text)]
        self.mentions = [Mention(self._expanded(self.text[start:end]), start, end) for start, end in spans]
        return self

    def _expanded(self, name: str) -> str:
        if self._syntax not in ("table", "json"):
            return html.unescape(name)
        prefix, _, local = name.partition(":")
        return self._prefixes[prefix] + local if prefix in self._prefixes else name.strip("<>")

    def _edits(self, done: Collection[Mention], successors: Successors) -> Iterator[Edit]:
        staying = {self.text[each.start : each.end].partition(":")[0] for each in self.mentions if each not in done}
        used = {self.text[each.start : each.end].partition(":")[0] for each in done}
        # The release's prefixes help to read a table that lacks some, but only the table's own are written.
        prefixes = {prefix: iri for prefix, iri in self._prefixes.items() if prefix in used | staying}
        declarations = self._declarations()
        prefixes |= {prefix: found["namespace"] for prefix, found in declarations.items()}
        for prefix in sorted((used - staying) & declarations.keys()):
            if moved := successors.moves.get(prefixes[prefix]):
                prefixes[prefix] = moved
                yield *declarations[prefix].span("namespace"), moved
        for term, start, end in sorted(done):
            role, old = successors.of(term), self.text[start:end]
            assert role is not None
            if self._syntax not in ("table", "json"):
                yield start, end, html.escape(role.property)
                continue
            is_curie = old.partition(":")[0] in self._prefixes
            if is_curie and declarations and not _curie(role.property, prefixes):
                namespace = namespace_of(role.property)
                prefix = _new_prefix(namespace, successors.new.prefixes, prefixes)
                prefixes[prefix] = namespace
                yield self._declaring(prefix, namespace, next(iter(declarations.values())))
            yield start, end, (is_curie and _curie(role.property, prefixes)) or role.property

    def _declarations(self) -> dict[str, re.Match[str]]:
        """Where the text itself declares each prefix."""
        patterns = {
            prefix: _DECLARATION % (re.escape(prefix), re.escape(iri))
            for prefix, iri in self._prefixes.items()
            if prefix
        }
        return {prefix: found for prefix, pattern in patterns.items() if (found := re.search(pattern, self.text))}

    def _declaring(self, prefix: str, namespace: str, other: re.Match[str]) -> Edit:
        """A declaration in the layout of another one, before which it stands."""
        text, start = self.text, other.start()
        between = text[other.end("prefix") : other.start("namespace")]
        before, after = text[start : other.start("prefix")], text[other.end("namespace") : other.end()]
        entry = f"{before}{prefix}{between}{namespace}{after}"
        margin = re.split(r"[\r\n]", text[:start])[-1]
        if margin.strip("# \t"):
            return start, start, f"{entry}, "
        line_end = "\r\n" if "\r\n" in text else "\n"
        return start, start, f"{entry}{',' if self._syntax == 'json' else ''}{line_end}{margin}"


def _curie(iri: str, prefixes: Mapping[str, str]) -> str | None:
    fitting = [prefix for prefix, namespace in prefixes.items() if iri.startswith(namespace)]
    prefix = max(fitting, key=lambda each: len(prefixes[each]), default=None)
    return None if prefix is None else f"{prefix}:{iri.removeprefix(prefixes[prefix])}"


def _new_prefix(namespace: str, of_the_release: Mapping[str, str], taken: Collection[str]) -> str:
    own = (prefix for prefix, iri in of_the_release.items() if prefix and iri == namespace)
    stem = next(own, namespace.removeprefix(OBO).rstrip("_") if namespace.startswith(OBO) else "ns")
    return next(name for name in (f"{stem}{number if number > 1 else ''}" for number in count(1)) if name not in taken)
