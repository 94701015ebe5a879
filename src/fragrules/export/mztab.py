"""A result as the metadata and the three tables of mzTab-M 2.0."""

import hashlib
import json
from pathlib import Path

import numpy as np
import polars as pl

from fragrules.chem.levels import SPECIES, reaches
from fragrules.confidence.lipids import as_matrix, mean_and_variation
from fragrules.export.ions import with_exact_masses
from fragrules.export.quantified import Quantified, monoisotopic
from fragrules.export.runs import runs_of
from fragrules.export.selection import groups_of, reported
from fragrules.io.mztab import parameter, write_mztab

_SCORE, _Q_VALUE = parameter("fragrules score"), parameter("fragrules q-value")
_SCANS = {
    "positive": parameter("positive scan", "MS:1000130"),
    "negative": parameter("negative scan", "MS:1000129"),
}
_LABEL_FREE = parameter("LC-MS label-free quantitation analysis", "MS:1001834")
_UNIT = parameter("Arbitrary quantification unit", "PRIDE:0000330")
"""The term for a peak's area is not among the units that the validator allows."""
_ADDUCT = r"^\[\d*M([+-][A-Za-z\d]+)*\]\d*[+-]$"
_NULL = pl.lit(None, pl.String)
_NUMBER = pl.int_range(1, pl.len() + 1)

Metadata = list[tuple[str, object]]


def _groups(result: Quantified) -> dict[str, list[int]]:
    groups: dict[str, list[int]] = {}
    for index, (group, stated) in enumerate(
        zip(groups_of(result), result.samples["group"], strict=True)
    ):
        groups.setdefault("undefined" if group == "sample" != stated else group, []).append(index)
    return groups


def _design(result: Quantified, locations: list[str]) -> Metadata:
    lines: Metadata = []
    # A run must state a polarity, so it gets both where none is known.
    everywhere = sorted(set(result.features["polarity"].drop_nulls()) or _SCANS)
    stated = result.samples.get_column("polarity", default=pl.Series([])).to_list()
    for number, location in enumerate(locations, 1):
        lines.append((f"ms_run[{number}]-location", location))
        own = (stated[number - 1] or "").split() if number <= len(stated) else []
        lines += [
            (f"ms_run[{number}]-scan_polarity[{n}]", _SCANS[p])
            for n, p in enumerate(own or everywhere, 1)
        ]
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


def _metadata(result: Quantified, locations: list[str]) -> Metadata:
    record = result.record
    stated = record["settings"] | record.get("batch", {})
    settings = [f"{key} = {json.dumps(value)}" for key, value in stated.items()]
    hashes = [entry["sha256"] for key in ("inputs", "rules") for entry in record.get(key, [])]
    identity = hashlib.sha256(json.dumps([settings, hashes]).encode()).hexdigest()[:12]
    return [
        ("mzTab-version", "2.0.0-M"),
        ("mzTab-ID", f"fragrules-{identity}"),
        ("software[1]", parameter("fragrules", value=record["version"])),
        *((f"software[1]-setting[{number}]", text) for number, text in enumerate(settings, 1)),
        ("quantification_method", _LABEL_FREE),
        *_design(result, locations),
        ("cv[1]-label", "MS"),
        ("cv[1]-full_name", "PSI-MS controlled vocabulary"),
        ("cv[1]-version", "4.1.11"),
        ("cv[1]-uri", "https://purl.obolibrary.org/obo/ms.obo"),
        ("cv[2]-label", "PRIDE"),
        ("cv[2]-full_name", "PRIDE controlled vocabulary"),
        ("cv[2]-version", "14-06-2018"),
        ("cv[2]-uri", "https://www.ebi.ac.uk/ols/ontologies/pride"),
        ("database[1]", parameter("no database", value="null")),
        ("database[1]-prefix", "null"),
        ("database[1]-version", "Unknown"),
        ("database[1]-uri", "null"),
        ("small_molecule-quantification_unit", _UNIT),
        ("small_molecule_feature-quantification_unit", _UNIT),
        ("id_confidence_measure[1]", _SCORE),
        ("id_confidence_measure[2]", _Q_VALUE),
    ]  # fmt: skip


