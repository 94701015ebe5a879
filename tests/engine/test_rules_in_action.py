"""What each feature of the language does to one spectrum. Masses are worked out from formulas."""

import pytest

import fragrules
from tests.builders import (
    PG_FILE,
    PG_PEAKS,
    PG_PRECURSOR,
    annotate_spectrum,
    annotate_tables,
    write,
)

HEAD = "format: 1\nclass: PG\nformula: C6H15O8P\nchains: [acyl, acyl]\n"
GP, GPG, PALMITATE, OLEATE = 152.9958, 227.0326, 255.2330, 281.2486


def names(folder, ion, peaks, precursor=PG_PRECURSOR, head=HEAD, adduct="M-H"):
    rules = write(folder / "PG.yaml", f"{head}ions:\n  - {{adducts: [{adduct}], {ion}}}\n")
    return annotate_spectrum(folder, precursor, peaks, rules=rules)["name"].to_list()


@pytest.mark.parametrize(
    ("conditions", "passes"),
    [
        ("C3H6O5P-, 100.0", True),
        ("{fragment: 100.0, required: true}, C3H6O5P-", False),
        ("{fragment: C3H6O5P-, required: true}, 100.0", True),
        ("{fragment: C3H6O5P-, supporting: true}, 100.0", False),
        ("{fragment: C3H6O5P-, min_percent: 9}", True),
        ("{fragment: C3H6O5P-, min_percent: 11}", False),
        ("C3H6O5P-, {fragment: 227.0326, excluding: true}", False),
        ("C3H6O5P-, {fragment: 227.0326, excluding: true, min_percent: 5}", True),
        ("{all_of: [C3H6O5P-, 227.0326]}", True),
        ("{all_of: [C3H6O5P-, 100.0]}", False),
        ("{any_of: [100.0, {all_of: [C3H6O5P-, 227.0326]}]}", True),
        ("{at_least: 2, of: [C3H6O5P-, 100.0, 227.0326]}", True),
        ("{at_least: 3, of: [C3H6O5P-, 100.0, 227.0326]}", False),
        ("C3H6O5P- >= 5 * 227.0326", True),
        ("C3H6O5P- > 5 * 227.0326", False),
        ("C3H6O5P- + 227.0326 >= 11%", True),
        ("C3H6O5P-/227.0326 <= 4", False),
        ("100.0 >= 101.0", False),
        ("{fragment: C3H6O5P-, when: {double_bonds: 1}}, 100.0", True),
        ("{fragment: C3H6O5P-, when: {double_bonds: 2+}}, 100.0", False),
        ("{fragment: C3H6O5P-, when: {adducts: [M+Cl]}}, 100.0", False),
    ],
)
def test_class_conditions(tmp_path, conditions, passes):
    found = names(tmp_path, f"class_fragments: [{conditions}]", {GP: 10, GPG: 2, 400.0: 100})
    assert found == ["PG 34:1"] * passes


@pytest.mark.parametrize(
    ("key", "other", "passes"),
    [
        ("min_percent", 2, False),
        ("min_fragment_percent", 2, True),
        ("min_fragment_percent", 20, False),
    ],
)
def test_a_fragments_share_can_leave_the_precursor_out(tmp_path, key, other, passes):
    ion = f"class_fragments: [{{fragment: C3H6O5P-, {key}: 10}}]"
    assert names(tmp_path, ion, {GP: 1, 400.0: other, PG_PRECURSOR: 100}) == ["PG 34:1"] * passes


@pytest.mark.parametrize(
    ("totals", "passes"),
    [("30-36:0-1 even", True), ("30-36:0-1 odd", False), ("34:2-4", False), ("20:0, 34:1", True)],
)
def test_an_adduct_can_be_limited_to_some_sums(tmp_path, totals, passes):
    ion = f"totals: [{totals}], class_fragments: [C3H6O5P-]"
    assert names(tmp_path, ion, {GP: 1}) == ["PG 34:1"] * passes


def score(folder, ion):
    rules = write(folder / "PG.yaml", f"{HEAD}ions:\n  - {{adducts: [M-H], {ion}}}\n")
    peaks = {GP: 10, GPG: 2, PALMITATE: 50, OLEATE: 100}
    return annotate_spectrum(folder, PG_PRECURSOR, peaks, rules=rules)["score"][0]


