"""From a spec and a table to the labelled result."""

from dataclasses import dataclass

import numpy as np

from cadesk.analyses.ca.counts import read_counts
from cadesk.analyses.ca.lines import IN_BLOCKS, block_of, lines_of
from cadesk.analyses.ca.models import Model, Observed, fit_model
from cadesk.analyses.ca.selection import Selection, select
from cadesk.analyses.ca.spec import SIDE_NAMES, CaSpec
from cadesk.analyses.ca.tests import are_units, chi_square_tests, covariate_statistics, explained_side
from cadesk.analyses.constraints.canonical import canonical_results
from cadesk.analyses.constraints.restriction import Restriction
from cadesk.analyses.constraints.solving import Solution, solve_constrained
from cadesk.analyses.details import Words
from cadesk.analyses.method import Context, Side
from cadesk.analyses.result import STORED_AXES, AxisTable, Cells, Fit, Points, Result
from cadesk.engine.arrays import Floats, in_pieces, ratio
from cadesk.engine.decompose import Axes, inertia, noise_floor, standardise
from cadesk.engine.inference import singular_value_sd
from cadesk.tables.messages import Note


@dataclass(frozen=True)
class _Margins:
    """Masses of all active rows and columns, and which of them are mapped."""

    mass: tuple[Floats, Floats]
    shown: tuple[np.ndarray, np.ndarray]


@dataclass(frozen=True)
class Fitted:
    selection: Selection
    observed: Observed
    model: Model
    margins: _Margins
    z: Floats
    restrictions: tuple[Restriction, Restriction]
    solution: Solution

    @property
    def is_ordinary(self) -> bool:
        """Whether this is a whole and complete table under independence, which the tests presume."""
        return self.model.name == "independence" and all(side.centred for side in self.restrictions)


def fit(spec: CaSpec, sides: tuple[Side, ...], context: Context) -> Fitted:
    selection = select(spec, context.table, read_counts(spec, context.table))
    counts, active = selection.counts, selection.active
    observed = Observed(
        counts.rows.take(active[0]),
        counts.columns.take(active[1]),
        block_of(selection.values, *active),
        block_of(selection.included, *active),
        lambda: selection.pairing,
    )
    context.progress(0.1)
    model = fit_model(spec, observed, context)
    whole = standardise(model.completed, model.expected)
    margins = _Margins(
        (whole.row_mass, whole.column_mass), (selection.shown[0][active[0]], selection.shown[1][active[1]])
    )
    z = block_of(whole.z, *margins.shown)
    rows, columns = (
        Restriction(
            side,
            getattr(spec, side.field),
            counts.sides[at].take(selection.shown[at]),
            margins.mass[at][margins.shown[at]],
            context,
            centred=model.keeps_margins and bool(margins.shown[at].all()),
        )
        for at, side in enumerate(sides)
    )
    context.progress(0.3)
    residual = (spec.residual in ("rows", "both"), spec.residual in ("columns", "both"))
    together = spec.fit == "simultaneous"
    stored = max(spec.dimensions, STORED_AXES)
    solution = solve_constrained(
        z, (rows, columns), spec.dimensions, stored, context.progress, residual, together
    )
    context.progress(0.9)
    return Fitted(selection, observed, model, margins, z, (rows, columns), solution)


