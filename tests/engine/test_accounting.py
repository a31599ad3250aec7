"""The accounts are made in slices, which must leave no mark on the logs."""

import pandas as pd

import desim
from desim.engine.accounting import caps, downtime
from desim.runner import totals
from desim.runner.one_run import prepare, simulate_tables


def test_the_size_of_the_slices_changes_nothing(monkeypatch):
    prepared = prepare(desim.load_scenario("north-sea", {"years": 2}))
    whole = simulate_tables(prepared, 0, 0)
    assert len(whole["downtime"]) > 1000
    monkeypatch.setattr(downtime, "_ROWS_AT_ONCE", 37)
    monkeypatch.setattr(totals, "_ROWS_AT_ONCE", 37)
    monkeypatch.setattr(caps, "_CHUNK_DAYS", 3)
    for name, table in simulate_tables(prepared, 0, 0).items():
        pd.testing.assert_frame_equal(table.to_pandas(), whole[name].to_pandas(), rtol=1e-10)
