"""Rules for Apache and nginx that answer an ontology's IRIs with 303 See Other and the fitting file of its site.

No text of the ontology gets into a rule as it is. A pattern has each unusual byte as a hexadecimal escape, and a
target is percent-encoded.

Neither server can compare numbers, so `q` values count in steps: 1, 0.9, 0.8, 0.5 and above 0. XHTML counts as HTML,
and only the first language of `Accept-Language` counts.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple
from urllib.parse import unquote_to_bytes

from lwonto_store.publishing.site.folder import MARKER
from lwonto_store.publishing.site.pages import SYNTAXES
from lwonto_store.publishing.site.release_index import digest

LANGUAGE, EXTENSION, MATCH = "{language}", "{extension}", "{match}"
"""What a target may hold: `.de` or nothing, the extension of the chosen syntax, and the pattern's first group."""

_TYPES = {"html": "(?:text/html|application/xhtml+xml)"} | {each.extension[1:]: each.media_type for each in SYNTAXES}
_WEIGHTS = (r"0(\.0*)?\s*(,|$)", r"0(?!\.[5-9])", r"0(?!\.[89])", r"0(?!\.9)", "0")
"""Neither server can compare numbers. Each of these rules out more of the q values than the one before it."""
_VARY = "Accept, Accept-Language"


class Redirect(NamedTuple):
    """Where the paths that match a pattern lead, within the site: for a browser, and for a client of RDF."""

    pattern: str
    page: str
    data: str
    turtle: str | None = None
    """A smaller file for a client that takes Turtle."""


