"""What a price that was learned from a farm's log may lack, with a figure for each lack."""

import math
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import pandas as pd

from desim.plugins import numbers
from finance.covers.kinds import WaveIndex, WindIndex
from finance.insurance.aggregation import Aggregates
from finance.insurance.plan import Plan

_NOTABLE = 0.1
"""Of the expected payout."""
_MOST_NAMED = 3
_SURE_TO_SIMULATE = 3
_STOP_DAYS, _REPAIR_COST = 100, 1e6
_DAYS_A_YEAR = 365.25
_RUNS_FOR_OUTPUT = 20


class Doubt(NamedTuple):
    code: str
    beside_premium: str
    warning: str


class _RareMode(NamedTuple):
    name: str
    stops: int
    per_year: float
    per_year_high: float
    prior_per_year: float
    payout: float

    def adds(self, per_year: float) -> float:
        """Claims are taken to rise in step with the rate."""
        return self.payout * max(per_year / self.per_year - 1, 0)

    @property
    def could_add(self) -> float:
        return self.adds(max(self.per_year_high, self.prior_per_year))


def doubts(aggregates: Aggregates) -> list[Doubt]:
    plan = aggregates.plan
    logs = plan.source.logs
    if all(isinstance(policy.cover, WaveIndex | WindIndex) for policy in plan.policies):
        return []
    if not logs.manifest:
        return list(_of_own_record(plan))
    scenario = logs.scenario or {}
    if not (basis := scenario.get("calibration")):
        return []
    return [
        *_of_stand_in(plan, basis),
        *_of_no_prior(plan, basis),
        *_of_rare_modes(aggregates, scenario, basis),
    ]


def _money(plan: Plan) -> numbers.Format:
    return numbers.money_in(plan.source.valuation.currency)


def _of_own_record(plan: Plan) -> Iterator[Doubt]:
    if plan.runs == 1:
        years = len(plan.calendar.dates) / _DAYS_A_YEAR
        span = f"{numbers.number(years)} years"
        yield _unseen(plan, span, 1 / years, plan.settings.turbine_mwh_per_year)


def _of_no_prior(plan: Plan, basis: Mapping[str, Any]) -> Iterator[Doubt]:
    if basis["prior_kept"]:
        return
    logs, years = plan.source.logs, basis["turbine_years"]
    days = logs.table("days", ["potential_mwh"], range(min(plan.runs, _RUNS_FOR_OUTPUT)))
    turbines = logs.turbines or 1
    turbine_mwh = float(days["potential_mwh"].mean()) * _DAYS_A_YEAR / turbines
    yield _unseen(plan, f"{numbers.number(years)} turbine-years", turbines / years, turbine_mwh)


def _unseen(plan: Plan, span: str, per_year: float, turbine_mwh: float | None) -> Doubt:
    """The yardstick is a loss that comes once in the record's length: e⁻¹ of records lack it."""
    money = _money(plan)
    costs = [f"{money(per_year * _REPAIR_COST)} a year for each {money(_REPAIR_COST)} it costs"]
    if stop := (turbine_mwh or 0) * plan.source.valuation.mean_price_per_mwh:
        lost = money(per_year * stop * _STOP_DAYS / _DAYS_A_YEAR)
        costs.insert(0, f"{lost} a year for each {_STOP_DAYS} days that it stops a turbine")
    return Doubt(
        "unseen-losses",
        f"Nothing is allowed for losses that the log lacks: one that comes once in its {span} "
        f"would add {costs[0]}.",
        f"A loss that comes once in {span} had a 37% chance of not being in the log, and one three "
        f"times as common a 5% chance. The first would add {', or '.join(costs)}, before the "
        "covers' terms. To price such losses, list them in a scenario, and calibrate with it.",
    )


def _of_stand_in(plan: Plan, basis: Mapping[str, Any]) -> Iterator[Doubt]:
    logs, rated_mw = plan.source.logs, basis.get("stand_in_mw")
    if rated_mw and math.isclose(logs.capacity_mw or 0, rated_mw * (logs.turbines or 0)):
        turbine = f"a stand-in turbine of {numbers.plain(rated_mw)} MW"
        yield Doubt(
            "stand-in-farm",
            f"It is for {turbine}.",
            f"The scenario was calibrated with no farm, so lost energy is that of {turbine} in "
            "stand-in weather. Calibrate with a scenario of your own farm before you quote.",
        )


def _of_rare_modes(
    aggregates: Aggregates, scenario: Mapping[str, Any], basis: Mapping[str, Any]
) -> Iterator[Doubt]:
    plan = aggregates.plan
    if not (years := plan.runs * len(plan.calendar.years)):
        return
    paid = pd.concat(aggregates.drivers)
    by_mode = paid[paid["kind"] == "mode"].groupby("name")["amount"].sum() / years
    modes = [
        _RareMode(name, **fitted | {"per_year": rate}, payout=float(by_mode.get(name, 0)))
        for name, fitted in basis["rare_modes"].items()
        if (rate := _rate_now(scenario, name, fitted["per_year"]))
    ]
    turbine_years = years * (plan.source.logs.turbines or 0)
    if unpriced := [
        f"'{mode.name}'"
        for mode in modes
        if not mode.payout and mode.per_year * turbine_years < _SURE_TO_SIMULATE
    ]:
        if len(unpriced) > _MOST_NAMED + 1:
            unpriced[_MOST_NAMED:] = [f"{len(unpriced) - _MOST_NAMED} more"]
        lack = f"These runs are too few to hold a claim for {numbers.listed(unpriced)}."
        yield Doubt("few-claims", lack, f"{lack} That does not make it free: simulate more runs.")
    # The rates' errors are independent, so they do not all reach their tops together.
    total = math.hypot(*(mode.could_add for mode in modes))
    if total > _NOTABLE * paid["amount"].sum() / years:
        largest = sorted(modes, key=lambda mode: -mode.could_add)[:_MOST_NAMED]
        named = [mode for mode in largest if mode.could_add > _NOTABLE * total] or largest
        money = _money(plan)
        yield Doubt(
            "rare-modes",
            f"Failures too rare for the log to measure, chiefly '{named[0].name}', could add "
            f"about {money(total)} a year to the expected payout.",
            f"A log of {numbers.number(basis['turbine_years'])} turbine-years cannot fix a rare "
            "failure's rate, and the premium's interval leaves that out. "
            + " ".join(_described(mode, money) for mode in named),
        )


def _rate_now(scenario: Mapping[str, Any], name: str, fitted: float) -> float:
    """The user may have changed it since, or removed the mode."""
    if name not in scenario["failures"]:
        return 0.0
    rates = scenario["failures"][name].get("per_year") or []
    return float((rates[0] if len(rates) == 1 else fitted) * scenario["reliability"]["rate_factor"])


def _described(mode: _RareMode, money: numbers.Format) -> str:
    rates = {
        "the prior's": mode.prior_per_year,
        "the rate's upper 95% bound of": mode.per_year_high,
    }
    adds = [
        f"{label} {numbers.number(rate)} would add about {money(mode.adds(rate))}"
        for label, rate in rates.items()
        if mode.adds(rate)
    ]
    return (
        f"'{mode.name}' ({mode.stops or 'none'} seen) pays {money(mode.payout)} a year at "
        f"{numbers.number(mode.per_year)} a turbine-year: {', and '.join(adds)}."
    )
