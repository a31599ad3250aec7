"""The terminal table and the page of a search."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from matplotlib.axes import Axes

from desim.report import figures
from desim.report.intervals import Estimate
from desim.report.numbers import Format, count, interval, money_in, plain, share, with_interval
from desim.report.page import Chart, Page, Section, Table
from desim.report.result import Result
from desim.studies.optimise.best_file import scenario_text
from desim.studies.optimise.results import SearchResults
from desim.studies.variants import unfinished
from desim.studies.variants.report import (
    change_sections,
    inputs_appendix,
    quoted,
    refusal_sections,
    ruled_out_sections,
    share_columns,
)
from desim.studies.variants.unfinished import put_off_sentence, settled_gap

_WORDS = {"total_cost": "total cost", "cvar": "tail cost"}
_CONTENTS = {
    "best.yaml": "The winner as a whole scenario, which says how to repeat its figures",
    "variants.csv": "Each candidate's keys, availability and costs, and whether it qualifies",
}
_MOST_ROWS = 20
_FRONT_REACH = 1.25
"""The chart leaves out candidates dearer than this times the best, which would squeeze the rest."""


def search_report(found: SearchResults) -> Result:
    settings, variants = found.settings, found.variants
    summary = {
        "format": 1,
        "objective": settings.objective,
        "min_availability": settings.floors.min_availability,
        "min_service_completion": settings.floors.services,
        "seed": settings.seed,
        "fresh_seed": settings.fresh_seed,
        "fresh_runs": settings.fresh_runs,
        "lives": found.total_runs,
        "exhaustive_lives": found.exhaustive_runs,
        "currency": variants.first.currency,
        "best": found.best,
        "qualifies": found.best not in found.ruled_out,
        "values": variants.values[found.best],
        "saving": found.gap(found.given, settings.kpi).as_data() if found.given else None,
        "verdict": " ".join(verdict(found)),
        "variants": found.table().to_dict("records"),
    }
    best = variants.runnable[found.best].scenario
    comment = f"The best candidate of desim optimise: {found.best}."
    if reason := found.ruled_out.get(found.best):
        comment = f"No candidate of desim optimise qualified. The nearest, {found.best}, {reason}."
    again = f"desim run best.yaml --seed {settings.fresh_seed} --runs {settings.fresh_runs}"
    texts = {"best.yaml": scenario_text(best, f"{comment} To repeat its figures: {again}")}
    tables = {"variants.csv": found.table()}
    headline = [_headline(found)]
    return Result(summary, headline, _page(found), tables, texts=texts, contents=dict(_CONTENTS))


def verdict(found: SearchResults) -> Iterator[str]:
    settings, cash, words = found.settings, _cash(found), _WORDS[found.settings.objective]
    floor, out = settings.floors.min_availability, found.ruled_out
    called, best = found.variants.called, found.variants.called(found.best)
    above = f" among those with an availability of {plain(100 * floor)}% or more" if floor else ""
    level = with_interval(found.kpis[found.best][settings.kpi], cash)
    if found.best in out:
        yield f"No candidate qualifies. The nearest is '{best}', which {out[found.best]}."
        yield f"Its {words} is {level} a year."
    else:
        yield f"'{best}' won the search for the least {words}{above}: {level} a year."

    def lead(name: str) -> Estimate:
        if found.is_settled:
            return settled_gap(*found.shared(name), settings.kpi)
        return found.gap(name, settings.kpi)

    if found.given == found.best:
        yield "That is the scenario as given."
    elif found.given and found.given not in found.putting_off:
        saving = lead(found.given)
        change = f"saves {with_interval(saving, cash)} a year"
        if (saving.high or 0) < 0:
            extra = Estimate(-saving.mean, -(saving.high or 0), -(saving.low or 0))
            change = f"costs {with_interval(extra, cash)} a year more"
        elif (saving.low or 0) <= 0:
            change = f"shows no clear saving: {with_interval(saving, cash)} a year"
        counted = ", and counting the repairs left open" * found.is_settled
        yield f"Against the scenario as given{counted}, it {change}."
    rivals = [
        n for n in found.order[1:] if n in found.fresh and n not in (*out, *found.putting_off)
    ]
    if close := [called(n) for n in rivals if (lead(n).low or 0) <= 0]:
        yield f"The fresh runs cannot tell it from {quoted(close)}."
    for name in sorted(found.putting_off, key=lambda name: name != found.given)[:1]:
        yield put_off_sentence(called(name), *found.shared(name), cash)
    gaps = {name: found.gap(name, settings.kpi).mean for name in out}
    if cheaper := [name for name in sorted(gaps, key=lambda name: gaps[name]) if gaps[name] < 0]:
        yield f"'{called(cheaper[0])}' costs less, but {out[cheaper[0]]}."


def _headline(found: SearchResults) -> Table:
    names = sorted(found.fresh, key=lambda name: name != found.best)
    title = f"The finalists, on {count(found.settings.fresh_runs, 'fresh run')}"
    return _table(found, title, names, " ".join(verdict(found)))


def _page(found: SearchResults) -> Page:
    settings = found.settings
    caption = (
        "Availability is by time, and services are the share done in time of the worst kind. "
        "The total is a year's O&M cost plus lost revenue, and the tail "
        "cost is its mean in the worst 5% of years. The difference in "
        f"{_WORDS[settings.objective]} is from the winner."
    ) + unfinished.CAPTION * found.is_settled
    effort = (
        f"The search took {count(found.total_runs, 'run')}. Giving every candidate "
        f"{count(settings.runs, 'run')} would take {found.exhaustive_runs:,}. The winner's "
        f"figures are from {count(settings.fresh_runs, 'fresh run')} of seed {settings.fresh_seed}."
    )
    results = Section(
        "Results", [replace(_headline(found), caption=caption), _front_chart(found), effort]
    )
    worded = found.variants.worded
    changes = worded({name: found.changes[name] for name in found.order})
    base = "the scenario as given" if found.given else "the first candidate"
    return Page(
        f"Search: {found.variants.first.name}",
        f"{count(len(found.raced), 'candidate')} · seed {settings.seed}",
        list(verdict(found)),
        sections=[
            results,
            *ruled_out_sections(worded(found.ruled_out), "Candidate"),
            _race_section(found),
            *change_sections(changes, base),
            *refusal_sections(worded(found.variants.refused)),
        ],
        appendix=inputs_appendix(found.variants.runnable.values()),
    )


def _table(found: SearchResults, title: str, names: list[str], caption: str) -> Table:
    cash, rows = _cash(found), []
    costs = {"om_cost": "O&M cost", "total_cost": "Total"}
    costs |= {"unfinished_cost": unfinished.HEADING} if found.is_settled else {}
    costs |= {"total_cost_cvar": "Tail cost"}
    shown = share_columns(found.kpis[name]["service_completion"].mean for name in names)
    for name in names:
        kpis = found.kpis[name]
        gap = Estimate(math.nan) if name == found.best else found.gap(name, found.settings.kpi)
        amounts = [cash(kpis[kpi].mean) for kpi in costs]
        mark = " (as given)" if name == found.given and name in found.raced else ""
        mark += " (ruled out)" * (name in found.ruled_out)
        mark += " (puts repairs off)" * (name in found.putting_off)
        runs, shares = f"{found.runs(name):,}", [share(kpis[kpi].mean) for kpi in shown]
        label = found.variants.called(name) + mark
        rows.append([label, runs, *shares, *amounts, cash(gap.mean), interval(gap, cash)])
    headings = ["Runs", *shown.values(), *costs.values(), "Difference", "95% interval"]
    return Table(title, ["Candidate", *headings], rows, caption)


def _race_section(found: SearchResults) -> Section:
    rounds = [
        [str(number), f"{candidates:,}", f"{runs:,}"]
        for number, (candidates, runs) in enumerate(found.standing.rounds, 1)
    ]
    caption = "Clear losers leave after each round. If many remain, so do the least promising."
    blocks = [Table("Rounds", ["Round", "Candidates", "Runs of each"], rounds, caption)]
    dropped = [name for name in found.order if name not in found.fresh]
    dropped.sort(key=lambda name: found.kpis[name][found.settings.kpi].mean)
    if dropped:
        caption = (
            "Each has the winner's figures plus its gap from the winner in the runs that they "
            "shared. Those runs chose the winner, so they flatter it. variants.csv has them all."
        )
        blocks.append(_table(found, "The cheapest of the others", dropped[:_MOST_ROWS], caption))
    return Section("The race", blocks)


def _front_chart(found: SearchResults) -> Chart:
    palette, efficient, currency = figures.palette, found.front, found.variants.first.currency
    reach = _FRONT_REACH * found.cost_and_risk(found.best)[0]
    near = [
        name for name in found.order if found.cost_and_risk(name)[0] <= reach or name in efficient
    ]
    short = [name for name in near if name in found.ruled_out]
    others = [name for name in near if name not in short]

    def draw(ax: Axes) -> None:
        def mark(names: list[str], label: str, style: str, **more: Any) -> None:
            if names:
                costs, risks = zip(*(found.cost_and_risk(name) for name in names), strict=True)
                ax.plot(costs, risks, style, label=label, **more)

        mark(short, "Ruled out", "x", color=palette.GREY)
        mark([n for n in others if n not in found.fresh], "Left the race", "o", color=palette.GREY)
        mark(efficient, "Front", ".-", color=palette.INK, linewidth=1)
        mark([n for n in others if n in found.fresh], "Measured again", "o", color=palette.BLUE)
        mark([found.best], "Winner", "*", color=palette.RED, markersize=12)
        given = [found.given] if found.given else []
        mark(given, "As given", "s", color=palette.INK, markerfacecolor="none", markersize=11)
        figures.money_axis(ax.xaxis, currency)
        figures.money_axis(ax.yaxis, currency)
        ax.margins(0.06)
        ax.set(xlabel="Total cost of a mean year", ylabel="Of the worst 5% of years")
        figures.legend(ax)

    caption = (
        "The front holds those that no other beats on both: from the cheapest to the safest, "
        f"{quoted([found.variants.called(name) for name in efficient], 6)}. The tail cost of a "
        "candidate that left the race rests on few years, and needs more runs before it is chosen."
    )
    if not efficient:
        caption = "There is no front, since no candidate qualifies."
    if len(near) < len(found.order):
        caption += f" Left out as far dearer: {count(len(found.order) - len(near), 'candidate')}."
    return figures.chart("Cost against risk", draw, caption, height=3.4, wide=True)


def _cash(found: SearchResults) -> Format:
    return money_in(found.variants.first.currency)
