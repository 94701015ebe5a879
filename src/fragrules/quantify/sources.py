"""Turns the results of `batch`, `annotate` and `targeted` into what is quantified."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import polars as pl

from fragrules.base.arrays import Bools, pairs_within
from fragrules.base.errors import FragrulesError, InputError
from fragrules.chem.formula import CARBON_13_SHIFT
from fragrules.chem.levels import PRECURSOR
from fragrules.chem.tolerance import Tolerance, parse_measurable
from fragrules.confidence.lipids import as_matrix
from fragrules.export.quantified import Quantified
from fragrules.io.headers import listed
from fragrules.io.sample_kinds import count_kinds, kind_of
from fragrules.io.sample_sheet import Sample
from fragrules.model.tables import conform
from fragrules.quantify.design import injection_table
from fragrules.quantify.formulas import STANDARD_MARK, class_of
from fragrules.quantify.measured import (
    INJECTION_SCHEMA,
    ION_SCHEMA,
    LIPID_SCHEMA,
    MEMBER_SCHEMA,
    Log,
    Measured,
    flagged,
    one_ion_each,
)

NEIGHBOURHOOD = 0.1
"""Unnamed features further than this from a lipid's or a standard's m/z play no part."""
_CLUSTER = CARBON_13_SHIFT * np.arange(4)
MIXED, UNSHARED = "mixed", "whole_peak"
WIDTHS_PER_PEAK = 2.58
"""From 1% to 1% of a Gaussian's height, in widths at half height."""


def _near(mz: pl.Series, wanted: Sequence[float], tolerance: Tolerance) -> Bools:
    own, centres = mz.to_numpy(), np.array(wanted, float)
    centres, order = centres[np.isfinite(centres)], np.argsort(own)
    _, found = pairs_within(own[order], centres, np.maximum(tolerance.at(centres), NEIGHBOURHOOD))
    return np.isin(np.arange(len(own)), order[found])


def _members(lipids: pl.DataFrame, ions: pl.DataFrame) -> pl.DataFrame:
    rows = {name: row for row, name in enumerate(ions["feature_id"])}
    members = []
    for lipid, (ids, adducts) in enumerate(lipids.select("feature_ids", "adducts").rows()):
        own, texts = [rows.get(name) for name in ids.split(" | ")], (adducts or "").split()
        for place, ion in enumerate(own):
            if ion is None:
                raise FragrulesError(f'lipids.tsv lists "{ids}", which features.tsv lacks')
            adduct = texts[place] if len(texts) == len(own) else ions["adduct"][ion]
            members.append((lipid, ion, adduct, 1.0))
    return pl.DataFrame(members, MEMBER_SCHEMA, orient="row")


def _shared(
    lipids: pl.DataFrame,
    ions: pl.DataFrame,
    members: pl.DataFrame,
    evidence: pl.DataFrame,
    log: Log,
) -> tuple[pl.DataFrame, pl.DataFrame]:
    """Isomers share a peak as their own chains' fragments do. Else the lesser has the whole too."""
    keys = ["feature_id", "name"]
    rows = members.with_columns(
        ions["feature_id"].gather(members["ion"]),
        *lipids.select("name", "class", "species", "score")[members["lipid"]],
    )
    is_mixed = pl.len().over("ion") > 1
    own = (
        evidence.join(rows.filter(is_mixed), keys, "semi")
        .drop_nulls("chain")
        .unique([*keys, "mz"])
        .filter(pl.len().over("feature_id", "mz") == 1)
        .group_by(keys)
        .agg(signal=pl.col("intensity").sum().round_sig_figs(8))
    )
    are_isomers = pl.struct("class", "species").n_unique() == 1
    rows = rows.join(own, keys, "left", maintain_order="left").with_columns(
        is_mixed=is_mixed,
        is_split=is_mixed & (are_isomers & (pl.col("signal").fill_null(0) > 0).all()).over("ion"),
        leads=pl.col("score").fill_null(0).rank("ordinal", descending=True).over("ion") == 1,
    )
    share = pl.when("is_split").then(pl.col("signal") / pl.col("signal").sum().over("ion"))
    if rows["is_split"].any():
        log.methods.append(
            "Isomers under one peak were given shares of it in proportion to the fragments of "
            "their own chains, in one spectrum."
        )
    every = np.arange(lipids.height)
    lipids = flagged(lipids, MIXED, np.isin(every, rows.filter("is_mixed")["lipid"]))
    lesser = rows.filter(pl.col("is_mixed") & ~pl.col("is_split") & ~pl.col("leads"))
    lipids = flagged(lipids, UNSHARED, np.isin(every, lesser["lipid"]))
    return lipids, rows.with_columns(share=share.otherwise(1.0)).select(*MEMBER_SCHEMA)


