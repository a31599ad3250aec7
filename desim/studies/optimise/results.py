"""What a search finds: each candidate's figures, the winner and the efficient front."""

import math
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from desim.report.intervals import Estimate
from desim.studies.optimise.race import Standing
from desim.studies.optimise.settings import SearchSettings
from desim.studies.variants.loading import Variants
from desim.studies.variants.results import VariantRuns, difference, variant_row, variants_frame
from desim.studies.variants.unfinished import moves_gap, puts_off


@dataclass(frozen=True)
class SearchResults:
    settings: SearchSettings
    variants: Variants
    standing: Standing
    raced: dict[str, VariantRuns]
    fresh: dict[str, VariantRuns]
    """The finalists and the scenario as given, on runs that the race never saw."""
    best: str
    given: str | None
    """The name of the scenario as given, if it can run. It need not be a candidate."""
    changes: dict[str, list[str]]
    """From the scenario as given, or else from the first candidate."""

    @cached_property
    def ruled_out(self) -> dict[str, str]:
        """Why each that does not qualify does not, on its own latest runs."""
        latest = {name: self.raced[name] for name in self.order} | self.fresh
        floors = self.settings.floors
        return {name: reason for name, own in latest.items() if (reason := floors.reason(own))}

    @property
    def total_runs(self) -> int:
        return sum(self.standing.runs.values()) + len(self.fresh) * self.settings.fresh_runs

    @property
    def exhaustive_runs(self) -> int:
        return len(self.raced) * self.settings.runs

    @cached_property
    def order(self) -> list[str]:
        """The best, the others that were measured again, then the rest."""
        return sorted(self.standing.runs, key=lambda n: (n != self.best, n not in self.fresh))

    @cached_property
    def kpis(self) -> dict[str, dict[str, Estimate]]:
        """A candidate that left the race has the best one's figures, plus its gap from them.

        Its own few runs may all have been mild or all harsh, and the gap is free of that.
        """
        found = {name: own.kpis for name, own in self.fresh.items()}
        for name in self.raced.keys() - found.keys():
            own, best = self.shared(name)
            found[name] = {
                kpi: _possible(kpi, level.mean + own.kpis[kpi].mean - best.kpis[kpi].mean)
                for kpi, level in found[self.best].items()
            } | {"service_completion": self.raced[name].services.completion}
        return found

    @cached_property
    def front(self) -> list[str]:
        """The candidates that qualify, and that no other beats on both cost and tail cost."""
        efficient, least_risk = [], math.inf
        for name in sorted(self.order, key=self.cost_and_risk):
            risk = self.cost_and_risk(name)[1]
            if name not in self.ruled_out and name not in self.putting_off and risk < least_risk:
                efficient.append(name)
                least_risk = risk
        return efficient

    def table(self) -> pd.DataFrame:
        rows = {
            name: variant_row(self.kpis[name], self.gap(name, "total_cost"))
            | {
                "runs": self.runs(name),
                "confirmed": name in self.fresh,
                "on_front": name in self.front,
                "backlog_growing": self.fresh.get(name, self.raced[name]).backlog_growing,
                "qualifies": name not in self.ruled_out,
                "ruled_out": self.ruled_out.get(name, ""),
            }
            for name in self.order
        }
        return variants_frame(
            self.variants, rows, [*self.order, *self.variants.refused], self.changes
        )

    @cached_property
    def putting_off(self) -> list[str]:
        """Those that qualify, and cost less than the best only by what they leave open."""
        names = [name for name in dict.fromkeys([*self.fresh, *self.order]) if name != self.best]
        names = [name for name in names if name not in self.ruled_out]
        return [name for name in names if puts_off(*self.shared(name), self.settings.kpi)]

    @cached_property
    def is_settled(self) -> bool:
        """Whether the repairs left open are shown, as they are if they move a gap much."""
        gaps = (moves_gap(*self.shared(name), self.settings.kpi) for name in self.fresh)
        return bool(self.putting_off) or any(gaps)

    def cost_and_risk(self, name: str) -> tuple[float, float]:
        return self.kpis[name]["total_cost"].mean, self.kpis[name]["total_cost_cvar"].mean

    def gap(self, name: str, kpi: str) -> Estimate:
        """How much more than the best."""
        return difference(*self.shared(name), kpi)

    def runs(self, name: str) -> int:
        """How many runs its figures rest on."""
        return len(self.shared(name)[0])

    def shared(self, name: str) -> tuple[VariantRuns, VariantRuns]:
        """Its runs, and the same runs of the best."""
        if name in self.fresh:
            return self.fresh[name], self.fresh[self.best]
        runs = min(len(self.raced[name]), len(self.raced[self.best]))
        return self.raced[name].first(runs), self.raced[self.best].first(runs)


def _possible(kpi: str, value: float) -> Estimate:
    return Estimate(min(max(value, 0.0), 1.0 if kpi.startswith("availability") else math.inf))
