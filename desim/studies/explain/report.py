"""A timeline as a table, and as a figure over its weather."""

from __future__ import annotations

import pandas as pd
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.dates import date2num
from matplotlib.patches import Patch

from desim.report import figures, numbers, palette
from desim.report.page import Block, Chart, Page, Section, Table
from desim.report.result import Result
from desim.studies.colours import ACTIVITY_COLOURS, CAUSE_COLOURS
from desim.studies.explain.results import TimelineResults

_REASONS = {
    "organisation": "Being organised",
    "spares": "Waiting for its spare",
    "mobilisation": "Waiting for a chartered vessel",
    "vessel": "No vessel, seat or berth free",
    "crew": "No technicians free",
    "weather": "No weather window",
    "off_shift": "Waiting for the next shift",
    "transit": "Travelling",
    "work": "At work",
    "idle": "Idle",
    "port_call": "In port",
}
_COLOURS = ACTIVITY_COLOURS | CAUSE_COLOURS
_MOST_LANES, _MOST_PRINTED, _MOST_LISTED = 20, 40, 300


def timeline_report(timeline: TimelineResults) -> Result:
    spans = timeline.spans
    shown = _hours(
        spans.assign(
            start=spans["start"].mask(spans["start"] < timeline.start, timeline.start),
            end=spans["end"].mask(spans["end"] > timeline.end, timeline.end),
        )
    )
    own = spans["lane"] == timeline.subject
    hours = (shown[own] if own.any() else shown).groupby(spans["state"]).sum()
    hours = hours.sort_values(ascending=False)
    period = f"Run {timeline.run}, {timeline.start:%Y-%m-%d} to {timeline.end:%Y-%m-%d}"
    findings = [f"{_reason(str(state))}: {numbers.number(h)} hours." for state, h in hours.items()]
    blocks: list[Block] = [_chart(timeline), _table(timeline, "Span by span", _MOST_LISTED)]
    return Result(
        {
            "format": 1,
            "subject": timeline.subject,
            "run": timeline.run,
            "start": timeline.start,
            "end": timeline.end,
            "hours": hours.to_dict(),
        },
        [_table(timeline, f"{timeline.subject}. {period}", _MOST_PRINTED)],
        Page(
            timeline.subject,
            period,
            findings or ["Nothing happened to it in these days."],
            sections=[Section("Timeline", blocks)],
        ),
        {"timeline.csv": spans},
        contents={"timeline.csv": "Every span, with its times, its state and the energy lost"},
    )


def _hours(spans: pd.DataFrame) -> pd.Series[float]:
    return pd.to_timedelta(spans["end"] - spans["start"]).dt.total_seconds() / 3600


def _reason(state: str) -> str:
    return _REASONS.get(state, state)


def _table(timeline: TimelineResults, title: str, most: int) -> Table:
    spans = timeline.spans.head(most)
    columns = {
        "From": spans["start"].map("{:%Y-%m-%d %H:%M}".format),
        "Of": spans["lane"],
        "What": spans["state"].map(_reason),
        "Hours": _hours(spans).map("{:,.1f}".format),
        "Lost MWh": spans["lost_mwh"].map("{:,.1f}".format),
    }
    if set(spans["lane"]) <= {timeline.subject}:
        del columns["Of"]
    if spans["lost_mwh"].isna().all():
        del columns["Lost MWh"]
    rest = len(timeline.spans) - len(spans)
    caption = f"{numbers.count(rest, 'later span')} in timeline.csv." if rest else ""
    return Table(
        title,
        list(columns),
        list(zip(*columns.values(), strict=True)),
        caption,
        2 + ("Of" in columns),
    )


def _chart(timeline: TimelineResults) -> Chart:
    lanes = sorted(timeline.spans["lane"].unique(), key=lambda lane: lane != timeline.subject)
    series = {"wave_m": "Waves, m", "wind_ms": "Wind, m/s"}
    series = {name: label for name, label in series.items() if name in timeline.weather}

    def draw(axes: list[Axes]) -> None:
        _draw_lanes(axes[0], timeline.spans, lanes[:_MOST_LANES])
        for ax, (name, label) in zip(axes[1:], series.items(), strict=True):
            _draw_weather(ax, timeline, name, label)
        axes[-1].set_xlim(date2num(timeline.start), date2num(timeline.end))  # type: ignore[no-untyped-call]
        figures.date_axis(axes[-1].xaxis)
        states = timeline.spans["state"][timeline.spans["lane"].isin(lanes[:_MOST_LANES])].unique()
        keys: dict[str, Artist] = {
            s.replace("_", " ").capitalize(): Patch(color=_COLOURS.get(s, palette.GREY))
            for s in states
        }
        keys |= {f"Limit: {line.get_label()}": line for ax in axes[1:] for line in ax.lines[1:]}
        figures.legend(axes[0], list(keys.values()), list(keys))

    caption = "Wind is at 10 m. Dashed lines are the limits for work."
    if not timeline.replayed:
        caption = "Each day's highest waves, and its mean wind at 10 m."
    if len(lanes) > _MOST_LANES:
        caption += f" The first {_MOST_LANES} of {len(lanes)} rows are drawn."
    heights = (0.9 + 0.42 * len(lanes[:_MOST_LANES]), *[1.4] * len(series))
    return figures.panels(
        "What happened, over the weather", draw, caption, heights=heights, wide=True
    )


def _draw_lanes(ax: Axes, spans: pd.DataFrame, lanes: list[str]) -> None:
    for row, lane in enumerate(lanes):
        own = spans[spans["lane"] == lane]
        starts, ends = date2num(own["start"]), date2num(own["end"])  # type: ignore[no-untyped-call]
        fills = [_COLOURS.get(state, palette.GREY) for state in own["state"]]
        ax.broken_barh(list(zip(starts, ends - starts, strict=True)), (row, 0.42), facecolors=fills)
        first, cut, _ = figures.wrapped(lane, 48).partition("\n")
        name = f"{first} …" if cut else first
        ax.text(0, row - 0.04, name, transform=ax.get_yaxis_transform(), va="bottom", fontsize=9)
    ax.set(ylim=(max(len(lanes), 1) - 0.45, -0.55), yticks=[])


def _draw_weather(ax: Axes, timeline: TimelineResults, name: str, label: str) -> None:
    values = timeline.weather[name]
    times = pd.DatetimeIndex([*values.index, timeline.end] if len(values) else [])
    ax.plot(
        times, [*values, *values[-1:]], drawstyle="steps-post", color=palette.MUTED, linewidth=1
    )
    for position, (vessel, limit) in enumerate(timeline.limits[name].items()):
        if pd.notna(limit):
            ax.axhline(
                limit,
                color=palette.colour(position),
                linestyle="--",
                linewidth=1,
                label=str(vessel),
            )
    ax.set(ylabel=label, ylim=(0, None))
