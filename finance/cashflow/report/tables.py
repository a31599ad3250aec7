"""The tables of the cash flow report, as text."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd

from desim.plugins import Table
from desim.plugins.intervals import Estimate
from desim.plugins.numbers import (
    MISSING,
    Format,
    count,
    energy,
    money_in,
    number,
    plain,
    share,
    with_interval,
)
from finance.cashflow.outcome import P_LEVELS, Outcome, Outcomes
from finance.cashflow.results import yearly_line
from finance.prices.models import PriceModel
from finance.terms import Terms

_INTERVALS = "Brackets hold 95% intervals, where there are enough runs."
_RETURNS = {
    "npv": "NPV to equity",
    "irr": "IRR to equity",
    "project_irr": "IRR with no loan",
    "lcoe_per_mwh": "LCOE a MWh, nominal",
    "real_lcoe_per_mwh": "LCOE a MWh, real",
    "min_dscr": "Lowest DSCR",
    "mean_dscr": "Mean DSCR",
    "min_period_dscr": "Lowest DSCR of one payment",
    "llcr": "LLCR",
}
_FUNDING = {
    "net_debt_taken_over": "Loan taken over, less its reserve",
    "interest": "Interest during construction",
    "fees": "Fees on the loan",
    "reserve": "Reserve account",
    "uses": "All uses",
    "drawdown": "Loan",
    "equity": "Equity",
}
_PERIODS = {
    "month": "a month",
    "year": "a year",
    "life": "the lifetime",
    "loan": "a year of the loan",
}
_LINES = {
    "revenue": "Revenue",
    "opex": "Opex",
    "tax": "Tax",
    "working_capital": "Working capital",
    "cfads": "CFADS",
    "interest": "Interest",
    "principal": "Principal",
    "reserve_transfer": "To reserve",
    "distribution": "To equity",
}


def money_of(outcome: Outcome) -> Format:
    return money_in(outcome.basis.exchange.home)


def titled(title: str, outcome: Outcome, outcomes: Outcomes) -> str:
    return f"{title}: {outcome.name}" if len(outcomes) > 1 else title


def overview(outcomes: Outcomes, *, short: bool) -> Table:
    """A column for each strategy. The short form, for a terminal, drops intervals to fit."""
    money, risk = money_of(outcomes[0]), outcomes[0].terms.risk
    level, chance = f"{plain(100 * risk.level)}%", f"{plain(100 * risk.default_probability)}%"
    rows: dict[str, tuple[str, Format]] = {
        "cash_flow_per_year": ("Cash flow a year", money),
        "mean_cfar_year": (f"At risk at {level}, mean year", money),
        "largest_cfar_year": (f"At risk at {level}, worst year", money),
        "largest_cfar_month": (f"At risk at {level}, worst month", money),
        "probability_negative_month": ("Chance of a negative month", share),
        "probability_negative_year": ("Chance of a negative year", share),
        "probability_breach": ("Chance of a covenant breach", share),
        "probability_reserve_drawn": ("Chance of drawing the reserve", share),
        "probability_lock_up": ("Chance of a lock-up", share),
        "reserve_needed": (f"Reserve for {chance} default", money),
        "npv": ("NPV to equity", money),
    }
    if not short:
        rows["npv_difference"] = (f"NPV over the run, less that of {outcomes[0].name}", money)
        rows["probability_negative_npv"] = ("Chance of a negative NPV", share)
        rows["capture_rate"] = ("Capture rate", share)
    loans = [outcome.terms.debt for outcome in outcomes]
    if any(debt and (debt.dscr or not short) for debt in loans):
        rows["debt"] = ("Loan", money)
    found = [outcome.estimates(outcomes[0]) for outcome in outcomes]
    for outcome, values in zip(outcomes, found, strict=True):
        if outcome.statement.is_cut_short:
            del values["npv"]
            values.pop("probability_negative_npv", None)
    bare = short and len(outcomes) > 1

    def cell(value: Estimate | None, form: Format) -> str:
        if value is None:
            return MISSING
        return form(value.mean) if bare else with_interval(value, form)

    cells = [
        [label, *(cell(values.get(name), form) for values in found)]
        for name, (label, form) in rows.items()
        if any(name in values for values in found)
    ]
    limits = [o.statement.schedule.limit for o in outcomes]
    if "debt" in rows and any(limits):
        cells.append(["Loan is limited by", *(each.key if each else MISSING for each in limits)])
    names = [o.name for o in outcomes] if len(outcomes) > 1 else ["Estimate (95% interval)"]
    return Table("Cash flow and its risk", ["Measure", *names], cells, "" if short else _INTERVALS)


def returns(outcome: Outcome, title: str) -> Table:
    rows, caption, money = [], [_INTERVALS], money_of(outcome)
    for name, statistics in outcome.distributions.items():
        if outcome.statement.is_cut_short and not name.endswith("dscr"):
            continue
        form = share if "irr" in name else _times if name.endswith(("dscr", "llcr")) else money
        rows.append([_RETURNS[name], *(with_interval(e, form) for e in statistics.values())])
        if undefined := int(np.isinf(outcome.returns[name]).sum()):
            caption.append(f"{_RETURNS[name]} is undefined in {count(undefined, 'run')}.")
    if len(caption) > 1:
        caption.append("A run that never pays back ranks lowest, and one with no equity highest.")
    return Table(title, ["Measure", "Mean", "q05", "q50", "q95"], rows, " ".join(caption))


def sources_and_uses(outcomes: Outcomes) -> Table:
    money, fundings = money_of(outcomes[0]), [o.statement.funding for o in outcomes]
    labels = {"spending": "Price paid" if outcomes[0].terms.is_operating else "Capex", **_FUNDING}
    sums = {label: [getattr(f, name).sum() for f in fundings] for name, label in labels.items()}
    sums["All sources"] = [(f.drawdown + f.equity).sum() for f in fundings]
    rows = [[label, *map(money, values)] for label, values in sums.items() if any(values)]
    rows.append(["Gearing", *(share(f.drawdown.sum() / f.uses.sum()) for f in fundings)])
    names = [o.name for o in outcomes] if len(outcomes) > 1 else ["Amount"]
    caption = "Up to the first day of operation. Gearing is the loan's share of all sources."
    if outcomes[0].statement.delays is not None:
        caption += " Later turbines are included, though their share is drawn and paid later."
    return Table("Sources and uses", ["Item", *names], rows, caption)


def covers(table: pd.DataFrame, outcome: Outcome, title: str) -> Table:
    money = money_of(outcome)
    forms: dict[str, tuple[str, Format]] = {
        "premium": ("Premium", money),
        "mean_cfar_year": ("At risk, year", money),
        "min_dscr_q50": ("Lowest DSCR, q50", _times),
        "min_dscr_q05": ("Lowest DSCR, q05", _times),
        "probability_breach": ("Chance of a breach", share),
        "npv_difference": ("Change in NPV", money),
    }
    shown = {name: form for name, form in forms.items() if table[name].notna().any()}
    rows = [
        [row["cover"], *(form(row[name]) for name, (_, form) in shown.items())]
        for row in table.to_dict("records")
    ]
    caption = "Each cover is by itself, under the same loan. Figures are of the years covered."
    return Table(title, ["Cover", *(label for label, _ in shown.values())], rows, caption)


def p_levels(outcome: Outcome, title: str) -> Table:
    labels, rows = {"produced_mwh": "Energy", **_LINES}, []
    for (line, years), levels in outcome.p_levels.items():
        form = energy if line == "produced_mwh" else money_of(outcome)
        values = (with_interval(estimate, form) for estimate in levels.values())
        rows.append([f"{labels[line]}, {count(years, 'year')}", *values])
    caption = (
        "Values a year. P90 is exceeded with probability 0.9. Money is that of the first ten "
        "years, without their trend. "
    )
    if outcome.terms.yield_uncertainty:
        caption += "They include the lasting uncertainty in yield, which the logs do not. "
    return Table(title, ["Over", *P_LEVELS], rows, caption + _INTERVALS)


def sources_of(shares: Mapping[str, float]) -> dict[str, float]:
    return {
        "wind": shares["wind"],
        "lasting errors in yield": shares["yield"],
        "O&M": shares["availability"] + shares["costs"],
        "prices": shares["prices"],
    }


def spread(outcomes: Outcomes) -> Table:
    rows = [
        [outcome.name, _PERIODS[period], *(share(s, 0) for s in sources_of(shares).values())]
        for outcome in outcomes
        for period, shares in {**outcome.spread, "loan": outcome.spread_in_loan}.items()
        if shares
    ]
    caption = (
        "Shares of the variance of EBITDA. O&M is downtime and cost. A source that offsets the "
        "others has a negative share."
    )
    headings = ["Strategy", "Over", "Wind", "Yield", "O&M", "Prices"]
    return Table("Where the spread comes from", headings, rows, caption, text_columns=2)


def statement(outcome: Outcome, title: str) -> Table:
    money = money_of(outcome)
    means = {name: yearly_line(outcome.statement, name).mean(axis=0) for name in _LINES}
    shown = {name: line for name, line in means.items() if line.any() or name == "distribution"}
    whole = outcome.statement.months.whole // 12
    rows = [
        [
            f"{year + 1}{'' if year < whole else ', part'}",
            *(money(line[year]) for line in shown.values()),
        ]
        for year in range(len(means["distribution"]))
    ]
    caption = "Means of the runs, in nominal money. CFADS is cash available for debt service."
    if outcome.statement.covers:
        caption += " Opex includes the covers' premiums, less their recoveries."
    return Table(title, ["Year", *(_LINES[name] for name in shown)], rows, caption)


def fit(model: PriceModel) -> Table:
    history = model.history
    assert history is not None
    rows = [[name, *map(number, values)] for name, *values in model.fitted_parameters]
    caption = (
        f"Fitted to {len(history.dates):,} daily means of {history.source}, {history.dates[0]} to "
        f"{history.dates[-1]}, in {history.currency or 'its own units'}. The values used are in "
        "the units of the accounts, and stated ones replace fitted ones."
    )
    title = f"The fit of {model.name}: {model.settings.process.replace('_', ' ')}"
    return Table(title, ["Parameter", "Fitted", "Standard error", "Used"], rows, caption)


def terms_as_rows(terms: Terms) -> list[tuple[str, Any]]:
    """Every stated term by its dotted key."""
    data = terms.model_dump(mode="json", exclude_defaults=True, exclude={"covers", "insurance"})
    return list(_flattened(data, ()))


def inputs(terms: Terms) -> Table:
    rows = [[key, _as_typed(value)] for key, value in terms_as_rows(terms)]
    return Table("Financial terms", ["Key", "Value"], rows or [["None is set", ""]], text_columns=2)


def _as_typed(value: object) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    return plain(value) if isinstance(value, int | float) else str(value)


def _flattened(data: Any, key: tuple[str, ...]) -> Iterator[tuple[str, Any]]:
    if isinstance(data, list) and not any(isinstance(item, dict) for item in data):
        yield ".".join(key), ", ".join(map(str, data))
    elif isinstance(data, dict | list):
        for name, value in data.items() if isinstance(data, dict) else enumerate(data):
            yield from _flattened(value, (*key, str(name)))
    else:
        yield ".".join(key), data


def _times(ratio: float) -> str:
    return number(ratio, 2)