@pytest.mark.parametrize(
    ("condition", "lost"),
    [
        ("{fragment: 100.0, weight: 0, penalty: 2}", 2),
        ("{compare: C3H6O5P- > 227.0326, penalty: 2}", 0),
        ("{any_of: [100.0, 101.0], occasional: true, penalty: 1.5}", 1.5),
        ("{fragment: 100.0, occasional: true}", 0),
        ("{fragment: 100.0, penalty: 2, when: {double_bonds: 2+}}", 0),
        ("{fragment: 227.0326, excluding: true, penalty: 3}", 3),
        ("{fragment: 100.0, excluding: true, penalty: 3}", 0),
    ],
)
def test_penalties_cost_their_points_and_end_nothing(tmp_path, condition, lost):
    plain = score(tmp_path, "class_fragments: [C3H6O5P-]")
    found = score(tmp_path, f"class_fragments: [C3H6O5P-, {condition}]")
    assert plain - found == pytest.approx(lost, abs=0.002)


def test_each_chain_pays_its_own_penalty(tmp_path):
    plain = score(tmp_path, "chain_fragments: {each: [fa_M-H]}")
    lyso = "{fragment: lysopg_M-H, occasional: true, penalty: 1}"
    found = score(tmp_path, f"chain_fragments: {{each: [fa_M-H, {lyso}]}}")
    assert plain - found == pytest.approx(2, abs=0.002)


def test_an_occasional_ion_counts_when_it_is_found(tmp_path):
    found = score(tmp_path, "class_fragments: [C3H6O5P-, {fragment: 281.2486, occasional: true}]")
    assert found > score(tmp_path, "class_fragments: [C3H6O5P-]")


@pytest.mark.parametrize(
    ("rule", "mz"),
    [
        ("fa_M-H", PALMITATE),
        ("fa_M-H-CO2", 211.2431),
        ("fa_Mn-1.9918", 254.2484),
        ("lysopg_M-H", 483.2728),
        ("NL-fa", 491.2779),
        ("NL-fa_M+H2O", 509.2885),
        ("cbdiff-lysopa_M-H-H2O", 417.2411),
    ],
)
def test_one_ion_and_the_remainder_give_the_chains(tmp_path, rule, mz):
    ion = f"chain_fragments: {{sn1: [{rule}], sn2: [remainder]}}"
    assert names(tmp_path, ion, {mz: 1}) == ["PG 16:0/18:1"]


@pytest.mark.parametrize(
    ("rules", "name"),
    [
        ("fa_sn2/fa_sn1 >= 2", "PG 16:0/18:1"),
        ("fa_sn2/fa_sn1 >= 3", "PG 16:0_18:1"),
        ("{compare: fa_sn2/fa_sn1, rate: 1/2}", "PG 18:1/16:0"),
        ("fa_M-H@sn2 > fa_M-H@sn1", "PG 16:0/18:1"),
        ("fa_sn2/fa_sn1 >= 0.1", "PG 16:0_18:1"),
        ("{compare: fa_sn2/fa_sn1 >= 9, required: true}, fa_sn2 > fa_sn1", "PG 16:0_18:1"),
        ("fa_sn2/fa_sn1 >= 9, fa_sn2 > fa_sn1", "PG 16:0/18:1"),
        ("lysopg_sn1/lysopg_sn2 >= 2", "PG 16:0_18:1"),
        ("Unknown", "PG 16:0_18:1"),
        ("", "PG 16:0_18:1"),
    ],
)
def test_position_rules(tmp_path, rules, name):
    ion = f"chain_fragments: {{each: [fa_M-H, lysopg_M-H]}}, position_rules: [{rules}]"
    assert names(tmp_path, ion, {PALMITATE: 40, OLEATE: 100}) == [name]


@pytest.mark.parametrize(
    ("needs", "with_class", "with_chains"),
    [
        ("class", True, False),
        ("chains", False, True),
        ("both", False, False),
        ("either", True, True),
    ],
)
def test_what_a_name_needs(tmp_path, needs, with_class, with_chains):
    ion = f"needs: {needs}, class_fragments: [C3H6O5P-], chain_fragments: {{each: [fa_M-H]}}"
    assert bool(names(tmp_path, ion, {GP: 1})) == with_class
    assert bool(names(tmp_path, ion, {PALMITATE: 1, OLEATE: 1})) == with_chains
    assert names(tmp_path, ion, {GP: 1, PALMITATE: 1, OLEATE: 1}) == ["PG 16:0_18:1"]


def test_isomers_need_evidence_of_their_own(tmp_path):
    ion, palmitoleate, stearate = "chain_fragments: {each: [fa_M-H]}", 253.2173, 283.2643
    peaks = {PALMITATE: 50, OLEATE: 100, palmitoleate: 20, stearate: 10}
    assert names(tmp_path, ion, peaks) == ["PG 16:0_18:1", "PG 16:1_18:0"]
    assert names(tmp_path, ion, peaks | {palmitoleate: 0.1, stearate: 0.1}) == ["PG 16:0_18:1"]


