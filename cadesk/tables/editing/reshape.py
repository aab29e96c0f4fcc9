"""Turning data as they were collected into cases by variables. Each function makes a new table."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from cadesk.base.messages import InputError, counted, listed, quoted
from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Ints, ratio
from cadesk.tables.category import Category
from cadesk.tables.checks import cell_error, invalid_cells
from cadesk.tables.column import NO_TEXT, Column, compacted
from cadesk.tables.editing.edits import take_rows
from cadesk.tables.natural_order import natural_key
from cadesk.tables.numbers import format_number, parse_number
from cadesk.tables.ordinal_order import is_spelled_out, merged_order, usual_order
from cadesk.tables.table import Table, check_size, table_from_matrix

MAX_PERIODS = 1000


@record
class Reshaped:
    """`groups` holds the keys of the columns that were made, grouped by what they were made from."""

    table: Table
    groups: list[tuple[str, ...]]


def _require(columns: Sequence[Column], least: int) -> None:
    if len(columns) < least:
        raise InputError(f"Tick {counted(least, 'column')} or more.")


def _numbers(table: Table, columns: Sequence[Column]) -> Floats:
    invalid = invalid_cells(table, columns)
    if invalid.any():
        raise cell_error(table, columns, invalid, "{not_a_number}.")
    return table.matrix(columns)


def _coded(
    ids: Iterator[int], name: str, codes: Ints, labels: Sequence[str], source: Column | None = None
) -> Column:
    """Only the labels that occur become categories. Their order is as sure as that of `source`."""
    used, codes = compacted(codes)
    categories = tuple(Category(next(ids), labels[at]) for at in used)
    is_ordered = source is None or source.is_numeric or source.is_ordered
    return Column(
        next(ids), name, None, codes=codes, categories=categories, declared=True, is_ordered=is_ordered
    )


def _answers(column: Column) -> tuple[Ints, Sequence[str]]:
    codes, _, labels = column.levels()
    return np.where(column.is_empty, NO_TEXT, codes), labels


def _replacing(
    table: Table,
    old: Sequence[Column],
    groups: list[list[Column]],
    ids: Iterator[int],
    name: str,
    notes: Sequence[str],
) -> Reshaped:
    """The other columns stay, to colour by or to place afterwards."""
    others = [column for column in table.columns if column not in old]
    columns = [
        *(c for c in others if c.is_label),
        *itertools.chain(*groups),
        *(c for c in others if not c.is_label),
    ]
    made = replace(
        table.with_columns(columns, ids),
        name=f"{table.name}, {name}",
        notes=tuple(notes),
        retired={},
        source=None,
    )
    return Reshaped(made, [tuple(column.key for column in group) for group in groups])


def rankings(table: Table, columns: Sequence[Column], judges_in_rows: bool) -> Reshaped:
    """Objects become the cases, and each judge a variable whose categories are the ranks."""
    _require(columns, 2)
    table = take_rows(table, np.flatnonzero(~table.blank_rows))
    ranks = _numbers(table, columns)
    names = [table.column_label(column) for column in columns]
    most = len(columns) if judges_in_rows else table.height
    faulty = (ranks < 1) | (ranks > most)
    if faulty.any():
        raise cell_error(
            table,
            columns,
            faulty,
            f"{{text}} is not a rank from 1 to {most}. Are the judges on the other side?",
        )
    objects: Sequence[str] = table.row_labels
    judges: Sequence[str] = names
    if judges_in_rows:
        objects, judges = judges, objects
        ranks = ranks.T
        if not table.label_columns:
            judges = [f"Judge {number}" for number in judges]
    made = table_from_matrix(f"{table.name}, by object", "Object", objects, judges, ranks)
    has_ties = (np.diff(np.sort(ranks, axis=0), axis=0) == 0).any(axis=0)
    tied = [judges[at] for at in np.flatnonzero(has_ties).tolist()]
    notes = (f"These judges give one rank to several objects: {listed(tied)}.",) if tied else ()
    return Reshaped(replace(made, notes=notes), [tuple(column.key for column in made.data_columns)])


def states(
    table: Table, columns: Sequence[Column], before: str, period: str, periods: range, drop_unfinished: bool
) -> Reshaped:
    """From the times of successive events to the state in each period. A state starts in the period given.

    An event with no time was skipped. If that is the first, the state before the next one is unknown.
    """
    _require(columns, 1)
    labels = [before, *map(table.column_label, columns)]
    if not before or len(set(labels)) < len(labels):
        raise InputError("Every state needs a name of its own, the first one too.")
    if not 2 <= len(periods) <= MAX_PERIODS:
        raise InputError(f"Choose from 2 to {MAX_PERIODS:,} periods; this makes {len(periods):,}.")
    times = _numbers(table, columns)
    is_early = times < np.fmax.accumulate(times, axis=1)
    if is_early.any():
        raise cell_error(
            table,
            columns,
            is_early,
            "{text} is earlier than the event before it. Put the events in their order.",
        )
    dropped = (np.isnan(times[:, -1]) & drop_unfinished) | table.blank_rows
    names = [table.row_labels[row] for row in np.flatnonzero(dropped & ~table.blank_rows).tolist()]
    notes = [f"Left out for having no time for {quoted(labels[-1])}: {listed(names)}."] if names else []
    keys = [column.key for column in columns]
    times = times[~dropped]
    table = take_rows(table, np.flatnonzero(~dropped))
    check_size(table.height, len(table.columns) + len(periods))
    ids = table.new_ids()
    made = []
    start = np.where(np.isnan(times[:, 0]), NO_TEXT, 0)
    for now in periods:
        reached = ((times <= now) * np.arange(1, len(labels))).max(axis=1)
        made.append(_coded(ids, f"{period} {now}".strip(), np.where(reached > 0, reached, start), labels))
    return _replacing(
        table,
        [c for c in table.columns if c.key in keys],
        [made],
        ids,
        f"by {period.lower() or 'period'}",
        notes,
    )


def lagged(table: Table, columns: Sequence[Column], lags: int) -> Reshaped:
    """Each row is a time, and gets the values of the rows before it. The first rows lack some, and go."""
    _require(columns, 1)
    if table.height < lags + 2:
        raise InputError(f"{counted(lags, 'lag')} would leave fewer than two of the {table.height} rows.")
    check_size(table.height, len(table.columns) + lags * len(columns))
    rows = np.arange(lags, table.height)
    keys = [column.key for column in columns]
    later = take_rows(table, rows)
    groups = []
    ids = later.new_ids()
    for column in columns:
        codes, labels = _answers(column)
        groups.append(
            [
                _coded(ids, f"{table.column_label(column)} lag {lag}", codes[rows - lag], labels, column)
                for lag in range(lags + 1)
            ]
        )
    notes = [f"Dropped from the start, for want of earlier values: {counted(lags, 'row')}."]
    return _replacing(later, [c for c in later.columns if c.key in keys], groups, ids, "lagged", notes)


def _shared_out(column: Column, label: str, count: int, labels: Sequence[str]) -> tuple[list[str], bool]:
    """The category that each copy gets, and whether that divides the case exactly."""
    value = parse_number(label, ".") if column.is_numeric else np.nan
    if not np.isnan(value):
        low = np.floor(value)
        upper = (value - low) * count
        names = [format_number(low + (copy >= count - round(upper))) for copy in range(count)]
        return names, abs(upper - round(upper)) < 0.02 * count
    parts = [part.strip() for part in label.split("/")]
    if not all(part in labels for part in parts):  # n/a is a category of its own
        parts = [label]
    return [parts[copy * len(parts) // count] for copy in range(count)], count % len(parts) == 0


def copies(table: Table, columns: Sequence[Column], count: int) -> Reshaped:
    """With two copies, 2.5 or “2/3” is once 2 and once 3. More copies allow finer steps."""
    _require(columns, 1)
    check_size(table.height, len(table.columns) + count * len(columns))
    ids = table.new_ids()
    groups = []
    rounded = []
    for column in columns:
        codes, labels = _answers(column)
        name = table.column_label(column)
        shared = [_shared_out(column, label, count, labels) for label in labels]
        rounded += [
            f"{name}={label}" for label, (_, is_exact) in zip(labels, shared, strict=True) if not is_exact
        ]
        given = {part for parts, _ in shared for part in parts}
        names = (
            sorted(given, key=natural_key)
            if column.is_numeric
            else [label for label in labels if label in given]
        )
        recode = np.array(
            [*([names.index(part) for part in parts] for parts, _ in shared), [NO_TEXT] * count]
        )
        groups.append(
            [
                _coded(ids, f"{name} copy {copy + 1}", recode[codes, copy], names, column)
                for copy in range(count)
            ]
        )
    notes = [f"Rounded to the nearest split among {count} copies: {listed(rounded)}."] if rounded else []
    return _replacing(table, columns, groups, ids, "copied", notes)


def probabilities(table: Table, ratings: dict[str, list[Column]]) -> Reshaped:
    """From each attribute's raters to the share of them who chose each category."""
    ids = table.new_ids()
    groups: list[list[Column]] = []
    notes = []
    for attribute, columns in ratings.items():
        answers = [_answers(column) for column in columns]
        used = [[labels[at] for at in np.unique(codes[codes != NO_TEXT])] for codes, labels in answers]
        names = merged_order(used)
        if not any(column.is_ordered for column in columns):
            names = usual_order(names) or sorted(names, key=natural_key)
            if not is_spelled_out(names):
                notes.append(
                    f"The columns of {quoted(attribute)} run {' < '.join(names)}. Is that their order?"
                )
        check_size(table.height, len(table.columns) + sum(map(len, groups)) + len(names))
        votes = np.zeros((len(names), table.height))
        for codes, labels in answers:
            rows = np.flatnonzero(codes != NO_TEXT)
            places = np.array([names.index(label) if label in names else 0 for label in labels], int)
            votes[places[codes[rows]], rows] += 1
        shares = ratio(votes, votes.sum(axis=0))
        groups.append(
            [
                Column(next(ids), f"{attribute.replace('=', ' ')}={name}", own)
                for name, own in zip(names, shares, strict=True)
            ]
        )
    raters = [column for columns in ratings.values() for column in columns]
    _require(raters, 2)
    return _replacing(table, raters, groups, ids, "probabilities", notes)
