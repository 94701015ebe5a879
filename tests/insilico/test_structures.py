import sys

import pytest

from fragrules import insilico
from fragrules.base.errors import FragrulesError, InputError
from fragrules.chem.chain import total
from fragrules.chem.smiles import write_smiles
from fragrules.insilico.candidates import isomer_name
from fragrules.insilico.molecule import parse_smiles
from fragrules.insilico.recognise import Recogniser
from fragrules.insilico.templates import drawable
from fragrules.io.structures import read_structures, standardise
from fragrules.language.ruleset import load_rules
from fragrules.model.notes import Notes
from tests.builders import write
from tests.insilico.samples import CERAMIDE, POPC, POPE, anion, pe_spectrum, spectrum_file

Chem = pytest.importorskip("rdkit.Chem")

OPPE = "CCCCCCCCC=CCCCCCCCC(=O)OCC(COP(O)(=O)OCCN)OC(=O)CCCCCCCCCCCCCCC"
OTHER_PE = "CCCCCCC=CCCCCCCCC(=O)OCC(COP(O)(=O)OCCN)OC(=O)CCCCCCCCCCCCCCCCC"


@pytest.fixture(scope="module")
def classes():
    return drawable(load_rules(["standard"]).classes, Notes())


@pytest.fixture(scope="module")
def name_of(classes):
    recognise = Recogniser(classes)

    def name(text):
        smiles, _ = standardise(text)
        found = recognise(parse_smiles(smiles), smiles)
        return found and isomer_name(found.lipid, found.chains)

    return name


def rank(folder, lines, spectrum=None, name="own.smi", **options):
    spectra = spectrum_file(folder, *(spectrum or pe_spectrum()))
    structures = write(folder / name, lines)
    return insilico.rank(spectra, structures=structures, preset="qtof", min_fcp=0, **options)


@pytest.mark.parametrize(
    ("smiles", "name"),
    [
        (POPC, "PC 16:0_18:1"),
        (CERAMIDE, "Cer 18:1;O2/16:0"),
        ("CCCCCCCCCCCCCCC(O)C(O)C(CO)NC(=O)C(O)CCCCCCCCCCCCCC", "Cer 18:0;O3/16:0;O"),
        ("OCC(COP([O-])(=O)OCC[N+](C)(C)C)OC(=O)CCCCCCCCCCCCCCC", "LPC 16:0"),  # at sn2
        ("CCCCCCCCCCCCCC/C=C\\OCC(COP(O)(=O)OCCN)OC(=O)CCCCCCCC=CCCCCCCCC", "PE O-16:1_18:1"),
        ("CCCCCCCCCCCC(=O)OCC(O)COP(=O)(O)OCC(O)COC(=O)CCCCCCCCCCC", "BMP 12:0_12:0"),
        ("CCCCCCCCCCCC(=O)OCC(COP(=O)([O-])OCC(O)CO)OC(=O)CCCCCCCCCCC.[Na+]", "PG 12:0_12:0"),
        ("[2H]C([2H])([2H])CCCCCCCCCCCCCCC(=O)O", "FA 16:0(d3)"),
        ("CN1C=NC2=C1C(=O)N(C(=O)N2C)C", None),
    ],
)
def test_structures_get_their_shorthand_from_smiles_and_inchi(name_of, smiles, name):
    assert name_of(smiles) == name
    assert name_of(Chem.MolToInchi(Chem.MolFromSmiles(smiles))) == name


