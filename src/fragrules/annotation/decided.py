"""A run's names after a user's decisions."""

from dataclasses import dataclass

import polars as pl

from fragrules.annotation.result import feature_table
from fragrules.base.arrays import Ints
from fragrules.curation.curator import Curator
from fragrules.model.annotated import Annotated
from fragrules.model.record import Record


@dataclass
class Decided(Annotated):
    before: Annotated
    earlier_rows: pl.Series

    def rule_outcomes(self, rows: Ints) -> pl.DataFrame | None:
        """A name that the user brought has none."""
        pairs = pl.DataFrame({"now": rows, "then": self.earlier_rows.gather(rows)}).drop_nulls()
        outcomes = self.before.rule_outcomes(pairs["then"].to_numpy()) if pairs.height else None
        if outcomes is None:
            return None
        return outcomes.with_columns(pl.col("row").replace_strict(pairs["then"], pairs["now"]))


def decided(run: Annotated, curator: Curator, record: Record) -> Decided:
    own = curator.apply(feature_table(run.evidence), run.annotations, run.matched, record)
    numbered = own.annotations.with_columns(pl.col("adduct_group").rank("dense").cast(pl.Int32))
    return Decided(run.evidence, numbered, own.evidence, run, own.earlier_rows)
