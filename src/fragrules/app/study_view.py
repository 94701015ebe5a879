"""A study's samples and standards, as tables to edit in place. static/edits.js reads them."""

from collections.abc import Iterable, Sequence
from pathlib import Path

from htmltools import Tag, TagAttrs, TagChild, tags
from shiny import ui

from fragrules.app.jobs import Job
from fragrules.app.study_edits import (
    SAMPLE_FIELDS,
    STANDARD_FIELDS,
    TABLES,
    Row,
    chosen_standards,
    kept,
    lipid_names,
    samples_of,
)
from fragrules.app.widgets import hint

_TYPES = ("sample", "blank", "qc", "standard")
_SPARE_STANDARDS = 3
_BLANKS = {"amount": "such as 20 mg"}
_STANDARD_BLANKS = {"name": "a lipid", "class": "its own", "amount": "such as 100 pmol"}


def _cell(field: str, value: str, blank: str | None) -> Tag:
    own: TagAttrs = {"data-field": field, "aria-label": field}
    if field == "type":
        words = dict.fromkeys([*_TYPES, value])
        return tags.td(tags.select(own, [tags.option(w, selected=w == value) for w in words]))
    choices = "lipid-names" if field == "name" else None
    return tags.td(tags.input(own, value=value, placeholder=blank, list=choices))


def _grid(key: str, titles: Sequence[str], lines: Iterable[Sequence[Tag]]) -> Tag:
    head = tags.thead(tags.tr([tags.th(title.capitalize()) for title in titles]))
    body = tags.tbody([tags.tr(*cells) for cells in lines])
    table = tags.table({"data-edits": key}, head, body, class_="table table-sm")
    return tags.div(table, class_="listing")


def _samples(job: Job) -> TagChild:
    rows = samples_of(job)
    edited = kept(job, TABLES).get("samples", rows)
    lines = (
        [
            tags.td(Path(known["file"]).name),
            *(_cell(f, row[f], _BLANKS.get(f)) for f in SAMPLE_FIELDS),
        ]
        for known, row in zip(rows, edited, strict=True)
    )
    return [
        hint("A column pasted from a spreadsheet fills the cells below."),
        _grid("samples", ["file", *SAMPLE_FIELDS], lines),
    ]


def _standards(job: Job) -> TagChild:
    (names, labelled), chosen = (
        lipid_names(job),
        kept(job, TABLES).get("standards", chosen_standards(job)),
    )
    offered = [name for name in labelled if name not in {row["name"] for row in chosen}]
    rows: list[Row] = [*chosen, *({"name": name} for name in [*offered, *[""] * _SPARE_STANDARDS])]
    lines = (
        [
            tags.td(tags.input({"aria-label": "use"}, type="checkbox", checked=row in chosen)),
            *(_cell(f, row.get(f, ""), _STANDARD_BLANKS[f]) for f in STANDARD_FIELDS),
        ]
        for row in rows
    )
    text = "Tick the internal standards, and give the amount in each sample. Labelled lipids that "
    text += "were found are listed; type any other. The class * serves all that have no standard."
    if "standards" in job.request["arguments"] and not chosen_standards(job):
        text += " A choice here replaces the uploaded table."
    return [
        hint(text),
        _grid("standards", ["use", *STANDARD_FIELDS], lines),
        tags.datalist([tags.option(value=name) for name in names], id="lipid-names"),
    ]


def study_view(job: Job) -> TagChild:
    return ui.accordion(
        ui.accordion_panel("Samples", _samples(job)),
        ui.accordion_panel("Standards", _standards(job)),
        open=False,
        class_="mb-2",
    )
