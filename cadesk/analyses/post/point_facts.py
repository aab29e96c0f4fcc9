"""Finding what the project's tables say about a solution's points."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cache, partial

import numpy as np

from cadesk.analyses.base.method import Context, Method, Spec
from cadesk.analyses.constraints.kinds import Order, Trend
from cadesk.engine.arrays import Ints
from cadesk.results.parts.point_facts import PointFacts, PointVariable
from cadesk.results.result import Result
from cadesk.tables.categories import Categories
from cadesk.tables.column import Column
from cadesk.tables.table import Table
from cadesk.tables.texts import MAX_LISTED

MAX_VARIABLES = 300  # of one table; they have to fit in a drop-down list
MAX_CATEGORIES = 24
_MAX_ORDERED_LEVELS = 1000

# Of each active set of points: its side, its names, and its rows in the table where those are known.
_Active = Sequence[tuple[int, Categories, Ints | None]]


def with_point_facts(result: Result, method: Method, spec: Spec, context: Context) -> Result:
    active = [(points.side, points.categories, points.table_rows) for points in result.active]
    facts = PointFacts(
        variables=cache(partial(_variables, active, context.table, context.tables)),
        ordered=cache(partial(_ordered, method, spec, context.table)),
    )
    return result.with_parts(facts)


def _variables(active: _Active, own: Table, tables: Mapping[str, Table]) -> dict[str, PointVariable]:
    """Those of linked tables come first, since they were made to describe the points."""
    linked = {}
    found = {}
    for side, categories, table_rows in active:
        for table in tables.values():
            rows = None if table.id == own.id else _rows_by_label(categories, table)
            if rows is None:
                continue
            prefix = f"{table.id}:"
            for column in _describing(table):
                variable = PointVariable(
                    title=table.column_label(column),
                    side=side,
                    column=column,
                    rows=rows,
                    source=table.name,
                    prefix=prefix,
                )
                linked[f"{side}:{prefix}{column.key}"] = variable
        rows = _rows_by_key(categories, own) if table_rows is None else table_rows
        if rows is not None:
            for column in _describing(own):
                found[column.key] = PointVariable(
                    title=own.column_label(column), side=side, column=column, rows=rows
                )
    return linked | found


def _describing(table: Table) -> Iterator[Column]:
    for column in table.columns[:MAX_VARIABLES]:
        is_category = 1 < len(column.categories) <= min(MAX_CATEGORIES, table.height - 1)
        if is_category or (column.is_numeric and not column.is_label):
            yield column


def _rows_by_key(categories: Categories, table: Table) -> Ints | None:
    if table.height > MAX_LISTED or len(categories) > table.height:
        return None
    row_of = {key: row for row, key in enumerate(table.row_keys)}
    rows = np.array([row_of.get(key, -1) for key in categories.keys])
    return rows if (rows >= 0).all() else None


def _rows_by_label(categories: Categories, table: Table) -> Ints | None:
    """A table is linked if it names each point at most once, and most of them."""
    if max(table.height, len(categories)) > MAX_LISTED or not table.label_columns:
        return None
    row_of = {label: row for row, label in enumerate(table.row_labels)}
    rows = np.array([row_of.get(label, -1) for label in categories.labels])
    return rows if len(row_of) == table.height and (rows >= 0).mean() > 0.5 else None


def _ordered(method: Method, spec: Spec, table: Table) -> set[str]:
    keys: set[str] = set()
    for column in table.columns:
        if column.is_ordered and column.level_count <= _MAX_ORDERED_LEVELS:
            keys.update(column.levels()[1])
    if not any(getattr(spec, field) for field in method.constraint_fields):
        return keys
    for side in method.sides(spec, table):
        for constraint in getattr(spec, side.field):
            if not (constraint.enabled and isinstance(constraint, Trend | Order)):
                continue
            places = [side.categories.index.get(key, -1) for key in constraint.categories]
            if places in (sorted(places), sorted(places, reverse=True)):
                keys.update(constraint.categories)
    return keys
