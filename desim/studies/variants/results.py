"""What a study keeps of the runs of each variant, and its rows of `variants.csv`."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from desim.inputs.arrays import Floats
from desim.report import intervals
from desim.report.intervals import Estimate
from desim.runner.kpis import estimate_kpis, per_run_kpis
from desim.runner.services import SERVICE_MEASURES, Services
from desim.studies.run.backlog import backlog_trend, years_building
from desim.studies.variants.axes import shown
from desim.studies.variants.loading import Variants

BAD_YEAR_LEVEL = 0.95

_BY_YEAR = ("om_cost_by_year", "lost_mwh_by_year")
_BY_MONTH = ("open_jobs_by_month", "lost_mwh_by_month")
_PARTS = ("cost_by_category", "lost_mwh_by_cause", "lost_hours_by_cause", "lost_mwh_by_root_cause")
MEASURES = ("farm", "turbine_hours_by_year", *_BY_YEAR, *_BY_MONTH, *_PARTS, *SERVICE_MEASURES)
_FIRST = ("availability_time", "availability_energy", "om_cost", "total_cost")
_LATER = ("lost_revenue", "om_cost_per_mwh", "total_cost_q95", "total_cost_cvar")


@dataclass(frozen=True)
class VariantRuns:
    totals: pd.DataFrame
    """Rows of the `totals` log."""
    price_per_mwh: float

    def __len__(self) -> int:
        return len(self.per_run)

    def first(self, runs: int) -> "VariantRuns":
        kept = self.totals["run"].isin(self.per_run.index[:runs])
        return VariantRuns(self.totals[kept], self.price_per_mwh)

    @cached_property
    def per_run(self) -> pd.DataFrame:
        return per_run_kpis(self.totals, self.price_per_mwh)

    @cached_property
    def yearly_cost(self) -> Floats:
        """O&M cost plus lost revenue, as runs × years."""
        om_cost, lost_mwh = (self.by(measure).to_numpy(float) for measure in _BY_YEAR)
        return np.asarray(om_cost + self.price_per_mwh * lost_mwh)

    @cached_property
    def kpis(self) -> dict[str, Estimate]:
        return estimate_kpis(self.per_run, self.services) | {
            "total_cost_q95": intervals.quantile(self.yearly_cost, BAD_YEAR_LEVEL),
            "total_cost_cvar": intervals.mean(self.scores("total_cost_cvar")),
            "unfinished_cost": intervals.mean(self.unfinished_cost),
        }

    @cached_property
    def services(self) -> Services:
        return Services.of(self.totals)

    @property
    def backlog_growing(self) -> bool:
        return self.backlog_rise > 0

    @cached_property
    def backlog_rise(self) -> float:
        """In open jobs, from the middle third of the lifetime to the last, if they keep growing."""
        months = self.by("open_jobs_by_month").to_numpy()[:, : 12 * self.years]
        hours = self.by("turbine_hours_by_year").mean()
        built = years_building({str(year): float(own) for year, own in hours.items()})
        trend = backlog_trend(months.reshape(len(self), self.years, 12).mean(axis=2)[:, built:])
        return trend.last - trend.middle if trend and trend.growing else 0.0

    @property
    def years(self) -> int:
        return int(self.yearly_cost.shape[1])

    def scores(self, kpi: str) -> Floats:
        """A value for each run, whose mean is the KPI."""
        if kpi == "total_cost_cvar":
            return tail_scores(self.yearly_cost, BAD_YEAR_LEVEL)
        return self.per_run[kpi].to_numpy(float)

    @cached_property
    def unfinished_cost(self) -> Floats:
        """By run, the least cost of the repairs that are open at its end, spread over its years."""
        return self.yearly("farm").filter(["unfinished_cost"]).sum(axis=1).to_numpy(float)

    def settled(self, kpi: str = "total_cost") -> Floats:
        """The `scores` of a cost with open repairs paid for, so that putting off saves nothing."""
        return self.scores(kpi) + self.unfinished_cost

    def by(self, measure: str) -> pd.DataFrame:
        """Runs × names. A name that a run lacks counts as zero."""
        rows = self.totals[self.totals["measure"] == measure].astype({"name": str})
        wide = rows.pivot(index="run", columns="name", values="value")
        return wide.reindex(self.per_run.index).fillna(0.0)

    def yearly(self, measure: str) -> pd.DataFrame:
        """`by`, for sums over the lifetime, as one year's."""
        return self.by(measure) / self.years


def tail_scores(costs: Floats, level: float) -> Floats:
    """Of runs × years, a score for each run, whose mean is that of the worst `1 − level` of years.

    This is the form of Rockafellar and Uryasev (2000). It lets a tail be paired, and given an
    interval across whole runs, like any mean.
    """
    threshold = np.quantile(costs, level, method="inverted_cdf")
    return np.asarray(threshold + np.maximum(costs - threshold, 0).mean(axis=1) / (1 - level))


def difference(simulated: VariantRuns, reference: VariantRuns, kpi: str = "total_cost") -> Estimate:
    """Run by run, so that shared weather and failures cancel."""
    return intervals.mean(simulated.scores(kpi) - reference.scores(kpi))


def with_ends(name: str, estimate: Estimate) -> dict[str, float]:
    """Three columns. Where there is no interval, its ends are blank."""
    ends = {"": estimate.mean, "_low": estimate.low, "_high": estimate.high}
    return {name + end: float("nan") if value is None else value for end, value in ends.items()}


def variant_row(kpis: Mapping[str, Estimate], difference: Estimate) -> dict[str, Any]:
    return {
        **{name: kpis[name].mean for name in _FIRST},
        **with_ends("difference", difference),
        **{name: kpis[name].mean for name in _LATER},
        **with_ends("total_cost", kpis["total_cost"]),
        **{name: kpis[name].mean for name in ("service_completion", "unfinished_cost")},
    }


def variants_frame(
    variants: Variants,
    rows: Mapping[str, Mapping[str, Any]],
    order: list[str],
    changes: Mapping[str, list[str]],
) -> pd.DataFrame:
    """A variant that could not run has its `reason`, and no figures."""
    figures = pd.DataFrame([{"variant": name, **rows.get(name, {"runs": 0})} for name in order])
    figures = figures[["variant", *next(iter(rows.values()))]]
    figures["reason"] = [variants.refused.get(name, "") for name in order]
    for key in variants.values[order[0]]:
        values = [variants.values[name][key] for name in order]
        figures[key] = [v if type(v) in (int, float) else shown(v) for v in values]
    figures["changes"] = ["; ".join(changes.get(name, ())) for name in order]
    return figures
