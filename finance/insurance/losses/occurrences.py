"""Which jobs count as one occurrence. Each job is given the first job of its own: its leader."""

from collections.abc import Sequence

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from desim.plugins.arrays import Flags, Floats, Ints
from finance.covers.kinds import Occurrence
from finance.insurance.arrays import sum_into
from finance.insurance.losses.ground_up import Losses

SHARED_COLUMNS: dict[Occurrence, tuple[str, ...]] = {
    "job": (),
    "event": ("occurrence",),
    "defect": ("occurrence", "defect"),
}
"""Jobs of one run are one occurrence if they have the same text in any of these columns."""
_A_MOMENT_DAYS = 1e-8


def leaders(losses: Losses, chosen: Flags, kind: Occurrence, hours: float | None = None) -> Ints:
    """A job that is not `chosen` stands alone."""
    groupings = []
    for column in SHARED_COLUMNS[kind]:
        code, names = losses.jobs.coded(column)
        named = np.flatnonzero(chosen & (code < len(names) - 1))
        groupings.append(
            _first_of_each(losses, named, losses.run[named] * len(names) + code[named])
        )
    leader = joined(losses, groupings)
    return _within_hours(losses, chosen, leader, hours) if hours else leader


def joined(losses: Losses, groupings: Sequence[Ints]) -> Ints:
    """The leaders, if jobs that are together in any of the groupings are one occurrence."""
    jobs = np.arange(len(losses.run))
    groupings = [leader for leader in groupings if (leader != jobs).any()]
    if len(groupings) < 2:
        return groupings[0] if groupings else jobs
    ends = (np.tile(jobs, len(groupings)), np.concatenate(groupings))
    links = sparse.coo_array((np.ones(len(ends[0])), ends), shape=(len(jobs), len(jobs)))
    return _first_of_each(losses, jobs, connected_components(links, directed=False)[1])


def at_leaders(leader: Ints, values: Floats | Flags) -> Floats:
    """Each occurrence's sum, at its leader; 0 at its other jobs."""
    return sum_into(leader, values, len(leader))


def _first_of_each(losses: Losses, jobs: Ints, group: Ints) -> Ints:
    order = np.lexsort((losses.raised[jobs], group))
    leader = np.arange(len(losses.run))
    leader[jobs[order]] = jobs[order][np.searchsorted(group[order], group[order])]
    return leader


def _within_hours(losses: Losses, chosen: Flags, leader: Ints, hours: float) -> Ints:
    """A window opens with the first loss that is in no earlier one."""
    firsts = np.flatnonzero(chosen & (leader == np.arange(len(leader))))
    firsts = firsts[np.lexsort((losses.raised[firsts], losses.run[firsts]))]
    moved = np.arange(len(leader))
    for jobs in np.split(firsts, np.flatnonzero(np.diff(losses.run[firsts])) + 1):
        times = losses.raised[jobs]
        beyond, opener = np.searchsorted(times, times + hours / 24 + _A_MOMENT_DAYS), 0
        while opener < len(jobs):
            moved[jobs[opener : beyond[opener]]] = jobs[opener]
            opener = beyond[opener]
    return np.asarray(moved[leader])
