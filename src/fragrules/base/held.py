"""Tables that a program hands over in memory. Each stands in for a file, so every reader serves."""

import hashlib
import io
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any
from weakref import WeakValueDictionary

from fragrules.base.errors import FragrulesError, InputError

if TYPE_CHECKING:
    import polars as pl

ENDING = ".DataFrame"


@dataclass
class Held:
    """Can be read under `path` for as long as this object lives."""

    path: Path
    parquet: bytes


_held: WeakValueDictionary[str, Held] = WeakValueDictionary()


def is_frame(value: object) -> bool:
    """Of polars or pandas. Neither is imported to find out."""
    return any(
        kind.__name__ in ("DataFrame", "LazyFrame")
        and kind.__module__.partition(".")[0] in ("polars", "pandas")
        for kind in type(value).__mro__
    )


def _from_pandas(frame: Any) -> "pl.DataFrame":
    """Column by column, which needs no pyarrow. An index that holds names comes first."""
    import polars as pl

    if any(frame.index.names) or frame.index.dtype.kind not in "iu":
        names = [own or "" for own in frame.index.names]
        if not set(names) <= set(frame.columns):
            frame = frame.reset_index(names=names, allow_duplicates=True)
    if frame.columns.nlevels > 1 or frame.columns.has_duplicates:
        raise FragrulesError("each column of a DataFrame needs one name of its own")
    columns = {}
    for name, column in frame.items():
        values = column.to_numpy()
        if values.dtype.kind in "biuf":
            columns[str(name)] = pl.Series(values, nan_to_null=True)
        else:
            cells = zip(column, column.isna(), strict=True)
            texts = [None if is_missing else str(cell) for cell, is_missing in cells]
            columns[str(name)] = pl.Series(texts, dtype=pl.String)
    return pl.DataFrame(columns)


def as_polars(frame: Any) -> "pl.DataFrame":
    import polars as pl

    if isinstance(frame, pl.LazyFrame):
        return frame.collect()
    return frame if isinstance(frame, pl.DataFrame) else _from_pandas(frame)


def hold(frame: Any, name: str) -> Held:
    table, buffer = as_polars(frame), io.BytesIO()
    for column, kind in table.schema.items():
        if kind.is_nested() or kind.is_object():
            raise FragrulesError(f'{name}: column "{column}" must hold numbers or text')
    table.write_parquet(buffer)
    data = buffer.getvalue()
    path = Path(f"{name}-{hashlib.sha256(data).hexdigest()[:8]}{ENDING}")
    return _held.setdefault(path.name, Held(path, data))


def held_bytes(path: Path) -> bytes | None:
    """None for the path of a real file."""
    if path.suffix != ENDING:
        return None
    if (found := _held.get(path.name)) is None:
        cause = "this table was a DataFrame, and is in no file; give it again"
        raise InputError(path.name, cause, code="missing-file")
    return found.parquet
