"""Each row of a case's sheet, with desim's own figures for it."""

from collections.abc import Iterator

import numpy as np

from desim.plugins.arrays import Floats
from finance.accounts.settings import Tax
from finance.accounts.tax import yearly_taxed
from finance.cashflow.results import monthly_line
from finance.cashflow.statement import Statement
from finance.cashflow.workbook.formulas import SECTIONS
from finance.cashflow.workbook.layout import Row
from finance.debt.funding import spending_shares
from finance.months import by_year, trailing

_AS_IN_THE_ACCOUNTS = (
    *("produced_mwh", "revenue", "running_costs", "premiums", "recoveries", "opex", "ebitda"),
    *("working_capital", "depreciation", "tax", "cfads", "interest", "reserve_transfer"),
    *("prepayment", "locked_up", "distribution", "cash_balance", "service", "tax_accrued"),
)


def rows_of(case: Statement) -> Iterator[Row | str]:
    values = _figures(case)
    for heading, rows in SECTIONS.items():
        yield heading
        for name, label, formula, (number_format, total) in rows:
            yield Row(name, label, values[name], formula, number_format, total)


def _figures(case: Statement) -> dict[str, Floats]:
    """By name, from financial close to the last month."""
    funding, flow, count = case.funding, case.waterfall, case.months.count
    early = len(funding.spending)
    before = {name: getattr(funding, name) for name in (*vars(funding), "uses", "equity")}
    before["early_interest"] = before.pop("interest")
    before["phasing"] = spending_shares(case.terms.construction)
    during = _operations(case) | _tax(case) | _loan(case)
    found = {name: np.pad(line, (0, count)) for name, line in before.items()}
    found |= {name: np.pad(line * 1.0, (early, 0)) for name, line in during.items()}

    drawn, blank = np.cumsum(found["drawdown"]), np.full(early, np.nan)
    dscr = np.full(count, np.nan)
    dscr[11 : case.months.whole : 12] = case.dscr[0]
    accrued = found["accrued"][early:]
    to_date, month = np.r_[0, np.cumsum(accrued)], np.arange(count + 1)
    held = min(case.terms.debt.reserve_months if case.terms.debt else 0, count)
    within_run = to_date[np.minimum(month + held, count)] - to_date
    from_start = {
        "net_receivables": case.net_receivables[0],
        "target": case.reserve_targets,
        "beyond": (case.reserve_targets - within_run).round(4),
        "reserve_balance": np.r_[case.opening_reserve, flow.reserve_balance[0]],
    }
    found |= {name: np.pad(line, (early - 1, 0)) for name, line in from_start.items()}
    flows = case.equity_flows[0]
    dated = flows
    if case.terms.discounting == "year_end":
        dated = np.r_[flows[:early], during["year_end"] * by_year(flows[early:])[month[:-1] // 12]]
    return found | {
        "month": np.arange(1.0 - early, count + 1),
        "drawn": drawn,
        "signed": np.r_[drawn[:early], case.loan.balance],
        "debt_balance": np.r_[drawn[:early], flow.debt_balance[0]],
        "period_dscr": np.r_[blank, case.period_dscr[0]],
        "ltm_dscr": np.r_[blank, case.ltm_dscr[0]],
        "dscr": np.r_[blank, dscr],
        "put_off": found["equity"] - case.equity_paid,
        "equity_flows": flows,
        "years": case.years,
        "present_value": flows / (1 + case.terms.discount_rate) ** case.years,
        "dated": dated,
        "gap": np.zeros(early + count),
    }


def _operations(case: Statement) -> dict[str, Floats]:
    lines = {name: monthly_line(case, name)[0] for name in _AS_IN_THE_ACCOUNTS}
    month = np.arange(1, case.months.count + 1)
    is_last, in_hand = month == month[-1], lines["distribution"] + lines["cash_balance"]
    for_tax = np.clip(in_hand + lines["prepayment"], 0, lines["tax_accrued"])
    return lines | {
        "part": case.months.completeness,
        "year": np.ceil(month / 12),
        "for_tax": for_tax,
        "available": in_hand - for_tax,
        "left": in_hand + lines["prepayment"] + lines["reserve_transfer"],
        "repaid": case.waterfall.principal[0] - lines["prepayment"],
        "counted": case.cfads_in_loan[0],
        "claims_owed": is_last * case.claims_owed,
        "interest_owed": is_last * case.interest_owed,
        "closing": is_last * case.closing,
    }


def _tax(case: Statement) -> dict[str, Floats]:
    tax, month = case.terms.tax or Tax(rate=0), np.arange(1, case.months.count + 1)
    year, year_end = (month - 1) // 12, (month % 12 == 0) | (month == month[-1])
    signed, actual = (yearly_taxed(x[0], tax) for x in (case.income_as_signed, case.taxable_income))
    return {
        "year_end": 1.0 * year_end,
        "tax_due": 1.0 * (year_end | (month % (12 // tax.payments_per_year) == 0)),
        "income": case.income_as_signed[0],
        "taxed": np.cumsum(signed)[year],
        "year_tax": tax.rate * signed[year],
        "retaxed": np.cumsum(year_end * actual[year]),
        "extra_tax": np.cumsum(case.waterfall.extra_tax[0]),
    }


def _loan(case: Statement) -> dict[str, Floats]:
    loan, each = case.loan, case.months_each
    less = case.terms.debt.spared_rate if case.terms.debt else 0
    return {name: 1.0 * flags for name, flags in vars(case.dates).items()} | {
        "profile": loan.principal / (loan.amount or 1),
        "balloon": loan.balloon / (loan.amount or 1),
        "undrawn": case.undrawn[:-1],
        "spared": case.dates.due * trailing(case.undrawn[:-1], each) * loan.amount * less / each,
        "signed_interest": loan.interest,
        "signed_service": loan.service,
        "accrued": trailing(loan.service[::-1], each)[::-1] / each,
    }
