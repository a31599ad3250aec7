"""Repayment schedules. Arrays have one value for each payment period, and `rate` is per period."""

from dataclasses import dataclass, replace
from itertools import accumulate

import numpy as np

from desim.plugins.arrays import Floats


@dataclass(frozen=True)
class Limit:
    """What holds a loan to its size."""

    key: str
    months: range | None = None
    """The one year or payment period whose cash does, counted from 0."""
    is_poor: bool = False
    """Whether that has far less cash than the others."""


@dataclass(frozen=True)
class Schedule:
    """A loan drawn at the start and paid in arrears."""

    amount: float
    interest: Floats
    principal: Floats
    """The balloon included."""
    balloon: Floats
    idle: int = 0
    """The periods at the start whose interest is added to the loan, as negative principal."""
    limit: Limit | None = None

    @classmethod
    def of_balances(cls, balances: Floats, rate: float) -> "Schedule":
        """From what is owed at the start and after each payment; the last is the balloon."""
        balloon = np.zeros(len(balances) - 1)
        balloon[-1] = balances[-1]
        principal = balances[:-1] - balances[1:] + balloon
        return cls(float(balances[0]), rate * balances[:-1], principal, balloon)

    @classmethod
    def none(cls, periods: int) -> "Schedule":
        return cls(0.0, np.zeros(periods), np.zeros(periods), np.zeros(periods))

    @property
    def service(self) -> Floats:
        """Regular payments: a balloon is left out, as cover ratios leave it out."""
        return self.interest + self.principal - self.balloon

    @property
    def balance(self) -> Floats:
        """What is owed at the end of each period."""
        owed = self.amount - np.cumsum(self.principal)
        return np.where(owed > 1e-9 * self.amount, owed, 0.0)

    def times(self, factor: float) -> "Schedule":
        lines = ("amount", "interest", "principal", "balloon")
        return replace(self, **{name: factor * getattr(self, name) for name in lines})

    def sparing(self, shares: Floats) -> "Schedule":
        """With less interest, by these shares of the amount, while part of it is not yet drawn."""
        return replace(self, interest=np.maximum(self.interest - shares * self.amount, 0))

    def deferred(self, grown: Floats) -> "Schedule":
        """The smaller loan that grows into this one without a payment, as in `rolled_up`."""
        amount, idle = self.amount / grown[-1], len(grown) - 1
        added = amount * np.diff(grown)
        interest, principal = np.r_[added, self.interest], np.r_[-added, self.principal]
        return Schedule(
            amount, interest, principal, np.pad(self.balloon, (idle, 0)), idle, self.limit
        )

    def by_month(self, months_each: int, months: int) -> "Schedule":
        """The first `months` months, with each payment in the last month of its period."""
        due = np.arange(1, len(self.interest) + 1) * months_each - 1
        lines = np.zeros((3, max(months, due[-1] + 1)))
        lines[:, due] = self.interest, self.principal, self.balloon
        return Schedule(self.amount, lines[0, :months], lines[1, :months], lines[2, :months])


def rolled_up(rate: float, spared: Floats) -> Floats:
    """A loan of 1 to which interest is added, less what is `spared`: at first, and each period."""
    return np.array([*accumulate(spared, lambda owed, less: owed * (1 + rate) - less, initial=1.0)])


def linear(rate: float, periods: int, grace: int = 0, balloon: float = 0) -> Schedule:
    """A loan of 1, repaid in equal parts after `grace` periods, down to `balloon`."""
    repaid = np.maximum(np.arange(periods + 1) - grace, 0) / (periods - grace)
    return Schedule.of_balances(1 - (1 - balloon) * repaid, rate)


def annuity(rate: float, periods: int, grace: int = 0, balloon: float = 0) -> Schedule:
    """A loan of 1, with equal payments after `grace` periods, down to `balloon`."""
    if rate == 0:
        return linear(rate, periods, grace, balloon)
    grown = np.expm1(np.maximum(np.arange(periods + 1) - grace, 0) * np.log1p(rate))
    return Schedule.of_balances(1 - (1 - balloon) * grown / grown[-1], rate)


def sculpted(affordable: Floats, rate: float, grace: int = 0, balloon: float = 0) -> Schedule:
    """The largest loan whose payments stay within `affordable`, and whose balance never rises.

    Where every period can bear its interest, that is the present value of `affordable`.
    """
    affordable = np.maximum(affordable, 0)
    bears_interest = np.full(len(affordable), np.inf)
    if rate > 0:
        bears_interest = np.minimum.accumulate(affordable) / rate

    def balances(last: float) -> Floats:
        owed = np.full(len(affordable) + 1, last, dtype=np.float64)
        for period in reversed(range(grace, len(affordable))):
            repayable = (owed[period + 1] + affordable[period]) / (1 + rate)
            owed[period] = min(repayable, bears_interest[period])
        owed[:grace] = owed[grace]
        return owed

    # The balloon is a share of the amount, which in turn rests on the balloon.
    low, high = 0.0, min(bears_interest[-1], affordable.sum() / max(1 - balloon, 1e-9))
    if balloon == 1 and rate > 0:
        low = high = bears_interest[-1]
    for _ in range(60 if balloon else 0):
        middle = (low + high) / 2
        low, high = (middle, high) if balloon * balances(middle)[0] >= middle else (low, middle)
    return Schedule.of_balances(
        np.minimum(balances(low), low / balloon if balloon else np.inf), rate
    )
