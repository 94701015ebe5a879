"""The labelled sets of measured spectra, scored as `fragrules evaluate` does."""

import polars as pl

import fragrules
from benchmarks.common import data, read_rows
from fragrules.authoring.evaluation import by_class, judge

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


def spectra_file(name):
    return data(f"spectra/{name}.mgf")


def labels_file(name):
    return data(f"spectra/{name}.labels.tsv")


def labels(name):
    return read_rows(labels_file(name))


def annotate(name, **settings):
    return fragrules.annotate(spectra_file(name), **settings)


def figures(name, **settings):
    """What `fragrules evaluate` gives for all spectra of a set."""
    found = fragrules.evaluate(spectra_file(name), labels_file(name), **settings)
    return found.classes.drop("class").row(-1, named=True)


def score(annotations, known, max_q=None):
    """The same for names that are at hand, and some rows of labels. A share of nothing is 0."""
    if max_q is not None:
        annotations = annotations.filter(pl.col("q_value") <= max_q)
    names = {row["feature_id"]: row["structure"] or row["species"] for row in known}
    return by_class(judge(names, annotations)).drop("class").fill_null(0).row(-1, named=True)


def misnamed(name, **settings):
    """For a set of other compounds: its size, and how many get a name that is not their own."""
    compounds = {row["feature_id"]: row.get("compound", "").lower() for row in labels(name)}
    wrong = [
        row
        for row in annotate(name, **settings).annotations.filter(rank=1).to_dicts()
        if not (
            row["class"] in OWN_NAMES and OWN_NAMES[row["class"]] in compounds[row["feature_id"]]
        )
    ]
    return {
        "spectra": len(compounds),
        "misnamed": len({row["feature_id"] for row in wrong}),
        "confident": len({row["feature_id"] for row in wrong if row["status"] == "confident"}),
    }
