"""The rules by which jmzTab-m, the reference parser of mzTab-M, refuses a file.

They are restated from its parsers and validators, and from its default mapping file.
"""

import re
from collections import defaultdict
from functools import cache
from importlib.util import find_spec
from pathlib import Path

ADDUCT = re.compile(r"\[\d*M([+-]\w+)*\]\d*[+-]")
PARAMETER = re.compile(r"\[\s*(\w*)\s*,\s*([\w:]*)\s*,([^,]+),[^,]*\]")
NEVER_NULL = {
    "SML": "SML_ID reliability",
    "SMF": "SMF_ID exp_mass_to_charge charge",
    "SME": """SME_ID evidence_input_id exp_mass_to_charge charge theoretical_mass_to_charge
        spectra_ref identification_method ms_level rank""",
}
AS_LONG_AS_THE_IDENTIFIERS = (
    "chemical_formula smiles inchi chemical_name uri theoretical_neutral_mass"
)
NUMBERS = re.compile(r"abundance_|retention_time|id_confidence_measure\[|.*_mass_to_charge")
# A term must descend from one of these. Parameters without an accession are not judged.
ALLOWED = {
    r"software\[\d+\]": ["MS:1000531"],
    "quantification_method": ["MS:1001833", "PRIDE:0000307"],
    r"small_molecule(_feature)?-quantification_unit": [
        "PRIDE:0000392",
        "MS:1000043",
        "UO:0000051",
        "UO:0000006",
    ],
    r"database\[\d+\]": ["MS:1001013", "MS:1001347", "MS:1001011"],
    r"id_confidence_measure\[\d+\]": ["MS:1002888"],
}


@cache
def _parents():
    """PSI-MS and the units come with pyopenms. Of PRIDE, one term is needed."""
    folder = Path(find_spec("pyopenms").origin).parent / "share" / "OpenMS" / "CV"
    parents = {"PRIDE:0000330": ["PRIDE:0000392"]}
    for name in ("psi-ms.obo", "unit.obo"):
        for term in (folder / name).read_text("utf-8").split("[Term]\nid: ")[1:]:
            parents[term.split()[0]] = re.findall(r"\nis_a: (\S+)", term)
    return parents


def _descends(term, roots):
    return any(own in roots or _descends(own, roots) for own in _parents().get(term, ()))


def read(text):
    metadata, headers, rows = {}, {}, defaultdict(list)
    for line in filter(str.strip, text.splitlines()):
        prefix, *cells = (cell.strip() for cell in line.rstrip().split("\t"))
        if prefix == "MTD":
            metadata[cells[0]] = cells[1]
        elif prefix in ("SMH", "SFH", "SEH"):
            headers[{"SMH": "SML", "SFH": "SMF", "SEH": "SME"}[prefix]] = cells
        elif prefix != "COM":
            rows[prefix].append(dict(zip(headers[prefix], cells, strict=True)))
    return metadata, rows


def _items(cell):
    return [] if cell == "null" else [item.strip() for item in cell.split("|")]


def _is_number(text):
    return re.fullmatch(r"-?\d+\.?\d*([eE][-+]?\d+)?|NaN|INF", text)


def _metadata_faults(metadata):
    labels = {value for key, value in metadata.items() if re.fullmatch(r"cv\[\d+\]-label", key)}
    for run in {key.split("-")[0] for key in metadata if key.startswith("ms_run[")}:
        if not re.fullmatch(r"\w+:\S+", metadata.get(f"{run}-location", "")):
            yield "a run has no location"
        if not re.search("MS:10001(29|30)", metadata.get(f"{run}-scan_polarity[1]", "")):
            yield "a run has no polarity"
    for key, value in metadata.items():
        for roots in (own for pattern, own in ALLOWED.items() if re.fullmatch(pattern, key)):
            label, accession, _ = PARAMETER.fullmatch(value).groups()
            if accession and not (label in labels and _descends(accession, roots)):
                yield f"{key} may not be {accession}"
        if key.endswith(("_ref", "_refs")):
            names = {own.split("-")[0] for own in metadata}
            yield from (f"{key} names nothing" for own in _items(value) if own not in names)


def _row_faults(section, row, metadata, ids):
    yield from (f"{name} is null" for name in NEVER_NULL[section].split() if row[name] == "null")
    for name, cell in row.items():
        if not cell or (NUMBERS.match(name) and cell != "null" and not _is_number(cell)):
            yield f"{name} is empty or no number"
        if name.startswith("adduct_ion") and section != "SME":
            own = (item for item in _items(cell) if item != "null")
            yield from (f"{item} is no adduct" for item in own if not ADDUCT.fullmatch(item))
        if name.endswith("_ID_REFS") and not set(_items(cell)) <= ids[name[:3]]:
            yield f"{name} names nothing"
    if section == "SML":
        count = len(_items(row["database_identifier"]))
        for name in AS_LONG_AS_THE_IDENTIFIERS.split():
            if len(_items(row[name])) not in (0, count):
                yield f"{name} has not as many items as database_identifier"
        if not all(map(_is_number, _items(row["theoretical_neutral_mass"]))):
            yield "theoretical_neutral_mass is no list of numbers"
    for reference in _items(row.get("spectra_ref", "null")):
        found = re.match(r"(ms_run\[\d+\]):.", reference)
        if not found or f"{found[1]}-location" not in metadata:
            yield "spectra_ref names no scan of a run"


def faults(text):
    metadata, rows = read(text)
    ids = {section: {row[f"{section}_ID"] for row in rows[section]} for section in NEVER_NULL}
    found = [f"there is no {section}" for section, own in ids.items() if not own]
    found += _metadata_faults(metadata)
    for section in NEVER_NULL:
        found += [
            fault for row in rows[section] for fault in _row_faults(section, row, metadata, ids)
        ]
    return sorted(set(found))
