"""The true structure's mean rank on ion-trap spectra, beside Table 2 of the LipidFrag paper.

The candidate lists differ: the paper's are LIPID MAPS structures, with isomers of position, for
415 spectra; ours are all chain sets that the templates allow, one for each name.
"""

import numpy as np
import polars as pl

from benchmarks.common import data, print_table
from fragrules.insilico.labelled import read_labels
from fragrules.insilico.search import open_source, prepare
from fragrules.language.fragmentation import load_parameters
from fragrules.model.settings import make_settings
from fragrules.signal.inputs import load_evidence

# Mean rank and mean candidates. The paper has O- and P- apart; here they are pooled by its counts.
TABLE_2 = {
    "PC": (6.0, 22.0), "PC-O": (3.2, 11.4), "LPC": (2.3, 4.2), "PE": (2.8, 17.2),
    "PE-O": (1.0, 10.7), "PI": (2.0, 11.3), "SM": (1.8, 18.9), "all": (3.3, 16.6),
}  # fmt: skip
PAPER_PPM = 20


def candidates():
    """One row a spectrum and name; and how many labels give all the chains."""
    settings, parameters = make_settings(preset="iontrap"), load_parameters()
    (evidence,) = load_evidence(data("spectra/iontrap.mgf"), settings)
    known = read_labels(data("spectra/iontrap.labels.tsv"))
    labels = [known[name] for name in evidence.features["feature_id"]]
    scorer, families = prepare(
        evidence, open_source(None, settings, parameters), settings, parameters
    )
    parts = []
    for family in families:
        own, raw = family.isomers, scorer.scores(family)
        true = np.zeros(raw.shape, bool)
        for row, feature in enumerate(family.features):
            label = labels[feature]
            if len(label.name.chains) == own.codes.shape[1] and label.is_species(own):
                true[row] = label.isomers(family)
        numbers = {
            "feature": np.repeat(family.features, raw.shape[1]),
            "key": np.tile(own.keys, len(raw)),
            "raw": raw.ravel().round(3),
            "score": (raw * scorer.discounts(family)).ravel().round(3),
            "true": true.ravel(),
        }
        texts = {"lipid": own.class_name, "species": own.species, "adduct": family.adduct.name}
        shared = {name: pl.lit(text, pl.Categorical) for name, text in texts.items()}
        parts.append(pl.DataFrame(numbers).with_columns(**shared, mass=own.formula.mass))
    ranked = pl.concat(parts).sort("score", descending=True)
    return ranked.unique(["feature", "species", "adduct", "key"], keep="first"), len(labels)


def main():
    table, spectra = candidates()

    def of_truth(column):
        return pl.col(column).filter("true").first()

    near = (pl.col("mass") / of_truth("mass") - 1).abs() <= PAPER_PPM * 1e-6
    narrow = near & (pl.col("adduct") == of_truth("adduct"))
    ranks = (
        table.filter(pl.col("true").any().over("feature"))
        .group_by("feature")
        .agg(
            lipid=of_truth("lipid").cast(pl.String),
            narrow_raw=(narrow & (pl.col("raw") >= of_truth("raw"))).sum(),
            narrow_rank=(narrow & (pl.col("score") >= of_truth("score"))).sum(),
            narrow_count=narrow.sum(),
            full_rank=(pl.col("score") >= of_truth("score")).sum(),
            full_count=pl.len(),
        )
    )
    rows = []
    for lipid in [*sorted(set(ranks["lipid"])), "all"]:
        own = ranks if lipid == "all" else ranks.filter(lipid=lipid)
        means = [f"{mean:.1f}" for mean in own.drop("feature", "lipid").mean().row(0)]
        rows.append([lipid, own.height, *means, *TABLE_2.get(lipid, ("", ""))])
    header = [
        "class", "spectra", "known adduct, 20 ppm: rank without rarity", "rank", "candidates",
        "whole search: rank", "candidates", "Table 2: rank", "candidates",
    ]  # fmt: skip
    print_table(
        "Mean pessimistic rank of the true chains; the candidate lists differ", header, rows
    )
    print(f"\n{spectra - ranks.height} of {spectra} labels give no chains or are no candidate.")
