"""The results of `cash_flows`, as tables with every strategy in each."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from desim.plugins.arrays import Floats
from finance.cashflow.outcome import PERIODS, Outcome, Outcomes
from finance.cashflow.statement import Statement
from finance.months import by_year, ratio
from finance.risk.measures import chance_interval
from finance.terms import Terms

CASH_LINES = (
    *("revenue", "opex", "interest", "principal", "tax", "cash_flow"),
    *("working_capital", "reserve_transfer", "distribution", "cash_balance"),
    *("period_dscr", "ltm_dscr"),
)
LINES = (
    *("produced_mwh", "revenue", "opex", "ebitda", "depreciation", "interest", "taxable_income"),
    *("tax", "working_capital", "cfads", "principal", "reserve_transfer", "cash_flow_to_firm"),
    *("cash_flow", "debt_balance", "prepayment", "distribution", "cash_balance"),
    *("reserve_balance", "premiums", "recoveries"),
)
MONTHLY_LINES = (*LINES, "period_dscr", "ltm_dscr", "locked_up")
USES = ("spending", "net_debt_taken_over", "interest", "fees", "reserve")
SOURCES = ("drawdown", "equity")


@dataclass(frozen=True, repr=False, eq=False)
class CashFlowResults:
    _terms: Terms
    _outcomes: Outcomes
    covers: pd.DataFrame
    """`cover_ratios.csv`: DSCR and risk with and without each cover, if `covers_in_accounts`."""

    @cached_property
    def monthly(self) -> pd.DataFrame:
        """`cashflows.parquet`: a row for each run and month."""
        return _by_run(self._outcomes, "month", CASH_LINES)

    @cached_property
    def monthly_accounts(self) -> pd.DataFrame:
        """The rows of `monthly`, with every line of the accounts."""
        return _by_run(self._outcomes, "month", MONTHLY_LINES)

    @cached_property
    def yearly(self) -> pd.DataFrame:
        """`accounts.parquet`: every line of the accounts, for each run and operating year."""
        return _by_run(self._outcomes, "year", (*LINES, "dscr"))

    @cached_property
    def funding(self) -> pd.DataFrame:
        """`funding.csv`: uses and sources at financial close and in each month of construction."""
        frames = [_funding(outcome) for outcome in self._outcomes]
        names = [outcome.name for outcome in self._outcomes]
        return pd.concat(frames, keys=names, names=["strategy", "month"]).reset_index()

    @cached_property
    def risk(self) -> pd.DataFrame:
        """`risk.csv`: cash flow at risk and the chance of default, by month and by year."""
        return _risk(self._outcomes, "month", "year")

    @cached_property
    def quarterly_risk(self) -> pd.DataFrame:
        """`quarterly_risk.csv`: the columns of `risk`, by quarter."""
        return _risk(self._outcomes, "quarter")

    @cached_property
    def returns(self) -> pd.DataFrame:
        """`returns.csv`: NPV, IRR, LCOE a MWh and cover ratios by run; blank where undefined."""
        frames = [
            pd.DataFrame({"strategy": o.name, "run": range(o.basis.runs), **o.returns})
            for o in self._outcomes
        ]
        return pd.concat(frames, ignore_index=True).replace([np.inf, -np.inf], np.nan)

    @cached_property
    def measures(self) -> pd.DataFrame:
        """`measures.csv`: the headline figures with their 95% intervals."""
        rows = [
            (outcome.name, name, value.mean, value.low, value.high)
            for outcome in self._outcomes
            for name, value in outcome.estimates(self._outcomes[0]).items()
        ]
        return _estimate_table(rows, "measure")

    @cached_property
    def p_levels(self) -> pd.DataFrame:
        """`p_levels.csv`: P50, P90 and P99 of yearly MWh and money, for one year and for ten."""
        rows = [
            (outcome.name, line, years, level, value.mean, value.low, value.high)
            for outcome in self._outcomes
            for (line, years), levels in outcome.p_levels.items()
            for level, value in levels.items()
        ]
        return _estimate_table(rows, "line", "years", "p_level")

    @cached_property
    def spread(self) -> pd.DataFrame:
        """`spread.csv`: each source's share of the variance of EBITDA."""
        return pd.DataFrame(
            {"strategy": outcome.name, "period": period, **shares}
            for outcome in self._outcomes
            for period, shares in outcome.spread.items()
        )

    @cached_property
    def calibration(self) -> pd.DataFrame:
        """`calibration.csv`: price parameters as fitted (file's units) and used (accounts')."""
        models = self._outcomes[0].basis.models
        rows = [(m.name, m.settings.process, *row) for m in models for row in m.fitted_parameters]
        columns = ["price", "process", "parameter", "fitted", "standard_error", "used"]
        return pd.DataFrame(rows, columns=columns)


