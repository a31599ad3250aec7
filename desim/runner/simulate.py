"""`desim.simulate`: from a scenario to a run folder."""

import math
import shutil
import tempfile
import weakref
from collections.abc import Collection, Mapping
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Any

from desim.inputs.documents import Overrides
from desim.inputs.errors import bad_input
from desim.inputs.warnings import warn, warn_again
from desim.logs.folder import OutputFolder
from desim.logs.manifest import Manifest
from desim.logs.reading import Logs
from desim.logs.schema import SPAN_TABLES
from desim.logs.writing import stored_manifest
from desim.plugins.analysis import RunOptions
from desim.runner.executor import Executor
from desim.runner.one_run import prepare
from desim.runner.oversampling import check_names
from desim.runner.precision import (
    DEFAULT_KPI,
    DEFAULT_MOST_RUNS,
    FIRST_CHECK,
    Precision,
    PrecisionMeter,
)
from desim.runner.recording import Recording, check_counts
from desim.scenario.load import load_scenario
from desim.scenario.model import Scenario

DEFAULT_RUNS = 20


@dataclass(frozen=True)
class Request(RunOptions):
    """What was asked for. None is the default or, when resuming, what the folder was begun with."""

    precision: float | None = None
    kpi: str | None = None
    detail_runs: int | None = None
    left_out: tuple[str, ...] = ()
    oversample: tuple[str, ...] = ()

    def oversampling(self, names: str | Collection[str]) -> "Request":
        return replace(
            self, oversample=(names,) if isinstance(names, str) else (*sorted({*names}),)
        )

    def resuming(self, stored: Manifest) -> "Request":
        request = replace(
            self,
            seed=stored.seed if self.seed is None else self.seed,
            detail_runs=stored.detail_runs if self.detail_runs is None else self.detail_runs,
            left_out=stored.left_out,
            oversample=self.oversample or stored.oversampled,
        )
        if stored.precision and self.precision is not None:
            return replace(request, kpi=self.kpi or stored.precision["kpi"])
        # Weighted runs have no use without their aim, so more of them keep it.
        if self.precision is not None or (self.runs is not None and not stored.oversampled):
            return request
        if stored.precision:
            aim = stored.precision
            kpi, runs = self.kpi or aim["kpi"], aim["most_runs"] if self.runs is None else self.runs
            return replace(request, precision=aim["target"], kpi=kpi, runs=runs)
        return replace(request, runs=stored.runs_planned)

    def keeping_what_is_read(self, needs_detail: Collection[str], resumed: bool) -> "Request":
        """For a plug-in's KPI, which may take thousands of runs."""
        if needs_detail and self.detail_runs is not None:
            cause = f"{self.kpi} reads the tables that it leaves out"
            remedy = "Start a new folder without it" if resumed else "Remove it"
            raise bad_input(cause, remedy, key="--detail-runs")
        if resumed or self.detail_runs is not None:
            return self
        if needs_detail:
            return replace(self, left_out=tuple(t for t in SPAN_TABLES if t not in needs_detail))
        return replace(self, detail_runs=FIRST_CHECK)

    def checked(self, price_per_mwh: float) -> tuple[int, Precision | None]:
        """The most runs, and the precision that may end them sooner."""
        default = DEFAULT_RUNS if self.precision is None else DEFAULT_MOST_RUNS
        runs = default if self.runs is None else self.runs
        check_counts(runs, self.seed or 0, self.detail_runs)
        if self.precision is None:
            if self.kpi is not None:
                raise bad_input("--kpi has no effect without --precision", "Give both, or neither")
            precision = None
        else:
            precision = Precision(self.precision, self.kpi or DEFAULT_KPI, runs)
            precision.check(price_per_mwh)
        if self.oversample and not (precision and (kpi := precision.of_plugin) and kpi.weighted):
            cause = "it needs --precision, and a KPI that can weigh the runs"
            remedy = "Give one, as in --precision 0.1 --kpi insured_1_in_200"
            raise bad_input(cause, remedy, key="--oversample")
        return runs, precision


