"""Adding the tables that a free analysis of numbers has."""

import numpy as np

from cadesk.analyses.methods.pca.tables.adequacy import with_adequacy
from cadesk.analyses.methods.pca.tables.reliability import Reliability
from cadesk.engine.arrays import Floats
from cadesk.engine.parallel_analysis import chance_eigenvalues, draws_allowed
from cadesk.results.later import Later
from cadesk.results.parts.alpha import AxisAlphas
from cadesk.results.parts.parallel import ParallelAnalysis
from cadesk.results.result import Result

# Scales and adequacy take the whole matrix of covariances, and its inverse.
MAX_ITEMS = 500
_MOST_CASES = 10**12


def with_scale_tables(result: Result, covariances: Floats | None, size: float | None) -> Result:
    """`covariances` are in the variables' own units, and `size` is the effective number of cases."""
    variables = result.points["columns"]
    assert variables.squared_distance is not None
    if np.allclose(variables.squared_distance, 1):
        result = result.with_parts(
            AxisAlphas(variables=variables.categories, measures=variables.principal**2)
        )
    if covariances is None or len(covariances) < 2:
        return result
    return with_adequacy(result.with_parts(Reliability(covariances)), covariances, size)


def with_parallel_analysis(result: Result, size: float) -> Result:
    """For standardised variables."""
    variables = len(result.points["columns"].categories)
    cases = round(min(size, _MOST_CASES))
    draws = draws_allowed(variables, cases)
    if not draws:
        return result
    chance = Later(lambda _: chance_eigenvalues(variables, cases, draws))
    return result.with_parts(ParallelAnalysis(chance=chance, draws=draws))
