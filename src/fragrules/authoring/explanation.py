"""Says why a lipid was called, or where it failed."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import permutations
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import polars as pl

from fragrules.annotation.annotator import Annotator, RuleAnnotated
from fragrules.annotation.polarity import with_polarity
from fragrules.base.arguments import public
from fragrules.base.arrays import Ints, Records
from fragrules.base.errors import FragrulesError, suggest
from fragrules.base.paths import Paths, as_paths
from fragrules.base.progress import Progress, silent
from fragrules.chem.names import parse_name, spellings
from fragrules.engine import layout as lay
from fragrules.engine.compile import chain_rows
from fragrules.engine.explain import outcomes_of
from fragrules.engine.match import by_mass, find_candidates, judge
from fragrules.engine.search import Search, searchable
from fragrules.language.ruleset import NamedLipid
from fragrules.model.settings import Settings, make_settings
from fragrules.model.tables import ARTIFACT
from fragrules.signal.inputs import load_evidence

SHOWN_IN_FULL = 5
_FAILURES = {
    lay.CLASS_VETOED: "an excluding fragment is present",
    lay.NO_CLASS_FRAGMENT: "the class fragments are missing",
    lay.NO_CHAINS: "no full set of chains is shown",
}
_VERDICT_SCHEMA = {
    "feature_id": pl.String, "mz": pl.Float64, "rt": pl.Float64, "class": pl.String,
    "adduct": pl.String, "called": pl.Boolean, "verdict": pl.String, "name": pl.String,
}  # fmt: skip


@dataclass
class Explanation:
    """`verdicts` has a row for each feature that fits the lipid's mass, or says that none does.

    If only a feature was asked for, `lipid` is empty and the rows are the lipids nearest to it.
    `rules` has each rule's outcome; its `row` is a row of `verdicts`. `str()` shows both.
    """

    lipid: str
    verdicts: pl.DataFrame
    rules: pl.DataFrame

    def __str__(self) -> str:
        lines = []
        for row, found in enumerate(self.verdicts.iter_rows(named=True)):
            where = f" at {found['feature_id']}, m/z {found['mz']:.4f}" if found["mz"] else ""
            where += f", {found['rt']:.1f} s" if found["rt"] is not None else ""
            lines.append(f"{found['name']} {found['adduct']}{where}: {found['verdict']}".lstrip())
            if row < SHOWN_IN_FULL and self.rules.height:
                lines += map(_rule_line, self.rules.filter(row=row).iter_rows(named=True))
        if self.verdicts["mz"].count() > SHOWN_IN_FULL:
            choice = "feature with --feature" if self.lipid else "lipid with --lipid"
            lines.append(f"Choose one {choice} to see its rules.")
        return "\n".join(lines)


class _Case(NamedTuple):
    """A row of the verdicts, and the outcomes of its rules if a feature fits."""

    lipid_class: str
    adduct: str
    verdict: str
    called: bool = False
    feature: tuple[str | None, float | None, float | None] = (None, None, None)
    """Its name, m/z and time."""
    rules: pl.DataFrame | None = None
    name: str = ""

    def promise(self) -> tuple[bool, int]:
        """Whether it is called, and how many peaks its rules find."""
        if self.rules is None:
            return self.called, -1
        return self.called, self.rules.filter("holds", "passed")["mz"].drop_nulls().n_unique()

    def row(self) -> tuple[Any, ...]:
        return *self.feature, self.lipid_class, self.adduct, self.called, self.verdict, self.name


def _rule_line(rule: dict[str, Any]) -> str:
    is_decisive = rule["demand"] in ("required", "excluding") and not rule["depth"]
    mark = "pass" if rule["passed"] else "FAIL" if is_decisive else "-"
    demand = f" ({rule['demand']})" if rule["demand"] != "optional" and not rule["depth"] else ""
    text = f"{'  ' * rule['depth']}{rule['rule']}{demand}"
    detail = ""
    if rule["expected_mz"] is not None:
        detail = f"{rule['expected_mz']:.4f}: no peak"
        if rule["mz"] is not None:
            distance = rule["mz"] - rule["expected_mz"]
            off = f"{rule['ppm']:+.1f} ppm" if abs(distance) < 0.1 else f"{distance:+.2f} Da"
            word = "found" if rule["holds"] else "nearest peak"
            detail = (
                f"{rule['expected_mz']:.4f}: {word} {rule['mz']:.4f} ({off}, {rule['percent']:g}%)"
            )
        if rule["min_percent"] and not rule["holds"]:
            detail += f"; needs {rule['min_percent']:g}%"
    return f"  {mark:4}  {rule['role']:8} {rule['chain'] or '':10} {text:38} {detail}".rstrip()


def _best_placement(found: Search, candidate: Records, named: NamedLipid) -> Any:
    """Of the ways to place the named chains, the one that passes most rules."""
    entry = int(candidate["entry"][0])
    kinds = named.lipid.kinds
    orders = [
        o
        for o in permutations(range(len(named.chains)))
        if all(kinds[i] == kinds[p] for p, i in enumerate(o))
    ]
    options = np.array(
        [chain_rows(found.program, entry, [named.chains[i].code for i in o]) for o in orders]
    )
    placed = (options >= 0).sum(axis=1)
    options = options[placed == placed.max()]
    outcomes = outcomes_of(found, np.repeat(candidate, len(options)), options)
    passes = np.bincount(
        outcomes.filter("passed", depth=0)["row"].to_numpy(), minlength=len(options)
    )
    return options[np.argmax(passes)]


def _unsearched(features: pl.DataFrame, row: int) -> str | None:
    own = features.row(int(row), named=True)
    if own["isotope"]:
        return f"the feature is an isotope peak (M+{own['isotope']}), and is not searched"
    return None if own["polarity"] else "the feature's polarity is not known; give --polarity"


def _verdict(
    run: RuleAnnotated, found: Search, candidate: Any, outcome: int, name: str
) -> tuple[bool, str, int | None]:
    """Whether the lipid is called, why, and its row of the annotations."""
    if outcome in _FAILURES:
        spectrum = found.spectra.records[candidate["feature"]]
        is_empty = spectrum["start"] == spectrum["stop"]
        cause = "the feature has no fragments" if is_empty else _FAILURES[outcome]
        return False, f"not called: {cause}", None
    rows = run.annotations.hstack(found.table.select("feature", "entry", "code")).with_row_index()
    rivals = rows.filter(feature=candidate["feature"])
    own = rivals.filter(entry=candidate["entry"], code=candidate["code"])
    if not own.height and (why := _unsearched(found.evidence.features, candidate["feature"])):
        return False, f"not called: {why}", None
    if not own.height:
        needed = found.program.entries[candidate["entry"]].ion.requires_adduct
        cause = (
            f"it needs a coeluting {' or '.join(needed)}"
            if needed
            else "max_q, rt_range or classes leaves it out"
        )
        return False, f"its fragments pass, but it is not reported: {cause}", None
    wanted = parse_name(name)
    same = [
        r
        for r in own.iter_rows(named=True)
        if len(wanted.chains) < 2 or parse_name(r["name"]).isomer_key == wanted.isomer_key
    ]
    if not same:
        return False, f"the species is called, but as {' and '.join(own['name'].head(3))}", None
    best = same[0]
    text = f"called as {best['name']}, rank {best['rank']}, score {best['score']:.1f}"
    if best["rank"] > 1:
        text += f"; {rivals['name'][0]} {rivals['adduct'][0]} leads with {rivals['score'][0]:.1f}"
    is_misplaced = wanted.placed and best["name"] not in spellings(name)
    if best["status"] == ARTIFACT:
        text += f"; it is an artifact ({best['origin']})"
    if is_misplaced:
        text += "; the position rules do not give the positions asked for"
    return not is_misplaced, text, best["index"]


def _nearest_miss(features: pl.DataFrame, wanted: float, settings: Settings) -> str:
    nearest = features.row(int(np.argmin(np.abs(features["mz"].to_numpy() - wanted))), named=True)
    return (
        f"no searched feature is within {settings.precursor_tolerance} of m/z "
        f"{wanted:.4f}; the nearest is {nearest['feature_id']} at {nearest['mz']:.4f} "
        f"({(nearest['mz'] / wanted - 1) * 1e6:+.0f} ppm)"
    ) + (", which is an isotope peak" if nearest["isotope"] else "")


def _miss_of(feature: pl.DataFrame, wanted: float, settings: Settings) -> str:
    own = feature["mz"][0]
    distance = f"{(own / wanted - 1) * 1e6:+.0f} ppm" if abs(own - wanted) < 0.1 else ""
    if abs(own - wanted) <= settings.precursor_tolerance.at(np.array([own]))[0]:
        return f"not called: the feature has the charge {feature['charge'][0]}"
    return (
        f"not called: it needs m/z {wanted:.4f} within {settings.precursor_tolerance}, and the "
        f"feature is {distance or f'{own - wanted:+.4f} Da'} off"
    )


def _row_of(run: RuleAnnotated, feature: str) -> Ints:
    return np.flatnonzero((run.evidence.features["feature_id"] == feature).to_numpy())


def _cases(
    run: RuleAnnotated, named: NamedLipid, name: str, settings: Settings, feature: str | None
) -> Iterator[_Case]:
    found, described = run.search, run.evidence.features.select("feature_id", "mz", "rt")
    features = found.evidence.features
    settings = settings.with_tolerances(found.evidence.tolerances)
    rows = searchable(found.evidence, settings)
    if feature is not None:
        rows = _row_of(run, feature)
    program = found.program
    candidates = find_candidates(program, found.evidence, rows, settings.precursor_tolerance)
    for index, (lipid, _, adduct) in enumerate(program.entries):
        if lipid is not named.lipid:
            continue
        listed = (program.precursors["entry"] == index) & (program.precursors["code"] == named.code)
        if not listed.any() or not len(rows):
            continue
        own = candidates[(candidates["entry"] == index) & (candidates["code"] == named.code)]
        wanted, is_polar = (
            program.precursors["mz"][listed][0],
            features["polarity"] == adduct.polarity,
        )
        if not len(own) and feature is None:
            text = _nearest_miss(features.filter(is_polar), wanted, settings)
            yield _Case(lipid.name, str(adduct), text, name=name)
        elif not len(own) and is_polar[int(rows[0])]:
            text, where = _miss_of(features[rows], wanted, settings), described.row(int(rows[0]))
            yield _Case(lipid.name, str(adduct), text, feature=where, name=name)
        _, outcomes = judge(program, found.spectra, own) if len(found.spectra.mz) else by_mass(own)
        for place, outcome in enumerate(outcomes.tolist()):
            candidate = own[place : place + 1]
            called, text, row = _verdict(run, found, candidate[0], outcome, name)
            if row is None:
                placement = _best_placement(found, candidate, named)
            else:
                placement = found.matches.readings["chains"][found.table["reading"][row]]
            where = described.row(int(candidate["feature"][0]))
            rules = outcomes_of(found, candidate, placement[None])
            yield _Case(lipid.name, str(adduct), text, called, where, rules, name)


def _nearest_lipids(run: RuleAnnotated, feature: str, settings: Settings) -> list[_Case]:
    """A feature's names, and each other species that has its mass, or else the nearest mass."""
    found, rows = run.search, _row_of(run, feature)
    program, features = found.program, found.evidence.features
    if not len(rows):
        return []
    where = run.evidence.features.select("feature_id", "mz", "rt").row(int(rows[0]))
    signs = np.sign(program.plans["charge"][program.precursors["entry"]])
    possible = program.precursors[signs == features["polarity"][int(rows[0])]]
    if (cause := _unsearched(features, rows[0])) or not len(possible):
        return [_Case("", "", cause or "the rules have no ion of its polarity", feature=where)]
    tolerance = settings.with_tolerances(found.evidence.tolerances).precursor_tolerance
    candidates = find_candidates(program, found.evidence, rows, tolerance)
    if none_fits := not len(candidates):
        candidates = possible[[np.argmin(np.abs(possible["mz"] - features["mz"][int(rows[0])]))]]
    cases = []
    for entry, code in candidates[["entry", "code"]].tolist():
        lipid, _, adduct = program.entries[entry]
        read = found.table.filter(feature=rows[0], entry=entry, code=code)["name"]
        name = read[0] if len(read) else lipid.species_name(code)
        own = _cases(run, NamedLipid(lipid, code, ()), name, settings, feature)
        cases += [case for case in own if case.adduct == str(adduct)]
    if none_fits:
        return [
            case._replace(verdict=f"{case.verdict}; no lipid of the rules is nearer")
            for case in cases
        ]
    called = run.annotations.filter(feature_id=feature).select("name", "adduct").rows()
    places = {key: place for place, key in reversed(list(enumerate(called)))}
    cases.sort(key=_Case.promise, reverse=True)
    return sorted(cases, key=lambda case: places.get((case.name, case.adduct), len(called)))


