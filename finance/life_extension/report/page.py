"""The study as a page, files and a summary."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from desim.plugins import Page, Result, Section, Table, Tile
from desim.plugins.numbers import Format, count, listed, money_in, number, share
from finance.life_extension.portfolios import OUT_OF_REACH
from finance.life_extension.report import charts
from finance.life_extension.results import SCREENING, LifeExtensionResults
from finance.portfolio.optimisation.frontier import LEAST_RISK
from finance.portfolio.report.charts import correlation_chart

_MOST_ROWS = 20
_Columns = dict[str, tuple[str, Format]]
"""By column of a frame: its heading and its format."""
_CONTENTS = {
    "projects.csv": "Each project's inputs, remaining life, visits, NPV, best length and class",
    "cash_flows.csv": "Each project's expected energy and money in each year",
    "classes.csv": "The mean project of each class",
    "class_scores.csv": "The elbow and silhouette tests of the number of classes",
    "correlations.csv": "Correlations between the returns of the classes",
    "portfolios.csv": "The return, risk and weights of each marked mix of classes",
    "frontier.csv": "The least risky mix of classes for each return",
    "signal.csv": "The start of the stress record, raw and filtered",
    "cycles.csv": "Rainflow cycles a year by stress range",
    "crack_growth.csv": "Each measured crack by year, if it is not repaired",
    "assessment_curve.csv": "The limit in the failure assessment diagram",
    "service.yaml": "The visits as a service, for an O&M scenario",
}


def result(found: LifeExtensionResults) -> Result:
    headline = [_class_table(found), _portfolio_table(found)]
    tables = {
        f"{name}.csv": table.reset_index() if table.index.name else table
        for name, table in vars(found).items()
        if isinstance(table, pd.DataFrame)
    }
    page = Page(
        found._study.name,
        f"Life extension of {count(len(found.projects), 'project')}",
        findings=_findings(found),
        sections=_sections(found),
        tiles=_tiles(found),
    )
    texts = {"service.yaml": found.service}
    return Result(_summary(found), headline, page, tables, texts=texts, contents=dict(_CONTENTS))


def _summary(found: LifeExtensionResults) -> dict[str, Any]:
    projects, letters = found.projects, list(found.classes.index)
    medians = ["remaining_life_years", "every_months", "npv", "expected_return", "risk"]
    return {
        "format": 1,
        "name": found._study.name,
        "currency": found._study.currency,
        "seed": found._study.seed,
        "note": SCREENING,
        "projects": len(projects),
        "worth_extending": int((projects["best_years"] > 0).sum()),
        "critical_crack_mm": projects["critical_crack_mm"].iloc[0],
        "median": projects[medians].median().to_dict(),
        "classes": found.classes.to_dict("index"),
        "portfolios": {
            name: {**row.drop(letters).to_dict(), "weights": row[letters].to_dict()}
            for name, row in found.portfolios.iterrows()
        },
    }


def _years(value: float) -> str:
    return number(value, 1) if np.isfinite(value) else "over 100"


def _months(value: float) -> str:
    return count(round(value), "month")


def _tiles(found: LifeExtensionResults) -> list[Tile]:
    projects, money = found.projects, money_in(found._study.currency)
    worth = int((projects["best_years"] > 0).sum())
    life = _years(projects["remaining_life_years"].median())
    return [
        Tile("Worth extending", f"{worth:,} of {len(projects):,}", "at their best length"),
        Tile("Median NPV", money(projects["npv"].median()), "over the planned length"),
        Tile("Median remaining life", f"{life} years", "if the crack is not repaired"),
        Tile("Median interval", _months(projects["every_months"].median()), "between visits"),
    ]


def _findings(found: LifeExtensionResults) -> list[str]:
    projects, money = found.projects, money_in(found._study.currency)
    first, least = projects.iloc[0], found.portfolios.loc[[LEAST_RISK]].iloc[0]
    findings = [
        f"A crack is critical at {number(first['critical_crack_mm'])} mm in today's "
        f"{number(first['wall_mm'])} mm wall. The most urgent one is due for repair "
        f"{_due(projects['first_visit_months'].min())}, and a visit costs "
        f"{money(first['visit_cost'])} a turbine.",
        f"The planned extension has a positive NPV in {int((projects['npv'] > 0).sum()):,} of "
        f"{count(len(projects), 'project')}, at a median discount rate of "
        f"{share(projects['discount_rate'].median())} and a median investment of "
        f"{money(projects['investment_per_mw'].median())} a MW.",
        f"The least risky mix of the {count(len(found.classes), 'class', 'classes')} returns "
        f"{share(least['expected_return'])} a year, with a risk of {share(least['risk'])}.",
    ]
    targets = found.portfolios.dropna(subset="target")
    if len(missed := targets.loc[targets["status"] == OUT_OF_REACH, "target"].unique()):
        findings.append(
            f"No mix can reach {listed(share(target) for target in missed)}: the best class "
            f"returns {share(found.classes['expected_return'].max())}."
        )
    return findings


def _due(months: float) -> str:
    return f"within {_months(months)}" if months else "at once"


def _sections(found: LifeExtensionResults) -> list[Section]:
    projects = found.projects
    cracks = [charts.growth_chart(found), charts.diagram_chart(found)]
    values = [charts.length_chart(projects), charts.return_chart(projects)]
    classes = [charts.classes_chart(found), charts.scores_chart(found.class_scores)]
    correlation = correlation_chart(
        [f"Class {letter}" for letter in found.classes.index], found.correlations.to_numpy()
    )
    mixes = [charts.class_frontier_chart(found), correlation]
    return [
        Section("Signal", [charts.signal_chart(found.signal), charts.cycles_chart(found.cycles)]),
        Section("Crack growth and integrity", [*cracks, _visit_table(found)]),
        Section("Value", [*values, _project_table(found)]),
        Section("Classes", [*classes, _class_table(found)]),
        Section("Portfolios", [*mixes, _portfolio_table(found)]),
    ]


def _table(title: str, label: str, frame: pd.DataFrame, columns: _Columns, caption: str) -> Table:
    """The index as a column headed `label`, then `columns`."""
    rows = [
        [str(name), *(form(row[column]) for column, (_, form) in columns.items())]
        for name, row in frame.iterrows()
    ]
    return Table(title, [label, *(heading for heading, _ in columns.values())], rows, caption)


def _whole(value: float) -> str:
    return number(value, 0)


def _visit_table(found: LifeExtensionResults) -> Table:
    columns: _Columns = {
        "safe_life_years": ("Safe life (years)", _years),
        "first_visit_months": ("First visit (months)", _whole),
        "every_months": ("Then every (months)", _whole),
        "yearly_cost": ("Cost a turbine-year", money_in(found._study.currency)),
    }
    medians = found.projects.groupby("safety_class")[[*list(columns)[:3], "visit_cost"]].median()
    medians["yearly_cost"] = 12 * medians["visit_cost"] / medians["every_months"]
    confidence = share(found._study.inspection["confidence"])
    caption = (
        f"Medians. A measured crack outlasts its safe life with {confidence} confidence. "
        "service.yaml holds the shortest interval, as a service for an O&M scenario."
    )
    return _table("Inspection and repair", "Safety class", medians, columns, caption)


def _project_table(found: LifeExtensionResults) -> Table:
    money = money_in(found._study.currency)
    ranked = found.projects.sort_values("npv", ascending=False)
    columns: _Columns = {
        "class": ("Class", lambda letter: "none" if pd.isna(letter) else str(letter)),
        "extension_years": ("Planned years", _whole),
        "npv": ("NPV", money),
        "expected_return": ("Return", share),
        "risk": ("Risk", share),
        "best_years": ("Best years", _whole),
        "best_npv": ("Best NPV", money),
    }
    caption = "NPV is net of the investment."
    if len(ranked) > _MOST_ROWS:
        ranked = pd.concat([ranked.head(_MOST_ROWS // 2), ranked.tail(_MOST_ROWS // 2)])
        caption += f" These are the best and worst {_MOST_ROWS // 2}; projects.csv has them all."
    return _table("Projects by NPV", "Project", ranked, columns, caption)


def _class_table(found: LifeExtensionResults) -> Table:
    columns: _Columns = {
        "projects": ("Projects", _whole),
        "expected_return": ("Return", share),
        "risk": ("Risk", share),
        "npv": ("NPV", money_in(found._study.currency)),
        "worth_extending": ("Worth extending", _whole),
    }
    caption = (
        "Return, risk and NPV are means. A return is a year's free cash flow, less an even share "
        "of the investment, over the investment."
    )
    return _table("Classes", "Class", found.classes, columns, caption)


def _portfolio_table(found: LifeExtensionResults) -> Table:
    columns: _Columns = {
        "status": ("Target", str),
        "expected_return": ("Return", share),
        "risk": ("Risk", share),
        "sharpe_ratio": ("Sharpe ratio", lambda ratio: number(ratio, 2)),
        **{letter: (letter, share) for letter in found.classes.index},
    }
    caption = (
        "Weights are shares of the investment. Each target gets the least risky mix that reaches "
        "it, so a low one may be exceeded."
    )
    named = found.portfolios.rename(index=lambda name: name[:1].upper() + name[1:])
    table = _table("Portfolios", "Portfolio", named, columns, caption)
    return replace(table, text_columns=2)
