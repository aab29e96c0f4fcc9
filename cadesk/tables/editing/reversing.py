"""Reversing items, so that all the items of a scale run the same way."""

from collections import Counter
from collections.abc import Collection
from dataclasses import replace

import numpy as np

from cadesk.base.messages import InputError, listed, quoted
from cadesk.base.records import record
from cadesk.tables.checks import cell_error
from cadesk.tables.column import Column, with_kind
from cadesk.tables.editing.variables import order_categories
from cadesk.tables.numbers import format_number
from cadesk.tables.ordinal_order import usual_order
from cadesk.tables.recognition.tick_boxes import given_answers
from cadesk.tables.table import Table

REVERSED = " (reversed)"
_MOST_STEPS = 11

_Ends = tuple[float, float]


@record(kw_only=True)
class Reversal:
    """`remark` says what became of what, since the ends of a scale are a guess."""

    table: Table
    remark: str


def reversal(table: Table, keys: Collection[str]) -> Reversal:
    """Numbers are mirrored on their scale, and categories put in the opposite order."""
    columns = [column for column in table.data_columns if column.key in keys]
    if not columns:
        raise InputError("Select the columns to reverse.")
    scales = Counter(filter(None, map(rating_ends, table.data_columns)))
    effects: dict[str, list[str]] = {}
    for column in columns:
        name = table.column_label(column)
        if column.holds_numbers:
            table, effect = _mirrored(table, column, scales)
        else:
            table, effect = _reordered(table, column)
        turned = table.column(column.key)
        assert turned is not None
        description = column.description and _marked(column.description)
        table = table.with_column(replace(turned, name=_marked(name), description=description))
        effects.setdefault(effect, []).append(name)
    sentences = [f"In {listed(names)}, {effect}." for effect, names in effects.items()]
    return Reversal(table=table, remark=" ".join(sentences))


def _marked(name: str) -> str:
    return name.removesuffix(REVERSED) if name.endswith(REVERSED) else name + REVERSED


def _ends(column: Column) -> _Ends | None:
    known = column.numbers[~np.isnan(column.numbers)]
    return (float(known.min()), float(known.max())) if len(known) else None


def rating_ends(column: Column) -> _Ends | None:
    """None unless it holds a few whole steps."""
    ends = _ends(column) if column.holds_numbers else None
    is_rating = ends and ends[1] - ends[0] < _MOST_STEPS and not (column.numbers % 1 > 0).any()
    return ends if is_rating else None


def _mirrored(table: Table, column: Column, scales: Counter[_Ends]) -> tuple[Table, str]:
    """An item on which nobody chose an end is on the scale that most of the items that reach as far have."""
    if column.is_invalid.any():
        raise cell_error(table, [column], column.is_invalid[:, None], "{not_a_number}.")
    own = _ends(column)
    if own is None:
        raise InputError(f"{quoted(table.column_label(column))} is empty, so there is nothing to reverse.")
    low, high = own
    if rating_ends(column):
        wider = [ends for ends in scales if ends[0] <= low and high <= ends[1]]
        low, high = max(wider, key=lambda ends: (scales[ends], ends[0] - ends[1]))
    ids = table.new_ids()
    numeric = with_kind(column, True, ids)
    # Rounding takes off what the subtraction leaves in the last digits.
    digits = 14 - int(np.log10(max(abs(low), abs(high), 1e-200)))
    mirrored = replace(numeric, values=np.round(low + high - numeric.numbers, digits))
    first = format_number(low)
    last = format_number(high)
    return table.with_column(mirrored, ids), f"{first} is now {last} and {last} is now {first}"


def _reordered(table: Table, column: Column) -> tuple[Table, str]:
    answers = given_answers(column)
    order = answers if column.is_ordered else usual_order(answers)
    if not order:
        raise InputError(
            f"The categories of {quoted(table.column_label(column))} have no order to reverse. "
            "Put them in order on the Variables tab."
        )
    effect = f"the order now runs from {quoted(order[-1])} to {quoted(order[0])}"
    return order_categories(table, column.key, order[::-1]), effect
