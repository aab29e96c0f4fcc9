"""The File menu."""

from functools import partial

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu

from cadesk.project.examples import examples
from cadesk.ui.shell.menus.commands import Commands
from cadesk.ui.widgets.basic import action, menu_text

_Standard = QKeySequence.StandardKey


def file_menu(commands: Commands, menu: QMenu) -> None:
    files = commands.files
    exporter = commands.exporter
    commands.add(menu, "&New project", files.new_project, _Standard.New)
    commands.tool(commands.add(menu, "&Open…", files.choose_and_open, _Standard.Open), "open", "Open")
    recent = menu.addMenu("Open &recent")
    recent.aboutToShow.connect(partial(_list_recent, commands, recent))
    shipped = menu.addMenu("Open &example")
    for example in examples():
        commands.add(shipped, menu_text(example.title), partial(files.open_example, example))
    commands.add(menu, "&Import a table…", files.importer.import_table, "Ctrl+I")
    commands.add(
        menu, "Read the table a&gain", files.importer.read_again, "F5", files.importer.can_read_again
    )
    menu.addSeparator()
    commands.tool(commands.add(menu, "&Save", files.save, _Standard.Save, commands.has_table), "save", "Save")
    save_as = commands.add(menu, "Save &as…", files.save_as, when=commands.has_table)
    save_as.setShortcuts([QKeySequence("Ctrl+Shift+S"), QKeySequence("F12")])
    menu.addSeparator()
    commands.export_figure = commands.add(
        menu, "Export &figure…", exporter.figure, "Ctrl+E", commands.has_result
    )
    commands.add(menu, "Export repor&t…", exporter.report, when=commands.has_result)
    commands.add(menu, "Export all resu&lts…", exporter.workbook, when=commands.has_result)
    commands.add(menu, "Export &data…", exporter.data, when=commands.has_table)
    commands.add(menu, "&Print report…", exporter.print_report, _Standard.Print, commands.has_result)
    menu.addSeparator()
    commands.add(menu, "&Quit", commands.window.close, "Ctrl+Q").setMenuRole(QAction.MenuRole.QuitRole)


def _list_recent(commands: Commands, menu: QMenu) -> None:
    menu.clear()
    files = commands.files
    for path in files.recent():
        menu.addAction(action(menu, menu_text(path.name), partial(files.open_path, path)))
    if menu.isEmpty():
        menu.addAction("None yet").setEnabled(False)
