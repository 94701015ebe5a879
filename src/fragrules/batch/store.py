"""Keeps each run's results as Parquet, under a key of everything that they depend on."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import polars as pl

from fragrules.base.digests import file_digest
from fragrules.base.errors import InputError
from fragrules.base.resources import code_digest
from fragrules.io.output import check_folder, whole_file, write_json

STORE_FORMAT = 1
_INDEX = "entry.json"


def _read_index(path: Path) -> dict[str, Any] | None:
    """None for a file that is absent or damaged."""
    try:
        index = json.loads(path.read_bytes())
        version = int(index["format"])
    except (OSError, ValueError, KeyError, TypeError):
        return None
    if version > STORE_FORMAT:
        cause = (
            f"this store has format {version}, and this release reads format {STORE_FORMAT}; "
            "use a later fragrules or another store"
        )
        raise InputError(path, cause, code="unknown-format")
    return dict(index)


@dataclass(frozen=True)
class Entry:
    """Some tables and facts. Its index is written last, so a killed writer leaves no entry."""

    folder: Path

    def facts(self) -> dict[str, Any] | None:
        """None unless the entry is whole."""
        index = _read_index(self.folder / _INDEX) or {}
        try:
            sound = all(file_digest(self._file(n)) == sha for n, sha in index["tables"].items())
            return dict(index["facts"]) if sound else None
        except (OSError, KeyError, TypeError, AttributeError):
            return None

    def save(self, tables: Mapping[str, pl.DataFrame], facts: dict[str, Any]) -> dict[str, Any]:
        digests = {}
        for name, table in tables.items():
            with whole_file(self._file(name)) as draft:
                with draft.open("wb") as file:
                    table.write_parquet(file, metadata={"fragrules_format": str(STORE_FORMAT)})
                digests[name] = file_digest(draft)
        with whole_file(self.folder / _INDEX) as draft:
            write_json({"format": STORE_FORMAT, "tables": digests, "facts": facts}, draft)
        return facts

    def read(self, name: str, columns: list[str] | None = None) -> pl.DataFrame:
        try:
            return pl.read_parquet(self._file(name).read_bytes(), columns=columns)
        except OSError as error:
            cause = f"cannot be read ({error.strerror}); every worker must see this same folder"
            raise InputError(self._file(name), cause) from None

    def _file(self, name: str) -> Path:
        return self.folder / f"{name}.parquet"


@dataclass(frozen=True)
class Store:
    folder: Path

    @staticmethod
    def open(folder: Path) -> "Store":
        marker = folder / "store.json"
        if _read_index(marker) is None:
            check_folder(folder, [marker.name])
            with whole_file(marker) as draft:
                write_json({"format": STORE_FORMAT}, draft)
        return Store(folder.resolve())

    def entry(self, step: str, *depends_on: object) -> Entry:
        text = json.dumps([STORE_FORMAT, code_digest(), depends_on], sort_keys=True)
        return Entry(self.folder / step / hashlib.sha256(text.encode()).hexdigest()[:24])
