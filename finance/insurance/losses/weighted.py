"""A mean and a quantile of runs × years, where each run stands for several."""

import math

import numpy as np
from scipy import special

from desim.plugins.arrays import Floats
from desim.plugins.intervals import Estimate, skewed_mean
from finance.insurance.losses.curves import FEWEST_BEYOND


def weighted_mean(values: Floats, weights: Floats) -> Estimate:
    by_run = values.mean(axis=1)
    mean = float(np.average(by_run, weights=weights))
    if not values.any():
        return Estimate(0.0)
    return skewed_mean(mean + weights / weights.mean() * (by_run - mean)).within(0)


def weighted_loss_at(values: Floats, weights: Floats, return_period: float) -> Estimate:
    """By Woodruff (1952): the interval of the share of years beyond it, read back as losses.

    Whole runs are the units. The variance allows for one more such year in the heaviest run, since
    a few of those make much of it, and a sample may hold none.
    """
    chance, years = 1 / return_period, values.shape[1]
    order = np.argsort(-values, axis=None, kind="stable")
    descending, parts = values.ravel()[order], weights[order // years] / weights.sum() / years
    beyond = parts.cumsum() - parts / 2
    loss = float(np.interp(chance, beyond, descending))
    counts = np.bincount(order[beyond <= chance] // years, minlength=len(weights))
    if np.count_nonzero(counts) < FEWEST_BEYOND or not values.any():
        return Estimate(math.nan)
    errors = weights / weights.sum() * (counts / years - chance)
    trials = chance * (1 - chance) / (float(errors @ errors) + parts.max() ** 2)
    shares = special.betaincinv(trials * chance, trials * (1 - chance), [0.975, 0.025])
    low, high = np.interp(shares, beyond, descending).tolist()
    return Estimate(loss, low, high)
