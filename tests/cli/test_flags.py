"""Help pages, and what the library is given for each spelling."""

import re
import shlex
from collections import defaultdict
from pathlib import Path

import pytest
import typer
from typer.testing import CliRunner

from fragrules.cli.main import app
from fragrules.cli.options import with_settings
from fragrules.model.settings import make_settings
from tests.released import surface

ROOT = typer.main.get_command(app)
PATHS = [path.split()[1:] for path in surface.commands()]


def command_at(path):
    command = ROOT
    for name in path:
        command = command.commands[name]
    return command


@pytest.mark.parametrize("path", PATHS, ids=" ".join)
def test_help_has_whole_summaries_or_an_example_that_parses(path):
    command, shown = command_at(path), CliRunner().invoke(app, [*path, "-h"])
    assert shown.exit_code == 0
    if hasattr(command, "commands"):
        for inner in command.commands.values():
            assert "".join(inner.help.splitlines()[0].split()) in "".join(shown.stdout.split())
        return
    assert re.findall(r"<[\w|\[\]]+>|[{}\\]|\.\]\.", shown.stdout) == []
    assert all(parameter.help for parameter in command.params if not parameter.hidden)
    words = shlex.split(shown.stdout.split("Example:\n")[1])
    assert words[: len(path) + 1] == ["fragrules", *path]
    command.make_context("fragrules", words[len(path) + 1 :])


def test_a_flag_that_is_shown_takes_one_kind_of_value():
    kinds = defaultdict(set)
    for path in PATHS:
        for option in command_at(path).params:
            if option.param_type_name == "option" and not option.hidden:
                kinds[option.opts[0]].add(option.metavar)
    assert {flag for flag, own in kinds.items() if len(own) > 1} == {"--output", "--format"}


class CalledError(Exception):
    pass


@pytest.fixture
def given(monkeypatch, tmp_path):
    """The keywords with which a command line calls a function of the library."""
    monkeypatch.chdir(tmp_path)

    def stop(*arguments, **keywords):
        raise CalledError(keywords)

    def run(function, line):
        monkeypatch.setattr(f"fragrules.{function}", stop)
        error = CliRunner().invoke(app, [*shlex.split(line), "-o", "out"]).exception
        assert isinstance(error, CalledError), error
        return error.args[0]

    return run


@pytest.mark.parametrize(
    ("function", "line", "keyword", "value"),
    [
        ("batch.Study", "batch a.mzML --group-rt 6", "group_rt", 6),
        ("batch.Study", "batch a.mzML --group-rt 0.1min", "group_rt", 6),
        ("batch.Study", "batch a.mzML --max-shift 2min", "max_shift", 120),
        ("targeted.pick", "targeted pick a --peak-width-min 0.1", "peak_width_min", 0.1),
        ("targeted.pick", "targeted pick a --peak-width 6s", "peak_width_min", 0.1),
        ("targeted.pick", "targeted pick a --peak-width 0.1min", "peak_width_min", 0.1),
        ("targeted.find_artifacts", "targeted artifacts a --rt-tolerance-min 0.02",
         "rt_tolerance_min", 0.02),
        ("targeted.find_artifacts", "targeted artifacts a --artifact-rt 1.2s",
         "rt_tolerance_min", 0.02),
        ("targeted.train", "targeted train a --peak-features rt,fwhm", "features", "rt,fwhm"),
        ("targeted.train", "targeted train a --features rt,fwhm", "features", "rt,fwhm"),
        ("targeted.train", "targeted train a --no-rt-drift", "drift", False),
        ("targeted.train", "targeted train a --no-drift", "drift", False),
        ("library.annotate", "library annotate --xcms-features a", "features", Path("a")),
        ("library.annotate", "library annotate --features a", "features", Path("a")),
        ("library.export", "library export --format csv,msp", "formats", ["csv", "msp"]),
    ],
)  # fmt: skip
def test_the_library_gets_its_own_units(given, function, line, keyword, value):
    assert given(function, line)[keyword] == value


def settings_of(line):
    own, found = typer.Typer(), []

    @own.command()
    @with_settings()
    def collect(options):
        found.append(make_settings(**options))

    assert CliRunner().invoke(own, shlex.split(line)).exit_code == 0
    return found[0]


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("--rt-tolerance 12", {"rt_tolerance": 12}),
        ("--rt-tolerance 12s", {"rt_tolerance": 12}),
        ("--coelution-window '0.5 min'", {"rt_tolerance": 30}),
        ("--rt-range 60-1200", {"rt_range": (60, 1200)}),
        ("--rt-range 60,1200", {"rt_range": (60, 1200)}),
        ("--rt-range 1-20min", {"rt_range": (60, 1200)}),
        ("--rt-range 30s-20min", {"rt_range": (30, 1200)}),
        ("--set rt_range=1-20min", {"rt_range": (60, 1200)}),
        ("--set ms1.peak_width=0.1min", {"ms1.peak_width": 6}),
        ("--set ms2.max_gap=4", {"ms2.max_gap": 4}),
        ("--classes 'PC, PE' --classes TG", {"classes": ["PC", "PE", "TG"]}),
    ],
)
def test_spellings_of_settings(line, expected):
    assert settings_of(line) == make_settings(**expected)


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("annotate a --rt-tolerance 5ms", '--rt-tolerance: "5ms" is not a time'),
        ("annotate a --rt-range 1min-600", "is not a range of times"),
        ("targeted pick a --peak-width 0.1", "give a unit: 0.1s or 0.1min"),
        ("targeted pick a --peak-width 6s --peak-width-min 0.1", "not both"),
        ("targeted train a --rt-drift --no-drift", "give --rt-drift or --drift, not both"),
    ],
)
def test_an_unclear_time_is_refused(line, message, tmp_path):
    done = CliRunner().invoke(app, [*line.split(), "-o", str(tmp_path)])
    assert done.exit_code == 2
    assert message in done.output


def test_classes_of_a_mass_table_may_be_joined_by_commas():
    joined, apart = (
        CliRunner().invoke(app, ["masses", *classes, "--rules", "lipidms"])
        for classes in (["PC,PE"], ["PC", "PE"])
    )
    assert joined.exit_code == 0
    assert joined.stdout == apart.stdout
