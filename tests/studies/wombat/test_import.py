"""Each of WOMBAT's keys means in desim what it means there."""

import json

import pytest

import desim
from desim.cli import main
from desim.scenario.layout import lay_out
from tests.studies.wombat.small_case import (
    LAYOUT,
    NO_CREW,
    failure,
    imported,
    on_request,
    part,
    service,
    turbine,
    vessel,
    write_library,
)

pytestmark = pytest.mark.filterwarnings("ignore::desim.DesimWarning")
ONE_FAILURE = {"failures.fault.per_year": None, "failures.fault.at": "2021-03-01 00:00"}


def mill(*failures, maintenance=()):
    return {"turbines": {"mill": turbine(failures, maintenance)}}


def fleet(**vessels):
    return {"vessels": {"boat": vessel()} | vessels, "service_equipment": ["boat", *vessels]}


def hours_down(scenario, folder):
    logs = desim.simulate(scenario, runs=1, workers=1, output=folder / "run")
    return logs.table("downtime")["lost_mwh"].sum() / 5


def inputs(summary, kind):
    return [note["input"] for note in summary[kind]]


def test_a_scale_is_years_of_8760_hours_and_small_materials_are_shares_of_capex(tmp_path):
    modes = (
        failure(scale=0.25),
        failure(shape=2, scale=10, materials=0.1),
        failure(scale=0, shape=0),
    )
    scenario, _ = imported(tmp_path, **mill(*modes))
    often, wear = scenario.failures.values()
    assert list(scenario.failures) == ["fault", "fault 2"]
    assert often.per_year[0] == pytest.approx(8766 / 2190, rel=1e-5)
    assert wear.weibull.scale_years * 8766 == pytest.approx(87_600, rel=1e-5)
    assert (often.materials, wear.materials) == (900, 500_000)


@pytest.mark.parametrize(("reduction", "hours"), [(0, 30), (0.5, 33.5), (1, 37)])
def test_a_turbine_loses_its_reduction_until_work_begins_and_then_all(tmp_path, reduction, hours):
    """It fails at midnight. 18 hours of work take from 07:00 until 13:00 the next day."""
    fault = failure(time=18, operation_reduction=reduction)
    scenario, _ = imported(tmp_path, ONE_FAILURE, **mill(fault))
    assert hours_down(scenario, tmp_path) == pytest.approx(hours, abs=0.3)


def test_a_towed_turbine_runs_until_its_tug_comes(tmp_path):
    """Ten days' wait lose nothing. Then 2 h to unmoor, 10 in, 12 of work, 10 out and 4 to moor."""
    tug = on_request("TOW", tow_speed=5, unmoor_hours=2, reconnection_hours=4, mobilization_days=10)
    port = {"name": "quay", "tugboats": [["tug", 2]], "crew": NO_CREW, "site_distance": 50}
    port |= {"workday_start": 0, "workday_end": 24, "daily_use_fee": 1000, "monthly_fee": 10}
    changes = mill(failure(time=12, service_equipment="TOW"))
    changes |= {"port": port, "vessels": {"boat": vessel(), "tug": tug}}
    scenario, summary = imported(tmp_path, ONE_FAILURE, **changes)
    assert "500 of its materials is for the quay" in str(summary)
    assert hours_down(scenario, tmp_path) == pytest.approx(38, abs=0.5)
    assert scenario.failures["fault"].materials == 900 + 500
    assert (scenario.site.berths, scenario.fixed_costs_per_year) == (1, {"port": 120})


