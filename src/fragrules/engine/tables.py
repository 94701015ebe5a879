"""Turns ranked readings into the tables that users see."""

from functools import cache

import numpy as np
import polars as pl

from fragrules.base.arrays import Records
from fragrules.chem.chain import PREFIX, Composition
from fragrules.chem.levels import LEVELS
from fragrules.engine import layout as lay
from fragrules.engine.compile import Program, once_a_program
from fragrules.engine.match import Matches, Spectra, retrace
from fragrules.language.lipid_class import LipidClass
from fragrules.model.evidence import Evidence
from fragrules.model.tables import ANNOTATION_SCHEMA, EVIDENCE_SCHEMA, conform, ppm

PARTS = {lay.CLASS_PART: "class", lay.POSITION_PART: "position"} | {
    slot: f"sn{slot + 1}" for slot in range(lay.MAX_SLOTS)
}
FLAGS = (
    "in_source", "other_adduct", "background", "isotope_overlap", "saturated", "mixed", "borrowed",
    "rt_outlier", "mass_outlier", "companion_missing", "companion_unchecked",
    "by_companion", "uncertain_chains", "ambiguous_chains", "tied",
)  # fmt: skip


def with_names(table: pl.DataFrame, program: Program, matches: Matches) -> pl.DataFrame:
    """Add name, class, species, formula and adduct. Each distinct name is written once."""
    species_name, codes = cache(LipidClass.species_name), program.chains["code"].tolist()

    def names(entry: int, code: int, level: int, *rows: int) -> tuple[str, ...]:
        lipid, _, adduct = program.entries[entry]
        name = species = species_name(lipid, code)
        if level >= lay.MOLECULAR:
            chains = [Composition.from_code(codes[row]) for row in rows if row >= 0]
            name = lipid.chain_name(chains, level == lay.POSITIONS)
        return name, lipid.name, species, lipid.formula_text(code), str(adduct)

    rows = matches.readings["chains"][table["reading"].to_numpy()]
    keys = table.select("entry", "code", "level").hstack(
        [pl.Series(f"chain{slot}", rows[:, slot].copy()) for slot in range(lay.MAX_SLOTS)]
    )
    distinct = keys.unique()
    columns = dict.fromkeys(("name", "class", "species", "formula", "adduct"), pl.String)
    written = pl.DataFrame([names(*key) for key in distinct.rows()], columns, orient="row")
    named = keys.join(distinct.hstack(written), keys.columns, "left", maintain_order="left")
    return table.hstack(named.select(*columns))


def annotation_table(table: pl.DataFrame, evidence: Evidence) -> pl.DataFrame:
    flags = pl.concat_str(
        [pl.when(flag).then(pl.lit(flag)) for flag in FLAGS if flag in table.columns],
        separator=",",
        ignore_nulls=True,
    )
    shown = table.with_columns(
        source=pl.lit(evidence.source),
        feature_id=evidence.features["feature_id"].gather(table["feature"]),
        mz=evidence.features["mz"].gather(table["feature"]),
        ppm=ppm("mz", "expected_mz"),
        level=pl.Series(LEVELS).gather(table["level"] - lay.PRECURSOR),
        flags=pl.when(flags != "").then(flags),
        adduct_group=pl.col("group").rank("dense"),
        n_fragments="peaks",
        explained=pl.col("explained").clip(0, 1).round(3),
    )
    return conform(shown, ANNOTATION_SCHEMA)


@once_a_program
def _rule_texts(program: Program) -> pl.Series:
    return pl.Series([source.text for source in program.sources], dtype=pl.String)


def describe_steps(
    steps: Records, candidates: Records, placements: Records, program: Program
) -> pl.DataFrame:
    """The role, chain, rule and expected m/z of each step that `retrace` recorded."""
    on_chain = (steps["part"] >= 0) & (steps["part"] < lay.MAX_SLOTS)
    rows = np.where(on_chain, placements[steps["reading"], steps["part"] % lay.MAX_SLOTS], -1)
    distinct, first, inverse = np.unique(rows, return_index=True, return_inverse=True)
    entries, parts = candidates["entry"][steps["reading"][first]], steps["part"][first]
    written: list[str | None] = []
    for row, entry, part in zip(distinct.tolist(), entries.tolist(), parts.tolist(), strict=True):
        if row < 0:
            written.append(None)
            continue
        chain = Composition.from_code(int(program.chains["code"][row]))
        written.append(f"{PREFIX[program.entries[entry].lipid.kinds[part]]}{chain}")
    roles = pl.Series([PARTS[part] for part in sorted(PARTS)])
    return pl.DataFrame(
        {
            "role": roles.gather(steps["part"].astype(np.int64) - lay.CLASS_PART),
            "chain": pl.Series(written, dtype=pl.String).gather(inverse),
            "rule": _rule_texts(program).gather(steps["node"].copy()),
            "expected_mz": pl.Series(steps["mz"].copy(), nan_to_null=True),
        }
    )


def evidence_table(
    table: pl.DataFrame, program: Program, evidence: Evidence, spectra: Spectra, matches: Matches
) -> pl.DataFrame:
    """Each matched fragment of each named reading."""
    candidates, placements = matches.placed(table["reading"].to_numpy())
    steps = retrace(program, spectra, candidates, placements, matches_only=True)
    if "by_companion" in table.columns:  # its own chains are not those of the name
        by_companion = table["by_companion"].to_numpy()[steps["reading"]]
        steps = steps.compress((steps["part"] < 0) | ~by_companion)
    searched = pl.Series("searched", spectra.mz[steps["peak"]])
    owners = table.select("feature", "name", "class", "adduct", "rank", "level")[
        steps["reading"].copy()
    ]
    peaks = evidence.fragments.drop("feature")[steps["peak"].copy()]
    rows = owners.hstack(describe_steps(steps, candidates, placements, program)).hstack(
        [*peaks, searched]
    )
    # Without known positions, a fragment belongs to a chain but to no sn number.
    unplaced = (pl.col("level") != lay.POSITIONS) & (pl.col("role") != "class")
    shown = rows.with_columns(
        source=pl.lit(evidence.source),
        feature_id=evidence.features["feature_id"].gather(rows["feature"]),
        role=pl.when(unplaced).then(pl.lit("chain")).otherwise("role"),
        ppm=ppm("searched", "expected_mz"),
        mz=pl.col("mz").round(5),
        intensity=pl.col("intensity").cast(pl.Float64).round_sig_figs(6),
        expected_mz=pl.col("expected_mz").round(5),
        coelution=pl.col("coelution").cast(pl.Float64).round(3),
    )
    once = pl.DataFrame(
        [
            pl.Series("reading", steps["reading"].copy()),
            pl.Series("peak", steps["peak"].copy()),
            shown["rule"],  # a class may list one ion in several conditions
            shown["chain"],
            shown["role"],
        ]
    )
    return conform(
        shown.filter(once.select(pl.struct(pl.all()).is_first_distinct()).to_series()),
        EVIDENCE_SCHEMA,
    )
