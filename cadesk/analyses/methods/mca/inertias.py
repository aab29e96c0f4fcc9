"""The conventions for the inertia of a multiple correspondence analysis, and joint analysis."""

from dataclasses import replace
from functools import partial

import numpy as np

from cadesk.analyses.methods.mca.fitting import Fitted
from cadesk.base.messages import Fix, InputError, Note
from cadesk.base.progress import Progress
from cadesk.base.records import record
from cadesk.engine.answers.burt import (
    benzecri_inertias,
    benzecri_point_inertias,
    burt_point_inertias,
    case_deviations,
    greenacre_point_inertias,
    joint_correspondence_analysis,
    off_diagonal_inertia,
    squared_cosines,
)
from cadesk.engine.arrays import Floats, ratio
from cadesk.engine.decompose import Axes, conventional_signs, inertia, noise_floor
from cadesk.results.result import Part, Result, Statistic
from cadesk.results.sheet import Sheet, SheetMaker, column_sheet

MAX_JOINT_CATEGORIES = 500
NAMES = {
    "indicator": "Indicator",
    "burt": "Burt",
    "benzecri": "Benzécri",
    "greenacre": "Greenacre",
    "joint": "Joint",
}
AMOUNTS = {
    "indicator": "inertia",
    "burt": "Burt inertia",
    "benzecri": "Benzécri inertia",
    "greenacre": "adjusted inertia",
    "joint": "joint inertia",
}
ADJUSTED = ("benzecri", "greenacre", "joint")
USE_INDICATOR = Fix("Use indicator inertias", {"inertia": "indicator"})


@record
class Inertias:
    eigenvalues: Floats
    total: float


def why_undefined(fitted: Fitted, convention: str) -> str:
    """What keeps a convention from applying, or the empty string."""
    if convention == "indicator":
        return ""
    if fitted.solution.is_by_axis:
        return "for axes that are fitted one by one"
    if convention != "burt" and fitted.solution.fit.is_constrained:
        return "under constraints"
    if convention != "burt" and not fitted.prepared.is_complete:
        return "while missing answers are passed over"
    if convention in ("greenacre", "joint") and not fitted.shown.all():
        return "with categories left out"
    return ""


def conventions(fitted: Fitted) -> dict[str, Inertias]:
    """Those that are defined, joint analysis apart. Each uses every axis."""
    values = fitted.solution.values**2
    variables = len(fitted.prepared.coding.columns)
    root = fitted.prepared.root[:, fitted.shown]
    adjusted = benzecri_inertias(values, variables)
    total = inertia(root)
    total = total if total > noise_floor(root) ** 2 else 0.0
    # Without constraints the axes hold all of the Burt inertia, which spares a large product.
    burt_total = inertia(root @ root.T) if fitted.solution.fit.is_constrained else float((values**2).sum())
    found = {
        "indicator": Inertias(values, total),
        "burt": Inertias(values**2, burt_total if total else 0.0),
        "benzecri": Inertias(adjusted, float(adjusted.sum())),
        "greenacre": Inertias(adjusted, off_diagonal_inertia(values, variables, len(fitted.shown))),
    }
    return {name: one for name, one in found.items() if not why_undefined(fitted, name)}


def adjusted_cos2(fitted: Fitted, convention: str, inertias: Inertias) -> Floats | None:
    """The categories' cos² in the terms of a convention. None where that is their ordinary cos²."""
    if convention in ("indicator", "joint"):
        return None
    vectors = fitted.solution.axes.right
    root = fitted.solution.fitted
    if convention == "benzecri":
        point_inertias = benzecri_point_inertias(root, inertias.eigenvalues)
    elif convention == "burt":
        point_inertias = burt_point_inertias(root)
    else:
        point_inertias = greenacre_point_inertias(root, fitted.prepared.coding.owners)
    on_axes = inertias.eigenvalues[: vectors.shape[1]]
    return squared_cosines(fitted.merged(vectors**2), on_axes, fitted.merged(point_inertias))


@record
class Conventions(Part):
    """The inertias under each convention that is defined."""

    defined: dict[str, Inertias]

    def sheets(self, result: Result) -> dict[str, SheetMaker]:
        return {"Inertias": partial(_side_by_side, self.defined)}


def _side_by_side(found: dict[str, Inertias]) -> Sheet:
    columns = {}
    for name, one in found.items():
        columns[NAMES[name]] = (one.eigenvalues, 4)
        columns[f"{NAMES[name]} %"] = (100 * ratio(one.eigenvalues, one.total), 1)
    axes = [str(axis + 1) for axis in range(len(found["indicator"].eigenvalues))]
    caption = "One solution under each convention."
    if len(found) < 4:
        caption += " The others are undefined for this analysis."
    return column_sheet("Axis", axes, columns, caption=caption)


def refit_jointly(fitted: Fitted, dimensions: int, progress: Progress) -> tuple[Fitted, Inertias, Statistic]:
    prepared = fitted.prepared
    if len(prepared.mass) > MAX_JOINT_CATEGORIES:
        raise InputError(f"Joint analysis takes up to {MAX_JOINT_CATEGORIES} categories.", USE_INDICATOR)
    # Any further axis would fit only a variable's relation to itself.
    count = min(dimensions, len(benzecri_inertias(fitted.solution.values**2, len(prepared.coding.columns))))
    found = joint_correspondence_analysis(
        prepared.root.T @ prepared.root, prepared.coding.owners, count, progress
    )
    vectors = found.vectors * conventional_signs(found.vectors, prepared.coding.categories.labels)
    # The cases stand at the mean of their categories, scaled to standard scores of variance 1.
    mixing = np.diag(found.values / case_deviations(prepared.root, vectors))
    solution = replace(
        fitted.solution, axes=Axes(found.values, vectors, vectors), values=found.values, fitted=found.filled
    )
    text = (
        f"Joint analysis explains {100 * found.explained:.1f}% of the inertia between different variables. "
        "Its axes change with the number kept, and cases stand at the mean of their categories."
    )
    if not found.converged:
        text += " It had not converged; try fewer axes."
    return (
        replace(fitted, solution=solution, mixing=mixing, notes=(*fitted.notes, Note(text))),
        Inertias(found.values**2, inertia(found.filled)),
        Statistic("joint_explained", "Share of the inertia between variables", found.explained),
    )
