"""A portfolio too large for memory is refused, and a long one shows its progress."""

from contextlib import contextmanager

import numpy as np
import pandas as pd
import pytest

import finance
from desim import InputError
from desim.inputs.progress import watching


def test_too_many_assets_are_refused():
    returns = np.random.default_rng(0).normal(0.05, 0.1, (5, 2001))
    with pytest.raises(InputError, match="at most 2,000 assets, not 2,001"):
        finance.optimise_portfolio(pd.DataFrame(returns).add_prefix("farm "))


def test_too_many_runs_are_refused_before_any_is_drawn():
    with pytest.raises(InputError, match=r"limit for|draws"):
        finance.optimise_portfolio("enertrag", risk="cvar", runs=1_000_000)


def test_the_frontier_counts_its_points():
    bars = {}

    @contextmanager
    def watcher(title, total):
        bars[title] = steps = [total]
        yield steps.append

    returns = pd.DataFrame({"a": [0.1, 0.2, 0.4], "b": [0.11, 0.1, 0.09]})
    with watching(watcher):
        finance.optimise_portfolio(returns, {"points": 4, "resamples": 0})
    assert bars["Tracing the frontier"] == [4, 1, 1, 1, 1]
