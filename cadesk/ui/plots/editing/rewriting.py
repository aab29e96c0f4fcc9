"""Rewriting a text of the figure where it stands."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QPointF, QRectF, QSizeF, Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QLineEdit

from cadesk.base.changes import changed
from cadesk.figures.looks import Annotation
from cadesk.figures.styling.edits import with_annotation, with_entry_name, with_points
from cadesk.figures.view import View
from cadesk.ui.plots.editing.editor import Editor
from cadesk.ui.plots.editing.titles_dialog import ask_for_titles
from cadesk.ui.plots.view import PlotView
from cadesk.ui.render.spots import Role, Spot

MAX_LENGTH = 500
_LEAST_WIDTH = 200


class TextBox(QLineEdit):
    """Enter or a click elsewhere keeps the text, and Escape drops it."""

    def __init__(self, plot: PlotView, over: QRectF, text: str, keep: Callable[[str], object]) -> None:
        super().__init__(text, plot)
        self.setAccessibleName("Text in the figure")
        self.setMaxLength(max(MAX_LENGTH, len(text)))
        self._plot = plot
        self._keep: Callable[[str], object] | None = keep
        self._first = text
        place = plot.from_page.mapRect(over).center()
        width = min(max(self.fontMetrics().horizontalAdvance(text) + 60, _LEAST_WIDTH), plot.width())
        height = self.sizeHint().height()
        left = min(max(place.x() - width / 2, 0), plot.width() - width)
        top = min(max(place.y() - height / 2, 0), plot.height() - height)
        self.setGeometry(round(left), round(top), width, height)
        self.selectAll()
        self.show()
        self.setFocus()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self._keep = None
        if event.key() in (Qt.Key.Key_Escape, Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.finish()
            self._plot.setFocus()
        else:
            super().keyPressEvent(event)
            event.accept()  # or the plot would pan with the arrow keys

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() not in (Qt.FocusReason.PopupFocusReason, Qt.FocusReason.ActiveWindowFocusReason):
            self.finish()

    def finish(self) -> None:
        keep = self._keep
        self._keep = None
        if keep and self.text() != self._first:
            keep(self.text().strip())
        self.hide()
        self.deleteLater()


def rewrite(editor: Editor, spot: Spot) -> None:
    """An emptied text goes back to the usual one, or is removed if the user added it."""
    is_arrow = spot.annotation is not None and spot.annotation.tip is not None
    is_nameless = spot.role in (Role.LABEL, Role.ENTRY) and not spot.key
    if spot.role is Role.AXIS_ENDS:
        ask_for_titles(editor)
    elif not (is_arrow or is_nameless):
        TextBox(editor.plot, spot.rect, spot.text, partial(_keep, editor, spot))


def _keep(editor: Editor, spot: Spot, text: str) -> None:
    kind = editor.kind()
    result = editor.session.result
    if not (kind and result):
        return

    def rewritten(view: View) -> View:
        match spot.role:
            case Role.LABEL:
                return with_points(view, [spot.key], lambda look: changed(look, text=text or None))
            case Role.ENTRY:
                return with_entry_name(view, spot.key, text)
            case Role.TITLE:
                return kind.titled(view, text)
            case Role.X_TITLE | Role.Y_TITLE:
                return kind.with_axis_title(result, view, spot.role is Role.Y_TITLE, text)
        assert spot.annotation
        return with_annotation(
            view, kind.key, spot.annotation, changed(spot.annotation, text=text) if text else None
        )

    editor.change("Rewrite text", rewritten)


def add_text(editor: Editor, point: QPointF) -> None:
    """`point` is on the page."""
    figure = editor.plot.figure
    drawn = editor.plot.drawn
    if not (figure and drawn):
        return
    point = drawn.frame.nearest_within(point)
    place = drawn.frame.to_data(point)

    def keep(text: str) -> None:
        added = Annotation(at=place, text=text, axes=figure.axes) if text else None
        editor.change("Add text", lambda view: with_annotation(view, editor.figure_key, None, added))

    TextBox(editor.plot, QRectF(point, QSizeF()), "", keep)
