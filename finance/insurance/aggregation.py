"""One pass over the logs, a batch at a time, keeping only sums by run and period."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from desim.plugins.arrays import Floats, Ints
from finance.covers.kinds import Indemnity, WaveIndex, WindIndex
from finance.insurance.arrays import largest_in, sum_into
from finance.insurance.claims.layers import LayerTerms
from finance.insurance.claims.payments import Payments, payments, put_to_jobs
from finance.insurance.claims.policies import Policy, shared_leaders
from finance.insurance.claims.programme import Paid, Programme
from finance.insurance.drivers import by_driver
from finance.insurance.export import oasis
from finance.insurance.export.oasis import Tables
from finance.insurance.losses.curves import Sample
from finance.insurance.losses.ground_up import Losses
from finance.insurance.losses.occurrences import at_leaders
from finance.insurance.losses.periods import Periods
from finance.insurance.plan import Plan
from finance.threads import release_memory

_DEDUCTIBLE_STEPS = (0.5, 0.75, 1, 1.25, 1.5)
_STEPS_FROM_NONE = (0, 0.025, 0.05, 0.1, 0.25)
_LIMIT_STEPS = (0.5, 1, 2)


class Stack:
    """An array of runs that is filled a batch at a time."""

    all: Floats

    def __init__(self, runs: int) -> None:
        self._runs, self._filled = runs, 0

    def add(self, part: Floats) -> None:
        if not self._filled:
            self.all = np.empty((self._runs, *part.shape[1:]))
        self.all[self._filled : self._filled + len(part)] = part
        self._filled += len(part)


class Payouts:
    def __init__(self, runs: int) -> None:
        self.by_period = Stack(runs)
        self.received = Stack(runs)
        """Nominal, by month of payment. Months after the run hold what is still owed at its end."""


class CoverRecord:
    def __init__(self, policy: Policy, options: list[LayerTerms], runs: int) -> None:
        self.policy, self.options = policy, options
        self.alone, self.in_programme = Payouts(runs), Payouts(runs)
        self.used_up = 0
        """In how many periods a limit was reached."""
        self.option_totals = Stack(runs)
        """Runs × options."""
        self.option_years = Stack(runs)
        """Runs × options × years."""
        self.real_outcome = Stack(runs)
        """For an index, by period: revenue lost to downtime (waves), or revenue earned (wind)."""
        self.by_mode: list[pd.DataFrame] = []
        """For each batch, insured occurrences and their payouts: open at the end, and closed."""


@dataclass
class Aggregates:
    """Losses and payouts by run and period: all that is kept of the logs."""

    plan: Plan
    covers: dict[str, CoverRecord]
    curves: dict[str, Stack]
    oasis: Tables
    years: dict[str, Stack]
    """Runs × years of gross loss, ceded loss, the largest occurrence, and loss that is in none."""
    export: Tables | None
    """As `oasis`, with a row for every occurrence and none for anything else."""
    drivers: list[pd.DataFrame] = field(default_factory=list)

    def sample(self, curve: str) -> Sample:
        return Sample(self.curves[curve].all, self.plan.curves[curve][1])


def _options(policy: Policy) -> list[LayerTerms]:
    """Deductibles and limits around the cover's own, or none if it has neither."""
    terms = policy.terms
    if not isinstance(policy.cover, Indemnity) or not (terms.deductible or policy.cover.limit):
        return []
    if terms.deductible:
        deductibles = [terms.deductible * step for step in _DEDUCTIBLE_STEPS]
    else:
        deductibles = [terms.limit * step for step in _STEPS_FROM_NONE]
    limits = [(policy.cover.limit or 2 * terms.deductible) * step for step in _LIMIT_STEPS]
    return [
        replace(terms, deductible=deductible, limit=limit)
        for limit in (*limits, np.inf)
        for deductible in deductibles
    ]


def aggregate(
    plan: Plan,
    *,
    export: bool = False,
    with_options: bool = False,
    also: Callable[[Losses], None] | None = None,
) -> Aggregates:
    """`also` is shown each batch, which spares it a pass of its own."""
    aggregates = Aggregates(
        plan,
        {
            p.name: CoverRecord(p, _options(p) if with_options else [], plan.runs)
            for p in plan.policies
        },
        {name: Stack(plan.runs) for name in plan.curves},
        oasis.Tables(plan.calendar, plan.runs, plan.settings.smallest_event),
        {
            name: Stack(plan.runs)
            for name in ("gross", "ceded", "largest_occurrence", "unexplained")
        },
        oasis.Tables(plan.calendar, plan.runs, 0.0) if export else None,
    )
    for losses in plan.source.batches(plan.runs):
        leader = shared_leaders(plan.policies, losses)
        for name, (curve, periods) in plan.curves.items():
            if (loss := curve.ground_up) and curve.largest_occurrence:
                sizes = at_leaders(leader, losses.by_occurrence[loss])
                aggregates.curves[name].add(_largest(sizes, periods, losses))
            elif loss:
                aggregates.curves[name].add(periods.sum(losses.daily[loss]))
        _add_gross(aggregates, losses, leader)
        if plan.policies:
            _add_covers(aggregates, losses, leader)
        if also:
            also(losses)
    del losses, leader
    release_memory()
    return aggregates


def _largest(sizes: Floats, periods: Periods, losses: Losses) -> Floats:
    """Runs × periods, from each occurrence's size at its leader."""
    return oasis.Events(losses.run, losses.raised, sizes).by_period(
        largest_in, periods, losses.runs
    )


