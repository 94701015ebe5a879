"""LipidFrag's classifiers, and the JSON file that holds them."""

import json
from collections.abc import Sequence
from pathlib import Path
from typing import Literal

import numpy as np
from pydantic import Field, ValidationError
from scipy import special

from fragrules.base.arguments import public
from fragrules.base.arrays import Floats
from fragrules.base.binding import Model, describe
from fragrules.base.errors import InputError
from fragrules.base.textfile import read_text
from fragrules.insilico.gamma import Distribution
from fragrules.io.output import whole_file, write_json
from fragrules.language.fragmentation import SHIPPED_DATA

MODEL_FORMAT = 1
MODEL_KIND = "fragrules insilico model"
SHIPPED_MODEL = SHIPPED_DATA / "model.json"
POOLED = "pooled"
_GRID_POINTS, _GRID_SPAN = 2000, 1e-6

Polarity = Literal["positive", "negative"]


class Classifier(Model):
    name: str
    polarity: Polarity
    classes: tuple[str, ...]
    """Empty for the pooled classifier, which serves every class that has none of its own."""
    foreground: Distribution
    background: Distribution
    auc: float | None = None

    def fcp(self, scores: Floats) -> Floats:
        """The foreground's density over the sum of both.

        Far out, that ratio follows the gammas' tails, which no training score supports. So it
        may not rise again below the background's mean, nor fall above the foreground's top mode.
        """
        end = max(self.foreground.upper_end(), self.background.upper_end())
        grid = np.geomspace(end * _GRID_SPAN, end, _GRID_POINTS)
        odds = self.foreground.log_density(grid) - self.background.log_density(grid)
        top = max(part.mean for part in self.foreground.components)
        low, high = np.searchsorted(grid, [self.background.mean, max(top, self.background.mean)])
        odds[low::-1] = np.minimum.accumulate(odds[low::-1])
        odds[high:] = np.maximum.accumulate(odds[high:])
        return np.where(scores > 0, special.expit(np.interp(scores, grid, odds)), 0.0)


def classifier_for(
    classifiers: Sequence[Classifier], class_name: str | None, polarity: str
) -> Classifier | None:
    own = [c for c in classifiers if c.polarity == polarity]
    pooled = next((c for c in own if not c.classes), None)
    return next((c for c in own if class_name in c.classes), pooled)


class ScoreModel(Model):
    """Turns fragmenter scores into foreground class probabilities."""

    kind: Literal["fragrules insilico model"] = "fragrules insilico model"
    format: int = Field(MODEL_FORMAT, ge=1)
    credit: str = ""
    trained_on: tuple[str, ...] = ()
    fragment_tolerance: str | None = None
    fragmentation: str | None = None
    """The fingerprint of the parameters. Both are unknown for a model from score tables."""
    classifiers: tuple[Classifier, ...] = Field(min_length=1)

    def save(self, path: str | Path) -> None:
        with whole_file(Path(path)) as draft:
            write_json(self.model_dump(mode="json"), draft)


@public
def load_model(path: str | Path | None = None) -> ScoreModel:
    """Read a model.json, or a folder that `train` wrote. Without a path, the shipped model."""
    path = Path(path or SHIPPED_MODEL)
    path = path / "model.json" if path.is_dir() else path
    try:
        content = json.loads(read_text(path))
    except json.JSONDecodeError as error:
        raise InputError(path, f"this is not JSON: {error.msg}", error.lineno) from None
    if not isinstance(content, dict) or content.get("kind") != MODEL_KIND:
        raise InputError(
            path, "this is no model of `fragrules insilico train`", code="wrong-format"
        )
    if content.get("format") != MODEL_FORMAT:
        cause = (
            f"the model has format {content.get('format')} and this release reads format "
            f"{MODEL_FORMAT}; a later format needs a later fragrules"
        )
        raise InputError(path, cause, code="unknown-format")
    try:
        return ScoreModel.model_validate(content)
    except ValidationError as failure:
        fault = failure.errors()[0]
        place = ".".join(map(str, fault["loc"]))
        raise InputError(path, f"at {place}: {describe(ScoreModel, fault)}") from None
