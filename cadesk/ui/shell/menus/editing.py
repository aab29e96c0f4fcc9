"""The Edit and Table menus."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu

from cadesk.analyses.registry import METHODS
from cadesk.base.destinations import EditKey, Reshape
from cadesk.ui.editor.go_to_dialog import GoToDialog
from cadesk.ui.editor.grid import Grid
from cadesk.ui.reshaping.guides import GUIDES
from cadesk.ui.shell.menus.commands import Commands
from cadesk.ui.widgets.help import show_dialog

_Standard = QKeySequence.StandardKey


def edit_menu(commands: Commands, menu: QMenu) -> None:
    session = commands.session
    panes = commands.panes
    cells = commands.cells
    commands.undo = commands.add(
        menu, "&Undo", session.undo, _Standard.Undo, lambda: session.document.undo_label
    )
    commands.redo = commands.add(menu, "&Redo", session.redo, when=lambda: session.document.redo_label)
    commands.redo.setShortcuts([QKeySequence("Ctrl+Shift+Z"), QKeySequence("Ctrl+Y")])
    commands.toolbar.addSeparator()
    commands.tool(commands.undo, "undo", "Undo")
    commands.tool(commands.redo, "redo", "Redo")
    menu.addSeparator()
    add = partial(commands.add_for_focus, menu)
    cut = add("Cu&t", lambda focused: focused.cut, _Standard.Cut)
    copy = add("&Copy", lambda focused: focused.copy, _Standard.Copy)
    copy_with_labels = add("Copy with &labels", lambda focused: focused.copy_with_labels, "Ctrl+Shift+C")
    paste = add("&Paste", lambda focused: focused.paste, _Standard.Paste)
    clear = add("Cl&ear", lambda focused: focused.clear)
    commands.bind_to_grid(clear, "Del", "Backspace")
    commands.cell_actions = [cut, copy, copy_with_labels, paste, clear]
    add("Select &all", lambda focused: focused.select_all, _Standard.SelectAll)
    menu.addSeparator()
    in_grid = commands.focus.is_in_grid
    commands.add_for_cells(menu, "Fill &down", cells.fill_down, "Ctrl+D", when=in_grid)
    commands.add_for_cells(menu, "Fill ri&ght", cells.fill_right, "Ctrl+R", when=in_grid)
    commands.add_for_cells(menu, "In&sert rows or columns", commands.lines.insert, "Ctrl++", when=in_grid)
    commands.add_for_cells(menu, "Delete ro&ws or columns", commands.lines.delete, "Ctrl+-", when=in_grid)
    panes.grid.fill_wanted.connect(cells.fill_with)
    menu.addSeparator()
    _finding(commands, menu)
    menu.addSeparator()
    copy_figure = commands.add(menu, "Copy f&igure", commands.exporter.copy_figure, when=commands.has_result)
    panes.plots.figure_actions = [copy_figure, commands.export_figure]


def _finding(commands: Commands, menu: QMenu) -> None:
    """These change no cell by themselves, so they bring the table into view from anywhere."""
    panes = commands.panes
    entries: list[tuple[str, Callable[[], object], list[str]]] = [
        ("&Find and replace…", panes.open_search, ["Ctrl+F", "Ctrl+H"]),
        ("Find &next", panes.in_editor(panes.find_bar.find_again), ["F3", "Shift+F4", "Ctrl+Shift+F"]),
        ("G&o to row…", panes.in_editor(partial(_go_to_row, panes.grid)), ["Ctrl+G"]),
    ]
    for text, chosen, keys in entries:
        command = commands.add(menu, text, chosen, when=commands.has_table)
        command.setShortcuts([QKeySequence(key) for key in keys])


def _go_to_row(grid: Grid) -> None:
    if table := grid.session.table:
        show_dialog(GoToDialog(grid, table.height), "tables#keys")


def table_menu(commands: Commands, menu: QMenu) -> None:
    importer = commands.files.importer
    commands.toolbar.addSeparator()
    commands.tool(commands.add(menu, "&New table", importer.type_table, "Ctrl+T"), "table", "New table")
    commands.add(menu, "&Paste as a new table", importer.paste_table, "Ctrl+Shift+V")
    menu.addSeparator()
    commands.line_actions = [
        _row_commands(commands, menu.addMenu("&Rows")),
        _column_commands(commands, menu.addMenu("&Columns")),
        _cell_states(commands, menu.addMenu("&Exclude cells")),
        commands.add_for_cells(menu, "Rename row or col&umn", commands.lines.rename),
    ]
    commands.add(menu, "&Transpose", commands.lines.transpose, when=commands.has_table)
    commands.add(
        menu,
        "Cross-ta&bulate…",
        partial(commands.session.editor_wanted.emit, EditKey("cross")),
        when=commands.has_table,
    )
    reshaping = menu.addMenu("Re&shape")
    for name, guide in GUIDES.items():
        reshape = partial(commands.session.editor_wanted.emit, Reshape(name))
        commands.add(reshaping, f"{guide.title}…", reshape, when=commands.has_table)


def _row_commands(commands: Commands, menu: QMenu) -> QAction:
    lines = commands.lines
    add = partial(commands.add_for_cells, menu)
    add("Insert &above", partial(lines.insert_rows, after=False))
    add("Insert &below", partial(lines.insert_rows, after=True))
    add("&Delete rows", lines.delete_rows)
    add("Move &up", partial(lines.move_rows, -1), "Alt+Up")
    add("Move do&wn", partial(lines.move_rows, 1), "Alt+Down")
    add("&Merge rows", lines.merge_rows)
    add("Sort a&scending", partial(lines.sort, descending=False))
    add("Sort d&escending", partial(lines.sort, descending=True))
    return menu.menuAction()


def _column_commands(commands: Commands, menu: QMenu) -> QAction:
    lines = commands.lines
    add = partial(commands.add_for_cells, menu)
    add("Insert &before", partial(lines.insert_columns, after=False))
    add("Insert &after", partial(lines.insert_columns, after=True))
    add("&Delete columns", lines.delete_columns)
    add("Move &left", partial(lines.move_columns, -1), "Alt+Shift+Left")
    add("Move &right", partial(lines.move_columns, 1), "Alt+Shift+Right")
    add("&Merge columns", lines.merge_columns)
    add("Re&verse the scale", lines.reverse_columns)
    add("Holds &numbers", partial(lines.set_kind, numeric=True))
    add("Holds &categories", partial(lines.set_kind, numeric=False))
    add("&Holds row labels", partial(lines.set_kind, numeric=False, is_label=True))
    return menu.menuAction()


def _cell_states(commands: Commands, menu: QMenu) -> QAction:
    mark = commands.cells.mark
    for method in (method for method in METHODS.values() if method.cell_states):

        def applies(method: object = method) -> bool:
            return commands.session.method is method

        def applies_to_cells(method: object = method) -> object:
            return commands.session.method is method and commands.shows_cells()

        for state in method.cell_states:
            commands.add_for_cells(menu, f"Mark as {state}", partial(mark, state), when=applies_to_cells)
        commands.add_for_cells(menu, "Include again", partial(mark, None), when=applies_to_cells)
        menu.addSeparator()
        for region in method.cell_region_names:
            commands.add(
                menu,
                f"Set the {region} aside",
                partial(mark, method.cell_states[-1], region),
                when=applies,
            )
    return menu.menuAction()
