"""The menu bar, with its View and Help menus."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QSettings
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu

from cadesk.ui.shell.about import show_about
from cadesk.ui.widgets.theme import THEMES, apply_theme

if TYPE_CHECKING:
    from cadesk.ui.shell.window import MainWindow

from cadesk.ui.shell.menus.analysis import analysis_menu
from cadesk.ui.shell.menus.commands import Commands
from cadesk.ui.shell.menus.editing import edit_menu, table_menu
from cadesk.ui.shell.menus.files import file_menu

_Standard = QKeySequence.StandardKey


def build_menus(window: "MainWindow") -> Commands:
    commands = Commands(window)
    builders = {
        "&File": file_menu,
        "&Edit": edit_menu,
        "&Table": table_menu,
        "&Analysis": analysis_menu,
        "&View": _view_menu,
        "&Help": _help_menu,
    }
    for title, build in builders.items():
        build(commands, window.menuBar().addMenu(title))
    commands.toolbar.addSeparator()
    commands.tool(commands.export_figure, "export", "Export figure")
    return commands


def _view_menu(commands: Commands, menu: QMenu) -> None:
    window = commands.window
    for at in range(window.tabs.count()):
        commands.add(
            menu, window.tabs.tabText(at), partial(window.show_tab, at), f"Ctrl+{at + 1}", commands.has_table
        )
    commands.add(menu, "&Enlarge the plot", window.plots.enlarge.toggle, "F11", commands.has_table)
    commands.add(menu, "Next &pane", window.focus_next_pane, "F6", commands.has_table)
    for text, by, keys in (("&Next table", 1, "Ctrl+PgDown"), ("P&revious table", -1, "Ctrl+PgUp")):
        step = partial(window.navigator.step_table, by)
        commands.add(menu, text, step, keys, lambda: len(commands.session.project.tables) > 1)
    menu.addSeparator()
    themes, group = menu.addMenu("&Theme"), QActionGroup(window)
    for theme in THEMES:
        choice = commands.add(themes, theme, partial(_set_theme, theme))
        choice.setCheckable(True)
        choice.setChecked(theme == QSettings().value("theme", THEMES[0]))
        group.addAction(choice)
    menu.addAction(commands.toolbar.toggleViewAction())


def _set_theme(theme: str) -> None:
    QSettings().setValue("theme", theme)
    apply_theme(theme)


def _help_menu(commands: Commands, menu: QMenu) -> None:
    window = commands.window
    commands.add(menu, "&Help on this", lambda: window.show_help(window.help_page()), _Standard.HelpContents)
    commands.add(menu, "&Manual", partial(window.show_help, "index"))
    commands.add(menu, "&Which method?", partial(window.show_help, "choosing"))
    commands.add(menu, "&Tutorial", partial(commands.window.show_help, "tutorial"))
    commands.add(menu, "&About cadesk", partial(show_about, commands.window)).setMenuRole(
        QAction.MenuRole.AboutRole
    )
