"""A Markov chain with one matrix of counts for each calendar month."""

from dataclasses import dataclass
from functools import cached_property
from itertools import count
from math import floor
from typing import NamedTuple

import numpy as np

from desim.inputs.arrays import Flags, Floats, Ints

_STRETCH = 256
"""Steps. Within so many, nine in ten walks with the same draws have met, wherever they began."""
_STRETCHES_WORTH_GUESSING = 24


class _Successors(NamedTuple):
    """Each successor as often as it was seen, so that a step is one look-up."""

    states: Ints
    firsts: Ints
    counts: Ints
    """By month and state: where its successors begin among `states`, and how many they are."""


@dataclass(frozen=True, eq=False)
class Chain:
    transitions: Ints
    """Rows of (month, from, to, count), by month and then origin. The month, 0 to 11, is that of
    the arrival."""
    stand_ins: Ints
    """Months × states: the state whose counts each one uses. Mostly that is itself."""

    def walk(self, months: Ints, draws: Floats) -> Ints:
        """A state for each step, from its calendar month and one uniform draw in [0, 1).

        The first comes from its month's long-run shares. A higher draw takes a later successor.
        """
        opening, rows = self._arrivals[months[0]], months * self.stand_ins.shape[1]
        path = self._guess(rows, draws)
        path[0] = opening[int(draws[0] * len(opening))]
        successors, firsts, counts = (column.data for column in self._successors)
        states = path.data  # single items are quicker to reach through a memoryview
        for first in range(1, len(path), _STRETCH):
            state, own = states[first - 1], slice(first, first + _STRETCH)
            for step, row, draw in zip(count(first), rows[own].data, draws[own].data):
                row += state
                state = successors[firsts[row] + floor(draw * counts[row])]
                if state == states[step]:
                    break  # it has met the guess, which is right for the rest of the stretch
                states[step] = state
        return path

    def _guess(self, rows: Ints, draws: Floats) -> Ints:
        """Walk all the stretches side by side: from any state, then from where the last ended."""
        stretches = -(-(len(rows) - 1) // _STRETCH)
        if stretches < _STRETCHES_WORTH_GUESSING:
            return np.full(len(rows), -1)
        successors, firsts, counts = self._successors
        by_step = [np.resize(own[1:], (stretches, _STRETCH)).T.copy() for own in (rows, draws)]
        path = np.zeros((_STRETCH, stretches), np.int64)
        for _ in range(2):
            states = np.roll(path[-1], 1)
            for step, (row, draw) in enumerate(zip(*by_step, strict=True)):
                row = row + states
                picks = (draw * counts[row]).astype(np.int64)
                states = path[step] = successors[firsts[row] + picks]
        return np.append(0, path.T)[: len(rows)]

    def ordered_by(self, reward: Floats, steps: int) -> "Chain":
        """The same chain, each state's successors in order of the reward to expect in `steps`.

        Its statistics do not change, but like draws now move two sites' rewards alike.
        """
        month, origins, arrivals, counts = self.transitions.T
        size = len(reward)
        rows, targets = month * size + origins, month * size + arrivals
        used = (self.stand_ins + size * np.arange(12)[:, None]).ravel()
        shares = counts / np.bincount(rows, counts)[rows]
        outlook = now = np.tile(reward, 12)
        for _ in range(steps):
            outlook = now + np.bincount(rows, shares * outlook[targets], 12 * size)[used]
        return Chain(self.transitions[np.lexsort((outlook[targets], rows))], self.stand_ins)

    @cached_property
    def _successors(self) -> _Successors:
        month, origins, arrivals, seen = self.transitions.T
        size = self.stand_ins.shape[1]
        counts = np.bincount(month * size + origins, seen, 12 * size).astype(np.int64)
        used = (self.stand_ins + size * np.arange(12)[:, None]).ravel()
        return _Successors(arrivals.repeat(seen), (counts.cumsum() - counts)[used], counts[used])

    @cached_property
    def _arrivals(self) -> list[Ints]:
        """By month, each state as often as it was reached."""
        month, _, arrivals, seen = self.transitions.T
        return [np.sort(arrivals[month == m].repeat(seen[month == m])) for m in range(12)]


def count_chain(states: Ints, months: Ints, origins: Ints, arrivals: Ints) -> Chain:
    """The chain of these observed steps. `states` has a row of coordinates for each state."""
    size = len(states)
    keys, counts = np.unique((months * size + origins) * size + arrivals, return_counts=True)
    transitions = np.column_stack([keys // size**2, keys // size % size, keys % size, counts])
    stand_ins = [
        _stand_ins(states, *transitions[transitions[:, 0] == month, 1:].T) for month in range(12)
    ]
    return Chain(transitions, np.array(stand_ins))


def _stand_ins(states: Ints, origins: Ints, arrivals: Ints, counts: Ints) -> Ints:
    """A state that was not left in this month, or that would trap the chain, uses its nearest."""
    departures = np.bincount(origins, counts, len(states))
    nearest = _nearest(states, departures > 0)
    free = np.zeros(len(states), dtype=bool)
    free[departures.argmax()] = True
    # Free states are those that can get back to the month's commonest one.
    while not free[leads_on := origins[free[nearest[arrivals]]]].all():
        free[leads_on] = True
    return np.where(free[nearest], nearest, _nearest(states, free))


def _nearest(states: Ints, allowed: Flags) -> Ints:
    """For each state, the nearest that is allowed."""
    nearest, candidates = np.arange(len(states)), np.flatnonzero(allowed)
    points, others = states[candidates].astype(np.float32), states[~allowed].astype(np.float32)
    nearest[~allowed] = candidates[((points**2).sum(axis=1) - 2 * others @ points.T).argmin(axis=1)]
    return nearest
