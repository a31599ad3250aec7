"""Warnings about prices and curves that rest on too little."""

import numpy as np
import pandas as pd

from desim.plugins import numbers, warn
from finance.insurance.aggregation import Aggregates, CoverRecord
from finance.insurance.arrays import divided
from finance.insurance.claims.policies import Policy
from finance.insurance.losses.curves import FEWEST_BEYOND
from finance.insurance.plan import Plan
from finance.insurance.pricing.principles import capital_level
from finance.insurance.short_record import doubts
from finance.risk.measures import runs_needed

_FEWEST_CLAIMS = 10
_LARGEST_CLAIMS = 5
_NOTABLE_SHORTFALL = 0.01
_NOTABLY_UNEVEN = 0.05


def warn_of_results(aggregates: Aggregates, exceedance: pd.DataFrame) -> None:
    plan, years = aggregates.plan, aggregates.oasis.periods
    if not years:
        warn(
            "The logs hold no whole year, so the Oasis and year-loss tables are empty.",
            code="no-whole-year",
        )
    warn_of_covers(aggregates)
    for name in plan.settings.curves:
        if name not in set(exceedance["curve"]):
            warn(
                f"The curve '{name}' has too few periods for any of its return periods: each "
                f"needs a sample {FEWEST_BEYOND} times as long.",
                code="few-periods",
            )


def warn_of_covers(aggregates: Aggregates) -> None:
    plan, years = aggregates.plan, aggregates.oasis.periods
    for doubt in doubts(aggregates):
        warn(doubt.warning, code=doubt.code)
    for record in aggregates.covers.values():
        _warn_of_open_outages(record)
        _warn_of_uneven_seasons(record.policy)
    _warn_of_few_claims(aggregates)
    _warn_of_part_year(plan)
    if plan.policies:
        warn_of_service_contracts(plan)
    gross, unexplained = (aggregates.years[name].all.sum() for name in ("gross", "unexplained"))
    if aggregates.export and unexplained > 1e-6 * abs(gross):
        warn(
            f"The folder oasis leaves out {numbers.share(unexplained / gross)} of the ground-up "
            "loss, which the logs tie to no occurrence. The tables in ord include it.",
            code="loss-outside-occurrences",
        )
    pricing = plan.settings.pricing
    tail = 1 - capital_level(pricing)
    if plan.policies and pricing.cost_of_capital and years * tail < FEWEST_BEYOND - 1e-9:
        warn(
            f"The cost of capital rests on the worst {numbers.share(tail)} of only "
            f"{numbers.count(years, 'year')}. Simulate more runs.",
            code="few-runs",
        )


def warn_of_cash_flow_at_risk(plan: Plan) -> None:
    needed = runs_needed(1 - plan.source.valuation.projection.terms.risk.level)
    if plan.policies and plan.has_costs and 1 < plan.runs < needed:
        warn(
            f"Cash flow at risk needs {needed:,} runs, and there are {plan.runs:,}: a cover's "
            "effect on it may be chance.",
            code="few-runs",
        )


def _warn_of_few_claims(aggregates: Aggregates) -> None:
    few, lopsided = [], []
    for name, record in aggregates.covers.items():
        payouts = record.alone.by_period.all
        if (claims := int((payouts > 0).sum())) < _FEWEST_CLAIMS:
            periods = numbers.count(payouts.size, record.policy.cover.period)
            few.append(f"'{name}' pays in {claims} of {periods}")
            continue
        shares = np.sort(payouts, axis=None)[::-1] / payouts.sum()
        largest = float(shares[:_LARGEST_CLAIMS].sum())
        # 1 / Σ share² is the number of equal claims that would price it as precisely.
        if largest > 0.5 + 1e-9 or shares @ shares > 1 / _FEWEST_CLAIMS + 1e-9:
            lopsided.append(f"{numbers.share(largest, 0)} of the {claims:,} of '{name}'")
    if lopsided:
        warn(
            f"A few claims carry the price: the {_LARGEST_CLAIMS} largest payouts make "
            f"{numbers.listed(lopsided)}. More runs or longer logs could move it far.",
            code="few-claims",
        )
    if few:
        warn(
            f"Too few claims to price from: {numbers.listed(few)}. That does not make a cover "
            "free of risk: use more runs or longer logs.",
            code="few-claims",
        )


