"""From each cover's payouts to its premium, its options and its basis risk."""

import numpy as np
import pandas as pd

from desim.plugins.arrays import Floats
from finance.covers.kinds import WaveIndex, WindIndex
from finance.insurance.aggregation import Aggregates, CoverRecord
from finance.insurance.checks import PROGRAMME
from finance.insurance.losses.curves import Sample, with_interval
from finance.insurance.plan import Plan
from finance.insurance.pricing.principles import premium

BAD_PERIODS = 0.1
"""For basis risk, a bad period is one of this share with the largest real loss."""
_COVER_COLUMNS = ["cover", "expected_payout", "premium", "probability"]


def covers_table(aggregates: Aggregates) -> pd.DataFrame:
    """Each cover priced by itself."""
    rows = [_quote(record, aggregates.plan) for record in aggregates.covers.values()]
    return pd.DataFrame(rows) if rows else pd.DataFrame(columns=_COVER_COLUMNS)


def _quote(record: CoverRecord, plan: Plan) -> dict[str, object]:
    policy, payouts, pricing = record.policy, record.alone.by_period.all, plan.settings.pricing
    expected = Sample(payouts, policy.periods).expected_payout()
    yearly = policy.periods.by_year(payouts, plan.calendar.years.year)
    price = premium(expected.mean, yearly, pricing, pricing.chosen)
    claims = int((payouts > 0).sum())
    return {
        "cover": policy.name,
        "expected_payout": expected.mean,
        "premium": price,
        "probability": claims / payouts.size,
        "type": policy.cover.type,
        "period": policy.cover.period,
        **with_interval("expected_payout", expected),
        "probability_exhausted": record.used_up / payouts.size,
        "rate_on_line": price / policy.line if np.isfinite(policy.line) else np.nan,
        "payout_stdev": float(yearly.std()) if yearly.size > 1 else np.nan,
        **{f"premium_{p}": premium(expected.mean, yearly, pricing, p) for p in pricing.loads},
        "runs": plan.runs,
        "periods": payouts.size,
    }


def programme_table(aggregates: Aggregates) -> pd.DataFrame:
    """Each cover in the order in which they pay, and then all of them, priced as one."""
    plan, rows = aggregates.plan, []
    total, total_yearly = 0.0, np.zeros(1)
    for name, record in aggregates.covers.items():
        periods, payouts = record.policy.periods, record.in_programme.by_period.all
        expected = float(payouts.mean() * periods.per_year)
        yearly = periods.by_year(payouts, plan.calendar.years.year)
        rows.append(_programme_row(name, expected, yearly, plan))
        total, total_yearly = total + expected, total_yearly + yearly
    if rows:
        rows.append(_programme_row(PROGRAMME, total, total_yearly, plan))
    return pd.DataFrame(rows)


def _programme_row(name: str, expected: float, yearly: Floats, plan: Plan) -> dict[str, object]:
    pricing, low, high = plan.settings.pricing, np.nan, np.nan
    if (
        yearly.any()
        and (spread := Sample(yearly, plan.calendar.years).annual_mean()).low is not None
    ):
        scale = expected / spread.mean  # 1, unless some periods lie outside the whole years
        low, high = spread.low * scale, (spread.high or 0) * scale
    return {
        "cover": name,
        "expected_payout": expected,
        "premium": premium(expected, yearly, pricing, pricing.chosen),
        "expected_payout_low": low,
        "expected_payout_high": high,
        "probability_per_year": float((yearly > 0).mean()) if yearly.size else np.nan,
    }


def options_table(aggregates: Aggregates) -> pd.DataFrame:
    """The premium of each cover by itself at other deductibles and limits; no limit is blank."""
    pricing, rows = aggregates.plan.settings.pricing, []
    for name, record in aggregates.covers.items():
        periods = record.policy.periods
        for position, terms in enumerate(record.options):
            total = record.option_totals.all[:, position].mean()
            expected = float(total * periods.per_year / len(periods))
            price = premium(expected, record.option_years.all[:, position], pricing, pricing.chosen)
            limit = terms.limit if np.isfinite(terms.limit) else np.nan
            rows.append((name, terms.deductible, limit, expected, price))
    return pd.DataFrame(
        rows, columns=["cover", "deductible", "limit", "expected_payout", "premium"]
    )


def basis_pairs(aggregates: Aggregates) -> dict[str, tuple[Floats, Floats]]:
    """For each index cover, every period's real loss and payout.

    Waves stand in for revenue lost to downtime, and wind for revenue below its mean.
    """
    pairs = {}
    for name, record in aggregates.covers.items():
        if isinstance(record.policy.cover, WaveIndex | WindIndex):
            real = record.real_outcome.all.ravel()
            loss = real.mean() - real if isinstance(record.policy.cover, WindIndex) else real
            pairs[name] = loss, record.alone.by_period.all.ravel()
    return pairs


def basis_table(aggregates: Aggregates) -> pd.DataFrame:
    return pd.DataFrame([_basis_row(name, *pair) for name, pair in basis_pairs(aggregates).items()])


def _basis_row(name: str, loss: Floats, payout: Floats) -> dict[str, object]:
    bad, mild = loss >= np.quantile(loss, 1 - BAD_PERIODS), loss < np.median(loss)
    paid, varies = payout > 0, np.ptp(loss) > 1e-9 * np.abs(loss).max()
    return {
        "cover": name,
        "correlation": np.corrcoef(loss, payout)[0, 1] if varies and np.ptp(payout) else np.nan,
        "bad_periods_unpaid_share": (~paid[bad]).mean() if varies else np.nan,
        "bad_loss_recovered_share": payout[bad].sum() / loss[bad].sum() if varies else np.nan,
        "payouts_in_mild_periods_share": mild[paid].mean() if varies and paid.any() else np.nan,
    }
