"""The one place where files are opened: decompression, decoding, JSON and atomic writes."""

from __future__ import annotations

import bz2
import codecs
import gzip
import io
import lzma
import os
import re
import secrets
import stat
import sys
import warnings
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

from hardball.core.errors import InputError, TooLargeError
from hardball.core.scratch import removed_afterwards
from hardball.formats import limits
from hardball.formats.compressing import compressed, compression_of
from hardball.formats.json_text import parse_json

__all__ = ["atomic_write", "own_document", "read_bytes", "read_json", "read_text"]

CHUNK = 1 << 20
MAX_LAYERS = 3
COMPRESSIONS: dict[bytes, Any] = {rb"\x1f\x8b": gzip, rb"BZh[1-9](1AY&SY|\x17rE8P\x90)": bz2, rb"\xfd7zXZ\0": lzma}
OTHER_CONTAINERS = {
    b"PK\x03\x04": "a zip archive (as .xlsx and .npz files are); unpack it, or save the data as CSV or .npy",
    b"\x28\xb5\x2f\xfd": "compressed with zstd; decompress it, or use gzip, bzip2 or xz",
    b"\xd0\xcf\x11\xe0": "an Office document; save the data as CSV",
    b"PAR1\x15": "a Parquet file; save the data as CSV or .npy",
    b"ARROW1\0": "an Arrow or Feather file; save the data as CSV or .npy",
    b"\x89HDF\r\n": "an HDF5 file; save the data as CSV or .npy",
    b"MATLAB 5.0 MAT-file": "a MATLAB file; save the data as CSV or .npy",
    b"SQLite format 3\0": "an SQLite database; save the data as CSV",
}
MARKS = {  # the UTF-32 marks come first, because one of them starts with a UTF-16 mark
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}

_pipes: dict[object, bytes] = {}
"""What each pipe held. A pipe yields its bytes once, and a file is looked at before it is read."""


def label(path: str | Path) -> str:
    """What messages call the file."""
    return "standard input" if str(path) == "-" else str(path)


def extension(path: str | Path) -> str:
    """The lower-case extension, with its dot, under any that marks compression."""
    return Path(re.sub(r"(\.(gz|bz2|xz))+$", "", str(path).lower())).suffix


@contextmanager
def blaming(path: str | Path) -> Iterator[None]:
    """Put the file's name on our errors raised inside."""
    try:
        yield
    except InputError as error:
        if error.file is not None:
            raise
        raise InputError(error.cause, label(path), error.place) from None
    except TooLargeError as error:
        if str(error).startswith(f"{label(path)}: "):
            raise
        raise TooLargeError(f"{label(path)}: {error}") from None


def read_bytes(path: str | Path) -> bytes:
    """The contents of a file, decompressed if it is gzip, bzip2 or xz.

    Parameters
    ----------
    path
        The file, or "-" for standard input.

    Returns
    -------
    bytes
        The contents.

    Raises
    ------
    InputError
        If the file cannot be read, or is an archive or a binary format of another program.
    TooLargeError
        If it passes a limit.

    References
    ----------
    docs/formats.md, "Every file".

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = (path := pathlib.Path(folder, "input")).write_bytes(gzip.compress(b"1 2"))
    ...     read_bytes(path)
    b'1 2'
    """
    with blaming(path), _opened(path) as (stream, size):
        if size is None:
            data = _drain(stream)
        else:
            limits.within(size, limits.MAX_FILE_BYTES, "bytes")
            data = stream.read()
        for magic, kind in OTHER_CONTAINERS.items():
            if data.startswith(magic):
                raise InputError(f"the file is {kind}")
        if data[257:263] in (b"ustar\0", b"ustar ") and b"\0" in data[:257]:
            raise InputError("the file is a tar archive; unpack it first")
        return data


def read_text(path: str | Path, *, encoding: str | None = None) -> str:
    """The text of a file, decompressed and decoded, with every line ending as a line feed.

    Parameters
    ----------
    path
        The file, or "-" for standard input.
    encoding
        The text encoding, if it is not UTF-8 or UTF-16.

    Returns
    -------
    str
        The text.

    Raises
    ------
    InputError
        If the file cannot be read or decoded.
    TooLargeError
        If it passes a limit.

    References
    ----------
    docs/formats.md, "Every file".

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = (path := pathlib.Path(folder, "input")).write_bytes("1 2".encode("utf-16"))
    ...     read_text(path)
    '1 2'
    """
    with blaming(path):
        return decode(read_bytes(path), encoding)


