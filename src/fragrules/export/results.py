"""What the results of all workflows have, and how they become a folder."""

import shutil
from abc import ABC, abstractmethod
from collections.abc import Iterable
from contextlib import AbstractContextManager
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar

import polars as pl

from fragrules.base.arguments import public
from fragrules.base.errors import FragrulesError, missing_extra, suggest
from fragrules.base.threads import in_threads
from fragrules.io.output import check_folder, results_folder, write_json, write_tsv
from fragrules.model.record import Record

if TYPE_CHECKING:
    from fragrules.export.quantified import Quantified
    from fragrules.report.page import Page


@dataclass(kw_only=True)
class Results(ABC):
    """Each DataFrame field that `repr` shows is written as NAME.tsv."""

    MAIN_FILE: ClassVar[str] = "annotations.tsv"
    """Wherever it is, the other files are whole."""
    RECORD_FILE: ClassVar[str] = "run.json"
    REPORT_FILE: ClassVar[str] = "report.html"
    KIND_FILE: ClassVar[str | None] = None
    """Tells this kind of result from others in a folder, if the record's name does not."""

    notes: list[str]
    """What was detected and skipped."""
    warnings: list[str]
    record: Record = field(repr=False)
    _reports: list[Path] | None = field(default=None, repr=False)
    """Those beside a loaded result. They rest on more than its tables, so they are copied."""

    @public
    def write(self, folder: str | Path, report: bool = True) -> None:
        """Write the tables, the record and the report into a folder, whole or not at all."""
        with self.drafting(Path(folder)) as draft:
            self.write_into(draft, report and self._reports is None)
            for path in filter(Path.is_file, self._reports or () if report else ()):
                shutil.copyfile(path, draft / path.name)

    @public
    def to_pandas(self, table: str) -> Any:
        """One of the tables, by its name, as a pandas DataFrame. Only pandas must be installed."""
        found = getattr(self, table, None)
        if not isinstance(found, pl.DataFrame):
            raise FragrulesError(f'no table is named "{table}"; {suggest(table, self.tables())}')
        try:
            import pandas
        except ImportError:
            raise missing_extra("pandas", "A pandas table") from None
        return pandas.DataFrame({column.name: column.to_numpy(writable=True) for column in found})

    def drafting(self, folder: Path) -> AbstractContextManager[Path]:
        kind = self.KIND_FILE or self.RECORD_FILE
        return results_folder(folder, self.MAIN_FILE, kind, self.record.inputs())

    @classmethod
    def check_folder(
        cls, folder: Path, report: bool, inputs: Iterable[Path] = (), also: Iterable[str] = ()
    ) -> None:
        """Before the work: refuse now what `write` would. `also` names files that options add."""
        tables = [own.name for own in fields(cls) if own.repr and own.type is pl.DataFrame]
        names = [cls.MAIN_FILE, *(f"{name}.tsv" for name in tables), cls.RECORD_FILE, *also]
        names += [cls.REPORT_FILE] if report else []
        check_folder(folder, names, cls.KIND_FILE or cls.RECORD_FILE, inputs)

    def write_into(self, draft: Path, report: bool) -> None:
        def write_tables() -> None:
            for name, table in self.tables().items():
                write_tsv(table, draft / f"{name}.tsv")
            write_json(self.record | self.outcome(), draft / self.RECORD_FILE)

        def write_report() -> None:
            from fragrules.report.page import write_page  # only a report needs jinja2

            write_page(self.page(), draft / self.REPORT_FILE)

        in_threads(
            lambda write: write(), [write_tables, write_report] if report else [write_tables]
        )

    def tables(self) -> dict[str, pl.DataFrame]:
        shown = {own.name: getattr(self, own.name) for own in fields(self) if own.repr}
        return {name: table for name, table in shown.items() if isinstance(table, pl.DataFrame)}

    def outcome(self) -> dict[str, Any]:
        """What the record gains once the work is done."""
        return {"notes": self.notes, "warnings": self.warnings}

    def quantified(self) -> "Quantified":
        """The tables that exports are made from."""
        raise FragrulesError(f"export takes named features, which a {type(self).__name__} lacks")

    @abstractmethod
    def page(self) -> "Page": ...
