"""The list of a workbook's other sheets, to be opened along with the one in the preview."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox, QListWidget, QListWidgetItem, QWidget

from cadesk.ui.widgets.item_lists import KEY_ROLE, check_item, is_checked, items, roomy, set_checked
from cadesk.ui.widgets.layouts import stack

_MOST_LINES = 4


class SheetChoice(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._list = QListWidget()
        self._list.setAccessibleName("Also open")
        self._list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._list.setSizeAdjustPolicy(QListWidget.SizeAdjustPolicy.AdjustIgnored)
        roomy(self._list, extra=4, shortens=True)
        self._all = QCheckBox("All of these")
        self._all.clicked.connect(self._tick_all)
        self._list.itemChanged.connect(self._ticked)
        self.setLayout(stack(self._list, self._all, spacing=2))

    @property
    def chosen(self) -> list[str]:
        return [item.data(KEY_ROLE) for item in items(self._list) if is_checked(item)]

    def offer(self, names: Sequence[str]) -> None:
        """Those that were ticked stay so."""
        chosen = self.chosen
        self._list.clear()
        for name in names:
            self._list.addItem(check_item(name, name, name in chosen))
        lines = min(len(names), _MOST_LINES)
        self._list.setFixedHeight(lines * max(self._list.sizeHintForRow(0), 0) + 2 * self._list.frameWidth())
        self._all.setVisible(len(names) > 1)
        self._ticked()

    def _tick_all(self, is_ticked: bool) -> None:
        for item in items(self._list):
            set_checked(item, is_ticked)

    def _ticked(self, _item: QListWidgetItem | None = None) -> None:
        self._all.setChecked(len(self.chosen) == self._list.count())
        self.changed.emit()
