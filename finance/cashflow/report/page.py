"""Joins the findings, charts and tables into a page, beside the summary and the files."""

from collections.abc import Sequence
from functools import partial
from typing import Any

import pandas as pd

from desim import DesimWarning
from desim.plugins import Block, Page, Result, Section, Tile
from desim.plugins.numbers import count, interval_note, number, plain, share
from finance.cashflow.outcome import Outcome, Outcomes
from finance.cashflow.report import charts, tables
from finance.cashflow.report.contracts import service_contracts
from finance.cashflow.report.findings import findings
from finance.cashflow.report.tables import money_of, titled
from finance.cashflow.results import CashFlowResults, mean_statement
from finance.cashflow.workbook.sheets import NOTE, live_sheets
from finance.prices.market import POWER
from finance.revenue.warnings import describe_hours

_CSV_FILES = ("risk", "quarterly_risk", "returns", "measures", "p_levels", "spread", "funding")
_CONTENTS = {
    "cashflow.xlsx": "Mean statements, risk tables, the terms and a model in live formulas",
    "measures.csv": "The headline financial figures, each with its interval",
    "returns.csv": "Each run's NPV, IRR, cost of energy and cover ratios",
    "p_levels.csv": "P50, P90 and P99 of energy, revenue and cash. A ten-year P99 needs 1,000 runs",
    "risk.csv": "Cash flow at risk by month and year",
    "quarterly_risk.csv": "The same by quarter",
    "spread.csv": "How much of the variance of EBITDA comes from wind, prices and O&M",
    "funding.csv": "Sources and uses of funds until operation begins",
    "cover_ratios.csv": "DSCR, cash flow at risk and NPV with and without each insurance cover",
    "calibration.csv": "The parameters fitted to price files",
    "accounts.parquet": "Each run's yearly accounts",
    "cashflows.parquet": "Each run's monthly cash flows",
}
_CONVENTIONS = (
    "Cash flows are nominal. Cash gathers between the loan's payment dates, and goes to tax, debt "
    "service, the reserve and any sweep before equity. Cash flow on this page is what equity is "
    "paid. Capex and the drawdown come before the first month, and removal and any debt still owed "
    "after the last: they count in NPV and IRR, but not in cash flow at risk. That is the mean "
    "less the cash flow that is exceeded at the stated level. The worst year and month allow for "
    "being picked from many. A default is a shortfall that equity has to meet. Intervals show the "
    "error of sampling, not that of the inputs."
)


def full_result(found: CashFlowResults, warnings: Sequence[DesimWarning]) -> Result:
    result, outcomes = brief_result(found, warnings), found._outcomes
    result.page.tiles[:0] = _loan_tiles(outcomes)
    if len(found.covers):
        result.page.sections.append(_covers(found))
    result.page.sections += [*_risk(outcomes), _returns(outcomes), *_prices(outcomes[0])]
    return result


def brief_result(found: CashFlowResults, warnings: Sequence[DesimWarning]) -> Result:
    """Every file, and a page of the overview alone. The workbook repeats `warnings`."""
    outcomes, basis = found._outcomes, found._outcomes[0].basis
    name, dates = (basis.logs.scenario or {}).get("name"), basis.months.dates
    page = Page(
        f"Cash flow at risk: {name}" if name else "Cash flow at risk",
        f"{count(basis.runs, 'run')}, {dates[0]} to {dates[-1]}, seed {basis.seed}",
        findings(outcomes),
        sections=[_overview(outcomes), *service_contracts(outcomes)],
        tiles=_tiles(outcomes),
    )
    terms = tables.inputs(found._terms)
    page.appendix = [Section("Financial terms and conventions", [_CONVENTIONS, terms])]
    files = {"cashflows.parquet": found.monthly, "accounts.parquet": found.yearly}
    files |= {f"{name}.csv": getattr(found, name) for name in _CSV_FILES}
    if len(found.covers):
        files["cover_ratios.csv"] = found.covers
    if len(found.calibration):
        files["calibration.csv"] = found.calibration
    headline = [tables.overview(outcomes, short=True)]
    workbooks = {"cashflow.xlsx": _sheets(found, warnings)}
    return Result(_summary(outcomes), headline, page, files, workbooks, contents=dict(_CONTENTS))


def _tiles(outcomes: Outcomes) -> list[Tile]:
    first = outcomes[0]
    money, level = money_of(first), plain(100 * first.terms.risk.level)
    shown = {
        "cash_flow_per_year": ("Cash flow a year", money),
        "mean_cfar_year": (f"At risk at {level}%, mean year", money),
        "probability_negative_month": ("Chance of a negative month", share),
        "npv": ("NPV to equity", money),
    }
    if first.statement.is_cut_short:
        del shown["npv"]
    return [
        Tile(titled(label, first, outcomes), form(value.mean), interval_note(value, form))
        for name, (label, form) in shown.items()
        if (value := first.measures.get(name))
    ]


