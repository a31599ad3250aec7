"""When vessels can be at the turbines: shifts, seasons and weather limits, as windows of time."""

from dataclasses import dataclass, field
from functools import reduce
from typing import NamedTuple

import numpy as np

from desim.scenario.clock import DAY, Shift, seconds
from desim.scenario.crews import CrewGroup
from desim.scenario.distances import hop_km, port_km
from desim.scenario.fleet import Vessel, sailing_seconds
from desim.scenario.model import Scenario
from desim.scenario.staffing import Staffing, shift_of
from desim.scenario.steps import JobStep
from desim.scenario.work import Visit
from desim.weather.series import Weather
from desim.weather.windows import Spans

# Lets a value equal to a limit stay within it after a change of height or unit.
_TOLERANCE = 1e-9


class Leg(NamedTuple):
    """One vessel's part in a visit."""

    vessel: str
    out_seconds: int
    back_seconds: int
    out_kn: float | None
    back_kn: float | None

    def further(self, km: float) -> "Leg":
        """To an asset so much further from port."""
        return self._replace(
            out_seconds=self.out_seconds + sailing_seconds(km, self.out_kn),
            back_seconds=self.back_seconds + sailing_seconds(km, self.back_kn),
        )


Way = tuple[Leg, ...]
"""The vessels that make one visit together, the one with the team first."""


class Option(NamedTuple):
    """One way to do a step: its vessels, if any, and the group whose team goes."""

    way: Way
    group: str


def leg_of(scenario: Scenario, name: str) -> Leg:
    vessel = scenario.vessels[name]
    transit = 0 if vessel.stays_offshore else passage_seconds(scenario, vessel)
    transit = hop_seconds(scenario, vessel) if vessel.mother else transit
    return Leg(name, transit, transit, vessel.speed_kn, vessel.speed_kn)


def ways_to(staffing: Staffing, step: JobStep) -> list[Way]:
    """The vessels that a step names, in order of preference, each with its support."""
    scenario, visit = staffing.scenario, step.visit
    support = [visit.support_vessel] if visit.support_vessel else []
    ways = [
        tuple(leg_of(scenario, name) for name in (lead, *support))
        for lead in visit.vessel
        if staffing.count(lead)
    ]
    if not step.tow:
        return ways
    return [_towing(scenario, way, step.tow.speed_kn, step.place == "tow_in") for way in ways]


def _towing(scenario: Scenario, way: Way, speed_kn: float, inward: bool) -> Way:
    """The turbine goes to the first tug's port."""
    towing = sailing_seconds(port_km(scenario, scenario.vessels[way[0].vessel]), speed_kn)
    if inward:
        return tuple(leg._replace(back_seconds=towing, back_kn=speed_kn) for leg in way)
    return tuple(leg._replace(out_seconds=towing, out_kn=speed_kn) for leg in way)


def options_for(staffing: Staffing, step: JobStep) -> list[Option]:
    """In order of preference. A vessel that cannot carry the team is passed over."""
    if step.place == "quay":
        return [Option((), group) for group in staffing.groups_for(step.visit, None)]
    return [
        Option(way, group)
        for way in ways_to(staffing, step)
        for group in staffing.groups_for(step.visit, way[0].vessel)
    ]


def hop_seconds(scenario: Scenario, vessel: Vessel) -> int:
    return sailing_seconds(hop_km(scenario, vessel), vessel.speed_kn)


def passage_seconds(scenario: Scenario, vessel: Vessel) -> int:
    return sailing_seconds(port_km(scenario, vessel), vessel.speed_kn)


def useful_seconds(scenario: Scenario, vessel: Vessel) -> int:
    """The least work that is worth a visit."""
    own = vessel.min_work_hours
    return max(1, seconds(scenario.dispatch.min_work_hours if own is None else own))


