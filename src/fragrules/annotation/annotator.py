"""Names the features of evidence by a rule set."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import polars as pl

from fragrules.base.arrays import Ints
from fragrules.base.progress import Progress, silent
from fragrules.confidence.artifacts import load_source_rules, with_artifacts
from fragrules.confidence.calibration import (
    calibrate,
)
from fragrules.confidence.decoys import neighbour_decoys, shifted_decoys
from fragrules.confidence.fdr import FEWEST_CALLS, with_q_values
from fragrules.confidence.retention import fit_retention, with_retention
from fragrules.engine.checked import checked_rules
from fragrules.engine.compile import Program, compile_rules
from fragrules.engine.explain import rule_outcomes
from fragrules.engine.match import Spectra
from fragrules.engine.rank import with_ranks
from fragrules.engine.search import Search, search, why_nothing
from fragrules.engine.tables import annotation_table, evidence_table, with_names
from fragrules.model.annotated import Annotated
from fragrules.model.evidence import Evidence, Notes
from fragrules.model.settings import Settings


@dataclass
class RuleAnnotated(Annotated):
    search: Search
    """The engine's state, with one row of `search.table` for each annotation."""

    def rule_outcomes(self, rows: Ints) -> pl.DataFrame:
        return rule_outcomes(self.search, rows)


class Annotator:
    """Loads and compiles the rules once, for any number of runs."""

    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.rules = checked_rules(settings, standards=True)
        self._source_rules = load_source_rules(settings.in_source_rules)
        self._programs: dict[frozenset[int], Program] = {}

    def program(self, evidence: Evidence) -> Program:
        signs = frozenset(evidence.features["polarity"].unique())
        if signs not in self._programs:
            entries = [entry for entry in self.rules.entries if entry.adduct.polarity in signs]
            self._programs[signs] = compile_rules(entries)
        return self._programs[signs]

    def annotate(self, evidence: Evidence, progress: Progress = silent) -> RuleAnnotated:
        """The given evidence is left as it is; the result's copy has the further notes."""
        evidence = replace(
            evidence, notes=Notes([*evidence.notes.info], [*evidence.notes.warnings])
        )
        step = f"Matching rules in {evidence.source}"
        progress(step, None)
        program = self.program(evidence)
        found = self._search(program, evidence, lambda done: progress(step, done))
        table = found.table
        return RuleAnnotated(
            evidence,
            annotation_table(table, evidence),
            evidence_table(table, program, evidence, found.spectra, found.matches),
            found,
        )

    def _search(
        self, program: Program, evidence: Evidence, advance: Callable[[float], None]
    ) -> Search:
        """The named, ranked and rated readings of the calibrated evidence."""
        settings, notes = self.settings, evidence.notes
        if not evidence.fragments.height and evidence.mode == "spectra":
            notes.warnings.append("the spectra hold no peaks, so names rest on mass alone")
        if settings.rt_range and (untimed := evidence.features["rt"].null_count()):
            notes.warnings.append(f"rt_range does not apply to {untimed} spectra without a time")
        if settings.mode != "auto" and evidence.mode in ("spectra", "peak-tables"):
            notes.info.append(f"mode {settings.mode} is not used for {evidence.mode}")
        evidence, settings, spread, offset, fragment_offset = calibrate(program, evidence, settings)
        spectra = Spectra.of(evidence, settings.fragment_tolerance, fragment_offset)
        found = search(
            program, evidence, settings, spread, offset, spectra, lambda done: advance(done / 3)
        )
        if not found.table.height:
            notes.warnings.append(f"no lipids: {why_nothing(found, settings)}")
        fits = fit_retention(found.table, program, evidence.rt_window)
        table = with_ranks(with_names(with_retention(found.table, fits), program, found.matches))
        table = with_artifacts(table, found, self._source_rules, settings.precursor_tolerance)

        def decoy_readings() -> Iterator[pl.DataFrame]:
            for done, make in enumerate((neighbour_decoys, shifted_decoys), 2):
                decoys = search(make(program), evidence, settings, spread, offset, spectra)
                advance(done / 3)
                yield with_retention(decoys.table, fits)

        rated = with_q_values(table, decoy_readings())
        if rated is None and table.height:
            text = f"fewer than {FEWEST_CALLS} names rest on fragments, so q-values are left empty"
            if settings.max_q is None:
                notes.info.append(text)
            else:
                notes.warnings.append(f"{text}, and no name passes max_q")
        table = table if rated is None else rated
        if settings.max_q is not None:
            table = (
                table.clear()
                if rated is None
                else table.filter(pl.col("q_value") <= settings.max_q)
            )
        return replace(found, table=table)
