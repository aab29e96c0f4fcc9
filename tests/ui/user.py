"""Drives the window with clicks and keys."""

import numpy as np
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QContextMenuEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QComboBox, QDialog, QLineEdit, QWidget

from cadesk.figures.description import Markers
from cadesk.project.document import Document
from cadesk.ui.shell.window import MainWindow
from cadesk.ui.widgets.item_lists import items
from tests.support import cells

LEFT, PLAIN = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
SHIFT, CONTROL = Qt.KeyboardModifier.ShiftModifier, Qt.KeyboardModifier.ControlModifier


class User:
    def __init__(self, qtbot, project):
        self.qtbot, self.window = qtbot, MainWindow()
        self.session = self.window.session
        self.is_patient = True  # whether each step waits for the background work that it starts
        self.window.showNormal()
        self.window.resize(1280, 720)
        if project:
            self.session.open(Document(project))
        self.settle()

    def leave(self):
        self.window.panes.grid.finish_typing()  # as closing does; later it would start a solution
        self.session.worker.shut_down()
        for dialog in self.window.findChildren(QDialog):
            dialog.close()
        self.window.hide()
        self.window.deleteLater()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    @property
    def dialog(self):
        return QApplication.activeModalWidget()

    @property
    def cells(self):
        return cells(self.session.table)

    @property
    def headline(self):
        panel = self.window.panes.options
        return f"{panel.headline.text()} {panel.statistics.text()}"

    def settle(self):
        QApplication.processEvents()
        if self.is_patient:
            self.qtbot.waitUntil(lambda: not self.session.worker.is_busy, timeout=30_000)
        front = self.dialog or self.window
        if front.isVisible() and not front.isActiveWindow() and not QApplication.activePopupWidget():
            front.activateWindow()
            self.qtbot.waitUntil(front.isActiveWindow)
        QApplication.processEvents()

    def click(self, text):
        buttons = (self.dialog or self.window).findChildren(QAbstractButton)
        named = [
            b for b in buttons if b.isVisible() and text in (b.text().replace("&", ""), b.accessibleName())
        ]
        QTest.mouseClick(named[0], LEFT, pos=QPoint(8, named[0].height() // 2))
        self.settle()

    def control(self, name):
        return next(
            w
            for w in (self.dialog or self.window).findChildren(QWidget)
            if w.isVisible() and w.accessibleName() == name
        )

    def choose(self, name, text):
        combo: QComboBox = self.control(name)
        wanted = combo.findText(text)
        assert wanted >= 0
        QTest.mouseClick(combo, LEFT)
        view = combo.view()
        while view.currentIndex().row() != wanted:
            QTest.keyClick(view, Qt.Key.Key_Down if wanted > view.currentIndex().row() else Qt.Key.Key_Up)
        QTest.keyClick(view, Qt.Key.Key_Return)
        self.settle()

    def pick(self, name, *texts):
        view = self.control(name)
        for text in texts:
            item = next(item for item in items(view) if item.text().startswith(text))
            view.scrollToItem(item)
            QTest.mouseClick(view.viewport(), LEFT, pos=view.visualItemRect(item).center())
            self.settle()

    def press(self, *shortcuts):
        for shortcut in shortcuts:
            keys = QKeySequence(shortcut)[0]
            QTest.keyClick(
                QApplication.activePopupWidget() or QApplication.focusWidget() or self.window,
                keys.key(),
                keys.keyboardModifiers(),
            )
            self.settle()

    def type(self, text):
        for character in text:
            key = {"\t": Qt.Key.Key_Tab, "\n": Qt.Key.Key_Return}.get(character, character)
            QTest.keyClick(QApplication.activePopupWidget() or QApplication.focusWidget(), key)
        self.settle()

    def menu(self, *path):
        holder = QApplication.activePopupWidget() or self.window.menuBar()
        for text in path:
            action = next(a for a in holder.actions() if a.text().replace("&", "").startswith(text))
            assert action.isEnabled()
            submenu = action.menu()  # a context menu may be gone after the click
            QTest.mouseClick(holder, LEFT, pos=holder.actionGeometry(action).center())
            if holder := submenu:
                self.qtbot.waitUntil(holder.isVisible)
        self.settle()

    def tab(self, bar, text):
        at = [bar.tabText(at) for at in range(bar.count())].index(text)
        if bar.isTabVisible(at):
            QTest.mouseClick(bar, LEFT, pos=bar.tabRect(at).center())
        else:
            self.click(f"More {bar.accessibleName().lower()}")
            menu = QApplication.activePopupWidget()
            chosen = next(action for action in menu.actions() if action.text() == text)
            QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(chosen).center())
        self.settle()

    def line(self, name, text, modifier=PLAIN):
        """Click the line of a table view that starts with this text."""
        view = self.control(name)
        model = view.model()
        index = next(i for at in range(model.rowCount()) if (i := model.index(at, 0)).data() == text)
        view.scrollTo(index)
        QTest.mouseClick(view.viewport(), LEFT, modifier, view.visualRect(index).center())
        self.settle()

    def nudge(self, name, steps):
        """Click a spin box's arrows."""
        spin = self.control(name)
        for _ in range(abs(steps)):
            QTest.mouseClick(spin, LEFT, pos=QPoint(spin.width() - 6, 5 if steps > 0 else spin.height() - 5))
        self.settle()

    def fill(self, name, text):
        self.control(name).setFocus()
        self.press("Ctrl+A")
        self.type(text)

    def open(self, path):
        self.when_asked(path)
        self.press("Ctrl+O")

    def page(self, title):
        self.tab(self.window.panes.tabs.tabBar(), title)

    def plot(self, title):
        self.tab(self.window.panes.plots.tabs, title)
        self.window.panes.plots.view.viewport().repaint()
        return self.window.panes.plots.view.figure

    def cell(self, row, column, modifier=PLAIN):
        grid = self.window.panes.grid
        grid.scrollTo(index := grid.model().index(row, column))
        QTest.mouseClick(grid.viewport(), LEFT, modifier, grid.visualRect(index).center())
        self.settle()

    def cell_centre(self, row, column):
        grid = self.window.panes.grid
        return grid.visualRect(grid.model().index(row, column)).center()

    @property
    def active(self):
        index = self.window.panes.grid.currentIndex()
        return index.row(), index.column()

    @property
    def selected(self):
        """Each selected block as (top, left, bottom, right)."""
        areas = self.window.panes.grid.selectionModel().selection().toList()
        return [(area.top(), area.left(), area.bottom(), area.right()) for area in areas]

    @property
    def message(self):
        return self.window.banner.text.text() if self.window.banner.isVisible() else ""

    def is_offered(self, *path):
        """Whether the menu's command is enabled."""
        holder = self.window.menuBar()
        for text in path:
            action = next(a for a in holder.actions() if a.text().replace("&", "").startswith(text))
            holder = action.menu()
        return action.isEnabled()

    def pixel(self, xy):
        view = self.window.panes.plots.view
        view.viewport().repaint()
        return view.from_page.map(QPointF(*view.drawn.frame.to_pixels(np.array(xy, float)))).toPoint()

    def point(self, label):
        key = next(
            side.categories.key(label, "")
            for side in self.session.sides()
            if side.categories.has_label(label)
        )
        layers = (layer for layer in self.window.panes.plots.view.figure.layers if isinstance(layer, Markers))
        return next(self.pixel(layer.xy[layer.keys.index(key)]) for layer in layers if key in layer.keys)

    def text_in_plot(self, start):
        """Where a label, a title or an entry of the legend is drawn."""
        view = self.window.panes.plots.view
        view.viewport().repaint()
        spot = next(spot for spot in view.drawn.spots if spot.text.startswith(start))
        return view.from_page.map(spot.rect.center()).toPoint()

    def layer(self, name, tick=False):
        """Click a layer in the list, or its tick box."""
        view = self.control("Layers")
        (item,) = view.findItems(name, Qt.MatchFlag.MatchExactly | Qt.MatchFlag.MatchRecursive)
        view.scrollToItem(item)
        rect = view.visualItemRect(item)
        QTest.mouseClick(
            view.viewport(), LEFT, pos=QPoint(rect.left() + (9 if tick else 60), rect.center().y())
        )
        self.settle()

    def click_plot(self, where, modifier=PLAIN):
        QTest.mouseClick(self.window.panes.plots.view.viewport(), LEFT, modifier, where)
        self.settle()

    def right_click_plot(self, where):
        viewport = self.window.panes.plots.view.viewport()
        QApplication.sendEvent(
            viewport, QContextMenuEvent(QContextMenuEvent.Reason.Mouse, where, viewport.mapToGlobal(where))
        )

    def drag(self, *path, modifier=PLAIN):
        viewport = self.window.panes.plots.view.viewport()
        QTest.mousePress(viewport, LEFT, modifier, path[0])
        for where in path[1:]:
            QTest.qWait(20)  # pyqtgraph drops moves that come faster than 100 a second
            QTest.mouseMove(viewport, where)
        QTest.mouseRelease(viewport, LEFT, modifier, path[-1])
        self.settle()

    def when_asked_to_replace(self, path):
        self.when_asked(path, then="Yes")

    def when_asked(self, answer, then=None):
        """Answer the next blocking box: a path for a file dialog, or the text of a button."""
        before = self.dialog

        def respond():
            box = self.dialog  # PySide invalidates its children's wrappers once this one is dropped
            if box is before:
                QTimer.singleShot(10, self.window, respond)
                return
            if then:
                self.when_asked(then)
            if isinstance(answer, str):
                QTest.mouseClick(
                    next(b for b in box.findChildren(QAbstractButton) if b.text().replace("&", "") == answer),
                    LEFT,
                )
            else:
                name = box.findChild(QLineEdit, "fileNameEdit")
                name.setText(str(answer))
                QTest.keyClick(name, Qt.Key.Key_Return)

        QTimer.singleShot(0, self.window, respond)
