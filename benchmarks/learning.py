"""Classes learned from some of their species, against the shipped ones on the other species."""

import tempfile
import time
from pathlib import Path

import polars as pl

import fragrules
from benchmarks.common import data, print_table
from fragrules.chem.names import parse_name
from fragrules.language.ruleset import load_rules

MADE_UP = "Xyz"
CASES = {
    "tissue": ("PC", "PE", "PG", "PI", "PS", "SM", "Cer"),
    "kidney": ("TG", "CL", "BMP", "CAR", "PC-O", "HexCer"),
    "brain": ("DG", "CE", "PE-P", "SHexCer", "MGDG"),
    "leiden": ("PC", "LPC", "PE", "SM", "Cer"),
    "adrenal": ("PC", "PE", "TG", "CE", "SM", "Cer", "PI"),
    "oxidised": ("OxPC",),
    "iontrap": ("PE", "PI"),
}


def preset(source):
    return "iontrap" if source == "iontrap" else "qtof"


def labels(source):
    table = pl.read_csv(data(f"spectra/{source}.labels.tsv"), separator="\t")
    return table.select("feature_id", "adduct", name=pl.coalesce("structure", "species"))


def is_of(name, lipid, rules):
    try:
        return any(found.lipid is lipid for found in rules.find(name))
    except fragrules.FragrulesError:
        return False


def judged(source, known, head=MADE_UP, **settings):
    """Each spectrum's first names, with whether their sum and their chains are right."""
    spectra = data(f"spectra/{source}.mgf")
    first = fragrules.annotate(spectra, preset=preset(source), **settings).annotations.filter(
        rank=1
    )
    names, rows = dict(known.select("feature_id", "name").rows()), []
    for key, lipid, name in first.select("feature_id", "class", "name").rows():
        call, label = parse_name(name.replace(MADE_UP, head)), parse_name(names[key])
        has_chains = len(label.chains) > 1 and call.isomer_key == label.isomer_key
        rows.append((key, lipid, call.species_key == label.species_key, has_chains))
    calls = pl.DataFrame(rows, ["key", "class", "sum", "chains"], orient="row")
    return calls.group_by("key").agg("class", pl.col("sum", "chains").all())


def named(calls, lipid, hidden):
    """How many hidden spectra this very class names rightly, and how many with their chains."""
    own = pl.col("class").list.contains(lipid.name) & pl.col("key").is_in([*hidden])
    return calls.filter(own).select(pl.col("sum", "chains").sum()).row(0)


def wrong(calls):
    return set(calls.filter(sum=False)["key"])


def split(known, lipid, rules, count):
    """The class's spectra to learn from and to name: every other sum, or `count` spread evenly."""
    own = {
        key: name
        for key, name in known.select("feature_id", "name").rows()
        if is_of(name, lipid, rules)
    }
    sums = sorted({parse_name(name).total for name in own.values()})
    shown = sums[::2]
    if count:
        shown = [sums[(2 * i + 1) * len(sums) // (2 * count)] for i in range(count)]
    taught = {key for key, name in own.items() if parse_name(name).total in shown}
    return taught, set(own) - taught, len(sums)


def learned_in_place(source, known, lipid, rules, taught, hidden, folder):
    """The learner sees no file of the class, and half of the other classes' spectra."""
    others = known.filter(~pl.col("feature_id").is_in([*taught, *hidden])).gather_every(2)
    renamed = known.filter(pl.col("feature_id").is_in([*taught])).with_columns(
        pl.col("name").str.replace(r"^\S+", MADE_UP)
    )
    pl.concat([renamed, others]).write_csv(folder / "labels.csv")
    formula = lipid.spec.formula - lipid.spec.minus
    learned = fragrules.learn(
        data(f"spectra/{source}.mgf"), folder / "labels.csv", MADE_UP, preset=preset(source),
        formula=str(formula) if source == "iontrap" else None,
        without=lipid.name,
    )  # fmt: skip
    # With the shipped class's name it replaces that, while its lipids keep the made-up one.
    heading = f"class: {lipid.name}\nshorthand: {MADE_UP}"
    (folder / "learned.yaml").write_text(learned.text.replace(f"class: {MADE_UP}", heading))
    lines = learned.text.splitlines()
    inferred = next((line.split()[1] for line in lines if line.startswith("formula:")), "")
    return folder / "learned.yaml", "given" if source == "iontrap" else inferred == str(formula)


def accuracy(count=None, cases=CASES):
    rules, rows = load_rules(["standard"]), []
    for source, names in cases.items():
        known = labels(source)
        before = judged(source, known)
        for lipid in (lipid for name in names for lipid in rules.classes if lipid.name == name):
            taught, hidden, species = split(known, lipid, rules, count)
            with tempfile.TemporaryDirectory() as folder:
                try:
                    file, has_formula = learned_in_place(
                        source, known, lipid, rules, taught, hidden, Path(folder)
                    )
                except fragrules.FragrulesError as error:
                    rows.append([source, lipid.name, species, f"refused: {error.code}"])
                    continue
                after = judged(source, known, lipid.head, rules=["standard", file])
            shipped, own = named(before, lipid, hidden), named(after, lipid, hidden)
            added = 100 * len(wrong(after) - wrong(before)) / known.height
            rows.append(
                [source, lipid.name, species, has_formula, len(hidden), shipped[0], own[0],
                 own[0] / max(shipped[0], 1), added, f"{shipped[1]}, {own[1]}"]
            )  # fmt: skip
    header = ["Set", "Class", "Species", "Formula right", "Unseen spectra", "Shipped", "Learned"]
    title = f"Learned from {count or 'half of the'} species"
    header += ["Ratio", "New wrong names, % of the set", "With chains: shipped, learned"]
    print_table(title, header, rows)


def cpu_seconds(task):
    times = []
    for _ in range(3):
        start = time.process_time()
        task()
        times.append(time.process_time() - start)
    return min(times)


def speed():
    """The first 500 spectra of a set, and 500 of one class (its spectra, repeated)."""
    text = data("spectra/leiden.mgf").read_text()
    records = {r.split("TITLE=")[1].split()[0]: r for r in text.split("BEGIN IONS")[1:]}
    known, rows = labels("leiden"), []
    one_class = pl.concat([known.filter(pl.col("name").str.starts_with("TG "))] * 4)
    for title, chosen in (("all classes", known.head(500)), ("one class", one_class.head(500))):
        with tempfile.TemporaryDirectory() as folder:
            spectra, table = Path(folder, "spectra.mgf"), Path(folder, "labels.csv")
            keys = enumerate(chosen["feature_id"])
            spectra.write_text(
                "".join(f"BEGIN IONS{records[k].replace(k, f's{i}')}" for i, k in keys)
            )
            chosen.with_columns(
                feature_id=pl.format("s{}", pl.int_range(pl.len())),
                name=pl.col("name").str.replace("^TG ", f"{MADE_UP} "),
            ).write_csv(table)
            annotating = cpu_seconds(lambda s=spectra: fragrules.annotate(s, preset="qtof"))
            learning = cpu_seconds(
                lambda s=spectra, t=table: fragrules.learn(s, t, MADE_UP, preset="qtof")
            )
        rows.append([title, annotating, learning, learning / annotating])
    print_table(
        "CPU time for 500 spectra", ["Spectra", "Annotating, s", "Learning, s", "Ratio"], rows
    )


def main():
    accuracy()
    accuracy(3)
    speed()
