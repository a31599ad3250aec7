"""Several farms with one fleet: whose each job, lost hour and cost is."""

from typing import Any

import numpy as np

from desim.engine.accounting.downtime import Downtime
from desim.engine.accounting.energy import Energy
from desim.engine.accounting.outages import Outages
from desim.engine.state.assets import Asset
from desim.engine.state.records import MISSING, Coded, Columns, Totals
from desim.inputs.arrays import Floats, Ints
from desim.scenario.clock import DAY, HOUR
from desim.scenario.model import Scenario

Table = dict[str, Any]


def split_by_farm(
    scenario: Scenario,
    tables: dict[str, Columns],
    assets: list[Asset],
    energy: Energy,
    outages: Outages,
) -> Totals:
    """Add each farm's columns to the `tables`, and give its totals."""
    names, calendar = scenario.farm.names, scenario.calendar
    jobs: Table = tables["jobs"]
    downtime: Table = tables["downtime"]
    farm_of = np.array([asset.farm for asset in assets], np.int32)
    jobs["farm"] = Coded(farm_of[jobs["asset"].codes], names)
    downtime["farm"] = Coded(farm_of[downtime["asset"].codes], names)
    costs = tables["costs"] = _split(
        tables["costs"], jobs, _shares(scenario, assets, jobs), scenario
    )
    totals: Totals = {}
    for number, name in enumerate(names):
        turbines = np.flatnonzero(farm_of[: scenario.turbines] == number)
        # No cable joins two farms, so each one's outages can be accounted alone.
        own = outages.only(np.flatnonzero(farm_of[outages.assets] == number))
        lost_mwh, days = Downtime(own, assets, energy, calendar.days).without_causes()
        potential_mwh = energy.of_turbines(turbines, np.arange(calendar.days + 1) * DAY)
        daily = {
            "potential_mwh": potential_mwh,
            "produced_mwh": np.maximum(potential_mwh - days.lost_mwh, 0),
            "down_hours": days.down_hours,
        }
        tables["days"] |= {f"{key}:{name}": values for key, values in daily.items()}
        amounts, category = costs["amount"] * (costs["farm"].codes == number), costs["category"]
        totals[f"farm:{name}"] = {key: float(values.sum()) for key, values in daily.items()} | {
            "lost_mwh": lost_mwh,
            "turbine_hours": float((calendar.end - energy.since[turbines]).clip(0).sum() / HOUR),
            "om_cost": float(amounts.sum()),
            "shared_cost": float(amounts[costs["job"] == MISSING].sum()),
            "years": scenario.years,
        }
        by_category = np.bincount(category.codes, amounts, len(category.names)).tolist()
        totals[f"cost_by_category:{name}"] = dict(zip(category.names, by_category, strict=True))
    return totals


def _shares(scenario: Scenario, assets: list[Asset], jobs: Table) -> Floats:
    """By month and farm, the share of the costs that belong to no job."""
    rule, turbines = scenario.farm.shared_costs_by, assets[: scenario.turbines]
    farms, edges = len(scenario.farm.names), scenario.calendar.month_edges()
    sizes = np.zeros((len(turbines), farms))
    for asset in turbines:
        sizes[asset.index, asset.farm] = 1 if rule == "turbines" else asset.kw
    since = np.array([asset.commissioned for asset in turbines])
    weights = ((edges[1:, None] - since) / np.diff(edges)[:, None]).clip(0, 1) @ sizes
    if rule == "work":
        worked = np.bincount(jobs["farm"].codes, jobs["work_hours"] * jobs["technicians"], farms)
        weights = np.broadcast_to(worked, weights.shape) if worked.any() else weights
    # Before any turbine runs, the farms pay by what they are building.
    weights = np.where(weights.any(axis=1, keepdims=True), weights, sizes.sum(axis=0))
    return np.asarray(weights / weights.sum(axis=1, keepdims=True))


def _split(costs: Table, jobs: Table, shares: Floats, scenario: Scenario) -> Table:
    """A job's cost is its farm's. Any other becomes a row for each farm that has a share."""
    months = np.searchsorted(scenario.calendar.month_edges()[1:-1], costs["time"], "right")
    parts, of_job = shares[months], costs["job"] != MISSING
    parts[of_job] = np.eye(shares.shape[1])[jobs["farm"].codes[costs["job"][of_job]]]
    rows, farms = np.nonzero(parts)
    split = {key: _taken(column, rows) for key, column in costs.items()}
    split["quantity"] *= parts[rows, farms]
    split["amount"] = split["quantity"] * split["rate"]
    return split | {"farm": Coded(farms, scenario.farm.names)}


def _taken(column: Any, rows: Ints) -> Any:
    return Coded(column.codes[rows], column.names) if isinstance(column, Coded) else column[rows]
