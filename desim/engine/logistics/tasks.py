"""Turn the scenario's failures and services into tasks, each with its routes."""

from dataclasses import replace
from itertools import accumulate, pairwise

from desim.engine.logistics.charted_route import ChartedRoute
from desim.engine.logistics.shared_route import SharedRoute
from desim.engine.logistics.sole_routes import Berths, ConvoyRoute, ShoreRoute, TowRoute
from desim.engine.state.crews import Crew
from desim.engine.state.jobs import Needs, Task
from desim.engine.state.routes import Route, Timetable
from desim.engine.state.spares import Store
from desim.engine.state.vessels import Fleet
from desim.engine.state.windows import Windows
from desim.scenario.access import Access, Option, options_for, pause_of, useful_seconds
from desim.scenario.clock import NEVER, Shift, seconds
from desim.scenario.maintenance import Failure, Service
from desim.scenario.staffing import OWN, UNLIMITED, Staffing, shift_of
from desim.scenario.steps import JobStep, steps_of
from desim.scenario.work import Work
from desim.weather.windows import Spans


class Planner:
    def __init__(
        self,
        access: Access,
        staffing: Staffing,
        fleets: dict[str, Fleet],
        stores: dict[str, Store],
        crews: dict[str, Crew],
    ) -> None:
        self.access, self.scenario, self.staffing = access, access.scenario, staffing
        self.fleets, self.stores, self.crews = fleets, stores, crews
        self.berths = Berths(self.scenario.site.berths or UNLIMITED, list(fleets.values()))
        self.tasks: list[Task] = []
        """The first step of every kind of job, by number."""
        self._routes: dict[tuple[Option, str], Route] = {}
        self._needs: dict[tuple[object, ...], Needs] = {}

    def repair(self, name: str, failure: Failure) -> Task:
        in_work = 1.0 if failure.stop_for_work and failure.capacity_lost < 1 else 0.0
        return self._task(name, "repair", failure, failure.hours, failure.capacity_lost, in_work)

    def early_repair(self, name: str, work: Work) -> Task:
        return self._task(name, "repair", work, 1, 0.0, 1.0, planned=True)

    def service(self, name: str, service: Service) -> Task:
        lost, may_stop = service.capacity_lost, service.stops_after_days is not None
        return self._task(name, "service", service, 1, 0.0, lost, planned=True, may_stop=may_stop)

    def _task(
        self,
        name: str,
        kind: str,
        work: Work,
        hours: float,
        loss: float,
        loss_in_work: float,
        *,
        planned: bool = False,
        may_stop: bool = False,
    ) -> Task:
        steps = steps_of(self.scenario, work, hours or 1)
        fixed = [seconds(step.hours) if step.tow else 0 for step in steps]
        edges = [0.0, *accumulate(0 if step.tow else step.hours for step in steps)]
        needs = [self._needs_of(step) for step in steps]
        whole = Task(
            number=len(self.tasks),
            mode=name,
            kind=kind,
            component=work.component or name,
            needs=needs[0],
            materials=work.materials,
            store=self.stores[work.spare] if work.spare else None,
            organisation_seconds=seconds(work.organisation_hours),
            loss=loss,
            loss_in_work=loss_in_work,
            planned=planned,
            stays_stopped=work.stays_stopped and loss < 1,
            may_lose_output=bool(loss or work.stays_stopped or may_stop),
            steps=len(steps),
            towing_seconds=sum(fixed),
            largest_team=max(step.visit.technicians for step in steps),
        )
        tasks = [
            replace(
                whole,
                step=n,
                needs=needs[n],
                takes_part=step.takes_part,
                after_part=any(earlier.takes_part for earlier in steps[: n + 1]),
                shares=(edges[n] / edges[-1], edges[n + 1] / edges[-1]),
                fixed_seconds=fixed[n],
            )
            for n, step in enumerate(steps)
        ]
        for task, following in pairwise(tasks):
            task.following = following
        ahead: dict[Fleet, Task] = {}
        for task in reversed(tasks):
            ahead |= dict.fromkeys(task.needs.routes[0].charters, task)
            task.calls = list(ahead.items())
        self.tasks.append(tasks[0])
        return tasks[0]

    def _needs_of(self, step: JobStep) -> Needs:
        visit, options = step.visit, options_for(self.staffing, step) or [Option((), OWN)]
        routes = [self._route(option, step.place) for option in options]
        weather = (visit.max_wave_m, visit.max_wind_ms, visit.wind_at)
        key = (*routes, visit.technicians, visit.split, *weather)
        if key not in self._needs:
            limits = {
                route: Windows(calm)
                for route, option in zip(routes, options, strict=True)
                if (calm := self.access.calm_for_job(visit, self._shift(option))) is not None
            }
            daughters = {
                route: [r for r in routes[n:] if r.fleets[0].kind.mother == route.fleets[0].name]
                for n, route in enumerate(routes)
                if route.fleets
            }
            self._needs[key] = Needs(
                routes,
                visit.technicians,
                visit.split,
                max(route.useful_seconds for route in routes) if visit.split else NEVER,
                list(dict.fromkeys(fleet for route in routes for fleet in route.charters)),
                limits or None,
                {route: own for route, own in daughters.items() if own},
            )
        return self._needs[key]

    def _route(self, option: Option, place: str) -> Route:
        if (option, place) not in self._routes:
            route = self._afloat(option, place) if option.way else self._ashore(option)
            self._routes[option, place] = route
        return self._routes[option, place]

    def _afloat(self, option: Option, place: str) -> Route:
        way, group, crew = option.way, self.staffing.group(option.group), self.crews[option.group]
        fleets, shift = [self.fleets[leg.vessel] for leg in way], self._shift(option)
        kind, transit = fleets[0].kind, way[0].out_seconds
        hours, free = self.access.on_site(way, group, any_weather=True), not self._sails_once(shift)
        timetable = Timetable(
            self.access.on_site(way, group),
            hours,
            lead=max(leg.out_seconds for leg in way),
            transfer=kind.transfer_seconds,
            pause=pause_of(shift),
            fixed=not free,
        )
        if place != "site":
            return TowRoute(fleets, crew, way, timetable, self.berths, inward=place == "tow_in")
        useful = useful_seconds(self.scenario, kind)
        if len(way) > 1:
            return ConvoyRoute(fleets, crew, way, timetable, useful)
        # Round the clock there is no next morning, so the vessel must fetch more teams itself.
        shuttles = free and bool(not transit or kind.mother or shift.round_the_clock)
        return (ChartedRoute if fleets[0].chart else SharedRoute)(
            fleets[0],
            crew,
            timetable,
            useful,
            hours=Windows(hours),
            transit=transit,
            moves=free and self.scenario.dispatch.move_teams,
            shuttles=shuttles,
        )

    def _ashore(self, option: Option) -> Route:
        shift, group = self._shift(option), self.staffing.group(option.group)
        hours = self.access.working_hours(group) if option.group else Spans.between(0, NEVER)
        timetable = Timetable(
            hours, hours, lead=0, transfer=0, pause=pause_of(shift), fixed=self._sails_once(shift)
        )
        useful = max(1, seconds(self.scenario.dispatch.min_work_hours))
        return ShoreRoute([], self.crews[option.group], timetable, useful)

    def _shift(self, option: Option) -> Shift:
        group = self.staffing.group(option.group)
        if option.way:
            return shift_of(self.scenario, self.fleets[option.way[0].vessel].kind, group)
        return group.shift if option.group else Shift()

    def _sails_once(self, shift: Shift) -> bool:
        return self.scenario.dispatch.when == "shift_start" and not shift.round_the_clock
