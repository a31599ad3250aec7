"""Simulate several farms under shared weather, each into a run folder of its own."""

import hashlib
import json
import re
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, replace
from datetime import date
from pathlib import Path
from typing import Any

from desim.inputs.documents import Overrides
from desim.inputs.errors import InputError, bad_input
from desim.inputs.seeds import stream
from desim.logs.folder import OutputFolder
from desim.logs.reading import Logs
from desim.plugins.analysis import RunOptions
from desim.runner.executor import Executor
from desim.runner.one_run import Prepared, prepare
from desim.runner.recording import Recording, check_counts, manifest_of
from desim.scenario.event_weather import shared_storms
from desim.scenario.load import load_scenario
from desim.weather.coupling import SharedWeather, couple
from desim.weather.series import Weather


@dataclass(frozen=True)
class _FarmsWeather:
    shared: SharedWeather
    names: Sequence[str]
    start: date
    days: int

    def __call__(self, seed: int, run: int) -> list[Weather]:
        series = self.shared.series(self.start, self.days, stream(seed, run, "weather"))
        return [series[name] for name in self.names]


def read_scenario(source: str | Path, overrides: Overrides = ()) -> dict[str, Any]:
    return load_scenario(source, overrides).as_data()


def simulate_farms(
    farms: Mapping[str, tuple[str | Path, Overrides]],
    options: RunOptions,
    *,
    weather_correlation: float | Mapping[tuple[str, str], float] | None = None,
    detail: bool = False,
) -> dict[str, Logs]:
    output, runs, seed = options.folder, options.runs, options.seed or 0
    if output is None or runs is None:
        raise TypeError("simulate_farms needs options with runs and an open OutputFolder")
    check_counts(runs, seed)
    prepared = {name: prepare(load_scenario(*source)) for name, source in farms.items()}
    scenarios = [farm.scenario for farm in prepared.values()]
    if len({scenario.farm.name for scenario in scenarios}) < len(scenarios):
        raise bad_input("two farms have one farm.name, and so one set of failures", "Rename one")
    if len({scenario.start for scenario in scenarios}) > 1:
        raise bad_input("the farms start on different dates", "Give them one start")
    storms = shared_storms(scenarios)
    shared, start = _coupled(prepared, weather_correlation), scenarios[0].start
    days = max((scenario.end - start).days for scenario in scenarios)
    with ExitStack() as stack:
        executor = stack.enter_context(Executor(options.workers, options.cluster))
        flags = {"overwrite": output.overwrite, "resume": output.resume}
        folders = [
            stack.enter_context(OutputFolder(output.claim() / "farms" / name, "portfolio", **flags))
            for name in _folder_names(list(farms))
        ]
        recording = Recording(
            list(prepared.values()),
            folders,
            seed,
            detail_runs=None if detail else 0,
            weather=_FarmsWeather(shared, list(farms), start, days),
            together=_record(prepared, shared, seed, storms),
        )
        recording.refuse_fewer(runs)
        recording.extend(runs, executor)
        return dict(zip(farms, recording.finish(), strict=True))


def _coupled(
    farms: Mapping[str, Prepared], correlation: float | Mapping[tuple[str, str], float] | None
) -> SharedWeather:
    try:
        return couple({name: farm.weather for name, farm in farms.items()}, correlation)
    except InputError as error:
        keys = {"correlation": "weather_correlation", None: "farms"}
        raise InputError(
            *(replace(p, key=keys.get(p.key, p.key)) for p in error.problems)
        ) from None


def _record(
    farms: Mapping[str, Prepared], shared: SharedWeather, seed: int, storms: Sequence[str]
) -> dict[str, Any]:
    """What each manifest keeps. Folders with one `sky` digest have the same weather, run by run."""
    correlations = [[*pair, round(value, 6)] for pair, value in shared.correlations.items()]
    data = {name: manifest_of(farm, seed).portable_scenario() for name, farm in farms.items()}
    sources = {name: (own["start"], own["weather"]) for name, own in data.items()}
    sky: list[object] = [seed, correlations, sources]
    for storm in storms:  # when they come depends on all the farms that have them
        exposed = (own for own in data.values() if storm in own["events"])
        sky.append({own["farm"]["name"]: (own["years"], own["events"][storm]) for own in exposed})
    digest = hashlib.sha256(json.dumps(sky, sort_keys=True).encode())
    return {
        "sky": digest.hexdigest()[:16],
        "farms": sorted(farms),
        "weather": shared.description,
        "correlations": correlations,
    }


def _folder_names(names: Sequence[str]) -> list[str]:
    """Names that any file system takes, and keeps apart."""
    plain = [re.sub(r"\W+", "-", name.casefold())[:60].strip("-") for name in names]
    if all(plain) and len(set(plain)) == len(plain):
        return plain
    return [f"{sorted(names).index(n) + 1}-{p}" for n, p in zip(names, plain, strict=True)]
