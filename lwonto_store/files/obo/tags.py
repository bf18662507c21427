"""OBO's tags: what each stands for in OWL, and the order in which the OWL API writes them."""

from __future__ import annotations

from functools import lru_cache

from lwonto_store.namespaces import OBO, OBO_IN_OWL, OWL, RDFS
from lwonto_store.owl import axioms as ax

words = str.split

TERM, TYPEDEF, INSTANCE = "Term", "Typedef", "Instance"
VIEW = "logical-definition-view-relation"
MACROS = tuple(
    f"treat-xrefs-as-{name}"
    for name in ("equivalent", "genus-differentia", "relationship", "is_a", "has-subclass", "reverse-genus-differentia")
)
SCOPES = ("EXACT", "BROAD", "NARROW", "RELATED")
SUCCESSORS = ("replaced_by", "consider")
"""Their value is an IRI. Older tools made a literal of the id, so a writer meets both forms."""

_LABELLED = {
    "def": (OBO + "IAO_0000115", "definition"),
    "expand_expression_to": (OBO + "IAO_0000424", "expand expression to"),
    "expand_assertion_to": (OBO + "IAO_0000425", "expand assertion to"),
    "is_anti_symmetric": (OBO + "IAO_0000427", "antisymmetric property"),
    "replaced_by": (OBO + "IAO_0100001", "term replaced by"),
    "format-version": (OBO_IN_OWL + "hasOBOFormatVersion", "has_obo_format_version"),
    "namespace": (OBO_IN_OWL + "hasOBONamespace", "has_obo_namespace"),
    "xref": (OBO_IN_OWL + "hasDbXref", "database_cross_reference"),
    "alt_id": (OBO_IN_OWL + "hasAlternativeId", "has_alternative_id"),
    "subset": (OBO_IN_OWL + "inSubset", "in_subset"),
    "scope": (OBO_IN_OWL + "hasScope", "has_scope"),
    "has_synonym_type": (OBO_IN_OWL + "hasSynonymType", "has_synonym_type"),
    "subsetdef": (OBO_IN_OWL + "SubsetProperty", "subset_property"),
    "synonymtypedef": (OBO_IN_OWL + "SynonymTypeProperty", "synonym_type_property"),
    "namespace-id-rule": (OBO_IN_OWL + "NamespaceIdRule", "namespace-id-rule"),
    **{scope: (f"{OBO_IN_OWL}has{scope.title()}Synonym", f"has_{scope.lower()}_synonym") for scope in SCOPES},
    **{tag: (OBO_IN_OWL + tag, tag) for tag in ("shorthand", "consider", VIEW, *MACROS)},
}
LABELS = {tag: label for tag, (_, label) in _LABELLED.items()}
"""The label that the OWL API gives to the property of a tag, in each ontology that uses the tag."""
PROPERTIES = {
    "name": RDFS + "label",
    "comment": RDFS + "comment",
    "is_obsolete": OWL + "deprecated",
    **{tag: iri for tag, (iri, _) in _LABELLED.items()},
}
"""The annotation property of a tag. That of any other tag is the tag in the namespace `OBO_IN_OWL`."""
_TAGS = {iri: tag for tag, iri in PROPERTIES.items()}

CHARACTERISTICS: dict[str, type[ax.Characteristic]] = {
    "is_transitive": ax.TransitiveProperty,
    "is_symmetric": ax.SymmetricProperty,
    "is_asymmetric": ax.AsymmetricProperty,
    "is_reflexive": ax.ReflexiveProperty,
    "is_functional": ax.FunctionalProperty,
    "is_inverse_functional": ax.InverseFunctionalProperty,
}

ORDER = {
    None: f"""format-version data-version date saved-by auto-generated-by subsetdef synonymtypedef default-namespace
        namespace-id-rule idspace {" ".join(MACROS[:4])} remark import ontology property_value owl-axioms
        {" ".join(MACROS[4:])} {VIEW}""".split(),
    TERM: words(
        """id is_anonymous name namespace alt_id def comment subset synonym xref builtin is_a intersection_of
        union_of equivalent_to disjoint_from relationship property_value is_obsolete replaced_by
        consider created_by creation_date"""
    ),
    TYPEDEF: words(
        """id is_anonymous name namespace alt_id def comment subset synonym xref property_value domain range
        builtin holds_over_chain is_anti_symmetric is_cyclic is_reflexive is_symmetric is_transitive
        is_functional is_inverse_functional is_a intersection_of union_of equivalent_to disjoint_from
        inverse_of transitive_over equivalent_to_chain disjoint_over relationship is_obsolete
        replaced_by consider created_by creation_date expand_assertion_to expand_expression_to
        is_metadata_tag is_class_level is_asymmetric"""
    ),
    INSTANCE: words(
        """id is_anonymous name namespace alt_id def comment subset synonym xref instance_of property_value
        relationship created_by creation_date is_obsolete replaced_by consider"""
    ),
}
"""The tags of each kind of stanza. None stands for the header."""
KNOWN = frozenset(tag for order in ORDER.values() for tag in order)
ANNOTATING = frozenset(
    words(
        """format-version date saved-by auto-generated-by default-namespace namespace-id-rule remark id
        is_anonymous name namespace alt_id def comment xref builtin is_obsolete replaced_by consider
        created_by creation_date is_cyclic is_anti_symmetric disjoint_over expand_assertion_to
        expand_expression_to is_metadata_tag is_class_level"""
    )
).union(CHARACTERISTICS, MACROS, [VIEW])
"""The tags whose one value may become a literal."""
COMMENTED = frozenset(
    words(
        """is_a relationship disjoint_from intersection_of union_of equivalent_to domain range inverse_of
        transitive_over equivalent_to_chain disjoint_over"""
    )
)
"""The tags whose lines end in a comment with the names of their ids."""
NON_LOGICAL = (ANNOTATING - {*CHARACTERISTICS, *MACROS, VIEW, "id", "is_class_level"}).union(
    words("synonym subset property_value data-version subsetdef synonymtypedef")
)
"""The tags that change no entailment."""


def property_of(tag: str) -> str:
    """The IRI of the annotation property that a tag or a qualifier stands for."""
    return PROPERTIES.get(tag) or OBO_IN_OWL + tag.replace(" ", "%20")


@lru_cache(maxsize=256)
def likely_meant(tag: str, stanza: str | None) -> str | None:
    """The tag of this kind of stanza that an unknown one resembles, if there is one."""
    from difflib import get_close_matches

    return next(iter(get_close_matches(tag.lower()[:60], ORDER[stanza], 1, 0.75)), None)


def tag_of(iri: str) -> str | None:
    """The tag or qualifier that stands for an annotation property, if one does."""
    return _TAGS.get(iri) or (iri.removeprefix(OBO_IN_OWL) if iri.startswith(OBO_IN_OWL) else None)
