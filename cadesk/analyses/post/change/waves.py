"""The table of each wave or group, on the rows and columns of the map."""

from dataclasses import replace

import numpy as np

from cadesk.analyses.base.crossing import Change, Cross
from cadesk.analyses.base.method import Context
from cadesk.analyses.inputs.counts.reading import read_counts, side_categories
from cadesk.analyses.inputs.respondents.binding import carried_over
from cadesk.analyses.inputs.respondents.tabulating import Tabulation, tabulation
from cadesk.analyses.methods.ca.respondents import counts_respondents
from cadesk.analyses.methods.ca.spec import CaSpec
from cadesk.analyses.post.change.order import group_names
from cadesk.base.messages import InputError, Note, counted, listed, quoted
from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Ints, Mask
from cadesk.engine.chance.respondents import Respondents
from cadesk.tables.categories import Categories
from cadesk.tables.table import Table

MAX_GROUPS = 50

Sides = tuple[Categories, Categories]


@record(kw_only=True)
class Wave:
    """`places` says where each row and each column of the map stands in `values`, or has −1.

    Where cases were tabulated, the wave's are the lines `among` those of the `tabulated` table.
    """

    name: str
    table: Table
    sides: Sides
    values: Floats
    places: tuple[Ints, Ints]
    tabulated: Tabulation | None = None
    among: Mask | None = None

    def cells(self, rows: Mask, columns: Mask) -> Floats:
        """Those of the map's chosen rows and columns, which the wave must have."""
        return self.values[np.ix_(self.places[0][rows], self.places[1][columns])]

    def respondents(self, spec: CaSpec, rows: Mask, columns: Mask) -> Respondents | None:
        """None if the cells count independent individuals."""
        tabulated = self.tabulated
        if tabulated is None or "counts" in tabulated.cross.codings:
            return None
        are_counts = counts_respondents(spec, tabulated)
        if tabulated.cross.is_plain and are_counts:
            return None
        everyone = tabulated.respondents(are_counts, self.among)
        return everyone.within(self.places[0][rows], self.places[1][columns])


def waves_of(spec: CaSpec, change: Change, context: Context, mapped: Sides) -> tuple[list[Wave], list[Note]]:
    if change.by is None:
        waves = [_of_table(spec, context.table, table, mapped) for table in _tables(change, context)]
        notes = _only_elsewhere(waves, side_categories(spec, context.table))
    else:
        waves, notes = _of_groups(spec.cross, change, context.table, mapped)
    if len(waves) < 2:
        raise InputError("A comparison needs two waves or groups.")
    if spec.empty_cells == "zero":
        waves = [replace(wave, values=_empty_as_zero(wave.values)) for wave in waves]
    return waves, notes


def _empty_as_zero(values: Floats) -> Floats:
    return np.where(np.isnan(values), 0, values)


def _tables(change: Change, context: Context) -> list[Table]:
    own = context.table.id
    ids = change.tables if own in change.tables else (own, *change.tables)
    return [context.linked(one, "a wave") for one in ids]


def _of_table(spec: CaSpec, own: Table, table: Table, mapped: Sides) -> Wave:
    """Another table's rows and columns are matched by label."""
    tabulated = None
    try:
        if spec.cross:
            tabulated = tabulation(
                spec.cross if table is own else carried_over(spec.cross, own, table), table
            )
            sides = tabulated.sides
            values = tabulated.table()
        else:
            counts = read_counts(spec, table)
            sides = counts.sides
            values = np.where(counts.invalid, -np.inf, counts.values)
    except InputError as error:
        raise InputError(f"In {quoted(table.name)}: {error.message}") from None
    match = _by_key if table is own else _by_label
    places = match(mapped[0], sides[0]), match(mapped[1], sides[1])
    return Wave(name=table.name, table=table, sides=sides, values=values, places=places, tabulated=tabulated)


def _only_elsewhere(waves: list[Wave], own: Sides) -> list[Note]:
    notes = []
    for wave in waves:
        sides = zip(wave.sides, own, strict=True)
        new = [label for theirs, ours in sides for label in theirs.labels if not ours.has_label(label)]
        if new:
            notes.append(Note(f"Only in {quoted(wave.name)}, so not on this map: {listed(new)}."))
    return notes


def _by_key(wanted: Categories, among: Categories) -> Ints:
    return np.array([among.index[key] for key in wanted.keys])


def _by_label(wanted: Categories, among: Categories) -> Ints:
    repeated = {*wanted.repeated_labels, *among.repeated_labels}
    place = {label: at for at, label in enumerate(among.labels) if label not in repeated}
    return np.array([place.get(label, -1) for label in wanted.labels])


def _of_groups(
    cross: Cross | None, change: Change, table: Table, mapped: Sides
) -> tuple[list[Wave], list[Note]]:
    column = table.column(change.by or "")
    if column is None:
        raise InputError("The variable of the waves or groups has been deleted.")
    name = quoted(table.column_label(column))
    if cross is None:
        raise InputError(f"Only a cross-tabulation can be split by {name}.")
    if column.key in cross.variables:
        raise InputError(f"{name} is part of the cross-tabulation, so it cannot also split it.")
    if column.level_count > MAX_GROUPS:
        raise InputError(f"{name} has over {MAX_GROUPS} different values. Bin it, or merge some.")
    names = group_names(table, column)
    if not names.keys() >= set(change.groups):
        raise InputError(f"One of the chosen groups of {name} no longer has any cases.")
    tabulated = tabulation(cross, table)
    places = _by_key(mapped[0], tabulated.sides[0]), _by_key(mapped[1], tabulated.sides[1])
    codes, keys, _ = column.levels()
    waves = []
    for key in change.groups or names:
        among = codes == list(keys).index(key)
        values = tabulated.table(among)
        waves.append(
            Wave(
                name=names[key],
                table=table,
                sides=tabulated.sides,
                values=values,
                places=places,
                tabulated=tabulated,
                among=among,
            )
        )
    lacking = int((column.is_empty & ~table.blank_rows).sum())
    return waves, [Note(f"In no group, for an empty {name}: {counted(lacking, 'row')}.")] if lacking else []
