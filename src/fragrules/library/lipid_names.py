"""Reads the chains in the names of library entries, and writes names in shorthand."""

import re
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import polars as pl

from fragrules.base.arrays import Bools, Floats, Ints
from fragrules.base.errors import TextError
from fragrules.chem.chain import Composition, parse_composition
from fragrules.language.lipid_class import code_field, core_masses
from fragrules.language.model import MAX_CHAINS

# Older names: an optional sum composition, a word for the linkage, brackets, a trailing adduct.
_OLDER = r"^(?:\w+\(\S+\) )?(?:Plasm[ae]nyl-)?([\w-]+)\((\S+:\S+)\)(?:\+\w+)?$"
_BOND_POSITIONS = r"\((?:\d+[EZ],?)+\)"
_SHORTHAND = r"^(?<head>\S+) (?<body>[^\s\[]*\d:\d[^\s\[]*)(?<label>\[\S+\])?$"
_CHAIN = re.compile(r"(?:([dte]?)([OP])-|([mdt]))?(.*)")
_HYDROXYLS = {"m": 1, "d": 2, "t": 3}
_ETHERS = {"": 1, "d": 2, "t": 3, "e": 4}
_ETHER_PREFIX = {0: ""} | {count: f"{letter}O-" for letter, count in _ETHERS.items()}


def _read_chain(text: str) -> tuple[int, int]:
    """A chain's code, or -1 if it is none, and its ether bonds.

    A P- chain becomes the O- chain of the same mass: a library's score does not tell them apart.
    """
    times, ether, base, rest = found.groups() if (found := _CHAIN.fullmatch(text)) else [""] * 4
    try:
        chain = parse_composition(rest)
    except TextError:
        return -1, 0
    bonds = _ETHERS[times] if ether else 0
    return chain._replace(
        double_bonds=chain.double_bonds + bonds * (ether == "P"),
        oxygens=chain.oxygens + _HYDROXYLS.get(base, 0),
    ).code, bonds


@lru_cache(maxsize=1 << 16)
def _composition(code: int) -> str | None:
    return str(Composition.from_code(code)) if code else None


def compositions(codes: Ints) -> pl.Series:
    """Each code as text, such as `18:1;O2`; empty for 0."""
    distinct, inverse = np.unique(codes, return_inverse=True)
    return pl.Series(list(map(_composition, distinct.tolist())), dtype=pl.String).gather(inverse)


def _written(codes: Ints, ethers: Ints) -> pl.Series:
    prefixes = pl.Series(list(_ETHER_PREFIX.values())).gather(np.minimum(ethers, MAX_CHAINS))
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
        sums = _written(self.codes.sum(axis=1), self.ethers.sum(axis=1))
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


def read_names(names: pl.Series) -> LipidNames:
    """Understands `PC 16:0_18:1`, `PC(16:0/18:1(9Z))`, `Cer(d18:1/16:0)` and their like."""
    plain = names.str.replace_all(_BOND_POSITIONS, "").str.replace(_OLDER, "$1 $2")
    parts = plain.str.extract_groups(_SHORTHAND).struct.unnest()
    body = parts["body"].str.replace_all("/", "_", literal=True)
    texts = body.str.splitn("_", MAX_CHAINS).struct.unnest().unpivot()["value"].fill_null("0:0")
    distinct = texts.unique().sort()
    read = np.array([_read_chain(text) for text in distinct], np.int64).reshape(-1, 2)
    places = texts.cast(pl.Enum(distinct)).to_physical().to_numpy().reshape(MAX_CHAINS, -1).T
    codes, ethers = read[places, 0], read[places, 1]
    codes[(codes < 0).any(axis=1)] = 0
    described = parts.select(
        "head",
        pl.col("label").fill_null(""),
        placed=pl.col("body").str.contains("/", literal=True).fill_null(False),
    )
    return LipidNames(described, codes, ethers * (codes > 0))
