import json
import subprocess
import sys

import jsonschema
import pytest
import yaml
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import fragrules
from fragrules.base.located import parse_yaml
from fragrules.base.resources import RULES
from fragrules.language.schema import SCHEMA_FILE, class_schema
from tests.builders import PG_FILE, PG_PEAKS, PG_PRECURSOR, annotate_spectrum, write

BARE = PG_FILE.split("examples:")[0]


def problems(folder, text):
    return fragrules.validate(write(folder / "PG.yaml", text))


def test_the_reference_file_is_valid(tmp_path):
    assert problems(tmp_path, PG_FILE) == []


@pytest.mark.parametrize(
    ("old", "new", "code", "marked"),
    [
        ("sn1: [lysopg_M-H,", "sn1: [lysopg_M-H-H20,", "unknown-adduct", "H20"),
        ("sn2: [lysopg_M-H,", "sn2: [lysopgg_M-H,", "unknown-block", "lysopgg"),
        ("title:", "titel:", "unknown-key", "titel"),
        ("required: false", "requird: false", "unknown-key", "requird"),
        ("block: pg", "block: pg\ntitle: again", "duplicate-key", "title"),
        ("- C3H6O5P-", "- C3H6O5P+", "wrong-polarity", "C3H6O5P+"),
        ("- C3H6O5P-", "- C2H7NO4P-", "impossible-fragment", "C2H7NO4P-"),
        ("- C3H6O5P-", "- C3H6O5P", "syntax", "C3H6O5P"),
        ("- 227.0326", "- 2270.326", "heavier-than-precursor", "2270.326"),
        ("- 227.0326", "- C3H6O5P-", "duplicate", "C3H6O5P-"),
        ("- 227.0326", "- 227", "nominal-mass", "227"),
        ("/lysopg_sn2", "/lysopg_sn1", "duplicate", "lysopg_sn1/lysopg_sn1 >= 2"),
        ("- 227.0326", "- remainder", "misplaced-rule", "remainder"),
        ("- 227.0326", "- {use: nothing}", "unknown-part", "nothing"),
        ("lysopg_sn1/", "lysopa_sn1/", "unfound-block", "lysopa_sn1"),
        ("/lysopg_sn2", "/lysopg_sn3", "unknown-position", "lysopg_sn3"),
        ("[acyl, acyl]", "[acyl, acly]", "unknown-chains", "acly"),
        ("[M-H]", "[M-H2O]", "unknown-adduct", "M-H2O"),
        ("format: 1", "format: 2", "unknown-format", "2"),
        ("block: pg", "smiles: C(O{sn1})CO{sn2}", "bad-smiles", "C(O{sn1})CO{sn2}"),
    ],
)
def test_each_mistake_is_placed(tmp_path, old, new, code, marked):
    assert old in BARE
    (found,) = problems(tmp_path, BARE.replace(old, new))
    assert found.code == code
    assert found.source[found.column - 1 :][: found.length] == marked
    assert found.hint
    assert str(found).startswith(f"{tmp_path / 'PG.yaml'}:{found.line}:{found.column}: ")


@pytest.mark.parametrize(
    ("members", "ion", "code"),
    [
        ("chains: [acyl]", "totals: [60:0]", "bad-chain"),
        ("compounds: {A: C20H40O2}", "totals: [20:0]", "misplaced-rule"),
        ("chains: [acyl]", "class_fragments: [{fragment: NL-H2O, required: true, penalty: 1}]",
         "bad-condition"),
        ("chains: [acyl]", "class_fragments: [{any_of: [{fragment: NL-H2O, occasional: true}]}]",
         "bad-condition"),
    ],
)  # fmt: skip
def test_limits_and_penalties_that_cannot_work(tmp_path, members, ion, code):
    text = f"format: 1\nclass: X\nformula: H2O\n{members}\nions: [{{adducts: [M-H], {ion}}}]\n"
    assert [found.code for found in problems(tmp_path, text)] == [code]


def test_all_errors_of_all_files_are_reported(tmp_path):
    text = BARE.replace("title:", "titel:").replace("sn1: [lysopg", "sn1: [lysopgg")
    write(tmp_path / "a.yaml", text.replace("NL-C3H6O2", "NL-H20"))
    write(tmp_path / "b.yaml", "format: 1\nclass: [\n")
    codes = [found.code for found in fragrules.validate(tmp_path)]
    assert codes == ["unknown-key", "bad-formula", "unknown-block", "yaml"]


def test_yaml_traps_are_read_as_text():
    assert parse_yaml("a: 16:0\nb: NO\n", "x", []) == {"a": "16:0", "b": "NO"}