@dataclass(frozen=True)
class Access:
    """The windows that one series of weather leaves open."""

    scenario: Scenario
    weather: Weather
    margin_days: int = 120
    """The last step is taken to last this much longer, so that late visits can be planned."""
    _found: dict[tuple[object, ...], Spans] = field(default_factory=dict, init=False, repr=False)
    """Many jobs and vessels share their limits and their hours."""

    @property
    def until(self) -> int:
        return len(self.weather.wave_m) * self.weather.step_seconds + self.margin_days * DAY

    def on_site(self, way: Way, group: CrewGroup, *, any_weather: bool = False) -> Spans:
        """When all the vessels can be at a turbine, with time to sail out and home."""
        return reduce(Spans.overlap, (self._on_site(leg, group, any_weather) for leg in way))

    def working_hours(self, group: CrewGroup) -> Spans:
        return self._shifts(group.shift, group).joined()

    def calm_for_job(self, visit: Visit, shift: Shift) -> Spans | None:
        """When a job's own limits are met; None if it has none."""
        if visit.max_wave_m is None and visit.max_wind_ms is None:
            return None
        calm = self._calm(visit.max_wave_m, visit.max_wind_ms, visit.wind_at == "hub")
        if self.scenario.dispatch.calm == "whole_shift":
            return self.scenario.calendar.shifts(shift, self.until).wholly_within(calm).joined()
        return calm

    def calm_for_work(self, vessel: Vessel) -> Spans:
        return self._calm(vessel.max_wave_m, vessel.max_wind_ms, vessel.wind_at == "hub")

    def calm_for_transit(self, vessel: Vessel) -> Spans:
        wave_m = (
            vessel.max_wave_m if vessel.transit_max_wave_m is None else vessel.transit_max_wave_m
        )
        if vessel.transit_max_wind_ms is None:
            return self._calm(wave_m, vessel.max_wind_ms, vessel.wind_at == "hub")
        return self._calm(wave_m, vessel.transit_max_wind_ms, False)

    def _shifts(self, shift: Shift, group: CrewGroup) -> Spans:
        calendar = self.scenario.calendar
        shifts = calendar.shifts(shift, self.until)
        return shifts.overlap(calendar.seasons(group.season)) if group.season else shifts

    def _on_site(self, leg: Leg, group: CrewGroup, any_weather: bool) -> Spans:
        key = (leg, group.shift, group.season, any_weather)
        if key not in self._found:
            self._found[key] = self._find_on_site(leg, group, any_weather)
        return self._found[key]

    def _find_on_site(self, leg: Leg, group: CrewGroup, any_weather: bool) -> Spans:
        scenario, vessel = self.scenario, self.scenario.vessels[leg.vessel]
        shifts = self._shifts(shift_of(scenario, vessel, group), group)
        if vessel.closed_season:
            closed = scenario.calendar.seasons(vessel.closed_season)
            shifts = shifts.overlap(closed.gaps(0, self.until))
        if any_weather:
            return shifts.joined().shrunk(leg.out_seconds, leg.back_seconds)
        for_work = self.calm_for_work(vessel)
        at_sea = for_work if vessel.makes_passage else self.calm_for_transit(vessel)
        if scenario.dispatch.calm == "whole_shift":
            shifts = shifts.wholly_within(for_work.overlap(at_sea))
        voyages = shifts.joined().overlap(at_sea)
        on_site = voyages.shrunk(leg.out_seconds, leg.back_seconds)
        return on_site if at_sea is for_work else on_site.overlap(for_work)

    def _calm(self, wave_m: float | None, wind_ms: float | None, at_hub: bool) -> Spans:
        weather, key = self.weather, (wave_m, wind_ms, at_hub)
        if key in self._found:
            return self._found[key]
        within = np.ones(len(weather.wave_m), dtype=bool)
        if wave_m is not None:
            within &= weather.wave_m <= wave_m + _TOLERANCE
        if wind_ms is not None:
            wind = weather.wind_at(self.scenario.farm.lift_height_m) if at_hub else weather.wind_ms
            within &= wind <= wind_ms + _TOLERANCE
        calm = Spans.where(within, weather.step_seconds)
        if within[-1]:
            calm.ends[-1] = self.until
        self._found[key] = calm
        return calm


@dataclass(frozen=True)
class Pause:
    """A shift's daily break, which turns time on a turbine into less work."""

    second_of_day: int
    length: int

    def work_between(self, start: int, end: int) -> int:
        return self._worked_by(end) - self._worked_by(start)

    def finish(self, start: int, work: int) -> int:
        if not work:
            return start
        days, rest = divmod(self._worked_by(start) + work - 1, DAY - self.length)
        return self.second_of_day + days * DAY + self.length + rest + 1

    def _worked_by(self, moment: int) -> int:
        days, rest = divmod(moment - self.second_of_day, DAY)
        return days * (DAY - self.length) + max(0, rest - self.length)


def pause_of(shift: Shift) -> Pause | None:
    return Pause(*shift.pause) if shift.break_minutes else None
