"""Temporary files and folders that go even if their owner is killed. They may hold keys."""

from __future__ import annotations

import os
import shutil
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from types import FrameType

_ENDING_SIGNALS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
"""By default these end Python at once, and no ``finally`` runs."""
_KILLED_BY = 128
"""A shell reports this plus the number of the signal."""
_owners: dict[Path, int] = {}
"""The process that each temporary path belongs to. A forked child has a copy of this, and owns none of them."""
_heeded_signals: list[int] = []


def clean_up_on_signals() -> None:
    """From now on, remove what is temporary before SIGTERM or SIGHUP ends the process.

    Only a main program may ask for this, since Python cannot see or restore a handler that was set from C. Ours is set
    only while something temporary exists, because it would have to wait for a compiled search to return.
    """
    _heeded_signals[:] = _ENDING_SIGNALS


@contextmanager
def removed_afterwards(path: Path) -> Iterator[Path]:
    """Remove whatever is at the path when the block ends, or as ``clean_up_on_signals`` says."""
    taken = []
    if threading.current_thread() is threading.main_thread():  # no other may set a handler
        taken = [number for number in _heeded_signals if signal.getsignal(number) == signal.SIG_DFL]
    _owners[path] = os.getpid()
    try:
        for number in taken:
            signal.signal(number, _clean_up_and_die)
        yield path
    finally:
        _remove(path)
        del _owners[path]
        for number in taken:
            if signal.getsignal(number) is _clean_up_and_die:
                signal.signal(number, signal.SIG_DFL)


@contextmanager
def scratch_folder(parent: str | Path | None = None) -> Iterator[Path]:
    """A new, private folder that lasts until the block ends or this process dies, even by SIGKILL.

    It is hidden in ``parent``, from where its contents can be renamed into place, or else in the system's own folder.
    """
    import subprocess
    import tempfile

    name = f"hardball-{os.urandom(16).hex()}"
    folder = Path(tempfile.gettempdir(), name) if parent is None else Path(parent, f".{name}.tmp").absolute()
    with subprocess.Popen(
        [sys.executable, "-I", "-S", Path(__file__).with_name("janitor.py"), folder],
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    ) as janitor:
        try:
            with removed_afterwards(folder):
                _make_private(folder)  # only now, so that the folder is never without its janitor
                yield folder
        finally:
            if not os.path.exists(folder):
                janitor.kill()


def _make_private(folder: Path) -> None:
    try:
        folder.mkdir(mode=0o700)
    except OSError as error:
        error.filename = str(folder.parent)  # the user never chose the other name
        raise


def _remove(path: Path) -> None:
    if os.path.isdir(path):
        shutil.rmtree(path, ignore_errors=True)
    else:
        with suppress(OSError):
            path.unlink()


def _clean_up_and_die(number: int, frame: FrameType | None) -> None:
    for path, owner in list(_owners.items()):
        if owner == os.getpid():
            _remove(path)
    signal.signal(number, signal.SIG_DFL)
    signal.raise_signal(number)
    os._exit(_KILLED_BY + number)  # the first process of a container survives the signal
