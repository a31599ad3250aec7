"""The losses of a few runs, by day and by occurrence, in the money of the start date."""

import math
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pyarrow as pa

from desim import Logs
from desim.plugins.arrays import Flags, Floats, Ints
from finance.covers.kinds import Loss
from finance.insurance.arrays import divided, sum_into
from finance.insurance.losses.rows import Rows
from finance.insurance.losses.spans import LossSpans
from finance.insurance.losses.valuation import Valuation

PARTS: dict[Loss, tuple[Loss, ...]] = {
    "lost_mwh": ("lost_mwh",),
    "lost_revenue": ("lost_revenue",),
    "repair_cost": ("repair_cost",),
    "total_loss": ("lost_revenue", "repair_cost"),
}
_COLUMNS = {
    "days": ("run", "date", "potential_mwh", "produced_mwh"),
    "jobs": ("run", "job", "kind", "raised", "finished", "lost_mwh", "occurrence"),
    "costs": ("run", "time", "job", "amount"),
    "downtime": ("run", "job", "start", "end", "lost_mwh"),
}
_GROUPS_A_BATCH = 2
"""The rows of a batch, in all its tables, as a number of the groups that `Logs` would read."""
DAY_COLUMNS = (
    "potential_mwh",
    "produced_mwh",
    "down_hours",
    "mean_wind_ms",
    "mean_wave_m",
    "peak_wave_m",
)


def _by_kind(mwh: Floats, revenue: Floats, repairs: Floats) -> dict[Loss, Floats]:
    return {
        "lost_mwh": mwh,
        "lost_revenue": revenue,
        "repair_cost": repairs,
        "total_loss": revenue + repairs,
    }


@dataclass(frozen=True)
class LossReader:
    """Logs, how to value them, and which columns to read besides the usual ones."""

    logs: Logs
    valuation: Valuation
    labour_per_hour: float
    extra: frozenset[tuple[str, str]]
    """Pairs of table and column. `downtime` is read only if one of its columns is here."""

    @property
    def reads_downtime(self) -> bool:
        return any(table == "downtime" for table, _ in self.extra)

    def batches(self, runs: int) -> Iterator["Losses"]:
        """Each batch is read in a second thread while the one before it is worked on."""
        tables = (table for table in self.tables if self.logs.has(table))
        groups_a_run = sum(1 / len(next(self.logs.run_groups(table))) for table in tables)
        size = math.ceil(_GROUPS_A_BATCH / groups_a_run)
        with ThreadPoolExecutor(1) as reader:
            coming = reader.submit(Losses, self, range(min(size, runs)))
            for first in range(size, runs + size, size):
                losses = coming.result()
                if first < runs:
                    coming = reader.submit(Losses, self, range(first, min(first + size, runs)))
                yield losses

    @property
    def tables(self) -> list[str]:
        return [table for table in _COLUMNS if table != "downtime" or self.reads_downtime]

    def read(self, table: str, runs: range) -> Rows:
        """Those of the wanted columns that the table has."""
        wanted = dict.fromkeys([*_COLUMNS[table], *(c for t, c in self.extra if t == table)])
        columns = [c for c in wanted if table in self.tables and self.logs.has(table, c)]
        rows = self.logs.arrow(table, columns, runs, coded=True) if columns else pa.table({})
        return Rows(rows, self.logs.start, runs.start)


