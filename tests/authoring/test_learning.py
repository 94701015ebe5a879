"""Learning a class, and improving one, from simulated spectra."""

import pytest
import yaml
from typer.testing import CliRunner

import fragrules
from fragrules import FragrulesError
from fragrules.cli.main import app
from tests.builders import write
from tests.lessons import BUTYL_PHOSPHATE, CHAINS, anion, files, name, sodiated

ANIONS = [anion(chains) for chains in CHAINS]
FEW = {"classes": ["PA", "PG"]}
OWN_FILE = """\
format: 1
class: PBut
formula: C7H17O6P
chains: [acyl, acyl]
ions:
  - adducts: [M-H]  # my comment
    class_fragments:
      - {fragment: C4H10O4P-, min_percent: 60}
"""


def rules_of(learned, index=0):
    return yaml.load(learned.text, yaml.BaseLoader)["ions"][index]


@pytest.fixture(scope="module")
def learned(tmp_path_factory):
    spectra = [*ANIONS, *map(sodiated, CHAINS[:4])]
    return fragrules.learn(*files(tmp_path_factory.mktemp("l"), spectra, adducts=False), "PBut")


def test_formula_adducts_and_ions_are_found_and_noise_is_not(learned):
    spec = yaml.load(learned.text, yaml.BaseLoader)
    assert (spec["formula"], spec["chains"]) == ("C7H17O6P", ["acyl", "acyl"])
    negative, positive = spec["ions"]
    assert (negative["adducts"], positive["adducts"]) == (["M-H"], ["M+Na"])
    (head_group,) = negative["class_fragments"]
    assert (head_group["fragment"], head_group["required"]) == ("C4H10O4P-", "true")
    assert negative["chain_fragments"] == {
        "each": ["fa_M-H", {"fragment": "lyso_M-H-H2O", "supporting": "true"}]
    }
    assert [rule["fragment"] for rule in positive["class_fragments"]] == [
        "C4H11NaO4P+",
        "NL-C4H11O4P",
    ]
    assert "6 of 6, at 40%" in learned.text
    assert learned.accuracy.select("spectra", "right", "with_chains").rows() == [
        (6, 6, 6),
        (4, 4, 0),
    ]


def test_the_file_is_valid_and_names_an_unseen_species(learned, tmp_path):
    learned.write(tmp_path / "PBut.yaml")
    assert fragrules.validate(tmp_path / "PBut.yaml") == []
    assert "expect: PBut " in learned.text
    spectra, _ = files(tmp_path, [anion([(17, 0), (22, 4)])])
    found = fragrules.annotate(spectra, rules=[tmp_path / "PBut.yaml"])
    assert found.annotations.filter(rank=1)["name"].to_list() == ["PBut 17:0_22:4"]


def test_a_left_out_species_is_not_learned_from(tmp_path):
    odd = anion([(16, 0), (40, 0)])  # a chain of no list
    found = fragrules.learn(*files(tmp_path, [*ANIONS, odd]), "PBut", **FEW)
    assert found.spectra["outcome"].to_list() == ["chains"] * 6 + ["species"]
    assert "38-42:0-1" in found.text


@pytest.mark.parametrize("both_orders", [True, False])
def test_positions_need_standards_in_both_orders(tmp_path, both_orders):
    chains = [*CHAINS[:4], *(pair[::-1] for pair in CHAINS[:2] if both_orders)]
    found = fragrules.learn(*files(tmp_path, [anion(c, joint="/") for c in chains]), "PBut", **FEW)
    rule = {"compare": "fa_M-H@sn2 >= 1.4 * fa_M-H@sn1", "required": "true"}
    assert rules_of(found)["position_rules"] == [rule if both_orders else "Unknown"]


@pytest.mark.parametrize(("mz", "text"), [(152.9958, "C3H6O5P-"), (333.3333, "333.33")])
def test_an_isomeric_class_is_kept_out_by_its_own_ion(tmp_path, mz, text):
    others = [anion(chains, "Other", extra={mz: 50}) for chains in CHAINS[:3]]
    found = fragrules.learn(*files(tmp_path, ANIONS + others), "PBut", classes=["SM"])
    veto = rules_of(found)["class_fragments"][-1]
    assert veto["fragment"].startswith(text)
    assert veto["excluding"] == "true"
    assert found.taken.is_empty()


def test_what_it_takes_from_another_class_is_reported(tmp_path):
    twin = OWN_FILE.replace("PBut", "Twin").replace("60", "5")
    spectra = [*ANIONS, anion(CHAINS[0], "Twin")]
    found = fragrules.learn(
        *files(tmp_path, spectra), "PBut", rules=write(tmp_path / "t.yaml", twin)
    )
    lost = ("s6", "Twin 16:0_18:1", "Twin 34:1", "PBut 16:0_18:1", "lost")
    assert found.taken.filter(change="lost").rows() == [lost]


def relabelled(count):
    wrong = ([(12, 0), (12 + 2 * n + 10 * (n % 2), n)] for n in range(count))
    return [(name(c), *own[1:]) for c, own in zip(wrong, ANIONS, strict=False)] + ANIONS[count:]


