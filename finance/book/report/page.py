"""A book's results as files, a summary and a page."""

from collections.abc import Sequence
from dataclasses import fields

import pandas as pd

from desim import DesimWarning
from desim.plugins import Page, Result, Section, numbers
from desim.plugins.tables import FORMAT
from finance.book.report import blocks, findings
from finance.book.results import BookResults, BookTables
from finance.insurance.report import curve_blocks

_CONTENTS = {
    "book.xlsx": "These tables as one workbook",
    "farms.csv": "Each farm's premium, expected payout and share of the book's tail",
    "diversification.csv": "By return period, the farms' tails added up, the book's, and the gain",
    "reinsurance.csv": "Each layer's expected payout, premium and chance of paying",
    "underwriting.csv": "The insurer's premium, result and capital, gross and net of reinsurance",
    "shared.csv": "How often each event and serial defect brought claims, and at several farms",
    "drivers.csv": "What each event, serial defect and failure mode adds to the claims",
    "curves.csv": "The average annual loss of each exceedance curve",
    "exceedance.csv": "Losses by return period, with their intervals",
    "thresholds.csv": "The threshold that gives each chance of a claim",
    "year_losses.csv": "The losses of the book, each farm and each layer in each year of each run",
    "farms/": "The event logs of each farm that was simulated",
}


def book_result(results: BookResults, warnings: Sequence[DesimWarning]) -> Result:
    plan, farms, underwriting = results.plan, blocks.farms(results), blocks.underwriting(results)
    sections = [
        Section("Each farm's share of the tail", [*blocks.shares_chart(results), farms]),
        Section("Diversification", blocks.gains(results) + blocks.shared(results)),
        Section("Reinsurance and result", [*blocks.reinsurance(results), underwriting]),
        Section("Exceedance curves", curve_blocks.curves(results, list(plan.curves))),
        Section("What makes up the tail", curve_blocks.drivers(results)),
    ]
    counts = [(len(results.plans), "farm"), (plan.runs, "run"), (results.years, "priced year")]
    page = Page(
        f"Insurance book: {results.settings.name}",
        ", ".join(numbers.count(*each) for each in counts),
        findings=findings.findings(results),
        tiles=findings.tiles(results),
        sections=[section for section in sections if section.blocks],
        appendix=[Section("Terms and method", [blocks.terms(results), *findings.method(results)])],
    )
    tables = {field.name: getattr(results, field.name) for field in fields(BookTables)}
    tables = {name: table for name, table in tables.items() if len(table)}
    keys = {"farms": "farm", "reinsurance": "layer", "underwriting": "basis", "curves": "curve"}
    summary = {
        "format": FORMAT,
        "runs": plan.runs,
        "currency": results.currency or None,
        "money_of": plan.calendar.start.date(),
        **{name: getattr(results, name).set_index(k).to_dict("index") for name, k in keys.items()},
        "diversification": results.diversification.to_dict("records"),
    }
    files = {f"{name}.csv": table for name, table in tables.items()}
    result = Result(summary, [farms, underwriting], page, files, contents=dict(_CONTENTS))
    notes = pd.DataFrame({"note": findings.method(results) + [w.text for w in warnings]})
    sheets = {name.replace("_", " "): table for name, table in tables.items()}
    result.workbooks = {"book.xlsx": sheets | {"notes": notes}}
    return result
