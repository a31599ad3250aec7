"""Who goes next. Dispatch comes last in an instant, and only if something has changed."""

from desim.engine.logistics.bundling import restarting_job
from desim.engine.logistics.operations import Operations
from desim.engine.state.jobs import Job
from desim.engine.state.queues import Queue
from desim.engine.state.ranking import FRONT_OF_ALL, job_number
from desim.engine.state.records import CREW, OFF_SHIFT
from desim.engine.state.routes import CAN_GO, OUT_OF_SEASON, Route
from desim.scenario.clock import NEVER


class Dispatcher:
    def __init__(self, operations: Operations) -> None:
        self.operations, self.clock = operations, operations.clock
        self.backlog, self.jobs = operations.backlog, operations.jobs
        self.promoted_past_stops = 0
        """How often `front_after_days` sent a job while a stopped asset waited for its route."""
        self._alarm_at = NEVER

    def dispatch(self, now: int) -> None:
        wake_at, turns = NEVER, 0
        for queue in self.backlog.queues:
            queue.has_turn = queue.asleep_until <= now
            if not queue.has_turn:
                wake_at = queue.retry_at if queue.retry_at < wake_at else wake_at
                continue
            turns += 1
            if queue.promote_at <= now:
                queue.promote(now)
        while turns and (first := self._first_in_turn()) is not None:
            if not self._send(self.jobs[job_number(first.first_rank)], first, now):
                first.has_turn, turns = False, turns - 1
                wake_at = first.retry_at if first.retry_at < wake_at else wake_at
        if wake_at < self._alarm_at:
            self._alarm_at = wake_at
            self.clock.at(wake_at, self._alarm)
        if self.operations.trips.emptied:
            self.operations.trips.send_home()

    def _first_in_turn(self) -> Queue | None:
        first: Queue | None = None
        for queue in self.backlog.queues:
            if queue.has_turn and (first is None or queue.first_rank < first.first_rank):
                first = queue
        return first

    def _send(self, job: Job, queue: Queue, now: int) -> bool:
        """Try each route for a queue's first job. If none can take it, the queue is held."""
        if job.asset.towed_by and job.asset.towed_by is not job:
            self.backlog.remove(job, queue)
            job.asset.parked.append(job)
            return True
        routes = queue.needs.routes
        cause, retry_at, stuck = OUT_OF_SEASON, NEVER, True
        for route in routes:
            if route.charters and route is not routes[0] and cause != OFF_SHIFT:
                self._call_second_choice(queue, route)
            held = route.plan(job, now)
            if held == CAN_GO:
                self._set_out(job, _quickest(job, route, now) if queue.needs.daughters else route)
                return True
            # The reason is the first vessel's, with whichever of its crews is on duty.
            if cause == OUT_OF_SEASON or (
                cause == OFF_SHIFT and held != OUT_OF_SEASON and route.fleets == routes[0].fleets
            ):
                cause = held
            retry_at = route.retry_at if route.retry_at < retry_at else retry_at
            stuck = stuck and route.stuck
        queue.note(CREW if cause == OUT_OF_SEASON else cause, now)
        queue.retry_at, queue.asleep_until = retry_at, retry_at if stuck else 0
        queue.off_shift_until = queue.asleep_until if cause == OFF_SHIFT else 0
        return False

    def _set_out(self, job: Job, route: Route) -> None:
        team = job.task.needs.technicians
        if job.loss < 1:
            if job.asset.stops and self.operations.bundle and route.bundles:
                job = restarting_job(job, route)
            if job.front == FRONT_OF_ALL and job.loss < 1:
                self.promoted_past_stops += self._stop_is_waiting(route)
        assert job.queue
        self.backlog.remove(job, job.queue)
        job.team, job.stop_by = team, route.stop_by
        route.take(job, team, self.clock.now)
        self.operations.set_out(job, route, route.start)

    def _stop_is_waiting(self, route: Route) -> bool:
        return any(q.stops and route in q.needs.routes for q in self.backlog.queues)

    def _call_second_choice(self, queue: Queue, route: Route) -> None:
        """A charter that is not a job's first choice is called only once that one cannot go."""
        for fleet in route.charters:
            for rank in queue.ranks:
                job = self.jobs[job_number(rank)]
                fleet.call(job, job.task)

    def _alarm(self, _: object) -> None:
        if self._alarm_at == self.clock.now:
            self._alarm_at, self.clock.changed = NEVER, True


def _quickest(job: Job, mother: Route, now: int) -> Route:
    """A daughter craft takes a job from her mother if she starts it sooner, and does as much."""
    work = min(job.remaining, mother.work_allowed(job, mother.start, mother.stop_by))
    best = mother
    for route in job.task.needs.daughters.get(mother, ()):
        if route.plan(job, now) == CAN_GO and route.start < best.start:
            best = route if route.work_allowed(job, route.start, route.stop_by) >= work else best
    return best
