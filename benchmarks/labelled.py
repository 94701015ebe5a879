"""The labelled sets of measured spectra, and the reference scorer that judges calls on them."""

import sys
from importlib import import_module

import fragrules
from benchmarks.common import DATA, SHARED

PRESETS = {
    "tissue": "qtof",
    "oxidised": "qtof",
    "kidney": "qtof",
    "standards": "qtof",
    "iontrap": "iontrap",
    "nonlipid": "orbitrap",
}
"""The sets that the score's weights were fitted on, with their instruments."""
OTHER_LABORATORIES = ("oxylipins", "small_lipids", "hcd", "brain", "leiden", "algae", "adrenal")
NO_LIPIDS = ("nonlipid", "outside")
LIPIDS = (*(name for name in PRESETS if name not in NO_LIPIDS), *OTHER_LABORATORIES)
OWN_NAMES = {
    "AHL": "homoserine lactone",
    "BA-S": "sulfocholic",
    "CoQ": "coenzyme q",
    "NALeu": "leucine",
    "NAPhe": "phenylalanine",
}
"""The classes that cover compounds of `outside`, with a word of those compounds' names."""


def tool(name):
    """A module of ../shared/tools."""
    if str(SHARED / "tools") not in sys.path:
        sys.path.append(str(SHARED / "tools"))
    return import_module(name)


def labels(name):
    return tool("score_spectra").read(DATA / "spectra" / f"{name}.labels.tsv")


def annotate(name, **settings):
    return fragrules.annotate(DATA / "spectra" / f"{name}.mgf", **settings)


def as_rows(annotations):
    """As the tools read them from annotations.tsv."""
    return annotations.cast(str).fill_null("").to_dicts()


def score(annotations, known, max_q=None):
    return tool("score_spectra").score(as_rows(annotations), known, max_q)


def plain_rows(name, **settings):
    return as_rows(annotate(name, **settings).annotations)


def figures(name, **settings):
    """The scorer's figures for all first names, and `confident_*` for the confident ones."""
    scorer, rows, known = tool("score_spectra"), plain_rows(name, **settings), labels(name)
    sure = scorer.score(scorer.confident(rows), known)
    return scorer.score(rows, known) | {f"confident_{key}": value for key, value in sure.items()}


def misnamed(name, **settings):
    """For a set of other compounds: its size, and how many get a name that is not their own."""
    compounds = {row["feature_id"]: row.get("compound", "").lower() for row in labels(name)}
    wrong = [
        row
        for row in plain_rows(name, **settings)
        if row["rank"] == "1"
        and not (
            row["class"] in OWN_NAMES and OWN_NAMES[row["class"]] in compounds[row["feature_id"]]
        )
    ]
    return {
        "spectra": len(compounds),
        "misnamed": len({row["feature_id"] for row in wrong}),
        "confident": len({row["feature_id"] for row in wrong if row["status"] == "confident"}),
    }
