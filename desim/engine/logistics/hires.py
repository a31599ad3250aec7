"""A vessel on hire, with its passages and port calls."""

from collections.abc import Callable, Generator
from typing import Any

import simpy

from desim.engine.logistics.backlog import Backlog
from desim.engine.state.clock import Process
from desim.engine.state.jobs import Job
from desim.engine.state.records import (
    CREW,
    IDLE,
    IN_PORT,
    OFF_HIRE,
    SAILING,
    TRANSIT,
    VESSEL,
    WEATHER,
    mark,
)
from desim.engine.state.vessels import Hire, Vessel
from desim.engine.state.windows import Windows
from desim.scenario.access import Access
from desim.scenario.clock import DAY, NEVER, seconds
from desim.weather.windows import Spans


class VesselProcess:
    """Takes a vessel and her daughter craft through a hire: out, in for port calls, and home."""

    def __init__(self, vessel: Vessel, backlog: Backlog, access: Access) -> None:
        self.vessel, self.fleet, self.kind = vessel, vessel.fleet, vessel.fleet.kind
        self.backlog, self.clock = backlog, backlog.clock
        self.craft = [vessel, *vessel.daughters]
        self.calendar = access.scenario.calendar
        self.passage = self.fleet.passage_seconds
        if self.passage:
            calm = access.calm_for_transit(self.kind)
            calm = calm.only(calm.lengths >= self.passage)
            self.sailings = Windows(Spans(calm.starts, calm.ends - self.passage + 1))
            """When it may set out, and have calm for the whole passage."""
        self.open_ended = self.kind.charter is not None and self.kind.charter.days is None
        self.end = 0

    def standing_hire(self) -> Process:
        if self.kind.hire_season:
            seasons = self.calendar.seasons(self.kind.hire_season).clipped(0, NEVER).joined()
            for start, end in zip(seasons.starts.tolist(), seasons.ends.tolist(), strict=True):
                yield self.clock.until(start)
                yield from self.hire(end, self.kind.day_rate)
        else:
            yield from self.hire(NEVER, self.kind.day_rate)

    def hire(
        self,
        end: int,
        day_rate: float,
        stays_on: Callable[[], bool] | None = None,
        work: dict[Job, int] | None = None,
        *,
        shared: bool = False,
    ) -> Process:
        """One hire, which grows by whole days for as long as `stays_on`."""
        vessel, self.end = self.vessel, end
        vessel.work = work
        for craft in self.craft:
            rate = day_rate if craft is vessel else craft.fleet.kind.day_rate
            craft.hires.append(Hire(self.clock.now, NEVER, rate, work if shared else None))
            craft.marks.append(mark(self.clock.now, IDLE))
            craft.only_begun = False
        while True:
            if (yield from self._reach_farm(stays_on)):
                yield from self._serve(stays_on)
                yield from self._return_to_port()
                if self.clock.now < self.end:
                    continue
            yield self.clock.until(self.end)
            if not (stays_on and stays_on()):
                break
            self.end += DAY
        for craft in self.craft:
            craft.hires[-1].end = self.clock.now
            craft.marks.append(mark(self.clock.now, OFF_HIRE))
        self._held_by(None)
        for party in vessel.parties:
            if party.boarded:
                party.boarded = False
                party.pool.free -= party.lodgers
                party.crew.pool.free += party.lodgers
                party.crew.pool.returned.fire()

    def _reach_farm(self, stays_on: Callable[[], bool] | None) -> Generator[simpy.Event, Any, bool]:
        """Wait for weather and technicians, and make the passage; false if the hire runs out."""
        last_chance = self.end - (0 if stays_on and stays_on() else 2 * self.passage)
        while (now := self.clock.now) < last_chance:
            if (sailing := self._next_sailing(now)) > now:
                self._held_by(WEATHER if self.fleet.open_from(now) == now else VESSEL)
                yield self.clock.until(min(sailing, last_chance))
            elif awaited := self._board():
                self._held_by(CREW)
                yield self.clock.env.any_of([*awaited, self.clock.until(last_chance)])
            else:
                yield from self._sail_out()
                return True
        return False

    def _next_sailing(self, now: int) -> int:
        now = self.fleet.open_from(now) if self.kind.stays_offshore else now
        return self.sailings.open_from(now) if self.passage else now

    def _board(self) -> list[simpy.Event]:
        """Take aboard each group that is to live there and is free; give the others' returns."""
        awaited = []
        for party in self.vessel.parties:
            ashore = party.crew.pool
            if party.lodgers and not party.boarded:
                if party.lodgers > ashore.free:
                    awaited.append(ashore.returned.wait())
                    continue
                party.boarded = True
                party.pool.free += party.lodgers
                ashore.free -= party.lodgers
        return awaited

    def _sail_out(self) -> Process:
        self.vessel.at = None
        if self.passage:
            self._held_by(TRANSIT)
            yield from self._passage()
        while self.end - self.passage < self.clock.now:
            self.end += DAY

    def _serve(self, stays_on: Callable[[], bool] | None) -> Process:
        """Be at the dispatcher's call until the next port call, or the end of the hire."""
        calls = self.kind.port_call
        port_call_at = self.clock.now + round(calls.every_days * DAY) if calls else NEVER
        for craft in self.craft:
            craft.until = port_call_at if stays_on else min(port_call_at, self.end - self.passage)
            craft.fleet.idle.append(craft)
        self.fleet.on_station += 1
        self._held_by(None)
        while True:
            yield self.clock.until(min(port_call_at, self.end - self.passage))
            if self.clock.now == self.end - self.passage:
                for craft in self.craft:
                    craft.only_begun = not (self.open_ended or self._has_job_to_wait_for())
            yield self.clock.settled()
            busy = any(craft.busy for craft in self.craft)
            if self.clock.now == port_call_at or not (stays_on and (busy or stays_on())):
                break
            self.end += DAY
        for craft in self.craft:
            craft.fleet.idle.remove(craft)
        self.fleet.on_station -= 1

    def _return_to_port(self) -> Process:
        leaving = self.clock.now + self.passage >= self.end
        self._held_by(None if leaving else VESSEL)
        yield from self._passage()
        if self.kind.port_call and not leaving:
            self._mark(IN_PORT)
            yield self.clock.until(
                min(self.clock.now + seconds(self.kind.port_call.hours), self.end)
            )
            self._mark(IDLE)

    def has_job_to_finish(self) -> bool:
        if self.fleet.open_from(self.clock.now) > self.clock.now:
            return False
        for job in self.vessel.work or {}:
            if job.begun and job.queue and self.fleet in job.task.needs.charters:
                return True
        return self._has_job_to_wait_for()

    def _has_job_to_wait_for(self) -> bool:
        """A waiting job keeps a hire of no set length, and two charters that must meet for it."""
        for job, step in self.fleet.calls.items():
            if job.queue and job.task is step and (route := step.route_with(self.fleet)).has_room():
                pair = route.charters
                if self.open_ended or (len(pair) > 1 and all(fleet.engaged for fleet in pair)):
                    return True
        return False

    def _passage(self) -> Process:
        if self.passage:
            self._mark(SAILING)
            yield self.clock.until(self.clock.now + self.passage)
            self._mark(IDLE)

    def _held_by(self, cause: int | None) -> None:
        if cause is None:
            self.fleet.held_by.pop(self.vessel, None)
        else:
            self.fleet.held_by[self.vessel] = cause
        self.fleet.update_absence()
        for daughter in self.vessel.daughters:
            daughter.fleet.absence = self.fleet.absence
        self.backlog.wake()

    def _mark(self, activity: int) -> None:
        self.vessel.marks.append(mark(self.clock.now, activity))
