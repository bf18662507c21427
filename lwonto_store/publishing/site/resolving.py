"""Which file of a site each of an ontology's IRIs leads to."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Mapping, Sequence
from urllib.parse import quote, unquote

from lwonto_store.errors import listing
from lwonto_store.files.formats import Format
from lwonto_store.publishing.site.edition import Edition
from lwonto_store.publishing.site.pages import SYNTAXES, anchor
from lwonto_store.publishing.site.rules import EXTENSION, LANGUAGE, MATCH, Redirect, Rules, literally

_WEB = re.compile(r"https?://([^/?#]+)([^?#]*)(?:#.*)?", re.IGNORECASE)
_SITE_FILES = ("index.html", *(f"ontology{each.extension}" for each in SYNTAXES))
_PLAIN = re.compile(r"[\w-]+", re.ASCII)
_NAMES_IN_A_RULE = 15
_LONGEST_PATH = 900
"""Escaped, a longer one would not fit into a line of nginx's configuration."""
_DATA = f"ontology.{EXTENSION}"


def resolve(
    edition: Edition,
    versions: Mapping[str, str],
    term_files: Mapping[str, str] | None,
    languages: Sequence[str],
    syntaxes: Sequence[Format],
    base_url: str | None,
) -> tuple[Rules, list[str]]:
    """The rules for the latest release, and a warning of the IRIs that they cannot answer.

    `versions` has the start of the path of the front page of each version IRI. `term_files` has the file name of
    each slug, if the release is split into pages.
    """
    documents = dict.fromkeys(filter(None, (edition.header.iri, edition.stem.partition("#")[0])), "")
    if edition.namespace != edition.stem and "#" not in edition.stem:
        documents.pop(edition.stem, None)  # All OBO ontologies share that folder.
    documents |= {iri: folder for iri, folder in versions.items() if iri not in documents}
    slashed = [] if "#" in edition.stem else sorted(edition.own)
    parts = {iri: found for iri in (*documents, *slashed) if (found := _WEB.fullmatch(iri))}
    host = next((found[1] for found in parts.values()), None)
    paths = {
        iri: found[2] for iri, found in parts.items() if found[1] == host and len(found[2].encode()) < _LONGEST_PATH
    }
    home = _home(list(paths.values()))
    # An IRI that is the address of one of the site's files needs no rule, which would only send it to itself.
    folders = () if base_url else {page.rpartition("index")[0] for page in ("", *versions.values())}
    files = {top + folder + name for top in ("/", home) for folder in folders for name in _SITE_FILES}
    ruled = {iri for iri, path in paths.items() if path not in files}
    redirects = [
        Redirect(f"^{literally(paths[iri].rstrip('/'))}/?$", f"{page}.html", page.rpartition("index")[0] + _DATA)
        for iri, page in ((iri, page or f"index{LANGUAGE}") for iri, page in documents.items())
        if iri in ruled
    ]
    if stem := _WEB.fullmatch(edition.stem):
        slugs = [edition.slugs[term] for term in slashed if term in ruled]
        prefix = edition.namespace[len(edition.stem) :]
        redirects += _of_terms(literally(stem[2]), literally(prefix), slugs, term_files)
    lost = [f"<{iri}>" for iri in (*documents, *slashed) if iri not in paths]
    reason = f"plain web addresses on {host}" if host else "web addresses"
    warnings = (
        [f"the server rules cannot resolve these IRIs, which are not {reason}: {listing(lost, 3)}"] if lost else []
    )
    extensions = [each.extension[1:] for each in syntaxes]
    return Rules(list(dict.fromkeys(redirects)), languages, extensions, home, base_url), warnings


def _of_terms(stem: str, prefix: str, slugs: list[str], files: Mapping[str, str] | None) -> Iterator[Redirect]:
    if files is None:
        plain = [slug for slug in slugs if _PLAIN.fullmatch(slug) and len(slug) < 100]
        for start in range(0, len(plain), _NAMES_IN_A_RULE):
            names = "|".join(plain[start : start + _NAMES_IN_A_RULE])
            yield Redirect(f"^{stem}({names})/?$", f"index{LANGUAGE}.html#{MATCH}", _DATA)
        for slug in sorted(set(slugs).difference(plain)):
            yield Redirect(f"^{stem}{literally(slug.partition('#')[0])}$", f"index{LANGUAGE}.html{anchor(slug)}", _DATA)
    elif slugs:
        patterns = {literally(slug.partition("#")[0]): files[slug] for slug in slugs if files[slug] != slug}
        for pattern, name in (patterns | {f"({prefix}[A-Za-z0-9_-]+)": MATCH}).items():
            yield Redirect(f"^{stem}{pattern}$", f"terms/{name}.html", _DATA, f"terms/{name}.ttl")


def _home(paths: list[str]) -> str:
    """The folder that the paths share. A last part such as `zoo.owl` is a file, and one such as `zoo` is not."""
    folders = [re.sub(r"/[^/]*\.[A-Za-z]+$", "", path).split("/") for path in paths]
    shared = [part for part in os.path.commonprefix(folders) if part.strip(".")]
    return "/" + "".join(f"{quote(unquote(part), safe='')}/" for part in shared)
