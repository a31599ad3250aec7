"""A quote that was learned from a log says what the log was too short to show."""

import pandas as pd
import pytest

import desim
import finance
from desim.plugins import numbers
from tests.engine.farms import BASE

pytestmark = pytest.mark.filterwarnings("ignore::desim.DesimWarning")
REPAIRS = {"price_per_mwh": 100, "covers": {"it": {"loss": "repair_cost"}}}
FARM = BASE | {
    "years": 2,
    "failures": {
        "trip": {"per_year": 12, "repair_hours": 1},
        "gearbox": {"per_year": 0.75, "repair_hours": 1, "materials": 1e6},
    },
}
KEYS = {
    *(f"calibration.{key}" for key in ("turbine_years", "prior_kept", "stand_in_mw")),
    *(
        f"calibration.rare_modes.NAME.{key}"
        for key in ("stops", "per_year", "per_year_high", "prior_per_year")
    ),
}


def trips(years=4):
    """One turbine trips for a minute each month, and no gearbox fails."""
    starts = pd.date_range("2020-01-10", periods=12 * years, freq="30D")
    ends = starts + pd.Timedelta(minutes=1)
    return pd.DataFrame({"turbine": "A", "start": starts, "end": ends, "mode": "trip"})


def calibrated(years=4, **options):
    period = {"start": "2020-01-01", "end": f"{2019 + years}-12-31"}
    return desim.calibrate(trips(years), workers=1, **period, **options)


def quoted(scenario, *changes, runs=10):
    logs = desim.simulate(scenario.as_data(), changes, runs=runs, workers=1)
    quotation = finance.insure(logs, REPAIRS)
    warned = {warning.code: warning.text for warning in quotation._warnings}
    return quotation, quotation.report(), warned


def pounds(amount):
    return numbers.money(amount, "GBP")


def test_a_lucky_log_is_quoted_with_what_the_priors_rate_would_add():
    """The prior expects three in four years, so seeing none leaves a quarter of its rate."""
    found = calibrated(scenario=FARM)
    assert "rare-modes" in {warning.code for warning in found._warnings}
    quotation, report, warned = quoted(found.scenario)
    paid = quotation.covers["expected_payout"].item()
    assert paid > 0
    assert "'gearbox' (none seen)" in warned["rare-modes"]
    assert f"the prior's 0.750 would add about {pounds(3 * paid)}" in warned["rare-modes"]
    # An exponential posterior's 97.5th percentile is ln 40 = 3.69 times its mean: below 4.
    assert f"of 0.692 would add about {pounds(2.689 * paid)}" in warned["rare-modes"]
    for beside_premium in (report.page.findings[0], report.headline[0].caption):
        assert f"could add about {pounds(3 * paid)} a year" in beside_premium
    assert warned.keys().isdisjoint({"unseen-losses", "stand-in-farm"})

    *_, warned = quoted(found.scenario, "failures.gearbox.per_year=0.75", runs=2)
    assert "rare-modes" not in warned
    _, report, _ = quoted(found.scenario, "failures.gearbox.per_year=0.000001", runs=1)
    assert "too few to hold a claim for 'gearbox'" in report.page.findings[0]


def test_a_long_log_with_no_other_name_for_a_mode_does_not_remove_it():
    failures = calibrated(years=8, scenario=FARM).scenario.failures
    assert failures["gearbox"].per_year == pytest.approx((0.75 / (1 + 6),), rel=1e-3)


def test_with_no_prior_the_quote_has_a_figure_for_what_the_log_lacks():
    _, report, warned = quoted(calibrated().scenario, "years=1", "farm.turbines=2", runs=1)
    assert "£500k a year for each £1.00M" in warned["unseen-losses"]  # 2 turbines over 4 years
    assert "stand-in turbine of 2 MW" in report.page.findings[0]
    assert "for each 100 days that it stops a turbine" in report.page.findings[0]


def test_a_burning_cost_has_one_too():
    days = pd.DataFrame({"date": pd.date_range("2020-01-01", "2023-12-31"), "potential_mwh": 1.0})
    logs = desim.Logs.from_frames(days=days.assign(produced_mwh=0.9))
    terms = {"price_per_mwh": 100, "covers": {"it": {"loss": "lost_revenue"}}}
    assert "250k a year for each 1.00M" in finance.insure(logs, terms).report().page.findings[0]
