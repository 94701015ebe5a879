"""Labelled spectra, and which of them are of the class that is learned."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from fragrules.base.arrays import Floats
from fragrules.base.errors import FragrulesError, suggest
from fragrules.chem.adduct import Adduct, parse_adduct
from fragrules.chem.chain import NO_LABEL, PREFIX, Composition, Kind, linkage, total
from fragrules.chem.formula import CARBON_13_SHIFT, Formula
from fragrules.chem.names import ParsedName, ether_prefix, parse_name
from fragrules.chem.tolerance import Tolerance
from fragrules.engine.match import PRECURSOR_WIDTH
from fragrules.io.labels import LabelText
from fragrules.language.model import MAX_CHAINS
from fragrules.model.evidence import Evidence
from fragrules.model.notes import Notes

FEWEST_SPECIES = 3
MOST_PEAKS = 60
SHOULDER = 0.06
"""A small peak this close to a tall one, in daltons, is its side or the detector's echo."""
USUAL_CARBONS = 18
"""Of one chain, for guessing how many a sum composition has."""


@dataclass(frozen=True, eq=False)
class Specimen:
    """A labelled spectrum. `sum` and `chains` are filled for those of the class."""

    row: int
    feature_id: str
    label: ParsedName
    precursor: float
    polarity: int
    mz: Floats
    height: Floats
    """As a share of the tallest peak beside the precursor, which is left out."""
    survival: float
    """What is left of the precursor, as a share of the base peak."""
    adduct: Adduct | None
    sum: Composition = NO_LABEL
    chains: tuple[Composition, ...] = ()
    """In the order of the class's positions; empty if the label is a sum."""

    def __str__(self) -> str:
        return f"{self.feature_id} ({self.label})"


class Outline(NamedTuple):
    """A class without its rules."""

    name: str
    head: str
    kinds: tuple[Kind, ...]
    formula: Formula = Formula()

    @property
    def backbone(self) -> Formula:
        return self.formula + linkage(self.kinds)


def count_species(specimens: Iterable[Specimen]) -> int:
    return len({specimen.sum for specimen in specimens})


def counted(specimens: Sequence[Specimen]) -> str:
    return f"{len(specimens)} {'spectrum' if len(specimens) == 1 else 'spectra'}"


def some_of(specimens: Sequence[Specimen]) -> str:
    return ", ".join(map(str, specimens[:3])) + (" and others" if len(specimens) > 3 else "")


def _fragments(
    mz: Floats, height: Floats, precursor: float, width: Tolerance
) -> tuple[Floats, ...]:
    """The tallest peaks beside the precursor. Each hides its smaller neighbours and its 13C."""
    kept = np.flatnonzero(np.abs(mz - precursor) > PRECURSOR_WIDTH)
    kept = kept[np.argsort(-height[kept], kind="stable")][: 2 * MOST_PEAKS]
    apart = np.abs(mz[kept, None] - mz[kept])
    is_shoulder = (apart <= SHOULDER) & (3 * height[kept, None] <= height[kept])
    is_isotope = np.abs(mz[kept, None] - CARBON_13_SHIFT - mz[kept]) <= width.at(mz[kept])
    is_isotope &= 1.5 * height[kept, None] <= height[kept]
    is_near = (apart <= width.at(mz[kept])) | is_shoulder | is_isotope
    kept = np.sort(kept[~np.tril(is_near, -1).any(axis=1)][:MOST_PEAKS])
    return mz[kept], height[kept] / height[kept].max(initial=1e-30)


def specimens_of(
    evidence: Evidence, labels: Mapping[str, LabelText], tolerance: Tolerance
) -> list[Specimen]:
    offsets = evidence.fragment_offsets()
    all_mz = evidence.fragments["mz"].to_numpy()
    all_heights = evidence.fragments["intensity"].to_numpy().astype(np.float64)
    found = []
    features = evidence.features.select("feature_id", "mz", "polarity")
    for row, (key, precursor, polarity) in enumerate(features.rows()):
        if (label := labels.get(key)) is None:
            continue
        own = slice(offsets[row], offsets[row + 1])
        mz, height = all_mz[own], all_heights[own]
        left = height[np.abs(mz - precursor) <= tolerance.at(precursor)].max(initial=0)
        peaks, shares = _fragments(mz, height, precursor, tolerance)
        adduct = parse_adduct(label.adduct) if label.adduct else None
        if adduct and not adduct.charge:
            adduct = parse_adduct(f"[{adduct.name}]{'+' if polarity > 0 else '-'}")
        survival = float(left / height.max(initial=1e-30))
        name = parse_name(label.name)
        found.append(Specimen(row, key, name, precursor, polarity, peaks, shares, survival, adduct))
    return found


