"""Who is charged for lost capacity: each job for what it takes beyond the jobs before it."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from desim.engine.state.assets import Asset, Junction
from desim.inputs.arrays import Floats, Ints, Seconds
from desim.weather.windows import ranges

APART = 2**34
"""More seconds than any run has, so that many timelines can be searched as one."""


class Outages(NamedTuple):
    """Spans in which a job takes a share of an asset's capacity."""

    jobs: Ints
    assets: Ints
    starts: Seconds
    ends: Seconds
    losses: Floats

    def only(self, rows: Ints | slice) -> "Outages":
        return Outages(*(column[rows] for column in self))  # type: ignore[arg-type]

    @classmethod
    def joined(cls, parts: list["Outages"]) -> "Outages":
        return cls(*(np.concatenate(columns) for columns in zip(*parts, strict=True)))


def on_turbines(outages: Outages, assets: list[Asset], turbines: int) -> tuple[Outages, Outages]:
    """The same outages in the same order, each cable or substation's put on the turbines behind it.

    Also gives those of them that are caps, which let some power pass.
    """
    junctions: dict[Junction, list[int]] = defaultdict(list)
    for row in np.flatnonzero(outages.assets >= turbines).tolist():
        if junction := assets[outages.assets[row]].junction:
            junctions[junction].append(row)
    levels = [level for j, rows in junctions.items() for level in _levels(outages, j, rows)]
    if not levels:
        return outages.only(np.flatnonzero(outages.assets < turbines)), outages.only(np.arange(0))
    rows, firsts, stops, ends, losses = (np.array(column) for column in zip(*levels, strict=True))
    each, behind = ranges(firsts, stops)
    rows = rows[each]
    plant = Outages(outages.jobs[rows], behind, outages.starts[rows], ends[each], losses[each])
    own = np.flatnonzero(outages.assets < turbines)
    order = np.argsort(np.concatenate([own, rows]), kind="stable")
    caps = plant.only(np.flatnonzero(plant.losses < 1))
    return Outages.joined([outages.only(own), plant]).only(order), caps


def _levels(
    outages: Outages, junction: Junction, rows: list[int]
) -> Iterator[tuple[int, int, int, int, float]]:
    """For each outage of a junction: the share of rated power that it and earlier ones shut out.

    That share falls as the earlier ones end, so it is a set of nested spans, the deepest first.
    """
    behind, rated_mw = junction.members[0].unit.behind, junction.rated_mw
    still_open: list[int] = []
    for row in rows:
        still_open = [r for r in (*still_open, row) if outages.ends[r] > outages.starts[row]]
        until: dict[float, int] = {}
        for end in sorted({min(outages.ends[r], outages.ends[row]) for r in still_open}):
            lost = dict.fromkeys((member.index for member in junction.members), 0.0)
            for r in still_open:
                if outages.ends[r] >= end:
                    lost[outages.assets[r]] = max(lost[outages.assets[r]], outages.losses[r])
            passes_mw = sum(m.unit.capacity_mw * (1 - lost[m.index]) for m in junction.members)
            until[round(1 - passes_mw / rated_mw, 12)] = end
        yield from (
            (row, behind.start, behind.stop, end, loss) for loss, end in until.items() if loss > 0
        )


def charges(outages: Outages, *, keep_free: bool) -> tuple[Outages, Ints]:
    """Split turbines' outages, given oldest first, into the shares that each is charged.

    Capacity is sliced into layers at every depth of loss, and each layer goes to the oldest outage
    that reaches it. Also gives the charges that stop their turbine. With `keep_free`, the spans in
    which an outage takes nothing are kept too.
    """
    outages = outages.only(np.argsort(outages.assets, kind="stable"))
    jobs, turbines, starts, ends, losses = outages
    offsets = turbines * APART
    parts, stops = [], []
    taken_from, depth_above = ends, 0.0
    for depth in np.unique(losses).tolist():
        reaches = losses >= depth
        taken_until = (
            np.roll(np.maximum.accumulate(np.where(reaches, ends + offsets, 0)), 1) - offsets
        )
        taken_until[0] = 0
        begins = np.where(reaches, np.clip(taken_until, starts, taken_from), taken_from)
        rows = np.flatnonzero(begins < taken_from)
        parts.append(Outages(jobs, turbines, begins, taken_from, losses - depth_above).only(rows))
        stops.append(losses[rows] == 1)
        taken_from, depth_above = begins, depth
    free = np.flatnonzero((starts < taken_from) & keep_free)
    parts.append(Outages(jobs, turbines, starts, taken_from, np.zeros(len(jobs))).only(free))
    return Outages.joined(parts), np.flatnonzero(np.concatenate([*stops, np.zeros(0, bool)]))
