"""Adding up what the lines of a table give to each cell, and keeping whose it was."""

from weakref import WeakKeyDictionary

import numpy as np

from cadesk.analyses.base.crossing import NUMBERS, WITHOUT_VARIABLES, Cross
from cadesk.analyses.constraints.sentences import variable_name
from cadesk.analyses.inputs.filtering import filtered
from cadesk.analyses.inputs.respondents.entries import Entries, EntryReader, check_entries
from cadesk.analyses.inputs.respondents.sides import (
    CROSS_TABULATE,
    Layout,
    crossed_variables,
    is_upright,
    layout_of,
    upright,
)
from cadesk.base.changes import changed
from cadesk.base.messages import InputError, Note, counted
from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Ints, Mask, group_sums, ratio
from cadesk.engine.chance.respondents import Respondents, Sparse
from cadesk.tables.categories import Categories
from cadesk.tables.checks import MAX_VALUE, check_cells
from cadesk.tables.editing.variables import spelling_notes
from cadesk.tables.table import Table

MAX_CELLS = 4_000_000


@record(kw_only=True)
class Tabulation:
    """For each entry: its line of the table, its cell (flat), and its amount, which is NaN if unknown.

    `owners` numbers each line's respondent, and `weights` has its weight. `is_possible` marks the cells that
    the variables can fill.
    """

    cross: Cross
    sides: tuple[Categories, Categories]
    lines: Ints
    cells: Ints
    amounts: Floats
    owners: Ints
    weights: Floats
    weight_name: str
    is_possible: Mask
    notes: tuple[Note, ...]

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.sides[0]), len(self.sides[1])

    @property
    def used_weights(self) -> Floats:
        """Of the lines that add anything."""
        return self.weights[np.bincount(self.lines, minlength=len(self.weights)) > 0]

    def table(self, among: Mask | None = None) -> Floats:
        """Of all lines, or those `among`. A cell is NaN where there is nothing to go by."""
        chosen, amounts, _ = self._shares(among)
        cells = self.cells[chosen]
        size = self.is_possible.size
        values = group_sums(cells, amounts, size)
        is_unknown = ~self.is_possible.ravel()
        is_known = ~np.isnan(self.amounts[chosen])
        if "counts" in self.cross.codings:
            is_unknown |= group_sums(cells, ~is_known * 1.0, size) > 0
        elif {"means", "doubled"} & set(self.cross.codings):
            is_unknown |= group_sums(cells, is_known * 1.0, size) == 0
        return np.where(is_unknown, np.nan, values).reshape(self.shape)

    def respondents(self, weights_count: bool, among: Mask | None = None) -> Respondents:
        """With `weights_count`, a line stands for as many respondents as its weight says."""
        from scipy.sparse import csr_array

        chosen, amounts, influence = self._shares(among)
        owners = self.owners[self.lines[chosen]]
        copies = np.ones(self.owners.max(initial=-1) + 1)
        if weights_count and not self.cross.respondent:
            copies[self.owners[self.weights > 0]] = self.weights[self.weights > 0]

        def by_respondent(values: Floats) -> Sparse:
            shape = len(copies), self.is_possible.size
            return csr_array((values / copies[owners], (owners, self.cells[chosen])), shape=shape)

        added = by_respondent(amounts)
        return Respondents(
            shape=self.shape,
            amounts=added,
            influence=added if influence is amounts else by_respondent(influence),
            copies=copies,
        )

    def _shares(self, among: Mask | None) -> tuple[Ints | slice, Floats, Floats]:
        """The entries of those lines, what each adds to its cell, and its influence there."""
        chosen = slice(None) if among is None else np.flatnonzero(among[self.lines])
        cells = self.cells[chosen]
        weights = self.weights[self.lines[chosen]]
        is_known = ~np.isnan(self.amounts[chosen])
        amounts = np.where(is_known, self.amounts[chosen], 0)
        if not {"means", "doubled"} & set(self.cross.codings):
            added = weights * amounts
            return chosen, added, added
        answered = group_sums(cells, weights * is_known)[cells]
        shares = ratio(weights * is_known, answered, 0)
        means = group_sums(cells, shares * amounts)[cells]
        deviations = shares * (amounts - means)
        if "means" in self.cross.codings:
            # Deviations from their own mean are too small by one case in a cell's effective number.
            lost = group_sums(cells, shares**2)[cells]
            return chosen, shares * amounts, ratio(deviations, np.sqrt(np.maximum(1 - lost, 0)), 0)
        # Whoever gave no rating counts at the mean of those in the row who did, so each item weighs the same.
        added = weights * means + group_sums(cells, weights)[cells] * deviations
        return chosen, added, added


