"""Small inputs for tests."""

import numpy as np

import fragrules
from fragrules.model.scans import Scan

PG_FILE = """\
format: 1
class: PG
title: Phosphatidylglycerol
block: pg
formula: C6H15O8P
chains: [acyl, acyl]
ions:
  - adducts: [M-H]
    class_fragments:
      - C3H6O5P-
      - 227.0326
      - {fragment: NL-C3H6O2, required: false}
    chain_fragments:
      sn1: [lysopg_M-H, fa_M-H]
      sn2: [lysopg_M-H, fa_M-H]
    position_rules:
      - lysopg_sn1/lysopg_sn2 >= 2
examples:
  - precursor: 747.5182
    polarity: negative
    peaks: {152.9958: 8, 255.2330: 40, 281.2486: 100, 483.2728: 6, 509.2885: 1}
    expect: PG 16:0/18:1
"""
PG_PRECURSOR = 747.5182
PG_PEAKS = {152.9958: 8, 255.2330: 40, 281.2486: 100, 483.2728: 6, 509.2885: 1}


def write(path, text):
    path.write_text(text, encoding="utf-8")
    return path


def slipped(rng, rows):
    """A table with up to three slips of the hand. Its first row and first column stay whole."""
    slips = ['"', '"x', 'x"', '""', "", "NA", "n.d.", "<LOD", "1,5", "#", "\n", "\t", ",", ";", "'"]
    for _ in range(rng.randint(0, 3)):
        row, column = rng.choice(rows[2:]), rng.randrange(1, len(rows[0]))
        row[column] = rng.choice([rng.choice(slips), rng.choice(slips) + row[column]])
    separator = rng.choice(",;\t")
    return "".join(separator.join(row) + "\n" for row in rows)


def mgf_text(precursor, peaks, charge="1-", title="a", rt=None):
    head = f"BEGIN IONS\nTITLE={title}\nPEPMASS={precursor}\nCHARGE={charge}\n"
    head += "" if rt is None else f"RTINSECONDS={rt}\n"
    return head + "".join(f"{mz} {height}\n" for mz, height in peaks.items()) + "END IONS\n"


def annotate_spectrum(folder, precursor, peaks, charge="1-", **settings):
    path = write(folder / "one.mgf", mgf_text(precursor, peaks, charge))
    return fragrules.annotate(path, **settings).annotations


def annotate_tables(folder, features, fragments, polarity, **settings):
    """Both are rows of m/z, seconds and intensity."""
    paths = [
        write(folder / name, "mz,rt_s,intensity\n" + "".join(f"{a},{b},{c}\n" for a, b, c in rows))
        for name, rows in (("ms1.csv", features), ("ms2.csv", fragments))
    ]
    return fragrules.annotate(paths[0], fragments=paths[1], polarity=polarity, **settings)


def scan(rt, peaks, level=1, polarity=1, **more):
    mz, intensity = np.array(sorted(peaks.items()), float).reshape(-1, 2).T
    return Scan(float(rt), level, polarity, mz.copy(), intensity.astype(np.float32), **more)


def gaussian(rt, top, height, width=5.0):
    return height * np.exp(-0.5 * ((rt - top) / (width / 2.355)) ** 2)


def eluting(ions, seconds=120, cycle=0.5, start=0.0, floor=50, **more):
    """Scans of ions given as m/z, top and height."""
    scans = []
    for rt in np.arange(start, seconds, cycle):
        peaks = {}
        for mz, top, height in ions:
            peaks[mz] = peaks.get(mz, 0) + gaussian(rt, top, height)
        scans.append(scan(rt, {mz: h for mz, h in peaks.items() if h > floor}, **more))
    return scans
