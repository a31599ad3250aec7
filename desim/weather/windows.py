"""Sets of time spans, such as calm spells and shifts, and their arithmetic."""

from typing import NamedTuple

import numpy as np

from desim.inputs.arrays import Flags, Floats, Ints, Seconds


class Spans(NamedTuple):
    """Half-open spans in seconds, in order and not overlapping."""

    starts: Seconds
    ends: Seconds

    @classmethod
    def where(cls, holds: Flags, step_seconds: int) -> "Spans":
        """The unbroken stretches of steps in which `holds` is true."""
        padded = np.concatenate([[False], holds, [False]])
        changes = (padded[1:] != padded[:-1]).nonzero()[0] * step_seconds
        return cls(changes[::2], changes[1::2])

    @classmethod
    def between(cls, start: int, end: int) -> "Spans":
        return cls(np.array([start]), np.array([end]))

    @property
    def lengths(self) -> Seconds:
        return self.ends - self.starts

    def only(self, keep: Flags | Ints) -> "Spans":
        return Spans(self.starts[keep], self.ends[keep])

    def clipped(self, start: int, end: int) -> "Spans":
        return Spans(np.maximum(self.starts, start), np.minimum(self.ends, end)).shrunk(0, 0)

    def shrunk(self, head: int, tail: int) -> "Spans":
        """Each span less its head and tail; those with nothing left are dropped."""
        spans = Spans(self.starts + head, self.ends - tail)
        return spans.only(spans.lengths > 0)

    def joined(self) -> "Spans":
        """Spans that touch, as one."""
        if not len(self.starts):
            return self
        gaps = self.starts[1:] > self.ends[:-1]
        if gaps.all():
            return self
        return Spans(self.starts[np.append(True, gaps)], self.ends[np.append(gaps, True)])

    def gaps(self, start: int, end: int) -> "Spans":
        return Spans(np.append(start, self.ends), np.append(self.starts, end)).clipped(start, end)

    def overlap(self, other: "Spans") -> "Spans":
        first = other.ends.searchsorted(self.starts, "right")
        mine, theirs = ranges(first, other.starts.searchsorted(self.ends, "left"))
        starts = np.maximum(self.starts[mine], other.starts[theirs])
        return Spans(starts, np.minimum(self.ends[mine], other.ends[theirs]))

    def wholly_within(self, other: "Spans") -> "Spans":
        if not len(other.starts):
            return other
        holder = other.starts.searchsorted(self.starts, "right") - 1
        return self.only((holder >= 0) & (other.ends[holder] >= self.ends))


def ranges(firsts: Ints, stops: Ints) -> tuple[Ints, Ints]:
    """Every `(row, n)` with `firsts[row] <= n < stops[row]`."""
    counts = np.maximum(stops - firsts, 0)
    rows = np.arange(len(counts)).repeat(counts)
    return rows, np.arange(len(rows)) + (firsts - counts.cumsum() + counts)[rows]


def cut(starts: Seconds, ends: Seconds, edges: Seconds) -> tuple[Ints, Ints, Seconds, Seconds]:
    """Cut any spans at `edges`. Gives each piece's row, period, start and end."""
    first = np.maximum(edges.searchsorted(starts, "right") - 1, 0)
    stop = np.minimum(edges.searchsorted(ends, "left"), len(edges) - 1)
    rows, periods = ranges(first, stop)
    return (
        rows,
        periods,
        np.maximum(starts[rows], edges[periods]),
        np.minimum(ends[rows], edges[periods + 1]),
    )


def seconds_by_period(starts: Seconds, ends: Seconds, edges: Seconds) -> Floats:
    """The time that any spans, which may overlap, spend in each period."""
    _, periods, piece_starts, piece_ends = cut(starts, ends, edges)
    return np.bincount(periods, piece_ends - piece_starts, len(edges) - 1).astype(np.float64)
