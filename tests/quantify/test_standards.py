"""Which standard a lipid is divided by, and in what unit the amount comes."""

import pytest

from fragrules.base.errors import FragrulesError
from tests.quantify.inputs import cell, ion, of_study, of_table, values

PLAIN = {"isotopes": False}
AMMONIUM, SODIUM = {"adduct": "[M+NH4]+"}, {"adduct": "[M+Na]+"}
TG_STANDARD = "name,amount\nTG 15:0/18:1(d7)/15:0,10\n"
PC_STANDARD = "name,amount\nPC 15:0/18:1(d7),10\n"
LIPID = ion("PC 34:1", 1000)


def by_mass(folder, rows, *features):
    """The lipid's standard and amount. A feature is its m/z, seconds, polarity and area."""
    ions = [
        ion("PE 34:1", area, name=None, rt=float(rt), mz=float(mz), polarity=polarity)
        for mz, rt, polarity, area in features
    ]
    standards = "name,class,mz,rt_s,amount\n" + "".join(f"{row},2\n" for row in rows)
    return (
        of_study(folder, [LIPID, *ions], standards=standards, **PLAIN)
        .amounts["standard", "s0"]
        .row(0)
    )


@pytest.mark.parametrize("order", [1, -1])
def test_the_standard_that_elutes_nearest_is_used(tmp_path, order):
    rows = ["early,PC,600,", "near,PC,700,", "late,PC,800,"][::order]
    features = (600, 100, "positive", 10), (700, 320, "positive", 100), (800, 400, "positive", 1)
    assert by_mass(tmp_path, rows, *features) == ("near", 20)


def test_a_standard_serves_only_its_own_polarity(tmp_path):
    rows = ["near,PC,600,", "far,PC,700,"]
    near, far = (600, 300, "negative", 10), (700, 500, "positive", 100)
    assert by_mass(tmp_path, rows, near, far) == ("far", 20)
    assert by_mass(tmp_path, rows, near) == (None, 1000)


def test_a_standard_for_every_class_yields_to_the_lipids_own(tmp_path):
    features = (600, 300, "positive", 10), (700, 500, "positive", 100)
    assert by_mass(tmp_path, ["general,*,600,", "own,PC,700,"], *features) == ("own", 20)
    assert by_mass(tmp_path, ["general,*,600,"], *features) == ("general", 200)


def test_a_standard_is_the_largest_feature_of_its_mass_and_time(tmp_path):
    features = (600, 100, "positive", 10), (600, 500, "positive", 100)
    assert by_mass(tmp_path, ["s,PC,600,"], *features) == ("s", 20)
    assert by_mass(tmp_path, ["s,PC,600,205"], (600, 200, "positive", 10), features[1]) == (
        "s",
        200,
    )


@pytest.mark.parametrize(
    "sodiated",
    [[], [ion("TG 48:1(d7)", 300, name=None, **SODIUM)], [ion("TG 48:1(d7)", 300, **SODIUM)]],
)
def test_lipid_and_standard_are_compared_on_the_same_adducts(tmp_path, sodiated):
    ions = [ion("TG 52:3", 1000, **AMMONIUM), ion("TG 52:3", 300, **SODIUM)]
    ions += [ion("TG 48:1(d7)", 1000, **AMMONIUM), *sodiated]
    assert values(of_study(tmp_path, ions, standards=TG_STANDARD, **PLAIN), "TG 52:3") == [10]


def test_a_standards_unnamed_adduct_is_found_and_a_lacking_one_flagged(tmp_path):
    ions = [ion("TG 52:3", 300, **SODIUM), ion("TG 48:1(d7)", 1000, **AMMONIUM)]
    unnamed = ion("TG 48:1(d7)", 300, name=None, **SODIUM)
    found, lacking = (
        of_study(tmp_path, own, standards=TG_STANDARD, **PLAIN).amounts["s0", "flags"].row(0)
        for own in ([*ions, unnamed], ions)
    )
    assert (found, lacking) == ((10, None), (3, "unlike_adducts"))


def test_more_carbons_leave_less_in_the_monoisotopic_peak(tmp_path):
    ions = [ion("TG 52:3", 1000, **AMMONIUM), ion("TG 48:1(d7)", 1000, **AMMONIUM)]
    result = of_study(tmp_path, ions, standards=TG_STANDARD)
    assert values(result, "TG 52:3") == pytest.approx([10 / 0.9893**4 / 0.999885**11])
    assert "monoisotopic" in result.methods


def test_a_plain_table_is_corrected_for_isotopes_only_if_asked(tmp_path):
    table, standards = "name,a\nSM 42:1,50\nSM 36:2 d9 (ISTD),50\n", "name\nSM 36:2 d9 (ISTD)\n"
    assert values(of_table(tmp_path, table, standards=standards), "SM 42:1") == [1]
    corrected = of_table(tmp_path, table, standards=standards, isotopes=True)
    assert values(corrected, "SM 42:1") == pytest.approx([1 / 0.9893**6], rel=0.005)


