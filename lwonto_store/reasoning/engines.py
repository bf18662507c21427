"""The two OWL 2 DL reasoners, Konclude and rustdl, behind one call."""

from __future__ import annotations

import json
import os
import re
import shutil
import sys
import tempfile
from collections.abc import Collection, Mapping, Sequence
from importlib.util import find_spec
from types import MappingProxyType
from typing import Literal, NamedTuple
from xml.etree import ElementTree

from ..errors import InputError, LwontoError, MissingExtraError
from ..namespaces import OWL
from ..owl.declarations import NOTHING, THING
from ..syntax.owl_writer import owlxml_text
from ..syntax.rdf_to_owl import Axioms, Node
from ..syntax.short_names import ShortNames
from . import child
from .konclude_limits import for_konclude
from .limits import Deadline

Task = Literal["consistent", "satisfiable", "classify", "realize"]
_NONE: Mapping[str, Collection[str]] = MappingProxyType({})
_INSTALL = {
    "rustdl": "install it with pip install 'lwonto-store[dl]'",
    "Konclude": "put Konclude on the PATH (Debian: apt install konclude)",
}


class ReasonerError(LwontoError):
    """The reasoner crashed, or cannot take the ontology."""

    status = 422


class Outcome(NamedTuple):
    consistent: bool = True
    gaps: Sequence[str] = ()
    empty: Collection[str] = ()
    uppers: Mapping[str, Collection[str]] = _NONE
    """Those of `owl:Thing` are above every class."""
    types: Mapping[str, Collection[str]] = _NONE
    """At least the most specific ones."""


def chosen_engine() -> str:
    """The one that $LWONTO_DL names; else Konclude where it is installed, as it is the faster on hard ontologies."""
    present = {"Konclude": bool(shutil.which("Konclude")), "rustdl": find_spec("rustdl") is not None}
    setting = os.environ.get("LWONTO_DL", "").strip()
    if not (wanted := [name for name in present if setting.lower() in ("", name.lower())]):
        raise InputError(f"$LWONTO_DL is {setting!r}; set it to konclude or rustdl, or unset it")
    for name in wanted:
        if present[name]:
            return name
    raise MissingExtraError(f"the layer dl needs a reasoner: {', or '.join(_INSTALL[name] for name in wanted[::-1])}")


def run(engine: str, task: Task, axioms: list[Node], deadline: Deadline, asked: Sequence[str] = ()) -> Outcome:
    """One run. `asked` are the classes whose satisfiability is wanted."""
    axioms, gaps = for_konclude(axioms) if engine == "Konclude" else (axioms, [])
    with tempfile.TemporaryDirectory(prefix="lwonto-") as folder:
        source, result = os.path.join(folder, "ontology.owx"), os.path.join(folder, "result.owx")
        with open(source, "w", encoding="utf-8") as file:
            file.write(owlxml_text(Axioms(None, None, axioms, []), ShortNames({}), ""))
        seconds = deadline.left(engine)
        if engine == "rustdl":
            script = os.path.join(os.path.dirname(__file__), "rustdl_process.py")
            command = [sys.executable, "-P", script, task, source, str(seconds), *asked]
        else:
            verb = {"consistent": "consistency", "realize": "realization"}.get(task, "classification")
            # With one worker, which is its default, Konclude waits for ever.
            workers = str(min(max(os.cpu_count() or 2, 2), 8))
            command = [shutil.which("Konclude") or "Konclude", verb, "-w", workers, "-i", source, "-o", result]
        if (done := child.run(command, seconds)) is None:
            raise deadline.passed(engine)
        status, printed = done
        outcome = None if status else _of_rustdl(printed) if engine == "rustdl" else _of_konclude(task, printed, result)
    if outcome is None:
        last = "".join(printed.strip().split("\n")[-1:])[:300]
        raise ReasonerError(
            f"unknown: {engine} ended with status {status} and no answer ({last}); try the other with $LWONTO_DL"
        )
    return outcome._replace(gaps=[*gaps, *outcome.gaps])


def _of_rustdl(printed: str) -> Outcome | None:
    found = json.loads(printed.strip().rpartition("\n")[2])
    if "error" in found:
        raise ReasonerError(f"unknown: rustdl cannot reason on this ontology ({found['error'][:300]}); try Konclude")
    return Outcome(**found)


def _of_konclude(task: Task, printed: str, result: str) -> Outcome | None:
    if re.search(r">> Ontology .* is inconsistent\.", printed):
        return Outcome(False)
    gaps = sorted(
        {f"Konclude says: {text.strip()}" for text in re.findall(r"\{(?:error|warn\w*)\}.*?>> (.*)", printed)}
    )
    if task == "consistent":
        return Outcome(True, gaps) if re.search(r">> Ontology .* is consistent\.", printed) else None
    try:
        root = ElementTree.parse(result).getroot()
    except (OSError, ElementTree.ParseError):
        return None
    empty: set[str] = set()
    uppers: dict[str, set[str]] = {}
    types: dict[str, set[str]] = {}
    for axiom in root:
        kind, iris = axiom.tag.removeprefix(f"{{{OWL}}}"), [part.get("IRI", "") for part in axiom]
        if kind == "SubClassOf":
            uppers.setdefault(iris[0], set()).add(iris[1])
        elif kind == "ClassAssertion" and axiom[1].tag.endswith("NamedIndividual"):
            types.setdefault(iris[1], set()).add(iris[0])
        elif kind == "EquivalentClasses" and NOTHING in iris:
            empty.update(iris)
        elif kind == "EquivalentClasses":
            for one, other in zip(iris, [*iris[1:], iris[0]], strict=True):
                uppers.setdefault(one, set()).add(other)
    return Outcome(THING not in empty, gaps, empty - {NOTHING}, uppers, types)
