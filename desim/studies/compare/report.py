"""The terminal table and the page of a comparison."""

from collections.abc import Iterator, Mapping
from dataclasses import replace

from matplotlib.axes import Axes

from desim.report import figures, numbers
from desim.report.intervals import Estimate
from desim.report.numbers import Format, count, interval, share, with_interval
from desim.report.page import Block, Chart, Page, Section, Table
from desim.report.result import Result
from desim.studies.compare.results import ComparisonResults
from desim.studies.run.report.labels import CAUSES, label
from desim.studies.variants import unfinished
from desim.studies.variants.report import (
    change_sections,
    inputs_appendix,
    points,
    refusal_sections,
    ruled_out_sections,
    share_columns,
)

_MOST_BARS, _MOST_EXPLAINED = 20, 3
_CONTENTS = {
    "variants.csv": "Each variant's keys, availability and costs, and whether it qualifies",
    "differences.csv": "Each variant's costs by category and losses by cause, against the first",
    "variants_by_run.csv": "The availability and costs of each variant in each run",
}


def comparison_report(found: ComparisonResults) -> Result:
    summary = {
        "format": 1,
        "runs": found.verdict.runs,
        "seed": found.seed,
        "currency": found.variants.first.currency,
        "paired": found.variants.is_paired,
        "reference": found.reference,
        "best": found.best,
        "qualifies": found.qualifies,
        "min_service_completion": found.floors.services,
        "runs_needed": found.verdict.runs_needed,
        "verdict": found.sentence,
        "variants": found.table().to_dict("records"),
    }
    tables = {
        "variants.csv": found.table(),
        "differences.csv": found.differences_table(),
        "variants_by_run.csv": found.by_run(),
    }
    return Result(summary, [_headline(found)], _page(found), tables, contents=dict(_CONTENTS))


def _headline(found: ComparisonResults) -> Table:
    cash, rows = found.cash, []
    costs = {"om_cost": "O&M cost", "lost_revenue": "Lost revenue", "total_cost": "Total"}
    costs |= {"unfinished_cost": unfinished.HEADING} if found.is_settled else {}
    costs |= {"total_cost_q95": "Bad year"}
    shown = share_columns(own.services.completion.mean for own in found.simulated.values())
    for name, own in found.simulated.items():
        gap = Estimate(float("nan")) if name == found.reference else found.gap(name)
        shares = [share(own.kpis[kpi].mean) for kpi in shown]
        amounts = [cash(own.kpis[kpi].mean) for kpi in costs]
        rows.append(
            [
                found.variants.called(name) + " (ruled out)" * (name in found.ruled_out),
                *shares,
                *amounts,
                cash(gap.mean),
                interval(gap, cash),
            ]
        )
    headings = [*shown.values(), *costs.values(), "Difference", "95% interval"]
    return Table("A year of each variant", ["Variant", *headings], rows, found.sentence)


def _page(found: ComparisonResults) -> Page:
    runs, first = count(found.verdict.runs, "run"), found.variants.first
    caption = (
        "Availability is by time, and services are the share done in time of the worst kind. "
        "The total is O&M cost plus lost revenue, and one year in 20 costs more than the bad year. "
        f"The difference in the total is from '{_reference(found)}'."
    ) + unfinished.CAPTION * found.is_settled
    results: list[Block] = [replace(_headline(found), caption=caption), *_pairing(found)]
    sections = [Section("Results", results)]
    if found.rivals:
        results += _overview(found)
        parts = [c for name in found.rivals[:_MOST_EXPLAINED] for c in _explained(found, name)]
        if len(found.rivals) > _MOST_EXPLAINED:
            parts.insert(0, "These are the cheapest rivals. differences.csv has every variant.")
        sections += [Section("Where the difference comes from", parts)] if parts else []
    worded = found.variants.worded
    changes = worded({name: found.changes[name] for name in found.rivals})
    sections[1:1] = [
        *ruled_out_sections(worded(found.ruled_out)),
        *change_sections(changes, f"'{_reference(found)}'"),
    ]
    return Page(
        f"Comparison: {first.name}",
        f"{count(len(found.simulated), 'variant')} · {runs} of each · seed {found.seed}",
        [found.sentence, *_trade_off(found)],
        sections=[*sections, *refusal_sections(worded(found.variants.refused))],
        appendix=inputs_appendix(found.variants.runnable.values()),
    )


