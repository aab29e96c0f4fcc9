"""The categories of each side of a cross-table. Finding them takes no pass over the cases."""

import re
from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from cadesk.analyses.base.crossing import NAME_PARTS, NUMBERS, WITHOUT_VARIABLES, Coding, Cross
from cadesk.analyses.constraints.sentences import variable_name
from cadesk.base.destinations import EditKey
from cadesk.base.messages import Fix, InputError, listed, quoted
from cadesk.base.records import record
from cadesk.engine.arrays import Ints
from cadesk.tables.categories import Categories, combined_categories, row_categories
from cadesk.tables.column import Column
from cadesk.tables.natural_order import natural_key
from cadesk.tables.ordinal_order import merged_order, usual_order
from cadesk.tables.recognition.answer_lists import MAX_LISTS, list_separator, split_answers
from cadesk.tables.recognition.grids import grid_splitter, without_stem
from cadesk.tables.recognition.tick_boxes import given_answers, own_word
from cadesk.tables.table import Table
from cadesk.tables.texts import MAX_LISTED

CROSS_TABULATE = Fix("Cross-tabulate…", opens=EditKey("cross"))
POLES = ("+", "−")
_UPPER_POLE = re.compile(r"(\d+(:start|:end)?)\+")


@record(kw_only=True)
class Layout:
    """The sides of an `upright` cross. `places` has, for each column variable, the row that its name gives it
    (or 0), and its column among those of the names.
    """

    rows: Categories
    columns: Categories
    places: tuple[Ints, Ints]


@record(kw_only=True)
class Answers:
    """The answers that some variables share. `within` gives the positions of those in each cell's text."""

    categories: Categories
    within: dict[str, list[int]]
    separator: str | None


def is_upright(cross: Cross) -> bool:
    """Whether any numbers are in the columns, and any side without variables in the rows."""
    return cross.rows_as not in NUMBERS and cross.columns_as not in WITHOUT_VARIABLES


def upright(cross: Cross) -> Cross:
    return cross if is_upright(cross) else cross.transposed()


def crossed_variables(table: Table, keys: Sequence[str]) -> list[Column]:
    for key in keys:
        if table.column(key) is None:
            name = quoted(variable_name(table, key))
            raise InputError(f"The variable {name} has been deleted.", CROSS_TABULATE)
    return list(filter(None, map(table.column, keys)))


def fault_of(cross: Cross) -> str:
    """What is wrong with these settings whatever the table holds, or nothing."""
    cross = upright(cross)
    if not is_upright(cross):
        return "Only one side can hold numbers, and only one can do without variables."
    if not cross.columns or not (cross.rows or cross.rows_as in WITHOUT_VARIABLES):
        return "The cross-tabulation needs at least one variable on each side."
    if cross.rows and cross.rows_as in WITHOUT_VARIABLES:
        return "A side that is made of the cases or of names takes no variables of its own."
    if cross.rows_as in NAME_PARTS and cross.columns_as not in ("ticks", *NUMBERS):
        return "A grid of names needs ticks or numbers in its cells."
    if cross.rows_as == "names" and cross.columns_as != "answers":
        return "Against the names of variables, the other side must be the answers that they share."
    if cross.scale and not -np.inf < cross.scale[0] < cross.scale[1] < np.inf:
        return "The top of the scale must be a number above its bottom."
    if cross.out_of and (cross.scale or cross.columns_as != "doubled"):
        return "Only doubled numbers can be out of a variable, and then they have no other scale."
    return ""


def crossed_categories(cross: Cross, table: Table) -> tuple[Categories, Categories]:
    layout = layout_of(upright(cross), table)
    return (layout.rows, layout.columns) if is_upright(cross) else (layout.columns, layout.rows)


def layout_of(cross: Cross, table: Table) -> Layout:
    if fault := fault_of(cross):
        raise InputError(fault, CROSS_TABULATE)
    used = cross.variables
    if len(set(used)) < len(used):
        name = quoted(variable_name(table, next(key for key in used if used.count(key) > 1)))
        raise InputError(f"The cross-tabulation uses {name} more than once.", CROSS_TABULATE)
    variables = crossed_variables(table, cross.columns)
    places: tuple[Ints, Ints] = np.zeros(len(variables), int), np.arange(len(variables))
    if cross.rows_as in NAME_PARTS:
        halves = [_name_parts(table, variables, half) for half in (0, 1)]
        if cross.rows_as == "name_ends":
            halves.reverse()
        (rows, row_places), (columns, column_places) = halves
        places = row_places, column_places
    else:
        columns = _categories(table, variables, cross.columns_as, cross.separator)
        if cross.rows_as == "names":
            rows = _named(table, variables, "names")
            places = places[1], places[0]
        else:
            rows = _categories(table, crossed_variables(table, cross.rows), cross.rows_as, cross.separator)
    if cross.columns_as == "doubled":
        columns = _doubled(columns)
    return Layout(rows=rows, columns=columns, places=places)


