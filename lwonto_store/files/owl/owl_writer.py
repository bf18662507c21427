"""Writes axioms in OWL's own syntaxes, and warns of the triples that these cannot hold."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence

from lwonto_store.errors import counted
from lwonto_store.files.formats import Format
from lwonto_store.files.owl.functional_writer import functional_document
from lwonto_store.files.owl.grammar import SYMMETRIC, Construct
from lwonto_store.files.owl.manchester_writer import for_frames, manchester_document
from lwonto_store.files.owl.owlxml_writer import owlxml_document
from lwonto_store.files.owl.to_constructs import construct_of
from lwonto_store.files.short_names import ShortNames
from lwonto_store.namespaces import OWL, RDF
from lwonto_store.ntriples import lines as nt
from lwonto_store.ntriples.document import Document
from lwonto_store.ntriples.nodes import Triple, is_blank, is_iri, is_literal
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import RESERVED_NAMESPACES, TYPE
from lwonto_store.owl.kinds import Kinds
from lwonto_store.owl.manchester.printer import Printer
from lwonto_store.owl.triple_mapping.contents import Contents, read_contents
from lwonto_store.owl.triple_mapping.from_triples import PUNNED_LINKS
from lwonto_store.owl.triple_mapping.plain_classes import divided
from lwonto_store.owl.triples import PARTS
from lwonto_store.problems import clipped

_SHOWN = 10
_PROPERTY = RDF + "Property"
_OF_INDIVIDUALS = (OWL + "NamedIndividual", OWL + "Thing")
_KEPT = "written as annotations, which lwonto reads back but reasoners pass over"
_PART_PREDICATES = frozenset(PARTS.values())


def write_owl(document: Document, syntax: Format, warn: Callable[[str], None], *, is_part: bool = False) -> bytes:
    """The document in one of OWL's own syntaxes. The triples that are in no axiom of OWL 2 are passed to `warn`.

    Where it is a part of another document, the writer of the whole warns of the declarations.
    """
    ntriples, directed = without_directions(document.ntriples)
    classes, contents = divided(ntriples) if syntax.name == "functional" else ({}, read_contents(ntriples))
    axioms, left_over = axioms_with_constructs(contents)
    kept, lost = [], directed
    for subject, predicate, value in left_over:
        # An annotation becomes the very same triple again in RDF, so it keeps what OWL 2 has no axiom for.
        note = ax.AnnotationAssertion(subject, predicate, ex.Literal(value) if is_literal(value) else value)
        if is_iri(subject) and not is_blank(value) and (construct := construct_of(note, contents.kinds)):
            axioms.append((note, construct))
            kept.append((subject, predicate, value))
        else:
            lost.append((subject, predicate, value))
    losses = {}
    for fate, triples in ((_KEPT, kept), ("left out", lost)):
        if triples:
            verb = "is" if len(triples) == 1 else "are"
            losses[f"{counted(len(triples), 'triple')} {verb} in no OWL 2 axiom, and {fate}"] = triples
    header, comment = contents.header, "; ".join(losses)
    if syntax.name == "manchester":
        text = manchester_document(header, _framed(axioms, contents.kinds, warn), document.prefixes, comment)
    else:
        constructs = [Construct("Import", text=iri) for iri in header.imports]
        constructs += filter(None, (construct_of(note, contents.kinds) for note in header.annotations))
        constructs += dict.fromkeys(construct for _, construct in axioms)
        if syntax.name == "owlxml":
            text = owlxml_document(header, constructs, document.prefixes, comment)
        else:
            text = functional_document(header, constructs, document.prefixes, comment, classes)
    for loss, triples in losses.items():
        shown = _shown(triples, ShortNames(document.prefixes))
        warn("\n  ".join([f"{syntax.title}: {loss}; Turtle and RDF/XML hold every triple as it is:", *shown]))
    if not is_part:
        warn_of_plain_declarations(contents, syntax.title, document.prefixes, warn)
    return text.encode()


def without_directions(ntriples: bytes) -> tuple[bytes, list[Triple]]:
    """The triples that OWL can hold, and those whose literal has one of the text directions of RDF 1.2."""
    endings = (b"--ltr .", b"--rtl .")
    directed = dict.fromkeys(line for end in endings for line in nt.containing(ntriples, end) if line.endswith(end))
    if directed:
        ntriples = nt.join([line for line in nt.split(ntriples) if line not in directed])
    return ntriples, [nt.triple_of(line.decode()) for line in directed]


def warn_of_plain_declarations(
    contents: Contents, title: str, prefixes: Mapping[str, str], warn: Callable[[str], None]
) -> None:
    """Warns of each `rdf:Property` that has no kind of OWL's beside it, since it comes back with one."""
    declared = [each for each, _ in contents.statements if isinstance(each, ax.Declaration)]
    with_kind = {each.term for each in declared if each.type.startswith(OWL) and each.type.endswith("Property")}
    if plain := sorted({each.term for each in declared if each.type == _PROPERTY} - with_kind):
        shown = _shown([(term, TYPE, _PROPERTY) for term in plain], ShortNames(prefixes))
        loss = f"it has no plain rdf:Property, so {len(plain):,} of the properties are declared with a kind of OWL's"
        warn("\n  ".join([f"{title}: {loss}; Turtle and RDF/XML hold every triple as it is:", *shown]))


