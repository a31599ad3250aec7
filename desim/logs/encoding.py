"""A run's tables as the bytes of Parquet files: small, lossless and quick to make."""

from functools import cache
from io import BytesIO
from typing import Any

import pyarrow as pa
import pyarrow.parquet as pq

from desim.logs.schema import NAME, SCHEMAS

_DELTA = {
    "jobs": ("job", "raised"),
    "downtime": ("job",),
    "costs": ("job", "time"),
    "days": ("date",),
    "vessels": ("start", "end"),
}
"""Columns that rise steadily. The rest are smallest plain, where zstd finds their repeats:
downtime's times and energies recur whenever several turbines wait out one night."""
_MAY_BE_BLANK = {"jobs": ("finished", "lapsed"), "costs": ("job",)}


def encode_part(name: str, table: pa.Table) -> bytes:
    schema, options = _stored_schema(name), _options(name)
    if of_farms := [field for field in table.schema if field.name not in SCHEMAS[name].names]:
        schema = pa.schema([*schema, *of_farms])
        options = options | {"use_dictionary": [*options["use_dictionary"], "farm"]}
    sink = BytesIO()  # which gives up its bytes without a copy
    pq.write_table(table.select(schema.names).cast(schema), sink, **options)
    return sink.getvalue()


@cache
def _stored_schema(name: str) -> pa.Schema:
    """A column that cannot be blank is quicker to write."""
    blank = _MAY_BE_BLANK.get(name, ())
    return pa.schema([f.with_nullable(f.name in blank or f.type == NAME) for f in SCHEMAS[name]])


@cache
def _options(name: str) -> dict[str, Any]:
    return {
        "compression": "zstd",
        "compression_level": 1,
        "use_dictionary": [field.name for field in SCHEMAS[name] if field.type == NAME],
        "column_encoding": dict.fromkeys(_DELTA.get(name, ()), "DELTA_BINARY_PACKED"),
        "write_statistics": False,
        "write_batch_size": 1 << 16,
        "write_page_checksum": True,
        "store_schema": False,  # so that readers get plain text, not categories
    }
