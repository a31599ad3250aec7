"""Text tables: the separator, the comments, and the cells."""

import csv
import re
from collections import Counter
from collections.abc import Iterator
from itertools import takewhile

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from desim.inputs.arrays import Ints
from desim.inputs.table_options import SEPARATORS
from desim.inputs.tables.cells import Cells, flags, matches
from desim.inputs.tables.context import Context
from desim.inputs.tables.layout import HEAD_ROWS, Layout, cell_kind, find_layout

_COMMENT = r'^\s*"?#'
_NO_COMMENT = r'^"?#(n/a|div/0|value!|ref!|num!|name\?|\d\d? [a-z].*[,;\t])'
"""A spreadsheet's error, or a name such as '#2 pump'."""
_QUOTED = re.compile(r'"[^"]*"')
"""A mark that stands only within quotes, as in "BZN|DE-LU", is no separator."""
_UNIT_JOIN = (r"([^)\]\t])\t([(\[][^\d])", r"\1 \2")
_CLOCK_JOIN = (r"(\d)\t(\d\d?:\d\d)", r"\1 \2")
_SPACINGS = ((_UNIT_JOIN,), (_UNIT_JOIN, _CLOCK_JOIN), (), (_CLOCK_JOIN,))
"""Spaces that may not separate columns: before a unit, and between a date and its time."""


def read_delimited(text: str, context: Context) -> tuple[Layout, str]:
    """The table in `text`, and its separator."""
    if re.match(r"\s*(<[!?a-z]|[\[{]\s*[\[{\"][^\n]*(\n|:))", text[:200], re.I):
        cause = "this is a web page, XML or JSON, not a table"
        raise context.error(cause, "Check the download, and choose CSV")
    lines = pc.split_pattern(pa.array([text], pa.string()), "\n").values
    used = matches(lines, r'[^\s,;|"=:+_-]')
    commented = matches(lines, _COMMENT)
    commented[commented] = ~matches(lines.filter(commented), _NO_COMMENT)
    declared = re.match(r'"?sep=(.)"?[,;\t]*\n', text[:200], re.I)
    used[0] &= not declared
    numbers = np.flatnonzero(used & ~commented) + 1
    comments = pc.replace_substring_regex(lines.filter(commented), r"^\s*(\"?)#+ *", r"\1")
    data = lines.take(numbers - 1)
    separator = SEPARATORS.get(context.options.separator or "") or (
        declared[1] if declared else _separator(data.slice(0, HEAD_ROWS).to_pylist())
    )
    comment_numbers = np.flatnonzero(commented) + 1
    if separator == " ":
        layout = _spaced(data, numbers, comments, comment_numbers, context)
    else:
        comment_rows = [_split(line, separator) for line in comments.to_pylist()]
        comment_cells = Cells.from_rows(comment_rows, comment_numbers.tolist())
        layout = find_layout(_cells(data, numbers, separator, context), comment_cells, context)
    layout.comments = [*comments.to_pylist(), *layout.comments]
    return layout, separator


def _split(line: str, separator: str) -> list[str]:
    if separator == " ":
        return line.split()
    return next(csv.reader([line[:100_000]], delimiter=separator, skipinitialspace=True), [])


