"""After a run: turn what its jobs, vessels and stores remember into records."""

from dataclasses import dataclass
from itertools import pairwise, starmap
from struct import Struct

import numpy as np

from desim.engine.accounting.costs import Ledger
from desim.engine.accounting.downtime import Downtime, days_log, lost_by_job
from desim.engine.accounting.energy import Energy
from desim.engine.accounting.farms import split_by_farm
from desim.engine.accounting.jobs import Jobs, service_totals
from desim.engine.accounting.outages import Outages
from desim.engine.accounting.payroll import Payroll
from desim.engine.logistics.dispatch import Dispatcher
from desim.engine.logistics.operations import Operations
from desim.engine.state.assets import Asset
from desim.engine.state.crews import Crew
from desim.engine.state.jobs import Task
from desim.engine.state.records import (
    ACTIVITIES,
    CAUSES,
    MISSING,
    OFF_HIRE,
    Coded,
    Columns,
    Records,
    Timelines,
    Totals,
)
from desim.engine.state.spares import Store
from desim.engine.state.vessels import Fleet
from desim.inputs.arrays import Floats, Ints, Seconds
from desim.scenario.access import Access, leg_of, useful_seconds
from desim.scenario.clock import HOUR, Calendar
from desim.scenario.staffing import Staffing, shift_of


@dataclass
class World:
    """The parts of a simulated farm."""

    access: Access
    operations: Operations
    assets: list[Asset]
    tasks: list[Task]
    fleets: list[Fleet]
    stores: list[Store]
    crews: list[Crew]
    staffing: Staffing
    dispatcher: Dispatcher

    def of_tasks(self, attribute: str, tasks: Ints) -> np.ndarray:
        return np.array([getattr(task, attribute) for task in self.tasks] or [0])[tasks]

    def names_of_tasks(self, attribute: str, tasks: Ints) -> Coded:
        own = [getattr(task, attribute) for task in self.tasks]
        names = sorted(set(own))
        return Coded(np.array([names.index(name) for name in own], dtype=np.int64)[tasks], names)


def write_up(world: World) -> Records:
    scenario, weather = world.access.scenario, world.access.weather
    end, jobs = scenario.calendar.end, Jobs.of(world.operations.jobs)
    closes, marks = jobs.closes(end), [job.phases for job in world.operations.jobs]
    trace = _trace(world, Timelines.of(marks, closes), end) if world.operations.trace else {}
    energy = Energy(scenario.farm, world.assets[: scenario.turbines], weather)
    outages = _outages(world, jobs, closes, end)
    downtime, daily = Downtime(outages, world.assets, energy, scenario.calendar.days).log(
        marks, closes
    )
    names = [asset.unit.name for asset in world.assets]
    ledger, parts = Ledger(scenario), _parts(world, jobs.task)
    payroll = Payroll(ledger, world.staffing, world.fleets)
    tables: dict[str, Columns] = {
        "jobs": _jobs_log(world, jobs, downtime) | {"materials": parts},
        "downtime": downtime,
        "days": days_log(daily, energy, weather),
        "vessels": _vessels_log(world, ledger),
        "costs": _costs_log(world, ledger, jobs, parts),
        **trace,
    }
    turbines = np.arange(scenario.turbines)
    potential_mwh = energy.between(turbines, np.zeros_like(turbines), np.full_like(turbines, end))
    services = service_totals(jobs, world.tasks, scenario)
    crews = [crew for crew in world.crews if crew.name]
    worked_hours = {crew.name: crew.worked_seconds / HOUR for crew in crews}
    totals: Totals = {
        "farm": {
            "turbine_hours": energy.turbine_hours(np.array([0, end]))[0],
            "co2_tonnes": ledger.co2_tonnes,
            **services.pop("farm"),
            "promoted_past_stops": world.dispatcher.promoted_past_stops,
            "technician_hours": sum(worked_hours.values()),
            "technician_shift_hours": sum(payroll.duty_hours.values()),
        },
        **services,
        "worked_hours_by_crew": worked_hours,
        "duty_hours_by_crew": payroll.duty_hours,
        "cost_by_crew": payroll.cost,
        "peak_technicians_by_crew": {crew.name: crew.peak for crew in crews},
        "technicians_by_crew": {
            name: group.technicians
            for name, group in world.staffing.groups.items()
            if group.technicians is not None
        },
        "cancelled_by_vessel": {fleet.name: fleet.cancelled for fleet in world.fleets},
        "potential_mwh_by_turbine": dict(zip(names, potential_mwh.tolist(), strict=False)),
        "hires_by_vessel": {
            f.name: float(sum(len(v.hires) for v in f.vessels)) for f in world.fleets
        },
        "demands_by_spare": {store.name: float(store.demands) for store in world.stores},
        "stock_outs_by_spare": {store.name: float(store.stock_outs) for store in world.stores},
        **{f"access:{fleet.name}": _access_by_month(world, fleet) for fleet in world.fleets},
    }
    if energy.is_phased:
        totals |= _turbine_hours(energy, scenario.calendar)
    if scenario.farm.layout:
        totals["cut_hours_by_vessel"] = {f.name: f.cut_seconds / HOUR for f in world.fleets}
    if scenario.farm.names:
        totals |= split_by_farm(scenario, tables, world.assets, energy, outages)
    return Records(tables, totals)


