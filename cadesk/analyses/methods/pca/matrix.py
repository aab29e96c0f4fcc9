"""A matrix of correlations or covariances, in place of the data."""

from collections.abc import Collection
from dataclasses import replace

from cadesk.analyses.inputs.abundances import prepares
from cadesk.analyses.inputs.cases.matrix import as_products, read_symmetric
from cadesk.analyses.methods.pca.spec import PcaSpec
from cadesk.analyses.methods.pca.tables.approximation import Approximation
from cadesk.base.messages import Fix, InputError, Note, counted
from cadesk.base.records import record
from cadesk.engine.arrays import Floats
from cadesk.engine.measurements.pca import as_correlations
from cadesk.results.parts.eigenvalues import NegativeEigenvalues
from cadesk.results.result import Result
from cadesk.tables.categories import Categories, column_categories, row_categories
from cadesk.tables.table import Table

_WITHOUT_CASES = Fix(
    "Do without", {"levels": {}, "sets": (), "between_sets": None, "transform": None, "min_occurrences": 0}
)


@record(kw_only=True)
class Products:
    """The `values` to decompose, and the same `as_given`, before any standardising."""

    names: Categories
    values: Floats
    as_given: Floats
    are_correlations: bool
    notes: list[Note]


def matrix_variables(table: Table) -> Categories:
    """What a constraint can name. A matrix goes by its rows."""
    rows = row_categories(table)
    columns = column_categories(table, table.data_columns)
    return rows if table.label_columns or len(rows) != len(columns) else replace(rows, labels=columns.labels)


def read_products(spec: PcaSpec, table: Table, not_active: Collection[str]) -> Products:
    if spec.levels or spec.has_sets or prepares(spec):
        raise InputError("Levels, sets and transformations need the cases, not a matrix.", _WITHOUT_CASES)
    matrix = read_symmetric(spec, table, not_active)
    as_given, are_correlations = as_products(matrix, spec.input == "covariances")
    notes = matrix.notes
    if spec.supplementary_rows or spec.supplementary_variables:
        notes.append(Note("In a matrix nothing is placed afterwards, so what is supplementary is left out."))
    values = as_given
    if spec.standardise and not are_correlations:
        values = as_correlations(as_given)
        keep = Fix("Keep the covariances", {"standardise": False})
        notes.append(Note("The covariances were standardised to correlations.", (keep,)))
    return Products(
        names=matrix.names,
        values=values,
        as_given=as_given,
        are_correlations=spec.standardise or are_correlations,
        notes=notes,
    )


def with_matrix(result: Result, products: Products, negative: Floats) -> Result:
    """What a result says of the matrix behind it, which has these `negative` eigenvalues."""
    notes = [*products.notes, *result.notes]
    if len(negative):
        text = (
            f"No data could give this matrix exactly: "
            f"it has {counted(len(negative), 'negative eigenvalue')}, down to {negative[-1]:.3g}. "
            "They are passed over, so percentages can add up to more than 100."
        )
        notes.append(Note(text))
    approximation = Approximation(of_what="correlations" if products.are_correlations else "covariances")
    return replace(result, notes=tuple(notes)).with_parts(NegativeEigenvalues(negative), approximation)
