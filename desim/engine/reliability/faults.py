"""When things fail.

A mode with a rate has no memory, so its failures are drawn ahead in calendar time, and those that
fall while the asset is stopped are dropped. That is exactly a clock that runs only while the asset
does, and it lets two strategies meet the same failures on the same days. An ageing mode needs a
true clock: see `desim.engine.reliability.ageing`.
"""

from collections.abc import Iterator, Sequence
from datetime import datetime
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from desim.engine.reliability.failures import WHEN, Hazard
from desim.engine.state.assets import Asset
from desim.engine.state.draws import Keys, Streams, child, poisson_points, uniform
from desim.engine.state.records import MISSING
from desim.inputs.arrays import Floats, Ints, Seconds
from desim.scenario.clock import YEAR
from desim.scenario.model import Scenario


class Fault(NamedTuple):
    """One failure that may come."""

    time: int
    """When it is first known: at the warning, if there is one."""
    mode: int
    asset: int
    work_seconds: int
    fails_at: int
    """When the asset fails after a warning; `MISSING` if there is none."""
    defect: int
    certain: int
    """Whether it happens even to a stopped asset."""
    key: int
    """That of its draws, as a signed number; 0 if its mode makes no more of them."""


class _Cells(NamedTuple):
    """The years in which a mode's assets may fail: each asset's in turn."""

    mode: Hazard
    keys: Keys
    means: Floats
    edges: Seconds
    since: Seconds
    """When each asset's first year begins."""


def draw_faults(
    scenario: Scenario, modes: Sequence[Hazard], assets: list[Asset], streams: Streams
) -> Seconds:
    """Every failure that is drawn ahead or set, in order, as rows laid out as `Fault`."""
    faults = np.concatenate([np.empty((0, 8), np.int64), *_faults(scenario, modes, streams)])
    faults = _once_commissioned(faults, assets)
    return np.asarray(faults[np.argsort(faults[:, 0], kind="stable")])


def _once_commissioned(faults: Seconds, assets: list[Asset]) -> Seconds:
    """Nothing fails, or gives a warning, before its asset first runs."""
    since = np.array([asset.commissioned for asset in assets])
    if since.max() <= 0:
        return faults
    since = since[faults[:, 2]]
    kept = np.maximum(faults[:, 0], faults[:, 4]) >= since
    faults[:, 0] = np.maximum(faults[:, 0], since)
    return np.asarray(faults[kept])


def _faults(scenario: Scenario, modes: Sequence[Hazard], streams: Streams) -> Iterator[Seconds]:
    """Blocks of rows laid out as `Fault`."""
    by_name = {mode.name: mode for mode in modes}
    # A failure after the end may still give its warning before it.
    edges = scenario.calendar.year_edges(extra_years=10)
    end = scenario.calendar.end
    rated = [_cells(m, m.keys, edges, end, m.failure.per_year) for m in modes if m.failure.per_year]
    drawn = _drawn(rated)
    for mode in modes:
        if mode.failure.per_year:
            yield next(drawn)
        if mode.failure.at:
            yield _set(mode, scenario, streams)
    for number, (name, defect) in enumerate(sorted(scenario.defects.items())):
        key, mode = streams.common_key("defect", name), by_name[defect.mode]
        if uniform(key, 0)[0] < defect.probability:
            earliest, latest = defect.earliest_years, defect.latest_years or defect.earliest_years
            start = (earliest + uniform(key, 1)[0] * (latest - earliest)) * YEAR
            usual = mode.failure.per_year or (mode.failure.highest_per_year,)
            extra = tuple(rate * (defect.rate_factor - 1) for rate in usual)
            [faults] = _drawn([_cells(mode, child(mode.keys ^ key, 0), edges, end, extra)], number)
            fails_at = np.maximum(faults[:, 0], faults[:, 4])
            yield faults[(fails_at >= start) & (fails_at < start + defect.duration_years * YEAR)]


def _cells(mode: Hazard, keys: Keys, edges: Seconds, end: int, rates: tuple[float, ...]) -> _Cells:
    until = end + mode.warning_seconds
    since = np.zeros(len(keys), dtype=np.int64)
    if len(rates) > 1:
        since += np.array([asset.commissioned for asset in mode.assets], dtype=np.int64)
        if since.any():  # each asset has its own years
            edges = np.arange(max(until - since.min(), 0) // YEAR + 2) * YEAR
            until = edges[-1]
    years = np.arange(edges[:-1].searchsorted(until))
    edges = edges[: len(years) + 1]
    means = np.take(rates, years, mode="clip") * mode.rate_factor * (edges[1:] - edges[:-1]) / YEAR
    own = child(keys[:, None], years).ravel()
    return _Cells(mode, own, means[None].repeat(len(keys), 0).ravel(), edges, since)


def _drawn(blocks: list[_Cells], defect: int = MISSING) -> Iterator[Seconds]:
    """Each block's Poisson failures. They are drawn together, as a farm may have 100 modes."""
    sizes = [len(block.keys) for block in blocks]
    cells, points = poisson_points(
        np.concatenate([block.keys for block in blocks]),
        np.concatenate([block.means for block in blocks]),
    )
    owners, first_cells = np.arange(len(blocks)).repeat(sizes)[cells], np.cumsum([0, *sizes])
    order = owners.argsort(kind="stable")
    cells, points = (cells - first_cells[owners])[order], points[order]
    whens, firsts = uniform(points, WHEN), owners[order].searchsorted(np.arange(len(blocks) + 1))
    for block, (first, last) in zip(blocks, pairwise(firsts.tolist()), strict=True):
        yield _rows(block, cells[first:last], points[first:last], whens[first:last], defect)


def _rows(block: _Cells, cells: Ints, points: Keys, whens: Floats, defect: int) -> Seconds:
    if not len(cells):
        return np.empty((0, 8), np.int64)
    mode, edges = block.mode, block.edges
    asset, year = np.divmod(cells, len(edges) - 1)
    into = (whens * (edges[year + 1] - edges[year])).astype(np.int64)
    fails_at = block.since[asset] + edges[year] + into
    warned = mode.detected(points)
    columns = (
        np.where(warned, np.maximum(fails_at - mode.warning_seconds, 0), fails_at),
        mode.number,
        mode.indices[asset],
        mode.work_seconds(points),
        np.where(warned, fails_at, MISSING),
        defect,
        False,
        points.view(np.int64) if mode.draws_more else 0,
    )
    rows = np.empty((len(cells), len(columns)), np.int64)
    for n, column in enumerate(columns):
        rows[:, n] = column
    return np.asarray(rows[fails_at >= 0]) if block.since.any() else rows


def _set(mode: Hazard, scenario: Scenario, streams: Streams) -> Seconds:
    indices = {asset.unit.name: asset.index for asset in mode.assets}
    midnight = datetime.combine(scenario.start, datetime.min.time())
    faults = []
    for incident in mode.failure.at:
        name = incident.asset or min(indices)
        time = round((incident.time - midnight).total_seconds())
        key = streams.key("incident", mode.name, name, time)
        work_seconds, signed = mode.work_seconds(key)[0], key.view(np.int64)[0]
        faults.append(
            Fault(time, mode.number, indices[name], work_seconds, MISSING, MISSING, True, signed)
        )
    return np.array(faults, dtype=np.int64)
