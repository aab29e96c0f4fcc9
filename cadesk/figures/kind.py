"""A kind of figure: how it is built from a result, and how the user's titles and changes are laid over it."""

from collections.abc import Callable
from dataclasses import KW_ONLY, replace

from cadesk.analyses.base.options import Option
from cadesk.base.changes import changed
from cadesk.base.records import record
from cadesk.figures.description import Axis, Figure
from cadesk.figures.styling.dressing import dressed
from cadesk.figures.styling.edits import stored, with_older_set_names
from cadesk.figures.styling.titles import as_stored, titled_axis
from cadesk.figures.view import View
from cadesk.results.result import Result

MAP = "map"


@record
class FigureKind:
    """`key` is stored in project files; `title` is for people. `projects` means that it draws projections."""

    key: str
    title: str
    _: KW_ONLY
    applies: Callable[[Result], object]
    build: Callable[[Result, View], Figure]
    options: tuple[Option, ...] = ()
    projects: bool = False
    turns: bool = False  # with the mouse
    page: str = ""  # of the manual, if not the method's

    def figure(self, result: Result, view: View) -> Figure:
        """`result` must already carry the view's flips."""
        view = with_older_set_names(view, result.shown)
        figure = dressed(self.build(result, view), view)
        titles = view.axis_titles.get(self.key, {})
        x, y = (
            titled_axis(axis, titles.get(self._axis_key(axis, is_upright, view)), view)
            for axis, is_upright in ((figure.x, False), (figure.y, True))
        )
        return replace(
            figure,
            x=x,
            y=y,
            title=view.title if self.key == MAP else view.titles.get(self.key, ""),
            caption=figure.caption if view.caption else "",
            has_caption=view.caption,
            offsets={**figure.offsets, **view.label_offsets.get(self.key, {})},
            legend_place=view.legend_places.get(self.key),
            annotations=tuple(one for one in view.annotations.get(self.key, ()) if one.axes == figure.axes),
        )

    def titled(self, view: View, title: str) -> View:
        if self.key == MAP:
            return changed(view, title=title)
        return changed(view, titles=stored(view.titles, self.key, title, ""))

    def with_axis_title(self, result: Result, view: View, is_upright: bool, title: str) -> View:
        """An empty title brings back the usual one."""
        figure = self.build(result, view)
        usual = figure.y if is_upright else figure.x
        key = self._axis_key(usual, is_upright, view)
        text = "" if title == usual.title else as_stored(title, usual.title)
        titles = stored(view.axis_titles.get(self.key, {}), key, text, "")
        return changed(view, axis_titles=stored(view.axis_titles, self.key, titles, {}))

    def _axis_key(self, axis: Axis, is_upright: bool, view: View) -> str:
        """A title belongs to the axis of the solution that was shown when it was written."""
        if axis.number is not None:
            return f"axis {axis.number + 1}"
        side = "y" if is_upright else "x"
        chosen = {option.key for option in self.options}
        if is_upright and "y_axis" in chosen:
            return f"y {view.y_axis}"
        return f"{side} {view.x_axis}" if "x_axis" in chosen else side
