"""Principal components of a table or of a matrix."""

from collections.abc import Collection
from dataclasses import replace
from functools import partial

import numpy as np

from cadesk.analyses.cases.matrix import as_correlations, as_products, read_symmetric
from cadesk.analyses.cases.measurements import Measurements, numbers_of, read_measurements
from cadesk.analyses.cases.selection import active_variables, cases_in_words, columns_of, select_cases
from cadesk.analyses.cases.supplementary import category_centres, number_arrows
from cadesk.analyses.method import Context
from cadesk.analyses.pca.spec import PcaSpec
from cadesk.analyses.starts import about_starts, number_of_starts
from cadesk.engine.arrays import Floats, Progress
from cadesk.engine.chance import no_correlation_tail
from cadesk.engine.decompose import conventional_signs, leading_axes, noise_floor
from cadesk.engine.rotation import varimax
from cadesk.results.geometry import STORED_AXES, Fit, Geometry, stored_axes
from cadesk.results.headline import first_axis_holds, share, with_total
from cadesk.results.later import Later
from cadesk.results.parts.eigenvalues import NegativeEigenvalues
from cadesk.results.parts.rotation import Rotation, rotated_title
from cadesk.results.parts.verdict import Verdict
from cadesk.results.points import Loadings, Points
from cadesk.results.result import Part, Result, Words
from cadesk.results.sheet import Sheet, SheetMaker
from cadesk.tables.categories import Categories
from cadesk.tables.messages import Fix, InputError, Note, counted

MAX_SMALLER_SIDE = 3000
_TURNS_IN_ALL_STARTS = 600_000  # variables times axes squared; a second or two


def solve(spec: PcaSpec, context: Context, not_active: Collection[str]) -> Result:
    result = _of_data(spec, context) if spec.input == "data" else _of_matrix(spec, context, not_active)
    result = result.with_parts(SquaredLoadings())
    if spec.rotation and result.dimensions < 2:
        return result.with_notes(Note("One axis cannot be rotated."))
    return _with_rotation(spec, result, context.progress) if spec.rotation else result


def _variables(names: Categories, vectors: Floats, eigenvalues: Floats, variances: Floats) -> Loadings:
    return Loadings(
        title="Variables",
        side=1,
        role="active",
        categories=names,
        standard=vectors,
        principal=vectors * np.sqrt(eigenvalues[: vectors.shape[1]]),
        metric=np.ones(len(names)),
        squared_distance=variances,
    )


def _result(
    spec: PcaSpec, eigenvalues: Floats, total: float, points: dict[str, Points], sizes: str
) -> Result:
    first_described = next((one for one in points.values() if not one.are_cases), points["columns"])
    return Result(
        geometry=Geometry(
            eigenvalues=eigenvalues, total=total, scalings=("row_principal", "column_principal")
        ),
        dimensions=min(spec.dimensions, len(eigenvalues)),
        points=points,
        fit=Fit(parameters=len(points["columns"].categories), kept_inertia=total),
        words=Words(
            headline=first_axis_holds(eigenvalues, total, "variance"),
            statistics=with_total(sizes, "variance", total),
            main_table=first_described.title,
            amount="variance",
        ),
    )


