"""Tests for a table of independent individuals: by χ² where that holds its level, else by random tables."""

from collections.abc import Callable, Mapping
from functools import cached_property, partial

import numpy as np

from cadesk.analyses.methods.ca.fitting import Fitted
from cadesk.analyses.methods.ca.inference import hypotheses
from cadesk.analyses.methods.ca.inference.hypotheses import ANY_ASSOCIATION, FIRST_AXIS
from cadesk.analyses.methods.ca.sampling import are_whole
from cadesk.base.changes import changed
from cadesk.base.progress import Progress
from cadesk.base.records import record
from cadesk.engine.arrays import Floats
from cadesk.engine.chance.approximations import chi_square_tail, independence_tail, is_thin
from cadesk.engine.chance.departure import Departure, Hypothesis, least_departure
from cadesk.engine.chance.inference import tail_share
from cadesk.engine.chance.random_tables import mirror_chi_squares, sign_flips, with_same_margins
from cadesk.results.parts.tests import WITHIN, Test

# The most cells that each number of draws takes under a second or so for.
QUICK_DRAWS = ((2000, 999), (20_000, 199))
# Each excluded cell is a parameter, which takes a whole table of memory.
MAX_FREE_CELLS = 8_000_000
MAX_SHUFFLED = 1_000_000_000
# Outside these bounds, a rough p is on the same side of 5% as the test's own.
_DOUBTFUL = (0.001, 0.3)

_Measure = Callable[[Floats], Floats]


def _sum_of_squares(stack: Floats) -> Floats:
    return np.einsum("sij,sij->s", stack, stack)


def _first_inertia(stack: Floats) -> Floats:
    return np.linalg.svd(stack, full_matrices=False)[1][:, 0] ** 2


def _against(test: Test, drawn: Floats) -> Test:
    """With the p that these values of its statistic give."""
    assert test.statistic is not None
    return changed(test, p_value=tail_share(test.statistic, drawn), draws=len(drawn))


@record
class _Flipped:
    """A test by sign flips. `measure` gives the statistic of each of a stack of parts."""

    name: str
    departure: Departure
    measure: _Measure
    has_df: bool = True


