"""One run of a farm, from a scenario and its weather to its records."""

import gc
from collections.abc import Mapping

from desim.engine.accounting.bookkeeping import World, write_up
from desim.engine.logistics.backlog import Backlog
from desim.engine.logistics.charters import Charterer
from desim.engine.logistics.dispatch import Dispatcher
from desim.engine.logistics.hires import VesselProcess
from desim.engine.logistics.manning import man
from desim.engine.logistics.operations import Operations
from desim.engine.logistics.tasks import Planner
from desim.engine.overload import MEMORY_MB
from desim.engine.reliability.ageing import start_clocks
from desim.engine.reliability.breakdowns import Breakdowns
from desim.engine.reliability.events import occurrences, strikes
from desim.engine.reliability.failures import build_modes
from desim.engine.reliability.faults import draw_faults
from desim.engine.reliability.services import Schedule, due_times
from desim.engine.state.assets import build_assets
from desim.engine.state.chart import Chart
from desim.engine.state.clock import Clock
from desim.engine.state.draws import Streams
from desim.engine.state.ranking import Ranking
from desim.engine.state.records import Records
from desim.engine.state.spares import Store
from desim.engine.state.vessels import Fleet
from desim.scenario.access import Access
from desim.scenario.model import Scenario
from desim.scenario.staffing import Staffing
from desim.weather.series import Weather


def simulate_run(
    scenario: Scenario,
    weather: Weather,
    seed: int,
    run: int,
    *,
    trace: bool = False,
    weather_shares: Mapping[str, float] | None = None,
    staffing: Staffing | None = None,
    together: bool = False,
    memory_mb: int = MEMORY_MB,
) -> Records:
    """Simulate one run. With `trace`, also record every job's `phases` and `visits`.

    `weather_shares` give each event the long-run share of time that has its weather. Farms that
    are simulated `together` meet the same events and serial defects. If the backlog
    outgrows `memory_mb`, the run ends with `Overloaded`.
    """
    # Nearly all that a run allocates lasts until its end, so collecting sooner is wasted work.
    collecting = gc.isenabled()
    gc.disable()
    try:
        streams = Streams(seed, run, scenario.farm.name, together)
        backlog = Backlog(Clock(), Ranking(scenario.dispatch), trace=trace, memory_mb=memory_mb)
        access, staffing = Access(scenario, weather), staffing or Staffing(scenario)
        world = _build(access, staffing, streams, backlog, weather_shares or {})
        world.operations.clock.run(scenario.calendar.end, world.dispatcher.dispatch)
        world.operations.close(scenario.calendar.end)
        records = write_up(world)
        _dismantle(world)
        return records
    finally:
        if collecting:
            gc.enable()


def _dismantle(world: World) -> None:
    """Free the long lists at once, and do not leave them for the collector to search."""
    world.operations.jobs.clear()
    world.operations.work_outages.clear()
    for asset in world.assets:
        asset.faults.clear()
    for vessel in (vessel for fleet in world.fleets for vessel in fleet.vessels):
        vessel.marks.clear()


def _build(
    access: Access,
    staffing: Staffing,
    streams: Streams,
    backlog: Backlog,
    shares: Mapping[str, float],
) -> World:
    """Everything is made in name order, so that the order of keys in a file changes nothing."""
    scenario, clock = access.scenario, backlog.clock
    env, operations = clock.env, Operations(backlog, bundle=scenario.dispatch.bundle)
    assets = build_assets(scenario)
    fleets = {n: Fleet(env, scenario, n, staffing.count(n)) for n in sorted(scenario.vessels)}
    for fleet in fleets.values() if scenario.farm.layout else ():
        fleet.chart = Chart(scenario, fleet.kind, assets)
    crews = man(env, staffing, fleets)
    stores = {name: Store(name, spare, streams) for name, spare in sorted(scenario.spares.items())}
    planner = Planner(access, staffing, fleets, stores, crews)

    for fleet in fleets.values():
        for vessel in () if fleet.kind.mother else fleet.vessels:
            process = VesselProcess(vessel, backlog, access)
            if charter := fleet.kind.charter:
                env.process(Charterer(process, charter).spot_hires(streams))
            else:
                env.process(process.standing_hire())

    modes = build_modes(scenario, assets, planner, streams)
    Breakdowns(operations, modes, assets, draw_faults(scenario, modes, assets, streams))
    dues = {
        n: due_times(n, s, assets, scenario.calendar, streams) for n, s in scenario.services.items()
    }
    start_clocks(operations, scenario, modes, dues)
    for name, event in sorted(scenario.events.items()):
        falls = occurrences(name, scenario, access.weather, shares, streams)
        env.process(strikes(operations, name, event, falls, modes))
    for name, service in sorted(scenario.services.items()):
        schedule = Schedule(operations, service, planner.service(name, service), modes)
        env.process(schedule.process(dues[name], scenario.dispatch.front_after_days))
    return World(
        access,
        operations,
        assets,
        planner.tasks,
        list(fleets.values()),
        list(stores.values()),
        list(crews.values()),
        staffing,
        Dispatcher(operations),
    )
