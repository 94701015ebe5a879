"""The work that is done on each run alone: finding its peaks, and naming them."""

import json
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from fragrules.annotation.annotator import Annotator
from fragrules.base.digests import file_digest
from fragrules.base.errors import InputError
from fragrules.base.resources import RULES, shipped_digest
from fragrules.base.textfile import noting_reads
from fragrules.batch.held_scans import held, hold
from fragrules.batch.store import Entry, Store
from fragrules.chem.tolerance import Tolerance, measurable_text, parse_measurable
from fragrules.io.acquisition import CHROMATOGRAPHIC, read_run
from fragrules.io.formats import detect_format
from fragrules.io.sample_sheet import Sample
from fragrules.model.evidence import POLARITIES, Evidence
from fragrules.model.scans import Scans
from fragrules.model.settings import Settings
from fragrules.signal.runs import read_linking, run_evidence
from fragrules.signal.scan_facts import allows_ion_trap

_FOR_NAMING_ONLY = {
    "rules", "preset", "classes", "adducts", "mobile_phase", "rt_range", "max_q",
    "fragment_tolerance", "in_source_rules", "internal_standards", "shipped_standards",
}  # fmt: skip


@dataclass(frozen=True)
class Run:
    """The stored peaks of one sample in one polarity."""

    sample: Sample
    sha256: str
    entry: Entry
    polarity: int
    mode: str
    peaks: int
    width: float
    """The run's coelution window in seconds: about a peak's width at half height."""
    warnings: list[str]
    tolerances: dict[str, str] = field(default_factory=dict)
    """Those that its scans gave, as the settings would state them."""
    isolation: float | None = None
    scratch: Path | None = None
    """The folder that may hold its survey scans."""

    @property
    def is_infusion(self) -> bool:
        return self.mode == "infusion"

    def used(self) -> dict[str, Tolerance]:
        return {key: parse_measurable(text) for key, text in self.tolerances.items()}

    def read(self, table: str, columns: list[str] | None = None) -> pl.DataFrame:
        """features, fragments or scans."""
        return self.entry.read(f"{POLARITIES[self.polarity]}-{table}", columns)

    def survey(self, settings: Settings) -> Scans:
        """The raw MS1 scans, which are too large for the store."""
        if self.scratch and (scans := held(_held_file(self.scratch, self.entry, self.polarity))):
            return scans
        path = self.sample.path
        if file_digest(path) != self.sha256:
            raise InputError(path, "it changed while the study was processed")
        mode = self.sample.mode or settings.mode
        mode = CHROMATOGRAPHIC if mode == "auto" and not self.is_infusion else mode
        halves = read_run(path, settings.sign, mode)
        return next(half.survey for half in halves if half.polarity == self.polarity)


def _held_file(scratch: Path, entry: Entry, polarity: int) -> Path:
    return scratch / f"{entry.folder.name}-{POLARITIES[polarity]}.npy"


def _scan_table(scans: Scans) -> pl.DataFrame:
    totals, filled = np.zeros(len(scans)), np.diff(scans.offsets) > 0
    totals[filled] = np.add.reduceat(scans.intensity, scans.offsets[:-1][filled], dtype=np.float64)
    return pl.DataFrame({"rt": scans.rt, "intensity": totals})


def _pick(sample: Sample, settings: Settings, entry: Entry, scratch: Path | None) -> dict[str, Any]:
    tables, halves = {}, []
    runs, early = read_linking(sample.path, settings)
    for run in runs:
        evidence = run_evidence(run, sample.name, settings, early)
        too_few = evidence.rt_window is None or len(run.survey) < settings.ms1.min_points
        if too_few and run.mode != "infusion":
            raise InputError(sample.path, "it has too few MS1 scans to find peaks in")
        if scratch:
            hold(run.survey, _held_file(scratch, entry, run.polarity))
        prefix = POLARITIES[run.polarity]
        tables[f"{prefix}-features"] = evidence.features
        tables[f"{prefix}-fragments"] = evidence.fragments
        tables[f"{prefix}-scans"] = _scan_table(run.survey)
        halves.append(
            {
                "polarity": run.polarity,
                "mode": evidence.mode,
                "peaks": evidence.features.height,
                "width": evidence.rt_window,
                "warnings": evidence.notes.warnings,
                "tolerances": {k: measurable_text(t) for k, t in evidence.tolerances.items()},
                "isolation": evidence.isolation,
            }
        )
    return entry.save(tables, {"runs": halves})


def pick_peaks(
    sample: Sample,
    settings: Settings,
    store: Store,
    mode: str | None = None,
    scratch: Path | None = None,
) -> tuple[list[Run], bool]:
    """The sample's runs, and whether the store had them. A `mode` overrides the sample's."""
    if detect_format(sample.path) not in ("mzml", "mzxml"):
        raise InputError(sample.path, "a study needs mzML or mzXML runs", code="wrong-format")
    settings = settings.model_copy(update={"mode": mode or sample.mode or settings.mode})
    sha256 = file_digest(sample.path)
    stated = settings.model_dump(mode="json", exclude=_FOR_NAMING_ONLY)
    entry = store.entry("peaks", sha256, stated, allows_ion_trap(settings.fragment_tolerance))
    stored = entry.facts()
    facts = stored or _pick(sample, settings, entry, scratch)
    runs = [Run(sample, sha256, entry, **half, scratch=scratch) for half in facts["runs"]]
    return runs, stored is not None


def rule_digests(settings: Settings) -> tuple[str, ...]:
    """Hashes of all that naming loads, such as a neighbouring class that lends a block."""
    with noting_reads() as opened:
        Annotator(settings)
    own = (path for path in dict.fromkeys(opened) if not path.is_relative_to(RULES))
    return shipped_digest(), *map(file_digest, own)


@lru_cache(maxsize=1)
def _annotator(settings: str, rules: tuple[str, ...]) -> Annotator:
    """The hashes of the `rules` keep a long-lived worker from using an edited file's old rules."""
    return Annotator(Settings.model_validate(json.loads(settings)))


def name_peaks(
    run: Run, settings: Settings, rules: tuple[str, ...], store: Store
) -> tuple[Entry, bool]:
    """The entry with the run's `annotations` and `evidence`, and whether the store had it."""
    stated = settings.model_dump(mode="json")
    entry = store.entry("names", run.entry.folder.name, run.polarity, stated, rules)
    if entry.facts() is not None:
        return entry, True
    evidence = Evidence("", run.mode, run.read("features"), run.read("fragments"), run.width)
    evidence.isolation = run.isolation
    evidence.tolerances = run.used()
    named = _annotator(json.dumps(stated), rules).annotate(evidence)
    rows = evidence.features.select("feature_id").with_row_index("peak")
    tables = {
        name: table.join(rows, "feature_id", maintain_order="left").drop("source", "feature_id")
        for name, table in (("annotations", named.annotations), ("evidence", named.matched))
    }
    used = {key: str(tolerance) for key, tolerance in named.search.evidence.tolerances.items()}
    entry.save(tables, {"warnings": named.evidence.notes.warnings, "tolerances": used})
    return entry, False