def monthly_line(statement: Statement, name: str) -> Floats:
    """Any of `MONTHLY_LINES`, as runs × months."""
    line = getattr(statement.waterfall if hasattr(statement.waterfall, name) else statement, name)
    if name == "debt_balance" and statement.delays is not None:
        line = np.maximum(line - statement.loan.amount * statement.undrawn[1:], 0)
    return np.broadcast_to(line, statement.revenue.shape)


def yearly_line(statement: Statement, name: str) -> Floats:
    """Any of `LINES`, or `dscr`, as runs × years. The last year may be a part of one."""
    count = statement.months.count
    if name == "dscr":
        part = int(statement.months.whole // 12 * 12 < count)
        return np.pad(statement.dscr, ((0, 0), (0, part)), constant_values=np.nan)
    if name.endswith("_balance"):
        return monthly_line(statement, name)[:, np.r_[11 : count - 1 : 12, count - 1]]
    return by_year(monthly_line(statement, name))


def mean_statement(outcomes: Outcomes, period: str) -> pd.DataFrame:
    """The mean over the runs, by `month` or `year`."""
    line, names = (yearly_line, (*LINES, "dscr")) if period == "year" else (monthly_line, LINES)
    starts = _starts(outcomes, PERIODS[period])
    frames = [
        pd.DataFrame(
            {"strategy": outcome.name, period: np.arange(1, len(starts) + 1), "start": starts}
            | {name: _mean(line(outcome.statement, name)) for name in names}
        )
        for outcome in outcomes
    ]
    return pd.concat(frames, ignore_index=True)


def _mean(line: Floats) -> Floats:
    """Over the runs in which it is defined."""
    return ratio(np.nansum(line, axis=0), np.isfinite(line).sum(axis=0))


def _risk(outcomes: Outcomes, *periods: str) -> pd.DataFrame:
    frames = []
    for outcome in outcomes:
        for period in periods:
            columns, breaches = dict(outcome.risk[period]), outcome.breaches
            if period == "year" and breaches is not None:
                low, high = chance_interval(breaches.sum(axis=0), len(breaches))
                columns["probability_breach"] = breaches.mean(axis=0)
                columns |= {"probability_breach_low": low, "probability_breach_high": high}
            keys = {
                "strategy": outcome.name,
                "period": period,
                "start": _starts(outcomes, PERIODS[period])[: len(columns["mean"])],
                "level": outcome.terms.risk.level,
            }
            frames.append(pd.DataFrame({**keys, **columns}))
    return pd.concat([frame for frame in frames if len(frame)] or frames, ignore_index=True)


def _starts(outcomes: Outcomes, months_each: int) -> Any:
    return outcomes[0].statement.months.edges[:-1:months_each].astype("datetime64[ms]")


def _estimate_table(rows: Sequence[Sequence[Any]], *keys: str) -> pd.DataFrame:
    values = dict.fromkeys(("value", "low", "high"), float)
    return pd.DataFrame(rows, columns=["strategy", *keys, *values]).astype(values)


def _by_run(outcomes: Outcomes, period: str, lines: Sequence[str]) -> pd.DataFrame:
    """A row for each strategy, run and period, built with no second copy of the columns."""
    starts = _starts(outcomes, PERIODS[period])
    runs, count = outcomes[0].basis.runs, len(starts)
    line, periods = monthly_line, {"month": starts}
    if period == "year":
        line, periods = yearly_line, {"year": np.arange(1, count + 1), "start": starts}
    names = pd.Index([outcome.name for outcome in outcomes])
    columns = {
        "strategy": names.repeat(runs * count),
        "run": np.tile(np.repeat(np.arange(runs, dtype=np.int32), count), len(names)),
        **{name: np.tile(values, runs * len(names)) for name, values in periods.items()},
        **{name: np.stack([line(o.statement, name) for o in outcomes]).ravel() for name in lines},
    }
    return pd.DataFrame(columns, copy=False)


def _funding(outcome: Outcome) -> pd.DataFrame:
    """A farm built in phases also has what is paid when, up to its last turbine."""
    statement, funding = outcome.statement, outcome.statement.funding
    table = pd.DataFrame({name: getattr(funding, name) for name in (*USES, *SOURCES)})
    if statement.delays is None:
        return table
    paid = {f"{n}_paid": statement.as_paid(getattr(funding, n)) for n in ("spending", "drawdown")}
    paid["equity_paid"] = statement.equity_paid
    months = len(table) + int(np.flatnonzero(statement.delays)[-1])
    return pd.DataFrame(paid).iloc[:months].join(table).fillna(0.0)[[*table.columns, *paid]]