def _of_data(spec: PcaSpec, context: Context) -> Result:
    table = context.table
    cases = select_cases(spec, table, spec.supplementary_rows)
    columns = active_variables(spec, table, spec.supplementary_variables)
    if min(len(columns), len(cases.active)) > MAX_SMALLER_SIDE:
        raise InputError(
            f"Cases and variables cannot both number over {MAX_SMALLER_SIDE:,}. Leave variables out."
        )
    data = read_measurements(spec, cases, columns)
    cases, root, z = data.cases, np.sqrt(data.mass)[:, None], data.values
    distance = np.einsum("ij,ij->i", z, z)
    z *= root
    variances = np.einsum("ij,ij->j", z, z)
    z /= (unit := np.sqrt(variances.max()))  # the decomposition judges rounding error against 1
    context.progress(0.4)
    axes, values = leading_axes(z, stored_axes(spec.dimensions, len(z)))
    axes, eigenvalues = (
        axes.signed(conventional_signs(axes.right, data.variables.labels)),
        (values * unit) ** 2,
    )
    standard, stretch = axes.left / root, axes.values * unit
    points = {
        "rows": Points(
            title="Cases",
            side=0,
            role="active",
            categories=cases.named(cases.active),
            standard=standard,
            principal=standard * stretch,
            mass=data.mass,
            squared_distance=distance,
            are_cases=cases.are_many,
            table_rows=cases.active,
            effective_size=cases.effective_size,
        ),
        "columns": _variables(data.variables, axes.right, eigenvalues, variances),
    }
    notes = [*data.notes, *cases.weight_notes()]
    points |= _supplementary_cases(data, axes.right, stretch, notes)
    further = columns_of(table, spec.supplementary_variables)
    if numeric := [column for column in further if column.holds_numbers]:
        arrows = number_arrows(cases, numeric, standard, data.mass)
        sizes = (
            np.ones(len(numeric))
            if spec.standardise
            else np.array([_deviation(c.numbers[cases.active], data.mass) for c in numeric])
        )
        loadings = arrows.standard * sizes[:, None]
        points["supplementary_columns"] = Loadings(
            title="Supplementary variables",
            side=1,
            role="supplementary",
            categories=arrows.categories,
            standard=loadings / stretch,
            principal=loadings,
            squared_distance=sizes**2,
        )
    if centres := category_centres(
        cases, [c for c in further if c not in numeric], standard, data.mass, False
    ):
        points["supplementary_categories"] = Points(
            title="Supplementary categories",
            side=0,
            role="centroid",
            categories=centres.coding.categories,
            standard=centres.means,
            principal=centres.means * stretch,
            test_factor=centres.test_factor,
        )
    sizes_in_words = f"{cases.in_words('case')}, {counted(len(variances), 'variable')}"
    result = _result(spec, eigenvalues, float(variances.sum()), points, sizes_in_words)
    result = (
        result.with_statistics(*cases.statistics("cases")).with_notes(*notes).with_parts(cases.groupings())
    )
    if not spec.standardise:  # unequal variances then make axes too
        return result
    return result.with_parts(_verdict(eigenvalues, len(variances), cases.effective_size))


def _verdict(eigenvalues: Floats, variables: int, size: float) -> Verdict:
    chance = Later(lambda _: no_correlation_tail(eigenvalues, variables, size))
    return Verdict(subject="The correlation between the variables", p_value=chance)


def _deviation(values: Floats, mass: Floats) -> float:
    known = ~np.isnan(values)
    return float(np.sqrt(np.cov(values[known], aweights=mass[known], ddof=0))) if known.any() else 0.0


def _supplementary_cases(
    data: Measurements, vectors: Floats, stretch: Floats, notes: list[Note]
) -> dict[str, Points]:
    cases, rows = data.cases, data.cases.supplementary
    if not len(rows):
        return {}
    values = (numbers_of(cases.table, data.columns, rows) - data.mean) / data.scale
    if (has_gap := np.isnan(values).any(axis=1)).any():
        notes.append(
            Note(
                f"Placed as if their empty cells held the mean: {cases_in_words(cases.table, rows[has_gap])}."
            )
        )
    values = np.nan_to_num(values)
    principal = values @ vectors
    points = Points(
        title="Supplementary cases",
        side=0,
        role="supplementary",
        categories=cases.named(rows),
        standard=principal / stretch,
        principal=principal,
        squared_distance=(values**2).sum(axis=1),
        table_rows=rows,
    )
    return {"supplementary_rows": points}


