"""Explains features as ions that a coeluting lipid, or the background, has made."""

from collections.abc import Iterator, Sequence
from itertools import product
from pathlib import Path
from typing import NamedTuple

import numpy as np
import polars as pl

from fragrules.base.arrays import Bools, Floats, Ints, pairs_within
from fragrules.base.binding import load_model
from fragrules.base.resources import RULES
from fragrules.confidence.coelution import Coelution
from fragrules.confidence.habits import entry_table, neutral_masses
from fragrules.engine import layout as lay
from fragrules.engine.compile import Program, once_a_program
from fragrules.engine.search import Search
from fragrules.language.in_source import InSourceFile

IN_SOURCE, OTHER_ADDUCT, BACKGROUND = "in_source", "other_adduct", "background"
TALLEST_PRODUCT = 10.0
"""A product may be taller than what is left of its parent, but not without bound."""
TALLEST_INFUSED_PRODUCT = 0.05
"""In an infusion every lipid meets all its possible parents, so only a small one is suspect."""
TALLEST_SATELLITE = 0.5
ABOVE_USUAL = 5.0
"""A satellite this many times taller than others of its kind is more than a satellite."""
FEWEST_OF_KIND = 4
JURY = 9
DIMER_PARENTS, INFUSED_DIMER_PARENTS = 300, 10
REPEATS, REPEAT_HEIGHT, REPEAT_SPAN = 8, 5.0, 0.3
"""An m/z with this many peaks of like height, over this share of the run, is always there."""


class _Links(NamedTuple):
    """The features that one relation explains."""

    kind: str
    relation: str
    feature: Ints
    parent: Ints | None = None
    """A reading."""
    product: Ints | None = None
    """The species that the feature must be."""


class _Readings(NamedTuple):
    """Some columns of a table of readings. Each relation takes a few rows, which arrays do fast."""

    reading: Ints
    feature: Ints
    entry: Ints
    code: Ints
    level: Ints
    species_id: Ints
    expected_mz: Floats
    intensity: Floats

    @staticmethod
    def of(table: pl.DataFrame) -> "_Readings":
        return _Readings._make(table[name].to_numpy() for name in _Readings._fields)

    def at(self, rows: Ints) -> "_Readings":
        return _Readings._make(column[rows] for column in self)


def load_source_rules(path: str | None) -> InSourceFile:
    file = Path(path) if path else RULES / "artifacts" / "in_source.yaml"
    return load_model(InSourceFile, file)


def _as_table(parts: Sequence[_Links]) -> pl.DataFrame:
    sizes = [len(part.feature) for part in parts]
    owners = np.repeat(np.arange(len(parts)), sizes)
    kinds, relations, features, parents, products = zip(*parts, strict=True)

    def joined(columns: Sequence[Ints | None]) -> pl.Series:
        filled = [np.full(n, -1) if c is None else c for c, n in zip(columns, sizes, strict=True)]
        return pl.Series(np.concatenate(filled)).replace(-1, None)

    return pl.DataFrame({
        "feature": np.concatenate(features).astype(np.uint32),
        "parent": joined(parents), "product": joined(products),
        "kind": pl.Series(kinds).gather(owners), "relation": pl.Series(relations).gather(owners),
    })  # fmt: skip


@once_a_program
def _chain_counts(program: Program) -> Ints:
    return np.array([len(entry.lipid.pools) for entry in program.entries])


def _shares_chains(parents: _Readings, products: _Readings, found: Search) -> Bools:
    """Row by row: whether the product's chains can be the parent's, or all but one, or one."""
    program, own, total = found.program, products.code, parents.code
    kept, whole = _chain_counts(program)[products.entry], _chain_counts(program)[parents.entry]
    single = np.where(kept == 1, own, total - own)
    rows = found.matches.readings["chains"][parents.reading]
    is_chain = ((rows >= 0) & (program.chains["code"][rows] == single[:, None])).any(axis=1)
    could_be = np.isin(total - own, program.chains["code"][program.chains["rare"] == 0])
    known = parents.level >= lay.MOLECULAR
    shared = np.where(kept == whole, own == total, np.where(known, is_chain, could_be))
    return np.asarray(shared | (kept == 0))


