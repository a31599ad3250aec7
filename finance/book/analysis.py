"""From a portfolio file to the curves, shares and reinsurance of an insurer's book."""

from collections.abc import Mapping
from dataclasses import dataclass, fields, replace
from pathlib import Path
from typing import Any

from desim import InputError, Logs
from desim.plugins import Result, bad_input, warn
from desim.plugins.analysis import Analysis, RunOptions
from desim.plugins.numbers import listed
from desim.plugins.settings import Overrides, load_document, validate
from finance.book.assembly import assemble
from finance.book.period import from_one_first_year, require_same_years
from finance.book.reinsurance import occurrence_of
from finance.book.results import BookResults, BookTables
from finance.book.warnings import warn_of_book
from finance.checks import check_against
from finance.insurance.plan import Plan, make_plan
from finance.portfolio.assets import consistency
from finance.portfolio.assets.farm_logs import (
    Farms,
    about_farm,
    keep_nulls,
    read_farms,
    refuse_idle_options,
)
from finance.portfolio.settings import PortfolioSettings
from finance.terms import Terms

_READ = {"format", "name", "farms", "weather_correlation", "terms", "runs", "seed", "reinsurance"}


@dataclass(frozen=True, repr=False, eq=False)
class Book(BookTables, Analysis):
    """What `insure` returns for a portfolio file. Each table is the file of the same name.

    Amounts are a year's, in the money of the start date.

    Attributes:
        farms: Each farm's premium, expected payout and share of the book's tail.
        diversification: By return period, the farms' tails added up, the book's, and the gain.
        reinsurance: Each layer's expected payout, premium and chance of paying.
        underwriting: The insurer's premium, result and capital, gross and net of reinsurance.
        shared: How often each event and serial defect brought claims, and at several farms.
        drivers: What each event, serial defect and mode adds to the claims, and to their tail.
        curves: What each curve measures, and its average annual loss.
        exceedance: Each curve's loss and tail mean by return period.
        thresholds: The loss that holds the chance of passing it to each given level.
        year_losses: By run and year, the book's losses, each farm's and each layer's.

    Example:
        >>> finance.insure("book.yaml").farms.set_index("farm")["tail_share"]
    """

    _results: BookResults

    _COMMAND = "insure"

    def _report(self) -> Result:
        from finance.book.report.page import book_result

        return book_result(self._results, self._warnings)


def insure_book(
    source: str | Path | Mapping[str, Any], overrides: Overrides, options: RunOptions
) -> Book:
    flags = {"runs": options.runs, "seed": options.seed}
    document = load_document(source).changed(overrides)
    document = document.changed({key: value for key, value in flags.items() if value is not None})
    keep_nulls(document)
    settings = validate(PortfolioSettings, document)
    try:
        farms = _checked(settings, options)
        with farms.logs(options, insured=list(farms.terms)) as logs:
            weather = consistency.check_shared_weather(logs)
            results = assemble(settings, _plans(farms, logs), weather)
    except InputError as error:
        raise InputError(*map(document.locate, error.problems)) from None
    warn_of_book(results)
    tables = {table.name: getattr(results, table.name) for table in fields(BookTables)}
    return Book(**tables, _results=results)


def _checked(settings: PortfolioSettings, options: RunOptions) -> Farms:
    """All that can be refused before the wait for the runs."""
    if not settings.farms:
        cause = "a book needs the failures of its farms"
        raise bad_input(cause, "Give farms, each with a scenario or logs")
    refuse_idle_options(settings, options)
    if "seed" in settings.model_fields_set and all(f.logs for f in settings.farms.values()):
        raise bad_input("logs keep their own seed", "Leave it out", key="seed")
    occurrence_of(settings.reinsurance)
    farms, spans = read_farms(settings), {}
    for name, terms in farms.terms.items():
        if not terms.covers:
            remedy = "Give it covers in its terms, or give all the farms terms.covers"
            raise bad_input(f"'{name}' has no cover", remedy, key=f"farms.{name}")
        if (scenario := farms.scenarios[name]) and name not in farms.given_logs:
            with about_farm(name):
                _check_terms(terms, scenario)
            last = min(terms.insurance.last_year or scenario["years"], int(scenario["years"]))
            spans[name] = range(terms.insurance.first_year or 1, last + 1)
    require_same_years(spans)
    if unread := sorted(settings.model_fields_set - _READ):
        warn(
            f"Only desim portfolio reads {listed(unread)}, so a book ignores that.",
            code="no-effect",
        )
    if any(terms.insurance.curves for terms in farms.terms.values()):
        warn("A book has its own curves, and draws none of insurance.curves.", code="no-effect")
    return farms


def _check_terms(terms: Terms, scenario: Mapping[str, Any]) -> None:
    try:
        check_against(terms, scenario)
    except InputError as error:
        found = (replace(p, key=(p.key or "").removeprefix("finance.")) for p in error.problems)
        raise InputError(*found) from None


def _plans(farms: Farms, logs: Mapping[str, Logs]) -> dict[str, Plan]:
    """With the same runs and years, so that the farms' losses can be added."""
    plans, spans = {}, {}
    for name, terms in from_one_first_year(farms.terms, logs).items():
        with about_farm(name), terms.locating():
            plans[name] = make_plan(logs[name].of_farm(terms.only_farm), terms)
        if not len(years := plans[name].calendar.years.year + 1):
            cause = f"the logs of '{name}' hold no whole year"
            raise bad_input(cause, "Give a year or more", key=f"farms.{name}")
        spans[name] = years.tolist()
    require_same_years(spans)
    held = {plan.runs for plan in plans.values()}
    runs = farms.settings.runs or min(held)
    if runs > min(held):
        cause = f"{runs:,} runs are asked for, and one farm's claims are known in {min(held):,}"
        raise bad_input(cause, "Ask for fewer, or simulate more", key="runs")
    if len(held) > 1 and not farms.settings.runs:
        warn(
            f"The farms have different numbers of runs, so the first {runs:,} of each are used.",
            code="unequal-runs",
        )
    return {name: replace(plan, runs=runs) for name, plan in plans.items()}
