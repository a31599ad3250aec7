"""Raises the job of each failure that was drawn ahead, as its time comes."""

import numpy as np

from desim.engine.logistics.operations import Operations
from desim.engine.reliability.failures import Mode
from desim.engine.state.assets import Asset
from desim.engine.state.clock import Alarm
from desim.engine.state.jobs import Task
from desim.engine.state.records import MISSING
from desim.inputs.arrays import Seconds
from desim.scenario.clock import NEVER


class Breakdowns:
    """Each alarm sets the next. That costs a third of what a SimPy process would."""

    def __init__(
        self, operations: Operations, modes: list[Mode], assets: list[Asset], faults: Seconds
    ) -> None:
        """`faults` are laid out as `faults.Fault`, in order of time."""
        self.operations, self.modes, self.assets = operations, modes, assets
        self.always = any(mode.always for mode in modes)
        self.repairs: list[Task] = [mode.repair for mode in modes]
        self.is_special: list[bool] = [
            bool(mode.failure.weibull or mode.draws_more) for mode in modes
        ]
        self.columns: list[list[int]] = faults.T.tolist()
        self.columns[0].append(NEVER)
        self.row = 0
        if len(faults):
            operations.clock.at(max(self.columns[0][0], 0), self._ring)

    def _ring(self, _: Alarm) -> None:
        clock, times = self.operations.clock, self.columns[0]
        row, now = self.row, clock.now
        while times[row] <= now:
            self._fail(row, now)
            row += 1
        self.row = row
        if times[row] < NEVER:
            clock.at(times[row], self._ring)

    def _fail(self, row: int, now: int) -> None:
        _, numbers, indices, work_seconds, fails_at, defects, certain, keys = self.columns
        asset, number = self.assets[indices[row]], numbers[row]
        if asset.stops and not (self.always or certain[row]):
            return
        if fails_at[row] == MISSING:
            job = self.operations.raise_job(self.repairs[number], asset, work_seconds[row], now)
        else:
            job = self.modes[number].fail(self.operations, asset, work_seconds[row], fails_at[row])
        job.defect = defects[row]
        if self.is_special[number]:
            mode = self.modes[number]
            job.on_finish = mode.renewals.get(asset)
            if mode.draws_more:
                own = np.array([keys[row]], dtype=np.int64).view(np.uint64)
                mode.follow_up(self.operations, job, own, own)
