"""Covers and curves that these logs cannot support are refused before any is priced."""

from collections.abc import Iterator, Sequence

import pyarrow.compute as pc

from desim import InputError, Logs
from desim.plugins import bad_input, warn
from desim.plugins.settings import Problem
from desim.plugins.tables import CAUSES
from finance.covers.kinds import Indemnity, Plugged, PropertyDamage, Warranty, WaveIndex
from finance.covers.names import failures_of, name_problems, named, year_problems
from finance.covers.settings import Curve, Insurance
from finance.insurance.claims.policies import Policy
from finance.insurance.losses.ground_up import PARTS
from finance.insurance.losses.own_logs import CompletedLogs
from finance.insurance.losses.periods import LogCalendar, Periods

PROGRAMME = "whole programme"
NO_COVER = "no cover"


def check_covers(
    policies: Sequence[Policy],
    settings: Insurance,
    calendar: LogCalendar,
    given: Logs,
    own: CompletedLogs,
) -> None:
    problems = list(_shared_problems(settings, calendar, own.logs, bool(policies)))
    for policy in policies if not problems else ():
        _require_tables(policy, given, own)
        found = _period_problems(policy, own)
        problems += [Problem(c, r, key=f"covers.{policy.name}{key}") for key, c, r in found]
        problems += name_problems(policy.name, policy.cover, _known_names(policy, own.logs))
    if problems:
        raise InputError(*problems)


def check_curve(
    name: str,
    curve: Curve,
    periods: Periods,
    own: CompletedLogs,
    policies: Sequence[Policy],
    required: bool,
) -> bool:
    """Whether the logs can draw this curve. If they cannot and it was asked for, say why."""
    if not len(periods) or (own.monthly and curve.period == "week"):
        cause = f"the logs hold no whole {curve.period} in these years and months"
        remedy = "Choose another period, or use longer logs with a row for each day"
    elif not (curve.ground_up or policies):
        cause, remedy = "there is no cover to set this loss", "Add one under covers"
    elif curve.largest_occurrence and not (
        curve.ground_up or any(p.by_occurrence for p in policies)
    ):
        cause, remedy = "no cover pays by occurrence", "Remove largest_occurrence"
    elif curve.largest_occurrence and curve.ground_up and not own.has_occurrences(curve.ground_up):
        cause = "the logs have no occurrences of this loss"
        remedy = "Add a downtime table, or a job column to the costs"
    else:
        return True
    if required:
        raise bad_input(cause, remedy, key=f"insurance.curves.{name}")
    return False


def _shared_problems(
    settings: Insurance, calendar: LogCalendar, logs: Logs, covered: bool
) -> Iterator[Problem]:
    years = int((calendar.anniversaries < len(calendar.dates)).sum())
    yield from year_problems(settings, years)
    for_spread = covered and set(settings.pricing.loads) - {"expected_value"}
    if for_spread and (logs.first_run + logs.runs) * len(calendar.years) < 2:
        cause = "a load for spread needs at least two whole years"
        remedy = "Use expected_value_load alone, or longer logs"
        yield Problem(cause, remedy, key="insurance.pricing")
    if settings.labour_per_hour:
        logs.require("jobs", "technicians", "work_hours", purpose="labour_per_hour")


def _require_tables(policy: Policy, given: Logs, own: CompletedLogs) -> None:
    cover, logs, purpose = policy.cover, own.logs, f"the cover '{policy.name}'"
    if policy.needs_downtime:
        logs.require("downtime", "start", "end", purpose=purpose)
    if policy.by_occurrence:
        _require_occurrences(policy, given, own, purpose)
    if isinstance(cover, Indemnity) and cover.occurrence == "defect":
        given.require("jobs", "defect", purpose=f"the occurrences of {purpose}")
    if isinstance(cover, PropertyDamage) and cover.serial_scale:
        given.require("jobs", "defect", purpose=f"the serial scale of {purpose}")
    if isinstance(cover, PropertyDamage) and cover.vessel_sublimit is not None:
        given.require("costs", "category", purpose=f"the vessel sublimit of {purpose}")
    if isinstance(cover, WaveIndex):
        given.require("days", f"{cover.daily}_wave_m", purpose=purpose)
    if isinstance(cover, Warranty):
        _require_for_warranty(cover, logs, purpose)


