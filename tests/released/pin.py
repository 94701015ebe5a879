"""`python -m tests.released.pin` writes the folder of the present version anew.

It holds the public surface, and simulated files of the formats that 0.1.0 did not have or that
have grown since. The runs and the SRM model are those in the folder of 0.1.0.
"""

import contextlib
import shutil
import tempfile
from pathlib import Path

import fragrules
from fragrules import batch, quantify, targeted
from fragrules.base.resources import RULES
from fragrules.io.ownership import contents_of, files_in
from tests.released import surface

HERE = Path(__file__).parent
SEARCH = {"rules": "lipidms", "preset": "orbitrap", "classes": ["PI", "PC"]}
CLASSES = ("BA", "DGGA", "NAPE", "OxFA", "PG", "ST-d7", "TG-EST")
"""Between them, these use the keys that the shipped classes use."""
TYPED = {
    "sheet.csv": """\
sample,file,group,type,batch,order,amount (mg)
a,../0.1.0/a.mzML.gz,low,,A,1,10
b,../0.1.0/b.mzML.gz,high,,A,2,20
""",
    "decisions.tsv": """\
mz\trt_s\tpolarity\tdecision\tname\tnote\twas\trt_tolerance_s
857.5172\t20.2\tnegative\taccept\t\t\t\t
858.6227\t28.1\tnegative\trename\tPC 18:0_20:2\tas the standard\tPC 38:2\t5
942.7169\t36.0\tnegative\treject\tPC 44:2\t\t\t
""",
    "areas.csv": """\
name,a,b
PC 34:1,3000,8000
PE 36:2,500,500
TG 52:2,400,1200
PC 15:0/18:1(d7),1000,2000
TG 15:0/18:1(d7)/15:0,100,100
""",
    "standards.csv": """\
name,class,amount (pmol),factor
PC 15:0/18:1(d7),PC,50,
TG 15:0/18:1(d7)/15:0,TG,20,0.5
""",
    "pairs.csv": "lipid,standard,factor\nPE 36:2,PC 15:0/18:1(d7),2\n",
    "mixes.yaml": """\
format: 1
sites:
  inositol:
    formula: C9H19O11P
    labels: [d6]
    ions: {C6H10O8P: 1, C6H12O9P: 1}
    losses: {C6H10O5: 1}
mixes:
  ours:
    members: [PI 16:0/16:0 (d6), PC 16:0(d31)/18:1]
""",
}


def write_files():
    """Into the working folder, which lies beside that of 0.1.0."""
    for name, text in TYPED.items():
        Path(name).write_text(text, "utf-8")
    Path("classes").mkdir()
    for name in CLASSES:
        shutil.copy(RULES / "standard" / f"{name}.yaml", "classes")
    first = Path("..", "0.1.0")
    results = {
        "annotated": fragrules.annotate(first / "a.mzML.gz", decisions="decisions.tsv", **SEARCH),
        "study": batch.process("sheet.csv", **SEARCH),
        "amounts": quantify.process(
            "areas.csv", samples="sheet.csv", standards="standards.csv", pairs="pairs.csv"
        ),
        "traced": batch.trace("sheet.csv", **SEARCH),
        "srm": targeted.classify(first / "srm-peaks.tsv", model=first / "targeted-model.json"),
    }
    for name, result in results.items():
        result.write(name, report=False)


def relocate(folder, old, new):
    """Change the paths in stored results, and with them the hashes that mark files as ours."""
    for listing in folder.glob("*/.fragrules/written.txt"):
        listed = listing.read_text("utf-8")
        for path in files_in(listing.parents[1]):
            if path.suffix in (".json", ".tsv"):
                before = contents_of(path)
                path.write_bytes(path.read_bytes().replace(old.encode(), new.encode()))
                listed = listed.replace(before, contents_of(path))
        listing.write_text(listed, "utf-8")


def main():
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch).resolve()
        shutil.copytree(HERE / "0.1.0", root / "0.1.0")
        (folder := root / fragrules.__version__).mkdir()
        with contextlib.chdir(folder):
            write_files()
        relocate(folder, root.as_posix(), "/releases")
        (folder / "surface.json").write_text(surface.as_json(), "utf-8")
        shutil.rmtree(HERE / folder.name, ignore_errors=True)
        # Nothing reads a workbook back, and it holds the scratch folder's paths.
        shutil.copytree(folder, HERE / folder.name, ignore=shutil.ignore_patterns("*.xlsx", "lock"))
    print(f"Wrote {HERE / folder.name}")


if __name__ == "__main__":
    main()
