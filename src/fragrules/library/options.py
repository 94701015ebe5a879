"""The constants of the library method, and the settings that it shares with the rules."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pydantic import Field

from fragrules.base.binding import FormatVersion, Model, validated
from fragrules.base.errors import FragrulesError
from fragrules.chem.tolerance import Tolerance
from fragrules.io.xcms_options import read_xcms_options
from fragrules.model.record import read_record
from fragrules.model.settings import Seconds, Settings, ToleranceText, make_settings, read_config

TOLERANCES = {"precursor_tolerance": "25ppm", "fragment_tolerance": "0.01Da"}
"""The method's own, used unless an option, a preset or a settings file gives others."""


class Options(Model):
    """docs/library.md describes each."""

    format: FormatVersion = 1
    energy: float | None = Field(None, ge=0)
    in_source_correlation: float = Field(0.9, ge=-1, le=1)
    max_isotope: int = Field(3, ge=0, le=10)
    isotope_spacing: float = Field(1.0034, ge=0.1, le=3)
    isotope_step_tolerance: ToleranceText = Tolerance(25, 0.01)
    search_fragments: bool = True
    match_weight: float = Field(0.5, ge=0, le=1)
    coeluting_weight: float = Field(0.5, ge=0, le=1)
    ppm_floor: float = Field(1, gt=0)
    target_rt_tolerance: Seconds = 10
    max_rank: int = Field(10, ge=1)


class BuildOptions(Model):
    noise: float = Field(0.005, ge=0, lt=1)
    marker_threshold: float = Field(0.1, ge=0, lt=1)
    marker_weight: float = Field(0.9, ge=0, le=1)
    tolerance: ToleranceText = Tolerance(0, 0.01)


class ExportOptions(Model):
    max_entries: int = Field(6000, ge=1)
    marker_weight: float = Field(0.9, ge=0, le=1)


def choose(
    config: str | Path | None, xcms_options: str | Path | None, given: Mapping[str, Any]
) -> tuple[Settings, Options]:
    """Sort keywords into the two models. They outrank `xcms_options`, which outranks `config`."""
    given = {key: value for key, value in given.items() if value is not None}
    own = {key: value for key, value in given.items() if key in Options.model_fields}
    shared = {key: value for key, value in given.items() if key not in own}
    stored = read_config(Path(config)) if config is not None else {}
    defaults = {key: value for key, value in TOLERANCES.items() if key not in stored}
    if shared.get("preset") or stored.get("preset"):
        defaults = {}
    peaks = read_xcms_options(Path(xcms_options)) if xcms_options is not None else {}
    settings = make_settings(config, **(defaults | peaks | shared))
    if settings.max_q is not None:
        raise FragrulesError("max_q: library scores have no q-values", "bad-setting")
    return settings, validated(Options, read_record(config).section("library") | own)
