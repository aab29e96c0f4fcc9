"""From a spec and a table of cases to the axes of the categories."""

from dataclasses import replace
from functools import partial

import msgspec
import numpy as np

from cadesk.analyses.base.method import Context, Side
from cadesk.analyses.constraints.kinds import Constraint, Equal, Link, SameScale
from cadesk.analyses.constraints.restriction import Restriction
from cadesk.analyses.constraints.solving import Solution, solve_constrained
from cadesk.analyses.inputs.cases.coding import Coding, code_answers, doubts, missing_question
from cadesk.analyses.inputs.cases.selection import EDIT_VARIABLES, Cases, active_variables, select_cases
from cadesk.analyses.methods.mca.sets import copied_coding, copied_constraints, repeats
from cadesk.analyses.methods.mca.spec import McaSpec
from cadesk.base.changes import changed
from cadesk.base.messages import Fix, InputError, NoDataYet, Note, counted, listed
from cadesk.base.records import record
from cadesk.engine.answers.burt import standardised_root
from cadesk.engine.answers.indicator import Indicator
from cadesk.engine.arrays import Floats, Ints, Mask
from cadesk.engine.regression import spans_constant
from cadesk.engine.transition import AnswerProfiles, Transition, mixing_of
from cadesk.results.geometry import stored_axes
from cadesk.tables.categories import Categories, is_missing_key
from cadesk.tables.ordinal_order import is_placeholder
from cadesk.tables.table import Table

MAX_CATEGORIES = 2000
# With fewer cases than categories there is no Burt matrix, and this many cells take its place.
MAX_WIDE_CELLS = 4_000_000


@record(kw_only=True)
class Prepared:
    """`coding` has a copy of a variable for each further set; `source` is each category's original."""

    cases: Cases
    original: Coding
    coding: Coding
    source: Ints
    indicator: Indicator
    answered: Floats
    root: Floats
    mass: Floats

    @property
    def is_complete(self) -> bool:
        return bool(self.answered.min() == len(self.coding.columns))


@record(kw_only=True)
class Fitted:
    """`shown` marks the categories that are not excluded. `mixing` is that of the cases' transition."""

    prepared: Prepared
    shown: Mask
    restriction: Restriction
    solution: Solution
    mixing: Floats | None
    notes: tuple[Note, ...]

    @property
    def transition(self) -> Transition:
        """From a case's profile to its coordinates."""
        restriction = self.restriction
        solution = self.solution
        return Transition(
            values=solution.axes.values,
            vectors=solution.axes.right,
            within=restriction.space(restriction.on_axis(None)) if restriction.stated else None,
            oblique=solution.is_by_axis,
            mixing=self.mixing,
        )

    @property
    def standard(self) -> Floats:
        """The standard scores of the shown categories, with their copies."""
        return self.solution.axes.right / np.sqrt(self.restriction.mass)[:, None]

    def profiles(self, indicator: Indicator, answered: Floats) -> AnswerProfiles:
        return AnswerProfiles(
            indicator=indicator, answered=answered, mass=self.prepared.mass, shown=self.shown
        )

    def with_first_axes(self, count: int) -> "Fitted":
        """Only axes that are not mixed can be cut short."""
        return replace(self, solution=replace(self.solution, axes=self.solution.axes.first(count)))

    def merged(self, values: Floats, mean: bool = True) -> Floats:
        """From the shown categories with their copies, to one line for each."""
        source = self.prepared.source[self.shown]
        originals, group, copies = np.unique(source, return_inverse=True, return_counts=True)
        sums = np.zeros((len(originals), *values.shape[1:]))
        np.add.at(sums, group, values)
        return (sums.T / copies).T if mean else sums


def coded(spec: McaSpec, table: Table) -> tuple[Cases, Coding]:
    columns = active_variables(spec, table, {*spec.supplementary_variables, *spec.supplementary_numbers})
    on_one_scale = {key for one in spec.constraints if isinstance(one, SameScale) for key in one.variables}
    questions = doubts(table, columns, on_one_scale)
    cases = select_cases(spec, table, spec.supplementary_rows)
    cases.require(2)
    coding = code_answers(cases, columns, spec.missing != "passive")
    if len(coding.columns) < 2:
        raise NoDataYet("This analysis needs answers to two or more active variables.", EDIT_VARIABLES)
    questions += missing_question(coding, is_placeholder, "categories")
    return cases, replace(coding, notes=(*questions, *coding.notes))


def excluded(spec: McaSpec, categories: Categories) -> Mask:
    """Those left out by name, or by a row of zeros in a link matrix."""
    links = [one for one in spec.constraints if isinstance(one, Link) and one.enabled and not one.dimension]
    unlinked = [
        key for link in links for key, row in zip(link.categories, link.matrix, strict=True) if not any(row)
    ]
    return categories.mask([*spec.excluded_categories, *unlinked])


def _prepare(spec: McaSpec, context: Context) -> Prepared:
    cases, original = coded(spec, context.table)
    coding, source = copied_coding(original, repeats(spec.constraints, original.variables))
    width = len(coding.categories)
    height = len(cases.active)
    if width > MAX_CATEGORIES and (height > width or width * height > MAX_WIDE_CELLS):
        raise InputError(
            f"The active variables have {width:,} categories, and the limit is {MAX_CATEGORIES:,}. "
            "Merge rare categories, or leave variables out.",
            EDIT_VARIABLES,
        )
    indicator = coding.indicator(cases.active)
    answered = indicator.answered()
    if not answered.all():
        cases = cases.without(answered == 0, "for giving no answer")
        cases.require(2)
        indicator = coding.indicator(cases.active)
        answered = answered[answered > 0]
    root, mass = standardised_root(indicator, cases.weights, answered, context.progress)
    return Prepared(
        cases=cases,
        original=original,
        coding=coding,
        source=source,
        indicator=indicator,
        answered=answered,
        root=root,
        mass=mass,
    )


