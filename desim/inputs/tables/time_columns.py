"""Which columns hold a table's times, and how those that are split are joined."""

import re

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from desim.inputs.arrays import Floats, Ints
from desim.inputs.tables.cells import matches
from desim.inputs.tables.columns import Columns
from desim.inputs.tables.context import BadCell, listed
from desim.inputs.tables.dates import Stamps, month_number, parse_dates
from desim.inputs.tables.headings import joined_words, squeezed, without_brackets
from desim.inputs.tables.layout import cell_kind
from desim.inputs.tables.times import CLOCK_ONLY, from_parts, read_stamps, with_clock

_TIME_NAMES = re.compile(
    "time|datetime|timestamp|date|datum|zeit|zeitstempel|tid|dato|tijd|month|year|period"
)
_PART_NAMES = (
    "year|yyyy|yy|yr|jahr|ar|jaar",
    "month|mm|m|mo|mon|monat|maned|maand",
    "day|dd|d|dy|tag|dag",
    "hours?|hh|hr|h|hhmm|stunde|uur|heure|hora|ora|hourofday|hourending|he|time",
    "minute|mm|mn|min|mi",
    "second|ss|sec",
)
_SPANS = ("month", "quarter", "period")
_PREFERRED = ({"valid"}, {"start", "from", "von", "begin", "on"}, {"utc", "gmt"})
"""Among several columns of times: the valid time, an interval's start, the one in UTC."""
_COMPACT = r"(19|20)\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])([0-2]\d(:?[0-5]\d){0,2})?(\.0*)?"
_HOUR_RANGE = r"^(\d\d?)(?:[:.](\d\d))?(?::00)? ?h? ?(?:-|–|to|bis) ?(\d\d?)(?:[:.]\d\d){0,2} ?h?$"


def find_time_columns(table: Columns) -> tuple[str, ...]:
    setting = table.context.setting("time_column")
    if chosen := table.context.options.time_column:
        return tuple(table.require([name], name, setting) for name in chosen)
    parts = _part_columns(table.headings)
    dated = [name for name in table.headings if _holds(table, name) == "date"]
    clocks = [name for name in table.headings if _holds(table, name) == "clock"]
    if not dated and parts[0] and parts[1]:
        run = [*parts, None][: [*parts, None].index(None)]
        return tuple(filter(None, run[:3] + clocks[:1] if clocks and len(run) > 2 else run))
    named = [name for name in table.headings if _TIME_NAMES.fullmatch(_name(name))]
    dated = dated or [name for name in table.headings if _is_compact(table, name)]
    dated = dated or sorted(named, key=lambda name: name in parts)[:1]
    if not dated:
        return ()
    date = _only(table, dated)
    if any(re.search(r"[ T_-]\d\d?:\d\d(?<!00:00)", text) for text in table.sample(date)):
        return (date,)
    if clocks:
        return (date, _only(table, clocks))
    if parts[3] and parts[3] != date and table.is_numeric(parts[3]) and _is_daily(table, date):
        return (date, parts[3], *filter(None, parts[4:5]))
    return (date,)


def join_times(table: Columns, columns: tuple[str, ...], required: bool) -> Stamps:
    blank = np.any([table.blanks(name) for name in columns], axis=0)
    if required and blank.any():
        raise BadCell(int(blank.argmax()), "a date is missing", "Fill it in, or remove the row")
    rows = np.flatnonzero(~blank)
    stamps = Stamps(np.full(len(table), "NaT", "datetime64[us]"), np.full(len(table), np.nan))
    if len(rows):
        try:
            found = _join(table, columns, rows)
        except BadCell as bad:
            raise BadCell(int(rows[bad.row]), bad.cause, bad.remedy) from None
        stamps.clock[rows], stamps.offset_minutes[rows] = found.clock, found.offset_minutes
    return stamps


