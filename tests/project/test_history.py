"""Random edits, undos, redos, saves, crashes and reopenings, against a model made of plain lists."""

import tempfile
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule

from cadesk import InputError
from cadesk.base.atomic import stamp_of
from cadesk.formats.reading.clipboard import enter_block
from cadesk.project.document import Document
from cadesk.project.file import load_project, save_project
from cadesk.project.recovery import Origin, RecoveryCopy
from cadesk.tables.editing import edits
from tests.project.test_document import random_change
from tests.support import COLUMN_FIVE, cells, contents, project_of

positions = st.integers(0, 50)


class History(RuleBasedStateMachine):
    """`states` holds the contents after each step, of which `at` is the present one."""

    def __init__(self):
        super().__init__()
        self.folder = tempfile.TemporaryDirectory()
        self.path, self.copy = Path(self.folder.name, "a.cadesk"), RecoveryCopy(Path(self.folder.name))
        save_project(project := project_of(**COLUMN_FIVE), self.path)
        self.on_disk = contents(project)
        self.reopen()

    def teardown(self):
        self.folder.cleanup()

    def begin(self, document, state):
        self.document, self.states, self.at, self.saving = document, [state], 0, None

    def change(self, project):
        if project != self.document.project:
            self.states[self.at + 1 :] = [contents(project)]
            self.at += 1
        self.document.change("Edit", project)

    def change_table(self, table, expected_cells):
        before = self.document.project
        self.change(before.with_table(table))
        after = self.document.project
        assert (cells(after.table), after.analyses) == (expected_cells, before.analyses)
        assert all(
            old is new for old, new in zip(before.tables, after.tables, strict=True) if new is not table
        )

    @precondition(lambda self: self.document.project.table.height)
    @rule(row=positions, column=positions, text=st.sampled_from(["", "0", "2.5", "1O", "word", "<b>é"]))
    def type_in_a_cell(self, row, column, text):
        table = self.document.project.table
        row, column, expected = row % table.height, column % len(table.columns), cells(table)
        expected[1 + row][column] = text
        self.change_table(enter_block(table, row, column, np.array([[text]], object)), expected)

    @precondition(lambda self: self.document.project.table.height)
    @rule(row=positions)
    def delete_a_row(self, row):
        table = self.document.project.table
        row, expected = row % table.height, cells(table)
        del expected[1 + row]
        self.change_table(edits.delete_rows(table, [row]), expected)

    @rule(seed=st.integers(0, 10**6))
    def make_any_edit(self, seed):
        with suppress(InputError):
            self.change(random_change(self.document.project, np.random.default_rng(seed)))

    @precondition(lambda self: self.document.project.analysis)
    @rule(text=st.text(max_size=5))
    def write_notes(self, text):
        project = self.document.project
        self.change(project.with_analysis(replace(project.analysis, notes=text)))

    @rule(steps=st.integers(1, 3))
    def undo(self, steps):
        for _ in range(steps):
            self.document.undo()
        self.at = max(self.at - steps, 0)

    @rule()
    def redo(self):
        self.document.redo()
        self.at = min(self.at + 1, len(self.states) - 1)

    @rule(finishes_at_once=st.booleans())
    def save(self, finishes_at_once):
        self.saving = (*self.document.begin_save(), self.states[self.at])
        if finishes_at_once:
            self.finish_saving()

    @precondition(lambda self: self.saving)
    @rule()
    def finish_saving(self):
        (project, revision, self.on_disk), self.saving = self.saving, None
        save_project(project, self.path)
        self.document.mark_saved(self.path, revision, stamp_of(self.path))

    @rule()
    def reopen(self):
        self.begin(Document(load_project(self.path), self.path, stamp_of(self.path)), self.on_disk)

    @rule()
    def crash_and_recover(self):
        self.copy.write(self.document.project, Origin.of(self.document))
        self.begin(self.copy.read(), self.states[self.at])
        assert (self.document.path, self.document.stamp) == (self.path, stamp_of(self.path))

    @invariant()
    def agrees_with_the_model(self):
        document, state = self.document, self.states[self.at]
        assert contents(document.project) == state
        assert (bool(document.undo_label), bool(document.redo_label)) == (
            self.at > 0,
            self.at < len(self.states) - 1,
        )
        assert document.is_modified or state == self.on_disk


TestHistory = History.TestCase
TestHistory.settings = settings(stateful_step_count=25)
