"""What canonical analysis adds for a side that is explained by covariates."""

from dataclasses import field

import numpy as np

from cadesk.analyses.constraints.covariates import Term, as_contrasts
from cadesk.analyses.constraints.kinds import Explain, Partial
from cadesk.analyses.constraints.restriction import Restriction
from cadesk.base.records import record
from cadesk.engine.arrays import Floats
from cadesk.engine.decompose import Axes
from cadesk.engine.regression import adds_something, coefficients, correlations, group_means
from cadesk.results.parts.axis_table import AxisTable
from cadesk.results.points import PointRole, Points
from cadesk.tables.categories import Categories


@record
class Canonical:
    points: dict[str, Points] = field(default_factory=dict)
    tables: list[AxisTable] = field(default_factory=list)


def canonical_results(restriction: Restriction, side: int, averages: Floats, axes: Axes) -> Canonical:
    """`axes.left` holds this side's vectors, and `averages` what the transition formula gives it."""
    if not restriction.stated:
        return Canonical()
    name = "column" if side else "row"
    noun = restriction.side.title.lower()
    mass = restriction.mass
    root = np.sqrt(mass)[:, None]
    cleared = restriction.space(
        [one for one in restriction.on_axis(None) if isinstance(one.constraint, Partial)]
    )

    def points(title: str, role: PointRole, categories: Categories, standard: Floats) -> Points:
        return Points(
            title=title,
            side=side,
            role=role,
            categories=categories,
            standard=standard,
            principal=standard * axes.values,
        )

    projected = cleared.project(averages) / axes.values / root
    found = Canonical(
        {f"projected_{name}s": points(f"Projected {noun}", "projected", restriction.categories, projected)}
    )
    terms = restriction.terms(restriction.stated, Explain)
    if not terms:
        return found
    standard = axes.left / root
    if numeric := [term for term in terms if not term.is_factor]:
        labels, columns = _stacked(numeric)
        arrows = correlations(cleared.project(columns * root) / root, standard, mass)
        found.points[f"{name}_covariates"] = points(
            f"{name.title()} covariates", "arrow", _named(name, labels), arrows
        )
    if factors := [term for term in terms if term.is_factor]:
        labels, columns = _stacked(factors)
        centroids = group_means(columns, standard, mass)
        found.points[f"{name}_centroids"] = points(
            f"{name.title()} group centres", "centroid", _named(name, labels), centroids
        )
    found.tables.append(_coefficients(restriction, name, standard))
    return found


def _stacked(terms: list[Term]) -> tuple[list[str], Floats]:
    return [label for term in terms for label in term.labels], np.hstack([term.columns for term in terms])


def _named(name: str, labels: list[str]) -> Categories:
    return Categories([f"{name} covariate {label}" for label in labels], labels)


def _coefficients(restriction: Restriction, name: str, standard: Floats) -> AxisTable:
    terms = restriction.terms(restriction.stated, Partial) + restriction.terms(restriction.stated, Explain)
    labels, design = _stacked([as_contrasts(term) for term in terms])
    useful = adds_something(design, restriction.mass)
    return AxisTable(
        field=f"{name}_coefficients",
        title=f"{name.title()} coefficients",
        labels=[label for label, adds in zip(labels, useful, strict=True) if adds],
        values=coefficients(design[:, useful], standard, restriction.mass),
    )
