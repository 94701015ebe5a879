"""The names of library entries as arrays of chains, and written back in shorthand."""

import re
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import polars as pl

from fragrules.base.arrays import Bools, Floats, Ints
from fragrules.chem.chain import ESTER, Composition
from fragrules.chem.names import ETHER_COUNTS, parse_name, read_chain
from fragrules.language.lipid_class import code_field, core_masses
from fragrules.language.model import MAX_CHAINS

_LABEL = r"(\[\S+\])$"
_ETHER_PREFIX = ["", *(f"{letter}O-" for letter in ETHER_COUNTS)]


@lru_cache(maxsize=1 << 16)
def _composition(code: int) -> str | None:
    return str(Composition.from_code(code)) if code else None


def compositions(codes: Ints) -> pl.Series:
    """Each code as text, such as `18:1;O2`; empty for 0."""
    distinct, inverse = np.unique(codes, return_inverse=True)
    return pl.Series(list(map(_composition, distinct.tolist())), dtype=pl.String).gather(inverse)


def _written(codes: Ints, ethers: Ints) -> pl.Series:
    prefixes = pl.Series(_ETHER_PREFIX).gather(np.minimum(ethers, MAX_CHAINS))
    return prefixes + compositions(codes)


@dataclass(frozen=True)
class LipidNames:
    """One row a name. What is not a lipid's name has no chains."""

    parts: pl.DataFrame
    """`head`, `label`, and `placed` for a name with a slash."""
    codes: Ints
    """By position in the name; 0 where there is no chain."""
    ethers: Ints

    def select(self, rows: Ints) -> "LipidNames":
        return LipidNames(self.parts[rows], self.codes[rows], self.ethers[rows])

    def masses(self) -> Floats:
        return core_masses(self.codes)

    def start_with_base(self) -> Bools:
        """Whether a name places a chain with oxygens first, as a sphingolipid's does."""
        return np.asarray(self.parts["placed"].to_numpy() & (code_field(self.codes[:, 0], 2) > 0))

    def species(self) -> pl.Series:
        """The sum compositions; empty for what is not a lipid."""
        esters = self.parts["esters"].to_numpy() * ESTER.code * self.codes.any(axis=1)
        sums = _written(self.codes.sum(axis=1) + esters, self.ethers.sum(axis=1))
        return self.parts["head"] + " " + sums + self.parts["label"]

    def ether_classes(self) -> pl.Series:
        """The class of each ether lipid, which no longer tells O- from P-; else empty."""
        return (self.parts["head"] + "-O").scatter(np.flatnonzero(~self.ethers.any(axis=1)), None)

    def chain_labels(self, rows: Ints, positions: Ints) -> pl.Series:
        """One chain of each of `rows`; empty where the position is -1."""
        labels = _written(self.codes.ravel(), self.ethers.ravel()).append(pl.Series([None]))
        return labels.gather(
            np.where(positions < 0, self.codes.size, rows * MAX_CHAINS + positions)
        )

    def with_chains(self, placed: Bools) -> pl.Series:
        """Unless `placed`, chains are sorted and joined with `_`."""
        order = unplaced_order(self.codes, self.ethers > 0)
        order[placed] = np.arange(MAX_CHAINS)
        codes, ethers = (np.take_along_axis(own, order, 1) for own in (self.codes, self.ethers))
        chains = [_written(codes[:, i], ethers[:, i]).rename(str(i)) for i in range(MAX_CHAINS)]
        body = pl.concat_str(chains, separator="_", ignore_nulls=True)
        body = pl.when(pl.Series(placed)).then(body.str.replace_all("_", "/")).otherwise(body)
        return self.parts.select(pl.concat_str("head", pl.lit(" "), body, "label")).to_series()


def unplaced_order(codes: Ints, leading: Bools) -> Ints:
    """How shorthand lists chains of unknown position: `leading` ones, plain ones, oxidised ones."""
    fields = [code_field(codes, place) for place in reversed(range(5))]
    return np.lexsort((*fields, code_field(codes, 2) > 0, ~leading), axis=1)


@lru_cache(maxsize=1 << 14)
def _coded(chain: str) -> tuple[int, int]:
    """Its code and ether bonds. A library's score does not tell P- from the O- of the same mass."""
    prefix, own, _ = read_chain(chain)
    bonds = ETHER_COUNTS[prefix[:-2]] if prefix else 0
    return own._replace(double_bonds=own.double_bonds + bonds * ("P" in prefix)).code, bonds


def read_names(names: pl.Series) -> LipidNames:
    """A class keeps the word that its library has for it."""
    labels = names.str.extract(_LABEL).fill_null("")
    parsed = [parse_name(name, synonyms=False) for name in names.str.replace(_LABEL, "")]
    coded = np.zeros((2, len(names), MAX_CHAINS), np.int64)
    for row, name in enumerate(parsed):
        if name.is_plain and len(chains := re.split("[/_]", name.body)) <= MAX_CHAINS:
            coded[:, row, : len(chains)].T[:] = [*map(_coded, chains)]
    parts = pl.DataFrame(
        [(name.head, name.placed, name.esters) for name in parsed],
        {"head": pl.String, "placed": pl.Boolean, "esters": pl.Int64},
        orient="row",
    )
    return LipidNames(parts.with_columns(label=labels), coded[0], coded[1] * (coded[0] > 0))
