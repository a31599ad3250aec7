"""What the logs and the market give every strategy, before any contract is signed."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from desim import Logs
from desim.plugins import bad_input
from desim.plugins.arrays import Floats
from desim.plugins.tables import CATEGORIES
from finance.checks import check_length, check_names, check_services, flat_price, named_lines
from finance.costs.jobs import JobLogs
from finance.costs.ledger import FUEL, HIRE, Ledger, read_ledger
from finance.costs.vessels import Fleet
from finance.currency import Exchange
from finance.months import Months
from finance.prices.correlations import with_correlations
from finance.prices.market import POWER, Market
from finance.prices.models import PriceModel, price_model
from finance.prices.processes import Process
from finance.revenue.output import Production, read_production, yield_factors
from finance.terms import Terms


@dataclass(frozen=True)
class Basis:
    """Arrays are runs × months, unless they are the same in every run or every month."""

    logs: Logs
    seed: int
    months: Months
    exchange: Exchange
    inflation: Floats
    """By month: 1 in the first year."""
    yield_factor: Floats
    """By run: the lasting error by which logged energy has been multiplied."""
    models: tuple[PriceModel, ...]
    market: Market
    output: Production
    ledger: Ledger
    fleet: Fleet
    jobs: JobLogs

    @property
    def runs(self) -> int:
        return len(self.yield_factor)

    @property
    def cost_index(self) -> Floats:
        """By month: turns an amount of the cost log into nominal money of the accounts."""
        return self.inflation * self.exchange.rate(self.logs.currency)


def read_basis(
    logs: Logs,
    terms: Terms,
    runs: int | None = None,
    seed: int | None = None,
    *,
    like: Basis | None = None,
) -> Basis:
    """Read the logs once for all of the strategies. With `like`, share its prices and yields."""
    runs = runs or logs.runs
    if runs > logs.runs > 1:
        cause = f"{runs:,} runs are asked for, and the logs hold {logs.runs:,}"
        raise bad_input(cause, "Ask for fewer, or simulate more", file=logs.folder)
    seed = seed if seed is not None else logs.seed or 0
    scenario = logs.scenario or {}
    months = Months(logs.start.date(), logs.end.date())
    check_length(terms, months.whole)
    exchange = Exchange(terms.currency or logs.currency or "", terms.exchange_rates)
    inflation = months.index(terms.inflation)
    fleet = Fleet(scenario.get("vessels", {}))
    ledger = _ledger(logs, terms, months, runs, exchange)
    check_names(terms, {*ledger.vessels, *fleet.vessels}, {*ledger.categories, *CATEGORIES})
    jobs = JobLogs(logs, months, runs)
    check_services(terms, logs.scenario, jobs.names)
    if like:
        models, market, factors = like.models, like.market, like.yield_factor
    else:
        models, market = _market(logs, terms, months, exchange, ledger, fleet)
        drawn = range(logs.first_run, logs.first_run + runs)
        factors = yield_factors(terms.yield_uncertainty, seed, drawn, _farm_name(logs))
    output = read_production(logs, months, market, seed, factors, inflation)
    return Basis(
        logs,
        seed,
        months,
        exchange,
        inflation,
        factors,
        models,
        market,
        output,
        ledger,
        fleet,
        jobs,
    )


def _farm_name(logs: Logs) -> str:
    """A user's own logs have none, so their energy tells one farm's errors from another's."""
    if name := (logs.scenario or {}).get("farm", {}).get("name"):
        return str(name)
    return f"{logs.arrow('days', ['potential_mwh'], 0)[0].to_numpy().sum():.0f} MWh"


def _ledger(logs: Logs, terms: Terms, months: Months, runs: int, exchange: Exchange) -> Ledger:
    vessels, categories = named_lines(terms)
    ledger = read_ledger(
        logs,
        months,
        min(runs, logs.runs),
        exchange.rate(logs.currency),
        vessels=vessels,
        categories=categories,
        fuel=terms.prices.fuel is not None,
    )
    return ledger if logs.runs > 1 else ledger.repeated(runs)


def _market(
    logs: Logs, terms: Terms, months: Months, exchange: Exchange, ledger: Ledger, fleet: Fleet
) -> tuple[tuple[PriceModel, ...], Market]:
    rate = exchange.rate(logs.currency)
    own_price = (logs.scenario or {}).get("price_per_mwh", 0) * rate or None
    models, offset = [], logs.manifest.utc_offset_hours if logs.manifest else 0
    for name, settings in terms.prices.by_name().items():
        if name == POWER:
            level, fallback = terms.price_per_mwh, own_price
        else:
            level, fallback = None, (fleet.day_rate(name) or 0) * rate or _logged_rate(name, ledger)
        models.append(price_model(name, settings, exchange, months.start, level, fallback, offset))
    flat = Process(flat_price(terms, own_price, months.count))
    processes = {POWER: flat} | {model.name: model.process for model in models}
    fitted, correlations = with_correlations(models, terms.prices.correlations)
    return fitted, Market(processes, correlations)


def _logged_rate(name: str, ledger: Ledger) -> float | None:
    line = (FUEL, None) if name == FUEL else (HIRE, name)
    quantity = float(np.sum(ledger.quantities[line]))
    return float(np.sum(ledger.amounts[line])) / quantity if quantity else None
