"""Which of several languages a reader gets. A tag is in lower case, and that of a text with none is empty."""

from __future__ import annotations

from collections.abc import Collection, Sequence

ENGLISH = ("en",)
"""What a reader wants who has named no language."""


def language_rank(tag: str, wanted: Sequence[str]) -> tuple[int, bool, bool, str]:
    """The key that sorts tags: each wanted language followed by its other regions, then no tag, English, the rest."""
    primary = without_region(tag)
    for place, language in enumerate(map(str.lower, wanted)):
        if tag and primary == without_region(language):
            return place, tag != language, not language.startswith(tag), tag
    return len(wanted), tag != "", primary != "en", tag


def best_language(tags: Collection[str], wanted: Sequence[str]) -> str:
    """The best of one or more tags.

    >>> best_language({"de", "en", ""}, ["de-CH"]), best_language({"de", "en", ""}, ["fr"])
    ('de', '')
    """
    return min(tags, key=lambda tag: language_rank(tag, wanted))


def matching_language(tags: Collection[str], wanted: Sequence[str]) -> str | None:
    """The best tag, if it is of a wanted language.

    >>> matching_language({"en", "pt"}, ["fr", "pt-BR", "en"]), matching_language({"en", "pt"}, ["fr"])
    ('pt', None)
    """
    primaries = {without_region(language.lower()) for language in wanted}
    matching = [tag for tag in tags if tag and without_region(tag) in primaries]
    return best_language(matching, wanted) if matching else None


def is_readable(tag: str, wanted: Sequence[str]) -> bool:
    """Whether a text is in a wanted language, in English or in none.

    >>> is_readable("pt", ["pt-BR"]), is_readable("pt", ["fr"]), is_readable("en-gb", ["fr"]), is_readable("", ["fr"])
    (True, False, True, True)
    """
    return not tag or matching_language([tag], [*wanted, *ENGLISH]) is not None


def without_region(tag: str) -> str:
    """The language of a tag, such as `pt` of `pt-br`."""
    return tag.partition("-")[0]