def test_strategies_become_charters(tmp_path):
    june = {"start_month": 6, "start_day": 1, "end_month": 6, "end_day": 20}
    changes = fleet(
        crane=on_request("LCN", strategy_threshold=3, mobilization_days=60, mobilization_cost=7),
        diver=on_request("DSV", strategy="downtime", strategy_threshold=0.8),
        layer=vessel(capability="CAB", onsite=False, **june),
    )
    modes = (
        failure(service_equipment="LCN"),
        failure(service_equipment="DSV", operation_reduction=1),
    )
    scenario, _ = imported(tmp_path, **changes, **mill(*modes))
    boat, crane, diver, layer = (kind.charter for kind in scenario.vessels.values())
    assert boat is None
    assert (crane.after_jobs, crane.days) == (3, 10)
    assert (crane.mobilisation_days, crane.mobilisation_cost) == (60, 7)
    assert diver.lost_mw == 3
    assert (layer.campaigns, layer.days) == (("06-01",), 20)


def test_a_vessel_keeps_its_own_hours_season_distance_and_crew(tmp_path):
    crew = {"n_day_rate": 2, "day_rate": 300, "n_hourly_rate": 1, "hourly_rate": 50}
    own = {"crew": crew, "workday_end": 22, "port_distance": 40, "crew_transfer_time": 0.25}
    own |= {"max_waveheight_repair": 1.5, "max_waveheight_transport": 2}
    own |= {"non_operational_start": "11/1", "non_operational_end": "2/3"}
    changes = {"vessels": {"boat": vessel(**own), "twin": vessel(**own, name="Twin")}}
    changes |= {"service_equipment": [[2, "boat"], "twin"], "port_distance": 90}
    scenario, _ = imported(tmp_path, **changes)
    (boat,) = scenario.vessels.values()
    assert (boat.count, boat.speed_kn, boat.day_rate, boat.transfer_minutes) == (3, 20, 2600, 15)
    assert (boat.shift.start.hour, boat.shift.hours, scenario.site.distance_km) == (7, 15, 40)
    assert (boat.max_wave_m, boat.transit_max_wave_m, boat.max_wind_ms) == (1.5, 2, None)
    assert (boat.closed_season.start, boat.closed_season.end) == ("11-01", "02-03")
    assert scenario.failures["fault"].materials == 900 + 6 * 50


def test_strings_follow_their_order_and_cables_of_two_types_keep_their_total_rate(tmp_path):
    cables = {"wire": part(), "thin": part([failure(operation_reduction=0.5, description="cut")])}
    layout = LAYOUT.replace("0,1,mill,wire", "0,1,mill,thin")
    scenario, _ = imported(tmp_path, layout_text=layout, cables=cables)
    units = lay_out(scenario.farm, scenario.grid)
    behind = {unit.name: {units[n].name for n in unit.behind} for unit in units}
    assert (behind["cable A1"], behind["cable A2"]) == ({"A1", "A2"}, {"A2"})
    cut = scenario.failures["cut"]
    assert 3 * cut.per_year[0] == pytest.approx(0.5, rel=1e-3)
    assert (cut.asset, cut.capacity_lost, cut.stop_for_work) == ("array_cable", 0, False)


def test_each_type_of_turbine_keeps_its_own_failures(tmp_path):
    turbines = {"mill": turbine([failure()]), "other": turbine([failure(scale=4)])}
    layout = LAYOUT.replace("1,0,mill", "1,0,other")
    scenario, _ = imported(tmp_path, layout_text=layout, turbines=turbines)
    counts = {name: kind.turbines for name, kind in scenario.farm.kinds.items()}
    rates = {mode.types: round(mode.per_year[0], 2) for mode in scenario.failures.values()}
    assert (counts, rates) == ({"mill": 2, "other": 1}, {("mill",): 0.5, ("other",): 0.25})


def test_services_keep_their_intervals_and_dates(tmp_path):
    dated = service(frequency=2, frequency_basis="date-years", start_date="6/1/2021")
    services = service(), service(frequency=91), service(frequency=0), dated
    scenario, summary = imported(tmp_path, **mill(maintenance=services))
    assert "all fall due on 31 December" in str(summary)
    found = [(s.every_months, s.window and s.window.start) for s in scenario.services.values()]
    assert found == [(12, "12-31"), (3, None), (24, "06-01")]


