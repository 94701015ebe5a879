"""Simulated spectra of phosphatidylbutanol, a class that is not shipped, from atomic masses."""

import numpy as np

from tests.builders import write

C, H, O, P, ELECTRON = 12.0, 1.00782503, 15.99491462, 30.973762, 0.00054858  # noqa: E741
BACKBONE = 7 * C + 17 * H + 6 * O + P
BUTYL_PHOSPHATE = 4 * C + 10 * H + 4 * O + P + ELECTRON
CHAINS = [
    ((16, 0), (18, 1)), ((18, 0), (20, 4)), ((14, 0), (18, 2)),
    ((18, 1), (22, 6)), ((16, 1), (20, 3)), ((18, 0), (18, 2)),
]  # fmt: skip


def acid(chain):
    carbons, double_bonds = chain
    return carbons * C + 2 * (carbons - double_bonds) * H + 2 * O


def molecule(chains):
    return BACKBONE + sum(acid(chain) - 2 * H - O for chain in chains)


def name(chains, head="PBut", joint="_"):
    return f"{head} {joint.join(f'{c}:{d}' for c, d in chains)}"


def anion(chains, head="PBut", joint="_", extra=None):
    """The chain at sn2 gives the taller carboxylate."""
    precursor = molecule(chains) - H + ELECTRON
    peaks = {BUTYL_PHOSPHATE: 40, **(extra or {})}
    for chain, height in zip(chains, (45, 100), strict=True):
        peaks[acid(chain) - H + ELECTRON] = height
        peaks[precursor - acid(chain)] = 6
    return name(chains, head, joint), "[M-H]-", precursor, peaks


def sodiated(chains):
    precursor = molecule(chains) + 22.98976928 - ELECTRON
    head_group = BUTYL_PHOSPHATE + H - ELECTRON
    peaks = {head_group + 22.98976928 - ELECTRON: 100, precursor - head_group: 30}
    return name(chains), "[M+Na]+", precursor, peaks


def files(folder, spectra, adducts=True):
    """With an error of 1 ppm, and three peaks of noise in each."""
    random, records = np.random.default_rng(1), []
    rows = ["feature_id,name" + ",adduct" * adducts]
    for number, (label, adduct, precursor, peaks) in enumerate(spectra):
        peaks = peaks | dict.fromkeys(random.uniform(60, 600, 3), 2)
        lines = [f"{mz * random.normal(1, 1e-6):.4f} {peaks[mz]}" for mz in sorted(peaks)]
        head = [f"TITLE=s{number}", f"PEPMASS={precursor:.4f}", f"CHARGE=1{adduct[-1]}"]
        records += ["BEGIN IONS", *head, *lines, "END IONS"]
        rows.append(f"s{number},{label}" + f",{adduct}" * adducts)
    return (
        write(folder / "lesson.mgf", "\n".join(records) + "\n"),
        write(folder / "lesson.csv", "\n".join(rows) + "\n"),
    )
