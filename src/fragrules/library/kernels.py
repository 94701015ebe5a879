"""Look-ups of m/z values, on plain arrays."""

from fragrules.base.arrays import Floats, Ints, kernel


@kernel
def nearest_peaks(
    spectra: Ints,
    starts: Ints,
    stops: Ints,
    wanted: Floats,
    relative: float,
    absolute: float,
    offsets: Ints,
    mz: Floats,
    found: Ints,
) -> None:
    """Look for `wanted[starts[i]:stops[i]]` in spectrum `spectra[i]`, for each i in turn.

    `found` gets each value's nearest peak within the tolerance, or -1.
    """
    written = 0
    for index in range(len(spectra)):
        first, last = offsets[spectra[index]], offsets[spectra[index] + 1]
        for place in range(starts[index], stops[index]):
            value = wanted[place]
            low, high = first, last
            while low < high:
                middle = (low + high) >> 1
                if mz[middle] < value:
                    low = middle + 1
                else:
                    high = middle
            best, distance = -1, max(value * relative, absolute)
            if low < last and mz[low] - value <= distance:
                best, distance = low, mz[low] - value
            if low > first and value - mz[low - 1] <= distance:
                best = low - 1
            found[written] = best
            written += 1


@kernel
def nearest_fragments(
    wanted: Floats,
    widths: Floats,
    firsts: Ints,
    lasts: Ints,
    starts: Ints,
    stops: Ints,
    ion_mz: Floats,
    found: Ints,
) -> None:
    """Look for `wanted[i]` among the fragments of the entries `firsts[i]` to `lasts[i]`.

    An entry's ions are `ion_mz[starts[entry]:stops[entry]]`, the parent first. `found` gets the
    nearest ion of each entry in turn, or -1.
    """
    written = 0
    for index in range(len(wanted)):
        for entry in range(firsts[index], lasts[index]):
            best, distance = -1, widths[index]
            for ion in range(starts[entry] + 1, stops[entry]):
                if abs(ion_mz[ion] - wanted[index]) < distance:
                    best, distance = ion, abs(ion_mz[ion] - wanted[index])
            found[written] = best
            written += 1
