"""Questions that come from what the file said of its lines, or from how it was read."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from cadesk.analyses.arrival import file_weight, weight_of, weighting
from cadesk.analyses.inputs.cases.measurements import NumberSpec
from cadesk.analyses.methods.pca.levels.choosing import with_level
from cadesk.analyses.methods.pca.spec import PcaSpec
from cadesk.analyses.post.questions.asking import Subject, question, settling
from cadesk.base.messages import Fix, Note, joined, listed, quoted
from cadesk.engine.arrays import Ints
from cadesk.tables.categories import row_categories
from cadesk.tables.column import Column
from cadesk.tables.editing import edits
from cadesk.tables.table import Mark, MarkKind, Table

# What is odd about the lines: of one, and of several.
_ODD_LINES: dict[MarkKind, tuple[str, str]] = {
    "hidden": ("is hidden in the sheet", "are hidden in the sheet"),
    "no_percent_sign": ("has no percent signs, unlike the rest", "have no percent signs, unlike the rest"),
    "percent_sign": ("has percent signs, unlike the rest", "have percent signs, unlike the rest"),
    "repeated_names": ("repeats the column names", "repeat the column names"),
}
_NAMING_IDS = 12


def about_marks(subject: Subject) -> Iterator[Note]:
    for mark in subject.table.marks:
        if mark.kind in _ODD_LINES:
            yield from _about_odd_lines(subject, mark)
        elif mark.kind in ("guessed_names", "guessed_no_names"):
            yield from _about_names(subject, mark)
    yield from _about_merged_cells(subject)
    yield from _about_weight(subject)
    yield from _about_nominal_variables(subject)


def _topic(marks: Sequence[Mark]) -> str:
    """If reading the file again marks other lines, that is another question."""
    ids = [one for mark in marks for one in mark.rows + mark.columns]
    return " ".join(map(str, [marks[0].kind, len(ids), *ids[:_NAMING_IDS]]))


def _row_positions(table: Table, ids: Sequence[int]) -> Ints:
    return np.flatnonzero(np.isin(table.row_ids, ids))


def _about_odd_lines(subject: Subject, mark: Mark) -> Iterator[Note]:
    table = subject.table
    topic = _topic([mark])
    if not subject.is_open(topic):
        return
    if mark.kind in ("no_percent_sign", "percent_sign") and not subject.method.reads_counts(subject.spec):
        return  # measurements may each have a unit of their own
    active_ids = [one for one in mark.rows if str(one) not in subject.roles]
    rows = row_categories(table).take(_row_positions(table, active_ids))
    columns = [column for column in subject.active_columns if column.id in mark.columns]
    parts = [
        f"the {noun if len(labels) == 1 else noun + 's'} {listed(labels)}"
        for noun, labels in (("row", rows.labels), ("column", list(map(table.column_label, columns))))
        if len(labels)
    ]
    if not parts:
        return
    is_plural = len(rows) + len(columns) > 1
    changes = subject.giving_role({*rows.keys, *(column.key for column in columns)})
    if changes:
        dropping = Fix("Leave out", changes)
    else:  # a cross-tabulation has no list of cases to leave out
        dropping = Fix("Delete from the table", mend=partial(_without_rows, active_ids))
    yield question(
        f"Analysed as data, though {joined(parts)} {_ODD_LINES[mark.kind][is_plural]}. Is that right?",
        dropping,
        settling("They are data" if is_plural else "It is data", topic),
    )


def _without_rows(ids: Sequence[int], table: Table) -> Table:
    return edits.delete_rows(table, _row_positions(table, ids).tolist())


def _about_names(subject: Subject, mark: Mark) -> Iterator[Note]:
    table = subject.table
    if not subject.is_open(mark.kind):
        return
    if mark.kind == "guessed_names":
        names = " ".join(column.name for column in table.columns)
        yield question(
            f"The row {quoted(names)} is read as the names of the columns. Is that right?",
            settling("They are names", mark.kind),
            settling("It is data", mark.kind, mend=edits.names_as_first_row),
        )
    else:
        cells = " ".join(column.text(0) for column in table.columns)
        yield question(
            f"The first row, {quoted(cells)}, is read as data. Does it name the columns?",
            settling("They are names", mark.kind, mend=edits.first_row_as_names),
            settling("It is data", mark.kind),
        )


def _about_merged_cells(subject: Subject) -> Iterator[Note]:
    table = subject.table
    marks = [mark for mark in table.marks if mark.kind == "merged"]
    columns = [column for column in table.marked_columns("merged") if column.key not in subject.roles]
    if columns and subject.is_open(_topic(marks)):
        yield question(
            f"The sheet has merged cells under {listed(dict.fromkeys(map(table.column_label, columns)))}. "
            "Each number is read once, and the other cells as empty. Does it hold for them all?",
            settling("Repeat it", _topic(marks), mend=partial(_with_merged_repeated, marks)),
            settling("Read it once", _topic(marks)),
        )


def _with_merged_repeated(marks: Sequence[Mark], table: Table) -> Table:
    """The first row and column of each mark hold the value. Cells that were filled in since stay."""
    row_of = dict(zip(table.row_ids.tolist(), range(table.height), strict=True))
    entries: dict[int, dict[int, str]] = {}
    for mark in marks:
        source = table.column(str(mark.columns[0]))
        if source is None or mark.rows[0] not in row_of:
            continue
        text = source.text(row_of[mark.rows[0]])
        rows = [row_of[one] for one in mark.rows if one in row_of]
        for column in filter(None, (table.column(str(one)) for one in mark.columns)):
            own = entries.setdefault(table.position(column), {})
            own.update((row, text) for row in rows if not column.text(row))
    cells = {at: (np.array(list(own), int), tuple(own.values())) for at, own in entries.items()}
    return edits.set_cells(table, cells, ".")


def _about_weight(subject: Subject) -> Iterator[Note]:
    weight = file_weight(subject.table)
    if weight is None:
        return
    name = quoted(subject.table.column_label(weight))
    topic = f"weight {weight.key}"
    changes = weighting(subject.spec, weight.key)
    if weight_of(subject.spec) == weight.key:
        yield Note(f"The cases are weighted by {name}, as the file says.")
    elif changes and subject.is_open(topic):
        yield question(
            f"The file says that its cases are weighted by {name}. Should this analysis weight them too?",
            Fix("Weight them", changes),
            settling("Do not", topic),
        )


def _about_nominal_variables(subject: Subject) -> Iterator[Note]:
    spec = subject.spec
    if not (isinstance(spec, NumberSpec) and subject.is_open("nominal")):
        return
    active = {column for column in subject.active_columns if column.key not in getattr(spec, "levels", ())}
    columns = [
        column
        for column in subject.table.marked_columns("nominal")
        if column in active and (column.holds_numbers or (column.is_ordered and spec.score_categories))
    ]
    if columns:
        yield question(
            f"The file calls {listed(map(subject.table.column_label, columns))} nominal, which means that "
            "the codes have no order. This analysis takes them as amounts. Is that right?",
            Fix("Leave out", subject.giving_role([column.key for column in columns])),
            *_as_categories(spec, columns),
            settling("They are amounts", "nominal"),
        )


def _as_categories(spec: NumberSpec, columns: Sequence[Column]) -> list[Fix]:
    if not isinstance(spec, PcaSpec):
        return []
    return [Fix("Analyse them as categories", {"levels": with_level(spec, columns, "multiple").levels})]
