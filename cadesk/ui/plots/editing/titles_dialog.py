"""The figure's title, its axes' titles and the names of their ends, in one place."""

from PySide6.QtWidgets import QDialog, QFormLayout, QLineEdit, QWidget

from cadesk.figures.description import Axis, Figure
from cadesk.figures.kind import FigureKind
from cadesk.figures.styling.edits import with_axis_ends
from cadesk.figures.view import View
from cadesk.results.result import Result
from cadesk.ui.plots.editing.editor import Editor
from cadesk.ui.widgets.basic import label, ok_cancel
from cadesk.ui.widgets.help import show_dialog
from cadesk.ui.widgets.layouts import row, stack


def _box(name: str, text: str, example: str = "") -> QLineEdit:
    box = QLineEdit(text, placeholderText=example)
    box.setAccessibleName(name)
    box.setCursorPosition(0)
    return box


class _AxisFields:
    def __init__(self, axis: Axis, is_upright: bool, form: QFormLayout) -> None:
        self._axis = axis
        self._is_upright = is_upright
        name = "Up" if is_upright else "Across"
        low, high = ("Bottom end", "Top end") if is_upright else ("Left end", "Right end")
        self._title = _box(f"Title {name.lower()}", axis.title, "The usual title")
        form.addRow(name, self._title)
        if axis.number is not None:
            self._low = _box(low, axis.ends[0], low)
            self._high = _box(high, axis.ends[1], high)
            form.addRow("", row(self._low, label("←  →", wrap=False), self._high))

    def applied(self, view: View, kind: FigureKind, result: Result) -> View:
        if self._title.text() != self._axis.title:
            view = kind.with_axis_title(result, view, self._is_upright, self._title.text().strip())
        if self._axis.number is None:
            return view
        return with_axis_ends(view, self._axis.number, self._low.text().strip(), self._high.text().strip())


class TitlesDialog(QDialog):
    def __init__(self, figure: Figure, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Titles")
        form = QFormLayout()
        self._title = _box("Title", figure.title)
        form.addRow("Title", self._title)
        self._axes = [_AxisFields(figure.x, False, form), _AxisFields(figure.y, True, form)]
        hint = label("A percentage that you keep in a title goes on following the data.", muted=True)
        self.setLayout(stack(form, hint, ok_cancel(self), margin=12, spacing=10))
        hint.setVisible(bool(figure.axes))
        self.resize(560, self.sizeHint().height())

    def applied(self, view: View, kind: FigureKind, result: Result) -> View:
        for axis in self._axes:
            view = axis.applied(view, kind, result)
        return kind.titled(view, self._title.text().strip())


def ask_for_titles(editor: Editor) -> None:
    kind = editor.kind()
    result = editor.session.result
    if kind and result and editor.plot.figure:
        dialog = TitlesDialog(editor.plot.figure, editor.plot.window())
        dialog.accepted.connect(
            lambda: editor.change("Change titles", lambda view: dialog.applied(view, kind, result))
        )
        show_dialog(dialog, "figures#titles-text-and-arrows")
