"""Runs command lines, each in a fork of this process, so that the package is imported only once.

Each line of standard input is JSON: the arguments, the folder, more environment, and a folder with the files `0`, `1`
and `2` for the standard streams. The reply is a line with the exit status.
"""

import json
import os
import pkgutil
import runpy
import sys
from contextlib import suppress
from importlib import import_module

import lwonto_store


def import_ahead():
    for module in pkgutil.walk_packages(lwonto_store.__path__, "lwonto_store."):
        if not any(word in module.name for word in ("__main__", "server", "rdflib", "process")):
            with suppress(ImportError):
                import_module(module.name)


def become_command(arguments, folder, environment, streams):
    os.chdir(folder)
    os.environ.update(environment)
    for number in range(3):
        os.dup2(os.open(f"{streams}/{number}", os.O_RDWR), number)
    sys.stdin = open(0, closefd=False)  # noqa: SIM115 (the old one has read from the pipe)
    sys.argv = ["lwonto", *arguments]
    runpy.run_module("lwonto_store", run_name="__main__")
    sys.exit(0)


if __name__ == "__main__":
    import_ahead()
    for line in sys.stdin:
        if (child := os.fork()) == 0:
            become_command(*json.loads(line))
        print(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), flush=True)
