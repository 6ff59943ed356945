"""Runs a command line, and turns errors and Ctrl-C into one line and an exit status.

This module imports little, so that Ctrl-C is taken over before anything slow is loaded.
"""

from __future__ import annotations

import gc
import io
import os
import signal
import sys
import warnings
from typing import NoReturn, TextIO

from hardball.cli.interrupts import CtrlC
from hardball.cli.statuses import BAD_INPUT, SUCCESS, UNDECIDED
from hardball.core.errors import HardballError, UndecidedError
from hardball.core.lazy import lazy_names
from hardball.core.streams import PipeWriter

__getattr__ = lazy_names("hardball.cli", {"commands": ("COMMANDS", "app")})

_TYPER_INTERRUPTED = 130
"""What Typer returns in place of raising KeyboardInterrupt."""
_OBJECTS_PER_COLLECTION = 50_000
"""At Python's default of 700, a command spends a tenth of its time looking for garbage among modules and clauses."""


def main() -> NoReturn:
    """Run the ``hardball`` command on ``sys.argv``.

    Raises
    ------
    SystemExit
        Always, with the command's exit status.

    References
    ----------
    docs/commands.md

    Examples
    --------
    >>> import subprocess
    >>> subprocess.run([sys.executable, "-m", "hardball", "--version"], capture_output=True, text=True).stdout
    'hardball ...'
    """
    ctrl_c = CtrlC()
    ctrl_c.install()
    from hardball.core.scratch import clean_up_on_signals

    clean_up_on_signals()
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    sys.stdout, sys.stderr = _forgiving(sys.stdout), _forgiving(sys.stderr)
    status = run(ctrl_c=ctrl_c)
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the status is settled, and Python only has to shut down
    sys.exit(status)


def run(arguments: list[str] | None = None, ctrl_c: CtrlC | None = None) -> int:
    """Run one command line and return its exit status."""
    ctrl_c = ctrl_c or CtrlC()
    try:
        status = ctrl_c.call(lambda: _dispatch(arguments))
    except (Exception, KeyboardInterrupt) as error:
        if ctrl_c.pressed or _is_interruption(error):
            return _fail("interrupted", UNDECIDED)
        message = _explain(error)
        if message is None:
            raise
        return _fail(message, UNDECIDED if isinstance(error, UndecidedError) else BAD_INPUT)
    if ctrl_c.pressed or status == _TYPER_INTERRUPTED:
        return _fail("interrupted", UNDECIDED)
    return status


def _dispatch(arguments: list[str] | None) -> int:
    import typer

    from hardball.cli.commands import app
    from hardball.cli.output import warn

    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: warn(str(message))
            return app(arguments, prog_name="hardball", standalone_mode=False) or SUCCESS
    except typer.Abort:
        raise KeyboardInterrupt from None
    finally:
        sys.stdout.flush()


def _is_interruption(error: BaseException) -> bool:
    """python-sat catches Ctrl-C itself, and raises an error that only its text tells from others."""
    return isinstance(error, KeyboardInterrupt) or str(error) == "Caught keyboard interrupt"


def _explain(error: BaseException) -> str | None:
    """The message for an error that the user can mend. None for a bug."""
    if isinstance(error, HardballError):
        return str(error)
    if isinstance(error, OSError):
        return f"{error.filename}: {error.strerror}" if error.filename else str(error)
    if isinstance(error, MemoryError):
        return "out of memory: the input is too large for this machine"
    if hasattr(error, "format_message"):  # Typer's usage errors have no public base class
        return str(error.format_message())
    return None


def _fail(message: str, status: int) -> int:
    print(f"hardball: {' '.join(message.splitlines())}", file=sys.stderr)
    return status


def _forgiving(stream: TextIO | None) -> TextIO:
    """The stream, such that neither a closed pipe nor a console that cannot show α ends the run."""
    if stream is None:
        return open(os.devnull, "w", encoding="utf-8")
    if not isinstance(stream, io.TextIOWrapper):
        return stream
    if stream.isatty() or stream not in (sys.__stdout__, sys.__stderr__):
        stream.reconfigure(errors="backslashreplace")
        return stream
    return io.TextIOWrapper(
        io.BufferedWriter(PipeWriter(stream.fileno(), "w", closefd=False)),
        encoding=stream.encoding,
        errors="backslashreplace",
        line_buffering=stream.line_buffering or stream.write_through,
    )
