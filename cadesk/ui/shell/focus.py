"""What Cut, Copy, Paste, Clear and Select all mean for the part of the window that has the focus."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import (
    QAbstractItemView,
    QAbstractSpinBox,
    QApplication,
    QLineEdit,
    QMenuBar,
    QPlainTextEdit,
    QTableView,
    QWidget,
)
from shiboken6 import isValid

from cadesk.base.messages import InputError
from cadesk.base.records import record
from cadesk.formats.writing.text_tables import delimited
from cadesk.ui.editor.commands import TableCommands
from cadesk.ui.exporting.exporter import Exporter
from cadesk.ui.importing.importer import Importer
from cadesk.ui.results.sheet_pane import SheetPane
from cadesk.ui.shell.panes import Panes
from cadesk.ui.widgets.sheet_view import selected_lines

Command = Callable[[], object] | None
MAX_COPIED_LINES = 20_000


@record(kw_only=True)
class EditCommands:
    """A command that is None does not apply, and is greyed in the menu."""

    cut: Command = None
    copy: Command = None
    copy_with_labels: Command = None
    paste: Command = None
    clear: Command = None
    select_all: Command = None


class Focus(QObject):
    moved = Signal()

    def __init__(
        self, window: QWidget, *, panes: Panes, cells: TableCommands, importer: Importer, exporter: Exporter
    ) -> None:
        super().__init__(window)
        self._window = window
        self._session = panes.session
        self._panes = panes
        self._importer = importer
        self._exporter = exporter
        self._cells = cells
        self._before_menu_bar: QWidget | None = None
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._follow)

    def is_in_grid(self) -> bool:
        return self._holds_focus(self._panes.grid)

    def commands(self) -> EditCommands:
        panes = self._panes
        widget = self._widget()
        if self._session.table is None:
            return EditCommands(paste=self._importer.paste_table)
        if widget is None or not widget.isVisible():
            return EditCommands()
        if isinstance(widget, QAbstractSpinBox):
            widget = widget.findChild(QLineEdit) or widget
        if isinstance(widget, QLineEdit | QPlainTextEdit):
            return _for_text(widget)
        if self._holds_focus(panes.grid):
            return self._for_cells()
        if self._holds_focus(panes.notes):
            return EditCommands(copy=panes.notes.page.copy_text, select_all=panes.notes.page.selectAll)
        if self._holds_focus(panes.reading):
            return EditCommands(copy=panes.reading.copy_text)
        if self._holds_focus(panes.plots):
            return EditCommands(copy=self._exporter.copy_figure if self._session.result else None)
        for pane in panes.sheet_panes:
            if self._holds_focus(pane):
                return _for_results(pane)
        if isinstance(widget, QAbstractItemView):
            return EditCommands(copy=partial(self._copy_lines, widget), select_all=widget.selectAll)
        return EditCommands()

    def _widget(self) -> QWidget | None:
        """Alt lends the focus to the menu bar, but the commands are meant for the lender."""
        widget = self._window.focusWidget()
        if not isinstance(widget, QMenuBar):
            return widget
        lender = self._before_menu_bar
        return lender if lender is not None and isValid(lender) else None

    def _holds_focus(self, part: QWidget) -> bool:
        widget = self._widget()
        return widget is not None and part.isVisible() and part.isAncestorOf(widget)

    def _follow(self, _old: QWidget | None, new: QWidget | None) -> None:
        if new is not None and new.window() is self._window:
            self._before_menu_bar = self._widget()
            self.moved.emit()

    def _for_cells(self) -> EditCommands:
        cells = self._cells
        in_view = self._panes.on_selection
        return EditCommands(
            cut=in_view(cells.cut),
            copy=cells.copy,
            copy_with_labels=partial(cells.copy, with_labels=True),
            paste=in_view(cells.paste),
            clear=in_view(cells.clear),
            select_all=self._panes.grid.selectAll,
        )

    def _copy_lines(self, view: QAbstractItemView) -> None:
        """The selected lines of a list, such as that of the variables."""
        model = view.model()
        if isinstance(view, QTableView):
            rows, every_column = selected_lines(view)
            columns = [column for column in every_column if not view.isColumnHidden(column)]
            columns = [column for column in columns if not view.isColumnHidden(column)]
            if len(rows) > MAX_COPIED_LINES:
                limit = f"At most {MAX_COPIED_LINES:,} lines can be copied at once."
                self._session.refused.emit(InputError(limit))
                return
            lines = [[str(model.index(row, column).data() or "") for column in columns] for row in rows]
        else:
            lines = [[str(index.data() or "")] for index in view.selectionModel().selectedIndexes()]
        if lines:
            QGuiApplication.clipboard().setText(delimited(lines, "\t"))


def _for_text(box: QLineEdit | QPlainTextEdit) -> EditCommands:
    reading = EditCommands(copy=box.copy, select_all=box.selectAll)
    if box.isReadOnly():
        return reading
    insert = box.insert if isinstance(box, QLineEdit) else box.insertPlainText
    return replace(reading, cut=box.cut, paste=box.paste, clear=partial(insert, ""))


def _for_results(pane: SheetPane) -> EditCommands:
    view = pane.view
    if not (view.isVisible() and view.isEnabled()):
        return EditCommands()
    return EditCommands(copy=view.copy, copy_with_labels=view.copy, select_all=view.selectAll)