def test_a_failing_example_is_reported_and_never_used(tmp_path):
    text = PG_FILE.replace("expect: PG 16:0/18:1", "expect: PG 18:1/16:0")
    (found,) = problems(tmp_path, text)
    assert (found.code, found.line) == ("example-failed", 22)
    with pytest.raises(fragrules.FragrulesError, match="example-failed"):
        annotate_spectrum(tmp_path, PG_PRECURSOR, PG_PEAKS, rules=tmp_path / "PG.yaml")


def test_twin_classes_draw_a_warning(tmp_path):
    write(tmp_path / "a.yaml", BARE)
    write(tmp_path / "b.yaml", BARE.replace("class: PG", "class: Twin").replace("block: pg", ""))
    assert [(p.severity, p.code) for p in fragrules.validate(tmp_path)] == [
        ("warning", "indistinguishable")
    ]


@pytest.mark.parametrize(
    "text",
    [
        "a: " + "[" * 100 + "]" * 100,
        "a0: &a0 [x, x]\n" + "".join(f"a{i + 1}: &a{i + 1} [*a{i}, *a{i}]\n" for i in range(40)),
        BARE.replace("- 227.0326", "- NL-" + "C" * 2000),
        BARE.replace("[acyl, acyl]", "[acyl, {kind: acyl, allow: [2-250:0-60]}]"),
        BARE.replace("[acyl, acyl]", str([{"kind": "acyl", "allow": "20-110:0-9;O0-2"}] * 4)),
        BARE.replace("- 227.0326", "- use: loop") + "parts:\n  loop: [use: loop]\n",
        BARE + "#" * (5 << 20),
    ],
    ids=["nesting", "aliases", "rule length", "chain range", "sums", "endless part", "file size"],
)
def test_limits(tmp_path, text):
    assert [found.code for found in problems(tmp_path, text)] == ["limit"]


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=200)
@given(st.integers(0, len(BARE)), st.integers(0, 25), st.text(" :-[]{},\n&*#ab1", max_size=4))
def test_a_damaged_file_never_raises(tmp_path, start, cut, inserted):
    for found in problems(tmp_path, BARE[:start] + inserted + BARE[start + cut :]):
        assert found.line >= 1 and found.hint


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_files_as_windows_saves_them(tmp_path, encoding):
    path = tmp_path / "PG é.yaml"
    path.write_bytes(
        PG_FILE.replace("Phosphatidylglycerol", "Glycérol").replace("\n", "\r\n").encode(encoding)
    )
    assert fragrules.classes(rules=path)["title"].to_list() == ["Glycérol"]


def test_everything_shipped_is_valid():
    assert fragrules.validate(RULES) == []


def test_other_kinds_of_file_are_checked_too(tmp_path):
    write(tmp_path / "a.yaml", "format: 1\nin_source:\n  - {parents: [A], losses: [H20]}\n")
    write(tmp_path / "b.yaml", "format: 1\ncoelution: 8\n")
    assert [found.code for found in fragrules.validate(tmp_path)] == ["bad-formula", "bad-value"]


def test_command_line(tmp_path, cli):
    assert cli("validate", write(tmp_path / "good.yaml", BARE)).returncode == 0
    done = cli("validate", write(tmp_path / "bad.yaml", BARE + "typo: 1\n"), "--format", "json")
    assert done.returncode == 1
    assert [(p["code"], p["line"]) for p in json.loads(done.stdout)] == [("unknown-key", 18)]


def test_without_examples_the_engine_is_not_loaded(tmp_path):
    code = (
        "import sys, fragrules; assert fragrules.validate(sys.argv[1]) == []; "
        "print({'numba', 'pyopenms', 'polars'} & set(sys.modules))"
    )
    command = [sys.executable, "-c", code, write(tmp_path / "a.yaml", BARE)]
    assert subprocess.check_output(command, text=True).strip() == "set()"


def test_the_schema_is_current_and_fits_the_shipped_files():
    assert json.loads(SCHEMA_FILE.read_text("utf-8")) == class_schema()
    validator = jsonschema.Draft202012Validator(class_schema())

    def as_an_editor_reads(text):
        return json.loads(json.dumps(yaml.safe_load(text)))

    for path in [*RULES.glob("standard/[!_]*.yaml"), *RULES.glob("lipidms/[!_]*.yaml")]:
        validator.validate(as_an_editor_reads(path.read_text("utf-8")))
    assert not validator.is_valid(as_an_editor_reads(PG_FILE.replace("adducts", "aducts")))
