"""The efficient frontier, and the portfolios that are marked on it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from desim.plugins.analysis import progress
from desim.plugins.arrays import Floats
from finance.portfolio.assets.returns import ROUNDING, Measure, Returns
from finance.portfolio.optimisation import models
from finance.portfolio.optimisation.region import FeasibleSet
from finance.portfolio.optimisation.solver import SolverError, maximise_over

LEAST_RISK, GREATEST_SHARPE, EQUAL_WEIGHTS = "least risk", "greatest Sharpe ratio", "equal weights"


@dataclass(frozen=True)
class Frontier:
    points: pd.DataFrame
    """`expected_return`, `risk`, then a weight for each asset."""
    portfolios: pd.DataFrame
    """The same and `sharpe_ratio`, indexed by name. One that is out of reach is a row of NaN."""
    assets: pd.DataFrame
    """The `expected_return` and `risk` of each asset alone, indexed by name."""


@dataclass
class Optimiser:
    """Answers, as weights, each question about one set of assets within one feasible region."""

    returns: Returns
    measure: Measure
    region: FeasibleSet
    risk_free: Floats | float = 0.0
    """What a weight of 1 in each asset would earn without risk."""

    @cached_property
    def model(self) -> models.RiskModel:
        linear = models.Shortfall if self.region.discrete else models.DualShortfall
        kind = models.Variance if self.measure.risk == "stdev" else linear
        return kind(self.returns, self.measure, self.region)

    @cached_property
    def least_risk(self) -> Floats:
        return self.model.least_risk()

    @cached_property
    def greatest_return(self) -> float:
        return self.mean(self._greatest(self.returns.means - self.model.origin))

    def mean(self, weights: Floats) -> float:
        return float(self.returns.means @ weights)

    def risk(self, weights: Floats) -> float:
        return self.measure.of(self.returns, weights)

    def sharpe_ratio(self, weights: Floats) -> float:
        """Return above the risk-free one over the standard deviation; NaN if nothing varies."""
        stdev = self.returns.stdev(weights)
        excess = float((self.returns.means - self.risk_free) @ weights)
        return excess / stdev if stdev > 1e-7 * self.model.unit else np.nan

    def for_target(self, target: float) -> Floats | None:
        """The least risk at a return of `target` or more, or None if that is out of reach."""
        if target > self.greatest_return + 1e-8 * np.abs(self.returns.means).max():
            return None
        return self.model.least_risk(min(target, self.greatest_return))

    def frontier(self, points: int) -> list[Floats]:
        """From the least risk to the greatest return in even steps, less any that another beats."""
        with progress("Tracing the frontier", points) as advance:
            found = [self.least_risk]  # the slowest, as each of the others starts from the last
            noise = max(1e-9 * self.model.unit, ROUNDING * np.abs(self.returns.means).max())
            advance(1)
            for target in np.linspace(self.mean(found[0]), self.greatest_return, points)[1:]:
                if target > self.mean(found[-1]) + noise:
                    weights = self.model.least_risk(target)
                    while found and self.risk(weights) <= self.risk(found[-1]) + noise:
                        found.pop()
                    found.append(weights)
                advance(1)
        return found

    def greatest_sharpe(self, frontier: Sequence[Floats] = ()) -> Floats | None:
        """None if no portfolio beats the risk-free return.

        HiGHS cannot join variance to yes-or-no choices: with those, it is the best of `frontier`.
        """
        excess = self.returns.means - self.risk_free
        if self.region.discrete:
            gaining = [weights for weights in frontier if self.sharpe_ratio(weights) > 0]
            return max(gaining, key=self.sharpe_ratio, default=None)
        if excess @ self._greatest(excess) <= 1e-9 * np.abs(excess).max():
            return None
        return models.greatest_sharpe(self.returns, excess, self.region)

    def tables(self, points: Sequence[Floats], marked: Mapping[str, Floats | None]) -> Frontier:
        named = self._table(list(marked.values()))
        ratios = [np.nan if w is None else self.sharpe_ratio(w) for w in marked.values()]
        named.insert(2, "sharpe_ratio", ratios)
        named.index = pd.Index(list(marked), name="portfolio")
        alone = [self.risk(weights) for weights in np.eye(self.region.assets)]
        index = pd.Index(self.returns.names, name="asset")
        assets = pd.DataFrame({"expected_return": self.returns.means, "risk": alone}, index=index)
        return Frontier(self._table(points), named, assets)

    def _table(self, portfolios: Sequence[Floats | None]) -> pd.DataFrame:
        columns = ["expected_return", "risk", *self.returns.names]
        blank = [np.nan] * len(columns)
        rows = [blank if w is None else [self.mean(w), self.risk(w), *w] for w in portfolios]
        return pd.DataFrame(rows, columns=columns)

    def _greatest(self, gains: Floats) -> Floats:
        weights = maximise_over(self.region, gains)
        if weights is None:
            raise SolverError("HiGHS found no portfolio where one exists")
        return weights


def mean_variance(
    names: Sequence[str],
    means: ArrayLike,
    covariance: ArrayLike,
    *,
    targets: Mapping[str, float] | None = None,
    risk_free_return: float = 0.0,
    points: int = 20,
) -> Frontier:
    """Markowitz portfolios, whose weights are not negative and sum to 1.

    The portfolios are the least risk, each of `targets` under its own name, the greatest Sharpe
    ratio and equal weights. `covariance` must be positive semi-definite.
    """
    returns = Returns.from_moments(names, np.asarray(means, float), np.asarray(covariance, float))
    optimiser = Optimiser(
        returns, Measure(), FeasibleSet.fully_invested(len(names)), risk_free_return
    )
    frontier = optimiser.frontier(points)
    marked = {
        LEAST_RISK: frontier[0],
        **{name: optimiser.for_target(target) for name, target in (targets or {}).items()},
        GREATEST_SHARPE: optimiser.greatest_sharpe(),
        EQUAL_WEIGHTS: np.full(len(names), 1 / len(names)),
    }
    return optimiser.tables(frontier, marked)
