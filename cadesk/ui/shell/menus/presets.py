"""The entries of New analysis that start a method with certain settings."""

from functools import partial

from PySide6.QtWidgets import QMenu

from cadesk.analyses.presets import PRESETS, Preset
from cadesk.project.project import Analysis
from cadesk.ui.shell.menus.commands import Commands


def add_presets(commands: Commands, menu: QMenu) -> None:
    menu.addSeparator()
    for preset in PRESETS:
        entry = commands.add(menu, preset.title, partial(_start, commands, preset), when=commands.has_table)
        entry.setToolTip(preset.purpose)


def _start(commands: Commands, preset: Preset) -> None:
    session = commands.session
    table = session.table
    assert table is not None
    analysis = Analysis(name=preset.name, table=table.id, spec=preset.start(table), is_named=True)
    session.change("Add analysis", session.project.add_analysis(analysis))
    commands.panes.plots.show_first()
    if preset.opens:
        session.editor_wanted.emit(preset.opens)
