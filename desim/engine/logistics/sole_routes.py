"""Routes that a job has to itself: with a support vessel, under tow, or with no vessel."""

from dataclasses import dataclass

from desim.engine.state.crews import Crew
from desim.engine.state.jobs import Job
from desim.engine.state.records import ATTENDING, CREW, MISSING, VESSEL, WEATHER
from desim.engine.state.routes import CAN_GO, Route, Timetable
from desim.engine.state.vessels import Fleet, Vessel
from desim.scenario.access import Leg, Way


@dataclass(eq=False)
class Berths:
    free: int
    tugs: list[Fleet]
    """Those that may be called once a berth is free."""


class ConvoyRoute(Route):
    """A vessel and its support arrive together, and serve one job."""

    def __init__(
        self, fleets: list[Fleet], crew: Crew, legs: Way, timetable: Timetable, useful_seconds: int
    ) -> None:
        super().__init__(fleets, crew, timetable, useful_seconds)
        self.legs = legs
        self.convoys: dict[Job, list[Vessel]] = {}
        self._planned: list[Vessel] = []

    def plan(self, job: Job, now: int) -> int:
        if absences := [fleet.absence for fleet in self.fleets if fleet.absence != MISSING]:
            return self.absent(min(absences))
        stretch, team = self.stretch(job), job.task.needs.technicians
        legs = self._legs_to(job)
        lead = max(leg.out_seconds for leg in legs)
        # The timetable is that of the nearest asset.
        further_out = lead - max(leg.out_seconds for leg in self.legs)
        further_back = max(
            a.back_seconds - b.back_seconds for a, b in zip(legs, self.legs, strict=True)
        )
        if not (leave_by := self.timetable.leave_by(now, stretch + further_out + further_back)):
            return self.no_window(now, stretch + further_out + further_back)
        leave_by -= further_back
        start = self._on_station(job, now + lead) + self.timetable.transfer
        if self.work_allowed(job, start, leave_by) < stretch:
            return self.short_of(WEATHER, job, now, start)
        earliest_end = self.pause.finish(start, stretch) if self.pause else start + stretch
        able = [
            [v for v in fleet.idle if self._can_stay(v, leg, job, earliest_end)]
            for fleet, leg in zip(self.fleets, legs, strict=True)
        ]
        if not all(able) or not self.has_room():
            return self.short_of(VESSEL, job, now, start)
        able[0] = [v for v in able[0] if v.parties[self.crew.number].can_draw(team)]
        if not able[0]:
            return self.short_of(CREW, job, now, start)
        self._planned = [vessels[0] for vessels in able]
        for vessel, leg in zip(self._planned, legs, strict=True):
            leave_by = min(leave_by, vessel.until - leg.back_seconds)
        self.start, self.stop_by = start, leave_by - self.timetable.transfer
        return CAN_GO

    def take(self, job: Job, team: int, now: int) -> None:
        convoy = self.convoys[job] = self._planned
        arrival = self.start - self.timetable.transfer
        for vessel, leg in zip(convoy, self._legs_to(job), strict=True):
            vessel.fleet.idle.remove(vessel)
            vessel.busy, vessel.at, vessel.back_seconds = True, job.asset, leg.back_seconds
            vessel.sails(arrival - leg.out_seconds, arrival, ATTENDING)
        job.vessel = convoy[0]
        job.vessel.parties[self.crew.number].draw(team)

    def collect(self, job: Job, now: int) -> list[Vessel]:
        convoy = self.convoys.pop(job)
        for vessel in convoy:
            vessel.free_at = now + self.timetable.transfer
        return convoy

    def hand_over(self, job: Job, following: Job) -> None:
        super().hand_over(job, following)
        self.convoys[following] = self.convoys.pop(job)

    def vessels_with(self, job: Job) -> list[Vessel]:
        return self.convoys[job]

    def _legs_to(self, job: Job) -> Way:
        return tuple(
            leg.further(fleet.chart.beyond_km[job.asset.index]) if fleet.chart else leg
            for fleet, leg in zip(self.fleets, self.legs, strict=True)
        )

    def _on_station(self, job: Job, arrival: int) -> int:
        """In a layout, a vessel that stays offshore must first come from its last asset."""
        for fleet in self.fleets:
            if (chart := fleet.chart) and fleet.kind.makes_passage and fleet.idle:
                vessel = fleet.idle[0]
                hop = chart.hop(vessel.at, job.asset) if vessel.at else 0
                arrival = max(arrival, max(vessel.free_at, job.raised) + hop)
        return arrival

    def _can_stay(self, vessel: Vessel, leg: Leg, job: Job, work_end: int) -> bool:
        back = work_end + self.timetable.transfer + leg.back_seconds
        return back <= vessel.until and (job.begun or not vessel.only_begun)


class TowRoute(ConvoyRoute):
    """In: sail out, disconnect, and tow to a berth, which is kept from the start. Out: tow back."""

    def __init__(
        self,
        fleets: list[Fleet],
        crew: Crew,
        legs: Way,
        timetable: Timetable,
        berths: Berths,
        *,
        inward: bool,
    ) -> None:
        super().__init__(fleets, crew, legs, timetable, 1)
        self.berths, self.inward, self.tows, self.bundles = berths, inward, True, False

    def has_room(self) -> bool:
        return not self.inward or self.berths.free > 0

    def take(self, job: Job, team: int, now: int) -> None:
        super().take(job, team, now)
        if self.inward:
            self.berths.free -= 1
            job.asset.towed_by = job
        else:
            self.berths.free += 1
            for fleet in self.berths.tugs:
                fleet.called.fire()


class ShoreRoute(Route):
    """Work with no vessel: a remote reset, or a repair at the quay."""

    def plan(self, job: Job, now: int) -> int:
        stretch = self.stretch(job)
        if not (leave_by := self.timetable.leave_by(now, stretch)):
            return self.no_window(now, stretch)
        needs = job.task.needs
        if needs.limits and self.work_allowed(job, now, leave_by) < stretch:
            return self.short_of(WEATHER, job, now, now)
        if needs.technicians and needs.technicians > self.crew.pool.free:
            return self.short_of(CREW, job, now, now)
        self.start, self.stop_by = now, leave_by
        return CAN_GO

    def take(self, job: Job, team: int, now: int) -> None:
        self.crew.pool.free -= team

    def collect(self, job: Job, now: int) -> list[Vessel]:
        self.crew.pool.free += job.team
        self.crew.pool.returned.fire()
        return []

    def vessels_with(self, job: Job) -> list[Vessel]:
        return []
