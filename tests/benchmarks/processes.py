"""Times whole processes, interleaved, and takes their peak memory."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from statistics import median
from typing import NamedTuple

LWONTO = str(Path(sys.executable).with_name("lwonto"))

# A child's peak memory starts from its parent's, so a small process of its own starts it and reports.
_STARTER = """
import os, sys, time
start = time.perf_counter()
output, end = os.pipe()
pid = os.posix_spawnp(sys.argv[1], sys.argv[1:], os.environ, file_actions=[(os.POSIX_SPAWN_DUP2, end, 1)])
os.close(end)
size = sum(map(len, iter(lambda: os.read(output, 1 << 20), b"")))
_, status, usage = os.wait4(pid, 0)
print(time.perf_counter() - start, usage.ru_maxrss, size, os.waitstatus_to_exitcode(status))
"""


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    bytes_written: int


def run(*command, statuses=(0,)):
    """The cost of one run. Python may cache its bytecode, as it does for an installed package."""
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    with tempfile.TemporaryFile() as errors:
        starter = [sys.executable, "-S", "-c", _STARTER, *map(str, command)]
        seconds, peak, size, status = subprocess.check_output(starter, stderr=errors, env=environment).split()
        if int(status) not in statuses:
            errors.seek(0)
            raise RuntimeError(f"{command} exited with {int(status)}: {errors.read()[-2000:].decode()}")
    return Cost(float(seconds), int(peak) / (1 << (20 if sys.platform == "darwin" else 10)), int(size))


def interleaved(runs, rounds):
    """The median cost of each function that runs something. They take turns, so that all meet the same noise."""
    costs = [[each() for each in runs] for _ in range(rounds)]
    return [Cost(*map(median, zip(*own, strict=True))) for own in zip(*costs, strict=True)]