@pytest.mark.parametrize(
    ("spectra", "options", "message"),
    [
        (ANIONS[:2] * 3, {}, "6 spectra of only 2 species; give spectra of at least 3"),
        ([*ANIONS[:2], sodiated(CHAINS[2])], {}, "no adduct of PBut has 3 sum compositions"),
        (relabelled(4), {}, "contradict each other.*Check the names and adducts of s0"),
        (
            [(*own[:3], {100.0: 1}) for own in ANIONS],
            {"formula": "C7H17O6P"},
            "no ion or loss recurs",
        ),
        (ANIONS, {"formula": "C7H15O5P"}, r"C7H17O6P as \[M-H\]- would fit"),
        (ANIONS, {"chains": "acyl,acly"}, 'no list of chains is named "acly"'),
        (ANIONS, {"chains": "base,acyl"}, "no label of PBut has the chains base,acyl"),
        (ANIONS, {"preset": "iontrap"}, "give --formula"),
        (ANIONS, {"improve": True}, 'no class is named "PBut"'),
        (
            [anion(c, h) for c, h in zip(CHAINS, "AB", strict=False)],
            {},
            "no label starts with PBut",
        ),
    ],
)
def test_what_cannot_be_learned_says_what_is_needed(tmp_path, spectra, options, message):
    with pytest.raises(FragrulesError, match=message):
        fragrules.learn(*files(tmp_path, spectra), "PBut", **options, **FEW)


def test_a_wrong_label_is_named_and_left_out(tmp_path):
    found = fragrules.learn(*files(tmp_path, relabelled(1)), "PBut", **FEW)
    assert any("left out" in text and "s0 (PBut 12:0_12:0)" in text for text in found.warnings)
    assert found.accuracy["spectra"].to_list() == [5]


def test_several_formulas_are_named_where_fragments_cannot_choose(tmp_path):
    bare = [(*own[:3], {mz: h for mz, h in own[3].items() if h > 40}) for own in ANIONS]
    found = fragrules.learn(*files(tmp_path, bare, adducts=False), "PBut", **FEW)
    assert any("several formulas fit" in text for text in found.warnings)


def test_chains_are_read_from_the_spectra_where_labels_are_sums(tmp_path):
    sums = [name([(a[0] + b[0], a[1] + b[1])]) for a, b in CHAINS]
    spectra = [(label, *own[1:]) for label, own in zip(sums, ANIONS, strict=True)]
    found = fragrules.learn(*files(tmp_path, spectra), "PBut", **FEW)
    assert found.spectra["call"].to_list() == [name(chains) for chains in CHAINS]


def test_a_sum_with_more_oxygens_widens_the_last_chain(tmp_path):
    _, adduct, precursor, _ = ANIONS[0]
    oxidised = ("PBut 34:1;O", adduct, precursor + 15.9949, {BUTYL_PHOSPHATE: 40})
    found = fragrules.learn(*files(tmp_path, [*ANIONS, oxidised]), "PBut", **FEW)
    first, last = yaml.load(found.text, yaml.BaseLoader)["chains"]
    assert first == "acyl"
    assert "18:1-3;O1-2" in last["allow"]
    assert not any("does not name" in text for text in found.warnings)


def test_two_classes_under_one_label_draw_a_warning(tmp_path, learned):
    other = [(*own[:3], own[3] | {BUTYL_PHOSPHATE: 0, 209.0584: 50}) for own in ANIONS[3:]]
    found = fragrules.learn(*files(tmp_path, ANIONS[:3] + other), "PBut", **FEW)
    assert any("two groups" in text and "C7H14O5P- in s3" in text for text in found.warnings)
    assert learned.warnings == []


def test_improving_gives_a_diff_with_its_gains(tmp_path):
    own = write(tmp_path / "own.yaml", OWN_FILE)
    spectra, labels = files(tmp_path, [*ANIONS, *map(sodiated, CHAINS[:3])])
    found = fragrules.learn(spectra, labels, "PBut", improve=True, rules=own)
    assert found.proposals.rows() == [
        ("[M-H]-: C4H10O4P- loses min_percent", 6, 0),
        ("[M-H]-: ions of the chains", 6, 0),
        ("[M+Na]+: new rules", 3, 0),
    ]
    assert "-      - {fragment: C4H10O4P-, min_percent: 60}\n" in found.diff
    assert "# my comment" in found.text
    with pytest.raises(FragrulesError, match="input would be replaced"):
        found.write(own)
    found.write(tmp_path / "better.yaml")
    assert fragrules.validate(tmp_path / "better.yaml") == []
    again = fragrules.learn(spectra, labels, "PBut", improve=True, rules=tmp_path / "better.yaml")
    assert again.diff == ""


def test_improving_writes_out_only_the_part_that_changes(tmp_path):
    text = OWN_FILE[: OWN_FILE.index("  - adducts")] + "  - use: small_head_anion\n"
    own = write(tmp_path / "own.yaml", text)
    found = fragrules.learn(*files(tmp_path, ANIONS), "PBut", improve=True, rules=own)
    assert found.text.startswith(text)
    assert list(rules_of(found)) == ["use", "class_fragments"]
    assert rules_of(found)["class_fragments"][0]["fragment"] == "C4H10O4P-"


def test_the_command_writes_the_file_and_reports(tmp_path):
    spectra, labels = map(str, files(tmp_path, ANIONS))
    words = "--class PBut --formula C7H17O6P --chains acyl,acyl --rules lipidms -o".split()  # noqa: SIM905
    done = CliRunner().invoke(app, ["learn", spectra, labels, *words, str(tmp_path / "new.yaml")])
    assert done.exit_code == 0, done.output
    assert "[M-H]- 6 6 6 6 6 0" in " ".join(done.output.split())
    assert "formula: C7H17O6P\n" in (tmp_path / "new.yaml").read_text()
