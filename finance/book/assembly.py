"""From each farm's plan to the tables of the whole book."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from desim.plugins import intervals
from desim.plugins.arrays import Floats
from finance.book import diversification, reinsurance
from finance.book.accounts import Account, account_of
from finance.book.occurrences import occurrences, whole
from finance.book.results import CAPITAL_PERIOD, GROUND_UP, LARGEST, NET, BookResults
from finance.covers.kinds import Loss
from finance.covers.settings import Curve
from finance.insurance import loss_tables
from finance.insurance.arrays import largest_in
from finance.insurance.drivers import drivers_table
from finance.insurance.losses.curves import Sample, with_interval
from finance.insurance.losses.periods import Periods
from finance.insurance.plan import INSURED_CURVE, Plan
from finance.portfolio.assets.farm_logs import about_farm
from finance.portfolio.settings import PortfolioSettings

_TAIL_PERIODS = (10, 20, 50, 100, 200, 500, 1000)
_ONE_DRAW = {"event": "occurrence", "defect": "defect"}


def assemble(
    settings: PortfolioSettings, plans: Mapping[str, Plan], weather: list[str]
) -> BookResults:
    """The `plans` all have the same runs and years."""
    first = next(iter(plans.values()))
    years, layers, accounts = first.calendar.years, settings.reinsurance, {}
    ground_up: Loss = "total_loss" if all(p.has_costs for p in plans.values()) else "lost_revenue"
    for name, plan in plans.items():
        with about_farm(name):
            accounts[name] = account_of(plan, ground_up)
    by_farm = np.stack([account.insured for account in accounts.values()], axis=-1)
    insured = by_farm.sum(axis=-1)
    kind = reinsurance.occurrence_of(layers)
    joined = occurrences((a.claims for a in accounts.values()), kind, len(years))
    recovered = reinsurance.recoveries(layers, insured, joined)
    net = (insured - sum(r.against_claims for r in recovered.values())).clip(min=0)
    sizes, cells = whole(joined)
    largest = largest_in(cells, sizes, *insured.shape)
    total = np.sum([account.ground_up for account in accounts.values()], axis=0)

    drawn = {INSURED_CURVE: (Curve(loss="insured_loss"), insured)}
    if layers:
        drawn[NET] = Curve(loss="insured_loss"), net
    if len(joined):
        drawn[LARGEST] = Curve(loss="insured_loss", largest_occurrence=True), largest
    drawn[GROUND_UP] = Curve(loss=ground_up), total
    book = replace(first, curves={name: (curve, years) for name, (curve, _) in drawn.items()})
    samples = {name: Sample(values, years) for name, (_, values) in drawn.items()}

    periods = [t for t in _TAIL_PERIODS if insured.any() and samples[INSURED_CURVE].supports(t)]
    period = max((t for t in periods if t <= CAPITAL_PERIOD), default=None)
    layers_table = reinsurance.reinsurance_table(layers, recovered, years)
    yearly = {"ground_up": total, "insured": insured, "largest_occurrence": largest, "net": net}
    yearly |= {f"insured: {name}": account.insured for name, account in accounts.items()}
    yearly |= {f"recovered: {name}": r.against_claims for name, r in recovered.items()}
    return BookResults(
        _farms(accounts, years).join(diversification.shares_table(by_farm, period)),
        diversification.gains_table(by_farm, periods),
        layers_table,
        _underwriting(accounts, samples, float(layers_table["premium"].sum()), period),
        _shared(plans, accounts),
        drivers_table([rows for a in accounts.values() for rows in a.drivers], book.runs, years),
        loss_tables.curves(book, samples),
        loss_tables.exceedance(book, samples),
        loss_tables.thresholds(book, samples),
        _year_losses(book, yearly),
        settings,
        plans,
        book,
        samples,
        period,
        weather,
    )


def _farms(accounts: Mapping[str, Account], years: Periods) -> pd.DataFrame:
    table = pd.DataFrame(
        {
            "farm": name,
            "premium": account.premium,
            **with_interval("expected_payout", Sample(account.insured, years).expected_payout()),
        }
        for name, account in accounts.items()
    )
    return table.assign(premium_share=table["premium"] / (table["premium"].sum() or np.nan))


def _underwriting(
    accounts: Mapping[str, Account],
    samples: Mapping[str, Sample],
    ceded_premium: float,
    period: float | None,
) -> pd.DataFrame:
    """The insurer's year, before and after reinsurance."""
    rows, written = [], sum(account.premium for account in accounts.values())
    expenses = sum(account.expenses for account in accounts.values())
    for basis, curve, premium in (
        ("gross", INSURED_CURVE, written),
        ("net", NET, written - ceded_premium),
    ):
        if curve in samples:
            claims = samples[curve].values
            worst = diversification.alone(claims[..., None], period)[0] if period else np.nan
            loses = claims > (premium - expenses) + 1e-9 * written
            rows.append(
                {
                    "basis": basis,
                    "premium": premium,
                    "expenses": expenses,
                    "expected_payout": claims.mean(),
                    "expected_result": premium - expenses - claims.mean(),
                    **with_interval("probability_loss", intervals.probability(loses)),
                    "return_period": period or np.nan,
                    "tail_mean": worst,
                    "capital": worst - claims.mean(),
                }
            )
    return pd.DataFrame(rows)


def _shared(plans: Mapping[str, Plan], accounts: Mapping[str, Account]) -> pd.DataFrame:
    """How often each event or defect brings claims, and how often at more than one farm."""
    claims = pd.concat([a.claims.assign(farm=name) for name, a in accounts.items()])
    claims["run"] = claims["cell"] // len(next(iter(plans.values())).calendar.years)
    exposed: dict[tuple[str, str], list[str]] = {}
    for farm, plan in plans.items():
        for kind in _ONE_DRAW:
            for name in (plan.source.logs.scenario or {}).get(f"{kind}s") or ():
                exposed.setdefault((kind, name), []).append(farm)
    rows = []
    for (kind, name), farms in exposed.items():
        hit = claims[claims[kind] == name].groupby(["run", _ONE_DRAW[kind]])["farm"].nunique()
        rows.append((kind, name, len(farms), len(hit), int((hit > 1).sum())))
    return pd.DataFrame(rows, columns=["kind", "name", "farms", "with_claims", "at_several_farms"])


def _year_losses(book: Plan, yearly: Mapping[str, Floats]) -> pd.DataFrame:
    years = book.calendar.years
    labels = {
        "run": np.repeat(np.arange(book.runs), len(years)),
        "year": np.tile(years.year + 1, book.runs),
    }
    return pd.DataFrame(labels | {name: values.ravel() for name, values in yearly.items()})
