"""The resampling of a two-way table that waits to be asked for."""

import numpy as np

from cadesk.analyses.base.method import Context, Side
from cadesk.analyses.methods.ca.fitting import Fitted, fit
from cadesk.analyses.methods.ca.inference.bootstrap import bootstrap
from cadesk.analyses.methods.ca.inference.count_tests import CountTests
from cadesk.analyses.methods.ca.one_score import NO_REGIONS, OneScore
from cadesk.analyses.methods.ca.sampling import ARE_COUNTS, ARE_UNITS, are_whole
from cadesk.analyses.methods.ca.sparse import is_sparse
from cadesk.analyses.methods.ca.spec import CaSpec
from cadesk.analyses.sites.testing import permutation_tests
from cadesk.base.changes import changed
from cadesk.base.messages import InputError
from cadesk.base.progress import Progress
from cadesk.engine.arrays import Random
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
        notes += regions.notes
        if spec.blocks or spec.permute != "freely":
            notes.append("The ellipses take the sites as independent, so they may be too small.")
        return changed(regions, tests=tuple(tests), notes=tuple(notes))
    if spec.bootstrap:
        no_regions = (
            "Confidence regions need a whole, complete table under independence, with no side predicted."
        )
        if not tests:
            raise InputError(no_regions)
        notes.append(no_regions)
    return Resampled(tests=tuple(tests), notes=tuple(notes))


def _tests(fitted: Fitted, random: Random, progress: Progress) -> tuple[list[Test], list[str]]:
    draws = fitted.spec.permutations
    seed = fitted.spec.seed
    if fitted.sample.has_individuals:
        tests = CountTests(fitted)
        if not tests.can_draw:
            raise InputError(f"There are no random tables for this test of {fitted.model.tested_name}.")
        drawn = "respondents" if fitted.sample.respondents else "individuals"
        return tests.resampled(draws, progress), [f"Against {draws:,} random tables of {drawn}, seed {seed}."]
    if not fitted.is_ordinary:
        raise InputError(
            "Tests of sites need a whole, complete table under independence, with no side predicted."
        )
    if fitted.sites is None:
        return [], ["Nothing was tested: sampling units are tested by the covariates that explain them."]
    return permutation_tests(
        fitted.sites,
        fitted.solution,
        draws=draws,
        with_parts=fitted.spec.test_parts,
        random=random,
        progress=progress,
    )
