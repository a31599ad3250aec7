"""The least that it would cost to finish the repairs that are open at the end of a run."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from desim.engine.state.records import MISSING, Coded
from desim.inputs.arrays import Flags
from desim.scenario.model import Scenario
from desim.scenario.work import Visit

Table = Mapping[str, Any]


def unfinished_cost(jobs: Table, costs: Table, spans: Table, scenario: Scenario) -> float:
    """Parts not yet paid for, and the hire of vessels that are chartered for the work.

    A repair on a warning is left out: without monitoring, its fault would not yet be known.
    """
    left = np.flatnonzero((jobs["finished"] == MISSING) & ~jobs["planned"].astype(bool))
    if not len(left):
        return 0.0
    paid_for = costs["job"][_is(costs["category"], "materials")]
    cost = float(jobs["materials"][left[~np.isin(left, paid_for)]].sum())
    hours: dict[str, float] = defaultdict(float)
    for job in left:
        for name, own in _chartered_hours(jobs, int(job), scenario):
            hours[name] += own
    for name, own in hours.items():
        vessel = scenario.vessels[name]
        assert vessel.charter
        days = own / (vessel.shift.hours if vessel.shift else 24)
        if not _is_engaged(name, costs, spans, scenario):
            days = max(days, vessel.charter.days or 1)
            cost += vessel.charter.mobilisation_cost + vessel.charter.demobilisation_cost
        cost += days * vessel.day_rate
    return cost


def _is(column: Coded, name: str) -> Flags:
    return np.asarray(column.codes == [*column.names, name].index(name))


def _chartered_hours(jobs: Table, job: int, scenario: Scenario) -> Iterator[tuple[str, float]]:
    """The work that is left in each step which only a chartered vessel can do."""
    failure = scenario.failures[jobs["mode"].names[jobs["mode"].codes[job]]]
    steps: list[tuple[Visit, float]] = [(step, step.work_hours) for step in failure.steps]
    steps = steps[jobs["steps_done"][job] :] if steps else [(failure, 1.0)]
    hours = max(jobs["required_hours"][job] - jobs["work_hours"][job], 0)
    if failure.tow:  # the repair itself is made in port
        hours = min(hours, failure.tow.disconnect_hours + failure.tow.reconnect_hours)
    whole = sum(weight for _, weight in steps) or 1
    for step, weight in steps:
        for choice in filter(None, (step.vessel, step.support_vessel and (step.support_vessel,))):
            names = [name for name in choice if scenario.vessels[name].count]
            if names and all(scenario.vessels[name].charter for name in names):
                yield names[0], hours * weight / whole


def _is_engaged(name: str, costs: Table, spans: Table, scenario: Scenario) -> bool:
    """Whether it is on hire at the end, or has been called since its last hire."""
    own = [code for code, n in enumerate(spans["vessel"].names) if n.rpartition(" ")[0] == name]
    left_at = spans["end"][np.isin(spans["vessel"].codes, own)].max(initial=0)
    calls = _is(costs["unit"], "mobilisation") & _is(costs["item"], name)
    return bool(left_at >= scenario.calendar.end or (costs["time"][calls] >= left_at).any())
