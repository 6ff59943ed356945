"""A program that removes a folder once its standard input, a pipe from the folder's owner, closes."""

import shutil
import signal
import sys
import time

_SWEEPS = 20
_SWEEP_SECONDS = 0.1
"""The owner's workers and solvers die a moment after it and may write until then, so the janitor sweeps repeatedly."""


def _sweep_after_owner(folder: str) -> None:
    for name in ("SIGINT", "SIGTERM", "SIGHUP"):  # a batch system sends these to every process of a job
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), signal.SIG_IGN)
    sys.stdin.buffer.read()
    for _ in range(_SWEEPS):
        shutil.rmtree(folder, ignore_errors=True)
        time.sleep(_SWEEP_SECONDS)


if __name__ == "__main__":
    _sweep_after_owner(sys.argv[1])
