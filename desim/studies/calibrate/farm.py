"""The scenario that a calibration starts from: the user's, or a stand-in with no logistics."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from desim.inputs.documents import Overrides
from desim.inputs.errors import bad_input
from desim.logs.status.record import Record
from desim.logs.status.spans import HOUR, YEAR, day_of
from desim.scenario.load import scenario_from
from desim.scenario.maintenance import Failure
from desim.scenario.model import Scenario
from desim.studies.calibrate.rates import PRIOR_CV, Prior
from desim.studies.variants.loading import Source, document_of

STAND_IN = (
    "The turbines' rating and power curve, and the weather, are stand-ins. Counts and hours follow "
    "the log; energy and money do not, until you replace them."
)
STAND_IN_MW = 2
_CURVE = [[3, 0], [5, 170], [7, 560], [9, 1250], [11, 1870], [12.5, 2000], [25, 2000]]


@dataclass(frozen=True)
class Farm:
    scenario: Scenario
    is_stand_in: bool
    prior: Scenario | None
    """Given apart from the scenario, whose own rates are the prior of any mode that this lacks."""

    @property
    def known(self) -> dict[str, tuple[Failure, Scenario]]:
        """The modes that a log of turbines' stops could show, each with its source."""
        sources = [self.scenario, *([self.prior] if self.prior else [])]
        return {
            name: (failure, source)
            for source in sources
            for name, failure in source.failures.items()
            if failure.asset == "turbine" and failure.capacity_lost == 1
        }

    def priors(self, years: float) -> dict[str, Prior]:
        """Each known mode's mean rate over the first `years` of operation."""
        priors = {}
        for name, (failure, source) in self.known.items():
            if per_year := _mean_rate(failure, years) * source.reliability.rate_factor:
                spread = (1 + failure.rate_cv**2) * (1 + source.reliability.rate_cv**2) - 1
                priors[name] = Prior(per_year, spread**0.5 or PRIOR_CV)
        return priors

    @property
    def usual_visit(self) -> dict[str, Any]:
        """The vessel and team of the scenario's commonest repair; empty if none needs a vessel."""
        own = (f for f in self.scenario.failures.values() if f.vessel and f.asset == "turbine")
        usual = max(own, key=lambda failure: failure.highest_per_year, default=None)
        keys = {"vessel", "technicians", "crew", "organisation_hours"}
        return usual.model_dump(mode="json", include=keys, exclude_defaults=True) if usual else {}


def _mean_rate(failure: Failure, years: float) -> float:
    if part := failure.weibull:
        young = (years / part.scale_years) ** part.shape / years
        return float(
            min(young, part.mean_per_year) if part.shape > 1 else max(young, part.mean_per_year)
        )
    rates = np.take(failure.per_year or (0.0,), np.arange(max(1, round(years))), mode="clip")
    return float(rates.mean())


def farm_for(
    record: Record, scenario: Source | None, prior: Source | None, overrides: Overrides
) -> Farm:
    given = scenario_from(
        document_of(_stand_in(record) if scenario is None else scenario, overrides)
    )
    if given.turbines < len(record.turbines):
        cause = (
            f"the log has {len(record.turbines):,} turbines, and the scenario {given.turbines:,}"
        )
        raise bad_input(cause, "Use a scenario of the farm that the log is from", key="--scenario")
    return Farm(
        given, scenario is None, None if prior is None else scenario_from(document_of(prior))
    )


def _stand_in(record: Record) -> dict[str, Any]:
    planned = record.stops.loc[record.stops["kind"] == "planned", "hours"].sum()
    monthly = round(float(planned / record.observed_years / 12), 3)
    return {
        "name": "Calibrated farm",
        "assumptions": [STAND_IN],
        "start": day_of(record.end + YEAR - 7 * HOUR).replace(month=1, day=1).isoformat(),
        "years": 10,
        "weather": {"model": "norfolk"},
        "farm": {
            "turbines": len(record.turbines),
            "rated_mw": STAND_IN_MW,
            "hub_height_m": 80,
            "power_curve": _CURVE,
        },
        "services": {"planned": {"every_months": 1, "work_hours": monthly}} if monthly else {},
    }
