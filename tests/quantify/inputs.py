"""Constructed inputs with known amounts."""

import numpy as np
import polars as pl

from fragrules import quantify
from fragrules.chem.adduct import parse_adduct
from fragrules.chem.formula import parse_formula
from fragrules.export.quantified import Quantified
from fragrules.model.record import Record
from fragrules.model.tables import EVIDENCE_SCHEMA, conform
from fragrules.quantify.measured import Log
from fragrules.quantify.options import QuantifyOptions
from fragrules.quantify.pipeline import study_amounts, summarise
from fragrules.quantify.standards import read_spikes
from tests.builders import write

FORMULAS = {
    "PC 34:2": "C42H80NO8P", "PC 34:1": "C42H82NO8P", "PC 34:0": "C42H84NO8P",
    "PC 36:4": "C44H80NO8P", "PC 33:1(d7)": "C41H73D7NO8P", "TG 52:3": "C55H100O6",
    "TG 48:1(d7)": "C51H89D7O6", "PE 34:1": "C39H76NO8P", "LPC 16:0": "C24H50NO7P",
}  # fmt: skip


def files(folder, **options):
    """Options that hold line breaks become files."""
    return {
        key: write(folder / f"{key}.csv", value) if "\n" in str(value) else value
        for key, value in options.items()
    }


def of_table(folder, text, **options):
    return quantify.process(write(folder / "areas.csv", text), **files(folder, **options))


def values(result, name):
    return list(result.amounts.filter(name=name)[result.sample_names].row(0))


def cell(result, name, column):
    return result.amounts.filter(name=name)[column].item()


def ion(species, *areas, adduct="[M+H]+", rt=300.0, name="", shift=0.0, filled=(), **more):
    """A feature. With `name=None` it is unnamed, and `shift` moves its m/z."""
    own, name = parse_adduct(adduct), species if name == "" else name
    return {
        "name": name, "species": species, "class": species.split()[0], "adduct": adduct,
        "formula": name and FORMULAS[species], "rt": rt, "rt_start": rt - 6, "rt_end": rt + 6,
        "mz": own.mz(parse_formula(FORMULAS[species]).mass) + shift, "isotope": 0,
        "polarity": "positive" if own.polarity > 0 else "negative", "saturated": False,
        "level": "species", "score": 10.0, "flags": None, "areas": areas, "filled": filled,
    } | more  # fmt: skip


def of_study(folder, ions, names=None, evidence=(), samples=None, **options):
    """Ions of one name, time and polarity are one lipid; `also` names a second under a peak."""
    names = names or [f"s{n}" for n in range(len(ions[0]["areas"]))]
    features = pl.DataFrame(
        [
            {key: own[key] for key in own if key not in ("areas", "filled")}
            | {"feature_id": f"f{n}"}
            | dict(zip(names, own["areas"], strict=True))
            for n, own in enumerate(ions)
        ],
        schema_overrides=dict.fromkeys(names, pl.Float64) | {"flags": pl.String},
    )
    marks = [[n in own["filled"] for n in range(len(names))] for own in ions]
    filled = features.select("feature_id").hstack(
        pl.DataFrame(np.array(marks, int), names, orient="row")
    )
    rows = features
    if "also" in features.columns:
        rows = pl.concat([rows, rows.drop_nulls("also").with_columns(name="also", score=5.0)])
    lipids = (
        rows.drop_nulls("name")
        .group_by("name", "rt", "polarity", maintain_order=True)
        .agg(
            pl.col("class", "species", "formula", "level", "score", "flags", *names).first(),
            adducts=pl.col("adduct").str.join(" "),
            feature_ids=pl.col("feature_id").str.join(" | "),
        )
        .with_row_index("lipid_id", 1)
    )
    fragments = pl.DataFrame(
        list(evidence), ["feature_id", "name", "chain", "mz", "intensity"], orient="row"
    )
    design = pl.DataFrame({"sample": names, "kind": "sample"} | (samples or {}))
    record = Record.of(settings={"precursor_tolerance": "10ppm"}, batch={})
    tables = Quantified(
        features, lipids, pl.DataFrame(), conform(fragments, EVIDENCE_SCHEMA), design, pl.DataFrame,
        record, {"filled": filled},
    )  # fmt: skip
    chosen, log = QuantifyOptions().changed(**files(folder, **options)), Log()
    record["quantify"] = chosen.stated()
    amounts = study_amounts(tables, read_spikes(chosen, log), chosen, log)
    return summarise(amounts, chosen, record, log)
