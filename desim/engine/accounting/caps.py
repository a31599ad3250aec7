"""Lost energy while a cable or transformer lets only part of the power pass.

A cap takes nothing in light wind, and a turbine that stops behind it may cost nothing in strong
wind. So on such days the farm's output is worked out afresh as each job is added, oldest first.
"""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from desim.engine.accounting.energy import Energy
from desim.engine.accounting.outages import Outages
from desim.engine.state.assets import Asset
from desim.inputs.arrays import Flags, Floats, Ints, Seconds
from desim.scenario.clock import DAY, HOUR, NEVER
from desim.weather.windows import Spans, cut, ranges

_CHUNK_DAYS = 20
_MANY_OUTAGES = 500
"""In one chunk. Each costs a row of several tables, so among more it pays to drop the idle."""


def correct_for_caps(
    caps: Outages,
    outages: Outages,
    rows: Outages,
    assets: list[Asset],
    energy: Energy,
    row_mwh: Floats,
    daily_mwh: Floats,
) -> None:
    """Put right, in place, the lost energy of the downtime `rows` and of each day."""
    kw = np.array([asset.kw for asset in assets])
    chunks = _capped_days(caps, len(daily_mwh))
    for start, end, (here, near), (_, causes) in zip(
        *(edge.tolist() for edge in chunks),
        _during(rows, chunks),
        _during(outages, chunks),
        strict=True,
    ):
        if len(causes.jobs) > _MANY_OUTAGES:
            causes = causes.only(np.flatnonzero(~_covered(causes, start, end, len(assets))))
            kept = np.flatnonzero(np.isin(near.jobs, causes.jobs))
            here, near = here[kept], near.only(kept)
        steps = np.arange(0, end - start + 1, np.gcd(energy.step_seconds, DAY)) + start
        grid = np.unique(
            np.concatenate([steps, near.starts, near.ends, causes.starts, causes.ends])
        )
        jobs = np.unique(causes.jobs)
        taken_mwh = _taken_mw(causes, jobs, grid, assets, energy) * np.diff(grid) / HOUR

        # A job's loss is shared between its turbines by the capacity that it takes from each.
        weights = np.rint(near.losses * kw[near.assets] * 1000) + 1
        job, first, last = (
            np.searchsorted(jobs, near.jobs),
            *np.searchsorted(grid, [near.starts, near.ends]),
        )
        totals = np.zeros((len(jobs), len(grid)))
        np.add.at(totals, (job, first), weights)
        np.add.at(totals, (job, last), -weights)
        totals = totals.cumsum(axis=1)[:, :-1]
        taken_mwh[totals == 0] = 0
        per_weight = np.zeros((len(jobs), len(grid)))
        (taken_mwh / np.maximum(totals, 1)).cumsum(axis=1, out=per_weight[:, 1:])

        uncapped_mwh = near.losses * energy.between(near.assets, near.starts, near.ends)
        row_mwh[here] += weights * (per_weight[job, last] - per_weight[job, first]) - uncapped_mwh
        daily_mwh[start // DAY : end // DAY] = np.bincount(
            (grid[:-1] - start) // DAY, taken_mwh.sum(axis=0)
        )
    row_mwh[row_mwh < 1e-9] = 0


def _capped_days(caps: Outages, days: int) -> Spans:
    capped = np.zeros(days, dtype=bool)
    capped[cut(caps.starts, caps.ends, np.arange(days + 1) * DAY)[1]] = True
    spans = Spans.where(capped, DAY)
    *_, starts, ends = cut(*spans, np.arange(0, days + _CHUNK_DAYS, _CHUNK_DAYS) * DAY)
    return Spans(starts, ends)


def _during(outages: Outages, chunks: Spans) -> Iterator[tuple[Ints, Outages]]:
    """For each chunk, the rows that touch it, and their parts within it."""
    firsts = chunks.ends.searchsorted(outages.starts, "right")
    touching = np.flatnonzero(outages.ends > np.append(chunks.starts, NEVER)[firsts])
    each, chunk = ranges(firsts[touching], chunks.starts.searchsorted(outages.ends[touching]))
    order = chunk.argsort(kind="stable")
    edges = chunk[order].searchsorted(np.arange(len(chunks.starts) + 1))
    for start, end, (first, stop) in zip(*chunks, pairwise(edges), strict=True):
        here = touching[each[order[first:stop]]]
        near = outages.only(here)
        np.maximum(near.starts, start, out=near.starts)
        np.minimum(near.ends, end, out=near.ends)
        yield here, near


