"""The site's clock: whole seconds from midnight on the start date, with shifts and seasons."""

import re
from calendar import monthrange
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, time
from functools import lru_cache, wraps
from typing import Annotated, Any, Final, ParamSpec, Self, TypeVar, cast

import numpy as np
from pydantic import BeforeValidator, Field, model_validator

from desim.inputs.arrays import Seconds, Times
from desim.inputs.settings import NonNegative, Positive, Settings
from desim.weather.windows import Spans

HOUR: Final = 3600
DAY: Final = 24 * HOUR
YEAR: Final = 8766 * HOUR
"""The year of a rate `per_year`."""
NEVER: Final = 2**38

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")


def seconds(hours: float) -> int:
    return round(hours * HOUR)


def _month_day(value: Any) -> str:
    text = str(value).lower()
    numbers = [int(number) for number in re.findall(r"\d+", text)]
    named = [number for number, month in enumerate(_MONTHS, 1) if month in text]
    if named or re.fullmatch(r"\d\d-\d\d", text):
        try:
            return f"{date(2001, *named, *numbers):%m-%d}"
        except (TypeError, ValueError, OverflowError):
            pass
    raise ValueError(f"'{value}' is not a day of every year. Write it as 1 June, or 06-01")


def _time_of_day(value: Any) -> time:
    if isinstance(value, time):
        return value
    if match := re.fullmatch(r"([01]?\d|2[0-3]):([0-5]\d)(?::00)?", str(value)):
        return time(int(match[1]), int(match[2]))
    raise ValueError(f"'{value}' is not a time of day. Write it from 00:00 to 23:59")


MonthDay = Annotated[str, BeforeValidator(_month_day)]
TimeOfDay = Annotated[time, BeforeValidator(_time_of_day)]


class Season(Settings):
    """The same days of every year. It may cross the new year."""

    start: MonthDay
    """The first day, as `1 June` or `06-01`."""
    end: MonthDay
    """The last day."""


class Shift(Settings):
    start: TimeOfDay = time(0)
    """When the shift begins."""
    hours: Annotated[Positive, Field(le=24)] = 24
    """Its length, travel included. It may cross midnight; 24 has no boundary."""
    break_start: TimeOfDay | None = None
    """When work pauses. Travel goes on, and a team stays on its turbine."""
    break_minutes: Annotated[NonNegative, Field(le=1440)] = 0
    """How long work pauses."""

    @model_validator(mode="after")
    def _break_is_within_the_shift(self) -> Self:
        if (self.break_start is None) != (self.break_minutes == 0):
            raise ValueError("a break needs both break_start and break_minutes. Give both")
        opens, length = self.pause
        if length and (opens - _since_midnight(self.start)) % DAY + length >= seconds(self.hours):
            raise ValueError("the break does not end within the shift. Move it")
        return self

    @property
    def pause(self) -> tuple[int, int]:
        """The break's second of the day, and its length."""
        return _since_midnight(self.break_start or time(0)), round(self.break_minutes * 60)

    @property
    def start_second(self) -> int:
        return _since_midnight(self.start)

    @property
    def round_the_clock(self) -> bool:
        return self.hours == 24


def _since_midnight(moment: time) -> int:
    return moment.hour * HOUR + moment.minute * 60


_Asked = ParamSpec("_Asked")
_Found = TypeVar("_Found", bound=Seconds | Times | Spans)


def _kept(find: Callable[_Asked, _Found]) -> Callable[_Asked, _Found]:
    """Every run of a scenario asks the same. The answer is shared, so it is made read-only."""

    @wraps(find)
    def read_only(*arguments: _Asked.args, **keywords: _Asked.kwargs) -> _Found:
        found = find(*arguments, **keywords)
        for array in found if isinstance(found, Spans) else [found]:
            np.asarray(array).setflags(write=False)
        return found

    return cast("Callable[_Asked, _Found]", lru_cache(maxsize=32)(read_only))


@dataclass(frozen=True)
class Calendar:
    """The real calendar of one run."""

    start: date
    years: int

    def second_of(self, day: date) -> int:
        return (day - self.start).days * DAY

    def after_months(self, months: int) -> int:
        """The same day of a later month, or that month's last day."""
        year, month = divmod(12 * self.start.year + self.start.month - 1 + months, 12)
        day = min(self.start.day, monthrange(year, month + 1)[1])
        return self.second_of(date(year, month + 1, day))

    @property
    def end(self) -> int:
        return self.after_months(12 * self.years)

    @property
    def days(self) -> int:
        return self.end // DAY

    @_kept
    def year_edges(self, extra_years: int = 0) -> Seconds:
        """The start, and each anniversary."""
        return np.array([self.after_months(12 * n) for n in range(self.years + extra_years + 1)])

    @_kept
    def months(self) -> Times:
        """Every calendar month that the run touches."""
        count = 12 * self.years + (self.start.day > 1)
        return np.datetime64(self.start, "M") + np.arange(count)

    @_kept
    def month_edges(self, *, whole: bool = False) -> Seconds:
        """The bounds of those months: cut to the run, unless `whole`."""
        months = self.months()
        firsts = np.append(months, months[-1] + np.timedelta64(1, "M")).astype("M8[D]")
        edges: Seconds = (firsts - np.datetime64(self.start, "D")).astype(np.int64) * DAY
        return edges if whole else edges.clip(0, self.end)

    @_kept
    def each_year(self, month_day: str) -> Seconds:
        """That day's first second, from the year before the run to two years after it."""
        month, day = map(int, month_day.split("-"))
        years = range(self.start.year - 1, self.start.year + self.years + 3)
        return np.array([self.second_of(date(year, month, day)) for year in years])

    def seasons(self, season: Season) -> Spans:
        starts, ends = self.each_year(season.start), self.each_year(season.end) + DAY
        if season.end == "02-28":
            ends = self.each_year("03-01")
        if season.end < season.start:
            starts, ends = starts[:-1], ends[1:]
        return Spans(starts, ends)

    @_kept
    def shifts(self, shift: Shift, until: int) -> Spans:
        """One span a day, with the shift that began the day before the run."""
        starts = np.arange(-DAY, until, DAY) + _since_midnight(shift.start)
        return Spans(starts, starts + seconds(shift.hours)).clipped(0, until)


def typed_date(value: Any) -> Any:
    """For a `BeforeValidator`: pydantic alone would take 2027 as seconds since 1970."""
    if isinstance(value, date) or re.match(r"\d{4}-\d\d-\d\d", str(value)):
        return value
    from desim.inputs.tables.dates import parse_date  # tables are slow to import

    return parse_date(str(value))
