"""The audit: what must hold in any run's logs, whatever the scenario."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date

import numpy as np
import pyarrow as pa

from desim.inputs.arrays import Array
from desim.logs.files import TABLES
from desim.logs.reading import Logs
from desim.logs.run_tables import RunTables
from desim.logs.schema import SCHEMAS, TIME

_A_SECOND_IN_HOURS = 1.001 / 3600
_TIMES = [f"{t}.{f.name}" for t, schema in SCHEMAS.items() for f in schema if f.type == TIME]


def _first(rows: Array) -> Array:
    """The first true row, as something to loop over."""
    return rows.nonzero()[0][:1]


def _in_turn(owners: Array, times: Array, later: Array) -> Array:
    """The order of rows by owner, then by time, and at one instant with the `later` ones last."""
    ticks = times.view(np.int64)
    ticks = 2 * (ticks - ticks.min()) + later
    keys = owners.astype(np.int64) * (ticks.max() + 1) + ticks
    # Each owner's rows are nearly in order already, so two passes are quicker than one.
    grouped = np.argsort(owners.astype(np.int16), kind="stable")
    return np.asarray(grouped[np.argsort(keys[grouped], kind="stable")])


def _capacity(run: RunTables) -> Iterator[str]:
    assets = run["downtime.asset"]
    if not len(assets):
        return
    has_shares = run.has("downtime.capacity_lost")
    shares = run["downtime.capacity_lost"] if has_shares else np.ones(len(assets))
    # Rows that follow on from each other, and differ only in their cause, are one span.
    starts, ends = (run[f"downtime.{edge}"].view(np.int64) for edge in ("start", "end"))
    breaks = (starts[1:] != ends[:-1]) | (assets[1:] != assets[:-1]) | (shares[1:] != shares[:-1])
    backwards = ends < starts
    (lasts,) = np.append(breaks | backwards[1:] | backwards[:-1], True).nonzero()
    firsts = np.append(0, lasts[:-1] + 1)
    # Each span is two events: its start takes its share, and its end gives it back.
    times = np.column_stack([starts[firsts], ends[lasts]]).ravel()
    order = _in_turn(assets[firsts].repeat(2), times, np.tile([True, False], len(firsts)))
    lost = np.column_stack([shares[firsts], -shares[firsts]]).ravel()[order].cumsum()
    for at in _first(lost > 1 + 1e-6):
        row = firsts[order[at] // 2]
        asset, start = run.shown("downtime.asset", row), run.shown("downtime.start", row)
        yield f"{asset} loses {lost[at]:.0%} of its capacity at {start}"
    for row in _first(shares < 0):
        yield f"{run.shown('downtime.asset', row)} loses a negative share of its capacity"


def _hires(run: RunTables) -> Iterator[str]:
    vessels, starts, ends = run["vessels.vessel"], run["vessels.start"], run["vessels.end"]
    if not len(vessels):
        return
    order = _in_turn(vessels, starts, ends > starts)
    earlier, later = order[:-1], order[1:]
    same = vessels[earlier] == vessels[later]
    faults = {"is in two places at": same & (starts[later] < ends[earlier])}
    if run.has("vessels.hire"):
        same_hire = same & (run["vessels.hire"][earlier] == run["vessels.hire"][later])
        faults["has a gap in its hire before"] = same_hire & (starts[later] > ends[earlier])
    for fault, rows in faults.items():
        for row in later[_first(rows)]:
            yield f"{run.shown('vessels.vessel', row)} {fault} {run.shown('vessels.start', row)}"


def _energy(run: RunTables) -> Iterator[str]:
    potential = run["days.potential_mwh"].sum()
    lost, logged = potential - run["days.produced_mwh"].sum(), run["downtime.lost_mwh"].sum()
    if run.differ(logged, lost, scale=potential):
        yield f"the days table loses {lost:,.3f} MWh, and the downtime table {logged:,.3f} MWh"


def _work(run: RunTables) -> Iterator[str]:
    done, needed = run["jobs.work_hours"], run["jobs.required_hours"]
    finished = ~np.isnat(run["jobs.finished"])
    excess = np.where(finished, np.abs(done - needed), done - needed)
    for row in _first(excess > _A_SECOND_IN_HOURS):
        yield f"job {run.shown('jobs.job', row)} got {done[row]:g} of its {needed[row]:g} hours"


def _steps(run: RunTables) -> Iterator[str]:
    steps, done = run["jobs.steps"], run["jobs.steps_done"]
    finished = ~np.isnat(run["jobs.finished"])
    for row in _first(np.where(finished, done < steps, done >= steps) | (done > steps)):
        yield f"job {run.shown('jobs.job', row)} has done {done[row]:g} of {steps[row]:g} steps"


def _lapses(run: RunTables) -> Iterator[str]:
    begun = (run["jobs.work_hours"] > 0) | ~np.isnat(run["jobs.finished"])
    for row in _first(begun & ~np.isnat(run["jobs.lapsed"])):
        yield f"job {run.shown('jobs.job', row)} lapsed, and was worked on"


def _daughters(run: RunTables) -> Iterator[str]:
    starts, ends, mothers = run["vessels.start"], run["vessels.end"], run["vessels.mother"]
    if not (mothers >= 0).any():
        return
    idle, working = (run.equals("vessels.activity", activity) for activity in ("idle", "work"))
    for code in np.unique(mothers[mothers >= 0]):
        name = run.shown("vessels.mother", int(np.argmax(mothers == code)))
        there = np.flatnonzero(run.equals("vessels.vessel", name) & (idle | working))
        there = there[np.argsort(starts[there])]
        gaps = np.cumsum(starts[there] != np.roll(ends[there], 1))
        trips = np.flatnonzero((mothers == code) & ~idle)
        first = np.searchsorted(starts[there], starts[trips], "right") - 1
        last = np.searchsorted(ends[there], ends[trips])
        within = (first >= 0) & (last < len(there))
        within[within] = gaps[first[within]] == gaps[last[within]]
        within[within] = first[within] <= last[within]
        for row in trips[_first(~within)]:
            craft, start = run.shown("vessels.vessel", row), run.shown("vessels.start", row)
            yield f"{craft} is out at {start}, while {name} is away"


def _crews(run: RunTables) -> Iterator[str]:
    def by_crew(measure: str) -> dict[str, float]:
        rows = np.flatnonzero(run.equals("totals.measure", measure)).tolist()
        return {run.shown("totals.name", row): run["totals.value"][row] for row in rows}

    peaks = by_crew("peak_technicians_by_crew")
    for name, size in by_crew("technicians_by_crew").items():
        if peaks.get(name, 0) > size:
            yield f"{peaks[name]:g} of the {size:g} in '{name}' are at work at once"


def _parts(run: RunTables) -> Iterator[str]:
    amounts = run["costs.amount"] * run.equals("costs.category", "materials")
    paid, due = run.sum_by_job("costs", amounts), run["jobs.materials"]
    not_yet = np.isnat(run["jobs.finished"]) & (paid == 0)
    for row in _first(run.differ(paid, due) & ~not_yet):
        job = run.shown("jobs.job", row)
        yield f"job {job} paid {paid[row]:,.2f} for parts that cost {due[row]:,.2f}"


def _amounts(run: RunTables) -> Iterator[str]:
    amount, product = run["costs.amount"], run["costs.quantity"] * run["costs.rate"]
    for row in _first(run.differ(amount, product)):
        time = run.shown("costs.time", row)
        yield f"the cost at {time} is {amount[row]:,.2f}, not {product[row]:,.2f}"


def _dates(run: RunTables) -> Iterator[str]:
    for name in filter(run.has, _TIMES):
        late = run[name] >= run.end if name == "days.date" else run[name] > run.end
        for row in _first((run[name] < run.start) | late):
            yield f"{name} holds {run.shown(name, row)}"


def _order(run: RunTables) -> Iterator[str]:
    spans = [("jobs.raised", "jobs.finished")]
    spans += [(f"{table}.start", f"{table}.end") for table in ("downtime", "vessels")]
    for start, end in spans:
        if run.has(start, end):
            for row in _first(run[end] < run[start]):
                yield f"{end} {run.shown(end, row)} is before {start} {run.shown(start, row)}"


def _numbers(run: RunTables) -> Iterator[str]:
    names = "days.potential_mwh days.produced_mwh downtime.capacity_lost downtime.lost_mwh"
    for name in filter(run.has, [*names.split(), "costs.amount"]):
        for row in _first(~np.isfinite(run[name])):
            yield f"{name} holds {run.shown(name, row)}"


def _totals(run: RunTables) -> Iterator[str]:
    sources = {
        "om_cost": "costs.amount",
        "potential_mwh": "days.potential_mwh",
        "produced_mwh": "days.produced_mwh",
        "down_hours": "days.down_hours",
    }
    farm = run.equals("totals.measure", "farm")
    for name, source in sources.items():
        stated = run["totals.value"][farm & run.equals("totals.name", name)]
        if len(stated) and run.has(source) and run.differ(stated[0], run[source].sum()):
            yield f"{name} is {stated[0]:,.2f}, but {source} sums to {run[source].sum():,.2f}"


@dataclass(frozen=True)
class Rule:
    text: str
    check: Callable[[RunTables], Iterator[str]]
    needs: str = ""


RULES = (
    Rule(
        "A turbine never loses more than all its capacity at once",
        _capacity,
        "downtime.asset downtime.start downtime.end",
    ),
    Rule(
        "A vessel's spans fill its hire without overlap",
        _hires,
        "vessels.vessel vessels.start vessels.end",
    ),
    Rule(
        "Potential less produced energy equals the energy lost in downtime",
        _energy,
        "days.potential_mwh days.produced_mwh downtime.lost_mwh",
    ),
    Rule(
        "Every finished job got its work hours",
        _work,
        "jobs.job jobs.finished jobs.work_hours jobs.required_hours",
    ),
    Rule(
        "A job is finished when all its steps are",
        _steps,
        "jobs.job jobs.finished jobs.steps jobs.steps_done",
    ),
    Rule(
        "A service that lapsed was never begun",
        _lapses,
        "jobs.job jobs.finished jobs.lapsed jobs.work_hours",
    ),
    Rule(
        "A daughter craft is out only while her mother is on station",
        _daughters,
        "vessels.vessel vessels.start vessels.end vessels.activity vessels.mother",
    ),
    Rule(
        "No group has more technicians at work than it has",
        _crews,
        "totals.measure totals.name totals.value",
    ),
    Rule(
        "Every finished job paid for its parts once",
        _parts,
        "jobs.job jobs.finished jobs.materials costs.job costs.category costs.amount",
    ),
    Rule("Each amount is its quantity times its rate", _amounts, "costs.quantity costs.rate"),
    Rule("Nothing is dated outside the run", _dates),
    Rule("Nothing ends before it starts", _order),
    Rule("Energy and money are finite numbers", _numbers),
    Rule("The farm's totals are the sums of the other tables", _totals, "totals.value"),
)


@dataclass
class Verdict:
    """One rule's result. A rule whose columns are absent is checked in no run."""

    rule: Rule
    runs_checked: int = 0
    runs_broken: int = 0
    examples: list[str] = field(default_factory=list)
    """From the first run that broke it."""


