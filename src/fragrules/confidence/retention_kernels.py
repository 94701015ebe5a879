"""Least squares on rows that are mostly zeros: row i has `values[i]` at the columns `places[i]`."""

from fragrules.base.arrays import Floats, Ints, kernel


@kernel
def add_products(places: Ints, values: Floats, weights: Floats, matrix: Floats) -> None:
    """Add each row's outer product with itself, times its weight."""
    for row in range(len(places)):
        for one in range(places.shape[1]):
            weighted = weights[row] * values[row, one]
            for other in range(places.shape[1]):
                matrix[places[row, one], places[row, other]] += weighted * values[row, other]


@kernel
def add_variances(places: Ints, values: Floats, covariance: Floats, variances: Floats) -> None:
    """Add the variance of each row's sum."""
    for row in range(len(places)):
        for one in range(places.shape[1]):
            total = 0.0
            for other in range(places.shape[1]):
                total += covariance[places[row, one], places[row, other]] * values[row, other]
            variances[row] += total * values[row, one]
