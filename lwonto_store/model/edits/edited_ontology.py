"""An ontology with changes made. The model is kept between calls, so one more change costs only that change."""

from __future__ import annotations

import threading
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager

from lwonto_store.errors import InputError, LwontoError
from lwonto_store.model.edits.changes import EntityChange, apply
from lwonto_store.model.model import Model
from lwonto_store.ontology import Ontology
from lwonto_store.progress import step


class EditedOntology:
    """Any thread may use it. What it gives depends only on the base and the changes that are asked for."""

    def __init__(self, base: Ontology) -> None:
        self.base = base
        self._lock = threading.RLock()
        self._model: Model | None = None
        self._made: tuple[EntityChange, ...] = ()
        self._ontology: tuple[tuple[EntityChange, ...], Ontology] = (), base

    @contextmanager
    def model(self, changes: tuple[EntityChange, ...]) -> Iterator[Model]:
        """The model after these changes, to be read inside the block only."""
        with self._lock:
            model, made, self._model = self._model, self._made, None
            if model is None or changes[: len(made)] != made:
                with step("Opening the model"):
                    model, made = Model.of(self.base), ()
            for change in changes[len(made) :]:
                try:
                    apply(model, change)
                except LwontoError as error:
                    raise InputError(f"cannot {change}: {error}") from None
            self._model, self._made = model, changes
            yield model

    def ontology(self, changes: tuple[EntityChange, ...]) -> Ontology:
        """The ontology after these changes."""
        with self._lock:
            if self._ontology[0] != changes:
                with self.model(changes) as model:
                    self._ontology = changes, model.ontology()
            return self._ontology[1]


_recent: deque[EditedOntology] = deque(maxlen=2)
_choosing = threading.Lock()


def draft_of(base: Ontology) -> EditedOntology:
    """The draft of an ontology. The two that were made last are kept."""
    with _choosing:
        if not any(draft.base is base for draft in _recent):
            _recent.append(EditedOntology(base))
        return next(draft for draft in _recent if draft.base is base)
