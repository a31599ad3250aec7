"""A job's course: raised, made ready, visited step by step until its work is done, and finished."""

from desim.engine.logistics.backlog import Backlog
from desim.engine.logistics.bundling import following_job
from desim.engine.logistics.trips import Trips
from desim.engine.state.assets import Asset
from desim.engine.state.clock import Alarm
from desim.engine.state.jobs import Job, Task
from desim.engine.state.ranking import FRONT_OF_ALL
from desim.engine.state.records import MISSING, OFF_SHIFT, ORGANISATION, SPARES, TRANSIT, WORK, mark
from desim.engine.state.routes import Route


class Operations:
    def __init__(self, backlog: Backlog, *, bundle: bool) -> None:
        self.backlog, self.clock, self.jobs = backlog, backlog.clock, backlog.jobs
        self.trips, self.trace, self.bundle = Trips(self.clock, self._resume), backlog.trace, bundle
        self.work_outages: list[tuple[int, int, int, float]] = []
        """The job, start, end and loss of each visit or hold that takes from a running asset."""
        self.holds: dict[Job, int] = {}
        """The jobs that keep their asset stopped though it could run, and since when."""
        self.parts_factors: dict[int, float] = {}
        """By job, where parts have a random cost: the full repair's, over their mean."""
        self.occurrences: dict[int, tuple[str, str]] = {}
        """By job, where an event raised it: the event's name, and the occurrence's."""
        self.visits: list[tuple[int, str, int, int, str, int]] = []
        """When tracing: the job, vessel, start, end, crew and step of each visit's work."""

    def raise_job(self, task: Task, asset: Asset, work_seconds: int, now: int) -> Job:
        job = Job(len(self.jobs), task, asset, now, work_seconds)
        self.jobs.append(job)
        self._open(job, now, task.store.reserve(now) if task.store else now)
        return job

    def fail_unless_reached(self, job: Job, task: Task, work_seconds: int) -> None:
        """A warning runs out. If no team has set out, its job becomes the full repair."""
        if job.visits:
            return
        now = self.clock.now
        self._withdraw(job)
        job.phases = [phase for phase in job.phases if phase < mark(now, 0)]
        part_at = task.store.reserve(now) if task.store and not job.task.store else job.part_at
        job.task, job.work_seconds = task, work_seconds
        self._open(job, now, part_at)

    def lapse(self, job: Job) -> None:
        job.lapsed = self.clock.now
        self._withdraw(job)
        self.release(job)
        if job.task.store:
            job.task.store.release(job.part_at)

    def bring_forward(self, job: Job) -> None:
        job.front = FRONT_OF_ALL
        if job.queue:
            job.queue.rank_again(job)

    def hold(self, job: Job) -> None:
        """Stop the job's asset until it is released, or the job ends."""
        if job not in self.holds:
            self.holds[job], job.loss = self.clock.now, 1.0
            job.asset.stop(self.clock.now)
            if job.queue:
                job.queue.rank_again(job)

    def release(self, job: Job) -> None:
        if job in self.holds:
            self.work_outages.append((job.number, self.holds.pop(job), self.clock.now, 1.0))
            job.loss = job.task.loss
            job.asset.restart(self.clock.now)
            if job.queue:
                job.queue.rank_again(job)

    def close(self, end: int) -> None:
        """Count what is under way at the end of the run, and nothing that was only planned."""
        self.work_outages += [(job.number, since, end, 1.0) for job, since in self.holds.items()]
        for job in self.jobs:
            if job.queue:
                self.backlog.remove(job, job.queue)
            elif job.visit_work != MISSING and job.visit_start >= end:
                job.visits -= 1
            elif job.visit_work != MISSING:
                pause, start = job.route.pause, job.visit_start
                self._credit(job, pause.work_between(start, end) if pause else end - start)

    def set_out(self, job: Job, route: Route, start: int) -> None:
        """Begin a visit whose team, and time to stop, the job already has."""
        now, task = self.clock.now, job.task
        allowed = route.work_allowed(job, start, job.stop_by)
        work = job.remaining if job.remaining < allowed else allowed
        end = route.pause.finish(start, work) if route.pause else start + work
        job.route, job.visit_start, job.visit_work, job.begun = route, start, work, True
        job.visits += 1
        if job.fitted_at == MISSING and task.takes_part:
            job.fitted_at = start
        crew = route.crew
        crew.at_work += job.team
        if crew.at_work > crew.peak:
            crew.peak = crew.at_work
        for fleet in task.needs.charters:
            if fleet not in route.charters and fleet.calls.get(job) is task:
                del fleet.calls[job]
        if job.tracked:
            job.phases.append(mark(now, TRANSIT))
            job.phases.append(mark(start, WORK))
            job.phases.append(mark(end, TRANSIT))
        elif job.visits == 1:  # it loses output only during work, so its waits need no record
            job.phases.append(mark(start, WORK))
        if task.loss_in_work:
            self.work_outages.append((job.number, start, end, task.loss_in_work))
        if task.loss_in_work == 1 or task.stays_stopped:
            self.clock.at(start, self._stop_for_work, job)
        self.clock.at(end, self._end_work, job)
        if self.trace:
            vessels = route.vessels_with(job)
            self.visits += [(job.number, v.name, start, end, crew.name, task.step) for v in vessels]

    def _open(self, job: Job, now: int, part_at: int) -> None:
        """Organisation, the spare's delivery and the call for a charter run side by side."""
        task = job.task
        job.loss, job.tracked = task.loss, task.may_lose_output or self.trace
        if task.loss:
            job.down_from = now
            job.asset.faults.append(job)
            if task.loss == 1:
                job.asset.stop(now)
        job.organised_at, job.part_at = now + task.organisation_seconds, part_at
        if job.organised_at > now or not job.tracked:
            job.phases.append(mark(now, ORGANISATION))
        self._begin_step(job, now)

    def _begin_step(self, job: Job, now: int) -> None:
        task = job.task
        job.remaining = task.seconds_of(job.work_seconds)
        ready_at = job.ready_for(task)
        if ready_at <= now:
            self._queue(job, now)
            return
        for fleet, step in task.calls:
            fleet.call(job, step)
        if job.tracked and ready_at > job.organised_at:
            job.phases.append(mark(max(now, job.organised_at), SPARES))
        self.clock.at(ready_at, self._ready, (job, task))

    def _ready(self, event: Alarm) -> None:
        job, task = event.value
        if job.task is task and job.is_open:
            self._queue(job, self.clock.now)

    def _queue(self, job: Job, now: int) -> None:
        for fleet, step in job.task.calls:
            fleet.call(job, step)
            fleet.called.fire()
        if job.tracked:
            job.phases.append(mark(now, OFF_SHIFT))
        self.backlog.add(job, now)

    def _stop_for_work(self, event: Alarm) -> None:
        job: Job = event.value
        if job.task.loss_in_work == 1:
            job.asset.stop(self.clock.now)
        if job.task.stays_stopped:
            self.hold(job)

    def _end_work(self, event: Alarm) -> None:
        job: Job = event.value
        now, task, route = self.clock.now, job.task, job.route
        self._credit(job, job.visit_work)
        job.remaining -= job.visit_work
        job.visit_work = MISSING
        route.crew.at_work -= job.team
        self.clock.changed = True
        if task.loss_in_work == 1:
            job.asset.restart(now)
        if job.remaining or (route.tows and task.following):
            self._leave_open(job, now)
        else:
            self._end_step(job, now)
        if self.bundle and job.asset.waiting and route.bundles:
            following = following_job(self.backlog, job, now)
            if following and following.queue:
                self.backlog.remove(following, following.queue)
                route.hand_over(job, following)
                self.set_out(following, route, now)
                return
        self.trips.emptied += route.collect(job, now)
        if route.lands:
            self.trips.land(job.vessel)

    def _leave_open(self, job: Job, now: int) -> None:
        """The job waits again once its team is back."""
        if not job.remaining:
            self._cancel_calls(job)
        if job.route.fleets:
            job.vessel.unfinished.append(job)
        else:
            self._queue(job, now)

    def _resume(self, job: Job) -> None:
        if job.remaining:
            self._queue(job, self.clock.now)
        else:
            self._end_step(job, self.clock.now)

    def _end_step(self, job: Job, now: int) -> None:
        if job.task.needs.charters:
            self._cancel_calls(job)
        if step := job.task.following:
            # A charter that stays to finish what it began stays for its next step too.
            job.task, job.begun = step, step.needs.routes[0].fleets == job.route.fleets
            self._begin_step(job, now)
        else:
            self._finish(job, now)

    def _finish(self, job: Job, now: int) -> None:
        """The asset restarts as the work ends, not when the vessel is home."""
        job.finished, asset = now, job.asset
        if job.task.loss == 1:
            asset.restart(now)
        if self.holds:
            self.release(job)
        if asset.towed_by is job:
            asset.towed_by = None
            while asset.parked:
                self.backlog.add(asset.parked.pop(), now)
        if job.on_finish:
            job.on_finish()

    def _withdraw(self, job: Job) -> None:
        if job.queue:
            self.backlog.remove(job, job.queue)
        elif job in job.asset.parked:
            job.asset.parked.remove(job)
        self._cancel_calls(job)
        for fleet, _ in job.task.calls:
            fleet.calls.pop(job, None)
            fleet.called.fire()

    def _cancel_calls(self, job: Job) -> None:
        for fleet in job.task.needs.charters:
            if fleet.calls or fleet.engaged:
                fleet.called.fire()
            if fleet.calls.get(job) is job.task:
                del fleet.calls[job]

    def _credit(self, job: Job, worked: int) -> None:
        job.done += worked
        job.route.crew.worked_seconds += job.task.needs.technicians * worked
        if job.route.charters:
            for vessel in job.route.vessels_with(job):
                if vessel.work is not None:
                    vessel.work[job] = vessel.work.get(job, 0) + worked