def _jobs_log(world: World, jobs: Jobs, downtime: Columns) -> Columns:
    tasks = jobs.task
    return {
        "job": np.arange(len(tasks)),
        "asset": Coded(jobs.asset, [asset.unit.name for asset in world.assets]),
        **{key: world.names_of_tasks(key, tasks) for key in ("mode", "kind", "component")},
        "raised": jobs.raised,
        "finished": jobs.finished,
        "visits": jobs.visits,
        "work_hours": jobs.done / HOUR,
        "lost_mwh": lost_by_job(downtime, len(tasks)),
        "required_hours": (jobs.work_seconds + world.of_tasks("towing_seconds", tasks)) / HOUR,
        "technicians": world.of_tasks("largest_team", tasks),
        "planned": world.of_tasks("planned", tasks),
        "defect": Coded(jobs.defect, sorted(world.access.scenario.defects)),
        "lapsed": jobs.lapsed,
        "event": _of_events(world, 0),
        "occurrence": _of_events(world, 1),
        "steps": world.of_tasks("steps", tasks),
        "steps_done": jobs.step + (jobs.finished != MISSING),
    }


def _turbine_hours(energy: Energy, calendar: Calendar) -> Totals:
    months, years = calendar.months().astype(str).tolist(), map(str, range(1, calendar.years + 1))
    by_month, by_year = map(energy.turbine_hours, (calendar.month_edges(), calendar.year_edges()))
    return {
        "turbine_hours_by_month": dict(zip(months, by_month.tolist(), strict=True)),
        "turbine_hours_by_year": dict(zip(years, by_year.tolist(), strict=True)),
    }


def _outages(world: World, jobs: Jobs, closes: Seconds, end: int) -> Outages:
    down = np.flatnonzero(jobs.down_from != MISSING)
    losses = world.of_tasks("loss", jobs.task[down]).astype(float)
    faults = Outages(down, jobs.asset[down], jobs.down_from[down], closes[down], losses)
    packed = b"".join(starmap(Struct("4d").pack, world.operations.work_outages))
    visits = np.frombuffer(packed).reshape(-1, 4)
    numbers, starts, ends = visits[:, :3].T.astype(np.int64)
    work = Outages(numbers, jobs.asset[numbers], starts, np.minimum(ends, end), visits[:, 3])
    return Outages.joined([faults, work])


def _vessels_log(world: World, ledger: Ledger) -> Columns:
    vessels = [vessel for fleet in world.fleets for vessel in fleet.vessels]
    spans = Timelines.of([vessel.marks for vessel in vessels], np.full(len(vessels), ledger.end))
    on_hire = np.flatnonzero(spans.states != OFF_HIRE)
    spans = Timelines(*(column[on_hire] for column in spans))
    firsts = spans.owners.searchsorted(np.cumsum([0, *(len(f.vessels) for f in world.fleets)]))
    for fleet, (first, stop) in zip(world.fleets, pairwise(firsts), strict=True):
        ledger.fuel(fleet, Timelines(*(column[first:stop] for column in spans)))
    mothers = np.full(len(vessels), MISSING)
    for number, vessel in enumerate(vessels):
        for daughter in vessel.daughters:
            mothers[vessels.index(daughter)] = number
    # Hires with no gap between them read as one.
    new_hire = np.zeros(len(on_hire), dtype=bool)
    new_hire[1:] = (spans.starts[1:] != spans.ends[:-1]) | (spans.owners[1:] != spans.owners[:-1])
    return {
        "vessel": Coded(spans.owners, [vessel.name for vessel in vessels]),
        "start": spans.starts,
        "end": spans.ends,
        "activity": Coded(spans.states, ACTIVITIES),
        "hire": new_hire.cumsum(),
        "mother": Coded(mothers[spans.owners], [vessel.name for vessel in vessels]),
    }


