"""The order in which points were selected, which a path follows."""

from cadesk.tables.texts import taken
from cadesk.ui.plots.editing.point_menu import MAX_RESTYLED
from cadesk.ui.session.session import Session


class SelectionOrder:
    """Points that were selected at one stroke are in the order of the table. Too many count as none."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._strokes: list[frozenset[str]] = []
        session.selection_changed.connect(self._follow)

    def _follow(self) -> None:
        selection = self._session.selection
        if len(selection) > MAX_RESTYLED:
            self._strokes = []
            return
        kept = [stroke & selection for stroke in self._strokes]
        self._strokes = list(filter(None, [*kept, selection.difference(*kept)]))

    @property
    def keys(self) -> list[str]:
        result = self._session.result
        selection = self._session.selection
        if not self._strokes:
            return []
        in_table = [
            key
            for points in (result.points.values() if result else ())
            for key in taken(points.categories.keys, points.categories.mask(selection))
        ]
        place = {key: at for at, key in enumerate(in_table)}
        return [
            key
            for stroke in self._strokes
            for key in sorted(stroke, key=lambda key: (place.get(key, 0), key))
        ]
