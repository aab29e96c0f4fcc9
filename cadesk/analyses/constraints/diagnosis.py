"""Naming the constraints that leave no freedom, add nothing or constrain nothing."""

from collections.abc import Callable, Iterable

import numpy as np

from cadesk.analyses.constraints.kinds import Equal, Explain, Order, Partial, Trend, axis_of, is_subspace
from cadesk.analyses.constraints.restriction import Restriction, Stated
from cadesk.base.messages import InputError, Note, joined, listed, quoted
from cadesk.engine.arrays import Floats
from cadesk.engine.regression import adds_something
from cadesk.engine.subspace import same_space

# Looking for redundancy rebuilds the subspace once per constraint, which past this stops feeling live.
MAX_DIAGNOSED = 60


def diagnose(restriction: Restriction) -> list[Note]:
    """Notes on a side's constraints. Raises if they leave no freedom on some axis."""
    notes = list(restriction.notes)
    named_axes = sorted({axis for one in restriction.stated if (axis := axis_of(one.constraint))})
    for axis in (None, *named_axes):
        stated = restriction.on_axis(axis)
        linear = [one for one in stated if is_subspace(one.constraint)]
        if linear:
            _require_freedom(restriction, linear)
            notes += _idle_covariates(restriction, linear) + _folded_trends(restriction, linear)
            if len(linear) <= MAX_DIAGNOSED and not _are_separate_ties(restriction, linear):
                notes += _idle_constraints(restriction, linear)
    return list({note.text: note for note in notes}.values())


def chosen_from_data(sides: Iterable[Restriction]) -> list[Note]:
    chosen = [one.constraint.from_data for side in sides for one in side.stated]
    if not any(chosen):
        return []
    if len(chosen) == 1:
        subject = "The constraint was"
    elif all(chosen):
        subject = "The constraints were"
    else:
        subject = "Some of the constraints were"
    text = (
        f"{subject} chosen from the data. That describes this sample, and any test of the fit is "
        "optimistic: only new data can confirm it."
    )
    return [Note(text)]


def in_conflict(stated: list[Stated], conflicts: Callable[[list[Stated]], bool]) -> list[Stated]:
    """Some of these constraints that still conflict, and none of which can be spared for that."""
    needed = stated
    for one in stated:
        others = [other for other in needed if other is not one]
        if conflicts(others):
            needed = others
    return needed


def _require_freedom(restriction: Restriction, stated: list[Stated]) -> None:
    def leave_none(chosen: list[Stated]) -> bool:
        return restriction.space(chosen).dimension <= 0

    if not leave_none(stated):
        return
    needed = in_conflict(stated, leave_none) if len(stated) <= MAX_DIAGNOSED else stated
    names = listed(one.words for one in needed)
    points = restriction.side.title.lower()
    if len(needed) == 1:
        text = f"The constraint {names} leaves no freedom: all {points} would get the same score."
    else:
        text = f"Together, the constraints {names} leave no freedom: all {points} would get the same score."
    raise InputError(text, restriction.edit)


def _are_separate_ties(restriction: Restriction, stated: list[Stated]) -> bool:
    """Then each adds something, which spares rebuilding the subspace for each."""
    if not all(isinstance(one.constraint, Equal) and len(one.pieces) == 1 for one in stated):
        return False
    ties = [restriction.positions(one.pieces[0]) for one in stated]
    tied = np.concatenate(ties)
    return min(map(len, ties)) > 1 and len(np.unique(tied)) == len(tied)


def _idle_constraints(restriction: Restriction, stated: list[Stated]) -> list[Note]:
    size = len(restriction.mass)
    whole = restriction.space(stated)
    free = restriction.space([])
    notes = []
    kept = stated
    for one in reversed(stated):
        others = [other for other in kept if other is not one]
        if same_space(restriction.space(others), whole, size):
            kept = others
            if restriction.space([one]).dimension == free.dimension:
                text = f"The constraint {quoted(one.words)} constrains nothing."
            else:
                text = f"The constraint {quoted(one.words)} is redundant: the others already imply it."
            notes.append(Note(text))
    return notes[::-1]


def _idle_covariates(restriction: Restriction, stated: list[Stated]) -> list[Note]:
    terms = restriction.terms(stated, Partial) + restriction.terms(stated, Explain)
    if not terms:
        return []
    useful = adds_something(np.hstack([term.columns for term in terms]), restriction.mass)
    by_term = np.split(useful, np.cumsum([len(term.labels) for term in terms])[:-1])
    return [
        Note(f"The covariate {quoted(term.name)} adds nothing: it is constant, or follows from the others.")
        for term, adds in zip(terms, by_term, strict=True)
        if not adds.any()
    ]


def _folded_trends(restriction: Restriction, stated: list[Stated]) -> list[Note]:
    """A tie between categories that are not neighbours moves one of them along a trend."""
    groups = restriction.tie_groups(stated)
    notes = []
    for one in stated:
        trends = [piece for piece in one.pieces if isinstance(piece, Trend) and piece.positions is None]
        for trend in trends:
            along = groups[restriction.positions(trend)]
            runs = np.count_nonzero(np.diff(along)) + 1
            if len(along) and runs > len(np.unique(along)):
                text = (
                    f"In {quoted(one.words)}, "
                    "tied categories that are not neighbours stand at the first one's step."
                )
                notes.append(Note(text))
    return notes


def ties_from_order(restriction: Restriction, standard: Floats) -> list[Note]:
    """Which categories each order constraint had to tie, given the fitted scores (categories, axes)."""
    notes = []
    for one in restriction.stated:
        axis = axis_of(one.constraint) or 0
        if not isinstance(one.constraint, Order) or axis > standard.shape[1]:
            continue
        stated_ties = restriction.tie_groups(restriction.on_axis(axis))
        runs = [
            run
            for chain in restriction.chains([one])
            for run in np.split(chain, np.flatnonzero(np.diff(standard[chain, axis - 1]) > 1e-8) + 1)
        ]
        labels = restriction.categories.labels
        ties = [joined(quoted(labels[at]) for at in run) for run in runs if len(set(stated_ties[run])) > 1]
        if ties:
            notes.append(Note(f"The order {quoted(one.words)} ties {'; '.join(ties)}."))
        else:
            notes.append(Note(f"The order {quoted(one.words)} holds without tying any categories."))
    return notes
