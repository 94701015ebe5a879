"""Reads chemical structures through RDKit: SDF, lines of SMILES or InChI, and tables of them."""

import re
from collections.abc import Iterator
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

from fragrules.base.errors import InputError, TextError, missing_extra
from fragrules.base.textfile import read_text
from fragrules.chem.formula import ELECTRON, MASSES
from fragrules.io.formats import ending
from fragrules.io.table import column_key, read_table
from fragrules.model.notes import Notes

MAX_REPORTED = 20
_IDENTIFIERS = ("lm_id", "identifier", "id", "lipid id", "accession")
_NAMES = ("name", "common_name", "title", "systematic_name")
_NOTATIONS = ("smiles", "isomeric smiles", "canonical smiles", "inchi")
_FIELD = re.compile(r"^>[^<\n]*<([^>\n]+)>.*\n(.*)", re.MULTILINE)
_RECORD_END = re.compile(r"^\$\$\$\$[ \t]*(?:\n|\Z)", re.MULTILINE)


class Structure(NamedTuple):
    line: int
    identifier: str
    name: str
    abbreviation: str
    smiles: str
    """Canonical and without stereochemistry, so that stereoisomers have the same."""
    mass: float
    """Of the neutral form."""


class _Record(NamedTuple):
    line: int
    text: str
    fields: dict[str, str]
    """By `column_key`."""

    def first(self, *names: str) -> str:
        return next(filter(None, (self.fields.get(column_key(name)) for name in names)), "")


def rdkit_chem() -> ModuleType:
    try:
        from rdkit import Chem
    except ImportError:
        raise missing_extra("structures", "Reading chemical structures") from None
    return Chem  # type: ignore[no-any-return]


def _sdf_records(path: Path) -> Iterator[_Record]:
    line = 1
    for block in _RECORD_END.split(read_text(path)):
        if block.strip():
            fields = {column_key(key): value.strip() for key, value in _FIELD.findall(block)}
            yield _Record(line, f"{block}\n", {"title": block.partition("\n")[0].strip()} | fields)
        line += block.count("\n") + 1


def _line_records(path: Path) -> Iterator[_Record]:
    for line, text in enumerate(read_text(path).split("\n"), 1):
        cells = text.split(maxsplit=1)
        if cells and cells[0][0] != "#" and cells[0].lower() not in _NOTATIONS:
            yield _Record(line, cells[0], {"name": "".join(cells[1:]).strip()})


def _table_records(path: Path) -> Iterator[_Record]:
    table = read_table(path, (*_NOTATIONS, *_IDENTIFIERS, *_NAMES))
    table.require(*_NOTATIONS)
    wanted = (*_NOTATIONS, *_IDENTIFIERS, *_NAMES, "abbreviation")
    columns = {column_key(name): column for name in wanted if (column := table.find(name))}
    rows = zip(*(table.cells[column].fill_null("") for column in columns.values()), strict=True)
    for line, cells in zip(table.lines.tolist(), rows, strict=True):
        record = _Record(line, "", dict(zip(columns, cells, strict=True)))
        yield record._replace(text=record.first(*_NOTATIONS))


def _parse(text: str) -> Any:
    chem = rdkit_chem()
    if not text:
        raise TextError("the structure is missing", "bad-structure")
    if "\n" in text:
        kind, molecule = "molfile", chem.MolFromMolBlock(text, sanitize=False, removeHs=False)
    elif text.startswith("InChI="):
        kind, molecule = "InChI", chem.MolFromInchi(text, sanitize=False, logLevel=None)
    else:  # RDKit would take whatever follows a space for a name
        is_whole = re.fullmatch(r"[!-~]+( \|.*\|)?", text)
        kind, molecule = "SMILES", chem.MolFromSmiles(text, sanitize=False) if is_whole else None
    if molecule is None or not molecule.GetNumAtoms():
        shown = "" if kind == "molfile" else f' "{text[:40]}"'
        raise TextError(f"the {kind}{shown} cannot be parsed", "bad-structure")
    try:
        chem.SanitizeMol(molecule)
    except ValueError as error:
        raise TextError(f"the {kind} is no molecule ({error})", "bad-structure") from None
    return _with_amides(molecule) if kind == "InChI" else molecule


