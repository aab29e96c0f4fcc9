"""Just enough of the old xls format to find its error cells and its hidden lines."""

import struct
from collections.abc import Iterator, Sequence

from cadesk.formats.reading.source import Appearance

_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!", 42: "#N/A"}
# Kinds of record.
_FORMULA = 0x06
_END = 0x0A
_COLUMNS = 0x7D
_SHEET = 0x85
_CONSTANT = 0x205
_ROW = 0x208
_BEGIN = 0x809

_HIDDEN_ROW = 0x20
_HIDDEN_COLUMNS = 0x01
_SMALL_SECTOR = 64
_SMALL_STREAM = 4096


def sheet_errors(data: bytes, sheet: int) -> dict[tuple[int, int], str]:
    """By (row, column) from 0, the text of each error in the sheet at this position."""
    errors = {}
    for kind, body in _sheet_records(data, sheet):
        if kind == _CONSTANT and body[7]:
            errors[struct.unpack_from("<HH", body)] = _ERRORS.get(body[6], "#ERROR")
        elif kind == _FORMULA and body[6] == 2 and body[12:14] == b"\xff\xff":
            errors[struct.unpack_from("<HH", body)] = _ERRORS.get(body[8], "#ERROR")
    return errors


def hidden_lines(data: bytes, sheet: int) -> Appearance:
    rows = []
    columns = []
    for kind, body in _sheet_records(data, sheet):
        if kind == _ROW and body[12] & _HIDDEN_ROW:
            (row,) = struct.unpack_from("<H", body)
            rows.append(range(row, row + 1))
        elif kind == _COLUMNS and body[8] & _HIDDEN_COLUMNS:
            first, last = struct.unpack_from("<HH", body)
            columns.append(range(first, last + 1))
    return Appearance(hidden_rows=rows, hidden_columns=columns)


def _sheet_records(data: bytes, sheet: int) -> Iterator[tuple[int, bytes]]:
    book = _workbook_stream(data)
    starts = [struct.unpack_from("<I", body)[0] for kind, body in _records(book, 0) if kind == _SHEET]
    return _records(book, starts[sheet])


def _records(book: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """The records of the part that begins here. A chart within a sheet begins and ends in its turn."""
    depth = 0
    while at + 4 <= len(book):
        kind, size = struct.unpack_from("<HH", book, at)
        if kind == _BEGIN:
            depth += 1
        elif kind == _END:
            depth -= 1
        if not depth:
            return
        yield kind, book[at + 4 : at + 4 + size]
        at += 4 + size


def _numbers(data: bytes) -> tuple[int, ...]:
    return struct.unpack_from(f"<{len(data) // 4}i", data)


def _chain(sectors: bytes, size: int, following: Sequence[int], at: int) -> bytes:
    parts: list[bytes] = []
    while at >= 0 and len(parts) * size < len(sectors):  # a damaged chain may run in a circle
        parts.append(sectors[at * size : (at + 1) * size])
        at = following[at]
    return b"".join(parts)


def _workbook_stream(data: bytes) -> bytes:
    """An xls file is a small file system, in which a table gives the sector that follows each."""
    size = 1 << struct.unpack_from("<H", data, 30)[0]
    sectors = data[size:]
    directory_at, _, _, small_table_at, _, more_at, more_count = struct.unpack_from("<7i", data, 48)
    table_sectors = list(_numbers(data[76:512]))
    for _ in range(min(more_count, len(sectors) // size)):
        *listed, more_at = _numbers(sectors[more_at * size : (more_at + 1) * size])
        table_sectors += listed
    following = _numbers(b"".join(sectors[at * size : (at + 1) * size] for at in table_sectors if at >= 0))
    directory = _chain(sectors, size, following, directory_at)
    entries = [directory[at : at + 128] for at in range(0, len(directory), 128)]
    streams = {
        entry[:64].decode("utf-16-le", "replace").partition("\0")[0].lower(): _numbers(entry[116:124])
        for entry in reversed(entries)
    }
    start, length = streams.get("workbook") or streams["book"]
    if length >= _SMALL_STREAM:
        return _chain(sectors, size, following, start)
    small_sectors = _chain(sectors, size, following, _numbers(entries[0][116:120])[0])
    small_following = _numbers(_chain(sectors, size, following, small_table_at))
    return _chain(small_sectors, _SMALL_SECTOR, small_following, start)
