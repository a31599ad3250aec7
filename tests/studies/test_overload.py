"""A backlog that outgrows a run's memory ends that run, and in a study only its variant."""

import json

import pytest

import desim
from desim.cli import main
from desim.engine.overload import BYTES_A_WAIT
from desim.host.farms import simulate_farms
from desim.logs.folder import OutputFolder
from desim.plugins.analysis import RunOptions
from tests.engine.farms import BASE

# Twenty turbines raise 4,000 hours of work a year for two, who have about half of that on site.
FARM = BASE | {
    "years": 4,
    "price_per_mwh": 90,
    "farm": BASE["farm"] | {"turbines": 20},
    "crew": {"technicians": 2, "shift": {"start": "07:00", "hours": 8}},
    "vessels": {"ctv": {"max_wave_m": 1.5, "seats": 12}},
    "failures": {
        "reset": {"per_year": 25, "repair_hours": 8, "technicians": 2, "vessel": "ctv"}
        | {"capacity_lost": 0.1}
    },
}
RATE = "failures.reset.per_year"
pytestmark = pytest.mark.filterwarnings("ignore::desim.DesimWarning")


@pytest.fixture(autouse=True)
def little_memory(monkeypatch):
    monkeypatch.setenv("DESIM_RUN_MEMORY_MB", "1")


def test_the_run_stops_and_says_why(tmp_path, capsys):
    (tmp_path / "farm.json").write_text(json.dumps(FARM), encoding="utf-8")
    assert main(["run", str(tmp_path / "farm.json"), "--runs", "1", "-o", str(tmp_path / "o")]) == 2
    assert "the fleet cannot keep up" in capsys.readouterr().err


def test_it_runs_with_more_memory(monkeypatch):
    monkeypatch.setenv("DESIM_RUN_MEMORY_MB", "100")
    assert desim.simulate(FARM, runs=1).jobs["finished"].isna().sum() > 100


def test_a_flood_of_jobs_stops_a_long_run_in_its_first_year():
    with pytest.raises(desim.InputError, match="by year 1 its backlog has reached 1,00"):
        desim.simulate(desim.load_scenario(FARM, {RATE: 200, "years": 10}), runs=1)


def test_in_a_comparison_that_variant_fails_alone():
    table = desim.compare(FARM, {RATE: [25, 0.5, 1]}, runs=2, workers=1).variants
    assert table["total_cost"].notna().tolist() == [False, True, True]
    assert "cannot keep up" in table["reason"].iloc[0]


def test_a_search_goes_on_without_it_though_it_is_the_scenario_as_given():
    found = desim.optimise(FARM, {RATE: [25, 0.5, 4]}, runs=3, workers=1)
    assert found.report().summary["values"] == {RATE: 0.5}


def test_in_a_sensitivity_that_side_fails_alone():
    calm = desim.load_scenario(FARM, {RATE: 1})
    effects = desim.sensitivity(calm, {RATE: [0.5, 25]}, runs=2, workers=1).effects
    assert effects["total_cost_difference"].notna().tolist() == [True, False]
    assert "cannot keep up" in effects["reason"].iloc[1]


def test_farms_that_are_simulated_together_say_which_it_is(tmp_path):
    (tmp_path / "farm.json").write_text(json.dumps(FARM), encoding="utf-8")
    farms = {
        name: (tmp_path / "farm.json", {"farm.name": name, RATE: rate})
        for name, rate in (("east", 1), ("west", 25))
    }
    with (
        OutputFolder(tmp_path / "o") as folder,
        pytest.raises(desim.InputError, match="at the farm 'west', the fleet cannot keep up"),
    ):
        simulate_farms(farms, RunOptions(1, output=folder, workers=1), weather_correlation=0.5)


def test_the_wait_of_a_substation_counts_for_each_turbine_behind_it():
    """It waits for over a year, for the crew and the weather in turn."""
    repair = {"at": "2030-01-02", "asset": "substation", "repair_hours": 4, "vessel": "ctv"}
    hog = {"at": {"time": "2030-01-01", "asset": "T001"}, "repair_hours": 3000, "vessel": "ctv"}
    farm = FARM | {
        "start": "2030-01-01",
        "years": 2,
        "dispatch": {"order": "oldest"},
        "failures": {"cut": repair | {"technicians": 2}, "hog": hog | {"technicians": 2}},
    }
    rows = desim.simulate(farm, runs=1).downtime.query("job == 1 and asset == 'T002'")
    assert 20 * len(rows) * BYTES_A_WAIT < 10**6 < 400 * len(rows) * BYTES_A_WAIT
    with pytest.raises(desim.InputError, match="cannot keep up"):
        desim.simulate(farm, {"farm.turbines": 400}, runs=1)


def test_a_study_with_none_left_ends_with_the_reason():
    with pytest.raises(desim.InputError, match="cannot keep up"):
        desim.compare(FARM, {RATE: [25, 26]}, runs=1, workers=1)


def test_a_limit_that_is_no_number_is_refused(monkeypatch):
    monkeypatch.setenv("DESIM_RUN_MEMORY_MB", "8 GB")
    with pytest.raises(desim.InputError, match="DESIM_RUN_MEMORY_MB: it must be a whole number"):
        desim.simulate(FARM, runs=1)
