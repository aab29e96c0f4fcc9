"""What a right click offers for the look of the selected points. None of it changes the analysis."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtGui import QAction, QColor
from PySide6.QtWidgets import QInputDialog, QMenu

from cadesk.base.changes import changed
from cadesk.figures.grouping import group_names
from cadesk.figures.looks import PointLook
from cadesk.figures.styling.edits import with_group, with_points
from cadesk.figures.view import View
from cadesk.ui.plots.editing.choices import COLOURS, SHAPES, ask_for_colour, swatch
from cadesk.ui.plots.editing.editor import Editor
from cadesk.ui.widgets.basic import action, menu_text

MAX_RESTYLED = 5000
MAX_PATH = 200
_SIZES = {60: "Small", None: "Usual", 150: "Large", 220: "Very large"}


class PointMenu:
    """`keys` are in the order in which they were selected."""

    def __init__(self, editor: Editor, keys: Sequence[str]) -> None:
        self._editor = editor
        self._keys = keys
        self._looks = [editor.view.points.get(key, PointLook()) for key in keys]

    def add_to(self, menu: QMenu) -> None:
        self._add_labelling(menu)
        is_highlighted = all(look.highlighted for look in self._looks)
        text = "Remove highlight" if is_highlighted else "Highlight"
        self._offer(menu, text, lambda look: changed(look, highlighted=not is_highlighted))
        self._offer(menu, "Hide from the figure", lambda look: changed(look, hidden=True))
        self._add_looks(menu.addMenu("Look"))
        figure = self._editor.plot.figure
        if figure and figure.axes:
            self._add_groups(menu.addMenu("Group"))
            self._add_paths(menu)

    def _restyle(self, step: str, edit: Callable[[PointLook], PointLook]) -> None:
        self._editor.change(step, lambda view: with_points(view, self._keys, edit))

    def _offer(
        self, menu: QMenu, text: str, edit: Callable[[PointLook], PointLook], step: str = ""
    ) -> QAction:
        made = action(menu, text, partial(self._restyle, step or text, edit))
        menu.addAction(made)
        return made

    def _add_labelling(self, menu: QMenu) -> None:
        drawn = self._editor.plot.drawn
        labelled = {label.key for label in drawn.labels} if drawn else set()
        if not labelled.issuperset(self._keys):
            self._offer(menu, "Label", lambda look: changed(look, labelled=True))
        if not labelled.isdisjoint(self._keys):
            self._offer(menu, "Remove label", lambda look: changed(look, labelled=False))
        if len(self._keys) == 1:
            menu.addAction(action(menu, "Rewrite label…", self._rewrite))

    def _rewrite(self) -> None:
        figure = self._editor.plot.figure
        now = figure.label_of(self._keys[0]) if figure else ""
        text, is_given = QInputDialog.getText(self._editor.plot, "Rewrite label", "Label", text=now)
        if is_given:
            self._restyle(
                "Rewrite text", lambda look: changed(look, text=text.strip() or None, labelled=True)
            )

    def _add_looks(self, menu: QMenu) -> None:
        colours = menu.addMenu("Colour")
        for code, name in COLOURS.items():
            self._offer(colours, name, partial(changed, colour=code), "Change colour").setIcon(
                swatch(QColor(code))
            )
        colours.addAction(action(colours, "Other…", self._ask_for_colour))
        shapes = menu.addMenu("Shape")
        for shape, name in SHAPES.items():
            self._offer(shapes, name, partial(changed, shape=shape), "Change shape")
        sizes = menu.addMenu("Size")
        for size, name in _SIZES.items():
            self._offer(sizes, name, partial(changed, size=size), "Change size")
        self._offer(menu, "As usual", lambda look: PointLook(group=look.group), "Reset the look")

    def _ask_for_colour(self) -> None:
        if code := ask_for_colour(self._editor.plot, self._looks[0].colour):
            self._restyle("Change colour", partial(changed, colour=code))

    def _add_groups(self, menu: QMenu) -> None:
        for name in group_names(self._editor.view.points):
            menu.addAction(action(menu, menu_text(name), partial(self._group, name)))
        menu.addAction(action(menu, "New group…", self._ask_for_group))
        if any(look.group for look in self._looks):
            menu.addAction(action(menu, "In no group", partial(self._group, None)))

    def _group(self, name: str | None) -> None:
        self._editor.change("Group points", lambda view: with_group(view, self._keys, name))

    def _ask_for_group(self) -> None:
        usual = f"Group {len(group_names(self._editor.view.points)) + 1}"
        name, is_given = QInputDialog.getText(self._editor.plot, "New group", "Name", text=usual)
        if is_given:
            self._group(name.strip() or usual)

    def _add_paths(self, menu: QMenu) -> None:
        def joined(view: View) -> View:
            return changed(view, paths=(*view.paths, tuple(self._keys)))

        def parted(view: View) -> View:
            return changed(view, paths=tuple(path for path in view.paths if set(path).isdisjoint(self._keys)))

        if 1 < len(self._keys) <= MAX_PATH:
            menu.addAction(action(menu, "Join in order", partial(self._editor.change, "Join points", joined)))
        if parted(self._editor.view) != self._editor.view:
            menu.addAction(
                action(menu, "Remove the path", partial(self._editor.change, "Remove path", parted))
            )
