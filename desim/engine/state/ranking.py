"""The order of work, as one whole number for each job. The lowest goes first.

A rank is the tuple (behind the front, each criterion in turn, the job's number), written as the
digits of one number, which sorts several times faster. If each had ten values, a job behind the
front (1) that is a service (5), not begun (1) and numbered 7 would rank 1517.
"""

from typing import Final

from desim.engine.state.added_order import VALUES, AddedCriterion
from desim.engine.state.jobs import Job
from desim.scenario.clock import DAY, NEVER
from desim.scenario.fleet import Dispatch

LOSING_OUTPUT: Final = 0
OTHER_REPAIR: Final = 1
SERVICE: Final = 2

FRONT_OF_CLASS: Final = 1
FRONT_OF_ALL: Final = 2
_PATIENCE_DAYS: Final = 30
"""A job kept this long for want of a vessel or team goes to the front of its own class."""

_MOST_JOBS: Final = 2**26
_MOST_KW: Final = 2**30
_VALUES: Final = {"repairs": 6, "begun": 2, "lost_power": _MOST_KW, "oldest": 1}
"""How many values each criterion can take. Each of the three classes has a front and a rest."""


def job_number(rank: int) -> int:
    return rank % _MOST_JOBS


def class_of(job: Job) -> int:
    if job.loss:
        return LOSING_OUTPUT
    return SERVICE if job.task.kind == "service" else OTHER_REPAIR


class Ranking:
    def __init__(self, dispatch: Dispatch) -> None:
        places, place = dict.fromkeys(_VALUES, 0), _MOST_JOBS
        for criterion in reversed(dispatch.order):
            places[criterion], place = place, place * _VALUES.get(criterion, VALUES)
        self._added = [AddedCriterion(n, places[n]) for n in dispatch.order if n not in _VALUES]
        self._class, self._not_begun = places["repairs"], places["begun"]
        self._kw_spared, self._behind_front = places["lost_power"], 2 * place
        self.promotions: list[tuple[int, int]] = []
        """After how many seconds of being passed over a job moves to which front."""
        if self._class:
            self.promotions.append((_PATIENCE_DAYS * DAY, FRONT_OF_CLASS))
        if dispatch.front_after_days is not None:
            self.promotions.append((round(dispatch.front_after_days * DAY), FRONT_OF_ALL))
        self.least_patience = min((seconds for seconds, _ in self.promotions), default=NEVER)

    def rank(self, job: Job) -> int:
        if job.front == FRONT_OF_ALL:
            return job.number if job.begun else _MOST_JOBS + job.number
        rank = self._behind_front + 2 * class_of(job) * self._class + job.number
        if not job.front:
            rank += self._class
        if not job.front or self._kw_spared > self._class:  # at a front, the oldest goes first
            rank += (_MOST_KW - 1 - int(job.loss * job.asset.kw)) * self._kw_spared
        if self._added:
            for added in self._added:
                if not job.front or added.place > self._class:
                    rank += added.digit(job) * added.place
        return rank if job.begun else rank + self._not_begun