class AuditError(RuntimeError):
    """A simulation broke the rules of its own logs."""


def audit_run(run: RunTables) -> dict[Rule, list[str]]:
    """The breaches of each rule that this run has the columns for."""
    return {rule: list(rule.check(run)) for rule in RULES if run.has(*rule.needs.split())}


def assert_sound(tables: Mapping[str, pa.Table], start: date, end: date, name: str) -> None:
    found = audit_run(RunTables(tables, start, end))
    if breaches := [f"\n  {rule.text}: {case}." for rule in found for case in found[rule]]:
        raise AuditError(
            f"{name} failed its audit, so it is not kept. This is a fault in desim, not in your "
            "scenario: please report it." + "".join(breaches)
        )


def audit_logs(logs: Logs, advance: Callable[[int], None] | None = None) -> list[Verdict]:
    verdicts = {rule: Verdict(rule) for rule in RULES}
    for run in range(logs.runs):
        held = [name for name in TABLES if logs.has(name) and run < logs.runs_in(name)]
        tables = {name: logs.arrow(name, runs=run) for name in held}
        columns = RunTables(tables, logs.start, logs.end, rounded=logs.manifest is None)
        for rule, cases in audit_run(columns).items():
            verdict = verdicts[rule]
            verdict.runs_checked += 1
            verdict.runs_broken += bool(cases)
            verdict.examples = verdict.examples or [f"in run {run}, {case}" for case in cases]
        if advance:
            advance(1)
    return list(verdicts.values())
