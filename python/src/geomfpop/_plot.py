"""Draws a result with matplotlib, from the engine's table of rows."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, cast

import matplotlib.dates
import numpy as np
from matplotlib import pyplot
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import NDArray

from ._printing import time_zone

if TYPE_CHECKING:
    from ._result import Result

_MOST_PANELS = 6


def plot(result: Result, ax: Axes | None) -> Figure:
    samples, chromosomes = result._names("sample"), result._names("chromosome")
    if len(set(zip(samples, chromosomes))) < len(result):
        return _plot_sweep(result, ax or _new_axes(1)[0])
    names = list(dict.fromkeys(samples))
    rows = result[: int(np.isin(samples, names[:_MOST_PANELS]).sum())]._columns("rows")
    sample_of_row = samples[rows["result"] - 1]
    panels = [(name, column) for name in names[:_MOST_PANELS] for column in dict.fromkeys(rows["column"][sample_of_row == name])]
    if ax is not None and len(panels) > 1:
        raise ValueError("this result needs several panels, and `ax` is one. Leave it out, or plot one sample of one column.")
    axes = [ax] if ax is not None else _new_axes(min(len(panels), _MOST_PANELS))
    for axis, (name, column) in zip(axes, panels):
        chosen = (sample_of_row == name) & (rows["column"] == column)
        _plot_panel(axis, {key: cells[chosen] for key, cells in rows.items()}, chromosomes)
        axis.set_ylabel(_plain(column))
        if name != "data":
            axis.set_title(_plain(name), loc="left")
        if rows["position"].dtype.kind == "M":
            _label_dates(axis, result._solution.zone)
    figure = cast(Figure, axes[0].figure)
    if len(panels) > _MOST_PANELS or len(names) > _MOST_PANELS:
        figure.suptitle(f"The first {_MOST_PANELS} panels")
    return figure


def _new_axes(count: int) -> list[Axes]:
    _, axes = pyplot.subplots(count, figsize=(10, 1.5 + 1.8 * count), squeeze=False, constrained_layout=True)
    return list(axes[:, 0])


def _plot_panel(axis: Axes, rows: dict[str, NDArray[Any]], chromosomes: NDArray[Any]) -> None:
    x = rows["position"]
    if x.dtype.kind == "m":
        x = x / np.timedelta64(1, "s")
        axis.set_xlabel("seconds")
    series_starts = np.flatnonzero(np.diff(rows["result"], prepend=0))
    if len(series_starts) > 1:
        x = _side_by_side(axis, x.astype(float), series_starts, chromosomes[rows["result"][series_starts] - 1])
    axis.plot(x, rows["value"], ".", color="0.6", markersize=2, rasterized=len(x) > 10_000)
    changes = np.flatnonzero((np.diff(rows["segment"]) > 0) & (np.diff(rows["result"]) == 0)) + 1
    axis.vlines(x[changes], 0, 1, transform=axis.get_xaxis_transform(), color="tab:red", linewidth=0.6, alpha=0.6)

    # An allele's fit lies on either side of a half, so it is drawn as points. A missing point breaks any other line at a change.
    breaks = np.union1d(changes, series_starts)
    style = "_" if rows["column"][0] == "baf" else "-"
    axis.plot(np.insert(x, breaks, x[breaks]), np.insert(rows["fitted"], breaks, np.nan), style, color="tab:blue")


def _side_by_side(axis: Axes, x: NDArray[np.float64], starts: NDArray[np.intp], names: NDArray[Any]) -> NDArray[np.float64]:
    """Puts each chromosome after the one before, and labels the axis with their names."""
    parts = [part - part.min() for part in np.split(x, starts[1:])]
    edges = np.cumsum([0, *(part.max() + 1 for part in parts)])
    axis.set_xticks((edges[:-1] + edges[1:]) / 2, [_plain(name).removeprefix("chr") for name in names], fontsize="small")
    axis.vlines(edges[1:-1], 0, 1, transform=axis.get_xaxis_transform(), color="0.85", linewidth=0.6)
    return np.concatenate([part + edge for part, edge in zip(parts, edges)])


def _label_dates(axis: Axes, zone: Any) -> None:
    locator = matplotlib.dates.AutoDateLocator(tz=time_zone(zone))  # type: ignore[no-untyped-call]
    axis.xaxis.set_major_locator(locator)
    axis.xaxis.set_major_formatter(matplotlib.dates.ConciseDateFormatter(locator, tz=time_zone(zone)))  # type: ignore[no-untyped-call]


def _plot_sweep(result: Result, axis: Axes) -> Figure:
    summary = result.summary
    series = list(zip(result._names("sample"), result._names("chromosome")))
    names = list(dict.fromkeys(series))
    for name in names[:_MOST_PANELS]:
        points = np.sort(summary[[one == name for one in series]][["changes", "cost"]])
        axis.plot(points["changes"], points["cost"], "o-", markersize=3, label=_plain(", ".join(filter(None, name))))
    axis.set(xlabel="changes", ylabel="cost")
    if len(names) > 1:
        axis.legend(title=f"The first {_MOST_PANELS} series" if len(names) > _MOST_PANELS else None)
    return cast(Figure, axis.figure)


def _plain(text: str) -> str:
    """matplotlib takes what lies between dollar signs for a formula."""
    return text.replace("$", r"\$")
