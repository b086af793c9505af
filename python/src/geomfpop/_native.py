"""Calls the native library, as its header geomfpop.h describes. ctypes releases the GIL during each call."""

from __future__ import annotations

import ctypes
from ctypes import POINTER, c_char_p, c_int32, c_int64, c_void_p
from pathlib import Path
from typing import NamedTuple

from ._frame import Frame
from ._table import Table

# Python handles Ctrl-C only between two waits.
_MILLISECONDS_OF_A_WAIT = 50

_ERROR_OF_STATUS = {1: ValueError, 2: MemoryError, 3: RuntimeError}


class _CColumn(ctypes.Structure):
    _fields_ = (
        ("kind", c_int64),
        ("is_label", c_int64),
        ("cells", c_void_p),
        ("offsets", c_void_p),
        ("texts", c_char_p),
        ("text_bytes", c_int64),
    )


class _CRequest(ctypes.Structure):
    _fields_ = (
        ("arguments", c_char_p),
        ("argument_bytes", c_int64),
        ("columns", POINTER(_CColumn)),
        ("column_count", c_int64),
        ("rows", c_int64),
        ("saved", c_char_p),
        ("saved_bytes", c_int64),
    )


class _CTable(ctypes.Structure):
    _fields_ = (("rows", c_int64), ("kinds", c_char_p), ("cells", c_void_p), ("texts", c_void_p), ("text_bytes", c_int64))


class _CAnswer(ctypes.Structure):
    _fields_ = (
        ("status", c_int64),
        ("messages", c_char_p),
        ("tables", POINTER(_CTable)),
        ("table_count", c_int64),
        ("saved", c_void_p),
        ("saved_bytes", c_int64),
    )


_library = ctypes.CDLL(str(Path(__file__).resolve().parent / "native" / "libgeomfpop.so"))
_library.geomfpop_start.argtypes = (POINTER(_CRequest), POINTER(c_void_p))
_library.geomfpop_start.restype = None
_library.geomfpop_wait.argtypes = (c_void_p, c_int32)
_library.geomfpop_wait.restype = POINTER(_CAnswer)
_library.geomfpop_end.argtypes = (c_void_p,)
_library.geomfpop_end.restype = c_int32

# The engine may still be reading these after Ctrl-C. The extra reference keeps them while Python exits.
_frames_in_use: dict[object, Frame] = {}
ctypes.pythonapi.Py_IncRef(ctypes.py_object(_frames_in_use))


class Answer(NamedTuple):
    messages: list[str]
    tables: list[Table]
    saved: bytes


class Request(NamedTuple):
    frame: Frame
    arguments: list[str]

    def run(self, task: str, saved: bytes = b"") -> Answer:
        columns = (_CColumn * len(self.frame.columns))()
        for k, column in enumerate(self.frame.columns):
            texts = _encode([column.name, *column.labels])
            offsets = None if column.offsets is None else column.offsets.ctypes.data
            columns[k] = _CColumn(ord(column.kind), column.is_label, column.cells.ctypes.data, offsets, texts, len(texts))
        arguments = _encode([task, *self.arguments])
        request = _CRequest(arguments, len(arguments), columns, len(columns), self.frame.rows, saved, len(saved))
        call = c_void_p()
        try:
            _library.geomfpop_start(request, call)
            while not (answer := _library.geomfpop_wait(call, _MILLISECONDS_OF_A_WAIT)):
                pass
            return _copy(answer.contents)
        finally:
            _end(call, self.frame)


def _end(call: c_void_p, frame: Frame) -> None:
    earlier = list(_frames_in_use)
    if _library.geomfpop_end(call):
        _frames_in_use[object()] = frame
        return
    for key in earlier:
        _frames_in_use.pop(key, None)


def _encode(texts: list[str]) -> bytes:
    joined = "\0".join(texts) + "\0"
    if joined.count("\0") > len(texts):
        wrong = next(text for text in texts if "\0" in text)
        raise ValueError(f"the text {wrong!r} holds a zero byte. Remove it.")
    return joined.encode(errors="backslashreplace")


def _copy(answer: _CAnswer) -> Answer:
    messages = answer.messages.decode(errors="replace")
    if answer.status:
        raise _ERROR_OF_STATUS[answer.status](messages)
    tables = []
    for table in answer.tables[: answer.table_count]:
        kinds = table.kinds.decode()
        cells = _bytes_at(table.cells, 8 * table.rows * len(kinds))
        tables.append(Table(table.rows, kinds, cells, _bytes_at(table.texts, table.text_bytes)))
    return Answer(messages.split("\n") if messages else [], tables, _bytes_at(answer.saved, answer.saved_bytes))


def _bytes_at(address: int, length: int) -> bytes:
    """Before Python 3.12, `string_at` takes no more than 2 GiB."""
    return ctypes.string_at(address, length) if length < 2**31 else (ctypes.c_char * length).from_address(address).raw
