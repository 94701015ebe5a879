"""A result as the metadata and the three tables of mzTab-M 2.0."""

import hashlib
import json
from pathlib import Path

import numpy as np
import polars as pl

from fragrules.chem.levels import SPECIES, reaches
from fragrules.confidence.lipids import as_matrix, mean_and_variation
from fragrules.export.ions import with_exact_masses
from fragrules.export.quantified import Quantified, monoisotopic, source_path
from fragrules.io.mztab import parameter, write_mztab

_SCORE, _Q_VALUE = parameter("fragrules score"), parameter("fragrules q-value")
_SCANS = {
    "positive": parameter("positive scan", "MS:1000130"),
    "negative": parameter("negative scan", "MS:1000129"),
}
_LABEL_FREE = parameter("LC-MS label-free quantitation analysis", "MS:1001834")
_NULL = pl.lit(None, pl.String)
_NUMBER = pl.int_range(1, pl.len() + 1)

Metadata = list[tuple[str, object]]


def _runs(result: Quantified) -> tuple[list[str | None], dict[str, int]]:
    """The files of the samples and of any other spectra, and each source's number among them."""
    paths, numbers = result.samples["path"].to_list(), {}
    for source in result.annotations["source"].unique(maintain_order=True):
        if source in result.names:
            numbers[source] = result.names.index(source) + 1
            continue
        spectra = result.record.get("fragments", [])
        path = spectra[0]["path"] if len(spectra) == 1 else source_path(source, result.record)
        paths += [] if path and path in paths else [path]
        numbers[source] = paths.index(path) + 1 if path else len(paths)
    return paths, numbers


def _groups(result: Quantified) -> dict[str, list[int]]:
    groups: dict[str, list[int]] = {}
    for index, group in enumerate(result.samples["group"]):
        groups.setdefault(group or "undefined", []).append(index)
    return groups


def _design(result: Quantified, paths: list[str | None]) -> Metadata:
    lines: Metadata = []
    everywhere = sorted(set(result.features["polarity"].drop_nulls()))
    stated = result.samples.get_column("polarity", default=pl.Series([])).to_list()
    for number, path in enumerate(paths, 1):
        is_known = path and Path(path).is_absolute()
        lines.append(
            (f"ms_run[{number}]-location", Path(path or "").as_uri() if is_known else "null")
        )
        own = stated[number - 1].split() if number <= len(stated) else everywhere
        lines += [(f"ms_run[{number}]-scan_polarity[{n}]", _SCANS[p]) for n, p in enumerate(own, 1)]
    for number, name in enumerate(result.names, 1):
        lines += [(f"assay[{number}]", name), (f"assay[{number}]-ms_run_ref", f"ms_run[{number}]")]
    for number, (name, members) in enumerate(_groups(result).items(), 1):
        key = f"study_variable[{number}]"
        lines += [
            (key, name),
            (f"{key}-assay_refs", "|".join(f"assay[{index + 1}]" for index in members)),
            (f"{key}-description", f"the samples of the group {name}"),
        ]
    return lines


def _metadata(result: Quantified, paths: list[str | None]) -> Metadata:
    record = result.record
    stated = record["settings"] | record.get("batch", {})
    settings = [f"{key} = {json.dumps(value)}" for key, value in stated.items()]
    hashes = [entry["sha256"] for key in ("inputs", "rules") for entry in record.get(key, [])]
    identity = hashlib.sha256(json.dumps([settings, hashes]).encode()).hexdigest()[:12]
    # Only the peaks that we integrate ourselves are known to be areas.
    unit = parameter("intensity as given in the input")
    if "batch" in record or result.features["height"].count():
        unit = parameter("MS1 feature area", "MS:1001844")
    return [
        ("mzTab-version", "2.0.0-M"),
        ("mzTab-ID", f"fragrules-{identity}"),
        ("software[1]", parameter("fragrules", value=record["version"])),
        *((f"software[1]-setting[{number}]", text) for number, text in enumerate(settings, 1)),
        ("quantification_method", _LABEL_FREE),
        *_design(result, paths),
        ("cv[1]-label", "MS"),
        ("cv[1]-full_name", "PSI-MS controlled vocabulary"),
        ("cv[1]-version", "4.1.11"),
        ("cv[1]-uri", "https://purl.obolibrary.org/obo/ms.obo"),
        ("database[1]", parameter("no database", value="null")),
        ("database[1]-prefix", "null"),
        ("database[1]-version", "Unknown"),
        ("database[1]-uri", "null"),
        ("small_molecule-quantification_unit", unit),
        ("small_molecule_feature-quantification_unit", unit),
        ("id_confidence_measure[1]", _SCORE),
        ("id_confidence_measure[2]", _Q_VALUE),
    ]  # fmt: skip


def _assays(table: pl.DataFrame, names: list[str]) -> list[pl.Series]:
    return [table[name].alias(f"abundance_assay[{n}]") for n, name in enumerate(names, 1)]


def _options(*names: str) -> dict[str, pl.Expr]:
    return {f"opt_global_{name}": pl.col(name) for name in names}


