"""One run's tables, as the audit reads them."""

from collections.abc import Mapping
from datetime import date
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from desim.inputs.arrays import Array

_EXACT = 1e-9
_ROUNDED = 1e-4
"""The relative slack for a user's tables, whose numbers a spreadsheet may have rounded."""


class RunTables:
    """One run's columns as NumPy arrays, named as in `costs.amount`."""

    def __init__(
        self, tables: Mapping[str, pa.Table], start: date, end: date, *, rounded: bool = False
    ) -> None:
        self._rounded = rounded
        self._columns = {
            f"{table}.{name}": column
            for table, own in tables.items()
            for name, column in zip(own.schema.names, own.columns, strict=True)
        }
        self._arrays: dict[str, Array] = {}
        self._texts: dict[str, list[str]] = {}
        self.start, self.end = np.datetime64(start, "ms"), np.datetime64(end, "ms")

    def has(self, *names: str) -> bool:
        return self._columns.keys() >= set(names)

    def __getitem__(self, name: str) -> Array:
        """Texts come as codes, and blanks as NaN, NaT or the code −1."""
        if name not in self._arrays:
            column = self._column(name)
            if pa.types.is_string(column.type) or pa.types.is_large_string(column.type):
                column = pc.dictionary_encode(column)
            if pa.types.is_dictionary(column.type):
                self._texts[name], column = column.dictionary.to_pylist(), column.indices
                column = column.fill_null(-1) if column.null_count else column
            self._arrays[name] = column.to_numpy(zero_copy_only=False)
        return self._arrays[name]

    def equals(self, name: str, text: str) -> Array:
        codes, texts = self[name], self._texts.get(name, [])
        return (
            np.asarray(codes == texts.index(text)) if text in texts else np.zeros(len(codes), bool)
        )

    def shown(self, name: str, row: int) -> str:
        return str(self._column(name)[int(row)].as_py())

    def differ(self, found: Any, expected: Any, *, scale: Any = None) -> Any:
        """Whether numbers differ by more than rounding can explain. Blanks do not."""
        relative, absolute = (_ROUNDED, 0.01) if self._rounded else (_EXACT, 1e-6)
        size = np.abs(expected if scale is None else scale)
        return np.abs(found - expected) > absolute + relative * size

    def sum_by_job(self, table: str, values: Array) -> Array:
        """The sum of `values` for each row of the jobs table."""
        jobs, named = self["jobs.job"], self[f"{table}.job"]
        if not np.array_equal(jobs, np.arange(len(jobs))):
            rows = pc.index_in(self._column(f"{table}.job"), self._column("jobs.job"))
            named = rows.to_numpy(zero_copy_only=False)
        known = (named >= 0) & (named < len(jobs))
        return np.bincount(named[known].astype(np.int64), values[known], len(jobs))

    def _column(self, name: str) -> pa.Array:
        chunks = self._columns[name]
        return chunks.chunk(0) if chunks.num_chunks == 1 else chunks.combine_chunks()
