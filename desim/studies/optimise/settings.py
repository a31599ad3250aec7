"""What a search is asked for."""

from collections.abc import Mapping
from dataclasses import dataclass

from desim.inputs.errors import bad_input, suggest
from desim.studies.optimise.race import Scores
from desim.studies.variants.floors import Floors
from desim.studies.variants.results import VariantRuns

OBJECTIVES = {"total_cost": "total_cost", "cvar": "total_cost_cvar"}
"""The KPI of each."""


@dataclass(frozen=True)
class SearchSettings:
    objective: str
    floors: Floors
    runs: int
    seed: int

    def __post_init__(self) -> None:
        if self.objective not in OBJECTIVES:
            cause = f"'{self.objective}' is not a choice here"
            raise bad_input(cause, suggest(self.objective, OBJECTIVES), key="--objective")
        if self.runs < 2:
            raise bad_input(
                "one run cannot tell a winner from chance", "Use 2 or more", key="--runs"
            )

    @property
    def kpi(self) -> str:
        return OBJECTIVES[self.objective]

    @property
    def fresh_runs(self) -> int:
        return max(2, self.runs // 2)

    @property
    def fresh_seed(self) -> int:
        return self.seed + 1

    def scores(self, simulated: Mapping[str, VariantRuns]) -> dict[str, Scores]:
        return {
            name: Scores(
                own.settled(self.kpi),
                own.scores("availability_time"),
                own.services.scores,
                own.backlog_rise,
            )
            for name, own in simulated.items()
        }
