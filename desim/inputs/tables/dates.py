"""Dates and times in any ordinary spelling.

Cells are grouped by their shape, in which every digit is a 9. A regular expression finds the
fields of each shape once, and NumPy reads those digits from all the rows of that shape.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from desim.inputs.arrays import Flags, Floats, Ints, Times
from desim.inputs.table_options import TableOptions
from desim.inputs.tables.context import BadCell, Context

ZONE_HOURS = {"z": 0, "utc": 0, "gmt": 0, "wet": 0, "west": 1, "bst": 1, "cet": 1, "mez": 1}
ZONE_HOURS |= {"cest": 2, "mesz": 2, "eet": 2, "eest": 3, "est": -5, "edt": -4, "pst": -8}
ZONE_HOURS |= {"pdt": -7, "jst": 9, "kst": 9}

_MONTHS = (
    "jan|ene",
    r"feb|f[e?]v",
    r"mar|m\?r|mrz|mrt|maa",
    "apr|avr|abr",
    "ma[yij]|mei",
    "jun|juin",
    "jul|juil",
    r"aug|ao[u?]|ago",
    "sep",
    "o[ck]t",
    "nov",
    r"d[e?][csz]|dic",
)
_NAME = r"(?P<name>[a-z?]{3,10})\.?"
_NTH = r"(?:st|nd|rd|th|\.)?"
_ZONE = (
    rf"(?: *[(\[]?(?P<zone>{'|'.join(ZONE_HOURS)})? ?"
    r"(?:(?P<sign>[-+])(?P<zone_hour>99??)(?::?(?P<zone_minute>99))?)?[)\]]?)"
)
_CLOCK = (
    r"(?P<hour>99?)(?:(?P<colon>[:.h?-]?)(?P<minute>99)"
    r"(?:(?P=colon)(?P<second>99)(?:[.,](?P<part>9{1,6})9*)?)?)?"
    rf"[h?]? ?(?:(?P<half>[ap])\.?m\.?)?{_ZONE}"
)
_DAYS = (
    r"(?P<year>9999)[-/. ?] ?(?P<month>99?)[-/. ?] ?(?P<day>99?)\??",
    r"(?P<first>99?)(?P<mark>[-/. ]) ?(?P<middle>99?)(?P=mark) ?(?P<last>9999|99)",
    rf"(?P<day>99?){_NTH}[-/ ]?{_NAME}[-/, ]*(?P<year>9999|99)",
    rf"{_NAME}[-/ ]?(?P<day>99?){_NTH}[-/, ]+(?P<year>9999|99)",
    rf"(?P<year>9999)[-/ ]?{_NAME}[-/ ]?(?P<day>99?)",
)
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? )?"
_SPELLINGS = (
    *(rf"{_WEEKDAY}{day}(?:[ t_,:-]+| at ){_CLOCK}" for day in _DAYS),
    *(rf"{_WEEKDAY}{day}{_ZONE}" for day in _DAYS),
    rf"(?P<year>9999)(?P<month>99)(?P<day>99)(?:[ t_:.-]?(?=99){_CLOCK})?",
    r"(?P<year>9999)(?:[-/m](?P<month>99?)|[-/ ]?q(?P<quarter>9))?",
    r"q(?P<quarter>9)(?:[-/ ]?(?=9999)|[-/ '])(?P<year>9999|99)",
    r"(?P<year>9999)(?P<month>99)",
    r"(?P<month>99?)[-/.](?P<year>9999)",
    rf"{_NAME}[-/ ]*(?P<year>9999|99)",
    rf"(?P<year>9999)[-/ ]{_NAME}",
)
_PATTERNS = [re.compile(rf"'?{text}(?: (?:-|\?|to) 9.*|/9999-.*)?") for text in _SPELLINGS]
"""Of an interval, the start is read."""
_NUMBERS = ("year", "month", "day", "first", "middle", "last", "hour", "minute", "second")
_ORDERS = {"dmy": (2, 1, 0), "mdy": (2, 0, 1), "ymd": (0, 1, 2)}
_ORDER_NAMES = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
_MAX_WIDTH = 80


@dataclass(frozen=True)
class Stamps:
    clock: Times
    """As written, to the microsecond."""
    offset_minutes: Floats
    """Ahead of UTC; NaN where the cell does not say."""


def match_date(text: str) -> re.Match[str] | None:
    shape = re.sub(r"[^ -~]", "?", re.sub(r"\d", "9", text.lower()))
    found = (pattern.fullmatch(shape) for pattern in _PATTERNS if len(shape) <= _MAX_WIDTH)
    return next((m for m in found if m and month_number(m.groupdict().get("name") or "jan")), None)


def month_number(name: str) -> int:
    """From a month's name in the languages around the North Sea, French or Spanish; else 0."""
    plain = re.sub(r"[^ -~]", "?", name.lower())
    return next((n for n, start in enumerate(_MONTHS, 1) if re.match(start, plain)), 0)