def _require_occurrences(policy: Policy, given: Logs, own: CompletedLogs, purpose: str) -> None:
    chosen = [column for _, column, names in named(policy.cover) if names]
    if chosen:
        given.require("jobs", *chosen, purpose=purpose)
    if policy.loss != "repair_cost":
        if "lost_mwh" in own.unassigned:
            own.logs.require("downtime", "start", "end", purpose=purpose)
        if chosen and own.logs.has("downtime"):
            given.require("downtime", "job", purpose=purpose)
    if "repair_cost" in PARTS[policy.loss] and "repair_cost" in own.unassigned:
        own.logs.require("costs", "job", purpose=purpose)
    own.logs.require("jobs", "job", "raised", purpose=purpose)


def _require_for_warranty(cover: Warranty, logs: Logs, purpose: str) -> None:
    if cover.excused:
        logs.require("downtime", "cause", purpose=purpose)
    if cover.basis == "time" and not logs.has("downtime"):
        logs.require("days", "down_hours", purpose=purpose)


def _period_problems(policy: Policy, own: CompletedLogs) -> Iterator[tuple[str, str, str]]:
    """Each as the key within the cover, the cause and the remedy."""
    cover, logs = policy.cover, own.logs
    if policy.name in (PROGRAMME, NO_COVER):
        yield "", "the results use this name for a row of their own", "Rename the cover"
    if not len(policy.periods):
        annual = cover.aggregate_deductible or cover.aggregate_limit
        period = "year" if annual else cover.period
        cause = f"the logs hold no whole {period} in which it is in force"
        yield "", cause, "Use longer logs, or a shorter period with no aggregate terms"
    elif policy.line <= 0:
        yield ".aggregate_deductible", "a year's claims can never pass it", "Lower it"
    if own.monthly and (cover.period == "week" or isinstance(cover, WaveIndex | Plugged)):
        yield "", "the days table has a row a month", "Give a row for each day"
    elif isinstance(cover, WaveIndex):
        column = f"{cover.daily}_wave_m"
        if not logs.manifest and logs.days[column].isna().any():
            yield "", f"some days have no {column}", "Fill them in, or remove those rows"
        if cover.strike_days >= max(policy.periods.end - policy.periods.start, default=366):
            yield ".strike_days", f"no {cover.period} has more days than this", "Lower it"
    if isinstance(cover, Warranty) and cover.basis == "time":
        if not (logs.turbines or cover.turbines):
            yield "", "the logs do not state the farm's size", "Add turbines, or set basis: energy"
        elif logs.turbines and cover.turbines not in (None, logs.turbines):
            yield ".turbines", f"the run has {logs.turbines} turbines", "Remove it"


def _known_names(policy: Policy, logs: Logs) -> dict[str, set[str]]:
    """Those in the logs, and those of the scenario, where a rare mode may be in no run."""
    known = failures_of(logs.scenario or {}) | {"cause": set(CAUSES if logs.manifest else ())}
    for _, column, texts in named(policy.cover):
        if column == "cause":
            known[column] |= _found(logs, "downtime", column, set(texts) - known[column])
            continue
        found = _found(logs, "jobs", column, set(texts))
        for text in sorted(set(texts) & known[column] - found):
            warn(
                f"No run has a failure of '{text}', so '{policy.name}' pays nothing for it.",
                code="no-insured-failures",
            )
        known[column] |= found
    return known


def _found(logs: Logs, table: str, column: str, wanted: set[str]) -> set[str]:
    """The column's texts among repairs, read only until all those wanted have turned up."""
    found: set[str] = set()
    kind = ["kind"] if logs.has(table, "kind") else []
    for runs in logs.run_groups(table) if wanted else ():
        rows = logs.arrow(table, [column, *kind], runs)
        if kind:
            rows = rows.filter(pc.not_equal(rows["kind"].fill_null(""), "service"))
        found |= set(rows[column].unique().drop_null().to_pylist())
        if found >= wanted:
            break
    return found
