"""The dialogs for variables that describe the sites without constraining them."""

from PySide6.QtWidgets import QDialog, QWidget

from cadesk.analyses.sites.linked import with_covariates_left_out
from cadesk.analyses.sites.spec import LinkedVariables
from cadesk.base.changes import changed_by_name
from cadesk.base.destinations import ImportLinkedTable, ShowSheet
from cadesk.base.records import record
from cadesk.results.parts.fitted_variables import FITTED_VARIABLES
from cadesk.tables.categories import row_categories
from cadesk.ui.constraints.variable_choice import VariableChoice, best_match
from cadesk.ui.session.session import Session
from cadesk.ui.widgets.basic import label, ok_cancel
from cadesk.ui.widgets.layouts import stack


@record(kw_only=True)
class _Purpose:
    title: str
    advice: str
    sheet: str = ""  # the result table to show afterwards


_PURPOSES = {
    "fitted_variables": _Purpose(
        title="Lay variables over the map",
        advice="Numbers become arrows, and categories get a centre each. They do not shape the map.",
        sheet=FITTED_VARIABLES,
    ),
    "blocks": _Purpose(
        title="Shuffle within blocks",
        advice="Tick the variable that says which block a site is in. With none, all sites change places.",
    ),
}


class LinkedDialog(QDialog):
    def __init__(self, session: Session, key: str, parent: QWidget) -> None:
        super().__init__(parent)
        assert session.analysis and session.table
        self._session = session
        self._key = key
        self._purpose = _PURPOSES[key]
        self.setWindowTitle(self._purpose.title)
        self.choice = VariableChoice("Variables", self._import)
        self._offer(getattr(session.analysis.spec, key))
        advice = label(self._purpose.advice, muted=True)
        self.setLayout(stack(advice, self.choice, ok_cancel(self), margin=12))
        self.resize(420, 460)
        session.changed.connect(self._offer)

    def _offer(self, start: LinkedVariables | None = None) -> None:
        own = self._session.table
        assert own is not None
        tables = self._session.project.tables_by_id
        if start is None:
            self.choice.offer(tables, own.id, best_match(tables, own.id, row_categories(own)), ())
        else:
            self.choice.offer(tables, own.id, start.table, start.variables)

    def _import(self) -> None:
        self._session.editor_wanted.emit(ImportLinkedTable(""))

    def accept(self) -> None:
        session = self._session
        assert session.analysis and session.method and session.table
        table = self.choice.chosen_table
        keys = self.choice.variables.chosen
        linked = LinkedVariables(table=table.id, variables=keys) if table and keys else None
        spec = changed_by_name(session.analysis.spec, {self._key: linked})
        super().accept()
        session.edit_spec(self._purpose.title, with_covariates_left_out(session.method, spec, session.table))
        if linked and self._purpose.sheet:
            session.editor_wanted.emit(ShowSheet(self._purpose.sheet))

    def done(self, outcome: int) -> None:
        self._session.changed.disconnect(self._offer)
        super().done(outcome)