def _parts(world: World, tasks: Ints) -> Floats:
    """What each job's parts cost. A repair that was made on a warning has no random part."""
    parts, jobs = world.of_tasks("materials", tasks).astype(np.float64), world.operations.jobs
    for number, factor in world.operations.parts_factors.items():
        if not jobs[number].task.planned:
            parts[number] *= factor
    return parts


def _of_events(world: World, part: int) -> Coded:
    codes, names = np.full(len(world.operations.jobs), MISSING), dict[str, int]()
    for number, labels in world.operations.occurrences.items():
        codes[number] = names.setdefault(labels[part], len(names))
    return Coded(codes, list(names))


def _costs_log(world: World, ledger: Ledger, jobs: Jobs, parts: Floats) -> Columns:
    begun = np.flatnonzero((jobs.fitted_at != MISSING) & (jobs.fitted_at < ledger.end))
    tasks, fitted_at = jobs.task[begun], jobs.fitted_at[begun]
    ledger.materials(world.tasks, tasks, fitted_at, begun, parts[begun])
    for store in world.stores:
        uses = np.array([task.store is store for task in world.tasks], dtype=bool)[tasks]
        ledger.stock(store, fitted_at[uses])
    for fleet in world.fleets:
        ledger.hires(fleet)
    ledger.fixed_costs()
    return ledger.columns()


def _access_by_month(world: World, fleet: Fleet) -> dict[str, float]:
    """The share of shifts, by calendar month, that touch a window long enough for a visit."""
    access, scenario, staffing = world.access, world.access.scenario, world.staffing
    calendar, carrier = scenario.calendar, staffing.carrier(fleet.name)
    groups = [staffing.group(name) for name in staffing.manning[carrier] or [""]]
    group = min(groups, key=lambda each: each.season is not None)  # a summer team has no winter
    windows = access.on_site((leg_of(scenario, fleet.name),), group)
    if hired := scenario.vessels[carrier].hire_season:
        windows = windows.overlap(calendar.seasons(hired).joined())
    windows = windows.only(
        windows.lengths >= 2 * fleet.kind.transfer_seconds + useful_seconds(scenario, fleet.kind)
    )
    shifts = calendar.shifts(shift_of(scenario, fleet.kind, group), calendar.end)
    usable = np.searchsorted(windows.starts, shifts.ends) > np.searchsorted(
        windows.ends, shifts.starts, "right"
    )
    passed = calendar.month_edges().searchsorted(shifts.starts, "right") - 1
    months = (calendar.start.month - 1 + passed) % 12
    shares = np.bincount(months, usable, 12) / np.bincount(months, minlength=12)
    return {str(month): share for month, share in enumerate(shares.tolist(), 1)}


def _trace(world: World, phases: Timelines, end: int) -> dict[str, Columns]:
    visits = [visit for visit in world.operations.visits if visit[2] < end]
    names, crews = (sorted({str(visit[at]) for visit in visits}) for at in (1, 4))
    rows = np.array(
        [(j, names.index(v), a, min(b, end), crews.index(c), n) for j, v, a, b, c, n in visits],
        np.int64,
    ).reshape(-1, 6)
    return {
        "phases": {
            "job": phases.owners,
            "start": phases.starts,
            "end": phases.ends,
            "cause": Coded(phases.states, CAUSES),
        },
        "visits": {
            "job": rows[:, 0],
            "vessel": Coded(rows[:, 1], names),
            "start": rows[:, 2],
            "end": rows[:, 3],
            "crew": Coded(rows[:, 4], crews),
            "step": rows[:, 5],
        },
    }
