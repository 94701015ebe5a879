"""A trained classifier, and the JSON file that holds it."""

import hashlib
import json
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import Field, ValidationError, model_validator

from fragrules.base.arguments import public
from fragrules.base.binding import Model, describe
from fragrules.base.errors import FragrulesError, InputError, suggest
from fragrules.base.textfile import read_text
from fragrules.io.output import whole_file, write_json

MODEL_FORMAT = 1
MODEL_KIND = "fragrules targeted model"
DEGREES_OF_FREEDOM = 4.0
"""Of the heavy-tailed likelihood."""

Probability = Annotated[float, Field(ge=0, le=1)]


class Method(Model):
    """The choices in which the published method and ours differ."""

    likelihood: Literal["normal", "student"] = "student"
    drift: bool = True
    cutoff: Literal["pooled", "minimum", "none"] = "pooled"
    pseudocount: float = Field(1.0, ge=0)
    min_posterior: Probability = 0.75
    off_trace_penalty: float = Field(2.0, ge=0)
    mz_tolerance: float = Field(0.5, gt=0, le=2)


METHODS: dict[str, dict[str, Any]] = {
    "robust": {},
    "batl": {
        "likelihood": "normal", "drift": False, "cutoff": "minimum", "pseudocount": 0,
        "min_posterior": 0, "off_trace_penalty": 0,
    },
}  # fmt: skip


def make_method(name: str, **changes: Any) -> Method:
    """A named method with the changes that are not None."""
    if name not in METHODS:
        raise FragrulesError(f'the method "{name}" is unknown; {suggest(name, METHODS)}')
    try:
        return Method(**METHODS[name] | {k: v for k, v in changes.items() if v is not None})
    except ValidationError as failure:
        raise FragrulesError(str(describe(Method, failure.errors()[0]))) from None


class Feature(Model):
    name: str
    distribution: Literal["normal", "lognormal"]


class Spread(Model):
    """Of the logarithm, where the feature is log-normal."""

    mean: float
    sd: float = Field(gt=0)


class Identity(Model):
    """One label on one transition."""

    label: str
    q1: float
    q3: float
    is_standard: bool
    samples: int = Field(ge=1)
    """How many training samples have it."""
    typical: dict[str, float]
    """Medians of `rt`, `relative_area` and `relative_height`, from which drift is measured."""
    features: dict[str, Spread]
    prior: Probability
    matrix_priors: dict[str, Probability] = {}
    cutoff: float | None
    """The log score of "unassigned" on its transition."""


class TargetedModel(Model):
    """What `train` learns. docs/targeted.md describes the fields."""

    kind: Literal["fragrules targeted model"] = "fragrules targeted model"
    format: int = MODEL_FORMAT
    method: Method
    samples: int = Field(ge=1)
    standard: int = Field(ge=0)
    """The place of the internal standard in `identities`."""
    matrix_column: str | None = None
    features: tuple[Feature, ...] = Field(min_length=1)
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    identities: tuple[Identity, ...] = Field(min_length=1, repr=False)

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if self.standard >= len(self.identities):
            raise ValueError("the standard is not among the identities")
        if any("rt" not in identity.typical for identity in self.identities):
            raise ValueError("an identity has no typical rt")
        if len({frozenset(identity.matrix_priors) for identity in self.identities}) > 1:
            raise ValueError("the identities have priors for different matrices")
        return self

    def digest(self) -> str:
        return hashlib.sha256(self.model_dump_json().encode()).hexdigest()

    def save(self, path: str | Path) -> None:
        with whole_file(Path(path)) as draft:
            write_json(self.model_dump(mode="json"), draft)


@public
def load_model(path: str | Path) -> TargetedModel:
    """Read a file that `TargetedModel.save` wrote."""
    try:
        content = json.loads(read_text(Path(path)))
    except json.JSONDecodeError as error:
        raise InputError(path, f"this is not JSON: {error.msg}", error.lineno) from None
    if not isinstance(content, dict) or content.get("kind") != MODEL_KIND:
        cause = "this is no model of `fragrules targeted train`"
        raise InputError(path, cause, code="wrong-format")
    if (found := content.get("format")) is None:
        raise InputError(path, "the model states no format", code="unknown-format")
    if found != MODEL_FORMAT:
        cause = f"the model has format {found}, and this release reads format {MODEL_FORMAT}"
        raise InputError(path, f"{cause}; use a later fragrules", code="unknown-format")
    try:
        return TargetedModel.model_validate(content)
    except ValidationError as failure:
        fault = failure.errors()[0]
        place = ".".join(map(str, fault["loc"])) or "the top"
        raise InputError(path, f"at {place}: {describe(TargetedModel, fault)}") from None
