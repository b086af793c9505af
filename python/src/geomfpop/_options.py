"""Turns keyword arguments into the engine's options. The engine checks their names and values."""

from __future__ import annotations

import datetime
import numbers
import sys
from collections.abc import Collection, Sequence
from typing import Any, TypedDict

import numpy as np

from ._frame import Frame, column_of, frame_of

_ROLES_OF_ONE_COLUMN = ("position", "end", "weights", "trials", "sample", "chromosome")
_ROLES_OF_SEVERAL_COLUMNS = ("by", "covariates", "baf", "values")


class Options(TypedDict, total=False):
    """The options of `segment`, `detect` and `path`. `geomfpop segment --help` describes each. None leaves one out.

    A role, from `by` to `baf`, takes the name of a table's column, or the cells themselves. "none" says that no column has it.
    """

    model: str | Sequence[str] | None
    penalty: float | str | Sequence[float | str] | None
    changes: int | str | Sequence[int] | None
    min_length: int | str | datetime.timedelta | None
    min_change: float | str | None
    confidence: float | str | None
    period: int | str | datetime.timedelta | None
    max_gap: float | str | datetime.timedelta | None
    preset: str | None
    sigma: float | Sequence[float] | None
    dispersion: float | Sequence[float] | None
    sigma_floor: float | Sequence[float] | None
    lags: int | None
    cap: float | None
    noise: str | None
    outliers: str | None
    call: bool | None
    threshold: float | Sequence[float] | None
    loh_threshold: float | None
    by: object
    values: object
    position: object
    end: object
    sample: object
    chromosome: object
    weights: object
    covariates: object
    trials: object
    baf: object
    separately: bool | None
    order: str | None
    missing: float | str | Sequence[float | str] | None
    date_order: str | None
    decimal: str | None
    method: str | Sequence[str] | None
    seed: int | None
    stats: bool | None
    threads: int | None


def arguments_of(data: Any, options: dict[str, Any]) -> tuple[Frame, list[str]]:
    """Gives the columns, with those that came as options among them, and a name and a text for each option or item."""
    frame = frame_of(data)
    given = {name: value for name, value in options.items() if value is not None}
    if not frame.is_table and "values" in given:
        raise ValueError("`values` chooses among the columns of a data frame. Slice an array instead, as in data[:, 0].")
    values = [] if frame.is_table else [column.name for column in frame.columns]
    if values and frame.columns[0].kind in "dmzs":
        raise ValueError("the data are times or durations. Give them as numbers, such as seconds, or as the `position`.")
    if frame.library == "pandas" and not isinstance(data, sys.modules["pandas"].Index):
        _add_index(frame, data.index, given)
    arguments = [text for name in values for text in ("values", name)]
    for name, value in given.items():
        is_role = name in _ROLES_OF_ONE_COLUMN or name in _ROLES_OF_SEVERAL_COLUMNS
        for item in _columns_of_role(frame, name, value) if is_role else _items(name, value):
            arguments += (name, text_of(name, item))
    return frame, arguments


def text_of(name: str, value: object) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, (bool, np.bool_)):
        return "true" if value else "false"
    if isinstance(value, (datetime.timedelta, np.timedelta64)):
        return f"{float(np.timedelta64(value) / np.timedelta64(1, 'ms'))!r}ms"
    if isinstance(value, numbers.Integral):
        return str(int(value))
    if isinstance(value, numbers.Real):
        return repr(float(value))
    raise ValueError(f"`{name}` cannot be a {type(value).__name__}. Give a number or a text.")


def _items(name: str, value: Any) -> Sequence[object]:
    if not isinstance(value, (list, tuple)) and (isinstance(value, (str, int, float)) or np.ndim(value) == 0):
        return (value.item() if isinstance(value, np.ndarray) else value,)
    if len(value) == 0:
        raise ValueError(f"`{name}` is empty. Give at least one item, or leave it out.")
    return list(value)


def _columns_of_role(frame: Frame, role: str, value: Any) -> list[str]:
    """Gives the names of a role's columns. Cells that were given in their place are added to the frame."""
    if isinstance(value, (str, numbers.Integral)) or role == "values" or _are_names(frame, value):
        return [_name_of(frame, role, item) for item in _items(role, value)]
    if role in _ROLES_OF_ONE_COLUMN:
        return [frame.find_or_add(column_of(role, value))]
    if frame.is_table and isinstance(value, (list, tuple)) and len(value) != frame.rows:
        return [name for item in _items(role, value) for name in _columns_of_role(frame, role, item)]
    columns = frame_of(value, name={"by": "group", "covariates": "x"}.get(role, role)).columns
    return [frame.find_or_add(column) for column in columns]


def _are_names(frame: Frame, value: Any) -> bool:
    names = {column.name for column in frame.columns}
    return isinstance(value, Collection) and 0 < len(value) <= len(names) and all(str(item) in names for item in value)


def _name_of(frame: Frame, role: str, item: object) -> str:
    """The engine would count a number from 1, which a user of Python does not expect."""
    if not isinstance(item, str) and not _are_names(frame, [item]):
        raise ValueError(f"`{role}` names {item!r}, but no column is called that. Give a column's name.")
    return str(item)


def _add_index(frame: Frame, index: Any, given: dict[str, Any]) -> None:
    """An index of times is the position. Another named level gets the role that it would as a column, but is no value."""
    own = len(frame.columns)
    for k, name in enumerate(index.names):
        level = index.get_level_values(k)
        is_time = level.dtype.kind in "mM" or level.inferred_type in ("period", "date", "datetime")
        if name is not None or is_time:
            added = frame.add(column_of("index" if name is None else str(name), level)._replace(is_label=True))
            if is_time:
                given.setdefault("position", added)
    frame.columns = frame.columns[own:] + frame.columns[:own]
