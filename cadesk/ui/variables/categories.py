"""The categories of one variable: their order, names, counts and missing codes."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from PySide6.QtWidgets import QCheckBox, QWidget

from cadesk.analyses.inputs.cases.coding import MAX_LEVELS
from cadesk.base.messages import counted
from cadesk.tables.column import Column
from cadesk.tables.editing import variables
from cadesk.tables.table import Table
from cadesk.ui.session.session import Session
from cadesk.ui.widgets.basic import button, fitted, tooltip
from cadesk.ui.widgets.keys import control_key_name
from cadesk.ui.widgets.layouts import row, stack
from cadesk.ui.widgets.line_list import Line, LineList


class CategoryEditor(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._column: Column | None = None
        self._labels: Sequence[str] = []
        self.list = LineList("Categories", {"Category": 0, "Count": 9, "": 9}, editable=1)
        self.list.lines.typed.connect(self._rename)
        self.list.selectionModel().selectionChanged.connect(self._enable)
        self.alike = QCheckBox("Apply to all like it")
        self.alike.setChecked(True)
        self.alike.setToolTip(tooltip("Change every variable that has the same categories."))
        self._up = button("↑", partial(self._move, -1), "Move up")
        self._up.setAccessibleName("Move up")
        self._down = button("↓", partial(self._move, 1), "Move down")
        self._down.setAccessibleName("Move down")
        self._renamer = button("Rename", self._start_renaming)
        self._merger = button(
            "Merge", self._merge, f"Join the selected categories. {control_key_name()}+click selects several."
        )
        self._missing = button(
            "Missing", self._toggle_missing, "Count the selected categories as empty cells, or no longer."
        )
        buttons = [self._up, self._down, self._renamer, self._merger, self._missing]
        for one in buttons:
            fitted(one).setAccessibleName(one.accessibleName() or one.text())
        self.setLayout(stack(self.list, row(*buttons, None, spacing=4), self.alike, spacing=4))

    def show_column(self, column: Column | None) -> None:
        if column is self._column:
            return
        is_other = not (column and self._column and column.id == self._column.id)
        self._column = column
        if column is None or column.level_count > MAX_LEVELS:
            self._labels = []
            self.list.show_lines(
                1 if column else 0, lambda _: Line(("Too many to list", "", ""), is_greyed=True)
            )
        else:
            self._list_categories(column)
        if is_other:
            self.list.choose([])
        self._enable()

    def _list_categories(self, column: Column) -> None:
        codes, _, labels = column.levels()
        self._labels = labels
        # An empty cell has the code −1.
        counts = np.bincount(codes + np.intp(1), minlength=column.level_count + 1)[1:]
        is_missing = column.missing_levels

        def line(at: int) -> Line:
            state = ""
            if is_missing[at]:
                state = "missing"
            elif not counts[at]:
                state = "unused"
            return Line((labels[at], f"{counts[at]:,}", state), is_greyed=bool(state))

        self.list.show_lines(len(labels), line)

    def _enable(self) -> None:
        count = len(self.list.chosen) if self._labels else 0
        for one in (self._up, self._down, self._missing):
            one.setEnabled(count > 0)
        self._renamer.setEnabled(count == 1)
        self._merger.setEnabled(count > 1)
        others = len(self._like_it()) - 1
        self.alike.setVisible(others > 0)
        self.alike.setText(f"Also in the {counted(others, 'other')} with these categories")

    def _start_renaming(self) -> None:
        self.list.edit(self.list.lines.index(self.list.chosen[0], 0))

    def _like_it(self) -> list[str]:
        table = self._session.table
        if not (table and self._labels):
            return []
        same_size = (column for column in table.columns if column.level_count == len(self._labels))
        return [column.key for column in same_size if set(column.levels()[2]) == set(self._labels)]

    def _edit(self, label: str, edit: Callable[[Table, str], Table]) -> bool:
        assert self._column is not None
        keys = self._like_it() if self.alike.isChecked() else [self._column.key]

        def edited(table: Table) -> Table:
            for key in keys:
                table = edit(table, key)
            return table

        return self._session.edit_table(label, edited)

    def _chosen(self) -> list[str]:
        return [self._labels[at] for at in self.list.chosen]

    def _rename(self, at: int, _column: int, text: str) -> None:
        if self._labels:
            self._edit("Rename category", partial(variables.rename_category, old=self._labels[at], new=text))

    def _move(self, by: int) -> None:
        chosen = self._chosen()
        to = self.list.chosen[0] + by
        others = [label for label in self._labels if label not in chosen]
        if 0 <= to <= len(others):
            order = [*others[:to], *chosen, *others[to:]]
            self._edit("Reorder categories", partial(variables.order_categories, labels=order))
            self.list.choose(range(to, to + len(chosen)))

    def _merge(self) -> None:
        self._edit("Merge categories", partial(variables.merge_categories, labels=self._chosen()))

    def _toggle_missing(self) -> None:
        assert self._column is not None
        chosen = self._chosen()
        is_missing = not self._column.missing_levels[self.list.chosen].all()
        self._edit(
            "Change missing codes", partial(variables.set_missing, labels=chosen, is_missing=is_missing)
        )
        self.list.choose([at for at, label in enumerate(self._labels) if label in chosen])
