"""Jobs that wait for the same things, in order.

A queue notes why its first job cannot go, once for all its jobs. So a backlog of thousands costs
no more to consider than a single job.
"""

from bisect import bisect_left, insort

from desim.engine.state.jobs import Job, Needs
from desim.engine.state.ranking import Ranking
from desim.engine.state.records import MISSING, OFF_SHIFT, TRANSIT, is_shortage, mark, state_of
from desim.scenario.clock import NEVER


class Queue:
    __slots__ = (
        "_due",
        "_heard",
        "_joined",
        "_passed_at",
        "_passed_seconds",
        "_promoted",
        "_reasons",
        "asleep_until",
        "cause",
        "first_rank",
        "has_turn",
        "key",
        "needs",
        "off_shift_until",
        "promote_at",
        "ranking",
        "ranks",
        "retry_at",
        "stops",
    )

    def __init__(self, needs: Needs, key: int, ranking: Ranking) -> None:
        self.needs, self.key, self.ranking = needs, key, ranking
        self.ranks: list[int] = []
        self.first_rank = 0
        self.has_turn = False
        """Whether the dispatch that is under way has yet to find it held."""
        self.stops = 0
        """How many of its jobs are faults that stop their asset."""
        self.retry_at = self.promote_at = NEVER
        self.asleep_until = 0
        """Until then, trying again would only give the same answer."""
        self.off_shift_until = 0
        """Until then, not even a job that joins it needs a reason."""
        self._reasons: list[int] = []
        self.cause = MISSING
        self._joined: list[Job] = []
        """Every job that has joined since it was last empty, in order. Some have left again."""
        self._heard = 0
        """How many of them had joined when the last reason was noted."""
        self._promoted: dict[int, int] = {}
        """By front, how many of them are past their promotion to it."""
        self._due = NEVER
        """No promotion falls due before the queue has been passed over for this long."""
        self._passed_seconds = self._passed_at = 0
        """How long the queue has been passed over for want of a vessel or team, and up to when."""

    def add(self, job: Job, now: int) -> None:
        job.queue, job.reasons_before, job.place = self, len(self._reasons), len(self._joined)
        job.passed_before = self._passed_seconds
        if is_shortage(self.cause):
            job.passed_before += now - self._passed_at
        self._joined.append(job)
        if (due := job.passed_before + self.ranking.least_patience) < self._due:
            self._due = due
        self._insert(job)
        self.stops += job.task.loss == 1

    def remove(self, job: Job) -> None:
        self._delete(job)
        job.queue = None
        self.stops -= job.task.loss == 1
        if job.tracked and job.reasons_before < len(self._reasons):
            job.phases += self._reasons[job.reasons_before :]
        if not self.ranks:
            self._reasons.clear()
            self._joined.clear()
            if self._promoted:
                self._promoted.clear()
            self._heard, self._due = 0, NEVER
            self.cause, self.promote_at, self.off_shift_until = MISSING, NEVER, 0

    def note(self, cause: int, now: int) -> None:
        """Record why the queue is held. Out of hours, the last reason stands."""
        if cause == OFF_SHIFT and self.cause != TRANSIT:
            return
        if cause != self.cause:
            self._reasons.append(mark(now, cause))
        elif self._heard == len(self._joined):
            return
        else:
            for place in range(self._heard, len(self._joined)):
                job = self._joined[place]
                if job.queue is self and job.tracked:
                    job.phases.append(mark(now, cause))
        self._heard = len(self._joined)
        self._count_passing_over(now, cause)

    def reasons_of(self, job: Job) -> int:
        return len(self._reasons) - job.reasons_before

    def forget_reasons(self, job: Job, until: int) -> None:
        """Keep for the job only the reasons that hold from `until`, and their root cause."""
        first = bisect_left(self._reasons, mark(until, 0)) - 1
        while first > job.reasons_before and not is_shortage(state_of(self._reasons[first])):
            first -= 1
        job.reasons_before = max(first, job.reasons_before)

    def promote(self, now: int) -> None:
        """Bring to the front the jobs that have been passed over for too long."""
        self._count_passing_over(now, self.cause)
        self._due = NEVER
        for patience, front in self.ranking.promotions:
            place = self._promoted.get(front, 0)
            while place < len(self._joined):
                job = self._joined[place]
                if job.queue is self and job.place == place and job.front < front:
                    if job.passed_before + patience > self._passed_seconds:
                        self._due = min(self._due, job.passed_before + patience)
                        break
                    job.front = front
                    self.rank_again(job)
                place += 1
            self._promoted[front] = place
        self._count_passing_over(now, self.cause)

    def rank_again(self, job: Job) -> None:
        self._delete(job)
        self._insert(job)

    def _insert(self, job: Job) -> None:
        ranks = self.ranks
        job.rank = self.ranking.rank(job)
        if not ranks or job.rank < self.first_rank:
            ranks.insert(0, job.rank)
            self.first_rank = job.rank
        elif job.rank > ranks[-1]:
            ranks.append(job.rank)
        else:
            insort(ranks, job.rank)

    def _delete(self, job: Job) -> None:
        ranks = self.ranks
        ranks.pop(0 if job.rank == self.first_rank else bisect_left(ranks, job.rank))
        if ranks:
            self.first_rank = ranks[0]

    def _count_passing_over(self, now: int, cause: int) -> None:
        if is_shortage(self.cause):
            self._passed_seconds += now - self._passed_at
        self.cause, self._passed_at, self.promote_at = cause, now, NEVER
        if is_shortage(cause):
            self.promote_at = now + self._due - self._passed_seconds
