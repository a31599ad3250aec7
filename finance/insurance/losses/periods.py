"""Whole weeks, months and operating years, as days counted from the start of the logs."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from desim.plugins.arrays import Floats, Ints
from finance.covers.kinds import Period

_MONTH_DAYS = np.array([31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
_MOST_MISSING = 0.01
"""A period is whole while no more than this share of its days has no record."""


@dataclass(frozen=True, eq=False)
class Periods:
    """The periods that count, in order."""

    start: Ints
    end: Ints
    year: Ints
    """The operating year, from 0, in which each begins."""
    of_day: Ints
    """For each day of the logs, its period, or −1 if it does not count."""
    per_year: float

    def __len__(self) -> int:
        return len(self.start)

    def sum(self, daily: Floats) -> Floats:
        """Runs × days to runs × periods."""
        days, firsts = self._layout
        return np.add.reduceat(daily[:, days], firsts, axis=1) if len(self) else daily[:, :0]

    def spread(self, values: Floats) -> Floats:
        """Runs × periods to runs × days: each day gets its period's value, or 0."""
        return np.concatenate([values, np.zeros((len(values), 1))], axis=1)[:, self.of_day]

    def at(self, times: Floats) -> Ints:
        """The period in which each time falls, or −1."""
        period = self.of_day.take(times.astype(np.int64), mode="clip")
        period[~((times >= 0) & (times <= len(self.of_day)))] = -1
        return period

    def by_year(self, values: Floats, years: Ints) -> Floats:
        """Runs × periods to runs × `years`."""
        yearly: Floats = values @ (self.year[:, None] == years).astype(float)
        return yearly

    @cached_property
    def _layout(self) -> tuple[Ints | slice, Ints]:
        days = np.flatnonzero(self.of_day >= 0)
        firsts = np.searchsorted(self.of_day[days], np.arange(len(self)))
        unbroken = len(days) and days[-1] - days[0] == len(days) - 1  # a slice copies nothing
        return slice(days[0], days[-1] + 1) if unbroken else days, firsts


@dataclass(frozen=True)
class LogCalendar:
    """The days of the logs, and the operating years (from 1) that count."""

    start: pd.Timestamp
    end: pd.Timestamp
    first_year: int | None = None
    last_year: int | None = None
    missing_days: tuple[int, ...] = ()

    @cached_property
    def dates(self) -> pd.DatetimeIndex:
        return pd.date_range(self.start, self.end, inclusive="left")

    @cached_property
    def anniversaries(self) -> Ints:
        """The first day of each operating year, until one lies beyond the logs."""
        years = range(self.end.year - self.start.year + 2)
        return np.array([(self.start + pd.DateOffset(years=n) - self.start).days for n in years])

    @cached_property
    def years(self) -> Periods:
        return self.periods("year")

    def periods(
        self, period: Period, months: tuple[int, ...] | None = None, whole_years: bool = False
    ) -> Periods:
        """A week belongs to the season, and any period to the year, in which it begins."""
        days = len(self.dates)
        edges = self._edges(period)
        start, end = edges[:-1], edges[1:]
        year = np.searchsorted(self.anniversaries, start, side="right") - 1
        season = sorted(set(months or range(1, 13)))
        in_season = np.asarray(self.dates.month.isin(season))
        counts = (year + 1 >= (self.first_year or 1)) & (year < (self.last_year or days))
        missing = np.diff(np.searchsorted(self.missing_days, edges))
        counts &= missing <= _MOST_MISSING * (end - start)
        if whole_years:
            counts &= self.anniversaries[year + 1] <= days
        if period != "year":
            counts &= in_season[start]
        of_day = np.full(days, -1)
        if len(start):
            number = np.where(counts, np.cumsum(counts) - 1, -1)
            of_day[start[0] : end[-1]] = np.repeat(number, end - start)
        if period == "year":
            of_day[~in_season] = -1
        weeks = float(_MONTH_DAYS[np.array(season) - 1].sum() / 7)
        per_year = {"week": weeks, "month": len(season), "year": 1}[period]
        return Periods(start[counts], end[counts], year[counts], of_day, per_year)

    def _edges(self, period: Period) -> Ints:
        if period == "year":
            return self.anniversaries[self.anniversaries <= len(self.dates)]
        midnights = pd.date_range(self.start, self.end)
        first_days = midnights.day_of_week == 0 if period == "week" else midnights.day == 1
        return np.flatnonzero(first_days)
