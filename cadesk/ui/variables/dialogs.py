"""Binning a variable, and weighting the attributes of a scale."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QHeaderView, QLineEdit, QTableWidget, QTableWidgetItem, QWidget

from cadesk.analyses.base.method import LEFT_OUT, SUPPLEMENTARY
from cadesk.analyses.inputs.cases.spec import AnswerSpec
from cadesk.analyses.methods.mca.method import SUPPLEMENTARY_NUMBER
from cadesk.analyses.methods.optimal_scaling.loss import own_weights
from cadesk.analyses.methods.optimal_scaling.spec import ScalingSpec
from cadesk.base.changes import changed
from cadesk.base.messages import InputError, quoted
from cadesk.project.project import Project
from cadesk.tables.editing.variables import add_binned, cut_points
from cadesk.tables.numbers import format_number, parse_number, parse_numbers
from cadesk.tables.table import Table
from cadesk.ui.session.session import Session
from cadesk.ui.widgets.banner import Banner
from cadesk.ui.widgets.basic import label, ok_button, ok_cancel
from cadesk.ui.widgets.inputs import Combo, Spin
from cadesk.ui.widgets.layouts import row, stack
from cadesk.ui.widgets.line_list import Line, LineList

_SET_COLUMN = 1  # of the weights dialog; every other column holds weights


class BinDialog(QDialog):
    def __init__(self, session: Session, key: str, parent: QWidget) -> None:
        super().__init__(parent)
        column = session.table.column(key) if session.table else None
        assert session.table and column
        self._session = session
        self._table = session.table
        self._column = column
        self._binned: Table | None = None
        self.setWindowTitle(f"Bin {session.table.column_label(column)}")
        self.count = Spin("Bins", 2, 50, value=4, suffix=" bins")
        self.cuts = QLineEdit()
        self.rule = Combo("Bins have", ((True, "About equal counts"), (False, "Equal widths")))
        self.cuts.setAccessibleName("Cut points")
        self.bins = LineList("Bins made", {"Bin": 0, "Cases": 10})
        self.banner = Banner()
        self._buttons = ok_cancel(self)
        self.count.valueChanged.connect(self._propose)
        self.rule.activated.connect(self._propose)
        self.cuts.textChanged.connect(self._preview)
        advice = label(
            "The bins become a new variable, with the role that the numbers had.",
            muted=True,
        )
        cuts = row(label("Cut at", wrap=False), self.cuts)
        self.setLayout(
            stack(advice, row(self.count, self.rule), cuts, self.banner, self.bins, self._buttons, margin=12)
        )
        self.resize(420, 400)
        self._propose()
        self._preview()

    def _propose(self) -> None:
        cuts = cut_points(self._column.numbers, self.count.value(), self.rule.value)
        self.cuts.setText(" ".join(map(format_number, cuts)))

    def _preview(self) -> None:
        try:
            cuts = parse_numbers([word.rstrip(",;") for word in self.cuts.text().split()])
            self._binned = add_binned(self._table, self._column.key, cuts)
            codes, _, labels = self._binned.columns[self._table.position(self._column) + 1].levels()
            counts = np.bincount(codes[codes >= 0], minlength=len(labels))
            self.bins.show_lines(
                len(labels), lambda at: Line((labels[at], f"{counts[at]:,}"), is_greyed=not counts[at])
            )
            self.banner.clear()
        except InputError as error:
            self._binned = None
            self.banner.say(error.message, "error")
        ok_button(self._buttons).setEnabled(self._binned is not None)

    def accept(self) -> None:
        def binned(project: Project) -> Project:
            assert self._binned is not None
            method = self._session.method
            old = self._column.key
            new = self._binned.columns[self._table.position(self._column) + 1].key
            project = project.with_idle_columns(self._binned, [new])
            analysis = project.analysis
            if not (method and analysis and isinstance(analysis.spec, AnswerSpec)):
                return project
            old_role = method.roles(analysis.spec, self._binned).get(old)
            if old_role is None:  # the bins take its place as an active variable
                spec = method.with_role(analysis.spec, self._binned, [new], None)
                spec = method.with_role(spec, self._binned, [old], LEFT_OUT)
            else:
                role = SUPPLEMENTARY if old_role in (SUPPLEMENTARY, SUPPLEMENTARY_NUMBER) else LEFT_OUT
                spec = method.with_role(analysis.spec, self._binned, [new], role)
            return project.with_analysis(replace(analysis, spec=spec))

        self._session.attempt("Bin variable", binned)
        super().accept()


class WeightsDialog(QDialog):
    def __init__(self, session: Session, parent: QWidget) -> None:
        super().__init__(parent)
        spec = session.analysis.spec if session.analysis else None
        assert isinstance(spec, ScalingSpec)
        self._session = session
        side = session.sides()[0]
        assert side.variables is not None
        attributes = side.variables.take(side.variables.mask(side.active_or_all().owners))
        self._attributes = attributes
        further = range(2, spec.dimensions + 1)
        set_of = {key: str(number) for number, keys in enumerate(spec.sets, 1) for key in keys}
        columns = {
            "Weight": {key: format_number(spec.attribute_weights.get(key, 1)) for key in attributes.keys},
            "Set": set_of,
        }
        columns |= {
            f"Weight, component {k}": {key: format_number(w) for key, w in own_weights(spec, k).items()}
            for k in further
        }
        self.setWindowTitle("Weights and sets")
        self.grid = QTableWidget(len(attributes), len(columns))
        self.banner = Banner()
        self.grid.setAccessibleName("Weights")
        self.grid.setHorizontalHeaderLabels(list(columns))
        self.grid.setVerticalHeaderLabels(list(attributes.labels))
        self.grid.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.grid.verticalHeader().setMaximumWidth(240)
        self.grid.setTabKeyNavigation(False)
        for at, texts in enumerate(columns.values()):
            for line, key in enumerate(attributes.keys):
                item = QTableWidgetItem(texts.get(key, ""))
                self.grid.setItem(line, at, item)
                item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
        self.grid.setCurrentCell(0, 0)
        advice = (
            "Weights are relative: 2 counts twice as much as 1. "
            "Give attributes the same name or number under Set "
            "to take the disagreement between sets, not between attributes."
        )
        self.setLayout(stack(label(advice, muted=True), self.grid, self.banner, ok_cancel(self), margin=12))
        self.resize(360 + 140 * len(further), 400)

    def _texts(self, column: int) -> dict[str, str]:
        cells = (self.grid.item(at, column) for at in range(len(self._attributes)))
        return {
            key: cell.text().strip()
            for key, cell in zip(self._attributes.keys, cells, strict=True)
            if cell and cell.text().strip()
        }

    def _weights(self, column: int) -> dict[str, float]:
        weights = {key: parse_number(text) for key, text in self._texts(column).items()}
        for key, weight in weights.items():
            if not weight > 0:  # also true of NaN, which stands for a text
                name = quoted(self._attributes.label(key))
                raise InputError(f"The weight of {name} must be a number above zero.")
        return weights

    def accept(self) -> None:
        self.grid.setCurrentCell(-1, -1)  # ends any typing
        try:
            first, *further = (
                self._weights(at) for at in range(self.grid.columnCount()) if at != _SET_COLUMN
            )
        except InputError as error:
            self.banner.say(error.message, "error")
            return
        names = self._texts(_SET_COLUMN)
        sets = tuple(
            tuple(key for key in names if names[key] == name) for name in dict.fromkeys(names.values())
        )
        weights = {key: weight for key, weight in first.items() if weight != 1}
        spec = self._session.analysis.spec if self._session.analysis else None
        if isinstance(spec, ScalingSpec):
            by_component = tuple(further) if any(further) else ()
            spec = changed(spec, attribute_weights=weights, sets=sets, component_weights=by_component)
            self._session.edit_spec("Change weights", spec)
        super().accept()
