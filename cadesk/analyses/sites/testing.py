"""Tests for sampling units, such as sites: their covariates are shuffled among them."""

from functools import cached_property

import numpy as np

from cadesk.analyses.base.method import Context
from cadesk.analyses.constraints.covariates import Term
from cadesk.analyses.constraints.kinds import Covariates, Explain, Partial
from cadesk.analyses.constraints.restriction import Restriction
from cadesk.analyses.constraints.solving import Solution
from cadesk.analyses.sites.linked import offering_to_leave_out
from cadesk.analyses.sites.shuffling import few_orders_notes, permutations_in_words, shuffles_of
from cadesk.analyses.sites.spec import SiteSpec
from cadesk.base.messages import joined
from cadesk.base.progress import Progress
from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Random
from cadesk.engine.chance.explained import compacted, joined_designs
from cadesk.engine.chance.inference import CovariateTest
from cadesk.engine.chance.shuffles import Shuffles
from cadesk.results.later import Later
from cadesk.results.parts.tests import Test
from cadesk.results.parts.verdict import Verdict

QUICK_PERMUTATIONS = 199
MAX_TESTED_AXES = 6
_MOST_QUICK_PRODUCTS = 150_000  # cells times covariates


@record(kw_only=True)
class Sites:
    """The `side` that has covariates, and the `other` one.

    `residuals` is Z with the sites in its rows: in PCA, the centred data times the root of the masses.
    """

    side: Restriction
    other: Restriction
    residuals: Floats
    shuffles: Shuffles
    seed: int

    @cached_property
    def z(self) -> Floats:
        """What the other side's constraints allow of the residuals, in no more columns than it needs."""
        z = self.residuals
        if on_all_axes := self.other.on_axis(None):
            z = self.other.space(on_all_axes).project(z.T).T
        return compacted(z)

    @property
    def terms(self) -> list[Term]:
        return self.side.terms(self.side.stated, Explain)

    @property
    def tested(self) -> Floats:
        return self.side.design(self.side.stated, Explain)

    @property
    def given(self) -> Floats:
        return self.side.design(self.side.stated, Partial)

    @property
    def groups(self) -> list[list[Term]]:
        """The terms of each constraint that explains."""
        return [one.terms for one in self.side.stated if isinstance(one.constraint, Explain)]

    @property
    def has_only_covariates(self) -> bool:
        return all(isinstance(one.constraint, Covariates) for one in self.side.stated)

    @property
    def name(self) -> str:
        given = self.side.terms(self.side.stated, Partial)
        name = f"Covariates {names_of(self.terms)}"
        return f"{name}, after {names_of(given)}" if given else name

    def design(self, terms: list[Term]) -> Floats:
        return joined_designs([term.columns for term in terms], len(self.residuals))

    def test(
        self, terms: list[Term], beside: Floats | None = None, first_axis: bool = False
    ) -> CovariateTest:
        """Of `terms`, beside what is taken out and any further columns."""
        given = self.given if beside is None else np.hstack([self.given, beside])
        # A product is largest where the others fit worst, and shuffling it rejected 10% of true hypotheses.
        is_product = beside is not None and not first_axis and all(len(term.variables) > 1 for term in terms)
        return CovariateTest(
            self.z,
            self.side.mass,
            self.design(terms),
            given,
            first_axis=first_axis,
            by_signs=is_product,
            shuffles=self.shuffles,
        )

    def overall(self) -> CovariateTest:
        return self.test(self.terms)


def sites_of(
    spec: SiteSpec, z: Floats, sides: tuple[Restriction, Restriction], at: int, context: Context
) -> Sites:
    """Those of the rows (`at` 0) or the columns of Z."""
    with offering_to_leave_out(spec, at):
        shuffles = shuffles_of(spec, sides[at].categories, context)
    return Sites(
        side=sides[at], other=sides[1 - at], residuals=z.T if at else z, shuffles=shuffles, seed=spec.seed
    )


def names_of(terms: list[Term]) -> str:
    return joined(term.name for term in terms)


def beside_the_others(covariate: str) -> str:
    return f"Covariate {covariate}, beside the others"


def permuted(name: str, test: CovariateTest, draws: int, random: Random, progress: Progress) -> Test:
    if np.isnan(test.statistic):
        return Test(name=name, statistic=None, df=test.df, p_value=None)
    return Test(
        name=name,
        statistic=test.statistic if np.isfinite(test.statistic) else None,
        df=1 if test.first_axis else test.df,
        p_value=test.p_value(draws, random, progress),
        draws=test.draws(draws),
    )


def permutation_tests(
    sites: Sites, solution: Solution, *, draws: int, with_parts: bool, random: Random, progress: Progress
) -> tuple[list[Test], list[str]]:
    """The tests of the covariates, and sentences about them, of which the first is their caption."""
    wanted = {sites.name: sites.overall()}
    if with_parts:
        wanted |= _beside_the_others(sites) | _of_axes(sites, solution) | _alone(sites) | _of_groups(sites)
    tests = []
    for done, (name, test) in enumerate(wanted.items()):

        def testing_one(share: float, done: int = done) -> None:
            progress((done + share) / len(wanted))

        tests.append(permuted(name, test, draws, random, testing_one))
    size = len(sites.residuals)
    caption = f"Pseudo-F against {permutations_in_words(sites.shuffles, draws, size)}, seed {sites.seed}."
    if not (sites.has_only_covariates and solution.spaces):
        caption += " The covariates are tested on all axes, without the other constraints on their side."
    return tests, [caption, *(note.text for note in few_orders_notes(sites.shuffles, size))]


def _beside_the_others(sites: Sites) -> dict[str, CovariateTest]:
    terms = sites.terms if len(sites.terms) > 1 else []
    return {
        beside_the_others(term.name): sites.test([term], sites.side.design_beside(term)) for term in terms
    }


def _alone(sites: Sites) -> dict[str, CovariateTest]:
    """An interaction means nothing without its variables."""
    terms = sites.terms if len(sites.terms) > 1 else []
    return {f"{term.name}, alone": sites.test([term]) for term in terms if len(term.variables) == 1}


def _of_axes(sites: Sites, solution: Solution) -> dict[str, CovariateTest]:
    """The axes are those of the covariates only if nothing else shapes them."""
    if not (solution.spaces and sites.has_only_covariates) or solution.fit.is_residual:
        return {}
    scores = solution.axes.seen_from(sites.side.side.points).left / np.sqrt(sites.side.mass)[:, None]
    return {
        f"Axis {axis + 1}": sites.test(sites.terms, scores[:, :axis], first_axis=True)
        for axis in range(min(scores.shape[1], MAX_TESTED_AXES))
    }


def _of_groups(sites: Sites) -> dict[str, CovariateTest]:
    found = {}
    for group in sites.groups if len(sites.groups) > 1 else ():
        others = [term for other in sites.groups if other is not group for term in other]
        if len(group) > 1:
            found[f"Group {names_of(group)}, beside the others"] = sites.test(group, sites.design(others))
    return found


def verdict_of(sites: Sites) -> Verdict:
    def chance(progress: Progress) -> float:
        if sites.residuals.size * sites.tested.shape[1] > _MOST_QUICK_PRODUCTS:
            return np.nan
        test = sites.overall()
        if np.isnan(test.statistic):
            return np.nan
        return test.p_value(QUICK_PERMUTATIONS, np.random.default_rng(sites.seed), progress)

    return Verdict(subject="What the covariates explain", p_value=Later(chance), test=sites.name)
