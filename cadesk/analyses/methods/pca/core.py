"""The core of a result, from components of numbers."""

from dataclasses import replace

import numpy as np

from cadesk.analyses.inputs.cases.measurements import Measurements
from cadesk.analyses.methods.pca.spec import PcaSpec
from cadesk.analyses.methods.pca.tables.approximation import Approximation
from cadesk.base.messages import counted
from cadesk.engine.arrays import Floats
from cadesk.engine.measurements.pca import Components
from cadesk.engine.transition import Placement
from cadesk.results.geometry import Criterion, Fit, Geometry
from cadesk.results.headline import first_axis_holds, with_total
from cadesk.results.points import Loadings, Points
from cadesk.results.result import Result, Words
from cadesk.tables.categories import Categories


def variable_points(names: Categories, components: Components) -> Loadings:
    return Loadings(
        title="Variables",
        side=1,
        role="active",
        categories=names,
        standard=components.vectors,
        principal=components.loadings,
        metric=np.ones(len(names)),
        squared_distance=components.variances,
        centred=False,
    )


def case_points(data: Measurements, placed: Placement) -> Points:
    cases = data.cases
    return Points(
        title="Cases",
        side=0,
        role="active",
        categories=cases.named(cases.active),
        standard=placed.standard,
        principal=placed.principal,
        mass=data.mass,
        squared_distance=placed.squared_distance,
        are_cases=cases.are_many,
        table_rows=cases.active,
        effective_size=cases.effective_size,
    )


def free_result(spec: PcaSpec, eigenvalues: Floats, total: float, points: dict[str, Points]) -> Result:
    count = len(points["columns"].categories)
    return Result(
        geometry=Geometry(
            eigenvalues=eigenvalues, total=total, scalings=("row_principal", "column_principal")
        ),
        dimensions=min(spec.dimensions, len(eigenvalues)),
        points=points,
        fit=Fit(
            parameters=count, kept_inertia=total, criterion=Criterion(loss=0, reference=total, at_stake=total)
        ),
        words=Words(
            headline=first_axis_holds(eigenvalues, total, "variance"),
            statistics=with_total(counted(count, "variable"), "variance", total),
            main_table=next(one.title for one in points.values() if not one.are_cases),
            amount="variance",
        ),
    )


def with_cases(spec: PcaSpec, result: Result, data: Measurements) -> Result:
    """What a result says of the table behind it."""
    cases = data.cases
    words = replace(result.words, statistics=f"{cases.in_words('case')}, {result.words.statistics}")
    result = replace(result, words=words, notes=(*data.notes, *cases.weight_notes(), *result.notes))
    of_what = "transformed data" if spec.transform else "data"
    approximation = Approximation(mean=data.mean, scale=data.scale, of_what=of_what)
    return result.with_statistics(*cases.statistics("cases")).with_parts(cases.groupings(), approximation)
