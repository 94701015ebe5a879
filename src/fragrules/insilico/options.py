"""The options of the in-silico commands, which a run.json brings back."""

from pathlib import Path
from typing import Any

from fragrules.base.binding import Model
from fragrules.base.paths import Paths, as_paths
from fragrules.insilico.model import SHIPPED_MODEL, ScoreModel
from fragrules.insilico.selection import MIN_FCP, TOP
from fragrules.model.record import Record

_FILES = ("structures", "fragmentation", "model")


class Options(Model):
    structures: Path | None = None
    fragmentation: Path | None = None
    model: Path | None = None
    min_fcp: float = MIN_FCP
    top: int = TOP
    credit: str = ""


def recalled(then: Record, inputs: Paths, **given: Any) -> tuple[list[Path], Options]:
    """The inputs and options that are given, else those of an earlier run."""
    if isinstance(given.get("model"), ScoreModel):
        del given["model"]
    options = then.recalled("insilico", Options, given, _FILES)
    # The shipped model moves with the installation.
    model = None if given.get("model") else options.model
    if model and not model.exists() and model.parts[-3:] == SHIPPED_MODEL.parts[-3:]:
        options = options.model_copy(update={"model": None})
    return [*map(Path, as_paths(inputs) or then.paths("inputs"))], options
