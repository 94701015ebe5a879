"""The reader of mzML, against what OpenMS writes and reads."""

import base64
import re
import zlib
from pathlib import Path

import numpy as np
import pyopenms
import pytest

from fragrules.base.errors import InputError
from fragrules.io import binary_arrays, mzml_terms, scan_stream, xml_records
from fragrules.io.centroids import centroids
from fragrules.io.mzml_writer import write_mzml
from fragrules.io.scan_stream import read_scans, stream_scans
from fragrules.model.notes import Notes
from tests.builders import scan
from tests.io.test_runs import cycles, window

MZ = np.sort(np.random.default_rng(1).uniform(100, 1200, 300))
HEIGHTS = np.random.default_rng(1).integers(1, 40, 300).astype(np.float32) * 100


def plain(path):
    return [
        own._replace(mz=own.mz.tolist(), intensity=own.intensity.tolist())
        for own in read_scans(path, Notes())
    ]


@pytest.fixture(scope="module")
def written(tmp_path_factory):
    """The text of a short DDA run, and its scans."""
    path = tmp_path_factory.mktemp("mzml") / "a.mzML"
    write_mzml(cycles(window(760.585, 0.5, energy=25, charge=1), count=3), path)
    return path.read_text("latin-1"), plain(path)


def numpress(method):
    config = pyopenms.NumpressConfig()
    config.setCompression(method)
    config.estimate_fixed_point = True
    return config


@pytest.mark.parametrize(
    "options",
    [
        {"Mz32Bit": True, "Intensity32Bit": False},
        {"Compression": True},
        {"NumpressConfigurationMassTime": "linear", "NumpressConfigurationIntensity": "slof"},
        {"NumpressConfigurationIntensity": "pic", "Compression": True},
        {"ZstdCompression": True},
        {"NumpressConfigurationMassTime": "linear", "ZstdCompression": True},
    ],
    ids=lambda options: "-".join(options),
)
def test_each_encoding_that_openms_writes(tmp_path, options):
    spectrum, run, file = pyopenms.MSSpectrum(), pyopenms.MSExperiment(), pyopenms.MzMLFile()
    spectrum.set_peaks((MZ, HEIGHTS))
    run.addSpectrum(spectrum)
    chosen = file.getOptions()
    for name, value in options.items():
        if not hasattr(chosen, f"set{name}"):
            pytest.skip(f"this pyopenms has no {name}")
        getattr(chosen, f"set{name}")(numpress(value) if isinstance(value, str) else value)
    file.setOptions(chosen)
    file.store(str(tmp_path / "a.mzML"), run)
    (read,) = read_scans(tmp_path / "a.mzML", Notes())
    assert read.mz == pytest.approx(MZ, rel=1e-7)
    assert read.intensity == pytest.approx(HEIGHTS, rel=3e-4)


@pytest.mark.parametrize(
    "name",
    [
        "formats/agilent_dda.mzML.gz",
        "formats/leco_allion_paramgroups.mzML.gz",
        "formats/numpress_zlib_polswitch.mzML.gz",
        "formats/ms3_empty_scans.mzML.gz",
        "formats/polswitch_dda.mzXML.gz",
        "infusion/pc_14-0_18-0_energies.mzXML.gz",
    ],
)
def test_real_files_read_as_in_openms(data, name):
    run = pyopenms.MSExperiment()
    (pyopenms.MzXMLFile if "mzXML" in name else pyopenms.MzMLFile)().load(str(data / name), run)
    theirs = {own.getNativeID(): own for own in run if own.getMSLevel() <= 2}
    ours = read_scans(data / name, Notes())
    assert {own.name for own in ours} == set(theirs)
    for own in ours:
        other = theirs[own.name]
        mz, intensity = other.get_peaks()
        assert (own.level, own.rt) == (other.getMSLevel(), pytest.approx(other.getRT()))
        assert np.array_equal(own.mz, np.unique(mz[mz > 0]))
        assert len(own.mz) < len(mz) or np.array_equal(own.intensity, intensity)
        if own.level == 2 and own.high - own.low < 5:
            assert own.precursor == sum(ion.getMZ() for ion in other.getPrecursors()[:1])


def test_our_terms_are_those_of_the_vocabulary():
    obo = (Path(pyopenms.__file__).parent / "share/OpenMS/CV/psi-ms.obo").read_text("utf-8")
    names = dict(re.findall(r"^id: (MS:\d+)\nname: (.*)", obo, re.MULTILINE))
    words = {
        "CID": "collision", "HCD": "beam-type", "ETD": "electron.transfer", "EAD": "electron act",
        "ECD": "capture", "UVPD": "photodissociation", "IRMPD": "multiphoton", "SRM": "[SC]RM",
        "SIM": "SIM", "precursor-ion": "precursor ion", "neutral-loss": "loss", "<f4": "32-bit f",
        "<f8": "64-bit f", "<i4": "32-bit i", "<i8": "64-bit i", 1: "positive", -1: "negative",
    }  # fmt: skip
    tables = mzml_terms.METHODS | mzml_terms.KINDS | mzml_terms.DTYPES | mzml_terms.POLARITIES
    checked = [(key, own) for key, own in tables.items() if own in words and key in names]
    assert len(checked) > 25
    assert [key for key, own in checked if not re.search(words[own], names[key])] == []


def wrapped(text):
    return re.sub(r"(?<=<binary>)(.{8})([^<=]*)=*", r"\n \1\n \2\n", text)


