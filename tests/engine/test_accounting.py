"""The accounts are made in slices, which must leave no mark on the logs."""

import pandas as pd
import pytest

import desim
from desim.engine.accounting import caps, downtime
from desim.runner import totals
from desim.runner.one_run import prepare, simulate_tables
from tests.engine.farms import BASE


def test_the_size_of_the_slices_changes_nothing(monkeypatch):
    prepared = prepare(desim.load_scenario("north-sea", {"years": 2}))
    whole = simulate_tables(prepared, 0, 0)
    assert len(whole["downtime"]) > 1000
    monkeypatch.setattr(downtime, "_ROWS_AT_ONCE", 37)
    monkeypatch.setattr(totals, "_ROWS_AT_ONCE", 37)
    monkeypatch.setattr(caps, "_CHUNK_DAYS", 3)
    for name, table in simulate_tables(prepared, 0, 0).items():
        pd.testing.assert_frame_equal(table.to_pandas(), whole[name].to_pandas(), rtol=1e-10)


@pytest.mark.filterwarnings("ignore::desim.DesimWarning")
def test_nor_does_dropping_the_covered_jobs_of_a_backlog_behind_a_cap(monkeypatch):
    work = {"repair_hours": 60, "technicians": 2, "vessel": "ctv"}
    farm = BASE | {
        "years": 1,
        "farm": BASE["farm"] | {"turbines": 6},
        "grid": {"transformers": 2},
        "crew": {"technicians": 2, "shift": {"start": "07:00", "hours": 8}},
        "vessels": {"ctv": {"max_wave_m": 1.5}},
        "failures": {
            "pitch": work | {"per_year": 9, "capacity_lost": 0.1, "stop_for_work": True},
            "yaw": work | {"per_year": 3, "capacity_lost": 0.4},
            "cooling": work | {"per_year": 6, "capacity_lost": 0.3, "asset": "transformer"},
        },
    }
    prepared = prepare(desim.load_scenario(farm))
    whole, covered, dropped = simulate_tables(prepared, 0, 0), caps._covered, []
    monkeypatch.setattr(caps, "_MANY_OUTAGES", 0)
    monkeypatch.setattr(caps, "_covered", lambda *a: dropped.append(covered(*a)) or dropped[-1])
    for name, table in simulate_tables(prepared, 0, 0).items():
        pd.testing.assert_frame_equal(table.to_pandas(), whole[name].to_pandas(), rtol=1e-10)
    assert dropped[-1].sum() > 20
