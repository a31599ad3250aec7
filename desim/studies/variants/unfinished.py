"""Whether a variant owes its lead to repairs that the end of the run cuts off."""

from collections.abc import Mapping

from desim.inputs.warnings import warn
from desim.report import intervals
from desim.report.intervals import Estimate
from desim.report.numbers import Format, number
from desim.studies.variants.results import VariantRuns

_LEAST_MORE_JOBS, _LEAST_RATIO = 2.0, 2.0
_SLIGHT = 0.1
"""The share of a difference by which open repairs may move it, and go unmentioned."""
HEADING = "Left open"
CAPTION = (
    f" '{HEADING}' is the least cost of the repairs open at the end, spread over the run's years. "
    "The ranking counts it, and the other columns do not."
)


def settled_gap(own: VariantRuns, winner: VariantRuns, kpi: str = "total_cost") -> Estimate:
    return intervals.mean(own.settled(kpi) - winner.settled(kpi))


def moves_gap(own: VariantRuns, winner: VariantRuns, kpi: str = "total_cost") -> bool:
    """Whether the difference within the run misleads as to what the winner saves."""
    within = (own.scores(kpi) - winner.scores(kpi)).mean()
    return bool(abs((own.unfinished_cost - winner.unfinished_cost).mean()) > _SLIGHT * abs(within))


def puts_off(own: VariantRuns, winner: VariantRuns, kpi: str = "total_cost") -> bool:
    """Whether it costs less than the winner only until each one's open repairs are paid for."""
    is_cheaper = own.scores(kpi).mean() < winner.scores(kpi).mean()
    return bool(is_cheaper and own.settled(kpi).mean() >= winner.settled(kpi).mean())


def put_off_sentence(name: str, own: VariantRuns, winner: VariantRuns, cash: Format) -> str:
    more = (own.unfinished_cost - winner.unfinished_cost).mean() * own.years
    return (
        f"'{name}' costs less within the run only because it puts repairs off: those open at its "
        f"end would cost at least {cash(more)} more to finish."
    )


def warn_of_unfinished_work(winner: str, simulated: Mapping[str, VariantRuns]) -> None:
    """Open repairs are charged only the least that they could cost."""
    left = {
        name: float(own.by("open_jobs_by_month").to_numpy()[:, 12 * own.years - 1].mean())
        for name, own in simulated.items()
    }
    costs = {name: own.scores("om_cost").mean() for name, own in simulated.items()}
    dearer = (name for name in simulated if costs[name] > costs[winner])
    rival = min(dearer, key=left.__getitem__, default=winner)
    if left[winner] > max(left[rival] + _LEAST_MORE_JOBS, _LEAST_RATIO * left[rival]):
        warn(
            f"'{winner}' has {number(left[winner])} jobs open in the last month, against "
            f"{number(left[rival])} for '{rival}'. It leads even with the parts and charters of "
            "its open repairs, but their weather delays and lost energy are not counted. Raise "
            "years, to see whether its lead holds.",
            code="unfinished-work",
        )
