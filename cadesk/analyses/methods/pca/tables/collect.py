"""Adding the tables that a free analysis of numbers has."""

import numpy as np

from cadesk.analyses.inputs.cases.measurements import Measurements
from cadesk.analyses.methods.pca.tables.adequacy import with_adequacy
from cadesk.analyses.methods.pca.tables.reliability import Reliability
from cadesk.engine.arrays import Floats
from cadesk.engine.chance.parallel_analysis import chance_eigenvalues, draws_allowed, shuffled_eigenvalues
from cadesk.results.later import Later
from cadesk.results.parts.alpha import AxisAlphas
from cadesk.results.parts.parallel import ParallelAnalysis
from cadesk.results.result import Result

# Scales and adequacy take the whole matrix of covariances, and its inverse.
MAX_ITEMS = 500
_MOST_CASES = 10**12


def with_scale_tables(
    result: Result, covariances: Floats | None, size: float | None, is_skewed: bool = False
) -> Result:
    """`covariances` are in the variables' own units, and `size` is the effective number of cases."""
    variables = result.points["columns"]
    assert variables.squared_distance is not None
    if np.allclose(variables.squared_distance, 1):
        result = result.with_parts(
            AxisAlphas(variables=variables.categories, measures=variables.principal**2)
        )
    if covariances is None or len(covariances) < 2:
        return result
    return with_adequacy(result.with_parts(Reliability(covariances)), covariances, size, is_skewed)


def parallel_analysis(data: Measurements, is_skewed: bool) -> ParallelAnalysis | None:
    """For standardised variables. Skewed ones are shuffled, where that is possible and quick."""
    count, variables = data.values.shape
    size = round(min(data.cases.effective_size, _MOST_CASES))
    is_unweighted = size == count and data.mass.min() == data.mass.max()
    if is_skewed and is_unweighted and (shuffles := draws_allowed(variables, size, are_shuffled=True)):
        values = data.values.copy()
        chance = Later(lambda _: shuffled_eigenvalues(values, shuffles))
        return ParallelAnalysis(chance=chance, draws=shuffles, tables="shuffled copies of the data")
    draws = draws_allowed(variables, size)
    chance = Later(lambda _: chance_eigenvalues(variables, size, draws))
    return (
        ParallelAnalysis(chance=chance, draws=draws, tables="tables of unrelated normal variables")
        if draws
        else None
    )