def _categories(table: Table, variables: list[Column], coding: Coding, separator: str | None) -> Categories:
    match coding:
        case "cases":
            return row_categories(table)
        case "nested":
            return combined_categories(table, variables)[1]
        case "stacked":
            return _stacked(table, variables)
        case "answers":
            return shared_answers(tuple(variables), separator).categories
    return _named(table, variables, coding)


def _named(table: Table, variables: list[Column], coding: Coding) -> Categories:
    """A category for each variable. Where a tick is the option's own text, that says more than “Q3_1”."""
    names = without_stem([table.column_label(variable) for variable in variables])
    if coding == "ticks":
        words = [own_word(variable) or "" for variable in variables]
        if len(set(words)) == len(words) and not any(word.isdecimal() or not word for word in words):
            names = words
    descriptions = [variable.description for variable in variables]
    are_codes = all(name[-1:].isdecimal() for name in names)
    if are_codes and all(descriptions) and len(set(descriptions)) == len(names):
        names = without_stem(descriptions)
    return Categories([variable.key for variable in variables], names, retired=table.retired)


def _stacked(table: Table, variables: list[Column]) -> Categories:
    """Each variable's categories in turn."""
    keys: list[str] = []
    labels: list[str] = []
    for variable in variables:
        own = combined_categories(table, [variable])[1]
        keys += own.keys
        labels += [f"{table.column_label(variable)}={label}" for label in own.labels]
    return Categories(keys, labels, retired=table.retired)


def _doubled(items: Categories) -> Categories:
    keys = [f"{key}{pole}" for key in items.keys for pole in "+-"]
    return Categories(keys, [f"{label} {pole}" for label in items.labels for pole in POLES])


def lower_poles(categories: Categories) -> list[str]:
    """For each upper end of a doubled rating, the key of its lower end; for other points, nothing.

    The list is empty if there is no such rating.
    """
    if len(categories) > MAX_LISTED:
        return []
    found = [_UPPER_POLE.fullmatch(key) for key in categories.keys]
    return [f"{one[1]}-" if one else "" for one in found] if any(found) else []


@lru_cache(maxsize=2)  # the window asks for both sides at each refresh, and columns never change
def shared_answers(variables: tuple[Column, ...], separator: str | None) -> Answers:
    """`separator` is None to find it, or empty if a cell holds one answer."""
    for variable in variables:
        if variable.level_count > MAX_LISTS:
            raise InputError(
                f"{quoted(variable.name)} holds over {MAX_LISTS:,} different texts, too many to tabulate.",
                CROSS_TABULATE,
            )
    runs = [given_answers(variable) for variable in variables]
    texts = list(dict.fromkeys(text for run in runs for text in run))
    if separator is None:
        separator = list_separator(texts)
    lists = split_answers(texts, separator)
    names = sorted({answer for answers in lists for answer in answers}, key=natural_key)
    if separator:
        stem = min(variable.id for variable in variables)
        keys = [f"{stem}:={name}" for name in names]
    else:
        is_ordered = any(variable.is_ordered for variable in variables)
        names = merged_order(runs) if is_ordered else usual_order(names) or names
        key_of: dict[str, str] = {}
        for variable in sorted(variables, key=lambda one: -one.id):
            _, level_keys, labels = variable.levels()
            key_of.update(zip(labels, level_keys, strict=True))
        keys = [key_of[name] for name in names]
    position = {name: at for at, name in enumerate(names)}
    within = {text: [position[one] for one in answers] for text, answers in zip(texts, lists, strict=True)}
    return Answers(categories=Categories(keys, names), within=within, separator=separator)


def grid_names(table: Table, variables: Sequence[Column]) -> dict[str, str]:
    """By key, the text that a grid is read from: each column's label if these make one, or else its name."""
    descriptions = tuple(variable.description for variable in variables)
    if all(descriptions) and grid_splitter(descriptions):
        return {column.key: column.description for column in table.columns}
    return {**table.retired, **{column.key: table.column_label(column) for column in table.columns}}


def _name_parts(table: Table, variables: list[Column], half: int) -> tuple[Categories, Ints]:
    """The starts or the ends of the names, and each variable's place among them."""
    names = grid_names(table, variables)
    own = tuple(names[variable.key] for variable in variables)
    splitter = grid_splitter(own)
    if splitter is None:
        raise InputError(
            f"The names {listed(own)} do not make a grid. Each needs two parts, as “Cheap - Alder” has, "
            "and no two may be the same.",
            CROSS_TABULATE,
        )
    parts = [found[half] for found in map(splitter, own) if found]
    position = {part: at for at, part in enumerate(dict.fromkeys(parts))}
    # A part is known by the oldest column that has it, which outlasts renaming and any choice of columns.
    oldest: dict[str, str] = {}
    for key in sorted(filter(str.isdecimal, names), key=int):
        if found := splitter(names[key]):
            oldest.setdefault(found[half], key)
    keys = [f"{oldest[part]}:{('start', 'end')[half]}" for part in position]
    return Categories(keys, without_stem(list(position))), np.array([position[part] for part in parts])
