"""Cases and variables that are placed on the components afterwards."""

import numpy as np

from cadesk.analyses.inputs.cases.measurements import Measurements, numbers_of
from cadesk.analyses.inputs.cases.selection import cases_in_words, columns_of
from cadesk.analyses.inputs.cases.supplementary import category_centres, number_arrows
from cadesk.analyses.methods.pca.spec import PcaSpec
from cadesk.base.messages import Note
from cadesk.engine.arrays import Floats
from cadesk.engine.pca import Components, weighted_sd
from cadesk.engine.transition import DenseLines, place
from cadesk.results.points import Loadings, Points, placed_points


def supplementary_cases(data: Measurements, components: Components) -> tuple[dict[str, Points], list[Note]]:
    cases = data.cases
    rows = cases.supplementary
    if not len(rows):
        return {}, []
    values = (numbers_of(cases.table, data.columns, rows) - data.mean) / data.scale
    has_gap = np.isnan(values).any(axis=1)
    notes = []
    if has_gap.any():
        incomplete = cases_in_words(cases.table, rows[has_gap])
        notes.append(Note(f"Placed as if their empty cells held the mean: {incomplete}."))
    placed = place(DenseLines(np.nan_to_num(values)), components.transition)
    points = placed_points("Supplementary cases", 0, cases.named(rows), placed, rows)
    return {"supplementary_rows": points}, notes


def supplementary_variables(
    spec: PcaSpec, data: Measurements, components: Components, scores: Floats
) -> dict[str, Points]:
    """`scores` are the active cases' standard ones."""
    cases = data.cases
    points: dict[str, Points] = {}
    columns = columns_of(cases.table, spec.supplementary_variables)
    numeric = [column for column in columns if column.holds_numbers]
    if numeric:
        arrows = number_arrows(cases, numeric, scores, data.mass)
        sizes = np.ones(len(numeric))
        if not spec.standardise:
            sizes = np.array([weighted_sd(column.numbers[cases.active], data.mass) for column in numeric])
        loadings = arrows.standard * sizes[:, None]
        points["supplementary_columns"] = Loadings(
            title="Supplementary variables",
            side=1,
            role="supplementary",
            categories=arrows.categories,
            standard=loadings / components.deviations,
            principal=loadings,
            squared_distance=sizes**2,
        )
    categorical = [column for column in columns if column not in numeric]
    centres = category_centres(cases, categorical, scores, data.mass, missing_is_category=False)
    if centres:
        points["supplementary_categories"] = Points(
            title="Supplementary categories",
            side=0,
            role="centroid",
            categories=centres.coding.categories,
            standard=centres.means,
            principal=centres.means * components.deviations,
            test_factor=centres.test_factor,
        )
    return points