def _without_nested_sets(spec: McaSpec) -> tuple[Fix, ...]:
    """A set within a larger one is most likely left over from an earlier step."""
    sets = [set(one.variables) for one in spec.constraints if isinstance(one, SameScale) and one.enabled]
    kept = tuple(
        one
        for one in spec.constraints
        if not (isinstance(one, SameScale) and any(set(one.variables) < other for other in sets))
    )
    return (Fix("Drop the smaller sets", {"constraints": kept}),) if kept != spec.constraints else ()


def fit(spec: McaSpec, side: Side, context: Context) -> Fitted:
    prepared = _remembered_preparation(spec, side, context)
    is_excluded = excluded(spec, prepared.original.categories)
    shown = ~is_excluded[prepared.source]
    if shown.sum() < 2:
        raise InputError(
            "Fewer than two categories are left.", Fix("Use all categories", {"excluded_categories": ()})
        )
    restriction = _category_restriction(spec, side, context, prepared, is_excluded)
    root = prepared.root[:, shown]
    sides = (_free_rows(len(root), context), restriction)
    stored = stored_axes(spec.dimensions, len(prepared.indicator))
    solution = solve_constrained(root, sides, spec.dimensions, stored, context.progress)
    axes = solution.axes
    mixing = None
    if solution.is_by_axis and len(axes.values):
        mixing = mixing_of(root @ axes.right, axes.left * axes.values)
    return Fitted(
        prepared=prepared,
        shown=shown,
        restriction=restriction,
        solution=solution,
        mixing=mixing,
        notes=(*_notes_on_coding(spec, prepared, is_excluded), *solution.notes),
    )


def _remembered_preparation(spec: McaSpec, side: Side, context: Context) -> Prepared:
    """The pass over the cases is the slow step, and most changes of the constraints need no new one."""
    plain = changed(spec, constraints=(), missing="passive" if spec.missing == "passive" else "category")
    # Only sets that overlap change what is prepared.
    overlap = repeats(spec.constraints, side.variables) if side.variables else ()
    sets = [one for one in spec.constraints if overlap and isinstance(one, SameScale)]
    key = msgspec.json.encode([plain, overlap, sets])
    return context.remembered(key, partial(_prepare, spec, context))


def _category_restriction(
    spec: McaSpec, side: Side, context: Context, prepared: Prepared, is_excluded: Mask
) -> Restriction:
    """The constraints on the shown categories, with their copies and any tie of the missing answers."""
    kept = prepared.original.categories.take(~is_excluded)
    variables = prepared.original.variables
    shown = ~is_excluded[prepared.source]
    mass = prepared.mass[shown]
    links = [one for one in spec.constraints if isinstance(one, Link) and one.enabled]
    # Scores that a link matrix cannot shift by a constant cannot be centred either.
    centred = not is_excluded.any() and all(spans_constant(np.array(link.matrix)) for link in links)
    # This comes first in any case, so that an error speaks of the constraints as the user stated them.
    as_stated = Restriction(side, spec.constraints, kept, mass[: len(kept)], context, centred=centred)
    constraints: list[Constraint] = list(spec.constraints)
    missing = tuple(key for key in kept.keys if is_missing_key(key))
    if spec.missing == "tied" and len(missing) > 1:
        constraints.append(Equal(missing))
    elif not repeats(spec.constraints, variables):
        return as_stated
    side, constraints = copied_constraints(side, constraints, variables)
    with_copies = prepared.coding.categories.take(shown)
    return Restriction(side, constraints, with_copies, mass, context, centred=centred)


def _free_rows(count: int, context: Context) -> Restriction:
    """The rows of the Burt matrix's root stand in for the cases, and take no constraints."""
    numbers = [str(at) for at in range(count)]
    lines = Categories(numbers, numbers)
    side = Side(field="", title="Cases", points=0, categories=lines, active=lambda: lines, kinds=())
    return Restriction(side, (), lines, np.ones(count), context, centred=False)


def _notes_on_coding(spec: McaSpec, prepared: Prepared, is_excluded: Mask) -> list[Note]:
    original = prepared.original
    notes = [*prepared.cases.notes, *prepared.coding.notes]
    if is_excluded.any():
        names = listed(original.categories.take(is_excluded).labels)
        notes.append(Note(f"Left out, while the margins stay as they were: {names}."))
    if repeated := repeats(spec.constraints, original.variables):
        names = listed(dict.fromkeys(original.variables.label(key) for _, key in repeated))
        text = f"Counted once for each of their sets, and placed at the mean: {names}."
        notes.append(Note(text, _without_nested_sets(spec)))
    if not prepared.is_complete:
        gaps = int((prepared.indicator.codes[: len(original.columns)] < 0).sum())
        answers = counted(gaps, "missing answer")
        notes.append(Note(f"Passed over: {answers}. Each case is placed by the answers that it gave."))
    return notes