def _covered(outages: Outages, start: int, end: int, assets: int) -> Flags:
    """Those that take nothing, as an older one takes as much of their asset from start to end."""
    rows, covered = np.arange(len(outages.jobs)), np.zeros(len(outages.jobs), dtype=bool)
    lasts = (outages.starts <= start) & (outages.ends >= end)
    for depth in np.unique(outages.losses[lasts]).tolist():
        deep, oldest = lasts & (outages.losses == depth), np.full(assets, len(rows))
        np.minimum.at(oldest, outages.assets[deep], rows[deep])
        covered |= (rows > oldest[outages.assets]) & (outages.losses <= depth)
    return covered


def _taken_mw(
    outages: Outages, jobs: Ints, grid: Seconds, assets: list[Asset], energy: Energy
) -> Floats:
    """By job and cell of the grid, the power that it takes beyond the jobs before it."""
    turbines, power_mw = len(energy.kind_of), energy.power_mw(grid[:-1])
    rows, extra = _extra_losses(outages, grid, len(assets))
    hit = outages.assets[rows]
    # The order of assets runs from the far ends of the strings to the shore.
    junctions = dict.fromkeys(j for n in sorted(set(hit.tolist())) if (j := assets[n].junction))
    behind = [junction.members[0].unit.behind for junction in junctions]

    # Turbines behind the same junctions are one group. Its flow is by outage so far, and cell.
    edges = sorted({0, turbines, *(n for own in behind for n in (own.start, own.stop))})
    flow_mw = np.zeros((len(edges) - 1, len(rows) + 1, len(grid) - 1))
    flow_mw[:, 0] = np.add.reduceat(power_mw, edges[:-1])
    own = np.flatnonzero(hit < turbines)
    groups = np.searchsorted(edges, hit[own], "right") - 1
    flow_mw[groups, own + 1] = -extra[own] * power_mw[hit[own]]
    flow_mw.cumsum(axis=1, out=flow_mw)

    for junction, span in zip(junctions, behind, strict=True):
        passes_mw = np.zeros(flow_mw.shape[1:])
        for member in junction.members:
            passes_mw[0] += member.unit.capacity_mw
            own = np.flatnonzero(hit == member.index)
            passes_mw[own + 1] = -extra[own] * member.unit.capacity_mw
        passes_mw = np.maximum(passes_mw.cumsum(axis=0), 0)
        through_mw = flow_mw[edges.index(span.start) : edges.index(span.stop)]
        offered_mw = through_mw.sum(axis=0)
        binds = (offered_mw > passes_mw) & (passes_mw < junction.rated_mw * (1 - 1e-12))
        through_mw *= np.divide(passes_mw, offered_mw, out=np.ones(binds.shape), where=binds)

    delivered_mw, taken_mw = flow_mw.sum(axis=0), np.zeros((len(jobs), len(grid) - 1))
    drops_mw = np.maximum(delivered_mw[:-1] - delivered_mw[1:], 0)
    for job, drop_mw in zip(jobs.searchsorted(outages.jobs[rows]).tolist(), drops_mw, strict=True):
        taken_mw[job] += drop_mw
    return taken_mw


def _extra_losses(outages: Outages, grid: Seconds, assets: int) -> tuple[Ints, Floats]:
    """The outages that take more of their asset than those before them, and by cell, how much."""
    covers = (outages.starts[:, None] <= grid[:-1]) & (outages.ends[:, None] > grid[:-1])
    extra, lost = covers * outages.losses[:, None], np.zeros((assets, len(grid) - 1))
    for row in np.flatnonzero(np.bincount(outages.assets)[outages.assets] > 1).tolist():
        before = lost[outages.assets[row]]
        after = np.maximum(before, extra[row])
        extra[row], before[:] = after - before, after
    rows = np.flatnonzero(extra.any(axis=1))
    return rows, extra[rows]
