"""The settings of a run: defaults, then a preset, then a settings file, then single options."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, PlainSerializer, ValidationError, model_validator

from fragrules.base.binding import (
    FormatVersion,
    Model,
    Name,
    Names,
    Parsed,
    as_list,
    bind,
    describe,
)
from fragrules.base.diagnostics import Diagnostic, RuleError
from fragrules.base.errors import FragrulesError, suggest
from fragrules.base.located import Fields, is_yaml, read_yaml
from fragrules.base.resources import RULES
from fragrules.chem.tolerance import Tolerance, measurable_text, parse_measurable, parse_tolerance
from fragrules.model.record import read_record

ToleranceText = Annotated[Tolerance, Parsed(parse_tolerance)]
Measurable = Annotated[Tolerance, Parsed(parse_measurable), PlainSerializer(measurable_text)]
Seconds = Annotated[float, Field(gt=0)]
_OF_WORKFLOWS = (
    "inputs", "fragments", "study", "batch", "trace", "insilico", "library", "libraries",
    "targets", "features", "rt_windows", "decisions",
)  # fmt: skip
"""Keys of a record that a settings file may have beside its settings."""


def _split_range(value: Any) -> Any:
    return value.replace(",", "-").split("-") if isinstance(value, str) else value


class PeakSettings(Model):
    """Peak detection at one MS level. What is None is derived from the data."""

    mz_tolerance: Measurable = Tolerance(15, 0.002, provisional=True)
    mz_memory: Seconds = 100
    trace_gap: Seconds | None = None
    max_gap: Seconds | None = None
    peak_width: Seconds | None = None
    min_points: int = Field(4, ge=2)
    min_width: float = Field(0, ge=0)
    max_width: Seconds | None = None
    max_peaks: int | None = Field(None, ge=1)
    signal_to_base: float = Field(2, ge=0)
    signal_to_noise: float = Field(3, ge=0)
    min_height: float = Field(0, ge=0)
    split_ratio: float = Field(1.3, gt=1)


class Settings(Model):
    """docs/settings.md describes each."""

    format: FormatVersion = 1
    rules: Names = Field(("standard",), min_length=1)
    preset: str | None = None
    precursor_tolerance: Measurable = Tolerance(10, provisional=True)
    fragment_tolerance: Measurable = Tolerance(20, 0.005, provisional=True)
    rt_tolerance: Seconds | None = None
    coelution: float = Field(0.8, ge=-1, le=1)
    polarity: Literal["positive", "negative"] | None = None
    mode: Literal["auto", "dda", "dia", "ms1", "infusion"] = "auto"
    classes: Names = ()
    adducts: Names = ()
    mobile_phase: Names = ()
    internal_standards: Names = ()
    shipped_standards: bool = True
    rt_range: Annotated[tuple[float, float], BeforeValidator(_split_range)] | None = None
    rt_unit: Literal["seconds", "minutes"] | None = None
    max_q: float | None = Field(None, ge=0, le=1)
    calibrate: bool = True
    in_source_rules: Name | None = None
    ms1: PeakSettings = PeakSettings()
    ms2: PeakSettings = PeakSettings(min_points=3, signal_to_base=1.5, signal_to_noise=2)
    isotope_tolerance: Measurable = Tolerance(10, 0.002, provisional=True)
    isotope_rt_tolerance: Seconds | None = None

    @model_validator(mode="after")
    def _range_runs_forward(self) -> Self:
        if self.rt_range and self.rt_range[0] >= self.rt_range[1]:
            raise ValueError("rt_range must run from an earlier to a later second")
        return self

    @property
    def sign(self) -> int:
        """The chosen polarity as 1 or -1; 0 if it is left to the file."""
        return {"positive": 1, "negative": -1, None: 0}[self.polarity]

    def with_tolerances(self, tolerances: Mapping[str, Tolerance]) -> Self:
        """Keys are settings, such as `fragment_tolerance` or `ms1.mz_tolerance`."""
        changes: dict[str, Any] = {}
        for key, tolerance in tolerances.items():
            name, _, inner = key.partition(".")
            changes[name] = (
                getattr(self, name).model_copy(update={inner: tolerance}) if inner else tolerance
            )
        return self.model_copy(update=changes)


def preset_names() -> list[str]:
    return sorted(path.stem for path in (RULES / "presets").glob("*.yaml"))


def _with_files_from(folder: Path, standards: Any) -> list[Any]:
    """Among the names of internal standards, files get their whole paths."""
    return [
        os.path.abspath(folder / name) if is_yaml(str(name)) else name
        for name in as_list(standards)
    ]


def read_config(path: Path) -> dict[str, Any]:
    """The settings that a settings file or a run.json states."""
    problems: list[Diagnostic] = []
    root = read_yaml(path, problems)
    stated = root.get("settings", root) if root is not None else None
    if stated is not root:
        read_record(path)  # refuses a later format
    elif isinstance(stated, Fields):
        for key in _OF_WORKFLOWS:
            stated.pop(key, None)
    if isinstance(stated, Fields):
        bind(Settings, stated, problems)
    elif not problems:
        raise FragrulesError(f"{path}: settings must hold keys and values", "bad-setting")
    if problems or root is None or not isinstance(stated, dict):
        raise RuleError(sorted(problems))
    values = {str(key): value for key, value in stated.items()}
    if rules := values.get("rules"):
        # Rule files are found from the settings file, so the two can move together.
        listed = rules if isinstance(rules, list) else [rules]
        shipped = [name for name in listed if (RULES / name / "_set.yaml").is_file()]
        values["rules"] = [name if name in shipped else str(path.parent / name) for name in listed]
    if standards := values.get("internal_standards"):
        values["internal_standards"] = _with_files_from(path.parent, standards)
    if isinstance(breakups := values.get("in_source_rules"), str):
        # Records of 0.1.0 hold it as seen from the working folder, which usually held the results.
        starts = [path.parent, *([Path(), path.parent / ".."] if "version" in root else [])]
        start = next((start for start in starts if (start / breakups).is_file()), path.parent)
        values["in_source_rules"] = os.path.abspath(start / breakups)
    return values


def _merge(base: dict[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    merged = dict(base)
    for key, value in changes.items():
        key, _, inner = key.partition(".")
        value = {inner: value} if inner else value
        nested = isinstance(value, Mapping) and isinstance(merged.get(key), dict)
        merged[key] = _merge(merged[key], value) if nested else value
    return merged


def make_settings(config: str | Path | None = None, **options: Any) -> Settings:
    """Options that are None are left as they were. `ms1.min_height` reaches into a group."""
    given = {key: value for key, value in options.items() if value is not None}
    if "in_source_rules" in given:
        given["in_source_rules"] = Path(given["in_source_rules"]).absolute()
    if "internal_standards" in given:
        given["internal_standards"] = _with_files_from(Path(), given["internal_standards"])
    stored = read_config(Path(config)) if config is not None else {}
    layers = [stored, given]
    if name := given.get("preset") or stored.get("preset"):
        if name not in preset_names():
            raise FragrulesError(f'no preset is named "{name}"; {suggest(name, preset_names())}')
        # A preset that is asked for now outranks the file; one that the file names does not.
        layers.insert(int("preset" in given), read_config(RULES / "presets" / f"{name}.yaml"))
    values = Settings().model_dump()
    for layer in layers:
        values = _merge(values, layer)
    try:
        return Settings.model_validate(values)
    except ValidationError as failure:
        error = failure.errors()[0]
        key = ".".join(step for step in error["loc"] if isinstance(step, str)) or "settings"
        raise FragrulesError(f"{key}: {describe(Settings, error)}", "bad-setting") from None
