"""Find and replace, in a strip below the grid."""

import re
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCheckBox, QLineEdit, QWidget

from cadesk.base.messages import counted
from cadesk.tables.editing import search
from cadesk.tables.table import Table
from cadesk.ui.editor.grid import Grid
from cadesk.ui.widgets.basic import button, label
from cadesk.ui.widgets.layouts import row, stack


class FindBar(QWidget):
    def __init__(self, grid: Grid) -> None:
        super().__init__()
        self._grid = grid
        self.sought = QLineEdit()
        self.replacement = QLineEdit()
        for box, name in ((self.sought, "Find"), (self.replacement, "Replace with")):
            box.setPlaceholderText(name)
            box.setAccessibleName(name)
        self.match_case = QCheckBox("Match case")
        self.whole_cell = QCheckBox("Whole cell")
        self.outcome = label(muted=True, wrap=False)
        self.sought.returnPressed.connect(self.find_next)
        self.replacement.returnPressed.connect(self.replace_one)
        buttons = [
            button("Next", self.find_next),
            button("Replace", self.replace_one),
            button("Replace all", self.replace_all),
        ]
        options = row(self.match_case, self.whole_cell, self.outcome, None, button("Close", self.close_bar))
        self.setLayout(stack(row(self.sought, self.replacement, *buttons), options, margin=4, spacing=2))
        self.hide()

    def open_bar(self) -> None:
        self.show()
        self.sought.setFocus()
        self.sought.selectAll()

    def close_bar(self) -> None:
        self.hide()
        self._grid.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.close_bar()
        else:
            super().keyPressEvent(event)

    def _pattern(self) -> re.Pattern[str]:
        return search.search_pattern(
            self.sought.text(), match_case=self.match_case.isChecked(), whole_cell=self.whole_cell.isChecked()
        )

    def find_next(self) -> None:
        table = self._grid.session.table
        pattern = self._pattern()
        if table is None or not self.sought.text():
            return
        here = self._grid.currentIndex()
        work = partial(search.next_match, table, pattern, here.row(), here.column())
        self._grid.session.work_out("find", work, self._show)

    def find_again(self) -> None:
        if self.sought.text():
            self.show()  # it says which match this is
            self.find_next()
        else:
            self.open_bar()

    def _show(self, found: search.Found | None) -> None:
        self.outcome.setText(f"{found.number:,} of {found.count:,}" if found else "Not found")
        if found:
            self._grid.go_to(found.row, found.column)

    def replace_one(self) -> None:
        model = self._grid.table_model
        here = self._grid.currentIndex()
        if self.sought.text() and here.isValid():
            entry = model.entry(here.row(), here.column())
            # Given as a function, the replacement keeps its backslashes.
            model.setData(here, self._pattern().sub(lambda _: self.replacement.text(), entry))
            self.find_next()

    def replace_all(self) -> None:
        pattern = self._pattern()
        replacement = self.replacement.text()
        count = 0

        def replaced(table: Table) -> Table:
            nonlocal count
            edited, count = search.replace_all(table, pattern, replacement)
            return edited if count else table

        if self.sought.text():
            self._grid.session.edit_in_bulk(
                "Replace all", replaced, lambda: self.outcome.setText(f"Replaced in {counted(count, 'cell')}")
            )
