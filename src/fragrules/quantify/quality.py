"""Each lipid's quality figures, and the filters that rest on them."""

import numpy as np
import polars as pl

from fragrules.base.arrays import Bools, Floats
from fragrules.confidence.lipids import mean_and_variation
from fragrules.quantify import design
from fragrules.quantify.amounts import Amounts
from fragrules.quantify.measured import Log
from fragrules.quantify.options import QuantifyOptions
from fragrules.quantify.overlap import MOSTLY_ISOTOPE
from fragrules.quantify.sources import UNSHARED
from fragrules.quantify.statistics import counts, divided, medians

AMOUNT_COLUMNS = (
    "name", "class", "unit", "standard", "passed", "why_not", "blank_ratio", "qc_cv",
    "qc_cv_uncorrected", "sample_cv", "missing", "drift_corrected", "status", "level", "flags",
    "species", "formula", "polarity", "mz", "rt", "lipid_id",
)  # fmt: skip
FEWEST_FOR_CV = 3
_FIGURES = (
    "blank_ratio", "qc_cv", "qc_cv_uncorrected", "sample_cv", "missing", "best_blank_ratio",
    "least_missing",
)  # fmt: skip


def _variation(values: Floats) -> Floats:
    return np.where(counts(values) >= FEWEST_FOR_CV, mean_and_variation(values)[1], np.nan)


def _groups(injections: pl.DataFrame, study: Bools) -> list[Bools]:
    """The whole study, then each group that is large enough to speak for a lipid."""
    members = injections.with_row_index().filter(study).drop_nulls("group").group_by("group")
    rows = [own for own in members.agg("index")["index"].to_list() if len(own) > 1]
    return [study, *(np.isin(np.arange(len(study)), own) for own in rows)]


def _figures(amounts: Amounts, rows: Bools, covered: Bools) -> list[Floats]:
    injections, cells = amounts.measured.injections.filter(covered), np.ix_(rows, covered)
    values, areas = amounts.values[cells], np.nan_to_num(amounts.areas[cells])
    pools, study = design.pooled_qcs(injections), (injections["kind"] == "sample").to_numpy()
    groups = _groups(injections, study if study.any() else pools)
    # A blank in which no peak was found holds none of the lipid.
    blank = medians(areas[:, design.process_blanks(injections)])
    ratios = [divided(medians(areas[:, own]), blank) for own in groups]
    missing = [divided(100 * np.sum(~(values[:, own] > 0), axis=1), own.sum()) for own in groups]
    return [
        ratios[0], _variation(values[:, pools]), _variation(amounts.uncorrected[cells][:, pools]),
        _variation(values[:, study]), missing[0], np.fmax.reduce(ratios), np.fmin.reduce(missing),
    ]  # fmt: skip


def with_figures(amounts: Amounts) -> pl.DataFrame:
    """Each polarity is judged by the injections that were measured in it."""
    lipids = amounts.measured.lipids
    figures = np.full((len(_FIGURES), lipids.height), np.nan)
    for polarity, covered in amounts.measured.coverage().items():
        rows = lipids["polarity"].eq_missing(polarity).to_numpy()
        figures[:, rows] = _figures(amounts, rows, covered)
    return lipids.with_columns(
        pl.Series(name, own, nan_to_null=True).round_sig_figs(8)
        for name, own in zip(_FIGURES, figures, strict=True)
    )


def failing(lipids: pl.DataFrame, reason: str, test: pl.Expr | pl.Series) -> pl.DataFrame:
    """Adds a reason to `why_not`."""
    mark = pl.when(test).then(pl.lit(reason))
    reasons = pl.concat_str("why_not", mark, separator=",", ignore_nulls=True).replace("", None)
    return lipids.with_columns(why_not=reasons, passed=reasons.is_null())


def least_status(lipids: pl.DataFrame, log: Log) -> str:
    """A study without fragment scans would otherwise have nothing to show."""
    statuses = set(lipids["status"].drop_nulls().str.to_lowercase())
    if "confident" in statuses or "tentative" not in statuses:
        return "confident"
    log.warnings.append("no name is confident, so tentative ones may pass; see --status")
    return "tentative"


def with_verdicts(
    lipids: pl.DataFrame, options: QuantifyOptions, has_standards: bool
) -> pl.DataFrame:
    """A figure that cannot be had, such as a CV without QCs, fails nothing."""
    accepted, flags = ["confident", options.status], pl.col("flags").str.split(",").list
    tests = {
        "standard": pl.col("is_standard"),
        "no_standard": pl.col("standard").is_null() & ~pl.col("is_standard") & has_standards,
        "status": ~pl.col("status").str.to_lowercase().is_in(accepted),
        "blank_ratio": pl.col("best_blank_ratio") < options.min_blank_ratio,
        "qc_cv": pl.col("qc_cv") > options.max_qc_cv,
        "missing": pl.col("least_missing") > options.max_missing,
        MOSTLY_ISOTOPE: flags.contains(MOSTLY_ISOTOPE),
        UNSHARED: flags.contains(UNSHARED),
    }
    lipids = lipids.with_columns(why_not=pl.lit(None, pl.String))
    for reason, test in tests.items():
        lipids = failing(lipids, reason, test)
    return lipids


def reasons_of(lipids: pl.DataFrame) -> dict[str, int]:
    """How many lipids fail for each reason, the commonest first."""
    reasons = lipids["why_not"].drop_nulls().str.split(",").explode().drop_nulls()
    return dict(reasons.value_counts().sort("count", "why_not", descending=[True, False]).rows())


def describe_filters(
    lipids: pl.DataFrame, injections: pl.DataFrame, options: QuantifyOptions, log: Log
) -> None:
    study = (injections["kind"] == "sample").to_numpy()
    where = "the study samples" + (
        " or of one group" if len(_groups(injections, study)) > 2 else ""
    )
    status = "confident" + (" or tentative" if options.status == "tentative" else "")
    reasons = reasons_of(lipids)
    demands = {
        f"their annotation was {status}": lipids["status"].count(),
        "they had an internal standard": "no_standard" in reasons,
        f"the median area of {where} was at least {options.min_blank_ratio:g} times that of the "
        "blanks": lipids["blank_ratio"].count() and options.min_blank_ratio,
        f"their CV in the QCs was at most {options.max_qc_cv:g}%": lipids["qc_cv"].count(),
        f"at most {options.max_missing:g}% of {where} lacked a value": options.max_missing < 100,
        "their peak was not mostly another lipid's": {MOSTLY_ISOTOPE, UNSHARED} & set(reasons),
    }
    total, applied = (
        lipids.filter(~pl.col("is_standard")).height,
        [d for d in demands if demands[d]],
    )
    if applied:
        log.methods.append(
            f"Lipids were kept if {'; '.join(applied)}: {lipids['passed'].sum()} of {total} were."
        )
    for figure, lack in (("blank_ratio", "blanks"), ("qc_cv", f"{FEWEST_FOR_CV} QCs")):
        if lipids.height and not lipids[figure].count():
            log.info.append(f"without {lack}, nothing is filtered by {figure}")
    if lipids.height and not lipids["passed"].any():
        log.warnings.append("no lipid passes the filters, for the reasons in why_not")
