"""Monte Carlo tests, permutation tests and the bootstrap for a two-way table."""

from collections.abc import Callable

import numpy as np

from cadesk.analyses.ca.lines import lines_of
from cadesk.analyses.ca.solve import Fitted, fit
from cadesk.analyses.ca.sparse import is_sparse
from cadesk.analyses.ca.spec import CaSpec
from cadesk.analyses.ca.tests import (
    ALL_LOST,
    ANY_ASSOCIATION,
    MAX_TESTED_AXES,
    are_units,
    beyond,
    explained_side,
    overall_test,
    part_name,
)
from cadesk.analyses.constraints.kinds import Explain, Partial
from cadesk.analyses.constraints.restriction import Restriction
from cadesk.analyses.constraints.spread import check_replicates, constrained, spread_axes, spread_by_key
from cadesk.analyses.details import Resampled, Test
from cadesk.analyses.method import Context, Side
from cadesk.engine.arrays import Floats, Progress, ratio
from cadesk.engine.decompose import independence, inertia, restrict, split_inertia
from cadesk.engine.inference import CovariateTest, batches, redrawn_weights, refitted, tail_share
from cadesk.engine.subspace import Difference, Space, Span, subspace
from cadesk.tables.messages import Fix, InputError, joined

MAX_TOTAL = 1_000_000_000
_AS_UNITS = Fix("The rows are sampling units", {"sampling": "units"})
Random = np.random.Generator


def resample(spec: CaSpec, sides: tuple[Side, ...], context: Context) -> Resampled:
    fitted = None if is_sparse(spec, context.table) else fit(spec, sides, context)
    if fitted is None or not fitted.is_ordinary or not len(fitted.solution.values):
        raise InputError("Resampling needs a whole, complete table under independence, with an axis to show.")
    explained = explained_side(fitted.z, *fitted.restrictions)
    by_units = are_units(spec, explained is not None)
    counts = fitted.observed.values
    if not by_units and ((counts != np.round(counts)).any() or counts.sum() > MAX_TOTAL):
        raise InputError(
            f"Counted individuals must be whole numbers, {MAX_TOTAL:,} at most in all.", _AS_UNITS
        )
    testing, drawing = np.random.default_rng(spec.seed).spawn(2)
    tests, notes, spread = [], [], dict[str, list[list[float]]]()
    if spec.permutations and not by_units:
        tests = _monte_carlo(spec, fitted, testing, context.progress)
        notes.append(
            f"χ² against {spec.permutations:,} random tables of counted individuals, seed {spec.seed}."
        )
    elif spec.permutations and explained and fitted.solution.spaces:
        tests = _permutations(spec, fitted, *explained, testing, context.progress)
        notes.append(
            f"Pseudo-F against {spec.permutations:,} permutations of sampling units, seed {spec.seed}."
        )
    elif spec.permutations:
        notes.append(
            "Nothing was tested: sampling units need covariates on every axis, and no other constraint."
        )
    if spec.bootstrap:
        units = (explained[0].side.points if explained else 0) if by_units else None
        spread = _bootstrap(spec, fitted, units, drawing, context.progress)
        drawn = "the counted individuals" if units is None else f"whole {('rows', 'columns')[units]}"
        notes.append(f"Ellipses come from {spec.bootstrap:,} bootstrap samples of {drawn}, seed {spec.seed}.")
    return Resampled(tests=tuple(tests), notes=tuple(notes), spread=spread)


def _test(name: str, test: CovariateTest, count: int, random: Random, progress: Progress) -> Test:
    if np.isnan(test.statistic):
        return Test(name, None, test.df, None)
    finite = test.statistic if np.isfinite(test.statistic) else None
    return Test(
        name, finite, 1 if name.startswith("Axis") else test.df, test.p_value(count, random, progress)
    )


def _permutations(
    spec: CaSpec, fitted: Fitted, side: Restriction, z: Floats, random: Random, progress: Progress
) -> list[Test]:
    design, given = side.design(side.stated, Explain), side.design(side.stated, Partial)
    whole, after = (
        joined(term.name for term in side.terms(side.stated, kind)) for kind in (Explain, Partial)
    )
    tests = [
        _test(
            f"Covariates {whole}" + f", after {after}" * bool(after),
            overall_test(side, z),
            spec.permutations,
            random,
            progress,
        )
    ]
    if not spec.test_parts:
        return tests
    terms = side.terms(side.stated, Explain)
    for term in terms if len(terms) > 1 else ():
        others = np.hstack([given, *(other.columns for other in terms if other is not term)])
        test = CovariateTest(z, side.mass, term.columns, others)
        tests.append(
            _test(f"Covariate {term.name}, beside the others", test, spec.permutations, random, progress)
        )
    axes = fitted.solution.axes
    scores = (axes.left, axes.right)[side.side.points] / np.sqrt(side.mass)[:, None]
    for axis in range(0 if spec.residual else min(len(axes.values), MAX_TESTED_AXES)):
        test = CovariateTest(z, side.mass, design, np.hstack([given, scores[:, :axis]]), first_axis=True)
        tests.append(_test(f"Axis {axis + 1}", test, spec.permutations, random, progress))
    return tests


def _standardised(counts: Floats) -> Floats:
    """A random table may have an empty line, which then has no residuals."""
    expected = independence(counts)
    return ratio(counts - expected, np.sqrt(expected * counts.sum()), 0)


