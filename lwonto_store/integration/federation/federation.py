"""Several sources as the data of one query, which is already under its ontology.

in_steps → narrowed → translated for each source → placed in shares → fetched → evaluated by Oxigraph
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Sequence
from functools import partial
from typing import Any, NamedTuple

from lwonto_store.errors import InputError, RemoteError
from lwonto_store.integration.federation.asking import Asker, SourceError, SourceRequest
from lwonto_store.integration.federation.fetching import Fetcher, fetched
from lwonto_store.integration.federation.placing import Placer, at_one_source
from lwonto_store.integration.federation.provenance import with_provenance
from lwonto_store.integration.federation.same_as import Links
from lwonto_store.integration.federation.services import Services
from lwonto_store.integration.federation.sources_file import Source
from lwonto_store.integration.federation.steps import in_steps, narrowed, triples_in
from lwonto_store.integration.federation.translating import Translator
from lwonto_store.integration.federation.views import View
from lwonto_store.integration.federation.vocabulary import Vocabularies, term_of, triple_of
from lwonto_store.logic.constraints import Role
from lwonto_store.ntriples.document import skipped_in
from lwonto_store.owl.built_in import SAME_AS
from lwonto_store.queries import algebra as al
from lwonto_store.queries.algebra import Query
from lwonto_store.queries.scope import Fresh, is_grouped, mentioned
from lwonto_store.reasoning.answering.answerer import Answerer
from lwonto_store.reasoning.answering.data_axioms import STATING, axioms_in, gaps_of
from lwonto_store.reasoning.answering.datasets import OneGraph, Revision
from lwonto_store.reasoning.answering.equality import MADE_IRI, constants_of, iris_in, makes_iris, with_representatives
from lwonto_store.reasoning.answering.rewriting import Scope
from lwonto_store.reasoning.answering.rules import Same
from lwonto_store.reasoning.answering.sets import IS_A, constants

_ALWAYS_ASKED = (Role(SAME_AS), *STATING)
_PROBED_ROWS = 2_000
"""How many rows of a share are looked at to tell whether equal names matter. With more, they are taken to."""


class Members:
    """Some sources, with their own ontologies. What an endpoint says of its terms holds for `remember` seconds."""

    def __init__(self, sources: Sequence[Source], remember: float = 0) -> None:
        self.sources, self.remember = sources, remember
        self.own = {each.name: Answerer(each.ontology) for each in sources if each.ontology is not None}

    @property
    def can_be_copied(self) -> bool:
        """Whether all are here, and triples can hold all that they give. None holds a value that has no name."""
        are_here = all(each.data.revision is not None for each in self.sources)
        return are_here and not any(any(own.program.rules.unnamed()) for own in self.own.values())


class Options(NamedTuple):
    """Whether a source that fails is left out, and whether each row names its sources."""

    partial: bool = False
    provenance: bool = False
    on_request: Callable[[SourceRequest], object] | None = None
    """What is told of each request that was answered, also in a query that then fails."""


class Federation:
    """The sources as the `Dataset` of one query, which is given as the user wrote it."""

    may_hold_axioms = False

    def __init__(self, members: Members, answerer: Answerer, query: Query, options: Options) -> None:
        _check(query)
        self._all = [View(source, answerer.ontology) for source in members.sources]
        self._members, self._answerer, self._query, self._options = members, answerer, query, options
        self._asker = Asker(options.on_request)
        self._vocabularies = Vocabularies(self._asker, members.remember)
        self._failures: dict[View, str] = {}
        self._warnings: list[str] = []
        self.is_here = not options.provenance and members.can_be_copied
        self.may_hold_same_as = answerer.same_as == "none" or self.is_here

    @property
    def requests(self) -> list[SourceRequest]:
        """The requests that the sources have answered."""
        return self._asker.requests

    @property
    def warnings(self) -> list[str]:
        """What the user must know of the sources."""
        own = (warning for view in self._all for warning in (*view.warnings, *view.source.data.warnings))
        return list(dict.fromkeys([*own, *self._warnings, *self._failures.values()]))

    @property
    def _views(self) -> list[View]:
        return [each for each in self._all if each not in self._failures]

    def revision(self, scope: Scope) -> Revision | None:
        """The revisions of the sources, if all are here."""
        return (self._members, tuple(each.source.data.revision for each in self._all)) if self.is_here else None

    def gaps(self, scope: Scope) -> Sequence[str]:
        """What the sources left out, and the sources that were left out."""
        skipped = (
            gap for view in self._views for gap in skipped_in(f"the source {view.name}", view.source.data.skipped)
        )
        of_engines = (gap for view in self._views for gap in self._asker.gaps[view])
        return [*skipped, *of_engines, *(f"the source {view.name} is left out" for view in self._failures)]

    def run(self, query: Query, *, is_probe: bool = False) -> tuple[Any, Sequence[str]]:
        """The results on all the sources together. With `partial`, it starts again without each source that fails."""
        while True:
            try:
                return self._run(query, is_probe)
            except SourceError as error:
                if not self._options.partial:
                    raise RemoteError(f"the source {error.view.name} failed: {error}") from None
                self._failures[error.view] = f"the source {error.view.name} failed, and is left out: {error}"

    def _prepared(self, query: Query, links: Links | None) -> tuple[Translator, Query]:
        translator = self._translator(Fresh(mentioned(query)), links)
        query = narrowed(in_steps(query, translator.fresh))
        translator.prepare(query.select)
        return translator, query

    def _translator(self, fresh: Fresh, links: Links | None = None) -> Translator:
        aliases = links.aliases if links else lambda term: [term]
        return Translator(self._views, self._members.own, self._vocabularies, fresh, aliases, mentioned(self._query))

    def _learn_first_terms(self) -> None:
        """Asks for owl:sameAs and axioms together with the user's own terms, which often are all that is needed."""
        terms = dict.fromkeys(map(term_of, triples_in(self._query.select)))
        self._translator(Fresh()).prepare([triple_of(each) for each in terms if each and each != IS_A], _ALWAYS_ASKED)

    def _run(self, query: Query, is_probe: bool) -> tuple[Any, Sequence[str]]:
        self._learn_first_terms()
        links = None if self.may_hold_same_as else self._links(query)
        translator, query = self._prepared(with_representatives(query, links.name) if links else query, links)
        placer = Placer(translator, links_only=links is not None)
        query = placer.query(query)
        gaps = [] if is_probe else [*translator.gaps, *self._of_axioms(translator.terms)]
        provenance = self._options.provenance and not is_probe
        if links is None and not provenance and (results := self._at_one_source(query)) is not None:
            return results, gaps
        most = _PROBED_ROWS if is_probe else None
        new_fetcher = partial(Fetcher, translator, placer, self._asker, links, most=most)
        tables, local, is_cut = fetched(query, new_fetcher, samples=not provenance)
        tables.join_blanks(local, self._asker)
        if is_cut:
            gaps.append("the sources have too many rows to tell")
        if links and links.has_unfollowed:
            gaps.append("owl:sameAs links a blank node, a class or a property, which is not followed over sources")
        if links and links.may_have_any and makes_iris(self._query):
            gaps.append(MADE_IRI)
        if not provenance:
            return tables.run(local), gaps
        giving = {reply.view for reply in tables.replies(local) if reply.rows}
        return with_provenance(local, [view.name for view in self._views if view in giving], tables.run), gaps

    def _links(self, query: Query) -> Links:
        linking = [view for view in self._views if self._vocabularies.may_have(view, Role(SAME_AS))]
        stated = constants(each.members for each in self._answerer.program.rules.equating if isinstance(each, Same))
        links = Links(linking, self._asker, stated, iris_in(self._query), self._answerer.ontology.terms)
        links.resolve(constants_of(query))
        return links

    def _at_one_source(self, query: Query) -> Any:
        """The results of a query that sums up or sorts many rows, from the one source that has them all. Else None."""
        select = query.select
        is_short = query.form == "ASK" or is_grouped(select) or bool(select.order_by and select.limit)
        if not is_short or query.form == "CONSTRUCT" or (whole := at_one_source(query, self._views)) is None:
            return None
        try:
            results, gaps = self._asker.run(*whole)
        except SourceError:
            return None  # It may still answer the plain requests of a plan.
        return None if gaps else results

    def _of_axioms(self, terms: Collection[str | None]) -> list[str]:
        """The gaps of the axioms that the sources hold among their facts, where those mention a term of the query."""
        holding = [view for view in self._views if any(self._vocabularies.may_have(view, each) for each in STATING)]
        bearing = (view for view in holding if terms and self._has_axioms_about(view, terms))
        return [f"the source {view.name} holds axioms about these terms; give them as its ontology" for view in bearing]

    def _has_axioms_about(self, view: View, terms: Collection[str | None]) -> bool:
        with self._asker.asking(view):
            triples = axioms_in(OneGraph(view.source.data), Scope(Query("ASK", al.Select(triple_of(IS_A)))))
        known = [*self._answerer.program.axioms, *self._members.own.get(view.name, self._answerer).program.axioms]
        gaps = gaps_of(triples, self._answerer.ontology, known)
        return any(None in terms or gap.terms is None or not gap.terms.isdisjoint(terms) for gap in gaps)

    def with_services(self, query: Query) -> tuple[Query, list[str]]:
        """The query as plain SPARQL with SERVICE, and its gaps."""
        self._vocabularies.do_without({each for each in self._all if each.source.mapping}, self._warnings.append)
        self._learn_first_terms()
        translator, query = self._prepared(query, None)
        placer = Placer(translator, sends_any_path=True)
        services = Services(translator, placer)
        query = services.query(placer.query(query))
        for view in (each for each in services.asked if not each.source.endpoint):
            self._warnings.append(f"the source {view.name} has no endpoint; load it as the graph <{view.source.graph}>")
        linking = (each for each in self._all if self._vocabularies.is_known_to_have(each, Role(SAME_AS)))
        gaps = [f"the source {view.name} has owl:sameAs, which is not followed" for view in linking]
        return query, [*translator.gaps, *services.gaps, *gaps, *self.gaps(Scope(query))]


def _check(query: Query) -> None:
    """Refuses what has no meaning over sources, before any of them is asked in vain."""
    forms = {type(each) for each in al.within(query)}
    if query.default_graphs or query.named_graphs or al.Graph in forms:
        raise InputError("FROM and GRAPH have no meaning over sources; give a source its graph in the sources file")
    if al.Service in forms:
        raise InputError(
            "a query over sources cannot have a SERVICE of its own; list that endpoint in the sources file"
        )
    if query.form == "DESCRIBE":
        raise InputError("DESCRIBE cannot be answered over sources; ask with CONSTRUCT")
    if al.TripleTerm in forms:
        raise InputError("a query over sources cannot have the triple terms of RDF 1.2")
