"""A result's files: strict JSON, tables at full precision, and workbooks."""

import dataclasses
import json
import math
import re
from collections.abc import Iterable, Mapping
from datetime import date, datetime
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from desim.inputs.errors import bad_input
from desim.inputs.formulas import as_text
from desim.report.cell import Cell
from desim.report.intervals import Estimate

_SHEET_ROWS, _SHEET_COLUMNS, _SHEET_NAME_LETTERS = 1_048_576, 16_384, 31
_ROWS_A_GROUP = 65_536
"""Of a Parquet file. The writer holds a whole group in memory."""
_STYLES: dict[str, dict[str, Any]] = {
    "plain": {},
    "input": {"font_color": "#0000FF"},
    "heading": {"bold": True},
}


def json_text(data: Any) -> str:
    """`data` as strict JSON. It may hold arrays, dates and `Estimate`s; NaN becomes null.

    Example:
        >>> json_text(math.nan)
        'null'
    """
    return json.dumps(_plain(data), indent=2, allow_nan=False)


def write_text(text: str, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text, encoding="utf-8", newline="\n")


def write_table(table: pd.DataFrame, path: Path) -> None:
    """As Parquet if the name says so, else as CSV. A named index becomes columns."""
    path.parent.mkdir(parents=True, exist_ok=True)
    if path.suffix == ".parquet":
        _flat(table).to_parquet(path, index=False, row_group_size=_ROWS_A_GROUP)
    else:
        _inert(_flat(table)).to_csv(path, index=False, encoding="utf-8", lineterminator="\n")


def _inert(table: pd.DataFrame) -> pd.DataFrame:
    """With no heading or cell that a spreadsheet would run."""

    def cell(value: Any) -> Any:
        # A bare carriage return is not quoted, and would start a row with what follows it.
        return as_text(re.sub(r"\r\n?", "\n", value)) if isinstance(value, str) else value

    table = table.rename(columns=cell)
    for place, kind in enumerate(table.dtypes):
        if kind.kind in "OU":
            table.isetitem(place, np.frompyfunc(cell, 1, 1)(table.iloc[:, place].to_numpy(object)))
    return table


def write_workbook(sheets: Mapping[str, pd.DataFrame], path: Path) -> None:
    """Numbers as numbers, dates as dates, and text as text even where it looks like a formula."""
    import xlsxwriter

    tables = [_flat(table) for table in sheets.values()]
    for name, table in zip(sheets, tables, strict=True):
        if len(table) >= _SHEET_ROWS or len(table.columns) > _SHEET_COLUMNS:
            cause = f"The sheet '{name}' is larger than a workbook allows"
            raise bad_input(cause, "Use fewer runs or years", file=path)
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as file, xlsxwriter.Workbook(file, {"remove_timezone": True}) as book:
        book.set_properties({"created": datetime(2000, 1, 1)})  # equal results, equal bytes
        for name, table in zip(_sheet_names(sheets), tables, strict=True):
            _write_sheet(book, book.add_worksheet(name), table)


def _write_sheet(book: Any, sheet: Any, table: pd.DataFrame) -> None:
    heading = book.add_format({"bold": True, "bottom": 1})
    styled = cache(lambda form, style: book.add_format({"num_format": form, **_STYLES[style]}))
    for column, (name, values) in enumerate(table.items()):
        cells = values.tolist()
        widest = max((len(cell) for cell in cells if isinstance(cell, str)), default=0)
        sheet.set_column(column, column, min(60, max(16, widest + 2, len(str(name)) + 2)))
        _write_string(sheet, 0, column, str(name), heading)
        styles = {
            "number": book.add_format({"num_format": _number_format(cells)}),
            "date": book.add_format({"num_format": _date_format(cells)}),
        }
        for row, cell in enumerate(cells, start=1):
            if isinstance(cell, Cell):
                _write_styled(sheet, row, column, cell, styled(cell.number_format, cell.style))
            else:
                _write_cell(sheet, row, column, cell, styles)
    sheet.freeze_panes(1, 1)


def _write_cell(sheet: Any, row: int, column: int, cell: Any, styles: Mapping[str, Any]) -> None:
    if pd.isna(cell) is True:
        return
    if isinstance(cell, bool | np.bool_):
        sheet.write_boolean(row, column, bool(cell))
    elif isinstance(cell, int | float | np.number) and math.isfinite(cell):
        sheet.write_number(row, column, cell, styles["number"])
    elif isinstance(cell, date):
        sheet.write_datetime(row, column, cell, styles["date"])
    else:
        _write_string(sheet, row, column, str(cell))


def _write_styled(sheet: Any, row: int, column: int, cell: Cell, style: Any) -> None:
    if cell.formula:
        sheet.write_formula(row, column, cell.formula, style, cell.value)
    elif isinstance(cell.value, str):
        _write_string(sheet, row, column, cell.value, style)
    else:
        sheet.write_number(row, column, cell.value, style)


def _write_string(sheet: Any, row: int, column: int, text: str, style: Any = None) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take it for markup
        sheet.write_rich_string(row, column, text[0], text[1], text[2:])
    else:
        sheet.write_string(row, column, text, style)


def _number_format(cells: list[Any]) -> str:
    """Thousands separators for columns of amounts. Cells keep their full precision."""
    sizes = [abs(cell) for cell in cells if isinstance(cell, float) and math.isfinite(cell)]
    amounts = max(sizes, default=0) >= 1e4 and not any(1e-6 < size < 10 for size in sizes)
    return "#,##0" if amounts else "General"


def _date_format(cells: list[Any]) -> str:
    timed = any(isinstance(c, datetime) and (c.hour > 0 or c.minute > 0) for c in cells)
    return "yyyy-mm-dd hh:mm" if timed else "yyyy-mm-dd"


def _sheet_names(wanted: Iterable[str]) -> list[str]:
    """The nearest names that Excel allows: short, distinct, and without `[]:*?/\\`."""
    names: list[str] = []
    for text in wanted:
        stem = re.sub(r"[\[\]:*?/\\]", "_", text)[:_SHEET_NAME_LETTERS].strip("'") or "Sheet"
        name, copy = stem, 1
        while name.lower() in [taken.lower() for taken in names]:
            copy += 1
            name = f"{stem[: _SHEET_NAME_LETTERS - 6]} ({copy})"
        names.append(name)
    return names


def _flat(table: pd.DataFrame) -> pd.DataFrame:
    named = [name for name in table.index.names if name is not None and name not in table.columns]
    return table.reset_index(named) if named else table


def _plain(value: Any) -> Any:
    if isinstance(value, Estimate):
        value = value.as_data()
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        value = dataclasses.asdict(value)
    if isinstance(value, np.datetime64):
        value = pd.Timestamp(value)
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if isinstance(value, Mapping | pd.Series):
        return {str(_plain(key)): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if value is pd.NaT or value is pd.NA or (isinstance(value, float) and not math.isfinite(value)):
        return None
    if isinstance(value, date):
        return value.isoformat()
    return str(value) if isinstance(value, Path) else value
