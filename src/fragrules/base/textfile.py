"""Opens users' files: the one place that checks, unpacks and decodes them."""

import codecs
import contextlib
import gzip
import os
import re
import sys
import zlib
from collections.abc import Iterator
from contextvars import ContextVar
from pathlib import Path

from fragrules.base.errors import InputError
from fragrules.base.held import held_bytes

MAX_TEXT_BYTES = 4 << 30
GZIP_MAGIC = b"\x1f\x8b"

_HELD_UNMEASURED = 64 << 20
_NOT_WESTERN = re.compile(
    rb"[\x80-\x9f\xa1-\xff]{3}"  # three high bytes in a row
    rb"|[\x81\x8d\x8f\x90\x9d]"  # bytes that Windows-1252 lacks
    rb"|[\xc2-\xc5][\x80-\xbf]"  # a UTF-8 letter amid other bytes
    rb"|[\x83\xa5\xa6\xa8][\x9f\xa1-\xff]"  # a Greek or accented letter in an East Asian code page
)
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


_opened: ContextVar[tuple[list[Path], ...]] = ContextVar("opened", default=())


@contextlib.contextmanager
def noting_reads() -> Iterator[list[Path]]:
    """Yields a list that gains each file read within, so that no record can forget one."""
    opened: list[Path] = []
    token = _opened.set((*_opened.get(), opened))
    try:
        yield opened
    finally:
        _opened.reset(token)


def _chunks(path: Path, size: int, step: int = 1 << 24) -> Iterator[bytes]:
    if (held := held_bytes(path)) is not None:
        yield held[:size]
        return
    if path.is_dir():
        raise InputError(path, "this is a folder, where a file is needed")
    try:
        with path.open("rb") as file:
            packed = file.read(2) == GZIP_MAGIC
        with gzip.open(path, "rb") if packed else path.open("rb") as file:
            left = size
            while left and (chunk := file.read(min(left, step))):
                yield chunk
                left -= len(chunk)
    except FileNotFoundError:
        raise InputError(path, "no such file", code="missing-file") from None
    except (EOFError, zlib.error, gzip.BadGzipFile):
        raise InputError(path, "the gzip data are truncated or damaged") from None
    except OSError as error:
        raise InputError(path, f"cannot be read: {error.strerror}") from None


def _joined(path: Path, chunks: list[bytes]) -> bytes:
    if not chunks:
        raise InputError(path, "the file is empty", code="empty-file")
    for opened in _opened.get():
        opened.append(Path(os.path.abspath(path)))
    return b"".join(chunks)


def read_start(path: Path, size: int) -> bytes:
    """At most `size` bytes of a file, unpacked if it is gzipped."""
    return _joined(path, list(_chunks(path, size)))


def read_chunks(path: Path, step: int) -> Iterator[bytes]:
    """A file of any length in pieces, unpacked if it is gzipped."""
    read_start(path, 1)  # notes the file, and refuses an empty one
    return _chunks(path, sys.maxsize, step)


def read_bytes(path: Path, limit: int = MAX_TEXT_BYTES) -> bytes:
    too_large = InputError(path, f"larger than the limit of {limit >> 20} MB", code="limit")
    if path.is_file() and path.stat().st_size > limit:
        raise too_large
    # A small gzip file may unpack to any size, so a long one is measured before it is held.
    chunks, size = [], 0
    for chunk in _chunks(path, limit + 1):
        size += len(chunk)
        if size <= _HELD_UNMEASURED:
            chunks.append(chunk)
    if size > limit:
        raise too_large
    return _joined(path, chunks) if size <= _HELD_UNMEASURED else read_start(path, limit)


def encoding_of(data: bytes) -> str:
    """The encoding that a byte-order mark or the pattern of zero bytes shows; else UTF-8."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:400]
    for zeros, encoding in ((start[1::2], "utf-16-le"), (start[::2], "utf-16-be")):
        if zeros.count(0) > 0.8 * len(zeros):
            return encoding
    return "utf-8"


def _as_western(data: bytes, path: Path | str) -> str:
    """Western text has lone accented letters; runs of them come from another code page."""
    if b"\0" not in data and (foreign := _NOT_WESTERN.search(data)):
        cause = "the text is neither UTF-8 nor Windows-1252; save the file as UTF-8"
        raise InputError(path, cause, data.count(b"\n", 0, foreign.start()) + 1, "bad-encoding")
    return data.decode("cp1252", errors="replace")


def decode(data: bytes, path: Path | str) -> str:
    """Text with \\n line ends. What is not Unicode is read as Windows-1252 if it looks Western."""
    encoding = encoding_of(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8":
            raise InputError(path, f"damaged {encoding} text at byte {error.start}") from None
        text = _as_western(data, path)
    if "\0" in text:
        raise InputError(path, "this is binary data, not text", code="wrong-format")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if not text or text.isspace():
        raise InputError(path, "the file is empty", code="empty-file")
    return text.removesuffix("\x1a")


def read_text(path: Path, limit: int = MAX_TEXT_BYTES) -> str:
    return decode(read_bytes(path, limit), path)
