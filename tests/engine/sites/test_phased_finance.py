"""The years in which a farm is being built are not passed off as its usual ones."""

import warnings

import numpy as np
import pytest

import desim
import finance
from desim.scenario.checks.warnings import warn_of_settings
from tests.engine.farms import scenario_of

pytestmark = pytest.mark.filterwarnings("ignore::desim.DesimWarning")
COVERS = {
    "parts": {"type": "property_damage"},
    "calm": {"type": "wind_index", "strike_mwh": 1000, "tick_per_mwh": 50},
}


def phased(**changes):
    """South's one turbine comes two years into four. Each year from then, it needs one part."""
    rows = [
        {"name": "N", "x_m": 0, "y_m": 0, "farm": "North"},
        {"name": "S", "x_m": 0, "y_m": 900, "farm": "South", "commissioned": "2029-01-01"},
    ]
    when = [{"time": f"{year}-06-01 00:00", "asset": "S"} for year in (2029, 2030)]
    return scenario_of(
        years=4,
        price_per_mwh=50,
        farm={"turbines": 2, "layout": rows},
        failures={"trip": {"at": when, "repair_hours": 3, "vessel": "ctv", "materials": 900}},
        **changes,
    )


@pytest.fixture(scope="module")
def logs():
    return desim.simulate(phased(), runs=2, workers=1)


def codes(call, *args, **keys):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        call(*args, **keys)
    return {getattr(each.message, "code", None) for each in caught}


@pytest.mark.parametrize(
    ("years", "parts", "calm"),
    [({}, 900, 0), ({"first_year": 1}, 450, 25_000), ({"last_year": 2}, 0, 50_000)],
)
def test_covers_are_priced_on_the_finished_farm_unless_years_are_stated(logs, years, parts, calm):
    terms = {"only_farm": "South", "covers": COVERS, "insurance": years}
    paid = finance.insure(logs, terms).covers.set_index("cover")["expected_payout"]
    assert paid.to_dict() == pytest.approx({"parts": parts, "calm": calm})
    assert ("still-building" in codes(finance.insure, logs, terms)) == (not years)


def test_no_premium_is_paid_for_a_farm_that_is_not_there(logs):
    terms = {"only_farm": "South", "covers": COVERS, "covers_in_accounts": True}
    premiums = finance.cash_flows(logs, terms).yearly.groupby("year")["premiums"].mean()
    assert list(premiums) == pytest.approx([0, 0, 900, 900])


def test_a_fleet_compared_on_a_half_built_farm_is_not_that_of_the_finished_one():
    def compared(**changes):
        vary = {"vessels.ctv.count": [1, 2]}
        return codes(desim.compare, phased(**changes), vary, runs=2, workers=1)

    assert "still-building" in compared()
    assert "still-building" not in compared(start="2029-01-01")


@pytest.mark.parametrize(
    ("years", "start", "end", "is_late"),
    [
        (2, "12-31", "12-31", True),
        (2, "01-01", "01-01", False),
        (2, "12-25", "03-01", False),  # the winter before the run stands in for the last
        (20, "12-31", "12-31", False),
    ],
)
def test_a_short_run_that_lacks_a_round_of_services_says_so(years, start, end, is_late):
    service = {"every_months": 12, "work_hours": 5, "window": {"start": start, "end": end}}
    scenario = scenario_of(years=years, services={"yearly": service | {"vessel": "ctv"}})
    assert ("late-services" in codes(warn_of_settings, scenario)) == is_late


def test_a_year_with_no_turbines_is_not_the_lender_s_bad_year(logs):
    days = logs.of_farm("South").days
    mwh = days.groupby(["run", days["date"].dt.year])["produced_mwh"].sum().unstack()[[2029, 2030]]
    levels = finance.cash_flows(logs, {"only_farm": "South"}).p_levels
    assert set(levels["years"]) == {1, 2}
    for line, price in (("produced_mwh", 1), ("revenue", 50)):
        found = levels.loc[levels["line"] == line, "value"] / price
        assert found.between(0.9 * mwh.min(axis=None), 1.1 * mwh.max(axis=None)).all()


