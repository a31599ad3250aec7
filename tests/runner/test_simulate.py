import gc
import hashlib
import json
import multiprocessing.process
import os
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import desim
from desim import DesimWarning, InputError
from desim.logs.audit import AuditError
from desim.logs.folder import OutputFolder
from desim.runner import executor, recording
from desim.runner.executor import Executor
from desim.runner.one_run import prepare
from desim.runner.summaries import Summaries
from desim.weather.series import Weather
from tests.studies.small_farm import log_bytes, runs_done, save_scenario


@pytest.fixture
def small(tmp_path):
    return save_scenario(tmp_path)


def simulate(scenario, output, **options):
    return desim.simulate(scenario, output=output, **{"workers": 1} | options)


def test_the_logs_are_the_same_for_any_workers_and_batch_size(small, tmp_path, monkeypatch):
    simulate(small, tmp_path / "a", runs=24)
    simulate(small, tmp_path / "b", runs=24, workers=2)
    monkeypatch.setattr(executor, "_TURBINE_YEARS_A_BATCH", 1)
    simulate(small, tmp_path / "c", runs=24)
    assert log_bytes(tmp_path / "a") == log_bytes(tmp_path / "b") == log_bytes(tmp_path / "c")
    assert len(log_bytes(tmp_path / "a")) == 1 + 6 * 24


def test_threads_simulate_at_once_and_leave_the_process_as_it_was(small, tmp_path, monkeypatch):
    def state():
        return sys.modules["__main__"], dict(os.environ)

    def watched(process, start=multiprocessing.process.BaseProcess.start):
        seen.append(state())
        start(process)

    monkeypatch.delenv("MKL_NUM_THREADS", raising=False)
    monkeypatch.setattr(multiprocessing.process.BaseProcess, "start", watched)
    alone = log_bytes(simulate(small, tmp_path / "alone", runs=4).folder)
    before, seen = state(), []
    with ThreadPoolExecutor(3) as threads:
        found = list(threads.map(lambda n: simulate(small, tmp_path / n, runs=4, workers=2), "abc"))
    assert [log_bytes(logs.folder) for logs in found] == [alone] * 3
    assert [*seen, state()] == [before] * 7


def test_another_seed_gives_other_runs(small, tmp_path):
    first, second = (simulate(small, tmp_path / f"{seed}", runs=1, seed=seed) for seed in (0, 1))
    assert first.jobs["raised"].iloc[0] != second.jobs["raised"].iloc[0]


def test_a_seed_may_be_any_that_numpy_gives(small, tmp_path):
    assert simulate(small, tmp_path / "a", runs=1, seed=np.uint64(2**63)).seed == 2**63


def test_the_manifest_is_enough_to_make_the_logs_again(small, tmp_path):
    simulate(small, tmp_path / "a", runs=2, seed=7)
    manifest = json.loads((tmp_path / "a" / "manifest.json").read_bytes())
    assert [manifest[key] for key in ("format", "complete", "runs")] == [2, True, 2]
    assert [manifest[key] for key in ("turbines", "capacity_mw", "end")] == [4, 12, "2028-01-01"]
    simulate(manifest["scenario"], tmp_path / "b", runs=2, seed=manifest["seed"])
    assert log_bytes(tmp_path / "a") == log_bytes(tmp_path / "b")


def test_without_an_output_the_logs_last_as_long_as_they_are_used(small):
    logs = desim.simulate(small, workers=1)
    folder = logs.folder
    assert (logs.runs, logs.seed, len(logs.days)) == (20, 0, 20 * 365)
    del logs
    gc.collect()
    assert not folder.exists()


def test_detail_runs_drops_later_spans_and_changes_nothing_else(small, tmp_path):
    full = simulate(small, tmp_path / "a", runs=3)
    lean = simulate(small, tmp_path / "b", runs=3, detail_runs=1)
    assert set(pd.read_parquet(tmp_path / "b" / "vessels")["run"]) == {0}
    pd.testing.assert_frame_equal(lean.downtime, full.table("downtime", runs=0))
    pd.testing.assert_frame_equal(lean.totals, full.totals)


