"""The statement of cash flows: the accounts, with their returns and cover ratios."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from desim.plugins.arrays import Floats
from finance.accounts.returns import internal_rate, present_value
from finance.cashflow.lines import Accounts
from finance.months import ratio, trailing


@dataclass(frozen=True)
class Statement(Accounts):
    def as_paid(self, funded: Floats) -> Floats:
        """A line of the funding, from financial close to the last month, as each phase pays it."""
        if self.delays is None:
            return np.pad(funded, (0, self.months.count))
        return np.convolve(funded, self.delays)

    @property
    def equity_paid(self) -> Floats:
        """The loan's fees and reserve do not wait for later turbines."""
        funding = self.funding
        at_once = (funding.fees + funding.reserve) * (self.delays is not None)
        return self.as_paid(funding.equity - at_once) + np.pad(at_once, (0, self.months.count))

    @property
    def cost_at_start(self) -> float:
        """What the farm costs with no loan, carried at `discount_rate` to its first day."""
        paid = self.as_paid(self.funding.unlevered)
        months_before = len(self.funding.spending) - 1 - np.arange(len(paid))
        return float(paid @ (1 + self.terms.discount_rate) ** (months_before / 12))

    @property
    def is_cut_short(self) -> bool:
        """Whether NPV leaves out years that the terms say there are, with no value put on them."""
        lives_on = 12 * (self.terms.lifetime_years or 0) > self.months.count + 0.5
        return (lives_on or self.loan_outlasts_run) and self.terms.terminal_value is None

    @property
    def decommissioning(self) -> float:
        return self.terms.decommissioning * self._last_index

    @property
    def terminal_value(self) -> float:
        return (self.terms.terminal_value or 0) * self._last_index

    @property
    def claims_owed(self) -> Floats:
        """By run, recoveries that come after the last month: taxed, and discounted to it."""
        if self.covers is None:
            return np.zeros(len(self.revenue))
        late, terms = self.covers.recoveries[:, self.months.count :], self.terms
        value = present_value(late, np.arange(1.0, late.shape[1] + 1) / 12, terms.discount_rate)
        return value * (1 - (terms.tax.rate if terms.tax else 0))

    @property
    def closing_to_firm(self) -> Floats:
        """By run, after the last month: what the farm is owed and is worth, less removal."""
        owed = self.net_receivables[:, -1] + self.claims_owed
        return owed + self.terminal_value - self.decommissioning

    @property
    def closing(self) -> Floats:
        """The same for equity, which also gets the accounts' balances, and repays any debt."""
        flow = self.waterfall
        held = flow.cash_balance[:, -1] + flow.reserve_balance[:, -1]
        return self.closing_to_firm + held - flow.debt_balance[:, -1] - self.interest_owed

    @property
    def equity_flows(self) -> Floats:
        """Runs × `years`."""
        return self._timeline(-self.equity_paid, self.distribution, self.closing)

    @property
    def years(self) -> Floats:
        """From financial close to when each flow counts: the funding's, then each month's."""
        ends = np.cumsum(self.months.completeness) / 12
        if self.terms.discounting == "year_end":
            ends = np.minimum(np.arange(self.months.count) // 12 + 1, ends[-1])
        before = np.arange(len(self.funding.spending)) / 12
        return np.concatenate([before, before[-1] + ends])

    @property
    def npv(self) -> Floats:
        """By run, of equity's flows."""
        return self._present_value(self.equity_flows)

    @property
    def irr(self) -> Floats:
        """By run, of equity's flows; infinite where it is not defined."""
        return internal_rate(self.equity_flows, self.years)

    @property
    def project_irr(self) -> Floats:
        paid = -self.as_paid(self.funding.unlevered)
        flows = self._timeline(paid, self.cash_flow_to_firm, self.closing_to_firm)
        return internal_rate(flows, self.years)

    def lcoe(self, real: bool = False) -> Floats:
        """By run, the price that pays capex, opex and removal: flat, or rising with inflation."""
        paid = self.as_paid(self.funding.unlevered)
        costs = self._timeline(paid, self.opex, self.decommissioning - self.terminal_value)
        energy = self.produced_mwh * self.months.index(self.terms.inflation if real else 0)
        sold = self._timeline(0 * paid, energy, 0)
        return ratio(self._present_value(costs), self._present_value(sold))

    @property
    def cfads_in_loan(self) -> Floats:
        """What cover ratios count: none before the loan is serviced, or once it is repaid."""
        owed = self.waterfall.debt_balance + self.waterfall.principal > 0
        return self.cfads * (self.dates.serviced & owed)

    @property
    def mean_dscr(self) -> Floats:
        """By run. A year whose payments a sweep has cut short would swamp it, and is left out."""
        flow, dscr = self.waterfall, self.dscr
        spared = self.months.whole_periods(self.loan.principal - flow.principal + flow.prepayment)
        is_cut = spared > 1e-9 * self.loan.amount
        is_cut[:, np.isfinite(dscr[0]).argmax()] = False
        return np.asarray(np.nanmean(np.where(is_cut, np.nan, dscr), axis=1))

    @property
    def dscr(self) -> Floats:
        """Runs × whole years; NaN in a year with no debt service."""
        years = self.months.whole_periods
        return ratio(years(self.cfads_in_loan), years(self.waterfall.service))

    @property
    def period_dscr(self) -> Floats:
        """On each payment date, for the period that it ends; NaN in other months."""
        return self._trailing_dscr(self.months_each)

    @property
    def ltm_dscr(self) -> Floats:
        """The same for the last twelve months, or for as many as there have been."""
        return self._trailing_dscr(12)

    @property
    def llcr(self) -> Floats:
        """By run, the loan life cover ratio at the start; NaN if the run is the shorter."""
        debt = self.terms.debt
        if debt is None or not self.loan.amount or self.loan_outlasts_run:
            return np.full(len(self.revenue), np.nan)
        period = np.arange(self.months.count, dtype=float) // debt.months_each + 1
        cash = self.cfads * (period <= debt.periods)
        return present_value(cash, period, debt.rate / debt.payments_per_year) / self.loan.amount

    @property
    def _last_index(self) -> float:
        return float(self.months.index(self.terms.inflation)[-1])

    def _trailing_dscr(self, months: int) -> Floats:
        service = self.waterfall.service
        cash = trailing(self.cfads_in_loan, months)
        return ratio(cash, trailing(service, months) * (service > 0))

    def _timeline(self, paid: Floats, monthly: Floats, closing: Floats | float) -> Floats:
        flows = np.tile(paid, (len(monthly), 1))
        flows[:, -self.months.count :] += monthly
        flows[:, -1] += closing
        return flows

    def _present_value(self, flows: Floats) -> Floats:
        return present_value(flows, self.years, self.terms.discount_rate)
