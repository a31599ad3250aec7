"""What a reader should know before relying on the cash flows."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from desim.plugins import warn
from desim.plugins.arrays import Floats
from desim.plugins.numbers import count, plain, share
from finance.cashflow.basis import Basis
from finance.cashflow.loan_warnings import warn_of_loan
from finance.cashflow.projection import Projection
from finance.costs.ledger import FUEL, HIRE
from finance.costs.settings import VesselContract
from finance.costs.vessels import periods
from finance.phases import warn_of_building
from finance.prices.market import POWER
from finance.prices.warnings import warn_of_price
from finance.revenue.settings import terms_in_months
from finance.revenue.warnings import warn_of_negative_hours
from finance.risk.measures import runs_needed
from finance.terms import Terms
from finance.values import in_months

_no_effect = partial(warn, code="no-effect")


def warn_of_cash_flows(terms: Terms, projections: Sequence[Projection], shows_p99: bool) -> None:
    basis = projections[0].basis
    _check_sample(terms, projections, shows_p99)
    warn_of_building(basis.logs, terms)
    for model in basis.models:
        warn_of_price(model, basis.months, terms.inflation)
        line = (FUEL, None) if model.name == FUEL else (HIRE, model.name)
        if line in basis.ledger.quantities and not basis.ledger.quantities[line].any():
            _no_effect(f"The logs use no {model.name}, so its price changes nothing.")
    if terms.tax and terms.tax.depreciation_years and not terms.tax_base:
        _no_effect("There is no capex for tax.depreciation_years to write off, so tax is high.")
    for projection in projections:
        warn_of_loan(projection, len(projections) > 1)
        _check_lifetime(projection)
        _check_contracts(projection)
        if projection.basis.logs.seed != basis.logs.seed:
            warn(
                f"The logs of '{projection.name}' have another seed, so its weather and failures "
                "differ, and its differences from other strategies are less precise.",
                code="different-seeds",
            )
    # The checks above built every statement, so each rate that matters has been asked for.
    used = {basis.exchange.home.upper()}.union(*(p.basis.exchange.used for p in projections))
    for currency in sorted(terms.exchange_rates.keys() - used):
        _no_effect(
            f"No money is in {currency}, so its exchange rate changes nothing. Give each price or "
            f"contract in it the key 'currency: {currency}'."
        )


def _check_sample(terms: Terms, projections: Sequence[Projection], shows_p99: bool) -> None:
    basis, loans = projections[0].basis, [each.terms.debt for each in projections]
    levels = [debt.sizing_level for debt in loans if debt and debt.sizing_level]
    tails = {
        **{f"a loan sized on P{plain(100 * level)}": 1 - level for level in levels},
        f"cash flow at risk at {plain(100 * terms.risk.level)}%": 1 - terms.risk.level,
        "the reserve": terms.risk.default_probability,
        **({"a ten-year P99": 0.01} if shows_p99 else {}),
    }
    needs = {name: runs_needed(tail) for name, tail in tails.items()}
    short = ", ".join(f"{name} needs {runs:,}" for name, runs in needs.items() if basis.runs < runs)
    if basis.runs == 1:
        warn(
            "One run has no spread, so it shows no cash flow at risk. Simulate more, or set random "
            "prices and pass --runs.",
            code="few-runs",
        )
    elif short:
        text = f"{basis.runs:,} runs are too few to put ten in every tail: {short}."
        if any(basis.runs < runs_needed(1 - level) for level in levels):
            text += " With fewer, the cash that a loan is sized on tends to be too high."
        warn(text, code="few-runs")
    if basis.runs > basis.logs.runs:
        text = "Every run repeats one history of output and costs; only prices and yield vary."
        warn(text, code="repeated-run")
    if not any(terms.yield_uncertainty.values()):
        warn(
            "No lasting uncertainty in the yield is set, so good and bad years cancel and a "
            "ten-year P90 far understates the risk. Set yield_uncertainty.",
            code="no-yield-uncertainty",
        )
    months = basis.months
    if months.whole < months.count or months.count % 12:
        part = "month and year are" if months.whole < months.count else "year is"
        text = f"The last {part} incomplete: in the statements and NPV, but not in the risk tables."
        warn(text, code="incomplete-period")


def _check_lifetime(projection: Projection) -> None:
    terms, months = projection.terms, projection.basis.months
    if terms.lifetime_years and in_months(terms.lifetime_years) < months.whole:
        warn(
            f"The run outlasts lifetime_years, and NPV counts all of its {months.count} months. "
            "Simulate the lifetime alone.",
            code="run-outlasts-lifetime",
        )
    if terms.is_operating and any(
        c.tariff and not (c.years and c.initial_years) for c in terms.revenue
    ):
        warn(
            "The farm is already operating, but its tariff counts from the start of the run as if "
            "it were new. Set years and initial_years to what is left of each.",
            code="tariff-as-new",
        )


def _check_contracts(projection: Projection) -> None:
    basis, terms = projection.basis, projection.terms
    late = any(first >= basis.months.count for first, _ in terms_in_months(terms.revenue))
    for vessel, contracts in terms.vessel_contracts.items():
        for contract, during in periods(contracts, basis.months):
            late = late or not during.any()
            if during.any():
                _check_charter(basis, vessel, contract, during)
    starts = [in_months(cost.after_years or 0) for cost in terms.other_costs.values()]
    if late or max(starts, default=0) >= basis.months.count:
        _no_effect("A contract begins after the run ends, and changes nothing.")
    warn_of_negative_hours(terms.revenue, basis.market.processes[POWER], basis.output)
    for name, cost in terms.other_costs.items():
        for category in cost.replaces:
            if not basis.ledger.amounts[category, None].any():
                _no_effect(f"The logs hold no {category} costs for '{name}' to replace.")


def _check_charter(basis: Basis, vessel: str, contract: VesselContract, during: Floats) -> None:
    fleet, months, kind = basis.fleet, basis.months, contract.type.replace("_", " ")
    if not contract.pays_every_day:
        chartered = during @ months.between(0, fleet.chartered_months(vessel))
        if fleet.vessels and (chartered or not fleet.on_call(vessel)):
            warn(
                f"The run kept '{vessel}' on hire whether or not it had work, so a {kind} contract "
                "pays for those days too. Waits for a vessel hired on demand are not shown.",
                code="charter-not-simulated",
            )
        return
    hired = float(np.mean(basis.ledger.quantities[HIRE, vessel] @ during) / (months.days @ during))
    held = contract.count or fleet.count(vessel)
    if hired > 1.02 * held:
        warn(
            f"The logs hire {hired:.1f} of '{vessel}' on average, and the {kind} pays for only "
            f"{count(held, 'vessel')}, which understates the cost. Set its count.",
            code="few-chartered-vessels",
        )
    if hired < 0.98 * held and (fleet.keeps_jobs_waiting(vessel) or not fleet.vessels):
        warn(
            f"A {kind} of '{vessel}' would also cut the wait for it, which this run does not show: "
            f"it is on hire {share(hired / held, 0)} of that time. Simulate the charter, and name "
            "that run as the strategy's logs.",
            code="charter-not-simulated",
        )
