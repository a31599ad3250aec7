"""Each option of a table turns an awkward file into the clean one, and a wrong value does not."""

from contextlib import suppress

from desim import InputError
from tests.keys.test_tables import READING, text


def date_order(table, column, file):
    file.write_text(text(table, date_format="%d/%m/%y %H:%M:%S"))
    return "dmy", "ymd"


def time_column(table, column, file):
    times = table.iloc[:, 0]
    file.write_text(text(table.assign(valid=times, **{times.name: times[::-1].to_numpy()})))
    return "valid", times.name


SAVERS = {save.__name__: save for save in (*READING, date_order, time_column)}
OPTIONS = (*SAVERS, "missing")


def assert_option_decides(option, outcome, table, column, folder):
    """`outcome(file, *options)` is a figure. Any times are in the table's first column."""
    clean, awkward = folder / "clean.csv", folder / "awkward"
    clean.write_text(text(table))
    expected = outcome(clean)
    if option == "missing":
        awkward, wrong = clean, table[column].iloc[-1]
    else:
        right, wrong = SAVERS[option](table, column, awkward)
        assert outcome(awkward, f"{option}={right}") == expected
    with suppress(InputError):
        assert outcome(awkward, f"{option}={wrong}") != expected
