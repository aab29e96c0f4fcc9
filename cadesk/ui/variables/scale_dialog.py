"""Choosing the items of a scale."""

from PySide6.QtWidgets import QDialog, QWidget

from cadesk.analyses.inputs.cases.selection import columns_of
from cadesk.analyses.presets import scale_of
from cadesk.project.project import Analysis, Project
from cadesk.tables.editing.scale_items import likely_items, on_shared_steps, possible_items
from cadesk.tables.table import Table
from cadesk.ui.session.session import Session
from cadesk.ui.widgets.basic import label, ok_button, ok_cancel
from cadesk.ui.widgets.layouts import stack
from cadesk.ui.widgets.picker import Picker

_ABOVE = (
    "Tick the items that are meant to measure one thing. Those that run the other way are reversed for you."
)
_BELOW = "Afterwards, Analysis ▸ Add scores to the data gives each case its mean of these items."


class ScaleDialog(QDialog):
    def __init__(self, session: Session, table: Table, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Scale and reliability")
        self._session = session
        self._table = table
        self.picker = Picker("Items")
        choices = [(column.key, table.column_label(column)) for column in possible_items(table)]
        self.picker.offer(choices, [column.key for column in likely_items(table)])
        self._buttons = ok_cancel(self)
        self.setLayout(stack(label(_ABOVE), self.picker, label(_BELOW, muted=True), self._buttons, margin=12))
        self.resize(520, 500)
        self.picker.changed.connect(self._count_items)
        self.accepted.connect(self._add_analysis)
        self._count_items()

    def _count_items(self) -> None:
        ok_button(self._buttons).setEnabled(len(self.picker.chosen) > 1)

    def _add_analysis(self) -> None:
        keys = self.picker.chosen

        def added(project: Project) -> Project:
            table = project.tables_by_id[self._table.id]
            table = on_shared_steps(table, columns_of(table, keys))
            spec = scale_of(table, columns_of(table, keys))
            analysis = Analysis(name="Scale", table=table.id, spec=spec, is_named=True)
            return project.with_table(table).add_analysis(analysis)

        self._session.attempt("Add analysis", added)