def kept_lines(cross: Cross, table: Table) -> tuple[Mask, list[Note]]:
    """Those that pass the filter, and its notes."""
    return filtered(table, cross.filter, lambda other: {"cross": changed(cross, filter=other)})


# A table never changes, and most new solutions differ only in their constraints or options.
_latest: WeakKeyDictionary[Table, Tabulation] = WeakKeyDictionary()


def tabulation(cross: Cross, table: Table) -> Tabulation:
    found = _latest.get(table)
    if found is None or found.cross != cross:
        found = _latest[table] = _tabulated(cross, table)
    return found


def _tabulated(cross: Cross, table: Table) -> Tabulation:
    own = upright(cross)
    layout = layout_of(own, table)
    height, width = len(layout.rows), len(layout.columns)
    if height * width > MAX_CELLS:
        raise InputError(
            f"A table of {height:,} by {width:,} categories is past the limit of {MAX_CELLS:,} cells "
            "for this kind of cross-tabulation. Use fewer variables, or merge rare categories.",
            CROSS_TABULATE,
        )
    used, notes = kept_lines(cross, table)
    used &= ~table.blank_rows
    weights = _weights(cross, table, used, notes)
    used &= weights > 0
    reader = EntryReader(cross, table, used)
    lines, rows, columns, amounts = _crossed(own, layout, reader, used)
    is_possible = _possible_cells(own, layout)
    sides = layout.rows, layout.columns
    if own is not cross:
        rows, columns = columns, rows
        sides = layout.columns, layout.rows
        is_possible = is_possible.T
    for keys, coding in zip((cross.rows, cross.columns), cross.codings, strict=True):
        if coding in ("nested", "stacked", "answers"):
            notes += spelling_notes(table, crossed_variables(table, keys))
    return Tabulation(
        cross=cross,
        sides=sides,
        lines=lines,
        cells=rows.astype(np.int64) * len(sides[1]) + columns,
        amounts=amounts,
        owners=_owners(cross, table),
        weights=weights,
        weight_name=variable_name(table, cross.weight) if cross.weight else "",
        is_possible=is_possible,
        notes=(*notes, *reader.notes, *_unknown_numbers(cross, amounts)),
    )


def _crossed(
    cross: Cross, layout: Layout, reader: EntryReader, used: Mask
) -> tuple[Ints, Ints, Ints, Floats]:
    """For an upright cross, each entry's line, row, column and amount."""
    assert is_upright(cross)
    lines, variables, columns, amounts = _column_entries(cross, layout, reader)
    if cross.rows_as in WITHOUT_VARIABLES and cross.rows_as != "cases":
        return lines, layout.places[0][variables], columns, amounts
    members = _once_each(reader.memberships(cross.rows, cross.rows_as))
    assert members.codes is not None
    memberships = np.bincount(members.lines, minlength=len(used))
    lacking = int((used & (memberships == 0)).sum())
    if lacking and cross.rows_as != "ticks":
        reader.notes.append(
            Note(f"Left out of the cross-tabulation for an empty value: {counted(lacking, 'row')}.")
        )
    # Each entry goes into every row that its line is in.
    times = memberships[lines]
    check_entries(int(times.sum()))
    source = np.repeat(np.arange(len(lines)), times)
    within_line = np.arange(len(source)) - (np.cumsum(times) - times)[source]
    first_of_line = np.cumsum(memberships) - memberships
    rows = members.codes[first_of_line[lines[source]] + within_line]
    return lines[source], rows, columns[source], amounts[source]


