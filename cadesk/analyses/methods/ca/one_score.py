"""A square table under the constraint that each category has one score, as a row and as a column."""

from dataclasses import replace

import numpy as np

from cadesk.analyses.constraints.diagnosis import chosen_from_data, diagnose
from cadesk.analyses.constraints.kinds import Partial, SameScore, axis_of, rekeyed
from cadesk.analyses.constraints.restriction import Restriction, Stated
from cadesk.analyses.constraints.solving import Pair, Solution
from cadesk.analyses.methods.ca.models import Observed
from cadesk.analyses.methods.ca.spec import CaSpec
from cadesk.analyses.methods.ca.square import mirror_of
from cadesk.base.messages import Fix, InputError, Note, joined, quoted
from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Ints
from cadesk.engine.chance.departure import Block
from cadesk.engine.counts.one_score import Asymmetry, SymmetricAssociation
from cadesk.engine.decompose import Axes, conventional_signs, inertia
from cadesk.engine.subspace import score_basis
from cadesk.results.geometry import Fit
from cadesk.tables.pairing import BY_POSITION

MAX_CATEGORIES = 1000
_AXES_IN_VIEW = 3
_SUBJECT = "One score as row and as column"
UNTESTED = f"{_SUBJECT} is not tested with excluded cells; the model of quasi-symmetry asks much the same."
NO_REGIONS = f"{_SUBJECT} has no confidence regions."


@record(kw_only=True)
class OneScore(Solution):
    """`scores` are the common ones, of the rows and of the columns. `common` has all the constraints."""

    scores: tuple[Floats, Floats]
    common: Restriction
    mirror: Ints
    everything: Pair

    def asymmetry(self, row_mass: Floats, column_mass: Floats) -> list[Block]:
        """The hypothesis that all the constraints hold."""
        rows = self.everything[0].with_mass(row_mass).space([])
        columns = self.everything[1].with_mass(column_mass).space([])
        allowed = _allowed(self.common, row_mass, column_mass[self.mirror])
        block = Asymmetry(
            rows=rows,
            columns=columns,
            row_model=rows,
            column_model=columns,
            allowed=allowed,
            mirror=self.mirror,
        )
        return [block]


def has_one_score(sides: Pair) -> bool:
    return any(isinstance(one.constraint, SameScore) for side in sides for one in side.stated)


def solve_one_score(spec: CaSpec, observed: Observed, z: Floats, sides: Pair, stored: int) -> OneScore:
    rows, columns = sides
    _check_settings(spec, observed, sides)
    pairing = observed.pairing()
    mirror = mirror_of(rows.categories, columns.categories, pairing, _SUBJECT, rows.edit)
    back = np.argsort(mirror)
    common = _common(sides, mirror, {column: row for row, column in pairing.cells})
    notes = [*diagnose(common), *columns.notes, *chosen_from_data(sides)]
    allowed = _allowed(common, rows.mass, columns.mass[mirror])
    found = allowed.decompose(z[:, mirror])
    fitted = allowed.project(z[:, mirror])[:, back]
    axes = Axes(found.axes.values, found.axes.left, found.axes.right[back]).first(stored)
    signs = conventional_signs(axes.right, columns.categories.labels)
    scores = found.scores[:, :stored] * signs
    if not pairing.by_label:
        notes.append(Note(BY_POSITION))
    return OneScore(
        axes=axes.signed(signs),
        values=found.axes.values,
        fitted=fitted,
        fit=Fit(parameters=allowed.dimension, kept_inertia=inertia(fitted), is_constrained=True),
        notes=(*notes, *_mirrored_axes(found.signs[: max(spec.dimensions, _AXES_IN_VIEW)])),
        scores=(scores, (scores * found.signs[:stored])[back]),
        common=common,
        mirror=mirror,
        everything=sides,
    )


def _check_settings(spec: CaSpec, observed: Observed, sides: Pair) -> None:
    has_other_margins = spec.margins == "observed" and not observed.is_complete
    edit = sides[0].edit
    if max(len(side.categories) for side in sides) > MAX_CATEGORIES:
        raise InputError(f"{_SUBJECT} takes up to {MAX_CATEGORIES:,} categories.", edit)
    if spec.residual:
        raise InputError(
            f"{_SUBJECT} has no residual analysis. Quasi-symmetry maps what differs between the two ways.",
            Fix("Show the constrained solution", {"residual": None}),
        )
    if spec.predict:
        raise InputError(
            f"{_SUBJECT} treats both sides alike, so neither can be predicted.",
            Fix("Predict neither side", {"predict": None}),
        )
    if spec.model != "independence" or has_other_margins or not all(side.centred for side in sides):
        raise InputError(
            f"{_SUBJECT} needs the whole table, under independence and with its gaps filled.", edit
        )
    for one in (*sides[0].stated, *sides[1].stated):
        if axis_of(one.constraint):
            raise InputError(
                f"{_SUBJECT} needs every constraint to hold on all axes, unlike {quoted(one.words)}.", edit
            )
        if isinstance(one.constraint, Partial):
            raise InputError(f"{_SUBJECT} cannot be combined with {quoted(one.words)}.", edit)


def _common(sides: Pair, mirror: Ints, row_of: dict[str, str]) -> Restriction:
    """The constraints of both sides, stated of the rows, in the mean of both margins."""
    rows, columns = sides

    def of_rows(one: Stated) -> Stated:
        return replace(
            one,
            pieces=tuple(rekeyed(piece, lambda key: row_of.get(key, key)) for piece in one.pieces),
            terms=[replace(term, columns=term.columns[mirror]) for term in one.terms],
        )

    common = rows.with_mass((rows.mass + columns.mass[mirror]) / 2)
    common.stated = [*rows.stated, *map(of_rows, columns.stated)]
    return common


def _allowed(common: Restriction, row_mass: Floats, column_mass: Floats) -> SymmetricAssociation:
    basis = score_basis(common.space(common.stated), common.mass)
    return SymmetricAssociation(basis=basis, row_mass=row_mass, column_mass=column_mass)


def _mirrored_axes(signs: Floats) -> list[Note]:
    numbers = [str(axis + 1) for axis, sign in enumerate(signs) if sign < 0]
    if not numbers:
        return []
    noun = "axis" if len(numbers) == 1 else "axes"
    text = (
        f"On {noun} {joined(numbers)}, categories go with those at the other end, not with those like "
        "themselves. There a column has its row’s score with the sign turned."
    )
    return [Note(text)]
