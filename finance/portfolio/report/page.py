"""The files, summary and page of `desim portfolio`."""

from collections.abc import Callable
from dataclasses import asdict, dataclass
from functools import partial
from typing import Any

import pandas as pd
from matplotlib.axis import Axis

from desim.plugins import Block, Page, Result, Section, Table, numbers
from desim.plugins.figures import money_axis, number_axis, share_axis
from desim.plugins.numbers import count, listed, share
from finance.portfolio.assets.returns import correlation_of
from finance.portfolio.optimisation.frontier import EQUAL_WEIGHTS, GREATEST_SHARPE, LEAST_RISK
from finance.portfolio.optimisation.fuzzy import FuzzyChoice
from finance.portfolio.report.charts import (
    capitalised,
    correlation_chart,
    frontier_chart,
    weights_chart,
)
from finance.portfolio.report.debt import debt_finding, debt_section, debt_table
from finance.portfolio.results import FUZZY, TARGET, PortfolioResults

_MOST_ROWS = 15
_RISKS = {
    "stdev": ("standard deviation", "the sample standard deviation of the return"),
    "cvar": ("CVaR", "CVaR: the negative of the mean return in the worst {tail}% of outcomes"),
    "smad": ("semi-mean absolute deviation", "the mean shortfall of the return below its mean"),
}
_CONTENTS = {
    "portfolios.csv": "The return, risk and weights of each marked portfolio",
    "frontier.csv": "The same for each efficient portfolio",
    "assets.csv": "The return and risk of each asset alone",
    "correlations.csv": "Correlations between the returns of the assets",
    "risk_shares.csv": "Each asset's part of each marked portfolio's risk",
    "stability.csv": "The range of each weight when the outcomes are resampled",
    "debt.csv": "The debt, equity NPV and reserve of each farm and of the bundle",
    "debt_by_year.csv": "CFADS and debt service in each year of the loan",
    "debt_gain.csv": "The debt that bundling adds, by source of risk",
    "cash_flow_correlations.csv": "Correlations between the farms' cash flows in the first year",
    "farms/": "The event logs of each farm that was simulated",
}


@dataclass(frozen=True)
class _Units:
    """What a return is, and how to write one."""

    label: str
    form: numbers.Format
    ticks: Callable[[Axis], None]
    weight: str


def portfolio_result(results: PortfolioResults) -> Result:
    settings, units, currency = results.settings, _units(results), results.assets.currency
    marked, weights = (
        _marked_table(results, units),
        _by_asset(results, "weight", units.weight + "s"),
    )
    risk, meaning = _RISKS[settings.risk]
    meaning = meaning.format(tail=numbers.plain(100 * (1 - settings.cvar_level)))
    page = Page(
        settings.name,
        f"{count(len(results.frontier.assets), 'asset')}; risk as {risk}",
        _findings(results, units),
        sections=[_frontier_section(results, units, [marked, weights]), _risk_section(results)],
        appendix=[Section("Method", [*results.assets.method, f"Risk is {meaning}."])],
    )
    headline = [marked, weights]
    if results.fuzzy:
        page.sections.append(_fuzzy_section(results.fuzzy, units))
    if results.debt and settings.debt and results.assets.cash:
        analytic = results.assets.cash.normal_means is not None
        page.findings.append(debt_finding(results.debt, settings.debt, currency))
        page.sections.append(debt_section(results.debt, settings.debt, currency, analytic))
        headline.append(debt_table(results.debt, currency))
    files = {
        f"{name}.csv": table.reset_index() if table.index.name else table
        for name, table in results.tables().items()
    }
    return Result(_summary(results), headline, page, files, contents=dict(_CONTENTS))


