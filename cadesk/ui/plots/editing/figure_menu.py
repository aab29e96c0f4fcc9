"""What a right click offers for the figure as a whole."""

from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtCore import QPointF
from PySide6.QtWidgets import QMenu

from cadesk.base.changes import changed
from cadesk.base.messages import counted
from cadesk.figures.entries import is_heading
from cadesk.figures.styling.edits import with_annotation, with_layer_shown, with_points
from cadesk.figures.view import View
from cadesk.ui.plots.editing.editor import Editor
from cadesk.ui.plots.editing.rewriting import add_text, rewrite
from cadesk.ui.plots.editing.titles_dialog import ask_for_titles
from cadesk.ui.plots.view import Tool
from cadesk.ui.render.spots import Role, Spot
from cadesk.ui.widgets.basic import action, menu_text


def _offer(editor: Editor, menu: QMenu, text: str, edit: Callable[[View], View], step: str = "") -> None:
    menu.addAction(action(menu, text, partial(editor.change, step or text, edit)))


def add_spot_commands(editor: Editor, menu: QMenu, spot: Spot) -> None:
    """For a text or an arrow that is not a point's."""
    if spot.text:
        menu.addAction(action(menu, "Rewrite", partial(rewrite, editor, spot)))
    if spot.annotation:
        _offer(
            editor,
            menu,
            "Remove",
            lambda view: with_annotation(view, editor.figure_key, spot.annotation, None),
        )
    if spot.role is Role.ENTRY and spot.key and not is_heading(spot.key):
        _offer(
            editor,
            menu,
            "Hide this layer",
            lambda view: with_layer_shown(view, spot.key, False),
            "Hide layer",
        )


def add_drawing_commands(editor: Editor, menu: QMenu, point: QPointF | None = None) -> None:
    """Text goes at `point` on the page, or else where the user clicks next."""
    plot = editor.plot

    def take(tool: Tool) -> None:
        plot.take_tool(tool)
        plot.setFocus()

    menu.addAction(action(menu, "Titles and ends of axes…", partial(ask_for_titles, editor)))
    text = partial(take, Tool.TEXT) if point is None else partial(add_text, editor, point)
    menu.addAction(action(menu, "Add text", text))
    menu.addAction(action(menu, "Draw an arrow", partial(take, Tool.ARROW)))


def add_resetting_commands(editor: Editor, menu: QMenu) -> None:
    """Only those that would change something."""
    view = editor.view
    key = editor.figure_key
    if hidden := [key for key, look in view.points.items() if look.hidden]:
        shown = partial(with_points, keys=hidden, edit=partial(changed, hidden=False))
        _offer(editor, menu, f"Show {counted(len(hidden), 'hidden point')}", shown, "Show hidden points")
    if view.project_on:
        _offer(editor, menu, "Remove the projections", partial(changed, project_on=None))
    if key in view.label_offsets:
        others = {figure: offsets for figure, offsets in view.label_offsets.items() if figure != key}
        _offer(editor, menu, "Put labels back", partial(changed, label_offsets=others))
    if key in view.legend_places:
        places = {figure: place for figure, place in view.legend_places.items() if figure != key}
        _offer(editor, menu, "Put the legend back", partial(changed, legend_places=places))


def add_projection(editor: Editor, menu: QMenu) -> None:
    """If just one point is selected, and there is another set of points to project."""
    result = editor.session.result
    figure = editor.plot.figure
    kind = editor.kind()
    if not (result and figure and kind and kind.projects and figure.equal_units and len(result.active) > 1):
        return
    selected: list[tuple[str, str]] = []
    for points in result.points.values():
        if points.role != "projected":
            positions = np.flatnonzero(points.categories.mask(editor.session.selection))
            chosen = points.categories.take(positions[:2])  # two are enough to tell that it is not one
            selected += zip(chosen.keys, chosen.labels, strict=True)
    if len(selected) == 1:
        key, name = selected[0]
        text = f"Project onto the line through {menu_text(name)}"
        _offer(editor, menu, text, partial(changed, project_on=key), "Project on a line")
