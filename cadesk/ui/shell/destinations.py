"""Opening what a fix, an option or a command names: the editor of a spec key, or a place in the window."""

from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from cadesk.base.destinations import (
    BinVariable,
    ChooseCovariates,
    Destination,
    EditKey,
    ImportLinkedTable,
    Reshape,
    ShowPlot,
    ShowSheet,
)
from cadesk.ui.importing.importer import Importer
from cadesk.ui.shell.panes import Panes, Tab

if TYPE_CHECKING:
    from cadesk.ui.shell.dialogs import Dialogs


class Destinations(QObject):
    def __init__(self, panes: Panes, importer: Importer, window: QWidget) -> None:
        super().__init__(window)
        self._panes = panes
        self._importer = importer
        self._window = window

    def go_to(self, destination: Destination) -> None:
        self._panes.grid.finish_typing()
        match destination:
            case EditKey("variables"):
                self._panes.show_tab(Tab.VARIABLES)
            case EditKey(key):
                self._dialogs.edit_key(key)
            case ChooseCovariates():
                self._dialogs.edit_constraints(starts_with_covariates=True)
            case BinVariable(column_key):
                self._dialogs.bin_variable(column_key)
            case Reshape(guide):
                self._dialogs.reshape(guide)
            case ShowPlot(key):
                self._panes.plots.show_kind(key)
            case ShowSheet(title):
                self._panes.results.wanted = title
                self._panes.show_tab(Tab.RESULTS)
                self._panes.results.refresh()
            case ImportLinkedTable(key):
                self._importer.import_covariates(self._window, key)

    def edit_constraints(self) -> None:
        self._dialogs.edit_constraints()

    @cached_property
    def _dialogs(self) -> "Dialogs":
        from cadesk.ui.shell.dialogs import Dialogs

        return Dialogs(self._panes.session, self._importer, self._window)
