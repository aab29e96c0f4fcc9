"""The entries of New analysis that start a method with certain settings."""

from functools import partial

from PySide6.QtWidgets import QMenu

from cadesk.analyses.presets import PRESETS, Preset
from cadesk.project.project import Analysis
from cadesk.ui.shell.menus.commands import Commands
from cadesk.ui.variables.scale_dialog import ScaleDialog
from cadesk.ui.widgets.help import show_dialog


def add_presets(commands: Commands, menu: QMenu) -> None:
    menu.addSeparator()
    for preset in PRESETS:
        entry = commands.add(menu, preset.title, partial(_start, commands, preset), when=commands.has_table)
        entry.setToolTip(preset.purpose)
    title = "Scale and reliability (Cronbach’s alpha)…"
    entry = commands.add(menu, title, partial(_choose_items, commands), when=commands.has_table)
    entry.setToolTip("Add up the items of a questionnaire, and see whether they hang together")


def _choose_items(commands: Commands) -> None:
    table = commands.session.table
    assert table is not None
    dialog = ScaleDialog(commands.session, table, commands.window)
    dialog.accepted.connect(commands.panes.plots.show_first)
    dialog.accepted.connect(commands.panes.show_reading)
    show_dialog(dialog, "pca#are-the-items-a-good-scale")


def _start(commands: Commands, preset: Preset) -> None:
    session = commands.session
    table = session.table
    assert table is not None
    analysis = Analysis(name=preset.name, table=table.id, spec=preset.start(table), is_named=True)
    session.change("Add analysis", session.project.add_analysis(analysis))
    commands.panes.plots.show_first()
    if preset.opens:
        session.editor_wanted.emit(preset.opens)
