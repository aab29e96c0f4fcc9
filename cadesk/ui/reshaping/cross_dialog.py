"""Cross-tabulating the table in view, from any analysis or none, with a preview of the counts."""

from functools import partial

import numpy as np
from PySide6.QtWidgets import QDialog, QWidget

from cadesk.analyses.arrival import file_weight
from cadesk.analyses.base.crossing import Cross
from cadesk.analyses.inputs.cases.spec import CaseSpec
from cadesk.analyses.inputs.counts.reading import MAX_DENSE_CELLS, read_counts, side_categories
from cadesk.analyses.inputs.counts.spec import CountSpec
from cadesk.analyses.inputs.respondents.recognising import respondent_column, tables_of_mentions
from cadesk.analyses.inputs.respondents.sides import fault_of
from cadesk.analyses.methods.ca.spec import CaSpec
from cadesk.base.changes import changed
from cadesk.base.messages import InputError, counted
from cadesk.project.project import Analysis
from cadesk.tables.table import Table, table_from_matrix
from cadesk.ui.reshaping.cross_details import CrossDetails
from cadesk.ui.reshaping.cross_side import CrossSide
from cadesk.ui.session.session import Session
from cadesk.ui.widgets.banner import Banner
from cadesk.ui.widgets.basic import button, label, ok_button, ok_cancel
from cadesk.ui.widgets.inputs import Combo
from cadesk.ui.widgets.layouts import pane, row, stack
from cadesk.ui.widgets.table_preview import TablePreview

_LANE = "cross"
_MOST_PREVIEWED = 100

_Preview = tuple[Table | None, str]


def _preview(cross: Cross, table: Table) -> _Preview:
    """The first rows and columns of the counts, and a line about them."""
    spec = CaSpec(method="ca", cross=cross)
    rows, columns = side_categories(spec, table)
    size = f"{counted(len(rows), 'row')} by {counted(len(columns), 'column')}."
    if len(rows) * len(columns) > MAX_DENSE_CELLS and cross.is_plain:
        return None, f"{size} That is too large to show here."
    counts = read_counts(spec, table)
    values = np.round(counts.values[:_MOST_PREVIEWED, :_MOST_PREVIEWED], 2)
    shown = table_from_matrix("", "", rows.labels[:_MOST_PREVIEWED], columns.labels[:_MOST_PREVIEWED], values)
    return shown, " ".join([size, *(note.text for note in counts.notes)])


def _first_categories(table: Table) -> Cross:
    """The first two columns of categories; and a count, if the rest is one column of numbers."""
    respondent = respondent_column(table)
    columns = [column for column in table.columns if column is not respondent]
    # A column with another text in every row names the cases.
    texts = [one.key for one in columns if not one.is_numeric and one.level_count < max(table.height, 3)]
    numbers = [column.key for column in columns if column.is_numeric]
    weight = numbers[0] if len(numbers) == 1 and len(texts) == 2 else None
    return Cross(
        tuple(texts[:1]), tuple(texts[1:2]), weight, respondent=respondent.key if respondent else None
    )


