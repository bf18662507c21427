"""The names of graphs and tags: what users type, and the IRIs that it stands for.

An IRI may hold `@`, so the whole of a name is tried before a revision is split from it.
"""

from __future__ import annotations

from collections.abc import Iterable

import pyoxigraph as ox

from lwonto_store.errors import InputError
from lwonto_store.namespaces import LW, LWG
from lwonto_store.ntriples.terms import is_iri

DEFAULT = LW + "default"
"""How the default graph is named wherever a name is needed."""

DERIVED = LW + "derived:"
"""The namespace of the graphs that a query derives."""

_MAX_DIGITS = 18

Name = str | ox.NamedNode | ox.DefaultGraph | None


def expand(name: Name) -> str:
    """The IRI that a name stands for, valid or not."""
    if name is None or isinstance(name, ox.DefaultGraph):
        return DEFAULT
    if isinstance(name, ox.NamedNode):
        return name.value
    if not isinstance(name, str):
        raise InputError(f"A graph is named by a word or an IRI, not by {name!r}.")
    if name.startswith("<") and name.endswith(">"):
        return name[1:-1]
    if name == "lw:default":
        return DEFAULT
    if name.startswith("lwg:"):
        return LWG + name.removeprefix("lwg:")
    return name if ":" in name.partition("@")[0] else LWG + name


def graph_iri(name: Name) -> str:
    """The IRI of a graph that may be written to."""
    iri = expand(name)
    if iri.startswith(DERIVED):
        raise InputError(f"<{iri}> cannot be written: {DERIVED} is reserved for derived graphs. Choose another name.")
    if iri.startswith(LWG) and "@" in iri:
        raise InputError(f"{short(iri)} names a revision, which never changes. Name the graph without '@'.")
    if iri == LWG or not is_iri(iri):
        raise InputError(f"{name!r} cannot name a graph. Use a word without spaces, such as foaf, or a full IRI.")
    return iri


def graph_term(iri: str) -> ox.NamedNode | ox.DefaultGraph:
    """The graph's name as pyoxigraph takes it."""
    return ox.DefaultGraph() if iri == DEFAULT else ox.NamedNode(iri)


def short(iri: str) -> str:
    """The shortest name that expands to this IRI."""
    if iri == DEFAULT:
        return "lw:default"
    word = iri.removeprefix(LWG)
    return word if word and ":" not in word else iri


def check_tag(tag: str) -> None:
    """Raises an input error unless the text can be a tag."""
    if not tag or "@" in tag or " " in tag or not tag.isprintable():
        raise InputError(f"{tag!r} cannot be a tag. Use a word without spaces or '@', such as v1.2.")


def as_number(text: str) -> int | None:
    """The whole number that a text spells; None if it is not one, or is too long for SQLite."""
    return int(text) if text.isdecimal() and len(text) <= _MAX_DIGITS else None


def check_target(name: Name, tag: str | None) -> str:
    """The IRI of the graph to write to. Raises an input error if the name or the tag is invalid."""
    iri = graph_iri(name)
    if tag is not None:
        check_tag(tag)
    return iri


def suggestion(wanted: str, known: Iterable[str]) -> str:
    """A "Did you mean…?" with a space before it, to append to a message; empty if no known name is close."""
    import difflib

    folded = {name.casefold(): name for name in known}
    near = difflib.get_close_matches(wanted.casefold(), folded, n=3)
    return f" Did you mean {' or '.join(folded[name] for name in near)}?" if near else ""
