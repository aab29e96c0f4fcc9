"""The list of the project's tables, each with its analyses."""

from typing import NamedTuple

from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import QTreeWidget, QTreeWidgetItem

from cadesk.ui.session.session import Session
from cadesk.ui.widgets.basic import tooltip
from cadesk.ui.widgets.item_lists import KEY_ROLE, roomy
from cadesk.ui.widgets.keys import edit_on_f2
from cadesk.ui.widgets.theme import icon


class _Entry(NamedTuple):
    key: str
    parent: str  # the key of an analysis's table; a table has none


class Navigator(QTreeWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._outline: list[_Entry] = []
        self._items: dict[str, QTreeWidgetItem] = {}
        self.setAccessibleName("Tables and analyses")
        self.setHeaderHidden(True)
        self.setRootIsDecorated(False)
        self.setItemsExpandable(False)
        self.setIndentation(12)
        self.setFrameShape(QTreeWidget.Shape.NoFrame)
        roomy(self, 8)
        edit_on_f2(self)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.currentItemChanged.connect(self._chosen)
        self.itemChanged.connect(self._renamed)
        session.changed.connect(self._refresh)

    def rename_current(self) -> None:
        if item := self.currentItem():
            self.setFocus()
            self.editItem(item)

    def step_table(self, by: int) -> None:
        """Show a neighbouring table, with its first analysis."""
        project = self._session.project
        if project.table is None:
            return
        at = project.tables.index(project.table) + by
        if 0 <= at < len(project.tables):
            table = project.tables[at]
            analyses = project.analyses_of(table.id)
            self._session.show_item(analyses[0].id if analyses else table.id)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange and self.topLevelItemCount():
            self._outline = []
            self._refresh()
        super().changeEvent(event)

    def _refresh(self) -> None:
        project = self._session.project
        outline = [_Entry(table.id, parent="") for table in project.tables]
        outline += [_Entry(analysis.id, parent=analysis.table) for analysis in project.analyses]
        self.blockSignals(True)
        if outline != self._outline:
            self._build(outline)
        names = {table.id: table.name for table in project.tables}
        names |= {analysis.id: analysis.name for analysis in project.analyses}
        for key, name in names.items():
            self._items[key].setText(0, name)
            self._items[key].setToolTip(0, tooltip(name))
        if project.selected in self._items:
            self.setCurrentItem(self._items[project.selected])
        self.blockSignals(False)

    def _build(self, outline: list[_Entry]) -> None:
        self.clear()
        self._outline = outline
        self._items = {}
        for key, parent in outline:
            item = QTreeWidgetItem(self._items[parent] if parent else self.invisibleRootItem())
            item.setData(0, KEY_ROLE, key)
            item.setIcon(0, icon("analysis" if parent else "table"))
            item.setFlags(item.flags() | Qt.ItemFlag.ItemIsEditable)
            self._items[key] = item
        self.expandAll()

    def _chosen(self, item: QTreeWidgetItem | None) -> None:
        if item:
            self._session.show_item(item.data(0, KEY_ROLE))

    def _renamed(self, item: QTreeWidgetItem) -> None:
        if name := item.text(0).strip():
            self._session.change("Rename", self._session.project.renamed(item.data(0, KEY_ROLE), name))
        else:
            self._refresh()
