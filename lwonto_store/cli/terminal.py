"""All that the command prints: results, messages, and progress on long work. Also Ctrl-C."""

from __future__ import annotations

import _thread
import os
import re
import signal
import sys
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from lwonto_store.errors import InputError
from lwonto_store.progress import listener, watched

PROGRESS_AFTER = 2.0
_SECONDS_TO_STOP = 1.5
"""After Ctrl-C, the process exits when this time is up. A query inside Oxigraph cannot be stopped in any other way.

The store is safe against such an exit.
"""

quiet = False
_printing = _thread.allocate_lock()
_progress_shown = False


def _escape_controls(text: str) -> str:
    """Escapes control characters, so that text from an ontology cannot send commands to the terminal."""
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", lambda found: f"\\u{ord(found[0]):04X}", text.replace("\r\n", "\n"))


def _clear_progress() -> None:
    global _progress_shown
    if _progress_shown:
        sys.stderr.write("\r\x1b[K")
        sys.stderr.flush()
        _progress_shown = False


def tell(message: str) -> None:
    """Write a line to standard error."""
    with _printing:
        _clear_progress()
        print(_escape_controls(message), file=sys.stderr, flush=True)


def confirm(message: str) -> None:
    """Say what was done, unless asked to be quiet."""
    if not quiet:
        write(message + "\n")


def report(result: object, text: str, format: str) -> None:
    """Write a result as JSON or as text. The text of a write is a confirmation, which --quiet leaves out."""
    if format == "json":
        import json

        write(json.dumps(result, indent=2, ensure_ascii=False) + "\n")
    elif isinstance(result, list):
        write(text)
    else:
        confirm(text)


def warn(message: str) -> None:
    """Write a warning to standard error, even if asked to be quiet."""
    tell(f"warning: {message}")


def write(content: bytes | str) -> None:
    """Write a result to standard output, as UTF-8 whatever the locale."""
    if sys.stdout.isatty():
        content = _escape_controls(content if isinstance(content, str) else content.decode(errors="replace"))
    with _printing:
        _clear_progress()
        try:
            sys.stdout.flush()
            sys.stdout.buffer.write(content.encode() if isinstance(content, str) else content)
            sys.stdout.flush()
        except OSError as fault:
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            # A reader such as head that has seen enough is no failure, and must not change the exit status.
            if not isinstance(fault, BrokenPipeError):
                raise InputError(f"standard output cannot be written: {fault.strerror}") from None


def deliver(content: bytes, path: str | None) -> None:
    """Write a result to a file, which is replaced in one step, or else to standard output."""
    if path is None or path == "-":
        write(content)
    else:
        from lwonto_store.files.write import write_bytes

        write_bytes(content, path)


def table(heading: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    """Columns that line up."""
    lines = [heading, *rows]
    widths = [min(max(map(len, column)), 70) for column in zip(*lines, strict=True)]
    return "".join("  ".join(map(str.ljust, line, widths)).rstrip() + "\n" for line in lines)


def interrupted() -> int:
    """Say that Ctrl-C ended the command, and give the exit status for that."""
    tell("interrupted; the store has no unfinished write")
    return 130


@contextmanager
def progress_and_ctrl_c() -> Iterator[None]:
    """Show progress on a terminal, and see to it that Ctrl-C ends even work that cannot be interrupted."""
    steps: list[str] = []
    watched.set(steps)
    listener.set(tell)
    if sys.stderr.isatty() and not quiet:
        _thread.start_new_thread(_show_progress, (steps,))
    if os.name == "posix":
        reader, writer = os.pipe()
        os.set_blocking(writer, False)
        signal.set_wakeup_fd(writer)
        _thread.start_new_thread(_exit_after_ctrl_c, (reader,))
    try:
        yield
    finally:
        with _printing:
            steps.clear()
            _clear_progress()


def _show_progress(steps: list[str]) -> None:
    global _progress_shown
    start = time.monotonic()
    time.sleep(PROGRESS_AFTER)
    while True:
        with _printing:
            for label in steps[-1:]:
                sys.stderr.write(f"\r\x1b[K{_escape_controls(label)[:60]}… {time.monotonic() - start:.0f} s")
                sys.stderr.flush()
                _progress_shown = True
        time.sleep(0.2)


def _exit_after_ctrl_c(reader: int) -> None:
    while os.read(reader, 1)[0] != signal.SIGINT:
        pass
    time.sleep(_SECONDS_TO_STOP)
    os._exit(interrupted())
