"""The tornado charts, the terminal table and the page of a sensitivity study."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes

from desim.report import figures
from desim.report.numbers import count, money_in, plain, share, with_interval
from desim.report.page import Chart, Page, Section, Table
from desim.report.result import Result
from desim.studies.sensitivity.results import KPIS, SensitivityResults
from desim.studies.variants.report import inputs_appendix, points, refusal_sections

_MOST_BARS = 15
_CONTENTS = {"sensitivity.csv": "Cost and availability at each input's low and high value"}


def sensitivity_report(found: SensitivityResults) -> Result:
    summary = {
        "format": 1,
        "runs": len(found.given),
        "seed": found.seed,
        "currency": found.variants.first.currency,
        **{kpi: found.given.kpis[kpi].as_data() for kpi in KPIS},
        "effects": found.table().to_dict("records"),
    }
    tables = {"sensitivity.csv": found.table()}
    return Result(summary, [_headline(found)], _page(found), tables, contents=dict(_CONTENTS))


def _headline(found: SensitivityResults) -> Table:
    cash = money_in(found.variants.first.currency)
    rows = [
        [
            found.swings[name].words,
            " / ".join(found.swings[name].values),
            *(cash(gap.mean) for gap in found.gaps["total_cost"][name]),
            *(points(gap.mean) for gap in found.gaps["availability_time"][name]),
        ]
        for name in found.ranked("total_cost")
    ]
    headings = ["Cost, low", "Cost, high", "Availability, low", "Availability, high"]
    title = "Change in a year's total cost, and in points of availability"
    return Table(title, ["Input", "Low / high", *headings], rows, " ".join(_leaders(found)), 2)


def _page(found: SensitivityResults) -> Page:
    scenario, kpis = found.variants.first, found.given.kpis
    level = (
        f"As given, O&M cost plus lost revenue is "
        f"{with_interval(kpis['total_cost'], money_in(scenario.currency))} a year, and "
        f"availability by time is {with_interval(kpis['availability_time'], share)}."
    )
    scope = (
        "One input moves at a time, and the fleet stays as it is. The ranking depends on the size "
        "of each swing."
    )
    table = replace(_headline(found), caption="sensitivity.csv has the intervals.")
    charts = [_tornado(found, "total_cost"), _tornado(found, "availability_time")]
    runs = count(len(found.given), "run")
    refused = refusal_sections(found.variants.worded(found.variants.refused))
    return Page(
        f"Sensitivity: {scenario.name}",
        f"{count(len(found.swings), 'input')} · {runs} at each value · seed {found.seed}",
        [*_leaders(found), level, scope],
        sections=[Section("Results", [*charts, table]), *refused],
        appendix=inputs_appendix([next(iter(found.variants.runnable.values()))]),
    )


def _leaders(found: SensitivityResults) -> Iterator[str]:
    cash = money_in(found.variants.first.currency)
    for kpi, words in (("total_cost", "Total cost"), ("availability_time", "Availability")):
        name = found.ranked(kpi)[0]
        reach = found.reach(kpi, name)
        span = f"{cash(reach)} a year" if kpi == "total_cost" else f"{points(reach)} points"
        yield (
            f"{words} moves most with '{found.swings[name].words}', over a span of {span}."
            if reach
            else f"{words} moves with none of these inputs."
        )


def _tornado(found: SensitivityResults, kpi: str) -> Chart:
    moving = [name for name in found.ranked(kpi) if found.reach(kpi, name)] or found.ranked(kpi)
    names, palette, is_cost = moving[:_MOST_BARS], figures.palette, kpi == "total_cost"
    values = {found.swings[name].values for name in names}
    labels = (
        [f"Input {value}" for value in min(values)] if _is_relative(values) else ["Low", "High"]
    )

    def draw(ax: Axes) -> None:
        rows = np.array(figures.name_rows(ax, [found.swings[name].words for name in names]))
        for side, colour in enumerate((palette.SKY, palette.ORANGE)):
            gaps = [found.gaps[kpi][name][side] for name in names]
            # Both sides may lean one way, so each has a half of the row.
            places, widths = rows + 0.36 * (side - 0.5), np.nan_to_num([g.mean for g in gaps])
            ax.barh(places, widths, 0.36, color=colour, label=labels[side])
            for place, gap in zip(places, gaps, strict=True):
                if gap.low is not None and gap.high is not None:
                    ax.plot([gap.low, gap.high], [place, place], color=palette.INK, linewidth=0.8)
        ax.axvline(0, color=palette.GREY, linewidth=0.8, zorder=0)
        if is_cost:
            figures.money_axis(ax.xaxis, found.variants.first.currency)
        else:
            figures.format_axis(ax.xaxis, lambda value: plain(100 * value))
        ax.set_xlabel("Change a year" if is_cost else "Change in percentage points")
        figures.legend(ax)

    caption = "Lines are 95% intervals."
    if len(names) < len(found.swings):
        caption += f" Left out as moving it less: {count(len(found.swings) - len(names), 'input')}."
    return figures.chart("Total cost" if is_cost else "Availability by time", draw, caption)


def _is_relative(values: set[tuple[str, ...]]) -> bool:
    return len(values) == 1 and min(values)[0].endswith("%")
