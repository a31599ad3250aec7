"""The jobs that are ready and waiting, each in the queue of those that need the same."""

from typing import Final

from desim.engine.overload import BYTES_A_JOB, BYTES_A_WAIT, MEMORY_MB, overloaded
from desim.engine.state.clock import Clock
from desim.engine.state.jobs import Job
from desim.engine.state.queues import Queue
from desim.engine.state.ranking import Ranking

_FARMS_APART: Final = 2**40
_MANY_REASONS: Final = 64
_MANY_JOBS: Final = 1000


class Backlog:
    def __init__(
        self, clock: Clock, ranking: Ranking, *, trace: bool, memory_mb: int = MEMORY_MB
    ) -> None:
        self.clock, self.ranking, self.trace = clock, ranking, trace
        self._memory_mb = memory_mb
        self._most_waiting = 0
        self._long_waits = 0
        """The spans kept of waits that were long. A fleet that keeps up has few."""
        self.jobs: list[Job] = []
        """Every job, by number."""
        self.queues: list[Queue] = []
        """Those that are not empty."""

    def add(self, job: Job, now: int) -> None:
        needs = job.task.needs
        stretch = job.remaining if job.remaining < needs.longest_stretch else needs.longest_stretch
        # A charter that stays on takes only begun jobs, so those wait apart.
        queues = needs.begun_queues if job.begun and needs.charters else needs.queues
        # So do those of each farm, since a window too short for a far one may serve a near one.
        key = stretch + job.asset.farm * _FARMS_APART
        queue = queues.get(key)
        if queue is None:
            queue = queues[key] = Queue(needs, key, self.ranking)
        if not queue.ranks:
            self.queues.append(queue)
        queue.add(job, now)
        if len(queue.ranks) > _MANY_JOBS:
            self._check_memory()
        job.asset.waiting.append(job)
        if now >= queue.off_shift_until:
            queue.asleep_until = 0
        self.clock.changed = True

    def remove(self, job: Job, queue: Queue) -> None:
        if job.tracked and queue.reasons_of(job) > _MANY_REASONS:
            if not self.trace:
                queue.forget_reasons(job, self._first_charged_at(job))
            junction = job.asset.junction  # a cable's wait is logged for each turbine behind it
            self._long_waits += queue.reasons_of(job) * (len(junction.turbines) if junction else 1)
            self._check_memory()
        queue.remove(job)
        job.asset.waiting.remove(job)
        if not queue.ranks:
            self.queues.remove(queue)
            needs = queue.needs
            if job.begun and needs.charters:
                del needs.begun_queues[queue.key]
            elif queue.key != needs.longest_stretch:
                del needs.queues[queue.key]

    def wake(self) -> None:
        """A vessel has come or gone, so every queue is worth another try."""
        for queue in self.queues:
            queue.asleep_until = queue.off_shift_until = 0
        self.clock.changed = True

    def _check_memory(self) -> None:
        """Stop before the accounting, which is where the memory would be taken."""
        waiting = sum(len(queue.ranks) for queue in self.queues)
        if waiting * BYTES_A_JOB + self._long_waits * BYTES_A_WAIT > self._memory_mb * 10**6:
            raise overloaded(max(waiting, self._most_waiting), self.clock.now, self._memory_mb)
        self._most_waiting = max(waiting, self._most_waiting)

    def _first_charged_at(self, job: Job) -> int:
        """Until then an older fault took all that this one would, so its waits need no record.

        Without this, a growing backlog would take memory as the square of its length.
        """
        until, is_older = 0, False
        for other in reversed(job.asset.faults if job.task.loss == job.loss else []):
            if is_older and other.task.loss >= job.loss and other.down_from < job.down_from:
                if other.is_open:
                    return self.clock.now
                until = max(until, other.finished)
            is_older = is_older or other is job
        return until
