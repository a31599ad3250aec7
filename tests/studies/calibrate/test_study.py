"""The command and its files, on small logs worked by hand and on real ones."""

import json

import pandas as pd
import pytest

import desim
from desim.cli import main
from tests.studies.calibrate.known_farm import farm

pytestmark = pytest.mark.filterwarnings("ignore::desim.DesimWarning")
YEARS = {"start": "2020-01-01", "end": "2023-12-31", "workers": 1}


def monthly_log(later_hours=2):
    """Two turbines in turn trip once a month for four years, for longer in the last two."""
    starts = pd.date_range("2020-01-01", periods=48, freq="MS") + pd.Timedelta(days=9)
    hours = pd.to_timedelta([2] * 24 + [later_hours] * 24, unit="h")
    return pd.DataFrame(
        {"turbine": ["A", "B"] * 24, "start": starts, "end": starts + hours, "mode": "=pitch"}
    )


def codes(found):
    return {warning.code for warning in found._warnings}


def test_the_written_scenario_runs_as_it_is_and_is_the_one_returned(tmp_path):
    monthly_log(5).to_csv(tmp_path / "log.csv", index=False)
    out = tmp_path / "out"
    found = desim.calibrate(tmp_path / "log.csv", output=out, **YEARS)
    (row,) = pd.read_csv(out / "failures.csv").itertuples()
    running_years = (2 * 1461 * 24 - 24 * 7) / 8766
    assert (row.mode, row.vessel) == ("pitch", "none")
    assert (row.per_year, row.rate_cv) == pytest.approx((48 / running_years, 48**-0.5), rel=1e-3)
    assert desim.load_scenario(out / "scenario.yaml").as_data() == found.scenario.as_data()
    assert found.scenario.failures["pitch"].hours == pytest.approx(3.5)
    again = ["calibrate", str(tmp_path / "log.csv"), "--mapping", str(out / "mapping.csv")]
    assert main([*again, "--turbines", "4", "-o", str(tmp_path / "again")]) == 0
    assert json.loads((tmp_path / "again" / "summary.json").read_bytes())["turbines"] == 4


def test_a_back_test_sees_nothing_of_the_later_part_and_reports_its_miss():
    found = desim.calibrate(monthly_log(50), until="2021-12-31", runs=30, **YEARS)
    test = found.backtest.set_index("measure")
    assert found.scenario.failures["pitch"].hours == 2
    assert test["happened"].to_dict() == {
        "faults": 24,
        "fault_hours": 1200,
        "unplanned_hours": 1200,
        "worst_month_hours": 50,
    }
    assert test["verdict"].tolist() == ["inside", *["miss: above"] * 3]
    assert test.loc["faults", "mean"] == pytest.approx(24, abs=4)
    assert "back-test-miss" in codes(found)
    assert "The model missed on hours lost to faults (1,200," in found.report().page.findings[0]


def test_a_priors_rare_mode_survives_and_its_common_one_is_not_counted_twice():
    prior = farm(turbines=2, years=2)
    prior["failures"]["gearbox"] = {"per_year": 0.05, "repair_hours": 500, "materials": 1e6}
    found = desim.calibrate(monthly_log(), prior=prior, **YEARS)
    failures = found.scenario.failures
    assert set(failures) == {"pitch", "gearbox", "medium repair"}
    assert failures["gearbox"].per_year == pytest.approx((1 / (20 + 8),), rel=0.01)
    assert (failures["gearbox"].hours, failures["gearbox"].materials) == (500, 1e6)
    assert failures["medium repair"].hours > 22  # with the prior's own waiting
    assert {"prior-modes-left-out", "prior-modes-unmatched"} <= codes(found)


def test_stops_shorter_than_the_scenarios_waiting_use_no_vessel():
    found = desim.calibrate(monthly_log(3), scenario=farm(turbines=2, years=2), **YEARS)
    assert found.modes.set_index("mode").loc["pitch", "work"] == "whole"
    assert found.scenario.failures["pitch"].vessel == ()
    assert "work-not-fitted" in codes(found)


def test_an_outage_longer_than_any_in_the_log_can_happen():
    """Else a wait of 14 days would be free, since the one grid outage lasted 11."""
    start = pd.Timestamp("2021-03-20")
    outage = {"start": start, "end": start + pd.Timedelta(days=11), "mode": "grid"}
    own = monthly_log().assign(end=lambda log: log["start"] + pd.to_timedelta(log.index + 1, "h"))
    log = pd.concat([own, pd.DataFrame({"turbine": list("ABCD"), **outage})])
    failures = desim.calibrate(log, **YEARS).scenario.failures
    grid, pitch = failures["grid, farm-wide, over 100 h"], failures["pitch"]
    assert (grid.hours, pitch.hours) == (264, 24.5)
    assert grid.hours * grid.hours_scatter.exceeded(0.1) > 14 * 24
    assert 48 < pitch.hours * pitch.hours_scatter.exceeded(0.001) < 60  # even, so a short tail


def test_wear_is_found():
    found = desim.calibrate(monthly_log(), **YEARS)  # as regular as a clock
    assert found.modes["ageing"].item() == "wears out"
    assert "ageing-found" in codes(found)


def test_the_count_by_gap_on_paper():
    log = monthly_log()
    again = log.assign(
        start=log["end"] + pd.Timedelta(minutes=30), end=log["end"] + pd.Timedelta(hours=1)
    )
    gaps = desim.calibrate(pd.concat([log, again]), **YEARS).gaps
    assert dict(zip(gaps["gap_minutes"], gaps["stops"], strict=True)) == {
        0: 96,
        10: 96,
        60: 48,
        360: 48,
        1440: 48,
    }


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"until": "2030-01-01"}, "the record runs from 2020-01-10"),
        ({"until": "soon"}, "is not a date"),
        ({"runs": 5}, "no effect"),
        ({"work": "fit"}, "no waiting"),
        ({"work": "hole"}, "whole"),
        ({"turbines": 1}, "names 2 turbines"),
        ({"gap_minutes": -1}, "gap"),
        ({"start": "2022-01-01", "end": "2021-01-01"}, "before the start"),
        ({"scenario": farm(turbines=1)}, "the log has 2 turbines"),
    ],
)
def test_what_cannot_be_done_is_refused(arguments, words):
    with pytest.raises(desim.InputError, match=words):
        desim.calibrate(monthly_log(), workers=1, **arguments)


def test_edps_list_gives_rates_and_admits_that_it_has_no_durations(shared):
    files = [shared(f"data/operator-logs/edp-failures-{year}.csv") for year in (2016, 2017)]
    found = desim.calibrate(files, start="2016-01-01", end="2017-12-31", workers=1)
    assert found.modes["per_year"].sum() == pytest.approx(28 / (5 * 731 / 365.25))
    assert "no-durations" in codes(found)


def test_the_page_opens_with_how_often_turbines_fail_and_for_how_long():
    """48 trips of 2 hours in 8 turbine-years."""
    first = desim.calibrate(monthly_log(), **YEARS).report().page.findings[0]
    assert "6.01 faults a year" in first
    assert "makes 100% of the 12.0 hours a year" in first
