"""The results as files, a summary and a page."""

import zlib
from typing import Any

import pandas as pd

from desim.plugins import Page, Result, Section, numbers
from desim.plugins.numbers import json_text
from desim.plugins.tables import FORMAT
from finance.insurance.export import oasis
from finance.insurance.export.analysis_folder import analysis_folder
from finance.insurance.plan import INSURED_CURVE
from finance.insurance.report import cover_blocks, curve_blocks, findings
from finance.insurance.report.wording import LOSS_NAMES
from finance.insurance.results import InsuranceResults

_ALWAYS_WRITTEN = ("covers", "exceedance", "year_losses")
_IN_A_RUN = ("covers", "programme", "drivers", "curves", "exceedance")
_OF_COVERS = (
    "covers",
    "programme",
    "options",
    "waiting_periods",
    "drivers",
    "basis_risk",
    "worth_buying",
)
_CONTENTS = {
    "insurance.xlsx": "The insurance tables as one workbook",
    "covers.csv": "Each cover by itself: expected payout, premium and the chance that it pays",
    "programme.csv": "Each cover after those before it have paid, and all priced as one risk",
    "options.csv": "Premium against deductible and limit",
    "waiting_periods.csv": "Premium against the waiting period",
    "drivers.csv": "What each event, serial defect and failure mode adds to the insured loss",
    "basis_risk.csv": "How well each index cover follows the real loss",
    "worth_buying.csv": "Cash flow at risk and NPV with and without each cover",
    "curves.csv": "The average annual loss of each exceedance curve",
    "exceedance.csv": "Losses by return period, with their intervals",
    "thresholds.csv": "The threshold that gives each chance of a claim",
    "tail.csv": "The components and causes of the worst periods",
    "year_losses.csv": "Gross, ceded and retained loss in each year of each run",
    "ord/": "Loss tables in Oasis's Open Results Data format",
    "oasis/": "A whole Oasis analysis folder for catastrophe modelling tools",
}
_IN_FULL = (*_OF_COVERS, "curves", "exceedance", "thresholds", "tail", "year_losses")


def full_result(results: InsuranceResults) -> Result:
    plan = results.plan
    sections = [
        Section("Premiums", cover_blocks.premiums(results)),
        Section("Is it worth buying?", cover_blocks.cost_benefit(results)),
        Section("Deductibles and limits", cover_blocks.options(results)),
        Section("Waiting periods", cover_blocks.waiting_periods(results)),
        Section("Basis risk", cover_blocks.basis_risk(results)),
        Section("Exceedance curves", curve_blocks.curves(results, list(plan.curves))),
        Section(
            "What makes up the tail", curve_blocks.drivers(results) + curve_blocks.tail(results)
        ),
    ]
    name, dates = (plan.source.logs.scenario or {}).get("name"), plan.calendar.dates
    page = Page(
        f"Insurance: {name}" if name else "Insurance",
        f"{numbers.count(plan.runs, 'run')}, {dates[0]:%Y-%m-%d} to {dates[-1]:%Y-%m-%d}",
        findings=findings.findings(results),
        sections=[section for section in sections if section.blocks],
        appendix=[Section("Terms and method", findings.method(results))],
    )
    tables = _tables(results, _IN_FULL)
    sheets = {name.replace("_", " "): table for name, table in tables.items()}
    about = pd.DataFrame(
        {"note": findings.assumptions(results) + [w.text for w in results.warnings]}
    )
    result = _result(results, page, tables)
    result.contents = dict(_CONTENTS)
    result.workbooks = {"insurance.xlsx": sheets | {"notes": about}}
    if events := results.aggregates.export:
        # Only analyses of the very same losses can be paired period by period.
        event_set = f"{zlib.crc32(results.year_losses['gross'].to_numpy().tobytes()):08x}"
        folder = analysis_folder(events, plan.settings.return_periods, page.title, event_set)
        result.tables |= {f"oasis/{path}": table for path, table in folder.tables.items()}
        result.texts |= {f"oasis/{path}": text for path, text in folder.texts.items()}
        result.binaries |= {f"oasis/{path}": data for path, data in folder.binaries.items()}
    return result


def brief_result(results: InsuranceResults) -> Result:
    """What `desim run` shows: the main curves, and the premiums if there are covers."""
    plan = results.plan
    shown = [
        n
        for n, (c, _) in plan.curves.items()
        if plan.settings.curves or "lost" in c.loss or n == INSURED_CURVE
    ]
    sections = [
        Section("Exceedance curves", curve_blocks.curves(results, shown)),
        Section("Premiums", cover_blocks.premiums(results) + curve_blocks.drivers(results)),
    ]
    sections = [section for section in sections if section.blocks]
    page = Page("Insurance", findings=findings.findings(results), sections=sections)
    result = _result(results, page, _tables(results, _IN_A_RUN))
    result.contents = dict(_CONTENTS)
    return result


def _tables(results: InsuranceResults, names: tuple[str, ...]) -> dict[str, pd.DataFrame]:
    tables = {name: getattr(results, name) for name in names}
    return {name: table for name, table in tables.items() if len(table) or name in _ALWAYS_WRITTEN}


def _result(results: InsuranceResults, page: Page, tables: dict[str, pd.DataFrame]) -> Result:
    files = tables | {f"ord/{name}": table for name, table in results.ord.items()}
    covered = len(results.covers)
    headline = cover_blocks.headline(results) if covered else curve_blocks.headline(results)
    return Result(
        _summary(results),
        [headline, *cover_blocks.aim(results)],
        page,
        {f"{name}.csv": table for name, table in files.items()},
        texts={"ord/about.json": json_text(_about_oasis(results)) + "\n"},
    )


def _summary(results: InsuranceResults) -> dict[str, Any]:
    def by(table: pd.DataFrame, key: str) -> Any:
        return table.set_index(key).to_dict("index") if len(table) else {}

    plan = results.plan
    return {
        "format": FORMAT,
        "runs": plan.runs,
        "currency": results.currency or None,
        "money_of": plan.calendar.start.date(),
        "covers": by(results.covers, "cover"),
        "programme": by(results.programme, "cover"),
        "curves": by(results.curves, "curve"),
    }


def _about_oasis(results: InsuranceResults) -> dict[str, Any]:
    aggregates, plan = results.aggregates, results.plan
    summaries = {oasis.GROSS: f"gross loss: {LOSS_NAMES[plan.gross]}"}
    if plan.policies:
        summaries[oasis.INSURED] = "insured loss: the payouts of the whole programme"
    return {
        "format": FORMAT,
        "periods": aggregates.oasis.periods,
        "runs": plan.runs,
        "operating_years": plan.calendar.years.year + 1,
        "currency": results.currency or None,
        "money_of": plan.calendar.start.date(),
        "summaries": summaries,
        "has_occurrences": plan.has_occurrences,
        "smallest_event": aggregates.oasis.smallest,
        "notes": [
            "Period counts the operating years of the first run, then those of the next.",
            "An occurrence is booked whole to the year in which it began.",
            "A cover that pays by period makes one insured event of each period's payout, dated "
            "at the period's start. No gross row has that EventId.",
            "EventId 0 is a year's sum of losses below smallest_event or outside any occurrence. "
            "It counts towards the year's sum, but is never its largest occurrence.",
            "ImpactedExposure is not modelled, and is 0.",
        ],
    }
