"""The manual against the product."""

import re
import shlex
from importlib import import_module
from pathlib import Path

import polars as pl
import pytest
import typer
from typer.testing import CliRunner

import fragrules
from docs.class_table import PAGE, class_page
from docs.example_study import write_study
from fragrules.cli.main import app
from fragrules.language.conditions import Condition
from fragrules.language.model import ClassFile, Ion, SetFile
from fragrules.model.settings import PeakSettings, Settings

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
PUBLIC = ("", ".batch", ".insilico", ".library", ".plots", ".quantify", ".targeted")


def page(name):
    return (ROOT / "docs" / name).read_text("utf-8")


def test_the_tutorial_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    steps = re.findall(r"```(\w+) ?(\S*)\n(.*?)```", page("tutorial.md"), re.DOTALL)
    assert len(steps) == 7
    for kind, file, text in steps:
        if kind != "console":
            (tmp_path / file).write_text(text)
            continue
        for step in text.split("$ fragrules ")[1:]:
            command, *expected = step.splitlines()
            done = CliRunner().invoke(app, shlex.split(command), catch_exceptions=False)
            assert done.exit_code == 0, done.stderr
            for line in expected:
                assert " ".join(line.split()) in " ".join(done.stdout.split())


def test_the_walk_through_shows_what_its_study_gives(tmp_path, monkeypatch):
    """Its last command does all that the others do, and lipids.tsv keeps the areas."""
    text = page("walkthrough.md")
    sheet, _, printed, _, standards, command = re.findall(r"```\w*\n(.*?)```", text, re.DOTALL)
    write_study(tmp_path)
    monkeypatch.chdir(tmp_path)
    assert Path("samples.csv").read_text().startswith(sheet.removesuffix("...\n"))
    Path("standards.csv").write_text(standards)
    Path("decisions.tsv").write_text("mz\trt_s\tdecision\tname\n")
    words = [*shlex.split(command)[1:], "--no-report"]
    done = CliRunner().invoke(app, words, catch_exceptions=False)
    assert set(printed.splitlines()) <= set(done.output.splitlines()), done.output
    assert "warning" not in done.output
    amounts, areas, changes = (
        pl.read_csv(f"results/{name}.tsv", separator="\t")
        for name in ("amounts", "lipids", "comparisons")
    )
    rows = [row.split("|")[1:-1] for row in re.findall(r"^\| \w+ \d.*", text, re.MULTILINE)]
    assert len(rows) == 4
    for name, status, _, why_not, ratio, _, *values in ([c.strip() for c in row] for row in rows):
        own = amounts.filter(name=name).row(0, named=True)
        assert (own["status"], own["why_not"] or "") == (status, why_not)
        shown = [float(cell.replace(",", "")) for cell in (ratio, *values)]
        found = [own["blank_ratio"], *areas.filter(name=name)["wt1", "ko1"].row(0)]
        assert found == pytest.approx(shown, rel=0.05)
    assert amounts.filter(name="PC 18:0/20:4")["wt1"][0] == pytest.approx(18.5, rel=0.02)
    folds = dict(changes.group_by("class").agg(pl.col("fold_change").median()).rows())
    assert (folds["PE"], folds["PC"]) == pytest.approx((2, 1), rel=0.05)


def test_the_class_table_is_current():
    assert PAGE.read_text("utf-8") == class_page(), "run: python -m docs.class_table"


@pytest.mark.parametrize(
    ("name", "models"),
    [
        ("language.md", (ClassFile, Ion, Condition, SetFile)),
        ("settings.md", (Settings, PeakSettings)),
    ],
)
def test_every_key_is_described(name, models):
    keys = {field.alias or key for model in models for key, field in model.model_fields.items()}
    assert {key for key in keys - {"format"} if f"`{key}`" not in page(name)} == set()


@pytest.mark.parametrize("package", PUBLIC)
def test_every_public_name_exists_and_is_described(package):
    module, text = (
        import_module(f"fragrules{package}"),
        " ".join(p.read_text("utf-8") for p in PAGES),
    )
    for name in module.__all__:
        assert getattr(module, name) is not None
        assert re.search(rf"[`.]{name}\b", text), name


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_links_lead_somewhere(path):
    for target, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", path.read_text("utf-8")):
        linked = path.parent / target if target else path
        assert linked.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", linked.read_text("utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings]


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_commands_use_options_that_exist(path):
    text = path.read_text("utf-8").replace("\\\n", " ")
    for line in re.findall(
        r"^(?:\$ )?fragrules ([a-z]+\b.*)", "\n".join(text.split("```")[1::2]), re.MULTILINE
    ):
        command, words = typer.main.get_command(app), shlex.split(line, comments=True)
        while hasattr(command, "commands"):
            command = command.commands[words.pop(0)]
        assert {word for word in words if re.match(r"--?[a-z]", word)} <= options_of(command), line


def commands_under(command):
    for child in command.commands.values():
        yield from commands_under(child) if hasattr(child, "commands") else [child]


def options_of(command):
    return {name for p in command.params for name in (*p.opts, *p.secondary_opts)} | {"--help"}


@pytest.mark.parametrize("path", PAGES, ids=lambda path: path.name)
def test_options_in_the_text_exist(path):
    """An option belongs to the command that it is quoted with, or else to any."""
    root = typer.main.get_command(app)
    anywhere = options_of(root).union(*map(options_of, commands_under(root)))
    prose = " ".join(path.read_text("utf-8").split("```")[::2])
    for quoted in re.findall(r"`([^`]+)`", prose):
        command, words = root, quoted.removeprefix("fragrules ").split()
        while words and words[0] in getattr(command, "commands", {}):
            command = command.commands[words.pop(0)]
        if command is root and not quoted.startswith(("--", "fragrules ")):
            continue
        known = anywhere if hasattr(command, "commands") else options_of(command)
        assert set(re.findall(r"(?<!\S)--[a-z][a-z-]*", quoted)) <= known, quoted


def test_the_version_is_shown(cli):
    assert cli("--version").stdout.split() == ["fragrules", fragrules.__version__]
