"""The usual route: one vessel drops several teams off in turn, and collects them in turn.

A vessel is in one place at a time. Each team has a slot: the first one dropped is the last to be
collected, so a later team starts later and stops sooner. A team that finishes early is fetched
as soon as the vessel is free, which never brings the vessel home later than the slots would.
"""

from desim.engine.state.crews import Crew
from desim.engine.state.jobs import Job
from desim.engine.state.records import ATTENDING, MISSING, VESSEL
from desim.engine.state.routes import CAN_GO, Route, Timetable
from desim.engine.state.slots import free_slot, teams_out, turns_to_collect
from desim.engine.state.vessels import Fleet, Vessel
from desim.engine.state.windows import Windows
from desim.scenario.clock import NEVER
from desim.scenario.staffing import UNLIMITED


def sort_soonest_first(vessels: list[Vessel]) -> None:
    """They are mostly in order already, so moving the odd one costs less than `sort`."""
    latest = n = 0
    for vessel in vessels:
        if vessel.free_at < latest:
            place = n
            while place and vessels[place - 1].free_at > vessel.free_at:
                vessels[place] = vessels[place - 1]
                place -= 1
            vessels[place] = vessel
        else:
            latest = vessel.free_at
        n += 1  # noqa: SIM113  `enumerate` costs more than the rest of the loop