def _evidence(named: pl.DataFrame, runs: dict[str, int], version: str) -> pl.DataFrame:
    levels = [pl.lit(parameter("ms level", "MS:1000511", level)) for level in (1, 2)]
    return named.select(
        "SME_ID",
        evidence_input_id="feature_id",
        database_identifier=_NULL,
        chemical_formula="formula",
        smiles=_NULL,
        inchi=_NULL,
        chemical_name="name",
        uri=_NULL,
        derivatized_form=_NULL,
        adduct_ion="adduct",
        exp_mass_to_charge="mz",
        charge="z",
        theoretical_mass_to_charge="exact_mz",
        spectra_ref=pl.format("ms_run[{}]", pl.col("source").replace_strict(runs, default=1)),
        identification_method=pl.lit(parameter("fragrules", value=version)),
        ms_level=pl.when(pl.col("n_fragments") > 0).then(levels[1]).otherwise(levels[0]),
        **{"id_confidence_measure[1]": "score", "id_confidence_measure[2]": "q_value"},
        rank="rank",
        **_options("level", "ppm", "flags"),
    )


def _features(features: pl.DataFrame, names: list[str]) -> pl.DataFrame:
    described = features.select(
        "SMF_ID",
        SME_ID_REFS=pl.col("SME_ID").cast(pl.List(pl.String)).list.join("|"),
        SME_ID_REF_ambiguity_code=pl.when(pl.col("SME_ID").list.len() > 1).then(1),
        adduct_ion="adduct",
        isotopomer=_NULL,
        exp_mass_to_charge="mz",
        charge=pl.coalesce("z", pl.col("charge").clip(1)),
        retention_time_in_seconds="rt",
        retention_time_in_seconds_start="rt_start",
        retention_time_in_seconds_end="rt_end",
    )
    own_ids = features["feature_id"].alias("opt_global_feature_id")
    return described.hstack([*_assays(features, names), own_ids])


def _molecules(features: pl.DataFrame, result: Quantified) -> pl.DataFrame:
    """The lipids, then each unnamed feature. Names that tie stand side by side."""
    names = result.names
    members = features.group_by(lipid_id="adduct_group").agg(
        refs=pl.col("SMF_ID").cast(pl.String).str.join("|"),
        ions=pl.col("adduct").fill_null("null").str.join("|"),
    )
    leading = pl.col("feature_ids").str.split(" | ").list.first()
    lipids = (
        result.lipids.with_columns(feature_id=leading)
        .join(members, "lipid_id", maintain_order="left")
        .join(
            features.select("feature_id", pl.selectors.starts_with("tied:")),
            "feature_id", "left", maintain_order="left",
        )
    )  # fmt: skip
    unnamed = features.filter(pl.col("name").is_null()).select(
        *names, refs=pl.col("SMF_ID").cast(pl.String)
    )
    rows = pl.concat([lipids, unnamed], how="diagonal_relaxed")
    is_named = pl.col("name").is_not_null()
    # Each list must have as many items as there are names, even if all are null.
    unknown = pl.col("tied:name").str.replace_all(r"[^|]+", "null")
    described = rows.select(
        SML_ID=_NUMBER,
        SMF_ID_REFS="refs",
        database_identifier=unknown,
        chemical_formula="tied:formula",
        smiles=unknown,
        inchi=unknown,
        chemical_name="tied:name",
        uri=unknown,
        theoretical_neutral_mass="tied:neutral_mass",
        adduct_ions="ions",
        reliability=pl.when(is_named).then(3 - reaches(SPECIES).cast(pl.Int32)).otherwise(4),
        best_id_confidence_measure=pl.when(is_named).then(pl.lit(_SCORE)),
        best_id_confidence_value="score",
    )
    areas = as_matrix(rows, names)
    figures = [mean_and_variation(areas[:, own]) for own in _groups(result).values()]
    by_group = [
        pl.Series(f"{title}[{number}]", np.asarray(pair[part]), nan_to_null=True).round_sig_figs(7)
        for part, title in enumerate(
            ("abundance_study_variable", "abundance_variation_study_variable")
        )
        for number, pair in enumerate(figures, 1)
    ]
    further = rows.select(**_options("class", "species", "level", "flags"))
    return described.hstack([*_assays(rows, names), *by_group, *further])


def export_mztab(result: Quantified, path: Path) -> None:
    named = with_exact_masses(monoisotopic(result.annotations)).with_columns(SME_ID=_NUMBER)
    joined = pl.col("name", "formula", "neutral_mass").cast(pl.String).fill_null("null")
    joined = joined.str.join("|")
    firsts = named.filter(rank=1).group_by("feature_id").agg("SME_ID", joined.name.prefix("tied:"))
    features = (
        with_exact_masses(result.features.filter(isotope=0))
        .join(firsts, "feature_id", "left", maintain_order="left")
        .with_columns(SMF_ID=_NUMBER)
    )
    paths, runs = _runs(result)
    write_mztab(
        _metadata(result, paths),
        _molecules(features, result),
        _features(features, result.names),
        _evidence(named, runs, result.record["version"]),
        path,
    )
