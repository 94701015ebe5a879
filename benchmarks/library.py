"""How often the top library call agrees with the rules' confident calls, and why it does not."""

import polars as pl

import fragrules
import fragrules.library
from benchmarks.common import data, print_table
from fragrules.chem.names import parse_name

RUNS = ("three_energy_dia_pos", "dia_neg")
PEER = ("libraries/Lipids", "libraries/Metabolites")
MAX_Q = 0.05
EVERY_RANK = 1_000_000
# The two sets of libraries spell some classes differently.
SPELLINGS = {"LacCer": "Hex2Cer"}
OUTCOMES = (
    "agrees",
    "agrees, tied with another species",
    "read as an in-source fragment of another lipid",
    "outscored through the mass error",
    "outscored by matched ions",
    "read as an isotopologue",
    "species is no candidate",
)


def species_key(name):
    head, *rest = parse_name(name).species_key
    return (SPELLINGS.get(head, head), *rest)


def confident_calls(run):
    """Rank 1 alone, shown by fragments, not flagged, and with a low q-value."""
    calls = fragrules.annotate(run).annotations.filter(rank=1)
    calls = calls.filter(pl.col("species").n_unique().over("feature_id") == 1)
    doubts = pl.col("flags").fill_null("").str.contains("in_source|isotope_overlap|rt_outlier")
    sure = (pl.col("level") != "precursor") & ~doubts & (pl.col("q_value") <= MAX_Q)
    return calls.filter(sure).unique("feature_id", keep="first", maintain_order=True)


def ion_weight(candidate):
    """The score without its term for the mass error."""
    return round(candidate["score"] - 0.5 / max(abs(candidate["ppm"]), 1), 3)


def outcome(species, isotope, candidates):
    wanted = species_key(species)
    same = [own for own in candidates if species_key(own["species"]) == wanted]
    top = [own for own in candidates if own["rank"] == 1]
    if same and same[0]["rank"] == 1:
        return OUTCOMES[any(species_key(own["species"]) != wanted for own in top)]
    if not same:
        return OUTCOMES[5 if isotope else 6]
    if "in_source" in (top[0]["flags"] or ""):
        return OUTCOMES[2]
    return OUTCOMES[3 if max(map(ion_weight, same)) >= ion_weight(top[0]) else 4]


def compare(calls, result):
    """The rules' calls, each with the library's top name and an outcome."""
    by_feature = result.annotations.rows_by_key("feature_id", named=True)
    isotopes = dict(result.features.select("feature_id", "isotope").rows())
    rows = []
    for feature, species, adduct in calls.select("feature_id", "species", "adduct").rows():
        found = by_feature.get(feature, [])
        top = f"{found[0]['name']} {found[0]['adduct']}" if found else None
        rows.append((feature, species, adduct, top, outcome(species, isotopes[feature], found)))
    return pl.DataFrame(rows, ["feature_id", "species", "adduct", "top", "outcome"], orient="row")


def main():
    searches = {
        "built-in": {},
        "built-in, parents only": {"search_fragments": False},
        "MetaboAnnotatoR's": {"libraries": [*map(data, PEER)]},
    }
    for name in RUNS:
        run = data(f"runs/{name}.mzML.gz")
        calls = confident_calls(run)
        compared = {
            title: compare(calls, fragrules.library.annotate(run, max_rank=EVERY_RANK, **options))
            for title, options in searches.items()
        }
        rows = [
            [what, *((table["outcome"] == what).sum() for table in compared.values())]
            for what in OUTCOMES
        ]
        shares = [f"{count / calls.height:.0%}" for count in rows[0][1:]]
        print_table(
            f"{name}: {calls.height} confident calls of the rules",
            ["top library call", *searches],
            [*rows, ["share that agrees, untied", *shares]],
        )
        for title in ("built-in", "MetaboAnnotatoR's"):
            print_table(
                f"{name}, {title} libraries: the commonest disagreements",
                ["outcome", "features", "rules, for example", "library"],
                _commonest(compared[title]),
            )


def _commonest(table, count=8):
    kinds = [
        pl.col(name).str.extract(r"^(\S+)").alias(f"{name} class") for name in ("species", "top")
    ]
    groups = table.filter(pl.col("outcome") != OUTCOMES[0]).group_by(
        "outcome", *kinds, maintain_order=True
    )
    rules = (pl.col("species") + " " + pl.col("adduct")).first()
    counted = groups.agg(pl.len(), rules, pl.col("top").first().fill_null("none"))
    ranked = counted.sort("len", descending=True, maintain_order=True)
    return ranked.select("outcome", "len", "species", "top").head(count).rows()
