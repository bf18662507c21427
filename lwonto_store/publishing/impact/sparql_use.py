"""A query or an update as a use. It is edited token by token, so all else in its text stays."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import count
from typing import Self

import pyoxigraph as ox

from lwonto_store.logic.constraints import Role
from lwonto_store.operations.diff.successors import Successors
from lwonto_store.publishing.impact.use import Edit, Mention, TextUse
from lwonto_store.queries import algebra as al
from lwonto_store.queries.places import Operation, Statement, Step, operations_of
from lwonto_store.queries.printer import Printer
from lwonto_store.queries.tokens import Token, flatten

_SINGLE_NODES = ("variable", "iri", "name", "blank")
_ENDS_IN_A_NAME = re.compile(r"[\w:%-]\.?\Z")
_CONTINUES_A_NAME = re.compile(r"\.?[\w:%-]")


class SparqlUse(TextUse):
    """`prefixes` are those that the text may use without declaring them."""

    def __init__(
        self,
        name: str,
        text: str,
        prefixes: Mapping[str, str],
        saved: bytes = b"",
        encoding: str | None = None,
        *,
        is_embedded: bool = False,
    ) -> None:
        self.operations = operations_of(text, prefixes, checked=not is_embedded)
        super().__init__(name, "update" if self.operations[0].is_update else "query", text, saved, encoding)
        self._outside, self._is_embedded = prefixes, is_embedded
        self._steps = {token.start: step for each in self.operations for token, step in each.steps.items()}
        self.mentions = [Mention(iri, token.start, token.end) for each in self.operations for token, iri in each.iris]

    def knowing(self, prefixes: Mapping[str, str]) -> Self:
        """The same, where an edit may use only these prefixes besides those that the text declares."""
        self._outside = prefixes
        return self

    def patterns(self) -> Sequence[al.Pattern]:
        return [pattern for operation in self.operations for pattern in operation.patterns]

    def _joined(self, pieces: Sequence[str]) -> str:
        """A space keeps a new name from running into its neighbour, as `:b` would in place of `?a` in `?a.:c`."""
        parts = [each for each in pieces if each]
        for at in range(1, len(parts)):
            if _ENDS_IN_A_NAME.search(parts[at - 1][-2:]) and _CONTINUES_A_NAME.match(parts[at]):
                parts[at] = " " + parts[at]
        return "".join(parts)

    def _can_replace(self, mention: Mention, successors: Successors) -> bool:
        """An inverse needs a subject and an object to exchange, and no literal can become a template's subject."""
        if not successors.is_inverse(mention.term):
            return True
        if (step := self._steps.get(mention.start)) is None:
            return False
        own = [each for each in step.statement.triples if each.predicate == Role(mention.term)]
        if step.statement.is_template and any(isinstance(each.value, ox.Literal | al.TripleTerm) for each in own):
            return False
        quoted = (each for each in al.within(step.statement.triples) if isinstance(each, al.TripleTerm))
        return all(each.predicate != ox.NamedNode(mention.term) for each in quoted)

    def _edits(self, done: Collection[Mention], successors: Successors) -> Iterator[Edit]:
        # A prefix that the text does not declare is kept only if it means the same with either release.
        now = successors.new.prefixes
        outside = {
            prefix: iri for prefix, iri in self._outside.items() if self._is_embedded or now.get(prefix, iri) == iri
        }
        declared: dict[str, str] = {}
        moving = successors.moves_of({each.term for each in done})
        labels = (f"_:m{number}" for number in count(1) if f"_:m{number}" not in self.text)
        for operation in self.operations:
            for prefix, token in operation.declarations:
                namespace = operation.prologue.iri(token)
                declared[prefix] = moving.get(namespace, namespace)
                if namespace in moving:
                    yield token.start, token.end, f"<{moving[namespace]}>"
            editor = _Editor(self.text, operation, done, successors, {**outside, **declared}, labels)
            yield from editor.edits()


