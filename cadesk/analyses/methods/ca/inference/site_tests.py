"""Tests for sampling units, such as sites: their covariates are shuffled among them."""

from dataclasses import dataclass

import numpy as np

from cadesk.analyses.constraints.kinds import Covariates, Explain, Partial
from cadesk.analyses.constraints.restriction import Restriction
from cadesk.analyses.inputs.counts.lines import lines_of
from cadesk.analyses.methods.ca.fitting import Fitted
from cadesk.analyses.methods.ca.inference.hypotheses import MAX_TESTED_AXES, beside_the_others
from cadesk.base.messages import joined
from cadesk.base.progress import Progress
from cadesk.engine.arrays import Floats
from cadesk.engine.decompose import inertia
from cadesk.engine.inference import CovariateTest
from cadesk.results.parts.tests import Test
from cadesk.results.result import Statistic

QUICK_PERMUTATIONS = 199
_MOST_QUICK_PRODUCTS = 150_000  # cells times covariates

Random = np.random.Generator


@dataclass(frozen=True, kw_only=True)
class Sites:
    """The `side` that has covariates, and Z with it in the rows, under the other side's constraints."""

    side: Restriction
    z: Floats

    @property
    def tested(self) -> Floats:
        return self.side.design(self.side.stated, Explain)

    @property
    def given(self) -> Floats:
        return self.side.design(self.side.stated, Partial)

    @property
    def has_only_covariates(self) -> bool:
        return all(isinstance(one.constraint, Covariates) for one in self.side.stated)

    @property
    def name(self) -> str:
        tested, given = (self.side.terms(self.side.stated, kind) for kind in (Explain, Partial))
        name = f"Covariates {joined(term.name for term in tested)}"
        return f"{name}, after {joined(term.name for term in given)}" if given else name

    @property
    def is_quick(self) -> bool:
        return self.z.size * self.tested.shape[1] <= _MOST_QUICK_PRODUCTS

    def overall(self) -> CovariateTest:
        return CovariateTest(self.z, self.side.mass, self.tested, self.given)


def sites_of(fitted: Fitted, at: int) -> Sites:
    other = fitted.restrictions[1 - at]
    z = lines_of(fitted.z, at)
    if on_all_axes := other.on_axis(None):
        z = other.space(on_all_axes).project(z.T).T
    return Sites(side=fitted.restrictions[at], z=z)


def explained_sites(fitted: Fitted) -> Sites | None:
    """The first side that covariates explain, in a table that can be tested."""
    for at, side in enumerate(fitted.restrictions if fitted.is_ordinary else ()):
        if side.terms(side.stated, Explain):
            return sites_of(fitted, at)
    return None


def covariate_statistics(sites: Sites) -> list[Statistic]:
    statistics = [Statistic("pseudo_f", "Pseudo-F of the covariates", sites.overall().statistic)]
    if sites.side.partials:
        taken = inertia(sites.z) - inertia(sites.side.space(sites.side.partials).project(sites.z))
        statistics.append(Statistic("partial_inertia", "Inertia of what was taken out", taken))
    return statistics


def permuted(name: str, test: CovariateTest, draws: int, random: Random, progress: Progress) -> Test:
    df = 1 if test.first_axis else test.df
    if np.isnan(test.statistic):
        return Test(name=name, statistic=None, df=test.df, p_value=None)
    statistic = test.statistic if np.isfinite(test.statistic) else None
    return Test(
        name=name, statistic=statistic, df=df, p_value=test.p_value(draws, random, progress), draws=draws
    )


def permutation_tests(fitted: Fitted, sites: Sites, random: Random, progress: Progress) -> list[Test]:
    spec = fitted.spec
    side = sites.side
    solution = fitted.solution
    wanted = {sites.name: sites.overall()}
    terms = side.terms(side.stated, Explain)
    for term in terms if spec.test_parts and len(terms) > 1 else ():
        given = np.hstack([sites.given, side.design_beside(term)])
        # A product is largest where the others fit worst, and shuffling it rejected 10% of true hypotheses.
        test = CovariateTest(sites.z, side.mass, term.columns, given, by_signs=len(term.variables) > 1)
        wanted[beside_the_others(term.name)] = test
    # The axes are those of the covariates only if nothing else shapes them.
    if spec.test_parts and solution.spaces and sites.has_only_covariates and not spec.residual:
        vectors = (solution.axes.left, solution.axes.right)[side.side.points]
        scores = vectors / np.sqrt(side.mass)[:, None]
        for axis in range(min(len(solution.axes.values), MAX_TESTED_AXES)):
            given = np.hstack([sites.given, scores[:, :axis]])
            wanted[f"Axis {axis + 1}"] = CovariateTest(
                sites.z, side.mass, sites.tested, given, first_axis=True
            )
    return [permuted(name, test, spec.permutations, random, progress) for name, test in wanted.items()]
