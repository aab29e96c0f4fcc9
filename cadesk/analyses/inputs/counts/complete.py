"""The active counts, for a method that needs every cell."""

from cadesk.analyses.inputs.counts.lines import block_of
from cadesk.analyses.inputs.counts.selection import select
from cadesk.analyses.inputs.counts.spec import CountSpec
from cadesk.base.messages import Fix, InputError, Note
from cadesk.base.records import record
from cadesk.engine.arrays import Floats
from cadesk.results.parts.totals import Totals
from cadesk.tables.categories import Categories
from cadesk.tables.table import Table


@record(kw_only=True)
class CompleteCounts:
    """`values` is (rows, columns), with no empty line. A result passes on `notes`, and `totals` as a part."""

    rows: Categories
    columns: Categories
    values: Floats
    notes: tuple[Note, ...]
    totals: Totals


def complete_counts(spec: CountSpec, table: Table) -> CompleteCounts:
    selection = select(spec, table)
    if not block_of(selection.included, *selection.active).all():
        raise InputError(
            "This analysis needs a count in every cell.", Fix("They are zeros", {"empty_cells": "zero"})
        )
    return CompleteCounts(
        rows=selection.counts.rows.take(selection.active[0]),
        columns=selection.counts.columns.take(selection.active[1]),
        values=block_of(selection.values, *selection.active),
        notes=tuple(selection.notes),
        totals=selection.totals_part,
    )
