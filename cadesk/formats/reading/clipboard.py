"""Entering a block of typed or pasted cells into a table.

Positions here are those of the editor's grid: row −1 holds the column names.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from cadesk.base.messages import InputError
from cadesk.engine.arrays import Ints
from cadesk.formats.reading.layout.samples import numbers_in
from cadesk.formats.reading.reader import read_text
from cadesk.formats.reading.source import ReadOptions
from cadesk.formats.reading.text.delimited import text_grid
from cadesk.tables.editing import edits
from cadesk.tables.editing.identity import with_fresh_ids, with_ids_following_labels
from cadesk.tables.numbers import detect_decimal
from cadesk.tables.table import Mark, Table


def enter_block(table: Table, top: int, left: int, block: np.ndarray, decimal: str | None = None) -> Table:
    """The table with these texts (rows, columns) entered, grown as needed."""
    table = edits.grown(table, top + len(block), left + block.shape[1])
    if top < 0:
        table = edits.rename_columns(table, dict(enumerate(block[0], left)))
        top = 0
        block = block[1:]
    rows = np.arange(top, top + len(block))
    cells: dict[int, tuple[Ints, Sequence[str]]] = {
        at: (rows, texts.tolist()) for at, texts in enumerate(block.T, left)
    }
    return edits.set_cells(table, cells, decimal)


def is_blank(table: Table) -> bool:
    return bool(table.blank_rows.all()) and not any(column.name for column in table.columns)


def table_from_clipboard(text: str, name: str, decimal: str | None = None) -> Table:
    """A whole table from pasted text. Bare numbers get a column for labels to be typed into."""
    reading = read_text(text, name, ReadOptions(decimal=decimal))  # type: ignore[arg-type]
    table = reading.table
    if reading.doubts_header:  # pasting has no preview in which to ask
        mark = Mark("guessed_names" if reading.found.header_row else "guessed_no_names")
        table = replace(table, marks=(*table.marks, mark))
    if table.label_columns or any(column.name for column in table.columns):
        return table
    return replace(edits.with_label_columns(edits.insert_columns(table, 0, 1), [0]), notes=())


def paste(
    table: Table, text: str, top: int, left: int, height: int, width: int, decimal: str | None = None
) -> Table:
    """Paste into the selection of this size at (top, left). May raise AmbiguousNumbers."""
    block = text_grid(text, ReadOptions(separator="\t")).cells[:]
    if not block.size:
        raise InputError("There is no text on the clipboard.")
    labels = len(table.label_columns)
    is_at_start = top <= 0 and left <= labels
    if is_at_start and is_blank(table) and len(block) > 1 and _is_whole_table(text, block):
        pasted = table_from_clipboard(text, table.name, decimal)
        return with_fresh_ids(replace(pasted, id=table.id), table.next_id)
    if is_at_start and labels == 1 and min(block.shape) > 1 and numbers_in(block[1:, 1:]).any():
        top, left = _corner(block, top, left)
    elif top >= 0 and left == labels == 1 and _brings_labels(table, block):
        left = 0
    if height % len(block) == 0 and width % block.shape[1] == 0:
        block = np.tile(block, (height // len(block), width // block.shape[1]))
    first_row = 1 if top < 0 else 0
    body = block[first_row:, max(labels - left, 0) :]
    if decimal is None and body.size > 1:
        decimal = detect_decimal(sorted(set(body.ravel())))
    pasted = enter_block(table, top, left, block, decimal)
    return with_ids_following_labels(table, pasted, is_replacement=bool(body.size))


def _brings_labels(table: Table, block: np.ndarray) -> bool:
    """Whether the block starts with words that would land in a column of numbers."""
    data = table.data_columns
    return bool(data and data[0].is_numeric and _is_words(block[:, 0]) and numbers_in(block[:, 1:]).any())


def _is_words(cells: np.ndarray) -> bool:
    return all(cells) and not numbers_in(cells).any()


def _has_names(block: np.ndarray) -> bool:
    """Names may be numbers, such as years; then a blank corner or a rising run gives them away."""
    first = block[0, 1:]
    if _is_words(first) or (all(first) and not block[0, 0]):
        return True
    years = [int(text) for text in first if text.isascii() and text.isdigit()]
    steps = set(np.diff(years))
    return _is_words(block[:, 0]) and len(years) == len(first) > 2 and len(steps) == 1 and years[1] > years[0]


def _is_whole_table(text: str, block: np.ndarray) -> bool:
    """Whether this has its own names, or a title, or commas, so that the file reader should take it."""
    if block.shape[1] == 1:
        return not numbers_in(block).all() and text_grid(text, ReadOptions()).cells.width > 2
    return _has_names(block) or not numbers_in(block[0]).any()


def _corner(block: np.ndarray, top: int, left: int) -> tuple[int, int]:
    """Labels go with labels and numbers with numbers, wherever in the corner the cursor is."""
    has_names = _has_names(block)
    has_labels = _is_words(block[1:, 0]) or (has_names and not block[0, 0])
    if has_names or has_labels or (top, left) == (-1, 0):
        top = -1 if has_names else 0
        left = 0 if has_labels else 1
    return top, left
