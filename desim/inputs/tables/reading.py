"""From a file of any supported format to a `FileTable`."""

import json
import re
from collections import Counter
from functools import partial
from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np
import pyarrow as pa

from desim.inputs.files import MAX_TABLE_BYTES, Content, unpack
from desim.inputs.formulas import as_typed
from desim.inputs.frames import frames_as_files
from desim.inputs.table_options import TableOptions
from desim.inputs.tables.bmrs import with_headings
from desim.inputs.tables.cells import matches
from desim.inputs.tables.columns import Column
from desim.inputs.tables.context import Context, listed
from desim.inputs.tables.delimited import read_delimited
from desim.inputs.tables.heading_rows import column_notes
from desim.inputs.tables.headings import squeezed
from desim.inputs.tables.layout import Layout
from desim.inputs.tables.table import FileTable
from desim.inputs.text import decode

if TYPE_CHECKING:
    import pandas as pd

MAX_COLUMNS = 5_000


def read_table(
    path: "str | Path | pd.DataFrame",
    options: TableOptions | None = None,
    key: str = "",
    *,
    allow_empty: bool = False,
) -> FileTable:
    """Return the `FileTable` in a text file, a workbook or a Parquet file, compressed or not.

    Args:
        path: The file, or a DataFrame in its place.
        options: The user's choices, in place of the reader's guesses.
        key: The dotted key under which the user writes `options`, for error messages.
        allow_empty: Accept headings with no rows.

    Example:
        >>> read_table("prices.csv").numbers("price")
    """
    contents = list(islice(unpack(Path(frames_as_files(path))), 2))
    if len(contents) > 1:
        names = listed(Path(content.name).name for content in contents)
        context = Context(str(path), TableOptions())
        raise context.error(f"the archive holds several files, such as {names}", "Unpack it first")
    return parse_table(contents[0], options, key, allow_empty=allow_empty)


def parse_table(
    content: Content,
    options: TableOptions | None = None,
    key: str = "",
    *,
    allow_empty: bool = False,
) -> FileTable:
    context = Context(content.name, options or TableOptions(), key)
    is_workbook = content.data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))
    if not is_workbook and context.options.sheet:
        context.refuse_options(["sheet"], "a file that is not a workbook")
    if content.data.startswith(b"PAR1"):
        table = _parquet(content.data, context)
    elif is_workbook:
        from desim.inputs.tables.workbook import read_workbook

        table = _from_layout(read_workbook(content.data, context), None, context)
    else:
        text = decode(
            content.data, content.name, context.options.encoding, context.setting("encoding")
        )
        table = _from_layout(*read_delimited(with_headings(text, context), context), context)
    if not table.headings:
        raise context.error("the file is empty", "Export or download it again")
    if not len(table) and not allow_empty:
        raise context.error("the table has headings but no rows", "Export or download it again")
    return table


def _parquet(data: bytes, context: Context) -> FileTable:
    import pyarrow.parquet as pq

    context.refuse_options(("encoding", "separator", "header_line"), "a Parquet file or DataFrame")
    try:
        file = pq.ParquetFile(pa.BufferReader(data))
        if file.metadata.num_rows * file.metadata.num_columns * 8 > 4 * MAX_TABLE_BYTES:
            cause = f"the table has over {MAX_TABLE_BYTES // 2:,} cells"
            raise context.error(cause, "Keep only the columns needed, or split it")
        stored = file.read()
    except (pa.ArrowException, OSError) as error:
        cause = f"the Parquet file cannot be read ({error})"
        raise context.error(cause, "Save or download it again") from None
    headings = _named(stored.column_names, [""] * stored.num_columns, context)
    columns = {
        heading: Column(partial(_plain, stored.column(place)))
        for place, heading in enumerate(headings)
    }
    lines = np.arange(1, stored.num_rows + 1)
    facts = [[f"{key}: {value}"] for key, value in _attributes(stored).items()]
    comments = [row[0] for row in facts]
    return FileTable(context, columns, lines, comments, None, any(stored.column_names), facts)


def _attributes(stored: pa.Table) -> dict[str, object]:
    """A DataFrame's `attrs`, which stand for the lines above a table."""
    try:
        return dict(json.loads((stored.schema.metadata or {})[b"PANDAS_ATTRS"]))
    except (KeyError, TypeError, ValueError):
        return {}


def _plain(chunks: pa.ChunkedArray, rows: slice) -> pa.Array:
    column = chunks[rows].combine_chunks()
    if pa.types.is_dictionary(column.type):
        column = column.dictionary_decode()
    if pa.types.is_large_string(column.type) or pa.types.is_string(column.type):
        return column.cast(pa.string()).fill_null("")
    return column


def _from_layout(layout: Layout, separator: str | None, context: Context) -> FileTable:
    body = layout.body
    width = max(len(layout.headings), int(body.widths.max(initial=0)))
    if width > MAX_COLUMNS:
        cause = f"the table has over {MAX_COLUMNS:,} columns"
        raise context.error(cause, "Put each record in a row, not a column")
    _check_width(layout, width, context)
    written, units, groups = (
        [*row, *[""] * width][:width] for row in (layout.headings, layout.units, layout.groups)
    )
    for place in range(1, width):
        groups[place] = groups[place] or groups[place - 1]
    kept = [p for p in range(width) if written[p] or matches(body.column(p), ".").any()]
    headings = _named(list(map(as_typed, written)) if separator else written, groups, context)
    notes = column_notes(layout.preamble, width)
    renamed = set(context.options.rename.values())
    columns = {
        headings[p]: Column(
            partial(body.column, p),
            *(() if headings[p] in renamed else (units[p], groups[p], notes[p])),
        )
        for p in kept
    }
    has_headings = bool(layout.headings)
    return FileTable(
        context, columns, body.lines, layout.comments, separator, has_headings, layout.preamble
    )


def _check_width(layout: Layout, width: int, context: Context) -> None:
    """A cell beyond the last heading means that some separator was not meant as one."""
    for place in range(len(layout.headings) or width, width):
        if (filled := matches(layout.body.column(place), "^[^#]")).any():
            raise context.error(
                f"this row has more cells than the {len(layout.headings)} headings",
                "Put quotes round any cell that holds the separator, such as 1,5, or set "
                f"{context.setting('separator')} or {context.setting('header_line')}",
                int(layout.body.lines[filled.argmax()]),
            )


def _named(written: list[str], groups: list[str], context: Context) -> list[str]:
    """A distinct heading for each column: a repeated one takes its group's name, or a number."""
    plain = [re.sub(r"\s+", " ", text).strip() for text in written]
    counts, headings = Counter(plain), []
    for place, heading in enumerate(plain):
        if counts[heading] > 1 and len(set(groups) - {""}) > 1:
            heading = f"{groups[place]} {heading}".strip()
        headings.append(heading or f"column {place + 1}")
    for old, new in context.options.rename.items():
        places = [p for p, text in enumerate(headings) if squeezed(text) == squeezed(old)]
        places = [p for p in places if headings[p] == old] or places
        if len(places) != 1:
            cause = f"{context.setting('rename')} names '{old}', which is not one column"
            raise context.error(cause, f"The columns are {listed(headings)}")
        headings[places[0]] = new
    seen: Counter[str] = Counter()
    for place, heading in enumerate(headings):
        seen[heading] += 1
        headings[place] += f" ({seen[heading]})" if seen[heading] > 1 else ""
    return headings