def _summary(results: PortfolioResults) -> dict[str, Any]:
    settings, fuzzy, debt = results.settings, results.fuzzy, results.debt
    summary: dict[str, Any] = {
        "format": 1,
        "name": settings.name,
        "risk": settings.risk,
        "return_measure": settings.return_measure if results.assets.cash else None,
        "currency": results.assets.currency or None,
        "weights": "stakes" if settings.limits.in_stakes else "shares",
        "outcomes": len(results.assets.returns.scenarios),
        "gap": results.gap,
        "portfolios": {
            name: {**row.iloc[:3].to_dict(), "weights": row.iloc[3:].to_dict()}
            for name, row in _rows(results.frontier.portfolios)
        },
    }
    if fuzzy:
        aspirations = {"return": asdict(fuzzy.for_return), "risk": asdict(fuzzy.for_risk)}
        summary["fuzzy"] = {"satisfaction": fuzzy.satisfaction, **aspirations}
    if debt:
        alone, bundled = debt.debt["debt"].iloc[-2:]
        gains = {"gain": debt.gain.as_data(), "equity_npv_gain": debt.equity_gain}
        summary["debt"] = {"alone": alone, "bundled": bundled, **gains}
    return summary


def _units(results: PortfolioResults) -> _Units:
    currency, stakes = results.assets.currency, results.settings.limits.in_stakes
    npv = results.settings.return_measure == "npv_per_kw"
    money_ticks = partial(money_axis, currency=currency)

    def per_kw(value: float) -> str:
        return numbers.with_currency(numbers.number(value), currency)

    if stakes:
        label = "return" if results.assets.cash is None else "NPV" if npv else "cash a year"
        return _Units(label, numbers.money_in(currency), money_ticks, "Stake")
    if results.assets.cash is None:
        return _Units("return", numbers.number, number_axis, "Weight")
    if npv:
        return _Units("NPV per kW", per_kw, money_ticks, "Weight")
    return _Units("yield on capital", lambda value: share(value, 2), share_axis, "Weight")


def _findings(results: PortfolioResults, units: _Units) -> list[str]:
    openings = {
        LEAST_RISK: "The least risk",
        TARGET: "The least risk that meets the target",
        GREATEST_SHARPE: "The greatest Sharpe ratio",
        FUZZY: "The best balance of the fuzzy aspirations",
    }
    findings = []
    for name, row in _rows(results.frontier.portfolios):
        outcome = (
            f"an expected {units.label} of {units.form(row['expected_return'])} at a risk of "
            f"{units.form(row['risk'])}"
        )
        if name == EQUAL_WEIGHTS:
            breach = "" if results.equal_weights_allowed else ", but break the limits"
            findings.append(f"Equal {units.weight.lower()}s give {outcome}{breach}.")
        else:
            findings.append(f"{openings[name]} holds {_holdings(row.iloc[3:])}, for {outcome}.")
    if len(results.frontier.points) == 1:
        findings.append("One portfolio has both the least risk and the greatest return.")
    if (results.frontier.points["risk"] < 0).any():
        findings.append("A CVaR below zero means that even the worst outcomes gain on average.")
    return findings


def _holdings(weights: "pd.Series[float]") -> str:
    held = weights[weights >= 5e-4].sort_values(ascending=False, kind="stable")
    named = [
        f"{name} ({share(weight, 0 if weight > 0.01 else 1)})" for name, weight in held.items()
    ]
    if len(named) > 4:
        named[3:] = [f"{len(named) - 3} others"]
    return listed(named) or "nothing"


def _frontier_section(results: PortfolioResults, units: _Units, tables: list[Table]) -> Section:
    label, discrete = f"Expected {units.label}", bool(results.settings.limits.yes_or_no_keys)
    frontier = frontier_chart(
        results.frontier,
        return_label=label,
        risk_label=f"Risk: {_RISKS[results.settings.risk][0]}",
        ticks=units.ticks,
        joined=not discrete,
        caption="Each point has the least risk that the limits allow for its return.",
    )
    summed = "Stakes, added up" if results.settings.limits.in_stakes else units.weight
    along = weights_chart(results.frontier.points, units.form, label, summed)
    return Section("The frontier", [frontier, along, *tables])