class Rules(NamedTuple):
    """The redirects of a site, of which the first that matches counts."""

    redirects: Sequence[Redirect]
    languages: Sequence[str]
    """Those that have a front page of their own, beside the default one."""
    extensions: Sequence[str]
    """Those of the syntaxes that the site has, without their dots."""
    home: str
    """The deepest folder of the web server that has all the IRIs in it, percent-encoded and ending in a slash."""
    base_url: str | None
    """Where the site is, if not on the server that has the rules."""

    def apache(self) -> str:
        """The text of `.htaccess`."""
        site = self.base_url.replace("%", r"\%") if self.base_url else "%{ENV:LWONTO_SITE}"
        lines = [
            f"# Written by lwonto publish. It belongs in the folder that is served as {self.home} or in one above it.",
            *(f"AddType {each.media_type} {each.extension}" for each in SYNTAXES),
            "AddCharset utf-8 .html .css .ttl",
            "<IfModule mod_headers.c>",
            f'  Header always merge Vary "{_VARY}" "expr=%{{REQUEST_STATUS}} == 303"',
            '  Header always set Access-Control-Allow-Origin "*"',
            "</IfModule>",
            "RewriteEngine On",
        ]
        if not self.base_url:
            lines += ["", "# The address of this folder.", r"RewriteCond %{REQUEST_URI}::$1 ^(.*?/)(.*)::\2$"]
            lines.append("RewriteRule ^(.*)$ - [E=LWONTO_SITE:%1]")
        lines += [
            "",
            "# The syntax and the language. The last rule that fits counts.",
            "RewriteRule ^ - [E=LWONTO_TYPE:ttl]",
        ]
        for pattern, extension in _accept_patterns(self.extensions):
            lines += [f"RewriteCond %{{HTTP_ACCEPT}} {pattern} [NC]", f"RewriteRule ^ - [E=LWONTO_TYPE:{extension}]"]
        for pattern, suffix in self._language_patterns():
            lines += [
                f"RewriteCond %{{HTTP:Accept-Language}} {pattern} [NC]",
                f"RewriteRule ^ - [E=LWONTO_LANGUAGE:{suffix}]",
            ]
        for redirect in self.redirects:
            lines.append("")
            for chosen, target in (("html", redirect.page), ("ttl", redirect.turtle), (None, redirect.data)):
                if target is not None:
                    target = _filled(target.replace("%", r"\%"), "%{ENV:LWONTO_LANGUAGE}", "%{ENV:LWONTO_TYPE}", "%1")
                    if chosen:
                        lines.append(f"RewriteCond %{{ENV:LWONTO_TYPE}} ={chosen}")
                    lines.append(f"RewriteCond %{{REQUEST_URI}} {redirect.pattern}")
                    lines.append(f"RewriteRule ^ {site}{target} [R=303,NE,L]")
        return "\n".join([*lines, ""])

    def nginx(self) -> str:
        """The text of a file that a `server` block includes."""
        inner = f"/.lwonto-{digest(repr(self))}"
        lines = [
            f"# Written by lwonto publish. Include it in a server block. The site is at {self.base_url or self.home}"
        ]
        if self.base_url:
            lines.append(f'set $lwonto_site "{self.base_url}";')
        else:
            lines += ["# or it is the server's root.", "set $lwonto_site /;"]
            lines.append(f'if (-f "$document_root{self.home}{MARKER}") {{ set $lwonto_site "{self.home}"; }}')
        lines += ["", "# The syntax and the language. The last line that fits counts.", "set $lwonto_type ttl;"]
        lines += (
            f'if ($http_accept ~* "{each}") {{ set $lwonto_type {name}; }}'
            for each, name in _accept_patterns(self.extensions)
        )
        lines.append('set $lwonto_language "";')
        for pattern, suffix in self._language_patterns():
            lines.append(f'if ($http_accept_language ~* "{pattern}") {{ set $lwonto_language {suffix}; }}')
        for pattern, page, data, turtle in self.redirects:
            lines += ["", f'if ($uri ~ "{pattern}") {{']
            for name, target in (("page", page), ("data", data), ("turtle", turtle or data)):
                lines.append(
                    f'    set $lwonto_{name} "{_filled(target, "${lwonto_language}", "${lwonto_type}", "$1")}";'
                )
            lines += [f"    rewrite ^ {inner} last;", "}"]
        lines += [
            "",
            f"location = {inner} {{",
            "    internal;",
            "    absolute_redirect off;",
            f'    add_header Vary "{_VARY}";',
            '    add_header Access-Control-Allow-Origin "*";',
            "    if ($lwonto_type = html) { return 303 $lwonto_site$lwonto_page; }",
            "    if ($lwonto_type = ttl) { return 303 $lwonto_site$lwonto_turtle; }",
            "    return 303 $lwonto_site$lwonto_data;",
            "}",
            r'location ~ "/(ontology|terms/[^/]+)\.(ttl|rdf|jsonld|nt)$" {',
            "    types { " + " ".join(f"{each.media_type} {each.extension[1:]};" for each in SYNTAXES) + " }",
            "    charset utf-8;",
            "    charset_types text/turtle;",
            '    add_header Access-Control-Allow-Origin "*";',
            "}",
        ]
        return "\n".join([*lines, ""])

    def _language_patterns(self) -> Iterator[tuple[str, str]]:
        """A pattern for Accept-Language and a file suffix, for each language. Only the header's first one counts."""
        for language in sorted(self.languages, key=lambda each: (len(each), each)):
            yield rf"^\s*{language}\b", f".{language}"


def _accept_patterns(extensions: Sequence[str]) -> Iterator[tuple[str, str]]:
    for too_low in _WEIGHTS:
        for extension in ("html", *reversed(extensions)):
            name = _TYPES[extension].replace("+", r"\+")
            yield rf"{name}(?![\w+-])(?![^,]*;\s*q={too_low})", extension


def _filled(target: str, language: str, extension: str, match: str) -> str:
    return target.replace(LANGUAGE, language).replace(EXTENSION, extension).replace(MATCH, match)


def path_pattern(path: str) -> str:
    """The pattern that matches a part of an IRI's path, once the server has decoded it."""
    escaped = re.sub(rb"[^\w/.-]", lambda found: rb"\x%02x" % found[0][0], unquote_to_bytes(path))
    return escaped.decode().replace(".", r"\.")
