"""The script that starts an engine, in a process that ends at the time limit and when its parent dies."""

from __future__ import annotations

import ctypes
import os
import signal
import sys
from contextlib import suppress

_PR_SET_PDEATHSIG, _SIGKILL = 1, 9


def _exec_with_limits(parent: int, seconds: int, command: list[str]) -> None:
    # The alarm outlasts exec, and ends an orphan on systems that cannot tell a child of its parent's death.
    signal.signal(signal.SIGALRM, signal.SIG_DFL)
    signal.alarm(seconds)
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, _SIGKILL)
        # When memory runs out, the kernel is to pick the reasoner, and not the server.
        with suppress(OSError), open("/proc/self/oom_score_adj", "w") as score:
            score.write("1000")
    if os.getppid() == parent:
        os.execv(command[0], command)


if __name__ == "__main__":
    _exec_with_limits(int(sys.argv[1]), int(sys.argv[2]), sys.argv[3:])
