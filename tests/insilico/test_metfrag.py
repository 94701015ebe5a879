import pytest

from fragrules import insilico
from fragrules.base.errors import InputError
from tests.builders import write
from tests.insilico.samples import POPC
from tests.insilico.test_training import score_table

TABLE = """\
Score|Identifier|MolecularFormula|FragmenterScore|InChIKey1|ExplPeaks|FormulasOfExplPeaks
1.0|LMGP01010005|C42H82NO8P|180.5|AAA|255.23_999.0;744.55_80|255.23:[C16H31O2]-;744.55:[C41H79NO8P]-
1.0|LMGP01010006|C42H82NO8P|180.5|AAA|255.23_999.0;744.55_80|255.23:[C16H31O2]-;744.55:[C41H79NO8P]-
0.9|LMGP01010007|C42H82NO8P|179|BBB|744.55_80|744.55:[C41H79NO8P]-
0.1|LMGP02010001|C42H82NO8P|20|CCC|255.23_999.0|255.23:[C16H31O2]-
0.1|LMGP02010002|C42Xx|20|DDD|NA|NA
0|LMPK04000001|C42H82NO8P|0|EEE|NA|NA
"""


def test_the_command_names_a_table_and_judges_it_by_a_model(tmp_path, cli):
    training = insilico.train(score_table(tmp_path / "scores.txt"), polarity="negative")
    training.model.save(tmp_path / "model.json")
    table, out = write(tmp_path / "a.csv", TABLE), tmp_path / "out"
    done = cli("insilico", "metfrag", table, "--model", tmp_path / "model.json", "-o", out)
    assert "a.csv:6: skipped" in done.stderr
    assert (out / "report.html").is_file()
    result = insilico.rank_metfrag(table, model=training.model)
    assert result.annotations["name", "isomers", "classifier"].rows() == [("PC 34:1", 2, "PC/PE")]
    assert result.candidates["species", "rank", "structures"].rows() == [
        ("PC 34:1", 1, "LMGP01010005|LMGP01010006"),
        ("PC 34:1", 2, "LMGP01010007"),
        ("PE 37:1", 3, "LMGP02010001"),
    ]
    assert result.evidence["mz", "rule"].rows() == [
        (255.23, "[C16H31O2]-"),
        (744.55, "[C41H79NO8P]-"),
    ]


def test_without_a_model_there_is_no_fcp(tmp_path):
    result = insilico.rank_metfrag(write(tmp_path / "a.csv", TABLE))
    assert result.annotations["fcp"].to_list() == [None, None]
    assert "fcp is empty" in result.warnings[0]


def test_other_identifiers_are_named_by_their_structure(tmp_path):
    pytest.importorskip("rdkit")
    text = f"Identifier,SMILES,MolecularFormula,FragmenterScore\n5497103,{POPC},C42H82NO8P,9\n"
    result = insilico.rank_metfrag(write(tmp_path / "a.csv", text), polarity="negative")
    assert (result.annotations["name"][0], result.candidates["name"][0]) == (
        "PC 34:1",
        "PC 16:0_18:1",
    )


@pytest.mark.parametrize(
    ("old", "new", "polarity", "message"),
    [
        ("|FragmenterScore|", "|Other|", None, "FragmenterScore"),
        ("744.55_80|744", "744.55|744", None, r"a\.csv:4: ExplPeaks"),
        ("]-", "]", None, "does not show its polarity"),
        ("", "", "positive", "polarities differ"),
    ],
)
def test_bad_tables_are_refused(tmp_path, old, new, polarity, message):
    with pytest.raises(InputError, match=message):
        insilico.rank_metfrag(write(tmp_path / "a.csv", TABLE.replace(old, new)), polarity=polarity)


@pytest.mark.parametrize(
    ("polarity", "name", "score"),
    [("negative", "PC 34:2", 177.184), ("positive", "PC 36:2", 229.977)],
)
def test_lipidfrags_own_examples(data, polarity, name, score):
    folder = data / "lipidfrag"
    model = insilico.train(folder / f"model_scores_{polarity[:3]}.txt", polarity=polarity).model
    result = insilico.rank_metfrag(folder / f"metfrag_result_{polarity[:3]}.csv", model=model)
    assert result.annotations["name", "score", "rank"].row(0) == (name, score, 1)
