"""Isotopes of one lipid in another's peak. Expected shares are binomial, worked out here."""

from math import comb

import polars as pl
import pytest

from fragrules import quantify, targeted
from tests.quantify.inputs import cell, ion, of_study, values

C, H, N, O17, O18 = 0.0107 / 0.9893, 0.000115, 0.00364 / 0.99636, 0.00038, 0.00205 / 0.99757


def second_isotope(carbons, hydrogens, nitrogens, oxygens):
    others = hydrogens * H + nitrogens * N + oxygens * O17
    return comb(carbons, 2) * C**2 + carbons * C * others + oxygens * O18 + others**2 / 2


M2 = second_isotope(42, 81, 1, 8)
DONOR = ion("PC 34:2", 1e7, 3e7)
MIXED = (3e6 + M2 * 1e7, 3e6 + M2 * 3e7)


def test_a_constant_lipid_stays_constant_when_its_neighbour_triples(tmp_path):
    result = of_study(tmp_path, [DONOR, ion("PC 34:1", *MIXED)])
    assert values(result, "PC 34:1") == pytest.approx([3e6, 3e6], rel=0.002)
    assert values(result, "PC 34:2") == [1e7, 3e7]
    assert cell(result, "PC 34:1", "flags") == "overlap_removed"
    assert "isotopologue" in result.methods


def test_a_donor_is_corrected_before_it_is_used(tmp_path):
    fourth = 0.0035  # M+4 of C42H81NO8P, over its M+0
    last = [1e6 + M2 * 3e6 + fourth * donor for donor in DONOR["areas"]]
    result = of_study(tmp_path, [ion("PC 34:0", *last), ion("PC 34:1", *MIXED), DONOR])
    assert values(result, "PC 34:0") == pytest.approx([1e6, 1e6], rel=0.02)


@pytest.mark.parametrize(
    ("others", "change", "options"),
    [
        ([], {"rt": 320.0}, {}),
        ([], {}, {"resolution": 200_000}),
        ([], {}, {"isotopes": False}),
        ([ion("PC 34:2", 1e6, 3e6, name=None, shift=2.0067, isotope=2)], {}, {}),
    ],
)
def test_nothing_is_taken_from_a_peak_that_is_separated(tmp_path, others, change, options):
    result = of_study(tmp_path, [DONOR, ion("PC 34:1", 3e6, 3e6, **change), *others], **options)
    assert values(result, "PC 34:1") == [3e6, 3e6]
    assert "isotopologue" not in result.methods


def test_an_isotope_is_resolved_only_where_it_has_a_peak(tmp_path):
    own = ion("PC 34:2", 1e6, 5e6, name=None, shift=2.0067, isotope=2, filled=[1])
    result = of_study(tmp_path, [DONOR, ion("PC 34:1", 3e6, MIXED[1]), own])
    assert values(result, "PC 34:1") == pytest.approx([3e6, 3e6], rel=0.002)


def test_half_a_peak_gives_half_its_isotope(tmp_path):
    areas = [3e6 + M2 * donor / 2 for donor in DONOR["areas"]]
    result = of_study(tmp_path, [DONOR, ion("PC 34:1", *areas, rt=306.0)])
    assert values(result, "PC 34:1") == pytest.approx([3e6, 3e6], rel=0.005)


def test_what_is_only_an_isotope_does_not_pass(tmp_path):
    result = of_study(tmp_path, [DONOR, ion("PC 34:1", 1.02 * M2 * 1e7, 0.99 * M2 * 3e7)])
    assert cell(result, "PC 34:1", "why_not") == "mostly_isotope"


def cluster(second, third, first=1.0):
    """PC 34:2 and its isotope peaks, with what each holds beyond the natural share."""
    shares = [0.4703 * first, M2 + second, 0.0243 + third]
    peaks = [
        ion("PC 34:2", 1e7 * share, name=None, shift=1.00335 * n, isotope=n)
        for n, share in enumerate(shares, 1)
    ]
    return [ion("PC 34:2", 1e7), *peaks]


def test_a_small_lipid_under_an_isotope_gets_a_tentative_row(tmp_path):
    result = of_study(tmp_path, cluster(0.02, 0.02 * 0.47))
    assert result.amounts["name", "formula", "status", "passed", "s0"].row(1) == (
        "PC 34:1", "C42H82NO8P", "tentative", False, pytest.approx(2e5, rel=0.01),
    )  # fmt: skip


@pytest.mark.parametrize("surplus", [(0, 0), (0.02, 0), (0.02, 0.003), (0.02, 0.01, 1.1)])
def test_a_pattern_that_is_merely_off_hides_no_lipid(tmp_path, surplus):
    assert of_study(tmp_path, cluster(*surplus)).amounts.height == 1


def test_saturation_is_flagged_and_warned_of(tmp_path):
    result = of_study(tmp_path, [ion("PC 34:2", 1, 2, saturated=True), ion("PE 34:1", 1, 2)])
    assert result.amounts["flags"].to_list() == ["saturated", None]
    assert any("saturated" in text and "PC 34:2" in text for text in result.warnings)


FRAGMENTS = [
    ("f0", "PC 16:0_20:4", "16:0", 255.2, 300.0), ("f0", "PC 16:0_20:4", "20:4", 303.2, 450.0),
    ("f0", "PC 18:2_18:2", "18:2", 279.2, 250.0), ("f0", "PC 18:2_18:2", None, 168.0, 900.0),
]  # fmt: skip


def test_isomers_share_a_peak_as_their_own_fragments_do(tmp_path):
    peak = ion("PC 36:4", 1000, name="PC 16:0_20:4", also="PC 18:2_18:2")
    result = of_study(tmp_path, [peak], evidence=FRAGMENTS)
    assert result.amounts["s0", "flags", "passed"].rows() == [
        (750, "mixed", True),
        (250, "mixed", True),
    ]


def test_a_peak_that_cannot_be_shared_counts_once(tmp_path):
    peak = ion("PC 36:4", 1000, name="PC 16:0_20:4", also="PC 18:2_18:2")
    result = of_study(tmp_path, [peak], evidence=FRAGMENTS[:2])
    assert result.amounts["why_not"].to_list() == [None, "whole_peak"]
    assert result.class_sums["s0"].to_list() == [1000]


@pytest.mark.parametrize(
    ("donor", "receiver", "ratio"),
    [
        # Both heavy atoms are in the diacylglycerol that is lost, or both in the fatty acid.
        (("PC 34:2", 758.6, 184.1), ("PC 34:1", 760.6, 184.1), second_isotope(37, 66, 0, 4)),
        (
            ("PE 16:0_18:2", 714.5, 279.2),
            ("PE 16:0_18:1", 716.5, 281.2),
            second_isotope(18, 31, 0, 2),
        ),
        (("PE 16:0_18:2", 714.5, 255.2), ("PE 16:0_18:1", 716.5, 281.2), 0),
    ],
)
def test_srm_counts_the_isotopes_that_reach_a_transition(tmp_path, donor, receiver, ratio):
    rows = [("a", *donor, 3.0, 1e7), ("a", *receiver, 3.0, 1e5 + ratio * 1e7)]
    peaks = pl.DataFrame(rows, ["sample", "label", "q1", "q3", "rt_min", "area"], orient="row")
    result = targeted.find_artifacts(peaks)
    result.write(tmp_path, report=False)
    for source in (result, tmp_path):
        assert values(quantify.process(source), receiver[0]) == pytest.approx([1e5], rel=0.01)
