"""A table of cases is `{base settings: {one more setting: its effect}}`, all as after `--set`."""

import pytest

from tests.keys.small_farms import key_of


def rows_of(*tables):
    return [
        (base, *row) for table in tables for base, rows in table.items() for row in rows.items()
    ]


def each(rows):
    return pytest.mark.parametrize(("base", "setting", "effect"), rows, ids=[r[1] for r in rows])


def keys_of(rows, kind):
    return {key_of(setting, kind) for _, setting, _ in rows}


def under(prefix, table, *shared):
    """The cases of one section, moved to a place that takes such a section."""
    return {
        (*shared, *(prefix + setting for setting in base)): {
            prefix + setting: effect for setting, effect in rows.items()
        }
        for base, rows in table.items()
    }


def cells(table):
    """A table's numbers by `column.row`."""
    numbers = table.select_dtypes("number")
    return {f"{c}.{row}": v for c in numbers for row, v in numbers[c].dropna().items()}
