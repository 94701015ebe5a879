"""Loads mzML and mzXML through pyopenms."""

import contextlib
import os
import re
import shutil
import sys
import tempfile
import threading
from collections.abc import Iterator
from concurrent.futures import Future
from pathlib import Path
from typing import Any

import pyopenms

from fragrules.base.arrays import prepare_kernels
from fragrules.base.errors import InputError
from fragrules.base.textfile import read_bytes
from fragrules.io.formats import detect_format
from fragrules.io.plain_paths import needs_plain_copy, plain_folder

MAX_BYTES = 16 << 30
NO_LEVEL = 99
"""Stands in for an empty msLevel, which Waters gives to traces that are not mass spectra."""

_STDERR = threading.Lock()
_read_ahead: dict[Path, Future[Any]] = {}


@contextlib.contextmanager
def _quietly() -> Iterator[None]:
    """OpenMS writes parser messages straight to file descriptor 2, whatever its log level.

    That descriptor belongs to the whole process, so only the command asks to have it silenced.
    """
    if not os.environ.get("FRAGRULES_QUIET_OPENMS"):
        yield
        return
    pyopenms.LogConfigHandler.getInstance().setLogLevel("FATAL_ERROR")
    with _STDERR, open(os.devnull, "wb") as sink:
        try:
            sys.stderr.flush()
            saved = os.dup(2)
        except (OSError, AttributeError):  # a windowed program has no standard error
            yield
            return
        os.dup2(sink.fileno(), 2)
        try:
            yield
        finally:
            os.dup2(saved, 2)
            os.close(saved)


def _load(path: Path, is_mzml: bool) -> Any:
    experiment = pyopenms.MSExperiment()
    with _quietly(), contextlib.ExitStack() as stack:
        if needs_plain_copy(path):
            folder = stack.enter_context(plain_folder())
            path = Path(shutil.copyfile(path, Path(folder, "run")))
        (pyopenms.MzMLFile() if is_mzml else pyopenms.MzXMLFile()).load(str(path), experiment)
    return experiment


def _load_with_levels(path: Path) -> Any:
    data = read_bytes(path)
    with tempfile.TemporaryDirectory() as folder:
        mended = Path(folder, "run.mzXML")
        mended.write_bytes(data.replace(b'msLevel=""', b'msLevel="%d"' % NO_LEVEL))
        return _load(mended, is_mzml=False)


def _load_or_refuse(path: Path) -> Any:
    kind = detect_format(path)
    if kind not in ("mzml", "mzxml"):
        raise InputError(path, "mzML or mzXML is needed here", code="wrong-format")
    if path.stat().st_size > MAX_BYTES:
        raise InputError(path, f"larger than the limit of {MAX_BYTES >> 30} GB", code="limit")
    try:
        try:
            return _load(path, kind == "mzml")
        except RuntimeError:
            if kind == "mzml":
                raise
            return _load_with_levels(path)
    except RuntimeError as error:
        line = re.search(r"in line (\d+)", str(error))
        detail = re.sub(
            r"^While loading '.*?': |\( in line .*| in: .*|- due to that error.*",
            "",
            str(error),
            flags=re.DOTALL,
        )
        cause = f"the file is truncated or damaged ({detail.strip()})".removesuffix(" ()")
        raise InputError(path, cause, int(line[1]) if line else None) from None


def read_ahead(path: Path) -> None:
    """Start on a file. The next `load_experiment` of it takes the result, or raises the error.

    OpenMS parses on one core without the GIL, so Python can work on another meanwhile.
    """
    loading = _read_ahead[path] = Future()

    def load() -> None:
        try:
            loading.set_result(_load_or_refuse(path))
        except BaseException as error:
            loading.set_exception(error)

    threading.Thread(target=load, daemon=True).start()  # an early error must not wait for it


def load_experiment(path: Path) -> Any:
    """The file as a `pyopenms.MSExperiment`."""
    if path not in _read_ahead:
        read_ahead(path)  # also now, since only a thread that waits can hear Ctrl-C
    elif not _read_ahead[path].done():
        prepare_kernels()
    return _read_ahead.pop(path).result()
