"""Studies that an operator could act on: none is won by leaving work undone, or by what is free."""

import json
import warnings

import pytest

import desim
from desim.cli import main
from tests.studies.set_farm import YEAR_DAYS, set_farm

pytestmark = [
    pytest.mark.filterwarnings("ignore::desim.DesimWarning"),
    pytest.mark.usefixtures("undrawn"),
]
FEW = {"runs": 2, "workers": 1}
STUDIES = pytest.mark.parametrize("study", [desim.compare, desim.optimise])

# Each month asks for 2 × 500 hours, and a team of two has about 730 to give.
OVERHAUL = {"every_months": 1, "work_hours": 500, "technicians": 2, "vessel": "boat"}
BUSY = set_farm(years=2, failures={}, services={"overhaul": OVERHAUL | {"materials": 9000}})
GEARBOX = {"per_year": 0.03, "repair_hours": 72, "materials": 1_500_000, "spare": "gearbox"}
MODERN = {
    "start": "2030-01-01",
    "years": 2,
    "price_per_mwh": 85,
    "site": {"distance_km": 130},
    "weather": {"model": "norfolk", "mean_wave_m": 1.7},
    "farm": {
        "turbines": 30,
        "rated_mw": 13,
        "hub_height_m": 140,
        "power_curve": [[3, 0], [12, 13_000], [28, 13_000]],
    },
    "failures": {
        "minor": {"per_year": 7, "repair_hours": 6, "technicians": 3, "vessel": ["sov", "craft"]}
    },
    "services": {
        "annual": {
            "every_months": 12,
            "window": {"start": "1 April", "end": "31 August"},
            "work_hours": 48,
            "technicians": 4,
            "vessel": ["sov", "craft", "ctv"],
        }
    },
    "vessels": {
        "sov": {"speed_kn": 12, "seats": 40, "max_wave_m": 3, "stays_offshore": True},
        "craft": {"count": 0, "seats": 8, "max_wave_m": 1.2, "stays_offshore": True},
        "ctv": {
            "count": 0,
            "speed_kn": 25,
            "max_wave_m": 1.75,
            "hire_season": {"start": "1 May", "end": "30 September"},
        },
    },
    "crew": {"technicians": 8, "annual_cost": 90_000, "shift": {"start": "07:00", "hours": 12}},
}


def warned(study, *arguments, **options):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        found = study(*arguments, **FEW | options)
    return found, {each.message.code: each.message.text for each in caught}


@STUDIES
def test_a_fleet_that_skips_services_costs_least_and_cannot_win(study):
    found, said = warned(study, BUSY, {"crew.technicians": [2, 4]})
    summary, table = found.report().summary, found.variants.set_index("crew.technicians")
    assert table.loc[2, "total_cost"] < table.loc[4, "total_cost"]
    assert table.loc[2, "service_completion"] <= 730 / 1000
    assert table.loc[4, "service_completion"] == 1
    assert (summary["best"], summary["qualifies"]) == ("crew.technicians=4", True)
    assert "'2 technicians' costs less, but finishes" in summary["verdict"]
    assert said["missed-services"].startswith("In '2 technicians':")
    free = study(BUSY, {"crew.technicians": [2, 4]}, min_service_completion=0, **FEW)
    assert free.report().summary["best"] == "crew.technicians=2"


@STUDIES
def test_if_none_qualifies_the_nearest_is_named_unless_the_floor_was_stated(study):
    vary = {"services.overhaul.work_hours": [2000, 400]}
    found, said = warned(study, BUSY, vary, ["crew.technicians=2"])
    summary = found.report().summary
    assert (summary["best"], summary["qualifies"]) == ("overhaul.work_hours=400", False)
    assert "is named only as the nearest" in said["none-qualifies"]
    with pytest.raises(desim.InputError, match=r"--min-service-completion.*no variant reaches"):
        study(BUSY, vary, ["crew.technicians=2"], min_service_completion=0.95, **FEW)


@STUDIES
def test_a_fleet_that_falls_ever_further_behind_cannot_win(study):
    """Faults that stop nothing bring 2 × 12 × 500 hours a year, and a team has 8,766."""
    months = [f"{year}-{month:02}-01" for year in range(2027, 2033) for month in range(1, 13)]
    at = [{"time": day, "asset": asset} for day in months for asset in ("T001", "T002")]
    fault = {"at": at, "repair_hours": 500, "technicians": 2, "vessel": "boat"}
    farm = set_farm(years=6, failures={"leak": fault | {"capacity_lost": 0, "materials": 9000}})
    found = study(farm, {"crew.technicians": [2, 4]}, **FEW)
    table = found.variants.set_index("crew.technicians")
    assert table.loc[2, "ruled_out"] == "has a backlog that keeps growing"
    assert found.report().summary["best"] == "crew.technicians=4"


@pytest.mark.parametrize("command", ["compare", "optimise"])
def test_a_floor_given_in_percent_is_refused(command, capsys):
    flags = ["--vary", "vessels.ctv.count=2,3", "--min-service-completion", "95"]
    assert main([command, "dinwoodie", *flags]) == 2
    assert "Write 95% as 0.95" in capsys.readouterr().err


