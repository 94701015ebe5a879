"""What was changed in a finished analysis, as the tables and arguments of the next one."""

import csv
import json
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import polars as pl

from fragrules import FragrulesError
from fragrules.app.jobs import Job

SAMPLE_FIELDS = ("sample", "group", "type", "batch", "order", "amount")
STANDARD_FIELDS = ("name", "class", "amount")
_LABELLED = r"\((?:d|13C)\d"
REVIEW, TABLES = "review.json", "tables.json"
"""The changes that are not applied yet: decisions, and the edited samples and standards."""
_STANDARDS = "standards.tsv"
Row = Mapping[str, str]


def _read(path: Path) -> pl.DataFrame:
    """As text, without the apostrophe that guards against formulas."""
    table = pl.read_csv(path, separator="\t", infer_schema=False, glob=False)
    return table.select(pl.all().str.replace(r"^'([=+\-@])", "$1").fill_null(""))


def _write(path: Path, header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("w", encoding="utf-8", errors="replace", newline="") as file:
        csv.writer(file, delimiter="\t").writerows([header, *rows])
    return str(path)


def samples_of(job: Job) -> list[Row]:
    """`file`, and the fields that can be edited."""
    return [
        {key: row.get(key, "") for key in ("group", "batch")}
        | {
            "file": row["path"],
            "sample": row.get("specimen") or row["sample"],
            "type": row.get("type") or row["kind"],
            "order": row.get("order", "").removesuffix(".0"),
            "amount": f"{row.get('amount', '')} {row.get('unit', '')}".strip(),
        }
        for row in _read(job.results / "samples.tsv").to_dicts()
    ]


def lipid_names(job: Job) -> tuple[list[str], list[str]]:
    """All that were found, and those with a heavy label."""
    names = _read(job.results / "lipids.tsv")["name"].unique().sort()
    return names.to_list(), names.filter(names.str.contains(_LABELLED)).to_list()


def chosen_standards(job: Job) -> list[Row]:
    """Those that were chosen in the app, and not in an uploaded table."""
    given = Path(job.request["arguments"].get("standards", ""))
    is_ours = given.parts[-2:] == ("edits", _STANDARDS) and given.is_file()
    return [*_read(given).to_dicts()] if is_ours else []


def keep(job: Job, name: str, changes: Mapping[str, Any]) -> None:
    """Written at each change, so that neither a closed page nor a failed analysis loses any."""
    draft = job.folder / f"{name}.new"
    draft.write_text(json.dumps(changes), encoding="utf-8")
    draft.replace(job.folder / name)


def kept(job: Job, name: str) -> dict[str, Any]:
    path = job.folder / name
    return dict(json.loads(path.read_bytes())) if path.is_file() else {}


def _sheet(job: Job, edited: Sequence[Row], path: Path) -> str:
    record = json.loads((job.results / "run.json").read_bytes())
    modes = {own["path"]: own.get("mode", "") for own in record["inputs"]}
    rows = (
        [known["file"], modes.get(known["file"], ""), *(row[key] for key in SAMPLE_FIELDS)]
        for known, row in zip(samples_of(job), edited, strict=True)
    )
    return _write(path, ["file", "mode", *SAMPLE_FIELDS], rows)


def _standards(rows: Sequence[Row], path: Path) -> str:
    """Without any amount, the results are ratios to the standards."""
    fields = STANDARD_FIELDS if any(row["amount"] for row in rows) else STANDARD_FIELDS[:-1]
    return _write(path, fields, ([row[key] for key in fields] for row in rows))


def edited_request(job: Job, folder: Path) -> tuple[str, str, dict[str, Any]]:
    """As `request_of`."""
    arguments, folder = job.request["arguments"], folder / "edits"
    review, edits = kept(job, REVIEW), kept(job, TABLES)
    if not (edits or review):
        raise FragrulesError("Nothing was changed yet.")
    folder.mkdir(parents=True)
    if review:
        (folder / "decisions.tsv").write_text(review["text"], encoding="utf-8", errors="replace")
        arguments["decisions"] = str(folder / "decisions.tsv")
    if "samples" in edits:
        arguments["samples"] = [_sheet(job, edits["samples"], folder / "samples.tsv")]
    if edits.get("standards"):
        arguments["standards"] = _standards(edits["standards"], folder / _STANDARDS)
    elif "standards" in edits and chosen_standards(job):
        del arguments["standards"]
    return job.title.removesuffix(", edited") + ", edited", job.request["kind"], arguments
