"""What a lender reads first must be about the years of the loan."""

import numpy as np
import pytest

from tests.finance.made_logs import cost, flows, made_logs, warned

LOAN = {"rate": 0.05, "years": 2, "dscr": 1.3}
TERMS = {"price_per_mwh": 10, "capex": 100_000, "debt": LOAN}


def findings(result):
    return " ".join(result.report().page.findings)


def test_prices_are_no_risk_to_a_loan_that_ends_with_the_contract():
    logs = made_logs(np.linspace(99, 101, 8)[:, None], runs=8, years=4)
    contract = {"type": "fixed_price", "price_per_mwh": 10, "years": 2}
    prices = {"power": {"process": "geometric", "volatility": 0.5}}
    text = findings(flows(logs, revenue=contract, prices=prices, **TERMS))
    lifetime, in_loan = text.split("EBITDA comes")[1].split("In the years of the loan")
    assert "from prices" in lifetime
    assert in_loan == " it comes 100% from wind."


def test_negative_months_are_said_to_follow_the_loan_only_if_all_do():
    late, early = cost("2030-06-01", 1e6), cost("2028-12-01", 350_000)
    terms = TERMS | {"debt": {"rate": 0, "years": 2, "amount": 50_000}}
    after = "all of them after the loan is repaid"
    assert after in findings(flows(made_logs(years=4, costs=[late]), **terms))
    assert after not in findings(flows(made_logs(years=4, costs=[late, early]), **terms))


def test_the_terminal_and_the_tiles_give_the_loan_and_its_limit():
    report = flows(made_logs(years=2), **TERMS | {"debt": LOAN | {"gearing": 0.5}}).report()
    assert list(report.headline[0].rows[-1]) == ["Loan is limited by", "debt.gearing"]
    assert (report.page.tiles[0].label, report.page.tiles[0].value) == ("Loan", "50.0k")


def test_a_loan_sized_on_a_tail_needs_ten_runs_in_it():
    result = flows(made_logs(runs=3, years=2), **TERMS | {"debt": LOAN | {"sizing_level": 0.98}})
    assert warned(result, "a loan sized on P98 needs 500")


def test_a_switch_among_the_terms_is_not_shown_as_a_number():
    contract = {"type": "cfd", "price_per_mwh": 10, "negative_prices": "unpaid", "curtail": True}
    terms = flows(made_logs(), revenue=contract, price_per_mwh=10).report().page.appendix[0]
    assert ["revenue.0.curtail", "true"] in terms.blocks[1].rows


def test_a_loan_sized_on_the_runs_has_their_interval_and_a_capped_one_has_none():
    """A loan on the mean is a fixed multiple of it, so it has the mean's relative error."""
    mwh = np.linspace(80, 120, 30)
    logs, debt = made_logs(mwh[:, None], runs=30, years=2), LOAN | {"repayment": "sculpted"}

    def loan(capex):
        found = flows(logs, **TERMS | {"capex": capex, "debt": debt})
        return found.measures.set_index("measure").loc["debt"], findings(found)

    (sized, text), (capped, _) = loan(1e9), loan(1000)
    error = 2.045 * mwh.std(ddof=1) / np.sqrt(30) / 100
    assert sized["high"] / sized["value"] - 1 == pytest.approx(error, rel=0.2)
    assert "DSCR of 1.3 on each year's mean cash" in text
    assert np.isnan(capped["high"])


def test_a_loan_that_opening_working_capital_holds_down_says_so():
    debt = LOAN | {"repayment": "sculpted", "payments_per_year": 4}
    terms = TERMS | {"capex": 1e9, "debt": debt, "working_capital": {"receivable_days": 88}}
    assert warned(flows(made_logs(years=2), **terms), "builds up the working capital")
