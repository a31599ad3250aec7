"""A programme's payouts, traced to the jobs behind them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from desim.plugins.arrays import Floats, Ints
from finance.covers.kinds import FixedSum, Layer, Warranty
from finance.insurance.arrays import divided, sum_into
from finance.insurance.claims.policies import Policy
from finance.insurance.claims.programme import Paid
from finance.insurance.losses.ground_up import PARTS, Losses
from finance.insurance.losses.periods import Periods


@dataclass(frozen=True)
class Payments:
    cover: Ints
    """Its place among the policies."""
    run: Ints
    job: Ints
    """−1 for a period's payout."""
    began: Floats
    """When its occurrence or period began, which sets its year."""
    amount: Floats


def payments(policies: Sequence[Policy], paid: Mapping[str, Paid]) -> Payments:
    parts = []
    for number, policy in enumerate(policies):
        made = np.flatnonzero(paid[policy.name].amount > 0)
        claims, amount = paid[policy.name].claims[made], paid[policy.name].amount[made]
        job = claims.subject if policy.by_occurrence else np.full(len(made), -1)
        parts.append(Payments(np.full(len(made), number), claims.run, job, claims.began, amount))
    return _together(parts)


def put_to_jobs(
    paid: Payments, policies: Sequence[Policy], losses: Losses, years: Periods
) -> Payments:
    """Share each period's payout among the jobs raised in it, by the loss that it saw.

    An index pays whatever the jobs lose, so its payouts stay whole, as do those with no job.
    """
    parts, shared = [], np.zeros(len(paid.job), dtype=bool)
    for number, policy in enumerate(policies):
        if policy.by_occurrence or not isinstance(policy.cover, Layer | FixedSum | Warranty):
            continue
        periods, own = policy.periods, np.flatnonzero(paid.cover == number)
        paid_in = paid.run[own] * len(periods) + policy.period_of(paid.began[own])
        payouts = sum_into(paid_in, paid.amount[own], len(losses.runs) * len(periods))
        loss, period = _seen(policy, paid, policies, losses), periods.at(losses.raised)
        cell = losses.run * len(periods) + period
        job = np.flatnonzero((period >= 0) & (payouts[cell] > 0) & (loss > 0))
        began = periods.start[period[job]].astype(float)
        same_year = years.at(losses.raised[job]) == years.at(began)
        job, began = job[same_year], began[same_year]
        total = sum_into(cell[job], loss[job], len(payouts))
        amount = loss[job] * divided(payouts, total)[cell[job]]
        shared[own] = total[paid_in] > 0
        parts.append(Payments(np.full(len(job), number), losses.run[job], job, began, amount))
    return _together([Payments(*(values[~shared] for values in vars(paid).values())), *parts])


def _seen(policy: Policy, paid: Payments, policies: Sequence[Policy], losses: Losses) -> Floats:
    """By job. A layer on money pays after the covers by occurrence, and sees what they left."""
    loss = losses.by_occurrence[policy.loss]
    if not isinstance(policy.cover, Layer) or policy.loss == "lost_mwh":
        return loss
    within = np.array([set(PARTS[p.loss]) <= set(PARTS[policy.loss]) for p in policies])
    earlier = within[paid.cover] & (paid.job >= 0)
    return loss - sum_into(paid.job[earlier], paid.amount[earlier], len(loss))


def _together(parts: Sequence[Payments]) -> Payments:
    columns = zip(*(vars(part).values() for part in parts), strict=True)
    return Payments(*(np.concatenate(column) for column in columns))