def _separator(lines: list[str]) -> str:
    """Commas and spaces also stand within cells, so the other marks are preferred."""
    bare = [_QUOTED.sub("", line) for line in lines]
    split = {
        mark: [row for line in lines if len(row := _split(line, mark)) > 1]
        if mark == " " or any(mark in line for line in bare)
        else []
        for mark in "\t;|, "
    }
    enough = max(0.4 * len(lines), 1)
    steady_commas = max(Counter(map(len, split[","])).values(), default=0)
    for mark in "\t;|":
        is_common = len(split[mark]) >= max(0.8 * steady_commas, enough)
        if is_common and _value_share(split[mark]) >= _value_share(split[","]) - 0.5:
            padded = mark == "\t" and any(
                re.search(r"\d  +-?\d+[.,]", line) for line in lines[-20:]
            )
            return " " if padded else mark
    quarters = sum(bool(re.match(r"Q[1-4] 20\d\d,", line)) for line in lines)
    if _has_comma_headings(lines) or quarters >= enough:
        return ","
    later = lines[len(lines) // 2 :][-40:]  # Titles are full of spaces.
    spaced = [row for line in later if all(map(_is_whole_cell, row := line.split()))]
    by_spaces, by_commas = (
        sum(len(row) > 1 and _value_share([row]) >= 0.3 for row in rows)
        for rows in (spaced, [_split(line, ",") for line in later])
    )
    return " " if by_spaces >= max(by_commas, 1) and len(split[" "]) >= enough else ","


def _has_comma_headings(lines: list[str]) -> bool:
    """Whether words head the last rows, comma for comma. Alone, 'Jan 2020,50' could be spaced."""
    rows = [_split(line, ",") for line in reversed(lines)]
    alike = list(takewhile(lambda row: len(row) == len(rows[0]) > 1, rows))
    if len(alike) < 2 or _value_share(alike[-1:]):
        return False
    # Rows that are spaced, with decimal commas, have more words before their first comma.
    starts = (row[0].strip() for row in alike[:-1])
    return all(len(start.split()) <= 2 and start[:1].isalpha() for start in starts)


def _is_whole_cell(text: str) -> bool:
    """Whether any comma in it is part of a number."""
    return "," not in text or (cell_kind(text) == "number" and not text.endswith(","))


def _value_share(rows: list[list[str]]) -> float:
    kinds = [cell_kind(text.strip()) for row in rows[-20:] for text in row]
    return 1 - kinds.count("text") / len(kinds) if kinds else 0.0


def _cells(lines: pa.Array, numbers: Ints, separator: str, context: Context) -> Cells:
    if not flags(pc.match_substring(lines, '"')).any():
        return Cells.from_lists(pc.split_pattern(lines, separator), numbers)
    cell = rf'( *"[^"{separator}]*" *|[^"{separator}]*)'
    if matches(lines, rf"^{cell}([{separator}]{cell})*$").all():
        unquoted = pc.replace_substring(lines, '"', "")
        return Cells.from_lists(pc.split_pattern(unquoted, separator), numbers)
    rows, starts = zip(*_quoted_rows(lines, numbers, separator, context), strict=True)
    return Cells.from_rows(rows, starts)


def _quoted_rows(
    lines: pa.Array, numbers: Ints, separator: str, context: Context
) -> Iterator[tuple[list[str], int]]:
    """Rows in which quotes protect separators and line breaks."""
    ended = [f"{line}\n" for line in lines.to_pylist()]
    reader = csv.reader(ended, delimiter=separator, skipinitialspace=True)
    done = 0
    try:
        for row in reader:
            swallowed = ended[done + 1 : reader.line_num]
            if swallowed and '"' not in swallowed[-1]:
                raise csv.Error
            yield row, int(numbers[done])
            done = reader.line_num
    except csv.Error:
        cause = "a quotation mark opens here and is never closed"
        raise context.error(cause, "Close or remove it", int(numbers[done])) from None


def _spaced(
    lines: pa.Array, numbers: Ints, comments: pa.Array, comment_numbers: Ints, context: Context
) -> Layout:
    """Try each way of splitting at spaces, until the headings and the rows agree in number."""
    tried = []
    for data, above in zip(_spacings(lines), _spacings(comments), strict=True):
        comment_cells = Cells.from_lists(pc.split_pattern(above, "\t"), comment_numbers)
        layout = find_layout(_cells(data, numbers, "\t", context), comment_cells, context)
        tried.append(layout)
        if len(layout.groups) != len(layout.headings):
            layout.groups = []  # Words cannot show which columns they stand over.
        if len(layout.units) == len(layout.headings) - 1 > 0:
            layout.units.insert(0, "")  # The times have no unit.
        if len(layout.body) and _last_column_is_blank(layout.headings, lines):
            layout.headings.pop()
        counts = {len(row) for row in (layout.headings, layout.units) if row}
        if not len(layout.body) or counts <= {int(layout.body.widths.max())}:
            _check_short_rows(layout.body, lines, numbers, context)
            return layout
    first = tried[0]
    raise context.error(
        f"split at spaces, the {len(first.headings)} headings (or their units) do not match "
        "rows of "
        f"{first.body.widths.max()} cells",
        f"Save the file as CSV, or set {context.setting('separator')}",
        int(first.body.lines[first.body.widths.argmax()]),
    )


def _last_column_is_blank(headings: list[str], lines: pa.Array) -> bool:
    """Whether aligned cells stand under every heading but the last."""
    rows = lines.slice(1)
    if not len(rows) or lines[0].as_py().split() != headings:
        return False
    longest = rows[int(np.argmax(pc.utf8_length(pc.utf8_rtrim_whitespace(rows))))]
    above, below = (list(re.finditer(r"\S+", line.as_py())) for line in (lines[0], longest))
    return len(above) == len(below) + 1 > 3 and all(
        cell.start() < heading.end() and heading.start() < cell.end() < above[-1].start()
        for heading, cell in zip(above, below, strict=False)
    )


def _spacings(lines: pa.Array) -> Iterator[pa.Array]:
    trimmed = pc.utf8_trim_whitespace(lines)
    tabbed = pc.binary_join(pc.ascii_split_whitespace(trimmed), "\t")
    for joins in _SPACINGS:
        joined = tabbed
        for pattern, replacement in joins:
            joined = pc.replace_substring_regex(joined, pattern, replacement)
        yield joined
    yield pc.replace_substring_regex(trimmed, r"\s\s+|\t", "\t")


def _check_short_rows(body: Cells, lines: pa.Array, numbers: Ints, context: Context) -> None:
    """A blank between spaces leaves no trace, so a short row must line up with a full one."""
    if not len(body):
        return

    def cell_ends(row: int) -> list[int]:
        line = lines[int(np.searchsorted(numbers, body.lines[row]))].as_py()
        return [cell.end() for cell in re.finditer(r"\S+", line)]

    full_row = int(body.widths.argmax())
    full = cell_ends(full_row)
    is_padded = "  " in lines[int(np.searchsorted(numbers, body.lines[full_row]))].as_py()
    for row in np.flatnonzero(body.widths < body.widths.max()).tolist():
        ends = cell_ends(row)
        if not is_padded or ends != full[: len(ends)]:
            cause = "this row has fewer cells than others, and it is unclear which is blank"
            raise context.error(cause, "Write NaN in the blank", int(body.lines[row]))
