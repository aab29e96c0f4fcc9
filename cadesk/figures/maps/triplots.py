"""Maps of sites, species and the covariates that explain them, which have customs of their own."""

from cadesk.results.parts.sites import RowsAreSites
from cadesk.results.result import Result


def is_triplot(result: Result) -> bool:
    """Any sparse table may look like sites, so it takes covariates to be sure."""
    has_covariates = any(one.role in ("arrow", "centroid") and not one.side for one in result.points.values())
    return has_covariates and result.fit.is_constrained and result.part(RowsAreSites) is not None
