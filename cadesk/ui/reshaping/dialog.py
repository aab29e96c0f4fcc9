"""Reshaping with a preview. OK adds the new table with its analysis, as one undo step."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QTableView, QWidget

from cadesk.base.destinations import ShowPlot
from cadesk.base.messages import InputError, counted
from cadesk.tables.editing.reshape import Reshaped
from cadesk.ui.reshaping.guides import Guide
from cadesk.ui.session.session import Session
from cadesk.ui.widgets.banner import Banner
from cadesk.ui.widgets.basic import label, ok_button, ok_cancel
from cadesk.ui.widgets.headers import install_headers
from cadesk.ui.widgets.layouts import pane, row, stack
from cadesk.ui.widgets.picker import Picker
from cadesk.ui.widgets.table_preview import PreviewModel

_LANE = "reshape"


class ReshapeDialog(QDialog):
    def __init__(self, session: Session, guide: type[Guide], parent: QWidget) -> None:
        super().__init__(parent)
        table = session.table
        assert table is not None
        self.setWindowTitle(guide.title)
        self._session = session
        self.guide = guide(table)
        self.picker = Picker("Columns", ordered=guide.is_ordered)
        self._made: Reshaped | None = None
        columns = [column for column in table.data_columns if column.level_count]
        self.picker.offer(
            ((column.key, table.column_label(column)) for column in columns),
            [column.key for column in columns if column.holds_numbers or not guide.wants_numbers],
        )
        self.view = QTableView()
        self.banner = Banner()
        self._size = label(muted=True)
        self.view.setAccessibleName("Preview")
        self.view.setTabKeyNavigation(False)
        install_headers(self.view, Qt.AlignmentFlag.AlignHCenter)
        self._buttons = ok_cancel(self, "Add the table")
        controls = pane(stack(label(guide.advice, muted=True), self.picker, self.guide, spacing=8))
        controls.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 46))
        self.setLayout(
            stack(
                row(controls, stack(self.banner, self.view, self._size), spacing=14),
                self._buttons,
                margin=12,
                spacing=10,
            )
        )
        self.resize(1000, 560)
        self.picker.changed.connect(self._preview)
        self.guide.changed.connect(self._preview)
        self._preview()

    def _set_made(self, made: Reshaped | None) -> None:
        self._made = made
        ok_button(self._buttons).setEnabled(made is not None)

    def _preview(self) -> None:
        self._set_made(None)
        columns = [column for key in self.picker.chosen if (column := self.guide.table.column(key))]
        try:
            work = self.guide.work(columns)
        except InputError as error:
            self._session.worker.drop(_LANE)
            self._failed(error)
            return
        self._session.worker.submit(_LANE, lambda _: work(), self._show, self._failed)

    def _failed(self, error: InputError) -> None:
        self.banner.say(error.message, "error")
        self.view.setEnabled(False)
        self._size.setText("")

    def _show(self, made: Reshaped) -> None:
        table = made.table
        old = self.view.model()
        self._set_made(made)
        self.view.setModel(PreviewModel(table, self))
        self.view.setEnabled(True)
        if old:
            old.deleteLater()
        self.banner.say("\n".join(table.notes), "info")
        self._size.setText(
            f"A new table of {counted(table.height, 'case')} and "
            f"{counted(len(table.data_columns), 'column')}. The present one stays."
        )

    def accept(self) -> None:
        if self._made:
            self._session.change(
                "Reshape", self._session.project.add_analysed(self._made.table, self.guide.spec(self._made))
            )
            self._session.editor_wanted.emit(ShowPlot(self.guide.first_plot))
            super().accept()

    def done(self, outcome: int) -> None:
        self._session.worker.drop(_LANE)
        super().done(outcome)
