"""The insured loss as KPIs, for `desim run --precision`."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from desim import Logs
from desim.plugins import Kpi, bad_input
from desim.plugins.arrays import Floats
from desim.plugins.intervals import Estimate
from finance.insurance.aggregation import Aggregates
from finance.insurance.arrays import sum_into
from finance.insurance.claims.payments import payments
from finance.insurance.claims.policies import needs_downtime
from finance.insurance.claims.programme import Programme
from finance.insurance.export.oasis import Events
from finance.insurance.losses.curves import Sample
from finance.insurance.losses.periods import Periods
from finance.insurance.losses.weighted import weighted_loss_at, weighted_mean
from finance.insurance.plan import make_plan
from finance.insurance.warnings import warn_of_last_year, warn_of_service_contracts
from finance.terms import Terms, load_terms

_RETURN_PERIODS = (10, 20, 25, 50, 100, 200, 250, 500, 1000)
_NAMES = {"insured_loss": None, **{f"insured_1_in_{t}": t for t in _RETURN_PERIODS}}


def kpis() -> dict[str, Kpi]:
    return {
        name: Kpi(
            _insured_by_year,
            partial(_estimate, period),
            _needs_detail,
            partial(_weighted, period),
            _unit,
        )
        for name, period in _NAMES.items()
    }


def aimed_at(aggregates: Aggregates) -> tuple[str, Estimate] | None:
    """The insured figure that decided the number of runs, whatever curves the terms ask for."""
    plan = aggregates.plan
    manifest, years = plan.source.logs.manifest, len(plan.calendar.years)
    name = (manifest.precision or {}).get("kpi") if manifest else None
    if name not in _NAMES or not (plan.policies and years):
        return None
    paid, period = pd.concat(aggregates.drivers), _NAMES[name]
    insured = sum_into(paid["cell"].to_numpy(), paid["amount"], plan.runs, years)
    return f"One year in {period:,}" if period else "Mean year", _estimate(period, insured)


def _needs_detail(scenario: Mapping[str, Any]) -> list[str]:
    terms = Terms.model_validate(scenario.get("finance") or {})
    covers, first = terms.covers.values(), next(iter(terms.strategies or {}), None)
    if first and terms.strategies[first].logs:
        cause = f"the covers are priced on the logs of the strategy '{first}', not on these runs"
        raise bad_input(cause, "Put first a strategy that has no logs of its own", key="--kpi")
    if not covers:
        cause = "the scenario has no cover, and so no insured loss"
        raise bad_input(cause, "Add one under finance.covers", key="--kpi")
    return ["downtime"] if any(map(needs_downtime, covers)) else []


def _unit(scenario: Mapping[str, Any]) -> str:
    currency = Terms.model_validate(scenario.get("finance") or {}).currency or scenario["currency"]
    return f"{currency} a year, at the prices of the start date"


def _insured_by_year(logs: Logs) -> Floats:
    """Runs × years of what the programme pays, with none of the tables of a quotation."""
    plan = make_plan(logs, load_terms(logs))
    warn_of_last_year(plan)
    warn_of_service_contracts(plan)
    years, batches = plan.calendar.years, []
    for losses in plan.source.batches(plan.runs):
        paid = Programme(losses, plan.policies, plan.calendar).pay_in_turn()
        made = payments(plan.policies, paid)
        events = Events(made.run, made.began, made.amount)
        batches.append(events.by_period(sum_into, years, losses.runs))
    return np.concatenate(batches)


def _estimate(return_period: int | None, insured: Floats) -> Estimate:
    """A year's mean, or the loss at a return period once the runs can show it."""
    year = np.arange(insured.shape[1])
    sample = Sample(insured, Periods(year, year + 1, year, year, per_year=1))
    if return_period is None:
        return sample.expected_payout()
    points = sample.read_at([return_period])[["loss", "loss_low", "loss_high"]].to_numpy()
    if not (len(points) and sample.values.any() and np.isfinite(points).all()):
        return Estimate(np.nan)
    return Estimate(*points[0].tolist())


def _weighted(return_period: int | None, insured: Floats, weights: Floats) -> Estimate:
    if return_period is None:
        return weighted_mean(insured, weights)
    return weighted_loss_at(insured, weights, return_period)
