"""The standard rules hold from gentle spectra to shattered ones. Masses are from formulas."""

import pytest

import fragrules
from fragrules.language.ruleset import load_rules
from tests.builders import mgf_text, write

SIGNS = {"positive": "1+", "negative": "1-"}
LADDER = {57.0699: 60, 67.0542: 50, 71.0855: 60, 81.0699: 80, 83.0855: 40, 95.0855: 100}
CHOLINE = {86.0964: 20, 124.9998: 10, 184.0733: 80}
# The precursor, its charge, the peaks, and the name that must lead.
CASES = {
    "acyl moved to the nitrogen": (
        716.5225, "1+", LADDER | CHOLINE | {282.2791: 10, 306.2791: 20}, "PE 16:0_18:2"
    ),
    "lyso lipid under an ether": (
        480.3085, "1+",
        CHOLINE | {104.1070: 100, 181.0260: 30, 240.0995: 15, 308.2948: 2, 339.2894: 6},
        "LPE 18:1",
    ),
    "alkenyl ion alone": (748.5276, "1+", LADDER | {266.2842: 30}, "PE P-16:0/22:6"),
    "PG broken like BMP": (768.5749, "1+", LADDER | {327.2894: 12, 579.5347: 2}, "PG 17:0_17:0"),
    "BMP": (768.5749, "1+", {327.2894: 100, 579.5347: 10}, "BMP 17:0_17:0"),
    "TG in pieces": (876.8015, "1+", LADDER | {111.0804: 3}, "TG 52:2"),
    "TG with acylium ions": (
        850.7858, "1+", LADDER | {239.2369: 3, 265.2526: 3}, "TG 16:0_16:0_18:1"
    ),
    "no acyl among the pieces": (876.8015, "1+", LADDER, None),
    "oxylipin without a water loss": (
        319.2279, "1-", {115.0401: 100, 203.1805: 60}, "FA 20:4;O"
    ),
    "oxylipin with one ion": (319.2279, "1-", {115.0401: 100}, "FA 20:4;O"),
    "PG without its chains": (747.5182, "1-", {152.9958: 100, 227.0326: 10}, "PG 34:1"),
    "thromboxane": (369.2283, "1-", {169.0870: 100, 195.1027: 50}, "FA 20:3;O4"),
    "dicarboxylic acid": (187.0976, "1-", {125.0972: 100}, "FA 9:1;O2"),
    "hydroxy carnitine": (416.3371, "1+", {85.0284: 100, 145.0495: 10}, "CAR 16:0;O"),
    "dicarboxylic carnitine": (276.1442, "1+", {85.0284: 100, 115.0390: 20}, "CAR 5:1;O2"),
    "carnitine scanned from 100": (400.3421, "1+", {341.2686: 100}, "CAR 16:0"),
    "trihydroxy base phosphate": (398.2666, "1+", {282.2791: 20, 300.2897: 100}, "SPBP 18:0;O3"),
    "short chains": (510.3190, "1+", CHOLINE, "PC 16:0"),
    "branched base": (622.6133, "1+", {250.2529: 100, 268.2635: 10}, "Cer 17:1;O2/23:0"),
    "choline in an ion trap": (
        760.5851, "1+", {478.3292: 40, 496.3398: 100, 522.3554: 20, 577.5190: 40, 742.5745: 20},
        "PC 16:0_18:1",
    ),
    "a steroid": (303.2319, "1+", {97.0648: 100, 109.0648: 90, 267.2107: 9, 285.2213: 20}, None),
}  # fmt: skip


def leading(folder, spectra, **settings):
    """The best reading of each spectrum that has one, by its place."""
    text = "".join(mgf_text(mz, peaks, charge, i) for i, (mz, charge, peaks) in enumerate(spectra))
    found = fragrules.annotate(write(folder / "spectra.mgf", text), **settings).annotations
    return {int(row["feature_id"]): row for row in found.filter(rank=1).iter_rows(named=True)}


@pytest.fixture(scope="module")
def readings(tmp_path_factory):
    found = leading(tmp_path_factory.mktemp("energy"), [case[:3] for case in CASES.values()])
    return {title: found.get(place, {}).get("name") for place, title in enumerate(CASES)}


@pytest.mark.parametrize("title", CASES)
def test_name(readings, title):
    assert readings[title] == CASES[title][3]


def test_every_example_keeps_its_reading_when_it_is_nearly_all_precursor(tmp_path):
    examples = [e for lipid in load_rules(["standard"]).classes for e in lipid.spec.examples]
    text = "".join(
        mgf_text(e.precursor, e.peaks | {e.precursor: 1e4}, SIGNS[e.polarity], place)
        for place, e in enumerate(examples)
    )
    found = fragrules.annotate(write(tmp_path / "gentle.mgf", text)).annotations
    names = set(found.filter(found["level"] != "precursor").select("feature_id", "name").rows())
    # Positions are only given on tall ions.
    unplaced = {(int(place), name.replace("/", "_")) for place, name in names}
    lost = [e for i, e in enumerate(examples) if (i, e.expect.replace("/", "_")) not in unplaced]
    assert not [(example.expect, example.precursor) for example in lost]
