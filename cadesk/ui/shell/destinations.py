"""Opening what a fix, an option or a command names: the editor of a spec key, or a place in the window."""

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from cadesk.analyses.base.options import Subset
from cadesk.analyses.sites.spec import LINKED_KEYS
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
from cadesk.ui.constraints.builder import ConstraintBuilder
from cadesk.ui.constraints.linked_dialog import LinkedDialog
from cadesk.ui.importing.importer import Importer
from cadesk.ui.options.dialogs import SubsetDialog
from cadesk.ui.reshaping.change_dialog import ChangeDialog
from cadesk.ui.reshaping.cross_dialog import CrossDialog
from cadesk.ui.reshaping.dialog import ReshapeDialog
from cadesk.ui.reshaping.filter_dialog import case_filter_dialog
from cadesk.ui.reshaping.guides import GUIDES
from cadesk.ui.shell.panes import Panes, Tab
from cadesk.ui.variables.dialogs import BinDialog, WeightsDialog
from cadesk.ui.widgets.help import show_dialog


class Destinations(QObject):
    def __init__(self, panes: Panes, importer: Importer, window: QWidget) -> None:
        super().__init__(window)
        self._session = panes.session
        self._panes = panes
        self._importer = importer
        self._window = window

    def go_to(self, destination: Destination) -> None:
        self._panes.grid.finish_typing()
        match destination:
            case EditKey(key):
                self._edit(key)
            case ChooseCovariates():
                self.edit_constraints(starts_with_covariates=True)
            case BinVariable(column_key):
                show_dialog(BinDialog(self._session, column_key, self._window), "variables#categories")
            case Reshape(guide):
                show_dialog(ReshapeDialog(self._session, GUIDES[guide], self._window), "variables#reshaping")
            case ShowPlot(key):
                self._panes.plots.show_kind(key)
            case ShowSheet(title):
                self._panes.results.wanted = title
                self._panes.show_tab(Tab.RESULTS)
                self._panes.results.refresh()
            case ImportLinkedTable(key):
                self._importer.import_covariates(self._window, key)

    def edit_constraints(self, *, starts_with_covariates: bool = False) -> None:
        if self._session.sides():
            builder = ConstraintBuilder(self._session, self._importer.import_covariates, self._window)
            show_dialog(builder, "constraints")
            if starts_with_covariates:
                builder.add_covariates()

    def _edit(self, key: str) -> None:
        session = self._session
        method = session.method
        option = next((one for one in method.options if one.key == key), None) if method else None
        if key == "variables":
            self._panes.show_tab(Tab.VARIABLES)
        elif key == "filter":
            show_dialog(case_filter_dialog(session, self._window), "variables#roles")
        elif key == "attribute_weights":
            show_dialog(WeightsDialog(session, self._window), "scaling#options")
        elif key == "cross":
            show_dialog(CrossDialog(session, self._window), "surveys")
        elif key == "change":
            show_dialog(ChangeDialog(session, self._importer, self._window), "change")
        elif key in LINKED_KEYS:
            show_dialog(LinkedDialog(session, key, self._window), "sites")
        elif isinstance(option, Subset) and session.sides():
            show_dialog(SubsetDialog(session, option, self._window), "tables#roles")
        elif method and key in method.constraint_fields:
            self.edit_constraints()
