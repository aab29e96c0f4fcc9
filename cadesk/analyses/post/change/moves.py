"""Placing each wave on the fixed map, and ranking and testing the changes from the data."""

from dataclasses import replace

import numpy as np

from cadesk.analyses.base.crossing import Change
from cadesk.analyses.base.method import Context, Spec
from cadesk.analyses.inputs.counts.lines import lines_of
from cadesk.analyses.methods.ca.sampling import ARE_AMOUNTS, ARE_COUNTS, are_whole
from cadesk.analyses.methods.ca.spec import CaSpec
from cadesk.analyses.post.change.shares import shares_of
from cadesk.analyses.post.change.waves import Wave, waves_of
from cadesk.base.destinations import EditKey
from cadesk.base.messages import Fix, InputError, Note, listed, quoted
from cadesk.base.progress import Progress
from cadesk.engine.arrays import Floats, Mask
from cadesk.engine.chance.change import (
    LEAST_SIZE,
    chi_square_lengths,
    holm,
    homogeneity_tails,
    profiles,
    respondent_tails,
)
from cadesk.results.parts.cells import Cells
from cadesk.results.parts.changes import Changes, Moves
from cadesk.results.parts.tests import QuickTests
from cadesk.results.points import Points
from cadesk.results.result import Part, Result

MAX_COMPARED_CELLS = 1_000_000
MAX_TESTED_POINTS = 500  # on a side, by respondents: each test takes a matrix of the other side by itself
COMPARE = Fix("Compare…", opens=EditKey("change"))
_STOP = Fix("Do not compare", {"change": None})
_FOR_ALL = "The second p allows for testing every row and column (Holm)."


def with_changes(spec: Spec, context: Context, result: Result) -> Result:
    """A comparison that fails leaves the map, with a note."""
    if not (isinstance(spec, CaSpec) and spec.change):
        return result
    try:
        parts, notes = _changes(spec, spec.change, context, result)
    except InputError as error:
        return result.with_notes(Note(f"No changes are shown. {error.message}", (COMPARE, _STOP)))
    return result.with_parts(*parts).with_notes(*notes)


def _changes(spec: CaSpec, change: Change, context: Context, result: Result) -> tuple[list[Part], list[Note]]:
    _check_map(spec, result)
    rows, columns = result.active
    waves, notes = waves_of(spec, change, context, (rows.categories, columns.categories))
    shared = _shared(waves, result, notes)
    tables = [wave.cells(*shared) for wave in waves]
    if result.part(QuickTests) is None:
        tails = None
        basis = "The table does not count individuals or respondents, so there is no p."
    else:
        tails, basis = _tests(spec, waves, shared, notes, context.progress)
    sizes = [int(chosen.sum()) for chosen in shared]
    p_values = np.full(sum(sizes), np.nan) if tails is None else tails
    adjusted = holm(p_values)
    sides = []
    for side, own in enumerate((slice(sizes[0]), slice(sizes[0], None))):
        lines = [profiles(lines_of(table, side)) for table in tables]
        sides.append(_moves(result, side, shared, lines, p_values[own], adjusted[own]))
    if tails is not None and np.isnan(tails).any():
        rare = [label for one in sides for label in one.categories.take(np.isnan(one.p_value)).labels]
        notes.append(Note(f"Too rare to test for change, with under {LEAST_SIZE} cases: {listed(rare)}."))
    changes = Changes(
        groups=tuple(wave.name for wave in waves),
        sides=(sides[0], sides[1]),
        map_of="all cases together" if change.by else quoted(context.table.name),
        basis=basis,
    )
    shares = (
        None if tails is None else shares_of(spec, waves, shared, (sides[0].categories, sides[1].categories))
    )
    return [changes, shares] if shares else [changes], notes


def _check_map(spec: CaSpec, result: Result) -> None:
    """A wave's profile can be placed only on axes that measure χ² distances between whole profiles."""
    if spec.changes_counts or spec.is_detrended:
        raise InputError("They need the counts as they are: not transformed, downweighted or detrended.")
    cells = result.part(Cells)
    if cells is None or cells.completed.size > MAX_COMPARED_CELLS:
        raise InputError(f"Only tables of up to {MAX_COMPARED_CELLS:,} cells can be compared.")
    is_plain = all(points.centred and points.metric is None for points in result.active)
    if not (is_plain and cells.model == "independence" and cells.included.all()):
        raise InputError("They need a whole, complete table under independence, with no side predicted.")
    if result.fit.is_residual or not result.geometry.axes_add_up:
        raise InputError(
            "They cannot be placed on a map of residuals, or on axes with their own constraints."
        )


