"""Keeping only the cases with certain answers, or with numbers in a range."""

from collections.abc import Callable, Sequence

import numpy as np

from cadesk.analyses.base.crossing import Filter, Keys, Range
from cadesk.analyses.constraints.sentences import variable_name
from cadesk.base.messages import Fix, InputError, Note, counted, listed, quoted
from cadesk.engine.arrays import Mask
from cadesk.tables.categories import Categories, column_categories
from cadesk.tables.checks import cell_error
from cadesk.tables.column import Column
from cadesk.tables.numbers import format_number
from cadesk.tables.table import Table


def bound_filter(stated: Filter, table: Table) -> Filter:
    """With its labels turned into keys."""
    bound: Filter = {}
    for name, kept in stated.items():
        key = column_categories(table, table.columns).key(name, "“filter”")
        column = table.column(key)
        assert column is not None
        if isinstance(kept, Range):
            check_range(kept, name)
            bound[key] = kept
        else:
            levels = Categories(*column.levels()[1:])
            bound[key] = tuple(levels.key(label, "“filter”") for label in kept)
    return bound


def check_range(kept: Range, name: str) -> None:
    ends = [end for end in (kept.min, kept.max) if end is not None]
    if not ends or not np.isfinite(ends).all():
        raise InputError(f"The range for {quoted(name)} needs a number at one end at least.")
    if ends[0] > ends[-1]:
        raise InputError(f"The range for {quoted(name)} ends below where it starts.")


def range_in_words(kept: Range) -> str:
    if kept.min is not None and kept.max is not None:
        return f"{format_number(kept.min)} to {format_number(kept.max)}"
    if kept.min is not None:
        return f"{format_number(kept.min)} or more"
    assert kept.max is not None
    return f"{format_number(kept.max)} or less"


def kept_by_filter(column: Column, kept: Keys | Range) -> Mask:
    """The cases whose answer has one of these keys, or lies in this range. An empty cell never passes."""
    if isinstance(kept, Range):
        low = -np.inf if kept.min is None else kept.min
        high = np.inf if kept.max is None else kept.max
        return (column.numbers >= low) & (column.numbers <= high)
    codes, keys, _ = column.levels()
    return np.append(np.isin(keys, kept), False)[codes]


def filtered(
    table: Table, stated: Filter, changes: Callable[[Filter], dict[str, object]]
) -> tuple[Mask, list[Note]]:
    """The lines that pass, and a note for each variable. `changes` puts another filter into the spec."""
    passes = np.ones(table.height, bool)
    notes = []
    for key, kept in stated.items():
        name = variable_name(table, key)
        column = table.column(key)
        others = {other: value for other, value in stated.items() if other != key}
        removal = Fix("Remove it from the filter", changes(others))
        if column is None:
            raise InputError(f"The filter uses {quoted(name)}, which has been deleted.", removal)
        if isinstance(kept, Range):
            check_range(kept, name)
            if column.is_invalid.any():
                cause = "{not_a_number}, so it cannot be filtered by a range."
                raise cell_error(table, [column], column.is_invalid[:, None], cause, removal)
            rule = f"keeps only {range_in_words(kept)}"
        else:
            rule = _answers_in_words(column, kept)
        own = kept_by_filter(column, kept)
        passes &= own
        effect = f"That leaves out {counted(int((~own).sum()), 'case')}."
        notes.append(Note(f"In {quoted(name)}, the filter {rule}. {effect}"))
    return passes, notes


def _answers_in_words(column: Column, kept: Sequence[str]) -> str:
    """By those kept or those dropped, whichever are fewer."""
    _, keys, labels = column.levels()
    is_kept = np.isin(keys, kept)
    lists_kept = 2 * is_kept.sum() <= len(keys)
    names = listed([label for label, keep in zip(labels, is_kept, strict=True) if keep == lists_kept])
    return f"{'keeps only' if lists_kept else 'drops'} {names or 'nothing'}"
