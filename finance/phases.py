"""A farm whose turbines are commissioned during the run: its first years are not its usual ones."""

import numpy as np
import pandas as pd

from desim import Logs
from desim.plugins import warn
from desim.plugins.arrays import Floats
from desim.plugins.numbers import count, share
from finance.covers.settings import YearRange
from finance.months import Months
from finance.terms import Terms

_WHOLE = 0.997
"""As in the run's own P50 and P90, a year that lacks only a day's turbines is a usual one."""


def years_building(logs: Logs) -> int:
    """The first operating years, which have fewer turbines in service than the last whole one."""
    years = range(logs.end.year - logs.start.year + 1)
    edges = [day for n in years if (day := logs.start + pd.DateOffset(years=n)) <= logs.end]
    if len(edges) < 3:
        return 0
    turbines = logs.turbines_on(pd.date_range(edges[0], edges[-1], inclusive="left"))
    firsts = [(day - logs.start).days for day in edges[1:-1]]
    means = np.array([year.mean() for year in np.split(turbines, firsts)])
    return int((means < _WHOLE * means[-1]).sum())


def capex_delays(logs: Logs, terms: Terms, months: Months) -> Floats | None:
    """The share of the turbines that come 0, 1, 2 and more whole months after the start.

    None if nothing is paid later for that: a farm that is bought is paid for at once.
    """
    if not (logs.turbines and terms.capex):
        return None
    in_service = logs.turbines_on(months.edges[1:] - 1) / logs.turbines
    return None if in_service[0] == 1 else np.diff(in_service, prepend=0, append=1)


def first_year_covered(years: YearRange, logs: Logs) -> int:
    """Unless it is stated, or only earlier years are asked for, the finished farm's first."""
    built = years_building(logs) + 1
    return years.first_year or (built if built <= (years.last_year or built) else 1)


def warn_of_years_not_covered(first_year: int) -> None:
    warn(
        f"The farm is still being built for {count(first_year - 1, 'year')} of the run, so covers "
        f"and curves are of the finished farm, from year {first_year}. To price an earlier year, "
        "set insurance.first_year and last_year to it.",
        code="still-building",
    )


def warn_of_building(logs: Logs, terms: Terms) -> None:
    if (
        not logs.turbines
        or (first := logs.turbines_on([str(logs.start.date())])[0]) == logs.turbines
    ):
        return
    text = (
        f"Only {share(first / logs.turbines, 0)} of the turbines are in service at the start. "
        "Contracts, depreciation and the loan's term count from the start, not from commissioning."
    )
    if terms.purchase_price:
        text += " The whole price is paid by then."
    elif terms.capex:
        text += (
            " Each turbine's equal share of capex is paid, and of any loan drawn, as much later as "
            "it is commissioned, which flatters NPV if cables and substations are paid for first."
        )
    if building := years_building(logs):
        text += (
            f" P-levels leave out the first {count(building, 'year')}, and other figures for a "
            "year or month do not."
        )
    if not first:
        text += " For a farm that is yet to be built, start at first power, and set construction."
    warn(text, code="still-building")
