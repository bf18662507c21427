"""Finds each block of triple patterns in a query, and replaces it. The rest of the text stays as it was written."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import pyoxigraph as ox

from lwonto_store.errors import LimitError
from lwonto_store.integration.answering.blocks import Block
from lwonto_store.integration.answering.patterns import Linked, Pattern, Stated, Typed, all_of, size_of
from lwonto_store.integration.answering.relevance import relevant_gaps
from lwonto_store.integration.answering.rules import Gap, Rules
from lwonto_store.integration.answering.triples import TriplePattern, TripleReader, UnreadableError
from lwonto_store.integration.answering.unfolding import MAX_VISITS, Unfolding
from lwonto_store.integration.answering.writer import Lines, Writer, enclosed
from lwonto_store.logic.constraints import Role
from lwonto_store.namespaces import LW
from lwonto_store.owl.built_in import TYPE
from lwonto_store.queries.grammar import assignment, clauses, elements, is_sub_query
from lwonto_store.queries.limits import Limits
from lwonto_store.queries.prologue import Prologue
from lwonto_store.queries.tokens import Token, flatten, place
from lwonto_store.sparql.rewriting import Edit

MAX_CHARACTERS = 10_000_000
_DEPTHS = (None, 4, 2, 1, 0)
NewWriter = Callable[[Mapping[str, str], Callable[[str], ox.Variable]], Writer]


class _Context(NamedTuple):
    graph: str | None = None
    """The variable of the GRAPH around a block."""
    is_counted: bool = True
    """False where only the existence of a solution matters, so that duplicates do no harm."""


class _Found(NamedTuple):
    block: Block
    runs: list[list[Token]]
    context: _Context


class Rewriter:
    """Collects the blocks of one query's text, and then gives the edits that put them under an ontology."""

    def __init__(self, prologue: Prologue, tokens: Sequence[Token], *, enters_graphs: bool = True) -> None:
        self._prologue, self._enters_graphs = prologue, enters_graphs
        self._taken = {token.text[1:] for token in flatten(tokens) if token.kind == "variable"}
        self._counts: Counter[str] = Counter()
        self._found: list[_Found] = []
        self._edits: list[Edit] = []
        self._derived: set[str] = set()
        self.gaps: list[Gap] = []
        self.used_prefixes: Mapping[str, str] = {}

    def fresh(self, stem: str) -> ox.Variable:
        """A variable that the query does not have."""
        while True:
            self._counts[stem] += 1
            if (name := f"{stem}{self._counts[stem]}") not in self._taken:
                return ox.Variable(name)

    def add_query(self, tokens: Sequence[Token], context: _Context = _Context()) -> None:  # noqa: B008
        """Takes in a whole query or sub-query."""
        query = clauses(tokens)
        if tokens[0].kind == "DESCRIBE":
            self.gaps.append(Gap("DESCRIBE gives only the triples that the data states"))
        if query.where:
            if tokens[0].kind == "CONSTRUCT" and tokens[1].kind != "{":
                template = self._prologue.text[query.where.start : query.where.end]
                self._edits.append(Edit(tokens[0].end, tokens[0].end, f" {template}"))
            self.add_group(query.where, context._replace(is_counted=True))
        self._add_expressions([*query.head, *query.tail], context)

    def add_group(self, group: Token, context: _Context = _Context()) -> None:  # noqa: B008
        """Takes in a group pattern."""
        if is_sub_query(group):
            self.add_query(group.children, context)
            return
        runs: list[list[Token]] = [[]]
        for kind, tokens in elements(group):
            if kind == "triples":
                if runs[-1] or tokens[0].kind != ".":
                    runs[-1] += tokens
                continue
            if kind == "FILTER":  # A filter does not end a block.
                runs.append([])
            else:
                self._add_block(runs, context)
                runs = [[]]
            self._add_element(kind, tokens, context)
        self._add_block(runs, context)

    def _add_element(self, kind: str, tokens: Sequence[Token], context: _Context) -> None:
        if kind in ("{", "OPTIONAL", "MINUS", "LATERAL"):
            for token in tokens:
                if token.kind == "{":
                    self.add_group(token, context)
        elif kind == "GRAPH" and self._enters_graphs and tokens[1].text[1:] not in self._derived:
            self.add_group(tokens[2], context._replace(graph=tokens[1].text if tokens[1].kind == "variable" else None))
        elif kind == "SERVICE":
            self.gaps.append(Gap(f"the SERVICE at {place(self._prologue.text, tokens[0].start)} is sent as written"))
        elif kind in ("FILTER", "BIND"):
            if kind == "BIND" and (bound := assignment(tokens[-1])):
                name, (first, *rest) = bound
                if rest and first.kind in ("iri", "name") and self._prologue.iri(first).startswith(LW):
                    self._derived.add(name)  # A graph that a function derives is an ontology, and no data.
            self._add_expressions(tokens[1:], context)

    def _add_expressions(self, tokens: Sequence[Token], context: _Context) -> None:
        for token in tokens:
            if token.kind == "{":
                self.add_group(token, context._replace(is_counted=False))
            elif token.kind == "expression":
                self._add_expressions(token.children, context)

    def _add_block(self, runs: list[list[Token]], context: _Context) -> None:
        if not (runs := [run for run in runs if run]):
            return
        reader = TripleReader(self._prologue, self.fresh)
        try:
            for run in runs:
                reader.read(run)
        except UnreadableError:
            where = place(self._prologue.text, runs[0][0].start)
            self.gaps.append(Gap(f"the patterns at {where} go beyond SPARQL 1.1, and match only what the data states"))
        else:
            self._found.append(_Found(Block(reader, self.fresh), runs, context))

    @property
    def blocks(self) -> list[Block]:
        """The blocks that were found."""
        return [found.block for found in self._found]

    def edits(self, rules: Rules, prefixes: Mapping[str, str], new_writer: NewWriter = Writer) -> list[Edit]:
        """The edits of the text. They may use the prefixes, and note in `used_prefixes` which they did."""
        unfolding, patterns = self._unfolded(rules)
        writer = new_writer(prefixes, self.fresh)
        edits, text = list(self._edits), self._prologue.text
        for (block, runs, context), pattern in zip(self._found, patterns, strict=True):
            if new_writer is Writer and _can_stay(block, pattern):
                continue
            line = text[text.rfind("\n", 0, runs[0][0].start) + 1 : runs[0][0].start]
            margin = "\n" + line[: len(line) - len(line.lstrip())] + ("  " if line.strip() else "")
            written = (margin if line.strip() else "") + margin.join(_lines(writer, block, pattern, context))
            edits.append(Edit(runs[0][0].start, runs[0][-1].end, written))
            edits += [Edit(run[0].start, run[-1].end, "") for run in runs[1:]]
            if sum(len(edit.text) for edit in edits) > MAX_CHARACTERS:
                raise LimitError(
                    f"the rewriting would have more than {MAX_CHARACTERS:,} characters; "
                    "ask for narrower classes, or use a fragment of the ontology"
                )
        asked = {term for block in self.blocks for term in block.asked}
        self.gaps += [*unfolding.gaps, *relevant_gaps(rules, asked)]
        self.used_prefixes = writer.used
        return edits

    def _unfolded(self, rules: Rules) -> tuple[Unfolding, list[Pattern]]:
        """The pattern of each block. Recursive definitions that make them too large are unfolded less deeply."""
        is_recursive, counts, visits = False, self._counts, 0
        for depth in _DEPTHS:
            if visits > MAX_VISITS and depth != _DEPTHS[-1]:
                continue  # Each try is costly, so only the shallowest is left.
            self._counts = counts.copy()
            unfolding = Unfolding(rules, self.fresh, depth)
            try:
                patterns = [block.pattern(unfolding) for block in self.blocks]
            except LimitError:
                if depth == _DEPTHS[-1] or not (is_recursive := is_recursive or unfolding.has_met_recursion):
                    raise
                continue
            finally:
                visits += unfolding.visits
            is_recursive |= unfolding.has_met_recursion
            if not is_recursive or sum(map(size_of, patterns)) <= Limits().links:
                break
        return unfolding, patterns