def test_a_study_shows_what_each_variant_changes_and_whose_warning_it_gives():
    variants = {"today": {}, "spare": {"vessels.tug": {"day_rate": 5}, "vessels.boat.day_rate": 12}}
    found, said = warned(desim.compare, set_farm(variants=variants))
    assert found.variants["changes"].tolist() == [
        "",
        "vessels.boat.day_rate: 10 to 12; vessels.tug: added",
    ]
    assert "vessels.tug: added" in found.report().page.html()
    assert said["unused-vessel"].startswith("In 'spare': No job names the vessel 'tug'")


def test_working_round_the_clock_costs_twice_what_twelve_hours_do():
    crew = {"technicians": 12, "annual_cost": 90_000, "shift": {"start": "07:00", "hours": 12}}
    found = desim.optimise(set_farm(crew=crew), {"crew.shift.hours": [12, 24]}, **FEW)
    others = 5000 + 10 * YEAR_DAYS
    paid = (found.variants["om_cost"] - others).tolist()
    assert paid == pytest.approx([12 * 90_000, 24 * 90_000], rel=1e-3)


def test_boats_added_to_a_service_vessel_take_nobody_from_work():
    variants = {
        "alone": {},
        "craft": {"vessels.craft.count": 1},
        "both": {"vessels.craft.count": 1, "vessels.ctv.count": 1},
    }
    alone, *more = desim.compare(MODERN | {"variants": variants}, **FEW).variants.availability_time
    assert min(more) > alone - 0.002


def test_a_heavy_lift_vessel_on_hire_all_year_takes_nobody_from_work():
    variants = {"on demand": {}, "all year": {"vessels.hlv.charter": None}}
    found = desim.compare("dinwoodie", overrides={"years": 1, "variants": variants}, **FEW)
    on_demand, all_year = found.variants["availability_time"]
    assert all_year >= on_demand


def test_sending_overdue_jobs_first_costs_availability_and_is_warned_of():
    vary = {"dispatch.front_after_days": [None, 30]}
    found, said = warned(desim.compare, MODERN, vary, ["services.annual.work_hours=140"])
    unset, first = found.variants.to_dict("records")
    assert unset["availability_time"] > first["availability_time"]
    assert unset["service_completion"] >= 0.95
    assert said["overdue-services"].startswith("In 'jobs go first after 30 days':")


def test_one_boat_keeps_the_turbines_running_and_the_report_says_what_that_leaves_undone():
    logs = desim.simulate("dinwoodie", {"vessels.ctv.count": 1, "years": 3}, runs=1, workers=1)
    report = desim.kpis(logs).report()
    assert report.summary["availability_time"]["value"] == pytest.approx(0.88, abs=0.03)
    assert report.summary["service_completion"]["value"] == pytest.approx(0.5, abs=0.2)
    assert any(text.startswith("Services are missed") for text in report.page.warnings)
    assert any("root cause is waiting for a free vessel" in text for text in report.page.findings)


def stocked(**spare):
    """95 turbines need 2.1 gearboxes in one lead time, and a day's wait costs about 15,000."""
    farm = MODERN["farm"] | {"turbines": 95}
    spares = {"gearbox": {"lead_days": 270, "holding_cost_per_year": 60_000} | spare}
    changes = {"years": 15, "farm": farm, "failures": {"gearbox": GEARBOX}, "spares": spares}
    return {key: MODERN[key] for key in ("start", "price_per_mwh", "weather")} | changes


def test_a_stock_that_is_free_or_never_replaced_is_warned_of():
    vary = {"spares.gearbox.stock": [1, 8, 32]}
    _, said = warned(desim.optimise, stocked(reorder_at=0), vary)
    assert "reorder_at stays at 0" in said["fixed-reorder-point"]
    assert "the opening stock is free" in said["free-stock"]
    assert "edge-of-range" not in said


def test_reordered_one_for_one_a_few_parts_are_best():
    """By the base-stock formula, stocks of 2, 4 and 16 leave 0.60, 0.09 and no turbines waiting."""
    vary = {"spares.gearbox.stock": [0, 2, 4, 16]}
    found, said = warned(desim.optimise, stocked(unit_cost=1_200_000), vary)
    assert found.best.spares["gearbox"].stock == 4
    assert said.keys().isdisjoint({"fixed-reorder-point", "free-stock"})


def test_sensitivity_moves_the_hours_of_steps_and_the_pay_of_each_crew_group():
    step = {"work_hours": 50, "technicians": 2, "vessel": "boat"}
    stop = {"at": "2027-03-10 00:00", "steps": [step | {"name": "open"}, step | {"name": "shut"}]}
    crews = {"staff": {"technicians": 2, "annual_cost": 500}}
    crews["hired"] = {"technicians": 2, "day_rate": 1}
    effects = desim.sensitivity(set_farm(failures={"stop": stop}, crews=crews), **FEW).effects
    higher = effects.query("side == 'high'").set_index("input")["total_cost_difference"]
    assert higher["Repair hours"] == pytest.approx(20 * 200)
    assert higher["Cost of technicians"] == pytest.approx(0.2 * (1000 + 2 * YEAR_DAYS), rel=1e-3)


