"""A square matrix of correlations, covariances or distances, as people really type it."""

from collections.abc import Collection

import numpy as np

from cadesk.analyses.inputs.cases.measurements import NumberSpec, numbers_of
from cadesk.base.messages import Fix, InputError, NoDataYet, Note, Question, counted, listed, quoted
from cadesk.base.records import record
from cadesk.engine.arrays import Floats
from cadesk.tables.categories import Categories, column_categories, row_categories
from cadesk.tables.pairing import BY_POSITION, diagonal
from cadesk.tables.recognition.matrices import MAX_SIZE
from cadesk.tables.table import Table

_TRIANGLES = {"lower": "the lower triangle", "upper": "the upper triangle", "mean": "the mean of both"}


@record
class Symmetric:
    """`values` is NaN only on a diagonal that was left empty."""

    names: Categories
    values: Floats
    notes: list[Note]

    def pair(self, at: int) -> str:
        return " and ".join(quoted(self.names.labels[one]) for one in divmod(at, len(self.values)))


def _square(table: Table, notes: list[Note]) -> tuple[Categories, Categories, Floats]:
    """The rows and the columns that stand for each object, and the cells in that order."""
    data = [column for column in table.data_columns if column.name or not column.is_empty.all()]
    used = np.flatnonzero(~table.blank_rows) if table.label_columns else np.arange(table.height)
    if min(len(used), len(data)) < 2:
        raise NoDataYet("A matrix needs two or more rows, and as many columns.")
    if len(used) != len(data):
        raise InputError(
            "A matrix must be square, "
            f"but this has {counted(len(used), 'row')} and {counted(len(data), 'column')} of data."
        )
    if len(data) > MAX_SIZE:
        raise InputError(f"A matrix may have {MAX_SIZE:,} rows, and this has {len(data):,}.")
    rows = row_categories(table).take(used)
    columns = column_categories(table, data)
    values = numbers_of(table, data, used)
    if not table.label_columns:
        return Categories(rows.keys, columns.labels), columns, values
    for shift, (leading, trailing) in enumerate(((rows, columns), (columns, rows))):
        # A triangle printed without its empty lines has its labels one step apart.
        if list(leading.labels[:-1]) == list(trailing.labels[1:]):
            names = Categories([trailing.keys[0], *leading.keys], [trailing.labels[0], *leading.labels])
            padded = np.pad(values, ((1 - shift, shift), (shift, 1 - shift)), constant_values=np.nan)
            return names, names, padded
    pairs = diagonal(rows, columns)
    if not pairs.by_label:
        notes.append(Note(BY_POSITION))
    order = np.array([columns.index[column] for _, column in pairs.cells])
    return rows, columns.take(order), values[:, order]


def read_symmetric(spec: NumberSpec, table: Table, left_out: Collection[str]) -> Symmetric:
    """Leaving out an object's row or its column leaves out both."""
    if spec.weight or spec.filter:
        raise InputError(
            "A matrix has no cases to weigh or filter.", Fix("Do without", {"weight": None, "filter": {}})
        )
    notes: list[Note] = []
    rows, columns, values = _square(table, notes)
    is_out = rows.mask(left_out) | columns.mask(left_out)
    if is_out.any():
        notes.append(Note(f"Left out as you asked: {listed(rows.take(is_out).labels)}."))
    if (~is_out).sum() < 2:
        raise InputError("Fewer than two rows of the matrix are left.")
    given = Symmetric(rows.take(~is_out), values[np.ix_(~is_out, ~is_out)], notes)
    return Symmetric(given.names, _merged_triangles(spec, given), notes)


def _merged_triangles(spec: NumberSpec, given: Symmetric) -> Floats:
    """One value for each pair, from whichever triangle is filled in or was chosen."""
    values = given.values
    below = np.tri(len(values), k=-1, dtype=bool)
    lower = np.where(below, values, values.T)
    upper = np.where(below, values.T, values)
    # A triangle of zeros is how many programs print an empty one.
    is_given = [np.nan_to_num(half[below]).any() for half in (lower, upper)]
    differ = np.abs(lower - upper) > 1e-9 * np.nanmax(np.abs(values), initial=0)
    if not all(is_given):
        merged = lower if is_given[0] else upper
    elif spec.triangle and (differ.any() or np.isnan(values[below | below.T]).any()):
        merged = {"lower": lower, "upper": upper, "mean": (lower + upper) / 2}[spec.triangle]
        given.notes.append(Note(f"The triangles differ; {_TRIANGLES[spec.triangle]} is used."))
    elif differ.any():
        at = int(differ.argmax())
        raise Question(
            f"The matrix is not symmetric: {given.pair(at)} have {lower.flat[at]:g} below the "
            f"diagonal and {upper.flat[at]:g} above. Which is meant?",
            *(Fix(f"Use {words}", {"triangle": key}) for key, words in _TRIANGLES.items()),
            hint="Set “triangle” to “lower”, “upper” or “mean”.",
        )
    else:
        merged = np.where(np.isnan(lower), upper, lower)
    lacking = np.isnan(merged) & below
    if lacking.any():
        raise InputError(
            f"The matrix has no value for {given.pair(int(lacking.argmax()))}. Enter it, "
            "or leave one of them out."
        )
    return merged


def as_products(matrix: Symmetric, are_covariances: bool = False) -> tuple[Floats, bool]:
    """Correlations or covariances with their diagonal, and whether they are correlations."""
    values = matrix.values.copy()
    notes = matrix.notes
    own = values.diagonal().copy()
    is_blank = np.isnan(own).all() or not np.nan_to_num(own).any()
    if are_covariances or not (is_blank or np.isin(own[~np.isnan(own)], (1, 100)).all()):
        if not (own > 0).all():
            raise InputError(
                "Covariances need a positive variance on the diagonal, "
                f"which {listed(matrix.names.take(~(own > 0)).labels)} lacks."
            )
        if not are_covariances:
            notes.append(Note("The diagonal is not 1, so these are read as covariances."))
        return values, False
    np.fill_diagonal(values, 0)
    if (own == 100).any() or (is_blank and _are_mostly_above_one(values)):
        values /= 100
        notes.append(Note("The correlations are read as multiplied by 100."))
    is_impossible = np.abs(values) > 1 + 1e-9
    if is_impossible.any():
        at = int(is_impossible.argmax())
        raise InputError(f"{matrix.pair(at)} have {matrix.values.flat[at]:g}, which cannot be a correlation.")
    np.fill_diagonal(values, 1)
    return values, True


def _are_mostly_above_one(values: Floats) -> bool:
    sizes = np.abs(values[values != 0])
    return len(sizes) > 0 and bool(np.median(sizes, overwrite_input=True) > 1)
