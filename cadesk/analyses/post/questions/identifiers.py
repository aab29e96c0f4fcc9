"""Is this column data, or does it only identify the rows?"""

from collections.abc import Iterator
from functools import partial

from cadesk.analyses.arrival import is_matrix, reads_lines
from cadesk.analyses.base.method import LEFT_OUT
from cadesk.analyses.inputs.cases.spec import AnswerSpec
from cadesk.analyses.post.questions.asking import Subject, question, settling
from cadesk.base.messages import Fix, Note, listed, quoted
from cadesk.tables.column import Column
from cadesk.tables.recognition.identifiers import Evidence, code_columns
from cadesk.tables.recognition.row_names import with_chosen_labels
from cadesk.tables.table import Table


def about_identifiers(subject: Subject) -> Iterator[Note]:
    if is_matrix(subject.spec) or not reads_lines(subject.spec):
        return
    table = subject.table
    for column in table.marked_columns("guessed_labels"):
        if column.is_label and subject.is_open(_topic(column)):
            yield question(
                f"{_name(table, column)} holds numbers, and is read as the row labels. Is that right?",
                settling("They are labels", _topic(column)),
                settling("It is data", _topic(column), mend=partial(_with_label, column.key, False)),
            )
    guessed = table.marked_columns("guessed_data")
    for column in guessed:
        if column in _amounts(subject) and subject.is_open(_topic(column)):
            yield question(
                f"{_name(table, column)} is analysed as data. Does it only label the rows?",
                settling("They are labels", _topic(column), mend=partial(_with_label, column.key, True)),
                settling("It is data", _topic(column)),
            )
    codes = {column: strength for column, strength in code_columns(table).items() if column not in guessed}
    yield from _about_codes(subject, codes)


def _about_codes(subject: Subject, codes: dict[Column, Evidence]) -> Iterator[Note]:
    table = subject.table
    left_out = []
    for column, strength in codes.items():
        topic = _topic(column)
        if subject.roles.get(column.key) == LEFT_OUT and strength >= Evidence.LIKELY:
            if strength == Evidence.SURE or not subject.is_open(topic):
                left_out.append(table.column_label(column))
                continue
            yield question(
                f"{_name(table, column)} seems only to number the rows, so it is left out. Is that right?",
                settling("Leave it out", topic),
                settling("It is data", topic, changes=subject.giving_role([column.key], None)),
            )
        elif column in _amounts(subject) and column.holds_numbers and subject.is_open(topic):
            yield question(
                f"{_name(table, column)} is analysed as data. Does it only number the rows?",
                Fix("Leave it out", subject.giving_role([column.key])),
                settling("It is data", topic),
            )
    if left_out:
        yield Note(f"Left out for only identifying the rows: {listed(left_out)}.")


def _amounts(subject: Subject) -> list[Column]:
    """The methods for answers have a question of their own about columns with many values."""
    return [] if isinstance(subject.spec, AnswerSpec) else subject.active_columns


def _topic(column: Column) -> str:
    return f"identifier {column.key}"


def _name(table: Table, column: Column) -> str:
    if column.name:
        return f"The column {quoted(column.name)}"
    return f"Column {table.position(column) + 1}"


def _with_label(key: str, is_label: bool, table: Table) -> Table:
    wanted = [is_label if column.key == key else column.is_label for column in table.columns]
    return with_chosen_labels(table, [at for at, one in enumerate(wanted) if one])
