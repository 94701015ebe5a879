"""Lipids by samples, for programs that do statistics."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

import polars as pl

from fragrules.base.errors import FragrulesError
from fragrules.chem.names import parse_name
from fragrules.export.quantified import Quantified
from fragrules.export.selection import groups_of
from fragrules.io.output import write_csv

LIPIDR_SAMPLES = "lipidr_samples.csv"
_LIPIDR_CHAINS = 3
_TOLD_APART = r"( @\d+s)?( #\d+)?$"
_CHAIN = re.compile(r"\d+:\d+")
_NOT_IN_A_CLASS = re.compile(r"^[^A-Za-z]+|[^A-Za-z\d]")


def _of_amounts(result: Quantified) -> Quantified:
    """With what passed as `lipids`. Ratios and raw areas must not share a sheet."""
    amounts, samples = result.further.get("amounts"), result.samples
    if amounts is None and "normalised" not in result.further:
        return result
    if amounts is None:  # a study of 0.1.0
        kept = result.further["normalised"].drop_nulls("standard")
        lacks_standards = not kept.height
    else:
        kept = amounts.filter("passed")
        is_unserved = amounts["why_not"].str.contains("no_standard").any()
        lacks_standards = is_unserved and not amounts["standard"].count()
        columns = result.further["injections"].unique("column", keep="first", maintain_order=True)
        samples = columns.select("group", "kind", sample="column")
    if lacks_standards:
        raise FragrulesError("no internal standard was found, so there are no amounts to export")
    return replace(result, lipids=kept, samples=samples)


def _write_sheet(
    heads: Iterable[Sequence[str]], names: Sequence[str], values: pl.DataFrame, path: Path
) -> None:
    """The headers are written as rows, since a sample may have any name."""
    columns = [pl.Series(names, dtype=pl.String), *values.cast(pl.String)]
    body = pl.DataFrame({str(place): column for place, column in enumerate(columns)})
    write_csv(pl.concat([pl.DataFrame(list(heads), body.schema, orient="row"), body]), path, False)


def _told_apart(names: Sequence[str], amounts: pl.DataFrame, mark: str) -> list[str]:
    repeated = pl.Series(names, dtype=pl.String).is_duplicated()
    numbers = amounts.get_column("lipid_id", default=pl.Series(range(1, amounts.height + 1)))
    rows = zip(names, repeated, numbers, strict=True)
    return [f"{name} {mark}{number}" if again else name for name, again, number in rows]


def export_metaboanalyst(result: Quantified, path: Path) -> None:
    """Samples in columns, their groups in the second row, and a unique name for each lipid."""
    result = _of_amounts(result)
    amounts, heads = result.lipids, (["Sample", *result.names], ["Label", *groups_of(result)])
    names = _told_apart(amounts["name"].to_list(), amounts, "#")
    _write_sheet(heads, names, amounts[result.names], path)


def lipidr_name(name: str, species: str | None = None) -> str:
    """A name as lipidr reads it, followed in brackets by the name itself where that says more.

    lipidr takes a class of letters and digits, up to three plain chains, and a bracketed note.
    """
    own, whole = parse_name(name, synonyms=False), parse_name(species or name, synonyms=False)
    if whole.chains and (not own.chains or own.total.carbons != whole.total.carbons):
        own = whole
    linkage = max(own.prefixes, default="")
    head = _NOT_IN_A_CLASS.sub("", own.head)[: 15 - len(linkage)] + linkage.rstrip("-")
    if len(head) < 2 or not own.body:
        return name  # a library may hold compounds that are no lipids
    chains = own.chains if len(own.chains) <= _LIPIDR_CHAINS else (own.total,)
    body = ("/" if own.placed else "_").join(f"{c.carbons}:{c.double_bonds}" for c in chains)
    body = body or next(iter(_CHAIN.findall(whole.body)), "0:0")
    plain = f"{head} {body}"
    return name if plain == name else f"{plain} ({name})"


def export_lipidr(result: Quantified, path: Path) -> None:
    result = _of_amounts(result)
    amounts = result.lipids.with_columns(pl.col("name").str.replace(_TOLD_APART, ""))
    species = amounts.get_column("species", default=amounts["name"])
    # lipidr merges rows of one name, and ignores a trailing ID when it parses.
    names = _told_apart([*map(lipidr_name, amounts["name"], species)], amounts, "ID")
    _write_sheet([["lipids", *result.names]], names, amounts[result.names], path)
    design = result.samples.select(Sample="sample", Group=groups_of(result), SampleType="kind")
    write_csv(design, path.with_name(LIPIDR_SAMPLES))
