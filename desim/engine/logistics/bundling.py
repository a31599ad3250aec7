"""Which other job on an asset a team that is there should do."""

from desim.engine.logistics.backlog import Backlog
from desim.engine.state.jobs import Job
from desim.engine.state.ranking import class_of, job_number
from desim.engine.state.records import WEATHER
from desim.engine.state.routes import Route


def restarting_job(job: Job, route: Route) -> Job:
    """For the visit just planned: a job that keeps the asset stopped, or else this one."""
    if job.begun and route.charters:  # it may be staying on for this job alone
        return job
    team = job.task.needs.technicians
    for other in job.asset.waiting:
        if other.loss == 1 and _can_do(route, team, other, route.start, route.stop_by):
            return other
    return job


def following_job(backlog: Backlog, done: Job, now: int) -> Job | None:
    """What the team does next without leaving the asset, if anything."""
    route, best = done.route, None
    if done.asset.towed_by or any(vessel.only_begun for vessel in route.vessels_with(done)):
        return None
    for other in done.asset.waiting:
        is_better = best is None or (other.loss < 1, other.rank) < (best.loss < 1, best.rank)
        if is_better and _can_do(route, done.team, other, now, done.stop_by):
            best = other
    if best is None or (route.moves and _is_wanted_elsewhere(backlog, done, class_of(best), now)):
        return None
    return best


def _can_do(route: Route, team: int, job: Job, start: int, stop: int) -> bool:
    needs = job.task.needs
    if needs.technicians > team or route not in needs.routes:
        return False
    return route.work_allowed(job, start, stop) >= route.stretch(job)


def _is_wanted_elsewhere(backlog: Backlog, done: Job, than_class: int, now: int) -> bool:
    """A team does not stay for a service while it could restart another turbine."""
    route = done.route
    for queue in backlog.queues:
        first = backlog.jobs[job_number(queue.first_rank)]
        is_urgent = class_of(first) < than_class and queue.cause != WEATHER
        if is_urgent:
            there = now + 2 * route.timetable.transfer + route.hop_between(done.asset, first.asset)
            if _can_do(route, done.team, first, there, done.stop_by):
                return True
    return False
