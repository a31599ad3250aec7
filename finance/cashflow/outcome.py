"""One strategy's risk and returns, each with its interval."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from desim.plugins import intervals
from desim.plugins.arrays import Flags, Floats
from desim.plugins.intervals import Estimate
from finance.cashflow.financing import loan_estimate
from finance.cashflow.projection import Projection
from finance.months import by_year
from finance.phases import years_building
from finance.prices.market import POWER
from finance.risk import measures

PERIODS = {"month": 1, "quarter": 3, "year": 12}
P_LEVELS = {"P50": 0.5, "P90": 0.9, "P99": 0.99}
QUANTILES = {"q05": 0.05, "q50": 0.5, "q95": 0.95}
_LONG_YEARS = 10
Outcomes = Sequence["Outcome"]
"""One for each strategy. Differences are from the first."""


@dataclass(frozen=True)
class Outcome(Projection):
    """A projection, with the measures that are taken of it."""

    def cash(self, period: str) -> Floats:
        """What equity is paid, or pays in: runs × whole months, quarters or years."""
        return self.statement.months.whole_periods(self.statement.distribution, PERIODS[period])

    @cached_property
    def risk(self) -> dict[str, dict[str, Floats]]:
        """By kind of period, the measures of `period_risk`."""
        level = self.terms.risk.level
        return {period: measures.period_risk(self.cash(period), level) for period in PERIODS}

    @property
    def breaches(self) -> Flags | None:
        """Runs × whole years, if the loan has a covenant."""
        debt = self.terms.debt
        if debt is None or debt.covenant_dscr is None:
            return None
        return self.statement.dscr < debt.covenant_dscr * (1 - 1e-9)

    @cached_property
    def returns(self) -> dict[str, Floats]:
        """By run, each measure that these terms give a meaning."""
        statement = self.statement
        found = {"npv": statement.npv}
        if self.terms.investment:
            found |= {"irr": statement.irr, "project_irr": statement.project_irr}
            found["lcoe_per_mwh"] = statement.lcoe()
            found["real_lcoe_per_mwh"] = statement.lcoe(real=True)
        dscr = statement.dscr
        if np.isfinite(dscr).any(axis=1).all():  # a sweep may end the loan sooner in some runs
            found["min_dscr"] = np.nanmin(dscr, axis=1)
            found["mean_dscr"] = statement.mean_dscr
        if statement.loan.amount:
            found["llcr"] = statement.llcr
        if np.isfinite(by_period := statement.period_dscr).any(axis=1).all():
            found["min_period_dscr"] = np.nanmin(by_period, axis=1)
        return found

    @cached_property
    def distributions(self) -> dict[str, dict[str, Estimate]]:
        """The mean and the quantiles of each return. Undefined runs leave the mean undefined."""
        return {
            name: {
                "mean": intervals.mean(runs) if np.isfinite(runs).all() else Estimate(math.nan),
                **{q: measures.ranked_quantile(runs, level) for q, level in QUANTILES.items()},
            }
            for name, runs in self.returns.items()
        }

    @cached_property
    def largest_cfar(self) -> dict[str, tuple[int, Estimate]]:
        """The month and the year, from 0, in which most is at risk; and how much."""
        return {
            period: measures.worst_cash_flow_at_risk(cash, self.terms.risk.level, a_year)
            for period, a_year in (("month", 12), ("year", 1))
            if (cash := self.cash(period)).size
        }

    @cached_property
    def measures(self) -> dict[str, Estimate]:
        """The figures by which strategies are compared."""
        statement, found = self.statement, {"npv": self.distributions["npv"]["mean"]}
        periods = [period for period in ("month", "year") if self.cash(period).size]
        for period in periods:
            negative = measures.is_negative(self.cash(period))
            found[f"cash_flow_per_{period}"] = intervals.mean(self.cash(period))
            found[f"probability_negative_{period}"] = intervals.probability(negative)
        if self.breaches is not None and self.breaches.size:
            found["probability_breach"] = intervals.probability(self.breaches.any(axis=1))
        if self.basis.runs > 1:  # one run would seem to have nothing at risk
            found |= self._tails(periods)
        if statement.reserve_targets.any():
            drawn = measures.is_negative(-statement.waterfall.reserve_drawn)
            found["probability_reserve_drawn"] = intervals.probability(drawn.any(axis=1))
        if self.terms.debt and self.terms.debt.lock_up_dscr:
            locked_up = statement.waterfall.locked_up.any(axis=1)
            found["probability_lock_up"] = intervals.probability(locked_up)
        if self.terms.prices.power:
            found["capture_rate"] = self._capture_rate()
        return found

    @cached_property
    def loan(self) -> Estimate:
        return loan_estimate(self.statement)

    def estimates(self, first: "Outcome") -> dict[str, Estimate]:
        """Every headline figure by name, with differences from the first strategy run by run."""
        found = dict(self.measures)
        if self is not first:
            found["npv_difference"] = intervals.mean(self.returns["npv"] - first.returns["npv"])
        for name, statistics in self.distributions.items():
            stem, per, unit = name.partition("_per_")
            found[name] = statistics["mean"]
            found |= {f"{stem}_{q}{per}{unit}": statistics[q] for q in QUANTILES}
            if name.endswith("irr"):
                found[f"{name}_undefined_runs"] = Estimate(int(np.isinf(self.returns[name]).sum()))
        statement = self.statement
        found["debt"], sums = self.loan, {"equity": statement.equity}
        sums |= {"opening_reserve": statement.opening_reserve, "debt_left": statement.debt_left}
        sums["run_is_cut_short"] = int(statement.is_cut_short)
        return found | {name: Estimate(value) for name, value in sums.items()}

    def _capture_rate(self) -> Estimate:
        """Against each year's own mean price, so that trends in price and output do not count."""
        basis = self.basis
        sold, days = basis.output.produced, basis.months.days.astype(np.float64)
        baseload = by_year(basis.output.prices[POWER] * basis.inflation * days) / by_year(days)
        return intervals.ratio(sold.spot.sum(axis=1), (by_year(sold.mwh) * baseload).sum(axis=1))

    def _tails(self, periods: list[str]) -> dict[str, Estimate]:
        risk, cash = self.terms.risk, self.statement.cash_before_reserve
        found = {f"largest_cfar_{period}": self.largest_cfar[period][1] for period in periods}
        if "year" in periods:
            found["mean_cfar_year"] = measures.mean_cfar(self.cash("year"), risk.level)
        paid_out, for_tax = self.statement.dates.paid_out, self.statement.tax_accrued
        found["reserve_needed"] = measures.reserve_needed(
            cash, risk.default_probability, paid_out, for_tax
        )
        found["probability_negative_npv"] = intervals.probability(self.returns["npv"] < 0)
        return found

    @cached_property
    def p_levels(self) -> dict[tuple[str, int], dict[str, Estimate]]:
        """By line and number of years: yearly values that are exceeded with each probability.

        Ten years is the mean of each run's first ten. One year's energy is any year of any run.
        One year's money is any of those ten, moved to their mean: a known trend is not a risk.
        Nor is the building of the farm, so the years count from when it is whole.
        """
        statement, found, built = self.statement, {}, years_building(self.basis.logs)
        for line in ("produced_mwh", "revenue", "cfads"):
            yearly = statement.months.whole_periods(getattr(statement, line))[:, built:]
            long = min(yearly.shape[1], _LONG_YEARS)
            if not long:
                continue
            first = yearly[:, :long]
            one = yearly if line == "produced_mwh" else first - first.mean(axis=0) + first.mean()
            samples = {long: first.mean(axis=1), 1: one}
            for years, sample in sorted(samples.items()):
                found[line, years] = {p: intervals.exceeded(sample, c) for p, c in P_LEVELS.items()}
        return found

    @cached_property
    def spread(self) -> dict[str, dict[str, float]]:
        """Each source's share of the variance of EBITDA: in a month, a year and the lifetime."""
        parts, months = self.sources(), self.statement.months
        lengths = {"month": 1, "year": 12, "life": months.whole}
        return {
            period: measures.variance_shares(
                {source: months.whole_periods(part, length) for source, part in parts.items()}
            )
            for period, length in lengths.items()
            if 0 < length <= months.whole
        }

    @property
    def loan_months(self) -> int:
        """The months of the run up to the loan's last payment."""
        paying = np.flatnonzero(self.statement.loan.principal)
        return int(paying[-1]) + 1 if paying.size else 0

    @cached_property
    def spread_in_loan(self) -> dict[str, float]:
        """`spread` in a year of the loan, if the run goes on: later years may have no contract."""
        months, years = self.statement.months, self.loan_months // 12
        if self.statement.loan_outlasts_run or not 0 < years < months.whole // 12:
            return {}
        parts = self.sources().items()
        return measures.variance_shares(
            {source: months.whole_periods(part, 12)[..., :years] for source, part in parts}
        )
