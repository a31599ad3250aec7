"""The rows of a case's sheet, in the notation of `layout`: name, label, formula and kind.

A row with no formula is an input. No formula is circular, and each is the same in every column.
"""

from finance.cashflow.workbook.layout import MONEY, TIMES, WHOLE

FLOW, BALANCE, FLAG = (MONEY, True), (MONEY, False), (WHOLE, False)
RATIO, PROFILE = (TIMES, False), ("0.000%;-0.000%;-", True)
"""Each is a number format, and whether the row has a total."""


def _trailing(row: str, months: str) -> str:
    return f'SUMIF({{month^}},">"&({{month}}-{months}),{{{row}^}})'


def _cover(months: str, when: str) -> str:
    return f'IF({when},{_trailing("counted", months)}/{_trailing("service", months)},"")'


def _unpaid(row: str, lag: str) -> str:
    """A month's share that is still unpaid is its delay less its age, held between 0 and 1."""
    wait = f"[{lag}]-{{month}}+{{month^}}"
    earlier = f"[operating]*MAX([{lag}]-{{month}},0)*AVERAGEIF({{year:}},1,{{{row}:}})"
    return f"IF({{month}}<0,0,SUMPRODUCT({{{row}^}}*(ABS({wait})-ABS({wait}-1)+1)/2)+{earlier})"


_TO_YEAR_END = 'SUMIF({year:},"<="&{year},{income:})'
_WITH_SAVING = "SUM({income^})+SUM({signed_interest^})-SUM({interest^})"

