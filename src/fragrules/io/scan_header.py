"""What a spectrum of an mzML or mzXML file states about itself."""

import math
import re
from collections.abc import Mapping
from functools import lru_cache
from typing import Any, NamedTuple

import pyopenms

from fragrules.model.scans import (
    DRIFT_TIME,
    FAIMS,
    INVERSE_K0,
    ION_TRAP,
    SIM,
    WIDEST_ISOLATION,
    Mobility,
    Range,
    Scan,
)

SRM = "SRM"

POLARITY = {pyopenms.IonSource.Polarity.POSITIVE: 1, pyopenms.IonSource.Polarity.NEGATIVE: -1}
_MODES = pyopenms.InstrumentSettings.ScanMode
KIND_OF_MODE = {
    _MODES.SIM: SIM, _MODES.SRM: SRM, _MODES.CRM: SRM, _MODES.PRECURSOR: "precursor-ion",
    _MODES.CNL: "neutral-loss", _MODES.CNG: "neutral-gain",
}  # fmt: skip
_KIND_OF_WORD = {
    "sim": SIM, "z": SIM, "zoom": SIM, "srm": SRM, "mrm": SRM, "crm": SRM, "pr": "precursor-ion",
    "cnl": "neutral-loss",
}  # fmt: skip
# OpenMS's names and Thermo's, where they are not the usual ones.
_METHODS = {
    "HCID": "HCD", "LCID": "CID", "TRAP": "CID", "PHD": "UVPD", "PD": "UVPD", "IMD": "IRMPD",
    "MPD": "IRMPD", "ETCID": "ETD", "ETHCD": "ETD",
}  # fmt: skip
METHODS_AS_TEXT = {
    "electron activated dissociation": "EAD", "ultraviolet photodissociation": "UVPD",
    "negative electron transfer dissociation": "ETD",
}  # fmt: skip
UNITS = {
    pyopenms.DriftTimeUnit.VSSC: INVERSE_K0, pyopenms.DriftTimeUnit.MILLISECOND: DRIFT_TIME,
    pyopenms.DriftTimeUnit.FAIMS_COMPENSATION_VOLTAGE: FAIMS,
}  # fmt: skip
_FUNCTION = re.compile(r"function=(\d+)")
_ACTIVATION = re.compile(r"@([a-z]+)(\d+\.?\d*)")
_RANGE = re.compile(r"\[(\d+\.?\d*)-(?:.*-)?(\d+\.?\d*)\]")
_VOLTAGE = re.compile(r"\bcv=(-?\d+\.?\d*)")
TARGET = "isolation window target m/z"
_CCS = "collisional cross sectional area"


class _Filter(NamedTuple):
    """What Thermo's filter line says. Some converters keep nothing else."""

    kind: str = ""
    analyser: str = ""
    methods: frozenset[str] = frozenset()
    energy: float = 0.0
    covers: Range | None = None
    voltage: float | None = None


_NO_FILTER = _Filter()


class _Isolation(NamedTuple):
    precursor: float = 0.0
    low: float = 0.0
    high: float = 0.0
    charge: int = 0


@lru_cache(maxsize=256)
def _read_filter(line: str) -> _Filter:
    words, steps = line.lower().split(), _ACTIVATION.findall(line)
    covers, voltage = _RANGE.search(line), _VOLTAGE.search(line)
    return _Filter(
        next((_KIND_OF_WORD[word] for word in words if word in _KIND_OF_WORD), ""),
        ION_TRAP if "itms" in words else "FT" if "ftms" in words else "",
        frozenset(method.upper() for method, _ in steps),
        float(steps[-1][1]) if steps else 0.0,
        (float(covers[1]), float(covers[2])) if covers else None,
        float(voltage[1]) if voltage else None,
    )


def _number(value: Any) -> float:
    """0 for what is none."""
    try:
        return float(value) if math.isfinite(float(value)) else 0.0
    except (TypeError, ValueError):
        return 0.0


def _meta(holder: Any, key: str) -> float:
    return _number(holder.getMetaValue(key)) if holder.metaValueExists(key) else 0.0


def collision_energy(precursor: Any) -> float:
    """0 if none is stated."""
    return abs(_meta(precursor, "collision energy") or float(precursor.getActivationEnergy()))


def _methods(precursors: list[Any]) -> frozenset[Any]:
    """As OpenMS's constants, and the names of those that it keeps as text."""
    found: list[Any] = []
    for precursor in precursors:
        found += precursor.getActivationMethods()
        found += map(METHODS_AS_TEXT.get, filter(precursor.metaValueExists, METHODS_AS_TEXT))
    return frozenset(found)