def head_of(name: str, specimens: Sequence[Specimen], notes: Notes) -> str:
    """What the labels of the class start with."""
    heads = Counter(s.label.head for s in specimens if s.label.head)
    for head in (name, name.rpartition("-")[0]):
        if head in heads:
            return head
    if len(heads) == 1:
        notes.info.append(f"all labels start with {min(heads)}, and so will the names of {name}")
        return min(heads)
    raise FragrulesError(
        f"no label starts with {name}; {suggest(name, heads) if heads else 'the labels are empty'} "
        "(--shorthand says what the labels of the class start with)",
        "too-few-spectra",
    )


def _written_kinds(label: ParsedName, has_base: bool) -> tuple[Kind, ...]:
    ethers: dict[str, Kind] = {PREFIX["alkyl"]: "alkyl", PREFIX["alkenyl"]: "alkenyl"}
    kinds = [ethers.get(prefix, "acyl") for prefix in label.prefixes]
    if has_base:
        kinds[0] = "base"
    return tuple(sorted(kinds, key=lambda kind: kind == "acyl"))


def kinds_of(name: str, labels: Sequence[ParsedName], notes: Notes) -> tuple[Kind, ...]:
    """The kinds of chain that most labels have. A name such as X-O asks for the ethers."""
    prefix = f"{name.rpartition('-')[2]}-"
    labels = [label for label in labels if prefix in label.prefixes] or labels
    detailed = [label for label in labels if len(label.chains) > 1]
    has_base = bool(np.mean([label.chains[0].oxygens >= 2 for label in detailed or labels]) > 0.8)
    kinds = Counter(_written_kinds(n, has_base) for n in detailed or labels).most_common(1)[0][0]
    if not detailed:
        count = int(np.median([label.total.carbons for label in labels]) / USUAL_CARBONS + 0.4)
        further: tuple[Kind, ...] = ("acyl",)
        kinds += further * (min(count, MAX_CHAINS) - 1)
        if len(kinds) > 1 or has_base:
            notes.warnings.append(
                f"no label lists several chains, so they are taken to be {','.join(kinds)}; "
                "give --chains if they are not"
            )
    return kinds


def _as_member(specimen: Specimen, kinds: Sequence[Kind]) -> Specimen | None:
    label = specimen.label
    if kinds[0] == "base" and not label.chains[0].oxygens:
        return None
    wanted = [PREFIX[kind] for kind in kinds]
    if len(label.chains) == len(kinds) and sorted(label.prefixes) == sorted(wanted):
        left = list(zip(label.prefixes, label.chains, strict=True))
        if "base" not in kinds and not label.placed:
            left.sort(key=lambda pair: pair[1].oxygens)
        chains = [left.pop([p for p, _ in left].index(prefix))[1] for prefix in wanted]
        return replace(specimen, sum=total(chains), chains=tuple(chains))
    if len(label.chains) > 1 or len(kinds) == 1:
        return None
    (prefix,), (summed,) = label.prefixes, label.chains
    if prefix == ether_prefix(kinds):
        double_bonds = summed.double_bonds - kinds.count("alkenyl")
        summed = summed._replace(double_bonds=double_bonds)
    elif prefix != PREFIX["alkenyl"] or "alkenyl" not in kinds:
        return None
    return replace(specimen, sum=summed) if summed.double_bonds >= 0 else None


def members_of(outline: Outline, named: Sequence[Specimen], notes: Notes) -> list[Specimen]:
    """Those of the spectra with the class's shorthand that have its kinds of chain."""
    read = [(s, _as_member(s, outline.kinds)) for s in named]
    if not any(member for _, member in read):
        raise FragrulesError(
            f"no label of {outline.head} has the chains {','.join(outline.kinds)}: "
            f"{some_of(named)}",
            "too-few-spectra",
        )
    if others := [specimen for specimen, member in read if member is None]:
        notes.info.append(
            f"counted as another class, for other chains than {','.join(outline.kinds)}: "
            f"{counted(others)}, {some_of(others)}"
        )
    return [member for _, member in read if member]


def need_species(members: Sequence[Specimen], name: str) -> None:
    if (count := count_species(members)) < FEWEST_SPECIES:
        raise FragrulesError(
            f"{name} has {counted(members)} of only {count} species; give spectra "
            f"of at least {FEWEST_SPECIES} sum compositions, in one adduct. With fewer, "
            "an ion of the head group cannot be told from a loss or from an ion of a chain",
            "too-few-spectra",
        )
