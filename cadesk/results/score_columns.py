"""A result's scores as columns of the table, and noticing when those no longer match it."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from cadesk.base.messages import Fix, Note, listed
from cadesk.engine.arrays import Floats
from cadesk.results.names import given_axis_name
from cadesk.results.parts.clusters import Clusters
from cadesk.results.parts.groups import CLUSTERS, groupings
from cadesk.results.parts.item_scale import SCALE_MEAN, ItemScale
from cadesk.results.parts.quantifications import Quantifications
from cadesk.results.points import Points, Scores
from cadesk.results.result import Result
from cadesk.tables.category import new_categories
from cadesk.tables.column import Column, small_codes
from cadesk.tables.table import Table

CLUSTER = "Cluster"
_TRANSFORMED = "transformed|"  # and the key of the variable, which may be renamed


def score_columns(result: Result, height: int) -> dict[str, Floats]:
    """By name: the cases' scores on any scale of items and on the axes kept, and any clusters."""
    columns: dict[str, Floats] = {}
    if scale := result.part(ItemScale):
        columns[SCALE_MEAN] = np.full(height, np.nan)
        columns[SCALE_MEAN][scale.rows] = scale.means
    result = result.shown
    for points in result.points.values():
        if points.table_rows is None:
            continue
        own = {
            _name(result, points, axis): points.usable_scores[:, axis] for axis in range(result.dimensions)
        }
        grouping = groupings(result).get(CLUSTERS)
        if points.role == "active" and grouping and grouping.side == points.side:
            own[CLUSTER] = grouping.codes() + 1.0
        for name, values in own.items():
            columns.setdefault(name, np.full(height, np.nan))[points.table_rows] = values
    return columns


def labelled_column(result: Result, column_id: int, name: str, values: Floats, ids: Iterator[int]) -> Column:
    """One of the `score_columns`, with the names that the user gave to its axis or its clusters."""
    clusters = result.part(Clusters)
    if name != CLUSTER or clusters is None:
        shown = result.shown
        axis_of = {f"{shown.words.axis} {axis + 1}": axis for axis in range(shown.dimensions)}
        given = given_axis_name(result, axis_of[name]) if name in axis_of else ""
        return Column(column_id, name, values, is_derived=True, description=given and f"{name}: {given}")
    if not any(clusters.given_names):
        return Column(column_id, name, values, is_derived=True)
    names = clusters.names
    distinct = [f"{text} ({at + 1})" if names.count(text) > 1 else text for at, text in enumerate(names)]
    codes = small_codes(np.nan_to_num(values).astype(int) - 1, len(names))
    categories = new_categories(distinct, ids)
    return Column(column_id, name, None, codes=codes, categories=categories, declared=True, is_derived=True)


def transformed_columns(result: Result, _height: int) -> dict[str, Floats]:
    """Likewise, the variables whose categories were given scores."""
    part = result.part(Quantifications)
    return {_TRANSFORMED + key: values for key, values in part.transformed().items()} if part else {}


def column_name(source: str, table: Table) -> str:
    """For a new column, from the name that it has among these."""
    variable = table.column(source.removeprefix(_TRANSFORMED)) if source.startswith(_TRANSFORMED) else None
    return source if variable is None else f"{table.column_label(variable)} (transformed)"


def _name(result: Result, points: Points, axis: int) -> str:
    if not isinstance(points, Scores):
        return f"{result.words.axis} {axis + 1}"
    return f"Score 0–100, component {axis + 1}" if axis else "Score 0–100"


def stale_notes(added: Mapping[str, str], result: Result, table: Table, source: str) -> list[Note]:
    """`added` names the scores that each column was made from, and `source` the analysis."""
    columns = [column for key in added if (column := table.column(key)) and column.is_derived]
    if not columns:
        return []
    current = score_columns(result, table.height) | transformed_columns(result, table.height)
    stale: dict[str, Floats | None] = {}
    for column in columns:
        name = added[column.key]
        values = current.get(name)
        if values is not None and name != CLUSTER:
            # The column keeps the direction that its axis had on screen.
            values = -values if np.nansum(values * column.numbers) < 0 else values
        if values is None or not holds(column, values, name):
            stale[column.key] = values
    if not stale:
        return []
    fixes = [Fix("Keep as they are", mend=partial(_kept, list(stale)))]
    renewed = {key: values for key, values in stale.items() if values is not None}
    if renewed:
        fixes.insert(0, Fix("Update them", mend=partial(_updated, renewed)))
    names = listed([table.column_label(column) for column in columns if column.key in stale])
    return [Note(f"These columns were added from {source}, and no longer match it: {names}.", tuple(fixes))]


def holds(column: Column, values: Floats, name: str) -> bool:
    if name != CLUSTER:
        return np.allclose(column.numbers, values, rtol=1e-7, atol=1e-9, equal_nan=True)
    # Clusters may have been given names since, so only who is with whom is compared.
    codes = column.levels()[0]
    now = np.nan_to_num(values).astype(int)
    pairs = np.unique(codes.astype(int) * (now.max() + 1) + now)
    return len(pairs) == len(np.unique(codes)) == len(np.unique(now))


def _updated(values: Mapping[str, Floats], table: Table) -> Table:
    return table.with_columns(
        [
            Column(column.id, column.name, values[column.key], is_derived=True)
            if column.key in values
            else column
            for column in table.columns
        ]
    )


def _kept(keys: list[str], table: Table) -> Table:
    return table.with_columns(
        [replace(column, is_derived=False) if column.key in keys else column for column in table.columns]
    )
