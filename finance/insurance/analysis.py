"""`finance.insure`: from logs and terms to curves, premiums and the tables to hand over."""

from dataclasses import dataclass, fields
from functools import cached_property
from pathlib import Path

import pandas as pd

from desim import Logs, read_logs
from desim.plugins import Result, bad_input
from desim.plugins.analysis import Analysis, gather_warnings
from desim.plugins.settings import Overrides
from finance.insurance import loss_tables
from finance.insurance.aggregation import Aggregates, aggregate
from finance.insurance.drivers import drivers_table
from finance.insurance.plan import make_plan
from finance.insurance.pricing import quotes
from finance.insurance.pricing.cost_benefit import cost_benefit_table
from finance.insurance.pricing.waiting import Waits
from finance.insurance.results import InsuranceResults, InsuranceTables
from finance.insurance.tail import tail_table
from finance.insurance.warnings import warn_of_cash_flow_at_risk, warn_of_results
from finance.terms import TermsSource, load_terms


@dataclass(frozen=True, repr=False, eq=False)
class Quotation(InsuranceTables, Analysis):
    """What `insure` returns. Each table is the file of the same name.

    Amounts are in the money of the start date, or MWh for lost energy; `worth_buying` is nominal.

    Attributes:
        covers: Each cover by itself: its expected payout and premium a year.
        programme: Each cover after those before it have paid, and then all priced as one.
        options: Premium against deductible and limit.
        basis_risk: How each index cover's payouts track the real loss.
        curves: What each curve measures, and its average annual loss.
        exceedance: Each curve's loss and tail mean by return period.
        thresholds: The loss that holds the chance of a claim to each given level.
        year_losses: Gross, ceded and retained loss by run and year.
        ord: The Oasis tables `splt`, `ept` and `alt`.

    Example:
        >>> finance.insure("out").exceedance.query("return_period == 10")
    """

    _aggregates: Aggregates
    _waits: Waits

    @cached_property
    def worth_buying(self) -> pd.DataFrame:
        """Cash flow at risk, default probability and NPV, with and without each cover."""
        with gather_warnings() as late:  # it is made after `insure` has returned
            warn_of_cash_flow_at_risk(self._aggregates.plan)
            table = cost_benefit_table(self._aggregates, self.covers, self.programme)
            self._warnings.extend(late)
        return table

    @cached_property
    def tail(self) -> pd.DataFrame:
        """The components and causes of the worst periods. It reads the logs a second time."""
        return tail_table(self._aggregates)

    @cached_property
    def drivers(self) -> pd.DataFrame:
        """What each event, serial defect and mode adds to the insured loss, and to its tail."""
        plan = self._aggregates.plan
        return drivers_table(self._aggregates.drivers, plan.runs, plan.calendar.years)

    @cached_property
    def waiting_periods(self) -> pd.DataFrame:
        """The premium of business interruption against its wait."""
        return self._waits.table()

    _COMMAND = "insure"

    def _report(self) -> Result:
        from finance.insurance.report.page import full_result

        return full_result(self._results(self.worth_buying, self.tail, self.waiting_periods))

    def _results(
        self, worth_buying: pd.DataFrame, tail: pd.DataFrame, waiting_periods: pd.DataFrame
    ) -> InsuranceResults:
        return InsuranceResults(
            **{table.name: getattr(self, table.name) for table in fields(InsuranceTables)},
            aggregates=self._aggregates,
            worth_buying=worth_buying,
            tail=tail,
            waiting_periods=waiting_periods,
            drivers=self.drivers,
            warnings=tuple(self._warnings),
        )


def insure(
    logs: Logs | str | Path,
    terms: TermsSource = None,
    overrides: Overrides = (),
    *,
    oasis: bool = False,
) -> Quotation:
    """`finance.insure` for the logs of one farm."""
    return _insure(logs, terms, overrides, oasis=oasis)


@gather_warnings()
def _insure(
    logs: Logs | str | Path,
    terms: TermsSource,
    overrides: Overrides = (),
    *,
    oasis: bool = False,
    brief: bool = False,
) -> Quotation:
    """If `brief`, each cover is priced on its own terms alone: no other limits or waits."""
    logs = read_logs(logs)
    loaded = load_terms(logs, terms, overrides)
    with loaded.locating():
        plan = make_plan(logs, loaded)
    if oasis and not (plan.has_occurrences and len(plan.calendar.years)):
        cause = "an Oasis analysis lists the occurrences of whole years, and these logs have none"
        remedy = "Give a year or more, with a downtime table or a job column in the costs"
        raise bad_input(cause, remedy, key="--oasis")
    with loaded.locating():
        waits = Waits(plan)
        aggregates = aggregate(
            plan, export=oasis, with_options=not brief, also=None if brief else waits.add
        )
    tables = aggregates.oasis
    samples = {name: aggregates.sample(name) for name in plan.curves}
    quotation = Quotation(
        quotes.covers_table(aggregates).set_index("cover").loc[list(loaded.covers)].reset_index(),
        quotes.programme_table(aggregates),
        quotes.options_table(aggregates),
        quotes.basis_table(aggregates),
        loss_tables.curves(plan, samples),
        loss_tables.exceedance(plan, samples),
        loss_tables.thresholds(plan, samples),
        loss_tables.year_losses(aggregates),
        {
            "splt": tables.splt(),
            "ept": tables.ept(plan.settings.return_periods, plan.has_occurrences),
            "alt": tables.alt(),
        },
        aggregates,
        waits,
    )
    warn_of_results(aggregates, quotation.exceedance)
    return quotation


def run_section(logs: Logs, terms: TermsSource) -> Result:
    """The covers' part of `desim run`, which leaves out the slow tables."""
    from finance.insurance.report.page import brief_result

    quotation = _insure(logs, terms, brief=True)
    return brief_result(quotation._results(*[pd.DataFrame()] * 3))
