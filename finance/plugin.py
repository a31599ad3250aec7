"""The plug-in that `desim` finds. Every command imports it, so heavy imports wait for their use."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from desim.plugins import Kpi, Plugin, Result
from finance.appraisal.command import cashflow
from finance.book.command import insure
from finance.life_extension.command import life_extension
from finance.portfolio.command import portfolio

if TYPE_CHECKING:
    from desim import Logs
    from desim.plugins import Settings
    from finance.terms import Terms


def _settings() -> type[Terms]:
    from finance.terms import Terms

    return Terms


def _portfolio_file() -> type[Settings]:
    from finance.portfolio.settings import PortfolioSettings

    return PortfolioSettings


def _life_extension_file() -> type[Settings]:
    from finance.life_extension.settings import study_model

    return study_model()


def _check(terms: Terms, scenario: Mapping[str, Any]) -> None:
    from finance.checks import check_against

    check_against(terms, scenario)


def _kpis() -> dict[str, Kpi]:
    from finance.insurance.kpis import kpis

    return kpis()


def _report(logs: Logs, terms: Terms) -> Result:
    from finance.appraisal.analysis import run_section as cash_flow_section
    from finance.insurance.analysis import run_section as insurance_section
    from finance.threads import release_memory

    # Claims first: they need the most memory, and leave the least behind.
    release_memory()
    covers = insurance_section(logs, terms)
    release_memory()
    result = cash_flow_section(logs, terms)
    release_memory()
    result.summary["insurance"] = covers.summary
    result.headline += covers.headline
    cash, insured = result.page.findings, covers.page.findings
    lead = 1 if terms.covers else 0
    result.page.findings = [*cash[:2], *insured[:lead], *cash[2:], *insured[lead:]]
    result.contents |= covers.contents
    result.page.sections += covers.page.sections
    result.tables |= covers.tables
    result.texts |= covers.texts
    return result


plugin = Plugin(
    name="finance",
    commands={
        "cashflow": cashflow,
        "insure": insure,
        "portfolio": portfolio,
        "life-extension": life_extension,
    },
    settings=_settings,
    report=_report,
    check=_check,
    extensions={"kpi": _kpis},
    files={
        "terms": _settings,
        "portfolio": _portfolio_file,
        "life-extension": _life_extension_file,
    },
)