RESPELLINGS = {
    "one line": lambda text: re.sub(r">\s+<", "><", text).encode(),
    "windows": lambda text: text.replace("\n", "\r\n").encode(),
    "utf-16": lambda text: text.replace("ISO-8859-1", "UTF-16").encode("utf-16"),
    "single quotes": lambda text: text.replace('"', "'").encode(),
    "wrapped base64": lambda text: wrapped(text).encode(),
    "cdata": lambda text: re.sub(r"<binary>([^<]*)", r"<binary><![CDATA[\1]]>", text).encode(),
    "spaces": lambda text: text.replace('value="', 'value = "').encode(),
    "a spectrum in a comment": lambda text: re.sub(
        r"(?s)<spectrum .*?</spectrum>", r"<!-- \g<0> -->\g<0>", text
    ).encode(),
}


@pytest.mark.parametrize("name", RESPELLINGS)
def test_the_spelling_of_the_xml_does_not_matter(tmp_path, monkeypatch, written, name):
    monkeypatch.setattr(xml_records, "CHUNK", 37)  # every tag is cut somewhere
    text, scans = written
    (tmp_path / "a.mzML").write_bytes(RESPELLINGS[name](text))
    assert plain(tmp_path / "a.mzML") == scans
    assert [(own.rt, own.precursor, own.energy) for own in scans[:2]] == [
        (0, 0, 0),
        (0.1, 760.585, 25),
    ]


def test_accents_and_entities_in_a_value(tmp_path, written):
    text = written[0].replace('id="scan=1"', 'id="Jos\xe9 &amp; 1"')
    (tmp_path / "a.mzML").write_text(text, "latin-1")
    assert plain(tmp_path / "a.mzML")[0].name == "Jos\xe9 & 1"


def test_a_file_that_is_cut_anywhere_is_refused(tmp_path, written):
    text = written[0].rstrip()
    for end in [*range(600, len(text), 397), text.index("</spectrum>") + 11, len(text) - 1]:
        (tmp_path / "a.mzML").write_text(text[:end], "latin-1")
        with pytest.raises(InputError, match="truncated or damaged"):
            plain(tmp_path / "a.mzML")


@pytest.mark.parametrize(
    ("old", "new"), [("</scanList>", "</scanLisp>"), ('<spectrum id="scan=3"', "<spectrum<")]
)
def test_damaged_xml_is_refused_with_its_line(tmp_path, written, old, new):
    before, _, after = written[0].rpartition(old)
    (tmp_path / "a.mzML").write_text(before + new + after, "latin-1")
    with pytest.raises(InputError, match="damaged") as refusal:
        plain(tmp_path / "a.mzML")
    assert refusal.value.line == before.count("\n") + 1


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("<binary>", "<binary>?", "points are damaged"),
        ('MS:1000576" name="no', 'MS:1000574" name="zlib', "points are damaged"),
        ('MS:1000576" name="no', 'MS:1003089" name="delta', "stored with delta compression"),
        ('MS:1000521" name="32', 'MS:1000523" name="64', "different lengths"),
        ("MS:1000523", "MS:1000001", "does not state its precision"),
        ('start time" value="', 'start time" value="0,', "is not a number"),
        ('"UO:0000010" unitName="second"', '"UO:0000033" unitName="day"', "not a unit of time"),
        ("<scanList", '<referenceableParamGroupRef ref="g"/><scanList', "g is not defined"),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_scan(tmp_path, written, old, new, cause):
    (tmp_path / "a.mzML").write_text(written[0].replace(old, new, 1), "latin-1")
    with pytest.raises(InputError, match=f'"scan=1".*{cause}'):
        plain(tmp_path / "a.mzML")


def test_an_array_that_unpacks_past_the_limit_is_not_held(monkeypatch):
    monkeypatch.setattr(binary_arrays, "LARGEST_ARRAY", 800)
    packed = base64.b64encode(zlib.compress(bytes(8000)))
    with pytest.raises(ValueError, match="do not end"):
        binary_arrays.decode_array(packed, binary_arrays.Encoding("<f8", "zlib"))


def test_a_centroid_is_the_apex_of_a_gaussian_wherever_the_points_fall():
    mz = 500 + 0.004 * np.arange(200)
    apexes = np.array([500.1, 500.3013, 500.502])
    profile = (1e4 * np.exp(-0.5 * ((mz[:, None] - apexes) / 0.006) ** 2)).sum(axis=1)
    found, heights = centroids(mz, profile.astype(np.float32))
    assert found == pytest.approx(apexes, abs=1e-7)
    assert heights == pytest.approx(1e4, rel=1e-4)


@pytest.mark.parametrize(
    ("profile", "tops"),
    [
        ([0, 5, 9, 9, 9, 5, 0], [3]),
        ([0, 6, 9, 6, 8, 4, 0], [2]),
        ([0, 4, 9, 4, 2, 4, 8, 4, 0], [2, 6]),
        ([0, 0, 7, 0, 0], []),
    ],
    ids=["saturated", "notched", "two", "spike"],
)
def test_one_centroid_for_each_ion(profile, tops):
    found, _ = centroids(np.arange(len(profile), dtype=float), np.array(profile, np.float32))
    assert found.tolist() == pytest.approx(tops)


def test_profiles_are_centroided_before_the_file_ends(tmp_path, monkeypatch):
    monkeypatch.setattr(scan_stream, "POINTS_TO_JUDGE", 10)
    profile = {500 + 0.004 * step: height for step, height in enumerate([1, 6, 9, 6, 1])}
    path = tmp_path / "a.mzML"
    write_mzml([scan(time, profile) for time in range(4)], path)
    text = path.read_text("latin-1").replace("MS:1000127", "MS:1000128")
    path.write_text(text[: text.rindex("</spectrum>")], "latin-1")
    _, first = next(stream_scans(path, Notes()))
    assert first.mz.tolist() == pytest.approx([500.008])
