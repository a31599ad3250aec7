"""What covers pay on a few runs: each by itself, or all in turn."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from desim.plugins.arrays import Flags, Floats, Ints
from finance.covers.kinds import BusinessInterruption, Indemnity, Layer, Loss, Plugged, WindIndex
from finance.insurance.arrays import divided, sum_into
from finance.insurance.claims.formulas import amount_due
from finance.insurance.claims.layers import LayerTerms, pay, pay_one
from finance.insurance.claims.policies import Policy
from finance.insurance.claims.unpaid import Unpaid
from finance.insurance.losses.ground_up import Losses
from finance.insurance.losses.occurrences import at_leaders
from finance.insurance.losses.periods import LogCalendar

_NEAR_DEDUCTIBLE = 0.25
"""Occurrences below this share of the deductible cannot claim, even in the table of options."""


@dataclass(frozen=True)
class Claims:
    """The losses put to a cover, in order of run and time. Times are days from the start."""

    subject: Ints
    """A job, or a position in a flattened runs × periods."""
    run: Ints
    began: Floats
    closed: Floats
    loss: Floats

    def __getitem__(self, which: Ints) -> "Claims":
        return Claims(*(values[which] for values in vars(self).values()))


@dataclass(frozen=True)
class Paid:
    """What a cover pays on each of its claims."""

    claims: Claims
    period: Ints
    amount: Floats
    used_up: Flags

    def by_period(self, values: Floats | Flags, runs: int, periods: int) -> Floats:
        cells = self.claims.run * periods + self.period.clip(min=0)
        return sum_into(cells, values, runs, periods)


class Programme:
    """`unpaid` holds the gross losses until `pay_in_turn` is called, and the retained after."""

    def __init__(self, losses: Losses, policies: Sequence[Policy], calendar: LogCalendar) -> None:
        self._losses, self._policies, self._calendar = losses, policies, calendar
        self._shares = {p.name: p.serial_share(losses) for p in policies if p.by_occurrence}
        self._leaders = {p: p.leaders(losses) for p in policies if p.by_occurrence}
        followed = np.zeros(len(losses.run), dtype=bool)
        for policy in policies:
            if policy.by_occurrence:
                followed |= self._may_claim(policy)
        chosen = np.flatnonzero(followed)
        self._followed = chosen[np.lexsort((losses.raised[chosen], losses.run[chosen]))]
        self._formulas: dict[str, Floats] = {}
        self.unpaid = Unpaid(losses, followed, self._leaders)

    def claims(self, policy: Policy) -> Claims:
        """What is put to this cover, net of what has been paid so far."""
        losses, cover = self._losses, policy.cover
        if policy.by_occurrence:
            job, closed = self._followed, losses.ended
            if isinstance(cover, BusinessInterruption):
                closed = np.minimum(closed, self.unpaid.windows[policy][1])
            loss = self.unpaid.by_occurrence(policy.loss, policy)[job].clip(min=0)
            return Claims(job, losses.run[job], losses.raised[job], closed[job], loss)
        periods = policy.tower_periods
        if isinstance(cover, Indemnity):
            sums = periods.sum(self.unpaid.daily(policy.loss)).clip(min=0)
        else:
            if policy.name not in self._formulas:
                self._formulas[policy.name] = amount_due(cover, losses, periods)
            sums = self._formulas[policy.name]
        run, period = np.divmod(np.arange(sums.size), len(periods))
        began, closed = periods.start[period].astype(float), periods.end[period].astype(float)
        return Claims(np.arange(sums.size), run, began, closed, sums.ravel())

    def pay_alone(self, policy: Policy, choices: Sequence[LayerTerms]) -> list[Paid]:
        """The cover by itself, under each choice of terms."""
        claims = self._dated(policy, self.claims(policy))
        whole = self._whole(policy, claims, claims.loss)
        claims = claims[np.flatnonzero(whole > min(terms.deductible for terms in choices))]
        year, period = self._years(claims), policy.period_of(claims.began)
        terms = self._for_each_claim(policy, choices, claims, period)
        payouts = (pay_one(claims.loss, year, part) for part in terms)
        return [Paid(claims, period, paid * policy.money_per_unit, used) for paid, used in payouts]

    def pay_in_turn(self) -> dict[str, Paid]:
        towers: dict[Hashable, list[Policy]] = {}
        for policy in self._policies:
            towers.setdefault(policy.tower, []).append(policy)
        paid = {}
        for tower in towers.values():
            for policy, payout in zip(tower, self._pay_tower(tower), strict=True):
                self._set_against_losses(policy, payout)
                paid[policy.name] = payout
        return paid

    def _pay_tower(self, tower: Sequence[Policy]) -> list[Paid]:
        shared = self.claims(tower[0])
        claims = [self._dated(policy, shared) for policy in tower]
        periods = [policy.period_of(own.began) for policy, own in zip(tower, claims, strict=True)]
        slices = [
            self._for_each_claim(policy, [policy.terms], own, period)[0]
            for policy, own, period in zip(tower, claims, periods, strict=True)
        ]
        payouts = pay(shared.loss, np.array([self._years(own) for own in claims]), slices)
        paid = zip(tower, claims, periods, payouts, strict=True)
        return [
            Paid(own, period, amount * policy.money_per_unit, used_up)
            for policy, own, period, (amount, used_up) in paid
        ]

    def _dated(self, policy: Policy, claims: Claims) -> Claims:
        """Every job belongs to the period and year in which its occurrence began."""
        if not policy.by_occurrence:
            return claims
        return replace(claims, began=self._losses.raised[self._leaders[policy][claims.subject]])

    def _whole(self, policy: Policy, claims: Claims, values: Floats) -> Floats:
        """For each claim, the sum over its occurrence."""
        if not policy.by_occurrence:
            return values
        leader = self._leaders[policy][claims.subject]
        return sum_into(leader, values, len(self._losses.run))[leader]

    def _years(self, claims: Claims) -> Ints:
        """A label for each claim's run and operating year."""
        anniversaries = self._calendar.anniversaries
        year = np.searchsorted(anniversaries, claims.began, side="right")
        return claims.run * (len(anniversaries) + 1) + year

    def _for_each_claim(
        self, policy: Policy, choices: Sequence[LayerTerms], claims: Claims, period: Ints
    ) -> list[LayerTerms]:
        """The jobs of an occurrence share its deductible and its limit in proportion."""
        share = self._shares[policy.name][claims.subject] if policy.by_occurrence else 1.0
        shares = np.where(period >= 0, share, 0.0)
        deductible, limit = (
            np.where(values > 0, divided(values, self._whole(policy, claims, values)), 1.0)
            for values in (claims.loss, claims.loss * shares)
        )
        return [
            replace(terms, serial_share=shares, deductible_part=deductible, limit_part=limit)
            for terms in choices
        ]

    def _may_claim(self, policy: Policy) -> Flags:
        losses, cover, leader = self._losses, policy.cover, self._leaders[policy]
        may = at_leaders(leader, self._shares[policy.name]) > 0
        loss = at_leaders(leader, losses.by_occurrence[policy.loss])
        may &= loss > _NEAR_DEDUCTIBLE * policy.terms.deductible
        if isinstance(cover, BusinessInterruption) and losses.source.logs.manifest:
            may &= at_leaders(leader, losses.ended - losses.raised[leader] > cover.waiting_days) > 0
        return may[leader]

    def _set_against_losses(self, policy: Policy, paid: Paid) -> None:
        if isinstance(policy.cover, WindIndex):
            return  # it meets a lack of wind, which is no part of these losses
        if isinstance(policy.cover, Plugged) and not policy.cover.meets:
            return
        in_mwh = policy.loss == "lost_mwh"
        met: dict[Loss, Floats] = {"lost_revenue" if in_mwh else policy.loss: paid.amount}
        if in_mwh and isinstance(policy.cover, Layer):
            met["lost_mwh"] = paid.amount / policy.money_per_unit
        for loss, amount in met.items():
            if policy.by_occurrence:
                payouts = sum_into(paid.claims.subject, amount, len(self._losses.run))
                self.unpaid.settle_occurrences(loss, policy, payouts)
            else:
                payouts = amount.reshape(len(self._losses.runs), -1)
                self.unpaid.settle_periods(loss, policy.tower_periods, payouts)