def read_json(path: str | Path) -> Any:
    """The value in a JSON file. Repeated keys, NaN and deep nesting are refused.

    Parameters
    ----------
    path
        The file, or "-" for standard input.

    Returns
    -------
    object
        What :func:`json.loads` gives.

    Raises
    ------
    InputError
        If the file cannot be read, or is not sound JSON.
    TooLargeError
        If it passes a limit.

    References
    ----------
    docs/formats.md, "Every file".

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = (path := pathlib.Path(folder, "input")).write_bytes(b"[1, 2]")
    ...     read_json(path)
    [1, 2]
    """
    with blaming(path):
        return parse_json(read_text(path))


def own_document(path: str | Path) -> dict[str, Any] | None:
    """The parsed file if it is one of hardball's own: a JSON object with a "problem" key.

    Parameters
    ----------
    path
        The file, or "-" for standard input.

    Returns
    -------
    dict or None
        The document, or None for any other file.

    Raises
    ------
    InputError
        If the file cannot be read, or starts as a JSON object and is not sound.
    TooLargeError
        If it passes a limit.

    References
    ----------
    docs/formats.md, "Every file".

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = (path := pathlib.Path(folder, "input")).write_bytes(b'{"problem": "clique"}')
    ...     own_document(path)
    {'problem': 'clique'}
    """
    with blaming(path), _opened(path) as (stream, _):
        head = stream.read(1 << 16)
    start = head.decode(_marked_encoding(head) or "utf-8", "replace").lstrip("\ufeff \t\r\n")
    if not start.startswith("{") or re.match(r"\{[?-~]{290,}(\s|$)", start):  # graph6 on 60 vertices starts so
        return None
    document = read_json(path)
    return document if isinstance(document, dict) and "problem" in document else None


def decode(data: bytes, encoding: str | None = None, *, has_names: bool = True) -> str:
    """Text from bytes. A guess at the code page brings a warning unless only comments can depend on it."""
    chosen = encoding or _marked_encoding(data)
    try:
        text = data.decode(chosen or "utf-8")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        if chosen:
            raise InputError(f"the text is not valid {chosen}", place=f"line {line}") from None
        text = data.decode("cp1252", "replace")
        if has_names and "\0" not in text:
            warn(f"line {line} is not UTF-8, so the file is read as Windows-1252; if names look wrong, use --encoding")
    except (LookupError, ValueError):
        raise InputError(f"there is no text encoding {encoding!r:.40}") from None
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        cause = "a null byte: the file is damaged, or binary in no format that hardball reads"
        raise InputError(cause, place=f"line {line}")
    if "\r" in text:  # two returns in a row come from Python's csv module on Windows
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.lstrip("\ufeff").removesuffix("\x1a")  # DOS ends a file with Ctrl-Z


def warn(message: str) -> None:
    """Warn of something in a file that was read all the same."""
    warnings.warn(message, stacklevel=2)


@contextmanager
def atomic_write(path: str | Path, binary: bool = False) -> Iterator[IO[Any]]:
    """Open a stream whose contents replace the file only if the block ends without an error.

    Parameters
    ----------
    path
        The file, or "-" for standard output. A link is followed, and an existing file keeps its permissions.
        A name that ends in .gz, .bz2 or .xz is compressed.
    binary
        Whether the stream takes bytes. Otherwise it takes text, and writes UTF-8 with line feeds on any console.

    Yields
    ------
    IO
        The stream.

    Raises
    ------
    InputError
        If the file cannot be written.

    References
    ----------
    docs/formats.md

    Examples
    --------
    >>> with atomic_write("note.txt") as file:
    ...     print("α = 2", file=file)
    >>> read_text("note.txt")
    'α = 2\\n'
    """
    from hardball.core.streams import PipeWriter, as_utf8

    if str(path) == "-":
        sys.stdout.flush()
        if binary or hasattr(sys.stdout, "buffer"):
            with as_utf8(sys.stdout.buffer, binary) as stream:
                yield stream
        else:
            yield sys.stdout  # a notebook's, which takes text only
        return
    temporary, compression = None, compression_of(path)
    try:
        if os.path.exists(path) and not os.path.isfile(path):  # a device or a pipe must not be replaced
            with (
                io.BufferedWriter(PipeWriter(path, "w")) as device,
                compressed(device, compression) as packed,
                as_utf8(packed, binary) as stream,
            ):
                yield stream
            return
        target = Path(os.path.realpath(path))
        if target.exists() and not os.access(target, os.W_OK):
            raise InputError("cannot write: the file is read-only", path)
        temporary = target.with_name(f".hardball-{secrets.token_hex(8)}.tmp")
        with removed_afterwards(temporary):
            with open(temporary, "xb") as file:
                if target.exists():
                    os.chmod(temporary, stat.S_IMODE(target.stat().st_mode))
                with compressed(file, compression) as packed, as_utf8(packed, binary) as stream:
                    yield stream
                os.fsync(file.fileno())
            os.replace(temporary, target)
    except OSError as error:
        if error.filename is not None and str(error.filename) not in (str(path), str(temporary)):
            raise  # the block failed on some other file
        cause = "its folder does not exist" if isinstance(error, FileNotFoundError) else _reason(error)
        raise InputError(f"cannot write: {cause}", path) from None


