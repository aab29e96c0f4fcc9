import contextlib
import pickle
from dataclasses import replace

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from cadesk import InputError
from cadesk.formats.reading.clipboard import enter_block
from cadesk.project.delta import TableDelta
from cadesk.project.document import Document
from cadesk.project.file import load_project, save_project
from cadesk.tables.editing import edits
from cadesk.tables.table import table_from_matrix
from tests.support import COLUMN_FIVE, contents, project_of


def random_change(project, random):
    table = project.table
    row, column = int(random.integers(max(table.height, 1))), int(random.integers(len(table.columns)))
    text = np.array([[random.choice(["", "0", "2,5", "1O", "word", "01"])]], object)
    table_edits = [
        lambda: enter_block(table, row - 1, column, text),
        lambda: enter_block(table, table.height, column + 1, text),
        lambda: edits.delete_rows(table, [row][: table.height]),
        lambda: edits.delete_columns(table, [column]),
        lambda: edits.insert_rows(table, min(row, table.height), 2),
        lambda: edits.sort_rows(table, column),
        lambda: edits.move_columns(table, [column], 0),
        lambda: edits.set_column_kind(table, [column], numeric=bool(row % 2)),
    ]
    choice = random.integers(len(table_edits) + 2)
    if choice < len(table_edits):
        return project.with_table(table_edits[choice]())
    return project.duplicated() if choice % 2 else project.transposed(table)


@given(st.integers(0, 10**6))
def test_any_history_undoes_redoes_and_saves_exactly(tmp_path_factory, seed):
    random, document = np.random.default_rng(seed), Document(project_of(**COLUMN_FIVE))
    states = [contents(document.project)]
    for _ in range(15):
        with contextlib.suppress(InputError):
            document.change("Edit", random_change(document.project, random))
            if document.revision == len(states):
                states.append(contents(document.project))
    for state in states[-2::-1]:
        document.undo()
        assert contents(document.project) == state
    assert not document.is_modified
    for state in states[1:]:
        document.redo()
        assert contents(document.project) == state
    path = tmp_path_factory.mktemp("history") / "a.cadesk"
    save_project(document.project, path)
    assert contents(load_project(path)) == states[-1]


def test_undo_keeps_the_change_and_not_the_table():
    big = table_from_matrix(
        "big", "", [""] * 20_000, list("abcdefghij"), np.random.default_rng(0).random((20_000, 10))
    )
    one_column = 8 * big.height  # the row ids, which the table itself shares
    for edited in (enter_block(big, 5, 3, np.array([["7"]], object)), edits.sort_rows(big, 2)):
        assert len(pickle.dumps(TableDelta(big, edited))) < 1.1 * one_column


def test_a_run_of_keystrokes_is_one_step_until_a_save(tmp_path):
    document = Document(project_of())
    for text in ("a", "ab", "abc"):
        document.change(
            "Write", document.project.with_analysis(replace(document.project.analysis, notes=text)), "notes"
        )
        if text == "ab":
            document.mark_saved(tmp_path, document.begin_save()[1])
    document.undo()
    assert (document.project.analysis.notes, document.is_modified) == ("ab", False)
    document.undo()
    assert (document.project.analysis.notes, document.undo_label) == ("", None)
