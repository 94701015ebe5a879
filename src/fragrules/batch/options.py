"""The settings that only a study has."""

from pathlib import Path
from typing import Any, Literal

from pydantic import Field

from fragrules.base.binding import Model, validated
from fragrules.model.settings import Seconds, ToleranceText


class BatchOptions(Model):
    """docs/batch.md describes each. What is None is derived from the data or the settings."""

    align: bool = True
    max_shift: Seconds | None = None
    span: float = Field(0.2, gt=0, le=1)
    group_mz: ToleranceText | None = None
    group_rt: Seconds | None = None
    min_share: float = Field(0.25, ge=0, le=1)
    min_group_share: float | None = Field(None, gt=0, le=1)
    fill: bool = True
    keep: Literal["all", "frequent"] = "all"
    standards: Path | None = None

    def changed(self, **changes: Any) -> "BatchOptions":
        """Changes that are None leave their option as it is."""
        given = {name: value for name, value in changes.items() if value is not None}
        return validated(BatchOptions, self.model_dump(mode="json") | given)
