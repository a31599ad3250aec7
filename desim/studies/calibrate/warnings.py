"""The warnings of a calibration."""

import math
from collections.abc import Iterable

from desim.inputs.warnings import warn
from desim.logs.status.mapping import EXTERNAL
from desim.report.intervals import Estimate
from desim.report.numbers import count, listed, number, share
from desim.studies.calibrate.events import ALONE
from desim.studies.calibrate.farm import STAND_IN
from desim.studies.calibrate.repairs import HANDS_ON, UNKNOWN
from desim.studies.calibrate.results import CalibrationResults
from desim.studies.calibrate.work import TOO_SHORT

_FEW_RUNS = 100
_NOTABLY_LOWER = 2 / 3


def warn_of(found: CalibrationResults) -> None:
    for check in (_farm, _priors, _rare_modes, _work, _tail, _ageing, _test):
        check(found)


def _named(names: Iterable[str]) -> str:
    quoted = [f"'{name}'" for name in names]
    return listed(quoted if len(quoted) <= 5 else [*quoted[:4], f"{len(quoted) - 4} more"])


def _farm(found: CalibrationResults) -> None:
    record, scenario = found.record, found.scenario
    if found.farm.is_stand_in:
        warn(f"{STAND_IN} Give your own farm with --scenario.", code="stand-in-farm")
    if scenario.turbines > len(record.turbines):
        warn(
            f"The log names {count(len(record.turbines), 'turbine')}, and the scenario has "
            f"{scenario.turbines:,}. If the log covers them all, the rates are too high: give "
            f"--turbines {scenario.turbines}.",
            code="log-covers-part",
        )
    if not record.stops["timed"].any() and not (record.options.start and record.options.end):
        warn(
            "A list of failures does not say when it began and ended, so exposure runs from its "
            "first row to its last, which overstates the rates. Give --from and --to.",
            code="period-guessed",
        )
    plant = [name for name, failure in scenario.failures.items() if failure.asset != "turbine"]
    if plant and any(mode.kind == EXTERNAL and mode.in_events for mode in found.modes):
        warn(
            f"The scenario keeps its rates of {_named(plant)}. If the log's farm-wide stops "
            "include such failures, they count twice: map those rows to 'ignore'.",
            code="plant-counted-twice",
        )


def _priors(found: CalibrationResults) -> None:
    if not found.farm.known:
        warn(
            "With no prior, a failure that has not happened yet never will. One that comes once in "
            f"{number(found.record.exposure_years)} turbine-years had a 37% chance of not showing. "
            "Give --prior.",
            code="no-prior",
        )
    if dropped := [name for name in found.farm.known if name not in found.scenario.failures]:
        warn(
            f"No stop is mapped to {_named(dropped)}, which a record so long would have shown. "
            "They are left out. If the log has them under other names, give those rows these modes "
            "in the mapping.",
            code="prior-modes-left-out",
        )
    if replaced := [
        name for name in found.farm.scenario.events if name not in found.scenario.events
    ]:
        warn(
            f"A record so long should have shown {_named(replaced)}, so the events that it does "
            "show take their place.",
            code="prior-modes-left-out",
        )
    unseen = [mode for mode in found.modes if not mode.stops]
    if unseen and any(mode.stops and not mode.prior and mode.rate for mode in found.modes):
        added = sum(mode.rate.per_year.mean for mode in unseen if mode.rate)
        warn(
            f"No stop is mapped to {_named(mode.name for mode in unseen)}, which add "
            f"{number(added)} failures a turbine-year from the prior. If the log has them under "
            "other names, they count twice: give those rows these modes in the mapping.",
            code="prior-modes-unmatched",
        )
    if conflicts := [mode.name for mode in found.modes if mode.rate and mode.rate.conflicts]:
        warn(
            f"The prior could hardly have given this record of {_named(conflicts)}, so the record "
            "alone is used. Check that both mean the same by a failure.",
            code="prior-conflict",
        )


def _rare_modes(found: CalibrationResults) -> None:
    basis = found.scenario.calibration
    lowered = [
        f"'{name}' from {number(mode.prior_per_year)} to {number(mode.per_year)} "
        f"({mode.stops or 'none'} seen)"
        for name, mode in (basis.rare_modes if basis else {}).items()
        if mode.per_year < _NOTABLY_LOWER * mode.prior_per_year
    ]
    if lowered:
        shown = lowered if len(lowered) <= 4 else [*lowered[:3], f"{len(lowered) - 3} more"]
        warn(
            "The farm may only have been lucky, but its log lowers the failures a turbine-year of "
            f"{listed(shown)}. A premium falls too, and its quote says by how much. If you trust "
            "a prior's rate, give it a rate_cv below 1, and the log will move it less.",
            code="rare-modes",
        )


def _work(found: CalibrationResults) -> None:
    repairs = found.repairs
    if unknown := [name for name in repairs if repairs[name].method == UNKNOWN]:
        warn(
            f"Nothing says how long {_named(unknown)} stop a turbine, so they cost no downtime. "
            "Fill in repair_hours in failures.csv, or give a scenario or prior with these modes.",
            code="no-durations",
        )
    remote = [
        name
        for name, repair in repairs.items()
        if repair.method == HANDS_ON and not {"vessel", "steps"} & set(repair.keys)
    ]
    if remote:
        warn(
            f"The records give hours of work but no stops for {_named(remote)}, and there is no "
            "vessel to wait for, so downtime is too low. Give --scenario.",
            code="no-waiting",
        )
    if short := [name for name in repairs if repairs[name].note == TOO_SHORT]:
        warn(
            f"For {_named(short)}, {TOO_SHORT}, so they are kept whole and use no vessel. Check "
            "the scenario's fleet and limits.",
            code="work-not-fitted",
        )
    for mode in found.modes:
        simulated, logged = repairs[mode.name].simulated_hours, mode.stopped
        mean = logged.mean_hours if logged else Estimate(0)
        if simulated and not 0.9 * (mean.low or 0) <= simulated <= 1.1 * (mean.high or math.inf):
            warn(
                f"The fit of '{mode.name}' did not settle: it stops for {number(simulated)} "
                f"hours, and {number(mean.mean)} in the log. Try --work whole.",
                code="work-not-fitted",
            )


def _tail(found: CalibrationResults) -> None:
    stops = found.stops
    causes = stops["event"].where(stops["event"] != ALONE, -1 - stops.index.to_series())
    hours = stops["hours"].groupby(causes).sum()
    if hours.sum() and hours.max() > 0.2 * hours.sum():
        warn(
            f"One stop or event makes up {share(hours.max() / hours.sum(), 0)} of unplanned "
            "downtime. The mean and the tail rest on it, and a longer record may hold worse.",
            code="few-long-stops",
        )


def _ageing(found: CalibrationResults) -> None:
    for finding in ("rate rises", "wears out"):
        if names := [mode.name for mode in found.modes if finding in found.ageing(mode)]:
            warn(
                f"Ageing is found in {_named(names)} ({finding}), and the scenario has constant "
                "rates, which understate later years. modes.csv has the Weibull fit.",
                code="ageing-found",
            )


def _test(found: CalibrationResults) -> None:
    if not found.test:
        return
    if (runs := len(found.test.predicted)) < _FEW_RUNS:
        warn(f"Bands from {count(runs, 'run')} are rough. Raise --runs.", code="few-runs")
    table = found.test.table()
    if missed := table.loc[table["verdict"] != "inside", "measure"].tolist():
        warn(
            f"The back-test misses on {listed(name.replace('_', ' ') for name in missed)}.",
            code="back-test-miss",
        )
