"""Release notes: the diff from each tagged revision of a graph to the next."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from lwonto_store.answer import Answer
from lwonto_store.errors import InputError, UnknownTermError, counted, listing
from lwonto_store.operations.diff.release_dates import dating_of, release_dates
from lwonto_store.operations.diff.release_diff import Diff
from lwonto_store.operations.diff.renames import Maps, Renames, as_maps
from lwonto_store.operations.diff.wording import Entry, Section, plain
from lwonto_store.owl.names import Names, local_name
from lwonto_store.progress import step

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology

_FEWEST_IN_A_MOVE = 3


class Release(NamedTuple):
    """A tagged revision, or the present one if that has no tag."""

    revision: int
    tags: Sequence[str]
    time: str
    message: str
    terms: int
    diff: Diff | None
    """From the release before it. The first has none."""
    date: str | None = None
    """By the headers, or else the day on which it was stored. None if that is after a later release came out."""
    renamed: Mapping[str, str] = {}
    """The old and the new IRIs that the diff takes for one term."""


class Changelog(Answer):
    """The releases of a graph, the newest first. Its text is Markdown.

    `log` has a row for each revision, as `Revision.to_json` gives it, and `read` gives the ontology of a revision's
    number. With `since`, only the releases after that tag are listed. Each row of a `map` applies at the release
    that renamed its term. A row that fits no release is an error, unless `since` or `ignore_missing` is given.
    """

    def __init__(
        self,
        name: str,
        log: Sequence[Mapping[str, Any]],
        read: Callable[[int], Ontology],
        compare: Callable[[Ontology, Ontology], Diff],
        since: str | None = None,
        map: Maps = (),
        ignore_missing: bool = False,
    ) -> None:
        if not any(row["tags"] for row in log):
            raise InputError(f"{name} has no tagged revision, so no release; name one with 'lwonto tag {name} TAG'")
        rows = [row for row in log if row["tags"]]
        if log[-1]["hash"] != rows[-1]["hash"]:
            rows.append(log[-1])
        if since is not None:
            tags = {tag: at for at, row in enumerate(rows) for tag in row["tags"]}
            if since not in tags:
                raise InputError(f"{name} has no tag {since}; it has {listing(tags)}")
            rows = rows[tags[since] :]
        self.name = name
        renames = Renames(as_maps(map))
        self._renamed: dict[int, list[Section]] = {}
        releases, datings = [], []
        before: Ontology | None = None
        for row in rows:
            with step(f"Comparing revision {row['revision']}"):
                ontology = read(row["revision"])
                renamed = {} if before is None else renames.between(before, ontology)
                if before is not None and renamed:
                    self._renamed[row["revision"]] = [*_renamed_section(renamed, before.names, ontology.names)]
                    before = before.rename([(f"<{old}>", f"<{new}>") for old, new in renamed.items()], as_stated=True)
                diff = None if before is None else compare(before, ontology)
            facts = row["revision"], row["tags"], row["time"], row["message"], len(ontology.terms)
            releases.append(Release(*facts, diff, renamed=renamed))
            datings.append((dating_of(ontology), row["tags"]))
            before = ontology
        dated = _dated(releases, release_dates(datings))
        self.releases = [each for each in dated if each.diff is not None or since is None]
        if missing := listing(old for old, _ in renames.missing):
            if since is None and not ignore_missing and len(rows) > 1:
                raise UnknownTermError(f"the map does not fit: no release has {missing}")
            self.warnings = (f"not renamed, since none of these releases has them: {missing}",)

    def to_text(self) -> str:
        text = [f"# Changelog of {plain(self.name)}"]
        for release in self.releases:
            date = f" ({release.date})" if release.date else ""
            title = plain(", ".join(release.tags)) + date if release.tags else "Unreleased"
            text += ["", f"## {title}", ""]
            if release.message.strip():
                text += [plain(release.message), ""]
            if release.diff is None:
                text.append(f"The first release, with {counted(release.terms, 'term')}.")
            else:
                text += release.diff.release_notes(self._renamed.get(release.revision, ()))
        return "\n".join(text if self.releases else [*text, "", "Nothing has changed since that release."])

    to_markdown = to_text

    def to_json(self) -> dict[str, Any]:
        releases = [
            each._asdict() | {"diff": None if each.diff is None else each.diff.to_json()} for each in self.releases
        ]
        return {"name": self.name, "releases": releases}


def _dated(releases: Sequence[Release], dates: Sequence[str | None]) -> Iterator[Release]:
    """The releases with their dates, the newest first. An old one that was stored late did not come out on that day."""
    later = None
    for release, date in zip(reversed(releases), reversed(dates), strict=True):
        stored = release.time[:10]
        if release.tags:
            release = release._replace(date=date or (None if later and later < stored else stored))
            later = date or later
        yield release


def _renamed_section(renamed: Mapping[str, str], old: Names, new: Names) -> Iterator[Section]:
    """What was renamed, if anything was. Terms that moved together to another namespace take one line."""

    def move_of(was: str) -> tuple[str, str] | None:
        name, now = local_name(was), renamed[was]
        return (was.removesuffix(name), now.removesuffix(name)) if name == local_name(now) else None

    moves = Counter(filter(None, map(move_of, renamed)))
    whole = {move: count for move, count in sorted(moves.items()) if count >= _FEWEST_IN_A_MOVE}
    entries = [Entry(f"<{was}> -> <{now}>", f"{count:,} terms") for (was, now), count in whole.items()]
    single = (was for was in sorted(renamed) if move_of(was) not in whole)
    entries += (Entry(f"{old.short(was)} -> {new.short(renamed[was])}", term=renamed[was]) for was in single)
    if entries:
        yield Section("Renamed, and compared under the new name", "~", entries, of_terms=True)
