"""The order in which cash is paid out: tax, debt service, the reserve, any sweep, then equity."""

from collections.abc import Callable
from dataclasses import dataclass, fields

import numpy as np

from desim.plugins.arrays import Flags, Floats
from finance.debt.schedule import Schedule
from finance.debt.settings import Debt


@dataclass(frozen=True)
class Waterfall:
    """Runs × months. Balances are those at the month's end."""

    extra_tax: Floats
    """On the interest that prepayments have saved."""
    interest: Floats
    principal: Floats
    """The balloon and prepayments included."""
    prepayment: Floats
    service: Floats
    """What cover ratios count: interest and principal, less the balloon and prepayments."""
    debt_balance: Floats
    reserve_drawn: Floats
    reserve_balance: Floats
    locked_up: Floats
    """1 on a payment date on which the lock-up applies."""
    distribution: Floats
    """To equity; negative where equity meets a shortfall."""
    cash_balance: Floats

    @classmethod
    def with_no_loan(cls, cash: Floats, tax_accrued: Floats) -> "Waterfall":
        zeros = np.broadcast_to(0.0, cash.shape)
        lines = {line.name: zeros for line in fields(cls)} | {"distribution": cash}
        if tax_accrued.any():
            held = np.zeros((len(cash), cash.shape[1] + 1), order="F")
            for month in range(cash.shape[1]):
                held[:, month + 1] = (held[:, month] + cash[:, month]).clip(
                    0, tax_accrued[:, month]
                )
            lines |= {"distribution": cash - np.diff(held), "cash_balance": held[:, 1:]}
        return cls(**lines)


@dataclass(frozen=True)
class Dates:
    """Flags by month."""

    due: Flags
    """A payment falls due at its end."""
    paid_out: Flags
    """Equity may be paid: on payment dates, and every month once the loan has matured."""
    serviced: Flags
    """Its cash counts in cover ratios."""


def run_waterfall(
    debt: Debt,
    loan: Schedule,
    dates: Dates,
    targets: Floats,
    spared: Floats,
    cash: Floats,
    cfads: Floats,
    tax_accrued: Floats,
    tax_on_saving: Callable[[Floats, int], Floats | float],
) -> Waterfall:
    """`loan` is by month, and `cash` is after the tax that is due if it runs as signed.

    `spared` is the interest that a payment lacks because part of the loan is not yet drawn.
    `tax_accrued` is neither swept nor paid to equity.
    `tax_on_saving` takes the interest saved so far, and gives the extra tax of one month.
    """
    lines = {line.name: np.zeros(cash.shape, order="F") for line in fields(Waterfall)}
    flow, saved = Waterfall(**lines), np.zeros(cash.shape, order="F")
    runs, rate = len(cash), debt.rate / debt.payments_per_year
    held, prepaid, reserve = np.zeros(runs), np.zeros(runs), np.full(runs, targets[0])
    owed, signed = np.full(runs, loan.amount), loan.balance
    for month in range(cash.shape[1]):
        if dates.due[month]:
            on_less = np.maximum(rate * owed - spared[month], 0)
            interest = np.where(prepaid > 0, on_less, loan.interest[month])
            regular = np.minimum(loan.principal[month] - loan.balloon[month], owed)
            flow.principal[:, month] = np.minimum(loan.principal[month], owed)
            flow.interest[:, month], flow.service[:, month] = interest, interest + regular
            saved[:, month] = loan.interest[month] - interest
            # Prepayments cancel the last payments first.
            owed = np.maximum(signed[month] - prepaid, 0) * (owed > 0)
        if debt.cash_sweep:
            flow.extra_tax[:, month] = tax_on_saving(saved, month)
        held = held + cash[:, month] - flow.extra_tax[:, month]
        held -= flow.interest[:, month] + flow.principal[:, month]

        # The reserve is released at maturity, so its going towards a balloon is no drawing.
        balloon = flow.interest[:, month] + flow.principal[:, month] - flow.service[:, month]
        flow.reserve_drawn[:, month] = np.clip(-held - balloon, 0, reserve)
        ceiling = targets[month + 1] * (owed > 0) if dates.paid_out[month] else reserve
        closing = np.clip(reserve + held, 0, ceiling)
        held, reserve = held - (closing - reserve), closing

        for_tax = np.clip(held, 0, tax_accrued[:, month])
        held, free = held - for_tax, np.full(runs, dates.paid_out[month])
        if dates.due[month] and dates.serviced[month]:
            swept = np.clip(debt.cash_sweep * held, 0, owed)
            held, prepaid, owed = held - swept, prepaid + swept, owed - swept
            flow.prepayment[:, month] = swept
            flow.principal[:, month] += swept
            if debt.lock_up_dscr:
                year = slice(max(month - 11, 0), month + 1)
                taxed = flow.extra_tax[:, year] * (debt.cover == "after_tax")
                cover = (cfads[:, year] - taxed) @ dates.serviced[year]
                least = debt.lock_up_dscr * flow.service[:, year].sum(axis=1) * (1 - 1e-9)
                free = (cover >= least) | (owed == 0)
                flow.locked_up[:, month] = ~free
        flow.distribution[:, month] = np.where(free, held, np.minimum(held, 0))
        held = held - flow.distribution[:, month] + for_tax
        flow.cash_balance[:, month], flow.reserve_balance[:, month] = held, reserve
        flow.debt_balance[:, month] = owed
    return flow
