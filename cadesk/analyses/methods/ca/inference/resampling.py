"""The resampling of a two-way table that waits to be asked for."""

import numpy as np

from cadesk.analyses.base.method import Context, Side
from cadesk.analyses.methods.ca.fitting import Fitted, fit
from cadesk.analyses.methods.ca.inference.bootstrap import bootstrap
from cadesk.analyses.methods.ca.inference.count_tests import CountTests
from cadesk.analyses.methods.ca.inference.site_tests import explained_sites, permutation_tests
from cadesk.analyses.methods.ca.one_score import NO_REGIONS, OneScore
from cadesk.analyses.methods.ca.sampling import ARE_COUNTS, ARE_UNITS, are_whole
from cadesk.analyses.methods.ca.sparse import is_sparse
from cadesk.analyses.methods.ca.spec import CaSpec
from cadesk.base.changes import changed
from cadesk.base.messages import InputError
from cadesk.base.progress import Progress
from cadesk.results.parts.resampling import Resampled
from cadesk.results.parts.tests import Test


def resample(spec: CaSpec, sides: tuple[Side, ...], context: Context) -> Resampled:
    if is_sparse(spec, context.table):
        raise InputError("This table is too large to resample.")
    fitted = fit(spec, sides, context)
    if not len(fitted.solution.values):
        raise InputError("There is no axis to resample.")
    if fitted.sample.kind == "amounts":
        fixes = (ARE_COUNTS, ARE_UNITS) if are_whole(fitted.observed.values) else (ARE_UNITS,)
        raise InputError(
            "Percentages and rates cannot be resampled. Counted individuals are whole numbers.", *fixes
        )
    testing, drawing = np.random.default_rng(spec.seed).spawn(2)
    tests, notes = _tests(fitted, testing, context.progress) if spec.permutations else ([], [])
    if spec.bootstrap and isinstance(fitted.solution, OneScore):
        if not tests:
            raise InputError(NO_REGIONS)
        return Resampled(tests=tuple(tests), notes=(*notes, NO_REGIONS))
    if spec.bootstrap and fitted.is_ordinary:
        regions = bootstrap(fitted, drawing, context.progress)
        return changed(regions, tests=tuple(tests), notes=(*notes, *regions.notes))
    if spec.bootstrap:
        no_regions = (
            "Confidence regions need a whole, complete table under independence, with no side predicted."
        )
        if not tests:
            raise InputError(no_regions)
        notes.append(no_regions)
    return Resampled(tests=tuple(tests), notes=tuple(notes))


def _tests(fitted: Fitted, random: np.random.Generator, progress: Progress) -> tuple[list[Test], list[str]]:
    draws = fitted.spec.permutations
    seed = fitted.spec.seed
    if fitted.sample.has_individuals:
        tests = CountTests(fitted)
        if not tests.can_draw:
            raise InputError(f"There are no random tables for this test of {fitted.model.tested_name}.")
        return tests.resampled(draws, progress), [
            f"Against {draws:,} random tables of individuals, seed {seed}."
        ]
    if not fitted.is_ordinary:
        raise InputError(
            "Tests of sites need a whole, complete table under independence, with no side predicted."
        )
    sites = explained_sites(fitted)
    if sites is None:
        return [], ["Nothing was tested: sampling units are tested by the covariates that explain them."]
    note = f"Pseudo-F against {draws:,} permutations of sampling units, seed {seed}."
    if not (sites.has_only_covariates and fitted.solution.spaces):
        note += " The covariates are tested on all axes, without the other constraints on their side."
    return permutation_tests(fitted, sites, random, progress), [note]
