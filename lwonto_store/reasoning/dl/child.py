"""Runs a reasoner in a process of its own, which ends at the time limit and with its parent.

As a script, this is the first thing that runs in that process: it ties the process to its parent, then becomes the
reasoner.
"""

from __future__ import annotations

import os
import sys

_PR_SET_PDEATHSIG, _SIGKILL = 1, 9
_GRACE = 2


def run(command: list[str], seconds: float) -> tuple[int, str] | None:
    """The exit status and all that was printed; None if the time ran out."""
    import subprocess

    tie = [sys.executable, "-I", "-S", __file__, str(os.getpid()), str(int(seconds) + _GRACE)] * (os.name == "posix")
    try:
        done = subprocess.run(
            [*tie, *command],
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            timeout=seconds,
        )
    except subprocess.TimeoutExpired:
        return None
    return done.returncode, done.stdout.decode(errors="replace")


def _become(parent: int, seconds: int, command: list[str]) -> None:
    import signal

    # The alarm outlasts exec, and ends an orphan on systems that cannot tell a child of its parent's death.
    signal.signal(signal.SIGALRM, signal.SIG_DFL)
    signal.alarm(seconds)
    if sys.platform == "linux":
        import ctypes
        from contextlib import suppress

        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, _SIGKILL)
        # When memory runs out, the kernel is to pick the reasoner, and not the server.
        with suppress(OSError), open("/proc/self/oom_score_adj", "w") as score:
            score.write("1000")
    if os.getppid() == parent:
        os.execv(command[0], command)


if __name__ == "__main__":
    _become(int(sys.argv[1]), int(sys.argv[2]), sys.argv[3:])
