"""The constraints of one side, turned into the subspaces that the engine works with."""

from collections.abc import Sequence
from copy import copy
from dataclasses import field

import numpy as np

from cadesk.analyses.base.method import Context, Side
from cadesk.analyses.constraints.covariates import Term, covariate_terms
from cadesk.analyses.constraints.kinds import (
    Constraint,
    Covariates,
    Design,
    Equal,
    Equation,
    Explain,
    Link,
    NullSpace,
    Order,
    Partial,
    SameScale,
    Trend,
    axis_of,
    is_subspace,
    members,
    needs_unit,
    without,
)
from cadesk.analyses.constraints.pieces import pieces
from cadesk.analyses.constraints.sentences import sentence
from cadesk.analyses.constraints.steps import with_unchosen_steps
from cadesk.base.destinations import EditKey
from cadesk.base.messages import Fix, InputError, Note, listed, quoted
from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Ints, Mask
from cadesk.engine.per_axis import Cone
from cadesk.engine.subspace import Difference, Space, Span, Subspace, polynomial, subspace
from cadesk.tables.categories import Categories


@record(eq=False, kw_only=True)
class Stated:
    """A constraint that is switched on, with its sentence, its pieces and any covariates it brings."""

    constraint: Constraint
    words: str
    pieces: tuple[Constraint, ...]
    terms: list[Term] = field(default_factory=list)


