"""The Edit and Table menus."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu

from cadesk.analyses.options import Crossing
from cadesk.analyses.registry import METHODS
from cadesk.ui.menus.commands import Commands
from cadesk.ui.reshaping.guides import GUIDES

_Standard = QKeySequence.StandardKey


def edit_menu(commands: Commands, menu: QMenu) -> None:
    session, window, cells = commands.session, commands.window, commands.cells
    commands.undo = commands.add(
        menu, "&Undo", session.undo, _Standard.Undo, lambda: session.document.undo_label
    )
    commands.redo = commands.add(menu, "&Redo", session.redo, when=lambda: session.document.redo_label)
    commands.redo.setShortcuts([QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")])
    commands.toolbar.addSeparator()
    commands.tool(commands.undo, "undo", "Undo")
    commands.tool(commands.redo, "redo", "Redo")
    menu.addSeparator()
    commands.cell_actions = [
        commands.add(menu, "Cu&t", window.in_editor(cells.cut), _Standard.Cut, commands.has_table),
        commands.add(menu, "&Copy", partial(window.copy, cells.copy), _Standard.Copy, commands.has_table),
        commands.add(
            menu, "Copy with &labels", partial(cells.copy, True), "Ctrl+Shift+C", commands.has_table
        ),
        commands.add(menu, "&Paste", partial(window.paste, cells.paste), _Standard.Paste),
        commands.add(menu, "Cl&ear", window.in_editor(cells.clear), when=commands.has_table),
    ]
    commands.cell_actions[-1].setShortcuts([QKeySequence("Del"), QKeySequence("Backspace")])
    commands.cell_actions[-1].setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
    window.grid.addAction(commands.cell_actions[-1])
    commands.add(menu, "Fill &down", window.in_editor(cells.fill_down), "Ctrl+D", commands.has_table)
    commands.add(menu, "Fill ri&ght", window.in_editor(cells.fill_right), "Ctrl+R", commands.has_table)
    menu.addSeparator()
    find = commands.add(
        menu, "&Find and replace…", window.in_editor(window.find_bar.open_bar), when=commands.has_table
    )
    find.setShortcuts([QKeySequence("Ctrl+F"), QKeySequence("Ctrl+H")])
    copy_figure = commands.add(menu, "Copy f&igure", window.exports.copy_figure, when=commands.has_result)
    window.plots.figure_actions = [copy_figure, commands.export_figure]


def table_menu(commands: Commands, menu: QMenu) -> None:
    window, cells = commands.window, commands.cells
    commands.toolbar.addSeparator()
    commands.tool(
        commands.add(menu, "&New table", window.files.importing.type_table, "Ctrl+T"), "table", "New table"
    )
    commands.add(menu, "&Paste as a new table", window.files.importing.paste_table, "Ctrl+Shift+V")
    menu.addSeparator()
    groups: dict[str, list[tuple[str, Callable[[], object], str]]] = {
        "&Rows": [
            ("Insert &above", partial(cells.insert_rows, False), ""),
            ("Insert &below", partial(cells.insert_rows, True), ""),
            ("&Delete rows", cells.delete_rows, ""),
            ("Move &up", partial(cells.move_rows, -1), "Alt+Up"),
            ("Move do&wn", partial(cells.move_rows, 1), "Alt+Down"),
            ("&Merge rows", cells.merge_rows, ""),
            ("Sort a&scending", partial(cells.sort, False), ""),
            ("Sort d&escending", partial(cells.sort, True), ""),
        ],
        "&Columns": [
            ("Insert &before", partial(cells.insert_columns, False), ""),
            ("Insert &after", partial(cells.insert_columns, True), ""),
            ("&Delete columns", cells.delete_columns, ""),
            ("Move &left", partial(cells.move_columns, -1), "Alt+Shift+Left"),
            ("Move &right", partial(cells.move_columns, 1), "Alt+Shift+Right"),
            ("&Merge columns", cells.merge_columns, ""),
            ("Holds &numbers", partial(cells.set_kind, True), ""),
            ("Holds &categories", partial(cells.set_kind, False), ""),
            ("&Holds row labels", partial(cells.set_kind, False, True), ""),
        ],
    }
    line_actions = []
    for title, entries in groups.items():
        submenu = menu.addMenu(title)
        line_actions.append(submenu.menuAction())
        for text, chosen, shortcut in entries:
            commands.add(submenu, text, window.in_editor(chosen), shortcut, commands.has_table)
    line_actions.append(_cell_states(commands, menu.addMenu("&Exclude cells")))
    line_actions.append(
        commands.add(menu, "Rename row or col&umn", window.in_editor(cells.rename), when=commands.has_table)
    )
    commands.add(menu, "&Transpose", cells.transpose, when=commands.has_table)
    commands.add(
        menu,
        "Cross-ta&bulate…",
        lambda: commands.session.editor_wanted.emit(_crossing(commands)),
        when=partial(_crossing, commands),
    )
    reshaping = menu.addMenu("Re&shape")
    for name, guide in GUIDES.items():
        commands.add(
            reshaping,
            f"{guide.title}…",
            partial(commands.session.editor_wanted.emit, f"reshape {name}"),
            when=commands.has_table,
        )
    commands.line_actions = line_actions


def _crossing(commands: Commands) -> str:
    """The key of the option that cross-tabulates, if the method in view has one."""
    options = commands.session.method.options if commands.session.method else ()
    return next((option.key for option in options if isinstance(option, Crossing)), "")


def _cell_states(commands: Commands, menu: QMenu) -> QAction:
    mark = commands.cells.mark
    for method in (method for method in METHODS.values() if method.cell_states):

        def applies(method: object = method) -> bool:
            return commands.session.method is method

        for state in method.cell_states:
            commands.add(menu, f"Mark as {state}", partial(mark, state), when=applies)
        commands.add(menu, "Include again", partial(mark, None), when=applies)
        menu.addSeparator()
        for region in method.cell_region_names:
            commands.add(
                menu,
                f"Set the {region} aside",
                partial(mark, method.cell_states[-1], region),
                when=applies,
            )
    return menu.menuAction()
