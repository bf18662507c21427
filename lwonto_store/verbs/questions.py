"""The questions: verbs that give an answer about ontologies."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, cast

from lwonto_store.verbs.alignments import CHECK_ALIGNMENT, REPAIR_ALIGNMENT
from lwonto_store.verbs.options import (
    ALIGNING,
    FAIL_ON,
    FAIL_ON_EQUIVALENCE,
    IGNORE_MISSING,
    MAP,
    NAMES,
    NAMING,
    PREFER,
    REPLACED_BY,
    TERMS,
    on_a_reasoner,
    or_by_reasoner,
)
from lwonto_store.verbs.verb import REPORT, History, Parameter, Signature, Verb, method

if TYPE_CHECKING:
    from lwonto_store.answer import Answer
    from lwonto_store.ontology import Ontology
    from lwonto_store.operations.diff import Diff

_CONSTRAINT = Parameter("constraints", "constraints", "a constraint or another axiom, as text", "TEXT", required=True)


def _method_on_text(name: str) -> Callable[..., Any]:
    """Runs the method of this name on the constraints as one text."""
    return lambda subject, constraints, **more: getattr(subject, name)("\n".join(constraints), **more)


def _show(ontology: Ontology, names: str = "curies") -> Answer:
    from lwonto_store.operations.questions.listing import Listing

    return Listing(ontology, names)


def _equivalent(one: Ontology, other: Ontology) -> Answer:
    from lwonto_store.operations.questions.equivalence import equivalent

    return equivalent(one, other)


def _align_unless_inverses(run: Callable[..., Any], *releases: Ontology, **given: Any) -> Any:
    """To rename a property to its inverse would change its meaning, so a map that has one only gives successors."""
    from lwonto_store.operations.diff.renames import has_inverses

    if not has_inverses(given.get("map", ())):
        return ALIGNING.around(run, *releases, **given)
    given.pop("ignore_missing", None)
    return run(*releases, successors=given.pop("map"), **given)


_DIFF = (
    Verb(
        "diff",
        "what a new release changes, in meaning and term by term",
        method("diff"),
        ("old", "new"),
        parameters=(
            FAIL_ON._replace(choices=("change", "lost", "gained", "breaking", "never"), default="change"),
            Parameter("term_namespaces", "texts", "report only on this namespace or prefix", "--term-namespace"),
            REPLACED_BY,
            NAMES,
        ),
        formats=(*REPORT, "markdown", "turtle"),
        sparql=(Signature("diff", ("reasoner",)),),
        reports_in=("markdown",),
    )
    .taking(or_by_reasoner(method("diff")))
    .taking(ALIGNING._replace(around=_align_unless_inverses))
)


def _changelog(
    graph: History, since: str | None = None, map: Any = (), ignore_missing: bool = False, **of_the_diff: Any
) -> Answer:
    from lwonto_store.operations.diff.changelog import Changelog

    def compare(old: Ontology, new: Ontology) -> Diff:
        return cast("Diff", _DIFF([old, new], of_the_diff))

    changelog: Any = Changelog(*graph, compare, since, map, ignore_missing)
    # --require-complete reads this attribute.
    changelog.complete = all(each.diff.complete for each in changelog.releases if each.diff is not None)
    return cast("Answer", changelog)


QUESTIONS = (
    Verb("show", "the stated constraints as text, one a line", _show, parameters=(NAMES,), formats=REPORT),
    Verb(
        "implies",
        "whether an ontology entails a constraint, or any other axiom",
        _method_on_text("ask"),
        parameters=(_CONSTRAINT,),
        formats=REPORT,
        sparql=(Signature("implies", ("constraints", "reasoner"), "boolean"),),
    )
    .taking(or_by_reasoner(_method_on_text("implies")))
    .taking(NAMING),
    Verb(
        "explain",
        "a minimal set of stated constraints, or with a reasoner of stated axioms, that entails an axiom",
        _method_on_text("explain"),
        parameters=(_CONSTRAINT,),
        formats=REPORT,
        sparql=(Signature("explain", ("constraints", "reasoner"), "text"),),
    )
    .taking(or_by_reasoner(_method_on_text("explain"), searches=True))
    .taking(NAMING),
    Verb(
        "equivalent",
        "whether two ontologies mean the same",
        _equivalent,
        ("first", "second"),
        formats=REPORT,
        sparql=(Signature("equivalent", ("reasoner",), "boolean"),),
    )
    .taking(or_by_reasoner(method("equivalent_to")))
    .taking(NAMING),
    Verb(
        "check",
        "the classes and properties that can have no instance, and the reading report",
        method("check"),
        parameters=(Parameter("verbose", "flag", "list each weakened and ignored axiom, with what was kept of it"),),
        formats=REPORT,
        sparql=(Signature("check", ("reasoner",), "text"),),
        reports_in=("text",),
        with_map=CHECK_ALIGNMENT,
    )
    .taking(or_by_reasoner(method("check"), clash_answers=True, searches=True))
    .taking(NAMING),
    Verb(
        "repair",
        "small sets of constraints, or with a reasoner of whole axioms, to drop so that no term is empty",
        method("repair"),
        parameters=(Parameter("pick", "integer", "give only the repair with this number, as input for deprecate"),),
        formats=REPORT,
        sparql=(Signature("repair", ("reasoner",), "text", {"pick": 1}),),
        with_map=REPAIR_ALIGNMENT,
    )
    .taking(or_by_reasoner(method("repair"), searches=True))
    .taking(NAMING),
    _DIFF,
    Verb(
        "changelog",
        "release notes from tag to tag, as Markdown",
        _changelog,
        (),
        parameters=(
            Parameter("graph", "history", "a stored graph with tagged revisions", "NAME", required=True),
            Parameter("since", "text", "only the releases after this tag"),
            MAP._replace(help="renamed terms or namespaces; each row applies at the release that renamed them"),
            IGNORE_MISSING,
            *(
                each
                for each in _DIFF.parameters
                if each.name in ("term_namespaces", "replaced_by", "names", "reasoner", "timeout")
            ),
        ),
        formats=("markdown", "json"),
    ),
    Verb(
        "conflicts",
        "the conflicts in the three-way merge of two branches",
        method("conflicts"),
        ("ours", "theirs", "--ancestor"),
        parameters=(PREFER,),
        formats=REPORT,
    ).taking(or_by_reasoner(method("conflicts"))),
    Verb(
        "graph",
        "a drawing of the constraint graph, with empty terms marked",
        method("graph"),
        parameters=(
            TERMS._replace(help="draw only what is around this term"),
            Parameter("depth", "integer", "how many steps below the terms to draw", default=1),
        ),
        formats=("dot", "mermaid", "svg", "json", "turtle"),
        sparql=(Signature("constraintGraph"),),
    ),
    Verb(
        "classify",
        "the inferred hierarchy of classes",
        method("classify"),
        parameters=(FAIL_ON_EQUIVALENCE,),
        formats=(*REPORT, "turtle"),
        sparql=(Signature("classify", ("reasoner",)),),
    )
    .taking(on_a_reasoner("lightweight"))
    .taking(NAMING),
    Verb(
        "consistent",
        "whether an ontology and its individuals can all be true, and if not why",
        method("consistent"),
        formats=REPORT,
        sparql=(Signature("consistent", ("reasoner",), "boolean"),),
    )
    .taking(on_a_reasoner("lightweight"))
    .taking(NAMING),
    Verb(
        "types",
        "the classes that an individual is in",
        method("types"),
        parameters=(Parameter("individual", "text", "a CURIE, an IRI or a name", "INDIVIDUAL", required=True),),
        formats=REPORT,
    )
    .taking(on_a_reasoner("individuals"))
    .taking(NAMING),
    Verb(
        "instances",
        "the individuals that are in a class",
        lambda reasoner, **given: reasoner.instances(given["class"]),
        parameters=(Parameter("class", "text", "a CURIE, an IRI or a name", "CLASS", required=True),),
        formats=REPORT,
    )
    .taking(on_a_reasoner("individuals"))
    .taking(NAMING),
)
