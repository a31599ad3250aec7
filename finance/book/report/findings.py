"""A book's results and method in sentences."""

import numpy as np

from desim.plugins import Tile, numbers
from desim.plugins.intervals import Estimate
from finance.book.report.blocks import percent
from finance.book.results import NET, BookResults
from finance.insurance.plan import INSURED_CURVE
from finance.insurance.report.wording import LOSS_NAMES, records


def tiles(results: BookResults) -> list[Tile]:
    shown = {"Mean claims a year": results.sample(INSURED_CURVE).expected_payout()}
    if period := results.return_period:
        shown[f"1-in-{period} year"] = _read(results, INSURED_CURVE, "loss")
        if NET in results.samples:
            shown["The same, net of reinsurance"] = _read(results, NET, "loss")
        if len(results.farms) > 1:
            shown["Diversification gain in the tail mean"] = _estimate(_gain(results), "gain")
    money = results.money
    return [Tile(k, money(v.mean), numbers.interval_note(v, money)) for k, v in shown.items()]


def findings(results: BookResults) -> list[str]:
    money, period = results.money, results.return_period
    gross, *net = records(results.underwriting)
    found = [
        f"The book earns {money(gross.premium)} a year in premium and pays "
        f"{money(gross.expected_payout)} on average. Claims and expenses pass the premium in "
        f"{percent(gross.probability_loss)} of years."
    ]
    if not period:
        return found
    worst = numbers.with_interval(_read(results, INSURED_CURVE, "tail_mean"), money)
    found.append(f"In the years of 1 in {period} or worse it pays on average {worst}.")
    if len(results.farms) > 1:
        found += [_diversification(results), _largest_share(results)]
    for row in net:
        found.append(
            f"Reinsurance costs {money(gross.premium - row.premium)} a year and pays back "
            f"{money(gross.expected_payout - row.expected_payout)} on average. It takes that tail "
            f"mean from {money(gross.tail_mean)} to {money(row.tail_mean)}."
        )
    if unpriced := [f"'{r.layer}'" for r in records(results.reinsurance) if np.isnan(r.premium)]:
        found.append(f"That leaves out the cost of {numbers.listed(unpriced)}, which never paid.")
    return found


def _diversification(results: BookResults) -> str:
    row, money = _gain(results), results.money
    if not row["gain"]:
        return "Holding the farms together gains nothing: their worst years are the same years."
    return (
        f"Held apart, the farms' tail means add up to {money(row['tail_mean_alone'])}. Holding "
        f"them together saves {money(row['gain'])}, "
        f"or {percent(row['capital_saved_share'])} of the capital."
    )


def _largest_share(results: BookResults) -> str:
    first, second, *_ = records(results.farms.sort_values("tail_share", ascending=False))
    share = numbers.with_interval(_estimate(first._asdict(), "tail_share"), percent)
    text = f"{first.farm} makes {share} of the tail"
    text += f", for {percent(first.premium_share)} of the premium."
    if first.tail_share_low <= second.tail_share_high:
        text += f" These runs cannot tell whether that is more than {second.farm} makes."
    return text


def method(results: BookResults) -> list[str]:
    plan = results.plan
    years, (*_, (ground_up, _)) = plan.calendar.years.year + 1, plan.curves.values()
    return [
        f"Operating years {years[0]} to {years[-1]} of each run are priced, in the money of "
        f"{plan.calendar.start:%Y-%m-%d}. A farm's premium is that of all its covers, priced as "
        "one by its own terms. The book's claims are what those covers pay. "
        f"The ground-up loss is all {LOSS_NAMES[ground_up.loss]}, insured or not.",
        *results.weather,
        "Farms that are simulated together share each event and serial defect of one name. A "
        "storm reaches them all within 72 hours, each in its own stormy weather. Each farm draws "
        "its own damage, and has its own vessels.",
        "An event's claims at all the farms are one occurrence. The treaty year of an "
        "occurrence's first claim pays for it all. Payouts by period, "
        "as of an index or a stop loss, are no occurrence, and reach only layers on the year. "
        "Reinstatements are free.",
        "The intervals show only the error from too few runs, and not doubt about the inputs.",
    ]


def _gain(results: BookResults) -> dict[str, float]:
    rows = (row._asdict() for row in records(results.diversification))
    return next(dict(row) for row in rows if row["return_period"] == results.return_period)


def _read(results: BookResults, curve: str, column: str) -> Estimate:
    points = records(results.sample(curve).read_at([results.return_period or 1]))
    return _estimate(points[0]._asdict(), column) if points else Estimate(np.nan)


def _estimate(row: dict[str, float], name: str) -> Estimate:
    low, high = row[f"{name}_low"], row[f"{name}_high"]
    return Estimate(row[name], low, high) if low <= high else Estimate(row[name])
