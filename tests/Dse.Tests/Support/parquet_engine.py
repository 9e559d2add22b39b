"""Stands DuckDB's library behind pandas.read_parquet where Python has no Parquet engine, as on Debian."""

import ctypes
import importlib.util
import os
import tempfile

import pandas


def read_with_duckdb(path, columns=None):
    duckdb = ctypes.CDLL(os.environ["DUCKDB_LIBRARY"])
    database, connection = ctypes.c_void_p(), ctypes.c_void_p()
    source = os.path.join(path, "*.parquet") if os.path.isdir(path) else path
    with tempfile.NamedTemporaryFile(suffix=".csv") as csv:
        query = f"COPY (FROM read_parquet('{source}', hive_partitioning = false)) TO '{csv.name}' (HEADER, USE_TMP_FILE false)"
        assert duckdb.duckdb_open(None, ctypes.byref(database)) == 0 and duckdb.duckdb_connect(database, ctypes.byref(connection)) == 0
        assert duckdb.duckdb_query(connection, query.encode(), None) == 0, query
        return pandas.read_csv(csv.name, usecols=columns, dtype={"design_id": str}, float_precision="round_trip", low_memory=False)


if not importlib.util.find_spec("pyarrow"):
    pandas.read_parquet = read_with_duckdb