@public
def explain(
    input: str | Path,
    lipid: str | None = None,
    *,
    feature: str | None = None,
    fragments: Paths = (),
    progress: Progress | None = None,
    **settings: Any,
) -> Explanation:
    """Annotate a file, and say for one lipid what each rule found.

    With only a `feature`, say which lipids came nearest to it. Takes `annotate`'s settings.
    """
    if lipid is None and feature is None:
        raise FragrulesError("give a lipid (--lipid), a feature (--feature), or both")
    chosen = make_settings(**settings)
    annotator = Annotator(chosen)
    matches = [] if lipid is None else annotator.rules.find(lipid)
    tables = [*map(Path, as_paths(fragments))]
    runs = [
        annotator.annotate(with_polarity(e, annotator))
        for e in load_evidence(
            Path(input), chosen, tables, progress=progress or silent, try_both=True
        )
    ]
    ids = [name for run in runs for name in run.evidence.features["feature_id"]]
    if feature is not None and feature not in ids:
        raise FragrulesError(f'{input}: no feature is named "{feature}"; {suggest(feature, ids)}')
    if lipid is None:
        cases = [case for run in runs for case in _nearest_lipids(run, feature or "", chosen)]
    else:
        name = lipid.strip()
        cases = [c for run in runs for n in matches for c in _cases(run, n, name, chosen, feature)]
        cases.sort(key=_Case.promise, reverse=True)
    if matches and not cases:
        subject = "the file has no feature of" if feature is None else f"{feature} is not of"
        text = f"{subject} a polarity in which the rules look for this class"
        cases = [_Case(matches[0].lipid.name, "", text, name=lipid or "")]
    rules = [
        case.rules.with_columns(row=pl.lit(row))
        for row, case in enumerate(cases)
        if case.rules is not None
    ]
    verdicts = pl.DataFrame([case.row() for case in cases], _VERDICT_SCHEMA, orient="row")
    return Explanation(lipid or "", verdicts, pl.concat(rules) if rules else pl.DataFrame())
