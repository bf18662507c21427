"""MkDocs hooks that make a site of the manual, which is written to be read in the repository too."""

import posixpath
import re
from pathlib import Path

from mkdocs.config.defaults import MkDocsConfig
from mkdocs.structure.files import File, Files
from mkdocs.structure.pages import Page

ROOT = Path(__file__).parent.parent
OUTSIDE = {
    "README.md": "index.md",
    "functions/README.md": "functions.md",
    "CHANGELOG.md": "changes.md",
    "CONTRIBUTING.md": "contributing.md",
}
"""The pages that are not in docs/, with their names in the site."""
_LINK = re.compile(r"\[(?P<text>[^\[\]]*)\]\((?!\w+:|#)(?P<path>[^)#\s]+)(?P<anchor>#[^)\s]*)?\)")


def _name_in_site(path: str) -> str | None:
    return path.removeprefix("docs/") if path.startswith("docs/") else OUTSIDE.get(path)


def on_config(config: MkDocsConfig) -> None:
    """Lists the pages in the order of the README's table."""
    table = (ROOT / "README.md").read_text(encoding="utf-8").partition("\n## Manual\n")[2]
    names = [_name_in_site(link["path"]) for link in _LINK.finditer(table)]
    config.nav = ["index.md", *dict.fromkeys(name for name in names if name and name.endswith(".md"))]


def on_files(files: Files, config: MkDocsConfig) -> Files:
    """Adds the pages that are not in docs/."""
    for path, name in OUTSIDE.items():
        if (ROOT / path).exists():
            files.append(File.generated(config, name, abs_src_path=str(ROOT / path)))
    return files


def on_page_markdown(markdown: str, page: Page, **_: object) -> str:
    """Points links at the site's pages. A link to a source file becomes plain text, since the site has none."""
    folder = Path(str(page.file.abs_src_path)).parent.relative_to(ROOT).as_posix()

    def relink(link: re.Match[str]) -> str:
        path = posixpath.normpath(posixpath.join(folder, link["path"]))
        if name := _name_in_site(path):
            target = posixpath.relpath(name, posixpath.dirname(page.file.src_uri) or ".")
            return f"[{link['text']}]({target}{link['anchor'] or ''})"
        return link["text"] if (ROOT / path).exists() else link[0]

    # The mark `no-run` is for tests/test_docs.py. Python-Markdown would not take its line for a fence.
    return _LINK.sub(relink, re.sub(r"(?m)^(```\w+) no-run$", r"\1", markdown))