def test_check_and_the_report_say_who_lives_aboard(tmp_path, capsys):
    (tmp_path / "farm.json").write_text(json.dumps(MODERN | {"years": 1}))
    assert main(["check", str(tmp_path / "farm.json")]) == 0
    assert "has up to 8 of the crew living aboard" in capsys.readouterr().out
    logs = desim.simulate(tmp_path / "farm.json", runs=1, workers=1)
    assert "has up to 8 of the crew living aboard" in desim.kpis(logs).report().page.html()


def test_a_timeline_says_when_a_service_lapsed_and_shows_its_own_limit():
    changes = ["crew.technicians=2", "services.overhaul.max_wind_ms=9"]
    logs = desim.simulate(BUSY, changes, runs=1, workers=1)
    job = logs.jobs.dropna(subset="lapsed").iloc[0]
    timeline = desim.explain(logs, job=int(job["job"]))
    assert timeline.subject.endswith(f"lapsed on {job['lapsed']:%Y-%m-%d}")
    assert timeline.spans["end"].max() == job["lapsed"]
    assert timeline.limits.loc["overhaul", "wind_ms"] == 9


def leaking_farm(**boat):
    """Five faults stop nothing. A charter that waits for six never comes, and none is paid for."""
    at = [{"time": f"2027-0{month}-01", "asset": "T001"} for month in range(1, 6)]
    leak = {"at": at, "repair_hours": 12, "vessel": "boat", "capacity_lost": 0, "materials": 9000}
    return set_farm(years=1, failures={"leak": leak}, vessels={"boat": boat})


@STUDIES
def test_no_variant_wins_by_the_repairs_that_it_leaves_beyond_the_run(study):
    """Both need five parts. Only the hire of the second is cheaper, and the first never pays."""
    farm = leaking_farm(charter={"days": 5, "mobilisation_cost": 700})
    farm["variants"] = {
        "never": {"vessels.boat.charter.after_jobs": 6, "vessels.boat.day_rate": 200},
        "once": {"vessels.boat.charter.after_jobs": 5, "vessels.boat.day_rate": 100},
    }
    found = study(farm, **FEW)
    table, summary = found.variants.set_index("variant"), found.report().summary
    assert table["total_cost"].to_dict() == pytest.approx({"never": 0, "once": 45_000 + 700 + 500})
    assert table["unfinished_cost"].to_dict() == {"never": 45_000 + 700 + 1000, "once": 0}
    assert summary["best"] == "once"
    assert (
        "'never' costs less within the run only because it puts repairs off" in summary["verdict"]
    )
    assert "at least £46.7k more" in summary["verdict"]


@STUDIES
def test_a_winner_s_saving_does_not_count_the_repairs_that_it_puts_off(study):
    """The parts are owed either way. It saves only four calls and four days' hire, of 800 each."""
    farm = leaking_farm(
        day_rate=100, charter={"days": 1, "mobilisation_cost": 700, "after_jobs": 1}
    )
    farm["failures"]["leak"]["repair_hours"] = 1
    found = study(farm, {"vessels.boat.charter.after_jobs": [1, 6]}, **FEW)
    report = found.report()
    assert "£3.20k" in report.summary["verdict"]
    assert "counting the repairs left open" in report.summary["verdict"]
    assert "Left open" in report.headline[0].headings
    assert abs(found.variants["difference"]).max() == pytest.approx(5 * (9000 + 800))


@STUDIES
def test_a_winner_that_still_leaves_many_repairs_open_is_warned_of(study):
    farm, key = leaking_farm(charter={"mobilisation_cost": 700}), "vessels.boat.charter.after_jobs"
    _, said = warned(study, farm, {key: [1, 6]})
    assert "after 6 jobs' has 5.00 jobs open in the last month" in said["unfinished-work"]
    assert "unfinished-work" not in warned(study, farm, {key: [1, 5]})[1]


@pytest.mark.parametrize(("day", "fee"), [("2027-12-01", 0), ("2027-06-01", 700)])
def test_an_open_repair_is_charged_its_chartered_steps_and_no_call_twice(day, fee):
    """In December the ship is called, and has yet to come. In June nothing calls it."""
    steps = [
        {"name": "prepare", "work_hours": 10, "vessel": "boat"},
        {"name": "lift", "work_hours": 36, "vessel": "ship", "needs_spare": True},
        {"name": "commission", "work_hours": 50, "vessel": "boat"},
    ]
    charter = {"mobilisation_days": 60, "mobilisation_cost": 700, "after_jobs": 2 if fee else 1}
    ship = {"day_rate": 1000, "shift": {"hours": 12}, "charter": charter}
    farm = set_farm(failures={"blade": {"at": day, "steps": steps}})
    farm["vessels"]["ship"] = ship
    totals = desim.simulate(farm, runs=1, workers=1).table("totals")
    assert totals.query("name == 'unfinished_cost'")["value"].item() == 3 * 1000 + fee
