"""Deciding which rows, columns and cells take part, and saying why the others do not."""

from functools import cached_property

import numpy as np

from cadesk.analyses.inputs.abundances import rare_columns
from cadesk.analyses.inputs.counts.lines import (
    NOUNS,
    block_of,
    check_magnitude,
    chosen_lines,
    lines_of,
    listed_lines,
)
from cadesk.analyses.inputs.counts.reading import (
    EVENT_TIMES,
    Counts,
    look_like_times,
    read_counts,
)
from cadesk.analyses.inputs.counts.spec import CountSpec
from cadesk.analyses.inputs.counts.totals import find_totals
from cadesk.analyses.inputs.respondents.sides import CROSS_TABULATE
from cadesk.analyses.sites.linked import own_covariates
from cadesk.base.messages import Fix, InputError, NoDataYet, Note, Question, listed, quoted
from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Mask
from cadesk.results.parts.totals import Totals
from cadesk.results.points import SIDE_NAMES
from cadesk.tables.checks import cell_error
from cadesk.tables.pairing import BY_POSITION, Diagonal, diagonal
from cadesk.tables.recognition.identifiers import unanalysed_codes
from cadesk.tables.recognition.ticks import is_tick, ticks_fix
from cadesk.tables.recognition.truth import holds_truth, truth_fix
from cadesk.tables.table import Table


@record(kw_only=True)
class Selection:
    """Masks are (for rows, for columns). `values` is zero wherever `included` is false."""

    counts: Counts
    values: Floats
    included: Mask
    active: list[Mask]
    supplementary: list[Mask]
    shown: list[Mask]  # the active ones within the subset
    totals: list[Mask]
    notes: list[Note]

    @property
    def totals_part(self) -> Totals:
        sides = zip(self.counts.sides, self.totals, strict=True)
        return Totals(tuple(key for categories, is_total in sides for key in categories.take(is_total).keys))

    @cached_property
    def pairing(self) -> Diagonal:
        return table_diagonal(self.counts, self.totals)


def table_diagonal(counts: Counts, totals: list[Mask]) -> Diagonal:
    """Leaving a line out must not shift the diagonal, so only totals and unused lines are passed over."""
    return diagonal(*(counts.sides[side].take(~(totals[side] | counts.unused[side])) for side in (0, 1)))


def _marked(spec: CountSpec, counts: Counts, totals: list[Mask], notes: list[Note]) -> Mask:
    pairs = table_diagonal(counts, totals) if spec.excludes_diagonal() else Diagonal([], True)
    if not pairs.by_label:
        notes.append(Note(BY_POSITION))
    marked = np.zeros_like(counts.invalid)
    for row, column in (*spec.marked_cells(), *pairs.cells):
        if row in counts.rows.index and column in counts.columns.index:
            marked[counts.rows.index[row], counts.columns.index[column]] = True
    return marked


def select(spec: CountSpec, table: Table) -> Selection:
    counts = read_counts(spec, table)
    totals, about_totals = find_totals(spec, counts)
    notes = [*counts.notes, *about_totals]
    marked = _marked(spec, counts, totals, notes)
    empty = np.zeros_like(marked) if counts.are_sound else np.isnan(counts.values) & ~counts.invalid
    active, supplementary = _roles(spec, table, counts, totals, empty, notes)
    included = ~marked
    for side in (0, 1):
        lines_of(included, side)[~(active[side] | supplementary[side])] = False
    included[np.ix_(*supplementary)] = False  # the corner that they share plays no part
    if not counts.are_sound:
        _check_values(spec, table, counts, included)
        if _can_be_mapped(active):
            included = _settle_empty_cells(spec, table, counts, included, empty, notes)
    is_counted = included if counts.are_sound else included & ~empty
    values = counts.values if is_counted.all() else np.where(is_counted, counts.values, 0.0)
    _drop_rare_columns(spec, counts, values, active, notes)
    _drop_empty_lines(counts, values, included, active, supplementary, notes)
    if not _can_be_mapped(active):
        raise NoDataYet("A map needs counts in at least two rows and two columns.")
    shown = [_subset(spec, counts, side, active[side], notes) for side in (0, 1)]
    for side, categories in enumerate(counts.sides):
        repeated = categories.take(active[side] | supplementary[side]).repeated_labels
        if repeated:
            notes.append(
                Note(f"Several {SIDE_NAMES[side]} are labelled {listed(repeated)}; they stay apart.")
            )
    return Selection(
        counts=counts,
        values=values,
        included=included,
        active=active,
        supplementary=supplementary,
        shown=shown,
        totals=totals,
        notes=notes,
    )


def _can_be_mapped(active: list[Mask]) -> bool:
    return all(mask.sum() >= 2 for mask in active)


def _roles(
    spec: CountSpec, table: Table, counts: Counts, totals: list[Mask], empty: Mask, notes: list[Note]
) -> tuple[list[Mask], list[Mask]]:
    """The active lines of each side, and the supplementary ones."""
    left_out = chosen_lines(spec.left_out, counts.sides)
    supplementary = chosen_lines(spec.supplementary, counts.sides)
    active = []
    for side in (0, 1):
        is_used = ~(left_out[side] | totals[side] | counts.unused[side])
        is_blank = is_used & lines_of(empty, side).all(axis=1)
        is_covariate = counts.sides[side].mask(own_covariates(spec, table) if side else ())
        if (is_covariate & is_used & ~supplementary[side]).any():
            raise _explains_itself(spec, counts, is_covariate & is_used)
        is_asked = left_out[side] & ~_identifiers(spec, table, counts) if side else left_out[side]
        for chosen, reason in (
            (is_asked & ~is_covariate, "as you asked"),
            (is_asked & is_covariate, "of the counts for describing the rows"),
            (is_blank, "for holding no values"),
        ):
            if chosen.any():
                notes.append(Note(f"Left out {reason}: {listed_lines(counts, side, chosen)}."))
        supplementary[side] &= is_used & ~is_blank
        active.append(is_used & ~is_blank & ~supplementary[side])
    return active, supplementary


