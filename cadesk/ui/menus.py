"""Every command of the window: its menu, its shortcut, and when it applies."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QSettings, QSize, Qt
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QToolBar, QToolButton

from cadesk.analyses.method import LEFT_OUT, SUPPLEMENTARY
from cadesk.analyses.options import Crossing
from cadesk.analyses.registry import METHODS
from cadesk.project.examples import examples
from cadesk.ui import point_commands
from cadesk.ui.about import show_about
from cadesk.ui.editor.commands import TableCommands
from cadesk.ui.reshaping.guides import GUIDES
from cadesk.ui.theme import THEMES, apply_theme, icon
from cadesk.ui.widgets import action, menu_text

if TYPE_CHECKING:
    from cadesk.ui.window import MainWindow

_Standard = QKeySequence.StandardKey
Condition = Callable[[], object]


class Menus:
    def __init__(self, window: "MainWindow") -> None:
        self._window, self._session = window, window.session
        self._commands = TableCommands(window.grid)
        self._conditions: dict[QAction, Condition] = {}
        self._icons: dict[QAction, str] = {}
        self.toolbar = QToolBar("Toolbar", movable=False, iconSize=QSize(18, 18))
        self.toolbar.setObjectName("toolbar")
        self.toolbar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        builders = {
            "&File": self._file,
            "&Edit": self._edit,
            "&Table": self._table,
            "&Analysis": self._analysis,
            "&View": self._view,
            "&Help": self._help,
        }
        for title, build in builders.items():
            build(window.menuBar().addMenu(title))
        self.toolbar.addSeparator()
        self._tool(self._export_figure, "export", "Export figure")
        for signal in (self._session.changed, self._session.shown, self._session.selection_changed):
            signal.connect(self.refresh)

    def refresh(self) -> None:
        for command, applies in self._conditions.items():
            command.setEnabled(bool(applies()))
        for command, name in self._icons.items():
            command.setIcon(icon(name))
        document = self._session.document
        for command, verb, label in (
            (self._undo, "&Undo", document.undo_label),
            (self._redo, "&Redo", document.redo_label),
        ):
            command.setText(f"{verb}: {menu_text(label)}" if label else verb)

    def _has_table(self) -> object:
        return self._session.table

    def _has_analysis(self) -> object:
        return self._session.analysis

    def _has_result(self) -> object:
        return self._session.result

    def _takes_constraints(self) -> object:
        return self._session.method and self._session.method.constraint_fields

    def _has_points(self) -> object:
        return self._session.analysis and self._session.selection

    def _add(
        self,
        menu: QMenu,
        text: str,
        chosen: Callable[[], object],
        shortcut: _Standard | str = "",
        when: Condition | None = None,
    ) -> QAction:
        def run() -> None:
            self._window.grid.finish_typing()  # a half-typed cell is part of what gets saved or changed
            chosen()

        made = action(self._window, text, run, shortcut)
        menu.addAction(made)
        if when:
            self._conditions[made] = when
        return made

    def _tool(self, command: QAction, name: str, text: str) -> None:
        command.setIconText(text)
        command.setIconVisibleInMenu(False)
        self._icons[command] = name
        self.toolbar.addAction(command)

    def _file(self, menu: QMenu) -> None:
        files, exports = self._window.files, self._window.exports
        self._add(menu, "&New project", files.new_project, _Standard.New)
        self._tool(self._add(menu, "&Open…", files.choose_and_open, _Standard.Open), "open", "Open")
        recent = menu.addMenu("Open &recent")
        recent.aboutToShow.connect(partial(self._list_recent, recent))
        shipped = menu.addMenu("Open &example")
        for example in examples():
            self._add(shipped, menu_text(example.title), partial(files.open_example, example))
        self._add(menu, "&Import a table…", files.importing.import_table, "Ctrl+I")
        menu.addSeparator()
        self._tool(self._add(menu, "&Save", files.save, _Standard.Save, self._has_table), "save", "Save")
        self._add(menu, "Save &as…", files.save_as, "Ctrl+Shift+S", self._has_table)
        menu.addSeparator()
        self._export_figure = self._add(menu, "Export &figure…", exports.figure, "Ctrl+E", self._has_result)
        self._add(menu, "Export repor&t…", exports.report, when=self._has_result)
        self._add(menu, "Export all resu&lts…", exports.workbook, when=self._has_result)
        self._add(menu, "Export &data…", exports.data, when=self._has_table)
        self._add(menu, "&Print report…", exports.print_report, _Standard.Print, self._has_result)
        menu.addSeparator()
        self._add(menu, "&Quit", self._window.close, "Ctrl+Q").setMenuRole(QAction.MenuRole.QuitRole)

    def _list_recent(self, menu: QMenu) -> None:
        menu.clear()
        files = self._window.files
        for path in files.recent():
            menu.addAction(action(menu, menu_text(path.name), partial(files.open_path, path)))
        if menu.isEmpty():
            menu.addAction("None yet").setEnabled(False)

    def _edit(self, menu: QMenu) -> None:
        session, window, commands = self._session, self._window, self._commands
        self._undo = self._add(
            menu, "&Undo", session.undo, _Standard.Undo, lambda: session.document.undo_label
        )
        self._redo = self._add(menu, "&Redo", session.redo, when=lambda: session.document.redo_label)
        self._redo.setShortcuts([QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")])
        self.toolbar.addSeparator()
        self._tool(self._undo, "undo", "Undo")
        self._tool(self._redo, "redo", "Redo")
        menu.addSeparator()
        self._cell_actions = [
            self._add(menu, "Cu&t", window.in_editor(commands.cut), _Standard.Cut, self._has_table),
            self._add(menu, "&Copy", partial(window.copy, commands.copy), _Standard.Copy, self._has_table),
            self._add(
                menu, "Copy with &labels", partial(commands.copy, True), "Ctrl+Shift+C", self._has_table
            ),
            self._add(menu, "&Paste", partial(window.paste, commands.paste), _Standard.Paste),
            self._add(menu, "Cl&ear", window.in_editor(commands.clear), when=self._has_table),
        ]
        self._cell_actions[-1].setShortcuts([QKeySequence("Del"), QKeySequence("Backspace")])
        self._cell_actions[-1].setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        window.grid.addAction(self._cell_actions[-1])
        self._add(menu, "Fill &down", window.in_editor(commands.fill_down), "Ctrl+D", self._has_table)
        self._add(menu, "Fill ri&ght", window.in_editor(commands.fill_right), "Ctrl+R", self._has_table)
        menu.addSeparator()
        find = self._add(
            menu, "&Find and replace…", window.in_editor(window.find_bar.open_bar), when=self._has_table
        )
        find.setShortcuts([QKeySequence("Ctrl+F"), QKeySequence("Ctrl+H")])
        copy_figure = self._add(menu, "Copy f&igure", window.exports.copy_figure, when=self._has_result)
        window.plots.figure_actions = [copy_figure, self._export_figure]

    def _table(self, menu: QMenu) -> None:
        window, commands = self._window, self._commands
        self.toolbar.addSeparator()
        self._tool(
            self._add(menu, "&New table", window.files.importing.type_table, "Ctrl+T"), "table", "New table"
        )
        self._add(menu, "&Paste as a new table", window.files.importing.paste_table, "Ctrl+Shift+V")
        menu.addSeparator()
        groups: dict[str, list[tuple[str, Callable[[], object], str]]] = {
            "&Rows": [
                ("Insert &above", partial(commands.insert_rows, False), ""),
                ("Insert &below", partial(commands.insert_rows, True), ""),
                ("&Delete rows", commands.delete_rows, ""),
                ("Move &up", partial(commands.move_rows, -1), "Alt+Up"),
                ("Move do&wn", partial(commands.move_rows, 1), "Alt+Down"),
                ("&Merge rows", commands.merge_rows, ""),
                ("Sort a&scending", partial(commands.sort, False), ""),
                ("Sort d&escending", partial(commands.sort, True), ""),
            ],
            "&Columns": [
                ("Insert &before", partial(commands.insert_columns, False), ""),
                ("Insert &after", partial(commands.insert_columns, True), ""),
                ("&Delete columns", commands.delete_columns, ""),
                ("Move &left", partial(commands.move_columns, -1), "Alt+Shift+Left"),
                ("Move &right", partial(commands.move_columns, 1), "Alt+Shift+Right"),
                ("&Merge columns", commands.merge_columns, ""),
                ("Holds &numbers", partial(commands.set_kind, True), ""),
                ("Holds &categories", partial(commands.set_kind, False), ""),
                ("&Holds row labels", partial(commands.set_kind, False, True), ""),
            ],
        }
        line_actions = []
        for title, entries in groups.items():
            submenu = menu.addMenu(title)
            line_actions.append(submenu.menuAction())
            for text, chosen, shortcut in entries:
                self._add(submenu, text, window.in_editor(chosen), shortcut, self._has_table)
        line_actions.append(self._cell_states(menu.addMenu("&Exclude cells")))
        line_actions.append(
            self._add(menu, "Rename row or col&umn", window.in_editor(commands.rename), when=self._has_table)
        )
        self._add(menu, "&Transpose", commands.transpose, when=self._has_table)
        self._add(
            menu,
            "Cross-ta&bulate…",
            lambda: self._session.editor_wanted.emit(self._crossing()),
            when=self._crossing,
        )
        reshaping = menu.addMenu("Re&shape")
        for guide in GUIDES:
            self._add(reshaping, f"{guide.title}…", partial(window.reshape, guide), when=self._has_table)
        self._line_actions = line_actions

    def _crossing(self) -> str:
        """The key of the option that cross-tabulates, if the method in view has one."""
        options = self._session.method.options if self._session.method else ()
        return next((option.key for option in options if isinstance(option, Crossing)), "")

    def _cell_states(self, menu: QMenu) -> QAction:
        mark = self._commands.mark
        for method in (method for method in METHODS.values() if method.cell_states):

            def applies(method: object = method) -> bool:
                return self._session.method is method

            for state in method.cell_states:
                self._add(menu, f"Mark as {state}", partial(mark, state), when=applies)
            self._add(menu, "Include again", partial(mark, None), when=applies)
            menu.addSeparator()
            for region in method.cell_region_names:
                self._add(
                    menu,
                    f"Set the {region} aside",
                    partial(mark, method.cell_states[-1], region),
                    when=applies,
                )
        return menu.menuAction()

    def _analysis(self, menu: QMenu) -> None:
        session, window = self._session, self._window
        methods = menu.addMenu("&New analysis")
        methods.setToolTipsVisible(True)
        for method in METHODS.values():
            self._add(
                methods, method.title, partial(window.add_analysis, method.name), when=self._has_table
            ).setToolTip(method.purpose)
        self._conditions[methods.menuAction()] = self._has_table
        item_actions = [
            methods.menuAction(),
            self._add(
                menu,
                "D&uplicate",
                lambda: session.change("Duplicate", session.project.duplicated()),
                when=self._has_table,
            ),
            self._add(menu, "&Rename", window.navigator.rename_current, when=self._has_table),
            self._add(
                menu,
                "&Delete",
                lambda: session.change("Delete", session.project.without_selected()),
                when=self._has_table,
            ),
        ]
        window.navigator.addActions(item_actions)
        self._tool(item_actions[0], "analysis", "New analysis")
        if isinstance(opener := self.toolbar.widgetForAction(item_actions[0]), QToolButton):
            opener.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        menu.addSeparator()
        self._tool(
            self._add(menu, "&Constraints…", window.edit_constraints, "Ctrl+K", self._takes_constraints),
            "constraints",
            "Constraints",
        )
        menu.addSeparator()
        points = [
            self._add(
                menu,
                "&Tie together",
                partial(point_commands.tie_selected, session),
                "Ctrl+=",
                lambda: self._takes_constraints() and len(session.selection) > 1,
            ),
            self._add(
                menu,
                "Make &supplementary",
                partial(point_commands.set_role, session, SUPPLEMENTARY),
                when=self._has_points,
            ),
            self._add(
                menu, "&Leave out", partial(point_commands.set_role, session, LEFT_OUT), when=self._has_points
            ),
            self._add(
                menu, "Make &active", partial(point_commands.set_role, session, None), when=self._has_points
            ),
        ]
        self._add(
            menu, "Make all acti&ve", partial(point_commands.activate_all, session), when=self._has_analysis
        )
        menu.addSeparator()
        self._add(
            menu,
            "Tie &each cluster",
            partial(point_commands.tie_clusters, session),
            when=partial(point_commands.can_tie_clusters, session),
        )
        self._add(
            menu,
            "Add sc&ores to the data",
            partial(point_commands.add_scores, session),
            when=partial(point_commands.has_case_scores, session),
        )
        window.plots.point_actions = points
        context = QMenu(window)
        for group in (self._cell_actions, self._line_actions, points):
            context.addActions(group)
            context.addSeparator()
        window.grid.use_menu(context)

    def _view(self, menu: QMenu) -> None:
        window = self._window
        for at in range(window.tabs.count()):
            self._add(
                menu, window.tabs.tabText(at), partial(window.show_tab, at), f"Ctrl+{at + 1}", self._has_table
            )
        self._add(menu, "&Enlarge the plot", window.plots.enlarge.toggle, "F11", self._has_table)
        self._add(menu, "Next &pane", window.focus_next_pane, "F6", self._has_table)
        menu.addSeparator()
        themes, group = menu.addMenu("&Theme"), QActionGroup(window)
        for theme in THEMES:
            choice = self._add(themes, theme, partial(self._set_theme, theme))
            choice.setCheckable(True)
            choice.setChecked(theme == QSettings().value("theme", THEMES[0]))
            group.addAction(choice)
        menu.addAction(self.toolbar.toggleViewAction())

    def _set_theme(self, theme: str) -> None:
        QSettings().setValue("theme", theme)
        apply_theme(theme)

    def _help(self, menu: QMenu) -> None:
        window = self._window
        self._add(menu, "&Help on this", lambda: window.show_help(window.help_page()), _Standard.HelpContents)
        self._add(menu, "&Manual", partial(window.show_help, "index"))
        self._add(menu, "&Which method?", partial(window.show_help, "choosing"))
        self._add(menu, "&Tutorial", partial(self._window.show_help, "tutorial"))
        self._add(menu, "&About cadesk", partial(show_about, self._window)).setMenuRole(
            QAction.MenuRole.AboutRole
        )