def _assays(table: pl.DataFrame, names: list[str]) -> list[pl.Series]:
    return [table[name].alias(f"abundance_assay[{n}]") for n, name in enumerate(names, 1)]


def _options(table: pl.DataFrame, *names: str) -> dict[str, pl.Expr]:
    return {f"opt_global_{name}": pl.col(name) for name in names if name in table.columns}


def _adduct(text: pl.Expr) -> pl.Expr:
    """A library may call its ion anything, but the format has a grammar for it."""
    return pl.when(text.str.contains(_ADDUCT)).then(text)


def _needed(column: str) -> pl.Expr:
    return pl.col(column).fill_null(float("nan"))


def _listed(column: str) -> pl.Expr:
    """An item of a list, which bars divide."""
    return pl.col(column).cast(pl.String).str.replace_all("|", ";", literal=True).fill_null("null")


def _evidence(named: pl.DataFrame, references: pl.Series, version: str) -> pl.DataFrame:
    levels = [pl.lit(parameter("ms level", "MS:1000511", level)) for level in (1, 2)]
    return named.select(
        "SME_ID",
        evidence_input_id="feature_id",
        database_identifier="null:" + _listed("name"),
        chemical_formula="formula",
        smiles=_NULL,
        inchi=_NULL,
        chemical_name="name",
        uri=_NULL,
        derivatized_form=_NULL,
        adduct_ion=_adduct(pl.col("adduct")),
        exp_mass_to_charge=_needed("mz"),
        charge=pl.col("z").fill_null(1),
        theoretical_mass_to_charge=_needed("exact_mz"),
        spectra_ref=references,
        identification_method=pl.lit(parameter("fragrules", value=version)),
        ms_level=pl.when(pl.col("n_fragments") > 0).then(levels[1]).otherwise(levels[0]),
        **{"id_confidence_measure[1]": "score", "id_confidence_measure[2]": "q_value"},
        rank="rank",
        **_options(named, "level", "ppm", "flags", "status"),
    )


def _features(features: pl.DataFrame, names: list[str]) -> pl.DataFrame:
    described = features.select(
        "SMF_ID",
        SME_ID_REFS=pl.col("SME_ID").cast(pl.List(pl.String)).list.join("|"),
        SME_ID_REF_ambiguity_code=pl.when(pl.col("SME_ID").list.len() > 1).then(1),
        adduct_ion=_adduct(pl.col("adduct")),
        isotopomer=_NULL,
        exp_mass_to_charge=_needed("mz"),
        charge=pl.coalesce("z", pl.col("charge").clip(1), 1),
        retention_time_in_seconds="rt",
        retention_time_in_seconds_start="rt_start",
        retention_time_in_seconds_end="rt_end",
    )
    own_ids = features["feature_id"].alias("opt_global_feature_id")
    return described.hstack([*_assays(features, names), own_ids])


def _members(lipids: pl.DataFrame, features: pl.DataFrame) -> pl.DataFrame:
    """The lipids' features, the leading one first."""
    ids = pl.col("feature_ids")
    # A spectrum's title may hold the separator itself.
    is_one = ids.is_in(features["feature_id"].implode())
    listed = pl.when(is_one).then(pl.concat_list(ids)).otherwise(ids.str.split(" | "))
    members = lipids.select("lipid_id", feature_id=listed).explode("feature_id")
    return members.join(features["feature_id", "SMF_ID"], "feature_id", maintain_order="left")


def _names(lipids: pl.DataFrame, members: pl.DataFrame, named: pl.DataFrame) -> pl.DataFrame:
    """Each lipid's name, and beside it those that tie with it and have no row of their own."""
    keys, described = ["feature_id", "name"], ["lipid_id", "name", "formula"]
    own = members.join(lipids[described], "lipid_id", maintain_order="left")
    firsts = named.filter(rank=1)[*keys, "formula"]
    tied = (
        own.unique("lipid_id", keep="first", maintain_order=True)
        .join(firsts, keys, "semi", maintain_order="left")
        .select("lipid_id", "feature_id")
        .join(
            firsts.join(own, keys, "anti", maintain_order="left"),
            "feature_id",
            maintain_order="left_right",
        )
    )
    rows = pl.concat([lipids[described], tied[described]]).unique(maintain_order=True)
    masses = pl.col("neutral_mass")
    return (
        with_exact_masses(rows.with_columns(adduct=_NULL))
        .group_by("lipid_id")
        .agg(
            identifiers=("null:" + _listed("name")).str.join("|"),
            names=_listed("name").str.join("|"),
            formulas=_listed("formula").str.join("|"),
            # A list of numbers cannot hold a null.
            masses=pl.when(masses.is_not_null().all()).then(masses.cast(pl.String).str.join("|")),
        )
    )


