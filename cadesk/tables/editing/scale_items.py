"""The items of a questionnaire that can be added up, and putting them on the same steps."""

from collections.abc import Sequence
from dataclasses import replace

from cadesk.tables.category import Category
from cadesk.tables.column import Column
from cadesk.tables.editing.reversing import rating_ends
from cadesk.tables.editing.variables import order_categories, set_missing
from cadesk.tables.ordinal_order import is_no_answer, is_spelled_out, merged_order, usual_order
from cadesk.tables.recognition.tick_boxes import given_answers
from cadesk.tables.table import Table

MOST_STEPS = 11


def possible_items(table: Table) -> list[Column]:
    return [
        column
        for column in table.data_columns
        if not column.is_derived
        and column.level_count > 1
        and (column.holds_numbers or _has_few_steps(column))
    ]


def _has_few_steps(column: Column) -> bool:
    return column.level_count <= 2 * MOST_STEPS and len(_steps(column)) <= MOST_STEPS


def likely_items(table: Table) -> list[Column]:
    """The most items whose answers are all among those of one."""
    answers = {
        column: frozenset(_steps(column))
        for column in possible_items(table)
        if not column.holds_numbers or rating_ends(column)
    }
    batteries = (
        [column for column, own in answers.items() if own <= steps and 2 * len(own) > len(steps)]
        for steps in dict.fromkeys(answers.values())
    )
    return max(batteries, key=len, default=[])


def _steps(column: Column) -> list[str]:
    return [answer for answer in given_answers(column) if not is_no_answer(answer)]


def on_shared_steps(table: Table, items: Sequence[Column]) -> Table:
    """Items in words get every step in order, so that an answer scores the same in each.

    “Don’t know” becomes missing. Where the order is not known, it stays as it is.
    """
    worded = [item for item in items if not item.holds_numbers]
    runs = [_steps(item) for item in worded]
    every_step = list(dict.fromkeys(step for run in runs for step in run))
    is_given = all(item.is_ordered or is_spelled_out(run) for item, run in zip(worded, runs, strict=True))
    is_shared = any(len(run) == len(every_step) for run in runs)
    steps = usual_order(every_step) or (merged_order(runs) if is_given and is_shared else [])
    for item, run in zip(worded, runs, strict=True):
        if no_answers := [answer for answer in given_answers(item) if answer not in run]:
            table = set_missing(table, item.key, no_answers, True)
        if steps:
            table = _with_steps(table, item, run, steps)
    return table


def _with_steps(table: Table, item: Column, run: list[str], steps: list[str]) -> Table:
    """An order that the user gave stays, as that of a reversed item."""
    if item.is_ordered:
        fitting = (order for order in (steps, steps[::-1]) if [step for step in order if step in run] == run)
        steps = next(fitting, run)
    column = table.column(item.key)
    assert column is not None
    ids = table.new_ids()
    known = {category.label for category in column.categories}
    unused = [Category(next(ids), step) for step in steps if step not in known]
    table = table.with_column(replace(column, categories=(*column.categories, *unused), declared=True), ids)
    return order_categories(table, item.key, steps)
