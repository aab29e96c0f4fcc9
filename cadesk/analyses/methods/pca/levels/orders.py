"""Is the order of an ordinal variable's categories more than alphabetical?"""

from collections.abc import Mapping, Sequence
from functools import partial

from cadesk.analyses.inputs.cases.selection import EDIT_VARIABLES
from cadesk.analyses.methods.pca.levels.choosing import answer_names
from cadesk.base.messages import Fix, Note, counted, joined, quoted
from cadesk.tables.column import Column
from cadesk.tables.editing.variables import order_categories
from cadesk.tables.ordinal_order import has_meant_order, usual_order
from cadesk.tables.table import Table

_SHOWN_STEPS = 6


def about_orders(table: Table, columns: Sequence[Column]) -> list[Note]:
    doubtful = {column: answer_names(column) for column in columns if not column.holds_numbers}
    doubtful = {
        column: names
        for column, names in doubtful.items()
        if len(names) > 2 and not has_meant_order(column, names) and usual_order(names) != names
    }
    if not doubtful:
        return []
    as_they_are = {column.key: names for column, names in doubtful.items()}
    usual = {key: order for key, names in as_they_are.items() if (order := usual_order(names))}
    fixes = [EDIT_VARIABLES, Fix("It is right", mend=partial(_ordered, as_they_are))]
    if usual:
        example = next(iter(usual.values()))
        fixes.insert(0, Fix(f"Use {example[0]} … {example[-1]}", mend=partial(_ordered, usual)))
    orders = dict.fromkeys(" < ".join(_in_short(names)) for names in doubtful.values())
    first = quoted(table.column_label(next(iter(doubtful))))
    where = first if len(doubtful) == 1 else f"{first} and {counted(len(doubtful) - 1, 'other variable')}"
    text = f"The order is only alphabetical in {where}: {joined(orders, 2)}. Is that the order you mean?"
    return [Note(text, tuple(fixes), is_question=True)]


def _in_short(names: list[str]) -> list[str]:
    return names if len(names) <= _SHOWN_STEPS else [*names[: _SHOWN_STEPS - 2], "…", names[-1]]


def _ordered(orders: Mapping[str, Sequence[str]], table: Table) -> Table:
    for key, names in orders.items():
        table = order_categories(table, key, names)
    return table
