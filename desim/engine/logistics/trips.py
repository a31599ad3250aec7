"""The end of a trip: a vessel with no team out goes home, and lands those aboard."""

from collections.abc import Callable

from desim.engine.state.clock import Alarm, Clock
from desim.engine.state.jobs import Job
from desim.engine.state.records import IDLE
from desim.engine.state.vessels import Vessel


class Trips:
    def __init__(self, clock: Clock, on_return: Callable[[Job], None]) -> None:
        """`on_return` is told of each job whose team is back with the job still open."""
        self.clock, self.on_return = clock, on_return
        self.emptied: list[Vessel] = []
        """Vessels with no team out. They go home unless dispatch now gives them another job."""

    def send_home(self) -> None:
        for vessel in self.emptied:
            if not vessel.slots:
                if vessel in vessel.fleet.afield:
                    vessel.fleet.afield.remove(vessel)
                home_at = vessel.free_at + vessel.back_seconds
                vessel.sails(vessel.free_at, home_at, IDLE)
                self.clock.at(home_at, self._home, vessel)
        self.emptied.clear()

    def land(self, vessel: Vessel) -> None:
        """Put the teams that a vessel has fetched back in its pool, once they are aboard."""
        self.clock.at(vessel.free_at, self._ashore, vessel)

    def _ashore(self, event: Alarm) -> None:
        vessel: Vessel = event.value
        if vessel.busy and vessel.free_at <= self.clock.now:
            for party in vessel.parties:
                vessel.carried -= party.spare_hands
                party.release(party.spare_hands)
            self._hand_back(vessel)

    def _home(self, event: Alarm) -> None:
        vessel: Vessel = event.value
        vessel.busy, vessel.carried = False, 0
        vessel.fleet.idle.append(vessel)
        for party in vessel.parties:
            if party.carried:
                party.release(party.carried)
        self._hand_back(vessel)

    def _hand_back(self, vessel: Vessel) -> None:
        while vessel.unfinished:
            self.on_return(vessel.unfinished.pop())
        self.clock.changed = True
