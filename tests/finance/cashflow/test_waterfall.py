import numpy as np
import pandas as pd
import pytest
import pyxirr

from desim import Logs
from tests.finance.cashflow.worked import DEBT, HALF_YEARS, LOAN, TERMS, logs_of
from tests.finance.made_logs import cost, flows, made_logs, measure, warned

HALF_YEARLY = {"dscr": 1.5, "rate": 0.055, "years": 15, "repayment": "sculpted"}
HALF_YEARLY |= {"payments_per_year": 2, "reserve_months": 6, "covenant_dscr": 1.15}
FARM = {"capex": 250e6, "discount_rate": 0.08, "price_per_mwh": 100}


def farm(start, season=0.0):
    first = pd.Timestamp(start)
    days = pd.date_range(first, first + pd.DateOffset(years=15), inclusive="left")
    mwh = 1000 * (1 + season * np.cos(2 * np.pi * (days.day_of_year.to_numpy() - 5) / 365.25))
    costs = [cost(first + pd.DateOffset(months=n), 5e5) for n in range(180)]
    return made_logs(mwh, runs=2, years=15, start=start, costs=costs)


def line(result, name, run=0):
    return result.monthly_accounts.query("run == @run")[name].to_numpy()


def test_the_case_worked_on_paper():
    result = flows(logs_of(HALF_YEARS), **TERMS)
    # Equity is spent in month 1. So the loan pays all of month 2: 300 of capex, the reserve of 400,
    # 1% on the first drawdown, and 0.1% on the rest.
    first = (0.999 * LOAN - 700) / 1.009
    equity = [0.02 * LOAN, 1200 + 0.001 * LOAN - first, 0]
    funding = result.funding
    assert funding.drawdown.tolist() == pytest.approx([0, first, LOAN - first])
    assert funding.interest.tolist() == pytest.approx([0, 0, 0.01 * first])
    assert funding.equity.tolist() == pytest.approx(equity, abs=1e-9)

    # The poor run draws 100 in its first winter. It then refills the reserve, and its last 50 is
    # locked up, at a cover of 650 / 600.
    paid = [[400, 100, 450, 300], [400, 0, 0, 350]]
    assert line(result, "reserve_balance", 1)[5:24:6] == pytest.approx([200, 100, 200, 0])
    assert line(result, "cash_balance", 1)[5:24:6] == pytest.approx([0, 0, 50, 0])
    assert line(result, "period_dscr", 1)[5:24:6] == pytest.approx([1.5, 0.5, 1.375, 1.5])
    assert line(result, "ltm_dscr", 1)[5:24:6] == pytest.approx([1.5, 7 / 6, 13 / 12, 17 / 12])
    for run in (0, 1):
        expected = np.zeros(36)
        expected[5:24:6], expected[[24, 30]] = paid[run], (600, 300)
        assert line(result, "distribution", run) == pytest.approx(expected, abs=1e-9)
        timeline = [*-np.array(equity), *expected]
        assert result.returns.npv[run] == pytest.approx(pyxirr.npv(1.08 ** (1 / 12) - 1, timeline))
        assert result.returns.irr[run] == pytest.approx((1 + pyxirr.irr(timeline)) ** 12 - 1)
    for chance in ("lock_up", "reserve_drawn"):
        assert measure(result, f"probability_{chance}").value == 0.5
    assert measure(result, "probability_negative_month").value == 0
    assert warned(result, "half-year 2 (2027-07-01 to 2027-12-31), with a mean DSCR of 1.50")


def test_half_yearly_debt_pays_equity_after_each_payment():
    result = flows(farm("2027-07-15"), debt=HALF_YEARLY, **FARM)
    assert measure(result, "irr").value == pytest.approx(0.184, abs=0.0005)
    assert measure(result, "npv").value == pytest.approx(37.9e6, abs=0.05e6)
    for nothing in ("probability_reserve_drawn", "probability_negative_month", "reserve_needed"):
        assert measure(result, nothing).value == 0


def test_sculpting_follows_the_seasons_and_an_annuity_warns_of_its_summers():
    logs, loan = farm("2027-04-01", season=0.4), HALF_YEARLY | {"dscr": 1.3}
    sculpted = flows(logs, debt=loan, **FARM)
    assert line(sculpted, "period_dscr")[5::6] == pytest.approx([1.3] * 30)
    assert not warned(sculpted, "not covered")
    annuity = flows(logs, debt=loan | {"repayment": "annuity"}, **FARM)
    assert annuity.returns.min_dscr[0] == pytest.approx(1.3)
    assert annuity.returns.min_period_dscr[0] == pytest.approx(0.91, abs=0.01)
    assert warned(annuity, "50.0% of all payments, and the lowest DSCR of any is 0.91")