class Explainer:
    """`parents` are the readings that may have made other ions; `table` has all readings."""

    def __init__(
        self, parents: pl.DataFrame, table: pl.DataFrame, found: Search, coelution: Coelution
    ) -> None:
        self.found, self.coelution = found, coelution
        self.is_infusion = is_infusion = found.evidence.mode == "infusion"
        self.tallest_product = TALLEST_INFUSED_PRODUCT if is_infusion else TALLEST_PRODUCT
        self.dimer_parents = INFUSED_DIMER_PARENTS if is_infusion else DIMER_PARENTS
        self.entries = entry_table(found.program)
        self.classes = np.array([entry.lipid.name for entry in found.program.entries])
        self.parents, self.table = _Readings.of(parents), _Readings.of(table)
        self.mass = neutral_masses(parents, self.entries)
        self.charge = self.entries["z"].to_numpy()[self.parents.entry]
        self.mz, self.features = self.parents.expected_mz, self.parents.feature

    def _of_classes(self, readings: _Readings, classes: Sequence[str]) -> Ints:
        return np.flatnonzero(np.isin(self.classes, classes).take(readings.entry))

    def _at(self, rows: Ints, mz: Floats, kind: str, relation: str) -> _Links:
        """The features at an m/z of each of some parents, if their heights are plausible."""
        asked = self.features[rows]
        above, found = self.coelution.find(asked, mz)
        intensity, rows = self.coelution.intensity, rows[above]
        ratio = intensity[found] / np.maximum(intensity[self.features[rows]], 1e-9)
        limit = self.tallest_product if kind == IN_SOURCE else TALLEST_SATELLITE
        order = np.argsort(ratio)
        least = ratio[order[np.unique(found[order], return_index=True)[1]]]  # of each feature
        if kind != IN_SOURCE and len(least := least[least <= limit]) >= FEWEST_OF_KIND:
            limit = min(limit, ABOVE_USUAL * float(np.quantile(least, 0.75)))
        kept = ratio <= limit
        if self.is_infusion and not self._is_habit(asked, self.features[rows[kept]]):
            kept[:] = False
        return _Links(kind, relation, found[kept], self.parents.reading[rows[kept]])

    def _is_habit(self, parents: Ints, showing: Ints) -> bool:
        """Without retention a lone coincidence of mass says nothing; most tall ions must agree."""
        parents = np.unique(parents)
        tallest = parents[np.argsort(-self.coelution.intensity[parents], kind="stable")[:JURY]]
        return 2 * int(np.isin(tallest, showing).sum()) > len(tallest)

    def in_source(self, rules: InSourceFile) -> Iterator[_Links]:
        for breakup in rules.in_source:
            rows = self._of_classes(self.parents, breakup.parents)
            if breakup.polarity:
                rows = rows[(self.charge[rows] > 0) == (breakup.polarity == "positive")]
            if not len(rows):
                continue
            for loss in breakup.losses:
                left = self.mz[rows] - loss.mass / np.abs(self.charge[rows])
                yield self._at(rows, left, IN_SOURCE, f"loss of {loss} from")
            products = self._of_classes(self.table, breakup.products)
            above, below = self.coelution.pairs(self.features[rows], self.table.feature[products])
            if len(above) and len(self.found.program.chains):
                large, small = self.parents.at(rows[above]), self.table.at(products[below])
                fits = small.intensity <= self.tallest_product * large.intensity
                fits &= _shares_chains(large, small, self.found)
                links = small.feature[fits], large.reading[fits], small.species_id[fits]
                yield _Links(IN_SOURCE, "in-source product of", *links)

    def adducts(self, rules: InSourceFile, searched: Bools) -> Iterator[_Links]:
        """Only those that the class does not search: the others compete as readings."""
        lipids, ions = self.entries["lipid"].to_numpy(), self.entries["ion"].to_numpy()
        for stray in rules.stray_adducts:
            lacks = ~np.isin(lipids, lipids[searched & (ions == str(stray))])
            rows = np.flatnonzero(lacks[self.parents.entry] & (self.charge * stray.charge > 0))
            yield self._at(rows, stray.mz(self.mass[rows]), OTHER_ADDUCT, f"{stray} of")
        every = np.arange(len(self.mz))
        for name, cluster in rules.clusters.items():
            heavier = self.mz + cluster.change.mass / np.abs(self.charge)
            yield self._at(every, heavier, OTHER_ADDUCT, f"{name} cluster of")
        if rules.dimers:
            tall = np.argsort(-self.coelution.intensity[self.features], kind="stable")[
                : self.dimer_parents
            ]
            ions, neutrals = self.coelution.pairs(self.features[tall], self.features[tall])
            ions, neutrals = np.append(tall[ions], every), np.append(tall[neutrals], every)
            both = self.mz[ions] + self.mass[neutrals] / np.abs(self.charge[ions])
            yield self._at(ions, both, OTHER_ADDUCT, "dimer of")

    def background(self, rules: InSourceFile) -> Iterator[_Links]:
        run = self.coelution
        order, mz = run.by_mz, run.sorted_mz
        ions = [*product(rules.contaminants.items(), rules.contaminant_adducts)]
        wanted = np.array([adduct.mz(formula.mass) for (_, formula), adduct in ions])
        rows, found = pairs_within(mz, wanted, run.tolerance.at(wanted))
        for row in np.unique(rows):
            (name, _), adduct = ions[row]
            features = order[found[rows == row]]
            same = run.polarity[features] == adduct.polarity
            yield _Links(BACKGROUND, f"{name} {adduct}", features[same])
        apart = np.diff(mz, prepend=0) > np.minimum(run.tolerance.at(mz) / 2, 0.01)
        traces = pl.DataFrame({
            "feature": order, "trace": np.cumsum(apart), "rt": run.rt[order],
            "intensity": run.intensity[order],
        })  # fmt: skip
        usual = pl.col("intensity").median()
        alike = pl.col("intensity").is_between(usual / REPEAT_HEIGHT, usual * REPEAT_HEIGHT)
        traces = traces.filter(pl.len().over("trace") >= REPEATS).filter(alike.over("trace"))
        span = (pl.col("rt").max() - pl.col("rt").min()) >= REPEAT_SPAN * np.ptp(run.rt)
        repeated = traces.filter((span & (pl.len() >= REPEATS)).over("trace"))["feature"]
        yield _Links(BACKGROUND, "background that recurs all through the run", repeated.to_numpy())

    def links(self, rules: InSourceFile, searched: Bools) -> pl.DataFrame:
        """Each way to explain a `feature` by a `parent` reading, the tallest parent first."""
        parts = [*self.in_source(rules), *self.adducts(rules, searched), *self.background(rules)]
        parents = pl.DataFrame({
            "parent": self.parents.reading, "parent_feature": self.features,
            "parent_species": self.parents.species_id, "height": self.parents.intensity,
        }, nan_to_null=True)  # fmt: skip
        links = _as_table(parts).join(parents, "parent", "left", maintain_order="left")
        # A product does not make its own parent, whichever of the two is taller.
        products = links.filter(kind=IN_SOURCE).select(
            parent_feature="feature", feature="parent_feature"
        )
        backwards = links.filter(kind=OTHER_ADDUCT).join(products, products.columns, "semi")
        links = links.join(backwards, ["feature", "parent", "kind"], "anti", maintain_order="left")
        return links.sort("height", descending=True, nulls_last=True, maintain_order=True)