@lru_cache
def _method_name(methods: frozenset[Any]) -> str:
    names = (str(getattr(method, "name", method)).upper() for method in methods)
    return "+".join(sorted({_METHODS.get(name, name) for name in names}))


def _mobility(spectrum: Any, precursors: list[Any], voltage: float | None) -> Mobility | None:
    unit, value = UNITS.get(spectrum.getDriftTimeUnit()), spectrum.getDriftTime()
    ccs = 0.0
    if spectrum.getDriftTimeUnit() == pyopenms.DriftTimeUnit.CCS:
        # Converters state a CCS for PASEF precursors, and OpenMS puts it in place of the mobility.
        unit, value, ccs = INVERSE_K0, math.nan, value
    if not (unit or voltage is not None or spectrum.containsIMData()):
        return None
    ccs = ccs or (_meta(precursors[0], _CCS) if precursors else 0.0)
    if spectrum.containsIMData():
        index, kind = spectrum.getIMData()
        array = spectrum.getFloatDataArrays()[index]
        unit = INVERSE_K0 if "inverse" in array.getName() else UNITS.get(kind, unit or DRIFT_TIME)
        return Mobility(unit, value if value != -1 else math.nan, ccs, array.get_data().copy())
    return Mobility(unit, value, ccs) if unit else Mobility(FAIMS, voltage or 0.0, ccs)


def _isolation(precursor: Any) -> _Isolation:
    selected = precursor.getMZ()
    # mzML counts the offsets from the window's target, which need not be the selected ion.
    target = _meta(precursor, TARGET) or selected
    low = target - precursor.getIsolationWindowLowerOffset()
    high = target + precursor.getIsolationWindowUpperOffset()
    selected = target if high - low > WIDEST_ISOLATION or not selected else selected
    return _Isolation(selected, low, high, abs(precursor.getCharge()))


def _analyser(spectrum: Any, traps: Mapping[str, bool]) -> str:
    key = "instrument_configuration_ref"
    named = (a.getMetaValue(key) for a in spectrum.getAcquisitionInfo() if a.metaValueExists(key))
    return ION_TRAP if traps.get(next(named, "")) else ""


def stated_scans(
    spectrum: Any, level: int, mzxml: Mapping[str, Mapping[str, str]], traps: Mapping[str, bool]
) -> list[Scan]:
    """One scan, or one for each precursor of a multiplexed scan.

    `mzxml` is from `mzxml_scan_attributes`, and `traps` from `trap_configurations`.
    """
    name, points = spectrum.getNativeID(), spectrum.peaks_struct()
    settings, precursors = spectrum.getInstrumentSettings(), spectrum.getPrecursors()
    has_filter = spectrum.metaValueExists("filter string")
    line = _read_filter(str(spectrum.getMetaValue("filter string"))) if has_filter else _NO_FILTER
    kind, covers, voltage = line.kind, line.covers, line.voltage
    energy = _meta(spectrum, "collision energy")
    if attributes := mzxml.get(name):
        kind = kind or _KIND_OF_WORD.get(attributes.get("scanType", "").lower(), "")
        energy = _number(attributes.get("collisionEnergy"))
        if end := _number(attributes.get("endMz")):
            covers = covers or (_number(attributes.get("startMz")), end)
        if "compensationVoltage" in attributes:
            voltage = _number(attributes["compensationVoltage"])
    else:
        kind = KIND_OF_MODE.get(settings.getScanMode(), kind)
        if level == 1 and kind not in (SIM, SRM) and not (precursors or spectrum.getProducts()):
            kind = line.kind  # LECO calls the survey a precursor-ion spectrum, but names no ion
        if windows := settings.getScanWindows():
            covers = windows[0].begin, windows[-1].end
    method = ""
    if precursors:
        energy = collision_energy(precursors[0]) or energy
        method = _method_name(line.methods or _methods(precursors))
    function = _FUNCTION.match(name)
    # Two activations of one ion are sometimes written as two precursors.
    isolations = {own.precursor: own for own in map(_isolation, precursors)} if level > 1 else {}
    first, *others = isolations.values() or [_Isolation()]
    scan = Scan(
        spectrum.getRT(),
        level,
        POLARITY.get(settings.getPolarity(), 0),
        points["mz"],
        points["intensity"],
        first.precursor,
        first.low,
        first.high,
        energy=abs(energy) or line.energy,
        function=int(function[1]) if function else 0,
        name=name,
        kind=kind,
        covers=covers,
        charge=first.charge,
        method=method,
        analyser=line.analyser or (_analyser(spectrum, traps) if traps else ""),
        mobility=_mobility(spectrum, precursors, voltage),
    )
    return [scan, *(scan._replace(**own._asdict()) for own in others)]
