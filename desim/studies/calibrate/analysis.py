"""`desim.calibrate`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from typing import Any

import pandas as pd

from desim.inputs.documents import Overrides
from desim.inputs.errors import bad_input
from desim.inputs.warnings import gather_warnings
from desim.logs.status.mapping import EXTERNAL, PLANNED
from desim.logs.status.record import Record, read_record
from desim.logs.status.rows import status_tables
from desim.logs.status.spans import DAY, day_of, second_of
from desim.plugins.analysis import Analysis, Output, RunOptions
from desim.report.result import Result
from desim.runner.executor import Executor
from desim.scenario.load import load_scenario
from desim.scenario.model import Scenario
from desim.studies.calibrate.backtest import back_test
from desim.studies.calibrate.events import find_events
from desim.studies.calibrate.farm import Farm, farm_for
from desim.studies.calibrate.modes import estimate_modes
from desim.studies.calibrate.proposal import Proposal, unseen_modes
from desim.studies.calibrate.repairs import choose_repair, named_for
from desim.studies.calibrate.report.page import calibration_report
from desim.studies.calibrate.results import CalibrationResults, rates_by_gap
from desim.studies.calibrate.settings import check_work, day_from, paths_of, status_options
from desim.studies.calibrate.simulation import Simulator
from desim.studies.calibrate.warnings import warn_of
from desim.studies.calibrate.work import fit_work
from desim.studies.variants.loading import Source
from desim.studies.variants.simulation import runs_and_seed

DEFAULT_RUNS = 200


@dataclass(frozen=True, repr=False, eq=False)
class Calibration(Analysis):
    """What `desim.calibrate` returns. Each table is the file of the same name.

    Attributes:
        scenario: The calibrated `Scenario`, ready for `desim.simulate`.
        modes: Each mode's rate, repeats, hours and ageing, with 95% intervals.
        events: Each sort of farm-wide event, with a row for each mode that it damages.
        stops: The log's rows, joined into stops.
        mapping: The kind and mode of each status in the log.
        set_aside: How many rows were not used, and why.
        gaps: The rates under other gaps for joining rows.
        backtest: What happened after `until`, and the predicted 90% bands. None without it.

    Example:
        >>> desim.simulate(desim.calibrate("status.csv").scenario)
    """

    _results: CalibrationResults
    scenario: Scenario
    modes: pd.DataFrame
    events: pd.DataFrame
    stops: pd.DataFrame
    mapping: pd.DataFrame
    set_aside: pd.DataFrame
    gaps: pd.DataFrame
    backtest: pd.DataFrame | None

    def _report(self) -> Result:
        return calibration_report(self._results)


@gather_warnings()
def calibrate(
    files: str | Path | Sequence[str | Path],
    overrides: Overrides = (),
    *,
    scenario: Source | None = None,
    prior: Source | None = None,
    mapping: str | Path | None = None,
    start: str | date | None = None,
    end: str | date | None = None,
    until: str | date | None = None,
    turbines: int | None = None,
    gap_minutes: float | None = None,
    work: str | None = None,
    runs: int | None = None,
    seed: int | None = None,
    output: Output = None,
    workers: int | None = None,
    cluster: Any = None,
    overwrite: bool = False,
) -> Calibration:
    """Learn a farm's failures from its own records, and test the model against them.

    Args:
        files: Status logs, alarm tables, lists of failures or work orders; or a folder of them.
        overrides: Changes to the scenario, such as `{"years": 5}`.
        scenario: The farm and its logistics. Without one, stops are kept whole, with no vessel.
        prior: A scenario whose rates are blended with the record's; `scenario` by default.
        mapping: An edited `mapping.csv`.
        start: The first day of operation that the log covers.
        end: The last day that it covers.
        until: Fit up to and including this day, and back-test on the rest.
        turbines: How many the log covers, if some have no row.
        gap_minutes: Rows of one turbine that are this close are one stop; 10 by default.
        work: `fit` ignores hands-on hours, and `whole` keeps every stop whole.
        runs: Runs of the back-test; 200 by default.
        seed, output, workers, cluster, overwrite: As for `desim.simulate`.

    Returns:
        The calibrated scenario, the estimates behind it and the back-test.

    Example:
        >>> desim.calibrate("status.csv", prior="dinwoodie", until="2018-12-31").backtest
    """
    options = RunOptions(runs, seed, output, workers, cluster, overwrite=overwrite)
    if runs is not None and until is None:
        raise bad_input("--runs has no effect without --until", "Leave it out, or add --until")
    runs, seed = runs_and_seed(options, DEFAULT_RUNS)
    paths, last_day = paths_of(files), day_from(until, "--until")
    reading = status_options(paths, mapping, start, end, turbines, gap_minutes)

    def analyse(opened: RunOptions) -> Calibration:
        whole = read_record(status_tables(paths, reading), reading)
        record = _earlier(whole, last_day)
        farm = farm_for(record, scenario, prior, overrides)
        check_work(work, farm)
        with Executor(opened.workers, opened.cluster) as executor:
            found = _fit(whole, record, farm, work, Simulator(executor, seed), runs)
        warn_of(found)
        return Calibration(
            found,
            found.scenario,
            found.modes_table(),
            found.events_table(),
            found.stops_table(),
            whole.mapping.copy(),
            whole.set_aside.copy(),
            found.gaps.copy(),
            found.test.table() if found.test else None,
        )

    return options.publish("calibrate", analyse)


def _earlier(whole: Record, until: date | None) -> Record:
    record = whole
    if until:
        if not whole.start <= second_of(until) < whole.end - DAY:
            cause = f"the record runs from {day_of(whole.start)} to {day_of(whole.end - 1)}"
            raise bad_input(cause, "Choose a day within it, before the last", key="--until")
        record = whole.between(whole.start, second_of(until) + DAY)
    if (record.stops["kind"] == PLANNED).all() or record.exposure_years <= 0:
        cause = f"there is no unplanned stop of a running turbine up to {day_of(record.end - 1)}"
        raise bad_input(cause, "Check the dates, or give a mapping", file=whole.files[0])
    return record


def _fit(
    whole: Record, record: Record, farm: Farm, work: str | None, simulator: Simulator, runs: int
) -> CalibrationResults:
    unplanned = named_for(record.stops[record.stops["kind"] != PLANNED], farm, work)
    stops, events = find_events(record, unplanned)
    priors = farm.priors(record.observed_years / len(record.turbines))
    modes = estimate_modes(record, stops, priors)
    modes += unseen_modes(record, priors, modes)
    proposal = Proposal(record, farm, modes, events)
    repairs = fit_work(proposal, {m.name: choose_repair(m, farm, work) for m in modes}, simulator)
    data = proposal.data(repairs)
    calibrated, test = _loaded(data), None
    if record.end < whole.end:
        later = whole.between(record.end, whole.end)
        later = replace(later, stops=named_for(later.stops, farm, work))
        external = [mode.name for mode in modes if mode.kind == EXTERNAL]
        test = back_test(later, calibrated, external, simulator, runs)
    gaps = rates_by_gap(record)
    return CalibrationResults(
        whole,
        record,
        stops,
        farm,
        modes,
        events,
        repairs,
        data,
        calibrated,
        gaps,
        test,
        simulator.seed,
    )


def _loaded(data: Mapping[str, Any]) -> Scenario:
    try:
        return load_scenario(data)
    except ValueError as error:
        error.add_note(
            "The scenario cannot do the repairs in the records. Change it, or use --work whole."
        )
        raise
