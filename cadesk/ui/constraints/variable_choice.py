"""Choosing a table that describes the sites, and some of its variables."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from cadesk.analyses.constraints.kinds import Keys
from cadesk.analyses.constraints.sentences import variable_name
from cadesk.tables.categories import Categories, row_categories
from cadesk.tables.table import Table
from cadesk.ui.widgets.basic import button, label
from cadesk.ui.widgets.inputs import Combo
from cadesk.ui.widgets.layouts import row, stack
from cadesk.ui.widgets.picker import Picker

_COMPARED_LABELS = 2000


class VariableChoice(QWidget):
    changed = Signal()

    def __init__(self, name: str, import_table: Callable[[], None]) -> None:
        super().__init__()
        self._tables: Mapping[str, Table] = {}
        self._own_table = ""
        self.table = Combo(f"Table of {name.lower()}")
        self.table.setPlaceholderText("Choose a table")
        self.table.currentIndexChanged.connect(lambda: self._offer_variables(()))
        self.variables = Picker(name)
        self.variables.changed.connect(self.changed)
        self._advice = label(muted=True)
        source = row(
            self.table, button("Import…", import_table, f"Add a table of {name.lower()} from a file")
        )
        source.setStretch(0, 1)
        self.setLayout(stack(source, self._advice, self.variables))
        self.setFocusProxy(self.variables)

    @property
    def chosen_table(self) -> Table | None:
        return self._tables.get(self.table.value)

    def offer(
        self, tables: Mapping[str, Table], own_table: str, chosen_table: str | None, chosen: Keys
    ) -> None:
        self._tables = tables
        self._own_table = own_table
        self.table.set_choices(
            [
                (one.id, f"{one.name} (this table)" if one.id == own_table else one.name)
                for one in tables.values()
            ]
        )
        self.table.choose(chosen_table)
        self._offer_variables(chosen)

    def _offer_variables(self, chosen: Keys) -> None:
        table = self.chosen_table
        choices = {}
        if table:
            # Of several label columns, one may name the field or the river.
            for column in table.columns if len(table.label_columns) > 1 else table.data_columns:
                name = table.column_label(column)
                choices[column.key] = name if column.is_numeric else f"{name} (categories)"
            for key in chosen:
                state = "" if table.column(key) else " (deleted)"
                choices.setdefault(key, variable_name(table, key) + state)
        if table and table.id == self._own_table:
            self._advice.setText("The columns that you tick are left out of what is mapped.")
        elif table:
            self._advice.setText("Its rows are matched by label.")
        else:
            self._advice.setText("Import a table that describes the rows, or choose columns of this one.")
        self.variables.offer(choices.items(), chosen if table else ())
        self.changed.emit()


def best_match(tables: Mapping[str, Table], own_table: str, sites: Categories) -> str | None:
    """The other table with most of the sites' labels, and the newest among equals.

    Failing that, the sites' own table if it has categories, which cannot be species.
    """
    labels = sites.labels[:_COMPARED_LABELS]
    others = [table for table in reversed(list(tables.values())) if table.id != own_table]
    if others:
        return max(others, key=lambda table: sum(map(row_categories(table).has_label, labels))).id
    return None if all(column.is_numeric for column in tables[own_table].data_columns) else own_table