def _covariate_spaces(side: Restriction) -> dict[str, Space]:
    """What each covariate adds to the others."""
    terms, given = side.terms(side.stated, Explain), side.design(side.stated, Partial)

    def spanned(columns: list[Floats]) -> Space:
        design = np.column_stack([np.ones(len(side.mass)), given, *columns])
        return subspace(side.mass, [Span(np.arange(len(side.mass)), design)])

    whole = spanned([term.columns for term in terms])
    return {
        term.name: Difference(whole, spanned([t.columns for t in terms if t is not term])) for term in terms
    }


def _parts(spec: CaSpec, fitted: Fitted) -> Callable[[Floats], dict[str, float]]:
    """The inertias that are tested against independence, as a function of Z."""
    solution, (rows, columns) = fitted.solution, fitted.restrictions
    spaces = [side.space(side.stated) for side in (rows, columns)]
    explained = explained_side(fitted.z, rows, columns) if solution.spaces and spec.test_parts else None
    covariates = _covariate_spaces(explained[0]) if explained else {}

    def parts(z: Floats) -> dict[str, float]:
        found = {ANY_ASSOCIATION: inertia(z)}
        if solution.split:
            split = split_inertia(z, *spaces)
            found |= {
                part_name(part): value for part, value in zip(solution.split, split, strict=True) if part.df
            }
            found |= {ALL_LOST: sum(split[1:])} if len(found) > 3 else {}
        for name, space in covariates.items() if len(covariates) > 1 else ():
            lines = z.T if explained and explained[0] is columns else z
            found[f"Covariate {name}, beside the others"] = inertia(space.project(lines))
        if solution.spaces and spec.test_parts:
            found["Axis 1"] = float(
                np.linalg.svd(restrict(z, *solution.spaces), full_matrices=False)[1][0] ** 2
            )
        return found

    return parts


def _monte_carlo(spec: CaSpec, fitted: Fitted, random: Random, progress: Progress) -> list[Test]:
    from scipy.stats import random_table

    counts, parts = fitted.observed.values, _parts(spec, fitted)
    total, observed = float(counts.sum()), parts(fitted.z)
    tables = random_table(counts.sum(axis=1).astype(int), counts.sum(axis=0).astype(int), seed=random)
    drawn = np.array(
        [
            list(parts(_standardised(table)).values())
            for size in batches(spec.permutations, 20 * counts.size, progress)
            for table in tables.rvs(size)
        ]
    )
    tests = [
        Test(name, total * value, None, tail_share(value, drawn[:, at]))
        for at, (name, value) in enumerate(observed.items())
    ]
    if spec.test_parts and not fitted.solution.fit.is_constrained:
        further = range(1, min(len(fitted.solution.values), MAX_TESTED_AXES))
        tests += [_beyond(axes, spec.permutations, fitted, random, progress) for axes in further]
    return tests


def _beyond(axes: int, count: int, fitted: Fitted, random: Random, progress: Progress) -> Test:
    """Malinvaud's statistic, against tables drawn from what the first axes reconstitute."""
    counts, solution = fitted.observed.values, fitted.solution
    expected = independence(counts) / counts.sum()
    shares = np.maximum(expected + np.sqrt(expected) * solution.axes.matrix(axes), 0).ravel()
    drawn = [
        (np.linalg.svd(_standardised(table.reshape(counts.shape)), full_matrices=False)[1][axes:] ** 2).sum()
        for size in batches(count, 20 * counts.size, progress)
        for table in random.multinomial(int(counts.sum()), shares / shares.sum(), size)
    ]
    observed = float((solution.values[axes:] ** 2).sum())
    return Test(beyond(axes), float(counts.sum()) * observed, None, tail_share(observed, np.array(drawn)))


def _bootstrap(
    spec: CaSpec, fitted: Fitted, units: int | None, random: Random, progress: Progress
) -> dict[str, list[list[float]]]:
    """How far each sample's profiles lie from the table's. `units` is the side that is drawn whole."""
    counts, spaces = fitted.observed.values, fitted.solution.spaces
    original = fitted.solution.axes.first(spread_axes(spec.dimensions, len(fitted.solution.axes.values)))
    check_replicates(spec.bootstrap, sum(counts.shape) * len(original.values))
    roots = [np.sqrt(side.mass)[:, None] for side in fitted.restrictions]
    profiles = [lines / lines.sum(axis=1, keepdims=True) for lines in (counts, counts.T)]
    errors: dict[int, list[Floats]] = {side: [] for side in (0, 1) if side != units}
    for sample in range(spec.bootstrap):
        progress(sample / spec.bootstrap)
        if units is None:
            table = random.multinomial(int(counts.sum()), counts.ravel() / counts.sum()).reshape(counts.shape)
        else:
            table = counts * np.expand_dims(redrawn_weights(np.ones(counts.shape[units]), random), 1 - units)
        # Units that were not drawn would have no score on a sample's own axes, so theirs stay as they are.
        axes = (
            refitted(restrict(_standardised(table), *spaces), original)
            if spaces and units is None
            else original
        )
        for side, found in errors.items():
            lines = lines_of(table, side)
            totals, scores = lines.sum(axis=1, keepdims=True), (axes.right, axes.left)[side] / roots[1 - side]
            found.append(np.where(totals > 0, ratio(lines, totals, 0) - profiles[side], 0) @ scores)
    spread: dict[str, list[list[float]]] = {}
    for side, found in errors.items():
        restriction, free = (
            fitted.restrictions[side],
            profiles[side] @ ((original.right, original.left)[side] / roots[1 - side]),
        )
        moved = constrained(np.array(found), restriction, spaces[side] if spaces else None, free)
        spread |= spread_by_key(restriction.categories, moved)
    return spread
