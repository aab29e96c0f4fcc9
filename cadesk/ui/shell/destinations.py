"""Opening what a fix, an option or a command names: the editor of a spec key, or a place in the window."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from cadesk.analyses.base.options import Crossing, Subset
from cadesk.ui.options.dialogs import CrossDialog, SubsetDialog
from cadesk.ui.reshaping.dialog import ReshapeDialog
from cadesk.ui.reshaping.guides import GUIDES
from cadesk.ui.variables.dialogs import BinDialog, FilterDialog, WeightsDialog
from cadesk.ui.widgets.help import show_dialog

if TYPE_CHECKING:
    from cadesk.ui.shell.window import MainWindow


def open_named(window: "MainWindow", name: str) -> None:
    """`name` is a spec key, or a word and its argument, such as “plot tree”."""
    window.grid.finish_typing()
    session, (word, _, argument) = window.session, name.partition(" ")

    def show_sheet() -> None:
        window.results.wanted = argument
        window.show_tab(window.tabs.indexOf(window.results))
        window.results.refresh()

    def link_table() -> None:
        window.files.importing.import_covariates(window, argument)

    openers: dict[str, Callable[[], object]] = {
        "variables": lambda: window.show_tab(window.tabs.indexOf(window.variables)),
        "filter": lambda: show_dialog(FilterDialog(session, word, window), "variables#roles"),
        "attribute_weights": lambda: show_dialog(WeightsDialog(session, window), "scaling#options"),
        "bin": lambda: show_dialog(BinDialog(session, argument, window), "variables#categories"),
        "reshape": lambda: show_dialog(
            ReshapeDialog(session, GUIDES[argument], window), "variables#reshaping"
        ),
        "plot": lambda: window.plots.show_kind(argument),
        "sheet": show_sheet,
        "link": link_table,
    }
    option = (
        next((one for one in session.method.options if one.key == name), None) if session.method else None
    )
    if word in openers:
        openers[word]()
    elif isinstance(option, Crossing):
        show_dialog(CrossDialog(session, name, window), "tables#cases-and-long-data")
    elif isinstance(option, Subset) and session.sides():
        show_dialog(SubsetDialog(session, option, window), "tables#roles")
    elif session.method and name in session.method.constraint_fields:
        window.edit_constraints()