def _join(table: Columns, columns: tuple[str, ...], rows: Ints) -> Stamps:
    cells = [table.columns[name].cells.take(rows) for name in columns]
    if len(columns) == 1:
        return read_stamps(cells[0], table.context)
    if _holds(table, columns[-1]) == "clock":
        if len(columns) == 2 and _holds(table, columns[0]) == "date":
            day = pc.replace_substring_regex(cells[0].cast(pa.string()), r"[ T]00:00.*", "")
        else:
            day = pa.array(_join(table, columns[:-1], rows).clock.astype("datetime64[D]"))
        clock = pc.replace_substring_regex(cells[-1].cast(pa.string()), _HOUR_RANGE, r"\1:\2")
        clock = pc.replace_substring_regex(clock, ":$", ":00")
        joined = pc.binary_join_element_wise(day.cast(pa.string()), clock, " ")
        return parse_dates(joined, table.context)
    first = str(cells[0][0].as_py())
    if re.fullmatch(r"\d{1,4}(\.0*)?", first):
        parts = [_part(table, name)[rows] for name in columns]
        return Stamps(from_parts(parts), np.full(len(rows), np.nan))
    days = read_stamps(cells[0], table.context)
    clock = with_clock(days.clock, [table.numbers(name)[rows] for name in columns[1:]])
    return Stamps(clock, days.offset_minutes)


def _part(table: Columns, column: str) -> Floats:
    if table.is_numeric(column):
        return table.numbers(column)
    texts = table.texts(column)
    months = {name: month_number(name) for name in set(texts)}
    return np.array([months[name] for name in texts], dtype=np.float64)


def _name(heading: str) -> str:
    return re.sub("utc$|gmt$", "", squeezed(without_brackets(heading)))


def _part_columns(headings: list[str]) -> list[str | None]:
    """The columns of year, month, day, hour, minute and second. The first MM is the month."""
    parts: list[str | None] = []
    for names in _PART_NAMES:
        free = (heading for heading in headings if heading not in parts)
        parts.append(next((h for h in free if re.fullmatch(names, _name(h))), None))
    return parts


def _holds(table: Columns, column: str) -> str:
    """'date', 'clock' or '', from a few cells."""
    texts = table.sample(column)
    if _are_hour_ranges(texts):
        return "clock"
    dates = [text for text in texts if cell_kind(text) == "date"]
    if 2 * len(dates) <= len(texts):
        return ""
    return "clock" if matches(pa.array(dates), CLOCK_ONLY).all() else "date"


def _are_hour_ranges(texts: list[str]) -> bool:
    """As in '00 - 01' or '23:45-00:00'. Each starts in a day, and all are of one length or so."""
    found = [re.match(_HOUR_RANGE, text) for text in texts]
    hours = {(int(m[3]) - int(m[1])) % 24 if m and int(m[1]) < 24 else -1 for m in found}
    return bool(hours) and (hours <= {0, 1} or hours in ({2}, {3}, {4}, {6}))


def _is_compact(table: Columns, column: str) -> bool:
    """Whether it holds dates such as 20240131 or 2024013106, which also pass for numbers."""
    exponent = re.compile(r"[12]\.\d+e\+\d+")  # as Arrow writes a large float
    texts = [f"{float(t):.0f}" if exponent.fullmatch(t) else t for t in table.sample(column)]
    return bool(texts) and all(re.fullmatch(_COMPACT, text) for text in texts)


def counts_hours_from_one(table: Columns, columns: tuple[str, ...]) -> bool:
    """Whether a column of hours runs from 1 to 24, so that each names the end of its hour."""
    if len(columns) not in (2, 4):
        return False
    if table.is_numeric(columns[-1]):
        hours = table.numbers(columns[-1])
        is_hours = len(columns) == 4 or not re.fullmatch(_PART_NAMES[1], _name(columns[-1]))
        is_named = _name(columns[-1]) in ("hourending", "he")
        return bool(is_hours and np.nanmin(hours) >= 1 and (is_named or 24 in hours))
    clocks = set(table.texts(columns[-1]))
    return "24:00" in clocks and all(re.fullmatch(r"(?!0?0:)\d\d?:00|", text) for text in clocks)


def _is_daily(table: Columns, column: str) -> bool:
    """Whether dates repeat, as they do beside a column of hours."""
    return 2 * len(table.columns[column].cells.unique()) <= len(table)


def _only(table: Columns, columns: list[str]) -> str:
    for marks in _PREFERRED:
        columns = [n for n in columns if marks & set(map(str.lower, joined_words(n)))] or columns
    columns = [name for name in columns if _TIME_NAMES.fullmatch(_name(name))] or columns
    columns = [name for name in columns if _name(name) not in _SPANS] or columns
    timed = [name for name in columns if any(":" in text for text in table.sample(name))]
    columns = timed or columns
    if len({tuple(table.sample(name)) for name in columns}) > 1:
        remedy = f"Choose one with {table.context.setting('time_column')}"
        raise table.error(f"the times could be in any of the columns {listed(columns)}", remedy)
    return columns[0]
