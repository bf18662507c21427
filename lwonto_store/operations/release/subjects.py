"""What a statement is about, and the statements that belong to some subjects."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator
from typing import TYPE_CHECKING, assert_never

from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.value import Value

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology

Statement = ax.Axiom | ax.OtherTriple


def subjects_of(statement: Statement) -> Collection[ex.Individual]:
    """The terms or individuals that it is about. With an expression in their place, all that this names."""
    match statement:
        case ax.AnnotationAssertion(subject) | ax.OtherTriple(subject) | ax.ClassAssertion(subject):
            return (subject,)
        case ax.PropertyAssertion(subject) | ax.NegativePropertyAssertion(subject):
            return (subject,)
        case ax.Declaration(term) | ax.DatatypeDefinition(term) | ax.SubAnnotationPropertyOf(term):
            return (term,)
        case ax.AnnotationPropertyDomain(term) | ax.AnnotationPropertyRange(term):
            return (term,)
        case ax.SubClassOf(expression) | ax.DisjointUnion(expression) | ax.HasKey(expression):
            return _named([expression])
        case ax.SubPropertyOf(role) | ax.SubPropertyChain(_, role) | ax.Characteristic(role):
            return (role.property,)
        case ax.PropertyDomain(role) | ax.PropertyRange(role):
            return (role.property,)
        case ax.EquivalentClasses(members) | ax.DisjointClasses(members):
            return _named(members)
        case ax.EquivalentProperties(roles) | ax.DisjointProperties(roles) | ax.InverseProperties(roles):
            return [role.property for role in roles]
        case ax.SameIndividual(individuals) | ax.DifferentIndividuals(individuals):
            return individuals
        case ax.Rule():
            return statement.terms
    assert_never(statement)


def _named(expressions: Collection[ex.Expression]) -> Collection[str]:
    named = [each for each in expressions if isinstance(each, str)]
    return named or {term for each in expressions if not isinstance(each, str) for term in each.terms}


def mentioned_in(value: Value) -> Iterator[ex.Individual]:
    """The IRIs and anonymous individuals in a statement or an annotation, and in its annotations."""
    yield from (part for part in value.walk() if isinstance(part, str | ex.Anonymous))
    for annotation in value.annotations if isinstance(value, ax.Annotated) else ():
        yield from mentioned_in(annotation)


def statements_of(ontology: Ontology) -> list[Statement]:
    """Each of its statements once."""
    return list(dict.fromkeys(each.content for each in ontology.contents.statements))


def reached_from(
    start: Iterable[Value], statements: Iterable[Statement], leads_on: Callable[[ex.Individual], bool]
) -> set[Statement]:
    """The statements about what `start` mentions, and about what those mention, through subjects that lead on."""
    about: dict[ex.Individual, list[Statement]] = {}
    for statement in statements:
        for subject in filter(leads_on, subjects_of(statement)):
            about.setdefault(subject, []).append(statement)
    found: set[Statement] = set()
    pending = list(start)
    while pending and about:
        new = [each for subject in mentioned_in(pending.pop()) for each in about.pop(subject, ())]
        found.update(new)
        pending += new
    return found


def is_anonymous(subject: ex.Individual) -> bool:
    """Whether it is a blank node, which belongs to the statements that mention it."""
    return isinstance(subject, ex.Anonymous)


def about_imports(ontology: Ontology) -> set[Statement]:
    """What the merged imports said of themselves in their headers."""
    imported = set(ontology.document().imported) - ontology.terms
    if not imported:
        return set()
    statements = statements_of(ontology)
    forms = (ax.AnnotationAssertion, ax.PropertyAssertion, ax.ClassAssertion, ax.OtherTriple)
    said = {each for each in statements if isinstance(each, forms) and not imported.isdisjoint(subjects_of(each))}
    return said | reached_from(said, statements, is_anonymous)
