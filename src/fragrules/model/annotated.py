"""The names of one run, whichever method gave them."""

from dataclasses import dataclass

import polars as pl

from fragrules.base.arrays import Ints
from fragrules.model.evidence import Evidence


@dataclass
class Annotated:
    """The tables of one run of one polarity, and what they were made from."""

    evidence: Evidence
    annotations: pl.DataFrame
    matched: pl.DataFrame
    """The rows of evidence.tsv."""

    def rule_outcomes(self, rows: Ints) -> pl.DataFrame | None:
        """Each rule's outcome for rows of `annotations`; None if no rules gave the names."""
        return None