class CountTests:
    def __init__(self, fitted: Fitted) -> None:
        self._fitted = fitted
        self._counts = fitted.observed.values
        self._precision = fitted.sample.precision
        self.size = self._precision * fitted.model.total
        self.chi_square = self._precision * fitted.model.pearson
        self.quick_draws = next((draws for most, draws in QUICK_DRAWS if self._counts.size <= most), 0)
        self.overall_name = (
            ANY_ASSOCIATION if fitted.spec.model == "independence" else f"Departure from {fitted.model.name}"
        )

    @cached_property
    def is_thin(self) -> bool:
        return is_thin(self._precision * self._fitted.model.judged_counts)

    @cached_property
    def p_value(self) -> float:
        """That of the model's χ², or NaN where it would not hold its level."""
        fitted = self._fitted
        if self.is_thin or fitted.model.df is None or not fitted.sample.suits_chi_square(self._counts):
            return np.nan
        return chi_square_tail(self.chi_square, fitted.model.df)

    @property
    def has_freedom(self) -> bool:
        return bool(self._fitted.model.df)

    @property
    def can_count_axes(self) -> bool:
        """With under one individual to a cell, the earlier axes fit single individuals, and no test holds."""
        return self.size >= self._counts.size

    @property
    def can_test_parts(self) -> bool:
        included = self._fitted.observed.included
        return int((~included).sum()) * included.size <= MAX_FREE_CELLS

    @property
    def can_draw(self) -> bool:
        """Whether the model itself has a Monte Carlo test."""
        if self._fitted.spec.model == "independence":
            return self.can_test_parts
        return self._fitted.model.mirrors is not None and self._are_plain_counts

    @cached_property
    def _are_plain_counts(self) -> bool:
        is_small = self._fitted.model.total <= MAX_SHUFFLED
        return self._fitted.sample.kind == "counts" and is_small and are_whole(self._counts)

    def quick(self, progress: Progress) -> tuple[Test, ...]:
        tests = [self._quick_overall(progress)]
        tests += self.quick_parts(hypotheses.about_constraints(self._fitted), progress)
        tests += self._about_axes(self.quick_draws, progress)
        return tuple(tests)

    def resampled(self, draws: int, progress: Progress) -> list[Test]:
        fitted = self._fitted
        tests = self._drawn_overall(draws, fitted.spec.test_parts, progress)
        parts = self._departures(hypotheses.about_constraints(fitted))
        flipped = [self._of_part(name, one) for name, one in parts.items()]
        if fitted.spec.test_parts:
            covariates = self._departures(hypotheses.about_covariates(fitted))
            flipped += [self._of_part(name, one) for name, one in covariates.items()]
            if WITHIN in parts and not fitted.spec.residual:
                flipped.append(self._of_inertia(FIRST_AXIS, parts[WITHIN], _first_inertia))
        tests += self._by_flips(flipped, draws, progress)
        return tests + self._about_axes(draws, progress) if fitted.spec.test_parts else tests

    def quick_parts(self, wanted: Mapping[str, Hypothesis], progress: Progress) -> list[Test]:
        """Sampling weights give each cell its own precision, which only sign flips allow for."""
        parts = self._departures(wanted)
        found: dict[str, Test] = {}
        flipped = []
        for name, departure in parts.items():
            progress(len(found) / len(parts))
            if self._fitted.sample.kind != "counts" or self._is_thin_for(departure):
                flipped.append(self._of_part(name, departure))
            else:
                statistic = departure.wald()
                found[name] = Test(
                    name=name,
                    statistic=statistic,
                    df=departure.df,
                    p_value=chi_square_tail(statistic, departure.df),
                )
        found |= {test.name: test for test in self._by_flips(flipped, self.quick_draws, progress)}
        return [found[name] for name in parts]

    def chance_of_departure(self, progress: Progress) -> float:
        """The p of the model, near enough to tell which side of 5% it lies on."""
        fitted = self._fitted
        if not np.isnan(self.p_value):
            return self.p_value
        if fitted.spec.model == "independence" and fitted.observed.is_complete:
            rough = independence_tail(self.chi_square, fitted.mass, self.size)
        else:
            rough = chi_square_tail(self.chi_square, fitted.model.df or 0)
        return self._settled(rough, lambda: [self._quick_overall(progress)])

    def chance_within(self, hypothesis: Hypothesis, progress: Progress) -> float:
        """Likewise, for the association that fits the constraints."""
        solution = self._fitted.solution
        rough = chi_square_tail(self.size * solution.kept_inertia, solution.fit.parameters)
        return self._settled(rough, partial(self.quick_parts, {WITHIN: hypothesis}, progress))

    def _settled(self, rough: float, test: Callable[[], list[Test]]) -> float:
        if self._fitted.sample.respondents:  # their answers go together, so χ² is not even a rough guide
            tests = test() if self.quick_draws else []
            return next((found.p_value for found in tests if found.p_value is not None), np.nan)
        # Under uneven sampling weights, a rough p can be far too large.
        highest = 1 if self._fitted.sample.kind == "weighted" else _DOUBTFUL[1]
        if rough < _DOUBTFUL[0] or rough > highest or not self.quick_draws:
            return rough
        return next((found.p_value for found in test() if found.p_value is not None), rough)

    def _quick_overall(self, progress: Progress) -> Test:
        if np.isnan(self.p_value) and self.quick_draws and self.can_draw:
            return self._drawn_overall(self.quick_draws, False, progress)[0]
        p_value = None if np.isnan(self.p_value) else self.p_value
        return Test(
            name=self.overall_name, statistic=self.chi_square, df=self._fitted.model.df, p_value=p_value
        )

    def _drawn_overall(self, draws: int, with_first_axis: bool, progress: Progress) -> list[Test]:
        """The test of the model; and if asked for, that of a free first axis, from the same tables."""
        fitted = self._fitted
        model = fitted.model
        overall = Test(name=self.overall_name, statistic=self.chi_square, df=model.df, p_value=None)
        if not model.df:
            return [overall]
        random = np.random.default_rng(fitted.spec.seed)
        if model.mirrors is not None:
            drawn = mirror_chi_squares(*model.mirrors, model.keeps_margins, draws, random, progress)
            return [_against(overall, drawn)]
        measured: list[tuple[Test, _Measure]] = [(overall, _sum_of_squares)]
        if with_first_axis and fitted.is_ordinary and not fitted.solution.fit.is_constrained:
            statistic = self.size * float(fitted.solution.values[0]) ** 2
            measured.append(
                (Test(name=FIRST_AXIS, statistic=statistic, df=None, p_value=None), _first_inertia)
            )
        if fitted.observed.is_complete and self._are_plain_counts:
            stacks = with_same_margins(self._counts, draws, random, progress)
            inertias = np.hstack([[measure(stack) for _, measure in measured] for stack in stacks])
            return [
                _against(test, self.size * own) for (test, _), own in zip(measured, inertias, strict=True)
            ]
        departure = Departure(model.refill_start, fitted.observed.included, hypotheses.no_association(fitted))
        flipped = [self._of_inertia(test.name, departure, measure) for test, measure in measured]
        return self._by_flips(flipped, draws, progress)

    def _about_axes(self, draws: int, progress: Progress) -> list[Test]:
        """Malinvaud's statistic, which is not χ² when the earlier axes are strong."""
        wanted = hypotheses.about_axes(self._fitted)
        if draws and self.can_count_axes:
            flipped = [
                self._of_inertia(*named, _sum_of_squares) for named in self._departures(wanted).items()
            ]
            return self._by_flips(flipped, draws, progress)
        squares = self._fitted.solution.values**2
        return [
            Test(
                name=name,
                statistic=self.size * float(squares[axes:].sum()),
                df=hypothesis(*self._fitted.mass)[0].dimension,
                p_value=None,
            )
            for axes, (name, hypothesis) in enumerate(wanted.items(), 1)
        ]

    def _departures(self, wanted: Mapping[str, Hypothesis]) -> dict[str, Departure]:
        """Without those that the included cells say nothing about."""
        if not (wanted and self.can_test_parts):
            return {}
        start = self._fitted.model.refill_start
        included = self._fitted.observed.included
        found = {name: least_departure(start, included, hypothesis) for name, hypothesis in wanted.items()}
        return {name: one for name, one in found.items() if one and one.df}

    def _is_thin_for(self, departure: Departure) -> bool:
        return is_thin(self._precision * departure.fitted[departure.involved])

    def _of_part(self, name: str, departure: Departure) -> _Flipped:
        """Pearson's weights make the test agree with χ². From small fitted counts they would be noise."""
        if self._is_thin_for(departure):
            return self._of_inertia(name, departure, _sum_of_squares)
        return _Flipped(name, departure, departure.pearson)

    def _of_inertia(self, name: str, departure: Departure, inertia: _Measure) -> _Flipped:
        has_df = inertia is _sum_of_squares  # the largest of several axes has none
        return _Flipped(name, departure, lambda stack: departure.total * inertia(stack), has_df)

    def _by_flips(self, wanted: list[_Flipped], draws: int, progress: Progress) -> list[Test]:
        drawn: list[list[Floats]] = [[] for _ in wanted]
        if wanted and draws:
            sample = self._fitted.sample
            random = np.random.default_rng(self._fitted.spec.seed)
            if sample.respondents:
                flips = sample.respondents.sign_flips(draws, random, progress)
            else:
                flips = sign_flips(*sample.individuals(self._counts), draws, random, progress)
            for errors in flips:
                for one, own in zip(wanted, drawn, strict=True):
                    own.append(one.measure(one.departure.parts_of(errors)))
        tests = []
        for one, own in zip(wanted, drawn, strict=True):
            observed = float(one.measure(one.departure.part[None])[0])
            p_value = tail_share(observed, np.concatenate(own)) if own else None
            df = one.departure.df if one.has_df else None
            tests.append(
                Test(name=one.name, statistic=self._precision * observed, df=df, p_value=p_value, draws=draws)
            )
        return tests
