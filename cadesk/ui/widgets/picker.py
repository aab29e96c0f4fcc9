"""Choosing some of many categories or variables."""

from collections.abc import Collection, Iterable, Sequence

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QLineEdit, QListWidget, QListWidgetItem, QWidget

from cadesk.ui.widgets.basic import button, fitted, label
from cadesk.ui.widgets.item_lists import KEY_ROLE, check_item, is_checked, items, roomy, set_checked
from cadesk.ui.widgets.layouts import row, stack


class TickList(QListWidget):
    """A click anywhere on a line ticks it, and Shift extends that from the last one."""

    ticked = Signal()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        item = self.itemAt(event.position().toPoint())
        if item and event.button() == Qt.MouseButton.LeftButton:
            is_range = event.modifiers() & Qt.KeyboardModifier.ShiftModifier and self.currentRow() >= 0
            anchor = self.currentRow() if is_range else self.row(item)
            first, last = sorted((anchor, self.row(item)))
            self.setCurrentItem(item)
            self.tick((self.item(at) for at in range(first, last + 1)), not is_checked(item))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def mouseReleaseEvent(self, _event: QMouseEvent) -> None:
        pass

    def keyPressEvent(self, event: QKeyEvent) -> None:
        item = self.currentItem()
        if item and event.key() == Qt.Key.Key_Space:
            self.tick([item], not is_checked(item))
        else:
            super().keyPressEvent(event)

    def tick(self, chosen: Iterable[QListWidgetItem], checked: bool) -> None:
        for item in chosen:
            if not item.isHidden():
                set_checked(item, checked)
        self.ticked.emit()


class Picker(QWidget):
    """With `ordered`, the order of the list is part of the answer and can be changed."""

    changed = Signal()

    def __init__(self, name: str, ordered: bool = False) -> None:
        super().__init__()
        self.search = QLineEdit()
        self.list = TickList()
        self._count = label(muted=True, wrap=False)
        self.search.setPlaceholderText("Search")
        self.search.setAccessibleName(f"Search {name.lower()}")
        self.search.setClearButtonEnabled(True)
        self.search.textChanged.connect(self._filter)
        self.search.installEventFilter(self)
        self.list.setAccessibleName(name)
        self.list.setUniformItemSizes(True)
        roomy(self.list, shortens=True)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.ticked.connect(self._announce)
        self.setFocusProxy(self.list)
        buttons = [
            button("All", lambda: self._tick_shown(True)),
            button("None", lambda: self._tick_shown(False)),
        ]
        if ordered:
            up = button("↑", lambda: self._move(-1), "Move the highlighted category up")
            up.setAccessibleName("Move up")
            down = button("↓", lambda: self._move(1), "Move the highlighted category down")
            down.setAccessibleName("Move down")
            buttons += [up, down, button("Reverse", self._reverse)]
        for one in buttons:
            fitted(one).setAccessibleName(one.accessibleName() or one.text())
        self.setLayout(stack(self.search, self.list, row(*buttons, None, self._count, spacing=4), spacing=4))

    def offer(self, choices: Iterable[tuple[str, str]], chosen: Sequence[str]) -> None:
        """`choices` are (key, label). The chosen ones fill their places in the order given."""
        labels = dict(choices)
        order = iter(chosen)
        is_chosen = set(chosen)
        self.list.clear()
        for key in labels:
            shown = next(order) if key in is_chosen else key
            self.list.addItem(check_item(labels[shown], shown, key in is_chosen))
        self._filter()
        self._show_count()

    @property
    def chosen(self) -> tuple[str, ...]:
        return tuple(item.data(KEY_ROLE) for item in items(self.list) if is_checked(item))

    def tick_only(self, keys: Collection[str]) -> None:
        self.search.clear()
        for item in items(self.list):
            set_checked(item, item.data(KEY_ROLE) in keys)
        self._announce()

    def eventFilter(self, _watched: object, event: QEvent) -> bool:
        """Enter in the search box ticks what was found, and does not close the dialog."""
        is_enter = isinstance(event, QKeyEvent) and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if not (is_enter and event.type() == QEvent.Type.KeyPress and self.search.text()):
            return False
        exact = [item for item in items(self.list) if item.text().casefold() == self.search.text().casefold()]
        self.list.tick(exact or items(self.list), True)
        self.search.clear()
        return True

    def _filter(self) -> None:
        sought = self.search.text().casefold()
        for item in items(self.list):
            item.setHidden(sought not in item.text().casefold())

    def _tick_shown(self, checked: bool) -> None:
        self.list.tick(items(self.list), checked)

    def _move(self, by: int) -> None:
        at = self.list.currentRow()
        if at >= 0 and 0 <= at + by < self.list.count():
            self.list.insertItem(at + by, self.list.takeItem(at))
            self.list.setCurrentRow(at + by)
            self._announce()

    def _reverse(self) -> None:
        for item in [self.list.takeItem(at) for at in reversed(range(self.list.count()))]:
            self.list.addItem(item)
        self._filter()
        self._announce()

    def _show_count(self) -> None:
        self._count.setText(f"{len(self.chosen):,} of {self.list.count():,}")

    def _announce(self) -> None:
        self._show_count()
        self.changed.emit()
