"""The sums of one run. Reports and comparisons read these, however many runs there are."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from desim.engine.state.records import ACTIVITIES, MISSING, Coded, Columns, Records, Totals
from desim.runner.unfinished import unfinished_cost
from desim.scenario.clock import HOUR
from desim.scenario.model import Scenario

Table = dict[str, Any]


def totals_of(records: Records, scenario: Scenario) -> Columns:
    tables: dict[str, Table] = records.tables
    jobs, days, costs = tables["jobs"], tables["days"], tables["costs"]
    totals = {
        **records.totals,
        **_downtime(tables["downtime"], jobs, scenario.turbines),
        **_costs(costs, jobs, sorted(scenario.vessels)),
        **_vessels(tables["vessels"], sorted(scenario.vessels)),
        **_over_time(jobs, days, costs, scenario),
    }
    totals["farm"] = totals["farm"] | {
        "potential_mwh": days["potential_mwh"].sum(),
        "produced_mwh": days["produced_mwh"].sum(),
        "lost_mwh": jobs["lost_mwh"].sum(),
        "down_hours": days["down_hours"].sum(),
        "om_cost": costs["amount"].sum(),
        "years": scenario.years,
        "jobs": len(jobs["job"]),
        "open_jobs": np.count_nonzero(_closed(jobs) == MISSING),
        "unfinished_cost": unfinished_cost(jobs, costs, tables["vessels"], scenario),
    }
    names = list(dict.fromkeys(name for values in totals.values() for name in values))
    codes = {name: code for code, name in enumerate(names)}
    return {
        "measure": Coded(
            np.repeat(np.arange(len(totals)), [len(v) for v in totals.values()]), list(totals)
        ),
        "name": Coded(
            np.array([codes[name] for values in totals.values() for name in values]), names
        ),
        "value": np.array(
            [value for values in totals.values() for value in values.values()], float
        ),
    }


def _closed(jobs: Table) -> np.ndarray:
    """When each job was finished or lapsed."""
    return np.asarray(np.maximum(jobs["finished"], jobs["lapsed"]))


def _sums(codes: Any, names: Sequence[str], values: np.ndarray) -> dict[str, float]:
    return dict(zip(names, np.bincount(codes, values, len(names)).tolist(), strict=True))


def _downtime(downtime: Table, jobs: Table, turbines: int) -> Totals:
    lost_mwh, roots = downtime["lost_mwh"], downtime["root_cause"]
    lost_hours = (downtime["end"] - downtime["start"]) / HOUR * downtime["capacity_lost"]
    components = Coded(jobs["component"].codes[downtime["job"]], jobs["component"].names)
    return {
        "lost_mwh_by_cause": _sums(downtime["cause"].codes, downtime["cause"].names, lost_mwh),
        "lost_hours_by_cause": _sums(downtime["cause"].codes, downtime["cause"].names, lost_hours),
        "lost_mwh_by_root_cause": _sums(roots.codes, roots.names, lost_mwh),
        "lost_hours_by_root_cause": _sums(roots.codes, roots.names, lost_hours),
        "lost_mwh_by_component": _sums(*components, lost_mwh),
        "lost_hours_by_component": _sums(*components, lost_hours),
        "lost_mwh_by_turbine": _sums(
            downtime["asset"].codes, downtime["asset"].names[:turbines], lost_mwh
        ),
    }


def _costs(costs: Table, jobs: Table, vessels: list[str]) -> Totals:
    of_vessels = np.isin(costs["category"].names, ("vessel_hire", "mobilisation", "fuel"))
    by_item = _sums(
        costs["item"].codes,
        costs["item"].names,
        costs["amount"] * of_vessels[costs["category"].codes],
    )
    plan = np.append(np.where(jobs["planned"], 0, 1), 2)[costs["job"]]
    return {
        "cost_by_category": _sums(
            costs["category"].codes, costs["category"].names, costs["amount"]
        ),
        "cost_by_vessel": {name: by_item.get(name, 0.0) for name in vessels},
        "cost_by_plan": _sums(plan, ("planned", "unplanned", "standing"), costs["amount"]),
    }


def _vessels(spans: Table, kinds: list[str]) -> Totals:
    kind_of = np.array(
        [kinds.index(name.rpartition(" ")[0]) for name in spans["vessel"].names], int
    )
    own, hours = kind_of[spans["vessel"].codes], (spans["end"] - spans["start"]) / HOUR
    return {
        f"{activity}_hours_by_vessel": _sums(own, kinds, hours * (spans["activity"].codes == code))
        for code, activity in enumerate(ACTIVITIES)
    }


def _over_time(jobs: Table, days: Table, costs: Table, scenario: Scenario) -> Totals:
    anniversaries = scenario.calendar.year_edges()[1:]
    month_ends = scenario.calendar.month_edges()[1:]
    years = [str(year + 1) for year in range(scenario.years)]
    months = scenario.calendar.months().astype(str).tolist()
    lost_mwh = days["potential_mwh"] - days["produced_mwh"]
    year_of_day = np.searchsorted(anniversaries, days["date"], "right")
    month_of_day, closed = np.searchsorted(month_ends, days["date"], "right"), _closed(jobs)
    finished = np.sort(closed[closed != MISSING])
    backlog = np.searchsorted(jobs["raised"], month_ends) - np.searchsorted(finished, month_ends)
    return {
        "om_cost_by_year": _sums(
            np.searchsorted(anniversaries, costs["time"], "right"), years, costs["amount"]
        ),
        "produced_mwh_by_year": _sums(year_of_day, years, days["produced_mwh"]),
        "lost_mwh_by_year": _sums(year_of_day, years, lost_mwh),
        "lost_mwh_by_month": _sums(month_of_day, months, lost_mwh),
        "potential_mwh_by_month": _sums(month_of_day, months, days["potential_mwh"]),
        "down_hours_by_month": _sums(month_of_day, months, days["down_hours"]),
        "down_hours_by_year": _sums(year_of_day, years, days["down_hours"]),
        "open_jobs_by_month": dict(zip(months, backlog.tolist(), strict=True)),
    }
