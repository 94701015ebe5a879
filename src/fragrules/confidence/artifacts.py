"""Explains features as ions that a coeluting lipid, or the background, has made."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import polars as pl

from fragrules.base.arrays import Bools, Floats, Ints, pairs_within
from fragrules.base.binding import load_model
from fragrules.base.resources import RULES
from fragrules.confidence.coelution import Coelution
from fragrules.confidence.habits import entry_table, neutral_masses
from fragrules.engine import layout as lay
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
_LINKS = {
    "feature": pl.UInt32, "parent": pl.Int64, "product": pl.Int64, "kind": pl.String,
    "relation": pl.String,
}  # fmt: skip


def load_source_rules(path: str | None) -> InSourceFile:
    file = Path(path) if path else RULES / "artifacts" / "in_source.yaml"
    return load_model(InSourceFile, file)


def _links(
    features: Ints, parents: Ints | None, kind: str, relation: str, products: Ints | None = None
) -> pl.DataFrame:
    nothing = [None] * len(features)
    columns = {
        "feature": features,
        "parent": nothing if parents is None else parents,
        "product": nothing if products is None else products,
        "kind": [kind] * len(features),
        "relation": [relation] * len(features),
    }
    return pl.DataFrame(columns, _LINKS)


def _shares_chains(parents: pl.DataFrame, products: pl.DataFrame, found: Search) -> Bools:
    """Row by row: whether the product's chains can be the parent's, or all but one, or one."""
    program = found.program
    counts = np.array([len(entry.lipid.pools) for entry in program.entries])
    kept, whole = counts[products["entry"].to_numpy()], counts[parents["entry"].to_numpy()]
    own, total = products["code"].to_numpy(), parents["code"].to_numpy()
    single = np.where(kept == 1, own, total - own)
    rows = found.matches.readings["chains"][parents["reading"].to_numpy()]
    is_chain = ((rows >= 0) & (program.chains["code"][rows] == single[:, None])).any(axis=1)
    could_be = np.isin(total - own, program.chains["code"][program.chains["rare"] == 0])
    known = parents["level"].to_numpy() >= lay.MOLECULAR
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
        names = pl.Series([entry.lipid.name for entry in found.program.entries], dtype=pl.String)
        columns = ("reading", "feature", "entry", "code", "level", "species_id", "expected_mz")
        self.parents, self.table = (
            own.select(*columns, "intensity", **{"class": names.gather(own["entry"])})
            for own in (parents, table)
        )
        self.mass = neutral_masses(parents, self.entries)
        self.charge = self.entries["z"].to_numpy()[parents["entry"].to_numpy()]
        self.mz, self.features, self.readings = (
            parents[name].to_numpy() for name in ("expected_mz", "feature", "reading")
        )

    def _at(self, rows: Ints, mz: Floats, kind: str, relation: str) -> pl.DataFrame:
        """The features at an m/z of each of some parents, if their heights are plausible."""
        above, found = self.coelution.find(self.features[rows], mz)
        asked = self.features[rows]
        intensity, rows = self.coelution.intensity, rows[above]
        ratio = intensity[found] / np.maximum(intensity[self.features[rows]], 1e-9)
        limit = self.tallest_product if kind == IN_SOURCE else TALLEST_SATELLITE
        least = pl.DataFrame({"f": found, "r": ratio}).group_by("f").min()["r"].to_numpy()
        if kind != IN_SOURCE and len(least := least[least <= limit]) >= FEWEST_OF_KIND:
            limit = min(limit, ABOVE_USUAL * float(np.quantile(least, 0.75)))
        kept = ratio <= limit
        if self.is_infusion and not self._is_habit(asked, self.features[rows[kept]]):
            kept[:] = False
        return _links(found[kept], self.readings[rows[kept]], kind, relation)

    def _is_habit(self, parents: Ints, showing: Ints) -> bool:
        """Without retention a lone coincidence of mass says nothing; most tall ions must agree."""
        parents = np.unique(parents)
        tallest = parents[np.argsort(-self.coelution.intensity[parents], kind="stable")[:JURY]]
        return 2 * int(np.isin(tallest, showing).sum()) > len(tallest)

    def in_source(self, rules: InSourceFile) -> Iterator[pl.DataFrame]:
        for breakup in rules.in_source:
            rows = np.flatnonzero(self.parents["class"].is_in(breakup.parents).to_numpy())
            if breakup.polarity:
                rows = rows[(self.charge[rows] > 0) == (breakup.polarity == "positive")]
            if not len(rows):
                continue
            for loss in breakup.losses:
                left = self.mz[rows] - loss.mass / np.abs(self.charge[rows])
                yield self._at(rows, left, IN_SOURCE, f"loss of {loss} from")
            products = self.table.filter(pl.col("class").is_in(breakup.products))
            above, below = self.coelution.pairs(self.parents[rows], products)
            if len(above) and len(self.found.program.chains):
                large, small = self.parents[rows[above]], products[below]
                fits = (small["intensity"] <= self.tallest_product * large["intensity"]).to_numpy()
                fits = fits & _shares_chains(large, small, self.found)
                feature, product = (small[n].to_numpy()[fits] for n in ("feature", "species_id"))
                parent = large["reading"].to_numpy()[fits]
                yield _links(feature, parent, IN_SOURCE, "in-source product of", product)

    def adducts(self, rules: InSourceFile, searched: Bools) -> Iterator[pl.DataFrame]:
        """Only those that the class does not search: the others compete as readings."""
        lipids = self.entries["lipid"].to_numpy()[self.parents["entry"].to_numpy()]
        for stray in rules.stray_adducts:
            having = self.entries.filter(searched, ion=str(stray))["lipid"].to_numpy()
            rows = np.flatnonzero(~np.isin(lipids, having) & (self.charge * stray.charge > 0))
            yield self._at(rows, stray.mz(self.mass[rows]), OTHER_ADDUCT, f"{stray} of")
        every = np.arange(len(self.mz))
        for name, cluster in rules.clusters.items():
            heavier = self.mz + cluster.change.mass / np.abs(self.charge)
            yield self._at(every, heavier, OTHER_ADDUCT, f"{name} cluster of")
        if rules.dimers:
            tall = np.argsort(-self.coelution.intensity[self.features], kind="stable")[
                : self.dimer_parents
            ]
            ions, neutrals = self.coelution.pairs(self.parents[tall], self.parents[tall])
            ions, neutrals = np.append(tall[ions], every), np.append(tall[neutrals], every)
            both = self.mz[ions] + self.mass[neutrals] / np.abs(self.charge[ions])
            yield self._at(ions, both, OTHER_ADDUCT, "dimer of")

    def background(self, rules: InSourceFile) -> Iterator[pl.DataFrame]:
        run = self.coelution
        order = np.argsort(run.mz, kind="stable")
        if contaminants := [
            (adduct.mz(formula.mass), adduct.polarity, f"{name} {adduct}")
            for name, formula in rules.contaminants.items()
            for adduct in rules.contaminant_adducts
        ]:
            mz, signs, names = map(np.array, zip(*contaminants, strict=True))
            rows, found = pairs_within(run.mz[order], mz, run.tolerance.at(mz))
            same = run.polarity[order[found]] == signs[rows]
            links = _links(order[found[same]], None, BACKGROUND, "")
            yield links.with_columns(
                relation=pl.Series(names[rows[same]].tolist(), dtype=pl.String)
            )
        mz = run.mz[order]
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
        yield _links(
            repeated.to_numpy(), None, BACKGROUND, "background that recurs all through the run"
        )

    def links(self, rules: InSourceFile, searched: Bools) -> pl.DataFrame:
        """Each way to explain a `feature` by a `parent` reading, the tallest parent first."""
        parts = [*self.in_source(rules), *self.adducts(rules, searched), *self.background(rules)]
        parents = self.parents.select(
            parent="reading",
            parent_feature="feature",
            parent_species="species_id",
            height="intensity",
        )
        links = pl.concat(parts).join(parents, "parent", "left", maintain_order="left")
        # A product does not make its own parent, whichever of the two is taller.
        products = links.filter(kind=IN_SOURCE).select(
            parent_feature="feature", feature="parent_feature"
        )
        backwards = links.filter(kind=OTHER_ADDUCT).join(products, products.columns, "semi")
        links = links.join(backwards, ["feature", "parent", "kind"], "anti", maintain_order="left")
        return links.sort("height", descending=True, nulls_last=True, maintain_order=True)
