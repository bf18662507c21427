"""The directory of a store: its format, and the locks that let several processes use it.

A writer locks it exclusively. Readers share the lock, so no revision changes while one of them runs. They may all write
to the caches, whose files have checksums. Only one process can open Oxigraph's files, so those have a second lock.

A command that reads stored data, or a large ontology's individuals, takes that second lock if it is free. Otherwise it
works in memory.
"""

from __future__ import annotations

import os
import sqlite3
from collections.abc import Callable
from contextlib import closing, suppress

from lwonto_store.errors import StoreError
from lwonto_store.store.catalogue import Catalogue
from lwonto_store.store.index_files import IndexFiles
from lwonto_store.store.locks import Attempt, Lock, wait_for

FORMAT = 1

_FORMAT_PREFIX = "lwonto-store format "
# What a creation that was cut short leaves, and what a file system or a desktop puts in an empty directory.
_HARMLESS = {
    *("lock", "lock-queue", "history.sqlite", "history.sqlite-journal", "FORMAT.new"),
    *("lost+found", ".DS_Store", ".gitkeep"),
}


class Directory:
    """A store's directory, which this process holds from `acquire` to `release`."""

    def __init__(self, path: str | os.PathLike[str], *, create: bool, wait: float, queue: bool) -> None:
        self._display = os.fspath(path)
        self.path = os.path.abspath(os.path.expanduser(path))
        self.is_shared = False
        """Whether other readers may hold it too."""
        self._wait = wait
        self._lock = Lock(self.file("lock"), queue=queue)
        self._index_lock = Lock(self.file("index-lock"), queue=queue)
        try:
            if not self._is_store():
                if not create:
                    raise StoreError(
                        f"There is no store at {self._display}. Load a file to create one, or name another directory."
                    )
                os.makedirs(self.path, exist_ok=True)
        except OSError as error:
            raise self._unusable(error) from None

    def file(self, name: str) -> str:
        """The path of a file in the directory."""
        return os.path.join(self.path, name)

    def _unusable(self, error: Exception) -> StoreError:
        return StoreError(
            f"The store at {self._display} cannot be used ({getattr(error, 'strerror', None) or error}). "
            "Check that it is a directory, that you may write there, and that the disk is not full."
        )

    def _read(self, name: str) -> str | None:
        try:
            with open(self.file(name), encoding="utf-8", errors="replace") as file:
                return file.read(2000).strip()
        except FileNotFoundError:
            return None

    def _write(self, name: str, text: str) -> None:
        with open(self.file(name + ".new"), "w", encoding="utf-8") as file:
            file.write(text + "\n")
            file.flush()
            os.fsync(file.fileno())
        os.replace(self.file(name + ".new"), self.file(name))

    def _is_store(self) -> bool:
        """Whether there is a store here. Whatever else is in the way is refused before anything is touched."""
        names = set(os.listdir(self.path)) if os.path.exists(self.path) else set()
        if "FORMAT" not in names:
            if names - _HARMLESS:
                raise StoreError(
                    f"{self._display} is not a store, and is not empty (it holds {min(names - _HARMLESS)}). "
                    "Name a new or an empty directory."
                )
            return "history.sqlite" in names
        number = (self._read("FORMAT") or "").removeprefix(_FORMAT_PREFIX)
        if not number.isdecimal():
            raise StoreError(
                f"{self.file('FORMAT')} does not name a format. It should read '{_FORMAT_PREFIX}{FORMAT}'."
            )
        if int(number) > FORMAT:
            raise StoreError(
                f"The store at {self._display} has format {number}, which is newer than format {FORMAT} that this "
                "lwonto-store reads. Upgrade lwonto-store. The store was not touched."
            )
        if "history.sqlite" not in names:
            raise StoreError(f"The store at {self._display} has no history.sqlite. Restore it from a backup.")
        return True

    def acquire(self, *, shared: bool, repair: bool = False) -> None:
        """Waits for the lock. With `repair`, a reader gets it exclusively if the store needs one: see `is_shared`."""

        def attempt() -> Attempt:
            self.is_shared = shared
            outcome = self._lock.attempt(shared=shared)
            if outcome is Attempt.TAKEN and shared and repair and self._needs_a_writer():
                self._lock.release()
                self.is_shared = False
                outcome = self._lock.attempt()
            if outcome is Attempt.REFUSED and (url := self._read("server")):
                raise StoreError(
                    f"The store at {self._display} is in use by the server at {url}. "
                    f"Run commands against it with: lwonto --server {url} COMMAND"
                )
            return outcome

        try:
            self._wait_for(attempt)
        except BaseException:
            self._lock.release()
            raise
        self._remove_server_url()

    def _needs_a_writer(self) -> bool:
        """Whether the store is yet to be made, has an erasure to finish, or has another client's writes to record."""
        if not os.path.exists(self.file("FORMAT")):
            return True
        with closing(self.open_catalogue()) as catalogue:
            is_erasing = bool(catalogue.notes().get("erasing"))
            return is_erasing or IndexFiles(self.file("oxigraph"), catalogue).were_opened_by_another()

    def acquire_index(self, *, wait: bool) -> bool:
        """Locks Oxigraph's files for a reader until `release`. Without `wait`, False if another process has them."""
        if wait:
            self._wait_for(self._index_lock.attempt)
            return True
        with suppress(sqlite3.Error):
            return self._index_lock.attempt() is Attempt.TAKEN
        return False

    def _wait_for(self, attempt: Callable[[], Attempt]) -> None:
        try:
            if not wait_for(attempt, self._wait, self._display):
                raise StoreError(
                    f"The store at {self._display} is in use by another process, or is already open in this one. "
                    "Try again when that has finished, or share the store with: lwonto serve"
                )
        except (OSError, sqlite3.Error) as error:
            raise self._unusable(error) from None

    def open_catalogue(self) -> Catalogue:
        """Opens the catalogue, and creates it if the store is new."""
        new = not os.path.exists(self.file("FORMAT"))
        catalogue = Catalogue(self.file("history.sqlite"), new=new)
        if new:
            try:
                self._write("FORMAT", f"{_FORMAT_PREFIX}{FORMAT}")
            except OSError as error:
                raise self._unusable(error) from None
        return catalogue

    def announce(self, url: str) -> None:
        """Leaves the URL of the server that holds the store, for others who try to open it."""
        with suppress(OSError):  # On a full disk the server still serves; a second opener just learns less.
            self._write("server", url)

    def _remove_server_url(self) -> None:
        with suppress(OSError):
            os.remove(self.file("server"))

    def release(self) -> None:
        """Removes the server's URL and releases the locks."""
        self._remove_server_url()
        self._index_lock.release()
        self._lock.release()