def test_a_group_of_fixed_costs_stands_in_place_of_its_items(tmp_path):
    costs = {"insurance": 2, "brokers_fee": 9, "marine_management": 1, "labour": 5}
    scenario, summary = imported(tmp_path, fixed_costs=costs)
    assert scenario.fixed_costs_per_year == {"insurance": 30_000, "marine_management": 15_000}
    assert "fixed_costs: brokers_fee, labour" in inputs(summary, "not_carried_over")


def test_what_is_left_is_listed_and_travels_with_the_scenario(tmp_path):
    changes = {"inflation_rate": 0.02, "reduced_speed": 9, "colour": "red"}
    scenario, summary = imported(tmp_path, **changes, **mill(failure(service_equipment="DRN")))
    left = {"inflation_rate", "case.yaml: reduced_speed", "case.yaml: colour", "mill: fault"}
    assert left <= set(inputs(summary, "not_carried_over"))
    assert "boat: port_distance" in inputs(summary, "assumed")
    assert len(scenario.assumptions) == len(summary["not_carried_over"] + summary["assumed"])


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"wave_m": 0}, "is on land"),
        ({"weather": "see.csv"}, "Did you mean 'sea.csv'?"),
        ({"start_year": 2030}, "no whole calendar year"),
        ({"project_capacity": 20}, "add up to 15 MW"),
        ({"workday_end": 5}, "from 7 to 5"),
        ({"service_equipment": ["bote"]}, "Did you mean 'boat'?"),
        ({"vessels": {"boat": vessel(speed="fast")}}, "speed: expected a number"),
        ({"vessels": {"boat": vessel(end_month=2)}}, "no such day"),
        ({"vessels": {"boat": vessel(start_year=2021, start_month=5)}}, "hires alike"),
        ({"vessels": {"boat": vessel(max_waveheight_repair=0.1)}}, "can never be done"),
        ({"layout_text": LAYOUT.replace("B1,turbine", "B1,electrolyzer")}, "line 5"),
        ({"layout_text": LAYOUT.replace("1,0,mill", "1,3,mill")}, "starts at order 0"),
        (mill(failure(service_equipment="CVT")), "'CVT' is not a choice"),
        (mill(failure(shape=0)), "only one of scale and shape"),
        (mill(failure(service_equipment="LCN", operation_reduction=1)), "capability LCN"),
        (mill(maintenance=[service(frequency=7)]), "whole months"),
    ],
)
def test_a_case_is_refused_with_its_cause(tmp_path, capsys, changes, words):
    library = write_library(tmp_path / "library", **changes)
    assert main(["import-wombat", str(library), "case.yaml", "-o", str(tmp_path / "out")]) == 2
    message = capsys.readouterr().err
    assert words in message
    assert str(library) in message
    assert not (tmp_path / "out").exists()


def test_the_command_writes_a_folder_that_can_move_and_keeps_edits(tmp_path, capsys):
    words = ["import-wombat", str(write_library(tmp_path / "library")), "case", "--json", "-o"]
    assert main([*words, str(tmp_path / "out")]) == 0
    assert json.loads(capsys.readouterr().out)["turbines"] == 3
    moved = (tmp_path / "out").rename(tmp_path / "moved") / "scenario.yaml"
    moved.write_text(moved.read_text("utf-8").replace("USD", "EUR"), "utf-8")
    assert main([*words, str(moved.parent)]) == 2
    assert desim.load_scenario(moved).currency == "EUR"


@pytest.mark.parametrize("reduction", [0, 1])
def test_the_page_opens_by_saying_if_waiting_loses_no_energy(tmp_path, reduction):
    imported(tmp_path, **mill(failure(operation_reduction=reduction)))
    html = (tmp_path / "out" / "report.html").read_text("utf-8")
    assert ("1 of them loses no energy until work begins" in html) == (not reduction)