def _warn_of_part_year(plan: Plan) -> None:
    """A record seldom ends on an anniversary, and its worst loss may lie in the remainder."""
    calendar, logs = plan.calendar, plan.source.logs
    names = [f"'{policy.name}'" for policy in plan.policies if policy.cover.period == "year"]
    if logs.manifest or calendar.last_year or not (names and len(calendar.years)):
        return
    left_out = calendar.dates[calendar.years.end[-1] :]
    lost = (logs.days["potential_mwh"] - logs.days["produced_mwh"]).clip(lower=0)
    share = lost[logs.days["date"].isin(left_out)].sum() / (lost.sum() or 1)
    if share > _NOTABLE_SHORTFALL:
        warn(
            f"The last {numbers.count(len(left_out), 'day')}, from {left_out[0]:%Y-%m-%d}, hold "
            f"{numbers.share(share, 0)} of the lost energy. They are no whole year, so they are "
            f"left out of the price of {numbers.listed(names)}. A cover that pays by "
            "occurrence uses them if its period is month.",
            code="part-year",
        )


def _warn_of_uneven_seasons(policy: Policy) -> None:
    years = len(policy.periods) / policy.periods.per_year
    if abs(years - round(years)) > _NOTABLY_UNEVEN * years:
        held = numbers.count(len(policy.periods), policy.cover.period)
        warn(
            f"'{policy.name}' is priced from {held} of each run. These are not whole years, so "
            "some seasons weigh more than others.",
            code="uneven-seasons",
        )


def _warn_of_open_outages(record: CoverRecord) -> None:
    policy, payouts = record.policy, record.alone.by_period.all
    if not record.by_mode:
        return
    modes = pd.concat(record.by_mode).groupby(level=0).sum()
    if_finished = modes["open"] * divided(modes["closed_payout"], modes["closed"])
    missing = float((if_finished - modes["open_payout"]).clip(lower=0).sum())
    unknown = int(modes["open"][modes["closed"] == 0].sum())
    if missing > _NOTABLE_SHORTFALL * payouts.sum() or unknown:
        known = missing and not unknown
        size = f"by about {numbers.share(missing / payouts.sum(), 0)} " if known else ""
        warn(
            f"The price of '{policy.name}' may be low {size}because a run ended during "
            f"{numbers.count(int(modes['open'].sum()), 'insured outage')}. Set insurance.last_year "
            "to a year before the last, so that they can finish.",
            code="open-outages",
        )


def warn_of_last_year(plan: Plan) -> None:
    """For figures made without the records that show how much open outages leave out."""
    names = [
        f"'{policy.name}'"
        for policy in plan.policies
        if policy.by_occurrence and policy.periods.end[-1] >= len(plan.calendar.dates)
    ]
    if names:
        warn(
            f"The figures may be low: a claim on {numbers.listed(names)} is cut short if the run "
            "ends before its repair does. Simulate a year more than is insured, and set "
            "insurance.last_year to the last insured year.",
            code="open-outages",
        )


def warn_of_service_contracts(plan: Plan) -> None:
    for name, contract in plan.source.valuation.projection.terms.other_costs.items():
        if contract.guarantee:
            warn(
                f"The damages of '{name}' are not taken off the lost output that covers pay for. "
                "Leave its modes or years out of such covers, or it is recovered twice.",
                code="covered-twice",
            )
        if "technicians" in contract.replaces and plan.settings.labour_per_hour:
            warn(
                f"Covers pay labour_per_hour, though '{name}' bears the technicians' wages. Set it "
                "to 0, or leave that contract's years out of the covers.",
                code="covered-twice",
            )
