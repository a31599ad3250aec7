"""A calibration's findings, page and summary."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from desim.logs.status.mapping import EXTERNAL, FAULT, PLANNED
from desim.logs.status.record import Record
from desim.logs.status.spans import day_of
from desim.report.numbers import count, listed, number, share
from desim.report.page import Block, Page, Section, Tile
from desim.report.result import Result
from desim.studies.calibrate import repairs
from desim.studies.calibrate.backtest import MEASURES, BackTest
from desim.studies.calibrate.repeats import WITHIN_HOURS
from desim.studies.calibrate.report import charts, tables
from desim.studies.calibrate.report.files import FAILURES, failures_table, scenario_file
from desim.studies.calibrate.results import CalibrationResults

_METHODS = {
    repairs.HANDS_ON: "the records' hands-on hours are used, and the engine adds the waiting",
    repairs.FITTED: "the work is fitted, so that the simulated stop is as long as the logged one",
    repairs.WHOLE: "the stop is kept whole, waiting and all, and uses no vessel",
    repairs.AS_GIVEN: "the scenario's own hours stand",
    repairs.FROM_PRIOR: "the stop is as long as in the prior's own runs, and uses no vessel",
    repairs.UNKNOWN: "no duration is known",
}
_NEXT = (
    "mapping.csv shows how each status was read. Edit its kind and mode, and calibrate again "
    "with it. scenario.yaml runs as it is, with the rates in failures.csv."
)

_CONTENTS = {
    "scenario.yaml": "The calibrated scenario, ready to run",
    "failures.csv": "Its failure rates and repair hours",
    "modes.csv": "Each mode's rate, repeats, hours and ageing, with their intervals",
    "events.csv": "Each sort of farm-wide event, and the modes that it damages",
    "stops.csv": "Every stop, with its mode and event",
    "mapping.csv": "How each status was read. It can be edited, and given back",
    "set_aside.csv": "The rows that were not used, and why",
    "gaps.csv": "The rates under other gaps for joining rows into stops",
    "backtest.csv": "What happened in the time held back, against what was predicted",
}


def calibration_report(found: CalibrationResults) -> Result:
    files = {
        FAILURES: failures_table(found),
        "modes.csv": found.modes_table(),
        "events.csv": found.events_table(),
        "stops.csv": found.stops_table(),
        "mapping.csv": found.whole.mapping,
        "set_aside.csv": found.whole.set_aside,
        "gaps.csv": found.gaps,
    }
    headline = [tables.headline(found), *([tables.events(found)] if found.events else [])]
    if found.test:
        files["backtest.csv"] = found.test.table()
        headline.append(tables.back_test(found.test))
    texts = {"scenario.yaml": scenario_file(found)}
    return Result(
        _summary(found), headline, _page(found), files, texts=texts, contents=dict(_CONTENTS)
    )


def _summary(found: CalibrationResults) -> dict[str, Any]:
    record = found.record
    return {
        "format": 1,
        "seed": found.seed,
        "turbines": len(record.turbines),
        "start": day_of(record.start),
        "end": day_of(record.end),
        "gap_minutes": record.options.gap_minutes,
        "exposure_years": record.exposure_years,
        "set_aside": found.whole.set_aside.to_dict("records"),
        "modes": found.modes_table().to_dict("records"),
        "events": found.events_table().to_dict("records"),
        "backtest": found.test.table().to_dict("records") if found.test else None,
    }


def _period(record: Record) -> str:
    return f"{day_of(record.start)} to {day_of(record.end - 1)}"


def _page(found: CalibrationResults) -> Page:
    record, timed = found.record, bool(found.stops["hours"].any())
    frequency: list[Block] = [tables.rates(found)]
    frequency += [tables.events(found)] if found.events else []
    frequency += [tables.ageing(found)] if any(mode.ageing for mode in found.modes) else []
    figures = [charts.downtime_by_mode(found), charts.durations(found)] if timed else []
    reading: list[Block] = [tables.rows_used(found.whole), tables.exposure(record)]
    return Page(
        "Failures learned from the farm's records",
        f"{count(len(record.turbines), 'turbine')} · {_period(record)} · "
        f"{count(len(record.files), 'file')}",
        list(_findings(found)),
        sections=[
            *([_test_section(found.test)] if found.test else []),
            Section("How often", frequency),
            Section("How long", [*figures, tables.hours(found)]),
            Section("How the log was read", [_NEXT, *reading, tables.gaps(found)]),
        ],
        tiles=list(_tiles(found, timed)),
    )


def _tiles(found: CalibrationResults, timed: bool) -> Iterator[Tile]:
    record, stops = found.record, found.record.stops
    yield Tile("Exposure", number(record.exposure_years), "turbine-years of running")
    for kind, label in ((FAULT, "Faults"), (EXTERNAL, "External stops")):
        if seen := int((stops["kind"] == kind).sum()):
            yield Tile(
                label, number(seen / record.exposure_years), f"a turbine-year; {seen:,} seen"
            )
    if timed:
        planned = stops.loc[stops["kind"] == PLANNED, "hours"].sum() / record.observed_years
        hours = found.stops["hours"].sum() / record.observed_years
        note = f"hours a turbine-year, and {number(planned)} planned"
        yield Tile("Unplanned downtime", number(hours), note)


def _findings(found: CalibrationResults) -> Iterator[str]:
    if found.test:
        yield _verdict(found.test)
    hours = found.stops["hours"].sum()
    if faults_seen := int((found.record.stops["kind"] == FAULT).sum()):
        text = f"A turbine has {number(faults_seen / found.record.exposure_years)} faults a year."
        if worst := [mode for mode in found.modes if mode.kind == FAULT and mode.hours][:1]:
            text += (
                f" The costliest, '{worst[0].name}', makes {share(worst[0].hours / hours, 0)} of "
                f"the {number(hours / found.record.observed_years)} hours a year for which it "
                "stops unplanned."
            )
        yield text
    if found.events:
        events = count(sum(event.count for event in found.events), "farm-wide event")
        lost = sum(event.hours for event in found.events)
        part = f", for {share(lost / hours, 0)} of unplanned downtime" if hours else ""
        yield f"{events} stopped several turbines at once{part}."
    if repeating := [f"'{m.name}' ({share(m.repeats.mean, 0)})" for m in found.modes if m.repeats]:
        yield (
            f"Beyond chance, the same trip comes again within {WITHIN_HOURS} hours of a restart in "
            f"{listed(repeating)}."
        )
    faults = found.gaps[found.gaps["kind"] == FAULT].groupby("gap_minutes")["per_year"].sum()
    if len(faults) and faults.iloc[0] > 1.05 * faults.iloc[-1]:
        yield (
            f"The count of faults depends on how rows are joined: {number(faults.iloc[0])} a "
            f"turbine-year with no gap, and {number(faults.iloc[-1])} with the longest gap tried."
        )
    methods = Counter(repair.method for repair in found.repairs.values())
    yield " ".join(
        f"For {count(modes, 'mode')}, {_METHODS[method]}."
        for method, modes in methods.most_common()
    )


def _verdict(test: BackTest) -> str:
    rows = test.table().to_dict("records")
    misses = [
        f"{MEASURES[row['measure']].lower()} ({number(row['happened'], 0)}, against "
        f"{number(row['low'], 0)} to {number(row['high'], 0)})"
        for row in rows
        if row["verdict"] != "inside"
    ]
    inside = f"{len(rows) - len(misses)} of {count(len(rows), 'measure')} fell inside the 90% band"
    missed = f" The model missed on {listed(misses)}." if misses else ""
    return f"Tested on {_period(test.record)}, {inside}.{missed}"


def _test_section(test: BackTest) -> Section:
    scope = (
        f"The model is fitted before {day_of(test.record.start)}, and so are these files. "
        f"It is run {count(len(test.predicted), 'time')} over the rest, each with its own draw of "
        "the rates. A right model misses each band one time in ten."
    )
    if test.new_modes:
        scope += f" It had never seen {listed(repr(name) for name in test.new_modes[:8])}."
    return Section("Back-test", [scope, tables.back_test(test), *charts.back_test_charts(test)])
