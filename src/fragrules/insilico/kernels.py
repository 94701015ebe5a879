"""Matches the fragments of isomers to the peaks of spectra."""

import numpy as np

from fragrules.base.arrays import Floats, Ints, kernel


@kernel
def match_isomers(
    peak_starts: Ints,
    peak_mz: Floats,
    peak_width: Floats,
    peak_weight: Floats,
    spectra: Ints,
    starts: Ints,
    mass: Floats,
    weight: Floats,
    chain_masses: Floats,
    carriers: Floats,
    sums: Floats,
    chosen: Ints,
) -> None:
    """Fill `sums[spectrum, isomer]` with the sum over peaks of peak weight x fragment weight.

    An ion's m/z is a fragment's `mass`, plus the isomer's `chain_masses` of the chains that the
    fragment holds, plus one of `carriers`. Each peak takes its fragment of greatest weight.
    `chosen[peak]` is left with fragment x len(carriers) + carrier for the last isomer, or -1.
    """
    sets = len(starts) - 1
    for s in range(len(spectra)):
        first, count = peak_starts[spectra[s]], peak_starts[spectra[s] + 1]
        count -= first
        # Isomers that follow each other share chains, so each set's last result is kept.
        known = np.full(sets, np.inf)
        weights = np.zeros((sets, count))
        ions = np.zeros((sets, count), np.int64)
        for isomer in range(len(chain_masses)):
            for held in range(sets):
                added = 0.0
                for chain in range(chain_masses.shape[1]):
                    added += chain_masses[isomer, chain] * (held >> chain & 1)
                if abs(added - known[held]) < 1e-7:
                    continue
                known[held] = added
                for peak in range(count):
                    weights[held, peak] = 0.0
                stop = starts[held + 1]
                for carrier in range(len(carriers)):
                    low = starts[held]
                    for peak in range(count):
                        wanted = peak_mz[first + peak] - added - carriers[carrier]
                        width = peak_width[first + peak]
                        while low < stop and mass[low] < wanted - width:
                            low += 1
                        if low == stop:
                            break
                        row = low
                        while row < stop and mass[row] <= wanted + width:
                            if weight[row] > weights[held, peak]:
                                weights[held, peak] = weight[row]
                                ions[held, peak] = row * len(carriers) + carrier
                            row += 1
            total = 0.0
            for peak in range(count):
                best, ion = 0.0, -1
                # The fewest and the most chains come first: a peak that they explain as well
                # says nothing about a single chain.
                for step in range(sets):
                    held = (step - 1) % sets
                    if weights[held, peak] > best:
                        best, ion = weights[held, peak], ions[held, peak]
                total += best * peak_weight[first + peak]
                chosen[first + peak] = ion
            sums[s, isomer] = total
