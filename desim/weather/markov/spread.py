"""How values lie within their bin, since a limit such as 1.5 m cuts through one."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from desim.inputs.arrays import Floats, Ints

SHAPES = 5
"""From a peak (0) through level (2) to a trough (4), by the bins before and after a step."""
_QUANTILES = 16


def shapes(before: Ints, bins: Ints, after: Ints) -> Ints:
    """A value sits low in its bin at a peak, and high in a trough. That keeps windows whole."""
    return np.asarray(np.sign(before - bins) + np.sign(after - bins) + 2)


@dataclass(frozen=True, eq=False)
class Spread:
    """Equally likely values of wind or of wave height, for each cell and shape."""

    sizes: Ints
    """Cells × shapes: how many of `values` belong to each, in order."""
    values: Floats
    """One row for all months, or twelve."""
    mean: float
    """Of the variable over a year."""

    def draw(self, cells: Ints, shape: Ints, months: Ints, draws: Floats) -> Floats:
        firsts, sizes = self._groups
        groups = cells * SHAPES + shape
        places = firsts[groups] + (draws * sizes[groups]).astype(np.int64)
        if len(self.values) > 1:
            places += months * self.values.shape[1]
        return np.asarray(self.values.take(places))

    @cached_property
    def _groups(self) -> tuple[Ints, Ints]:
        """By cell and shape, where its values begin, and how many they are."""
        firsts = np.cumsum(self.sizes).reshape(self.sizes.shape) - self.sizes
        # A shape that a cell never showed takes any of the cell's values.
        seen = self.sizes > 0
        return (
            np.where(seen, firsts, firsts[:, :1]).ravel(),
            np.where(seen, self.sizes, self.sizes.sum(axis=1, keepdims=True)).ravel(),
        )

    def scaled(self, factor: float) -> "Spread":
        return replace(self, values=self.values * factor, mean=self.mean * factor)

    def mapped(self, change: Callable[[int, Floats], Floats], mean: float) -> "Spread":
        """With each calendar month's values put through `change`, which leaves this `mean`."""
        rows = np.broadcast_to(self.values, (12, self.values.shape[1]))
        values = np.array([change(month, row) for month, row in enumerate(rows)])
        return replace(self, values=values, mean=mean)


def fit_spread(values: Floats, cells: Ints, shape: Ints, mean: float) -> Spread:
    """Quantiles are kept as steps, so a buoy's readings of exactly 1.5 m stay within 1.5 m."""
    groups = cells * SHAPES + shape
    counts = np.bincount(groups, minlength=(cells.max() + 1) * SHAPES)
    sizes = np.minimum(counts, _QUANTILES)
    group = np.repeat(np.arange(len(sizes)), sizes)
    levels = (np.arange(len(group)) - (np.cumsum(sizes) - sizes)[group] + 0.5) / sizes[group]
    places = (np.cumsum(counts) - counts)[group] + (levels * counts[group]).astype(np.int64)
    quantiles = values[np.lexsort((values, groups))][places]
    return Spread(sizes.reshape(-1, SHAPES), quantiles.round(3)[None, :], mean)