def simulate(
    scenario: Scenario | str | Path | Mapping[str, Any],
    overrides: Overrides = (),
    *,
    precision: float | None = None,
    kpi: str | None = None,
    detail_runs: int | None = None,
    oversample: str | Collection[str] = (),
    runs: int | None = None,
    seed: int | None = None,
    output: str | Path | None = None,
    workers: int | None = None,
    cluster: Any = None,
    resume: bool = False,
    overwrite: bool = False,
) -> Logs:
    """Simulate a farm's lifetime many times, as `desim run` does.

    Args:
        scenario: A YAML file, a bundled name, a mapping or a loaded `Scenario`.
        overrides: Values by dotted key, or `KEY=VALUE` texts.
        precision: Run until the KPI's 95% interval is within this fraction of it: 0.01 is ±1%.
        kpi: The KPI for `precision`; `total_cost` by default. A plug-in may offer others.
        detail_runs: Keep the `downtime` and `vessels` tables for only this many runs.
        oversample: With `precision`, rare modes, defects or events to meet more often. The runs
            then have weights, and the results are in `manifest.precision["figures"]`.
        runs: 20 by default. With `precision`, the most: 10,000 by default.
        seed: The same seed gives the same results; 0 by default.
        output: The logs' folder. By default a temporary one, which lasts as long as the `Logs`.
        workers: Processes on this machine; all its cores by default.
        cluster: A Dask scheduler's address or `Client`, in place of `workers`.
        resume: Keep the finished runs in `output`, and do the rest.
        overwrite: Replace the results that desim wrote in `output`.

    Returns:
        The audited logs.

    Example:
        >>> logs = desim.simulate("dinwoodie", {"vessels.ctv.count": 4}, runs=50, output="out")
    """
    if isinstance(scenario, Scenario) and overrides:
        scenario = scenario.as_data()
    loaded = scenario if isinstance(scenario, Scenario) else load_scenario(scenario, overrides)
    request = Request(
        runs, seed, None, workers, cluster, precision=precision, kpi=kpi, detail_runs=detail_runs
    ).oversampling(oversample)
    if output is not None or resume or overwrite:
        with OutputFolder(output, overwrite=overwrite, resume=resume) as folder:
            return simulate_into(folder, loaded, request)
    scratch = tempfile.mkdtemp(prefix="desim-")
    try:
        with OutputFolder(scratch) as folder:
            logs = simulate_into(folder, loaded, request)
    except BaseException as error:
        shutil.rmtree(scratch, ignore_errors=True)
        error.__notes__ = [note for note in getattr(error, "__notes__", []) if scratch not in note]
        raise
    weakref.finalize(logs, shutil.rmtree, scratch, ignore_errors=True)
    return logs


def simulate_into(output: OutputFolder, scenario: Scenario, request: Request) -> Logs:
    """All input is checked before anything in the folder changes."""
    if stored := stored_manifest(output):
        request = request.resuming(stored)
    runs, precision = request.checked(scenario.price_per_mwh)
    if precision and (kpi := precision.of_plugin):
        needs_detail = kpi.needs_detail(scenario.as_data()) if kpi.needs_detail else ()
        request = request.keeping_what_is_read(needs_detail, bool(stored))
    check_names(scenario, request.oversample)
    prepared = prepare(scenario)
    with Executor(request.workers, request.cluster) as executor:
        seed = request.seed or 0
        recording = Recording(
            [prepared],
            [output],
            seed,
            detail_runs=request.detail_runs,
            left_out=request.left_out,
            oversampled=request.oversample,
        )
        recording.refuse_fewer(runs)
        if precision is None:
            recording.extend(runs, executor)
            return recording.finish()[0]
        meter = PrecisionMeter(recording.writers[0], precision, scenario.price_per_mwh)
        reached = _until_precise(recording, executor, precision, meter)
    record = asdict(precision) | {"reached": reached if math.isfinite(reached) else None}
    if request.oversample:
        record["figures"] = meter.figures()
        record["unit"] = kpi.unit(scenario.as_data()) if kpi and kpi.unit else None
        warn_again(meter.warnings)  # no later analysis will raise them
    return recording.finish(precision=record)[0]


def _until_precise(
    recording: Recording, executor: Executor, precision: Precision, meter: PrecisionMeter
) -> float:
    """A resumed folder goes through the same checks again, and so stops at the same run."""
    held, runs = recording.runs_held, min(FIRST_CHECK, precision.most_runs)
    while True:
        recording.extend(runs, executor, precision=asdict(precision))
        reached = meter.reached(runs)
        if reached <= precision.target and runs >= held:
            return reached
        if runs == precision.most_runs:
            break
        runs = held if reached <= precision.target else precision.next_check(runs, reached)
    found = f"{precision.kpi} has no interval"
    if meter.meets_too_few(runs):
        found = "too few meet the oversampled losses for an interval to be trusted"
    elif math.isfinite(reached):
        found = (
            f"{precision.kpi} is known to ±{100 * reached:.3g}%, and about "
            f"{precision.runs_needed(runs, reached):,} runs are needed"
        )
    warn(
        f"The precision of ±{100 * precision.target:.3g}% was not reached. At the limit of "
        f"{runs:,} runs, {found}. Go on with --resume and a higher --runs.",
        code="precision-not-reached",
    )
    return reached