def _trade_off(found: ComparisonResults) -> Iterator[str]:
    for name in sorted(found.rivals, key=lambda name: name in found.ruled_out)[:1]:
        om_cost, revenue = (found.gap(name, kpi).mean for kpi in ("om_cost", "lost_revenue"))
        if om_cost or revenue:
            change = with_interval(found.gap(name, "availability_time"), points)
            yield (
                f"Against '{_reference(found)}', '{found.variants.called(name)}' spends "
                f"{_more(om_cost, found.cash)} a year on O&M, and loses "
                f"{_more(revenue, found.cash)} in revenue. Its availability differs by {change} "
                "percentage points."
            )


def _pairing(found: ComparisonResults) -> Iterator[str]:
    if found.rivals and found.variants.is_paired:
        yield (
            "In each run, all variants use the same random draws of weather and failures. The "
            "intervals cover this randomness, and not uncertainty in the inputs."
        )


def _overview(found: ComparisonResults) -> Iterator[Chart]:
    names = found.rivals[:_MOST_BARS]
    caption = f"Against '{_reference(found)}', with 95% intervals."
    if len(found.rivals) > len(names):
        caption += f" The {len(names)} cheapest are shown."
    costs = found.variants.worded({name: found.gap(name) for name in names})
    yield _bars("Difference in total cost", costs, found.cash, "A year; less is better", caption)
    changes = found.variants.worded({name: found.gap(name, "availability_time") for name in names})
    yield _bars("Difference in availability", changes, points, "Percentage points", caption, -1)


def _explained(found: ComparisonResults, name: str) -> Iterator[Block]:
    own = found.differences[name]
    caption = f"Against '{_reference(found)}', with 95% intervals."
    causes = own["lost_revenue_by_root_cause" if found.is_priced else "lost_mwh_by_root_cause"]
    lost, form = ("lost revenue", found.cash) if found.is_priced else ("lost MWh", numbers.number)
    by_category = {label(key): gap for key, gap in own["cost_by_category"].items()}
    by_cause = {words[0]: causes[key] for key, words in CAUSES.items() if key in causes}
    for title, gaps, amount in (
        ("O&M cost by category", by_category, found.cash),
        (f"{lost} by root cause", by_cause, form),
    ):
        if moved := {part: gap for part, gap in gaps.items() if gap.mean}:
            ranked = dict(sorted(moved.items(), key=lambda item: -abs(item[1].mean)))
            yield _bars(
                f"{found.variants.called(name)}: {title}",
                ranked,
                amount,
                "Difference a year",
                caption,
            )


def _bars(
    title: str, gaps: Mapping[str, Estimate], form: Format, unit: str, caption: str, bad: int = 1
) -> Chart:
    palette = figures.palette

    def draw(ax: Axes) -> None:
        colours = [palette.ORANGE if bad * gap.mean > 0 else palette.SKY for gap in gaps.values()]
        figures.bars(ax, list(gaps), list(gaps.values()), form, colours)
        ax.axvline(0, color=palette.GREY, linewidth=0.8, zorder=0)
        ax.set_xlabel(unit)

    return figures.chart(title, draw, caption)


def _reference(found: ComparisonResults) -> str:
    return found.variants.called(found.reference)


def _more(amount: float, cash: Format) -> str:
    return f"{cash(abs(amount))} {'more' if amount > 0 else 'less'}" if amount else "the same"
