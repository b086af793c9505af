"""Turns a user's data into the columns that the engine takes. Contiguous doubles are passed as they lie."""

from __future__ import annotations

import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

_LARGEST_EXACT_INTEGER = 2**53
_MOST_COLUMNS = 100_000
_MILLISECOND = np.timedelta64(1, "ms")
_EPOCH = np.datetime64(0, "ms")


class Column(NamedTuple):
    """A `geomfpop_column`, and the time zone that its moments came in."""

    name: str
    kind: str
    cells: NDArray[np.float64]
    labels: Sequence[str] = ()
    offsets: NDArray[np.float64] | None = None
    zone: Any = None
    is_label: bool = False


@dataclass
class Frame:
    columns: list[Column]
    library: str = "numpy"
    is_table: bool = False
    """Whether the columns have names, by which the engine may give them roles. Otherwise all are values."""

    @property
    def rows(self) -> int:
        return len(self.columns[0].cells) if self.columns else 0

    def add(self, column: Column) -> str:
        """Appends a column under a name that no other has, and returns that name."""
        if self.columns and len(column.cells) != self.rows:
            raise ValueError(f"{column.name!r} has {len(column.cells):,} rows, and the data have {self.rows:,}.")
        while any(other.name == column.name for other in self.columns):
            column = column._replace(name=f"{column.name}_")
        self.columns.append(column)
        return column.name

    def find_or_add(self, column: Column) -> str:
        """A role may be given the cells of one of the table's own columns, which must then not stay a value."""
        for own in self.columns if self.is_table else []:
            if own.labels == column.labels and np.array_equal(own.cells, column.cells, equal_nan=True):
                return own.name
        return self.add(column)


def frame_of(data: Any, name: str = "y") -> Frame:
    """`name` is for columns that have none of their own."""
    library = library_of(data)
    kind = type(data).__name__
    if kind.endswith("GroupBy"):
        raise ValueError("the data are grouped already. Give the data frame itself, and name the groups' columns in `by`.")
    if library == "polars" and kind == "LazyFrame":
        raise ValueError("a LazyFrame holds no data yet. Call its collect() first.")
    if type(data).__module__ == "pyarrow.lib" and kind in ("Table", "RecordBatch"):
        data = dict(zip(data.column_names, data.columns))
    if library == "numpy" and isinstance(data, Mapping):
        frame = Frame([], is_table=True)
        for key, cells in data.items():
            frame.add(column_of(str(key), cells))
        return frame
    if library == "numpy":
        return _frame_of_array(data, name)
    if not isinstance(data, sys.modules[library].DataFrame):
        return Frame([column_of(name if data.name in (None, "") else str(data.name), data)], library)
    series = [(column.name, column) for column in data] if library == "polars" else data.items()
    return Frame([column_of(str(key), column) for key, column in series], library, is_table=True)


def library_of(data: object) -> str:
    """A library that has not been imported cannot have made the data."""
    pandas, polars = sys.modules.get("pandas"), sys.modules.get("polars")
    if pandas and isinstance(data, (pandas.Series, pandas.DataFrame, pandas.Index)):
        return "pandas"
    if polars and isinstance(data, (polars.Series, polars.DataFrame, polars.LazyFrame)):
        return "polars"
    return "numpy"


def column_of(name: str, cells: Any) -> Column:
    library = library_of(cells)
    if library == "pandas":
        return _column_of_pandas(name, cells)
    if library == "polars":
        return _column_of_polars(name, cells)
    array = _array_of(cells)
    if array.ndim != 1:
        raise ValueError(f"{name!r} must have one cell for each row, but its shape is {array.shape}.")
    return _column_of_array(name, array)


def _array_of(data: Any) -> NDArray[Any]:
    if isinstance(data, np.ma.MaskedArray):
        return np.asarray(np.ma.filled(data.astype(np.float64), np.nan))
    try:
        return np.asarray(data)
    except ValueError:
        raise ValueError("the rows differ in length. Fill them up with NaN.") from None


def _frame_of_array(data: Any, name: str) -> Frame:
    array = _array_of(data)
    if array.dtype.names:
        return frame_of({field: array[field] for field in array.dtype.names})
    if array.ndim == 1:
        return Frame([_column_of_array(name, array)])
    if array.ndim != 2:
        found = f"an array of {array.ndim} dimensions" if array.ndim else f"a {type(data).__name__}"
        raise ValueError(f"the data are {found}. Give a list, an array of rows by columns, or a data frame.")
    if array.shape[1] > _MOST_COLUMNS:
        raise ValueError(f"there are more than {_MOST_COLUMNS:,} columns, the limit. If each row is a series, transpose them.")
    return Frame([_column_of_array(f"{name}{k + 1}", array[:, k]) for k in range(array.shape[1])])