def test_resume_extends_a_finished_folder_with_its_own_seed(small, tmp_path):
    simulate(small, tmp_path / "a", runs=5, seed=3, detail_runs=3)
    simulate(small, tmp_path / "b", runs=2, seed=3, detail_runs=3)
    first = (tmp_path / "b" / "jobs" / "run-000000.parquet").stat().st_mtime_ns
    simulate(small, tmp_path / "b", runs=5, resume=True)
    assert log_bytes(tmp_path / "a") == log_bytes(tmp_path / "b")
    assert (tmp_path / "b" / "jobs" / "run-000000.parquet").stat().st_mtime_ns == first


@pytest.mark.parametrize(
    ("overrides", "options", "words"),
    [
        (["vessels.ctv.count=2"], {}, "vessels.ctv.count was 1 and is now 2"),
        ([], {"seed": 1}, "--seed was 0 and is now 1"),
        ([], {"detail_runs": 1}, "--detail-runs was not set"),
        ([], {"runs": 1}, "removes none"),
        ([], {"overwrite": True}, "only one"),
    ],
)
def test_resume_refuses_what_would_mix_two_studies(small, tmp_path, overrides, options, words):
    before = log_bytes(simulate(small, tmp_path / "a", runs=2).folder)
    with pytest.raises(InputError, match=words):
        simulate(desim.load_scenario(small, overrides), tmp_path / "a", resume=True, **options)
    assert log_bytes(tmp_path / "a") == before


def test_resume_refuses_a_changed_input_file(small, tmp_path):
    file = tmp_path / "weather.csv"
    times = pd.date_range("2001-01-01", "2002-01-01", freq="3h", name="time")
    overrides = {"weather": {"file": str(file), "method": "history"}}
    pd.DataFrame({"wind_ms": 8 + np.sin(range(len(times))), "wave_m": 1.0}, times).to_csv(file)
    logs = simulate(desim.load_scenario(small, overrides), tmp_path / "a", runs=1)
    assert logs.manifest.input_files[str(file)] == hashlib.sha256(file.read_bytes()).hexdigest()
    pd.DataFrame({"wind_ms": 9 + np.sin(range(len(times))), "wave_m": 1.0}, times).to_csv(file)
    with pytest.raises(InputError, match=r"weather\.csv is not the same"):
        simulate(desim.load_scenario(small, overrides), tmp_path / "a", runs=2, resume=True)


def test_a_run_that_fails_its_audit_is_not_kept(small, tmp_path, monkeypatch):
    def careless(prepared, seed, run, weather, sound=recording.simulate_tables, **more):
        tables = sound(prepared, seed, run, weather, **more)
        return tables | {"downtime": tables["downtime"][:0]} if run == 1 else tables

    monkeypatch.setattr(recording, "simulate_tables", careless)
    with pytest.raises(AuditError, match="Run 1 of seed 0"):
        simulate(small, tmp_path / "a", runs=3)
    assert runs_done(tmp_path / "a") == 1


def test_precision_is_reached_at_the_same_run_whatever_the_workers(small, tmp_path):
    options = {"precision": 0.025, "kpi": "om_cost"}
    logs = simulate(small, tmp_path / "a", **options)
    costs = logs.costs.groupby("run")["amount"].sum()
    half_width = stats.t.ppf(0.975, len(costs) - 1) * stats.sem(costs) / costs.mean()
    assert logs.runs > 20
    assert 0.015 < half_width <= 0.025
    assert logs.manifest.precision["reached"] == pytest.approx(half_width)
    simulate(small, tmp_path / "b", workers=2, **options)
    assert log_bytes(tmp_path / "a") == log_bytes(tmp_path / "b")


def test_a_stopped_search_for_precision_resumes_to_the_same_run(small, tmp_path, monkeypatch):
    def stopping(prepared, seed, run, weather, sound=recording.simulate_tables, **more):
        if run == 25:
            raise KeyboardInterrupt
        return sound(prepared, seed, run, weather, **more)

    options = {"precision": 0.025, "kpi": "om_cost"}
    simulate(small, tmp_path / "a", **options)
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(recording, "simulate_tables", stopping)
        simulate(small, tmp_path / "b", **options)
    simulate(small, tmp_path / "b", resume=True)
    assert log_bytes(tmp_path / "a") == log_bytes(tmp_path / "b")


