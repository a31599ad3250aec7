"""`Logs`: a run's folder or a user's own tables, read a few runs at a time."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import ArrayLike

from desim.inputs.arrays import Floats
from desim.inputs.display import facts_html
from desim.inputs.errors import bad_input, suggest
from desim.inputs.paths import note_input
from desim.inputs.warnings import note_assumptions, warn
from desim.logs.farms import FarmStore, manifest_of_farm
from desim.logs.files import MANIFEST, TABLES, sizes_mark
from desim.logs.manifest import Manifest, read_manifest
from desim.logs.schema import SPAN_TABLES
from desim.logs.stores import MemoryStore, PartStore
from desim.logs.words import fixed_word

_ROWS_A_BATCH = 200_000
_UNEQUAL = "The runs are not equally likely: weigh each by manifest.weights"
_TIME_OF = {
    "jobs": "raised",
    "downtime": "start",
    "costs": "time",
    "days": "date",
    "vessels": "start",
}


@dataclass(frozen=True, eq=False)
class Logs:
    """The event logs of many runs, from `read_logs` or `desim.simulate`.

    The tables are `jobs`, `downtime`, `costs`, `days`, `vessels` and `totals`. Each of those
    attributes reads all runs into a DataFrame. A method's `name` is one of them.

    Attributes:
        runs: How many runs there are. They count from 0.
        start: Midnight before the first day.
        end: Midnight after the last day.
        folder: Where the files are, if anywhere.
        manifest: How the runs were made. It is None for your own tables, as is all that it gives:
            `seed`, `scenario`, `currency`, `turbines` and `capacity_mw`.
        first_run: The number that run 0 has in the folder. It is 0, but for the logs that a `Kpi`
            is shown. Add it to a run's number to key a random stream.

    Example:
        >>> desim.read_logs("out").costs.groupby("category")["amount"].sum()
    """

    _store: PartStore | MemoryStore | FarmStore = field(repr=False)
    runs: int
    start: pd.Timestamp
    end: pd.Timestamp
    folder: Path | None = None
    manifest: Manifest | None = field(default=None, repr=False)
    first_run: int = field(default=0, repr=False)

    @classmethod
    def from_frames(cls, *, manifest: Manifest | None = None, **frames: pd.DataFrame) -> Logs:
        """Return logs of `frames`, DataFrames by table name, checked as your own files are.

        A `manifest` gives them another run's dates, scenario and currency.

        Example:
            >>> Logs.from_frames(days=days, costs=costs)
        """
        from desim.logs.own_frames import own_frames

        own = own_frames(frames)
        dated = manifest or own
        start, end = pd.Timestamp(dated.start), pd.Timestamp(dated.end)
        return cls(MemoryStore(own.tables), own.runs, start, end, None, manifest)

    @property
    def span_runs(self) -> int:
        """How many runs, from the first, have `downtime` and `vessels` rows."""
        if not any(self._store.columns(name) for name in SPAN_TABLES):
            return 0
        kept = self.manifest.detail_runs if self.manifest else None
        return self.runs if kept is None else min(kept - self.first_run, self.runs)

    @property
    def currency(self) -> str | None:
        """The currency of all amounts, such as GBP."""
        return self.manifest.currency if self.manifest else None

    @property
    def seed(self) -> int | None:
        """The seed of the runs."""
        return self.manifest.seed if self.manifest else None

    @property
    def scenario(self) -> dict[str, Any] | None:
        """The resolved scenario."""
        return self.manifest.scenario if self.manifest else None

    @property
    def turbines(self) -> int | None:
        """The number of turbines."""
        return self.manifest.turbines if self.manifest else None

    @property
    def capacity_mw(self) -> float | None:
        """The farm's rated capacity, in MW."""
        return self.manifest.capacity_mw if self.manifest else None

    @property
    def farms(self) -> list[str]:
        """The farms' names, if several share the fleet."""
        return self.manifest.farms if self.manifest else []

    def of_farm(self, name: str | None) -> Logs:
        """Return the logs of the farm `name`, with its share of the costs. None gives them all.

        They have no `totals`, and their `vessels` are those of the whole fleet.

        Example:
            >>> logs.of_farm("North").costs["amount"].sum()
        """
        rows = self.manifest.layout if self.manifest else []
        names = {row["farm"] for row in rows if "farm" in row}
        if name is None or names == {name}:
            return self
        if self.manifest is None or name not in names:
            remedy = suggest(name, names) if names else "Leave it out: they name no farms"
            raise bad_input(f"these logs have no farm '{name}'", remedy, file=self.folder)
        manifest = manifest_of_farm(self.manifest, name)
        return replace(self, _store=FarmStore(self._store, name), manifest=manifest)

    def turbines_on(self, days: ArrayLike) -> Floats:
        """Return how many turbines are commissioned on each of `days`; 0 for your own tables.

        Example:
            >>> logs.turbines_on(["2027-01-01", "2028-01-01"])
        """
        firsts = np.sort(np.array(self.manifest.first_days if self.manifest else [], "M8[D]"))
        return np.searchsorted(firsts, np.asarray(days, "M8[D]"), "right").astype(np.float64)

    def has(self, name: str, *columns: str) -> bool:
        """Return whether the table `name` is there, with all of `columns`.

        Example:
            >>> logs.has("costs", "category")
        """
        present = self._store.columns(name)
        return bool(present) and all(column in present for column in columns)

    def require(self, name: str, *columns: str, purpose: str = "this analysis") -> None:
        """Raise an `InputError` that names `purpose`, unless the table `name` has `columns`.

        Example:
            >>> logs.require("jobs", "visits", purpose="counting visits")
        """
        if self.has(name, *columns):
            return
        present = self._store.columns(name)
        missing = ", ".join(column for column in columns if column not in present)
        if name not in TABLES:
            cause, remedy = f"the logs have no table '{name}'", suggest(name, TABLES)
        elif present:
            cause = f"{purpose} needs columns that the {name} table lacks: {missing}"
            remedy = f"It has {', '.join(present)}"
        elif self.manifest and name in SPAN_TABLES:
            cause = f"{purpose} needs the {name} table, which these runs did not keep"
            remedy = "Simulate again without --detail-runs 0"
        else:
            cause = f"{purpose} needs a {name} table"
            remedy = f"Add {name}.csv" + (f", with the columns {missing}" if missing else "")
        raise bad_input(cause, remedy, file=self.folder)

    def runs_in(self, name: str) -> int:
        """Return how many runs, from the first, the table `name` holds.

        Example:
            >>> logs.runs_in("downtime")
        """
        return self.span_runs if name in SPAN_TABLES else self.runs

    def run_groups(self, name: str) -> Iterator[range]:
        """Yield ranges of runs whose rows of `name` fit in memory, to read several tables in step.

        Example:
            >>> [len(logs.table("jobs", runs=group)) for group in logs.run_groups("costs")]
        """
        self.require(name)
        runs = self.runs_in(name)
        size = min(max(1, _ROWS_A_BATCH // max(1, self._store.rows_a_run(name))), 250)
        return (range(first, min(first + size, runs)) for first in range(0, runs, size))

    def arrow(
        self,
        name: str,
        columns: Sequence[str] | None = None,
        runs: int | Iterable[int] | None = None,
        *,
        coded: bool = False,
    ) -> pa.Table:
        """As `table` with the same `name`, `columns` and `runs`, but quicker: an Arrow table.

        With `coded`, texts may come dictionary-encoded, which is quicker still.

        Example:
            >>> logs.arrow("costs", ["category", "amount"], coded=True)
        """
        self.require(name, *(columns or ()))
        held = range(self.runs_in(name))
        chosen = held if runs is None else list(runs) if isinstance(runs, Iterable) else [runs]
        for run in chosen:
            if run not in held:
                remedy = f"It holds runs 0 to {len(held) - 1}"
                raise bad_input(f"the {name} table has no run {run}", remedy, file=self.folder)
        return self._store.read(name, list(columns or self._store.columns(name)), chosen, coded)

    def table(
        self,
        name: str,
        columns: Sequence[str] | None = None,
        runs: int | Iterable[int] | None = None,
    ) -> pd.DataFrame:
        """Return `columns` of the table `name`, for one run or several `runs`. None means all.

        Example:
            >>> logs.table("days", ["date", "produced_mwh"], runs=0)
        """
        frame: pd.DataFrame = self.arrow(name, columns, runs).to_pandas(use_threads=False)
        return frame

    def batches(self, name: str, columns: Sequence[str] | None = None) -> Iterator[pd.DataFrame]:
        """Yield `columns` of the table `name`, a few whole runs at a time, to bound the memory.

        Example:
            >>> sum(rows["amount"].sum() for rows in logs.batches("costs", ["amount"]))
        """
        return (self.table(name, columns, runs) for runs in self.run_groups(name))

    def sum_by_period(
        self,
        name: str,
        column: str,
        edges: ArrayLike,
        *,
        where: Mapping[str, str | Collection[str]] | None = None,
        runs: range | None = None,
    ) -> Floats:
        """Return the sums of `column` of the table `name`, in its unit, as runs × periods.

        A row counts whole at its `date`, `time`, `start` or `raised`. One dated at the very end of
        the run counts just before it.

        Args:
            edges: Times. Period i is from `edges[i]` until `edges[i + 1]`.
            where: Keeps the rows with the given texts in a column.
            runs: None for all.

        Example:
            >>> logs.sum_by_period("costs", "amount", [logs.start, logs.end], where={"unit": "day"})
        """
        when, where = _TIME_OF[name], where or {}
        self.require(name, when, column, *where)
        bounds = np.asarray(edges, dtype="datetime64[ms]")
        end = np.datetime64(self.end, "ms")
        wanted = range(self.runs_in(name)) if runs is None else runs
        sums = np.zeros((len(wanted), len(bounds) - 1))
        size = len(next(self.run_groups(name)))
        for first in range(0, len(wanted), size):
            group = wanted[first : first + size]
            rows = self.arrow(name, list(dict.fromkeys(["run", when, column, *where])), group)
            for key, texts in where.items():
                given = [texts] if isinstance(texts, str) else texts
                choices = pa.array([fixed_word(key, text) for text in given], pa.string())
                rows = rows.filter(pc.is_in(rows[key], choices))
            times = rows[when].to_numpy()
            period = np.searchsorted(bounds, times - (times == end), side="right") - 1
            inside = (period >= 0) & (period < sums.shape[1])
            row = (rows["run"].to_numpy().astype(np.int64) - group.start) // group.step
            block = sums[first : first + size]
            cells = (row * sums.shape[1] + period)[inside]
            values = rows[column].to_numpy()[inside]
            block += np.bincount(cells, values, block.size).reshape(block.shape)
        return sums

    @property
    def jobs(self) -> pd.DataFrame:
        """A row for each repair or service."""
        return self.table("jobs")

    @property
    def downtime(self) -> pd.DataFrame:
        """A row for each span of a turbine's downtime, with its cause."""
        return self.table("downtime")

    @property
    def costs(self) -> pd.DataFrame:
        """A row for each cost."""
        return self.table("costs")

    @property
    def days(self) -> pd.DataFrame:
        """A row for each day's energy and weather."""
        return self.table("days")

    @property
    def vessels(self) -> pd.DataFrame:
        """A row for each span of a vessel's activity."""
        return self.table("vessels")

    @property
    def totals(self) -> pd.DataFrame:
        """Each run's sums, by measure and name."""
        return self.table("totals")

    def _repr_html_(self) -> str:
        facts = {
            "Scenario": (self.scenario or {}).get("name"),
            "Runs": f"{self.runs:,}",
            "Weights": _UNEQUAL if self.manifest and self.manifest.oversampled else None,
            "Seed": self.seed,
            "Period": f"{self.start:%Y-%m-%d} until {self.end:%Y-%m-%d}",
            "Tables": ", ".join(name for name in TABLES if self.has(name)),
            "Folder": self.folder,
        }
        return facts_html("Logs", facts)


def read_logs(
    folder: str | Path | Logs | Mapping[str, pd.DataFrame], *, weighted: bool = False
) -> Logs:
    """Open logs. A finished run's tables are read only when they are asked for.

    Args:
        folder: A run's folder, a folder of your own CSV, Excel or Parquet tables, or a workbook;
            or DataFrames by table name.
        weighted: Accept the runs of `--oversample`, each of which counts by its place in
            `manifest.weights`. Without this they are refused, so no analysis takes them as equal.

    Example:
        >>> logs = desim.read_logs("out")
    """
    if isinstance(folder, Logs):
        return _noted(folder, weighted)
    if isinstance(folder, pd.DataFrame):
        remedy = 'Name each table, as in {"days": days, "costs": costs}'
        raise bad_input("one DataFrame does not say which of the logs it is", remedy)
    if isinstance(folder, Mapping):
        return Logs.from_frames(manifest=None, **folder)
    path = Path(folder).expanduser()
    if path.exists():
        note_input(path)
    if (path / MANIFEST).is_file():
        return _noted(_run_folder(path), weighted)
    if not path.exists():
        remedy = "Name a folder that 'desim run' wrote, or one with your own days and costs tables"
        raise bad_input("there is no such folder", remedy, file=path)
    from desim.logs.own_files import own_files

    own = own_files(path)
    return Logs(MemoryStore(own.tables), own.runs, own.start, own.end, path)


def _noted(logs: Logs, weighted: bool) -> Logs:
    """What the run's scenario assumed holds for any page made from its logs."""
    if logs.manifest and logs.manifest.oversampled and not weighted:
        cause = "these runs were oversampled, so are not equally likely, and this cannot weigh them"
        remedy = "Simulate again without --oversample, into another folder"
        raise bad_input(cause, remedy, file=logs.folder)
    if logs.scenario:
        note_assumptions(logs.scenario, logs.scenario.get("assumptions", ()))
    return logs


def _run_folder(folder: Path) -> Logs:
    manifest = read_manifest(folder)
    if not manifest.complete:
        remedy = "If it was stopped, repeat its command with --resume"
        raise bad_input("this run is not finished", remedy, file=folder)
    for path in (folder / MANIFEST, *map(Path, manifest.input_files)):
        note_input(path)
    store = PartStore(folder.resolve(), manifest)
    marks = manifest.part_sizes.items()
    if changed := [t for t, mark in marks if store.columns(t) and mark != sizes_mark(folder, t)]:
        warn(
            f"Parts of the logs in {folder} are not as desim wrote them: {', '.join(changed)}. "
            "One may be from another run or folder. Audit them with 'desim check'.",
            code="logs-changed",
        )
    start, end = pd.Timestamp(manifest.start), pd.Timestamp(manifest.end)
    return Logs(store, manifest.runs, start, end, folder, manifest)
