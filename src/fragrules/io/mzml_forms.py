"""Where one form of mzML spectrum states each thing. A `str` that is no constant is a mark."""

from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

from numpy.typing import NDArray

from fragrules.io import mzml_terms as term
from fragrules.io.binary_arrays import Encoding, decode_array
from fragrules.io.mzml_terms import Head, Terms, value_of
from fragrules.io.xml_records import Record
from fragrules.model.scans import DRIFT_TIME, INVERSE_K0, ION_TRAP


class ArrayForm(NamedTuple):
    terms: Terms
    encoding: Encoding
    data: str

    def read(self, record: Record) -> NDArray[Any]:
        text = record.cut[self.data] if self.data in record.cut else self.data.encode()
        try:
            return decode_array(text, self.encoding)
        except ValueError:
            raise ValueError("its points are damaged") from None


class PrecursorForm(NamedTuple):
    selected: str
    target: str
    lower_offset: str
    upper_offset: str
    charge: str


class SpectrumForm(NamedTuple):
    is_light: bool
    shape: str
    polarity: int
    kind: str
    analyser: str
    methods: frozenset[str]
    names_an_ion: bool
    """As a precursor or a product."""
    name: str
    level: str
    time: str
    seconds_per_unit: float
    filter_line: str
    covers: tuple[str, str] | None
    energies: list[str]
    precursors: list[PrecursorForm]
    mobility_unit: str
    mobility: str
    ccs: str
    mz: ArrayForm | None
    intensity: ArrayForm | None
    mobilities: ArrayForm | None
    mobilities_unit: str


def array_form(head: Head, holder: Element, *keys: str) -> ArrayForm | None:
    """The array that states one of the terms."""
    for array in holder.iter("binaryDataArray"):
        if (terms := head.terms(array)).keys() & keys:
            return ArrayForm(terms, term.encoding_of(terms), array.findtext("binary", ""))
    return None


def precursor_form(head: Head, precursor: Element | None) -> PrecursorForm:
    """Also of a product. Of several selected ions, the first counts."""
    parts = ("isolationWindow", "selectedIonList/selectedIon")
    terms = head.terms(*(precursor.find(part) for part in parts if precursor is not None))
    others = (term.TARGET, term.LOWER_OFFSET, term.UPPER_OFFSET, term.CHARGE)
    selected = value_of(terms, term.SELECTED_MZ, term.BARE_MZ)
    return PrecursorForm(selected, *(value_of(terms, key) for key in others))


def energy_marks(*holders: Terms) -> list[str]:
    return [value_of(terms, key) for terms in holders for key in term.ENERGIES if key in terms]


def polarity_of(terms: Terms) -> int:
    """0 for none, and for both."""
    return sum(sign for key, sign in term.POLARITIES.items() if key in terms)


def _mobility_array(head: Head, record: Record, stated_unit: str) -> tuple[ArrayForm | None, str]:
    """By its name, since some converters write it as a non-standard array."""
    for array in record.form.iter("binaryDataArray"):
        for key, own in head.terms(array).items():
            name = record.text(own.get("value" if key == term.OTHER_ARRAY else "name", "")).lower()
            if "ion mobility" in name and (key == term.OTHER_ARRAY or name.endswith("array")):
                is_inverse = "inverse" in name or own.get("unitAccession") == term.PER_INVERSE_K0
                unit = INVERSE_K0 if is_inverse else stated_unit or DRIFT_TIME
                return array_form(head, array, key), unit
    return None, ""


def spectrum_form(head: Head, record: Record) -> SpectrumForm:
    """Raises ValueError for what cannot be read."""
    spectrum = record.form
    scans, precursors = spectrum.findall("scanList/scan"), [*spectrum.iter("precursor")]
    terms = head.terms(spectrum, spectrum.find("scanList"), *reversed(scans))
    activations = [head.terms(precursor.find("activation")) for precursor in precursors]
    with_ion = head.terms(spectrum.find(".//selectedIon")) | terms
    windows = [head.terms(window) for window in spectrum.iter("scanWindow")]
    time = terms.get(term.START_TIME, terms.get(term.ELUTION_TIME))
    mobility = next((key for key in term.MOBILITIES if key in with_ion), "")
    mobilities, mobilities_unit = _mobility_array(head, record, term.MOBILITIES.get(mobility, ""))
    usual_level = "2" if precursors and term.MS1_SPECTRUM not in terms else "1"
    return SpectrumForm(
        is_light=bool(term.LIGHT & terms.keys()),
        shape=next((shape for key, shape in term.SHAPES.items() if key in terms), ""),
        polarity=polarity_of(terms),
        kind=next((kind for key, kind in term.KINDS.items() if key in terms), ""),
        analyser=ION_TRAP if head.ends_in_ion_trap(scans) else "",
        methods=frozenset(term.METHODS[k] for own in activations for k in own if k in term.METHODS),
        names_an_ion=bool(precursors) or spectrum.find(".//product") is not None,
        name=spectrum.get("id", ""),
        level=value_of(terms, term.LEVEL) if term.LEVEL in terms else usual_level,
        time="" if time is None else time.get("value", ""),
        seconds_per_unit=1.0 if time is None else term.seconds_per_unit(time),
        filter_line=value_of(terms, term.FILTER, "filter string"),
        covers=(value_of(windows[0], term.RANGE_LOW), value_of(windows[-1], term.RANGE_HIGH))
        if windows
        else None,
        energies=energy_marks(*activations[:1], terms),
        precursors=[precursor_form(head, precursor) for precursor in precursors],
        mobility_unit=term.MOBILITIES.get(mobility, ""),
        mobility=value_of(with_ion, mobility),
        ccs=value_of(with_ion, term.CCS),
        mz=array_form(head, spectrum, term.MZ_ARRAY),
        intensity=array_form(head, spectrum, term.INTENSITY_ARRAY),
        mobilities=mobilities,
        mobilities_unit=mobilities_unit,
    )
