"""How often each event's weather comes, which sets the event's rate within that weather."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

import numpy as np

from desim.inputs.errors import InputError, Problem, bad_input
from desim.inputs.seeds import stream
from desim.scenario.clock import DAY, Calendar
from desim.scenario.events import Event
from desim.scenario.model import Scenario
from desim.weather.series import Weather
from desim.weather.source import HistorySource, WeatherSource

_ENOUGH_SPELLS = 5000
"""These put the share within about 2%."""
_MOST_YEARS = 2000
_YEARS_A_SAMPLE = 25


def weather_shares(
    scenario: Scenario, source: WeatherSource, enough_spells: int = _ENOUGH_SPELLS
) -> dict[str, float]:
    """For each event with a weather condition, the long-run share of time that meets it."""
    events = tuple(
        (n, own.model_dump_json()) for n, own in scenario.events.items() if own.needs_weather
    )
    if not events:
        return {}
    return dict(
        _shares(events, source, scenario.calendar, scenario.farm.lift_height_m, enough_spells)
    )


@lru_cache(maxsize=16)
def _shares(
    events_json: tuple[tuple[str, str], ...],
    source: WeatherSource,
    calendar: Calendar,
    height_m: float,
    enough_spells: int,
) -> dict[str, float]:
    """Kept, since it can cost as much as a run, and most variants of a study share it."""
    events = {name: Event.model_validate_json(text) for name, text in events_json}
    shares: dict[str, list[float]] = {name: [] for name in events}
    spells = dict.fromkeys(events, 0)
    for weather, days in _samples(calendar, source):
        # Each stops by itself, so that adding one event moves no other.
        for name in [name for name in events if spells[name] < enough_spells]:
            meets = events[name].may_fall(weather, height_m)
            meets = meets[: days * DAY // weather.step_seconds]
            shares[name].append(float(meets.mean()))
            spells[name] += int(meets[0]) + int(np.count_nonzero(meets[1:] & ~meets[:-1]))
        if min(spells.values()) >= enough_spells:
            break
    if never := [name for name in events if not spells[name]]:
        cause, remedy = (
            "its weather never comes at this site",
            "Lower above_wind_ms or above_wave_m",
        )
        raise InputError(*(Problem(cause, remedy, key=f"events.{name}") for name in never))
    return {name: float(np.mean(own)) for name, own in shares.items()}


def shared_storms(scenarios: Sequence[Scenario]) -> list[str]:
    """The events with a weather condition that several of these farms have."""
    names = []
    for name in sorted({name for scenario in scenarios for name in scenario.events}):
        farms = [(s.events[name].needs_weather, s.farm.name) for s in scenarios if name in s.events]
        (all_need, without), (any_needs, with_one) = min(farms), max(farms)
        if any_needs and not all_need:
            raise bad_input(
                f"the event '{name}' has a weather condition at the farm '{with_one}' and none at "
                f"'{without}', so it cannot be one draw across them",
                "Give it one at both or at neither, or name the two events differently",
                key="farms",
            )
        if all_need and len(farms) > 1:
            names.append(name)
    return names


def _samples(calendar: Calendar, source: WeatherSource) -> Iterator[tuple[Weather, int]]:
    if isinstance(source, HistorySource):  # every run has the same weather
        count, days = 1, calendar.days
    else:
        count, days = _MOST_YEARS // _YEARS_A_SAMPLE, round(365.25 * _YEARS_A_SAMPLE)
    for number in range(count):
        yield source.series(calendar.start, days, stream("event weather", number)), days