def parse_dates(texts: pa.Array, context: Context) -> Stamps:
    """Read cells, none of them blank."""
    fields: dict[str, Ints] = defaultdict(lambda: np.zeros(len(texts), np.int64))
    offsets = np.full(len(texts), np.nan)
    for rows, digits in _by_shape(texts):
        match = match_date(texts[rows[0]].as_py())
        if match is None:
            raise _not_a_date(texts, int(rows[0]))
        for name, values in _fields(match, digits).items():
            (offsets if name == "offset" else fields[name])[rows] = values
    seconds = fields["hour"] * 3600 + fields["minute"] * 60 + fields["second"]
    if len(unordered := np.flatnonzero(fields["unordered"])):
        _put_in_order(fields, unordered, seconds[unordered], texts, context)
    days = calendar_days(fields["year"], fields["month"], fields["day"])
    bad = np.isnat(days) | (seconds > 86400) | (fields["minute"] > 59) | (fields["second"] > 60)
    if bad.any():
        raise _not_a_date(texts, int(bad.argmax()))
    clock = days + (seconds * 1_000_000 + fields["microsecond"]).astype("timedelta64[us]")
    return Stamps(clock, offsets)


def parse_date(text: str) -> datetime:
    """One date typed as a setting. Raises `ValueError` unless it can mean only one day."""
    match = match_date(text)
    if match is None or not any(match.groupdict().get(name) for name in ("day", "first")):
        raise ValueError(f"'{text}' is not a date. Write it as 2027-01-31")
    try:
        time: datetime = parse_dates(pa.array([text]), Context("", TableOptions())).clock[0].item()
    except BadCell as bad:
        raise ValueError(f"{bad.cause}. Write it year first, as 2027-01-31") from None
    return time


def calendar_days(year: Ints, month: Ints, day: Ints) -> Times:
    """NaT where there is no such day."""
    year = _with_century(year)
    months = ((year - 1970) * 12 + month - 1).astype("datetime64[M]")
    days = months.astype("datetime64[D]") + (day - 1).astype("timedelta64[D]")
    real = (month >= 1) & (month <= 12) & (days.astype("datetime64[M]") == months) & (year > 1000)
    return np.where(real, days, np.datetime64("NaT", "D"))


def _with_century(year: Ints) -> Ints:
    """Two-digit years run on without a break from the earliest, which is in 1950 to 2049."""
    short = (year >= 0) & (year < 100)
    if not short.any():
        return year
    present = np.unique(year[short])
    earliest = present[np.diff(present, prepend=present[-1] - 100).argmax()]
    start = earliest + (1900 if earliest >= 50 else 2000)
    return np.where(short, start + (year - earliest) % 100, year)


def _by_shape(texts: pa.Array) -> Iterator[tuple[Ints, NDArray[np.uint8]]]:
    """The rows of each shape, and the digit at each of their characters."""
    if not pc.all(pc.string_is_ascii(texts)).as_py():
        texts = pc.replace_substring_regex(texts, r"[^ -~]", "?")
    lengths = pc.binary_length(texts).to_numpy()
    if (width := int(lengths.max())) > _MAX_WIDTH:
        raise _not_a_date(texts, int(lengths.argmax()))
    padded = pc.ascii_rpad(texts, width).buffers()[2]
    letters = np.frombuffer(padded, np.uint8, len(texts) * width).reshape(-1, width)
    digits = letters - np.uint8(ord("0"))
    shapes = np.where(digits < 10, np.uint8(ord("9")), letters)
    column = pa.Array.from_buffers(pa.binary(width), len(texts), [None, pa.py_buffer(shapes)])
    codes = column.dictionary_encode().indices.to_numpy()
    for rows in np.split(np.argsort(codes, kind="stable"), np.cumsum(np.bincount(codes))[:-1]):
        yield rows, digits[rows]


