"""One run as log tables: sample its weather, run the engine, and put its records into Arrow."""

import os
from dataclasses import dataclass, field
from datetime import date
from functools import cached_property

import numpy as np
import pyarrow as pa

from desim.engine.overload import MEMORY_MB
from desim.engine.run import simulate_run
from desim.engine.state.records import MISSING, Coded, Columns, Records
from desim.inputs.errors import bad_input
from desim.inputs.seeds import stream
from desim.logs.schema import NAME, SCHEMAS, TIME, schema_of
from desim.runner.totals import totals_of
from desim.scenario.clock import DAY
from desim.scenario.event_weather import weather_shares
from desim.scenario.load import weather_source
from desim.scenario.model import Scenario
from desim.scenario.staffing import Staffing
from desim.weather.series import Weather
from desim.weather.source import WeatherSource

_NUMPY_TYPES = {pa.int32().id: np.int32, pa.float64().id: np.float64, TIME.id: np.int64}


def _memory_mb() -> int:
    text = os.environ.get("DESIM_RUN_MEMORY_MB") or str(MEMORY_MB)
    if not (text.isdecimal() and int(text)):
        cause = f"it must be a whole number of megabytes, such as 8000, not '{text}'"
        raise bad_input(cause, key="DESIM_RUN_MEMORY_MB")
    return int(text)


@dataclass(frozen=True)
class Prepared:
    """All that a worker needs. It can be pickled, and reads no file."""

    scenario: Scenario
    weather: WeatherSource
    memory_mb: int = field(default_factory=_memory_mb)

    def __post_init__(self) -> None:
        _ = self.weather_shares  # once, and not on every worker

    @cached_property
    def weather_shares(self) -> dict[str, float]:
        return weather_shares(self.scenario, self.weather)

    @cached_property
    def staffing(self) -> Staffing:
        return Staffing(self.scenario)

    def simulate(
        self,
        seed: int,
        run: int,
        weather: Weather | None = None,
        *,
        trace: bool = False,
        together: bool = False,
    ) -> Records:
        """One run, under its own weather unless another is given."""
        weather, shares = weather or self.weather_of(seed, run), self.weather_shares
        return simulate_run(
            self.scenario,
            weather,
            seed,
            run,
            trace=trace,
            weather_shares=shares,
            staffing=self.staffing,
            together=together,
            memory_mb=self.memory_mb,
        )

    def weather_of(self, seed: int, run: int) -> Weather:
        scenario = self.scenario
        rng = stream(seed, run, scenario.farm.name, "weather")
        return self.weather.series(scenario.start, scenario.calendar.days, rng)


def prepare(scenario: Scenario) -> Prepared:
    return Prepared(scenario, weather_source(scenario))


def simulate_tables(
    prepared: Prepared,
    seed: int,
    run: int,
    weather: Weather | None = None,
    *,
    together: bool = False,
    logged_as: int | None = None,
) -> dict[str, pa.Table]:
    """The tables of one run, under its own weather and number unless others are given."""
    records = prepared.simulate(seed, run, weather, together=together)
    return as_tables(records, prepared.scenario, run if logged_as is None else logged_as)


def as_tables(records: Records, scenario: Scenario, run: int) -> dict[str, pa.Table]:
    """The logs are moved out of the `records`, so that a long one is never held twice."""
    tables = records.tables | {"totals": totals_of(records, scenario)}
    farms = scenario.farm.names
    return {
        name: _table(tables[name], schema_of(name, farms), run, scenario.start) for name in SCHEMAS
    }


def _table(columns: Columns, schema: pa.Schema, run: int, start: date) -> pa.Table:
    epoch_seconds = (start - date(1970, 1, 1)).days * DAY
    arrays = []
    for name, kind in zip(schema.names[1:], schema.types[1:], strict=True):
        column = columns.pop(name)
        if isinstance(column, Coded):
            codes = _array(column.codes, NAME.index_type, column.codes == MISSING)
            names = pa.array(column.names, pa.string())
            arrays.append(pa.DictionaryArray.from_arrays(codes, names, safe=False))
        elif kind == TIME:
            milliseconds = column + epoch_seconds
            milliseconds *= 1000
            arrays.append(_array(milliseconds, TIME, column == MISSING))
        else:
            arrays.append(_array(column, kind, column == MISSING if name == "job" else None))
    runs = _array(np.full(len(arrays[0]), run, dtype=np.int32), pa.int32(), None)
    return pa.Table.from_arrays([runs, *arrays], schema=schema)


def _array(values: np.ndarray, kind: pa.DataType, missing: np.ndarray | None) -> pa.Array:
    """Arrow takes the memory as it is, which is several times quicker than `pa.array`."""
    if kind.id not in _NUMPY_TYPES:
        return pa.array(values.astype(kind.to_pandas_dtype()), kind, mask=missing)
    present = None
    if missing is not None and np.count_nonzero(missing):
        present = pa.py_buffer(np.packbits(~missing, bitorder="little"))
    data = pa.py_buffer(np.ascontiguousarray(values, _NUMPY_TYPES[kind.id]))
    return pa.Array.from_buffers(kind, len(values), [present, data])
