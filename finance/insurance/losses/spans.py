"""Spans of lost output, and cutting them at given times. Times are days from the start."""

from dataclasses import dataclass, replace

import numpy as np

from desim.plugins.arrays import Flags, Floats, Ints
from finance.insurance.arrays import divided, repeated, sum_into

_CALM_MWH = 1e-4
"""Added to each day's potential, so that a span of windless days is shared out by time."""


@dataclass(frozen=True)
class LossSpans:
    row: Ints
    """The row of the log from which each was cut."""
    run: Ints
    occurrence: Ints
    start: Floats
    end: Floats
    amount: Floats

    def __getitem__(self, which: Flags | Ints) -> "LossSpans":
        which = np.flatnonzero(which) if which.dtype == bool else which
        return LossSpans(*(values[which] for values in vars(self).values()))

    def joined(self, other: "LossSpans") -> "LossSpans":
        pairs = zip(vars(self).values(), vars(other).values(), strict=True)
        return LossSpans(*(np.concatenate(pair) for pair in pairs))

    def cells(self, days: int) -> Ints:
        """The day on which each starts, as a position in a flattened runs × days."""
        return self.run * days + np.minimum(self.start.astype(np.int64), days - 1)

    def by_day(self, potential_mwh: Floats | None, days: int) -> "LossSpans":
        """Cut at every midnight. Amounts follow each day's potential energy, or else the time."""
        first = np.minimum(self.start.astype(np.int64), days - 1)
        source, offset = repeated(np.maximum(np.ceil(self.end).astype(np.int64) - first, 1))
        day = first[source] + offset
        whole = self[source]
        start, end = np.maximum(whole.start, day), np.minimum(whole.end, day + 1)
        weight = end - start + 1e-12  # a span of no length keeps its amount
        if potential_mwh is not None:
            weight *= potential_mwh[whole.run, day].clip(min=0) + _CALM_MWH
        amount = whole.amount * weight / sum_into(source, weight, len(first))[source]
        return LossSpans(whole.row, whole.run, whole.occurrence, start, end, amount)

    def cut_at(self, times: Floats) -> "LossSpans":
        """Cut each in two where its own time falls inside it. Amounts follow the time."""
        cut = np.flatnonzero((self.start < times) & (times < self.end))
        if not len(cut):
            return self
        later, end, amount = self[cut], self.end.copy(), self.amount.copy()
        moved = later.amount * (later.end - times[cut]) / (later.end - later.start)
        end[cut] = times[cut]
        amount[cut] -= moved
        earlier = replace(self, end=end, amount=amount)
        return earlier.joined(replace(later, start=times[cut], amount=moved))

    def daily(self, weight: Floats, label: Ints | int = 0, labels: int = 1) -> Floats:
        """Amounts as labels × runs × days, each spread over its days in step with `weight`.

        It gives the sums of `by_day`, from running totals and with no piece for each day.
        """
        runs, days = weight.shape
        weight = weight.clip(min=0).ravel() + _CALM_MWH
        first = self.cells(days)
        last = np.maximum(self.run * days + np.ceil(self.end).astype(np.int64) - 1, first)
        before = np.cumsum(weight) - weight
        head = weight[first] * (first - self.run * days + 1 - self.start)
        tail = weight[last] * (self.end - (last - self.run * days))
        between = np.where(last > first + 1, before[last] - before[first] - weight[first], 0)
        rate = divided(self.amount * (last > first), head + between + tail)
        offset, shape = label * weight.size, (labels, weight.size)
        sums = sum_into(offset + first, np.where(last > first, rate * head, self.amount), *shape)
        sums += sum_into(offset + last, rate * tail, *shape)
        long = np.flatnonzero(last > first + 1)
        steps = sum_into((offset + first + 1)[long], rate[long], *shape)
        steps -= sum_into((offset + last)[long], rate[long], *shape)
        sums += weight * np.cumsum(steps, axis=1)
        return sums.reshape(labels, runs, days)


@dataclass(frozen=True)
class Stretches:
    """Spans cut wherever another on the same turbine starts or ends."""

    span: Ints
    stretch: Ints
    """Pieces that lie over one another share this number, and are in order of their start."""
    start: Floats
    end: Floats

    @classmethod
    def of(cls, turbine: Ints, start: Floats, end: Floats) -> "Stretches":
        times, rank = np.unique(np.concatenate([start, end]), return_inverse=True)
        marks, mark = np.unique(np.tile(turbine, 2) * len(times) + rank, return_inverse=True)
        first, last = np.split(mark, 2)
        span, offset = repeated(last - first)
        stretch = first[span] + offset
        order = np.lexsort((span, start[span], stretch))
        span, stretch = span[order], stretch[order]
        at = times[marks % max(len(times), 1)]
        return cls(span, stretch, at[stretch], at[stretch + 1])
