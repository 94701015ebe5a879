"""Which file and scan each name rests on, for mzTab-M."""

from pathlib import PurePosixPath, PureWindowsPath
from typing import NamedTuple

import polars as pl

from fragrules.export.quantified import Quantified, source_path

_NO_FILE = "urn:fragrules:memory"
"""A run must have a location, also if its spectra were never in a file."""


class Runs(NamedTuple):
    locations: list[str]
    """One for each sample, then those of any other files of spectra."""
    references: pl.Series
    """For each of the annotations, such as `ms_run[1]:scan=12`."""


def _location(path: str | None) -> str:
    """A result may have been written on another system."""
    whole = (kind(path or "") for kind in (PurePosixPath, PureWindowsPath))
    return next((own.as_uri() for own in whole if own.is_absolute()), _NO_FILE)


def _sample_files(result: Quantified) -> list[str | None]:
    """A sample of a feature table is known only from that table."""
    paths = []
    for name, path in result.samples["sample", "path"].rows():
        if path is None and "source" in result.features.columns:
            has_values = result.features[name].alias("value").is_not_null()
            sources = [
                *result.features["source"].filter(has_values)[:1],
                result.features["source"][0],
            ]
            path = source_path(sources[0], result.record)
        paths.append(path)
    return paths


def _with_scans(result: Quantified, annotations: pl.DataFrame) -> pl.DataFrame:
    """A study names the scan beside each name, and other results beside the feature."""
    if "scan_id" not in annotations.columns and "scan_id" in result.features.columns:
        scans = result.features["feature_id", "scan_id"]
        return annotations.join(scans, "feature_id", "left", maintain_order="left")
    return annotations.with_columns(scan_id=pl.coalesce("^scan_id$", pl.lit(None, pl.String)))


def runs_of(result: Quantified, annotations: pl.DataFrame) -> Runs:
    paths, spectra = _sample_files(result), result.record.paths("fragments")
    # The sources of a study are its samples, and those of other results are files.
    samples = {n: place for place, n in enumerate(result.names) if "batch" in result.record}
    references = []
    rows = _with_scans(result, annotations)["source", "feature_id", "scan_id"].rows()
    files = {
        source: source_path(source, result.record) for source in annotations["source"].unique()
    }
    for source, feature, scan in rows:
        place, path = samples.get(source), files[source]
        if scan and spectra:
            number, _, scan = scan.partition(" ") if len(spectra) > 1 else ("file=1", "", scan)
            path = spectra[int(number.removeprefix("file=")) - 1]
        if place is None:
            paths += [] if path in paths else [path]
            place = paths.index(path)
        # A row of a table has no scan, and results of 0.1.0 did not keep it.
        references.append(f"ms_run[{place + 1}]:{scan or f'feature={feature}'}".replace("|", ";"))
    return Runs([*map(_location, paths)], pl.Series(references, dtype=pl.String))
