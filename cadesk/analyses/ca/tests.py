"""The tests of a correspondence analysis that need no resampling."""

import numpy as np

from cadesk.analyses.ca.spec import CaSpec
from cadesk.analyses.constraints.kinds import Explain, Partial
from cadesk.analyses.constraints.restriction import Restriction
from cadesk.analyses.constraints.solving import Solution
from cadesk.analyses.details import Test
from cadesk.analyses.result import InertiaPart, Statistic
from cadesk.engine.arrays import Floats
from cadesk.engine.decompose import inertia
from cadesk.engine.inference import CovariateTest
from cadesk.engine.loglinear import chi_square_tail

MAX_TESTED_AXES = 6
ANY_ASSOCIATION, ALL_LOST = "Any association", "Departure from all constraints"
_PARTS = {
    "both": "Association within the constraints",
    "rows_only": "Departure from the column constraints",
    "columns_only": "Departure from the row constraints",
    "neither": "Departure from both",
}


def part_name(part: InertiaPart) -> str:
    return _PARTS[part.key]


def beyond(axes: int) -> str:
    return f"More than {axes} {'axis' if axes == 1 else 'axes'}"


def chi_square_tests(solution: Solution, total: float, total_inertia: float) -> tuple[Test, ...]:
    """Each part of the inertia, and Malinvaud's test for the number of axes."""
    if solution.spaces is None:
        return ()
    rows, columns = (space.dimension for space in solution.spaces)
    split = [(part_name(part), part.inertia, part.df) for part in solution.split if part.df]
    parts = [(ANY_ASSOCIATION, total_inertia, sum(df for _, _, df in split) or rows * columns), *split]
    if len(split) > 2:
        parts.append((ALL_LOST, sum(part[1] for part in split[1:]), sum(part[2] for part in split[1:])))
    for axes in range(1, min(len(solution.values), MAX_TESTED_AXES)):
        parts.append(
            (beyond(axes), float(np.sum(solution.values[axes:] ** 2)), (rows - axes) * (columns - axes))
        )
    return tuple(Test(name, total * part, df, chi_square_tail(total * part, df)) for name, part, df in parts)


def explained_side(z: Floats, rows: Restriction, columns: Restriction) -> tuple[Restriction, Floats] | None:
    """If covariates are the only constraints: the side that they explain, and Z with that in its rows."""
    for side, other, lines in ((rows, columns, z), (columns, rows, z.T)):
        only_covariates = all(isinstance(one.constraint, Explain | Partial) for one in side.stated)
        if side.terms(side.stated, Explain) and only_covariates and not other.stated:
            return side, lines
    return None


def are_units(spec: CaSpec, is_explained: bool) -> bool:
    """Covariates usually describe sites, for which χ² means nothing, so those wait to be told otherwise."""
    return spec.sampling == "units" if spec.sampling else is_explained


def overall_test(side: Restriction, z: Floats) -> CovariateTest:
    return CovariateTest(z, side.mass, side.design(side.stated, Explain), side.design(side.stated, Partial))


def covariate_statistics(z: Floats, rows: Restriction, columns: Restriction) -> tuple[Statistic, ...]:
    if not (found := explained_side(z, rows, columns)):
        return ()
    side, lines = found
    statistics = [Statistic("pseudo_f", "Pseudo-F of the covariates", overall_test(side, lines).statistic)]
    if partials := [one for one in side.stated if isinstance(one.constraint, Partial)]:
        taken = inertia(lines) - inertia(side.space(partials).project(lines))
        statistics.append(Statistic("partial_inertia", "Inertia of what was taken out", taken))
    return tuple(statistics)
