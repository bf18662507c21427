"""The two OWL 2 DL reasoners, Konclude and rustdl, behind one call."""

from __future__ import annotations

import json
import os
import shutil
import sys
from collections.abc import Sequence
from importlib.util import find_spec

from lwonto_store.errors import InputError, MissingExtraError
from lwonto_store.owl.axioms import Declaration
from lwonto_store.owl.built_in import BOTTOM_PROPERTIES, TOP_PROPERTIES
from lwonto_store.reasoning.deadline import Deadline
from lwonto_store.reasoning.dl import konclude
from lwonto_store.reasoning.dl.given_axioms import Given
from lwonto_store.reasoning.dl.runs import MAX_QUOTED, Findings, ReasonerError, Task, input_file, last_line, printed_by
from lwonto_store.reasoning.dl.structure import is_below_top

_INSTALL = {
    "rustdl": "install it with pip install 'lwonto-store[dl]'",
    "Konclude": "put Konclude on the PATH (Debian: apt install konclude)",
}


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


def run(engine: str, task: Task, given: Given, deadline: Deadline, asked: Sequence[str] = ()) -> Findings:
    """Runs one task on an engine. `asked` are the classes whose satisfiability is wanted."""
    if engine == "Konclude":
        return konclude.run(task, given, deadline)
    script = os.path.join(os.path.dirname(__file__), "rustdl_process.py")
    with input_file(given) as source:
        command = [sys.executable, "-P", script, task, str(source), str(deadline.left(engine)), *asked]
        printed = printed_by(engine, command, deadline)
    found = json.loads(last_line(printed))
    if "error" in found:
        raise ReasonerError(
            f"unknown: rustdl cannot reason on this ontology ({found['error'][:MAX_QUOTED]}); "
            "try the other reasoner with LWONTO_DL=konclude"
        )
    used = (axiom.terms for axiom in given.axioms if not isinstance(axiom, Declaration) and not is_below_top(axiom))
    if not all(map((TOP_PROPERTIES | BOTTOM_PROPERTIES).isdisjoint, used)):
        found["gaps"] = [*found.get("gaps", ()), "rustdl may miss what follows from the top and bottom properties"]
    return Findings(**found)
