"""What an insurance analysis finds. `Quotation` describes the tables."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import pandas as pd

from desim import DesimWarning
from desim.plugins import numbers
from finance.insurance.aggregation import Aggregates
from finance.insurance.losses.curves import Sample
from finance.insurance.plan import Plan
from finance.insurance.short_record import doubts


class CurveResults(Protocol):
    """What the blocks of curves read, whether of one farm or of a book."""

    @property
    def plan(self) -> Plan: ...
    @property
    def currency(self) -> str: ...
    @property
    def curves(self) -> pd.DataFrame: ...
    @property
    def exceedance(self) -> pd.DataFrame: ...
    @property
    def thresholds(self) -> pd.DataFrame: ...
    @property
    def drivers(self) -> pd.DataFrame: ...
    def sample(self, curve: str) -> Sample: ...


@dataclass(frozen=True, repr=False, eq=False)
class InsuranceTables:
    covers: pd.DataFrame
    programme: pd.DataFrame
    options: pd.DataFrame
    basis_risk: pd.DataFrame
    curves: pd.DataFrame
    exceedance: pd.DataFrame
    thresholds: pd.DataFrame
    year_losses: pd.DataFrame
    ord: Mapping[str, pd.DataFrame]


@dataclass(frozen=True, repr=False, eq=False)
class InsuranceResults(InsuranceTables):
    """All that the report reads."""

    aggregates: Aggregates
    worth_buying: pd.DataFrame
    tail: pd.DataFrame
    """Like `options` and `worth_buying`, empty for the part that `desim run` shows."""
    waiting_periods: pd.DataFrame
    """Likewise."""
    drivers: pd.DataFrame
    warnings: tuple[DesimWarning, ...]
    """For the workbook, which may be sent on without the page."""

    def sample(self, curve: str) -> Sample:
        return self.aggregates.sample(curve)

    @cached_property
    def beside_premium(self) -> list[str]:
        """Sentences that go wherever the premium does."""
        return [doubt.beside_premium for doubt in doubts(self.aggregates)]

    @property
    def plan(self) -> Plan:
        return self.aggregates.plan

    @property
    def currency(self) -> str:
        return self.plan.source.valuation.currency

    @property
    def money(self) -> numbers.Format:
        return numbers.money_in(self.currency)
