"""Whether a variant owes its lead to repairs that the end of the run cuts off."""

from collections.abc import Mapping

from desim.inputs.warnings import warn
from desim.report.numbers import Format, number
from desim.studies.variants.results import VariantRuns

_LEAST_MORE_JOBS, _LEAST_RATIO = 2.0, 2.0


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
