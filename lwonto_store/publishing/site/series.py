"""The releases of an ontology in order, and in which of them each term was added and last changed."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from lwonto_store.ontology import Ontology
from lwonto_store.operations.diff.release_dates import Dating, dating_of, release_dates
from lwonto_store.operations.diff.term_changes import compare_terms
from lwonto_store.progress import step

_KEPT_COMPARISONS = 1024
_comparisons: dict[tuple[str, str], dict[str, str]] = {}
"""What became of each term between two contents, by their hashes."""
_datings: dict[str, Dating] = {}
"""What the header of each content says of dates, by its hash."""


class Release(NamedTuple):
    """A revision that is published. A file, or a graph without a history, is one release with no number."""

    revision: int | None
    hash: str = ""
    tags: Sequence[str] = ()
    time: str = ""
    """When it was stored."""
    message: str = ""

    @classmethod
    def of(cls, row: Mapping[str, Any]) -> Release:
        """The release of a row of a graph's log."""
        return cls(row["revision"], row["hash"], tuple(sorted(row["tags"])), row["time"], row["message"].strip())

    @property
    def title(self) -> str:
        """Its tags, or else its number; empty if it has neither."""
        return ", ".join(self.tags) or (f"revision {self.revision}" if self.revision else "")


class Series(NamedTuple):
    """The releases of one ontology, oldest first. The last is the one that its IRI stands for."""

    name: str
    releases: Sequence[Release]
    read: Callable[[Release], Ontology]

    @classmethod
    def of_log(
        cls,
        name: str,
        log: Sequence[Mapping[str, Any]],
        read: Callable[[Release], Ontology],
        *,
        through_last: bool = False,
    ) -> Series:
        """The tagged revisions of a log. Its last one counts too if none has a tag, or with `through_last`."""
        rows = [row for row in log if row["tags"] or (through_last and row is log[-1])] or log[-1:]
        return cls(name, list(map(Release.of, rows)) or [Release(None)], read)

    @classmethod
    def of_one(cls, name: str, ontology: Ontology) -> Series:
        """An ontology that has no history."""
        return cls(name, [Release(None)], lambda _: ontology)

    def including(self, release: Release) -> Series:
        """The same series with one more revision in its place, tagged or not."""
        releases = {each.revision: each for each in (release, *self.releases)}
        return self._replace(releases=sorted(releases.values(), key=lambda each: each.revision or 0))

    def dates(self) -> dict[Release, str | None]:
        """The day on which each release came out, if a header tells it."""
        if len(_datings) >= _KEPT_COMPARISONS:
            _datings.clear()
        found = []
        for release in self.releases:
            dating = _datings.get(release.hash) or dating_of(self.read(release))
            if release.hash:
                _datings[release.hash] = dating
            found.append((dating, release.tags))
        # A draft still has the header of the release before it.
        days = zip(self.releases, release_dates(found), strict=True)
        return {release: day if release.tags or len(found) == 1 else None for release, day in days}

    def file_stem(self, release: Release, slug: str | None) -> str:
        """The name under which the triples of a release or of a term are saved, without its extension."""
        version = release.tags[0] if release.tags else release.revision and f"r{release.revision}"
        parts = (re.split(r"[/#:]", self.name.rstrip("/#"))[-1], version, slug)
        return "-".join(re.sub(r"[^\w.-]+", "_", part[:60], flags=re.ASCII) for part in parts if part).lstrip(".")

    def before(self, release: Release) -> Release | None:
        """The release that this one follows."""
        place = self.releases.index(release)
        return self.releases[place - 1] if place else None

    def history(self, term: str, up_to: Release) -> list[tuple[str, Release]]:
        """The release in which a term was "added", and any later one in which it was last "changed" or "obsoleted"."""
        if not up_to.tags and len(self.releases) == 1:
            return []
        last_change: list[tuple[str, Release]] = []
        for place in range(self.releases.index(up_to), 0, -1):
            status = self._statuses(self.releases[place - 1], self.releases[place]).get(term)
            if status == "added":
                return [(status, self.releases[place]), *last_change]
            if status and not last_change:
                last_change = [(status, self.releases[place])]
        return [("added", self.releases[0]), *last_change]

    def _statuses(self, old: Release, new: Release) -> dict[str, str]:
        key = old.hash, new.hash
        if (found := _comparisons.get(key)) is None:
            with step(f"Comparing {old.title} with {new.title}"):
                found = {each.term: each.status for each in compare_terms(self.read(old), self.read(new))}
            if len(_comparisons) >= _KEPT_COMPARISONS:
                _comparisons.clear()
            _comparisons[key] = found
        return found
