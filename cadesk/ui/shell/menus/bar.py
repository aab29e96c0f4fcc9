"""The menu bar, with its View and Help menus."""

from functools import cache, partial

from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QMenu, QMenuBar

from cadesk.ui.shell.about import show_about
from cadesk.ui.shell.command_search import search_commands
from cadesk.ui.shell.menus.analysis import analysis_menu
from cadesk.ui.shell.menus.commands import Commands
from cadesk.ui.shell.menus.editing import edit_menu, table_menu
from cadesk.ui.shell.menus.files import file_menu
from cadesk.ui.shell.panes import Tab
from cadesk.ui.widgets.help import HelpWindow
from cadesk.ui.widgets.keys import help_keys
from cadesk.ui.widgets.theme import Theme, choose_theme, stored_theme


def build_menus(commands: Commands, bar: QMenuBar) -> None:
    builders = {
        "&File": file_menu,
        "&Edit": edit_menu,
        "&Table": table_menu,
        "&Analysis": analysis_menu,
        "&View": _view_menu,
        "&Help": _help_menu,
    }
    for title, build in builders.items():
        build(commands, bar.addMenu(title))
    commands.toolbar.addSeparator()
    commands.tool(commands.export_figure, "export", "Export figure")


def _view_menu(commands: Commands, menu: QMenu) -> None:
    panes = commands.panes
    for number, tab in enumerate(Tab, 1):
        commands.add(menu, tab.value, partial(panes.show_tab, tab), f"Ctrl+{number}", commands.has_table)
    commands.add(menu, "&Enlarge the plot", panes.enlarge.click, "F11", commands.has_table)
    commands.add(menu, "Page &view", panes.plots.tools.page.click, "Ctrl+Shift+E", commands.has_result)
    commands.add(menu, "&Find a point", panes.plots.tools.find_point, when=commands.has_result)
    commands.add(menu, "Next &pane", panes.focus_next_pane, "F6", commands.has_table)
    for text, by, keys in (("&Next table", 1, "Ctrl+PgDown"), ("P&revious table", -1, "Ctrl+PgUp")):
        step = partial(panes.navigator.step_table, by)
        commands.add(menu, text, step, keys, lambda: len(commands.session.project.tables) > 1)
    menu.addSeparator()
    themes = menu.addMenu("&Theme")
    group = QActionGroup(commands.window)
    for theme in Theme:
        choice = commands.add(themes, theme.value, partial(choose_theme, theme))
        choice.setCheckable(True)
        choice.setChecked(theme is stored_theme())
        group.addAction(choice)
    menu.addAction(commands.toolbar.toggleViewAction())


def _help_menu(commands: Commands, menu: QMenu) -> None:
    @cache
    def manual() -> HelpWindow:
        return HelpWindow(commands.window)

    def show_page(page: str) -> None:
        manual().show_page(page)

    on_this = commands.add(menu, "&Help on this", lambda: show_page(commands.panes.help_page()))
    on_this.setShortcuts(help_keys())

    def search() -> None:
        bar = menu.parentWidget()
        assert bar is not None
        search_commands(commands.panes, bar.actions(), commands.window)

    commands.add(menu, "&Find a command…", search, "Ctrl+Shift+P")
    commands.add(menu, "&Manual", partial(show_page, "index"))
    commands.add(menu, "&Which method?", partial(show_page, "choosing"))
    commands.add(menu, "How to &read a map", partial(show_page, "ideas"))
    commands.add(menu, "&Tutorial", partial(show_page, "tutorial"))
    about = commands.add(menu, "&About cadesk", partial(show_about, commands.window))
    about.setMenuRole(QAction.MenuRole.AboutRole)
