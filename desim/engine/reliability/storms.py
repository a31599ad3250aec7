"""An event with a weather condition, as one draw across farms that are simulated together.

Farms whose months are alike still have their worst hours on different days. So one farm's weather
decides when the storms come, and each of the others takes them in such weather of its own.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Final, NamedTuple

import numpy as np

from desim.engine.reliability.events import Occurrence, WeatherWithStorms, drawn_in
from desim.engine.state.draws import Streams, uniform
from desim.inputs.arrays import Floats, Ints
from desim.scenario.clock import DAY, HOUR
from desim.scenario.event_weather import shared_storms
from desim.scenario.events import Event
from desim.scenario.model import Scenario
from desim.weather.series import Weather

_REACH: Final = 36 * HOUR
"""Either side of the storm, which keeps it within an hours clause of 72."""
_BUILD_UP: Final = DAY
_AFTERMATH: Final = 7 * DAY
"""With the build-up, the weather that belongs to a storm, and that its repairs wait out."""
_WHICH_HOUR: Final = 9


class Site(NamedTuple):
    scenario: Scenario
    weather: Weather
    shares: Mapping[str, float]
    """For each event, the long-run share of time that has its weather."""
    is_modelled: bool
    """A model's days may change places. A hindcast's stay as they were."""


class _Sky:
    """One farm's weather in one run, and the storms in it that other farms meet too."""

    def __init__(self, site: Site) -> None:
        self.site, self.weather = site, site.weather
        self.storms: dict[str, list[Occurrence]] = {}
        self._step = site.weather.step_seconds
        steps = -(-site.scenario.calendar.end // self._step)
        self._struck = np.zeros(steps, dtype=bool)
        self._spoken_for = np.zeros(steps, dtype=bool)

    def take(self, name: str, storms: list[Occurrence]) -> None:
        """Put each storm in this farm's own weather, within reach of its time."""
        event = self.site.scenario.events[name]
        strength, taken = self._strength(event), []
        # Those that find their weather go first, so that no other takes it from them.
        for storm in sorted(storms, key=lambda s: strength[self._near(s.time)].max() <= 1):
            near, step = self._near(storm.time), storm.time // self._step
            at_hand = strength[near].max()
            if at_hand <= 1 and self.site.is_modelled and not self._struck[near].any():
                self._bring_weather(storm, strength, at_hand)
                strength = self._strength(event)
            if strength[step] <= 1:
                step = _pick(near, strength, storm)
            self._struck[step] = True
            self._spoken_for[self._around(step)] = True
            taken.append(storm._replace(time=step * self._step + storm.time % self._step))
        self.storms[name] = sorted(taken, key=lambda storm: storm.time)

    def _strength(self, event: Event) -> Floats:
        return event.strength(self.weather, self.site.scenario.farm.lift_height_m)

    def _near(self, time: int) -> Ints:
        """The steps within reach, and in the same year, so that a storm is one year's loss."""
        calendar = self.site.scenario.calendar
        edges = calendar.year_edges(extra_years=1)
        year = np.searchsorted(edges, time, side="right")
        first, last = max(time - _REACH, edges[year - 1]), min(time + _REACH, edges[year] - 1)
        earlier, later = (time - first) // self._step, (last - time) // self._step
        later = min(later, (calendar.end - 1 - time) // self._step)
        return np.asarray(time // self._step + np.arange(-earlier, later + 1))

    def _around(self, step: int) -> slice:
        return slice(max(step - _BUILD_UP // self._step, 0), step + _AFTERMATH // self._step)

    def _bring_weather(self, storm: Occurrence, strength: Floats, at_hand: float) -> None:
        """Exchange the storm's days with those of one of the farm's own, elsewhere in the run.

        The farm then has a storm such as it would have met alone, and no more bad weather in all.
        """
        step, steps = storm.time // self._step, len(self._struck)
        free = np.flatnonzero(~self._spoken_for)
        if not len(free) or strength[free].max() <= at_hand:
            return
        gap = _pick(free, strength, storm) - step
        here = np.arange(*self._around(step).indices(steps))
        here = here[(here + gap >= 0) & (here + gap < steps)]
        # Where the two spells overlap, they are cut short, so that no step moves twice.
        first = max(here[0], step - abs(gap) // 4)
        here = here[(here >= first) & (here < first + abs(gap))]
        here = here[~self._struck[here] & ~self._struck[here + gap]]
        order = np.arange(len(self.weather.wind_ms))
        order[here], order[here + gap] = here + gap, here
        wind_ms, wave_m = self.weather.wind_ms[order], self.weather.wave_m[order]
        self.weather = replace(self.weather, wind_ms=wind_ms, wave_m=wave_m)


def _pick(steps: Ints, strength: Floats, storm: Occurrence) -> int:
    """Any of the steps that have the storm's weather, as for a farm alone, or else the worst."""
    stormy = steps[strength[steps] > 1]
    if not len(stormy):
        return int(steps[strength[steps].argmax()])
    return int(stormy[int(uniform(storm.key, _WHICH_HOUR)[0] * len(stormy))])


def share_storms(sites: Sequence[Site], seed: int, run: int) -> list[WeatherWithStorms]:
    """The farms take turns, by run, to decide when the storms come, so that none is favoured."""
    skies, streams = [_Sky(site) for site in sites], Streams(seed, run, "", together=True)
    for name in shared_storms([site.scenario for site in sites]):
        exposed = [sky for sky in skies if name in sky.site.scenario.events]
        end = max(sky.site.scenario.end for sky in exposed)
        lasting = [sky for sky in exposed if sky.site.scenario.end == end]
        lead = sorted(lasting, key=lambda sky: sky.site.scenario.farm.name)[run % len(lasting)]
        stormy = lead.site.scenario.events[name].may_fall(
            lead.weather, lead.site.scenario.farm.lift_height_m
        )
        step, share = lead.weather.step_seconds, lead.site.shares.get(name)
        for sky in exposed:
            sky.take(name, drawn_in(name, sky.site.scenario, stormy, step, share, streams))
    return [WeatherWithStorms(**vars(sky.weather), storms=sky.storms) for sky in skies]
