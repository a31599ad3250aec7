"""What the cash flows show, in plain sentences."""

import math
from collections.abc import Iterator

from desim.plugins.numbers import count, listed, number, plain, share, with_interval
from finance.cashflow.loan_warnings import limit_sentence
from finance.cashflow.outcome import Outcome, Outcomes
from finance.cashflow.report.tables import money_of, sources_of


def findings(outcomes: Outcomes) -> list[str]:
    """The weightiest first. The run's own page opens with the first two."""
    first = outcomes[0]
    cash, *shortfalls = _cash(first)
    cover, (returns,) = list(_cover(first)), _returns(first)
    is_valued = first.terms.investment and not first.statement.is_cut_short
    sentences = [returns, *cover, cash] if is_valued else [cash, *cover, returns]
    if len(outcomes) > 1:
        sentences[0] = f"Under '{first.name}', {sentences[0].replace('Cash', 'cash', 1)}"
    limit = filter(None, [limit_sentence(first)])
    comparisons = (_comparison(other, first) for other in outcomes[1:])
    sentences[2:2] = [*limit, *_covers(first), *comparisons]
    return [*sentences, *_loan(first), *shortfalls, *_spread(first)]


def _cash(outcome: Outcome) -> Iterator[str]:
    money, measures, risk = money_of(outcome), outcome.measures, outcome.terms.risk
    period = "year" if "cash_flow_per_year" in measures else "month"
    mean = money(measures[f"cash_flow_per_{period}"].mean)
    text = f"Cash flow to equity averages {mean} a {period}."
    if outcome.basis.runs > 1:
        at, cfar = outcome.largest_cfar[period]
        text += (
            f" In the worst {period} (about {period} {at + 1}), {plain(100 * risk.level)}% of runs "
            f"fall short of the mean by no more than {with_interval(cfar, money)}."
        )
        if cfar.low is None:
            text += " With so few runs that figure is rough, and tends to be too high."
    yield text
    negative = measures["probability_negative_month"].mean
    if not negative:
        yield "No month's cash flow to equity is negative in any run."
        return
    in_loan = outcome.risk["month"]["probability_negative"][: outcome.loan_months]
    when = ", all of them after the loan is repaid" if in_loan.size and not in_loan.any() else ""
    text = f"Cash flow to equity is negative in {share(negative)} of months{when}."
    if reserve := measures.get("reserve_needed"):
        text += (
            f" A reserve of {money(reserve.mean)}, refilled before any dividend, would last in "
            f"{plain(100 - 100 * risk.default_probability)}% of runs."
        )
    yield text


def _covers(outcome: Outcome) -> Iterator[str]:
    statement, money = outcome.statement, money_of(outcome)
    if statement.covers:
        years = statement.months.completeness.sum() / 12
        paid, back = (line.sum(axis=-1).mean() / years for line in vars(statement.covers).values())
        yield (
            f"The covers are in these accounts: premiums average {money(paid)} a year, and "
            f"recoveries {money(back)}{', with inflation' * bool(outcome.terms.inflation)}."
        )
    elif outcome.terms.covers:
        yield (
            "The covers are left out of these cash flows: there are no premiums and no recoveries. "
            "Set covers_in_accounts to include them."
        )


def _returns(outcome: Outcome) -> Iterator[str]:
    terms, money = outcome.terms, money_of(outcome)
    years = count(round(outcome.statement.months.count / 12, 1), "year")
    if outcome.statement.is_cut_short:
        longer = "loan" if outcome.statement.loan_outlasts_run else "farm's lifetime"
        yield (
            f"No NPV or IRR is shown, as the run of {years} is shorter than the {longer}. Simulate "
            "the whole lifetime, or set terminal_value."
        )
        return
    when = " at financial close" if terms.construction else ""
    text = (
        f"NPV to equity{when}, over {years} at {plain(100 * terms.discount_rate)}%, is "
        f"{with_interval(outcome.measures['npv'], money)}"
    )
    if not terms.investment:
        yield f"{text}, with no {'price' if terms.is_operating else 'capex'} counted."
        return
    irr = outcome.distributions["irr"]["q50"].mean
    text += f", and the median IRR is {share(irr)}" if math.isfinite(irr) else ""
    if terms.terminal_value:
        yield f"{text}. That counts a terminal value of {money(outcome.statement.terminal_value)}."
    else:
        yield f"{text}. Nothing earned after the run is counted."


def _cover(outcome: Outcome) -> Iterator[str]:
    if "min_dscr" not in outcome.distributions:
        return
    lowest, debt = outcome.distributions["min_dscr"], outcome.terms.debt
    text = (
        f"On a loan of {money_of(outcome)(outcome.statement.loan.amount)}, the median run's lowest "
        f"yearly DSCR is {number(lowest['q50'].mean, 2)}"
    )
    if by_period := outcome.distributions.get("min_period_dscr"):
        text += f" ({number(by_period['q50'].mean, 2)} on a single payment)"
    if debt and debt.covenant_dscr:
        breach = with_interval(outcome.measures["probability_breach"], share)
        text += f", and {breach} of runs breach the covenant of {plain(debt.covenant_dscr)}"
    yield f"{text}."


def _loan(outcome: Outcome) -> Iterator[str]:
    if "min_dscr" not in outcome.distributions:
        return
    if drawn := outcome.measures.get("probability_reserve_drawn"):
        opening = outcome.statement.opening_reserve
        filled = f"opens at {money_of(outcome)(opening)}" if opening else "is filled from cash"
        yield (
            f"The reserve account {filled}, and is drawn in {share(drawn.mean)} of runs. A month "
            "that it covers is not negative."
        )
    if locked_up := outcome.measures.get("probability_lock_up"):
        yield f"Distributions are locked up at some time in {share(locked_up.mean)} of runs."


def _spread(outcome: Outcome) -> Iterator[str]:
    if parts := _shares(outcome.spread.get("year", {})):
        text = f"The variance of a year's EBITDA comes {listed(parts)}."
        if (in_loan := _shares(outcome.spread_in_loan)) and in_loan != parts:
            text += f" In the years of the loan it comes {listed(in_loan)}."
        yield text


def _shares(spread: dict[str, float]) -> list[str]:
    ranked = sorted(sources_of(spread).items(), key=lambda pair: -pair[1]) if spread else []
    return [f"{share(s, 0)} from {name}" for name, s in ranked if abs(s) >= 0.005]


def _comparison(outcome: Outcome, first: Outcome) -> str:
    before, after = (o.measures["probability_negative_month"].mean for o in (first, outcome))
    gain = with_interval(outcome.estimates(first)["npv_difference"], money_of(outcome))
    span = " over the run" if first.statement.is_cut_short else ""
    return (
        f"Under '{outcome.name}', {share(after)} of months are negative, against {share(before)}, "
        f"and NPV{span} changes by {gain}."
    )
