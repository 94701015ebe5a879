"""Makes library entries from measured spectra."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
import polars as pl

from fragrules.base.arrays import Bools, Floats
from fragrules.base.errors import FragrulesError, InputError
from fragrules.io.formats import detect_format
from fragrules.io.library_csv import Library, adduct_charge
from fragrules.io.peak_list import read_peak_list
from fragrules.io.spectra import Header
from fragrules.io.spectrum_files import read_spectra
from fragrules.library.options import BuildOptions
from fragrules.model.notes import Notes

_UNKNOWN_ADDUCT = {1: "[M+?]+", -1: "[M+?]-"}


class Reference(NamedTuple):
    """A measured spectrum of a known compound."""

    name: str
    adduct: str
    parent: float
    mz: Floats
    intensity: Floats


def share_weights(is_marker: Bools, sizes: Floats, marker_weight: float) -> Floats:
    """Markers share `marker_weight` by size and the others the rest; one kind alone gets all."""
    markers, others = sizes[is_marker].sum(), sizes[~is_marker].sum()
    if not (markers and others):
        return np.asarray(sizes / sizes.sum())
    units = np.where(is_marker, marker_weight / markers, (1 - marker_weight) / others)
    return np.asarray(sizes * units)


def make_entry(reference: Reference, options: BuildOptions) -> Library:
    """The parent takes the place of its own peak, and is a weak ion if it has none."""
    name, adduct, parent, mz, intensity = reference
    share = intensity / intensity.max()
    is_parent = np.abs(mz - parent) <= options.tolerance.at(parent)
    # A heavier peak is no fragment, unless it has lost a charge.
    kept = (share > options.noise) & ~is_parent & (mz < parent * abs(adduct_charge(adduct)))
    order = np.argsort(-mz[kept], kind="stable")
    shares = np.append(share[is_parent].max(initial=0), share[kept][order])
    weights = share_weights(
        shares > options.marker_threshold, np.ones(len(shares)), options.marker_weight
    )
    ions = [adduct, *(f"fragment{number}" for number in range(1, len(shares)))]
    row = np.append(parent, mz[kept][order])
    return Library(f"{name} {adduct}", "", ions, weights, pl.Series([name]), row[None])


def _joined(group: list[Reference], options: BuildOptions) -> Reference:
    """Of peaks within the tolerance of each other, the tallest in its own spectrum stays."""
    mz = np.concatenate([own.mz for own in group])
    share = np.concatenate([own.intensity / own.intensity.max() for own in group])
    order = np.argsort(mz, kind="stable")
    mz, share = mz[order], share[order]
    cluster = np.cumsum(np.diff(mz, prepend=-np.inf) > options.tolerance.at(mz))
    order = np.lexsort((-share, cluster))
    tallest = order[np.diff(cluster[order], prepend=0) > 0]
    parent = sorted(own.parent for own in group)[len(group) // 2]
    return group[0]._replace(parent=parent, mz=mz[tallest], intensity=share[tallest])


def merged(references: list[Reference], options: BuildOptions) -> list[Reference]:
    """One spectrum for each name, adduct and nominal parent mass."""
    groups: dict[tuple[str, str, int], list[Reference]] = defaultdict(list)
    for own in references:
        groups[own.name.casefold(), own.adduct, round(own.parent)].append(own)
    return [_joined(group, options) if len(group) > 1 else group[0] for group in groups.values()]


def _adduct(header: Header, default: str | None) -> str | None:
    stated = header.fields.get("precursortype") or header.fields.get("adduct") or ""
    for adduct in (stated, default or "", _UNKNOWN_ADDUCT.get(header.polarity, "")):
        charge = adduct_charge(adduct)
        if charge and charge * header.polarity >= 0:
            return adduct
    return None


def _records(path: Path, adduct: str | None, notes: Notes) -> Iterator[Reference]:
    spectra = read_spectra(path, "seconds", any_level=True)  # the times are not used
    notes.warnings += [f"{path}: {text}" for text in spectra.notes.warnings]
    offsets = np.searchsorted(spectra.owner, np.arange(len(spectra.headers) + 1))
    lacking = Counter[str]()
    for header, start, stop in zip(spectra.headers, offsets, offsets[1:], strict=False):
        mz, intensity = spectra.mz[start:stop], spectra.intensity[start:stop]
        if not header.precursor or header.precursor <= 1 or header.level > 2:
            lacking["a single precursor m/z"] += 1
        elif not (own := _adduct(header, adduct)):
            lacking["an adduct or a polarity"] += 1
        elif not intensity.any():
            lacking["peaks"] += 1
        else:
            name = header.fields.get("name") or header.fields.get("compoundname") or header.name
            yield Reference(name, own, header.precursor, mz, intensity)
    causes = ", ".join(f"{count} without {what}" for what, count in lacking.items())
    if lacking.total() == len(spectra.headers):
        raise InputError(path, f"no spectrum can be used: {causes}", spectra.headers[0].line)
    if lacking:
        notes.warnings.append(f"{path}: skipped {lacking.total()} spectra: {causes}")


def read_references(
    path: Path,
    notes: Notes,
    name: str | None = None,
    adduct: str | None = None,
    parent: float | None = None,
) -> list[Reference]:
    """A two-column spectrum needs all three details. Elsewhere `adduct` fills gaps."""
    if adduct is not None and not adduct_charge(adduct):
        raise FragrulesError(f'the adduct "{adduct}" shows no charge; write it like [M+H]+')
    if detect_format(path) != "table":
        if name is not None or parent is not None:
            raise InputError(path, "--name and --mz go with a two-column spectrum only")
        return list(_records(path, adduct, notes))
    if not (name and name.strip() and adduct and parent and 1 < parent < 1e6):
        raise InputError(path, "a two-column spectrum needs --name, --adduct and its parent's --mz")
    return [Reference(name.strip(), adduct, parent, *read_peak_list(path))]
