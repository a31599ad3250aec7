"""The warnings of a simulation: too few runs, a growing backlog and missed services."""

import math

from desim.inputs.warnings import DesimWarning, warn, warn_again
from desim.report.numbers import count, listed, number, share
from desim.runner.services import EXPECTED_COMPLETION
from desim.studies.run.results import KpiResults

_FEWEST_RUNS = 10
_AVAILABILITY_PRECISION, _COST_PRECISION = 0.01, 0.05
PAST_STOPS = DesimWarning(
    "dispatch.front_after_days sends overdue jobs first while stopped turbines wait, which can "
    "cost many points of availability. Unless your operator does so, remove it.",
    code="overdue-services",
)


def too_short(services: list[str]) -> DesimWarning:
    names = listed([f"'{name}'" for name in services])
    return DesimWarning(
        f"The run is too short to judge whether {names} is kept up: none falls due over six "
        "months before its end. Raise years.",
        code="services-not-judged",
    )


def warn_of_earlier_rules() -> None:
    warn(
        "Release 1.0 simulated these runs, by rules that have since been corrected, and kept no "
        "root causes or service completion. Simulate the farm again for today's results.",
        code="earlier-rules",
    )


def warn_of(found: KpiResults) -> None:
    _warn_of_few_runs(found)
    if found.years_building:
        warn(
            f"The farm is still being built for {count(found.years_building, 'year')} of the run. "
            "Figures for a year are means over the whole run, but the one-year P50 and P90 are of "
            "the later years alone.",
            code="still-building",
        )
    warn_of_backlog(found)
    services = found.services
    if services.completion.mean < EXPECTED_COMPLETION:
        warn(
            f"Services are missed: only {share(services.completion.mean)} of '{services.worst}' "
            "is finished before the next falls due. That flatters cost and availability. "
            "Check that vessels and technicians can keep up.",
            code="missed-services",
        )
    if services.too_early:
        warn_again([too_short(services.too_early)])
    if found.mean("farm", "promoted_past_stops"):
        warn_again([PAST_STOPS])


def warn_of_backlog(found: KpiResults) -> None:
    if found.backlog and found.backlog.growing:
        warn(
            f"The backlog keeps growing: {number(found.backlog.middle)} jobs are open on average "
            f"in the middle third of the lifetime, and {number(found.backlog.last)} in the last. "
            "These averages therefore depend on the number of years. Check that vessels, "
            "technicians and spares can keep up.",
            code="growing-backlog",
        )


def _warn_of_few_runs(found: KpiResults) -> None:
    if found.runs == 1:
        warn(
            "One run is one possible outcome, so no figure has an interval. "
            f"Use --runs {2 * _FEWEST_RUNS} or more before relying on these numbers.",
            code="few-runs",
        )
        return
    availability, cost = found.kpis["availability_energy"], found.kpis["om_cost"]
    points = availability.half_width or 0
    cost_share = (cost.half_width or 0) / cost.mean if cost.mean else 0
    excess = max(points / _AVAILABILITY_PRECISION, cost_share / _COST_PRECISION)
    if found.runs < _FEWEST_RUNS:
        warn(
            f"{found.runs} runs are too few: rare, costly failures may be missing from them, and "
            f"the intervals are rough. Use --runs {2 * _FEWEST_RUNS} or more.",
            code="few-runs",
        )
    elif excess > 1:
        enough = 10 * math.ceil(found.runs * excess**2 / 10)
        warn(
            f"{count(found.runs, 'run')} are too few to be precise: energy availability is known "
            f"to ±{number(100 * points, 2)} points and O&M cost to ±{share(cost_share)}. About "
            f"{enough:,} runs would bring them within "
            f"±{count(100 * _AVAILABILITY_PRECISION, 'point')} and ±{share(_COST_PRECISION, 0)}.",
            code="few-runs",
        )