class CrossDialog(QDialog):
    """OK changes the analysis in view if that takes counts. Otherwise it adds a correspondence analysis."""

    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(parent)
        table = session.table
        assert table is not None
        self.setWindowTitle("Cross-tabulate")
        self._session = session
        self._table = table
        self._spec = session.analysis.spec if session.analysis else None
        self._cross = Cross()
        found = tables_of_mentions(table)
        self.found = Combo("Found in this table", ((one.cross, one.title) for one in found))
        self.found.setPlaceholderText("Choose a table of mentions…")
        self.rows = CrossSide(table, "Row")
        self.columns = CrossSide(table, "Column")
        self.details = CrossDetails(table)
        self.view = TablePreview()
        self.banner = Banner()
        self._status = label(muted=True)
        self._buttons = ok_cancel(self)
        now = self._spec.cross if isinstance(self._spec, CountSpec) else None
        if now:
            as_it_is = button("Use the table as it is", self._use_as_it_is)
            self._buttons.addButton(as_it_is, self._buttons.ButtonRole.ResetRole)
        self._lay_out(has_found=bool(found))
        self.found.activated.connect(self._take_found)
        for part in (self.rows, self.columns, self.details):
            part.changed.connect(self._read)
        self._show(now or self._with_cases(found[0].cross if found else _first_categories(table)))

    def _lay_out(self, has_found: bool) -> None:
        offer = row(label("Found in this table", wrap=False), self.found, spacing=10)
        offer.setStretch(1, 1)
        offers = pane(offer)
        sides = row(self.rows, self.columns, spacing=16)
        self.details.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 44))
        preview = stack(self.banner, self.view, self._status, spacing=4)
        preview.setStretch(1, 1)
        outcome = row(stack(self.details, None), preview, spacing=16)
        outcome.setStretch(1, 1)
        layout = stack(offers, sides, outcome, self._buttons, margin=12, spacing=10)
        layout.setStretch(1, 3)
        layout.setStretch(2, 2)
        self.setLayout(layout)
        offers.setVisible(has_found)
        self.resize(940, 620)

    def _with_cases(self, cross: Cross) -> Cross:
        """With the weight and the filter of the analysis in view, or else the file's weight."""
        if isinstance(self._spec, CaseSpec):
            return changed(cross, weight=self._spec.weight or cross.weight, filter=self._spec.filter)
        weight = file_weight(self._table)
        return changed(cross, weight=weight.key) if weight else cross

    def _take_found(self) -> None:
        self._show(changed(self.found.value, weight=self._cross.weight, filter=self._cross.filter))

    def _show(self, cross: Cross) -> None:
        self.rows.show_side(cross.rows, cross.rows_as)
        self.columns.show_side(cross.columns, cross.columns_as)
        self.details.show_cross(cross)
        self._read()

    def _read(self) -> None:
        sides = Cross(
            self.rows.keys, self.columns.keys, rows_as=self.rows.coding, columns_as=self.columns.coding
        )
        try:
            self._cross = self.details.completed(sides)
            if fault := fault_of(self._cross):
                raise InputError(fault)
        except InputError as error:
            self._session.worker.drop(_LANE)
            self._failed(error)
            return
        self.found.choose(changed(sides, respondent=self._cross.respondent))
        ok_button(self._buttons).setEnabled(True)
        work = partial(_preview, self._cross, self._table)
        self._session.worker.submit(_LANE, lambda _: work(), self._previewed, self._failed)

    def _previewed(self, preview: _Preview) -> None:
        self.banner.clear()
        self.view.show_table(preview[0])
        self._status.setText(preview[1])

    def _failed(self, error: InputError) -> None:
        self.banner.say(error.message, "question")
        self.view.show_table(None)
        self._status.setText("")
        self.found.setCurrentIndex(-1)
        ok_button(self._buttons).setEnabled(False)

    def _use_as_it_is(self) -> None:
        self._change(None, "Use the table as it is")
        super().accept()

    def accept(self) -> None:
        if isinstance(self._spec, CountSpec):
            self._change(self._cross, "Cross-tabulate")
        else:
            spec = CaSpec(method="ca", cross=self._cross)
            if isinstance(self._spec, CaseSpec) and self._spec.weight == self._cross.weight:
                spec = changed(spec, weight_kind=self._spec.weight_kind)
            added = Analysis(name="Cross-table", table=self._table.id, spec=spec)
            self._session.change("Cross-tabulate", self._session.project.add_analysis(added))
        super().accept()

    def _change(self, cross: Cross | None, step: str) -> None:
        spec = self._spec
        assert isinstance(spec, CountSpec)
        has_same_weight = spec.cross and cross and spec.cross.weight == cross.weight
        spec = changed(spec, cross=cross)
        if isinstance(spec, CaSpec):
            if not has_same_weight:
                spec = changed(spec, weight_kind=None)  # it was said of another column
            split = spec.change.by if spec.change else None
            if split and (cross is None or split in cross.variables):
                spec = changed(spec, change=None)
        self._session.edit_spec(step, spec)

    def done(self, outcome: int) -> None:
        self._session.worker.drop(_LANE)
        super().done(outcome)
