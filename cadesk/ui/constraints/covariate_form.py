"""The form for explaining scores by covariates, or clearing them of some."""

from itertools import combinations

from cadesk.analyses.constraints.kinds import (
    Constraint,
    Explain,
    Keys,
    Partial,
)
from cadesk.analyses.constraints.sentences import variable_name
from cadesk.base.messages import InputError
from cadesk.tables.categories import row_categories
from cadesk.ui.constraints.forms import Form, Scope
from cadesk.ui.widgets.basic import button, label
from cadesk.ui.widgets.inputs import Combo
from cadesk.ui.widgets.layouts import row, stack
from cadesk.ui.widgets.picker import Picker

# Interactions are offered among this many ticked covariates.
MAX_INTERACTING = 12


class CovariateForm(Form):
    def __init__(self, scope: Scope, start: Explain | Partial) -> None:
        super().__init__()
        self._kind = type(start)
        self._tables = scope.tables
        self.table = Combo("Table of covariates", ((table.id, table.name) for table in scope.tables.values()))
        self.table.setPlaceholderText("Choose a table")
        self.table.choose(start.table or _best_match(scope))
        self.variables = Picker("Covariates")
        self.interactions = Picker("Interactions")
        self.interactions.search.hide()
        self._heading = label("Interactions", muted=True)
        self.table.currentIndexChanged.connect(lambda: self._offer((), ()))
        self.variables.changed.connect(lambda: self._offer_interactions(self._chosen_interactions()))
        self.interactions.changed.connect(self.changed)
        source = row(
            self.table, button("Import…", scope.import_table, "Add a table of covariates from a file")
        )
        source.setStretch(0, 1)
        advice = label("Covariates come from a table whose rows are matched by label.", muted=True)
        self.setLayout(stack(advice, source, self.variables, self._heading, self.interactions))
        self.setFocusProxy(self.variables)
        self._offer(start.variables, start.interactions)

    def _offer(self, variables: Keys, interactions: tuple[Keys, ...]) -> None:
        choices = {}
        if table := self._tables.get(self.table.value):
            for column in table.data_columns:
                name = table.column_label(column)
                choices[column.key] = name if column.is_numeric else f"{name} (categories)"
            choices |= {
                key: f"{variable_name(table, key)} (deleted)" for key in variables if key not in choices
            }
        self.variables.offer(choices.items(), variables if table else ())
        self._offer_interactions(interactions)

    def _offer_interactions(self, chosen: tuple[Keys, ...]) -> None:
        table = self._tables.get(self.table.value)
        names = []
        if table:
            keys = self.variables.chosen[:MAX_INTERACTING]
            possible = (*combinations(keys, 2), *combinations(keys, 3), *chosen)
            terms = {frozenset(term): term for term in possible}  # a chosen one keeps its own order
            for term in terms.values():
                names.append((" ".join(term), " × ".join(variable_name(table, key) for key in term)))
        self.interactions.offer(names, [" ".join(term) for term in chosen] if table else ())
        for widget in (self._heading, self.interactions):
            widget.setVisible(bool(names))
        self.changed.emit()

    def _chosen_interactions(self) -> tuple[Keys, ...]:
        return tuple(tuple(term.split()) for term in self.interactions.chosen)

    def constraint(self) -> Constraint:
        if self.table.value is None:
            raise InputError("Choose the table that holds the covariates, or import it.")
        if not (self.variables.chosen or self.interactions.chosen):
            raise InputError("Tick one or more covariates.")
        return self._kind(self.table.value, self.variables.chosen, self._chosen_interactions())


def _best_match(scope: Scope) -> str | None:
    """The other table that has most of these categories' labels; the newest among equals."""
    others = [table for table in reversed(list(scope.tables.values())) if table.id != scope.own_table]
    best = max(
        others, key=lambda table: sum(map(row_categories(table).has_label, scope.active.labels)), default=None
    )
    return best.id if best else None