def _explains_itself(spec: CountSpec, counts: Counts, chosen: Mask) -> InputError:
    left_out = (*spec.left_out_columns, *counts.columns.take(chosen).keys)
    return InputError(
        f"What describes the rows cannot also be among their counts: {listed_lines(counts, 1, chosen)}.",
        Fix("Leave out of the counts", {"left_out_columns": left_out}),
    )


def _identifiers(spec: CountSpec, table: Table, counts: Counts) -> Mask:
    """The columns that start as left out, and have a note of their own."""
    keys = [column.key for column in unanalysed_codes(table)] if spec.left_out_columns else []
    return counts.columns.mask(keys)


def _check_values(spec: CountSpec, table: Table, counts: Counts, included: Mask) -> None:
    columns = table.data_columns
    invalid = counts.invalid & included
    if invalid.any():
        row, at = divmod(int(invalid.argmax()), len(columns))
        first = columns[at]
        if is_tick(first.text(row)):
            used = [columns[at] for at in np.flatnonzero(invalid.any(axis=0))]
            hint = "If it stands for a presence, write 1."
            raise cell_error(table, columns, invalid, "{not_a_number}.", ticks_fix(used), hint=hint)
        if holds_truth(first):
            raise cell_error(table, columns, invalid, "{not_a_number}.", truth_fix(columns))
        if not np.isnan(first.numbers).all() or table.height < 2:
            raise cell_error(table, columns, invalid, "{not_a_number}.")
        raise cell_error(
            table,
            columns,
            invalid,
            "{not_a_number}. If each row is a case, cross-tabulate two variables.",
            CROSS_TABULATE,
            Fix("Leave the column out", {"left_out_columns": (*spec.left_out_columns, first.key)}),
            hint="Use the spec key “cross”, or “labels” if this column names the rows.",
        )
    negative = (counts.values < 0) & included
    if negative.any():
        raise cell_error(table, columns, negative, "{text} is negative, and counts cannot be.")
    check_magnitude(counts.values, included)


def _settle_empty_cells(
    spec: CountSpec, table: Table, counts: Counts, included: Mask, empty: Mask, notes: list[Note]
) -> Mask:
    undecided = empty & included
    if not undecided.any():
        return included
    if spec.empty_cells == "excluded":
        return included & ~empty
    if spec.empty_cells == "zero":
        notes.append(Note(f"Empty cells are counted as zero: {int(undecided.sum()):,}."))
        return included
    fixes = (
        Fix("They are zeros", {"empty_cells": "zero"}),
        Fix("They are unknown", {"empty_cells": "excluded"}),
    )
    hint = "Set “empty_cells” in the spec to “zero” or “excluded”."
    question = "the cell is empty. Are empty cells zeros, or unknown?"
    if spec.cross is None:
        more = [EVENT_TIMES] if look_like_times(counts.values) else []
        raise cell_error(
            table, table.data_columns, undecided, question, *fixes, *more, hint=hint, kind=Question
        )
    row, column = np.argwhere(undecided)[0]
    place = f"For {quoted(counts.rows.labels[row])} and {quoted(counts.columns.labels[column])}"
    raise Question(f"{place}, a count is missing, so {question}", *fixes, hint=hint)


def _drop_rare_columns(
    spec: CountSpec, counts: Counts, values: Floats, active: list[Mask], notes: list[Note]
) -> None:
    abundances = spec.abundances()
    if abundances and abundances.min_occurrences and _can_be_mapped(active):
        is_rare, about_rare = rare_columns(
            abundances, block_of(values, *active), counts.columns.take(active[1])
        )
        active[1][active[1]] = ~is_rare
        notes += about_rare


def _drop_empty_lines(
    counts: Counts,
    values: Floats,
    included: Mask,
    active: list[Mask],
    supplementary: list[Mask],
    notes: list[Note],
) -> None:
    for side in (0, 1):
        across = active[1 - side]
        is_zero = (active[side] | supplementary[side]) & (lines_of(values, side) @ across.astype(float) == 0)
        has_cells = is_zero.copy()
        has_cells[is_zero] = (lines_of(included, side)[is_zero] & across).any(axis=1)
        for chosen, reason in (
            (is_zero & has_cells, "only zeros"),
            (is_zero & ~has_cells, "no included cell"),
        ):
            if chosen.any():
                notes.append(Note(f"Left out for holding {reason}: {listed_lines(counts, side, chosen)}."))
        active[side] &= ~is_zero
        supplementary[side] &= ~is_zero


def _subset(spec: CountSpec, counts: Counts, side: int, active: Mask, notes: list[Note]) -> Mask:
    field = f"subset_{SIDE_NAMES[side]}"
    keys = spec.subset(side)
    shown = active if keys is None else active & counts.sides[side].mask(keys)
    if not shown.any():
        raise InputError(f"The subset holds no active {NOUNS[side]}.", Fix("Use all", {field: None}))
    if (shown != active).any():
        notes.append(
            Note(
                f"Mapped with the whole table's margins and χ²: only the {listed_lines(counts, side, shown)}."
            )
        )
    return shown