SECTIONS: dict[str, list[tuple[str, str, str, tuple[str, bool]]]] = {
    "Timing": [
        ("month", "Month of operation", "", ("0", False)),
        ("part", "Share of the month that is run", "", RATIO),
        ("year", "Operating year", "MAX(ROUNDUP({month}/12,0),0)", FLAG),
        ("year_end", "Year ends", "({month}>0)*OR(MOD({month},12)=0,{month}=[last])", FLAG),
        ("tax_due", "Tax is due", "({month}>0)*OR(MOD({month},[tax_each])=0,{year_end}=1)", FLAG),
        ("due", "Loan is due", "({part}=1)*({month}<=[tenor])*(MOD({month},[each])=0)", FLAG),
        ("paid_out", "Equity may be paid", "MAX({due},1*({month}>[tenor]))", FLAG),
        ("serviced", "Counts in DSCR", "({month}>[idle])*({month}<=[tenor])", FLAG),
    ],
    "Operations": [
        ("produced_mwh", "Energy, MWh, for information", "", FLOW),
        ("revenue", "Revenue", "", FLOW),
        ("running_costs", "Running costs", "", FLOW),
        ("premiums", "Premiums", "", FLOW),
        ("recoveries", "Recoveries", "", FLOW),
        ("opex", "Opex", "{running_costs}+{premiums}-{recoveries}", FLOW),
        ("ebitda", "EBITDA", "{revenue}-{opex}", FLOW),
        (
            "net_receivables",
            "Receivables less payables",
            f"{_unpaid('revenue', 'receivable')}-{_unpaid('opex', 'payable')}",
            BALANCE,
        ),
        (
            "working_capital",
            "Rise in working capital",
            "({month}>0)*({net_receivables}-{net_receivables<})",
            FLOW,
        ),
    ],
    "Sources and uses before operation": [
        ("phasing", "Share of the cost that is spent", "", PROFILE),
        ("spending", "Capex, or the price paid", "[cost]*{phasing}", FLOW),
        (
            "net_debt_taken_over",
            "Loan taken over, less its reserve",
            "({month}=0)*[taken_over]*([loan]-{target})",
            FLOW,
        ),
        ("early_interest", "Interest during construction", "({month}<=0)*[rate]/12*{drawn<}", FLOW),
        (
            "fees",
            "Fees",
            "IF({month}=-[building],[upfront]*[loan],[standby]/12*([loan]-{drawn<}))",
            FLOW,
        ),
        ("reserve", "Opening reserve", "({month}=0)*{target}", FLOW),
        (
            "uses",
            "Uses",
            "{spending}+{net_debt_taken_over}+{early_interest}+{fees}+{reserve}",
            FLOW,
        ),
        (
            "drawn",
            "Loan drawn to date",
            "IF({month}>=0,[loan],MEDIAN(0,[loan],IF([first]=1,SUM({uses^})-MAX([funded]-[loan],0),"
            "SUM({uses^})*[loan]/MAX([funded],[loan],1))))",
            BALANCE,
        ),
        ("drawdown", "Drawdown", "{drawn}-{drawn<}", FLOW),
        ("equity", "Equity paid in", "{uses}-{drawdown}", FLOW),
    ],
    "The loan as signed": [
        ("profile", "Share repaid", "", PROFILE),
        ("balloon", "Of which the balloon", "", PROFILE),
        ("signed", "Balance", "IF({month}<=0,{drawn},{signed<}-[loan]*{profile})", BALANCE),
        ("undrawn", "Share of the loan that later turbines have yet to draw", "", RATIO),
        (
            "spared",
            "Interest spared on that share, less its fee",
            f"{{due}}*([rate]-[standby])/12*[loan]*{_trailing('undrawn', '[each]')}",
            FLOW,
        ),
        (
            "signed_interest",
            "Interest as signed",
            "MAX({due}*[rate]*[each]/12*[loan]*(1-SUM({profile^})+{profile})-{spared},0)",
            FLOW,
        ),
        (
            "signed_service",
            "Service as signed",
            "{signed_interest}+[loan]*({profile}-{balloon})",
            FLOW,
        ),
        (
            "accrued",
            "Service accrued",
            '({month}>0)*SUMIFS({signed_service:},{month:},">="&{month},{month:},"<"&({month}+[each]))'
            "/[each]",
            FLOW,
        ),
        ("beyond", "Reserve for payments after the run", "", BALANCE),
        (
            "target",
            "Reserve target",
            '({month}>=0)*SUMIFS({accrued:},{month:},">"&{month},{month:},"<="&({month}+[held]))'
            "+{beyond}",
            BALANCE,
        ),
    ],
    "Tax": [
        (
            "depreciation",
            "Depreciation",
            "({month}<=[life])*{part}*([tax_base]+SUM({early_interest:})+SUM({fees:}))/MAX([life],1)",
            FLOW,
        ),
        (
            "income",
            "Taxable income, if nothing is prepaid",
            "{ebitda}-{depreciation}-{signed_interest}",
            FLOW,
        ),
        (
            "taxed",
            "Taxed up to the year's end",
            f"IF([carried]=1,MAX({{taxed<}},{_TO_YEAR_END}-[losses],0),{_TO_YEAR_END})",
            BALANCE,
        ),
        (
            "year_tax",
            "The year's tax",
            "IF({year}={year<},{year_tax<}+0,[tax_rate]*({taxed}-{taxed<}))",
            BALANCE,
        ),
        (
            "retaxed",
            "Taxed to date, with interest saved",
            f"IF({{year_end}}=0,{{retaxed<}}+0,IF([carried]=1,MAX({{retaxed<}},{_WITH_SAVING}-[losses],0),"
            f"{_WITH_SAVING}))",
            BALANCE,
        ),
        (
            "extra_tax",
            "Tax to date on interest saved",
            "IF({year_end}=0,{extra_tax<}+0,[tax_rate]*({retaxed}-{taxed}))",
            BALANCE,
        ),
        (
            "tax",
            "Tax paid",
            "{year_tax}*{tax_due}/MAX(SUMIF({year:},{year},{tax_due:}),1)+{extra_tax}-{extra_tax<}",
            FLOW,
        ),
        (
            "tax_accrued",
            "Tax accrued towards the next instalment",
            "(1-{tax_due})*MAX({year_tax},0)/MAX(SUMIF({year:},{year},{tax_due:}),1)"
            "*MOD({month},[tax_each])/MEDIAN(1,[tax_each],[last]-{month}+MOD({month},[tax_each]))",
            BALANCE,
        ),
    ],
    "Waterfall": [
        ("cfads", "CFADS", "{ebitda}-{working_capital}-[after_tax]*{tax}", FLOW),
        ("interest", "Interest", "MAX({due}*[rate]*[each]/12*{debt_balance<}-{spared},0)", FLOW),
        ("repaid", "Principal due", "MIN([loan]*{profile},{debt_balance<}+0)", FLOW),
        (
            "left",
            "Cash after debt service",
            "{cash_balance<}+{ebitda}-{working_capital}-{tax}-{interest}-{repaid}",
            BALANCE,
        ),
        (
            "reserve_balance",
            "Reserve account",
            "IF({month}<=0,{reserve},MEDIAN(0,{reserve_balance<}+{left},"
            "IF({paid_out}=1,{target}*({debt_balance<}-{repaid}>0.005),{reserve_balance<})))",
            BALANCE,
        ),
        (
            "reserve_transfer",
            "To the reserve",
            "({month}>0)*({reserve_balance}-{reserve_balance<})",
            FLOW,
        ),
        ("for_tax", "Held for tax", "MEDIAN(0,{left}-{reserve_transfer},{tax_accrued})", BALANCE),
        (
            "prepayment",
            "Cash sweep",
            "{due}*{serviced}*MEDIAN(0,[sweep]*({left}-{reserve_transfer}-{for_tax}),"
            "{debt_balance<}-{repaid})",
            FLOW,
        ),
        (
            "debt_balance",
            "Loan balance",
            "IF({month}<=0,{drawn},{debt_balance<}-{repaid}-{prepayment})",
            BALANCE,
        ),
        (
            "available",
            "Cash for equity",
            "{left}-{reserve_transfer}-{for_tax}-{prepayment}",
            BALANCE,
        ),
        (
            "locked_up",
            "Locked up",
            "IF(AND([lock_up]>0,{service}>0.005,{debt_balance}>0.005),1*({ltm_dscr}<[lock_up]*(1-1E-9)),0)",
            FLAG,
        ),
        (
            "distribution",
            "Distribution",
            "IF({paid_out}>{locked_up},{available},MIN({available},0))",
            FLOW,
        ),
        ("cash_balance", "Cash in hand", "{available}-{distribution}+{for_tax}", BALANCE),
    ],
    "Cover ratios": [
        ("counted", "CFADS that counts", "{cfads}*{serviced}*({debt_balance<}>0.005)", FLOW),
        (
            "service",
            "Debt service",
            "{serviced}*({interest}+MIN([loan]*({profile}-{balloon}),{debt_balance<}+0))",
            FLOW,
        ),
        ("period_dscr", "DSCR of the payment", _cover("[each]", "{service}>0.005"), RATIO),
        ("ltm_dscr", "DSCR of the last twelve months", _cover("12", "{service}>0.005"), RATIO),
        (
            "dscr",
            "DSCR of the year",
            _cover("12", f"AND(MOD({{month}},12)=0,{{part}}=1,{_trailing('service', '12')}>0.005)"),
            RATIO,
        ),
    ],
    "Returns": [
        ("claims_owed", "Claims paid after the run, net of tax", "", FLOW),
        (
            "interest_owed",
            "Interest since the last payment",
            "({month}=[last])*{debt_balance}*[rate]/12*(SUM({part:})-[each]*SUM({due:}))",
            FLOW,
        ),
        (
            "closing",
            "Freed at the end",
            "({month}=[last])*({cash_balance}+{reserve_balance}+{net_receivables}+{claims_owed}"
            "+[terminal]-[removal]-{debt_balance}-{interest_owed})",
            FLOW,
        ),
        ("put_off", "Equity put off until later turbines come, as solved", "", FLOW),
        (
            "equity_flows",
            "Cash flow to equity",
            "{distribution}+{closing}-{equity}+{put_off}",
            FLOW,
        ),
        (
            "years",
            "Years from financial close",
            "([building]+MIN({month},0))/12+IF([yearly]=1,MIN({year},SUM({part:})/12),SUM({part^})/12)",
            RATIO,
        ),
        ("present_value", "Present value", "{equity_flows}/(1+[discount])^{years}", FLOW),
        (
            "dated",
            "Cash flow when it counts, for IRR",
            "IF([yearly]*{year}>0,{year_end}*SUMIF({year:},{year},{equity_flows:}),{equity_flows})",
            FLOW,
        ),
        (
            "gap",
            "Sources less uses",
            "{revenue}+{drawdown}+{equity}-{uses}-{opex}-{working_capital}-{tax}-{interest}-{repaid}"
            "-{prepayment}-{reserve_transfer}-{distribution}-{cash_balance}+{cash_balance<}",
            FLOW,
        ),
    ],
}
