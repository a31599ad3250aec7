"""What a reader should know about the loan: what limits it, and where it is not covered."""

from collections.abc import Iterator

import numpy as np

from desim.plugins import warn
from desim.plugins.numbers import count, money_in, number, plain, share
from finance.cashflow.projection import Projection
from finance.cashflow.statement import Statement
from finance.months import Months
from finance.risk.measures import is_negative


def warn_of_loan(projection: Projection, named: bool) -> None:
    under = f"Under '{projection.name}': " if named else ""
    for code, text in _cautions(projection):
        warn(under + text, code=code)


def limit_sentence(projection: Projection) -> str:
    """What holds the loan to its size; nothing if that size was stated."""
    statement, debt = projection.statement, projection.terms.debt
    limit = statement.schedule.limit
    if debt is None or limit is None:
        return ""
    loan = f"The loan of {money_in(projection.basis.exchange.home)(statement.loan.amount)}"
    if limit.key != "debt.dscr":
        key = "the cost of the farm" if limit.key == "capex" else limit.key
        return f"{loan} is limited by {key}, and not by its cover ratio."
    if limit.months is None:
        case = f"P{plain(100 * debt.sizing_level)}" if debt.sizing_level else "mean"
        text = (
            f"{loan} is sculpted to a DSCR of {plain(debt.dscr or 0)} on each year's {case} cash."
        )
        return text if debt.dscr else ""
    verb = "limited" if debt.dscr else "shaped"
    text = f"{loan} is {verb} by the cash of {_named(limit.months, statement.months)}"
    return text + (", which must bear its interest." if debt.repayment == "sculpted" else ".")


def _cautions(projection: Projection) -> Iterator[tuple[str, str]]:
    statement, debt = projection.statement, projection.terms.debt
    if debt is None:
        return
    money, schedule = money_in(projection.basis.exchange.home), statement.schedule
    if statement.loan_outlasts_run:
        yield (
            "loan-outlasts-run",
            (
                f"The run is shorter than the loan. The {money(statement.debt_left)} still owed at "
                "its end is charged to NPV and IRR, and LLCR is not defined."
            ),
        )
    for month in np.flatnonzero(statement.loan.balloon > 1e-9 * schedule.amount):
        paid_in = -statement.distribution[:, month]
        if (short := is_negative(-paid_in)).any():
            yield (
                "balloon-not-covered",
                (
                    f"No cash is saved for the balloon of {money(statement.loan.balloon[month])}, "
                    f"and it is not refinanced. In {share(short.mean(), 0)} of runs equity pays in "
                    f"to meet it, {money(paid_in[short].mean())} on average. That counts as a "
                    "negative month, and in the reserve that is needed. A cash_sweep repays it "
                    "first."
                ),
            )
    poor = schedule.limit.months if schedule.limit and schedule.limit.is_poor else None
    if debt.dscr and not schedule.amount:
        when = f" in {_named(poor, statement.months)}" if poor else ""
        yield "no-loan", f"There is no cash for debt service{when}, so nothing is borrowed."
    elif poor:
        yield "loan-limited", f"{limit_sentence(projection)} {_remedy(statement, poor)}"
    if projection.terms.investment and statement.equity < -0.005:
        text = "The loan is larger than capex, and equity is paid the difference at the start."
        yield "loan-above-capex", text
    if idle := schedule.idle * debt.months_each:
        before = "first power" if statement.delays is None else "half of the turbines run"
        yield (
            "interest-rolled-up",
            (
                f"The logs begin before {before}, so the loan pays nothing for "
                f"{count(idle, 'month')}, and {money(schedule.interest[: schedule.idle].sum())} of "
                "interest is added to it."
            ),
        )
    dscr = statement.period_dscr
    short = dscr < 1 - 1e-9
    if (runs := short.any(axis=1).mean()) >= projection.terms.risk.default_probability:
        last = int(np.argmin(np.where(short.any(axis=0), np.nan_to_num(dscr).mean(axis=0), np.inf)))
        weakest = float(np.nanmean(dscr[:, last]))
        period = _named(range(last + 1 - debt.months_each, last + 1), statement.months)
        topped_up = is_negative(statement.distribution[:, statement.dates.serviced]).any(axis=1)
        equity = f"pays in during the loan in {share(topped_up.mean(), 0)} of runs"
        yield (
            "period-not-covered",
            (
                f"In {share(runs, 0)} of runs some payment of the loan is not covered by its own "
                f"period's cash, and falls to cash in hand, the reserve or equity. That is "
                f"{share(short.sum() / np.isfinite(dscr).sum())} of all payments, and the lowest "
                f"DSCR of any is {number(float(np.nanmin(dscr)), 2)}. The weakest on average is "
                f"that of {period}, with a mean DSCR of {number(weakest, 2)}. "
                f"Equity {equity if topped_up.any() else 'never has to pay in during the loan'}."
            ),
        )


def _remedy(statement: Statement, poor: range) -> str:
    if statement.undrawn[poor.start]:
        return (
            "The farm is not finished by then. A lender would sculpt the loan, or set grace_years "
            "until it is."
        )
    is_first = not (poor.start or statement.terms.is_operating)
    if is_first and statement.net_receivables[:, poor.stop].mean() > 0:
        return (
            "That cash also builds up the working capital, which is not funded beforehand. To "
            "size the loan as if it were, add it to capex and remove working_capital."
        )
    return (
        "If a single large cost is the cause, spread it over the years, as a maintenance reserve "
        "would."
    )


def _named(span: range, months: Months) -> str:
    first, last = months.edges[span.start].item(), (months.edges[span.stop] - 1).item()
    kind = {1: "month", 3: "quarter", 6: "half-year", 12: "year"}.get(len(span))
    if kind is None or span.start % len(span):
        return f"months {span.start + 1} to {span.stop} ({first} to {last})"
    return f"{kind} {span.start // len(span) + 1} ({first} to {last})"
