"""One folder for every case: a small farm's scenario, its run, and the tables that keys name."""

import numpy as np
import pandas as pd
import pytest

import desim

FARM = """
currency: EUR
start: 2030-01-01
years: 3
price_per_mwh: 100
site: {distance_km: 20}
weather: {model: norfolk}
farm:
  {name: north, turbines: 4, rated_mw: 3, hub_height_m: 90,
   power_curve: [[3, 0], [13, 3000], [25, 3000]]}
failures:
  trip: {per_year: 2, repair_hours: 6, technicians: 2, vessel: ctv, materials: 1000}
  gearbox: {per_year: 0.5, repair_hours: 30, technicians: 4, vessel: crane, materials: 200000}
defects:
  batch: {mode: gearbox, rate_factor: 3, duration_years: 1}
vessels:
  ctv:
    {speed_kn: 20, max_wave_m: 1.5, day_rate: 2000,
     fuel: {transit_tonnes_per_day: 5, price_per_tonne: 600}}
  crane:
    speed_kn: 10
    day_rate: 50000
    fuel: {transit_tonnes_per_day: 20, price_per_tonne: 600}
    charter: {mobilisation_days: 20, mobilisation_cost: 100000, days: 5}
crew: {shift: {start: "07:00", hours: 12}}
"""


def tables():
    days, rng = np.arange(60), np.random.default_rng(0)
    wind = rng.uniform(2, 14, 60)
    prices = {"date": pd.date_range("2029-12-01", periods=60)}
    prices["price"] = (80.5 + days - 2 * wind + rng.normal(0, 2, 60)).round(1)
    yield "prices", prices
    yield "dearer", prices | {"price": 2 * prices["price"] + 50}
    yield "windy", prices | {"mast": wind}
    yield "zones", {"date": prices["date"], "DE": prices["price"], "FR": prices["price"] + 50}


@pytest.fixture(scope="session")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("keys")
    (folder / "farm.yaml").write_text(FARM)
    desim.simulate(folder / "farm.yaml", runs=6, workers=1, output=folder / "run")
    for name, columns in tables():
        pd.DataFrame(columns).to_csv(folder / f"{name}.csv", index=False)
    return folder


@pytest.fixture(autouse=True)
def _within_the_folder(folder, monkeypatch):
    monkeypatch.chdir(folder)
