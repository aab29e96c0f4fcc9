"""The distances that are to be mapped."""

from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from cadesk.analyses.cases.matrix import as_correlations, as_products, read_symmetric
from cadesk.analyses.cases.measurements import numbers_of, numeric_columns, read_measurements
from cadesk.analyses.cases.selection import Cases, active_variables, select_cases
from cadesk.analyses.mds.spec import MdsSpec
from cadesk.engine.arrays import Floats
from cadesk.engine.decompose import standardise
from cadesk.engine.distances import distances_between, square
from cadesk.tables.categories import Categories
from cadesk.tables.checks import cell_error, find_total
from cadesk.tables.messages import Fix, InputError, Note, listed, quoted
from cadesk.tables.table import Table

MAX_OBJECTS = {"classical": 3000, "stress": 1000}


@dataclass(frozen=True)
class Dissimilarities:
    """`pairs` has one distance for each pair of objects."""

    names: Categories
    pairs: Floats
    mass: Floats
    notes: list[Note]
    cases: Cases | None = None


def _check_count(spec: MdsSpec, count: int) -> None:
    if count > MAX_OBJECTS[spec.fit]:
        raise InputError(
            f"{count:,} objects are past the limit of {MAX_OBJECTS[spec.fit]:,} for this fit. "
            "Principal components "
            "and correspondence analysis give the classical solution for any number."
        )


def read_dissimilarities(spec: MdsSpec, table: Table, left_out: Collection[str]) -> Dissimilarities:
    if spec.is_matrix:
        return _given(spec, table, left_out)
    cases = select_cases(spec, table)
    _check_count(spec, len(cases.active))
    if spec.distance == "chi_square":
        return _chi_square(spec, cases)
    data = read_measurements(spec, cases, active_variables(spec, table))
    return Dissimilarities(
        cases.named(data.cases.active), distances_between(data.values), data.mass, data.notes, data.cases
    )


def _chi_square(spec: MdsSpec, cases: Cases) -> Dissimilarities:
    table, notes = cases.table, list[Note]()
    columns = numeric_columns(table, active_variables(spec, table), notes)
    counts = numbers_of(table, columns, cases.active)
    faulty = np.zeros((table.height, len(columns)), bool)
    faulty[cases.active] = ~(counts >= 0)
    if faulty.any():
        raise cell_error(
            table, columns, faulty, "chi-square distances need a count of zero or more in every cell."
        )
    for side, (lines, names) in enumerate(
        ((counts, cases.named(cases.active).labels), (counts.T, [table.column_label(c) for c in columns]))
    ):
        if total := find_total(lines, names):
            others = tuple(column.key for at, column in enumerate(columns) if at != total.position)
            row = (*spec.left_out_rows, table.row_keys[cases.active[0 if side else total.position]])
            fix = Fix("Leave it out", {"variables": others} if side else {"left_out_rows": row})
            notes.append(
                Note(f"{quoted(names[total.position])} is the sum of the others. Is it a total?", (fix,))
            )
    counts *= cases.weights[:, None]
    cases = cases.without(~counts.any(axis=1), "for holding only zeros")
    cases.require(2)
    profiles = standardise(counts[np.ix_(counts.any(axis=1), counts.any(axis=0))])
    pairs = distances_between(profiles.z / np.sqrt(profiles.row_mass)[:, None])
    return Dissimilarities(
        cases.named(cases.active),
        np.where(pairs > 1e-13, pairs, 0),
        profiles.row_mass,
        [*cases.notes, *notes],
        cases,
    )


def _given(spec: MdsSpec, table: Table, left_out: Collection[str]) -> Dissimilarities:
    matrix = read_symmetric(spec, table, left_out)
    values, notes = matrix.values, matrix.notes
    _check_count(spec, len(values))
    own = np.nan_to_num(values.diagonal())
    own[np.abs(own) < 1e-12 * np.nanmax(np.abs(values), initial=0)] = 0  # rounding error
    if spec.distance == "correlations" or (own == 1).all():
        values = np.sqrt(np.maximum(2 - 2 * as_correlations(as_products(matrix)[0]), 0))
        notes.append(Note("The matrix is read as correlations r, and the distances are √(2 − 2r)."))
    elif own.any():
        raise InputError(
            "The distance of an object to itself must be 0 or empty, "
            f"unlike that of {listed(matrix.names.take(own != 0).labels)}.",
            Fix("They are correlations", {"distance": "correlations"}),
        )
    elif (is_negative := np.triu(values < 0, 1)).any():
        raise InputError(
            f"The distance between {matrix.pair(int(is_negative.argmax()))} is negative.",
            Fix("They are correlations", {"distance": "correlations"}),
        )
    return Dissimilarities(matrix.names, square(values), np.full(len(values), 1 / len(values)), notes)
