"""Random OWL 2 axioms of every form, over a small declared vocabulary."""

from hypothesis import strategies as st

from lwonto_store.logic.constraints import Role
from lwonto_store.namespaces import OWL, RDF, RDFS, XSD
from lwonto_store.owl import axioms as ax
from lwonto_store.owl import expressions as ex
from lwonto_store.owl.built_in import ENTITY_TYPES, FACETS, NOTHING, THING

EX = "http://example.org/"
# Some terms are named like the keywords of Manchester syntax.
TERMS = {
    "Class": [EX + name for name in ("A", "B", "C", "Range", "Value", "a(b),c")],
    "Datatype": [EX + "D"],
    "ObjectProperty": [EX + name for name in ("p", "q", "some", "inverse")],
    "DataProperty": [EX + name for name in ("d", "e", "min")],
    "AnnotationProperty": [EX + "note", EX + "source"],
    "NamedIndividual": [EX + name for name in ("a", "b", "c")],
}
DECLARATIONS = [ax.Declaration(term, ENTITY_TYPES[kind]) for kind, terms in TERMS.items() for term in terms]


def _several(parts, least=2, most=3):
    return st.lists(parts, min_size=least, max_size=most, unique=True).map(tuple)


def _annotated(values, annotations):
    # RDF cannot hold one annotation both with and without annotations of its own.
    notes = st.lists(annotations, max_size=2, unique_by=ax.Annotation.bare)
    return st.builds(lambda value, notes: value.replace(annotations=notes), values, notes)


_texts = st.text(st.characters(codec="utf-8"), max_size=5) | st.sampled_from(['a "b" \\ #c', "x\ny", "<a>, (b)"])
literals = (
    st.builds(ex.Literal.of, _texts)
    | st.builds(ex.Literal.of, _texts, language=st.sampled_from(["en", "pt-br"]))
    | st.builds(
        ex.Literal.of, st.sampled_from(["1", "-3", "007", "1.50"]), st.sampled_from([XSD + "integer", EX + "D"])
    )
)
_classes = st.sampled_from([*TERMS["Class"], THING, NOTHING])
_datatypes = st.sampled_from([EX + "D", XSD + "string", XSD + "integer", RDFS + "Literal"])
_named = st.sampled_from(TERMS["NamedIndividual"])
_properties = st.sampled_from(TERMS["ObjectProperty"]).map(Role)
_roles = st.builds(Role, st.sampled_from(TERMS["ObjectProperty"]), st.booleans())
_data_roles = st.sampled_from(TERMS["DataProperty"]).map(Role)
_notes = st.sampled_from([*TERMS["AnnotationProperty"], RDFS + "label"])
_variables = st.builds(ex.Variable, st.sampled_from(["urn:swrl:var#x", EX + "y"]))


def _booleans(inner):
    return (
        st.builds(ex.IntersectionOf, _several(inner))
        | st.builds(ex.UnionOf, _several(inner))
        | st.builds(ex.ComplementOf, inner)
    )


def _restrictions(roles, fillers, values):
    counts = (
        st.builds(form, roles, st.integers(0, 3), st.none() | fillers)
        for form in (ex.MinCardinality, ex.MaxCardinality, ex.ExactCardinality)
    )
    return st.one_of(
        st.builds(ex.SomeValuesFrom, roles, fillers),
        st.builds(ex.AllValuesFrom, roles, fillers),
        st.builds(ex.HasValue, roles, values),
        *counts,
    )


_facets = st.builds(ex.Facet, st.sampled_from(list(FACETS.values())), literals)
data_ranges = st.recursive(
    _datatypes
    | st.builds(ex.OneOf, _several(literals, 1))
    | st.builds(ex.DatatypeRestriction, st.just(XSD + "integer"), _several(_facets, 1)),
    _booleans,
    max_leaves=3,
)
expressions = st.recursive(
    _classes
    | st.builds(ex.OneOf, _several(_named, 1))
    | st.builds(ex.HasSelf, _roles)
    | _restrictions(_data_roles, data_ranges, literals),
    lambda inner: _booleans(inner) | _restrictions(_roles, inner, _named),
    max_leaves=4,
)
annotations = st.recursive(
    st.builds(ax.Annotation, _notes, literals | _named), lambda inner: _annotated(inner, inner), max_leaves=3
)
_atoms = st.one_of(
    st.builds(ex.ClassAtom, expressions, _variables | _named),
    st.builds(ex.ClassAtom, data_ranges, _variables | literals),
    st.builds(ex.PropertyAtom, _roles | st.just(Role(OWL + "sameAs")), _variables, _variables | _named),
    st.builds(ex.PropertyAtom, _data_roles, _variables, _variables | literals),
    st.builds(ex.BuiltInAtom, st.just("http://www.w3.org/2003/11/swrlb#add"), _several(_variables | literals, 1)),
)
_any_role = _roles | _data_roles

FORMS = {
    ax.Declaration: (st.just(EX + "new"), st.sampled_from([*ENTITY_TYPES.values(), RDFS + "Class", RDF + "Property"])),
    ax.SubClassOf: (expressions, expressions),
    ax.EquivalentClasses: (_several(expressions, 1, 2),),
    ax.DisjointClasses: (_several(expressions, 1, 4),),
    ax.DisjointUnion: (st.sampled_from(TERMS["Class"]), _several(expressions)),
    ax.HasKey: (expressions, _several(_any_role, 1)),
    ax.DatatypeDefinition: (st.just(EX + "D"), data_ranges.filter(lambda each: each != EX + "D")),
    ax.SubPropertyOf: (_roles, _roles),
    ax.SubPropertyChain: (st.lists(_roles, min_size=2, max_size=3).map(tuple), _roles),
    ax.EquivalentProperties: (_several(_roles, 2, 2) | _several(_data_roles, 2, 2),),
    ax.DisjointProperties: (_several(_roles) | _several(_data_roles),),
    ax.InverseProperties: (st.tuples(_properties, _roles),),
    ax.PropertyDomain: (_any_role, expressions),
    ax.PropertyRange: (_data_roles, data_ranges),
    **dict.fromkeys(ax.CHARACTERISTICS.values(), (_roles,)),
    ax.ClassAssertion: (_named, expressions),
    ax.PropertyAssertion: (_named, _properties, _named),
    ax.NegativePropertyAssertion: (_named, _data_roles, literals),
    ax.SameIndividual: (_several(_named, 2, 2),),
    ax.DifferentIndividuals: (_several(_named),),
    ax.Rule: (_several(_atoms, 0), _several(_atoms, 0)),
    ax.AnnotationAssertion: (_classes | _named, _notes, literals | _named),
    ax.SubAnnotationPropertyOf: (_notes, _notes),
    ax.AnnotationPropertyDomain: (_notes, _classes),
    ax.AnnotationPropertyRange: (_notes, _classes | _datatypes),
}
"""Each form with the strategies of its fields. RDF spells an equivalence of three as two, so those have two members."""
_OTHER_VARIANTS = {
    ax.SubPropertyOf: (_data_roles, _data_roles),
    ax.PropertyRange: (_roles, expressions),
    ax.FunctionalProperty: (_data_roles,),
    ax.PropertyAssertion: (_named, _data_roles, literals),
    ax.NegativePropertyAssertion: (_named, _roles, _named),
}


def axioms_of_form(form):
    """Axioms of one form, some of them with annotations."""
    variants = (st.builds(form, *table[form]) for table in (FORMS, _OTHER_VARIANTS) if form in table)
    return _annotated(st.one_of(*variants), annotations)


axioms = st.one_of(*map(axioms_of_form, FORMS))