def test_a_precision_out_of_reach_stops_at_the_runs_and_says_so(small, tmp_path):
    with pytest.warns(DesimWarning, match="not reached.*runs are needed"):
        assert simulate(small, tmp_path / "a", runs=22, precision=1e-4).runs == 22


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"runs": 0}, "at least 1"),
        ({"runs": 2.5}, "whole number"),
        ({"runs": 1_000_001}, "at most 1,000,000"),
        ({"seed": -1}, "at least 0"),
        ({"workers": 0}, "at least 1"),
        ({"precision": 5}, "fraction"),
        ({"precision": 0.1, "kpi": "om_cots"}, "Did you mean 'om_cost'"),
        ({"kpi": "om_cost"}, "no effect without --precision"),
    ],
)
def test_a_bad_request_is_refused_before_old_results_are_touched(small, tmp_path, options, words):
    before = log_bytes(simulate(small, tmp_path / "a", runs=1).folder)
    with pytest.raises(InputError, match=words):
        simulate(small, tmp_path / "a", overwrite=True, **options)
    assert log_bytes(tmp_path / "a") == before


def shared_weather(seed, run):
    calm = Weather(3 * 3600, np.full(366 * 8, 7.0 + run), np.full(366 * 8, 0.5))
    return [calm, replace(calm, wave_m=calm.wave_m * 2)]


def test_farms_simulated_together_get_the_given_weather_and_a_common_record(small, tmp_path):
    farms = [prepare(desim.load_scenario(small, {"farm.name": name})) for name in "ab"]
    record = {"farms": ["a", "b"]}
    with OutputFolder(tmp_path / "a") as a, OutputFolder(tmp_path / "b") as b, Executor(1) as pool:
        folders = recording.Recording(farms, [a, b], 0, weather=shared_weather, together=record)
        folders.extend(2, pool)
        both = folders.finish()
    for logs, wave_m in zip(both, (0.5, 1), strict=True):
        means = logs.days.groupby("run")[["mean_wind_ms", "mean_wave_m"]].mean()
        assert means.to_numpy().tolist() == [[7, wave_m], [8, wave_m]]
        assert logs.manifest.together == record


def test_a_study_of_totals_matches_the_logs_and_simulates_no_run_twice(small, tmp_path):
    variants = {n: prepare(desim.load_scenario(small, {"vessels.ctv.count": n})) for n in (1, 2)}
    for resume, runs, fresh in ((False, 2, 4), (True, 3, 2)):
        with (
            OutputFolder(tmp_path / "study", "study", resume=resume) as output,
            Summaries(Executor(1), output) as summaries,
        ):
            totals = summaries.totals(variants | {"twin": variants[1]}, 0, range(runs))
            assert summaries.simulated == fresh
            farm = summaries.totals(variants, 0, [1], measures=["farm"])[2]
    pd.testing.assert_frame_equal(totals[1], simulate(small, tmp_path / "a", runs=3).totals)
    assert not totals[2].equals(totals[1])
    assert (set(farm["measure"]), set(farm["run"])) == ({"farm"}, {1})


def test_a_stopped_study_keeps_its_runs_unless_told_to_overwrite(small, tmp_path):
    variants = {"one": prepare(desim.load_scenario(small))}
    for overwrite, fresh in ((False, 2), (False, 0), (True, 2)):
        with (
            OutputFolder(tmp_path / "study", "study", overwrite=overwrite) as output,
            Summaries(Executor(1), output) as summaries,
        ):
            summaries.totals(variants, 0, range(2))
        assert summaries.simulated == fresh


def test_a_finished_study_offers_resume_to_one_who_wants_more_runs(small, tmp_path):
    options = {"vary": {"vessels.ctv.count": [1, 2]}, "output": tmp_path / "fleet", "workers": 1}
    with pytest.warns(DesimWarning):
        desim.compare(small, runs=2, **options)
    with pytest.raises(InputError, match="or --resume to go on"):
        desim.compare(small, runs=3, **options)


def test_a_resumed_study_simulates_again_when_its_weather_file_has_changed(small, tmp_path):
    file = tmp_path / "weather.csv"
    times = pd.date_range("2001-01-01", "2002-01-01", freq="3h", name="time")
    for wind_ms in (8, 10):
        wind = wind_ms + np.sin(range(len(times)))
        pd.DataFrame({"wind_ms": wind, "wave_m": 1.0}, times).to_csv(file)
        scenario = desim.load_scenario(small, {"weather": {"file": str(file), "method": "history"}})
        with (
            OutputFolder(tmp_path / "study", "study", resume=True) as output,
            Summaries(Executor(1), output) as summaries,
        ):
            summaries.totals({"one": prepare(scenario)}, 0, [0])
        assert summaries.simulated == 1
