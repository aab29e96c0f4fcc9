"""Lines of lists: their keys, their tick boxes and their height."""

from typing import Any

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QFontMetricsF, QPalette
from PySide6.QtWidgets import QAbstractItemView, QListWidget, QListWidgetItem, QStyledItemDelegate

from cadesk.ui.widgets.basic import tooltip
from cadesk.ui.widgets.eliding import shortened
from cadesk.ui.widgets.theme import tint

KEY_ROLE = Qt.ItemDataRole.UserRole


def check_item(text: str, key: object, checked: bool) -> QListWidgetItem:
    item = QListWidgetItem(text)
    item.setData(KEY_ROLE, key)
    item.setToolTip(tooltip(text))
    set_checked(item, checked)
    return item


def is_checked(item: QListWidgetItem) -> bool:
    return item.checkState() == Qt.CheckState.Checked


def set_checked(item: QListWidgetItem, checked: bool) -> None:
    item.setCheckState(Qt.CheckState.Checked if checked else Qt.CheckState.Unchecked)


def items(widget: QListWidget) -> list[QListWidgetItem]:
    return [widget.item(at) for at in range(widget.count())]


class _Roomy(QStyledItemDelegate):
    def __init__(self, view: QAbstractItemView, extra: int, shortens: bool) -> None:
        super().__init__(view)
        self.extra = extra
        self.shortens = shortens

    def initStyleOption(self, option: Any, index: Any) -> None:
        super().initStyleOption(option, index)
        option.palette.setColor(QPalette.ColorRole.Base, tint("tick box"))
        if self.shortens:
            room = option.widget.viewport().width() - 2.5 * option.fontMetrics.height()  # less the tick box
            option.text = shortened(option.text, QFontMetricsF(option.font), room)

    def sizeHint(self, option: Any, index: Any) -> QSize:
        return super().sizeHint(option, index) + QSize(0, self.extra)


def roomy(view: QAbstractItemView, extra: int = 6, shortens: bool = False) -> None:
    """Taller lines. Spacing would leave gaps that take no clicks, and a style sheet ignores the theme."""
    view.setItemDelegate(_Roomy(view, extra, shortens))