class Restriction:
    """`categories` are the side's active ones. Scores are centred unless the side is a subset.

    With `has_unit`, constraints that give scores a value are let through, for the caller to apply.
    """

    def __init__(
        self,
        side: Side,
        constraints: Sequence[Constraint],
        categories: Categories,
        mass: Floats,
        context: Context,
        centred: bool = True,
        has_unit: bool = False,
    ) -> None:
        self._has_unit = has_unit
        self.side = side
        self.categories = categories
        self.mass = mass
        self.centred = centred
        self.notes: list[Note] = []
        self._constraints = tuple(constraints)
        self._context = context
        self.stated = [self._state(at) for at, constraint in enumerate(constraints) if constraint.enabled]

    @property
    def edit(self) -> Fix:
        return Fix("Edit constraints…", opens=EditKey(self.side.field))

    @property
    def partials(self) -> list[Stated]:
        return [one for one in self.stated if isinstance(one.constraint, Partial)]

    def with_mass(self, mass: Floats) -> "Restriction":
        other = copy(self)
        other.mass = mass
        return other

    def on_axis(self, axis: int | None) -> list[Stated]:
        """What holds on this axis (from 1); with None, what holds on every axis."""
        return [stated for stated in self.stated if axis_of(stated.constraint) in (None, axis)]

    def space(self, stated: Sequence[Stated]) -> Subspace:
        """The scores that obey the linear ones among these constraints."""
        groups = self.tie_groups(stated)
        spans = self._tie_spans(groups)
        equations = [self.mass[:, None]] if self.centred else []
        explained = self.design(stated, Explain)
        cleared = self.design(stated, Partial)
        if explained.shape[1]:
            spans.append(self._span(np.arange(len(self.mass)), np.hstack([explained, cleared])))
        if cleared.shape[1]:
            equations.append(self._uncorrelated_with(cleared))
        linear = [piece for one in stated if is_subspace(one.constraint) for piece in one.pieces]
        for constraint in linear:
            is_active = self.is_active(constraint)
            if isinstance(constraint, Trend) and is_active.any():
                positions = self.trend_positions(constraint, groups)[is_active]
                spans.append(Span(self.positions(constraint), polynomial(positions, constraint.degree)))
            elif isinstance(constraint, Design):
                spans.append(self._span(self.positions(constraint), np.array(constraint.matrix)[is_active]))
            elif isinstance(constraint, Link):
                spans.append(Span(self.positions(constraint), np.array(constraint.matrix)[is_active]))
            elif isinstance(constraint, Equation | NullSpace):
                equations.append(self._equations(constraint, is_active))
        return subspace(self.mass, spans, equations)

    def _uncorrelated_with(self, covariates: Floats) -> Floats:
        if self._has_unit:  # the scale fixes its own origin
            return self.mass[:, None] * (covariates - self.mass @ covariates)
        return self.mass[:, None] * np.column_stack([np.ones(len(self.mass)), covariates])

    def _equations(self, constraint: Equation | NullSpace, is_active: Mask) -> Floats:
        """A column of coefficients (categories,) for each equation, with 0 for categories not named."""
        if isinstance(constraint, NullSpace):
            given = np.array(constraint.matrix)
        else:
            given = np.array(list(constraint.terms.values()))[:, None]
        equations = np.zeros((len(self.mass), given.shape[1]))
        equations[self.positions(constraint)] = given[is_active]
        return equations

    def residual_space(self, stated: Sequence[Stated]) -> Space:
        """What is orthogonal to both the constrained and the partialled-out space."""
        partials = [one for one in stated if isinstance(one.constraint, Partial)]
        return Difference(self.space(partials), self.space(stated))

    def cone(self, axis: int) -> Cone:
        stated = self.on_axis(axis)
        return Cone(self.space(stated), self.mass, self.chains(stated))

    def chains(self, stated: Sequence[Stated]) -> tuple[Ints, ...]:
        found = (self.positions(piece) for one in stated for piece in one.pieces if isinstance(piece, Order))
        return tuple(chain for chain in found if len(chain) > 1)

    def terms(self, stated: Sequence[Stated], kind: type[Covariates]) -> list[Term]:
        return [term for one in stated if isinstance(one.constraint, kind) for term in one.terms]

    def design(self, stated: Sequence[Stated], kind: type[Covariates]) -> Floats:
        return np.hstack(
            [np.zeros((len(self.mass), 0)), *(term.columns for term in self.terms(stated, kind))]
        )

    def design_beside(self, term: Term) -> Floats:
        """The other explaining terms. An interaction would stand in for its own variables, so not those."""
        others = (other for other in self.terms(self.stated, Explain) if other is not term)
        columns = (other.columns for other in others if not term.variables < other.variables)
        return np.hstack([np.zeros((len(self.mass), 0)), *columns])

    def span_of(self, design: Floats) -> Subspace:
        """The centred scores that combine these columns."""
        return subspace(self.mass, [self._span(np.arange(len(self.mass)), design)], [self.mass[:, None]])

    def positions(self, constraint: Constraint) -> Ints:
        index = self.categories.index
        return np.array([index[key] for key in members(constraint) if key in index], dtype=np.int64)

    def tie_groups(self, stated: Sequence[Stated]) -> Ints:
        """For each category, a number that it shares with exactly those it is tied to."""
        groups = np.arange(len(self.mass))
        for piece in (piece for one in stated for piece in one.pieces):
            if not isinstance(piece, Equal):
                continue
            tied = groups[self.positions(piece)]
            if len(tied):
                is_joined = np.zeros(len(groups), bool)
                is_joined[tied] = True
                groups[is_joined[groups]] = tied.min()
        return groups

    def is_active(self, constraint: Constraint) -> Mask:
        return np.array([key in self.categories.index for key in members(constraint)], bool)

    def _span(self, positions: Ints, design: Floats) -> Span:
        return Span(positions, np.column_stack([np.ones(len(positions)), design - design[:1]]))

    def _tie_spans(self, groups: Ints) -> list[Span]:
        shared = np.flatnonzero(np.bincount(groups) > 1)
        tied = np.flatnonzero(np.isin(groups, shared))
        return [Span(tied, (groups[tied, None] == shared) * 1.0)] if len(tied) else []

    def trend_positions(self, trend: Trend, groups: Ints) -> Floats:
        """Tied categories take one step together, at the mean of their given positions.

        A category that takes no part still holds its step, so that the others keep their meaning.
        """
        index = self.categories.index
        # An active category goes by its group of ties, and any other by its key.
        holders = [int(groups[index[key]]) if key in index else key for key in trend.categories]
        step_of = {holder: step for step, holder in enumerate(dict.fromkeys(holders))}
        step = np.array([step_of[holder] for holder in holders])
        if trend.positions is None:
            return step.astype(float)
        return (np.bincount(step, trend.positions) / np.bincount(step))[step]

    def _state(self, at: int) -> Stated:
        constraint = self._constraints[at]
        words = sentence(constraint, self.side, self._context.tables)
        if isinstance(constraint, Covariates):
            try:
                table = self._context.linked(constraint.table, "covariates")
                terms, notes = covariate_terms(
                    constraint,
                    table,
                    self.categories,
                    self.side.categories,
                    self.mass,
                    is_own=table.id == self._context.table.id,
                )
            except InputError as error:
                error.fixes = (self.edit,)
                raise
            self.notes += notes
            return Stated(constraint=constraint, words=words, pieces=(constraint,), terms=terms)
        if isinstance(constraint, Equation) and needs_unit(constraint) and not self._has_unit:
            raise InputError(
                f"The constraint {quoted(words)} must equal 0: these scores have no fixed unit.", self.edit
            )
        self._check_members(at, words)
        if isinstance(constraint, SameScale):
            self._check_variables(constraint, words)
        parts = with_unchosen_steps(pieces(constraint, self.side.categories), self._context.table)
        return Stated(constraint=constraint, words=words, pieces=parts)

    def _check_variables(self, constraint: SameScale, words: str) -> None:
        assert self.side.variables is not None
        active = set(self.categories.owners)
        if absent := [self.side.variables.label(key) for key in constraint.variables if key not in active]:
            self.notes.append(
                Note(f"The constraint {quoted(words)} passes over {listed(absent)}: not active.")
            )

    def _check_members(self, at: int, words: str) -> None:
        constraint = self._constraints[at]
        everyone = self.side.categories
        absent = [key for key in members(constraint) if key not in self.categories.index]
        if not absent:
            return
        is_sum = isinstance(constraint, Equation | NullSpace)
        deleted = [key for key in absent if key not in everyone.index]
        names = listed(map(everyone.label, deleted or absent))
        if not (deleted or is_sum):
            self.notes.append(Note(f"The constraint {quoted(words)} passes over {names}: not active."))
            return
        fixes = [self._replacing("Remove the constraint", at), self.edit]
        if (
            isinstance(constraint, Equal | Trend | Order | Design | Link)
            and len(members(constraint)) > len(deleted) + 1
        ):
            fixes.insert(0, self._replacing("Apply it to the others", at, without(constraint, deleted)))
        state = "no longer in the table" if deleted else "not active"
        raise InputError(f"The constraint {quoted(words)} names {names}: {state}.", *fixes)

    def _replacing(self, label: str, at: int, *replacement: Constraint) -> Fix:
        return Fix(
            label, {self.side.field: (*self._constraints[:at], *replacement, *self._constraints[at + 1 :])}
        )
