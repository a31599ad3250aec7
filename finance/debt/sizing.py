"""From a loan's terms, and the cash that it may count on, to its schedule."""

from dataclasses import replace

import numpy as np

from desim.plugins import bad_input
from desim.plugins.arrays import Floats
from finance.debt.schedule import Limit, Schedule, annuity, linear, rolled_up, sculpted
from finance.debt.settings import Debt
from finance.months import ratio
from finance.values import in_months

_POOR = 0.75
"""A year is poor if it has less than this share of the median year's cash."""


def sizing_case(cfads: Floats, revenue: Floats, a_year: int, level: float | None) -> Floats:
    """Runs × payment periods to periods: the mean, or each year's cash at the P-level `level`.

    A year's fall from its mean is shared out as its revenue is. Each season's own P-level would
    add up to a far rarer year.
    """
    mean = np.asarray(cfads.mean(axis=0))
    if level is None:
        return mean
    year, weight = np.arange(len(mean)) // a_year, np.abs(revenue.mean(axis=0))
    yearly = np.add.reduceat(cfads, np.arange(0, len(mean), a_year), axis=1)
    fall = yearly.mean(axis=0) - np.quantile(yearly, 1 - level, axis=0)
    shares = ratio(
        weight, np.bincount(year, weight).astype(float)[year], 1 / np.bincount(year)[year]
    )
    return np.asarray(mean - fall[year] * shares)


def size_loan(
    debt: Debt,
    cost: float = 0,
    cash: Floats | None = None,
    idle: int = 0,
    undrawn: Floats | None = None,
) -> Schedule:
    """The schedule, by payment period. A loan that follows cash needs it for each period.

    In the first `idle` periods nothing is paid, and interest is added to the loan. `undrawn` is
    the mean share of the loan, in each period, that later turbines have yet to draw.
    """
    rate, periods = debt.rate / debt.payments_per_year, debt.periods - idle
    grace = max(in_months(debt.grace_years) // debt.months_each - idle, 0)
    unit = (annuity if debt.repayment == "annuity" else linear)(rate, periods, grace, debt.balloon)
    spared = np.zeros(debt.periods) if undrawn is None else undrawn * debt.spared_rate
    grown = rolled_up(rate, spared[:idle])
    spared = spared[idle:] / grown[-1]
    unit = unit.sparing(spared)
    stated = debt.amount if debt.outstanding is None else debt.outstanding
    key, cap = "debt.amount", stated
    if cap is None:  # a share of the cost caps the highest balance
        key = "capex" if debt.gearing is None else "debt.gearing"
        cap = (cost or np.inf) if debt.gearing is None else debt.gearing * cost
        cap /= grown[-1]
    if cash is None:
        return unit.times(cap)
    largest = _largest(debt, unit, cash[idle:], idle, grace, spared).deferred(grown)
    if debt.dscr is not None and largest.amount <= cap:
        return largest
    if cap and not largest.amount:
        raise bad_input(
            "an early period has no cash to sculpt the loan to",
            "Use linear or annuity repayment, or check the price and the costs",
            key="debt.repayment",
        )
    loan = largest.times(cap / largest.amount if cap else 0)
    return replace(loan, limit=Limit(key) if debt.dscr else None)


def _largest(
    debt: Debt, unit: Schedule, cash: Floats, idle: int, grace: int, spared: Floats
) -> Schedule:
    """The loan that `cash` covers `dscr` times, with the year or period that limits it."""
    a_year, rate = debt.payments_per_year, debt.rate / debt.payments_per_year
    by_period = debt.repayment == "sculpted" and debt.months_each >= 3
    each = 1 if by_period else a_year
    span = (idle + np.arange(len(cash))) // each - idle // each
    room = np.maximum(np.bincount(span, cash), 0) / (debt.dscr or 1)
    affordable = (room / np.bincount(span))[span]
    if debt.repayment == "sculpted":
        loan = sculpted(affordable, rate, grace, debt.balloon)
        # A larger loan is spared more interest, and so can be larger still: a contraction.
        for _ in range(200 * bool(spared.any())):
            before = loan.amount
            loan = sculpted(affordable + spared * before, rate, grace, debt.balloon)
            if abs(loan.amount - before) <= 1e-14 * before:
                break
        loan = loan.sparing(spared)
        all_interest = np.flatnonzero(loan.interest >= affordable * (1 - 1e-9))
        if not (rate and len(all_interest)):
            return replace(loan, limit=Limit("debt.dscr"))
        tightest, poor = int(span[all_interest[0]]), True
    else:
        sizes = ratio(room, np.bincount(span, unit.service).astype(float), np.inf)
        tightest = int(np.argmin(sizes))
        loan = unit.times(float(sizes[tightest]) if np.isfinite(sizes[tightest]) else 0)
        poor = bool(affordable[span == tightest][0] < _POOR * np.median(affordable))
    within = (idle + np.flatnonzero(span == tightest)) * debt.months_each
    months = range(within[0], within[-1] + debt.months_each)
    return replace(loan, limit=Limit("debt.dscr", months, poor))
