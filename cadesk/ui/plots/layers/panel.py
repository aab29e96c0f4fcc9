"""The layers of the figure in view: tick one to show it, and choose it to change its labels and look."""

from functools import partial

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, Qt, QTimer, Signal
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import (
    QFrame,
    QSizePolicy,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from cadesk.figures.description import Listed
from cadesk.figures.styling.edits import with_entry_name, with_layer_shown
from cadesk.ui.plots.editing.choices import swatch
from cadesk.ui.plots.editing.editor import Editor
from cadesk.ui.plots.layers.form import LayerForm
from cadesk.ui.render.style import figure_style
from cadesk.ui.widgets.basic import label, tooltip
from cadesk.ui.widgets.keys import edit_on_f2
from cadesk.ui.widgets.layouts import row, stack
from cadesk.ui.widgets.theme import is_dark, tint

_MOST_UNFOLDED = 6
_LEAST_HEIGHT_IN_LINES = 19
_Check = Qt.CheckState


class _WithTickBoxes(QStyledItemDelegate):
    """In the dark, a box without a tick shows only by its fill."""

    def initStyleOption(
        self, option: QStyleOptionViewItem, index: QModelIndex | QPersistentModelIndex
    ) -> None:
        super().initStyleOption(option, index)
        option.palette.setColor(QPalette.ColorRole.Base, tint("tick box"))


class LayersPanel(QWidget):
    used = Signal()

    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._editor = editor
        self._lines: dict[str, Listed] = {}
        self._items: dict[str, QTreeWidgetItem] = {}
        self._shown_as: tuple[object, ...] = ()
        self.list = QTreeWidget()
        self.list.setItemDelegate(_WithTickBoxes(self))
        self.list.setHeaderHidden(True)
        self.list.setIndentation(12)
        self.list.setAccessibleName("Layers")
        self.list.setFrameShape(QFrame.Shape.NoFrame)
        self.list.setMinimumHeight(4 * self.fontMetrics().height())
        self.list.setExpandsOnDoubleClick(False)
        edit_on_f2(self.list)
        self.form = LayerForm(editor)
        heading = row(label("Layers", bold=True), margin=5)
        self.setLayout(stack(heading, self.list, self.form, spacing=0))
        # Room is kept for the form, or the list would move under the pointer as that appears.
        self.setMinimumHeight(_LEAST_HEIGHT_IN_LINES * self.fontMetrics().height())
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Ignored)
        self.form.hide()
        # Later, because the edit may build the list anew while Qt still holds the item.
        self.list.itemChanged.connect(lambda: QTimer.singleShot(0, self, self._read_items))
        self.list.currentItemChanged.connect(self._show_form)
        self.list.itemClicked.connect(self.used)

    def refresh(self) -> None:
        figure = self._editor.plot.figure
        lines = {line.entry: line for line in (figure.listed if figure else ())}
        shown_as = (tuple(lines.values()), self._editor.view.colours, is_dark(), self._is_plot_dark)
        if shown_as != self._shown_as:
            self._shown_as = shown_as
            self._lines = lines
            self.list.blockSignals(True)
            if list(lines) != list(self._items):
                self._build()
            self._fill()
            self.list.blockSignals(False)
        self.list.setEnabled(bool(lines))
        self._show_form()

    def choose(self, entry: str) -> None:
        if entry in self._items:
            self.list.setCurrentItem(self._items[entry])

    @property
    def _is_plot_dark(self) -> bool:
        """A page is white in any theme, and the swatches must have its colours."""
        return is_dark() and self._editor.plot.page_size is None

    @property
    def _current(self) -> str | None:
        return next((entry for entry, item in self._items.items() if item is self.list.currentItem()), None)

    def _build(self) -> None:
        current = self._current
        self._items = {}
        self.list.clear()
        for entry, line in self._lines.items():
            holder = self._items.get(line.within)
            item = QTreeWidgetItem(self.list) if holder is None else QTreeWidgetItem(holder)
            if line.shape:
                item.setFlags(item.flags() | Qt.ItemFlag.ItemIsEditable)
            self._items[entry] = item
        for item in self._items.values():
            item.setExpanded(item.childCount() <= _MOST_UNFOLDED)
        self.list.setRootIsDecorated(any(line.within for line in self._lines.values()))
        if current:
            self.choose(current)

    def _fill(self) -> None:
        style = figure_style(self._editor.view, self._is_plot_dark)
        paper = style.background if is_dark() != style.is_dark else None
        for entry, line in self._lines.items():
            item = self._items[entry]
            item.setText(0, line.name)
            item.setToolTip(0, tooltip(line.name))
            item.setIcon(0, swatch(style.colour(line.ink), line.shape, line.hollow, paper))
            item.setCheckState(0, _Check.Checked if line.is_shown else _Check.Unchecked)

    def _show_form(self) -> None:
        line = self._lines.get(self._current or "")
        self.form.setVisible(line is not None and line.is_shown)
        if line and line.is_shown:
            self.form.show_layer(line)

    def _read_items(self) -> None:
        for entry, line in self._lines.items():
            item = self._items[entry]
            is_ticked = item.checkState(0) == _Check.Checked
            if is_ticked != line.is_shown:
                step = "Show layer" if is_ticked else "Hide layer"
                self._editor.change(step, partial(with_layer_shown, entry=entry, is_shown=is_ticked))
                return
            if item.text(0) != line.name:
                name = item.text(0).strip()
                item.setText(0, line.name)
                self._editor.change("Rewrite text", partial(with_entry_name, entry=entry, name=name))
                return
