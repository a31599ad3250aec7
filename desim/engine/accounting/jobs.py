"""What the jobs remember, as columns, and how well the services among them were kept."""

from struct import Struct
from typing import NamedTuple

import numpy as np

from desim.engine.state.jobs import Job, Task
from desim.engine.state.records import MISSING, Totals
from desim.inputs.arrays import Flags, Ints, Seconds
from desim.scenario.clock import DAY
from desim.scenario.model import Scenario

_OVERDUE_DAYS = 30


class Jobs(NamedTuple):
    """By the job's number. The columns are named as in `Job`."""

    task: Ints
    step: Ints
    asset: Ints
    raised: Seconds
    down_from: Seconds
    fitted_at: Seconds
    finished: Seconds
    lapsed: Seconds
    late: Ints
    visits: Ints
    done: Seconds
    work_seconds: Seconds
    defect: Ints

    @classmethod
    def of(cls, jobs: list[Job]) -> "Jobs":
        """In one pass, since fetching a job from memory costs more than reading all of it."""
        pack = Struct(f"{len(cls._fields)}q").pack
        rows = [
            pack(
                job.task.number,
                job.task.step,
                job.asset.index,
                job.raised,
                job.down_from,
                job.fitted_at,
                job.finished,
                job.lapsed,
                job.late,
                job.visits,
                job.done,
                job.work_seconds,
                job.defect,
            )
            for job in jobs
        ]
        return cls(*np.frombuffer(b"".join(rows), np.int64).reshape(-1, len(cls._fields)).T.copy())

    def closes(self, end: int) -> Seconds:
        """When each was finished or lapsed, or else the end of the run."""
        closed = np.maximum(self.finished, self.lapsed)
        return np.where(closed == MISSING, end, closed)


def service_totals(jobs: Jobs, tasks: list[Task], scenario: Scenario) -> Totals:
    """A service that is open at the end is judged only if it is late, or six months old."""
    names, calendar = sorted(scenario.services), scenario.calendar
    kind_of = [names.index(task.mode) if task.kind == "service" else MISSING for task in tasks]
    kinds = np.array(kind_of, np.int64)[jobs.task]
    rows = np.flatnonzero(kinds != MISSING)
    finished, late = jobs.finished[rows] != MISSING, jobs.late[rows] != 0
    mature = jobs.raised[rows] < calendar.after_months(12 * calendar.years - 6)
    open_seconds = np.where(finished, jobs.finished[rows], calendar.end) - jobs.raised[rows]

    def by_kind(counted: Flags) -> dict[str, float]:
        return dict(zip(names, np.bincount(kinds[rows], counted, len(names)).tolist(), strict=True))

    return {
        "farm": {
            "services": len(rows),
            "overdue_services": int(np.count_nonzero(open_seconds > _OVERDUE_DAYS * DAY)),
            "lapsed_services": int(np.count_nonzero(jobs.lapsed != MISSING)),
        },
        "services_judged_by_kind": by_kind(finished | late | mature),
        "services_on_time_by_kind": by_kind(finished & ~late),
        "services_lapsed_by_kind": by_kind(jobs.lapsed[rows] != MISSING),
        "services_mature_by_kind": by_kind(mature),
    }
