"""The shared route in a farm with a layout, where every leg has its true length.

The timetable is that of the asset nearest the port. The rest of the way to any other comes out of
the window, once at each end of the trip. A team's slot is the latest time at which it can be
collected without making the vessel late for any other team, or for home.

A team that finishes early is still fetched at once. If such detours would bring the vessel home
after its planned time, the excess is cut, and counted in `Fleet.cut_seconds`.
"""

from desim.engine.logistics.shared_route import SharedRoute, sort_soonest_first
from desim.engine.state.assets import Asset
from desim.engine.state.chart import Chart
from desim.engine.state.jobs import Job
from desim.engine.state.records import ATTENDING, mark
from desim.engine.state.slots import free_slot
from desim.engine.state.vessels import Vessel


class ChartedRoute(SharedRoute):
    place: int
    """After a job is planned: its place in the order of collection."""

    @property
    def chart(self) -> Chart:
        assert self.fleet.chart
        return self.fleet.chart

    def take(self, job: Job, team: int, now: int) -> None:
        vessel = job.vessel = self.vessel
        party = vessel.parties[self.crew.number]
        extra, arrival = team - party.spare_hands, self.start - self.transfer
        if not vessel.busy:
            self._sail(vessel, now)
            vessel.marks[-1] = mark(now if self.offshore else arrival, ATTENDING)
        elif (extra > 0 or not self.moves) and now > vessel.boarding_until and self.transit:
            leaves = max(vessel.free_at, now)
            vessel.boarding_until = leaves + self._beyond(vessel, vessel.at) + self.transit
            vessel.sails(leaves, arrival, ATTENDING)
        if extra > 0:
            party.draw(extra)
            vessel.carried += extra
        party.spare_hands = 0 if extra > 0 else -extra
        job.slot = free_slot(vessel.slots)
        vessel.slots |= job.slot
        vessel.collections.insert(self.place, (self.stop_by, job.asset, job.slot))
        vessel.free_at, vessel.at = self.start, job.asset

    def collect(self, job: Job, now: int) -> list[Vessel]:
        vessel, asset = job.vessel, job.asset
        there = vessel.free_at + self.chart.hop(vessel.at, asset)
        aboard = (there if there > now else now) + self.transfer
        vessel.slots ^= job.slot
        vessel.collections = [each for each in vessel.collections if each[2] != job.slot]
        if self.moves:
            vessel.parties[self.crew.number].spare_hands += job.team
        if not vessel.slots:
            home_at = vessel.leave_by + self.transit
            back = self.transit + self._beyond(vessel, asset)
            self.fleet.cut_seconds += max(aboard + back - home_at, 0)
            aboard = max(min(aboard, home_at - back), now)
            vessel.back_seconds = max(min(back, home_at - aboard), 0)
        vessel.free_at, vessel.at = aboard, asset
        return [] if vessel.slots else [vessel]

    def hop_between(self, origin: Asset, asset: Asset) -> int:
        return self.chart.hop(origin, asset)

    def _beyond(self, vessel: Vessel, asset: Asset | None) -> int:
        """What the way between an asset and the vessel's base adds to the timetable's transit."""
        if asset is None:
            return 0
        if vessel.mother:
            return max(self.chart.hop(vessel.mother.at, asset) - self.transit, 0)
        return self.chart.beyond(asset)

    def _plan_afield(self, job: Job, now: int, team: int, stretch: int) -> None:
        asset, transfer, chart = job.asset, self.transfer, self.chart
        sort_soonest_first(self.fleet.afield)
        for vessel in self.fleet.afield:
            extra, out = team - vessel.parties[self.crew.number].spare_hands, vessel.collections
            sailing = chart.hop(vessel.at, asset)
            if extra > 0 or not self.moves:
                late = now > vessel.boarding_until
                if (late and not self.shuttles) or vessel.carried + extra > self.seats:
                    continue
                if late:
                    ends = self._beyond(vessel, vessel.at) + self._beyond(vessel, asset)
                    sailing = max(sailing, ends + 2 * self.transit)
            start = (vessel.free_at if vessel.free_at > now else now) + sailing + transfer
            if start >= self.start or len(out) >= self.max_teams:
                continue
            leave_by = vessel.leave_by
            if vessel.begun_by != self.crew.number:
                leave_by = min(leave_by, self.hours.open_until(now + self.transit))
            place, stop = self._slot(vessel, asset, leave_by)
            # After this drop there must be time to reach whichever team is collected first.
            if place and start + chart.hop(asset, out[0][1]) > out[0][0]:
                continue
            if self._may_take(vessel, job, extra, start, stop, stretch):
                self.vessel, self.place, self.start, self.stop_by = vessel, place, start, stop

    def _slot(self, vessel: Vessel, asset: Asset, leave_by: int) -> tuple[int, int]:
        """The latest gap in the order of collection that a team fits, and when it must stop."""
        out, transfer, hop = vessel.collections, self.transfer, self.chart.hop
        stop = leave_by - self._beyond(vessel, asset) - transfer
        for place in range(len(out), 0, -1):
            earlier_stop, earlier_asset, _ = out[place - 1]
            turn = transfer + hop(earlier_asset, asset)
            if earlier_stop + turn <= stop:
                return place, stop
            stop = min(stop, earlier_stop - turn)
        return 0, stop

    def _plan_sailing(self, job: Job, now: int, team: int, stretch: int, leave_by: int) -> None:
        """Of vessels that stay offshore, the one that can be there soonest."""
        for vessel in self.fleet.idle:
            beyond = self._beyond(vessel, job.asset)
            arrival = now + self.transit + beyond
            if self.offshore and vessel.at:
                # It may have moved while the job was waiting, but not before there was a job.
                moved = max(vessel.free_at, job.raised) + self.chart.hop(vessel.at, job.asset)
                arrival = max(now, moved)
            leaves = min(leave_by, vessel.until - self.transit)
            start, stop = arrival + self.transfer, leaves - beyond - self.transfer
            if start < self.start and self._may_take(vessel, job, team, start, stop, stretch):
                self.vessel, self.place, self.start, self.stop_by = vessel, 0, start, stop
                self.leave_by = leaves
