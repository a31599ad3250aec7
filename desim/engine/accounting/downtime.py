"""The downtime and days logs: each job's outages, cut wherever the cause of its wait changes."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise, starmap
from typing import Any

import numpy as np

from desim.engine.accounting.caps import correct_for_caps
from desim.engine.accounting.energy import Energy
from desim.engine.accounting.outages import APART, Outages, charges, on_turbines
from desim.engine.state.assets import Asset
from desim.engine.state.records import CAUSES, Coded, Columns, Timelines
from desim.inputs.arrays import Array, Floats, Ints, Seconds
from desim.scenario.clock import DAY, HOUR
from desim.weather.series import Weather
from desim.weather.windows import cut, ranges

_ROWS_AT_ONCE = 2**16
"""Few enough for the processor's cache. So too a backlog needs little memory besides its log."""
_ROW = {
    "job": np.int32,
    "asset": np.int32,
    "start": np.int64,
    "end": np.int64,
    "capacity_lost": np.float64,
    "lost_mwh": np.float64,
    "cause": np.int8,
    "root_cause": np.int8,
}


@dataclass
class Daily:
    lost_mwh: Floats
    down_hours: Floats


class Downtime:
    """What each job is charged for some outages."""

    def __init__(self, outages: Outages, assets: list[Asset], energy: Energy, days: int) -> None:
        self._assets, self._energy = assets, energy
        outages = outages.only(np.flatnonzero(outages.ends > outages.starts))
        self._outages = outages.only(np.lexsort((outages.jobs, outages.starts)))
        of_turbines, self._caps = on_turbines(self._outages, assets, len(energy.kind_of))
        if energy.is_phased:  # a cable takes nothing from a turbine that is not yet there
            starts = np.maximum(of_turbines.starts, energy.since[of_turbines.assets])
            of_turbines = of_turbines._replace(starts=starts).only(
                np.flatnonzero(starts < of_turbines.ends)
            )
        self._capped = len(self._caps.jobs) > 0
        self._charged, stops = charges(of_turbines, keep_free=self._capped)
        self._uncapped = _by_day(self._charged, stops, energy, days)

    def without_causes(self) -> tuple[float, Daily]:
        """All the MWh that are lost, and each day's losses."""
        lost_mwh = self._uncapped_mwh(self._charged)
        daily = self._settle(self._charged, lost_mwh)
        return float(lost_mwh.sum()), daily

    def log(self, marks: list[list[int]], closes: Seconds) -> tuple[Columns, Daily]:
        """From the time at which each job closes, and its marks of phases, which are used up."""
        buffers = {name: bytearray() for name in _ROW}  # which grow in place
        for columns in self._slices(marks, closes):
            for (name, kind), column in zip(_ROW.items(), columns, strict=True):
                buffers[name] += column.astype(kind, copy=False).data
        log: dict[str, Array] = {n: np.frombuffer(buffers.pop(n), kind) for n, kind in _ROW.items()}
        spans = (log[name] for name in ("job", "asset", "start", "end", "capacity_lost"))
        daily = self._settle(Outages(*spans), log["lost_mwh"])
        if self._capped:
            keep = (log["capacity_lost"] > 0) | (log["lost_mwh"] > 0)
            for name in log:
                log[name] = log[name][keep]
        log["capacity_lost"].round(12, out=log["capacity_lost"])
        return {
            **log,
            "asset": Coded(log["asset"], [asset.unit.name for asset in self._assets]),
            **{name: Coded(log[name], CAUSES) for name in ("cause", "root_cause")},
        }, daily

    def _slices(self, marks: list[list[int]], closes: Seconds) -> Iterator[tuple[Array, ...]]:
        """The columns of `_ROW`, for a few jobs at a time."""
        charged = self._charged
        order = np.lexsort((charged.starts, charged.assets, charged.jobs))
        jobs = charged.jobs[order]
        for part in _parts(np.fromiter(map(len, marks), np.int64, len(marks))):
            phases = Timelines.of(marks[part], closes[part])
            for used in marks[part]:
                used.clear()  # which is quickest while they are in the cache
            own = charged.only(order[slice(*jobs.searchsorted([part.start, part.stop]))])
            offsets, opens = (own.jobs - part.start) * APART, phases.owners * APART + phases.starts
            each, phase = ranges(
                opens.searchsorted(offsets + own.starts, "right") - 1,
                opens.searchsorted(offsets + own.ends, "left"),
            )
            rows = own.only(each)
            np.maximum(rows.starts, phases.starts[phase], out=rows.starts)
            np.minimum(rows.ends, phases.ends[phase], out=rows.ends)
            yield *rows, self._uncapped_mwh(rows), phases.states[phase], phases.root_causes()[phase]

    def _uncapped_mwh(self, rows: Outages) -> Floats:
        return rows.losses * self._energy.between(rows.assets, rows.starts, rows.ends)

    def _settle(self, rows: Outages, row_mwh: Floats) -> Daily:
        """Put `row_mwh` right where there are caps, and give the days."""
        daily = Daily(self._uncapped.lost_mwh.copy(), self._uncapped.down_hours)
        if self._capped:
            correct_for_caps(
                self._caps, self._outages, rows, self._assets, self._energy, row_mwh, daily.lost_mwh
            )
        return daily


