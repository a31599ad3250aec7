"""The ledger: every payment as a quantity at a rate."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from desim.engine.state.jobs import Job, Task
from desim.engine.state.records import (
    ACTIVITIES,
    ATTENDING,
    MISSING,
    SAILING,
    Coded,
    Columns,
    Timelines,
)
from desim.engine.state.spares import Store
from desim.engine.state.vessels import Fleet
from desim.inputs.arrays import Floats, Ints, Seconds
from desim.scenario.clock import DAY
from desim.scenario.model import Scenario
from desim.weather.windows import cut

Label = tuple[str, str, str]
"""A category, an item and a unit."""


class _Payments(NamedTuple):
    labels: Ints
    times: Seconds
    jobs: Ints
    quantities: Floats
    rates: Floats


class Ledger:
    def __init__(self, scenario: Scenario) -> None:
        self.scenario, self.end = scenario, scenario.calendar.end
        self.months = scenario.calendar.month_edges()
        self.years_a_second = 1 / (12 * np.diff(scenario.calendar.month_edges(whole=True)))
        """By month. A whole month is a twelfth of a year, however many days it has."""
        self._labels: dict[Label, int] = {}
        self._blocks: list[_Payments] = []
        self._shared: list[tuple[int, int, float, float]] = []
        self._work: list[dict[Job, int]] = []
        """For each shared payment, the seconds of work by which jobs share it."""
        self.co2_tonnes = 0.0

    def materials(
        self, kinds: list[Task], tasks: Ints, times: Seconds, jobs: Ints, amounts: Floats
    ) -> None:
        """For each of these jobs whose kind has any."""
        codes = [
            self._code(("materials", t.mode, "job")) if t.materials else MISSING for t in kinds
        ]
        labels = np.array(codes, np.int64)[tasks]
        paid = np.flatnonzero(labels != MISSING)
        paid = paid[tasks[paid].argsort(kind="stable")]
        self._blocks.append(
            _Payments(labels[paid], times[paid], jobs[paid], np.ones(len(paid)), amounts[paid])
        )

    def monthly(self, label: Label, quantities: Floats, rate: float) -> None:
        (months,) = (quantities > 0).nonzero()
        labels, jobs, rates = (np.full(len(months), n) for n in (self._code(label), MISSING, rate))
        self._blocks.append(_Payments(labels, self.months[months], jobs, quantities[months], rates))

    def fixed_costs(self) -> None:
        years = np.diff(self.months) * self.years_a_second
        for name, amount in sorted(self.scenario.fixed_costs_per_year.items()):
            self.monthly(("fixed", name, "year"), years, amount)

    def hires(self, fleet: Fleet) -> None:
        """Standing hire by the month; a charter's hire and fees over the jobs that it served."""
        label = ("vessel_hire", fleet.name, "day")
        standing: dict[float, Floats] = defaultdict(lambda: np.zeros(len(self.months) - 1))
        edges = self.months.tolist()
        for hire in (hire for vessel in fleet.vessels for hire in vessel.hires):
            first = max(bisect_right(edges, hire.start) - 1, 0)
            months = pairwise(edges[first : bisect_left(edges, hire.end) + 1])
            for month, (opens, closes) in enumerate(months, first):
                start = max(hire.start, opens)
                days = (min(hire.end, closes) - start) / DAY
                if hire.work is None:
                    standing[hire.day_rate][month] += days
                else:
                    self._share(label, start, days, hire.day_rate, hire.work)
        for day_rate, quantities in standing.items():
            self.monthly(label, quantities, day_rate)
        for fee in fleet.fees:
            if fee.amount:
                self._share(
                    ("mobilisation", fleet.name, fee.unit), fee.time, 1, fee.amount, fee.work
                )

    def fuel(self, fleet: Fleet, spans: Timelines) -> None:
        if not (fuel := fleet.kind.fuel):
            return
        per_day = np.full(len(ACTIVITIES), float(fuel.idle_tonnes_per_day))
        per_day[SAILING], per_day[ATTENDING] = fuel.transit_tonnes_per_day, fuel.work_tonnes_per_day
        rows, months, starts, ends = cut(spans.starts, spans.ends, self.months)
        burnt = per_day[spans.states[rows]] * (ends - starts) / DAY
        tonnes = np.bincount(months, burnt, len(self.months) - 1)
        self.monthly(("fuel", fleet.name, "t"), tonnes.astype(np.float64), fuel.price_per_tonne)
        self.co2_tonnes += float(tonnes.sum()) * fuel.co2_per_tonne

    def stock(self, store: Store, fitted: Seconds) -> None:
        """A part is held from its delivery until the work that uses it begins.

        A job's materials pays for its part, so only the stock's rises and falls are booked here.
        """
        spare, months = store.spare, self.months
        delivered = np.array([time for time in store.deliveries if time < self.end], np.int64)
        if spare.holding_cost_per_year:

            def since(times: Seconds) -> Floats:
                """By month, the seconds that parts have been there since these times."""
                times = np.sort(times)
                counts = times.searchsorted(months)
                before = counts * months - np.append(0, times.cumsum())[counts]
                return np.asarray(np.diff(before), np.float64)

            part_seconds = spare.stock * np.diff(months) - since(fitted)
            part_seconds += spare.order_quantity * since(delivered)
            label = ("spares_holding", store.name, "part-year")
            self.monthly(label, part_seconds * self.years_a_second, spare.holding_cost_per_year)
        if spare.unit_cost:
            rise = spare.order_quantity * np.histogram(delivered, months)[0].astype(np.float64)
            rise -= np.histogram(fitted, months)[0]
            opening, left = np.zeros(len(rise)), np.zeros(len(rise))
            opening[0], left[-1] = spare.stock, (spare.stock + rise.sum()) * spare.salvage_share
            for unit, parts, sign in (
                ("part bought", opening + rise.clip(0), 1),
                ("part drawn", -rise, -1),
                ("part salvaged", left, -1),
            ):
                self.monthly(("spares_holding", store.name, unit), parts, sign * spare.unit_cost)

    def columns(self) -> Columns:
        labels, times, jobs, quantities, rates = map(
            np.concatenate, zip(self._shares(), *self._blocks, strict=True)
        )
        order = times.argsort(kind="stable")
        labels, quantities, rates = labels[order], quantities[order], rates[order]

        def coded(part: int) -> Coded:
            names = sorted({label[part] for label in self._labels})
            codes = np.array([names.index(label[part]) for label in self._labels], dtype=np.int64)
            return Coded(codes[labels], names)

        return {
            "time": times[order],
            "job": jobs[order],
            "category": coded(0),
            "item": coded(1),
            "quantity": quantities,
            "unit": coded(2),
            "rate": rates,
            "amount": quantities * rates,
        }

    def _code(self, label: Label) -> int:
        return self._labels.setdefault(label, len(self._labels))

    def _share(
        self, label: Label, time: int, quantity: float, rate: float, work: dict[Job, int]
    ) -> None:
        self._shared.append((self._code(label), time, quantity, rate))
        self._work.append(work)

    def _shares(self) -> _Payments:
        """A row for each job that has a share in a payment, or one for a payment that has none."""
        counts, jobs, seconds = [], list[int](), list[int]()
        for work in self._work:
            counts.append(len(work) or 1)
            jobs += [job.number for job in work] or [MISSING]
            # A tow may have no work on site. Its jobs then share alike.
            seconds += work.values() if any(work.values()) else [1] * counts[-1]
        each, own = np.arange(len(counts)).repeat(counts), np.array(seconds, np.float64)
        rows = np.flatnonzero(own)
        shares = (own / np.bincount(each, own)[each])[rows]
        labels, times, quantities, rates = np.array(self._shared).reshape(-1, 4)[each[rows]].T
        return _Payments(
            labels.astype(np.int64),
            times.astype(np.int64),
            np.array(jobs, np.int64)[rows],
            quantities * shares,
            rates,
        )