def _loan_tiles(outcomes: Outcomes) -> list[Tile]:
    first = outcomes[0]
    if "min_dscr" not in first.distributions:
        return []
    lowest, times = first.distributions["min_dscr"]["q50"], partial(number, decimals=2)
    label = titled("Lowest yearly DSCR, median run", first, outcomes)
    money, loan = money_of(first), first.loan
    note = "" if loan.low is None else interval_note(loan, money)
    return [
        Tile(titled("Loan", first, outcomes), money(loan.mean), note),
        Tile(label, times(lowest.mean), interval_note(lowest, times)),
    ]


def _overview(outcomes: Outcomes) -> Section:
    first = outcomes[0]
    blocks: list[Block] = [tables.overview(outcomes, short=False)]
    has_years = bool(first.cash("year").size)
    for period in ("year", "month") if has_years else ("month",):
        title = titled(f"Cash flow by {period}", first, outcomes)
        blocks.append(charts.cash_fan(first, period, title))
    if len(outcomes) > 1 and has_years:
        blocks += [charts.defaults_by_strategy(outcomes), charts.cfar_by_strategy(outcomes)]
    return Section("Cash flow", blocks)


def _risk(outcomes: Outcomes) -> list[Section]:
    first = outcomes[0]
    if first.basis.runs == 1:
        return []
    blocks: list[Block] = [
        charts.monthly_boxes(first, titled("Every month's cash flow", first, outcomes)),
        charts.month_histogram(first, titled("One month's cash flow", first, outcomes)),
        charts.monthly_defaults(first, titled("Default probability by month", first, outcomes)),
        tables.spread(outcomes),
    ]
    return [Section("Risk", blocks)]


def _covers(found: CashFlowResults) -> Section:
    blocks: list[Block] = []
    for outcome in found._outcomes:
        rows = found.covers[found.covers["strategy"] == outcome.name]
        title = titled("With and without each cover", outcome, found._outcomes)
        blocks.append(tables.covers(rows, outcome, title))
    return Section("Insurance", blocks)


def _returns(outcomes: Outcomes) -> Section:
    first = outcomes[0]
    blocks: list[Block] = []
    if first.basis.runs > 1 and not any(o.statement.is_cut_short for o in outcomes):
        blocks.append(charts.npv_curves(outcomes))
    if "min_dscr" in first.returns:
        blocks.append(charts.dscr_fan(first, titled("Debt service cover", first, outcomes)))
    if first.terms.investment:
        blocks.append(tables.sources_and_uses(outcomes))
    for outcome in outcomes:
        if (returns := tables.returns(outcome, titled("Returns", outcome, outcomes))).rows:
            blocks.append(returns)
        if outcome.p_levels:
            title = titled("P50, P90 and P99", outcome, outcomes)
            blocks.append(tables.p_levels(outcome, title))
    blocks.append(tables.statement(first, titled("Yearly statement", first, outcomes)))
    return Section("Returns and accounts", blocks)


def _prices(first: Outcome) -> list[Section]:
    models = first.basis.models
    blocks: list[Block] = [charts.price_fan(model, first) for model in models]
    blocks += [tables.fit(model) for model in models if model.fit]
    blocks += describe_hours(first.basis.market.processes[POWER], first.basis.output)
    return [Section("Prices", blocks)] if blocks else []


def _sheets(found: CashFlowResults, warnings: Sequence[DesimWarning]) -> dict[str, pd.DataFrame]:
    currency = found._outcomes[0].basis.exchange.home or "the logs' currency"
    notes = [f"Money is in {currency}. The statements are means of the runs.", NOTE, _CONVENTIONS]
    risk = pd.concat([t for t in (found.risk, found.quarterly_risk) if len(t)], ignore_index=True)
    sheets = {
        "Yearly statement": mean_statement(found._outcomes, "year"),
        "Monthly statement": mean_statement(found._outcomes, "month"),
        **{f"Risk by {p}": risk[risk["period"] == p] for p in ("year", "quarter", "month")},
        "Measures": found.measures,
        "P-levels": found.p_levels,
        "Spread": found.spread,
        "Calibration": found.calibration,
        "Terms": pd.DataFrame(tables.terms_as_rows(found._terms), columns=["key", "value"]),
        "Notes": pd.DataFrame({"note": [*notes, *(warning.text for warning in warnings)]}),
    }
    kept = {name: sheet.dropna(axis=1, how="all") for name, sheet in sheets.items() if len(sheet)}
    return kept | live_sheets(found._outcomes[0].statement)


def _summary(outcomes: Outcomes) -> dict[str, Any]:
    first = outcomes[0]
    basis, risk = first.basis, first.terms.risk
    return {
        "format": 1,
        "currency": basis.exchange.home or None,
        "runs": basis.runs,
        "seed": basis.seed,
        "level": risk.level,
        "default_probability": risk.default_probability,
        "strategies": {
            outcome.name: {name: e.as_data() for name, e in outcome.estimates(first).items()}
            for outcome in outcomes
        },
    }
