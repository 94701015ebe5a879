"""The `KEY=value` and `Key: value` fields that MGF and MSP share, under all their names."""

import re
from collections.abc import Sequence
from functools import lru_cache
from pathlib import Path

from fragrules.io.headers import listed
from fragrules.io.ion_statements import ADDUCT_KEYS, CHARGE_KEYS, MODE_KEYS, stated_ion
from fragrules.io.spectra import Header, number
from fragrules.model.notes import Notes

NOT_GIVEN = ("", "na", "n/a", "nan", "null", "none")
NAME_KEYS = ("title", "name", "compoundname", "featureid", "scans")
PRECURSOR_KEYS = ("precursormz", "precursorm/z", "pepmass", "precursor", "selectedionm/z")

_TIME_KEYS = {
    "rtinseconds": "seconds", "rtinminutes": "minutes", "retentiontime": "", "rt": "",
    "retentiontimemins": "minutes",
}  # fmt: skip
_LEVEL_KEYS = ("mslevel", "spectrumtype", "mstype")
_CCS_KEYS = ("ccs", "collisioncrosssection")
_MOBILITY_KEYS = ("ionmobility", "mobility", "drifttime", "1/k0")
_USED = {
    *NAME_KEYS, *PRECURSOR_KEYS, *_TIME_KEYS, *_LEVEL_KEYS, *_CCS_KEYS, *_MOBILITY_KEYS,
    *MODE_KEYS, *ADDUCT_KEYS, *CHARGE_KEYS, "numpeaks",
}  # fmt: skip
# What a compound is said to be, and where its spectrum is from, changes no reading.
_IRRELEVANT = re.compile(
    r"com|comments?|notes?|synon|formula|mw|exactmass|smiles|inchi.*|cas.*|db#|nist.*|id|splash|"
    r"ontology|(compound)?class|instrument.*|sourceinstrument|collision(energy|gas)|ionization|"
    r"filenames?|rawscans|spectrumid|spectype|merged.*|authors?|license|pi|organism|seq|pubmed|"
    r"datacollector|submituser|libraryquality|level|score|qvalue|flags|matched|status"
)
_NUMBER = r"\d[\d.]*(?:e[-+]?\d+)?"
_TIME = re.compile(rf"([-+]?[\d.,]+(?:e[-+]?\d+)?)(?:\s*-\s*({_NUMBER}))?\s*(m|s)?", re.IGNORECASE)
_LONGEST_SUM = 120.0
"""Seconds. Scans further apart were not summed, so a comma between them is a decimal one."""
_BRUKER_TITLE = re.compile(r"(?:^|[\s,])[+-]MS(\d?)[(,](?:.*?([\d.]+)(?:-([\d.]+))? ?min)?")


@lru_cache(maxsize=1024)
def field_key(key: str) -> str:
    """Mascot numbers the times of several raw files: `RTINSECONDS[0]`."""
    return re.sub(r"[_ ]|\[\d+\]$", "", key.strip().lower())


def _summed_time(text: str) -> float | None:
    """The middle of Mascot's list of times and ranges, as in `310,315-320`."""
    if not re.fullmatch(r"\d+(\.\d+)?(\s*[,-]\s*\d+(\.\d+)?)+", text):
        return None
    times = [float(part) for part in re.split("[,-]", text)]
    is_list = "." in text or (times == sorted(times) and times[-1] - times[0] <= _LONGEST_SUM)
    return (min(times) + max(times)) / 2 if is_list else None


def _read_time(
    header: Header, fields: dict[str, str], lines: dict[str, int], unit: str | None, path: Path
) -> None:
    key = next((key for key in _TIME_KEYS if key in fields), None)
    if key is None:
        return
    text = fields[key]
    may_be_list = key == "rtinseconds" and "," in text and "," not in fields.get("pepmass", "")
    if may_be_list and (middle := _summed_time(text)) is not None:
        header.rt = middle
        return
    time = _TIME.match(text)
    if text.isalpha() or text.startswith("-"):  # `unknown` or -1
        return
    if unit := (time and time[3]) or _TIME_KEYS[key] or unit:
        ends = filter(None, time.groups()[:2]) if time else [text]
        values = [number(end, "the retention time", path, lines[key]) for end in ends]
        header.rt = sum(values) / len(values) * (60 if unit[0] in "mM" else 1)
    else:
        header.time_lacks_unit = True


def _measure(fields: dict[str, str], keys: Sequence[str]) -> float | None:
    """Exporters write 0 or -1 for a mobility that was not measured."""
    for key in keys:
        if key in fields and (found := re.match(r"\d+([.,]\d+)?", fields[key])):
            return float(found[0].replace(",", ".")) or None
    return None


def describe(header: Header, lines: dict[str, int], rt_unit: str | None, path: Path) -> None:
    """Fills in the polarity, charge, MS level, time and mobility from the header's fields."""
    fields = {key: text for key, text in header.fields.items() if text.lower() not in NOT_GIVEN}
    header.polarity, header.charge, header.conflict = stated_ion(fields, header.name)
    _read_time(header, fields, lines, rt_unit, path)
    if "MS" in header.name and (bruker := _BRUKER_TITLE.search(header.name)):
        header.level = int(bruker[1] or header.level)
        if bruker[2] and not header.rt:
            ends = [
                number(end, "the time", path, header.line) for end in bruker.groups()[1:] if end
            ]
            header.rt = 60 * sum(ends) / len(ends)
    for key in _LEVEL_KEYS:
        if key in fields and (level := re.fullmatch(r"(?:ms)?([1-9])|ms", fields[key].lower())):
            header.level = int(level[1] or 1)
    header.ccs, header.mobility = _measure(fields, _CCS_KEYS), _measure(fields, _MOBILITY_KEYS)


def account_for_fields(headers: Sequence[Header], notes: Notes) -> None:
    if count := sum(header.time_lacks_unit for header in headers):
        notes.warnings.append(
            f"{count} retention times have no unit and are left out; give --rt-unit to use them"
        )
    keys = set().union(*(header.fields for header in headers)) - _USED
    if unused := sorted(key.upper() for key in keys if not _IRRELEVANT.fullmatch(key)):
        notes.info.append(f"these fields are not used: {listed(unused, 20)}")
