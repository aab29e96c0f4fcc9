"""A bar of tabs that puts those it has no room for into a menu."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QMenu, QSizePolicy, QTabBar, QToolButton, QWidget

from cadesk.ui.widgets.basic import action, menu_text
from cadesk.ui.widgets.layouts import row


class FoldingTabs(QWidget):
    """The first tabs and the current one stay in sight."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self.bar = QTabBar()
        self.bar.setAccessibleName(name)
        self.bar.setDrawBase(False)
        self.bar.setExpanding(False)
        self.bar.setElideMode(Qt.TextElideMode.ElideNone)
        self.bar.currentChanged.connect(self._fold)
        self._widths: list[int] = []
        self._more = QToolButton(autoRaise=True)
        self._more.setText("More ▾")
        self._more.setAccessibleName(f"More {name.lower()}")
        self._more.clicked.connect(self._show_menu)
        self.setLayout(row(self.bar, self._more, None, spacing=0))
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self._more.hide()

    def set_titles(self, titles: Sequence[str], current: int) -> None:
        """Without any signal."""
        bar = self.bar
        bar.blockSignals(True)
        while bar.count():
            bar.removeTab(0)
        for title in titles:
            bar.addTab(menu_text(title))
        bar.setCurrentIndex(current)
        bar.blockSignals(False)
        self._widths = [bar.tabSizeHint(at).width() for at in range(bar.count())]
        self._fold()

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self._fold()

    def _fold(self) -> None:
        current = self.bar.currentIndex()
        all_fit = sum(self._widths) <= self.width()
        room = self.width() if all_fit else self.width() - self._more.sizeHint().width()
        if current >= 0:
            room -= self._widths[current]
        for at, width in enumerate(self._widths):
            if at != current:
                room -= width
            if self.bar.isTabVisible(at) != (at == current or room >= 0):
                self.bar.setTabVisible(at, at == current or room >= 0)
        self._more.setVisible(not all_fit)
        self.bar.updateGeometry()

    def _show_menu(self) -> None:
        menu = QMenu(self)
        for at in range(self.bar.count()):
            if not self.bar.isTabVisible(at):
                menu.addAction(action(menu, self.bar.tabText(at), partial(self._choose, at)))
        menu.aboutToHide.connect(menu.deleteLater)
        menu.popup(self._more.mapToGlobal(self._more.rect().bottomLeft()))

    def _choose(self, at: int) -> None:
        self.bar.setTabVisible(at, True)
        self.bar.setCurrentIndex(at)