def _column_of_array(name: str, array: NDArray[Any]) -> Column:
    kind = array.dtype.kind
    if kind == "f":
        return Column(name, "n", _doubles(array))
    if kind == "b":
        return Column(name, "f", _doubles(array))
    if kind in "iu":
        # A longer identifier would lose its last digits as a double, so it goes as text.
        doubles = _doubles(array)
        if np.abs(doubles).max(initial=0) < _LARGEST_EXACT_INTEGER:
            return Column(name, "i", doubles)
    if kind == "M":
        return Column(name, "m", _doubles((array.astype("datetime64[us]") - _EPOCH) / _MILLISECOND))
    if kind == "m":
        return Column(name, "s", _doubles(array / _MILLISECOND))
    if kind == "c":
        raise ValueError(f"{name!r} holds complex numbers. Give their real and imaginary parts as two columns.")
    return _column_of_objects(name, array.astype(str).tolist() if kind == "S" else array.tolist())


def _column_of_objects(name: str, cells: list[Any]) -> Column:
    """The engine reads numbers and dates from text as it does from a file, and names any cell that is neither."""
    if all(cell is None or isinstance(cell, (float, bool)) for cell in cells):
        return Column(name, "n", np.array(cells, dtype=np.float64))
    codes: dict[str, int] = {}
    indexes = [np.nan if cell is None else codes.setdefault(str(cell), len(codes)) for cell in cells]
    return Column(name, "t", np.array(indexes, dtype=np.float64), list(codes))


def _column_of_pandas(name: str, series: Any) -> Column:
    pandas = sys.modules["pandas"]
    cells = series.array
    if isinstance(cells.dtype, pandas.PeriodDtype):
        cells = cells.to_timestamp()
    if cells.dtype.kind == "M":
        times = pandas.DatetimeIndex(cells)
        if times.tz is None:
            return _column_of_array(name, times.to_numpy())
        return _column_in_zone(name, times.tz_convert(None).to_numpy(), times.tz_localize(None).to_numpy(), times.tz)
    if cells.dtype.kind in "iub" and series.hasnans:
        column = _column_of_array(name, series.fillna(cells.dtype.type(0)).to_numpy(cells.dtype.numpy_dtype))
        return column._replace(cells=np.where(series.isna(), np.nan, column.cells))
    if cells.dtype.kind == "f":
        return _column_of_array(name, series.to_numpy(np.float64, na_value=np.nan))
    if cells.dtype.kind in "iubmc":
        return _column_of_array(name, np.asarray(cells, getattr(cells.dtype, "numpy_dtype", None)))
    try:
        codes, labels = series.factorize()
    except TypeError:
        # Lists and dicts have no hash.
        return _column_of_objects(name, list(series))
    texts = [str(label) for label in labels]
    return Column(name, "t", np.where(codes < 0, np.nan, codes), texts, is_label=cells.dtype.name == "category")


def _column_of_polars(name: str, series: Any) -> Column:
    polars = sys.modules["polars"]
    if zone := getattr(series.dtype, "time_zone", None):
        return _column_in_zone(name, series.to_numpy(), series.dt.replace_time_zone(None).to_numpy(), zone)
    if series.dtype == polars.Boolean:
        return Column(name, "f", _doubles(series.cast(polars.Float64).to_numpy()))
    if series.dtype.is_nested() or str(series.dtype).endswith("Int128"):
        return _column_of_objects(name, series.to_list())
    if series.dtype.is_integer() and series.null_count():
        column = _column_of_array(name, series.fill_null(0).to_numpy())
        return column._replace(cells=np.where(series.is_null().to_numpy(), np.nan, column.cells))
    if series.dtype in (polars.String, polars.Categorical, polars.Enum):
        labels = series.cast(polars.String).drop_nulls().unique(maintain_order=True)
        codes = series.cast(polars.String).cast(polars.Enum(labels)).to_physical()
        return Column(name, "t", _doubles(codes.to_numpy()), labels.to_list(), is_label=series.dtype != polars.String)
    return _column_of_array(name, series.to_numpy())


def _column_in_zone(name: str, utc: NDArray[Any], local: NDArray[Any], zone: Any) -> Column:
    return _column_of_array(name, utc)._replace(kind="z", offsets=_doubles((local - utc) / _MILLISECOND), zone=zone)


def _doubles(array: NDArray[Any]) -> NDArray[np.float64]:
    doubles = np.ascontiguousarray(array, dtype=np.float64)
    return doubles if doubles.flags.aligned else doubles.copy()
