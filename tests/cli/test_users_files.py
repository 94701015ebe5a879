"""Every command that writes is run into a folder of the user's own files."""

import shutil
from pathlib import Path

import polars as pl
import pytest
from typer.testing import CliRunner

from fragrules.base.errors import InputError
from fragrules.cli.main import app
from fragrules.simulation import demo
from tests import lessons
from tests.builders import write
from tests.insilico.test_metfrag import TABLE
from tests.insilico.test_training import score_table
from tests.released import surface
from tests.released.test_released import FIRST
from tests.targeted import simulated

SEARCH = "--rules lipidms --classes PI,PC --preset orbitrap"
# A command that writes one file names it after OUT.
COMMANDS = {
    "annotate": "spectra.mgf --rules PG.yaml --export all -o OUT",
    "annotate table.csv": "--spectra spectra.mgf --rules PG.yaml -o OUT",
    "batch": f"samples.csv {SEARCH} --standards standards.csv --export xlsx -o OUT",
    "demo": "-o OUT",
    "export": "study -o OUT",
    "insilico metfrag": "metfrag.csv -o OUT",
    "insilico rank": "spectra.mgf --classes PE -o OUT",
    "insilico train": "scores.txt --polarity negative -o OUT",
    "learn": "lesson.mgf lesson.csv --class PBut --rules PG.yaml -o OUT/PBut.yaml",
    "library annotate": "spectra.mgf --library library --plots png -o OUT",
    "library build": "spectra.mgf -o OUT",
    "library export": "--rules PG.yaml --max-entries 20 -o OUT",
    "masses": "--rules PG.yaml -o OUT/masses.tsv",
    "quantify": "study --standards standards.csv -o OUT",
    "show": "PG --rules PG.yaml -o OUT/copy.yaml",
    "targeted artifacts": "srm-peaks.tsv -o OUT",
    "targeted classify": "srm-peaks.tsv --model targeted-model.json -o OUT",
    "targeted discover": "srm.mzML --model targeted-model.json -o OUT",
    "targeted evaluate": "training.csv --features rt,fwhm --folds 2 --search -o OUT",
    "targeted pick": "srm.mzML -o OUT",
    "targeted train": "training.csv --folds 2 -o OUT/model.json",
    "trace": f"samples.csv {SEARCH} -o OUT",
}
NAMED_BY_THE_WORK = ("candidate_plots/", "_neg.csv", "_neg.msp")
OWN = ("notes.txt", "results/lipids.tsv", "candidate_plots/best/a.png", "store/freezer.csv")


@pytest.fixture(scope="module")
def inputs(tmp_path_factory):
    folder = Path(shutil.copytree(FIRST, tmp_path_factory.mktemp("users") / "inputs"))
    write(folder / "standards.csv", "class,name,amount\nPI,PI 36:4,50\n")
    write(folder / "table.csv", "mz,rt_s,s1,s2\n747.5182,60,900,800\n")
    write(folder / "metfrag.csv", TABLE)
    lessons.files(folder, map(lessons.anion, lessons.CHAINS))
    score_table(folder / "scores.txt")
    simulated.table().filter(pl.col("q1") < 502).write_csv(folder / "training.csv")
    simulated.run_of(folder / "srm.mzML", simulated.table(1, seed=3).filter(pl.col("q1") < 510))
    return folder


def run(line, output=""):
    arguments = [word.replace("OUT", str(output)) for word in line.split()]
    done = CliRunner().invoke(app, arguments, catch_exceptions=False)
    assert done.exit_code == 0, done.output


def files(folder):
    found = {p.relative_to(folder).as_posix(): p for p in folder.rglob("*") if p.is_file()}
    return {name: p.read_bytes() for name, p in found.items() if not name.startswith(".")}


def own_folder(folder, *names):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        write(folder / name, f"my own {name}")
    return files(folder)


def test_no_writing_command_is_forgotten():
    writing = {name for name, own in surface.commands().items() if "--output" in own["flags"]}
    assert {name.removeprefix("fragrules ") for name in writing} == set(COMMANDS) - {
        "annotate table.csv"
    }


@pytest.mark.parametrize("command", COMMANDS)
def test_the_users_files_stay_whole(inputs, tmp_path, monkeypatch, command):
    monkeypatch.chdir(inputs)
    monkeypatch.setattr(demo, "LIPIDS", 5)
    line, out = f"{command} {COMMANDS[command]}", tmp_path / "out"
    own = own_folder(out, *OWN)
    run(line, out)
    written = files(out)
    assert own.items() < written.items()

    # A store's entries are named by hashes, which no file of a user has.
    names = [
        n for n in written if n not in own and not (n.startswith("store/") and n.count("/") > 1)
    ]
    for number, name in enumerate(names):
        folder = tmp_path / str(number)
        before = own_folder(folder, name)
        with pytest.raises(InputError, match="did not write") as refusal:
            run(line, folder)
        assert refusal.value.path == folder / name
        assert files(folder) == before
        if not any(part in name for part in NAMED_BY_THE_WORK):
            assert not (folder / ".fragrules").exists(), "it was refused only after the work"

    (out / names[0]).write_bytes(written[names[0]] + b"checked by me\n")
    with pytest.raises(InputError, match="was changed after"):
        run(line, out)
    assert files(out) == written | {names[0]: written[names[0]] + b"checked by me\n"}


def test_an_input_that_we_wrote_is_not_replaced_under_another_name(inputs, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run(f"targeted artifacts {inputs / 'srm-peaks.tsv'} --no-report -o out")
    Path("Peaks.tsv").hardlink_to("out/peaks.tsv")
    with pytest.raises(InputError, match="input would be replaced"):
        run("targeted artifacts Peaks.tsv -o out")


def test_masses_replace_an_earlier_table_but_not_their_rules(inputs, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    rules = Path(shutil.copy(inputs / "PG.yaml", "PG.yaml"))
    for _ in range(2):
        run("masses --rules PG.yaml -o masses.tsv")
    with pytest.raises(InputError, match="input would be replaced"):
        run("masses --rules PG.yaml -o PG.yaml")
    assert rules.read_bytes() == (inputs / "PG.yaml").read_bytes()
