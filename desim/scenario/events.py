"""Events that hit many assets at once, such as storms, lightning and grid outages."""

from typing import Annotated, Literal, Self

import numpy as np
from pydantic import Field, model_validator

from desim.inputs.arrays import Flags, Floats
from desim.inputs.errors import bad_input
from desim.inputs.settings import Fraction, NonNegative, Settings
from desim.scenario.work import Spread
from desim.weather.series import Weather


class Event(Settings):
    """An event damages running and stopped assets alike, and its jobs share one occurrence."""

    per_year: Annotated[NonNegative, Field(le=10_000)]
    """Events at the farm in 8,766 hours, in the long run and whatever its weather condition."""
    damage: Annotated[dict[str, Fraction], Field(min_length=1)]
    """By failure mode, each asset's chance of failing in it. Such a mode needs no rate."""
    above_wind_ms: NonNegative | None = None
    """It falls only while the wind is above this."""
    wind_at: Literal["10m", "hub"] = "10m"
    """The height at which `above_wind_ms` applies."""
    above_wave_m: NonNegative | None = None
    """It falls only while the significant wave height is above this."""
    same_severity: bool = False
    """Whether its jobs of one mode share one draw of hours and parts, as in a grid outage."""
    rate_cv: Spread = 0
    """Rate uncertainty: the spread of a lognormal factor of mean 1, drawn once a run."""

    @model_validator(mode="after")
    def _height_has_a_wind(self) -> Self:
        if self.wind_at == "hub" and self.above_wind_ms is None:
            raise bad_input("this needs above_wind_ms", "Add it", key="wind_at")
        return self

    @property
    def needs_weather(self) -> bool:
        return self.above_wind_ms is not None or self.above_wave_m is not None

    def strength(self, weather: Weather, hub_height_m: float) -> Floats:
        """For each step, the weather over the event's limit: the lesser, if it has two."""
        wind_ms = weather.wind_at(hub_height_m) if self.wind_at == "hub" else weather.wind_ms
        strength = np.full(len(wind_ms), np.inf)
        for values, limit in ((wind_ms, self.above_wind_ms), (weather.wave_m, self.above_wave_m)):
            if limit is not None:
                strength = np.minimum(strength, values / max(limit, 1e-9))
        return strength

    def may_fall(self, weather: Weather, hub_height_m: float) -> Flags:
        """For each step of the weather."""
        return self.strength(weather, hub_height_m) > 1
