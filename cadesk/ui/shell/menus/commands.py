"""The window's commands, kept enabled and named as the project changes."""

from collections.abc import Callable

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QToolBar, QWidget

from cadesk.ui.editor.commands import TableCommands
from cadesk.ui.editor.lines import LineCommands
from cadesk.ui.exporting.exporter import Exporter
from cadesk.ui.persistence.project_files import ProjectFiles
from cadesk.ui.shell.destinations import Destinations
from cadesk.ui.shell.focus import Command, EditCommands, Focus
from cadesk.ui.shell.panes import Panes
from cadesk.ui.widgets.basic import action, menu_text
from cadesk.ui.widgets.theme import set_icon

_Standard = QKeySequence.StandardKey
Condition = Callable[[], object]


class Commands:
    """Each menu's builder adds its own. The attributes below are what one hands to the next."""

    undo: QAction
    redo: QAction
    export_figure: QAction
    cell_actions: list[QAction]
    line_actions: list[QAction]

    def __init__(
        self,
        window: QWidget,
        *,
        panes: Panes,
        files: ProjectFiles,
        exporter: Exporter,
        destinations: Destinations,
    ) -> None:
        self.window = window
        self.session = panes.session
        self.panes = panes
        self.files = files
        self.exporter = exporter
        self.destinations = destinations
        self.cells = TableCommands(panes.grid)
        self.lines = LineCommands(panes.grid)
        self.focus = Focus(window, panes=panes, cells=self.cells, importer=files.importer, exporter=exporter)
        self.conditions: dict[QAction, Condition] = {}
        self._icons: dict[QAction, str] = {}
        self.toolbar = QToolBar("Toolbar", movable=False, iconSize=QSize(18, 18))
        self.toolbar.setObjectName("toolbar")
        self.toolbar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        for signal in (self.session.changed, self.session.shown, self.session.selection_changed):
            signal.connect(self.refresh)
        for signal in (self.focus.moved, panes.enlarge.toggled, panes.tabs.currentChanged):
            signal.connect(self.enable)

    def enable(self) -> None:
        for command, applies in self.conditions.items():
            command.setEnabled(bool(applies()))

    def refresh(self) -> None:
        self.enable()
        for command, name in self._icons.items():
            set_icon(command, name)
        document = self.session.document
        _name_step(self.undo, "&Undo", document.undo_label)
        _name_step(self.redo, "&Redo", document.redo_label)

    def has_table(self) -> object:
        return self.session.table

    def shows_cells(self) -> object:
        return self.session.table and self.panes.grid.isVisibleTo(self.window)

    def has_analysis(self) -> object:
        return self.session.analysis

    def has_result(self) -> object:
        return self.session.result

    def takes_constraints(self) -> object:
        return self.session.method and self.session.method.constraint_fields

    def has_points(self) -> object:
        return self.session.analysis and self.session.selection

    def add(
        self,
        menu: QMenu,
        text: str,
        chosen: Callable[[], object],
        shortcut: _Standard | str = "",
        when: Condition | None = None,
    ) -> QAction:
        def run() -> None:
            self.panes.finish_typing()  # a half-typed text is part of what gets saved or changed
            chosen()

        made = action(self.window, text, run, shortcut)
        menu.addAction(made)
        if when:
            self.conditions[made] = when
        return made

    def add_for_focus(
        self, menu: QMenu, text: str, pick: Callable[[EditCommands], Command], shortcut: _Standard | str = ""
    ) -> QAction:
        """One of the `EditCommands`. In a cell being typed it acts on the text, so the typing goes on."""

        def command() -> Command:
            return pick(self.focus.commands())

        def run() -> None:
            if chosen := command():
                chosen()

        made = action(self.window, text, run, shortcut)
        menu.addAction(made)
        self.conditions[made] = command
        return made

    def add_for_cells(
        self, menu: QMenu, text: str, chosen: Callable[[], object], *keys: str, when: Condition | None = None
    ) -> QAction:
        """A command on the selected cells. It needs them in sight, and its keys need the focus there."""
        made = self.add(menu, text, self.panes.on_selection(chosen), when=when or self.shows_cells)
        self.bind_to_grid(made, *keys)
        return made

    def bind_to_grid(self, command: QAction, *keys: str) -> None:
        command.setShortcuts([QKeySequence(key) for key in keys])
        command.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        self.panes.grid.addAction(command)

    def tool(self, command: QAction, name: str, text: str) -> None:
        command.setIconText(text)
        command.setIconVisibleInMenu(False)
        self._icons[command] = name
        self.toolbar.addAction(command)


def _name_step(command: QAction, verb: str, step: str | None) -> None:
    command.setText(f"{verb}: {menu_text(step)}" if step else verb)
