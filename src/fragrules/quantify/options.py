"""The settings of quantification."""

import os
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, Field

from fragrules.base.binding import Model, Name, Parsed, validated
from fragrules.quantify.units import Quantity, Unit, parse_quantity, parse_unit

_File = Annotated[Path, AfterValidator(lambda path: Path(os.path.abspath(path)))]


class QuantifyOptions(Model):
    """docs/quantify.md describes each. What is None is derived from the data."""

    standards: _File | None = None
    pairs: _File | None = None
    standard_volume: Annotated[Quantity, Parsed(parse_quantity)] | None = None
    sample_amount: Annotated[Quantity, Parsed(parse_quantity)] | None = None
    unit: Annotated[Unit, Parsed(parse_unit)] | None = None
    isotopes: bool | None = None
    resolution: float | None = Field(None, ge=100)
    drift: bool = True
    min_blank_ratio: float = Field(3, ge=0)
    max_qc_cv: float = Field(30, gt=0)
    max_missing: float = Field(50, ge=0, le=100)
    status: Literal["confident", "tentative"] | None = None
    reference: Name | None = None

    def changed(self, **changes: Any) -> "QuantifyOptions":
        """Changes that are None leave their option as it is."""
        given = {name: value for name, value in changes.items() if value is not None}
        return validated(QuantifyOptions, self.stated() | given)

    def stated(self) -> dict[str, Any]:
        values = {name: getattr(self, name) for name in type(self).model_fields}
        return {
            n: str(v) if isinstance(v, Path | Quantity | Unit) else v for n, v in values.items()
        }
