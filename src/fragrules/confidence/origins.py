"""Weighs each way to explain an ion against what the ion itself shows."""

import polars as pl

from fragrules.confidence.artifacts import BACKGROUND, IN_SOURCE, OTHER_ADDUCT
from fragrules.confidence.ownership import ION
from fragrules.engine.search import Search

OWN_EVIDENCE = 12.0
"""The surprise of peaks that no parent gives, from which an ion is more than an artifact."""


def _own_evidence(pairs: pl.DataFrame, peaks: pl.DataFrame) -> pl.DataFrame:
    of_parents = pairs.select("reading", species_id="parent_species").join(
        peaks.select("species_id", "ion").unique(), "species_id"
    )
    own = (
        peaks.filter(~pl.col("borrowed"))
        .join(pairs, "reading", "semi")
        .join(of_parents, ["reading", "ion"], "anti")
    )
    return own.group_by("reading").agg(own=pl.col("surprise").sum())


def with_origins(
    table: pl.DataFrame, links: pl.DataFrame, peaks: pl.DataFrame, found: Search
) -> pl.DataFrame:
    """Adds `origin` to the called readings that are artifacts, and a flag for each kind of link.

    A reading that stands in spite of a link is `suspect` until another of its ions has none.
    """
    calls = table.filter("called").unique(ION, keep="first", maintain_order=True)
    calls = calls.select(
        *ION, "reading", "group", is_shown=(pl.col("peaks") > 0) & (pl.col("lent") < 1)
    )
    pairs = links.join(calls, "feature", maintain_order="left_right")
    is_own_ion = (pl.col("species_id") == pl.col("parent_species")).fill_null(False)
    is_product = (pl.col("species_id") == pl.col("product")).fill_null(False)
    own_losses = pairs.filter(is_own_ion, kind=IN_SOURCE)
    # A product that merely has the mass of a lipid which shows itself explains nothing.
    by_chance = pl.col("product").is_not_null() & ~is_product & pl.col("is_shown")
    if is_infusion := found.evidence.mode == "infusion":
        by_chance = pl.col("product").is_not_null() & ~is_product
    pairs = pairs.filter(~is_own_ion & ~by_chance)
    clean = calls.filter("is_shown").join(pairs, "reading", "anti")["group"]
    # An adduct that the parent's class searches has competed for the feature as a reading.
    rivals = table.filter("supported").select(
        "feature", parent_species="species_id", contested=True
    )
    pairs = (
        pairs.join(_own_evidence(pairs, peaks), "reading", "left", maintain_order="left")
        .join(rivals.unique(), ["feature", "parent_species"], "left", maintain_order="left")
        .with_columns(has_clean_ion=pl.col("group").is_in(clean.implode()))
    )
    shows_more = (pl.col("own") >= OWN_EVIDENCE) | (pl.col("contested") & pl.col("is_shown"))
    stands = ~is_product & (pl.col("has_clean_ion") | shows_more.fill_null(False))
    doubted = pl.col("kind") == OTHER_ADDUCT
    if is_infusion:  # nothing tells a product from that lipid in the sample
        stands |= is_product
        doubted |= is_product
    names = table.select(parent="reading", parent_name="species").unique("parent")
    explained = pairs.filter(~stands).unique(ION, keep="first", maintain_order=True)
    explained = explained.join(names, "parent", "left", maintain_order="left")
    ids = found.evidence.features["feature_id"].gather(explained["parent_feature"])
    parent = pl.format("{} ({})", "parent_name", ids)
    origins = explained.select(
        *ION, origin=pl.concat_str("relation", parent, separator=" ", ignore_nulls=True)
    )
    standing = pairs.filter(doubted).join(explained, ION, "anti")
    flags = (
        pl.concat(
            own.select(*ION, "kind", suspect=~pl.col("has_clean_ion") if own is standing else False)
            for own in (explained, own_losses, standing)
        )
        .group_by(ION)
        .agg(
            pl.col("suspect").any(),
            *(
                (pl.col("kind") == kind).any().alias(kind)
                for kind in (IN_SOURCE, OTHER_ADDUCT, BACKGROUND)
            ),
        )
    )
    return (
        table.join(origins, ION, "left", maintain_order="left")
        .join(flags, ION, "left", maintain_order="left")
        .with_columns(pl.col("suspect").fill_null(False))
    )
