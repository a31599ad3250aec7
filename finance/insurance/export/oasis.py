"""Oasis Open Results Data: the tables that catastrophe modellers exchange."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from desim.plugins.arrays import Floats, Ints
from finance.insurance.arrays import largest_in, sum_into
from finance.insurance.losses.periods import LogCalendar, Periods

GROSS, INSURED = 1, 2
_POOLED = 0
"""The EventId of a year's small losses, and of those that belong to no occurrence."""
_MOST_ROWS = 100_000
SAMPLED = 2
"""Oasis's code for a result from samples, in both EPCalc and SampleType."""


def read_at(losses: Floats, return_periods: Sequence[float]) -> list[tuple[float, float, float]]:
    """Return period, loss and TVaR by Oasis's rule, which is linear in the return period."""
    ranked = np.sort(losses, axis=None)[::-1]
    size, rows = len(ranked), []
    for period in sorted(set(return_periods), reverse=True):
        if period > size:
            continue
        rank = math.ceil(size / period - 1e-9)
        loss = float(ranked[rank - 1])
        if rank > 1 and loss > 0:
            part = (period - size / rank) / (size / (rank - 1) - size / rank)
            loss += part * (float(ranked[rank - 2]) - loss)
        rows.append((period, loss, (float(ranked[: rank - 1].sum()) + loss) / rank))
    return rows


@dataclass(frozen=True)
class Events:
    """Losses of a few runs. Those of one occurrence have the same position in every summary."""

    run: Ints
    began: Floats
    loss: Floats

    def by_period(self, measure: Callable[..., Floats], periods: Periods, runs: range) -> Floats:
        """Runs × periods, by `sum_into` or `largest_in`."""
        counted, cells = self.within(periods)
        return measure(cells, self.loss[counted], len(runs), len(periods))

    def within(self, periods: Periods) -> tuple[Ints, Ints]:
        """Those that lose anything in a period, and their cells in a flattened runs × periods."""
        losing = np.flatnonzero(self.loss > 0)
        period = periods.at(self.began[losing])
        counted = losing[period >= 0]
        return counted, self.run[counted] * len(periods) + period[period >= 0]


@dataclass
class Tables:
    """Gathers events a batch at a time. Only those of at least `smallest` get a row each."""

    calendar: LogCalendar
    runs: int
    smallest: float | None
    _rows: list[pd.DataFrame] = field(default_factory=list)
    _sums: dict[int, list[Floats]] = field(default_factory=dict)
    _largest: dict[int, list[Floats]] = field(default_factory=dict)

    @property
    def periods(self) -> int:
        return self.runs * len(self.calendar.years)

    def add(self, summary: int, runs: range, events: Events, other: Floats | float = 0.0) -> None:
        """`other` is runs × years of loss that belongs to no event."""
        years = self.calendar.years
        if self.smallest is None:
            self.smallest = self._smallest_that_fits(events)
        counted, cells = events.within(years)
        loss = events.loss[counted]
        shape, listed = (len(runs), len(years)), loss >= self.smallest
        self._sums.setdefault(summary, []).append(sum_into(cells, loss, *shape) + other)
        self._largest.setdefault(summary, []).append(largest_in(cells, loss, *shape))
        pooled = (sum_into(cells[~listed], loss[~listed], *shape) + other).ravel()
        rest, own = np.flatnonzero(pooled > 0), counted[listed]
        rows = {
            "Period": runs.start * len(years) + 1 + np.concatenate([cells[listed], rest]),
            "label": np.concatenate([own, np.full(len(rest), -1)]),
            "began": np.concatenate([events.began[own], years.start[rest % len(years)]]),
            "Loss": np.concatenate([loss[listed], pooled[rest]]),
        }
        self._rows.append(pd.DataFrame(rows | {"SummaryId": np.int8(summary)}))

    def _smallest_that_fits(self, events: Events) -> float:
        """Judged by the first run, and rounded up to two figures."""
        first = np.sort(events.loss[(events.run == 0) & (events.loss > 0)])[::-1]
        room = _MOST_ROWS // self.runs
        if len(first) <= room:
            return 0.0
        unit = 10.0 ** (math.floor(math.log10(first[room])) - 1)
        return float((math.floor(first[room] / unit + 1e-9) + 1) * unit)

    def splt(self) -> pd.DataFrame:
        rows = pd.concat(self._rows).sort_values(["Period", "began", "label", "SummaryId"])
        own = (rows["label"] >= 0).to_numpy()
        is_new = own & ~rows.duplicated(["Period", "label"]).to_numpy()
        seconds = np.round(rows["began"].to_numpy() * 86_400)
        when = self.calendar.start + pd.to_timedelta(seconds, unit="s")
        columns = {
            "Period": rows["Period"].to_numpy(),
            "PeriodWeight": 1 / max(self.periods, 1),
            "EventId": np.where(own, np.cumsum(is_new), _POOLED),
            **{name: getattr(when, name.lower()) for name in _DATE},
            "SummaryId": rows["SummaryId"].to_numpy(),
            "SampleId": 1,
            "Loss": rows["Loss"].to_numpy(),
            "ImpactedExposure": 0,
        }
        return pd.DataFrame(columns)

    def ept(self, return_periods: Sequence[float], occurrences: bool) -> pd.DataFrame:
        rows = []
        for summary in self._sums:
            oep, aep = (1, self._largest[summary]), (3, self._sums[summary])  # by EPType
            for kind, losses in (oep, aep) if occurrences else (aep,):
                points = read_at(np.concatenate(losses), return_periods)
                rows += [(summary, SAMPLED, kind, t, loss) for t, loss, _ in points]
                rows += [(summary, SAMPLED, kind + 1, t, tvar) for t, _, tvar in points]
        return pd.DataFrame(rows, columns=["SummaryId", "EPCalc", "EPType", "ReturnPeriod", "Loss"])

    def alt(self) -> pd.DataFrame:
        sums = {summary: pd.Series(np.concatenate(s).ravel()) for summary, s in self._sums.items()}
        rows = [(summary, SAMPLED, loss.mean(), loss.std()) for summary, loss in sums.items()]
        return pd.DataFrame(rows, columns=["SummaryId", "SampleType", "MeanLoss", "SDLoss"])


_DATE = ("Year", "Month", "Day", "Hour", "Minute")