@pytest.mark.parametrize(("area", "filled"), [(0, [3]), (3, []), (200, [3]), (None, [])])
def test_a_standard_that_was_not_really_detected_gives_no_amounts(tmp_path, area, filled):
    ions = [
        ion("PC 34:1", 500, 500, 500, 500),
        ion("PC 33:1(d7)", 1000, 1000, 500, area, filled=filled),
    ]
    result = of_study(tmp_path, ions, standards=PC_STANDARD, **PLAIN)
    assert values(result, "PC 34:1") == [5, 5, 10, None]
    assert any("not detected in s3," in text for text in result.warnings)
    assert result.injections["outlier"].to_list() == [None, None, None, "standards"]


def test_an_unlabelled_standard_is_its_species_with_a_warning(tmp_path):
    standards = "name,amount\nPC 17:0/17:0,10\n"
    result = of_study(
        tmp_path, [LIPID, ion("PC 34:0", 100, rt=330.0)], standards=standards, **PLAIN
    )
    assert values(result, "PC 34:1") == [100]
    assert "is taken to be PC 34:0" in result.warnings[0]
    isomer = ion("PC 34:0", 100, rt=330.0, name="PC 16:0_18:0")
    result = of_study(tmp_path, [LIPID, isomer], standards=standards)
    assert (
        "was not found; of its species, the study has PC 16:0_18:0 at 330 s" in result.warnings[0]
    )


AREAS = "name,a,b\nPC 34:1,300,300\nPC O-34:1,100,100\nPE 34:1,50,50\nPC 33:1(d7),100,200\n"


@pytest.mark.parametrize(
    ("standard", "options", "unit", "amount"),
    [
        ("name\nX", {}, "ratio", 3),
        ("name,amount (pmol)\nX,50", {}, "pmol", 150),
        ("name,amount,unit,RF\nX,50,nmol,0.5", {}, "nmol", 75),
        ("name,amount\nX,50 pmol", {"sample_amount": "20mg"}, "pmol/mg", 7.5),
        ("name,amount_pmol\nX,50", {"sample_amount": "0.01 mL"}, "µmol/L", 15),
        ("name,amount_pmol\nX,50", {"sample_amount": "10uL", "unit": "nM"}, "nmol/L", 15_000),
        ("name,conc (nM)\nX,2000", {"standard_volume": "5uL"}, "pmol", 30),
        ("name,conc (µM),volume (µL)\nX,2,5", {}, "pmol", 30),
        ("name,conc (µM)\nX,2", {}, "µmol/L", 6),
        ("name,amount (ng)\nX,10", {}, "ng", 30 * 759.5778 / 752.6061),
    ],
)
def test_units(tmp_path, standard, options, unit, amount):
    result = of_table(tmp_path, AREAS, standards=standard.replace("X", "PC 33:1(d7)"), **options)
    assert result.amounts["unit", "a"].row(0) == (unit, pytest.approx(amount))


def test_each_sample_has_its_own_amount(tmp_path):
    standards = "name,amount (pmol)\nPC 33:1(d7),50\n"
    sheet = "sample,sample weight\na,10 mg\nb,0.03 g\n"
    assert values(of_table(tmp_path, AREAS, standards=standards, samples=sheet), "PC 34:1") == [
        15,
        2.5,
    ]
    result = of_table(
        tmp_path, AREAS, standards=standards, samples="sample,sample weight\na,10 mg\nb,\n"
    )
    assert values(result, "PC 34:1") == [15, None]
    assert "no amount of sample is given for b" in result.warnings[0]
    with pytest.raises(FragrulesError, match='"b" is in µL, and others in mg'):
        of_table(tmp_path, AREAS, samples="sample,amount\na,10 mg\nb,5 uL\n")


def test_pairs_override_the_class(tmp_path):
    standards = "name,amount\nPC 33:1(d7),10\n"
    result = of_table(tmp_path, AREAS, standards=standards)
    assert result.amounts["a", "unit", "why_not"].rows() == [
        (30, "amount", None), (10, "amount", None), (50, "area", "no_standard"),
        (10, "amount", "standard"),
    ]  # fmt: skip
    pairs = "lipid,standard,factor\nPE(34:1),PC 33:1(d7),2\nPS 34:1,PC 33:1(d7),\n"
    result = of_table(tmp_path, AREAS, standards=standards, pairs=pairs)
    assert (values(result, "PE 34:1"), cell(result, "PC 34:1", "a")) == ([10, 5], 30)
    assert result.warnings == ["the pairs name lipids that were not measured: PS 34:1"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"standards": "name,amount\nX,0\n"}, r"standards.csv:2: .*above zero"),
        ({"standards": "name,amount\nX,1\nY,\n"}, r"standards.csv:3: a standard needs an amount"),
        ({"standards": "name,amount (pmol)\nX,5 ng\n"}, "two units"),
        ({"standards": "name,spike (pmol)\nX,5\n"}, "holds the amounts"),
        ({"standards": "name,amount\nX,1\nX,2\n"}, "listed twice"),
        ({"standards": "name,amount\nX,1\n", "standard_volume": "5uL"}, "must be a concentration"),
        (
            {"standards": "name\nX\n", "pairs": "lipid,standard\nPC 34:1,Y\n"},
            "not among the standards",
        ),
        ({"unit": "uM"}, "cannot be given in"),
        ({"sample_amount": "10"}, "not an amount"),
    ],
)
def test_bad_tables_and_options_are_refused(tmp_path, options, message):
    with pytest.raises(FragrulesError, match=message):
        of_table(tmp_path, AREAS, **options)