def axioms_with_constructs(contents: Contents) -> tuple[list[tuple[ax.Axiom, Construct]], list[Triple]]:
    """The declarations and then the other axioms, each with its construct; and the triples that are in none."""
    axioms: list[tuple[ax.Axiom, Construct]] = []
    triples = dict.fromkeys(triple for statement in contents.statements for triple in statement.triples)
    parts = {subject for subject, predicate, _ in triples if predicate in _PART_PREDICATES and is_blank(subject)}
    written = set(contents.header_triples)
    # An annotation property may be an object or data property too. It then annotates what is no individual.
    typed = [(subject, value) for subject, predicate, value in triples if predicate == TYPE]
    individuals = {
        term for term, type_ in typed if type_ in _OF_INDIVIDUALS or not type_.startswith(RESERVED_NAMESPACES)
    }
    punned = {term for term, type_ in typed if type_ == OWL + "AnnotationProperty"}
    links = set(PUNNED_LINKS.values())
    punned.update(term for triple in triples if triple[1] in links for term in (triple[0], triple[2]))
    with_punned = Kinds(contents.kinds.vocabulary, punned | contents.kinds.annotation_properties)
    for content, own in sorted(contents.statements, key=lambda each: not isinstance(each.content, ax.Declaration)):
        if isinstance(content, ax.OtherTriple) and _gives_a_class(own[0]):
            content = ax.ClassAssertion(content.subject, own[0][2])
        # The node of a list or an expression would come back as an individual that has nothing to do with it.
        is_fact = isinstance(content, ax.AnnotationAssertion | ax.PropertyAssertion)
        if isinstance(content, ax.OtherTriple) or (is_fact and not parts.isdisjoint(own[0])):
            continue
        kinds = contents.kinds
        if isinstance(content, ax.PropertyAssertion) and own[0][1] in punned and own[0][0] not in individuals:
            content = ax.AnnotationAssertion(content.subject, own[0][1], content.value, annotations=content.annotations)
        elif type(content) in PUNNED_LINKS:
            kinds = with_punned
        if construct := construct_of(content, kinds, beyond_dl=True):
            axioms += ((content, each) for each in _as_stated(construct, own))
            written.update(own)
    return axioms, [triple for triple in triples if triple not in written]


def _framed(
    axioms: list[tuple[ax.Axiom, Construct]], kinds: Kinds, warn: Callable[[str], None]
) -> list[tuple[ax.Axiom, Construct]]:
    """The axioms as Manchester syntax can hold them. `warn` gets a list of those that lose their annotations."""
    framed, stripped = [], []
    for axiom, construct in axioms:
        same = for_frames(axiom)
        own = construct if same is axiom else construct_of(same, kinds, beyond_dl=True)
        framed.append((same, own) if own else (axiom, construct))
        if axiom.annotations and not same.annotations:
            stripped.append(clipped(Printer().axiom(axiom), 160))
    if stripped:
        lost = f"the annotations of {len(stripped):,} of the rules and declarations are left out"
        warn("\n  ".join([f"Manchester syntax: {lost}; functional syntax holds them:", *stripped[:_SHOWN]]))
    return framed


def _gives_a_class(triple: Triple) -> bool:
    """The model reads no axiom from the type of an ontology, but OWL 2 lets its IRI name an individual too."""
    subject, predicate, value = triple
    return predicate == TYPE and is_iri(subject) and is_iri(value) and not value.startswith(RESERVED_NAMESPACES)


def _as_stated(construct: Construct, triples: Sequence[Triple]) -> list[Construct]:
    """A symmetric axiom between two names, once for each direction that its triples have."""
    if construct.name not in SYMMETRIC or len(construct.operands) != 2:
        return [construct]
    parts = {part.text: part for part in construct.operands}
    pairs = [(parts[one], parts[other]) for one, _, other in triples if one in parts and other in parts]
    return [Construct(construct.name, (*construct.parts[:-2], *pair)) for pair in pairs] or [construct]


def _shown(triples: list[Triple], names: ShortNames) -> Iterator[str]:
    # Those with a named subject say best what is meant.
    for triple in sorted(triples, key=lambda triple: is_blank(triple[0]))[:_SHOWN]:
        yield clipped(" ".join(names[f"<{node}>"] if is_iri(node) else node for node in triple), 160)
    if len(triples) > _SHOWN:
        yield f"and {len(triples) - _SHOWN:,} more"
