"""The bars that open above a plot: one to find a point, and one for the page."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QWidget

from cadesk.ui.plots.editing.editor import Editor
from cadesk.ui.plots.editing.style_form import StyleControls
from cadesk.ui.plots.finder import Finder
from cadesk.ui.widgets.basic import label, tooltip
from cadesk.ui.widgets.layouts import row

_FINDER_WIDTH_IN_DIGITS = 36


class FindPointBar(QWidget):
    closed = Signal()

    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self.finder = Finder(editor)
        self.finder.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * _FINDER_WIDTH_IN_DIGITS))
        layout = row(self.finder, self.finder.outcome, margin=4, spacing=10)
        layout.setStretch(1, 1)
        self.setLayout(layout)
        self.setFocusProxy(self.finder)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Escape, Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.closed.emit()
        else:
            super().keyPressEvent(event)


class PageBar(QWidget):
    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self.controls = StyleControls(editor.change, self)
        spins = self.controls.spins
        combos = self.controls.combos.values()
        shown = [spins["width_mm"], spins["height_mm"], spins["font_size"], *combos]
        for control in shown:
            control.setToolTip(tooltip(control.accessibleName()))
        layout = row(
            self.controls.styles,
            spins["width_mm"],
            label("×", wrap=False),
            spins["height_mm"],
            spins["font_size"],
            *combos,
            *self.controls.boxes.values(),
            margin=4,
            spacing=5,
        )
        for combo in combos:
            combo.setMinimumContentsLength(4)
            layout.setStretchFactor(combo, 1)
        self.setLayout(layout)
