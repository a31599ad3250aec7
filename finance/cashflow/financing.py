"""Sizes the loan on the statement that it will be part of."""

from dataclasses import replace

import numpy as np

from desim.plugins import bad_input
from desim.plugins.arrays import Floats
from desim.plugins.intervals import Estimate, bootstrap
from finance.cashflow.statement import Statement
from finance.debt.schedule import Limit, Schedule
from finance.debt.settings import Debt
from finance.debt.sizing import size_loan, sizing_case

_LEAST_RUNS, _LEAST_IN_TAIL, _RESAMPLES = 20, 2.5, 100


def with_loan(statement: Statement) -> Statement:
    """The statement, with its loan sized and shaped on these runs if the terms ask for that."""
    debt, cost = statement.terms.debt, statement.terms.investment
    if debt is None:
        return statement
    undrawn = _undrawn(statement, debt)
    if not debt.follows_cash:
        return _within_gearing(statement, debt, size_loan(debt, cost, undrawn=undrawn))
    if statement.months.whole < debt.periods * debt.months_each:
        raise bad_input(
            "the run is shorter than this loan, which is shaped by each year's cash",
            "Simulate more years, or shorten the loan",
            key="debt.years",
        )
    idle = _idle_periods(statement, debt)
    revenue = _by_period(statement, debt, statement.revenue, idle)
    # Interest lowers tax, which frees cash for more debt: a contraction, so it settles quickly.
    for _ in range(200):
        cfads = _by_period(statement, debt, statement.cfads_as_signed, idle)
        cash = sizing_case(cfads, revenue, debt.payments_per_year, debt.sizing_level)
        before = statement.loan
        statement = _within_gearing(statement, debt, size_loan(debt, cost, cash, idle, undrawn))
        if np.allclose(before.interest, statement.loan.interest, rtol=1e-12, atol=1e-9):
            break
    return statement


def loan_estimate(statement: Statement) -> Estimate:
    """The loan's size. If `dscr` sets it, the runs are resampled, with their tax as it is."""
    debt, loan, runs = statement.terms.debt, statement.schedule, len(statement.revenue)
    if not (debt and debt.dscr and loan.amount and loan.limit and loan.limit.key == "debt.dscr"):
        return Estimate(loan.amount)
    if runs < _LEAST_RUNS or runs * (1 - (debt.sizing_level or 0)) < _LEAST_IN_TAIL:
        return Estimate(loan.amount)
    lines = (statement.cfads_as_signed, statement.revenue)
    cfads, revenue = (_by_period(statement, debt, line, loan.idle) for line in lines)
    cost, undrawn = statement.terms.investment, _undrawn(statement, debt)

    def size(drawn: Floats) -> float:
        own = cfads[drawn.astype(int)]
        cash = sizing_case(own, revenue, debt.payments_per_year, debt.sizing_level)
        return size_loan(debt, cost, cash, loan.idle, undrawn).amount

    found = bootstrap(np.arange(runs), size, _RESAMPLES)
    return Estimate(loan.amount, max(found.low or 0, 0), found.high)


def _by_period(statement: Statement, debt: Debt, line: Floats, idle: int) -> Floats:
    """Runs × the loan's periods, with nothing in those that are idle."""
    periods = statement.months.whole_periods(line, debt.months_each)[:, : debt.periods]
    return periods * (np.arange(debt.periods) >= idle)


def _undrawn(statement: Statement, debt: Debt) -> Floats:
    months = debt.periods * debt.months_each
    by_month = np.pad(statement.undrawn, (0, months))[:months]
    return np.asarray(by_month.reshape(debt.periods, -1).mean(axis=1))


def _idle_periods(statement: Statement, debt: Debt) -> int:
    """The payment periods that are at least half before first power, or lack most turbines."""
    output = statement.produced_mwh.mean(axis=0)
    months = int(np.argmax(output > 0))
    if months and months + 1 < len(output) and output[months] < output[months + 1] / 2:
        months += 1  # power came late in that month
    periods = (2 * months + debt.months_each) // (2 * debt.months_each)
    periods = max(periods, int((_undrawn(statement, debt) > 0.5 + 1e-9).sum()))
    return periods if periods < debt.periods else 0


def _within_gearing(statement: Statement, debt: Debt, loan: Schedule) -> Statement:
    def spare(factor: float) -> float:
        scaled = replace(statement, schedule=loan.times(factor))
        return (debt.max_gearing or 0) * float(scaled.funding.uses.sum()) - factor * loan.amount

    if debt.max_gearing is not None and spare(1) < 0:
        from scipy.optimize import brentq

        factor = brentq(spare, 0, 1, xtol=1e-14)
        loan = replace(loan.times(factor), limit=Limit("debt.max_gearing"))
    return replace(statement, schedule=loan)
