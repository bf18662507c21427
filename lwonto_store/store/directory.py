"""The directory of a store: its format, and the lock that gives it to one process at a time."""

from __future__ import annotations

import os
import sqlite3
import time
from contextlib import suppress

from lwonto_store.errors import StoreError
from lwonto_store.store.catalogue import Catalogue

FORMAT = 1

_MARK = "lwonto-store format "
# What a creation that was cut short leaves, and what a file system or a desktop puts in an empty directory.
_HARMLESS = {"lock", "history.sqlite", "history.sqlite-journal", "FORMAT.new", "lost+found", ".DS_Store", ".gitkeep"}


class Directory:
    """A store's directory, held by this process until it is released."""

    def __init__(self, path: str | os.PathLike[str], *, create: bool, wait: float) -> None:
        self._shown = os.fspath(path)
        self.path = os.path.abspath(os.path.expanduser(path))
        try:
            if not self._is_store():
                if not create:
                    raise StoreError(
                        f"There is no store at {self._shown}. Load a file to create one, or name another directory."
                    )
                os.makedirs(self.path, exist_ok=True)
            self._lock = self._acquire(wait)
        except (OSError, sqlite3.Error) as error:
            raise self._unusable(error) from None

    def file(self, name: str) -> str:
        """The path of a file in the directory."""
        return os.path.join(self.path, name)

    def _unusable(self, error: Exception) -> StoreError:
        return StoreError(
            f"The store at {self._shown} cannot be used ({getattr(error, 'strerror', None) or error}). "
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
                    f"{self._shown} is not a store, and is not empty (it holds {min(names - _HARMLESS)}). "
                    "Name a new or an empty directory."
                )
            return "history.sqlite" in names
        number = (self._read("FORMAT") or "").removeprefix(_MARK)
        if not number.isdecimal():
            raise StoreError(f"{self.file('FORMAT')} does not name a format. It should read '{_MARK}{FORMAT}'.")
        if int(number) > FORMAT:
            raise StoreError(
                f"The store at {self._shown} has format {number}, which is newer than format {FORMAT} that this "
                "lwonto-store reads. Upgrade lwonto-store. The store was not touched."
            )
        if "history.sqlite" not in names:
            raise StoreError(f"The store at {self._shown} has lost its history.sqlite. Restore it from a backup.")
        return True

    def _acquire(self, wait: float) -> sqlite3.Connection:
        # SQLite's file lock works on every system, also between two openers in one process, and dies with its holder.
        lock = sqlite3.connect(self.file("lock"), timeout=0, isolation_level=None, check_same_thread=False)
        deadline = time.monotonic() + wait
        while True:
            try:
                lock.executescript("PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE")
            except sqlite3.Error as error:
                url = self._read("server")
                if error.sqlite_errorname == "SQLITE_BUSY" and not url and time.monotonic() < deadline:
                    time.sleep(0.02)
                    continue
                lock.close()
                if error.sqlite_errorname != "SQLITE_BUSY":
                    raise
                raise StoreError(
                    f"The store at {self._shown} is in use by the server at {url}. "
                    f"Run commands against it with: lwonto --server {url} COMMAND"
                    if url
                    else f"The store at {self._shown} is in use by another process, or is already open in this one. "
                    "Try again when that has finished, or share the store with: lwonto serve"
                ) from None
            self._retract()
            return lock

    def open_catalogue(self) -> Catalogue:
        """Opens the catalogue, and creates it if the store is new."""
        new = not os.path.exists(self.file("FORMAT"))
        catalogue = Catalogue(self.file("history.sqlite"), new=new)
        if new:
            try:
                self._write("FORMAT", f"{_MARK}{FORMAT}")
            except OSError as error:
                raise self._unusable(error) from None
        return catalogue

    def announce(self, url: str) -> None:
        """Leaves the URL of the server that holds the store, for others who try to open it."""
        with suppress(OSError):  # On a full disk the server still serves; a second opener just learns less.
            self._write("server", url)

    def _retract(self) -> None:
        with suppress(OSError):
            os.remove(self.file("server"))

    def release(self) -> None:
        """Withdraws the announcement and gives up the lock."""
        self._retract()
        self._lock.close()
