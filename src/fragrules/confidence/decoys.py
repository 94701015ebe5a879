"""Decoys: readings that cannot be true, found by the same engine in the same evidence."""

from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from dataclasses import replace
from threading import Event

import numpy as np

from fragrules.base.threads import meanwhile
from fragrules.chem.chain import Composition
from fragrules.engine import layout as lay
from fragrules.engine.compile import Program, once_a_program
from fragrules.engine.search import Search

# A neighbouring class has our precursor but a head group that holds some of our chains' atoms.
# No real pair of classes differs by C3H8.
_MOVED = Composition(carbons=3).code - Composition(double_bonds=1).code
_MOVED_MASS = Composition(carbons=3, double_bonds=-1).formula.mass
# Keeps the mass defect of a lipid, but is no sum of CH2, H2, O and NH.
PRECURSOR_SHIFT = 11.047


@once_a_program
def neighbour_decoys(program: Program) -> Program:
    """Each class as an isomer that does not exist: same precursors, other head, other chain sum.

    Chain ions stay real, so these win where a wrong class can assemble chains from a spectrum.
    """
    nodes = program.nodes.copy()
    for start, stop in program.plans["parts"][:, lay.CLASS_PART]:
        own = nodes[start:stop]
        # Ions that hold the head gain the atoms; losses of the head lose them.
        own["constant"] += np.where(own["per_total"] == 0, _MOVED_MASS, -_MOVED_MASS)
    return replace(program, nodes=nodes, code_shift=-_MOVED)


def shifted_decoys(program: Program) -> Program:
    """Each lipid at a wrong mass, with its real head-group and chain ions.

    These win where a feature fits a mass by chance and borrows its neighbours' fragments.
    """
    return replace(program, mz_shift=PRECURSOR_SHIFT)


@contextmanager
def decoy_searches(
    program: Program, search: Callable[..., Search]
) -> Iterator[Callable[[], list[Search]]]:
    """Searches both kinds while the block runs, and gives it a function that waits for them.

    `search` takes a program and `advance`. Leaving the block stops it.
    """
    is_left = Event()

    def stop_if_left(_done: float) -> None:
        if is_left.is_set():
            raise CancelledError

    try:
        kinds = neighbour_decoys(program), shifted_decoys(program)
        yield meanwhile(lambda: [search(kind, advance=stop_if_left) for kind in kinds])
    finally:
        is_left.set()
