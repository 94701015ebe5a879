"""The report's plots as matplotlib figures. docs/report.md describes them."""

from fragrules.plots.runs import (
    chromatograms,
    class_counts,
    evidence,
    lipid_map,
    mass_error,
    spectrum,
)
from fragrules.plots.studies import across_samples, retention_deviation, tics
from fragrules.plots.targeted import transition
from fragrules.report.drawing import save

__all__ = [
    "across_samples",
    "chromatograms",
    "class_counts",
    "evidence",
    "lipid_map",
    "mass_error",
    "retention_deviation",
    "save",
    "spectrum",
    "tics",
    "transition",
]
