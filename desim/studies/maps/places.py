"""Where the sites are: on a region's steps, in a table, or at the sea cells of a NetCDF grid."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from desim.inputs.errors import bad_input
from desim.inputs.settings import Text
from desim.inputs.tables import read_table
from desim.studies.maps.coast import Position, shore_km, unwrapped
from desim.studies.maps.settings import MAX_SITES, MapSettings, ShoreWeather, SiteTable
from desim.weather.hindcast import Hindcast, read_sea_cells
from desim.weather.settings import BUNDLED_MODELS, WeatherSettings

_WEATHER_COLUMNS = {
    "file": ("weather_file", "hindcast", "file"),
    "model": ("weather_model", "model"),
    "either": ("weather",),
}


@dataclass(frozen=True)
class Place:
    name: str
    latitude: float
    longitude: float
    weather: dict[str, Any] = field(default_factory=dict)
    """The keys of `weather` that differ here."""
    hindcast: Hindcast | None = None
    """Its cell of a grid."""
    shore_km: float | None = None
    fault: str = ""

    @property
    def position(self) -> Position:
        return self.latitude, self.longitude


def place_at(latitude: float, longitude: float, name: str = "", **more: Any) -> Place:
    latitude, longitude = round(latitude, 6), round(float(unwrapped(longitude, 0)), 6)
    words = f"{abs(latitude):.3f}°{'NS'[latitude < 0]} {abs(longitude):.3f}°{'EW'[longitude < 0]}"
    return Place(name or words, latitude, longitude, **more)


def listed_places(settings: MapSettings) -> list[Place]:
    """Those of a table, or of a region's steps."""
    if settings.sites is None:
        return [place_at(*point) for point in settings.region.points()] if settings.region else []
    places = [p for p in _table_places(settings.sites) if _is_within(settings, p)]
    if settings.weather_by_shore and any(place.weather for place in places):
        cause = "the table already gives each site its weather"
        raise bad_input(cause, "Remove one of the two", key="map.weather_by_shore")
    return places


def grid_places(settings: MapSettings, weather: WeatherSettings) -> Iterator[Place]:
    """One at a time, as each holds a whole hindcast."""
    if not weather.file:
        remedy = "Give map.sites, or map.region with step_degrees, or a NetCDF grid as weather.file"
        raise bad_input("nothing says where the sites are", remedy, key="map")
    for hindcast in read_sea_cells(weather):
        if hindcast.cell is None:
            raise bad_input("this file states no position", "Give a grid", key="weather.file")
        latitude, longitude = (round(degrees, 4) for degrees in hindcast.cell)
        if _is_within(settings, place := place_at(latitude, longitude, hindcast=hindcast)):
            yield place


def with_shore_weather(places: Sequence[Place], points: Sequence[ShoreWeather]) -> list[Place]:
    if not (points and places):
        return list(places)

    def means(km: float) -> dict[str, float]:
        known = [point.shore_km for point in points]
        return {
            key: round(float(np.interp(km, known, [getattr(point, key) for point in points])), 3)
            for key in ("mean_wind_ms", "mean_wave_m")
        }

    distances = shore_km([place.position for place in places]).round(1).tolist()
    return [
        replace(place, shore_km=km, weather=means(km))
        for place, km in zip(places, distances, strict=True)
    ]


def _is_within(settings: MapSettings, place: Place) -> bool:
    return settings.region is None or settings.region.holds(*place.position)


def _table_places(options: SiteTable) -> Iterator[Place]:
    table = read_table(options.file, options, "map.sites")
    table.context.refuse_options(("date_order", "time_column"), "a table of sites")
    if len(table) > MAX_SITES:
        raise table.error(f"it has over {MAX_SITES:,} sites", "Split it")
    latitudes = table.numbers(table.require(("latitude", "lat")), required=True)
    longitudes = table.numbers(table.require(("longitude", "lon", "long", "lng")), required=True)
    named = table.find(("name", "site", "id"))
    names = table.texts(named) if named else [""] * len(table)
    found = {kind: table.find(aliases) for kind, aliases in _WEATHER_COLUMNS.items()}
    sources = {kind: table.texts(column) for kind, column in found.items() if column}
    for row, position in enumerate(zip(latitudes.tolist(), longitudes.tolist(), strict=True)):
        if abs(position[0]) > 90 or not -180 <= position[1] <= 360:
            cause = f"latitude {position[0]:g}, longitude {position[1]:g} is not on the globe"
            raise table.error(cause, "Give decimal degrees north and east", row)
        weather = {
            _kind_of(kind, cells[row]): Text.within(cells[row], options.file.parent)
            for kind, cells in sources.items()
            if cells[row]
        }
        fault = "Its row names no weather." if sources and not weather else ""
        yield place_at(*position, names[row], weather=weather, fault=fault)


def _kind_of(column: str, source: str) -> str:
    if column != "either":
        return column
    is_model = source in BUNDLED_MODELS or source.lower().endswith((".json", ".json.gz"))
    return "model" if is_model else "file"
