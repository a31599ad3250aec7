"""The findings, and what the figures rest on, in sentences."""

from desim.plugins import Block, Table, numbers
from finance.cashflow.projection import BASE
from finance.covers.settings import Insurance, Pricing
from finance.insurance.losses.rows import UNNAMED
from finance.insurance.plan import INSURED_CURVE, Plan
from finance.insurance.report.curve_blocks import form, main_curve
from finance.insurance.report.wording import (
    LOSS_NAMES,
    between,
    capitalised,
    described,
    principle_name,
    records,
)
from finance.insurance.results import InsuranceResults

_LONGEST_QUOTED = 200


def findings(results: InsuranceResults) -> list[str]:
    """Each is left out where its table is empty."""
    return [
        text
        for find in (_premium, _insured, _loss, _cost_benefit, _tail)
        if (text := find(results))
    ]


def _loss(results: InsuranceResults) -> str:
    if (name := main_curve(results)) is None:
        return ""
    shown, (curve, _) = form(results, name), results.plan.curves[name]
    named = results.plan.settings.curves
    subject = f"The curve '{name}'" if named else capitalised(LOSS_NAMES[curve.loss])
    (row,) = records(results.curves, curve=name)
    points = records(results.exceedance, curve=name)
    points = [point for point in points if point.return_period <= _LONGEST_QUOTED]
    yearly = f"{shown(row.average_annual_loss)} a year"
    average = shown(row.mean) if curve.largest_occurrence else yearly
    # A run's own page also values lost energy, at the scenario's flat price.
    basis = "" if curve.loss == "lost_mwh" else ", under the financial terms"
    text = f"{subject}{basis}: {average} on average"
    if points:
        worst = points[-1]
        rarity = f"one {curve.period} in {numbers.plain(worst.return_period)}"
        text += f", and more than {shown(worst.loss)} in {rarity}"
    return text + "."


def _premium(results: InsuranceResults) -> str:
    return " ".join([_price(results), *results.beside_premium])


def _price(results: InsuranceResults) -> str:
    if results.covers.empty:
        return ""
    money, alone = results.money, len(results.covers) == 1
    row = records(results.covers if alone else results.programme)[-1]
    subject = f"'{row.cover}'" if alone else f"The programme of {len(results.covers)} covers"
    if not row.expected_payout:
        return f"{subject} never pays in these runs, so they cannot price it."
    if row.premium == row.expected_payout:
        return f"{subject} has a fair premium, with no load, of {money(row.premium)} a year."
    paid, premium = money(row.expected_payout), money(row.premium)
    return f"{subject} pays {paid} a year on average, for a premium of {premium}."


def _insured(results: InsuranceResults) -> str:
    points = records(results.exceedance, curve=INSURED_CURVE)
    points = [point for point in points if point.return_period <= _LONGEST_QUOTED and point.loss]
    if not points:
        return ""
    worst, money = points[-1], results.money
    band = between(worst.loss_low, worst.loss_high, money)
    return (
        f"The insured loss reaches {money(worst.loss)} in one year in "
        f"{numbers.plain(worst.return_period)} (95% interval {band})."
    )


def _tail(results: InsuranceResults) -> str:
    rows = records(results.tail, curve=main_curve(results) or "", by="component")
    if not rows or rows[0].name == UNNAMED:
        return ""
    worst, overall = numbers.share(rows[0].tail_share, 0), numbers.share(rows[0].overall_share, 0)
    return (
        f"The largest part of the worst periods is '{rows[0].name}': "
        f"{worst} of their loss, against {overall} overall."
    )


def _cost_benefit(results: InsuranceResults) -> str:
    rows = records(results.worth_buying)
    if not rows or not rows[0].mean_cfar_year > 0 or not rows[-1].premium:
        return ""
    money = results.money
    return (
        f"Buying it takes a year's cash flow at risk from {money(rows[0].mean_cfar_year)} to "
        f"{money(rows[-1].mean_cfar_year)}, and changes NPV by {money(rows[-1].npv_difference)}."
    )


def method(results: InsuranceResults) -> list[Block]:
    rows = [[p.name, described(p.cover, results.currency)] for p in results.plan.policies]
    terms = Table("The covers", ["Cover", "Terms"], rows, text_columns=2)
    return [*([terms] if rows else []), *assumptions(results)]


def assumptions(results: InsuranceResults) -> list[str]:
    plan = results.plan
    money = "Losses, deductibles, limits and premiums are in the money of "
    money += f"{plan.calendar.start:%Y-%m-%d}, as if every term were indexed to inflation."
    sentences = [money, _losses(plan), _sample(plan)]
    if plan.policies:
        sentences.append(f"{_pricing(plan.settings.pricing)} {_timing(plan.settings)}")
    if plan.source.logs.manifest:
        return [*sentences, _events(plan)]
    if not plan.has_costs:
        sentences.append("The logs have no costs, so no repair cost or cash flow is shown.")
    elif plan.source.logs.has("jobs") and plan.completed.unassigned:
        part = LOSS_NAMES[plan.completed.unassigned[-1]]
        sentences.append(f"The logs tie no {part} to an occurrence, so it counts only in sums.")
    return [*sentences, "No loss worse than those in the logs is allowed for."]


def _events(plan: Plan) -> str:
    if events := (plan.source.logs.scenario or {}).get("events"):
        names = numbers.listed(f"'{name}'" for name in events)
        return f"No event hits many assets at once, other than {names}."
    return "The scenario has no events, so no storm, lightning or ship hits many assets at once."


def _losses(plan: Plan) -> str:
    valuation, rate = plan.source.valuation, plan.settings.labour_per_hour
    name = valuation.projection.name
    strategy = "" if name == BASE else f" under the strategy '{name}'"
    labour = f"labour at {numbers.money(rate, valuation.currency)} an hour" if rate else "no labour"
    if plan.source.logs.manifest:
        repairs = "A repair costs its parts and hired vessels"
    else:
        repairs = "Repair cost is the costs that have a job or, if none has, all but standing costs"
    price = numbers.money(valuation.mean_price_per_mwh, valuation.currency)
    return (
        f"Lost energy is valued at what it would have earned in its month{strategy}: {price} a "
        f"MWh in the mean month. {repairs}, with {labour} added."
    )


def _sample(plan: Plan) -> str:
    years = plan.calendar.years.year + 1
    if not len(years):
        return (
            "The logs hold no whole year. Yearly figures scale up the whole weeks or months, "
            "whatever their season."
        )
    blocks = "whole runs" if plan.runs > 1 else "the record's years, taken as independent"
    return (
        f"Only whole periods count; the whole operating years are {years[0]} to {years[-1]}. "
        f"Intervals and bands come from {blocks}."
    )


def _timing(settings: Insurance) -> str:
    months = settings.settlement_months
    delay = f"{numbers.count(months, 'month')} after" if months else "as soon as"
    return (
        "It is paid monthly while a cover is in force. "
        f"A claim is paid {delay} its period, repair or indemnity ends."
    )


def _pricing(pricing: Pricing) -> str:
    expenses = f"expenses of {numbers.plain(100 * pricing.expense_ratio)}% of the premium"
    if pricing.chosen is None:
        return f"The premium is the expected payout with no load, and {expenses}."
    principle = principle_name(pricing.chosen)
    load = numbers.plain(pricing.loads[pricing.chosen])
    return f"The premium follows the {principle} principle with a load of {load}, and {expenses}."
