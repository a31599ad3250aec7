"""Premiums, options, basis risk and the case for buying, as charts and tables."""

import numpy as np
from matplotlib.axes import Axes

from desim.plugins import Block, Chart, Table, figures, numbers
from desim.plugins.arrays import Floats
from finance.insurance.kpis import aimed_at
from finance.insurance.pricing.quotes import BAD_PERIODS, basis_pairs
from finance.insurance.report.wording import (
    Columns,
    between,
    capitalised,
    format_of,
    page_table,
    principle_name,
    records,
)
from finance.insurance.results import InsuranceResults

_MOST_DOTS = 600
_MARKERS = "os^D"


def _price_columns(money: numbers.Format) -> Columns:
    return {
        "Expected payout": lambda row: money(row.expected_payout),
        "95% interval": lambda r: between(r.expected_payout_low, r.expected_payout_high, money),
        "Premium": lambda row: money(row.premium),
    }


def headline(results: InsuranceResults) -> Table:
    columns = _price_columns(results.money)
    columns["Chance it pays"] = lambda row: f"{numbers.share(row.probability)} a {row.period}"
    caption = " ".join(["A year, in the money of the start date.", *results.beside_premium])
    return page_table("Each cover by itself", results.covers, columns, caption)


def aim(results: InsuranceResults) -> list[Table]:
    if not (found := aimed_at(results.aggregates)) or np.isnan(found[1].mean):
        return []
    (label, loss), money = found, results.money
    low, high = (np.nan if end is None else end for end in (loss.low, loss.high))
    row = [label, money(loss.mean), between(low, high, money)]
    caption = "This figure decided the number of runs."
    return [Table("The insured loss", ["Measure", "Estimate", "95% interval"], [row], caption)]


def premiums(results: InsuranceResults) -> list[Block]:
    if results.covers.empty:
        return []
    loads = results.plan.settings.pricing.loads
    rows = [
        [
            row.cover,
            f"{numbers.share(row.probability_exhausted)} a {row.period}",
            numbers.share(row.rate_on_line),
            *(results.money(getattr(row, f"premium_{principle}")) for principle in loads),
        ]
        for row in records(results.covers)
    ]
    principles = [f"Premium by {principle_name(principle)}" for principle in loads]
    caption = (
        "Rate on line is the premium over the most that the cover can pay in a year, or over one "
        "limit if it pays by occurrence with no aggregate limit."
    )
    headings = ["Cover", "Chance exhausted", "Rate on line", *principles]
    detail = Table("Limits and loads", headings, rows, caption)
    programme = [_programme(results)] if len(rows) > 1 else []
    return [headline(results), detail, *programme, *aim(results)]


def _programme(results: InsuranceResults) -> Table:
    caption = (
        "In the order in which they pay: each indemnity sees only the loss that is still unpaid. "
        "The last row is priced as one risk, so its premium need not be the sum of the others."
    )
    return page_table("As a programme", results.programme, _price_columns(results.money), caption)


def cost_benefit(results: InsuranceResults) -> list[Block]:
    table, plan, money = results.worth_buying, results.plan, results.money
    if table.empty:
        return []
    columns: Columns = {
        "At risk, month": lambda row: money(row.mean_cfar_month),
        "At risk, year": lambda row: money(row.mean_cfar_year),
        "Default, month": lambda row: numbers.share(row.probability_negative_month),
        "Default, year": lambda row: numbers.share(row.probability_negative_year),
    }
    if table["min_dscr_q05"].notna().any():
        columns["Lowest DSCR, q05"] = lambda row: numbers.number(row.min_dscr_q05, 2)
    if table["probability_breach"].notna().any():
        columns["Breach"] = lambda row: numbers.share(row.probability_breach)
    if not plan.source.valuation.projection.statement.is_cut_short:
        columns["NPV"] = lambda row: money(row.npv)
        columns["NPV, q05"] = lambda row: money(row.npv_q05)
    columns["Change in NPV"] = lambda row: money(row.npv_difference)
    level = numbers.plain(100 * plan.source.valuation.projection.terms.risk.level)
    across = "runs, averaged over the periods covered" if plan.runs > 1 else "this record's periods"
    caption = (
        f"Nominal and after tax. Cash flow at risk is at {level}%, across {across}. A default is a "
        "period whose cash flow to equity is negative. A claim that is paid late does nothing for "
        "the period of the loss, but it counts in NPV. NPV counts nothing earned after the run."
    )
    return [page_table("Cash flow with and without each cover", table, columns, caption)]


