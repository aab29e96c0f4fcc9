"""Choosing the waves or groups to put on one map."""

from PySide6.QtWidgets import QDialog, QWidget

from cadesk.analyses.base.crossing import Change, Cross
from cadesk.analyses.base.method import LEFT_OUT
from cadesk.analyses.inputs.respondents.recognising import wave_column
from cadesk.analyses.methods.ca.spec import CaSpec
from cadesk.analyses.post.change.order import group_names, tables_in_order
from cadesk.analyses.post.change.waves import MAX_GROUPS
from cadesk.analyses.registry import method_of
from cadesk.base.changes import changed
from cadesk.base.destinations import ShowPlot
from cadesk.base.messages import quoted
from cadesk.project.project import Analysis
from cadesk.tables.column import Column
from cadesk.tables.table import Table
from cadesk.ui.importing.importer import Importer
from cadesk.ui.session.session import Session
from cadesk.ui.widgets.basic import button, label, ok_button, ok_cancel
from cadesk.ui.widgets.inputs import Combo
from cadesk.ui.widgets.layouts import row, stack
from cadesk.ui.widgets.picker import Picker


def _splitters(spec: CaSpec, table: Table) -> list[Column]:
    """The variables that can name the waves: in a table of counts, one of several columns of labels."""
    if spec.cross:
        columns = [column for column in table.columns if column.key not in spec.cross.variables]
    else:
        columns = table.label_columns if len(table.label_columns) > 1 else []
    return [column for column in columns if 1 < column.level_count <= MAX_GROUPS]


def _pooled(spec: CaSpec, table: Table, by: str) -> Cross:
    """The table of counts, added up over the waves."""
    roles = method_of(spec).roles(spec, table)
    return Cross(
        rows=tuple(column.key for column in table.label_columns if column.key != by),
        columns=tuple(column.key for column in table.data_columns if roles.get(column.key) != LEFT_OUT),
        columns_as="counts",
    )


def _has_same_columns(first: Table, second: Table) -> bool:
    names = {column.name for column in first.data_columns}
    return 2 * len(names & {column.name for column in second.data_columns}) > len(names)


class ChangeDialog(QDialog):
    def __init__(self, session: Session, importer: Importer, parent: QWidget) -> None:
        super().__init__(parent)
        spec = session.analysis.spec if session.analysis else None
        assert isinstance(spec, CaSpec) and session.table is not None
        self.setWindowTitle("Compare waves or groups")
        self._session = session
        self._spec = spec
        self._table = session.table
        self._names: dict[str, str] = {}  # of the waves on offer, by key
        splitters = _splitters(spec, self._table)
        names = [(column.key, self._table.column_label(column)) for column in splitters]
        self.source = Combo("They are in", [*names, (None, "Separate tables")])
        self.picker = Picker("Waves or groups", ordered=True)
        self._import = button("Import a table…", lambda: importer.import_covariates(self))
        self._status = label(muted=True)
        self._status.setMinimumHeight(3 * self.fontMetrics().lineSpacing())
        self._buttons = ok_cancel(self)
        if spec.change:
            self._buttons.addButton(button("Do not compare", self._stop), self._buttons.ButtonRole.ResetRole)
        source = row(label("They are in", wrap=False), self.source, self._import, spacing=10)
        source.setStretch(1, 1)
        self.setLayout(stack(source, self.picker, self._status, self._buttons, margin=12, spacing=8))
        self.resize(480, 400)
        self.source.choose(self._likeliest(splitters))
        self.source.activated.connect(self._offer)
        self.picker.changed.connect(self._check)
        session.changed.connect(self._offer)  # a table was imported
        self._offer()

    def _likeliest(self, splitters: list[Column]) -> str | None:
        keys = [column.key for column in splitters]
        change = self._spec.change
        if change and change.by in (None, *keys):
            return change.by
        wave = wave_column(self._table)
        if wave in splitters:
            return wave.key if wave else None
        return None if len(self._alike_tables()) > 1 else next(iter(keys), None)

    def _alike_tables(self) -> list[Table]:
        tables = self._session.project.tables
        alike = [one for one in tables if one.id == self._table.id or _has_same_columns(self._table, one)]
        return tables_in_order(alike)

    def _offer(self) -> None:
        change = self._spec.change or Change()
        column = self._table.column(self.source.value or "")
        self._import.setVisible(column is None)
        if column:
            names = group_names(self._table, column)
            chosen = change.groups if change.by == column.key and change.groups else tuple(names)
        else:
            names = {table.id: table.name for table in self._session.project.tables}
            chosen = tuple(table.id for table in self._alike_tables())
            if change.tables:
                own = () if self._table.id in change.tables else (self._table.id,)
                chosen = (*own, *change.tables)
        self.picker.offer(names.items(), [key for key in chosen if key in names])
        self._names = names
        self._check()

    def _check(self) -> None:
        chosen = self.picker.chosen
        is_by_tables = self.source.value is None
        fault = ""
        if is_by_tables and self._table.id not in chosen:
            fault = f"Tick {quoted(self._table.name)} too: the map is this table’s."
        elif len(chosen) < 2:
            fault = "Tick two or more, from the first to the last."
        ok_button(self._buttons).setEnabled(not fault)
        if fault:
            self._status.setText(fault)
            return
        first = quoted(self._names[chosen[0]])
        last = quoted(self._names[chosen[-1]])
        map_of = quoted(self._table.name) if is_by_tables else "all cases together"
        self._status.setText(
            f"The change from {first} to {last} is ranked and tested, on the map of {map_of}."
        )

    def _stop(self) -> None:
        self._session.edit_spec("Do not compare", changed(self._spec, change=None))
        super().accept()

    def accept(self) -> None:
        session = self._session
        by = self.source.value
        chosen = self.picker.chosen
        if by is None:
            change = Change(tables=chosen)
        else:  # with all of them ticked, a wave that is added later joins in
            change = Change(by=by, groups=() if chosen == tuple(self._names) else chosen)
        spec = self._spec
        if by and spec.cross is None:  # its rows become other points, so the analysis in view stays as it is
            pooled = CaSpec(
                method=spec.method,
                cross=_pooled(spec, self._table, by),
                change=change,
                sampling=spec.sampling,
                empty_cells=spec.empty_cells,
            )
            added = Analysis(name="Changes", table=self._table.id, spec=pooled)
            session.change("Compare", session.project.add_analysis(added))
        else:
            session.edit_spec("Compare", changed(spec, change=change))
        session.editor_wanted.emit(ShowPlot("changes"))
        super().accept()

    def done(self, outcome: int) -> None:
        self._session.changed.disconnect(self._offer)
        super().done(outcome)
