"""What `segment`, `detect` and `path` give."""

from __future__ import annotations

import datetime
from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import NDArray

from ._native import Answer, Request
from ._printing import aligned
from ._table import Table

if TYPE_CHECKING:
    import matplotlib.axes
    import matplotlib.figure
    import pandas
    import polars

TableName = Literal["segments", "changes", "summary", "rows"]


class Solution:
    """All that one call found. It keeps the data, from which the engine makes the tables that were not asked for yet."""

    def __init__(self, request: Request, answer: Answer) -> None:
        self.request = request
        self.answer = answer
        self.summary, self.segments, self.names = answer.tables

    @property
    def zone(self) -> Any:
        """The time zone that times are given back in. It is UTC for times that were texts with offsets."""
        position = dict(zip(self.request.arguments[1::2], self.request.arguments[2::2])).get("position")
        zones = (column.zone for column in self.request.frame.columns if column.zone and position in (None, column.name))
        return next(zones, datetime.timezone.utc) if "z" in self.segments.kinds else None

    @cached_property
    def changes(self) -> Table:
        return self.request.run("changes", self.answer.saved).tables[0]

    @cached_property
    def changes_before(self) -> list[int]:
        """How many changes the results before each one have, and then how many all have."""
        return [0, *self.summary.numbers("changes").cumsum().astype(int).tolist()]


