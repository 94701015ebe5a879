"""Narrows a search to the features that a table of targets lists."""

from collections.abc import Sequence
from pathlib import Path, PureWindowsPath

import numpy as np
import polars as pl

from fragrules.base.arrays import pairs_within
from fragrules.base.errors import InputError
from fragrules.chem.tolerance import Tolerance
from fragrules.io.formats import sample_name
from fragrules.library.clusters import closest
from fragrules.library.spectra import Sample
from fragrules.model.notes import Notes

_RUN_ENDINGS = ("", ".mzML", ".mzXML", ".mzML.gz", ".mzXML.gz")


def _key(text: str) -> str:
    """A Windows path splits at both kinds of slash."""
    return sample_name(Path(PureWindowsPath(text).name)).casefold()


def named_inputs(targets: pl.DataFrame, table: Path) -> list[Path]:
    """The runs that the targets name, looked for beside the table and in the working folder."""
    found = {}
    for name, line in (
        targets.select("sample", "line").unique("sample", keep="first").sort("line").rows()
    ):
        if name is None:
            raise InputError(table, "give an input, or name each target's run in Sample.name", line)
        tries = (folder / (name + e) for folder in (table.parent, Path()) for e in _RUN_ENDINGS)
        if (path := next((path for path in tries if path.is_file()), None)) is None:
            raise InputError(table, f'the run "{name}" is not found; give it as an input', line)
        found[path.resolve()] = path
    return list(found.values())


def share_out(
    targets: pl.DataFrame, paths: Sequence[Path], table: Path, notes: Notes
) -> list[pl.DataFrame]:
    """Each input's targets. A target that names no sample is for all of them."""
    keys = pl.Series([name and _key(name) for name in targets["sample"]], dtype=pl.String)
    inputs = [_key(path.name) for path in paths]
    strangers = ~keys.is_in(inputs).fill_null(True)
    if not strangers.any():
        return [targets.filter((keys == key).fill_null(True)) for key in inputs]
    name, line = targets.filter(strangers).select("sample", "line").row(0)
    if len(paths) == 1 and keys.drop_nulls().n_unique() == 1:
        notes.warnings.append(
            f'{table}: the targets name "{name}", but are used for {paths[0].name}'
        )
        return [targets]
    if strangers.all():
        raise InputError(table, f'no input is the sample "{name}" or any other that is named', line)
    notes.warnings.append(f'{table}: skipped {strangers.sum()} targets of samples such as "{name}"')
    return [targets.filter((keys == key).fill_null(True)) for key in inputs]


def _narrowed(sample: Sample, targets: pl.DataFrame, tolerance: Tolerance, window: float) -> Sample:
    """Each target keeps its own m/z and time, and takes the spectra of the closest feature."""
    features, notes = sample.evidence.features, sample.evidence.notes
    mz, rt = features["mz"].to_numpy(), features["rt"].to_numpy()
    wanted_mz, wanted_rt = targets["mz"].to_numpy(), targets["rt"].to_numpy()
    order, width = np.argsort(mz, kind="stable"), tolerance.at(wanted_mz)
    owners, rows = pairs_within(mz[order], wanted_mz, width)
    rows = order[rows]
    late = np.nan_to_num(rt[rows] - wanted_rt[owners]) / (window / 2)  # a spectrum may lack a time
    distance = np.hypot(late, (mz[rows] - wanted_mz[owners]) / width[owners])
    near = np.abs(late) <= 1
    rows = closest(owners[near], rows[near], distance[near], targets.height)
    if lost := targets["feature_id"].filter(rows < 0).to_list():
        notes.warnings.append(
            f"{len(lost)} of {targets.height} targets have no feature within {tolerance} and "
            f"{window / 2:g} s, and so no pseudo-spectrum: {', '.join(lost[:5])}"
            f"{', ...' if len(lost) > 5 else ''}"
        )
    signs = features["polarity"].unique()
    with_blank = pl.concat([features, features.clear(1)])
    chosen = with_blank[np.where(rows < 0, features.height, rows)].with_columns(
        *targets.select("feature_id", "mz", "rt"),
        pl.col("polarity").fill_null(signs[0] if len(signs) == 1 else 0),
        pl.col("charge", "isotope", "base_peak").fill_null(0),
        isotope_of=pl.lit(None, pl.String),
    )
    return sample.with_features(chosen, rows)


def at_targets(
    samples: Sequence[Sample], targets: pl.DataFrame, tolerance: Tolerance, window: float
) -> list[Sample]:
    """In a run that switches polarity, each target is looked for in both, under two ids."""
    prefixes = [""] if len(samples) == 1 else ["pos_", "neg_"]
    return [
        _narrowed(
            sample,
            targets.with_columns(feature_id=prefix + pl.col("feature_id")),
            tolerance,
            window,
        )
        for sample, prefix in zip(samples, prefixes, strict=True)
    ]
