"""The dialog for each thing that can be edited. This module is loaded when the first of them is opened."""

from PySide6.QtWidgets import QWidget

from cadesk.analyses.base.options import Subset
from cadesk.analyses.sites.spec import LINKED_KEYS
from cadesk.ui.constraints.builder import ConstraintBuilder
from cadesk.ui.constraints.linked_dialog import LinkedDialog
from cadesk.ui.importing.importer import Importer
from cadesk.ui.options.dialogs import SubsetDialog
from cadesk.ui.reshaping.change_dialog import ChangeDialog
from cadesk.ui.reshaping.cross_dialog import CrossDialog
from cadesk.ui.reshaping.dialog import ReshapeDialog
from cadesk.ui.reshaping.filter_dialog import case_filter_dialog
from cadesk.ui.reshaping.guides import GUIDES
from cadesk.ui.session.session import Session
from cadesk.ui.variables.dialogs import BinDialog, WeightsDialog
from cadesk.ui.widgets.help import show_dialog


class Dialogs:
    def __init__(self, session: Session, importer: Importer, window: QWidget) -> None:
        self._session = session
        self._importer = importer
        self._window = window

    def bin_variable(self, column_key: str) -> None:
        show_dialog(BinDialog(self._session, column_key, self._window), "variables#categories")

    def reshape(self, guide: str) -> None:
        show_dialog(ReshapeDialog(self._session, GUIDES[guide], self._window), "variables#reshaping")

    def edit_constraints(self, *, starts_with_covariates: bool = False) -> None:
        if self._session.sides():
            builder = ConstraintBuilder(self._session, self._importer.import_covariates, self._window)
            show_dialog(builder, "constraints")
            if starts_with_covariates:
                builder.add_covariates()

    def edit_key(self, key: str) -> None:
        session = self._session
        method = session.method
        option = next((one for one in method.options if one.key == key), None) if method else None
        if key == "filter":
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