def _shared(waves: list[Wave], result: Result, notes: list[Note]) -> tuple[Mask, Mask]:
    """The rows and columns that every wave has. One that a wave did not ask would move all the others."""
    rows, columns = (np.all([wave.places[side] >= 0 for wave in waves], axis=0) for side in (0, 1))
    while rows.sum() > 1 and columns.sum() > 1:
        is_filled = np.array([np.nan_to_num(wave.cells(rows, columns)) != 0 for wave in waves])
        has_rows = is_filled.any(axis=2).all(axis=0)
        has_columns = is_filled.any(axis=1).all(axis=0)
        if has_rows.all() and has_columns.all():
            break
        rows[rows] = has_rows
        columns[columns] = has_columns
    else:
        names = listed([wave.name for wave in waves])
        raise InputError(f"{names} share fewer than two rows or two columns, going by their labels.")
    for wave in waves:
        _check_cells(wave, result, rows, columns)
    sides = zip(result.active, (rows, columns), strict=True)
    lacking = [label for points, chosen in sides for label in points.categories.take(~chosen).labels]
    if lacking:
        notes.append(Note(f"Not in every wave or group, so left out of all the changes: {listed(lacking)}."))
    return rows, columns


def _check_cells(wave: Wave, result: Result, rows: Mask, columns: Mask) -> None:
    values = wave.cells(rows, columns)
    for row, column in np.argwhere(~(values >= 0))[:1]:
        first = result.active[0].categories.take(rows).labels[row]
        second = result.active[1].categories.take(columns).labels[column]
        fault = "is empty" if np.isnan(values[row, column]) else "holds no count"
        raise InputError(
            f"In {quoted(wave.name)}, the cell for {quoted(first)} and {quoted(second)} {fault}."
        )


def _moves(
    result: Result,
    side: int,
    shared: tuple[Mask, Mask],
    lines: list[Floats],
    p_value: Floats,
    adjusted: Floats,
) -> Moves:
    """`lines` has each wave's profiles."""
    own = result.active[side]
    other = result.active[1 - side]
    assert own.mass is not None and other.mass is not None
    other_mass = other.mass[shared[1 - side]]
    other_mass = other_mass / other_mass.sum()
    # Measured on the shared categories alone, the scores must shrink as their masses grew.
    scores = other.standard[shared[1 - side]] * np.sqrt(other.mass[shared[1 - side]].sum())
    values = result.singular_values[: result.axis_count]
    start = Points(
        title=own.title,
        side=side,
        role="supplementary",
        categories=own.categories.take(shared[side]),
        standard=own.standard[shared[side]],
        principal=own.principal[shared[side]],
        mass=own.mass[shared[side]],
    )
    principal = [(profile - other_mass) @ scores for profile in lines]
    shifts = lines[-1] - lines[0]
    return Moves(
        places=tuple(replace(start, principal=place, standard=place / values) for place in principal),
        shifts=shifts,
        other_mass=other_mass,
        distance=chi_square_lengths(shifts, other_mass),
        p_value=p_value,
        adjusted=adjusted,
    )


def _tests(
    spec: CaSpec, waves: list[Wave], shared: tuple[Mask, Mask], notes: list[Note], progress: Progress
) -> tuple[Floats | None, str]:
    """The p of each row and then of each column, if there are any; and what they rest on."""
    first = waves[0]
    last = waves[-1]
    before = first.respondents(spec, *shared)
    after = last.respondents(spec, *shared)
    if before and after:
        if max(before.shape) > MAX_TESTED_POINTS:
            return None, f"With over {MAX_TESTED_POINTS} rows or columns, there is no p."
        are_paired = first.tabulated is last.tabulated
        tails = [respondent_tails(before, after, side, are_paired, progress) for side in (0, 1)]
        return np.concatenate(tails), f"The tests keep each respondent’s answers together. {_FOR_ALL}"
    tables = first.cells(*shared), last.cells(*shared)
    if before or after or not all(map(are_whole, tables)):
        return None, "Not all cells are whole counts, so there is no p."
    if spec.sampling is None and (spec.cross is None or "counts" in spec.cross.codings):
        text = "The tests of change take each cell as a number of people. Are they, and not percentages?"
        notes.append(Note(text, (ARE_COUNTS, ARE_AMOUNTS), is_question=True))
    tails = [homogeneity_tails(lines_of(tables[0], side), lines_of(tables[1], side)) for side in (0, 1)]
    return np.concatenate(tails), f"The tests are Pearson’s χ², for independent individuals. {_FOR_ALL}"
