"""What the editing commands share: the figure in view, and a way to change its view in one undo step."""

from collections.abc import Callable

from cadesk.base.records import record
from cadesk.figures.kind import FigureKind
from cadesk.figures.view import View
from cadesk.ui.plots.view import PlotView
from cadesk.ui.session.session import Session


@record(kw_only=True)
class Editor:
    session: Session
    plot: PlotView
    kind: Callable[[], FigureKind | None]

    @property
    def view(self) -> View:
        return self.session.analysis.view if self.session.analysis else View()

    @property
    def figure_key(self) -> str:
        kind = self.kind()
        return kind.key if kind else ""

    def change(self, step: str, edit: Callable[[View], View]) -> None:
        """On the view as it is now: a solution may have flipped an axis while a menu was open."""
        view = edit(self.view)
        if view != self.view:
            self.session.edit_view(step, view)