def _fields(match: re.Match[str], digits: NDArray[np.uint8]) -> dict[str, Ints | int]:
    written = {name: text for name, text in match.groupdict().items() if text}

    def number(name: str) -> Ints:
        value = np.zeros(len(digits), np.int64)
        for place in range(*match.span(name)) if name in written else ():
            value = value * 10 + digits[:, place]
        return value

    fields: dict[str, Ints | int] = {"month": month_number(written.get("name", "jan")), "day": 1}
    fields |= {name: number(name) for name in _NUMBERS if name in written}
    if "quarter" in written:
        fields["month"] = number("quarter") * 3 - 2
    if "part" in written:
        fields["microsecond"] = number("part") * 10 ** (6 - len(written["part"]))
    if "half" in written:
        fields["hour"] = number("hour") % 12 + 12 * (written["half"] == "p")
    if "zone" in written or "sign" in written:
        minutes = number("zone_hour") * 60 + number("zone_minute")
        sign = -1 if written.get("sign") == "-" else 1
        named = 0 if "sign" in written else ZONE_HOURS[written["zone"]] * 60
        fields["offset"] = sign * minutes + named
    if "mark" in written:
        fields["unordered"] = ord(written["mark"])
    return fields


def _put_in_order(
    fields: dict[str, Ints], rows: Ints, seconds: Ints, texts: pa.Array, context: Context
) -> None:
    """Fill in year, month and day for dates such as 01/02/2024."""
    parts = [fields[name][rows] for name in ("first", "middle", "last")]
    order: str | None = context.options.date_order
    if order is None:
        days = {name: calendar_days(*(parts[n] for n in at)) for name, at in _ORDERS.items()}
        orders = _likely_orders(days, chr(fields["unordered"][rows[0]]), seconds)
        order = orders[0]
        differ: Flags = days[order] != days[orders[-1]]
        if len(orders) > 1 and differ.any():
            row = int(rows[differ.argmax()])
            choices = " or ".join(f"{name} ({_ORDER_NAMES[name]})" for name in orders)
            raise BadCell(
                row,
                f"day and month cannot be told apart in dates such as '{texts[row].as_py()}'",
                f"Set {context.setting('date_order')} to {choices}",
            )
    for name, place in zip(("year", "month", "day"), _ORDERS[order], strict=True):
        fields[name][rows] = parts[place]


def _likely_orders(days: dict[str, Times], mark: str, seconds: Ints) -> list[str]:
    possible = [order for order, dates in days.items() if not np.isnat(dates).any()]
    if not possible:
        return [min(days, key=lambda order: int(np.isnat(days[order]).sum()))]
    if mark == "." and "dmy" in possible:
        return ["dmy"]  # No country writes the month first with points.
    if mark != "-" and possible != ["ymd"]:
        possible = [order for order in possible if order != "ymd"]
    several_a_day = len(np.unique(seconds)) > 1
    even = [order for order in possible if _runs_evenly(days[order], several_a_day)]
    return even if len(even) == 1 else possible


def _runs_evenly(days: Times, several_a_day: bool) -> bool:
    """Whether the days make an unbroken daily, weekly or monthly series."""
    steps = np.diff(np.unique(days)).astype(np.int64)
    if several_a_day:
        return len(steps) > 0 and steps.max() == 1 and len(days) >= 4 * len(steps)
    return len(steps) >= 12 and bool(steps.max() - steps.min() <= 3)


def _not_a_date(texts: pa.Array, row: int) -> BadCell:
    cause = f"'{texts[row].as_py()[:60]}' is not a date, or not in the order of the others"
    return BadCell(row, cause, "Write it as in 2024-01-31 06:00")