def _molecules(features: pl.DataFrame, named: pl.DataFrame, result: Quantified) -> pl.DataFrame:
    """The lipids, then any unnamed features."""
    lipids, unnamed = reported(result.lipids), features.filter(pl.col("name").is_null())
    members = _members(lipids, features)
    refs = members.group_by("lipid_id").agg(refs=pl.col("SMF_ID").cast(pl.String).str.join("|"))
    ions = pl.col("adducts").str.split(" ").list.eval(_adduct(pl.element()).drop_nulls())
    facts = ("lipid_id", "level", "score", "adducts", "class", "species", "flags", "status")
    rows = (
        lipids.select(name for name in facts if name in lipids.columns)
        .join(refs, "lipid_id", "left", maintain_order="left")
        .join(_names(lipids, members, named), "lipid_id", "left", maintain_order="left")
    )
    rows = pl.concat([rows, unnamed.select(refs=pl.col("SMF_ID").cast(pl.String))], how="diagonal")
    is_named = pl.col("names").is_not_null()
    # Each list must have as many items as there are names, even if all are null.
    unknown = pl.col("names").str.replace_all(r"[^|]+", "null")
    described = rows.select(
        SML_ID=_NUMBER,
        SMF_ID_REFS="refs",
        database_identifier="identifiers",
        chemical_formula="formulas",
        smiles=unknown,
        inchi=unknown,
        chemical_name="names",
        uri=unknown,
        theoretical_neutral_mass="masses",
        adduct_ions=ions.list.join("|").replace("", None),
        reliability=pl.when(is_named).then(3 - reaches(SPECIES).cast(pl.Int32)).otherwise(4),
        best_id_confidence_measure=pl.when(is_named).then(pl.lit(_SCORE)),
        best_id_confidence_value="score",
    )
    values = pl.concat([lipids[result.names], unnamed[result.names]], how="vertical_relaxed")
    areas = as_matrix(values, result.names)
    figures = [mean_and_variation(areas[:, own]) for own in _groups(result).values()]
    by_group = [
        pl.Series(f"{title}[{number}]", np.asarray(pair[part]), nan_to_null=True).round_sig_figs(7)
        for part, title in enumerate(
            ("abundance_study_variable", "abundance_variation_study_variable")
        )
        for number, pair in enumerate(figures, 1)
    ]
    further = rows.select(**_options(rows, "class", "species", "level", "flags", "status"))
    return described.hstack([*_assays(values, result.names), *by_group, *further])


def export_mztab(result: Quantified, path: Path, unnamed: bool = False) -> None:
    """MetaboAnalyst drops all names if a tenth of the rows have none, so `unnamed` is asked for."""
    features = reported(result.features.filter(isotope=0))
    features = features if unnamed else features.drop_nulls("name")
    named = reported(monoisotopic(result.annotations))
    named = named.join(features.select("feature_id"), "feature_id", "semi", maintain_order="left")
    named = with_exact_masses(named).with_columns(SME_ID=_NUMBER)
    is_decided = pl.col("status").is_not_null() if "status" in named.columns else False
    called = named.filter((pl.col("rank") == 1) | is_decided).group_by("feature_id").agg("SME_ID")
    features = (
        with_exact_masses(features)
        .join(called, "feature_id", "left", maintain_order="left")
        .with_columns(SMF_ID=_NUMBER)
    )
    runs = runs_of(result, named)
    write_mztab(
        _metadata(result, runs.locations),
        _molecules(features, named, result),
        _features(features, result.names),
        _evidence(named, runs.references, result.record["version"]),
        path,
    )
