"""What the insured loss comes from: in the mean year, and in the worst."""

import math
from collections.abc import Sequence

import numpy as np
import pandas as pd

from desim.plugins.arrays import Floats
from finance.insurance.arrays import sum_into
from finance.insurance.claims.payments import Payments
from finance.insurance.claims.policies import Policy
from finance.insurance.losses.curves import Sample
from finance.insurance.losses.ground_up import Losses
from finance.insurance.losses.periods import Periods

COLUMNS = ["kind", "name", "average_annual_loss", "return_period", "tail_mean", "tail_share"]
_RETURN_PERIODS = (200, 100, 50, 20, 10, 5, 2)
"""The first that the sample supports is used. Insurers hold capital for the 1-in-200 year."""


def by_driver(
    paid: Payments, policies: Sequence[Policy], losses: Losses, years: Periods
) -> pd.DataFrame:
    """Payouts by year of all runs, and by the event, else the defect, else the mode of each job."""
    drivers, driver = [("cover", policy.name) for policy in policies], paid.cover.copy()
    of_jobs = np.flatnonzero(paid.job >= 0)
    for column in ("mode", "defect", "event"):
        codes, names = losses.jobs.coded(column)
        code = codes[paid.job[of_jobs]]
        named = code < len(names) - 1
        driver[of_jobs[named]] = len(drivers) + code[named]
        drivers += [(column, name) for name in names]
    year, size = years.at(paid.began), len(losses.runs) * len(years)
    cells = (driver * size + paid.run * len(years) + year)[year >= 0]
    sums = sum_into(cells, paid.amount[year >= 0], len(drivers), size)
    driver, cell = np.nonzero(sums)
    rows = pd.DataFrame(drivers, columns=["kind", "name"]).take(driver).reset_index(drop=True)
    return rows.assign(cell=losses.runs.start * len(years) + cell, amount=sums[driver, cell])


def drivers_table(batches: Sequence[pd.DataFrame], runs: int, years: Periods) -> pd.DataFrame:
    """Each driver's mean in the worst years. These add up to the insured loss's tail mean."""
    if not any(len(batch) for batch in batches):
        return pd.DataFrame(columns=COLUMNS)
    rows, size = pd.concat(batches), runs * len(years)
    yearly = sum_into(rows["cell"].to_numpy(), rows["amount"], size)
    sample = Sample(yearly.reshape(runs, -1), years)
    period = next(filter(sample.supports, _RETURN_PERIODS), np.nan)
    weight = _among_worst(yearly, size / period)
    rows["average_annual_loss"] = rows["amount"] / size
    rows["tail_mean"] = rows["amount"] * weight[rows["cell"]] * period / size
    table = rows.groupby(["kind", "name"], as_index=False).sum(min_count=1)
    table = table.assign(
        return_period=period, tail_share=table["tail_mean"] / table["tail_mean"].sum(min_count=1)
    )
    order = ["tail_mean", "average_annual_loss"]
    return table.sort_values(order, ascending=False, ignore_index=True)[COLUMNS]


def _among_worst(yearly: Floats, count: float) -> Floats:
    """How far each year is one of the `count` worst. Years that tie, as at a limit, share alike."""
    if np.isnan(count):
        return np.full(len(yearly), np.nan)
    edge = np.sort(yearly)[-math.ceil(count)]
    tied = np.isclose(yearly, edge, rtol=1e-9, atol=0)
    worse = (yearly > edge) & ~tied
    weight: Floats = np.where(tied, (count - worse.sum()) / tied.sum(), worse)
    return weight
