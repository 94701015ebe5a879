"""Adds class probabilities to MetFrag's own results."""

from functools import cached_property
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import polars as pl

from fragrules.annotation.records import recorded, run_record
from fragrules.base.errors import FragrulesError, InputError, TextError
from fragrules.base.paths import Paths, source_names
from fragrules.chem.chain import total
from fragrules.chem.formula import parse_formula
from fragrules.engine.checked import checked_rules
from fragrules.engine.rank import SCORE_DIGITS
from fragrules.insilico.candidates import isomer_name, plain_class
from fragrules.insilico.model import ScoreModel
from fragrules.insilico.molecule import parse_smiles
from fragrules.insilico.options import recalled
from fragrules.insilico.readings import polarity_word
from fragrules.insilico.recognise import Recogniser, composition_of
from fragrules.insilico.selection import Selection, as_model
from fragrules.insilico.tables import Ranking, annotated, candidate_table, make_ranking
from fragrules.insilico.templates import drawable
from fragrules.io.formats import sample_name
from fragrules.io.metfrag import read_metfrag_result
from fragrules.io.structures import skipped_warnings, standardise
from fragrules.language.fragmentation import load_parameters
from fragrules.language.lipid_maps import class_of
from fragrules.language.ruleset import RuleSet
from fragrules.model.annotated import Annotated
from fragrules.model.evidence import Evidence, make_features, make_fragments, with_base_peaks
from fragrules.model.notes import Notes
from fragrules.model.record import read_record
from fragrules.model.settings import make_settings


class _Namer:
    """Class, species and name: from the structure, or else from a LIPID MAPS identifier."""

    def __init__(self, rules: RuleSet) -> None:
        self.classes, self.has_rdkit = rules.classes, find_spec("rdkit") is not None

    @cached_property
    def _recognise(self) -> Recogniser:
        return Recogniser(drawable(self.classes, Notes()))

    def __call__(
        self, identifier: str, text: str, structure: str | None
    ) -> tuple[str | None, str, str]:
        formula, class_name = parse_formula(text), class_of(identifier)
        species = str(formula)
        if structure and (self.has_rdkit or not class_name):
            smiles, _ = standardise(structure)
            if found := self._recognise(parse_smiles(smiles), smiles):
                lipid, chains, _ = found
                species = lipid.species_name(total(chains).code)
                return plain_class(lipid, self.classes), species, isomer_name(lipid, chains)
            return class_name, species, species
        for lipid in self.classes:
            if lipid.name == class_name and (summed := composition_of(formula - lipid.backbone)):
                species = lipid.species_name(summed.code)
        return class_name, species, species


def _sign(path: Path, ions: pl.Series, asked: int) -> int:
    """The polarity, which the ions' formulas end with."""
    stated = {{"+": 1, "-": -1}[sign] for sign in ions.str.extract(r"([+-])$").drop_nulls()}
    if len(stated | {asked} - {0}) == 1:
        return asked or stated.pop()
    cause = "its ions' polarities differ from each other or from --polarity"
    if not stated:
        cause = "the table does not show its polarity; give --polarity positive or negative"
    raise InputError(path, cause, code="no-polarity")


def _named(path: Path, candidates: pl.DataFrame, namer: _Namer, notes: Notes) -> pl.DataFrame:
    rows, skipped = [], []
    for row, line, *texts in candidates.select(
        "row", "line", "identifier", "formula", "structure"
    ).rows():
        try:
            rows.append((row, *namer(*texts)))
        except TextError as error:
            skipped.append((line, error.message))
    if not rows:
        raise InputError(path, f"no candidate can be read: {skipped[0][1]}", skipped[0][0])
    notes.warnings += skipped_warnings(path, skipped)
    schema = {"row": pl.UInt32, "class": pl.String, "species": pl.String, "name": pl.String}
    return candidates.join(pl.DataFrame(rows, schema, orient="row"), "row", maintain_order="left")


def _rank_table(
    path: Path, source: str, sign: int, namer: _Namer, selection: Selection
) -> tuple[Annotated, pl.DataFrame]:
    listed, peaks = read_metfrag_result(path)
    sign = _sign(path, peaks["ion"], sign)
    seen = peaks.unique("mz", keep="first").sort("mz")
    fragments = make_fragments(
        np.zeros(seen.height, np.int64), seen["mz"].to_numpy(), seen["intensity"].to_numpy()
    )
    features = make_features(feature_id=[sample_name(path)], polarity=[sign])
    evidence = Evidence(source, "spectra", with_base_peaks(features, fragments), fragments)
    evidence.notes.info.append(f"{listed.height} candidates, {polarity_word(sign)}")
    scores = _named(path, listed, namer, evidence.notes).with_columns(
        feature=pl.lit(0, pl.Int64),
        key=pl.when(pl.col("name") != pl.col("species"))
        .then("name")
        .otherwise(pl.coalesce("skeleton", "identifier")),
        score=pl.col("fragmenter_score").round(SCORE_DIGITS),
        structures="identifier",
        polarity=pl.lit(polarity_word(sign)),
        adduct=pl.lit(None, pl.String),
        expected_mz=pl.lit(None, pl.Float64),
        all_signal=pl.lit(None, pl.Float64),
        level=pl.lit("species"),
    )
    scores = scores.filter(pl.col("score") > 0)
    candidates, readings = selection.apply(scores, load_parameters().alike_within, evidence.notes)
    explained = (
        readings.select("row", reading=pl.int_range(pl.len()))
        .join(peaks.rename({"ion": "rule"}), "row", maintain_order="left_right")
        .with_columns(
            chain=pl.lit(None, pl.String),
            expected_mz=pl.lit(None, pl.Float64),
            coelution=pl.lit(None, pl.Float64),
        )
    )
    readings = readings.with_columns(name="species")
    return annotated(readings, explained, evidence), candidate_table(candidates, evidence)


@recorded
def rank_metfrag(
    tables: Paths = (),
    *,
    model: ScoreModel | str | Path | None = None,
    min_fcp: float | None = None,
    top: int | None = None,
    polarity: str | None = None,
    rules: Paths | None = None,
    config: str | Path | None = None,
) -> Ranking:
    """Name and judge the candidates of MetFrag result tables, each of which is one spectrum.

    Names stop at the species: the tables do not say which chain a fragment holds. There is
    no default `model`, as the scores of the shipped one are on another scale than MetFrag's.
    """
    settings = make_settings(config, rules=rules, polarity=polarity)
    paths, own = recalled(read_record(config), tables, model=model, min_fcp=min_fcp, top=top)
    model = model or own.model
    if not paths:
        raise FragrulesError("give at least one MetFrag result table")
    loaded, namer = as_model(model) if model else None, _Namer(checked_rules(settings))
    selection = Selection(loaded.classifiers if loaded else (), own.min_fcp, own.top)
    runs = [
        _rank_table(path, source, settings.sign, namer, selection)
        for path, source in zip(paths, source_names(paths), strict=True)
    ]
    notes = Notes()
    if not namer.has_rdkit:
        notes.info.append("RDKit is absent, so classes come from the LIPID MAPS identifiers")
    if loaded is None or loaded.fragmentation is not None:
        notes.warnings.append(
            f"fcp is {'only a rough guide' if loaded else 'empty'}: it needs a --model of "
            "MetFrag's own scores, which `fragrules insilico train` fits from a table of them"
        )
    return make_ranking(
        runs, run_record(settings, paths, **selection.record({"model": model})), notes
    )
