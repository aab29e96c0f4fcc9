"""Cases and variables that are placed on the components afterwards."""

import numpy as np

from cadesk.analyses.inputs.cases.measurements import Measurements
from cadesk.analyses.inputs.cases.selection import Cases, cases_in_words, columns_of
from cadesk.analyses.inputs.cases.supplementary import category_centres, number_arrows
from cadesk.analyses.methods.pca.reading import supplementary_numbers
from cadesk.analyses.methods.pca.spec import PcaSpec
from cadesk.base.messages import Note
from cadesk.engine.arrays import Floats
from cadesk.engine.measurements.pca import weighted_sd
from cadesk.engine.transition import DenseLines, Transition, place
from cadesk.results.points import Loadings, Points, placed_points
from cadesk.tables.column import Column
from cadesk.tables.table import Table


def supplementary_lines(spec: PcaSpec, data: Measurements) -> tuple[Floats, list[Note]]:
    """The supplementary cases as lines of the matrix that is decomposed."""
    values = supplementary_numbers(spec, data)
    has_gap = np.isnan(values).any(axis=1)
    if not has_gap.any():
        return values, []
    incomplete = cases_in_words(data.cases.table, data.cases.supplementary[has_gap])
    return np.nan_to_num(values), [Note(f"Placed as if their empty cells held the mean: {incomplete}.")]


def supplementary_cases(cases: Cases, lines: Floats, transition: Transition) -> dict[str, Points]:
    rows = cases.supplementary
    if not len(rows):
        return {}
    placed = place(DenseLines(lines), transition)
    return {"supplementary_rows": placed_points("Supplementary cases", 0, cases.named(rows), placed, rows)}


def supplementary_groups(spec: PcaSpec, table: Table) -> list[Column]:
    """The supplementary variables that are placed by their categories."""
    columns = columns_of(table, spec.supplementary_variables)
    return [column for column in columns if not column.holds_numbers or spec.level(column.key) != "numeric"]


def supplementary_variables(
    spec: PcaSpec, cases: Cases, rows: Points, deviations: Floats
) -> dict[str, Points]:
    """`rows` are the active cases, and `deviations` the SDs of the axes. These are never transformed."""
    assert rows.mass is not None
    points: dict[str, Points] = {}
    categorical = supplementary_groups(spec, cases.table)
    columns = columns_of(cases.table, spec.supplementary_variables)
    numeric = [column for column in columns if column not in categorical]
    if numeric:
        arrows = number_arrows(cases, numeric, rows.standard, rows.mass)
        sizes = np.ones(len(numeric))
        if not spec.standardise:
            sizes = np.array([weighted_sd(column.numbers[cases.active], rows.mass) for column in numeric])
        loadings = arrows.standard * sizes[:, None]
        points["supplementary_columns"] = Loadings(
            title="Supplementary variables",
            side=1,
            role="supplementary",
            categories=arrows.categories,
            standard=loadings / deviations,
            principal=loadings,
            squared_distance=sizes**2,
        )
    centres = category_centres(cases, categorical, rows.standard, rows.mass, missing_is_category=False)
    if centres:
        points["supplementary_categories"] = Points(
            title="Supplementary categories",
            side=0,
            role="centroid",
            categories=centres.coding.categories,
            standard=centres.means,
            principal=centres.means * deviations,
            test_factor=centres.test_factor,
        )
    return points
