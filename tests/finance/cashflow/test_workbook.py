"""LibreOffice works out every formula afresh, and must find desim's own figures."""

import shutil
import subprocess
from dataclasses import replace

import numpy as np
import openpyxl
import pytest

from desim import Logs
from desim.report.files import write_workbook
from finance.cashflow.financing import with_loan
from finance.cashflow.workbook.sheets import live_sheets
from tests.finance.cashflow.worked import DEBT, HALF_YEARS, TERMS, logs_of
from tests.finance.made_logs import flows, frames

pytestmark = pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")
NOISY = np.random.default_rng(0).gamma(2, 60, (11, 36))
TAX = {"rate": 0.25, "depreciation_years": 2, "payments_per_year": 4}
COSTS = {"price_per_mwh": 1, "discount_rate": 0.07, "other_costs": {"lease": {"per_year": 400}}}
COSTS |= {"working_capital": {"receivable_days": 45, "payable_days": 20}, "decommissioning": 90}
SWEPT = {"cash_sweep": 0.8, "lock_up_dscr": 1.5, "payments_per_year": 4, "years": 3}
OWED = {"outstanding": 3000, "rate": 0.05, "years": 6, "balloon": 0.2, "reserve_months": 4}
STEADY = frames([[4], [5]], runs=2, years=3)
CASES = {
    "worked": (logs_of(HALF_YEARS), TERMS),
    "swept": (
        logs_of(NOISY, 1),
        TERMS | COSTS | {"construction": {"months": 5}, "tax": TAX, "debt": DEBT | SWEPT},
    ),
    "bought": (
        logs_of(NOISY, 1),
        COSTS
        | {"purchase_price": 900, "terminal_value": 2500, "discounting": "year_end"}
        | {"tax": TAX | {"written_down_value": 900, "losses_brought_forward": 500}}
        | {"debt": OWED | {"payments_per_year": 2, "cover": "before_tax", "cash_sweep": 0.3}},
    ),
    "idle": (
        logs_of(NOISY * (np.arange(36) > 7), 1),
        COSTS
        | {"capex": 2000, "tax": TAX | {"losses": "refunded"}}
        | {"debt": {"dscr": 1.3, "rate": 0.05, "years": 2.5, "reserve_months": 3}},
    ),
    "ends between payments": (
        Logs.from_frames(days=STEADY["days"].query("date < '2029-06-01'"), costs=STEADY["costs"]),
        COSTS
        | {"capex": 900, "tax": TAX | {"payments_per_year": 1}}
        | {"debt": {"gearing": 0.8, "rate": 0.06, "years": 5, "payments_per_year": 4}},
    ),
    "no loan": (logs_of(NOISY, 1), COSTS | {"tax": TAX | {"payments_per_year": 2}}),
    "plain": (logs_of(NOISY, 1), {"price_per_mwh": 1}),
}


@pytest.fixture(scope="module")
def books(tmp_path_factory):
    """By case: the workbook as written, and the same recalculated."""
    folder = tmp_path_factory.mktemp("workbooks")
    for name, (logs, terms) in CASES.items():
        statement = flows(logs, **terms)._outcomes[0].statement
        if name == "swept":  # and a quarter of its turbines come in the second year
            delays = np.bincount([0, 0, 0, 14], minlength=37) / 4
            statement = with_loan(replace(statement, delays=delays))
        write_workbook(live_sheets(statement), folder / name / "a.xlsx")
        book = openpyxl.load_workbook(folder / name / "a.xlsx")
        book.save(folder / f"{name}.xlsx")  # which keeps no formula's value
        if name == "worked":
            by_label(book["Inputs"])["Discount rate"][0].value = 0.03
            book.save(folder / "edited.xlsx")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "new"]
    subprocess.run([*command, *folder.glob("*.xlsx")], check=True, capture_output=True, timeout=300)

    def read(*parts):
        return openpyxl.load_workbook(folder.joinpath(*parts), data_only=True)

    found = {n: (read(n, "a.xlsx"), read("new", f"{n}.xlsx")) for n in CASES}
    return found | {"edited": read("new", "edited.xlsx")}


def by_label(sheet):
    return {label.value: cells for label, *cells in sheet.iter_rows(min_row=2)}


def numbers(cells):
    return [np.nan if cell.value in (None, "") else cell.value for cell in cells]


@pytest.mark.parametrize("case", CASES)
@pytest.mark.parametrize("sheet", ["Mean case", "P90 case"])
def test_every_cell_recalculates_to_desims_figure(books, case, sheet):
    written, recalculated = books[case]
    for (label, *own), (_, *live) in zip(written[sheet], recalculated[sheet], strict=True):
        if label.row > 1:
            expected = pytest.approx(
                numbers(own), rel=1e-7, abs=1e-4 * (label.row > 3), nan_ok=True
            )
            assert numbers(live) == expected, label.value


def test_the_mean_case_is_the_cash_flows_of_the_mean_run_and_follows_its_inputs(books):
    mean = logs_of(np.mean(HALF_YEARS, axis=0))
    for book, rate in ((books["worked"][1], 0.08), (books["edited"], 0.03)):
        rows = by_label(book["Mean case"])
        expected = flows(mean, **TERMS | {"discount_rate": rate}).returns
        assert rows["NPV to equity"][0].value == pytest.approx(expected.npv[0])
        assert rows["IRR to equity"][0].value == pytest.approx(expected.irr[0])
        assert rows["Lowest DSCR of a payment"][0].value == pytest.approx(1.5)


def test_each_year_of_the_p90_case_is_the_second_worst_of_eleven(books):
    ebitda = numbers(by_label(books["plain"][1]["P90 case"])["EBITDA"][3:])
    second_worst = np.sort(NOISY.reshape(11, 3, 12).sum(axis=2), axis=0)[1]
    assert np.reshape(ebitda, (3, 12)).sum(axis=1) == pytest.approx(second_worst)