@pytest.mark.parametrize(("repayment", "loan"), [("sculpted", 2000), ("annuity", 772.17349)])
def test_the_year_that_limits_a_loan_is_named(repayment, loan):
    debt = {"dscr": 1.3, "rate": 0.05, "years": 10, "repayment": repayment, "payments_per_year": 1}
    result = flows(logs_of([3600, 130, *[3600] * 8], 12), price_per_mwh=1, debt=debt)
    first_year = (2000 + 3600 / 1.3) / 1.05  # and then 2,000 is all that year 2 can bear
    assert measure(result, "debt").value == pytest.approx(first_year if loan == 2000 else loan)
    assert warned(result, "limited by the cash of year 2 (2028-01-01 to 2028-12-31)")


def test_a_loan_at_its_cap_says_so():
    result = flows(logs_of(HALF_YEARS), **TERMS | {"debt": DEBT | {"gearing": 0.5}})
    assert "limited by debt.gearing" in " ".join(result.report().page.findings)


def test_a_p90_year_is_shared_between_its_seasons_by_their_revenue():
    halves = np.arange(1, 102)[:, None] * [2, 1]
    loan = {"dscr": 1, "rate": 0, "years": 1, "repayment": "sculpted", "payments_per_year": 2}
    result = flows(logs_of(halves), price_per_mwh=1, debt=loan | {"sizing_level": 0.9})
    assert line(result, "principal")[5::6] == pytest.approx([22, 11])


def test_a_shortfall_falls_to_cash_in_hand_then_the_reserve_then_equity():
    loan = {"amount": 400, "rate": 0, "years": 1, "payments_per_year": 2, "reserve_months": 3}
    logs = made_logs(50.0 * (np.arange(365) == 0), costs=[cost("2027-02-01", 80)])
    result = flows(logs, price_per_mwh=1, capex=1000, debt=loan)
    assert line(result, "reserve_balance")[:6] == pytest.approx([100, 70, 70, 70, 70, 0])
    assert line(result, "distribution")[:6] == pytest.approx([0, 0, 0, 0, 0, -130])


def test_a_sweep_cancels_the_last_payments_and_the_interest_saved_is_taxed():
    loan = {"amount": 900, "rate": 0.1, "years": 3, "payments_per_year": 1, "cash_sweep": 0.5}
    years = flows(logs_of([1090, 1000, 1000], 12), price_per_mwh=1, debt=loan, tax={"rate": 0.2})
    # Year 1 leaves 1090 - 200 - 390 = 500. Year 2 opens owing 350, and needs to sweep only 50.
    assert years.yearly.prepayment.tolist() == pytest.approx([250, 50, 0])
    assert years.yearly.interest.tolist() == pytest.approx([90, 35, 0])
    assert years.yearly.tax.tolist() == pytest.approx([200, 193, 200])
    assert years.yearly.distribution.tolist() == pytest.approx([250, 422, 800])
    assert years.returns.min_dscr[0] == pytest.approx(890 / 390)


def test_the_stub_that_a_sweep_leaves_does_not_swamp_the_mean_dscr():
    loan = {"amount": 200, "rate": 0, "years": 2, "payments_per_year": 2, "cash_sweep": 1}
    result = flows(logs_of([100, 99, 100, 100]), price_per_mwh=1, debt=loan)
    assert result.yearly.dscr.tolist() == pytest.approx([1.99, 100])
    assert result.returns.mean_dscr[0] == pytest.approx(1.99)


