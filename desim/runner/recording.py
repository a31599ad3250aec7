"""Simulate runs into folders: one farm, or several under shared weather."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from typing import Any

import pyarrow as pa

from desim.binaries import engine_kind
from desim.engine.overload import Overloaded
from desim.engine.reliability.storms import Site, share_storms
from desim.inputs.errors import bad_input
from desim.logs.audit import assert_sound
from desim.logs.encoding import encode_part
from desim.logs.files import MAX_RUNS
from desim.logs.folder import OutputFolder
from desim.logs.manifest import Manifest, hash_files, package_versions
from desim.logs.reading import Logs, read_logs
from desim.logs.stores import tables_of
from desim.logs.writing import LogWriter
from desim.runner.executor import Executor, Task
from desim.runner.one_run import Prepared, simulate_tables
from desim.runner.oversampling import Oversampler
from desim.scenario.staffing import staffing_sentences
from desim.weather.series import Weather
from desim.weather.source import HistorySource, MarkovSource

FarmsWeather = Callable[[int, int], Sequence[Weather]]
"""From (seed, run), the weather of each farm. It must pickle."""


def audited_tables(
    prepared: Prepared,
    seed: int,
    run: int,
    weather: Weather | None = None,
    *,
    together: bool = False,
    logged_as: int | None = None,
) -> dict[str, pa.Table]:
    scenario = prepared.scenario
    tables = simulate_tables(prepared, seed, run, weather, together=together, logged_as=logged_as)
    assert_sound(tables, scenario.start, scenario.end, f"Run {run} of seed {seed}")
    return tables


def manifest_of(prepared: Prepared, seed: int, **details: Any) -> Manifest:
    scenario = prepared.scenario
    return Manifest(
        seed=int(seed),
        currency=scenario.currency,
        start=scenario.start,
        end=scenario.end,
        turbines=scenario.turbines,
        capacity_mw=scenario.capacity_mw,
        weather=prepared.weather.description,
        utc_offset_hours=prepared.weather.utc_offset_hours,
        staffing=staffing_sentences(scenario),
        input_files=hash_files(scenario.input_files),
        versions=package_versions(),
        engine=engine_kind(),
        scenario=scenario.as_data(),
        **details,
    )


def check_counts(runs: int, seed: int, detail_runs: int | None = None) -> None:
    for flag, value, least in (
        ("--runs", runs, 1),
        ("--seed", seed, 0),
        ("--detail-runs", detail_runs or 0, 0),
    ):
        if isinstance(value, bool) or not hasattr(value, "__index__") or value < least:
            raise bad_input(f"it must be a whole number, at least {least}, not {value}", key=flag)
    if runs > MAX_RUNS:
        cause = f"a folder holds at most {MAX_RUNS:,} runs, not {runs:,}"
        raise bad_input(cause, "Split them between folders with different seeds", key="--runs")


@dataclass(frozen=True)
class _Farms:
    farms: Sequence[Prepared]
    weather: FarmsWeather | None
    manifest: Manifest
    """Of the first farm. All keep the same tables."""


def _site(farm: Prepared, weather: Weather) -> Site:
    # A replay has no long run: the rate holds over each farm's own years of it.
    shares = {} if isinstance(farm.weather, HistorySource) else farm.weather_shares
    return Site(farm.scenario, weather, shares, isinstance(farm.weather, MarkovSource))


def _encoded_parts(subject: _Farms, seed: int, run: int) -> list[dict[str, bytes]]:
    """Runs on a worker. Only the command writes, so no stray worker can touch the folder."""
    farms, kept = subject.farms, tables_of(run, subject.manifest)
    weather: Sequence[Weather | None] = [None] * len(farms)
    if subject.weather:
        weather = share_storms(list(map(_site, farms, subject.weather(seed, run))), seed, run)
    plain_run = subject.manifest.plain_runs[run] if subject.manifest.oversampled else run
    parts = []
    for farm, own in zip(farms, weather, strict=True):
        try:
            tables = audited_tables(
                farm, seed, plain_run, own, together=own is not None, logged_as=run
            )
        except Overloaded as error:
            if own is None:
                raise
            (problem,) = error.problems
            cause = f"at the farm '{farm.scenario.farm.name}', {problem.cause}"
            raise Overloaded(replace(problem, cause=cause)) from None
        parts.append({name: encode_part(name, tables.pop(name)) for name in kept})
    return parts


class Recording:
    """The run folders of farms that are simulated in step.

    `together` is kept in each manifest, to show that they shared their weather.
    """

    def __init__(
        self,
        farms: Sequence[Prepared],
        outputs: Sequence[OutputFolder],
        seed: int,
        *,
        detail_runs: int | None = None,
        left_out: tuple[str, ...] = (),
        weather: FarmsWeather | None = None,
        together: dict[str, Any] | None = None,
        oversampled: tuple[str, ...] = (),
    ) -> None:
        details = {"detail_runs": detail_runs, "left_out": left_out, "together": together}
        self.writers = [
            LogWriter(output, manifest_of(farm, seed, oversampled=oversampled, **details))
            for farm, output in zip(farms, outputs, strict=True)
        ]
        self._farms, self._weather, self._seed = farms, weather, seed
        self._oversampler = Oversampler(farms[0], oversampled, seed) if oversampled else None

    @property
    def runs_held(self) -> int:
        """One past the last run that is already done."""
        return max(max(writer.done, default=-1) for writer in self.writers) + 1

    def extend(self, runs: int, executor: Executor, **details: Any) -> None:
        """Simulate whichever of the first `runs` are lacking."""
        size = sum(farm.scenario.turbines * farm.scenario.years for farm in self._farms)
        with self._keeping_finished_runs():
            if self._oversampler:
                chosen = self._oversampler.choose(max(runs, self.runs_held))
                details["plain_runs"], details["weights"] = chosen
            lacking = sorted({run for w in self.writers for run in w.plan(runs, **details)})
            subject = _Farms(self._farms, self._weather, self.writers[0].manifest)
            task = Task(None, subject, self._seed, lacking, size)
            for _, run, farms in executor.map(_encoded_parts, [task]):
                for writer, parts in zip(self.writers, farms, strict=True):
                    writer.add(run, parts)

    def finish(self, **details: Any) -> list[Logs]:
        with self._keeping_finished_runs():
            for writer in self.writers:
                writer.finish(**details)
        return [read_logs(writer.home, weighted=True) for writer in self.writers]

    def refuse_fewer(self, runs: int) -> None:
        if runs < self.runs_held:
            cause = f"this folder's runs go up to {self.runs_held:,}, and --resume removes none"
            remedy = f"Ask for --runs {self.runs_held} or more"
            raise bad_input(cause, remedy, file=self.writers[0].home)

    @contextmanager
    def _keeping_finished_runs(self) -> Iterator[None]:
        try:
            yield
        except BaseException as error:
            for writer in self.writers:
                with suppress(OSError):
                    writer.save_progress()
            if done := min(len(writer.done) for writer in self.writers):
                error.add_note(
                    f"Finished runs kept: {done:,}. To go on, repeat the command with --resume "
                    f"and -o {self.writers[0].home}"
                )
            raise