def options(results: InsuranceResults) -> list[Block]:
    names = list(dict.fromkeys(row.cover for row in records(results.options) if row.premium))
    return [make(results, name) for make in (_options_chart, _options_table) for name in names]


def _by_limit(results: InsuranceResults, name: str) -> tuple[list[float], dict[str, list[float]]]:
    """The deductibles, and for each limit the premium at each of them."""
    form = format_of(results.aggregates.covers[name].policy.loss, results.currency)
    rows = records(results.options, cover=name)
    lines: dict[str, list[float]] = {}
    for row in rows:
        label = "No limit" if np.isnan(row.limit) else f"Limit {form(row.limit)}"
        lines.setdefault(label, []).append(row.premium)
    return list(dict.fromkeys(row.deductible for row in rows)), lines


def _options_chart(results: InsuranceResults, name: str) -> Chart:
    deductibles, lines = _by_limit(results, name)

    def draw(ax: Axes) -> None:
        for marker, (label, premiums) in zip(_MARKERS, lines.items(), strict=True):
            ax.plot(deductibles, premiums, marker=marker, label=label)
        in_mwh = results.aggregates.covers[name].policy.loss == "lost_mwh"
        figures.money_axis(ax.xaxis, "" if in_mwh else results.currency)
        figures.money_axis(ax.yaxis, results.currency)
        ax.set(xlabel="Deductible" + " (MWh)" * in_mwh, ylabel="Premium a year", ylim=(0, None))
        figures.legend(ax)

    hidden = len({tuple(np.round(premiums)) for premiums in lines.values()}) < len(lines)
    caption = "Lines coincide where a higher limit adds nothing." if hidden else ""
    return figures.chart(capitalised(name), draw, caption, height=2.6)


def _options_table(results: InsuranceResults, name: str) -> Table:
    deductibles, lines = _by_limit(results, name)
    form = format_of(results.aggregates.covers[name].policy.loss, results.currency)
    rows = [
        [form(row[0]), *map(results.money, row[1:])]
        for row in zip(deductibles, *lines.values(), strict=True)
    ]
    unreached = not all(premium for premiums in lines.values() for premium in premiums)
    caption = "A premium of 0 means that no run claims, not that there is no risk." * unreached
    return Table(f"{capitalised(name)}: premium a year", ["Deductible", *lines], rows, caption)


def waiting_periods(results: InsuranceResults) -> list[Block]:
    if results.waiting_periods.empty:
        return []
    columns: Columns = {"Wait": lambda row: numbers.count(row.waiting_days, "day")}
    columns |= _price_columns(results.money)
    caption = "Each cover by itself, a year, with its other terms unchanged."
    return [page_table("Business interruption", results.waiting_periods, columns, caption)]


def basis_risk(results: InsuranceResults) -> list[Block]:
    if results.basis_risk.empty:
        return []
    columns: Columns = {
        "Correlation": lambda row: numbers.number(row.correlation, 2),
        "Bad periods unpaid": lambda row: numbers.share(row.bad_periods_unpaid_share, 0),
        "Their loss recovered": lambda row: numbers.share(row.bad_loss_recovered_share, 0),
        "Payouts in mild periods": lambda row: numbers.share(row.payouts_in_mild_periods_share, 0),
    }
    caption = (
        f"A bad period is one of the {numbers.share(BAD_PERIODS, 0)} with the largest real loss, "
        "and a mild one is in the better half."
    )
    pairs = basis_pairs(results.aggregates).items()
    charts = [_scatter(results, name, loss, paid) for name, (loss, paid) in pairs if paid.any()]
    return [
        page_table("How payouts track the real loss", results.basis_risk, columns, caption),
        *charts,
    ]


def _scatter(results: InsuranceResults, name: str, loss: Floats, payout: Floats) -> Chart:
    cover = results.aggregates.covers[name].policy.cover
    shown = np.random.default_rng(0).permutation(len(loss))[:_MOST_DOTS]

    def draw(ax: Axes) -> None:
        ax.plot(loss[shown], payout[shown], "o", markersize=3, alpha=0.4, markeredgewidth=0)
        figures.money_axis(ax.xaxis, results.currency)
        figures.money_axis(ax.yaxis, results.currency)
        real = "short of its mean" if cover.type == "wind_index" else "lost to downtime"
        ax.set(xlabel=f"Revenue {real}", ylabel="Payout")

    caption = f"Each dot is a {cover.period}: {len(shown):,} of {len(loss):,}."
    return figures.chart(capitalised(name), draw, caption, height=2.6)