def _can_stay(block: Block, pattern: Pattern) -> bool:
    """Whether the ontology adds nothing to a block. One with a class and a link to a constant is still put in order."""
    written = list(map(_as_written, block.written))
    links = (each for each in written if isinstance(each, Linked))
    has_constant = any(not isinstance(node, ox.Variable) for link in links for node in (link.subject, link.value))
    if block.has_blanks or (has_constant and any(isinstance(each, Typed) for each in written)):
        return False
    return pattern == all_of(written)


def _as_written(triple: TriplePattern) -> Pattern:
    subject, predicate, value = triple
    if isinstance(predicate, ox.Variable):
        return Stated(subject, predicate, value)
    if predicate == Role(TYPE) and isinstance(value, ox.NamedNode):
        return Typed(subject, (value.value,))
    return Linked(subject, predicate, value)


def _lines(writer: Writer, block: Block, pattern: Pattern, context: _Context) -> Lines:
    """A group with the block's variables alone, which gives each solution once."""
    variables = block.variables
    lines = writer.group(pattern, {*variables, *block.middles})
    if not context.is_counted:
        return enclosed("{", lines)
    if not variables and not block.middles:
        return enclosed("FILTER EXISTS {", lines)
    if context.graph:
        # Oxigraph loses the graph's variable in a sub-query, unless the sub-query passes it out itself.
        lines = enclosed(f"GRAPH {context.graph} {{", lines)
        variables = list(dict.fromkeys([*variables, ox.Variable(context.graph[1:])]))
    lines = enclosed(f"{{ SELECT DISTINCT {' '.join(map(str, [*variables, *block.middles]))} WHERE {{", lines, "} }")
    if block.middles and variables:
        return enclosed(f"{{ SELECT {' '.join(map(str, variables))} WHERE {{", lines, "} }")
    return lines if variables else enclosed("FILTER EXISTS {", lines)
