"""More runs with a rare loss, by passing over most of those without.

Failures, defects and events are drawn before a run, so it is cheap to see whether a run would meet
one. Every run that would is simulated. Of the rest only one in five is, and it stands for five.
No draw is changed, and no weight is above five, whatever is named.
"""

from collections.abc import Sequence

from desim.engine.reliability.events import occurrences
from desim.engine.reliability.failures import hazards
from desim.engine.reliability.faults import draw_faults
from desim.engine.state.assets import build_assets
from desim.engine.state.draws import Streams
from desim.inputs.errors import bad_input, suggest
from desim.runner.one_run import Prepared
from desim.scenario.model import Scenario

ONE_IN = 5
"""About the best, where the named losses are in a fifth of the runs and make most of the tail."""


def check_names(scenario: Scenario, names: Sequence[str]) -> None:
    known = [*scenario.failures, *scenario.defects, *scenario.events]
    for name in names:
        if name not in known:
            cause = f"'{name}' is no failure mode, serial defect or event of the scenario"
            raise bad_input(cause, suggest(name, known), key="--oversample")
        is_mode = name not in scenario.defects and name not in scenario.events
        if is_mode and not any(scenario.failures[name].per_year or ()):
            cause = f"'{name}' has no per_year, so its failures are not known before a run"
            remedy = "Name a mode with a rate, a serial defect or an event"
            raise bad_input(cause, remedy, key="--oversample")


class Oversampler:
    """Chooses, from the runs that the seed would give plainly, those to simulate."""

    def __init__(self, prepared: Prepared, names: Sequence[str], seed: int) -> None:
        self._prepared, self._names, self._seed = prepared, names, seed
        scenario = prepared.scenario
        self._assets = build_assets(scenario)
        self._events = [name for name in names if name in scenario.events]
        defects = {name: own for name, own in scenario.defects.items() if name in names}
        modes = {*names, *(defect.mode for defect in defects.values())}
        failures = {name: own for name, own in scenario.failures.items() if name in modes}
        self._named = scenario.model_copy(update={"failures": failures, "defects": defects})
        self._numbers: list[int] = []
        self._weights: list[int] = []

    def choose(self, runs: int) -> tuple[list[int], list[int]]:
        """For each of the first `runs`: its number among plain runs, and its weight."""
        number = self._numbers[-1] + 1 if self._numbers else 0
        while len(self._numbers) < runs:
            if (meets := self._meets_one(number)) or number % ONE_IN == 0:
                self._numbers.append(number)
                self._weights.append(1 if meets else ONE_IN)
            number += 1
        return self._numbers[:runs], self._weights[:runs]

    def _meets_one(self, number: int) -> bool:
        prepared, named = self._prepared, self._named
        streams = Streams(self._seed, number, named.farm.name)
        modes = list(hazards(named, self._assets, streams))
        for time, mode, *_, defect, certain, _ in draw_faults(
            named, modes, self._assets, streams
        ).tolist():
            is_named = defect >= 0 or modes[mode].name in self._names
            if is_named and not certain and time < named.calendar.end:
                return True
        if not self._events:
            return False
        weather, shares = prepared.weather_of(self._seed, number), prepared.weather_shares
        return any(occurrences(name, named, weather, shares, streams) for name in self._events)
