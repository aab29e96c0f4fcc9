"""Principal components of numbers, in a table or as a matrix, with no constraint."""

import numpy as np

from cadesk.analyses.inputs.cases.measurements import Measurements
from cadesk.analyses.methods.pca.core import case_points, free_result, variable_points, with_cases
from cadesk.analyses.methods.pca.matrix import Products, with_matrix
from cadesk.analyses.methods.pca.spec import PcaSpec
from cadesk.analyses.methods.pca.supplementary import (
    supplementary_cases,
    supplementary_lines,
    supplementary_variables,
)
from cadesk.analyses.methods.pca.tables.collect import MAX_ITEMS, parallel_analysis, with_scale_tables
from cadesk.engine.chance.approximations import no_correlation_tail
from cadesk.engine.chance.parallel_analysis import has_heavy_tails
from cadesk.engine.measurements.pca import (
    Components,
    components_of_data,
    components_of_matrix,
    weighted_covariances,
)
from cadesk.results.geometry import STORED_AXES, stored_axes
from cadesk.results.later import Later
from cadesk.results.parts.verdict import Verdict
from cadesk.results.points import Points
from cadesk.results.result import Result

ANY_ASSOCIATION = "Any association"


def of_data(spec: PcaSpec, data: Measurements) -> Result:
    """This overwrites the data's values."""
    cases = data.cases
    variables = data.variables
    covariances = None
    if len(variables) <= MAX_ITEMS:
        covariances = weighted_covariances(data.values, data.mass) * np.outer(data.scale, data.scale)
    is_skewed = has_heavy_tails(data.values, data.mass, cases.effective_size)
    parallel = parallel_analysis(data, is_skewed) if spec.standardise else None
    stored = stored_axes(spec.dimensions, len(cases.active))
    components, placed = components_of_data(data.values, data.mass, stored, variables.labels)
    rows = case_points(data, placed)
    lines, notes = supplementary_lines(spec, data)
    points = {"rows": rows, "columns": variable_points(variables, components)}
    points |= supplementary_cases(cases, lines, components.transition)
    points |= supplementary_variables(spec, cases, rows, components.deviations)
    result = free_result(spec, components.eigenvalues, float(components.variances.sum()), points)
    result = with_cases(spec, result.with_notes(*notes), data)
    result = with_scale_tables(result, covariances, cases.effective_size, is_skewed)
    if not spec.standardise:  # unequal variances then make axes too
        return result
    return result.with_parts(*filter(None, [parallel, _verdict(components, cases.effective_size)]))


def of_matrix(spec: PcaSpec, products: Products) -> Result:
    names = products.names
    components = components_of_matrix(products.values, max(spec.dimensions, STORED_AXES), names.labels)
    points: dict[str, Points] = {"columns": variable_points(names, components)}
    result = free_result(spec, components.eigenvalues, float(components.variances.sum()), points)
    result = with_matrix(result, products, components.negative)
    return with_scale_tables(result, products.as_given if len(names) <= MAX_ITEMS else None, size=None)


def _verdict(components: Components, size: float) -> Verdict:
    chance = Later(lambda _: no_correlation_tail(components.eigenvalues, len(components.variances), size))
    return Verdict(subject="The correlation between the variables", p_value=chance, test=ANY_ASSOCIATION)
