"""Tells which workflow wrote a folder, and rebuilds its result."""

import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import polars as pl

from fragrules import batch, insilico, library, quantify, targeted
from fragrules.annotation.result import Result
from fragrules.annotation.table_result import TableResult
from fragrules.base.arguments import public
from fragrules.base.errors import InputError
from fragrules.export.folders import named_features, stored_table
from fragrules.export.quantified import with_lipids
from fragrules.export.results import Results
from fragrules.model.record import read_record
from fragrules.stored.deferred import absent, deferred
from fragrules.stored.runs import stored_runs

_OUTCOMES = ("notes", "warnings", "failed", "methods")
_OF_AMOUNTS = ("amounts", "class_sums", "class_percent", "lipid_percent")
_OF_SRM: dict[str, tuple[type[Results], tuple[str, ...]]] = {
    "pick": (targeted.PeakResult, ("peaks",)),
    "artifacts": (targeted.ArtifactResult, ("peaks", "artifacts")),
    "classify": (targeted.Classification, ("peaks", "artifacts", "samples")),
    "discover": (targeted.Discovery, ("peaks", "artifacts", "samples", "leads")),
    "evaluate": (targeted.Evaluation, ("peaks", "metrics")),
}


class _Folder:
    def __init__(self, record_file: Path) -> None:
        self.path, self.record = record_file.parent, read_record(record_file)
        if "version" not in self.record:
            raise InputError(record_file, "this is not the record of a run of fragrules")
        self.outcome = {key: self.record.pop(key) for key in _OUTCOMES if key in self.record}

    def has(self, name: str) -> bool:
        return (self.path / f"{name}.tsv").is_file()

    def tables(self, *names: str, samples: Iterable[str] = ()) -> dict[str, Any]:
        return {name: stored_table(self.path, name, samples) for name in names}

    def optional(self, name: str, samples: Iterable[str] = ()) -> dict[str, Any]:
        return self.tables(name, samples=samples) if self.has(name) else {name: None}

    def result(self, kind: type[Results], *reports: str, **parts: Any) -> Results:
        told = {key: list(self.outcome.get(key, ())) for key in ("notes", "warnings")}
        paths = [self.path / name for name in (kind.REPORT_FILE, *reports)]
        return kind(**parts, **told, record=self.record, _reports=paths)


def _with_status(annotations: pl.DataFrame) -> pl.DataFrame:
    """Release 0.1.0 decided no status, so its names get the one that exports give them."""
    return annotations if "status" in annotations else with_lipids(annotations)


def _named(folder: _Folder) -> Results:
    kind: type[Result] = library.LibraryResult if "library" in folder.record else Result
    tables: dict[str, Any] = {}
    if "insilico" in folder.record:
        kind, tables = insilico.Ranking, folder.tables("candidates")
    if folder.record.get("feature_table"):
        kind, tables = TableResult, folder.tables("samples")
    names = tables["samples"]["sample"] if kind is TableResult else ()
    tables |= folder.tables("features", samples=names) | folder.tables("annotations", "evidence")
    tables["annotations"] = _with_status(tables["annotations"])
    tables |= folder.optional("lipids", names)
    if tables["lipids"] is None:
        tables["lipids"] = named_features(folder.path).lipids
    runs = deferred(stored_runs, folder.path, folder.record, tables)
    return folder.result(kind, **tables, runs=runs)


def _amounts(folder: _Folder) -> Results:
    tables = folder.tables("injections", "comparisons", "standards_found")
    return folder.result(
        quantify.QuantifyResult,
        **tables,
        **folder.tables(*_OF_AMOUNTS, samples=tables["injections"]["column"]),
        methods=folder.outcome.get("methods", ""),
        uncorrected=absent(folder.path, "the amounts before correction"),
        recoveries=absent(folder.path, "each standard's recovery"),
        explained=absent(folder.path, "the variance of the principal components"),
    )


def _study(folder: _Folder) -> Results:
    tables = folder.tables("samples", "annotations", "evidence", "spectra", "retention", "filled")
    names = tables["samples"]["sample"]
    tables |= folder.tables("features", "lipids", samples=names)
    tables["annotations"] = _with_status(tables["annotations"])
    has_amounts = "quantify" in folder.record
    result = folder.result(
        batch.BatchResult,
        batch.BatchResult.AMOUNTS_REPORT,
        **tables,
        **folder.optional("normalised", names),
        failed=folder.outcome.get("failed", {}),
        quantities=_amounts(folder) if has_amounts else deferred(quantify.process, folder.path),
        tics=absent(folder.path, "total ion currents"),
        _cohorts=absent(folder.path, "chromatograms"),
        _scratch=None,
    )
    if not has_amounts:
        result.notes.append("the folder has no amounts; they are made from its areas when needed")
    return result


def _analysis(folder: _Folder) -> Results:
    if "batch" in folder.record:
        return _study(folder)
    if "insilico" in folder.record and not folder.has("annotations"):
        return folder.result(
            insilico.Training,
            "roc.png",
            "scores.png",
            **folder.tables("metrics", "scores"),
            model=insilico.load_model(folder.path / "model.json"),
            _fitted=absent(folder.path, "the fitted distributions"),
        )
    return _named(folder)


def _srm(folder: _Folder) -> Results:
    if (command := folder.record.get("command")) not in _OF_SRM:
        raise InputError(folder.path, f'"{command}" is no command of targeted in this release')
    kind, names = _OF_SRM[command]
    parts: dict[str, Any] = {n: stored_table(folder.path, n, of_features=False) for n in names}
    if kind is targeted.Evaluation:
        parts |= folder.optional("feature_sets")
    if issubclass(kind, targeted.Classification | targeted.Evaluation):
        parts["model"] = absent(folder.path, "the model")
        parts["scored"] = absent(folder.path, "the values that were scored")
    return folder.result(kind, "likelihoods.pdf", **parts)


def _trace(folder: _Folder) -> Results:
    tables = folder.tables("enrichment", "isotopologues")
    return folder.result(batch.TraceResult, **tables, failed=folder.outcome.get("failed", {}))


_BY_RECORD = {
    Result.RECORD_FILE: _analysis,
    targeted.PeakResult.RECORD_FILE: _srm,
    batch.TraceResult.RECORD_FILE: _trace,
    quantify.QuantifyResult.RECORD_FILE: _amounts,
}


@public
def load(folder: str | Path) -> Any:
    """The result that wrote a folder. Of several results in one folder, name the record's file."""
    path = Path(os.path.abspath(folder))
    present = [path / name for name in _BY_RECORD if (path / name).is_file()]
    if path.name in _BY_RECORD and path.is_file():
        present = [path]
    if not path.exists():
        raise InputError(folder, "no such folder", code="missing-file")
    if not present:
        raise InputError(
            folder, f"this is no folder of results: it has no {' or '.join(_BY_RECORD)}"
        )
    first, *others = present
    result = _BY_RECORD[first.name](_Folder(first))
    result.notes += [f"the folder holds another result; load {own} for it" for own in others]
    return result
