"""When to stop. The interval is checked at set numbers of runs, whatever the number of workers."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd
import pyarrow.parquet as pq

from desim.inputs.arrays import Floats
from desim.inputs.errors import bad_input, suggest
from desim.inputs.warnings import DesimWarning, gather_warnings, hold_back
from desim.logs.files import part_path
from desim.logs.reading import Logs
from desim.logs.stores import PartStore
from desim.logs.writing import LogWriter
from desim.plugins import Kpi, extensions
from desim.report.intervals import Estimate
from desim.runner.kpis import KPIS, estimate_kpis, per_run_kpis

FIRST_CHECK = 20
"""Fewer runs would too often look precise by luck."""
_FEWEST_MET = 10
"""Of runs with an oversampled loss. An interval knows nothing of a loss that it has hardly met."""
DEFAULT_KPI = "total_cost"
DEFAULT_MOST_RUNS = 10_000
_RUNS_AT_ONCE = 250


@dataclass(frozen=True)
class Precision:
    target: float
    """The half-width of the 95% interval, as a fraction of the estimate."""
    kpi: str
    most_runs: int

    @property
    def of_plugin(self) -> Kpi | None:
        return None if self.kpi in KPIS else extensions("kpi").get(self.kpi)

    def check(self, price_per_mwh: float) -> None:
        if not 0 < self.target < 1:
            cause = f"it must be above 0 and below 1, not {self.target:g}"
            raise bad_input(cause, "It is a fraction: write ±1% as 0.01", key="--precision")
        if self.kpi not in KPIS and not self.of_plugin:
            remedy = suggest(self.kpi, [*KPIS, *extensions("kpi")])
            raise bad_input(f"'{self.kpi}' is not a KPI", remedy, key="--kpi")
        if self.kpi == "lost_revenue" and not price_per_mwh:
            cause = "lost_revenue is always zero, as the scenario has no price_per_mwh"
            raise bad_input(cause, "Set one, or choose another KPI", key="--kpi")

    def runs_needed(self, runs: int, reached: float) -> int:
        """Intervals narrow with the square root of the runs."""
        return math.ceil(runs * min(reached / self.target, 1e6) ** 2)

    def next_check(self, runs: int, reached: float) -> int:
        """For a mean, a little past the estimate, but at most four times the runs that it rests on.

        A plug-in's figure may lie in a tail, where the width of the interval is itself rough. Going
        only halfway each time saves a fifth of the runs.
        """
        needed = self.runs_needed(runs, reached)
        if self.of_plugin:
            hoped = min(max((runs + needed) // 2, math.ceil(1.05 * runs)), 2 * runs)
        else:
            hoped = min(math.ceil(1.05 * needed), 4 * runs)
        return min(max(hoped, runs + 10), self.most_runs)


class PrecisionMeter:
    """The precision of a folder's first runs."""

    def __init__(self, writer: LogWriter, precision: Precision, price_per_mwh: float) -> None:
        self._writer, self._precision, self._price = writer, precision, price_per_mwh
        self._per_run: list[pd.DataFrame] = []
        self._by_run: list[Floats] = []
        self._read = 0
        self.warnings: list[DesimWarning] = []
        """Those that the plug-in raised for every group of runs, and so hold for them all."""

    def reached(self, runs: int) -> float:
        kpi = self._precision.of_plugin
        estimate = self._of_logs(kpi, runs) if kpi else self._of_totals(runs)
        if self.meets_too_few(runs):
            return math.inf
        if estimate.half_width is None or (estimate.half_width and not estimate.mean):
            return math.inf
        return estimate.half_width / abs(estimate.mean) if estimate.half_width else 0.0

    def meets_too_few(self, runs: int) -> bool:
        weights = self._writer.manifest.weights[:runs]
        return bool(weights) and weights.count(1) < _FEWEST_MET

    def _of_logs(self, kpi: Kpi, runs: int) -> Estimate:
        """Each run is shown to the plug-in once."""
        for first in range(self._read, runs, _RUNS_AT_ONCE):
            with gather_warnings(hold_back) as raised:
                logs = self._logs(first, min(first + _RUNS_AT_ONCE, runs))
                self._by_run.append(np.asarray(kpi.by_run(logs), dtype=float))
            earlier = {warning.text for warning in self.warnings}
            self.warnings = [own for own in raised if not first or own.text in earlier]
        self._read = runs
        with gather_warnings(hold_back):  # those that still hold at the end come with the report
            return self._estimate(kpi)

    def _estimate(self, kpi: Kpi) -> Estimate:
        by_run, weights = np.concatenate(self._by_run), self._writer.manifest.weights
        if weights and kpi.weighted:
            return kpi.weighted(by_run, np.array(weights[: len(by_run)], dtype=float))
        return kpi.estimate(by_run)

    def figures(self) -> dict[str, dict[str, float | None]]:
        """Of weighted runs, which nothing else will read: every KPI that their numbers can give."""
        aim = self._precision.of_plugin
        alike = {n: k for n, k in extensions("kpi").items() if aim and k.by_run == aim.by_run}
        found = {name: self._estimate(kpi) for name, kpi in alike.items() if kpi.weighted}
        return {name: own.as_data() for name, own in found.items() if math.isfinite(own.mean)}

    def _logs(self, first: int, stop: int) -> Logs:
        folder, manifest = self._writer.folder, self._writer.manifest
        store = PartStore(folder, manifest.model_copy(update={"runs": stop}), first)
        start, end = pd.Timestamp(manifest.start), pd.Timestamp(manifest.end)
        manifest = manifest.model_copy(update={"runs": stop - first, "oversampled": ()})
        return Logs(store, stop - first, start, end, folder, manifest, first)

    def _of_totals(self, runs: int) -> Estimate:
        """Each run's totals are read once."""
        for first in range(self._read, runs, _RUNS_AT_ONCE):
            group = range(first, min(first + _RUNS_AT_ONCE, runs))
            paths = [part_path(self._writer.folder, "totals", run) for run in group]
            totals = pq.read_table(paths, filters=[("measure", "==", "farm")], partitioning=None)
            self._per_run.append(per_run_kpis(totals.to_pandas(), self._price))
        self._read = runs
        return estimate_kpis(pd.concat(self._per_run))[self._precision.kpi]
