"""The hypotheses about a table of individuals, each as the parts of Z that it sets to zero."""

from collections.abc import Callable
from functools import partial

import numpy as np

from cadesk.analyses.constraints.kinds import Explain, Partial
from cadesk.analyses.constraints.restriction import Restriction
from cadesk.analyses.methods.ca.fitting import Fitted
from cadesk.analyses.methods.ca.one_score import OneScore
from cadesk.analyses.sites.testing import MAX_TESTED_AXES, beside_the_others
from cadesk.base.records import record
from cadesk.engine.arrays import Floats
from cadesk.engine.chance.departure import Block, Hypothesis
from cadesk.engine.subspace import Difference, Space, Span, Sum, subspace
from cadesk.results.parts.tests import ALL_LOST, LOST_BY_BOTH, LOST_BY_COLUMNS, LOST_BY_ROWS, WITHIN

ANY_ASSOCIATION = "Any association"
FIRST_AXIS = "Axis 1"

Pair = tuple[Restriction, Restriction]


@record
class _Scores:
    """A space of one side's scores that is tested, and the `model` that it is part of."""

    tested: Space
    model: Space


_Choice = Callable[[Restriction], _Scores]


def _everything(side: Restriction) -> _Scores:
    return _Scores(side.space([]), side.space([]))


def _inside(side: Restriction) -> _Scores:
    allowed = side.space(side.stated)
    taken_out = Difference(side.space([]), side.space(side.partials))
    return _Scores(allowed, Sum(allowed, taken_out))


def _outside(side: Restriction) -> _Scores:
    return _Scores(Difference(side.space([]), side.space(side.stated)), side.space([]))


def _block(rows: _Scores, columns: _Scores) -> Block:
    return Block(rows=rows.tested, columns=columns.tested, row_model=rows.model, column_model=columns.model)


def _hypothesis(sides: Pair, *parts: tuple[_Choice, _Choice]) -> Hypothesis:
    def blocks(row_mass: Floats, column_mass: Floats) -> list[Block]:
        rows = sides[0].with_mass(row_mass)
        columns = sides[1].with_mass(column_mass)
        return [_block(of_rows(rows), of_columns(columns)) for of_rows, of_columns in parts]

    return blocks


def no_association(fitted: Fitted) -> Hypothesis:
    return _hypothesis(fitted.restrictions, (_everything, _everything))


def about_constraints(fitted: Fitted) -> dict[str, Hypothesis]:
    """By name. Excluded cells blur the parts of the split, so with those only the whole loss is tested."""
    if isinstance(fitted.solution, OneScore):
        return {ALL_LOST: fitted.solution.asymmetry} if fitted.is_ordinary else {}
    if not (fitted.is_whole and fitted.solution.split):
        return {}
    sides = fitted.restrictions
    # A constraint on a predicted side is about differences of shares, and these tests are about ratios.
    if any(side.stated and fitted.spec.predicts(at) for at, side in enumerate(sides)):
        return {}
    binds_rows, binds_columns = (_outside(side).tested.dimension > 0 for side in sides)
    lost: dict[str, tuple[_Choice, _Choice]] = {}
    if binds_columns:
        lost[LOST_BY_COLUMNS] = (_inside, _outside)
    if binds_rows:
        lost[LOST_BY_ROWS] = (_outside, _inside)
    if binds_rows and binds_columns:
        lost[LOST_BY_BOTH] = (_outside, _outside)
    found = {}
    if fitted.is_ordinary and lost:
        found[WITHIN] = _hypothesis(sides, (_inside, _inside))
    if fitted.is_ordinary or len(lost) == 1:
        found |= {name: _hypothesis(sides, part) for name, part in lost.items()}
    if len(lost) > 1:
        found[ALL_LOST] = _hypothesis(sides, *lost.values())
    return found


def about_axes(fitted: Fitted) -> dict[str, Hypothesis]:
    """By name: that the solution has no more than 1, 2… axes."""
    solution = fitted.solution
    if not (fitted.is_ordinary and solution.spaces):
        return {}
    models: list[Space]
    if fitted.spec.residual:
        models = [side.space([]) for side in fitted.restrictions]
    else:
        models = [_inside(side).model for side in fitted.restrictions]
    found: dict[str, Hypothesis] = {}
    for count in range(1, min(len(solution.values), MAX_TESTED_AXES)):
        axes = solution.axes.first(count)
        rows, columns = (
            _Scores(Difference(space, _spanned(vectors)), model)
            for space, vectors, model in zip(solution.spaces, (axes.left, axes.right), models, strict=True)
        )
        name = f"More than {count} {'axis' if count == 1 else 'axes'}"
        found[name] = partial(_at_any_masses, _block(rows, columns))
    return found


def _spanned(vectors: Floats) -> Space:
    return subspace(np.ones(len(vectors)), [Span(np.arange(len(vectors)), vectors)])


def _at_any_masses(block: Block, _row_mass: Floats, _column_mass: Floats) -> list[Block]:
    """A complete table is never refilled, so its masses stay."""
    return [block]


def about_covariates(fitted: Fitted) -> dict[str, Hypothesis]:
    """By name: that a covariate adds nothing to the others."""
    found: dict[str, Hypothesis] = {}
    for at, side in enumerate(fitted.restrictions if fitted.is_ordinary and fitted.solution.split else ()):
        terms = side.terms(side.stated, Explain)
        for term in terms if len(terms) > 1 else ():
            given = np.hstack([side.design(side.stated, Partial), side.design_beside(term)])
            model = side.span_of(np.hstack([given, term.columns]))
            own = _Scores(Difference(model, side.span_of(given)), model)
            other = _inside(fitted.restrictions[1 - at])
            block = _block(other, own) if at else _block(own, other)
            found[beside_the_others(term.name)] = partial(_at_any_masses, block)
    return found


def nested(tighter: Pair, looser: Pair) -> Hypothesis:
    """That the tighter constraints hold, given the looser ones."""

    def blocks(row_mass: Floats, column_mass: Floats) -> list[Block]:
        kept = []
        allowed = []
        given_up = []
        for tight, loose, mass in zip(tighter, looser, (row_mass, column_mass), strict=True):
            kept.append(_inside(tight.with_mass(mass)))
            allowed.append(_inside(loose.with_mass(mass)))
            given_up.append(_Scores(Difference(allowed[-1].tested, kept[-1].tested), allowed[-1].model))
        return [_block(given_up[0], allowed[1]), _block(kept[0], given_up[1])]

    return blocks
