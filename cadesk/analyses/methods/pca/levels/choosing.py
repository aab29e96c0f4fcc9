"""Which level and which set each variable has, and which its column suggests."""

from collections.abc import Collection, Iterable

from cadesk.analyses.inputs.cases.coding import FEW_VALUES, MANY_VALUES, is_measurement
from cadesk.analyses.inputs.cases.selection import active_variables
from cadesk.analyses.methods.pca.spec import PcaSpec
from cadesk.base.changes import changed
from cadesk.base.messages import Fix, InputError, quoted
from cadesk.results.parts.quantifications import Level
from cadesk.tables.categories import column_categories
from cadesk.tables.column import Column
from cadesk.tables.ordinal_order import is_spelled_out, usual_order
from cadesk.tables.table import Table

_GOOD_PART = 0.25


def analysed_columns(spec: PcaSpec, table: Table) -> list[Column]:
    return active_variables(spec, table, spec.supplementary_variables)


def categorical_columns(spec: PcaSpec, table: Table) -> list[Column]:
    """The active variables whose categories get scores."""
    if spec.input != "data" or not spec.levels:
        return []
    return [column for column in analysed_columns(spec, table) if spec.level(column.key) != "numeric"]


def answer_names(column: Column) -> list[str]:
    labels = column.levels()[2]
    return [label for label, is_missing in zip(labels, column.missing_levels, strict=True) if not is_missing]


def suggested_level(table: Table, column: Column, ratings_are_ordinal: bool) -> Level | None:
    """As the file says, or else by what the column holds. None for one of names, or of too many values.

    With `ratings_are_ordinal`, so is a column of only a few different numbers.
    """
    if column.level_count > MANY_VALUES:
        return "numeric" if column.holds_numbers else None
    if column in table.marked_columns("nominal") and not column.is_ordered:
        return "multiple"
    if column.is_ordered or column in table.marked_columns("ordinal"):
        return "ordinal"
    if column.holds_numbers:
        return "ordinal" if ratings_are_ordinal and 2 < column.level_count <= FEW_VALUES else "numeric"
    names = answer_names(column)
    if len(names) == table.height:
        return None
    # Single letters are as often groups as grades.
    has_order = usual_order(names) or (is_spelled_out(names) and any(len(name) > 1 for name in names))
    return "ordinal" if has_order and len(names) > 2 else "multiple"


def suggested_levels(
    table: Table, columns: Iterable[Column], ratings_are_ordinal: bool = False
) -> dict[str, Level]:
    """For those that should not be taken as numbers."""
    found = {column.key: suggested_level(table, column, ratings_are_ordinal) for column in columns}
    return {key: level for key, level in found.items() if level is not None and level != "numeric"}


def with_suggested_levels(spec: PcaSpec, table: Table, ratings_are_ordinal: bool = False) -> PcaSpec:
    return changed(spec, levels=suggested_levels(table, analysed_columns(spec, table), ratings_are_ordinal))


def is_mixed(spec: PcaSpec, table: Table) -> bool:
    """Whether measurements and categories are each a good part of the variables."""
    columns = analysed_columns(spec, table)
    measured = sum(map(is_measurement, columns))
    categorical = sum(column.key in spec.levels and not column.holds_numbers for column in columns)
    return min(measured, categorical) >= max(2, _GOOD_PART * len(columns))


def level_in_effect(spec: PcaSpec, column: Column) -> Level | None:
    """None for a column of categories that would be left out."""
    is_scored = spec.score_categories and column.is_ordered
    return spec.level(column.key) if column.key in spec.levels or column.holds_numbers or is_scored else None


def category_fixes(spec: PcaSpec, table: Table) -> tuple[Fix, ...]:
    """The offer to analyse the columns of categories that have no level yet."""
    columns = [
        column
        for column in analysed_columns(spec, table)
        if not column.holds_numbers and column.key not in spec.levels
    ]
    levels = suggested_levels(table, columns)
    return (Fix("Analyse the categories too", {"levels": spec.levels | levels}),) if levels else ()


def with_level(spec: PcaSpec, columns: Collection[Column], level: Level) -> PcaSpec:
    """Numbers are numeric without saying. Categories that are said to be, are scored 1, 2, 3…"""
    keys = {column.key for column in columns}
    levels = {key: old for key, old in spec.levels.items() if key not in keys}
    levels |= {column.key: level for column in columns if level != "numeric" or not column.holds_numbers}
    return changed(spec, levels=levels)


def with_set(spec: PcaSpec, keys: Collection[str], number: int | None) -> PcaSpec:
    """These variables moved to set `number` (from 0), which may be one past the last; or by None to none."""
    sets = [tuple(key for key in one if key not in keys) for one in (*spec.sets, ())]
    if number is not None:
        sets[number] += tuple(keys)
    kept = tuple(filter(None, sets))
    return changed(spec, sets=kept, between_sets=spec.between_sets if kept else None)


def bound(spec: PcaSpec, table: Table) -> PcaSpec:
    """`levels` and `sets`, from labels to keys."""
    variables = column_categories(table, table.data_columns)
    named = [name for one in spec.sets for name in one]
    for name in named:
        if named.count(name) > 1:
            raise InputError(f"“sets” names {quoted(name)} twice. A variable can be in only one set.")
    return changed(
        spec,
        levels={variables.key(name, "“levels”"): level for name, level in spec.levels.items()},
        sets=tuple(tuple(variables.key(name, "“sets”") for name in one) for one in spec.sets),
    )