def test_one_peak_cannot_name_rare_chains(tmp_path):
    ion, pentadecanoate = "chain_fragments: {each: [fa_M-H, remainder]}", 241.2173
    assert names(tmp_path, ion, {pentadecanoate: 1}) == ["PG 34:1"]
    assert names(tmp_path, ion, {pentadecanoate: 1, 295.2643: 1}) == ["PG 15:0_19:1"]


def test_two_charges_and_labels(tmp_path):
    ion = "chain_fragments: {each: [fa_M-H]}"
    doubly = (PG_PRECURSOR - 1.007276) / 2
    assert names(tmp_path, ion, {PALMITATE: 1, OLEATE: 1}, doubly, adduct="M-2H") == [
        "PG 16:0_18:1"
    ]
    shift = 16 * 1.003355
    head = HEAD + "standards: [16:0(13C16)/18:1]\n"
    found = names(tmp_path, ion, {PALMITATE + shift: 1, OLEATE: 1}, PG_PRECURSOR + shift, head)
    assert found == ["PG 16:0(13C16)_18:1"]


def test_weights_change_the_score(tmp_path):
    scores = []
    for weight in (1, 3):
        ion = f"{{adducts: [M-H], class_fragments: [{{fragment: C3H6O5P-, weight: {weight}}}]}}"
        rules = write(tmp_path / "PG.yaml", f"{HEAD}ions: [{ion}]\n")
        scores += annotate_spectrum(tmp_path, PG_PRECURSOR, {GP: 1}, rules=rules)["score"].to_list()
    assert scores[0] < scores[1]


@pytest.mark.parametrize(("companion_at", "reported"), [(300, True), (330, False)])
def test_a_required_companion_must_coelute(tmp_path, companion_at, reported):
    ion = "{adducts: [M-H], requires_adduct: [M+Cl], class_fragments: [C3H6O5P-]}"
    rules = write(tmp_path / "PG.yaml", f"{HEAD}ions: [{ion}]\n")
    features = [(PG_PRECURSOR, 300, 1e5), (783.4948, companion_at, 1e4)]
    result = annotate_tables(tmp_path, features, [(GP, 300, 1e4)], "negative", rules=rules)
    assert result.annotations.height == reported
    assert reported or "companion" in result.warnings[0]


def test_a_later_class_replaces_an_earlier_one(tmp_path):
    own = write(tmp_path / "PG.yaml", PG_FILE)
    table = fragrules.classes(rules=["standard", own])
    assert table.filter(table["class"] == "PG")["file"].to_list() == [str(own)]
    top = annotate_spectrum(tmp_path, PG_PRECURSOR, PG_PEAKS, rules=["standard", own]).row(
        0, named=True
    )
    assert (top["name"], top["level"], top["formula"]) == (
        "PG 16:0/18:1",
        "sn_position",
        "C40H77O10P",
    )


def test_a_set_file_changes_the_chains_of_all_classes(tmp_path):
    narrow = write(tmp_path / "chains.yaml", "format: 1\nchains:\n  acyl: [16:0, 18:1]\n")
    table = fragrules.mass_table("PG", rules=["lipidms", narrow])
    assert set(table["species"]) == {"PG 32:0", "PG 34:1", "PG 36:2"}


def test_classes_adducts_and_mobile_phase_narrow_the_search(tmp_path):
    def adducts(**settings):
        found = annotate_spectrum(tmp_path, 818.5917, {744.5549: 10, 758.5705: 10}, **settings)
        return set(found.filter(found["class"] == "PC")["adduct"])

    assert adducts() == {"[M+CH3COO]-", "[M+HCOO]-"}
    assert adducts(mobile_phase="ammonium acetate") == {"[M+CH3COO]-"}
    assert adducts(adducts="[M+FA-H]-") == {"[M+HCOO]-"}
    assert adducts(classes="PE") == set()
    with pytest.raises(fragrules.FragrulesError, match="did you mean formate"):
        adducts(mobile_phase="format")


@pytest.mark.parametrize(
    ("precursor", "peaks", "step"),
    [(747.9, PG_PEAKS, "no precursor"), (PG_PRECURSOR, {100.0: 1}, "class fragments")],
)
def test_no_lipids_says_where_they_ran_out(tmp_path, precursor, peaks, step):
    rules = write(tmp_path / "PG.yaml", PG_FILE)
    fragments = [(mz, 300, height) for mz, height in peaks.items()]
    result = annotate_tables(tmp_path, [(precursor, 300, 100)], fragments, "negative", rules=rules)
    assert result.annotations.is_empty()
    assert step in result.warnings[0]
