"""Vessels: where they are, and what they have done."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import simpy

from desim.engine.state.clock import Signal
from desim.engine.state.crews import Party
from desim.engine.state.records import MISSING, MOBILISATION, SAILING, VESSEL, mark
from desim.engine.state.windows import Windows
from desim.scenario import fleet as settings
from desim.scenario.access import hop_seconds, passage_seconds
from desim.scenario.clock import DAY, NEVER, Season
from desim.scenario.model import Scenario
from desim.weather.windows import Spans

if TYPE_CHECKING:
    from desim.engine.state.assets import Asset
    from desim.engine.state.chart import Chart
    from desim.engine.state.jobs import Job, Task


@dataclass(slots=True, eq=False)
class Hire:
    start: int
    end: int
    day_rate: float
    work: dict[Job, int] | None
    """The seconds of work on each job, for a charter whose cost is split over them."""


@dataclass(slots=True, eq=False)
class Fee:
    """What a charter pays besides its day rate."""

    time: int
    unit: str
    amount: float
    work: dict[Job, int]


@dataclass(slots=True, eq=False)
class Vessel:
    name: str
    fleet: Fleet
    parties: list[Party] = field(default_factory=list)
    """By the number of each crew."""
    daughters: list[Vessel] = field(default_factory=list)
    mother: Vessel | None = None
    until: int = NEVER
    """When it must be back, for a port call or the end of its hire."""
    only_begun: bool = False
    """Its hire is over, and it stays only to finish what it began."""
    busy: bool = False
    work: dict[Job, int] | None = None
    marks: list[int] = field(default_factory=list)
    hires: list[Hire] = field(default_factory=list)

    # The trip that it is on:
    leave_by: int = 0
    """When the last team must be aboard."""
    back_seconds: int = 0
    free_at: int = 0
    """When it has made every transfer promised so far."""
    at: Asset | None = None
    boarding_until: int = 0
    carried: int = 0
    """The technicians of all its parties."""
    begun_by: int = 0
    """The crew by whose shift the trip was planned."""
    slots: int = 0
    """The teams that are out: see `slots`."""
    collections: list[tuple[int, Asset, int]] = field(default_factory=list)
    """In a layout: when each team that is out must stop, where, and its slot, in order."""
    unfinished: list[Job] = field(default_factory=list)

    def sails(self, start: int, end: int, then: int) -> None:
        self.marks.append(mark(start, SAILING))
        self.marks.append(mark(end, then))


class Fleet:
    """The vessels of one kind."""

    def __init__(self, env: simpy.Environment, scenario: Scenario, name: str, count: int) -> None:
        self.name = name
        self.kind: settings.Vessel = scenario.vessels[name]
        kind = self.kind
        carrier = scenario.vessels[kind.mother] if kind.mother else kind
        self.hop_seconds = hop_seconds(scenario, kind)
        self.chart: Chart | None = None
        self.cut_seconds = 0
        """With a chart: the sailing that was left out, to keep trips to their planned ends."""
        self.passage_seconds = passage_seconds(scenario, kind) if kind.makes_passage else 0
        """The passage made once a hire, by a vessel that stays offshore."""

        self.vessels = [Vessel(f"{name} {n + 1}", self) for n in range(count)]
        self.idle: list[Vessel] = []
        self.afield: list[Vessel] = []
        """On a trip that may take more jobs."""
        self.last_leaves = 0
        """No vessel now on a trip stays later."""
        self.on_station = 0
        self.held_by: dict[Vessel, int] = {}
        """Why each vessel that is on hire but not on station is not."""
        self.absence = MOBILISATION if carrier.charter else MISSING
        """The cause of every wait while none is on station, if there is a single one."""

        self.calls: dict[Job, Task] = {}
        """The open jobs that want a charter, oldest first, each with the step that needs it."""
        self.called = Signal(env)
        self.on_demand = not (kind.charter and kind.charter.has_policy)
        """Whether any one job will bring it."""
        days = kind.charter.campaigns if kind.charter else ()
        starts = {int(start) for day in days for start in scenario.calendar.each_year(day)}
        self.campaigns = sorted(start for start in starts if start < scenario.calendar.end)
        self.engaged = 0
        """Charters that are mobilising or on hire."""
        self.due_at = 0
        """When the latest of them arrives, or arrived."""
        self.fees: list[Fee] = []
        self.cancelled = 0

        self.is_seasonal = bool(kind.closed_season or carrier.hire_season)
        self.season = Windows(_in_season(scenario, kind.closed_season, carrier.hire_season))

    def call(self, job: Job, step: Task) -> None:
        if self.calls.get(job) is not step:
            self.calls[job] = step
            self.called.fire()

    def open_from(self, moment: int) -> int:
        """`moment`, or if it is out of season, the start of the next one."""
        return self.season.open_from(moment) if self.is_seasonal else moment

    def next_campaign(self, now: int) -> int:
        return next((start for start in self.campaigns if start >= now), NEVER)

    def expected_at(self, now: int) -> int:
        """When it could first be on hire."""
        if not self.kind.charter:
            return now
        return (
            self.due_at if self.engaged else now + round(self.kind.charter.mobilisation_days * DAY)
        )

    def update_absence(self) -> None:
        cause = max(self.held_by.values(), default=MOBILISATION if self.kind.charter else VESSEL)
        # Want of a vessel ranks below weather, so it is left for each route to weigh.
        self.absence = MISSING if self.on_station or cause == VESSEL else cause


def _in_season(scenario: Scenario, closed: Season | None, hired: Season | None) -> Spans:
    calendar = scenario.calendar
    until = calendar.end + 730 * DAY
    usable = calendar.seasons(closed).gaps(0, until) if closed else Spans.between(0, until)
    return usable.overlap(calendar.seasons(hired).joined()) if hired else usable
