"""Names the features of evidence by a rule set."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import polars as pl

from fragrules.base.arrays import Bools, Ints
from fragrules.base.kept import kept
from fragrules.base.progress import Progress, silent
from fragrules.chem.tolerance import Tolerance
from fragrules.confidence.artifacts import load_source_rules
from fragrules.confidence.by_mass import with_mass_readings
from fragrules.confidence.calibration import calibrate
from fragrules.confidence.decision import decide
from fragrules.confidence.decoys import decoy_searches
from fragrules.confidence.fdr import FEWEST_CALLS
from fragrules.confidence.habits import competing_entries
from fragrules.engine.checked import checked_rules
from fragrules.engine.compile import Program, compile_rules
from fragrules.engine.explain import rule_outcomes
from fragrules.engine.match import Spectra
from fragrules.engine.search import Search, search, usual_spread, why_nothing
from fragrules.engine.tables import annotation_table, evidence_table
from fragrules.language.loader import SHIPPED
from fragrules.language.ruleset import Entry
from fragrules.model.annotated import Annotated
from fragrules.model.evidence import Evidence
from fragrules.model.notes import Notes
from fragrules.model.settings import Settings

SAME_ION_SPREADS = 4.0
"""How closely an ion must have the m/z that another ion of its lipid predicts."""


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
        unnarrowed = settings.model_copy(update={"classes": (), "mobile_phase": ()})
        everything = checked_rules(unnarrowed, standards=True)
        self.rules = everything.narrowed(settings.classes, mobile_phase=settings.mobile_phase)
        """The classes and adducts that are reported."""
        self._competing = everything.entries
        self._in_mobile_phase = everything.narrowed(mobile_phase=settings.mobile_phase).entries
        self._source_rules = load_source_rules(settings.in_source_rules)
        self._programs: dict[frozenset[int], Program] = {}
        self._masks: dict[tuple[Program, int], Bools] = {}

    def program(self, evidence: Evidence) -> Program:
        signs = frozenset(evidence.features["polarity"].unique())
        if signs not in self._programs:
            entries = [entry for entry in self._competing if entry.adduct.polarity in signs]
            self._programs[signs] = self._compiled(entries, signs)
        return self._programs[signs]

    def _compiled(self, entries: list[Entry], signs: frozenset[int]) -> Program:
        """One shipped set as it comes compiles to the same arrays at every start."""
        own = self.settings
        is_shipped = len(own.rules) == 1 and own.rules[0] in SHIPPED
        if own.internal_standards or own.adducts or not is_shipped:
            return compile_rules(entries)
        name = "_".join(map(str, (*own.rules, own.shipped_standards, *sorted(signs))))
        bare = kept(name, lambda: replace(compile_rules(entries), entries=()))
        return replace(bare, entries=entries)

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
            replace(evidence, tolerances=found.evidence.tolerances),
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
        spread = spread or usual_spread(settings.precursor_tolerance)
        search_with = partial(
            search,
            evidence=evidence,
            settings=settings,
            spread=spread,
            offset=offset,
            spectra=spectra,
        )
        found = search_with(program, advance=lambda done: advance(done / 3))
        searched = competing_entries(found, self._among(program, self._in_mobile_phase), notes)

        def only_searched(own: Search) -> Search:
            return replace(own, table=own.table.filter(searched[own.table["entry"].to_numpy()]))

        def counted(decoys: Callable[[], list[Search]]) -> Iterator[Search]:
            for done, own in enumerate(decoys(), 2):
                yield only_searched(own)
                advance(done / 3)

        closeness = Tolerance(SAME_ION_SPREADS * spread.ppm, SAME_ION_SPREADS * spread.daltons)
        with decoy_searches(program, search_with) as decoys:
            found = only_searched(with_mass_readings(found, settings, spread, offset))
            found = decide(found, counted(decoys), self._source_rules, closeness, searched)
        return replace(found, table=self._reported(found, settings, notes))

    def _reported(self, found: Search, settings: Settings, notes: Notes) -> pl.DataFrame:
        """Every class has competed; only now are the others' features left out."""
        table = found.table
        if not table.height:
            notes.warnings.append(f"no lipids: {why_nothing(found, settings)}")
            return table
        if not table["q_value"].count():
            text = f"fewer than {FEWEST_CALLS} names rest on fragments, so q-values are left empty"
            if settings.max_q is None:
                notes.info.append(text)
            else:
                notes.warnings.append(f"{text}, and no name passes max_q")
        wanted = self._among(found.program, self.rules.entries)[table["entry"].to_numpy()]
        table = table.filter(wanted).filter(pl.col("called").any().over("feature"))
        if not table.height:
            notes.warnings.append("no lipids: other classes or adducts than the chosen fit better")
        return (
            table if settings.max_q is None else table.filter(pl.col("q_value") <= settings.max_q)
        )

    def _among(self, program: Program, entries: Sequence[Entry]) -> Bools:
        """`entries` are some of this annotator's own, and live as long as it does."""
        if (key := (program, id(entries))) not in self._masks:
            chosen = {(id(lipid), id(ion), adduct) for lipid, ion, adduct in entries}
            own = [(id(e.lipid), id(e.ion), e.adduct) in chosen for e in program.entries]
            self._masks[key] = np.array(own, bool)
        return self._masks[key]