def _column_entries(cross: Cross, layout: Layout, reader: EntryReader) -> tuple[Ints, Ints, Ints, Floats]:
    """Each entry's line, variable, column and amount."""
    if cross.columns_as == "doubled":
        above, below = reader.doubled(cross.columns)
        assert above.amounts is not None
        items = layout.places[1][above.variables]
        poles = np.concatenate([2 * items, 2 * items + 1])
        return np.tile(above.lines, 2), np.tile(above.variables, 2), poles, np.append(above.amounts, below)
    if cross.columns_as in NUMBERS:
        entries = reader.numbers(cross.columns)
    else:
        entries = reader.memberships(cross.columns, cross.columns_as)
    if cross.columns_as == "answers" and cross.rows_as != "names":
        entries = _once_each(entries)
    columns = layout.places[1][entries.variables] if entries.codes is None else entries.codes
    amounts = np.ones(len(columns)) if entries.amounts is None else entries.amounts
    return entries.lines, entries.variables, columns, amounts


def _once_each(entries: Entries) -> Entries:
    """In the order of the lines. An answer that someone gives both first and third is one mention."""
    codes = entries.variables if entries.codes is None else entries.codes
    width = int(codes.max(initial=0)) + 1
    _, first = np.unique(entries.lines.astype(np.int64) * width + codes, return_index=True)
    return Entries(lines=entries.lines[first], variables=entries.variables[first], codes=codes[first])


def _possible_cells(cross: Cross, layout: Layout) -> Mask:
    """A grid may lack the column for some cell."""
    shape = len(layout.rows), len(layout.columns)
    if cross.rows_as not in ("name_starts", "name_ends"):
        return np.ones(shape, bool)
    poles = 2 if cross.columns_as == "doubled" else 1
    is_possible = np.zeros((shape[0], shape[1] // poles), bool)
    is_possible[layout.places] = True
    return np.repeat(is_possible, poles, axis=1)


def _weights(cross: Cross, table: Table, used: Mask, notes: list[Note]) -> Floats:
    if cross.weight is None:
        return np.ones(table.height)
    (column,) = crossed_variables(table, [cross.weight])
    check_cells(
        table,
        [column],
        np.flatnonzero(used),
        (column.is_invalid, "{not_a_number}, so it cannot be a weight."),
        (column.numbers < 0, "the weight {text} is negative."),
        (column.numbers > MAX_VALUE, "the weight {text} is too large."),
    )
    if lacking := int((used & np.isnan(column.numbers)).sum()):
        notes.append(Note(f"Left out for an empty weight: {counted(lacking, 'row')}."))
    return np.nan_to_num(column.numbers)


def _owners(cross: Cross, table: Table) -> Ints:
    """Numbered by id, so that sorting the table changes no draw. A line that names nobody is on its own."""
    own = table.row_ids
    if cross.respondent:
        (column,) = crossed_variables(table, [cross.respondent])
        own = np.where(column.is_empty, own, -1 - column.levels()[0].astype(np.int64))
    return np.unique(own, return_inverse=True)[1]


def _unknown_numbers(cross: Cross, amounts: Floats) -> list[Note]:
    if "counts" in cross.codings or not np.isnan(amounts).any():
        return []
    if "sums" in cross.codings:
        return [Note("Empty cells add nothing to the sums.")]
    if "means" in cross.codings:
        return [Note("Each average is that of the cases who gave a number.")]
    if "cases" in cross.codings:
        return []  # the cell is then empty, which gets a question
    return [Note("A missing rating counts as the average of the others in its group.")]
