"""What `lwonto serve --demo` adds: the examples in the store, and a browser opened on them."""

from __future__ import annotations

import os
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from tempfile import TemporaryDirectory

from lwonto_store.errors import InputError, UnknownGraphError
from lwonto_store.sparql.ontology_store import OntologyStore

_PACKAGE = Path(__file__).parents[2]
_MESSAGES = {
    "agents": "People and organisations, from FOAF",
    "music": "Artists and record labels, from the Music Ontology",
    "apo": "The Agent-Person ontology",
    "pmg": "The Person Music Group ontology, with constraints to minimise",
}
_MISTAKE = b"""
mo:OnePersonLabel a owl:Class ; rdfs:label "one-person label" ; rdfs:subClassOf mo:Label, mo:SoloMusicArtist .
mo:BedroomLabel a owl:Class ; rdfs:label "bedroom label" ; rdfs:subClassOf mo:OnePersonLabel .
"""


@contextmanager
def demo_store(directory: str | None) -> Iterator[str]:
    """A store with the examples: this one, or else one that goes at the end of the block."""
    with nullcontext(directory) if directory else TemporaryDirectory(prefix="lwonto-demo-") as folder:
        _load_examples(folder)
        yield folder


def _load_examples(directory: str) -> None:
    """A graph that the store has, or once had, is left as it is."""
    examples = _examples()
    with OntologyStore(directory) as store:
        for name, message in _MESSAGES.items():
            if _is_free(store, name):
                store.load(examples / f"{name}.ttl", name, message=message)
        if _is_free(store, "phones"):
            store.load(examples / "phones-v1.ttl", "phones", tag="v1", message="The first release")
            store.load(examples / "phones-v2.ttl", "phones", tag="v2", message="A mobile call is a call")
        if _is_free(store, "labels"):
            both = b"".join((examples / f"{name}.ttl").read_bytes() for name in ("agents", "music"))
            store.load(both + _MISTAKE, "labels", message="Agents and music together, with a mistake to repair")


def open_browser(url: str) -> None:
    """Opens the URL, but only on a desktop. Elsewhere `webbrowser` would start a text browser in this terminal."""
    if sys.platform == "darwin" or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "BROWSER"))):
        import webbrowser

        threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()


def _examples() -> Path:
    """A wheel has them in the package, and a checkout beside it."""
    for folder in (_PACKAGE / "examples", _PACKAGE.parent / "examples"):
        if (folder / "agents.ttl").is_file():
            return folder
    raise InputError("this installation has no examples; run serve without --demo, and upload a file")


def _is_free(store: OntologyStore, name: str) -> bool:
    try:
        store.log(name)
    except UnknownGraphError:
        return True
    return False
