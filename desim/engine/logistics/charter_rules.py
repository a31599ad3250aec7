"""When to call a chartered vessel. Each policy is a small class; the earliest call wins.

To add a policy: subclass `CharterRule`, give it a key in `desim.scenario.fleet.Charter` (and in its
`has_policy`), and list it in `rules_for`.
"""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from desim.engine.state.jobs import Job
from desim.engine.state.vessels import Fleet
from desim.scenario.clock import DAY
from desim.scenario.fleet import Charter


class Call(NamedTuple):
    time: int
    """When to call. A time that has passed means now."""
    not_before: int
    booked: bool = False
    """Whether it was booked ahead, so that mobilisation may start before the run does."""


class Demand(NamedTuple):
    """An open job for which no vessel is yet engaged."""

    wanted_at: int
    """The vessel is of no use to it sooner."""
    job: Job
    left_over: bool
    """Whether an earlier hire began it."""


@dataclass
class CharterRule:
    lead_seconds: int
    """The usual mobilisation time."""

    @abstractmethod
    def next_call(self, now: int, demands: Sequence[Demand]) -> Call | None:
        """The call to make if nothing changes. `demands` come soonest first."""

    def in_time_for(self, demand: Demand) -> Call:
        """A call that brings the vessel as it is wanted, and no sooner."""
        return Call(demand.wanted_at - self.lead_seconds, demand.wanted_at)


@dataclass
class OpenJobs(CharterRule):
    count: int

    def next_call(self, now: int, demands: Sequence[Demand]) -> Call | None:
        return self.in_time_for(demands[self.count - 1]) if len(demands) >= self.count else None


@dataclass
class LongestWait(CharterRule):
    wait_seconds: int

    def next_call(self, now: int, demands: Sequence[Demand]) -> Call | None:
        calls = [(self.in_time_for(d), d.job.raised + self.wait_seconds) for d in demands]
        return min((Call(max(c.time, due), c.not_before) for c, due in calls), default=None)


@dataclass
class LostPower(CharterRule):
    lost_kw: float

    def next_call(self, now: int, demands: Sequence[Demand]) -> Call | None:
        lost_kw: dict[int, float] = {}
        for demand in demands:
            asset, loss = demand.job.asset, demand.job.loss
            lost_kw[asset.index] = max(lost_kw.get(asset.index, 0), loss * asset.kw)
            if sum(lost_kw.values()) >= self.lost_kw * (1 - 1e-9):
                return self.in_time_for(demand)
        return None


@dataclass
class LeftOver(CharterRule):
    """A half-done job, or a turbine that waits in port, does not wait for more failures."""

    def next_call(self, now: int, demands: Sequence[Demand]) -> Call | None:
        return next((self.in_time_for(demand) for demand in demands if demand.left_over), None)


@dataclass
class Campaigns(CharterRule):
    fleet: Fleet

    def next_call(self, now: int, demands: Sequence[Demand]) -> Call | None:
        # A campaign whose first day passes while the vessel is still engaged is not held.
        start = self.fleet.next_campaign(now)
        return Call(start - self.lead_seconds, start, booked=True)


def rules_for(charter: Charter, fleet: Fleet) -> list[CharterRule]:
    lead = round(charter.mobilisation_days * DAY)
    rules: list[CharterRule] = []
    if charter.after_jobs:
        rules.append(OpenJobs(lead, charter.after_jobs))
    if charter.max_wait_days is not None:
        rules.append(LongestWait(lead, round(charter.max_wait_days * DAY)))
    if charter.lost_mw:
        rules.append(LostPower(lead, charter.lost_mw * 1000))
    if rules:
        rules.append(LeftOver(lead))
    if charter.campaigns:
        rules.append(Campaigns(lead, fleet))
    return rules or [OpenJobs(lead, 1)]
