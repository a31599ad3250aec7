"""The claims of all the farms, joined into the book's occurrences."""

from collections.abc import Iterable

import numpy as np
import pandas as pd
from scipy import sparse
from scipy.sparse.csgraph import connected_components

from desim.plugins.arrays import Floats, Ints

_JOINED_BY = {"event": ["occurrence"], "defect": ["occurrence", "defect"]}


def occurrences(by_farm: Iterable[pd.DataFrame], kind: str, years: int) -> pd.DataFrame:
    """The `amount` of each `occurrence` in each `cell`. They are numbered in order of run and time.

    What one farm's covers take as one occurrence stays one. Each run has `years` cells.
    """
    claims = pd.concat([own.assign(farm=n) for n, own in enumerate(by_farm)], ignore_index=True)
    claims = claims.sort_values(["cell", "began"], ignore_index=True)
    claims["run"] = claims["cell"] // years
    rows, firsts = [], []
    for keys in (["farm", "own"], *([column] for column in _JOINED_BY[kind])):
        named = claims.dropna(subset=keys).reset_index(names="row")
        rows.append(named["row"].to_numpy())
        firsts.append(named.groupby(["run", *keys])["row"].transform("first").to_numpy())
    ends = np.concatenate(rows), np.concatenate(firsts)
    links = sparse.coo_array((np.ones(len(ends[0])), ends), shape=(len(claims), len(claims)))
    claims["occurrence"] = pd.factorize(connected_components(links, directed=False)[1])[0]
    return claims.groupby(["occurrence", "cell"])[["amount"]].sum().reset_index()


def whole(occurrences: pd.DataFrame) -> tuple[Floats, Ints]:
    """Each one's claims in all, and the cell of its first, which is the treaty year that pays."""
    joined = occurrences.groupby("occurrence").agg(amount=("amount", "sum"), cell=("cell", "min"))
    return joined["amount"].to_numpy(), joined["cell"].to_numpy()
