"""The buttons beside the plot's tabs, and the bars that they open."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QMenu, QToolButton, QWidget

from cadesk.ui.plots.bars import FindPointBar, PageBar
from cadesk.ui.plots.editing.editor import Editor
from cadesk.ui.plots.editing.figure_menu import add_drawing_commands
from cadesk.ui.plots.view import Tool
from cadesk.ui.widgets.basic import tooltip
from cadesk.ui.widgets.layouts import pane, row, stack
from cadesk.ui.widgets.theme import set_icon


def _button(name: str, tip: str, is_switch: bool = True) -> QToolButton:
    button = QToolButton(autoRaise=True)
    button.setCheckable(is_switch)
    button.setAccessibleName(name)
    button.setToolTip(tooltip(f"{name}\n{tip}"))
    return button


class PlotTools(QWidget):
    """`bars` is for the pane to place."""

    opened = Signal()

    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._editor = editor
        self.search = _button("Find point", "Select a point by typing its name.")
        self.lasso = _button("Lasso", "Drag around points to select them. Holding Shift does the same.")
        self.draw = _button(
            "Write on the figure", "Titles, names for the ends of axes, text and arrows.", False
        )
        self.fit = _button("Show all", "Undo zooming and panning. A double click does the same.", False)
        self.page = _button("Page view", "Show the figure on its page, as it will be exported.")
        self.enlarge = _button("Enlarge", "Give the plot the whole height of the window.")
        self._icons = {
            "find": self.search,
            "lasso": self.lasso,
            "text": self.draw,
            "fit": self.fit,
            "page": self.page,
            "enlarge": self.enlarge,
        }
        self.setLayout(row(*self._icons.values(), spacing=0))
        self._find_bar = FindPointBar(editor)
        self._page_bar = PageBar(editor)
        self.bars = pane(stack(self._page_bar, self._find_bar, spacing=0))
        self._find_bar.hide()
        self._page_bar.hide()
        self._connect()

    def _connect(self) -> None:
        plot = self._editor.plot
        drawing = QMenu(self.draw)
        add_drawing_commands(self._editor, drawing)
        self.draw.clicked.connect(lambda: drawing.popup(self.draw.mapToGlobal(self.draw.rect().bottomLeft())))
        self.fit.clicked.connect(plot.fit)
        self.lasso.clicked.connect(lambda is_on: plot.take_tool(Tool.LASSO if is_on else Tool.POINTER))
        plot.tool_changed.connect(lambda: self.lasso.setChecked(plot.tool is Tool.LASSO))
        self.search.toggled.connect(self._show_finder)
        self._find_bar.closed.connect(self.search.toggle)
        self.page.toggled.connect(self._show_page_bar)

    def find_point(self) -> None:
        self.search.setChecked(True)
        self._show_finder(True)

    def _show_finder(self, is_shown: bool) -> None:
        self._find_bar.setVisible(is_shown)
        if is_shown:
            self._find_bar.setFocus()
            self._find_bar.finder.selectAll()
        else:
            self._editor.plot.setFocus()

    def _show_page_bar(self, is_shown: bool) -> None:
        self._page_bar.setVisible(is_shown)
        if is_shown:
            self.opened.emit()

    def refresh(self) -> None:
        has_figure = self._editor.kind() is not None
        for name, button in self._icons.items():
            set_icon(button, name)
            button.setEnabled(has_figure or button.isChecked())
        self._page_bar.setEnabled(has_figure)
        if self.page.isChecked():
            self._page_bar.controls.show_view(self._editor.view)