def _add_gross(aggregates: Aggregates, losses: Losses, leader: Ints) -> None:
    plan, years = aggregates.plan, aggregates.plan.calendar.years
    sizes = at_leaders(leader, losses.by_occurrence[plan.gross])
    other = years.sum(losses.unexplained(plan.gross)).round(6).clip(min=0)
    aggregates.years["gross"].add(years.sum(losses.daily[plan.gross]))
    aggregates.years["largest_occurrence"].add(_largest(sizes, years, losses))
    aggregates.years["unexplained"].add(other)
    events = oasis.Events(losses.run, losses.raised, sizes)
    aggregates.oasis.add(oasis.GROSS, losses.runs, events, other)
    if aggregates.export:
        aggregates.export.add(oasis.GROSS, losses.runs, events)


def _add_covers(aggregates: Aggregates, losses: Losses, leader: Ints) -> None:
    plan, years = aggregates.plan, aggregates.plan.calendar.years
    programme = Programme(losses, plan.policies, plan.calendar)
    for record in aggregates.covers.values():
        _add_alone(record, programme, losses, plan)
    paid = programme.pay_in_turn()
    for name, record in aggregates.covers.items():
        _add_payouts(record.in_programme, paid[name], record.policy, losses, plan)
    gross, retained = losses.daily[plan.gross], programme.unpaid.daily(plan.gross)

    def ceded(periods: Periods) -> Floats:
        return periods.sum(gross - retained).clip(0, periods.sum(gross).clip(min=0))

    aggregates.years["ceded"].add(ceded(years))
    made = payments(plan.policies, paid)
    for name, (curve, periods) in plan.curves.items():
        if curve.loss == "retained_loss":
            aggregates.curves[name].add(periods.sum(gross) - ceded(periods))
        elif curve.loss == "insured_loss":
            events = _events(made, leader, losses, years, of_jobs=curve.largest_occurrence)
            measure = largest_in if curve.largest_occurrence else sum_into
            aggregates.curves[name].add(events.by_period(measure, periods, losses.runs))
    aggregates.oasis.add(oasis.INSURED, losses.runs, _events(made, leader, losses, years))
    traced = put_to_jobs(made, plan.policies, losses, years)
    aggregates.drivers.append(by_driver(traced, plan.policies, losses, years))
    if aggregates.export:
        aggregates.export.add(oasis.INSURED, losses.runs, _events(traced, leader, losses, years))


def _add_alone(record: CoverRecord, programme: Programme, losses: Losses, plan: Plan) -> None:
    policy, periods = record.policy, record.policy.periods
    shape = (len(losses.runs), len(periods))
    paid, *others = programme.pay_alone(policy, [policy.terms, *record.options])
    _add_payouts(record.alone, paid, policy, losses, plan)
    record.used_up += int(np.count_nonzero(paid.by_period(paid.used_up, *shape)))
    if others:
        payouts = np.stack([other.by_period(other.amount, *shape) for other in others], axis=1)
        record.option_totals.add(payouts.sum(axis=2))
        record.option_years.add(periods.by_year(payouts, plan.calendar.years.year))
    if isinstance(policy.cover, WaveIndex):
        record.real_outcome.add(periods.sum(losses.daily["lost_revenue"]))
    if isinstance(policy.cover, WindIndex):
        record.real_outcome.add(periods.sum(losses.produced_mwh * losses.price))
    if policy.by_occurrence:
        record.by_mode.append(_by_mode(policy, paid, losses))


def _add_payouts(payouts: Payouts, paid: Paid, policy: Policy, losses: Losses, plan: Plan) -> None:
    runs, valuation = len(losses.runs), plan.source.valuation
    payouts.by_period.add(paid.by_period(paid.amount, runs, len(policy.periods)))
    last_day = (np.ceil(paid.claims.closed).astype(np.int64) - 1).clip(0, losses.days - 1)
    month, delay = valuation.month_of_day[last_day], plan.settings.settlement_months
    months = len(valuation.index) + delay
    nominal = paid.amount * valuation.index[month]
    payouts.received.add(sum_into(paid.claims.run * months + month + delay, nominal, runs, months))


def _by_mode(policy: Policy, paid: Paid, losses: Losses) -> pd.DataFrame:
    mode, names = losses.jobs.coded("mode")
    counted = policy.insures(losses) & (policy.period_of(losses.raised) >= 0)
    payout = sum_into(paid.claims.subject, paid.amount, len(mode))
    columns = {}
    for state, which in (("open", counted & losses.open), ("closed", counted & ~losses.open)):
        columns[state] = sum_into(mode, which, len(names))
        columns[f"{state}_payout"] = sum_into(mode, payout * which, len(names))
    return pd.DataFrame(columns, index=names)


def _events(
    paid: Payments, leader: Ints, losses: Losses, years: Periods, *, of_jobs: bool = False
) -> oasis.Events:
    """One for each occurrence, whichever covers pay on it, and then one for each other payout.

    Where covers put the jobs of one occurrence in different years, a later year's is an event too.
    """
    on_jobs = np.flatnonzero(paid.job >= 0)
    first, year = leader[paid.job[on_jobs]], years.at(paid.began[on_jobs])
    same = year == years.at(losses.raised[first])
    at_first = sum_into(first[same], paid.amount[on_jobs[same]], len(leader))
    later, keys = on_jobs[~same], (first * (len(years) + 1) + year + 1)[~same]
    _, head, group = np.unique(keys, return_index=True, return_inverse=True)
    whole = np.flatnonzero((paid.job < 0) & (not of_jobs))
    rest = np.concatenate([later[head], whole])
    amounts = [at_first, sum_into(group, paid.amount[later], len(head)), paid.amount[whole]]
    return oasis.Events(
        np.concatenate([losses.run, paid.run[rest]]),
        np.concatenate([losses.raised, paid.began[rest]]),
        np.concatenate(amounts),
    )
