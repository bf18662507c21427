"""`Answering`: the answers to a SPARQL query that follow from data under an ontology."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from lwonto_store.bounded_cache import Cache
from lwonto_store.errors import InputError, LimitError
from lwonto_store.integration.answering.answers import Answers
from lwonto_store.integration.answering.data_gaps import Dataset, with_data_gaps
from lwonto_store.integration.answering.patterns import named
from lwonto_store.integration.answering.rewriting import NewWriter, Rewriter
from lwonto_store.integration.answering.rules import Gap, Rules
from lwonto_store.integration.answering.saturation import saturate
from lwonto_store.integration.answering.writer import Writer
from lwonto_store.integration.data.source import Data
from lwonto_store.lazy import cached_property
from lwonto_store.namespaces import LW, STANDARD_PREFIXES
from lwonto_store.ntriples.terms import is_iri
from lwonto_store.operations.reasoner import Reasoner
from lwonto_store.owl.axioms import LogicalAxiom
from lwonto_store.owl.value import order
from lwonto_store.queries.checking import explain, query_fault
from lwonto_store.queries.grammar import clauses
from lwonto_store.queries.limits import Limits
from lwonto_store.queries.prologue import Prologue
from lwonto_store.queries.tokens import QUERY_KEYWORDS, Token, flatten, tokenize
from lwonto_store.reasoning.answers import Reasoned, Standing
from lwonto_store.reasoning.choice import incomplete
from lwonto_store.sparql.rewriting import Edit, apply

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology
    from lwonto_store.sparql.ontology_store import OntologyStore

MAX_STEPS = 300
_GAPS_NAMED = 10
_LINKING = ("{", ".", "|", "/", "||", "&&")


class Rewriting(Reasoned):
    """A query in plain SPARQL 1.1, in `text`. Its `standing` says whether it finds every answer."""

    def __init__(self, text: str, standing: Standing) -> None:
        super().__init__(standing)
        self.text = text

    def to_text(self) -> str:
        # A backslash could start an escape that some engines decode before they see that it is in a comment.
        comment = " ".join(str(self.standing).replace("\\", "/").split())
        return f"{self.text.rstrip()}\n# {comment}"

    def to_json(self) -> dict[str, Any]:
        return self._json(query=self.text)


class Parsed(NamedTuple):
    """A query that is known to parse. The tokens are those after its declarations."""

    prologue: Prologue
    tokens: Sequence[Token]


def parse(text: str, outside: Mapping[str, str], base: str | None = None) -> Parsed:
    """Reads a query, which may use the prefixes from `outside` without declaring them."""
    prologue = Prologue(text.removeprefix("\ufeff"), outside, base)
    tokens = prologue.read(tokenize(prologue.text, prologue.is_prefix, Limits().nesting))
    if not tokens:
        raise InputError("the query is empty")
    if tokens[0].kind not in QUERY_KEYWORDS:
        raise prologue.error(tokens[0], "only SELECT, ASK, CONSTRUCT and DESCRIBE can be answered under an ontology")
    links = sum(token.kind != "variable" and token.text in _LINKING for token in flatten(tokens))
    if links > Limits().links:
        raise InputError(f"the query chains more than {Limits().links:,} patterns and operators; shorten it")
    _check_steps(tokens)
    if fault := query_fault(prologue.text, prologue.needed(), base, [LW + "terms"]):
        raise explain(fault, tokens, prologue)
    return Parsed(prologue, tokens)


def _check_steps(tokens: Sequence[Token]) -> None:
    """Refuses long paths. Oxigraph plans a query even to check its syntax, in time cubic in the steps that it joins."""
    steps = 1
    for token in flatten(tokens):
        if token.kind in ("{", "|"):
            steps = 1
        elif token.kind == "/" and (steps := steps + 1) > MAX_STEPS:
            raise LimitError(
                f"the query's paths take more steps in a row than the limit of {MAX_STEPS} under an ontology; "
                "shorten them, or repeat a step with + or *"
            )


class Answering:
    """Answers queries under an ontology, by rewriting them. Keep it for the next query, since it prepares the ontology.

    `reasoner` is the layer whose hierarchy of classes is used too, and `timeout` the seconds that it may take.
    Set `has_facts` if the data already holds the ontology's own facts about individuals. With `require_complete`, a
    query whose answers may be missing raises `IncompleteError`.
    """

    def __init__(
        self,
        ontology: Ontology,
        reasoner: str | None = None,
        *,
        timeout: float | None = None,
        has_facts: bool = False,
        require_complete: bool = False,
    ) -> None:
        self.ontology, self._has_facts, self._require_complete = ontology, has_facts, require_complete
        self._reasoner = Reasoner(ontology, reasoner, timeout=timeout)
        self.layer = self._reasoner.layer

    def rewrite(
        self,
        query: str,
        *,
        prefixes: Mapping[str, str] | None = None,
        base: str | None = None,
        graph: str | None = None,
        new_writer: NewWriter = Writer,
    ) -> Rewriting:
        """The query as plain SPARQL 1.1, which gives on the data what the query would give on all that follows.

        The query may use the ontology's prefixes and `prefixes`; the rewriting declares those that it needs. With
        `graph`, it reads that graph as its default graph.
        """
        outside = {**STANDARD_PREFIXES, **self.ontology.prefixes, **(prefixes or {})}
        prologue, tokens = parse(query, outside, base)
        rewriter = Rewriter(prologue, tokens)
        rewriter.add_query(tokens)
        undeclared = {name: iri for name, iri in outside.items() if name not in prologue.declared and _fits(name, iri)}
        edits, standing = self.edits(rewriter, prologue.declared | undeclared, new_writer)
        if graph is not None:
            edits.append(_from(graph, tokens))
        used = {token.text.partition(":")[0] for token in flatten(tokens) if token.kind == "name"}
        needed = sorted(undeclared.keys() & {*used, *rewriter.used_prefixes})
        lines = [f"BASE <{base}>\n"] if base else []
        lines += [f"PREFIX {name}: <{undeclared[name]}>\n" for name in needed]
        self._check(standing)
        return Rewriting("".join(lines) + apply(prologue.text, edits), standing)

    def query(self, query: str, data: Any, *, prefixes: Mapping[str, str] | None = None) -> Answers:
        """The answers that follow from `data`: an `OntologyStore`, a `Data`, or whatever `Data.read` takes."""
        from lwonto_store.sparql.ontology_store import OntologyStore

        if isinstance(data, OntologyStore):
            return self._in_store(query, data, prefixes or {})
        data = Data.read(data)
        rewriting = self.rewrite(query, prefixes={**data.prefixes, **self.ontology.prefixes, **(prefixes or {})})
        has_same_as = data.ask(Dataset.of(rewriting.text).same_as_query())
        standing = with_data_gaps(rewriting.standing, has_same_as, data.skipped)
        self._check(standing)
        return Answers(data.query(rewriting.text), standing, data.warnings)

    def _in_store(self, query: str, store: OntologyStore, prefixes: Mapping[str, str]) -> Answers:
        known = {**store.graph_store.view().prefixes, **self.ontology.prefixes, **prefixes}
        rewriting, warnings = self.rewrite(query, prefixes=known), list[str]()
        dataset = Dataset.of(rewriting.text)
        skipped = dataset.skipped(store.graph_store.view().skipped())
        standing = with_data_gaps(rewriting.standing, bool(store.query(dataset.same_as_query())), skipped)
        self._check(standing)
        return Answers(store.query(rewriting.text, warn=warnings.append), standing, warnings)

    def _check(self, standing: Standing) -> None:
        if self._require_complete and not standing.complete:
            raise incomplete(standing.gaps)

    def edits(
        self, rewriter: Rewriter, prefixes: Mapping[str, str], new_writer: NewWriter = Writer
    ) -> tuple[list[Edit], Standing]:
        """The edits that put the blocks of a rewriter under the ontology, and how complete they are."""
        if any(block.has_blanks for block in rewriter.blocks):
            rules = self._read_rules()
            for block in rewriter.blocks:
                block.roll_up(rules)
            saturate(rules)
        else:
            rules = self._rules
        edits = rewriter.edits(rules, prefixes, new_writer)
        _, standing = self._hierarchy
        return edits, standing._replace(gaps=self._described(rewriter.gaps))

    @cached_property
    def _rules(self) -> Rules:
        rules = self._read_rules()
        saturate(rules)
        return rules

    @cached_property
    def _axioms(self) -> list[LogicalAxiom]:
        return sorted((each for each in self.ontology.contents.axioms if isinstance(each, LogicalAxiom)), key=order)

    def _read_rules(self) -> Rules:
        rules = Rules(self._axioms, self.ontology.reading.kinds, has_facts=self._has_facts)
        subsumptions, _ = self._hierarchy
        for lower, upper in subsumptions:
            rules.include(lower, upper)
        return rules

    @cached_property
    def _hierarchy(self) -> tuple[list[tuple[str, str]], Standing]:
        """The layer's direct subsumptions. The rules already give those of the constraints."""
        if self.layer == "lightweight":
            return [], Standing("lightweight")
        taxonomy = self._reasoner.classify()
        arcs = [(iri, up) for iri in taxonomy.classes for up in (*taxonomy.parents(iri), *taxonomy.equivalents(iri))]
        return arcs, taxonomy.standing

    def _described(self, gaps: Iterable[Gap]) -> tuple[str, ...]:
        ontology = self.ontology
        found = list(dict.fromkeys((gap.axiom and gap.axiom.bare(), gap.cause) for gap in gaps))
        texts = [f"'{ontology.text_of(axiom)}' {cause}" if axiom else cause for axiom, cause in found[:_GAPS_NAMED]]
        if more := len(found[_GAPS_NAMED:]):
            texts.append(f"and {more:,} more such reasons")
        texts += ontology.report._replace(counted_superproperties=()).caveats()
        return tuple(map(ontology.names.shortened, texts))


def _from(graph: str, tokens: Sequence[Token]) -> Edit:
    head, where, _ = clauses(tokens)
    if any(token.kind == "FROM" for token in head):
        raise InputError("the query has FROM, and the data is named too; leave out one of them")
    at = head[-1].start if head[-1].kind == "WHERE" else where.start if where else head[-1].end
    return Edit(at, at, f" FROM {named(graph)} ", 1)


def _fits(prefix: str, namespace: str) -> bool:
    """Whether a prefix from a file can be declared in a query."""
    is_name = prefix[:1].isalpha() and prefix.replace("-", "").replace("_", "").replace(".", "").isalnum()
    return (not prefix or (is_name and not prefix.endswith("."))) and is_iri(namespace)


_prepared: Cache[Answering] = Cache(8, 8)


def prepared(key: str, ontology: Ontology, reasoner: str | None, timeout: float | None, has_facts: bool) -> Answering:
    """An `Answering` that is kept between requests. The key must change whenever the ontology does."""
    new = Answering(ontology, reasoner, timeout=timeout, has_facts=has_facts)
    if (known := _prepared.get((key, new.layer, has_facts))) is not None:
        return known
    _prepared.put((key, new.layer, has_facts), new, 1)
    return new
