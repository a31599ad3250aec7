"""The terminal table and the page of a map."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.axis import Axis

from desim.report import figures
from desim.report.numbers import count, energy, money, number, plain, share, with_interval
from desim.report.page import Block, Chart, Page, Section, Table
from desim.report.result import Result
from desim.studies.colours import CAUSE_COLOURS
from desim.studies.maps.drawing import BaseMap
from desim.studies.maps.results import MapResults
from desim.studies.run.report.labels import CAUSES
from desim.studies.variants.report import refusal_sections
from desim.studies.variants.results import difference

_SHOWN_AT_EACH_END = 5
_NEAR_PORT_KM = 50
"""A port that serves no site is drawn only if it is this near one."""
_CONTENTS = {
    "sites.csv": "Each site's port, availability, cost and chance of a bad month",
    "site_downtime.csv": "Each site's downtime by cause",
}


def map_report(found: MapResults) -> Result:
    sites = found.sites
    summary = {
        "format": 1,
        "runs": found.runs,
        "seed": found.seed,
        "currency": sites.farm.currency,
        "sites": len(found.simulated),
        "sites_on_land": len(sites.on_land),
        "sites_refused": len(sites.refused),
        "monthly_loss_mwh": sites.settings.monthly_loss_mwh,
        "weather_is_illustrative": bool(found.weather_label),
        **{
            key: {"site": name, **found.table.loc[name].drop("reason")}
            for key, name in (("best", found.ranked[0]), ("worst", found.ranked[-1]))
        },
    }
    tables = {"sites.csv": found.sites_table(), "site_downtime.csv": found.downtime()}
    return Result(summary, [_headline(found)], _page(found), tables, contents=dict(_CONTENTS))


def _headline(found: MapResults) -> Table:
    ends = _SHOWN_AT_EACH_END
    names = list(dict.fromkeys(found.ranked[:ends] + found.ranked[-ends:]))
    rows = [
        [
            str(name),
            row["port"],
            number(row["port_km"], 0),
            share(row["availability_energy"]),
            money(row["om_cost_per_mwh"], found.sites.farm.currency),
            energy(row["lost_mwh"]),
            share(row["probability_bad_month"]),
        ]
        for name, row in found.table.loc[names].iterrows()
    ]
    title = "The sites" if len(names) == len(found.ranked) else "The best and the worst sites"
    headings = ["km", "Availability", "O&M cost per MWh", "Lost a year", "Bad months"]
    threshold = plain(found.sites.settings.monthly_loss_mwh)
    caption = f"Availability is by energy. A bad month loses over {threshold} MWh."
    return Table(title, ["Site", "Port", *headings], rows, caption, text_columns=2)


def _page(found: MapResults) -> Page:
    sites, table = found.sites, _headline(found)
    runs = count(found.runs, "run")
    listing = replace(table, caption=f"{table.caption} sites.csv has every site, with intervals.")
    return Page(
        sites.farm.name,
        f"{count(len(found.simulated), 'site')} · {count(sites.farm.turbines, 'turbine')} · "
        f"{runs} of {count(sites.farm.years, 'year')} at each · seed {found.seed}",
        list(_findings(found)),
        sections=[
            Section("Maps", list(_maps(found))),
            Section("Best and worst", [listing, *_downtime(found)]),
            *refusal_sections(sites.refused, "Site"),
        ],
        appendix=[Section("Inputs", list(_inputs(found)))],
    )


def _findings(found: MapResults) -> Iterator[str]:
    def described(name: str) -> str:
        port, km = found.sites.runnable[name].scenario.site.nearest_port
        availability = with_interval(found.simulated[name].kpis["availability_energy"], share)
        return f"{availability} at {name}, {number(km, 0)} km from {port}"

    best, *others = found.ranked
    if not others:
        yield f"Availability by energy is {described(best)}."
        return
    yield f"Availability by energy runs from {described(best)}, down to {described(others[-1])}."
    if close := sum(_is_close(found, best, other) for other in others):
        yield (
            f"{count(found.runs, 'run')} cannot tell the best site's availability from that of "
            f"{count(close, 'other')}."
        )
    costs, currency = found.table["om_cost_per_mwh"].dropna(), found.sites.farm.currency
    if len(costs):
        yield (
            f"O&M cost per MWh runs from {money(costs.min(), currency)} at {costs.idxmin()} to "
            f"{money(costs.max(), currency)} at {costs.idxmax()}."
        )


def _is_close(found: MapResults, best: str, other: str) -> bool:
    gap = difference(found.simulated[best], found.simulated[other], "availability_energy")
    return (gap.low or 0) <= 0


def _maps(found: MapResults) -> Iterator[Chart]:
    sites, used = found.sites, set(found.table["port"])
    for name, port in sites.ports.items():
        if any(port.distance_km(*p.position) < _NEAR_PORT_KM for p in sites.places.values()):
            used.add(name)
    base = BaseMap(
        [sites.places[name].position for name in found.simulated],
        [sites.places[name].position for name in sites.refused],
        {name: (p.latitude, p.longitude) for name, p in sites.ports.items() if name in used},
        found.weather_label,
    )

    def mapped(
        column: str, title: str, caption: str, ticks: Callable[[Axis], None], worse: int = 1
    ) -> Chart:
        values = found.table[column].to_numpy(float)
        return figures.chart(title, lambda ax: base.draw(ax, values, ticks, worse), caption)

    cash = partial(figures.money_axis, currency=sites.farm.currency)
    gwh, threshold = partial(figures.number_axis, per=1000), plain(sites.settings.monthly_loss_mwh)
    produced = "The share of potential energy that is produced. On every map, darker is worse."
    yield mapped("availability_energy", "Availability", produced, figures.share_axis, -1)
    yield mapped("om_cost_per_mwh", "O&M cost per MWh", "Undiscounted, per MWh produced.", cash)
    yield mapped("lost_mwh", "Lost energy", "GWh a year.", gwh)
    chance = f"The probability that a calendar month loses over {threshold} MWh."
    yield mapped("probability_bad_month", "Bad months", chance, figures.share_axis)


def _downtime(found: MapResults) -> Iterator[Chart]:
    ends = {"Best": found.ranked[0], "Worst": found.ranked[-1]}
    hours = pd.DataFrame(
        {
            f"{end}: {name}": found.simulated[name].yearly("lost_hours_by_cause").mean()
            for end, name in ends.items()
        }
    ).fillna(0)
    causes = [cause for cause in CAUSES if cause in hours.index and hours.loc[cause].any()]

    def draw(ax: Axes) -> None:
        parts = {CAUSES[c][0]: hours.loc[c].to_numpy() / found.sites.farm.turbines for c in causes}
        colours = [CAUSE_COLOURS[cause] for cause in causes]
        figures.stacked_bars(ax, list(hours.columns), parts, colours)
        figures.number_axis(ax.xaxis)
        ax.set_xlabel("Hours a year for each turbine")

    if causes:
        yield figures.chart("Downtime by cause", draw, "site_downtime.csv has every site.")


def _inputs(found: MapResults) -> Iterator[Block]:
    sites = found.sites
    yield from filter(None, [sites.farm.description])
    yield f"Weather at the best site: {sites.runnable[found.ranked[0]].weather.description}"
    yield (
        "Each site is served by its nearest port, by great circle and not by a route round land. "
        "The fleet and the random draws are the same at every site. The coast is from NOAA's GLOBE "
        f"data, through global-land-mask. Skipped as land: {count(len(sites.on_land), 'point')}."
    )
