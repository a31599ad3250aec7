"""When events fall, and what they damage.

An event's draws are keyed by the day, and farms that are simulated together share them. One with
a weather condition needs more than that to reach them all: see `storms`.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import timedelta
from typing import Final, NamedTuple

import numpy as np

from desim.engine.logistics.operations import Operations
from desim.engine.reliability.failures import Mode
from desim.engine.state.clock import Process
from desim.engine.state.draws import Keys, Streams, child, poisson_points, uniform
from desim.inputs.arrays import Flags
from desim.scenario.clock import DAY, YEAR
from desim.scenario.events import Event
from desim.scenario.model import Scenario
from desim.weather.series import Weather

_WHEN: Final = 3
_DAMAGED: Final = 8


class Occurrence(NamedTuple):
    time: int
    label: str
    """The event and its date, which is the same at every farm that it hits."""
    key: Keys


@dataclass(frozen=True)
class WeatherWithStorms(Weather):
    """A farm's weather, with the occurrences in it that other farms meet too, by event."""

    storms: Mapping[str, list[Occurrence]] = field(kw_only=True)


def occurrences(
    name: str, scenario: Scenario, weather: Weather, shares: Mapping[str, float], streams: Streams
) -> list[Occurrence]:
    """In order of time. `shares` are the long run's; without one, this run's own is used."""
    if isinstance(weather, WeatherWithStorms) and name in weather.storms:
        return weather.storms[name]
    may_fall = scenario.events[name].may_fall(weather, scenario.farm.lift_height_m)
    return drawn_in(name, scenario, may_fall, weather.step_seconds, shares.get(name), streams)


def drawn_in(
    name: str, scenario: Scenario, may_fall: Flags, step: int, share: float | None, streams: Streams
) -> list[Occurrence]:
    """At the `scenario`'s rate, in the steps that `may_fall`, which may be another farm's."""
    event, days, steps = scenario.events[name], scenario.calendar.days, np.flatnonzero(may_fall)
    steps = steps[steps * step < days * DAY]
    if not len(steps):
        return []
    # The seconds of such weather that have passed by each midnight.
    midnights = np.arange(days + 1) * DAY
    whole = np.searchsorted(steps, midnights // step)
    passed = whole * step + np.isin(midnights // step, steps) * (midnights % step)
    share = share or passed[-1] / (days * DAY)
    rate = event.per_year * streams.factor(event.rate_cv, "event rate", name, common=True)
    keys = child(streams.common_key("event", name), scenario.start.toordinal() + np.arange(days))
    day, points = poisson_points(keys, rate / share * np.diff(passed) / YEAR)
    into = passed[day] + (uniform(points, _WHEN) * np.diff(passed)[day]).astype(np.int64)
    times = steps[into // step] * step + into % step
    found, seen = [], dict.fromkeys(day.tolist(), 0)
    for row, (number, time) in enumerate(zip(day.tolist(), times.tolist(), strict=True)):
        seen[number] += 1
        label = f"{name} {scenario.start + timedelta(days=number)}"
        label += f" ({seen[number]})" if seen[number] > 1 else ""
        found.append(Occurrence(time, label, points[row : row + 1]))
    return sorted(found, key=lambda occurrence: occurrence.time)


def strikes(
    operations: Operations, name: str, event: Event, falls: list[Occurrence], modes: list[Mode]
) -> Process:
    """The process that raises one event's jobs."""
    damaged = [mode for mode in modes if mode.name in event.damage and mode.assets]
    for time, label, key in falls:
        yield operations.clock.until(time)
        for mode in damaged:
            keys = child(mode.keys ^ key, 0)
            severity = child(mode.common_key ^ key, 0)
            for row in np.flatnonzero(uniform(keys, _DAMAGED) < event.damage[mode.name]).tolist():
                if mode.assets[row].commissioned > time:
                    continue
                own = keys[row : row + 1]
                job = mode.strike(
                    operations, mode.assets[row], own, severity if event.same_severity else own
                )
                operations.occurrences[job.number] = name, label
