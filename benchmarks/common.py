"""What the benchmarks share: the data folder, timing whole processes, and printing tables."""

import csv
import os
import subprocess
import sys
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

_BESIDE_THE_CHECKOUT = Path(__file__).resolve().parents[2] / "shared" / "data"
DATA = Path(os.environ.get("FRAGRULES_DATA") or _BESIDE_THE_CHECKOUT).expanduser().absolute()
IMPORTS = "import numba, polars, pyopenms"


class MissingInputError(Exception):
    """A benchmark needs something that is not part of the project."""


def data(name: str) -> Path:
    """A file or folder of the measured data."""
    if not (DATA / name).exists():
        raise MissingInputError(
            f"{DATA / name} is missing. docs/data-sources.md says where it comes from, and "
            "--data or FRAGRULES_DATA names the data folder."
        )
    return DATA / name


def read_rows(path: Path) -> list[dict[str, str]]:
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file, delimiter="\t"))


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def python(code: str) -> list[str]:
    return [sys.executable, "-c", code]


def fragrules(*arguments: object) -> list[str]:
    return [sys.executable, "-m", "fragrules", *map(str, arguments)]


def floor(run: Path) -> list[str]:
    """A process that only imports numba, polars and pyopenms and loads a run."""
    return python(f"{IMPORTS}; pyopenms.MzMLFile().load({str(run)!r}, pyopenms.MSExperiment())")


def measure(
    command: Sequence[str], environment: dict[str, str] | None = None, cpu_time: bool = False
) -> Cost:
    """Wall or CPU time, and peak memory of one process. Needs Linux."""
    # A small launcher: a child's peak memory starts at that of the process that forks it.
    launcher = (
        "import resource, subprocess, sys, time; start = time.perf_counter(); "
        "subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL); "
        "used = resource.getrusage(resource.RUSAGE_CHILDREN); "
        "print(time.perf_counter() - start, used.ru_utime + used.ru_stime, used.ru_maxrss)"
    )
    done = subprocess.run(
        [*python(launcher), *command],
        capture_output=True,
        text=True,
        # pip byte-compiles what it installs; a checkout must be allowed to do the same.
        env=os.environ | {"PYTHONDONTWRITEBYTECODE": ""} | (environment or {}),
    )
    if done.returncode:
        raise RuntimeError(f"{command} failed:\n{done.stderr}")
    wall, cpu, kilobytes = map(float, done.stdout.split())
    return Cost(cpu if cpu_time else wall, kilobytes / 1024)


def side_by_side(*commands: Sequence[str], repeats: int = 3) -> list[Cost]:
    """Each command's fastest run. They take turns, so that load affects them alike."""
    rounds = [[measure(command) for command in commands] for _ in range(repeats)]
    return [min(costs) for costs in zip(*rounds, strict=True)]


def fastest(task, repeats: int = 3) -> float:
    """The least time of a call in this process."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        task()
        times.append(time.perf_counter() - start)
    return min(times)


def _cell(value: object) -> str:
    return "" if value is None else f"{value:.3g}" if isinstance(value, float) else str(value)


def print_table(title: str, header: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    print(f"\n### {title}\n")
    for row in (header, ["---"] * len(header), *rows):
        print(f"| {' | '.join(map(_cell, row))} |", flush=True)