def from_features(tables: Quantified, standards_mz: Sequence[float], log: Log) -> Measured:
    """For a study, a feature table or one run."""
    record, names, lipids = tables.record, tables.names, tables.lipids
    if len(names) > 1 and not ("batch" in record or record.get("feature_table")):
        raise FragrulesError("these runs were annotated one by one; align them with batch first")
    stated = record.get("grouped_within") or record["settings"].get("precursor_tolerance")
    tolerance = parse_measurable(stated) if stated else Tolerance(10)
    ids = tables.features["feature_id"]
    is_member = ids.is_in(lipids["feature_ids"].str.split(" | ").explode().drop_nulls().implode())
    is_named = is_member | tables.features["name"].is_not_null()
    named = tables.features["mz"].filter(is_named).to_numpy()
    is_near = _near(tables.features["mz"], [*np.ravel(named + _CLUSTER[:, None])], tolerance)
    is_near |= _near(tables.features["mz"], standards_mz, tolerance)
    # Any monoisotopic feature beside a lipid may be another of its adducts.
    beside = _near(tables.features["rt"], [*lipids["rt"]], Tolerance(0, 3.0))
    is_kept = is_named.to_numpy() | is_near
    is_kept |= beside & (tables.features["isotope"] == 0).fill_null(True).to_numpy()
    features = tables.features[np.flatnonzero(is_kept)]
    described = features.drop(pl.selectors.by_name(names))
    ions = conform(described, ION_SCHEMA).with_columns(
        pl.col("isotope").fill_null(0), pl.col("saturated").fill_null(False)
    )
    areas, filled = as_matrix(features, names), np.zeros((features.height, len(names)), bool)
    if "filled" in tables.further:
        marks = ions.select("feature_id").join(
            tables.further["filled"], "feature_id", "left", maintain_order="left"
        )
        filled = as_matrix(marks, names) == 1
    lipids = lipids.drop(pl.selectors.by_name(names))
    lipids, members = _shared(lipids, ions, _members(lipids, ions), tables.evidence, log)
    firsts = members.unique("lipid", keep="first", maintain_order=True)["ion"]
    by_level = pl.when(level=PRECURSOR).then(pl.lit("tentative")).otherwise(pl.lit("confident"))
    lipids = conform(lipids, LIPID_SCHEMA).with_columns(
        ions["mz"].gather(firsts), pl.col("status").fill_null(by_level), is_standard=False
    )
    injections = conform(tables.samples, INJECTION_SCHEMA)
    return Measured(lipids, ions, members, injections, areas, filled, tolerance)


