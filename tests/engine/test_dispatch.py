"""The rules of visits and dispatch, one small story each."""

import pytest

from tests.engine.farms import DAY_SHIFT, KM_AN_HOUR_AT_10_KN, Life, at, fault, sea

AN_HOUR_OUT = {"distance_km": KM_AN_HOUR_AT_10_KN, "hop_km": KM_AN_HOUR_AT_10_KN / 4}


def by_day(hours, turbines=1, storms=(), ctv=None, crew=None, **changes):
    """A transit of 1 h, transfers of 30 min, hops of 15 min. Each turbine fails at midnight."""
    when = [incident for n in range(turbines) for incident in at(0, turbine=n + 1)]
    keys = {
        "site": AN_HOUR_OUT,
        "farm": {"turbines": turbines},
        "vessels": {"ctv": {"speed_kn": 10, "transfer_minutes": 30, **(ctv or {})}},
        "crew": {"shift": DAY_SHIFT, **(crew or {})},
        "failures": {"a": fault(when, hours, technicians=2)},
    }
    return Life(storms, **keys | changes)


def work_of(life):
    return [(start, end) for cause, start, end in life.spans() if cause == "work"]


def test_the_last_team_dropped_has_the_shortest_day():
    assert work_of(by_day(100, turbines=3))[:3] == [(8.5, 17.5), (9.25, 16.75), (10, 16)]


def test_a_second_vessel_gives_a_second_team_a_whole_day():
    assert work_of(by_day(100, turbines=2, ctv={"count": 2}))[:2] == [(8.5, 17.5), (8.5, 17.5)]


def test_a_hop_is_never_longer_than_the_way_to_port():
    life = by_day(1, turbines=2, site={"distance_km": KM_AN_HOUR_AT_10_KN, "hop_km": 500})
    assert work_of(life) == [(8.5, 9.5), (10, 11)]


def test_a_job_with_no_seat_waits_for_the_vessel_through_the_night():
    life = by_day(9, turbines=2, ctv={"seats": 3})
    assert life.spans(job=1)[:3] == [("off_shift", 0, 7), ("vessel", 7, 31), ("transit", 31, 32.5)]


def test_a_team_that_may_not_move_goes_home_first():
    moved = by_day(2, turbines=2, crew={"technicians": 2})
    kept = by_day(2, turbines=2, crew={"technicians": 2}, dispatch={"move_teams": False})
    assert (moved.finished, kept.finished) == ([10.5, 13.75], [10.5, 15.5])


def test_two_fetched_teams_make_up_a_larger_one():
    failures = {
        "a": fault(at(0) + at(0, turbine=2), 2, technicians=2),
        "b": fault(at(1, turbine=3), 1, technicians=3),
    }
    life = by_day(0, turbines=3, crew={"technicians": 4}, failures=failures)
    assert work_of(life) == [(8.5, 10.5), (9.25, 11.25), (12.5, 13.5)]


@pytest.mark.parametrize(("count", "finished"), [(1, 33.5), (2, 11.5)])
def test_a_job_raised_within_the_shift_needs_a_vessel_still_in_port(count, finished):
    failures = {"a": fault(0, 9, technicians=2), "b": fault(at(9, turbine=2), 1, technicians=2)}
    assert by_day(0, turbines=2, ctv={"count": count}, failures=failures).finished[1] == finished


def test_dispatch_at_shift_start_leaves_a_later_job_for_the_morning():
    life = by_day(0, failures={"a": fault(9, 1)}, dispatch={"when": "shift_start"})
    assert life.spans()[0] == ("off_shift", 9, 31)


def test_one_sailing_a_shift_takes_its_longest_calm_part():
    life = by_day(2, storms=[(12, 13)], dispatch={"when": "shift_start"})
    assert life.spans()[1:3] == [("weather", 7, 13), ("transit", 13, 14.5)]


def test_the_calm_part_of_a_shift_is_used_unless_the_whole_must_be_calm():
    assert by_day(2, storms=[(18, 19)]).finished == [10.5]
    assert by_day(2, storms=[(18, 19)], dispatch={"calm": "whole_shift"}).finished == [34.5]


@pytest.mark.parametrize(
    ("changes", "first_work"),
    [
        ({}, (32.5, 36.5)),
        ({"dispatch": {"min_work_hours": 1}}, (8.5, 9.5)),
        ({"ctv": {"min_work_hours": 1}}, (8.5, 9.5)),
    ],
)
def test_a_visit_needs_a_useful_stretch(changes, first_work):
    assert work_of(by_day(4, storms=[(11, 20)], **changes))[0] == first_work


def test_a_job_with_little_left_uses_a_window_that_blocks_the_one_ahead():
    failures = {"long": fault(0, 5), "short": fault(at(1, turbine=2), 1)}
    assert by_day(0, turbines=2, storms=[(11, 20)], failures=failures).finished == [37.5, 9.5]


def test_a_lift_waits_for_one_whole_window():
    life = Life([(10, 12)], failures={"a": fault(0, 20, split=False)})
    assert life.spans() == [("weather", 0, 12), ("work", 12, 32)]


