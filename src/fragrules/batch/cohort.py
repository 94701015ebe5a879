"""The runs of one polarity, and what each step has made of them."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np
import polars as pl

from fragrules.base.arrays import Floats
from fragrules.batch.consensus import merge_annotations
from fragrules.batch.features import Grouped
from fragrules.batch.runs import Run
from fragrules.batch.store import Entry
from fragrules.chem.tolerance import Tolerance
from fragrules.model.evidence import POLARITIES
from fragrules.model.notes import Notes
from fragrules.model.tables import ANNOTATION_SCHEMA, EVIDENCE_SCHEMA, SPECTRA_SCHEMA
from fragrules.model.warp import Warp

TIC_POINTS = 500
NAMES_SHOWN = 5


@dataclass
class Cohort:
    runs: list[Run]
    warps: list[Warp]
    grouped: Grouped | None = None
    signals: dict[int, Entry] = field(default_factory=dict)
    """By index into `runs`, as are `names`."""
    names: dict[int, Entry] = field(default_factory=dict)

    @property
    def width(self) -> float:
        return float(np.median([run.width for run in self.runs]))

    def describe(self, notes: Notes, is_aligned: bool, tolerance: Tolerance) -> None:
        """Add what the user should know. A warning that many runs share is given once."""
        polarity = POLARITIES[self.runs[0].polarity]
        modes = Counter(run.mode for run in self.runs)
        text = f"{polarity}: {', '.join(f'{n} {mode}' for mode, n in sorted(modes.items()))} runs"
        if self.grouped:
            text += f"; peaks are grouped within {tolerance}"
            text += "" if self.runs[0].is_infusion else f" and {self.grouped.seconds:.1f} s"
        notes.info.append(text)
        concerned = defaultdict(list)
        for index, (run, warp) in enumerate(zip(self.runs, self.warps, strict=True)):
            warnings = [*run.warnings]
            if not run.peaks:
                warnings.append("no peak was found")
            elif is_aligned and len(self.runs) > 1 and not (warp.landmarks or run.is_infusion):
                warnings.append("not aligned, since too few peaks are shared with other runs")
            if index in self.names and run.mode != "ms1":
                warnings += (self.names[index].facts() or {}).get("warnings", [])
            for warning in warnings:
                concerned[warning].append(run.sample.name)
        for warning, names in concerned.items():
            more = f" and {len(names) - NAMES_SHOWN} more" if len(names) > NAMES_SHOWN else ""
            notes.warnings.append(f"{', '.join(names[:NAMES_SHOWN])}{more}: {warning}")

    def tolerances(self) -> Iterator[dict[str, str]]:
        """For the record: what each run's peaks were found and named with."""
        for index, run in enumerate(self.runs):
            facts = self.names[index].facts() if index in self.names else None
            picked = {key: str(own) for key, own in run.used().items()}
            labels = {"source": run.sample.name, "polarity": POLARITIES[run.polarity]}
            yield labels | picked | (facts or {}).get("tolerances", {})

    def _labelled(self, run: Run, table: pl.DataFrame) -> pl.DataFrame:
        labels = {"sample": run.sample.name, "polarity": POLARITIES[run.polarity]}
        return table.select(*(pl.lit(text).alias(name) for name, text in labels.items()), pl.all())

    def retention(self) -> Iterator[pl.DataFrame]:
        for run, warp in zip(self.runs, self.warps, strict=True):
            curve = pl.DataFrame({"rt": warp.knots.round(2), "deviation": warp.deviation.round(2)})
            yield self._labelled(run, curve)

    def tics(self) -> Iterator[pl.DataFrame]:
        """Thinned to the tallest scan of each stretch."""
        for run, warp in zip(self.runs, self.warps, strict=True):
            stretch = pl.int_range(pl.len()) * TIC_POINTS // pl.len()
            is_tallest = pl.col("intensity").rank("ordinal", descending=True).over("stretch") == 1
            scans = run.read("scans").with_columns(stretch=stretch).filter(is_tallest)
            aligned = pl.Series(warp.aligned(scans["rt"].to_numpy()))
            yield self._labelled(run, scans.select("rt", "intensity", aligned_rt=aligned))

    def filled_areas(self, grouped: Grouped) -> Floats:
        areas = grouped.areas.copy()
        for index, entry in self.signals.items():
            gaps = np.isnan(areas[index])
            areas[index, gaps] = entry.read("areas", ["area"])["area"].to_numpy()[gaps]
        return areas

    def _run_annotations(self, grouped: Grouped) -> Iterator[pl.DataFrame]:
        empty = pl.DataFrame(schema=ANNOTATION_SCHEMA).drop("source", "feature_id")
        yield empty.with_columns(
            peak=pl.lit(0, pl.UInt32), run=pl.lit(0, pl.Int32), feature=pl.lit(0, pl.Int32)
        )
        # What most runs take for an isotope peak gets no name from the few that do not.
        may_be_named = np.append(grouped.features["isotope"].to_numpy() == 0, False)
        for index, entry in sorted(self.names.items()):
            table = entry.read("annotations")
            feature = grouped.members[index][table["peak"].to_numpy()]
            table = table.with_columns(run=pl.lit(index, pl.Int32), feature=pl.Series(feature))
            yield table.filter(may_be_named[feature])

    def annotations(self, grouped: Grouped, only_first: bool) -> pl.DataFrame:
        """The merged names; `run` and `peak` say where each scored best."""
        merged = merge_annotations(self._run_annotations(grouped))
        merged = merged.filter(rank=1) if only_first else merged
        own = grouped.features.select("feature_id", "mz", "rt", "intensity")[merged["feature"]]
        source = pl.Series([run.sample.name for run in self.runs]).gather(merged["run"])
        return merged.with_columns(*own, source=source, scan_id=self._scan_ids(merged)).select(
            *ANNOTATION_SCHEMA, "n_runs", "agreement", "scan_id", "run", "peak"
        )

    def _scan_ids(self, annotations: pl.DataFrame) -> pl.Series:
        """Of each name's peak, in the run where it scored best."""
        ids = pl.repeat(None, annotations.height, dtype=pl.String, eager=True)
        places = annotations.select("run", "peak").with_row_index("row")
        for (index,), own in places.partition_by("run", as_dict=True).items():
            stored = self.runs[index].read("features", ["scan_id"])["scan_id"]
            ids.scatter(own["row"], stored.gather(own["peak"]))
        return ids

    def support(self, annotations: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
        """Each name's matched fragments, and the whole spectrum behind each feature's first."""
        matched = [pl.DataFrame(schema=EVIDENCE_SCHEMA)]
        spectra = [pl.DataFrame(schema=SPECTRA_SCHEMA)]
        keys = ["peak", "name", "class", "adduct"]
        marked = annotations.with_columns(is_first=pl.col("feature_id").is_first_distinct())
        for (index,), own in marked.partition_by("run", as_dict=True).items():
            evidence = self.names[index].read("evidence").drop("rank")
            names = own.select(*keys, "source", "feature_id", "rank")
            matched.append(
                evidence.join(names, keys, maintain_order="left").select(*EVIDENCE_SCHEMA)
            )
            firsts = own.filter("is_first").select("source", "feature_id", feature="peak")
            peaks = (
                self.runs[index].read("fragments").join(firsts, "feature", maintain_order="left")
            )
            spectra.append(
                peaks.select(
                    "source",
                    "feature_id",
                    pl.col("mz").round(5),
                    pl.col("intensity").cast(pl.Float64).round_sig_figs(6),
                )
            )
        number = pl.col("feature_id").str.extract(r"(\d+)").cast(pl.Int64)
        return (
            pl.concat(matched).sort(number, "rank", maintain_order=True),
            pl.concat(spectra).sort(number, maintain_order=True),
        )
