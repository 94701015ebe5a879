"""Writes libraries that are built from spectra or exported from rules."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from fragrules.base.arguments import public
from fragrules.base.binding import validated
from fragrules.base.errors import FragrulesError
from fragrules.base.paths import Paths, as_paths
from fragrules.engine.checked import checked_rules
from fragrules.io.file_names import FileNames
from fragrules.io.library_csv import Library, adduct_charge, write_library
from fragrules.io.output import results_folder
from fragrules.io.spectrum_writer import Spectrum, write_msp
from fragrules.library.building import make_entry, merged, read_references
from fragrules.library.from_rules import rule_libraries
from fragrules.library.options import BuildOptions, ExportOptions
from fragrules.model.notes import Notes
from fragrules.model.settings import make_settings

FORMATS = ("csv", "msp")
BASE_PEAK = 999
_ENDINGS = {1: "pos", -1: "neg"}


class Written(NamedTuple):
    """What `build` and `export` wrote."""

    files: list[Path]
    positive: int
    """The number of entries of each polarity."""
    negative: int
    warnings: list[str]


def _as_spectra(library: Library) -> Iterator[Spectrum]:
    """Weights stand in for intensities. Ions of one m/z, as two equal chains give, add up."""
    charge, sign, mz = abs(library.charge), library.polarity, library.mz.round(5)
    same = mz[:, :, None] == mz[:, None, :]
    weights = (same @ library.weights) * (mz > 0) * ~np.tril(same, -1).any(axis=2)
    heights = np.ceil(weights / weights.max(axis=1, keepdims=True, initial=1e-30) * BASE_PEAK)
    for row, (name, shown) in enumerate(zip(library.names, heights > 0, strict=True)):
        fields = {
            "FORMULA": library.formula(row) if library.formula else None,
            "COMPOUNDCLASS": library.group,
            "COMMENT": "predicted from rules; intensities are weights",
        }
        peaks = (mz[row, shown], heights[row, shown])
        yield Spectrum(name, mz[row, 0], *peaks, sign, None, charge, library.ions[0], fields)


def _write(
    libraries: Sequence[Library],
    folder: Path,
    formats: Sequence[str],
    warnings: list[str],
    inputs: Sequence[Path] = (),
) -> Written:
    namer, names = FileNames(), []
    by_sign = {sign: [own for own in libraries if own.polarity == sign] for sign in _ENDINGS}
    with results_folder(folder, inputs=inputs) as draft:
        for library in libraries if "csv" in formats else ():
            stem = f"{library.group or library.names[0][:70]} {library.ions[0].rstrip('+-')}"
            names.append(namer.take(stem, f"_{_ENDINGS[library.polarity]}.csv"))
            write_library(library, draft / names[-1])
        for sign, own in by_sign.items():
            if own and "msp" in formats:
                names.append(f"library_{_ENDINGS[sign]}.msp")
                write_msp((s for library in own for s in _as_spectra(library)), draft / names[-1])
    positive, negative = (sum(len(library.names) for library in own) for own in by_sign.values())
    return Written([folder / name for name in names], positive, negative, warnings)


@public
def build(
    inputs: Paths,
    folder: str | Path,
    *,
    name: str | None = None,
    adduct: str | None = None,
    mz: float | None = None,
    polarity: str | None = None,
    merge: bool = False,
    **options: Any,
) -> Written:
    """Write one library for each spectrum of MSP or MGF files, or of a two-column table.

    The table needs `name`, `adduct` and the parent's `mz`. `merge` joins the spectra of one
    compound and adduct. docs/library.md lists the further options.
    """
    chosen, notes = validated(BuildOptions, options), Notes()
    sign = make_settings(polarity=polarity).sign
    references = [
        reference
        for path in as_paths(inputs)
        for reference in read_references(Path(path), notes, name, adduct, mz)
        if adduct_charge(reference.adduct) * sign >= 0
    ]
    if not references:
        raise FragrulesError(f"the inputs hold no {polarity or 'usable'} spectrum")
    references = merged(references, chosen) if merge else references
    libraries = [make_entry(reference, chosen) for reference in references]
    return _write(libraries, Path(folder), ["csv"], notes.warnings, [*map(Path, as_paths(inputs))])


@public
def export(
    folder: str | Path,
    *,
    rules: Paths | None = None,
    formats: Sequence[str] = FORMATS,
    max_entries: int | None = None,
    marker_weight: float | None = None,
    **settings: Any,
) -> Written:
    """Write a rule set as libraries, one for each class and adduct, and as MSP.

    `polarity`, `classes`, `adducts` and `mobile_phase` narrow it, as they do for `annotate`.
    """
    formats = [formats] if isinstance(formats, str) else formats
    if not formats or set(formats) - set(FORMATS):
        raise FragrulesError(f'the format must be csv or msp, not "{", ".join(formats)}"')
    options = validated(ExportOptions, {"max_entries": max_entries, "marker_weight": marker_weight})
    chosen = make_settings(rules=rules, **settings)
    rule_set = checked_rules(chosen)
    signs = [chosen.sign] if chosen.sign else list(_ENDINGS)
    libraries = [own for sign in signs for own in rule_libraries(rule_set, sign, options)]
    if not libraries:
        raise FragrulesError("no class has an adduct that fits these options")
    return _write(libraries, Path(folder), formats, [])
