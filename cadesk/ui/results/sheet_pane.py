"""What the tabs that show a result table share."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QMenu, QPushButton

from cadesk.results.parts.tests import TESTS, QuickTests
from cadesk.results.sheet import Sheet, SheetMaker
from cadesk.tables.table import table_from_matrix
from cadesk.ui.session.session import Session
from cadesk.ui.widgets.basic import action, label
from cadesk.ui.widgets.lazy_pane import LazyPane
from cadesk.ui.widgets.sheet_view import NO_SHEET, SheetView


class SheetPane(LazyPane):
    csv_wanted = Signal(object)

    def __init__(self, session: Session, name: str) -> None:
        super().__init__()
        self.session = session
        self.view = SheetView(name)
        self.caption = label(muted=True)
        self.view.picked.connect(session.select)
        self.view.refused.connect(session.refused)
        session.selection_changed.connect(lambda: self.view.highlight(session.selection))
        menu = QMenu(self)
        for text, chosen in (
            ("Copy for a spreadsheet", self.view.copy),
            ("Copy for Word", self.view.copy_formatted),
            ("Copy as LaTeX", self.view.copy_latex),
            ("Save as CSV…", lambda: self.csv_wanted.emit(self.view.selected_sheet())),
            ("Add to the project as a table", self._add_as_table),
        ):
            menu.addAction(action(self, text, chosen))
        self.use = QPushButton("Use this table")
        self.use.setMenu(menu)
        self.view.addActions(menu.actions())
        self.view.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)

    def table_name(self) -> str:
        return self.view.accessibleName()

    def show_sheet(self, sheet: Sheet) -> None:
        self.view.show_sheet(sheet)
        self.view.highlight(self.session.selection)
        self.caption.setText(sheet.caption)
        self.use.setEnabled(bool(sheet.rows))

    def make_sheet(self, title: str, maker: SheetMaker) -> None:
        """The quick tests can take a second. Meanwhile the last table stays, dimmed."""
        session = self.session
        lane = f"sheet of {self.view.accessibleName()}"
        quick = session.result.part(QuickTests) if session.result and title == TESTS else None
        if quick is None or quick.tests.is_done:
            self.view.setEnabled(session.problem is None)
            session.work_out(lane, maker, self.show_sheet)
            return
        self.view.setEnabled(False)
        session.worker.submit(
            lane, quick.tests, lambda _: self.refresh(), lambda _: self.show_sheet(NO_SHEET)
        )

    def _add_as_table(self) -> None:
        sheet = self.view.selected_sheet()
        made = partial(
            table_from_matrix, self.table_name(), sheet.corner, sheet.rows, sheet.columns, sheet.values
        )
        self.session.work_out(
            "table", made, lambda table: self.session.attempt("Add table", lambda old: old.add_table(table))
        )
