"""The lines of the accounts: from revenue and opex, through tax and debt, to distributions."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np

from desim.plugins.arrays import Floats
from finance.accounts.tax import straight_line, tax_accrued, tax_paid, yearly_taxed
from finance.accounts.working_capital import balances
from finance.debt.funding import Funding, fund
from finance.debt.reserve import reserve_targets
from finance.debt.schedule import Schedule
from finance.debt.waterfall import Dates, Waterfall, run_waterfall
from finance.months import Months, trailing
from finance.terms import Terms


@dataclass(frozen=True)
class CoverFlows:
    """Nominal money. Recoveries run on past the last month, by the time that claims take."""

    premiums: Floats
    """By month."""
    recoveries: Floats
    """Runs × months."""

    def first(self, runs: int) -> CoverFlows:
        return CoverFlows(self.premiums, self.recoveries[:runs])


@dataclass(frozen=True)
class Accounts:
    """Nominal money as runs × months, or by month where all runs agree. Costs are positive."""

    terms: Terms
    months: Months
    produced_mwh: Floats
    revenue: Floats
    running_costs: Floats
    """Opex before the covers' premiums and recoveries."""
    schedule: Schedule = field(default_factory=lambda: Schedule.none(1))
    """The whole loan as signed, by payment period."""
    covers: CoverFlows | None = None
    delays: Floats | None = None
    """Of a farm built in phases, the share of its cost paid 0, 1, 2 and more months late."""

    def first(self, runs: int) -> Self:
        """The first `runs` runs, under the same loan."""
        lines = ("produced_mwh", "revenue", "running_costs")
        return replace(self, **{name: getattr(self, name)[:runs] for name in lines})

    @property
    def premiums(self) -> Floats:
        return self._zeros + self.covers.premiums if self.covers else self._zeros

    @property
    def recoveries(self) -> Floats:
        return self.covers.recoveries[:, : self.months.count] if self.covers else self._zeros

    @property
    def opex(self) -> Floats:
        if self.covers is None:
            return self.running_costs
        return self.running_costs + self.premiums - self.recoveries

    @property
    def ebitda(self) -> Floats:
        return self.revenue - self.opex

    @property
    def depreciation(self) -> Floats:
        return self._written_off(self.terms.tax_base + self.funding.financing_costs)

    @property
    def taxable_income(self) -> Floats:
        """Before any loss is brought forward."""
        return self.ebitda - self.depreciation - self.waterfall.interest

    @cached_property
    def income_as_signed(self) -> Floats:
        """Taxable income if nothing is prepaid."""
        return self.ebitda - self.depreciation - self.loan.interest

    @cached_property
    def tax_as_signed(self) -> Floats:
        return self._tax_on(self.income_as_signed)

    @property
    def tax(self) -> Floats:
        return self.tax_as_signed + self.waterfall.extra_tax

    @property
    def tax_accrued(self) -> Floats:
        """What is kept from equity at each month's end, towards the next instalment."""
        tax = self.terms.tax
        if tax is None or tax.payments_per_year == 12:
            return self._zeros
        return tax_accrued(self.tax_as_signed, tax)

    @cached_property
    def net_receivables(self) -> Floats:
        """Receivables less payables: at the start, and after each month."""
        delays, operating = self.terms.working_capital, self.terms.is_operating
        if delays is None:
            return np.broadcast_to(0.0, (len(self.revenue), self.months.count + 1))
        receivable = balances(self.revenue, delays.receivable_days, operating)
        return receivable - balances(self.opex, delays.payable_days, operating)

    @property
    def working_capital(self) -> Floats:
        """The month's rise in receivables less payables."""
        return np.diff(self.net_receivables)

    @property
    def cfads(self) -> Floats:
        """Cash available for debt service."""
        return self._cfads(self.tax)

    @property
    def cfads_as_signed(self) -> Floats:
        return self._cfads(self.tax_as_signed)

    @property
    def cash_flow_to_firm(self) -> Floats:
        """What the project would yield with no loan, and so with no tax relief on its costs."""
        income = self.ebitda - self._written_off(self.terms.tax_base)
        return self.ebitda - self.working_capital - self._tax_on(income)

    @cached_property
    def waterfall(self) -> Waterfall:
        cash, debt = self.ebitda - self.working_capital - self.tax_as_signed, self.terms.debt
        if debt is None or not self.loan.amount:
            return Waterfall.with_no_loan(cash, self.tax_accrued)
        cfads, targets = self.cfads_as_signed, self.reserve_targets
        undrawn = trailing(self.undrawn[:-1], debt.months_each) / debt.months_each
        spared, tax = self.loan.amount * debt.spared_rate * undrawn, self.tax_accrued
        return run_waterfall(
            debt, self.loan, self.dates, targets, spared, cash, cfads, tax, self._tax_on_saving
        )

    @property
    def undrawn(self) -> Floats:
        """The share of the loan that later turbines draw: at the start, and after each month."""
        if self.delays is None:
            return np.zeros(self.months.count + 1)
        return np.append(np.cumsum(self.delays[:0:-1])[::-1], 0.0)

    @property
    def cash_before_reserve(self) -> Floats:
        """After tax and the payments that are due, and before any prepayment."""
        flow = self.waterfall
        payments = flow.interest + flow.principal - flow.prepayment
        return self.ebitda - self.working_capital - self.tax - payments

    @property
    def reserve_transfer(self) -> Floats:
        return np.diff(self.waterfall.reserve_balance, prepend=self.opening_reserve)

    @property
    def cash_flow(self) -> Floats:
        """What the month leaves for equity, whenever that is paid out."""
        return self.cash_before_reserve - self.waterfall.prepayment - self.reserve_transfer

    @property
    def distribution(self) -> Floats:
        return self.waterfall.distribution

    @cached_property
    def loan(self) -> Schedule:
        """The loan as signed, by month. A payment that falls due after the last day is not made."""
        loan = self.schedule.by_month(self.months_each, self.months.count)
        made = self.months.completeness == 1
        return Schedule(
            loan.amount, loan.interest * made, loan.principal * made, loan.balloon * made
        )

    @property
    def months_each(self) -> int:
        return self.terms.debt.months_each if self.terms.debt else 1

    @cached_property
    def dates(self) -> Dates:
        month, each = np.arange(self.months.count), self.months_each
        during = month < (len(self.schedule.interest) * each if self.loan.amount else 0)
        due = during & ((month + 1) % each == 0) & (month < self.months.whole)
        return Dates(due, due | ~during, during & (month >= self.schedule.idle * each))

    @cached_property
    def reserve_targets(self) -> Floats:
        held = self.terms.debt.reserve_months if self.terms.debt else 0
        return reserve_targets(self.schedule.service, self.months_each, held, self.months.count)

    @property
    def opening_reserve(self) -> float:
        return float(self.reserve_targets[0])

    @cached_property
    def funding(self) -> Funding:
        terms, loan = self.terms, self.schedule.amount
        return fund(terms.investment, terms.construction, terms.debt, loan, self.opening_reserve)

    @property
    def equity(self) -> float:
        """What equity pays in before the first month of operation."""
        return float(self.funding.equity.sum())

    @property
    def debt_left(self) -> float:
        """At the end of the run, as a mean of the runs."""
        return float(self.waterfall.debt_balance[:, -1].mean())

    @property
    def interest_owed(self) -> Floats:
        """By run, the interest from the last payment date to the end of the run."""
        months = self.months.completeness.sum() - self.dates.due.sum() * self.months_each
        rate = self.terms.debt.rate if self.terms.debt else 0
        return np.asarray(self.waterfall.debt_balance[:, -1] * rate * months / 12)

    @property
    def loan_outlasts_run(self) -> bool:
        return bool(self.loan.balance[-1])

    @property
    def _zeros(self) -> Floats:
        """A line of zeros, which takes no memory."""
        return np.broadcast_to(0.0, self.revenue.shape)

    def _cfads(self, tax: Floats) -> Floats:
        before_tax = self.terms.debt and self.terms.debt.cover == "before_tax"
        return self.ebitda - self.working_capital - (0 if before_tax else tax)

    def _written_off(self, amount: float) -> Floats:
        years = self.terms.tax.depreciation_years if self.terms.tax else None
        return straight_line(amount, years, self.months)

    def _tax_on(self, income: Floats) -> Floats:
        return tax_paid(income, self.terms.tax) if self.terms.tax else self._zeros

    def _tax_on_saving(self, saved: Floats, month: int) -> Floats | float:
        """It is paid at the year's end, so that no instalment rests on a later prepayment."""
        tax, income = self.terms.tax, self.income_as_signed
        if tax is None or (month % 12 < 11 and month < self.months.count - 1):
            return 0.0
        more = yearly_taxed(income + saved, tax) - yearly_taxed(income, tax)
        return tax.rate * more[:, month // 12]
