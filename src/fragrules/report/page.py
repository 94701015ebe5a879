"""Writes a report as one HTML file that needs no other file and no network."""

import base64
import gzip
import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from importlib.resources import files
from itertools import compress
from pathlib import Path
from typing import Any

import jinja2
import numpy as np
import polars as pl

from fragrules.base.arrays import Floats
from fragrules.base.threads import in_threads
from fragrules.base.version import __version__
from fragrules.report.chart import Chart, Series, style
from fragrules.report.overview import LEVEL_COLOURS, OTHER_LEVEL_COLOUR
from fragrules.report.table import Table

DETAILS_PER_CHUNK = 100
"""The page unpacks one chunk at a click, and so opens as fast with many details as with few."""
_SCRIPTS = (
    "dom.js",
    "chart.js",
    "spectrum.js",
    "table.js",
    "samples.js",
    "details.js",
    "download.js",
    "review.js",
    "main.js",
)
_PALETTE_SIZE = 35


@dataclass
class Page:
    title: str
    facts: list[tuple[str, str]]
    """Headline figures, each with what it counts."""
    notes: Sequence[str]
    warnings: Sequence[str]
    table: Table
    details: pl.DataFrame = field(default_factory=pl.DataFrame)
    """What a click shows. The table's `detail` column holds rows of this; see details.js."""
    charts: list[Chart] = field(default_factory=list)
    """The first is drawn wide."""
    counts: pl.DataFrame | None = None
    """From `count_classes`."""
    settings: dict[str, Any] = field(default_factory=dict)
    shared: dict[str, Any] = field(default_factory=dict)
    """What the details refer to by number, such as the samples."""
    unnamed: Sequence[dict[str, Any]] = ()
    """From `large_unnamed`."""


def asset(name: str) -> str:
    return (files("fragrules.report") / "assets" / name).read_text(encoding="utf-8")


@cache
def template(name: str) -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.FunctionLoader(asset),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    return environment.get_template(name)


def _packed(text: str) -> str:
    """Base64 has no character that could end the element that holds it."""
    return base64.b64encode(gzip.compress(text.encode(), 2, mtime=0)).decode()


def _numbers(values: Floats) -> list[float]:
    return pl.Series(np.asarray(values, np.float64)).round_sig_figs(7).to_list()


def _series_data(series: Series) -> dict[str, Any]:
    finite = np.isfinite(series.x) & np.isfinite(series.y)
    return series.style._asdict() | {
        "name": series.name,
        "kind": series.kind,
        "tip": series.tip,
        "x": _numbers(series.x[finite]),
        "y": _numbers(series.y[finite]),
        "rows": None if series.rows is None else series.rows[finite].tolist(),
        "tips": series.tips and [*compress(series.tips, finite)],
        "share": series.share,
    }


def chart_data(chart: Chart) -> dict[str, Any]:
    return vars(chart) | {"series": [_series_data(series) for series in chart.series]}


def _flattened(settings: dict[str, Any], prefix: str = "") -> list[tuple[str, str]]:
    rows = []
    for key, value in settings.items():
        if isinstance(value, dict):
            rows += _flattened(value, f"{prefix}{key}.")
        elif value not in (None, []):
            text = ", ".join(map(str, value)) if isinstance(value, list) else str(value)
            rows.append((prefix + key, text))
    return rows


def render(page: Page) -> str:
    data = {
        "table": page.table.data(),
        "charts": [chart_data(chart) for chart in page.charts],
        "palette": [style(index)._asdict() for index in range(_PALETTE_SIZE)],
        "perChunk": DETAILS_PER_CHUNK,
    } | page.shared
    parts = [*page.details.iter_slices(DETAILS_PER_CHUNK)]
    script = '"use strict";\n' + "\n".join(map(asset, _SCRIPTS))
    return template("page.html").render(
        page=page,
        version=__version__,
        settings=_flattened(page.settings),
        colour=lambda level: LEVEL_COLOURS.get(level, OTHER_LEVEL_COLOUR),
        style=asset("page.css"),
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
        data=_packed(json.dumps(data, separators=(",", ":"), allow_nan=False)),
        chunks=in_threads(lambda part: _packed(part.write_json()), parts),
    )


def write_page(page: Page, path: Path) -> None:
    path.write_bytes(render(page).encode(errors="replace"))