@pytest.mark.parametrize("seed", range(12))
def test_sources_equal_uses_in_every_run_and_month(seed):
    rng = np.random.default_rng(seed)
    loan = {"gearing": 0.7, "rate": 0.07, "years": 3 + seed % 2, "lock_up_dscr": 1.3}
    loan |= {"payments_per_year": [12, 4, 2, 1][seed // 3], "cash_sweep": [0, 0.5, 1][seed % 3]}
    loan |= {"reserve_months": seed, "balloon": rng.choice([0, 0.2]), "arrangement_fee": 0.02}
    result = flows(
        logs_of(rng.gamma(0.7, 200, (8, 36)), 1),
        price_per_mwh=1,
        capex=3000,
        construction={"months": 6, "drawdown": str(rng.choice(["pro_rata", "equity_first"]))},
        other_costs={"lease": {"per_year": 500}},
        tax={"rate": 0.25, "depreciation_years": 5},
        working_capital={"receivable_days": 40},
        debt=loan,
    )
    funding, rows = result.funding, result.monthly_accounts
    uses = funding[["spending", "interest", "fees", "reserve"]].sum(axis=1)
    np.testing.assert_allclose(funding.drawdown + funding.equity, uses)
    assert funding.drawdown.sum() == pytest.approx(2100)
    out = rows[["opex", "working_capital", "tax", "interest", "principal", "distribution"]]
    kept = (rows.revenue - out.sum(axis=1)).groupby(rows.run).cumsum() + funding.reserve.sum()
    np.testing.assert_allclose(kept, rows.cash_balance + rows.reserve_balance, atol=1e-8)
    repaid = rows.groupby("run").principal.cumsum()
    np.testing.assert_allclose(2100 - repaid, rows.debt_balance, atol=1e-8)
    assert (rows[["cash_balance", "reserve_balance", "debt_balance"]] >= 0).all(axis=None)
    called = rows[rows.distribution < -1e-9]
    assert (called.cash_balance + called.reserve_balance < 1e-9).all()
    # With no discounting, NPV is all that came in less all that went out.
    spent = rows[["opex", "tax", "interest"]].sum(axis=1)
    profit = (rows.revenue - spent).groupby(rows.run).sum() - uses.sum() + funding.reserve.sum()
    np.testing.assert_allclose(result.returns.npv, profit, atol=1e-8)


@pytest.mark.parametrize(
    ("loan", "paid"),
    [
        (None, [75] * 12),
        ({"amount": 120, "rate": 0, "years": 1}, [65] * 12),
        ({"amount": 120, "rate": 0, "years": 1, "payments_per_year": 4}, [0, 0, 195] * 4),
    ],
)
def test_cash_is_held_back_for_a_yearly_instalment_of_tax(loan, paid):
    tax = {"rate": 0.25, "payments_per_year": 1}
    result = flows(logs_of([[100] * 12] * 2, 1), price_per_mwh=1, tax=tax, debt=loan)
    assert line(result, "tax") == pytest.approx([0] * 11 + [300])
    assert line(result, "distribution") == pytest.approx(paid)
    for nothing in ("probability_negative_month", "reserve_needed"):
        assert measure(result, nothing).value == pytest.approx(0)


def test_a_sweep_leaves_the_cash_that_is_held_for_tax():
    loan = {"amount": 2000, "rate": 0, "years": 5, "payments_per_year": 2, "cash_sweep": 1}
    tax = {"rate": 0.25, "payments_per_year": 1}
    result = flows(logs_of([600, 600]), price_per_mwh=1, tax=tax, debt=loan)
    assert line(result, "prepayment")[5::6] == pytest.approx([250, 250])


def test_interest_since_the_last_payment_is_charged_at_the_end():
    loan = {"amount": 1000, "rate": 0.12, "years": 4, "payments_per_year": 1}
    days = pd.DataFrame({"run": 0, "date": pd.date_range("2027-01-01", "2028-05-31")})
    costs = pd.DataFrame({"run": [0], "time": days.date[:1], "amount": 0.0})
    logs = Logs.from_frames(days=days.assign(potential_mwh=0.0, produced_mwh=0.0), costs=costs)
    result = flows(logs, price_per_mwh=1, capex=1000, discount_rate=0, debt=loan)
    assert result.returns.npv[0] == pytest.approx(-1000 - 120 - 750 * 0.05)


def test_a_balloon_is_named_as_the_cause_of_its_shortfall_and_draws_no_reserve():
    loan = {"amount": 1000, "rate": 0, "years": 2, "payments_per_year": 1, "balloon": 0.6}
    result = flows(logs_of([300, 300], 12), price_per_mwh=1, debt=loan | {"reserve_months": 12})
    assert line(result, "distribution")[11::12] == pytest.approx([100, -300])
    assert measure(result, "probability_reserve_drawn").value == 0
    assert warned(result, "In 100% of runs equity pays in to meet it, 300")
