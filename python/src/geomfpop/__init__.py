"""Exactly optimal change points of series with one or many columns.

`detect` says when a series changed, and how. `segment` solves the model that you name, and `path` does so for a range of
penalties. Each gives a `Result`. A change point is the number of rows before the change, and so the first index after it.
"""

from __future__ import annotations

import warnings
from typing import TYPE_CHECKING

from ._native import Request
from ._options import Options, arguments_of, text_of
from ._result import Result, Solution

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["GeomFpopWarning", "Options", "Result", "detect", "path", "segment"]
__version__ = "0.2.0"


class GeomFpopWarning(UserWarning):
    """The data may not have been read as you meant, or the model does not seem to suit them."""


def segment(data: object, **options: Unpack[Options]) -> Result:
    """Finds the segmentation with the least cost plus penalties.

    `data` is a list or an array, of one column or of rows by columns; a pandas or polars series or data frame; or a dict of
    columns. NaN and None are missing. A table's columns get their roles from their names, as a file's do.

    The options are those of the command, with underscores: see `Options`. A wrong option or cell raises a ValueError.

    >>> segment([0, 1, 0, 1, 9, 8, 9, 8], sigma=1).changepoints
    [4]
    """
    return _solve("segment", data, options)


def detect(data: object, **options: Unpack[Options]) -> Result:
    """Says when a series changed, and how. It is `segment` with the defaults `model="auto"` and `confidence=0.95`."""
    return _solve("detect", data, options)


def path(data: object, lowest: float | str, highest: float | str, **options: Unpack[Options]) -> Result:
    """Finds every segmentation that is optimal between two penalties, such as "0.5bic" and "20bic", from the lowest on."""
    if options.get("penalty") is not None or options.get("changes") is not None:
        raise ValueError("path() takes a range of penalties, in place of `penalty` and `changes`. Leave them out.")
    options["penalty"] = f"{text_of('lowest', lowest)}..{text_of('highest', highest)}"
    return _solve("segment", data, options)


def _solve(verb: str, data: object, options: Options) -> Result:
    frame, arguments = arguments_of(data, dict(options))
    request = Request(frame, [verb, *arguments])
    answer = request.run("solve")
    for line in answer.messages:
        kind, _, text = line.partition(": ")
        if kind != "note":
            warnings.warn(text, GeomFpopWarning, stacklevel=3)
    return Result(Solution(request, answer), range(answer.tables[0].rows))
