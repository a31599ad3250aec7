"""Sailing times in a farm that has a layout."""

import math

from desim.engine.state.assets import Asset
from desim.scenario.clock import HOUR
from desim.scenario.distances import beyond_km
from desim.scenario.fleet import KM_PER_NAUTICAL_MILE, Vessel
from desim.scenario.model import Scenario


class Chart:
    """For one kind of vessel, in seconds."""

    __slots__ = ("_beyond", "_east", "_north", "beyond_km")

    def __init__(self, scenario: Scenario, kind: Vessel, assets: list[Asset]) -> None:
        positions = [asset.unit.position or (0.0, 0.0) for asset in assets]
        pace = HOUR / (kind.speed_kn * KM_PER_NAUTICAL_MILE) if kind.speed_kn else 0.0
        self.beyond_km = beyond_km(scenario, kind, positions)
        self._beyond = [round(km * pace) for km in self.beyond_km]
        self._east = [east * pace for east, _ in positions]
        self._north = [north * pace for _, north in positions]

    def hop(self, origin: Asset | None, asset: Asset) -> int:
        """From an asset, or with None from the centre of the layout."""
        east, north = self._east[asset.index], self._north[asset.index]
        if origin is not None:
            east, north = east - self._east[origin.index], north - self._north[origin.index]
        return int(math.sqrt(east * east + north * north) + 0.5)  # `hypot` and `round` are slower

    def beyond(self, asset: Asset) -> int:
        """The transit to an asset, less that to the one nearest the port."""
        return self._beyond[asset.index]
