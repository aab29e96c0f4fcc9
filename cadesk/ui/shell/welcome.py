"""What an empty window offers."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from cadesk.project.examples import examples
from cadesk.ui.persistence.project_files import ProjectFiles
from cadesk.ui.widgets.basic import button, label, tooltip
from cadesk.ui.widgets.item_lists import roomy
from cadesk.ui.widgets.keys import on_keys
from cadesk.ui.widgets.layouts import pane, row, stack
from cadesk.ui.widgets.theme import icon


class _Links(QListWidget):
    def __init__(self, name: str) -> None:
        super().__init__()
        self._chosen: list[Callable[[], None]] = []
        self.setAccessibleName(name)
        roomy(self, 14)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        for signal in (self.itemClicked, self.itemActivated):
            signal.connect(self._follow)
        on_keys(self, ["Return", "Enter"], self._follow_current)  # on a Mac they activate no item

    def _follow_current(self) -> None:
        if item := self.currentItem():
            self._follow(item)

    def _follow(self, item: QListWidgetItem) -> None:
        if self.isVisible():  # one click can send both signals
            self._chosen[self.row(item)]()

    def offer(self, links: list[tuple[str, str, Callable[[], None]]]) -> None:
        self.clear()
        self._chosen = [chosen for _, _, chosen in links]
        for text, tip, _ in links:
            QListWidgetItem(text, self).setToolTip(tooltip(tip))


class Welcome(QWidget):
    def __init__(self, files: ProjectFiles) -> None:
        super().__init__()
        self._files = files
        title = label("cadesk", bold=True)
        font = title.font()
        font.setPointSizeF(2.2 * font.pointSizeF())
        title.setFont(font)
        self._starts = {
            "table": button("Type a table", files.importer.type_table),
            "paste": button("Paste a table", files.importer.paste_table),
            "open": button("Open a file…", files.choose_and_open),
        }
        for start in self._starts.values():
            start.setMinimumHeight(44)
            start.setIconSize(QSize(20, 20))
        self.examples = _Links("Examples")
        self.recent = _Links("Recent projects")
        self.examples.offer(
            [
                (f"{one.title}  —  {one.about}", one.source, partial(files.open_example, one))
                for one in examples()
            ]
        )
        self._recent_pane = pane(stack(label("Recent projects", bold=True), self.recent))
        lists = row(pane(stack(label("Examples", bold=True), self.examples)), self._recent_pane, spacing=14)
        lists.setStretch(0, 2)
        lists.setStretch(1, 1)
        about = label(
            "Map counts, answers or measurements, then say in plain words what you expect. "
            "Or drop a file here.",
            muted=True,
        )
        content = pane(stack(title, about, row(*self._starts.values(), spacing=14), lists, spacing=14))
        content.setFixedWidth(min(760, self.fontMetrics().horizontalAdvance("0" * 100)))
        content.setMaximumHeight(560)
        self.setLayout(row(None, content, None, margin=24))
        files.recent_changed.connect(self._refresh)
        self._refresh()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._refresh()

    def _refresh(self) -> None:
        paths = self._files.recent()
        self.recent.offer(
            [
                (f"{path.stem}\n{path.parent}", str(path), partial(self._files.open_path, path))
                for path in paths
            ]
        )
        self._recent_pane.setVisible(bool(paths))
        for name, start in self._starts.items():
            start.setIcon(icon(name))