def _of_matrix(spec: PcaSpec, context: Context, not_active: Collection[str]) -> Result:
    matrix = read_symmetric(spec, context.table, not_active)
    (products, are_correlations), notes = as_products(matrix, spec.input == "covariances"), matrix.notes
    if spec.supplementary_rows or spec.supplementary_variables:
        notes.append(Note("In a matrix nothing is placed afterwards, so what is supplementary is left out."))
    if spec.standardise and not are_correlations:
        products = as_correlations(products)
        notes.append(
            Note(
                "The covariances were standardised to correlations.",
                (Fix("Keep the covariances", {"standardise": False}),),
            )
        )
    values, vectors = np.linalg.eigh(products)
    values, vectors, floor = values[::-1], vectors[:, ::-1], noise_floor(products) * values[-1]
    eigenvalues, negative = values[values > floor], values[values < -floor]
    if len(negative):
        notes.append(
            Note(
                "No data could give this matrix exactly: "
                f"it has {counted(len(negative), 'negative eigenvalue')}, down to "
                f"{negative[-1]:.3g}. They are passed over, so percentages can add up to more than 100."
            )
        )
    vectors = vectors[:, : min(len(eigenvalues), max(spec.dimensions, STORED_AXES))]
    points = _variables(
        matrix.names,
        vectors * conventional_signs(vectors, matrix.names.labels),
        eigenvalues,
        products.diagonal(),
    )
    result = _result(
        spec, eigenvalues, float(products.trace()), {"columns": points}, counted(len(products), "variable")
    )
    return result.with_notes(*notes).with_parts(NegativeEigenvalues(negative))


def _with_rotation(spec: PcaSpec, result: Result, progress: Progress) -> Result:
    loadings = result.points["columns"].principal[:, : result.dimensions]
    if result.dimensions == 2:  # one angle, which is found exactly
        return _rotated(result, varimax(loadings)[0])
    starts = number_of_starts(spec.starts, loadings.size * result.dimensions, _TURNS_IN_ALL_STARTS)
    rotation, at_best = varimax(loadings, starts, spec.seed, progress)
    statistics, note = about_starts(starts, at_best)
    return _rotated(result, rotation).with_statistics(*statistics).with_notes(note)


def _rotated(result: Result, rotation: Floats) -> Result:
    kept, variables = result.dimensions, result.points["columns"]
    rotation *= conventional_signs(variables.principal[:, :kept] @ rotation, variables.categories.labels)
    variances = ((variables.principal[:, :kept] @ rotation) ** 2).sum(axis=0)

    def turned(points: Points) -> Points:
        if isinstance(points, Loadings):
            loadings = points.principal[:, :kept] @ rotation
            return replace(points, standard=loadings / np.sqrt(variances), principal=loadings)
        standard = points.standard[:, :kept] @ rotation
        return replace(
            points, standard=standard, principal=standard * np.sqrt(variances), squared_distance=None
        )

    points = {name: turned(one) for name, one in result.points.items()}
    rotated = replace(
        result,
        geometry=replace(result.geometry, eigenvalues=variances),
        points=points,
        words=replace(result.words, axis="Rotated axis"),
        parts=(),
    )
    held = share(variances.sum(), result.geometry.total)
    words = replace(
        result.words,
        headline=f"The {kept} rotated axes hold {held} of the variance.",
        main_table=rotated_title(variables),
    )
    return replace(result, words=words).with_parts(Rotation(rotated))


class SquaredLoadings(Part):
    def sheets(self, result: Result) -> dict[str, SheetMaker]:
        return {"Squared loadings": partial(_squared_loadings, result)}


def _squared_loadings(result: Result) -> Sheet:
    variables, kept = result.points["columns"], result.dimensions
    squares = variables.principal[:, :kept] ** 2
    squares = np.column_stack([squares, squares.sum(axis=1)])
    return Sheet(
        "Variable",
        [*variables.categories.labels, "Eigenvalue", "Share of the variance"],
        [*(f"Axis {axis + 1}" for axis in range(kept)), "Total"],
        np.vstack([squares, squares.sum(axis=0), squares.sum(axis=0) / result.geometry.total]),
        keys=[*variables.categories.keys, "", ""],
        caption="How much of each variable’s variance the axes account for.",
    )
