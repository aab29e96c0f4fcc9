"""The distances that are to be mapped."""

from collections.abc import Collection
from dataclasses import dataclass
from itertools import compress

import numpy as np

from cadesk.analyses.inputs.cases.matrix import as_products, read_symmetric
from cadesk.analyses.inputs.cases.measurements import (
    EMPTY_AS_ZERO,
    numbers_of,
    numeric_columns,
    read_measurements,
    with_zeros,
    without_surplus,
)
from cadesk.analyses.inputs.cases.selection import Cases, active_variables, select_cases
from cadesk.analyses.inputs.surplus import in_counts
from cadesk.analyses.methods.mds.spec import MdsSpec
from cadesk.base.messages import Fix, InputError, Note, Question, listed
from cadesk.engine.arrays import Floats
from cadesk.engine.distances import (
    chi_square_distances,
    correlation_distances,
    pairwise_distances,
    squareform,
)
from cadesk.engine.pca import as_correlations
from cadesk.tables.categories import Categories, column_categories
from cadesk.tables.checks import cell_error
from cadesk.tables.column import Column
from cadesk.tables.table import Table

MAX_OBJECTS = {"classical": 3000, "stress": 1000}


@dataclass(frozen=True, kw_only=True)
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
            "Principal components and correspondence analysis give the classical solution for any number."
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
        names=cases.named(data.cases.active),
        pairs=pairwise_distances(data.values),
        mass=data.mass,
        notes=data.notes,
        cases=data.cases,
    )


def _chi_square(spec: MdsSpec, cases: Cases) -> Dissimilarities:
    table = cases.table
    notes = list[Note]()
    columns = numeric_columns(table, active_variables(spec, table), notes)
    counts = numbers_of(table, columns, cases.active)
    if spec.totals == "detect":
        sides = (cases.named(cases.active), column_categories(table, columns))
        nobody = [np.zeros(len(side), bool) for side in sides]
        found = in_counts(np.fmax(counts, 0), sides, supplementary=nobody, left_out=nobody)
        cases, rows_kept, columns_kept = without_surplus(spec, cases, columns, found)
        counts = counts[np.ix_(rows_kept, columns_kept)]
        columns = list(compress(columns, columns_kept))
    if spec.empty_cells == "zero":
        counts = with_zeros(counts, notes)
    _check_counts(cases, columns, counts)
    counts *= cases.weights[:, None]
    cases = cases.without(counts.sum(axis=1) == 0, "for holding only zeros")
    cases.require(2)
    pairs, mass = chi_square_distances(counts[np.ix_(counts.any(axis=1), counts.any(axis=0))])
    return Dissimilarities(
        names=cases.named(cases.active), pairs=pairs, mass=mass, notes=[*cases.notes, *notes], cases=cases
    )


def _check_counts(cases: Cases, columns: list[Column], counts: Floats) -> None:
    table = cases.table
    faulty = np.zeros((table.height, len(columns)), bool)
    faulty[cases.active] = counts < 0
    if faulty.any():
        raise cell_error(table, columns, faulty, "{text} is negative, and counts cannot be.")
    faulty[cases.active] = np.isnan(counts)
    if faulty.any():
        raise cell_error(
            table,
            columns,
            faulty,
            "chi-square distances need a count in every cell. Are empty cells zeros?",
            EMPTY_AS_ZERO,
            hint="Set “empty_cells” in the spec to “zero”.",
            kind=Question,
        )


def _given(spec: MdsSpec, table: Table, left_out: Collection[str]) -> Dissimilarities:
    matrix = read_symmetric(spec, table, left_out)
    values = matrix.values
    notes = matrix.notes
    _check_count(spec, len(values))
    own = np.nan_to_num(values.diagonal())
    own[np.abs(own) < 1e-12 * np.nanmax(np.abs(values), initial=0)] = 0  # rounding error
    is_negative = np.triu(values < 0, 1)
    if spec.distance == "correlations" or (own == 1).all():
        products, _ = as_products(matrix)
        values = correlation_distances(as_correlations(products))
        notes.append(Note("The matrix is read as correlations r, and the distances are √(2 − 2r)."))
    elif own.any():
        raise InputError(
            "The distance of an object to itself must be 0 or empty, "
            f"unlike that of {listed(matrix.names.take(own != 0).labels)}.",
            Fix("They are correlations", {"distance": "correlations"}),
        )
    elif is_negative.any():
        raise InputError(
            f"The distance between {matrix.pair(int(is_negative.argmax()))} is negative.",
            Fix("They are correlations", {"distance": "correlations"}),
        )
    return Dissimilarities(
        names=matrix.names, pairs=squareform(values), mass=np.full(len(values), 1 / len(values)), notes=notes
    )
