"""What reinsurance layers pay on the book, and what they cost."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from desim.plugins import bad_input
from desim.plugins.arrays import Flags, Floats
from finance.book.occurrences import whole
from finance.insurance.arrays import divided, sum_into
from finance.insurance.claims.layers import LayerTerms, pay
from finance.insurance.losses.curves import Sample, with_interval
from finance.insurance.losses.periods import Periods
from finance.insurance.pricing.principles import premium
from finance.portfolio.reinsurance_settings import ReinsuranceLayer

Layers = Mapping[str, ReinsuranceLayer]
_COLUMNS = ["layer", "expected_payout", "premium", "probability"]


@dataclass(frozen=True)
class Recovery:
    """Runs × years."""

    amount: Floats
    """By the treaty year that pays, which sets the layer's price."""
    against_claims: Floats
    """The same, shared among the years of an occurrence's claims, which sets the net loss."""
    used_up: Flags


def occurrence_of(layers: Layers) -> str:
    """The layers of a tower must all read the same losses."""
    kinds = {layer.occurrence for layer in layers.values() if layer.per_occurrence}
    if len(kinds) > 1:
        cause = "the layers differ on what one occurrence is"
        raise bad_input(cause, "Give them the same occurrence", key="reinsurance")
    return next(iter(kinds), "event")


def recoveries(layers: Layers, insured: Floats, occurrences: pd.DataFrame) -> dict[str, Recovery]:
    """Layers by occurrence pay first, and those on the year see what is left."""
    by_occurrence = {name: layer for name, layer in layers.items() if layer.per_occurrence}
    found = _tower(by_occurrence, occurrences, insured.shape)
    left = insured - sum(recovery.against_claims for recovery in found.values())
    by_year = {name: layer for name, layer in layers.items() if not layer.per_occurrence}
    cells = np.arange(left.size)
    years = pd.DataFrame({"occurrence": cells, "cell": cells, "amount": left.ravel()})
    return found | _tower(by_year, years, insured.shape)


def _tower(layers: Layers, parts: pd.DataFrame, shape: tuple[int, ...]) -> dict[str, Recovery]:
    losses, cells = whole(parts)
    paid = pay(losses, cells, [_terms(layer) for layer in layers.values()]) if layers else []
    own = parts["occurrence"].to_numpy()
    share = divided(parts["amount"].to_numpy(), losses[own])
    return {
        name: Recovery(
            sum_into(cells, amount, *shape),
            sum_into(parts["cell"].to_numpy(), amount[own] * share, *shape),
            sum_into(cells, used_up, *shape) > 0,
        )
        for name, (amount, used_up) in zip(layers, paid, strict=True)
    }


def _terms(layer: ReinsuranceLayer) -> LayerTerms:
    limit, yearly_limit = layer.limit or np.inf, layer.aggregate_limit or np.inf
    return LayerTerms(
        layer.deductible, limit, layer.aggregate_deductible, yearly_limit, layer.share
    )


def reinsurance_table(layers: Layers, paid: Mapping[str, Recovery], years: Periods) -> pd.DataFrame:
    """A layer that no year reaches has no premium, which is not a premium of 0."""
    rows = []
    for name, recovery in paid.items():
        layer, yearly = layers[name], recovery.amount
        expected = Sample(yearly, years).expected_payout()
        price = premium(expected.mean, yearly, layer.pricing, layer.pricing.chosen) or np.nan
        line = layer.share * (layer.limit or layer.aggregate_limit or np.nan)
        rows.append(
            {
                "layer": name,
                **with_interval("expected_payout", expected),
                "premium": price,
                "rate_on_line": price / line,
                "probability": float((yearly > 0).mean()),
                "probability_exhausted": float(recovery.used_up.mean()),
            }
        )
    return pd.DataFrame(rows) if rows else pd.DataFrame(columns=_COLUMNS)
