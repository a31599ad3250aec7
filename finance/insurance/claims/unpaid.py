"""What is left of each loss as covers pay, so that a programme pays none of it twice."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from itertools import chain

import numpy as np

from desim.plugins.arrays import Flags, Floats, Ints
from finance.covers.kinds import BusinessInterruption, Loss, PropertyDamage
from finance.insurance.arrays import divided, sum_into
from finance.insurance.claims.policies import Policy
from finance.insurance.losses.ground_up import PARTS, Losses
from finance.insurance.losses.occurrences import at_leaders
from finance.insurance.losses.periods import Periods
from finance.insurance.losses.spans import LossSpans
from finance.insurance.losses.valuation import VESSEL_CATEGORIES


@dataclass
class Account:
    """One kind of loss, by day and, for insured occurrences, by piece of their timeline."""

    daily: Floats
    pieces: LossSpans
    cells: Ints
    """The day of each piece."""


class Unpaid:
    def __init__(self, losses: Losses, insured: Flags, leaders: Mapping[Policy, Ints]) -> None:
        """Only the `insured` jobs are followed piece by piece. `leaders` group them, by policy."""
        self._losses, self._occurrences, self._leaders = losses, len(insured), leaders
        followed = np.append(insured, False)  # −1 stands for no occurrence
        outages = losses.outages[followed[losses.outages.occurrence]]
        self.windows = {
            policy: _window(policy.cover, leader, outages)
            for policy, leader in leaders.items()
            if isinstance(policy.cover, BusinessInterruption)
        }
        """For each job, when its occurrence's indemnity begins and ends."""
        on_output = [policy for policy in leaders if policy.loss != "repair_cost"]
        energy = self._cut_for(on_output, outages)
        revenue = energy.amount * losses.price.ravel()[energy.cells(losses.days)]
        pieces: dict[Loss, LossSpans] = {
            "lost_mwh": energy,
            "lost_revenue": replace(energy, amount=revenue),
            "repair_cost": losses.payments[followed[losses.payments.occurrence]],
        }
        self._accounts = {
            kind: Account(losses.daily[kind], spans, spans.cells(losses.days))
            for kind, spans in pieces.items()
        }

    def _cut_for(self, policies: Collection[Policy], outages: LossSpans) -> LossSpans:
        """Those that any cover can see, cut at midnights and where an indemnity begins or ends."""
        windows = list(self.windows.values())
        if len(windows) == len(policies):
            seen = np.zeros(len(outages.start), dtype=bool)
            for opens, _ in windows:
                seen |= outages.end > opens[outages.occurrence]
            outages = outages[seen]
        pieces = outages.by_day(self._losses.potential_mwh, self._losses.days)
        for edge in chain(*windows):
            pieces = pieces.cut_at(edge[pieces.occurrence])
        return pieces

    def daily(self, loss: Loss) -> Floats:
        return sum((account.daily for account in self._of(loss)), np.zeros(self._losses.shape))

    def by_occurrence(self, loss: Loss, policy: Policy) -> Floats:
        """What the cover sees of each job: within its sublimit, or its time window."""
        seen = (self._sum(a.pieces, self._weights(a.pieces, policy)) for a in self._of(loss))
        return sum(seen, np.zeros(self._occurrences))

    def settle_periods(self, loss: Loss, periods: Periods, payouts: Floats) -> None:
        """Set runs × periods of payouts against each period's losses, in proportion."""
        left = 1 - periods.spread(divided(payouts, periods.sum(self.daily(loss))).clip(max=1))
        for account in self._of(loss):
            account.daily = account.daily * left
            amount = account.pieces.amount * left.ravel()[account.cells]
            account.pieces = replace(account.pieces, amount=amount)

    def settle_occurrences(self, loss: Loss, policy: Policy, payouts: Floats) -> None:
        """Set each occurrence's payout against the pieces that the cover saw, in proportion."""
        met = divided(payouts, self.by_occurrence(loss, policy)).clip(max=1)
        for account in self._of(loss):
            pieces = account.pieces
            taken = pieces.amount * self._weights(pieces, policy) * met[pieces.occurrence]
            account.daily = account.daily - sum_into(account.cells, taken, *self._losses.shape)
            account.pieces = replace(pieces, amount=pieces.amount - taken)

    def _of(self, loss: Loss) -> list[Account]:
        return [self._accounts[part] for part in PARTS[loss]]

    def _sum(self, pieces: LossSpans, weights: Floats | Flags) -> Floats:
        return sum_into(pieces.occurrence, pieces.amount * weights, self._occurrences)

    def _weights(self, pieces: LossSpans, policy: Policy) -> Floats:
        cover = policy.cover
        if isinstance(cover, BusinessInterruption):
            opens, closes = (edge[pieces.occurrence] for edge in self.windows[policy])
            return ((pieces.start >= opens) & (pieces.start < closes)).astype(float)
        if isinstance(cover, PropertyDamage) and cover.vessel_sublimit is not None:
            vessel = np.append(self._losses.costs.among("category", VESSEL_CATEGORIES), False)
            vessel, leader = vessel[pieces.row], self._leaders[policy]
            spent = at_leaders(leader, self._sum(pieces, vessel))[leader]
            allowed = divided(cover.vessel_sublimit, spent).clip(max=1)
            return np.where(vessel, allowed[pieces.occurrence], 1.0)
        return np.ones(len(pieces.amount))


def _window(cover: BusinessInterruption, leader: Ints, outages: LossSpans) -> tuple[Floats, Floats]:
    first = np.full(len(leader), np.inf)
    np.minimum.at(first, leader[outages.occurrence], outages.start)
    opens = first[leader] + cover.waiting_days
    counted_from = opens if cover.indemnity_from == "end_of_waiting" else first[leader]
    return opens, counted_from + (cover.indemnity_days or np.inf)
