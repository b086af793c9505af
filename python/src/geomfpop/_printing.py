"""Lays a table out as text."""

from __future__ import annotations

import datetime
import zoneinfo
from typing import Any

import numpy as np
from numpy.typing import NDArray

_MOST_ROWS = 10

# These are too long for a terminal, or say little beside the others.
_LEFT_OUT = ("chosen", "chosen_options", "percent")


def aligned(columns: dict[str, NDArray[Any]], zone: Any = None) -> str:
    """Gives the first rows, with times in `zone`."""
    shown = [[name, *_texts(cells[:_MOST_ROWS], zone)] for name, cells in columns.items() if name not in _LEFT_OUT]
    widths = [max(map(len, column)) for column in shown]
    lines = ["  ".join(text.rjust(width) for text, width in zip(row, widths)).rstrip() for row in zip(*shown)]
    more = len(next(iter(columns.values()))) - _MOST_ROWS
    return "\n".join([*lines, f"and {more:,} more"] if more > 0 else lines)


def time_zone(zone: Any) -> datetime.tzinfo | None:
    """polars knows a zone by its name."""
    return zoneinfo.ZoneInfo(zone) if isinstance(zone, str) else zone


def _texts(cells: NDArray[Any], zone: Any) -> list[str]:
    items = cells.tolist()
    if cells.dtype.kind == "M" and zone is not None:
        items = [item and item.replace(tzinfo=datetime.timezone.utc).astimezone(time_zone(zone)) for item in items]
    elif cells.dtype.kind == "M" and (cells == cells.astype("datetime64[D]")).all():
        items = cells.astype("datetime64[D]").tolist()
    return [_text(item) for item in items]


def _text(cell: object) -> str:
    if isinstance(cell, float):
        return "" if np.isnan(cell) else f"{cell:.6g}"
    text = "" if cell is None else str(cell)
    return text if text.isprintable() else repr(text)