def solve(spec: CaSpec, sides: tuple[Side, ...], context: Context) -> Result:
    fitted = fit(spec, sides, context)
    selection, observed, model, solution = fitted.selection, fitted.observed, fitted.model, fitted.solution
    z, (rows, columns), margins = fitted.z, fitted.restrictions, fitted.margins

    eigenvalues, axes = solution.values**2, solution.axes
    mirrored = Axes(axes.values, axes.right, axes.left)
    points: dict[str, Points] = {}
    tables: dict[str, AxisTable] = {}
    for at, (restriction, own, part) in enumerate(
        ((rows, axes, solution.fitted), (columns, mirrored, solution.fitted.T))
    ):
        standard = own.left / np.sqrt(restriction.mass)[:, None]
        distance = np.einsum("ij,ij->i", part, part) / restriction.mass
        if solution.fit.axes:  # oblique axes: only the sum of squares keeps cos² within 1
            distance = ((standard * own.values) ** 2).sum(axis=1)
        points[SIDE_NAMES[at]] = Points(
            sides[at].title,
            at,
            "active",
            restriction.categories,
            standard,
            standard * own.values,
            restriction.mass,
            distance,
            restriction.centred,
        )
    for at, (restriction, own, lines) in enumerate(((rows, axes, z), (columns, mirrored, z.T))):
        if selection.supplementary[at].any():
            placing = own
            if solution.fit.axes and len(own.values) and not restriction.stated:
                # Axes fitted one by one mix in the earlier ones, so new points must do the same.
                mixing = np.linalg.lstsq(lines @ own.right, own.left * own.values, rcond=None)[0]
                placing = Axes(own.values, own.left, own.right @ mixing)
            points[f"supplementary_{SIDE_NAMES[at]}"] = _supplementary(selection, at, margins, placing)
        if spec.residual not in (SIDE_NAMES[at], "both"):
            canonical = canonical_results(restriction, at, lines, own)
            points |= canonical.points
            tables |= canonical.tables

    whole = inertia(z) if solution.fit.is_constrained else solution.fit.kept_inertia
    total_inertia = whole if whole > noise_floor(z) ** 2 else 0.0
    notes = (
        *selection.notes,
        *model.notes,
        *solution.notes,
        *_axis_notes(spec, model, total_inertia, eigenvalues, is_free=not solution.fit.is_constrained),
        *_supplementary_notes(spec, selection),
        *_count_notes(observed.values),
        *_df_notes(model, solution.fit),
    )
    cells = Cells(
        block_of(model.completed, *margins.shown),
        block_of(model.expected, *margins.shown),
        block_of(observed.included, *margins.shown),
        float(model.completed.sum()),
        model.name,
        selection.pairing if z.shape[0] == z.shape[1] else None,
    )
    is_plain = fitted.is_ordinary and not solution.fit.is_constrained
    are_counted = not are_units(spec, explained_side(z, rows, columns) is not None)
    has_tests = fitted.is_ordinary and are_counted
    return Result(
        eigenvalues,
        total_inertia,
        min(spec.dimensions, len(eigenvalues)),
        points,
        solution.fit,
        model.statistics
        + solution.statistics
        + (covariate_statistics(z, rows, columns) if fitted.is_ordinary and solution.spaces else ()),
        notes,
        tables,
        cells,
        solution.split,
        solution.fixed_axes,
        tuple(
            key
            for side, found in zip(selection.counts.sides, selection.totals, strict=True)
            for key in side.take(found).keys
        ),
        fields={"singular_value_sd": singular_value_sd(observed.values, axes)} if is_plain else {},
        words=Words(shows_chi_square=are_counted),
        tests=chi_square_tests(solution, cells.total, total_inertia) if has_tests else (),
    )


def _supplementary(selection: Selection, side: int, margins: _Margins, axes: Axes) -> Points:
    """Points placed by the transition formula. `axes.right` holds the other side's vectors."""
    block = np.ix_(selection.supplementary[side], selection.active[1 - side])
    values = lines_of(selection.values, side)[block]
    included = lines_of(selection.included, side)[block]
    mass, shown = margins.mass[1 - side], margins.shown[1 - side]
    # An unknown cell is filled as the active ones are: in proportion to the other side's masses.
    profiles = np.where(included, values * ratio(included @ mass, values.sum(axis=1), 0)[:, None], mass)
    deviations = ((profiles - mass) / np.sqrt(mass))[:, shown]
    principal = deviations @ axes.right
    return Points(
        f"Supplementary {SIDE_NAMES[side]}",
        side,
        "supplementary",
        selection.counts.sides[side].take(selection.supplementary[side]),
        principal / axes.values,
        principal,
        squared_distance=np.maximum((deviations**2).sum(axis=1), (principal**2).sum(axis=1)),
    )


def _supplementary_notes(spec: CaSpec, selection: Selection) -> list[Note]:
    if spec.model == "independence" or not any(mask.any() for mask in selection.supplementary):
        return []
    return [
        Note("The model does not cover supplementary points: they show a departure from the average profile.")
    ]


def _df_notes(model: Model, fit: Fit) -> list[Note]:
    if model.name == "independence" or not fit.is_constrained:
        return []
    return [Note("Parameters and the split's df are counted as for independence in a complete table.")]


def _count_notes(values: Floats) -> list[Note]:
    if all((part == np.rint(part)).all() for (part,) in in_pieces(values)):
        return []
    return [Note("Not all cells are whole numbers. The map holds, but χ² and p are meant for counts.")]


def _axis_notes(spec: CaSpec, model: Model, total: float, eigenvalues: Floats, is_free: bool) -> list[Note]:
    if not total:
        return [Note(f"There is no association to map: the table fits {model.name} exactly.")]
    if not len(eigenvalues):
        return [Note("None of the association fits these constraints, so there is no axis.")]
    notes = []
    if len(eigenvalues) < spec.dimensions and is_free:
        count = "one axis" if len(eigenvalues) == 1 else f"{len(eigenvalues)} axes"
        notes.append(Note(f"This table has only {count}."))
    if is_free and spec.model == "independence" and eigenvalues[0] > 1 - 1e-10:
        notes.append(IN_BLOCKS)
    leading = eigenvalues[: spec.dimensions + 1]
    for axis in np.flatnonzero(np.isclose(leading[1:], leading[:-1], rtol=1e-9, atol=0))[:1]:
        notes.append(
            Note(f"Axes {axis + 1} and {axis + 2} have equal inertia, so any rotation of them fits as well.")
        )
    return notes
