"""The permutation tests and the bootstrap, which wait to be asked for."""

import numpy as np

from cadesk.analyses.base.method import Context, Side
from cadesk.analyses.methods.pca import constrained
from cadesk.analyses.methods.pca.levels.resampling import bootstrap, permutation_test
from cadesk.analyses.methods.pca.levels.solve import signed_fit
from cadesk.analyses.methods.pca.solve import check_constraints, read_data
from cadesk.analyses.methods.pca.spec import PcaSpec
from cadesk.analyses.sites.testing import permutation_tests
from cadesk.base.changes import changed
from cadesk.base.messages import InputError
from cadesk.engine.arrays import Random
from cadesk.results.parts.resampling import Resampled


def resample(spec: PcaSpec, sides: tuple[Side, ...], context: Context) -> Resampled:
    check_constraints(spec, sides)
    if spec.input != "data":
        raise InputError("A matrix has no cases to resample.")
    testing, drawing = np.random.default_rng(spec.seed).spawn(2)
    if spec.constrains_lines:
        return _of_covariates(spec, sides, context, testing)
    fitted = signed_fit(spec, context)
    halfway = spec.permutations / (spec.permutations + spec.bootstrap)
    found = Resampled()
    if spec.permutations:
        found = permutation_test(fitted, testing, lambda share: context.progress(halfway * share))
    if not spec.bootstrap:
        return found
    regions = bootstrap(fitted, drawing, lambda share: context.progress(halfway + (1 - halfway) * share))
    return changed(regions, tests=found.tests, notes=(*found.notes, *regions.notes))


def _of_covariates(spec: PcaSpec, sides: tuple[Side, ...], context: Context, random: Random) -> Resampled:
    if not spec.permutations:
        raise InputError("Under constraints on cases or variables, there are no confidence regions.")
    fitted = constrained.fit(spec, read_data(spec, context.table), sides, context)
    if fitted.sites is None:
        return Resampled(notes=("Nothing was tested: cases are tested by the covariates that explain them.",))
    tests, notes = permutation_tests(
        fitted.sites,
        fitted.solution,
        draws=spec.permutations,
        with_parts=spec.test_parts,
        random=random,
        progress=context.progress,
    )
    return Resampled(tests=tuple(tests), notes=tuple(notes))