def test_a_value_equal_to_a_limit_is_within_it():
    assert Life(weather=sea([(0, 9)], storm_wave_m=1.5), failures={"a": fault(0, 1)}).finished == [
        1
    ]


@pytest.mark.parametrize(("wind_at", "finished"), [("10m", 1), ("hub", 6)])
def test_a_lift_feels_the_wind_at_the_hub(wind_at, finished):
    weather = sea(wind_ms=5)
    weather.wind_ms[:5] = 9  # 11.3 m/s at 100 m
    vessel = {"max_wind_ms": 10, "wind_at": wind_at, "max_teams": 1}
    life = Life(
        weather=weather,
        farm={"hub_height_m": 100},
        vessels={"ctv": vessel},
        failures={"a": fault(0, 1)},
    )
    assert life.finished == [finished]


@pytest.mark.parametrize(
    "limits",
    [{"transit_max_wave_m": 3}, {"max_wave_m": 9, "max_wind_ms": 12, "transit_max_wind_ms": 20}],
)
def test_a_vessel_sails_through_weather_that_it_cannot_work_in(limits):
    weather = sea([(0, 10)])
    weather.wind_ms[:10] = 15
    assert by_day(1, weather=weather, ctv=limits).spans()[1:3] == [
        ("weather", 7, 9),
        ("transit", 9, 10.5),
    ]


def test_work_pauses_for_the_break():
    shift = {**DAY_SHIFT, "break_start": "12:00", "break_minutes": 60}
    life = by_day(10, crew={"shift": shift})
    assert work_of(life) == [(8.5, 17.5), (32.5, 34.5)]
    assert by_day(3.5, crew={"shift": shift}).finished == [12]
    assert by_day(4, crew={"shift": shift}).finished == [13.5]


def test_a_shift_may_cross_midnight():
    life = Life(crew={"shift": {"start": "20:00", "hours": 8}}, failures={"a": fault(1, 9)})
    assert life.spans() == [("work", 1, 4), ("off_shift", 4, 20), ("work", 20, 26)]


def test_a_vessel_with_its_own_shift_and_technicians_needs_neither_of_the_crews():
    own = {"own_technicians": True, "shift": {"start": "07:00", "hours": 24}}
    life = Life(
        vessels={"ctv": own},
        crew={"technicians": 0, "shift": DAY_SHIFT},
        failures={"a": fault(1, 50, technicians=5)},
    )
    assert life.spans() == [("work", 1, 51)]


def test_round_the_clock_a_vessel_goes_back_for_another_team():
    failures = {"a": fault(0, 100, technicians=2), "b": fault(at(10, turbine=2), 1, technicians=2)}
    life = by_day(0, turbines=2, crew={"shift": {"hours": 24}}, failures=failures)
    assert life.spans(job=1) == [("transit", 10, 12.75), ("work", 12.75, 13.75)]
    assert ("transit", 10, 12) in life.voyage("ctv 1")


def test_a_remote_reset_needs_no_vessel_shift_or_weather():
    life = Life([(0, 99)], crew={"shift": DAY_SHIFT}, failures={"a": fault(1, 2, vessel="none")})
    assert life.spans() == [("work", 1, 3)]


@pytest.mark.parametrize(("storms", "taken_by"), [([], "ctv 1"), ([(0, 50)], "helicopter 1")])
def test_the_second_choice_goes_only_when_the_first_cannot(storms, taken_by):
    life = Life(
        storms,
        vessels={"helicopter": {}},
        failures={"a": fault(1, 2, vessel=["ctv", "helicopter"])},
    )
    assert life.finished == [3]
    assert list(life.vessels.vessel[life.vessels.activity == "work"]) == [taken_by]


def test_a_job_holds_no_vessel_while_it_waits_for_its_support():
    life = Life(
        farm={"turbines": 2},
        vessels={"guard": {"charter": {"mobilisation_days": 1}}},
        failures={"pair": fault(0, 5, support_vessel="guard"), "solo": fault(at(1, turbine=2), 30)},
    )
    assert life.spans(job=0) == [("mobilisation", 0, 24), ("vessel", 24, 31), ("work", 31, 36)]
    assert ("work", 31, 36) in life.voyage("guard 1")


def order_of_work(**dispatch):
    """One team; all are raised during a storm, oldest first."""
    life = Life(
        [(0, 10)],
        farm={"turbines": 3},
        vessels={"ctv": {"max_teams": 1}},
        dispatch=dispatch,
        services={"service": {"every_months": 36, "work_hours": 1, "vessel": "ctv"}},
        failures={
            "derate": fault(at(1, turbine=2), 1, capacity_lost=0.2),
            "stop": fault(at(2, turbine=3), 1),
        },
    )
    return list(life.jobs.sort_values("finished")["mode"])[:3]


def test_repairs_go_before_services_and_more_lost_power_before_less():
    assert order_of_work() == ["stop", "derate", "service"]
    assert order_of_work(order=["repairs", "oldest"]) == ["derate", "stop", "service"]
    assert order_of_work(order="oldest") == ["service", "derate", "stop"]


