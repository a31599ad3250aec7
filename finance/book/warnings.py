"""What an underwriter should know before relying on a book's figures."""

from desim.plugins import numbers, warn
from finance.book.results import CAPITAL_PERIOD, BookResults
from finance.insurance.losses.curves import FEWEST_BEYOND

_FEWEST_CLAIMS = 10
_STEADY_TAIL_YEARS = 20


def warn_of_book(results: BookResults) -> None:
    _warn_of_short_tail(results)
    _warn_of_what_is_shared(results)
    chances = results.reinsurance.set_index("layer")["probability"]
    for name, layer in results.settings.reinsurance.items():
        claims = round(chances[name] * results.years)
        if layer.per_occurrence and not results.year_losses["largest_occurrence"].any():
            warn(
                f"'{name}' pays by occurrence, and no farm's cover paid on one. Covers that pay by "
                "period reach only a layer on the year: remove per_occurrence.",
                code="no-effect",
            )
        elif claims < _FEWEST_CLAIMS:
            warn(
                f"Too few claims to price from: the reinsurance '{name}' pays in {claims} of "
                f"{numbers.count(results.years, 'year')}. It is not free of risk, and the "
                "net result may leave out much of its cost. Raise --runs.",
                code="few-claims",
            )


def _warn_of_short_tail(results: BookResults) -> None:
    period, held = results.return_period, numbers.count(results.years, "year")
    per_run = len(results.plan.calendar.years)
    if period != CAPITAL_PERIOD:
        shown = f"the tail here is that of 1 in {period}" if period else "no tail is shown"
        least = -(-FEWEST_BEYOND * CAPITAL_PERIOD // per_run)
        warn(
            f"The claims of {held} cannot show the year of 1 in {CAPITAL_PERIOD}, so {shown}. "
            f"That year needs at least {least:,} runs.",
            code="few-runs",
        )
    if period and results.years / period < _STEADY_TAIL_YEARS:
        warn(
            f"The farms' shares and the gain rest on the worst {results.years / period:.0f} years, "
            "and even their intervals are rough. Before you allocate capital by them, raise "
            f"--runs to {-(-_STEADY_TAIL_YEARS * CAPITAL_PERIOD // per_run):,}.",
            code="few-runs",
        )


def _warn_of_what_is_shared(results: BookResults) -> None:
    logs = [plan.source.logs for plan in results.plans.values()]
    if len(logs) < 2 or not all(own.manifest for own in logs):
        return
    shared = results.shared[results.shared["farms"] > 1]
    skies = {(own.manifest.together or {}).get("sky") for own in logs if own.manifest}
    if shared.empty:
        warn(
            "No event or serial defect has one name at two farms, so nothing but weather and "
            "prices joins their claims. That overstates the gain from diversification. Give a "
            "storm or a defect that they have in common the same name at each.",
            code="nothing-shared",
        )
    elif len(skies) > 1 or None in skies:
        warn(
            "The farms were not simulated together, so each has its own draw of "
            f"{numbers.listed(map(repr, shared['name']))}. That understates the book's tail. Give "
            "each farm its scenario in place of logs.",
            code="nothing-shared",
        )
