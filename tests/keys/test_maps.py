"""Each key of a map changes its table of sites."""

import pytest

from tests.keys.cases import assert_complete
from tests.keys.small_farms import assert_moves, key_of, mapped
from tests.keys.test_tables import KEYS as TABLE_KEYS

pytestmark = pytest.mark.filterwarnings("ignore::desim.DesimWarning")

POINT = ("map.region={south: 80.2, north: 80.3, west: 11, east: 11.1, step_degrees: 0.2}",)
SHORE = (
    *POINT,
    "map.weather_by_shore=[{shore_km: 0, mean_wind_ms: 6, mean_wave_m: 0.7}, "
    "{shore_km: 200, mean_wind_ms: 9, mean_wave_m: 2}]",
)
CASES = {
    POINT: {
        "map.monthly_loss_mwh=100000": "-probability_bad_month.0",
        "map.ports.home.latitude=80.8": "+lost_mwh.0",
        "map.ports.home.longitude=14.5": "+lost_mwh.0",
        "map.region.south=80.1": "+sites",
        "map.region.north=80.4": "+sites",
        "map.region.west=10.8": "+sites",
        "map.region.east=11.2": "+sites",
        "map.region.step_degrees=0.1": "+sites",
    },
    SHORE: {
        "map.weather_by_shore.1.shore_km=60": "+potential_mwh.0",
        "map.weather_by_shore.0.mean_wind_ms=8": "+potential_mwh.0",
        "map.weather_by_shore.0.mean_wave_m=1.8": "+lost_mwh.0",
    },
}
ROWS = [(base, *row) for base, rows in CASES.items() for row in rows.items()]


@pytest.mark.parametrize(("base", "setting", "effect"), ROWS, ids=[row[1] for row in ROWS])
def test_a_key_moves_the_table_of_sites(base, setting, effect):
    assert_moves(mapped(*base), mapped(*base, setting), effect)


def test_every_key_of_a_map_has_a_case():
    tables = {key for key in TABLE_KEYS if key.startswith("map.")}
    assert_complete("map", tables | {key_of(setting, "map") for _, setting, _ in ROWS})