def _reason(error: Exception) -> str:
    reason = getattr(error, "strerror", None) or str(error)
    return reason[:1].lower() + reason[1:]


class _Bounded(io.RawIOBase):
    """A decompressing stream that stops when its output runs away from its input."""

    def __init__(self, stream: IO[bytes], source: IO[bytes]) -> None:
        self._stream, self._source, self._yielded = stream, source, 0

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        try:
            chunk = self._stream.read(len(buffer))
        except EOFError:
            raise InputError("the compressed data is cut off") from None
        except (OSError, zlib.error, lzma.LZMAError) as error:
            raise InputError(f"the compressed data is damaged: {_reason(error)}") from None
        self._yielded += len(chunk)
        if self._yielded > max(limits.FREE_EXPANSION_BYTES, limits.MAX_EXPANSION * self._source.tell()):
            raise TooLargeError(
                f"the file expands more than {limits.MAX_EXPANSION} times, which passes the limit; "
                "if that is intended, decompress it first"
            )
        buffer[: len(chunk)] = chunk
        return len(chunk)


@contextmanager
def _opened(path: str | Path) -> Iterator[tuple[IO[bytes], int | None]]:
    """A stream of the decompressed contents, and their size if that is known."""
    try:
        with _source(path) as source:
            size, stream = source.seek(0, os.SEEK_END), source
            source.seek(0)
            head = source.read(16)
            source.seek(0)
            for _ in range(MAX_LAYERS + 1):
                module = next((module for magic, module in COMPRESSIONS.items() if re.match(magic, head)), None)
                if module is None:
                    yield stream, size if stream is source else None
                    return
                stream = layer = io.BufferedReader(_Bounded(module.open(stream), source))
                head = layer.peek(16)
            raise TooLargeError(f"the file is compressed more than {MAX_LAYERS} times over, which passes the limit")
    except OSError as error:
        raise InputError(_reason(error)) from None


def _source(path: str | Path) -> IO[bytes]:
    if str(path) == "-":
        if sys.stdin is None:
            raise InputError("it is closed")
        if sys.stdin not in _pipes:
            raw = getattr(sys.stdin, "buffer", None)
            _pipes[sys.stdin] = sys.stdin.read().encode() if raw is None else _drain(raw)
        return io.BytesIO(_pipes[sys.stdin])
    if "\0" in str(path):
        raise InputError("a file name cannot hold a null character")
    status = os.stat(path)
    if stat.S_ISREG(status.st_mode):
        return open(path, "rb")
    key = (status.st_dev, status.st_ino)
    if key not in _pipes:
        with open(path, "rb") as stream:
            _pipes[key] = _drain(stream)
    return io.BytesIO(_pipes[key])


def _drain(stream: IO[bytes]) -> bytes:
    kept = io.BytesIO()
    while chunk := stream.read(CHUNK):
        if kept.tell() + len(chunk) > limits.MAX_STREAM_BYTES:
            raise TooLargeError(
                f"the data passes the limit of {limits.MAX_STREAM_BYTES:,} bytes for a pipe or a compressed file"
            )
        kept.write(chunk)
    return kept.getvalue()


def _marked_encoding(data: bytes) -> str | None:
    """The encoding that a byte-order mark shows, or the zero bytes of mostly ASCII text in UTF-16."""
    for mark, encoding in MARKS.items():
        if data.startswith(mark):
            return encoding
    even, odd = data[0:400:2], data[1:400:2]
    for zeros, letters, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if 2 * zeros.count(0) > len(zeros) and 10 * letters.count(0) < len(letters):
            return encoding
    return None
