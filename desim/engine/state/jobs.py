"""A job, and the task that it is to do."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from desim.engine.state.records import MISSING

if TYPE_CHECKING:
    from collections.abc import Callable

    from desim.engine.state.assets import Asset
    from desim.engine.state.queues import Queue
    from desim.engine.state.routes import Route
    from desim.engine.state.spares import Store
    from desim.engine.state.vessels import Fleet, Vessel
    from desim.engine.state.windows import Windows


@dataclass(slots=True, eq=False)
class Needs:
    """What it takes to send a job. Tasks with equal needs share one, and so wait together."""

    routes: list[Route]
    """In order of preference."""
    technicians: int
    split: bool
    longest_stretch: int
    """Jobs with at least this much work left all need the same window."""
    charters: list[Fleet]
    """Every chartered fleet that might take part."""
    limits: dict[Route, Windows] | None
    """When the job's own weather limits are met, if it has any."""
    daughters: dict[Route, list[Route]]
    """For a mother's route, those of her daughter craft that come after it."""
    queues: dict[int, Queue] = field(default_factory=dict)
    """By the stretch of work that a visit must allow."""
    begun_queues: dict[int, Queue] = field(default_factory=dict)


@dataclass(slots=True, eq=False)
class Task:
    """One step of a kind of job: a mode's repair, its repair on a warning, or a service."""

    number: int
    mode: str
    kind: str
    component: str
    needs: Needs
    materials: float
    store: Store | None
    organisation_seconds: int
    loss: float
    """The capacity lost for as long as the job is open."""
    loss_in_work: float
    """The capacity lost while technicians are on the asset, if that is more."""
    planned: bool
    stays_stopped: bool
    may_lose_output: bool
    """Whether it can lose output while it waits, so that its waits need a record."""
    step: int = 0
    steps: int = 1
    following: Task | None = None
    """The next step. The steps of one job share a `number`."""
    takes_part: bool = True
    """Whether the part is fitted in this step."""
    after_part: bool = True
    """Whether this step cannot begin before the part is in."""
    shares: tuple[float, float] = (0.0, 1.0)
    """From and to what share of the job's work it goes."""
    fixed_seconds: int = 0
    """Work besides that, as to disconnect for a tow."""
    calls: list[tuple[Fleet, Task]] = field(default_factory=list)
    """The first-choice charters of this step and later ones, each with the first to need it."""
    towing_seconds: int = 0
    """The fixed work of all the steps."""
    largest_team: int = 0

    def route_with(self, fleet: Fleet) -> Route:
        return next(route for route in self.needs.routes if fleet in route.fleets)

    def seconds_of(self, work_seconds: int) -> int:
        if self.steps == 1:
            return work_seconds
        before, after = round(self.shares[0] * work_seconds), round(self.shares[1] * work_seconds)
        return after - before + self.fixed_seconds


class Job:
    __slots__ = (
        "asset", "begun", "defect", "done", "down_from", "finished", "fitted_at", "front", "lapsed",
        "late", "loss", "number", "on_finish", "organised_at", "part_at", "passed_before",
        "phases", "place", "queue", "raised", "rank", "reasons_before", "remaining", "route",
        "slot", "stop_by", "task", "team", "tracked", "vessel", "visit_start", "visit_work",
        "visits", "work_seconds",
    )  # fmt: skip

    # While it waits in a queue:
    rank: int
    reasons_before: int
    """How long the queue's list of reasons was when the job joined it."""
    passed_before: int
    """And for how many seconds the queue had been passed over."""
    place: int
    """How many jobs had joined the queue before it."""
    # While it is on a visit:
    route: Route
    vessel: Vessel
    slot: int
    team: int
    """Those on the asset, who may be more than it needs if they came for another job."""
    visit_start: int
    stop_by: int
    """When the team must be ready to leave."""

    remaining: int
    """The work left in its present step."""
    loss: float
    """The capacity that it now keeps from its asset between visits."""
    tracked: bool
    """Whether its waits are recorded."""
    organised_at: int
    part_at: int

    def __init__(self, number: int, task: Task, asset: Asset, now: int, work_seconds: int) -> None:
        self.number = number
        self.task = task
        self.asset = asset
        self.raised = now
        self.work_seconds = work_seconds
        self.finished = self.lapsed = self.down_from = self.fitted_at = MISSING
        self.defect = self.visit_work = MISSING
        self.done = self.visits = self.front = 0
        self.begun = False
        """Whether its present step has had a visit."""
        self.late = False
        """For a service: whether the next fell due before it was finished."""
        self.queue: Queue | None = None
        self.on_finish: Callable[[], None] | None = None
        self.phases: list[int] = []
        """Marks of what it is doing, or waiting for."""

    @property
    def is_open(self) -> bool:
        return self.finished == MISSING and self.lapsed == MISSING

    def ready_for(self, step: Task) -> int:
        """When it is organised and, if that step needs it, has its spare."""
        return max(self.organised_at, self.part_at) if step.after_part else self.organised_at

    def is_past(self, step: Task) -> bool:
        return not self.is_open or self.task.number != step.number or self.task.step > step.step
