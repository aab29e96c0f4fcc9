"""The Results tab, and what the other panes of tables share with it."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QListWidget, QMenu, QPushButton, QWidget

from cadesk.results.parts.tests import TESTS, QuickTests
from cadesk.results.sheet import Sheet, SheetMaker
from cadesk.tables.table import table_from_matrix
from cadesk.ui.session.session import Session
from cadesk.ui.widgets.basic import (
    action,
    items,
    label,
    roomy,
    row,
    stack,
)
from cadesk.ui.widgets.sheet_view import NO_SHEET, SheetView


class LazyPane(QWidget):
    """Fills itself only while it can be seen."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session

    def refresh(self) -> None:
        if self.isVisible():
            self.fill()

    def fill(self) -> None:
        raise NotImplementedError

    def showEvent(self, _event: QShowEvent) -> None:
        self.fill()


class SheetPane(LazyPane):
    csv_wanted = Signal(object)

    def __init__(self, session: Session, name: str) -> None:
        super().__init__(session)
        self.view, self.caption = SheetView(name), label(muted=True)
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
        session, lane = self.session, f"sheet of {self.view.accessibleName()}"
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


class TablesPane(SheetPane):
    def __init__(self, session: Session) -> None:
        super().__init__(session, "Result table")
        self.titles = QListWidget()
        self.titles.setAccessibleName("Result tables")
        roomy(self.titles, 4)
        self.titles.setFixedWidth(self.fontMetrics().horizontalAdvance("Supplementary categories") + 40)
        self._makers: dict[str, SheetMaker] = {}
        self.wanted = ""
        self.titles.currentTextChanged.connect(self._choose)
        footer = row(self.caption, self.use)
        footer.setStretch(0, 1)
        self.setLayout(row(self.titles, stack(self.view, footer, spacing=4), margin=4))
        session.shown.connect(self.refresh)
        session.changed.connect(lambda: self.view.setEnabled(session.problem is None))

    def table_name(self) -> str:
        return self.titles.currentItem().text()

    def fill(self) -> None:
        method, result = self.session.method, self.session.result
        self._makers = method.sheets(result) if method and result else {}
        titles = list(self._makers)
        usual = [result.words.main_table] if result else []
        shown = self.wanted if self.wanted in titles else "".join(usual)
        self.titles.blockSignals(True)
        if titles != [item.text() for item in items(self.titles)]:
            self.titles.clear()
            self.titles.addItems(titles)
        self.titles.setCurrentRow(titles.index(shown) if shown else -1)
        self.titles.blockSignals(False)
        self.make_sheet(shown, self._makers[shown] if shown else lambda: NO_SHEET)

    def hideEvent(self, _event: QHideEvent) -> None:
        if self.session.is_large:  # the scores of a million cases are a tenth of a gigabyte
            self._makers = {}
            self.show_sheet(NO_SHEET)

    def _choose(self, title: str) -> None:
        if title in self._makers:
            self.wanted = title
            self.make_sheet(title, self._makers[title])