def _with_identities(peaks: pl.DataFrame, log: Log) -> pl.DataFrame:
    """Peaks without a name are gathered by transition and time: their isotopes overlap too."""
    width = peaks["fwhm_min"].median()
    gap = width / 2 if isinstance(width, float) else 0.05
    is_new = (
        (pl.col("q1").diff() != 0) | (pl.col("q3").diff() != 0) | (pl.col("rt_min").diff() > gap)
    )
    unnamed = (
        peaks.filter(pl.col("name").is_null())
        .sort("q1", "q3", "rt_min")
        .with_columns(peak=is_new.fill_null(True).cum_sum())
    )
    if unnamed.height == peaks.height:
        log.warnings.append("no peak has a name, so each is called by its transition")
        unnamed = unnamed.with_columns(name=pl.format("{}>{}", "q1", "q3"))
    named = peaks.drop_nulls("name").with_columns(peak=pl.lit(0, pl.UInt32))
    return pl.concat([named, unnamed], how="vertical_relaxed")


def from_srm(peaks: pl.DataFrame, source: Path | str, log: Log) -> Measured:
    """A name with several transitions is measured on the one with the largest areas."""
    size = next((n for n in ("area", "height") if n in peaks.columns and peaks[n].count()), None)
    if size is None:
        raise InputError(source, 'quantifying needs an "area" or "height" column')
    absent = pl.repeat(None, peaks.height, dtype=pl.String, eager=True)
    label = peaks.get_column("identity", default=peaks["label"])
    samples = peaks["sample"].unique(maintain_order=True).to_list()
    table = peaks.select("sample", "rt_min", "is_internal_standard", pl.col("q1", "q3").round(1))
    table = table.with_columns(
        name=label, size=peaks[size], artifact=peaks.get_column("artifact", default=absent),
        fwhm_min=peaks.get_column("fwhm_min", default=absent).cast(pl.Float64),
    )  # fmt: skip
    keys = ["name", "q1", "q3", "peak"]
    table = _with_identities(table, log).sort("size", descending=True, nulls_last=True)
    if twice := table.filter(pl.struct("sample", *keys).is_duplicated(), peak=0)["name"].to_list():
        log.warnings.append(
            f"of several peaks, the largest is used for {listed(sorted(set(twice)))}"
        )
    table = table.unique(["sample", *keys], keep="first", maintain_order=True)
    half = pl.col("fwhm_min").median() * 60 * WIDTHS_PER_PEAK / 2
    rt = pl.col("rt_min").median() * 60
    ions = table.group_by(keys).agg(
        rt=rt.round(2), rt_start=rt - half, rt_end=rt + half, total=pl.col("size").sum(),
        is_standard=pl.col("is_internal_standard").any(),
        is_artifact=pl.col("artifact").is_not_null().mean() > 0.5,
    ).sort("q1", "q3", "rt", "name").with_row_index("ion")  # fmt: skip
    cells = table.join(ions, keys, nulls_equal=True)
    areas = np.full((ions.height, len(samples)), np.nan)
    columns = cells["sample"].replace_strict(samples, range(len(samples)), return_dtype=pl.Int64)
    areas[cells["ion"].to_numpy(), columns.to_numpy()] = cells["size"].to_numpy()
    ions = ions.with_columns(mz="q1", product_mz="q3", isotope=0, saturated=False)
    named = ions.drop_nulls("name")
    own = named.filter(pl.col("total").rank("ordinal", descending=True).over("name", "peak") == 1)
    if further := named.height - own.height:
        log.info.append(f"{further} weaker transition(s) of the same names are not used")
    own = own.with_columns(
        pl.Series("class", [class_of(name) for name in own["name"]], pl.String),
        lipid_id=pl.int_range(1, pl.len() + 1),
        is_standard=pl.col("is_standard") | pl.col("name").str.contains(STANDARD_MARK),
        flags=pl.when("is_artifact").then(pl.lit("possible_artifact")),
    )
    design = [Sample(name, Path(), kind=kind_of(name)) for name in samples]
    log.info.append(count_kinds({sample.name: sample.kind for sample in design}))
    return Measured(
        conform(own, LIPID_SCHEMA), conform(ions, ION_SCHEMA),
        one_ion_each(own.height).with_columns(own["ion"]), injection_table(design), areas,
        np.zeros(areas.shape, bool), Tolerance(0, 0.5),
    )  # fmt: skip
