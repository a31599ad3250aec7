"""Each strategy's contracts applied to the logs: where other analyses take their arrays from."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from desim import Logs, read_logs
from desim.plugins import bad_input
from desim.plugins.arrays import Floats
from finance.cashflow.basis import Basis, read_basis
from finance.cashflow.financing import with_loan
from finance.cashflow.lines import CoverFlows
from finance.cashflow.statement import Statement
from finance.costs.other import other_costs
from finance.costs.service import Damages, Takeover, damages
from finance.costs.settings import OtherCost
from finance.costs.vessels import Repricing
from finance.months import ratio
from finance.phases import capex_delays
from finance.prices.market import POWER
from finance.revenue.contracts import Sales, delivered_mwh, revenue
from finance.terms import Strategy, Terms

BASE = "base"


@dataclass(frozen=True)
class Projection:
    """One strategy. Arrays are runs × months, in nominal money."""

    name: str
    terms: Terms
    """With the strategy's contracts in place."""
    basis: Basis
    covers: CoverFlows | None = None
    """Premiums and recoveries, if they are in the accounts."""

    @cached_property
    def statement(self) -> Statement:
        mwh, earned = self._sold()
        opex = self._om_cost(self.basis.output.prices) + self._other_costs(mwh, earned)
        terms, months = self.terms, self.basis.months
        delays = capex_delays(self.basis.logs, terms, months)
        unfunded = Statement(terms, months, mwh, earned, opex, covers=self.covers, delays=delays)
        with self.terms.locating():
            return with_loan(unfunded)

    @cached_property
    def damages(self) -> dict[str, Damages]:
        """By the name of each service contract that has a guarantee."""
        basis, potential = self.basis, self.basis.output.potential
        return {
            name: damages(
                contract,
                self._repricing({}),
                basis.jobs,
                potential.mwh,
                self._revenue(potential),
                self.fee(contract),
                self.terms.inflation,
            )
            for name, contract in self.terms.other_costs.items()
            if contract.guarantee
        }

    def fee(self, contract: OtherCost) -> Floats:
        months, exchange = self.basis.months, self.basis.exchange
        return other_costs([contract], *self._sold(), months, exchange, self.terms.inflation)

    def takeover(self, prices: Mapping[str, Floats]) -> Takeover:
        return Takeover(self.basis.jobs, self._repricing(prices), self.terms.vessel_contracts)

    @property
    def lost_price_per_mwh(self) -> Floats:
        """What a MWh that the logs show as lost would have earned, under contracts and prices."""
        output = self.basis.output
        lost = output.potential - output.produced
        typical = ratio(self._revenue(output.potential), output.potential.mwh, output.market_value)
        price = ratio(self._revenue(lost), np.where(lost.mwh > 1e-6, lost.mwh, 0), typical)
        return price * self.basis.yield_factor[:, None]

    def vessel_factor(self, category: str, vessel: str) -> Floats:
        """What one more unit of a vessel's logged hire, mobilisation or fuel would cost."""
        contracts = self.terms.vessel_contracts.get(vessel, ())
        return self._repricing(self.basis.output.prices).factor(category, vessel, contracts)

    def sources(self) -> dict[str, Floats]:
        """EBITDA less its mean over the runs, split into parts that add up to it.

        Each part is what changes when one more thing takes its own value in place of its mean:
        `wind`, the lasting error in `yield`, `availability`, O&M `costs`, and then `prices`.
        """
        output, statement = self.basis.output, self.statement
        potential, produced = output.potential.mwh, output.produced.mwh
        price = ratio(statement.revenue.mean(axis=0), produced.mean(axis=0), 0)
        available = ratio(produced.mean(axis=0), potential.mean(axis=0), 0)
        wind = ratio(potential, self.basis.yield_factor[:, None], potential.mean(axis=0))
        mean_prices = {name: path.mean(axis=0) for name, path in output.prices.items()}

        def margin(mwh: Floats) -> Floats:
            return price * mwh - self._other_costs(mwh, price * mwh)

        insured = statement.recoveries - statement.premiums
        steps = {
            "wind": margin(wind * available),
            "yield": margin(potential * available),
            "availability": margin(produced),
            "costs": margin(produced) - self._om_cost(mean_prices) + insured,
            "prices": statement.ebitda,
        }
        for step in steps.values():  # in place, as each is as large as the statement
            step -= step.mean(axis=0)
        for later, earlier in pairwise(reversed(steps.values())):
            later -= earlier
        return steps

    def _sold(self) -> tuple[Floats, Floats]:
        """Energy after any curtailment, and what it earns."""
        produced = self.basis.output.produced
        mwh = delivered_mwh(produced, self.terms.revenue, self.basis.months)
        return mwh, self._revenue(produced)

    def _revenue(self, sales: Sales) -> Floats:
        basis = self.basis
        value = basis.output.market_value
        return revenue(sales, value, self.terms.revenue, basis.months, basis.exchange)

    def _other_costs(self, mwh: Floats, earned: Floats) -> Floats:
        basis, costs = self.basis, self.terms.other_costs.values()
        return other_costs(costs, mwh, earned, basis.months, basis.exchange, self.terms.inflation)

    def _repricing(self, prices: Mapping[str, Floats]) -> Repricing:
        basis, of_costs = self.basis, {name: prices[name] for name in prices if name != POWER}
        return Repricing(
            basis.ledger, basis.fleet, basis.months, basis.exchange, basis.inflation, of_costs
        )

    def _om_cost(self, prices: Mapping[str, Floats]) -> Floats:
        """The cost log at these prices, under the strategy's contracts, less any damages."""
        cost = self.takeover(prices).left(self.terms.other_costs.values())
        return cost - sum(each.paid for each in self.damages.values())


def projections(
    logs: Logs, terms: Terms, runs: int | None = None, seed: int | None = None
) -> Iterator[Projection]:
    """Each strategy in turn, on the same runs and prices; one named `base` if there is none."""
    with terms.locating():
        basis = read_basis(logs.of_farm(terms.only_farm), terms, runs, seed)
        for name, strategy in (terms.strategies or {BASE: Strategy()}).items():
            own = basis if strategy.logs is None else _other_basis(name, terms, basis)
            yield Projection(name, terms.with_strategy(strategy), own)


def project(logs: Logs, terms: Terms) -> Projection:
    """The first strategy alone, or the terms as they stand if they name none."""
    return next(projections(logs, terms))


def _other_basis(name: str, terms: Terms, basis: Basis) -> Basis:
    other, key = read_logs(terms.strategies[name].logs or ""), f"strategies.{name}.logs"
    other = other.of_farm(terms.only_farm)
    if (other.start, other.end) != (basis.logs.start, basis.logs.end):
        dates = [f"{logs.start:%Y-%m-%d} to {logs.end:%Y-%m-%d}" for logs in (other, basis.logs)]
        cause = f"these logs run from {dates[0]}, and the others from {dates[1]}"
        raise bad_input(cause, "Simulate both with the same start and years", key=key)
    if other.runs < min(basis.runs, basis.logs.runs):
        cause = f"these logs hold {other.runs:,} runs, and the others {basis.runs:,}"
        raise bad_input(cause, f"Simulate more, or pass --runs {other.runs}", key=key)
    in_one_currency = terms.model_copy(update={"currency": basis.exchange.home or None})
    return read_basis(other, in_one_currency, basis.runs, basis.seed, like=basis)
