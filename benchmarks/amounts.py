"""Amounts on a real plasma study, and how their cost grows with a simulated one."""

import sys
import tempfile
from pathlib import Path

import numpy as np
import polars as pl

from benchmarks.common import data, fragrules, measure, print_table
from fragrules import quantify

LIPIDS, BATCH_SIZE, QC_EVERY = 1000, 100, 10
CLASSES = ("PC", "PE", "PI", "PS", "PG", "SM", "Cer", "DG", "TG", "CE")


class Plasma:
    """519 injections in six batches (Tan et al. 2022), with what their authors made of them."""

    def __init__(self, folder: Path, scratch: Path) -> None:
        self.folder, self.scratch = folder, scratch
        self.areas = self._read("areas.csv.gz")
        self.kept = (folder / "authors_kept.txt").read_text().splitlines()

    def _read(self, name: str) -> pl.DataFrame:
        return pl.read_csv(self.folder / name, infer_schema_length=None, null_values="NA")

    def quantified(self, areas: pl.DataFrame, standards: bool, **options):
        areas.write_csv(self.scratch / "areas.csv")
        if standards:
            options |= {
                "standards": self.folder / "standards.csv",
                "pairs": self.folder / "standard_of_lipid.csv",
                "standard_volume": "4.5uL",
                "sample_amount": "10uL",
            }
        return quantify.process(self.scratch / "areas.csv", **options)

    def largest_errors(self, result) -> tuple[float, ...]:
        """Relative, of the concentrations and blank ratios. Solvent holds no standards."""
        added = dict(self._read("standards.csv").rows())
        pairs = {lipid: own for lipid, *own in self._read("standard_of_lipid.csv").rows()}
        expected = np.array(
            [
                self.areas[name] / self.areas[standard] * factor * added[standard] / 1000 * 4.5 / 10
                for name in result.amounts["name"]
                for standard, factor in [pairs[name]]
            ]
        )
        spiked = (self.areas["QC_TYPE"] != "SBLK").to_numpy()
        errors = [(result.amounts[result.sample_names].to_numpy() / expected - 1)[:, spiked]]
        both = result.amounts.join(
            self._read("authors_qc_summary.csv"), left_on="name", right_on="LIPID"
        )
        errors.append(both["blank_ratio"] / both["SB_ratio"] - 1)
        return tuple(float(np.abs(np.asarray(own)).max()) for own in errors)

    def hidden_cv(self, standards: bool, first: int = 1, **options) -> float:
        """Every second pooled QC poses as a sample. Their median CV over the authors' lipids."""
        hidden = (self.areas["QC_TYPE"] == "BQC").arg_true()[first::2]
        kinds = self.areas["QC_TYPE"].clone().scatter(hidden, "SAMPLE")
        result = self.quantified(self.areas.with_columns(kinds), standards, **options)
        kept = result.amounts.filter(pl.col("name").is_in(self.kept))
        values = kept[result.sample_names].to_numpy()[:, hidden]
        return float(np.median(100 * values.std(axis=1, ddof=1) / values.mean(axis=1)))

    def planted_changes(self) -> np.ndarray:
        """The pools that pose as samples are raised 1.5-fold in three of the six batches."""
        hidden = (pl.col("QC_TYPE") == "BQC") & ((pl.col("QC_TYPE") == "BQC").cum_sum() % 2 == 0)
        raised = hidden & pl.col("BATCH").str.contains("[246]$")
        areas = self.areas.with_columns(
            pl.col(self.kept) * pl.when(raised).then(1.5).otherwise(1),
            QC_TYPE=pl.when(hidden).then(pl.lit("SAMPLE")).otherwise("QC_TYPE"),
            group=pl.when(raised).then(pl.lit("raised")).when(hidden).then(pl.lit("control")),
        )
        changes = self.quantified(areas, standards=True).comparisons
        return changes.filter(pl.col("name").is_in(self.kept), group="raised")[
            "fold_change"
        ].to_numpy()


def simulated_study(folder: Path, samples: int) -> list[str]:
    random, order = np.random.default_rng(0), np.arange(samples)
    names = [f"{CLASSES[n % 10]} {24 + n // 50}:{n // 10 % 5}" for n in range(LIPIDS)]
    is_qc = order % QC_EVERY == 3
    logs = random.normal(0, np.where(is_qc, 0.08, 0.4), (LIPIDS, samples))
    logs[: len(CLASSES)] /= 10
    logs += random.normal(0, 0.002, (LIPIDS, 1)) * (order % BATCH_SIZE) + 12
    labels = [f"s{n}" for n in order]
    areas = pl.DataFrame(np.exp(logs).round(1), labels, orient="row")
    areas.insert_column(0, pl.Series("name", names)).write_csv(folder / "areas.csv")
    groups = np.where(is_qc, "QC", np.where(order % 2, "case", "control"))
    sheet = {"sample": labels, "group": groups, "batch": order // BATCH_SIZE, "order": order}
    pl.DataFrame(sheet).write_csv(folder / "samples.csv")
    pl.DataFrame({"name": names[: len(CLASSES)], "amount (pmol)": 50}).write_csv(
        folder / "standards.csv"
    )
    return fragrules(
        "quantify", folder / "areas.csv", "--samples", folder / "samples.csv",
        "--standards", folder / "standards.csv", "-o", folder / f"out{samples}",
    )  # fmt: skip


def accuracy(scratch: Path) -> None:
    plasma = Plasma(data("amounts"), scratch)
    errors = plasma.largest_errors(plasma.quantified(plasma.areas, True, drift=False))
    titles = ["concentrations", "blank ratios"]
    print_table("Largest relative difference from the authors", titles, [errors])
    rows = [
        [name, f"from pool {first + 1}"]
        + [plasma.hidden_cv(standards, first, drift=drift) for drift in (False, True)]
        for name, standards in (("areas", False), ("ratios", True))
        for first in (1, 0)
    ]
    print_table("Median CV of hidden pools (%)", ["of", "hidden", "before", "after"], rows)
    quartiles = np.percentile(plasma.planted_changes(), [25, 50, 75])
    print_table("A planted 1.5-fold change", ["first quartile", "median", "third"], [quartiles])


def scaling(scratch: Path) -> None:
    costs = {n: measure(simulated_study(scratch, n), cpu_time=True) for n in (500, 5000)}
    rows = [[n, *cost, cost.seconds / costs[500].seconds] for n, cost in costs.items()]
    title = f"The whole command on {LIPIDS:,} simulated lipids"
    print_table(title, ["samples", "CPU seconds", "MB", "times as long"], rows)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        if sys.platform == "linux":
            scaling(Path(folder))
        accuracy(Path(folder))