def test_each_template_is_recognised_as_itself(classes, name_of):
    for lipid in classes:
        chains = [pool.chains()[len(pool.codes) // 2] for pool in lipid.pools]
        smiles = write_smiles(lipid.spec.smiles, list(zip(lipid.kinds, chains, strict=True)))
        assert parse_smiles(smiles).formula == lipid.formula(total(chains).code)
        assert name_of(smiles) == isomer_name(lipid, chains), lipid.name


def test_stereoisomers_merge_and_isomers_of_position_share_a_name(tmp_path):
    lines = f"{POPE} a\n{POPE.replace('@', '@@')} b\n{OPPE} c\n{OTHER_PE} d\n{POPC} e\n"
    result = rank(tmp_path, lines)
    assert result.candidates["name", "structures", "rank"].rows() == [
        ("PE 16:0_18:1", "a|b|c", 1),
        ("PE 16:1_18:0", "d", 2),
    ]
    assert "1 stereoisomers and repeats are merged" in result.notes
    drawn = insilico.rank(tmp_path / "one.mgf", preset="qtof", classes=["PE"])
    for table in ("annotations", "evidence"):
        ours, theirs = (getattr(r, table).filter(rank=1) for r in (result, drawn))
        assert ours.drop("structures", strict=False).equals(theirs.drop("structures", strict=False))


def test_the_only_isomer_of_a_file_is_not_named_by_chains_that_it_does_not_show(tmp_path):
    assert rank(tmp_path, OTHER_PE).annotations["name"].to_list() == ["PE 34:1"]


def test_structures_of_no_class_keep_their_name_or_abbreviation(tmp_path):
    spectrum = anion("C8H8NO2"), {anion("C6H6NO"): 100, anion("C6H5O"): 10}
    one, two = "CC(=O)Nc1ccc(O)cc1", "CC(=O)Nc1ccccc1O"
    found = rank(tmp_path, f"{one} paracetamol", spectrum).annotations
    assert found["name", "class", "flags"].rows() == [("paracetamol", None, "unclassified")]
    found = rank(tmp_path, f"{one} para\n{two} ortho", spectrum).annotations
    assert found["name", "structures"].rows() == [("C8H9NO2", "para|ortho")]
    found = rank(tmp_path, f"smiles,abbreviation\n{one},NA 8:4;O", spectrum, "own.csv").annotations
    assert found["name", "class"].rows() == [("NA 8:4;O", "NA")]


def test_classes_and_adducts_narrow_the_structures(tmp_path):
    assert rank(tmp_path, POPE, classes=["PC"]).candidates.is_empty()
    assert rank(tmp_path, POPE, adducts=["M+Cl"]).candidates.is_empty()


def test_a_table_reports_bad_structures_by_line(tmp_path):
    inchi = Chem.MolToInchi(Chem.MolFromSmiles(POPC))
    rows = [
        f"A;{POPE};",
        "B;C(C;",
        f'C;;"{inchi}"',
        "D;;",
        "E;C(C)(C)(C)(C)C;",
        "F;*CC;",
        "G;CC O;",
    ]
    result = rank(tmp_path, "\n".join(["LM_ID;SMILES;InChI", *rows]), name="own.csv")
    assert result.annotations["structures"].to_list() == ["A"]
    assert "2 structures in own.csv" in result.notes
    lines = [warning.partition("own.csv:")[2].partition(":")[0] for warning in result.warnings]
    assert lines == ["3", "5", "6", "7", "8"]


def test_an_sdf_reports_bad_records_by_line(tmp_path):
    good = Chem.MolToMolBlock(Chem.MolFromSmiles(POPE))
    good += "> <LM_ID>\nLMGP02010009\n\n> <NAME>\nPE(16:0/18:1(9Z))\n\n$$$$\n"
    path, notes = write(tmp_path / "own.sdf", f"{good}broken\n\n\nrecord\n$$$$\n{good}"), Notes()
    found, length = read_structures(path, notes), good.count("\n")
    assert [(s.line, s.identifier, s.name) for s in found] == [
        (line, "LMGP02010009", "PE(16:0/18:1(9Z))") for line in (1, length + 6)
    ]
    assert found[0].mass == pytest.approx(717.53086, abs=1e-4)
    assert notes.warnings == [f"{path}:{length + 1}: skipped: the molfile cannot be parsed"]


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("a.smi", "xyz\n", r"a\.smi:1: no structure"),
        ("a.csv", "name,mass\na,1\n", 'no column is named "smiles"'),
        ("a.sdf.zip", "PK", "unpack"),
    ],
)
def test_a_file_without_structures_is_refused(tmp_path, name, text, message):
    with pytest.raises(InputError, match=message):
        read_structures(write(tmp_path / name, text), Notes())


def test_without_rdkit_the_extra_is_named(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "rdkit", None)
    with pytest.raises(FragrulesError, match='"structures" extra'):
        rank(tmp_path, POPE)
