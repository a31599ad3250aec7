"""Array operations that the insurance modules share."""

import math

import numpy as np
from numpy.typing import ArrayLike

from desim.plugins.arrays import Floats, Ints


def sum_into(cells: Ints, values: ArrayLike, *shape: int) -> Floats:
    """Add each value to its cell of a new array. Cells count along the flattened array."""
    sums = np.bincount(cells, np.asarray(values, dtype=float), math.prod(shape))
    return sums.astype(float, copy=False).reshape(shape)


def largest_in(cells: Ints, values: Floats, *shape: int) -> Floats:
    """The largest value in each cell, or 0."""
    largest = np.zeros(math.prod(shape))
    np.maximum.at(largest, cells, values)
    return largest.reshape(shape)


def divided(above: ArrayLike, below: ArrayLike) -> Floats:
    """`above / below`, or 0 where `below` is not positive."""
    above, below = np.broadcast_arrays(np.asarray(above, float), np.asarray(below, float))
    quotient: Floats = np.divide(above, below, out=np.zeros(above.shape), where=below > 0)
    return quotient


def sum_before(values: Floats, groups: Ints) -> Floats:
    """For each value, the sum of those before it in its group. Groups must be in order."""
    before = np.cumsum(values) - values
    earlier: Floats = before - before[np.searchsorted(groups, groups)]
    return earlier


def repeated(counts: Ints) -> tuple[Ints, Ints]:
    """Each position `counts` times over, and beside it 0, 1, 2, … for its copies."""
    source = np.repeat(np.arange(len(counts)), counts)
    return source, np.arange(len(source)) - (np.cumsum(counts) - counts)[source]