class SharedRoute(Route):
    vessel: Vessel
    """After a job is planned: who takes it."""

    def __init__(
        self,
        fleet: Fleet,
        crew: Crew,
        timetable: Timetable,
        useful_seconds: int,
        *,
        hours: Windows,
        transit: int,
        moves: bool,
        shuttles: bool,
    ) -> None:
        """The crew can be on site in its `hours`. With `shuttles`, more teams may join a trip."""
        super().__init__([fleet], crew, timetable, useful_seconds)
        self.fleet, self.transit, self.moves, self.shuttles = fleet, transit, moves, shuttles
        self.hours, self.transfer, self.hop = hours, timetable.transfer, fleet.hop_seconds
        self.seats = fleet.kind.seats or UNLIMITED
        self.max_teams = fleet.kind.max_teams or UNLIMITED
        self.is_capped = self.max_teams < UNLIMITED
        self.offshore = fleet.kind.makes_passage
        self.lands = not transit
        self.shortage = VESSEL
        self.slot = self.leave_by = 0

    def plan(self, job: Job, now: int) -> int:
        fleet = self.fleet
        if fleet.absence != MISSING:
            return self.absent(fleet.absence)
        team, stretch = job.task.needs.technicians, self.stretch(job)
        self.shortage, self.start = VESSEL, NEVER
        afield = bool(fleet.afield) and now + stretch + 2 * self.transfer <= fleet.last_leaves
        if afield:
            self._plan_afield(job, now, team, stretch)
        # The vessel that starts the work soonest takes it; on a tie, one that is out already.
        beyond = fleet.chart.beyond(job.asset) if fleet.chart else 0
        soonest = now + self.transit + beyond + self.transfer
        if self.start > soonest:
            leave_by = self.timetable.leave_by(now, stretch + 2 * beyond)
            if leave_by and fleet.idle:
                self._plan_sailing(job, now, team, stretch, leave_by)
            if self.start == NEVER:
                if leave_by:
                    return self.short_of(self.shortage, job, now, soonest)
                cause = self.no_window(now, stretch + 2 * beyond)
                self.stuck = not afield
                return cause
        return CAN_GO

    def take(self, job: Job, team: int, now: int) -> None:
        vessel = job.vessel = self.vessel
        party = vessel.parties[self.crew.number]
        extra = team - party.spare_hands
        if not vessel.busy:
            self._sail(vessel, now)
        elif (extra > 0 or not self.moves) and now > vessel.boarding_until and self.transit:
            leaves = max(vessel.free_at, now)
            vessel.boarding_until = leaves + self.transit
            vessel.sails(leaves, leaves + 2 * self.transit, ATTENDING)
        if extra > 0:
            party.draw(extra)
            vessel.carried += extra
        party.spare_hands = 0 if extra > 0 else -extra
        job.slot = self.slot
        vessel.slots |= self.slot
        vessel.free_at, vessel.at = self.start, job.asset

    def collect(self, job: Job, now: int) -> list[Vessel]:
        vessel = job.vessel
        there = vessel.free_at if vessel.at is job.asset else vessel.free_at + self.hop
        vessel.free_at = (there if there > now else now) + self.transfer
        vessel.at = job.asset
        vessel.slots ^= job.slot
        if self.moves:
            vessel.parties[self.crew.number].spare_hands += job.team
        return [] if vessel.slots else [vessel]

    def hand_over(self, job: Job, following: Job) -> None:
        super().hand_over(job, following)
        following.slot = job.slot

    def _plan_afield(self, job: Job, now: int, team: int, stretch: int) -> None:
        """Plan the job with the vessel on a trip that can start it soonest, if any can."""
        transfer, turn, afield = self.transfer, self.transfer + self.hop, self.fleet.afield
        sort_soonest_first(afield)
        for vessel in afield:
            start = vessel.free_at if vessel.free_at > now else now
            if start + turn >= self.start:
                return  # the rest are free no sooner
            party = vessel.parties[self.crew.number]
            extra = team - party.spare_hands
            if extra > 0 or not self.moves:
                late = now > vessel.boarding_until
                if (late and not self.shuttles) or vessel.carried + extra > self.seats:
                    continue
                start += 2 * self.transit if late else 0
            start += transfer if vessel.at is job.asset else turn
            slots = vessel.slots
            if start >= self.start or (self.is_capped and teams_out(slots) >= self.max_teams):
                continue
            slot = free_slot(slots)
            early = turns_to_collect(slot) * turn - self.hop
            stop = vessel.leave_by - early
            if vessel.begun_by != self.crew.number:
                stop = min(stop, self.hours.open_until(now + self.transit) - early)
            if stop - start < stretch:
                continue
            # After this drop there must be time to hop to whichever team is collected first.
            if slots and start + turns_to_collect(slots | slot) * turn > vessel.leave_by:
                continue
            if self._may_take(vessel, job, extra, start, stop, stretch):
                self.vessel, self.slot, self.start, self.stop_by = vessel, slot, start, stop

    def _plan_sailing(self, job: Job, now: int, team: int, stretch: int, leave_by: int) -> None:
        """Plan a new trip with an idle vessel, if one can begin the work sooner."""
        for vessel in self.fleet.idle:
            arrival = now + self.transit
            if self.offshore and vessel.at and vessel.at is not job.asset:
                # It may have moved while the job was waiting, but not before there was a job.
                arrival = max(now, max(vessel.free_at, job.raised) + self.hop)
            leaves = min(leave_by, vessel.until - self.transit)
            start, stop = arrival + self.transfer, leaves - self.transfer
            if start < self.start and self._may_take(vessel, job, team, start, stop, stretch):
                self.vessel, self.slot, self.start, self.stop_by = vessel, 1, start, stop
                self.leave_by = leaves
                return

    def _sail(self, vessel: Vessel, now: int) -> None:
        fleet = self.fleet
        fleet.idle.remove(vessel)
        fleet.afield.append(vessel)
        fleet.last_leaves = max(fleet.last_leaves, self.leave_by)
        vessel.busy, vessel.begun_by, vessel.leave_by = True, self.crew.number, self.leave_by
        vessel.boarding_until, vessel.back_seconds = now, self.transit
        vessel.sails(now, now + self.transit, ATTENDING)

    def _may_take(
        self, vessel: Vessel, job: Job, extra: int, start: int, stop: int, stretch: int
    ) -> bool:
        if stop - start < stretch or (vessel.only_begun and not job.begun):
            return False
        if (self.pause or job.task.needs.limits) and self.work_allowed(job, start, stop) < stretch:
            return False
        party = vessel.parties[self.crew.number]
        if party.can_draw(extra):
            return True
        self.shortage = max(self.shortage, party.shortage(extra))
        return False