def _by_day(charged: Outages, stops: Ints, energy: Energy, days: int) -> Daily:
    edges, lost_mwh, down_seconds = np.arange(days + 1) * DAY, np.zeros(days), np.zeros(days)
    stopped = np.zeros(len(charged.jobs))
    stopped[stops] = 1
    for part in _parts((charged.ends - charged.starts) // DAY + 1):
        _, turbines, starts, ends, losses = charged.only(part)
        each, day, starts, ends = cut(starts, ends, edges)
        mwh = losses[each] * energy.between(turbines[each], starts, ends)
        lost_mwh += np.bincount(day, mwh, days)
        down_seconds += np.bincount(day, stopped[part][each] * (ends - starts), days)
    return Daily(lost_mwh, down_seconds / HOUR)


def _parts(sizes: Ints) -> Iterator[slice]:
    """Consecutive items, whose sizes sum to about `_ROWS_AT_ONCE`."""
    numbers = sizes.cumsum() // _ROWS_AT_ONCE
    firsts = np.flatnonzero(numbers[1:] != numbers[:-1]) + 1
    return starmap(slice, pairwise([0, *firsts.tolist(), len(sizes)]))


def lost_by_job(log: dict[str, Any], jobs: int) -> Floats:
    lost_mwh = np.zeros(jobs)
    for first in range(0, len(log["job"]), _ROWS_AT_ONCE):
        rows = slice(first, first + _ROWS_AT_ONCE)
        lost_mwh += np.bincount(log["job"][rows], log["lost_mwh"][rows], jobs)
    return lost_mwh


def days_log(daily: Daily, energy: Energy, weather: Weather) -> Columns:
    days = len(daily.lost_mwh)
    edges = np.arange(days + 1) * DAY
    potential_mwh = energy.of_turbines(np.arange(len(energy.kind_of)), edges)
    # Steps that straddle midnight are split, so that each day has the same number of them.
    part_seconds = int(np.gcd(weather.step_seconds, DAY))
    repeats, parts = weather.step_seconds // part_seconds, days * DAY // part_seconds
    wind_ms, wave_m = (
        values.repeat(repeats)[:parts].reshape(days, -1).T.copy()  # long rows are quick to sum
        for values in (weather.wind_ms, weather.wave_m)
    )
    return {
        "date": edges[:-1],
        "potential_mwh": potential_mwh,
        "produced_mwh": np.maximum(potential_mwh - daily.lost_mwh, 0),
        "down_hours": daily.down_hours,
        "mean_wind_ms": wind_ms.mean(axis=0),
        "mean_wave_m": wave_m.mean(axis=0),
        "peak_wave_m": wave_m.max(axis=0),
    }
