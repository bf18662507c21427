"""Which file of a site each of an ontology's IRIs leads to."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator, Mapping, Sequence
from urllib.parse import quote, unquote

from lwonto_store.errors import listing
from lwonto_store.files.formats import Format
from lwonto_store.publishing.site.pages import SYNTAXES, anchor
from lwonto_store.publishing.site.release_index import ReleaseIndex
from lwonto_store.publishing.site.rules import EXTENSION, LANGUAGE, MATCH, Redirect, Rules, path_pattern

_WEB = re.compile(r"https?://(?P<host>[^/?#]+)(?P<path>[^?#]*)(?:#.*)?", re.IGNORECASE)
_SITE_FILES = ("index.html", "notes.html", *(f"ontology{each.extension}" for each in SYNTAXES))
_PLAIN = re.compile(r"[\w-]+", re.ASCII)
_NAMES_IN_A_RULE = 15
_LONGEST_PATH = 900
"""Escaped, a longer one would not fit into a line of nginx's configuration."""
_DATA = f"ontology.{EXTENSION}"


def resolve(
    index: ReleaseIndex,
    versions: Mapping[str, str],
    term_files: Mapping[str, str] | None,
    languages: Sequence[str],
    syntaxes: Sequence[Format],
    base_url: str | None,
) -> tuple[Rules, list[str]]:
    """The rules for the latest release, and a warning of the IRIs that they cannot answer.

    `versions` maps each version IRI to the path of its front page, without `.html`. `term_files` maps each slug to
    its file name, if the release is split into pages.
    """
    documents = dict.fromkeys(filter(None, (index.header.iri, index.stem.partition("#")[0])), "")
    if index.namespace != index.stem and "#" not in index.stem:
        documents.pop(index.stem, None)  # All OBO ontologies share that folder.
    documents |= {iri: folder for iri, folder in versions.items() if iri not in documents}
    slash_terms = [] if "#" in index.stem else sorted(index.own)
    parts = {iri: found for iri in (*documents, *slash_terms) if (found := _WEB.fullmatch(iri))}
    host = next((found["host"] for found in parts.values()), None)
    paths = {
        iri: found["path"]
        for iri, found in parts.items()
        if found["host"] == host and len(found["path"].encode()) < _LONGEST_PATH
    }
    home = _home(list(paths.values()))
    # An IRI that is the address of one of the site's files needs no rule, which would only send it to itself.
    folders = () if base_url else {_folder_of(page) for page in ("", *versions.values())}
    files = {top + folder + name for top in ("/", home) for folder in folders for name in _SITE_FILES}
    ruled = {iri for iri, path in paths.items() if path not in files}
    redirects = [
        _of_document(paths[iri], page or f"index{LANGUAGE}") for iri, page in documents.items() if iri in ruled
    ]
    if stem := _WEB.fullmatch(index.stem):
        slugs = [index.slugs[term] for term in slash_terms if term in ruled]
        prefix = index.namespace[len(index.stem) :]
        redirects += _of_terms(path_pattern(stem["path"]), path_pattern(prefix), slugs, term_files)
    unresolved = [f"<{iri}>" for iri in (*documents, *slash_terms) if iri not in paths]
    reason = f"plain web addresses on {host}" if host else "web addresses"
    warnings = []
    if unresolved:
        warnings.append(f"the server rules cannot resolve these IRIs, which are not {reason}: {listing(unresolved, 3)}")
    extensions = [each.extension[1:] for each in syntaxes]
    return Rules(list(dict.fromkeys(redirects)), languages, extensions, home, base_url), warnings


def _folder_of(front_page: str) -> str:
    return front_page.rpartition("index")[0]


def _of_document(path: str, front_page: str) -> Redirect:
    return Redirect(f"^{path_pattern(path.rstrip('/'))}/?$", f"{front_page}.html", _folder_of(front_page) + _DATA)


def _of_terms(stem: str, prefix: str, slugs: list[str], files: Mapping[str, str] | None) -> Iterator[Redirect]:
    if files is None:
        plain = [slug for slug in slugs if _PLAIN.fullmatch(slug) and len(slug) < 100]
        for start in range(0, len(plain), _NAMES_IN_A_RULE):
            names = "|".join(plain[start : start + _NAMES_IN_A_RULE])
            yield Redirect(f"^{stem}({names})/?$", f"index{LANGUAGE}.html#{MATCH}", _DATA)
        for slug in sorted(set(slugs).difference(plain)):
            yield Redirect(
                f"^{stem}{path_pattern(slug.partition('#')[0])}$", f"index{LANGUAGE}.html{anchor(slug)}", _DATA
            )
    elif slugs:
        patterns = {path_pattern(slug.partition("#")[0]): files[slug] for slug in slugs if files[slug] != slug}
        for pattern, name in (patterns | {f"({prefix}[A-Za-z0-9_-]+)": MATCH}).items():
            yield Redirect(f"^{stem}{pattern}$", f"terms/{name}.html", _DATA, f"terms/{name}.ttl")


def _home(paths: list[str]) -> str:
    """The folder that the paths share. A last part such as `zoo.owl` is a file, and one such as `zoo` is not."""
    folders = [re.sub(r"/[^/]*\.[A-Za-z]+$", "", path).split("/") for path in paths]
    shared = [part for part in os.path.commonprefix(folders) if part.strip(".")]
    return "/" + "".join(f"{quote(unquote(part), safe='')}/" for part in shared)