@pytest.mark.parametrize(("farm", "warns"), [(None, True), ("South", True), ("North", False)])
def test_cash_flows_say_when_a_farm_is_still_being_built(logs, farm, warns):
    terms = {"only_farm": farm, "capex": 1000}
    assert ("still-building" in codes(finance.cash_flows, logs, terms)) == warns


@pytest.mark.parametrize("months", [0, 12])
def test_a_later_turbine_s_capex_is_paid_later(logs, months):
    """At 10%, half of 1,210 at once and half two years on is worth 605 + 500."""
    terms = {"discount_rate": 0.1} | ({"construction": {"months": months}} if months else {})
    free, paid = (finance.cash_flows(logs, terms | {"capex": capex}) for capex in (1e-9, 1210))
    building = sum(1.1 ** (-month / 12) for month in range(1, 13)) / 12 if months else 1
    cost = (free.returns.npv - paid.returns.npv).to_numpy()
    assert cost == pytest.approx([1105 * building] * 2, rel=1e-6)
    assert paid.funding["equity_paid"].sum() == pytest.approx(1210)
    assert paid.funding["spending_paid"].iloc[-1] == pytest.approx(605 / (months or 1))
    bought = finance.cash_flows(logs, {"discount_rate": 0.1, "purchase_price": 1210})
    assert "equity_paid" not in bought.funding


def test_a_later_turbine_s_share_of_the_loan_bears_only_its_fee_until_it_comes(logs):
    """Of 1,000 at 10%, half is drawn two years late, and costs 1% until then."""
    debt = {"amount": 1000, "rate": 0.1, "years": 4, "payments_per_year": 1, "grace_years": 2}
    terms = {"capex": 2000, "construction": {"months": 1}, "debt": debt | {"commitment_fee": 0.01}}
    found = finance.cash_flows(logs, terms | {"debt": terms["debt"] | {"repayment": "linear"}})
    years = found.yearly.query("run == 0")
    assert list(years["interest"]) == pytest.approx([55, 55, 100, 50])
    assert list(years["debt_balance"]) == pytest.approx([500, 1000, 500, 0])
    paid = found.funding
    sources = paid["drawdown_paid"] + paid["equity_paid"]
    assert list(sources) == pytest.approx(list(paid["spending_paid"] + paid["fees"]))


@pytest.mark.parametrize(("farm", "first"), [(None, 0), ("South", 2)])
def test_a_phased_farm_borrows_the_present_value_of_what_it_can_pay(logs, farm, first):
    """What is drawn, and when, is worth what is paid back: the first phase limits nothing."""
    debt = {"dscr": 1.3, "rate": 0.1, "years": 4, "payments_per_year": 1, "repayment": "sculpted"}
    found = finance.cash_flows(logs, {"capex": 1e12, "only_farm": farm, "debt": debt})
    years = found.yearly.groupby("year")[["cfads", "interest", "principal"]].mean()
    service = (years["cfads"] / 1.3 * (years.index > first)).to_numpy()
    assert list(years["interest"] + years["principal"]) == pytest.approx(list(service))
    drawn = found.funding["drawdown_paid"].to_numpy()
    worth = drawn @ 1.1 ** (-np.arange(len(drawn)) / 12)
    assert worth == pytest.approx(service @ 1.1 ** -np.arange(1.0, 5))


def test_a_loan_rolls_up_the_interest_on_what_is_drawn_while_most_turbines_are_missing():
    rows = [
        {"name": f"T{n}", "x_m": 0, "y_m": 900 * n, "commissioned": f"{2027 + bool(n)}-01-01"}
        for n in range(4)
    ]
    farm = scenario_of(years=3, price_per_mwh=50, farm={"turbines": 4, "layout": rows})
    debt = {"dscr": 1.3, "rate": 0.1, "years": 3, "payments_per_year": 1, "reserve_months": 6}
    terms = {"capex": 1e12, "debt": debt | {"repayment": "sculpted"}}
    found = finance.cash_flows(desim.simulate(farm, runs=1, workers=1), terms)
    measures, years = found.measures.set_index("measure")["value"], found.yearly
    owed = years["cfads"].to_numpy()[1:] / 1.3 @ 1.1 ** -np.arange(1.0, 3)
    assert measures["debt"] == pytest.approx(owed / (1 + 0.1 / 4))
    assert years["interest"][0] == pytest.approx(-years["principal"][0])
    assert "probability_reserve_drawn" in measures
