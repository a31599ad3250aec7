"""A mode of failure in one run: its assets, its random streams, and the job that it raises."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import Final

import numpy as np

from desim.engine.logistics.operations import Operations
from desim.engine.logistics.tasks import Planner
from desim.engine.reliability.severity import hours_factors, parts_factors
from desim.engine.state.assets import Asset
from desim.engine.state.draws import Keys, Streams, child, uniform
from desim.engine.state.jobs import Job, Task
from desim.engine.state.records import MISSING
from desim.inputs.arrays import Flags, Ints, Seconds
from desim.inputs.seeds import stream_key
from desim.scenario.clock import DAY, HOUR, seconds
from desim.scenario.maintenance import Failure
from desim.scenario.model import Scenario

# The numbers of a fault's draws. Its repair time takes 0 and 1, and its height or age takes 2.
WHEN: Final = 3
_DETECTED: Final = 4
_REPEATED: Final = 6
_REPEAT: Final = 7
_LONGEST_HOURS: Final = 2_000_000
"""Longer than any run. A heavy tail is cut here, so that its seconds stay whole numbers."""


@dataclass(eq=False)
class Hazard:
    """All of a mode that it takes to draw its failures."""

    number: int
    name: str
    failure: Failure
    assets: list[Asset]
    indices: Ints
    """Those of its assets."""
    keys: Keys
    """The stream of each asset."""
    rate_factor: float
    draws_more: bool
    """Whether its jobs need `follow_up`."""

    @property
    def warning_seconds(self) -> int:
        return round(self.failure.monitoring.warning_days * DAY) if self.failure.monitoring else 0

    def work_seconds(self, keys: Keys) -> Seconds:
        hours = self.failure.hours * hours_factors(self.failure, keys)
        return np.asarray(np.rint(np.minimum(hours, _LONGEST_HOURS) * HOUR), dtype=np.int64)

    def detected(self, keys: Keys) -> Flags:
        if not self.failure.monitoring:
            return np.zeros(len(keys), dtype=bool)
        return uniform(keys, _DETECTED) < self.failure.monitoring.detection


@dataclass(eq=False)
class Mode(Hazard):
    repair: Task
    early_repair: Task | None
    common_key: Keys
    """One stream for all the assets."""
    always: bool
    """Whether a stopped asset can fail too."""
    renewals: dict[Asset, Callable[[], None]] = field(default_factory=dict)
    """For an ageing mode, what makes each asset's part as new."""

    def fail(self, operations: Operations, asset: Asset, work_seconds: int, fails_at: int) -> Job:
        """Raise the repair now or, after a warning, the early repair until `fails_at`."""
        clock, early = operations.clock, self.failure.monitoring
        if fails_at == MISSING or not early or not self.early_repair:
            return operations.raise_job(self.repair, asset, work_seconds, clock.now)
        job = operations.raise_job(self.early_repair, asset, seconds(early.repair_hours), clock.now)
        clock.at(fails_at, lambda _: operations.fail_unless_reached(job, self.repair, work_seconds))
        return job

    def strike(self, operations: Operations, asset: Asset, key: Keys, severity: Keys) -> Job:
        """Raise a failure that was not drawn ahead, and gives no warning."""
        job = self.fail(operations, asset, int(self.work_seconds(severity)[0]), MISSING)
        job.on_finish = self.renewals.get(asset)
        self.follow_up(operations, job, key, severity)
        return job

    def follow_up(self, operations: Operations, job: Job, key: Keys, severity: Keys) -> None:
        """Draw the job's parts, and whether the asset will fail again after it."""
        if self.failure.parts_scatter.is_random:
            operations.parts_factors[job.number] = float(parts_factors(self.failure, severity)[0])
        repeats = self.failure.repeats
        if repeats and uniform(key, _REPEATED)[0] < repeats.probability:
            again = child(key, _REPEAT)
            delay = max(1, round(float(uniform(again, WHEN)[0]) * repeats.within_hours * HOUR))
            job.on_finish = partial(
                self._repeat, operations, job.asset, again, delay, job.on_finish
            )

    def _repeat(
        self,
        operations: Operations,
        asset: Asset,
        key: Keys,
        delay: int,
        renew: Callable[[], None] | None,
    ) -> None:
        def fail_again(_: object) -> None:
            if self.always or not asset.stops:
                self.strike(operations, asset, key, key)

        if renew:
            renew()
        operations.clock.at(operations.clock.now + delay, fail_again)


def hazards(scenario: Scenario, assets: list[Asset], streams: Streams) -> Iterator[Hazard]:
    reliability = scenario.reliability
    shared = reliability.rate_factor * streams.factor(reliability.rate_cv, "all rates")
    names = np.array([stream_key(asset.unit.name) for asset in assets], dtype=np.uint64)
    kinds: dict[object, tuple[list[Asset], Ints]] = {}  # most modes have the same assets
    for number, (name, failure) in enumerate(sorted(scenario.failures.items())):
        if (kind := (failure.asset, failure.types)) not in kinds:
            own = [asset for asset in assets if failure.applies_to(asset.unit)]
            kinds[kind] = own, np.array([asset.index for asset in own], dtype=np.int64)
        own, indices = kinds[kind]
        keys = child(streams.key("failure", name) ^ names[indices], 0)
        factor = shared * streams.factor(failure.rate_cv, "rate", name)
        more = bool(failure.repeats or failure.parts_scatter.is_random)
        yield Hazard(number, name, failure, own, indices, keys, factor, more)


def build_modes(
    scenario: Scenario, assets: list[Asset], planner: Planner, streams: Streams
) -> list[Mode]:
    modes, always = [], scenario.reliability.clocks == "always"
    for hazard in hazards(scenario, assets, streams):
        name, failure = hazard.name, hazard.failure
        early = planner.early_repair(name, failure.early_repair) if failure.early_repair else None
        repair, common = planner.repair(name, failure), streams.common_key("severity", name)
        modes.append(
            Mode(
                **vars(hazard), repair=repair, early_repair=early, common_key=common, always=always
            )
        )
    return modes