def _marked_table(results: PortfolioResults, units: _Units) -> Table:
    rows = [
        [capitalised(name), *map(units.form, row.iloc[:2]), numbers.number(row["sharpe_ratio"], 2)]
        for name, row in _rows(results.frontier.portfolios)
    ]
    caption = "The Sharpe ratio is the return above the risk-free one, over the standard deviation."
    if results.settings.limits.yes_or_no_keys:
        caption += " With yes-or-no choices, the greatest is that among the frontier's points."
    headings = ["Portfolio", f"Expected {units.label}", "Risk", "Sharpe ratio"]
    return Table("Portfolios", headings, rows, caption)


def _by_asset(results: PortfolioResults, column: str, title: str, caption: str = "") -> Table:
    shown, portfolios = _shown_assets(results), list(results.frontier.portfolios.index)
    values = results.risk_shares.pivot(index="asset", columns="portfolio", values=column)
    cells = values.loc[shown, portfolios].to_numpy()
    rows = [[name, *map(share, row)] for name, row in zip(shown, cells, strict=True)]
    if len(shown) < len(values):
        rest = values.drop(index=shown)[portfolios].sum()
        rows.append([f"{len(values) - len(shown)} others", *map(share, rest)])
    return Table(title, ["Asset", *map(capitalised, portfolios)], rows, caption)


def _shown_assets(results: PortfolioResults) -> list[str]:
    greatest = results.frontier.portfolios.iloc[:, 3:].max()
    shown = greatest if len(greatest) <= _MOST_ROWS else greatest.nlargest(_MOST_ROWS - 1)
    return list(shown.index)


def _risk_section(results: PortfolioResults) -> Section:
    returns = results.assets.returns
    caption = "An asset's weight times the risk's slope in that weight. Shares sum to 100%."
    blocks: list[Block] = [
        _by_asset(results, "risk_share", "Each asset's share of the risk", caption)
    ]
    if results.stability is not None:
        blocks.append(_stability_table(results.stability, _shown_assets(results)))
    if len(returns.names) > 1:
        blocks.append(correlation_chart(returns.names, correlation_of(returns.covariance)))
    return Section("Where the risk lies", blocks)


def _stability_table(stability: pd.DataFrame, shown: list[str]) -> Table:
    ranges = {
        (row["asset"], row["portfolio"]): f"{share(row['q05'], 0)} to {share(row['q95'], 0)}"
        for row in stability.to_dict("records")
    }
    found = stability.groupby("portfolio", sort=False)["found"].first()
    caption = "The middle 90% of each weight when the outcomes are resampled. A wide range "
    caption += "means that the weight is mostly sampling error."
    for name, part in found[found < 1].items():
        caption += f" The {name} was out of reach in {share(1 - part, 0)} of the draws."
    rows = [[name, *(ranges[name, portfolio] for portfolio in found.index)] for name in shown]
    return Table(
        "How stable the weights are", ["Asset", *map(capitalised, found.index)], rows, caption
    )


def _fuzzy_section(fuzzy: FuzzyChoice, units: _Units) -> Section:
    rows = [
        [
            label,
            *map(units.form, (aspiration.necessity, aspiration.midpoint, aspiration.sufficiency)),
        ]
        for label, aspiration in (
            (capitalised(units.label), fuzzy.for_return),
            ("Risk", fuzzy.for_risk),
        )
    ]
    caption = "The necessity and sufficiency levels are the two ends of the frontier."
    levels = Table("Levels", ["Aspiration", "Necessity", "Mid-point", "Sufficiency"], rows, caption)
    words = f"The fuzzy choice satisfies both aspirations to at least {fuzzy.satisfaction:.2f}, "
    words += "on a scale from 0 to 1 on which a mid-point gives 0.5."
    return Section("Fuzzy aspirations", [words, levels])


def _rows(table: pd.DataFrame) -> "list[tuple[str, pd.Series[float]]]":
    return [(str(name), row) for name, row in table.iterrows()]