def test_an_overdue_service_goes_to_the_front():
    assert order_of_work(front_after_days=0.25) == ["service", "stop", "derate"]


def test_a_begun_job_goes_before_a_new_one():
    failures = {"begun": fault(0, 10, capacity_lost=0.1), "new": fault(at(6, turbine=2), 1)}
    life = Life(
        [(5, 8)], farm={"turbines": 2}, vessels={"ctv": {"max_teams": 1}}, failures=failures
    )
    assert life.finished == [13, 14]


def test_a_job_passed_over_for_thirty_days_goes_to_the_front():
    stops = fault(at(*range(0, 24 * 60, 24), turbine=2), 24)
    failures = {"stops": stops, "derate": fault(1, 1, capacity_lost=0.1)}
    one_team = {"vessels": {"ctv": {"max_teams": 1}}, "dispatch": {"bundle": False}}
    life = Life(farm={"turbines": 2}, failures=failures, **one_team)
    assert life.spans(job=1) == [("vessel", 1, 31 * 24), ("work", 31 * 24, 31 * 24 + 1)]


def test_organisation_the_spare_and_mobilisation_run_side_by_side():
    life = Life(
        vessels={"ctv": {"charter": {"mobilisation_days": 3}}},
        spares={"part": {"lead_days": 2}},
        failures={"a": fault(0, 1, organisation_hours=24, spare="part")},
    )
    assert life.spans() == [
        ("organisation", 0, 24),
        ("spares", 24, 48),
        ("mobilisation", 48, 72),
        ("work", 72, 73),
    ]


def test_access_is_the_share_of_shifts_with_a_useful_window():
    life = by_day(1, storms=[(0, 24 * 10 + 15)])
    assert (life.total("access:ctv", "1"), life.total("access:ctv", "2")) == (20 / 31, 1)


def test_teams_that_finish_together_are_fetched_one_after_the_other():
    failures = {"a": fault(0, 2.75), "b": fault(at(0, turbine=2), 2)}
    # Both end at 11:15: a transfer, a hop and a transfer, and the vessel leaves at 12:30.
    assert ("work", 8, 12.5) in by_day(0, turbines=2, failures=failures).voyage("ctv 1")


def test_a_second_team_on_one_turbine_costs_no_hop():
    assert by_day(0, failures={"a": fault(0, 1), "b": fault(0, 1)}).finished == [9.5, 10]


def test_a_team_is_not_dropped_if_another_could_then_not_be_fetched_in_time():
    """Team b stops at 16:45. Moving team a would keep the vessel until 16:40, a hop away."""
    failures = {
        "a": fault(0, 6 + 55 / 60, technicians=2),
        "b": fault(at(0, turbine=2), 100, technicians=2),
        "c": fault(at(1, turbine=3), 0.5, technicians=2),
    }
    assert by_day(0, turbines=3, crew={"technicians": 4}, failures=failures).finished[2] > 24


def test_a_vessel_that_stays_offshore_must_hop_to_a_new_fault():
    failures = {"a": fault(8, 1), "b": fault(at(12, turbine=2), 1)}
    life = by_day(0, turbines=2, ctv={"stays_offshore": True}, failures=failures)
    assert work_of(life) == [(8.5, 9.5), (12.75, 13.75)]


def test_rough_water_on_the_way_holds_a_vessel_that_could_work_in_it():
    life = by_day(1, storms=[(0, 10)], ctv={"max_wave_m": 9, "transit_max_wave_m": 1})
    assert life.spans()[1:3] == [("weather", 7, 10), ("transit", 10, 11.5)]


def test_at_the_front_a_begun_job_goes_before_an_older_one():
    def service(hours, vessel):
        return {"every_months": 12, "work_hours": hours, "vessel": vessel}

    life = Life(
        [(5, 8)],
        vessels={"ctv": {"max_teams": 1}},
        dispatch={"front_after_days": 0},
        services={"a": service(1, "ctv") | {"organisation_hours": 6}, "b": service(10, "ctv")},
    )
    assert life.finished == [14, 13]


def test_the_thirty_days_begin_again_when_a_warning_becomes_a_failure():
    early = {"detection": 1, "warning_days": 10, "repair_hours": 5}
    derate = {"weibull": {"shape": 1000, "scale_years": 1020 / 8766}, "capacity_lost": 0.1}
    failures = {
        "stops": fault(at(*range(0, 24 * 90, 24), turbine=2), 24),
        "derate": derate | {"repair_hours": 5, "vessel": "ctv", "monitoring": early},
    }
    one_team = {"vessels": {"ctv": {"max_teams": 1}}, "dispatch": {"bundle": False}}
    jobs = Life(farm={"turbines": 2}, failures=failures, **one_team).jobs
    # It fails at midday of day 42, is promoted on day 72, and the vessel is next free at midnight.
    assert jobs[jobs["mode"] == "derate"].finished.iloc[0] == 73 * 24 + 5
