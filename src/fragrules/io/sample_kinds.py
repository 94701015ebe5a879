"""Tells blanks, QCs and standards from study samples, by the words that laboratories use."""

import re
from collections.abc import Mapping

from fragrules.io.headers import listed

_BLANK = re.compile(r"([psume]|ext|extraction|solvent|process|method)?(blanks?|blk|blnk|blanco)")
_QC = re.compile(r"(b|t|p|s|pool|pooled)?qcs?|qcpool(ed)?")
# These mean it only when they stand alone: a `solvent control` and a `gene pool` are studied.
_ALONE = {
    "solvent": "blank", "wash": "blank", "pool": "qc", "pooled": "qc", "pooled sample": "qc",
    "sample pool": "qc",
}  # fmt: skip
_FILLERS = {"pos", "neg", "positive", "negative", "inj", "rep", "dda", "dia", "ms", "mzml", "mzxml"}
_OTHER_QCS = {"tqc", "technical", "instrument", "system", "nist", "srm", "ltr", "reference"}
_OTHER_BLANKS = {"sblk", "ublk", "solvent", "solventblank", "wash", "instrument", "double"}
_SERIES = {"rqc", "dqc", "dil", "dilution"}
_STANDARD = {"standard", "standards", "std", "cal", "calibration", "calibrator", "sst", *_SERIES}


def _words(label: str | None) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z]|QC)|(?<=QC)(?=[A-Z][a-z])", " ", label or "")
    return [word for word in re.findall(r"[^\W\d_]+", spaced.lower()) if word not in _FILLERS]


def kind_of(label: str | None) -> str:
    """What the name of a sample or group says: `Solvent blank`, `QC_2` and `pool` do.

    A diluted QC is a `standard`, since it would spoil the variation of the others.
    """
    words = _words(label)
    if any(map(_BLANK.fullmatch, words)):
        return "blank"
    if any(map(_QC.fullmatch, words)) or "quality control" in " ".join(words):
        return "standard" if _SERIES.intersection(words) else "qc"
    if {"rqc", "dqc"}.intersection(words):
        return "standard"
    return _ALONE.get(" ".join(words), "sample")


def kind_of_type(text: str | None) -> str:
    """As a sample's type, `Standard` is no study sample; as a group, it may be a diet."""
    kind = kind_of(text)
    if kind == "sample" and {"nist", "ltr"}.intersection(_words(text)):
        return "qc"
    return "standard" if kind == "sample" and _STANDARD.intersection(_words(text)) else kind


def kind_in_sheet(stated: str | None, group: str | None, *names: str) -> str:
    """The type decides; without one the group, and without either the names."""
    if stated:
        return kind_of_type(stated)
    kinds = map(kind_of, [group] if group else names)
    return next((kind for kind in kinds if kind != "sample"), "sample")


def is_pool(label: str | None) -> bool:
    """Of a QC: pooled from the study, and no instrument QC or reference material."""
    return _OTHER_QCS.isdisjoint(_words(label))


def is_process_blank(label: str | None) -> bool:
    """Of a blank: taken through the extraction, unless its label says that it was not."""
    return _OTHER_BLANKS.isdisjoint(_words(label))


def group_of(group: str | None, kind: str) -> str | None:
    """A blank or QC leaves the group of study samples, so that it enters no mean of theirs."""
    return group if group is None or kind == "sample" or kind_of(group) == kind else kind


def count_kinds(kinds: Mapping[str, str]) -> str:
    """`kinds` is by sample."""
    parts = []
    for kind, word in (
        ("sample", "study sample"), ("blank", "blank"), ("qc", "QC"), ("standard", "standard"),
    ):  # fmt: skip
        names = [name for name, own in kinds.items() if own == kind]
        if names or kind != "standard":
            shown = f" ({listed(names, 6)})" if names and kind != "sample" else ""
            parts.append(f"{len(names)} {word}{'' if len(names) == 1 else 's'}{shown}")
    return ", ".join(parts)
