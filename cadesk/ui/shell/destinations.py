"""Opening what a fix, an option or a command names: the editor of a spec key, or a place in the window."""

from typing import TYPE_CHECKING

from cadesk.analyses.base.options import Crossing, Subset
from cadesk.base.destinations import (
    BinVariable,
    Destination,
    EditKey,
    ImportLinkedTable,
    Reshape,
    ShowPlot,
    ShowSheet,
)
from cadesk.ui.options.dialogs import CrossDialog, SubsetDialog
from cadesk.ui.reshaping.dialog import ReshapeDialog
from cadesk.ui.reshaping.guides import GUIDES
from cadesk.ui.variables.dialogs import BinDialog, FilterDialog, WeightsDialog
from cadesk.ui.widgets.help import show_dialog

if TYPE_CHECKING:
    from cadesk.ui.shell.window import MainWindow


def go_to(window: "MainWindow", destination: Destination) -> None:
    window.grid.finish_typing()
    session = window.session
    match destination:
        case EditKey(key):
            _edit(window, key)
        case BinVariable(column_key):
            show_dialog(BinDialog(session, column_key, window), "variables#categories")
        case Reshape(guide):
            show_dialog(ReshapeDialog(session, GUIDES[guide], window), "variables#reshaping")
        case ShowPlot(key):
            window.plots.show_kind(key)
        case ShowSheet(title):
            window.results.wanted = title
            window.show_tab(window.tabs.indexOf(window.results))
            window.results.refresh()
        case ImportLinkedTable(key):
            window.files.importing.import_covariates(window, key)


def _edit(window: "MainWindow", key: str) -> None:
    session, method = window.session, window.session.method
    option = next((one for one in method.options if one.key == key), None) if method else None
    if key == "variables":
        window.show_tab(window.tabs.indexOf(window.variables))
    elif key == "filter":
        show_dialog(FilterDialog(session, key, window), "variables#roles")
    elif key == "attribute_weights":
        show_dialog(WeightsDialog(session, window), "scaling#options")
    elif isinstance(option, Crossing):
        show_dialog(CrossDialog(session, key, window), "tables#cases-and-long-data")
    elif isinstance(option, Subset) and session.sides():
        show_dialog(SubsetDialog(session, option, window), "tables#roles")
    elif method and key in method.constraint_fields:
        window.edit_constraints()