class Losses:
    """Arrays by day are runs × days. Arrays by occurrence follow the rows of `jobs`."""

    def __init__(self, source: LossReader, runs: range) -> None:
        self.source, self.runs = source, runs
        self.days = (source.logs.end - source.logs.start).days
        self.shape = (len(runs), self.days)
        self.price = source.valuation.daily_price(runs)
        self.yield_factor = source.valuation.projection.basis.yield_factor[runs.start : runs.stop]
        """By run: true energy over logged energy. `price` holds it already."""
        self._days, self.jobs, self.costs, self.downtime = (source.read(t, runs) for t in _COLUMNS)
        self.run, self.raised = self.jobs.runs, self.jobs.times("raised")
        finished = self.jobs.times("finished")
        self.open: Flags = ~(finished <= self.days)
        self.ended = np.maximum(np.where(self.open, self.days, finished), self.raised)
        self.is_repair = ~self.jobs.among("kind", ["service"])
        self.potential_mwh = self.of_days("potential_mwh")
        self.produced_mwh = self.of_days("produced_mwh")
        self.outages = self._outages()

    def of_days(self, column: str) -> Floats:
        cells = self._days.runs * self.days + self._days.times("date").astype(np.int64)
        return sum_into(cells, self._days.numbers(column), *self.shape)

    def unexplained(self, loss: Loss) -> Floats:
        """The money lost by day that is part of no occurrence. A simulation has none."""
        if self.source.logs.manifest and self.source.logs.has("jobs"):
            return np.zeros(self.shape)
        begun = np.append(self.raised >= 0, False)  # −1 stands for no occurrence
        (energy,) = self.outages[begun[self.outages.occurrence]].daily(self.potential_mwh)
        paid = self.payments[begun[self.payments.occurrence]]
        repairs = sum_into(paid.cells(self.days), paid.amount, *self.shape)
        return self.daily[loss] - _by_kind(energy, energy * self.price, repairs)[loss]

    @cached_property
    def daily(self) -> dict[Loss, Floats]:
        lost_mwh = self.potential_mwh - self.produced_mwh
        repairs = sum_into(self.payments.cells(self.days), self.payments.amount, *self.shape)
        return _by_kind(lost_mwh, lost_mwh * self.price, repairs)

    @cached_property
    def by_occurrence(self) -> dict[Loss, Floats]:
        lost_mwh, paid = self.jobs.numbers("lost_mwh"), self.payments
        repairs = sum_into(paid.occurrence + 1, paid.amount, len(self.run) + 1)[1:]
        return _by_kind(lost_mwh, lost_mwh * self._price_while_open(), repairs)

    def _price_while_open(self) -> Floats:
        """The mean price from each job's raising to its end, weighted by potential energy."""
        first, last = self.raised.clip(0, self.days), self.ended.clip(0, self.days)
        days = (np.minimum(time.astype(np.int64), self.days - 1) for time in (first, last))
        price, at_end = (self.price[self.run, day] for day in days)
        varies = np.flatnonzero((np.abs(price - at_end) > 1e-9) | (last - first > 28))
        bounds = np.stack([first[varies], last[varies]]) + self.run[varies] * self.days

        def accrued(daily: Floats) -> Floats:
            total = np.concatenate([[0], np.cumsum(daily)])
            return np.asarray(np.diff(np.interp(bounds, np.arange(len(total)), total), axis=0)[0])

        energy = accrued(self.potential_mwh)
        mean = divided(accrued(self.potential_mwh * self.price), energy)
        price[varies] = np.where(energy > 1e-3, mean, price[varies])
        return np.asarray(price)

    @cached_property
    def payments(self) -> LossSpans:
        """Each cost of a repair, as a span of no length. Labour has no row of `costs`: −1."""
        costs = self.costs
        occurrence, time = self._occurrence_of(costs), costs.times("time")
        # A user's own costs were cut down to repairs already; a simulation's have standing ones.
        counts = np.append(self.is_repair, self.source.logs.manifest is None)[occurrence]
        amount = costs.numbers("amount") * self.source.valuation.repricing(costs, self.runs)
        paid = LossSpans(np.arange(len(time)), costs.runs, occurrence, time, time, amount)[counts]
        if not self.source.labour_per_hour:
            return paid
        hours = self.jobs.numbers("technicians") * self.jobs.numbers("work_hours")
        labour = np.nan_to_num(hours) * self.source.labour_per_hour
        job = np.flatnonzero(self.is_repair & (labour > 0) & (self.ended >= 0))
        done = self.ended[job].clip(max=self.days)
        return paid.joined(
            LossSpans(np.full(len(job), -1), self.run[job], job, done, done, labour[job])
        )

    def _outages(self) -> LossSpans:
        """Lost MWh: the rows of `downtime` if it is read, or else a span for each job."""
        if not self.source.reads_downtime:
            job = np.arange(len(self.run))
            start, end = self.raised.clip(0, self.days), self.ended.clip(0, self.days)
            return LossSpans(job, self.run, job, start, end, self.jobs.numbers("lost_mwh"))
        rows = self.downtime
        start, end, mwh = rows.times("start"), rows.times("end"), rows.numbers("lost_mwh")
        return LossSpans(
            np.arange(len(start)), rows.runs, self._occurrence_of(rows), start, end, mwh
        )

    def _occurrence_of(self, rows: Rows) -> Ints:
        """The row of `jobs` to which each row belongs, or −1."""
        wanted, job = rows.labels("job"), self.jobs.labels("job")
        if not len(job):
            return np.full(len(rows), -1)
        counts = np.bincount(self.run, minlength=len(self.runs))
        firsts = np.cumsum(counts) - counts
        # Jobs that count from 0 within each run, as simulated ones do, need no search.
        if np.array_equal(firsts[self.run] + job, np.arange(len(job))):
            found = firsts[rows.runs] + wanted
            found[(wanted < 0) | (wanted >= counts[rows.runs])] = -1
            return found
        keys, sought = (self.run << 32) + job, (rows.runs << 32) + wanted
        order = np.argsort(keys)
        found = order[np.searchsorted(keys[order], sought).clip(max=len(keys) - 1)]
        return np.where(keys[found] == sought, found, -1)
