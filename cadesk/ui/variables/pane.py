"""The Variables tab: each column's type, label and role, beside the categories of the one selected."""

from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QSplitter

from cadesk.analyses.base.method import LEFT_OUT, SUPPLEMENTARY
from cadesk.base.destinations import BinVariable
from cadesk.base.messages import counted
from cadesk.project.project import Project
from cadesk.tables.column import Column
from cadesk.tables.editing import edits
from cadesk.tables.table import Table
from cadesk.ui.options.reversing import reverse_items
from cadesk.ui.session.session import Session
from cadesk.ui.variables.categories import CategoryEditor
from cadesk.ui.variables.levels import LevelControls
from cadesk.ui.widgets.basic import button, fitted
from cadesk.ui.widgets.inputs import Combo
from cadesk.ui.widgets.layouts import pane, row, stack
from cadesk.ui.widgets.lazy_pane import LazyPane
from cadesk.ui.widgets.line_list import Line, LineList

IDENTIFIER = "identifier"
_NAME_COLUMN = 0  # of the list; the label beside it is the other one that takes typing
_WIDTHS = {"Variable": 0, "Label": 0, "Holds": 13, "Role": 14, "Level": 21}


def _contents(column: Column) -> str:
    if column.is_numeric:
        return "Numbers"
    if column.is_label:
        return "Labels"
    return counted(len(column.categories), "category", "categories")


def _role_title(role: str | None) -> str:
    return (role or "active").capitalize()


class VariablesPane(LazyPane):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.list = LineList("Variables", _WIDTHS, editable=2)
        self.levels = LevelControls(session)
        self.categories = CategoryEditor(session)
        self.role = Combo("Role")
        self.kind = Combo("Holds", ((True, "Numbers"), (False, "Categories")))
        self.role.setPlaceholderText("Role")
        self.role.setMinimumContentsLength(10)
        self.kind.setPlaceholderText("Holds")
        self.bin = fitted(button("Bin…", self._bin, "Cut the numbers into a few ranges, as a new variable."))
        self.reverse = fitted(button("Reverse", self._reverse, "Turn the selected items’ scales round."))
        self.swap = fitted(
            button(
                "Labels as names",
                self._swap,
                "Swap the names and the labels, so that plots and tables show the labels.",
            )
        )
        self._roles: dict[str, str] = {}
        self.list.lines.typed.connect(self._typed)
        self.list.selectionModel().selectionChanged.connect(self._show_chosen)
        self.role.activated.connect(self._set_role)
        self.kind.activated.connect(self._set_kind)
        self.swap.hide()  # until it is needed, it must not widen the window
        halves = QSplitter(childrenCollapsible=False)
        halves.addWidget(
            pane(
                stack(
                    self.list,
                    self.levels,
                    row(self.role, self.kind, self.bin, self.reverse, self.swap, None, spacing=4),
                    spacing=4,
                )
            )
        )
        halves.addWidget(self.categories)
        halves.setHandleWidth(6)
        halves.setSizes([460, 300])
        self.setLayout(stack(halves, margin=4))
        self.setFocusProxy(self.list)
        session.changed.connect(self.refresh)

    @property
    def _chosen(self) -> list[Column]:
        table = self.session.table
        return [table.columns[at] for at in self.list.chosen if at < len(table.columns)] if table else []

    def _role_of(self, column: Column) -> str | None:
        return IDENTIFIER if column.is_label else self._roles.get(column.key)

    def fill(self) -> None:
        table = self.session.table
        analysis = self.session.analysis
        method = self.session.method
        if table is None:
            return
        self._roles = method.roles(analysis.spec, table) if method and analysis else {}

        def line(at: int) -> Line:
            column = table.columns[at]
            role = self._role_of(column)
            texts = (table.column_label(column), column.description, _contents(column), _role_title(role))
            level = self.levels.in_words(column) if role in (None, SUPPLEMENTARY) else ""
            return Line((*texts, level), is_greyed=role == LEFT_OUT)

        self.list.show_lines(len(table.columns), line)
        self._show_level_column(table)
        roles = (None, *(method.variable_roles if method else ()), IDENTIFIER)
        self.role.set_choices((role, _role_title(role)) for role in roles)
        self.swap.setVisible(any(column.description for column in table.columns))
        if not self.list.chosen:
            self.list.choose([table.position(column) for column in table.data_columns[:1]])
        self._show_chosen()

    def _show_level_column(self, table: Table) -> None:
        """It takes the room of what the columns hold, and of labels while there are none."""
        has_levels = self.levels.spec is not None
        has_labels = any(column.description for column in table.columns)
        hidden = {"Level": not has_levels, "Holds": has_levels, "Label": has_levels and not has_labels}
        for at, heading in enumerate(_WIDTHS):
            self.list.setColumnHidden(at, hidden.get(heading, False))

    def _show_chosen(self) -> None:
        chosen = self._chosen
        self.levels.show_columns(chosen)
        self.role.show_shared({self._role_of(column) for column in chosen})
        self.kind.show_shared({column.is_numeric for column in chosen})
        self.bin.setEnabled(len(chosen) == 1 and chosen[0].holds_numbers)
        method = self.session.method
        analysis = self.session.analysis
        are_counts = bool(method and analysis and method.reads_counts(analysis.spec))
        has_categories = bool(chosen) and not (are_counts and chosen[0].is_numeric)
        self.categories.show_column(chosen[0] if has_categories else None)

    def _typed(self, at: int, list_column: int, text: str) -> None:
        def renamed(table: Table) -> Table:
            column = table.columns[at]
            if list_column == _NAME_COLUMN:
                return table.with_column(replace(column, name=text))
            return table.with_column(replace(column, description=text))

        self.session.edit_table("Rename variable", renamed)

    def _set_kind(self) -> None:
        self.session.edit_table(
            "Change column kind",
            partial(edits.set_column_kind, positions=self.list.chosen, numeric=self.kind.value),
        )

    def _set_role(self) -> None:
        role = self.role.value
        chosen = self._chosen
        method = self.session.method

        def with_role(project: Project) -> Project:
            table = project.table
            assert table is not None
            naming = {column.key for column in table.label_columns}
            keys = {column.key for column in chosen}
            wanted = naming | keys if role == IDENTIFIER else naming - keys
            if wanted != naming:
                positions = [at for at, column in enumerate(table.columns) if column.key in wanted]
                table = edits.with_label_columns(table, positions)
                project = project.with_table(table)
            analysis = project.analysis
            if role == IDENTIFIER or not (method and analysis):
                return project
            spec = method.with_role(analysis.spec, table, keys, role)
            return project.with_analysis(replace(analysis, spec=spec))

        self.session.attempt("Change role", with_role)
        self._show_chosen()

    def _swap(self) -> None:
        def swapped(table: Table) -> Table:
            return table.with_columns(
                replace(c, name=c.description, description=c.name) if c.description else c
                for c in table.columns
            )

        self.session.edit_table("Swap names and labels", swapped)

    def _reverse(self) -> None:
        reverse_items(self.session, [column.key for column in self._chosen])

    def _bin(self) -> None:
        self.session.editor_wanted.emit(BinVariable(self._chosen[0].key))
