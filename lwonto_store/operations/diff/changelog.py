"""Release notes: the diff from each tagged revision of a graph to the next."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from lwonto_store.answer import Answer
from lwonto_store.errors import InputError, counted, listing
from lwonto_store.operations.diff.release_diff import Diff
from lwonto_store.operations.diff.wording import plain
from lwonto_store.progress import step

if TYPE_CHECKING:
    from lwonto_store.ontology import Ontology


class Release(NamedTuple):
    """A tagged revision, or the present one if that has no tag."""

    revision: int
    tags: Sequence[str]
    time: str
    message: str
    terms: int
    diff: Diff | None
    """From the release before it. The first has none."""


class Changelog(Answer):
    """The releases of a graph, the newest first. Its text is Markdown.

    `log` has a row for each revision, as `Revision.to_json` gives it, and `read` gives the ontology of a revision's
    number. With `since`, only the releases after that tag are listed.
    """

    def __init__(
        self,
        name: str,
        log: Sequence[Mapping[str, Any]],
        read: Callable[[int], Ontology],
        compare: Callable[[Ontology, Ontology], Diff],
        since: str | None = None,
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
        self.releases: list[Release] = []
        before: Ontology | None = None
        for row in rows:
            with step(f"Comparing revision {row['revision']}"):
                ontology = read(row["revision"])
                diff = None if before is None else compare(before, ontology)
            if diff is not None or since is None:
                release = Release(row["revision"], row["tags"], row["time"], row["message"], len(ontology.terms), diff)
                self.releases.insert(0, release)
            before = ontology

    def to_text(self) -> str:
        text = [f"# Changelog of {plain(self.name)}"]
        for release in self.releases:
            title = f"{plain(', '.join(release.tags))} ({release.time[:10]})" if release.tags else "Unreleased"
            text += ["", f"## {title}", ""]
            if release.message.strip():
                text += [plain(release.message), ""]
            if release.diff is None:
                text.append(f"The first release, with {counted(release.terms, 'term')}.")
            else:
                text += release.diff.release_notes()
        return "\n".join(text if self.releases else [*text, "", "Nothing has changed since that release."])

    to_markdown = to_text

    def to_json(self) -> dict[str, Any]:
        releases = [
            each._asdict() | {"diff": None if each.diff is None else each.diff.to_json()} for each in self.releases
        ]
        return {"name": self.name, "releases": releases}
