"""The `debt` section of the terms."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from desim.plugins import Settings, bad_input
from desim.plugins.settings import Count, Fraction, NonNegative, Number, Positive
from finance.values import PaymentsPerYear, Years, YearsOrZero, in_months, refuse_unused


class Debt(Settings):
    """One loan. Its tenor counts from the logs' first day. It has one schedule in all runs."""

    amount: NonNegative | None = None
    """The sum borrowed; with `dscr`, the most that may be."""
    gearing: Fraction | None = None
    """The same as a share of `capex`, or of `purchase_price`."""
    outstanding: NonNegative | None = None
    """In place of `amount`: what an operating farm already owes, with `years` left to run. It
    brings in no cash, and its reserve account is already full."""
    max_gearing: Fraction | None = None
    """Caps the loan at this share of all that is funded: capex, interest during construction, fees
    and the opening reserve."""
    dscr: Positive | None = None
    """Sizes the loan: the largest whose every year is covered this many times, or every payment if
    it is sculpted and paid at most quarterly. Unless `amount` or `gearing` says otherwise, it is
    capped at `capex`."""
    rate: Annotated[Number, Field(ge=0, lt=1)]
    """Yearly interest. Each payment bears this over `payments_per_year`."""
    years: Years
    """The tenor, grace period included."""
    repayment: Literal["linear", "annuity", "sculpted"] = "linear"
    """Equal principal; equal payments; or payments in step with the cash available for them."""
    payments_per_year: PaymentsPerYear = 12
    """12 is monthly, 4 quarterly, 2 half-yearly and 1 yearly, each in arrears."""
    grace_years: YearsOrZero = 0
    """The time at the start in which only interest is paid."""
    balloon: Fraction = 0
    """The share of the loan that is repaid in one sum at the end."""
    sizing_level: Annotated[Number, Field(gt=0, lt=1)] | None = None
    """Sizes and sculpts on each year's cash at this P-level (0.9 is P90), or else on its mean."""
    cover: Literal["after_tax", "before_tax"] = "after_tax"
    """Whether tax is taken off the cash available for debt service."""
    covenant_dscr: Positive | None = None
    """The yearly cover ratio below which the loan is in breach."""
    reserve_months: Count = 0
    """The months of coming payments that a reserve account holds, from the first day."""
    lock_up_dscr: Positive | None = None
    """Equity is not paid on a payment date on which the last twelve months' DSCR is below this."""
    cash_sweep: Fraction = 0
    """The share of the cash left on each payment date that repays the loan early."""
    arrangement_fee: Fraction = 0
    """The share of the loan that is paid as a fee at financial close."""
    commitment_fee: Fraction = 0
    """The yearly fee on what is not yet drawn during `construction`, as a share of it."""

    @property
    def months_each(self) -> int:
        return 12 // self.payments_per_year

    @property
    def periods(self) -> int:
        return in_months(self.years) // self.months_each

    @property
    def spared_rate(self) -> float:
        """What a payment period costs less on money that is not yet drawn."""
        return (self.rate - self.commitment_fee) / self.payments_per_year

    @property
    def follows_cash(self) -> bool:
        return self.dscr is not None or self.repayment == "sculpted"

    @model_validator(mode="after")
    def _is_one_loan(self) -> Self:
        if all(size is None for size in (self.amount, self.gearing, self.dscr, self.outstanding)):
            raise bad_input("the loan has no size", "Add amount, gearing or dscr")
        if self.outstanding is not None:
            of_new_loans = ["amount", "gearing", "dscr", "max_gearing", "arrangement_fee"]
            refuse_unused(self, of_new_loans, "on a loan that is already outstanding")
        if self.amount is not None:
            refuse_unused(self, ["gearing"], "beside 'amount'")
        if not self.follows_cash:
            refuse_unused(self, ["sizing_level"], "unless the loan is sculpted or has a 'dscr'")
        for key in ("years", "grace_years"):
            if in_months(getattr(self, key)) % self.months_each:
                raise bad_input("it does not end on a payment date", "Change it", key=key)
        if self.grace_years >= self.years:
            raise bad_input("it leaves no time to repay", "Shorten it", key="grace_years")
        return self
