"""Names the features of a sample by libraries."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import polars as pl

from fragrules.annotation.polarity import settle_polarity
from fragrules.base.progress import Progress, silent
from fragrules.io.retention_windows import Window
from fragrules.library import tables
from fragrules.library.claims import with_claims
from fragrules.library.isotopes import isotope_numbers
from fragrules.library.options import Options
from fragrules.library.scoring import Scorer
from fragrules.library.shelf import Shelf
from fragrules.library.spectra import Sample, Spectra
from fragrules.library.windows import Windows
from fragrules.model.annotated import Annotated
from fragrules.model.evidence import POLARITIES, Evidence


def _with_isotopes(sample: Sample, options: Options) -> Sample:
    """This method's reading of isotopologues replaces that of peak detection."""
    features = sample.evidence.features
    in_source = Spectra(sample.in_source, features.height)
    numbers = pl.Series(isotope_numbers(features["mz"].to_numpy(), in_source, options))
    features = features.with_columns(
        isotope=numbers.cast(pl.Int8),
        isotope_of=pl.when(pl.col("isotope") == numbers).then("isotope_of"),
    )
    return replace(sample, evidence=replace(sample.evidence, features=features))


def with_polarity(
    sample: Sample, shelf: Shelf, windows: Sequence[Window], options: Options
) -> Sample:
    def search(evidence: Evidence) -> Annotated:
        return search_sample(replace(sample, evidence=evidence), shelf, windows, options)

    return replace(sample, evidence=settle_polarity(sample.evidence, shelf.settings, search))


def search_sample(
    sample: Sample,
    shelf: Shelf,
    windows: Sequence[Window],
    options: Options,
    progress: Progress = silent,
) -> Annotated:
    sample, settings = _with_isotopes(sample, options), shelf.settings
    evidence, notes = sample.evidence, sample.evidence.notes
    step = f"Matching libraries in {evidence.source}"
    progress(step, None)
    in_range = pl.col("rt").is_between(*settings.rt_range or (-np.inf, np.inf)).fill_null(True)
    annotations = [pl.DataFrame(schema=tables.ANNOTATION_COLUMNS)]
    matched = [pl.DataFrame(schema=tables.EVIDENCE_COLUMNS)]
    for sign, word in POLARITIES.items():
        wanted = evidence.features.select(in_range & (pl.col("polarity") == sign)).to_series()
        if not wanted.any():
            continue
        if (index := shelf.index(sign)) is None:
            notes.warnings.append(f"{wanted.sum()} features are {word}, but no chosen library is")
            continue
        notes.info.append(
            f"searched {len(index.starts)} {word} entries of {len(index.libraries)} libraries"
        )
        scorer = Scorer(sample, index, Windows(windows, index.libraries), settings, options)
        scored = scorer.search(np.flatnonzero(wanted.to_numpy()), lambda done: progress(step, done))
        if not scored.candidates.height:
            notes.warnings.append(
                f"no {word} entry has its parent within {settings.precursor_tolerance} of a "
                f"feature and an ion within {settings.fragment_tolerance} of one of its peaks"
            )
            continue
        scored = with_claims(scored, index, settings.fragment_tolerance)
        table = tables.ranked(scored, index, options.max_rank)
        ions = tables.matched_ions(table, scored)
        annotations.append(tables.annotation_table(table, ions, index, evidence))
        matched.append(tables.evidence_table(table, ions, annotations[-1], index))
    if not evidence.features.height:
        notes.warnings.append("there is no feature or target to annotate")
    ids = evidence.features["feature_id"]
    place = pl.col("feature_id").replace_strict(ids, np.arange(len(ids)), return_dtype=pl.Int64)
    in_order = (pl.concat(own).sort(place, maintain_order=True) for own in (annotations, matched))
    return Annotated(evidence, next(in_order), next(in_order))
