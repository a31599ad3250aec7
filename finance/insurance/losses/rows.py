"""The columns of a log table as NumPy arrays."""

from collections.abc import Collection
from functools import cached_property

import numpy as np
import pandas as pd
import pyarrow as pa

from desim.plugins.arrays import Flags, Floats, Ints

UNNAMED = "not stated"


class Rows:
    """A column that the logs lack reads as blank throughout."""

    def __init__(self, table: pa.Table, start: pd.Timestamp, first_run: int) -> None:
        self._table, self._start, self._first_run = table, start, first_run
        self._coded: dict[str, tuple[Ints, list[str]]] = {}

    def __len__(self) -> int:
        return int(self._table.num_rows)

    @cached_property
    def runs(self) -> Ints:
        """Counted from the first run that was read."""
        return self.labels("run") - self._first_run

    def labels(self, column: str) -> Ints:
        """Whole numbers, with −1 for a blank."""
        return np.asarray(self._column(column, pa.int32()).fill_null(-1), dtype=np.int64)

    def numbers(self, column: str) -> Floats:
        return np.asarray(self._column(column, pa.float64()), dtype=float)

    def times(self, column: str) -> Floats:
        """Days from the start of the logs, with NaN for a blank."""
        since_1970 = np.asarray(self._column(column, pa.timestamp("ms")).cast(pa.int64()))
        start = int(np.datetime64(self._start, "ms").astype(np.int64))
        days: Floats = since_1970 - float(start)
        days /= 86_400_000
        return days

    def coded(self, column: str) -> tuple[Ints, list[str]]:
        """A number for each row's text, and the texts in that order. The last is for blanks."""
        if column not in self._coded:
            texts = self._column(column, pa.string()).dictionary_encode().combine_chunks()
            names = [*texts.dictionary.to_pylist(), UNNAMED]
            codes = np.asarray(texts.indices.fill_null(len(names) - 1), dtype=np.int64)
            self._coded[column] = codes, names
        return self._coded[column]

    def among(self, column: str, texts: Collection[str]) -> Flags:
        codes, names = self.coded(column)
        chosen: Flags = np.array([name in texts for name in names])[codes]
        return chosen

    def _column(self, column: str, kind: pa.DataType) -> pa.ChunkedArray:
        if column in self._table.column_names:
            return self._table[column]
        return pa.chunked_array([pa.nulls(len(self), kind)])
