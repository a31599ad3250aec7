"""The sums of one run. Reports and comparisons read these, however many runs there are."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from desim.engine.state.records import ACTIVITIES, MISSING, Coded, Columns, Records, Totals
from desim.runner.unfinished import unfinished_cost
from desim.scenario.clock import HOUR
from desim.scenario.model import Scenario

Table = dict[str, Any]
_ROWS_AT_ONCE = 2**16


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
    causes, components, assets = downtime["cause"], jobs["component"], downtime["asset"]
    shape = (len(components.names), len(causes.names), len(causes.names))
    cells, by_turbine = np.zeros((2, math.prod(shape))), np.zeros(turbines)
    for first in range(0, len(causes.codes), _ROWS_AT_ONCE):  # a backlog has millions
        rows = slice(first, first + _ROWS_AT_ONCE)
        cell = components.codes.take(downtime["job"][rows]) * shape[1] + causes.codes[rows]
        cell = cell * shape[2] + downtime["root_cause"].codes[rows]
        hours = (downtime["end"][rows] - downtime["start"][rows]) / HOUR
        cells[0] += np.bincount(cell, downtime["lost_mwh"][rows], cells.shape[1])
        cells[1] += np.bincount(cell, hours * downtime["capacity_lost"][rows], cells.shape[1])
        by_turbine += np.bincount(assets.codes[rows], downtime["lost_mwh"][rows], turbines)
    totals = {
        f"lost_{unit}_by_{key}": dict(zip(names, sums.sum(axis=others).tolist(), strict=True))
        for key, names, others in (
            ("cause", causes.names, (0, 2)),
            ("root_cause", causes.names, (0, 1)),
            ("component", components.names, (1, 2)),
        )
        for unit, sums in zip(("mwh", "hours"), cells.reshape(2, *shape), strict=True)
    }
    turbines_mwh = dict(zip(assets.names[:turbines], by_turbine.tolist(), strict=True))
    return totals | {"lost_mwh_by_turbine": turbines_mwh}


def _costs(costs: Table, jobs: Table, vessels: list[str]) -> Totals:
    of_vessels = np.array(
        [name in ("vessel_hire", "mobilisation", "fuel") for name in costs["category"].names], bool
    )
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
    cells = spans["activity"].codes * len(kinds) + own
    sums = np.bincount(cells, hours, len(ACTIVITIES) * len(kinds)).reshape(len(ACTIVITIES), -1)
    return {
        f"{activity}_hours_by_vessel": dict(zip(kinds, by_kind, strict=True))
        for activity, by_kind in zip(ACTIVITIES, sums.tolist(), strict=True)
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