def _with_amides(molecule: Any) -> Any:
    """An InChI does not say where a mobile hydrogen is, and RDKit draws amides as imidic acids."""
    chem = rdkit_chem()
    for nitrogen, carbon, oxygen in molecule.GetSubstructMatches(chem.MolFromSmarts("N=C[OX2H1]")):
        molecule.GetBondBetweenAtoms(nitrogen, carbon).SetBondType(chem.BondType.SINGLE)
        molecule.GetBondBetweenAtoms(oxygen, carbon).SetBondType(chem.BondType.DOUBLE)
        for index, change in ((nitrogen, 1), (oxygen, -1)):
            atom = molecule.GetAtomWithIdx(index)
            atom.SetNumExplicitHs(atom.GetTotalNumHs() + change)
            atom.SetNoImplicit(True)
    chem.SanitizeMol(molecule)
    return molecule


def standardise(text: str) -> tuple[str, float]:
    """The canonical SMILES and neutral mass of a molfile, InChI or SMILES, without counter-ions."""
    chem = rdkit_chem()
    from rdkit import rdBase
    from rdkit.Chem import rdMolDescriptors

    with rdBase.BlockLogs():
        molecule = _parse(text)
        chem.RemoveStereochemistry(molecule)
        if len(chem.GetMolFrags(molecule)) > 1:
            parts = chem.GetMolFrags(molecule, asMols=True)
            molecule = max(parts, key=lambda part: part.GetNumHeavyAtoms())
        molecule = chem.RemoveHs(molecule)
        smiles: str = chem.MolToSmiles(molecule)
    if "*" in smiles:
        raise TextError("it has an unspecified group", "bad-structure")
    protons = chem.GetFormalCharge(molecule) * (MASSES["H"] - ELECTRON)
    return smiles, rdMolDescriptors.CalcExactMolWt(molecule) - protons


def skipped_warnings(path: Path, skipped: list[tuple[int, str]]) -> list[str]:
    """One warning for each line and cause; beyond the first few, only the lines."""
    warnings = [f"{path}:{line}: skipped: {cause}" for line, cause in skipped[:MAX_REPORTED]]
    if rest := [str(line) for line, _ in skipped[MAX_REPORTED:]]:
        warnings.append(f"{path}: also skipped the structures at lines {', '.join(rest)}")
    return warnings


def read_structures(path: Path, notes: Notes) -> list[Structure]:
    """A structure that cannot be read is skipped, with a warning that names its line."""
    rdkit_chem()
    if ending(path) == ".zip":
        raise InputError(path, "this is a zip archive; unpack it first", code="wrong-format")
    readers = dict.fromkeys((".sdf", ".sd", ".mol"), _sdf_records)
    readers |= dict.fromkeys((".smi", ".smiles", ".inchi"), _line_records)
    structures, skipped = [], []
    for record in readers.get(ending(path), _table_records)(path):
        try:
            smiles, mass = standardise(record.text)
        except TextError as error:
            skipped.append((record.line, str(error)))
            continue
        identifier = record.first(*_IDENTIFIERS, *_NAMES) or f"line {record.line}"
        name, short = record.first(*_NAMES) or identifier, record.first("abbreviation")
        structures.append(Structure(record.line, identifier, name, short, smiles, mass))
    if not structures:
        line, cause = skipped[0] if skipped else (None, "there is none")
        raise InputError(path, f"no structure can be read: {cause}", line)
    notes.info.append(f"{len(structures)} structures in {path.name}")
    notes.warnings += skipped_warnings(path, skipped)
    return structures
