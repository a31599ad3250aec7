"""The farm's daily energy at the day's prices, summed to months a few runs at a time."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from desim import Logs
from desim.plugins import bad_input
from desim.plugins.arrays import Floats, stream
from finance.months import Months, ratio
from finance.prices.market import POWER, Market
from finance.revenue.contracts import Sales
from finance.threads import for_each

_DAYS_A_CHUNK = 125_000


@dataclass(frozen=True)
class Production:
    """Runs × months. Sales are nominal, and scaled by the run's lasting error in yield."""

    potential: Sales
    produced: Sales
    prices: dict[str, Floats]
    """The month's mean of each price, in the money of the start date."""
    market_value: Floats
    """The nominal spot price, weighted by potential energy."""


def yield_factors(errors: Mapping[str, float], seed: int, runs: range, farm: str) -> Floats:
    """Each run's true yield over its logged yield: 1 plus a normal error from each source."""
    factors = np.ones(len(runs))
    for source, deviation in sorted(errors.items()):
        draws = [stream(seed, run, farm, "yield", source).standard_normal() for run in runs]
        factors += deviation * np.array(draws)
    return np.maximum(factors, 0)


def read_production(
    logs: Logs, months: Months, market: Market, seed: int, factors: Floats, inflation: Floats
) -> Production:
    """One run for each of `factors`. Logs of a single run stand for them all."""
    needs_wind = bool(market.processes[POWER].wind_effect_per_ms)
    if needs_wind:
        logs.require("days", "mean_wind_ms", purpose="a price that falls on windy days")
    shape = (len(factors), months.count)
    potential, produced = Sales(*np.zeros((4, *shape))), Sales(*np.zeros((4, *shape)))
    prices = {name: np.zeros(shape) for name in market.processes}
    daily_inflation = np.repeat(inflation, months.days)

    def add(chunk: range) -> None:
        rows = slice(chunk.start, chunk.stop)
        days = _days(logs, months, chunk if logs.runs > 1 else range(1), needs_wind)
        drawn = [logs.first_run + run for run in chunk]
        paths = market.paths(seed, drawn, months.dates, days.get("mean_wind_ms"))
        for name, path in paths.items():
            prices[name][rows] = months.sum_days(path) / months.days
        price = market.processes[POWER].within(months.dates, paths[POWER]).times(daily_inflation)
        for sales, column in ((potential, "potential_mwh"), (produced, "produced_mwh")):
            part = Sales.of_days(days[column] * factors[rows, None], price, months)
            for name, line in vars(sales).items():
                if getattr(part, name).any():  # zeros that are never written take no memory
                    line[rows] = getattr(part, name)

    runs, size = range(len(factors)), max(1, _DAYS_A_CHUNK // len(daily_inflation))
    for_each((runs[first : first + size] for first in runs[::size]), add)
    market_value = ratio(potential.spot, potential.mwh, prices[POWER] * inflation)
    return Production(potential, produced, prices, market_value)


def _days(logs: Logs, months: Months, runs: range, with_wind: bool) -> dict[str, Floats]:
    """Columns of the days table as runs × days. A missing day has no energy, and the mean wind."""
    columns = ["potential_mwh", "produced_mwh"] + ["mean_wind_ms"] * with_wind
    rows = logs.arrow("days", ["run", "date", *columns], runs)
    day = (rows["date"].to_numpy().astype("datetime64[D]") - months.edges[0]).astype(np.int64)
    run = rows["run"].to_numpy() - runs.start
    firsts = (months.edges[:-1] - months.edges[0]).astype(np.int64)
    monthly = len(firsts) > 1 and len(day) <= len(runs) * len(firsts) and np.isin(day, firsts).all()
    tables = {}
    for column in columns:
        is_wind = column == "mean_wind_ms"
        table = np.full((len(runs), int(months.days.sum())), np.nan if is_wind else 0.0)
        table[run, day] = rows[column].to_numpy()
        if monthly:  # a row for each month, whose energy meets all of that month's prices
            table = np.repeat(table[:, firsts] / (1 if is_wind else months.days), months.days, 1)
        tables[column] = _gaps_filled(table) if is_wind else table
    return tables


def _gaps_filled(wind_ms: Floats) -> Floats:
    gaps = np.isnan(wind_ms)
    if gaps.all(axis=1).any():
        cause = "mean_wind_ms is blank in the days table, and the price follows the wind"
        raise bad_input(cause, "Fill it in, or set prices.power.wind_effect_per_ms to 0")
    return np.where(gaps, np.nanmean(wind_ms, axis=1, keepdims=True), wind_ms)
