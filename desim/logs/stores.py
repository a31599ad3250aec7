"""Where `Logs` finds its rows: in Parquet parts, or in memory."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from desim.inputs.errors import InputError, bad_input
from desim.logs.files import TABLES, part_path, stored_runs
from desim.logs.manifest import Manifest
from desim.logs.schema import NAME, SPAN_TABLES, STAND_INS, schema_of


def plain_schema(table: str, farms: Sequence[str] = ()) -> pa.Schema:
    """The table as its readers see it, with names as plain text."""
    return pa.schema(
        {f.name: pa.string() if f.type == NAME else f.type for f in schema_of(table, farms)}
    )


def tables_of(run: int, manifest: Manifest) -> tuple[str, ...]:
    """The tables that a folder keeps for this run."""
    detailed = manifest.detail_runs is None or run < manifest.detail_runs
    left_out = manifest.left_out if detailed else SPAN_TABLES
    return tuple(table for table in TABLES if table not in left_out)


class PartStore:
    def __init__(self, folder: Path, manifest: Manifest, first_run: int = 0) -> None:
        """It holds the manifest's runs from `first_run` on, and counts them from 0."""
        self.folder = folder
        self._first_run = first_run
        self._is_old = manifest.format == 1
        self._farms = manifest.farms
        self._tables = []
        for table in tables_of(first_run, manifest):
            stored = stored_runs(folder, table)
            if not stored and table in SPAN_TABLES:
                continue  # these may be left behind when a folder is passed on
            for run in range(first_run, manifest.runs):
                if run not in stored and table in tables_of(run, manifest):
                    raise _unreadable(part_path(folder, table, run), "missing")
            self._tables.append(table)

    def columns(self, table: str) -> list[str]:
        return list(schema_of(table, self._farms).names) if table in self._tables else []

    def rows_a_run(self, table: str) -> int:
        return int(self.read(table, ["run"], [0], coded=False).num_rows)

    def read(self, table: str, columns: list[str], runs: Sequence[int], coded: bool) -> pa.Table:
        if not runs:
            return plain_schema(table, self._farms).empty_table().select(columns)
        schema, first = (schema_of if coded else plain_schema)(table, self._farms), self._first_run
        wanted = pa.schema([schema.field(column) for column in columns])
        rows = pa.concat_tables([self._part(table, wanted, first + run) for run in runs])
        if first and "run" in columns:
            counted = pc.subtract(rows["run"], pa.scalar(first, pa.int32()))
            return rows.set_column(columns.index("run"), "run", counted)
        return rows

    def _part(self, table: str, wanted: pa.Schema, run: int) -> pa.Table:
        path, columns = part_path(self.folder, table, run), wanted.names
        names = [field.name for field in wanted if field.type == NAME]
        read = columns if "run" in columns else ["run", *columns]
        try:
            if self._is_old:
                part = _old_part(path, read)
            else:
                with pq.ParquetFile(
                    path, page_checksum_verification=True, read_dictionary=names, pre_buffer=False
                ) as file:
                    part = file.read(read, use_threads=False)
            if (part["run"].to_numpy() != run).any():
                raise _unreadable(path, "a copy of another run's")
            part = part.select(columns)
            # A part that another tool has saved again may hold its times or texts another way.
            return part if part.schema == wanted else part.cast(wanted)
        except (OSError, KeyError, pa.ArrowException) as error:
            raise _unreadable(path, "damaged" if path.exists() else "missing") from error


def _old_part(path: Path, columns: list[str]) -> pa.Table:
    """A part of format 1, with the columns that have been added since."""
    with pq.ParquetFile(path, page_checksum_verification=True) as file:
        stored = file.schema_arrow.names
        sources = [name if name in stored else STAND_INS.get(name) for name in columns]
        part = file.read(list({"run", *filter(None, sources)}), use_threads=False)
    return pa.table([part[name] if name else pa.nulls(len(part)) for name in sources], columns)


def _unreadable(path: Path, state: str) -> InputError:
    remedy = "Restore it, or repeat the run's command with --resume to make it again"
    return bad_input(f"this part of the logs is {state}", remedy, file=path)


class MemoryStore:
    def __init__(self, tables: Mapping[str, pa.Table]) -> None:
        """Each table is in the order of its `run` column."""
        self._tables = tables
        self._runs = {name: table["run"].to_numpy() for name, table in tables.items()}

    def columns(self, table: str) -> list[str]:
        return list(self._tables[table].column_names) if table in self._tables else []

    def rows_a_run(self, table: str) -> int:
        runs = self._runs[table]
        return len(runs) // (int(runs[-1]) + 1) if len(runs) else 0

    def read(self, table: str, columns: list[str], runs: Sequence[int], coded: bool) -> pa.Table:
        whole = self._tables[table].select(columns)
        firsts = np.searchsorted(self._runs[table], runs, side="left")
        lasts = np.searchsorted(self._runs[table], runs, side="right")
        pieces = [whole[first:last] for first, last in zip(firsts, lasts, strict=True)]
        return pa.concat_tables(pieces or [whole[:0]])