class _Editor:
    """The edits of one operation. `prefixes` are those that hold after the edit."""

    def __init__(
        self,
        text: str,
        operation: Operation,
        done: Collection[Mention],
        successors: Successors,
        prefixes: Mapping[str, str],
        labels: Iterator[str],
    ) -> None:
        self._text, self._operation, self._prefixes, self._labels = text, operation, prefixes, labels
        # Of two prefixes for one namespace, the printer takes the first, which should be the text's own.
        self._printer = Printer(dict(reversed(list(prefixes.items()))))
        self._new = {
            token: role
            for token, iri in operation.iris
            if Mention(iri, token.start, token.end) in done and (role := successors.of(iri))
        }

    def edits(self) -> Iterator[Edit]:
        spelled = {token: self._spelled(token, iri) for token, iri in self._operation.iris}
        turned = {token: self._operation.steps[token] for token, role in self._new.items() if role.inverted}
        for token, step in turned.items():
            if token in spelled:
                yield from self._turned(token, step, spelled)
        yield from ((token.start, token.end, new) for token, new in spelled.items() if new != token.text)

    def _spelled(self, token: Token, iri: str) -> str:
        """A name stays as it is written if it then means what it should."""
        wanted = self._new[token].property if token in self._new else iri
        if token.kind == "iri":
            return token.text if wanted == iri else f"<{wanted}>"
        prefix, _, local = token.text.partition(":")
        if prefix in self._prefixes and self._prefixes[prefix] + local.replace("\\", "") == wanted:
            return token.text
        return self._printer.term(ox.NamedNode(wanted))

    def _turned(self, token: Token, step: Step, spelled: dict[Token, str]) -> Iterator[Edit]:
        """The edits for an inverse. The tokens that they cover are taken out of `spelled`."""
        tokens = step.statement.tokens
        if len(tokens) == 3 and tokens[1] is token and all(each.kind in _SINGLE_NODES for each in tokens):
            first, last = (spelled.pop(each, each.text) for each in (tokens[0], tokens[2]))
            yield from ((tokens[0].start, tokens[0].end, last), (tokens[2].start, tokens[2].end, first))
        elif step.statement.is_template:
            for each in flatten(tokens):
                spelled.pop(each, None)
            yield tokens[0].start, tokens[-1].end, self._triple_by_triple(step.statement)
        elif step.caret:
            yield step.caret.start, step.caret.end, ""
        else:
            spelled[token] = "^" + spelled[token]

    def _triple_by_triple(self, statement: Statement) -> str:
        """A template has no `^`, so the statement is written out, after its comments."""
        tokens, iris = list(flatten(statement.tokens)), dict(self._operation.iris)
        new = {iris[token]: self._new[token] for token in tokens if token in self._new}
        labels = dict(self._operation.labelled)

        def node(old: al.Node) -> al.Node:
            if isinstance(old, ox.BlankNode):
                labels[old] = labels.get(old) or next(self._labels)
                return ox.BlankNode(labels[old].removeprefix("_:"))
            role = new.get(old.value) if isinstance(old, ox.NamedNode) else None
            return ox.NamedNode(role.property) if role and not role.inverted else old

        def line(triple: al.Triple) -> str:
            predicate = triple.predicate
            if isinstance(predicate, Role):
                predicate = new.get(predicate.property, predicate)
            return self._printer.inside(al.with_terms(triple, node).replace(predicate=predicate))

        start, end = statement.tokens[0].start, statement.tokens[-1].end
        starts = [token.start for token in tokens[1:]]
        gaps = (self._text[each.start + len(each.text) : to] for each, to in zip(tokens, [*starts, end], strict=True))
        comments = [comment for gap in gaps for comment in re.findall(r"#[^\r\n]*", gap)]
        before = re.split(r"[\r\n]", self._text[:start])[-1]
        is_one_line = not comments and not re.search(r"[\r\n]", self._text[start:end])
        line_end = "\r\n" if "\r\n" in self._text else "\n"
        between = " " if is_one_line else line_end + re.sub(r"\S", " ", before)
        return between.join([*comments, *map(line, statement.triples)]).removesuffix(" .")
