"""Finding a point by typing its name."""

from collections.abc import Iterator
from itertools import islice

from PySide6.QtCore import QModelIndex, QStringListModel
from PySide6.QtWidgets import QCompleter, QLineEdit

from cadesk.tables.texts import MAX_LISTED
from cadesk.ui.plots.editing.editor import Editor
from cadesk.ui.widgets.basic import label

MAX_OFFERED = 50


class Finder(QLineEdit):
    """The best match is selected while one types. `outcome` says where that is not enough to see it."""

    def __init__(self, editor: Editor) -> None:
        super().__init__(placeholderText="Find a point", clearButtonEnabled=True)
        self.setAccessibleName("Find a point")
        self.outcome = label(muted=True)
        self._editor = editor
        self._found: list[tuple[str, str]] = []
        self._offered = QStringListModel(self)
        self._completer = QCompleter(self._offered, self)
        self._completer.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self._completer.setWidget(self)
        self._completer.highlighted[QModelIndex].connect(self._go_to_offered)  # type: ignore[index]
        self._completer.activated[QModelIndex].connect(self._go_to_offered)  # type: ignore[index]
        self.textChanged.connect(self._search)

    def _names(self) -> Iterator[tuple[str, str]]:
        """Each point's key with its label, and with any that the user gave it."""
        result = self._editor.session.result
        for points in result.points.values() if result else ():
            if points.role != "projected":
                yield from islice(
                    zip(points.categories.keys, points.categories.labels, strict=True), MAX_LISTED
                )
        yield from ((key, look.text) for key, look in self._editor.view.points.items() if look.text)

    def _search(self, text: str) -> None:
        wanted = text.strip().casefold()
        matches = [(key, name) for key, name in self._names() if wanted in name.casefold()] if wanted else []
        matches.sort(
            key=lambda match: (match[1].casefold() != wanted, not match[1].casefold().startswith(wanted))
        )
        self._found = matches[:MAX_OFFERED]
        self._offered.setStringList([name for _, name in self._found])
        if matches:
            self._go_to(matches[0][0])
        else:
            self.outcome.setText(self._nothing_found() if wanted else "")
        if len(matches) > 1:
            self._completer.complete()
        elif popup := self._completer.popup():
            popup.hide()

    def _nothing_found(self) -> str:
        result = self._editor.session.result
        if result and any(len(points.categories) > MAX_LISTED for points in result.points.values()):
            return f"Not among the first {MAX_LISTED:,} points. Find it in the table, and the map follows."
        return "No point has that in its name."

    def _go_to_offered(self, index: QModelIndex) -> None:
        if 0 <= index.row() < len(self._found):
            self._go_to(self._found[index.row()][0])

    def _go_to(self, key: str) -> None:
        plot = self._editor.plot
        self._editor.session.select([key])
        point = plot.figure.point(key) if plot.figure else None
        self.outcome.setText("" if point else "That point is not shown in this figure.")
        if point:
            layer, at = point
            plot.bring_into_view(tuple(layer.xy[at]))
