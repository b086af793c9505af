"""The tables that the engine gives."""

from __future__ import annotations

from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray


class Table:
    """A `geomfpop_table`. It is decoded when it is first read, since most callers need only a column or two."""

    def __init__(self, rows: int, kinds: str, cells: bytes, texts: bytes) -> None:
        self.rows = rows
        self.kinds = kinds
        self._cells = cells
        self._texts = texts

    @cached_property
    def names(self) -> list[str]:
        return self._texts.decode().split("\0", len(self.kinds))[:-1]

    def numbers(self, name: str) -> NDArray[np.float64]:
        """The cells of a column as the engine gave them."""
        return np.frombuffer(self._cells, np.float64, self.rows, 8 * self.rows * self.names.index(name))

    def columns(self, rows: slice) -> dict[str, NDArray[Any]]:
        return {name: self.column(name, rows) for name in self.names}

    def column(self, name: str, rows: slice) -> NDArray[Any]:
        """Whole numbers and flags are floats if some are missing. A missing text is None, and a missing time is NaT."""
        kind = self.kinds[self.names.index(name)]
        cells = self.numbers(name)[rows]
        if kind == "t":
            return self._labels[np.nan_to_num(cells, nan=-1).astype(np.intp)]
        if kind in "dmzs":
            return np.round(cells * 1000).astype("timedelta64[us]" if kind == "s" else "datetime64[us]")
        if kind == "n" or np.isnan(cells).any():
            return cells.copy()
        return cells.astype(np.int64 if kind == "i" else np.bool_)

    @cached_property
    def _labels(self) -> NDArray[np.object_]:
        return np.array([*self._texts.decode().split("\0")[len(self.kinds) : -1], None], dtype=object)