class Result:
    """One segmentation, or several: those of a table's groups, of a list of penalties, or of a path.

    Several behave as a list of results, and `result["name"]` gives those of one sample. The tables cover them all. They are
    NumPy structured arrays with the command's columns, in which rows count from 1; see also `to_pandas` and `to_polars`.
    """

    def __init__(self, solution: Solution, results: range) -> None:
        self._solution = solution
        self._results = results

    @property
    def changepoints(self) -> list[int]:
        """For each change, the number of rows before it. That is the first index after it."""
        segments = self._segment_rows(self._only("changepoints"))
        return [int(row) for row in self._solution.segments.numbers("last_row")[segments].tolist()[:-1]]

    @property
    def intervals(self) -> list[tuple[int, int]] | None:
        """For each change, its earliest and latest change point. It is None without `confidence`."""
        table, segments = self._solution.segments, self._segment_rows(self._only("intervals"))
        if "first_row_earliest" not in table.names:
            return None
        ends = zip(table.numbers("first_row_earliest")[segments][1:], table.numbers("first_row_latest")[segments][1:])
        return [(int(earliest) - 1, int(latest) - 1) for earliest, latest in ends]

    @property
    def dates(self) -> Any:
        """For each change, the time of the first row after it. The type and the time zone are those of the data's library."""
        self._only("dates")
        starts = self._columns("segments")["start"][1:]
        if starts.dtype.kind not in "mM":
            raise ValueError('the data have no dates. The positions of the changes are in segments["start"].')
        library = self._solution.request.frame.library
        if library == "pandas":
            return self.to_pandas().set_index("start").index[1:]
        return self.to_polars()["start"][1:] if library == "polars" else starts

    @property
    def cost(self) -> float:
        """The cost of the segments, without the penalties."""
        return float(self._solution.summary.numbers("cost")[self._only("cost").start])

    @property
    def penalty(self) -> float | None:
        """The price of a change, as a number. It is None under `changes`."""
        penalty = float(self._solution.summary.numbers("penalty")[self._only("penalty").start])
        return None if np.isnan(penalty) else penalty

    @property
    def segments(self) -> NDArray[np.void]:
        """A row for each segment, with its extent, its means and its parameters."""
        return _structured(self._columns("segments"))

    @property
    def changes(self) -> NDArray[np.void]:
        """A row for each change: where it is, what changed, and by how much."""
        return _structured(self._columns("changes"))

    @property
    def summary(self) -> NDArray[np.void]:
        """A row for each segmentation, with its model, noise, penalty and cost."""
        return _structured(self._columns("summary"))

    @property
    def notes(self) -> list[str]:
        """How the data were read, what was chosen, and every warning."""
        return list(self._solution.answer.messages)

    def to_pandas(self, table: TableName = "segments") -> pandas.DataFrame:
        """One of the tables as a data frame. "rows" has each cell's value and fitted value."""
        import pandas

        frame = pandas.DataFrame(self._columns(table))
        if (zone := self._solution.zone) is not None:
            for name in frame.select_dtypes("datetime").columns:
                frame[name] = frame[name].dt.tz_localize("UTC").dt.tz_convert(zone)
        return frame

    def to_polars(self, table: TableName = "segments") -> polars.DataFrame:
        """As `to_pandas`, with null for a missing cell."""
        import polars

        columns = {name: cells.tolist() if cells.dtype == object else cells for name, cells in self._columns(table).items()}
        frame = polars.DataFrame(columns, nan_to_null=True)
        if (zone := self._solution.zone) is not None:
            # polars knows only zones that have a name, so times with a fixed offset stay in UTC.
            name = zone if isinstance(zone, str) else getattr(zone, "key", None) or getattr(zone, "zone", None) or "UTC"
            frame = frame.with_columns(polars.col(polars.Datetime).dt.replace_time_zone("UTC").dt.convert_time_zone(name))
        return frame

    def plot(self, ax: matplotlib.axes.Axes | None = None) -> matplotlib.figure.Figure:
        """Draws the values and the fit of the first few samples, or for a sweep its costs. `ax` takes a plot of one panel."""
        from ._plot import plot

        return plot(self, ax)

    def __len__(self) -> int:
        return len(self._results)

    def __iter__(self) -> Iterator[Result]:
        return (self[index] for index in range(len(self)))

    def __getitem__(self, key: int | slice | str) -> Result:
        if isinstance(key, str):
            found = np.flatnonzero(self._names("sample") == key)
            if len(found) == 0:
                raise KeyError(f"there is no sample {key!r}. The first is {self._names('sample')[0]!r}.")
            key = slice(found[0], found[-1] + 1)
        if not isinstance(key, slice):
            return Result(self._solution, range(self._results[key], self._results[key] + 1))
        if key.step not in (None, 1) or not self._results[key]:
            raise IndexError("a slice of results needs a step of 1, and at least one result.")
        return Result(self._solution, self._results[key])

    def __repr__(self) -> str:
        if len(self) > 1:
            return "\n".join([f"{len(self):,} segmentations", *self.notes, aligned(self._columns("summary"))])
        summary = self.summary[0]
        changes = int(summary["changes"])
        penalty = "" if self.penalty is None else f", penalty {self.penalty:.6g}"
        title = f"{changes:,} change{'' if changes == 1 else 's'} in {summary['n']:,} rows"
        lines = [f"{title} (model {summary['model']}{penalty}, cost {self.cost:.6g})", *self.notes]
        return "\n".join([*lines, aligned(self._columns("changes"), self._solution.zone)] if changes else lines)

    def _only(self, attribute: str) -> range:
        if len(self) > 1:
            raise ValueError(
                f"`{attribute}` belongs to one segmentation, and there are {len(self):,}. "
                f"Take one, as in result[0].{attribute}, or use the tables `summary`, `segments` and `changes`."
            )
        return self._results

    def _names(self, name: str) -> NDArray[Any]:
        return self._solution.names.column(name, slice(self._results.start, self._results.stop))

    def _segment_rows(self, results: range) -> slice:
        before = self._solution.changes_before
        return slice(before[results.start] + results.start, before[results.stop] + results.stop)

    def _columns(self, table: TableName) -> dict[str, NDArray[Any]]:
        solution, start, stop = self._solution, self._results.start, self._results.stop
        if table == "segments":
            return solution.segments.columns(self._segment_rows(self._results))
        if table == "changes":
            return solution.changes.columns(slice(solution.changes_before[start], solution.changes_before[stop]))
        if table == "summary":
            return solution.summary.columns(slice(start, stop))
        if table == "rows":
            return solution.request.run(f"rows {start} {len(self)}", solution.answer.saved).tables[0].columns(slice(None))
        raise ValueError(f'there is no table {table!r}. The tables are "segments", "changes", "summary" and "rows".')


def _structured(columns: dict[str, NDArray[Any]]) -> NDArray[np.void]:
    table = np.empty(len(next(iter(columns.values()))), dtype=[(name, cells.dtype) for name, cells in columns.items()])
    for name, cells in columns.items():
        table[name] = cells
    return table
