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
from cadesk.ui.constraints.forms import Form, Scope
from cadesk.ui.constraints.variable_choice import VariableChoice, best_match
from cadesk.ui.widgets.basic import label
from cadesk.ui.widgets.layouts import stack
from cadesk.ui.widgets.picker import Picker

# Interactions are offered among this many ticked covariates.
MAX_INTERACTING = 12


class CovariateForm(Form):
    def __init__(self, scope: Scope, start: Explain | Partial) -> None:
        super().__init__()
        self._kind = type(start)
        self.choice = VariableChoice("Covariates", scope.import_table)
        self.variables = self.choice.variables
        self.interactions = Picker("Interactions")
        self.interactions.search.hide()
        self._heading = label("Interactions", muted=True)
        layout = stack(self.choice, self._heading, self.interactions)
        layout.setStretch(0, 3)
        layout.setStretch(2, 1)
        self.setLayout(layout)
        self.setFocusProxy(self.variables)
        table = start.table or best_match(scope.tables, scope.own_table, scope.active)
        self.choice.offer(scope.tables, scope.own_table, table, start.variables)
        self._offer_interactions(start.interactions)
        self.choice.table.currentIndexChanged.connect(lambda: self._offer_interactions(()))
        self.variables.changed.connect(lambda: self._offer_interactions(self._chosen_interactions()))
        self.interactions.changed.connect(self.changed)

    def _offer_interactions(self, chosen: tuple[Keys, ...]) -> None:
        table = self.choice.chosen_table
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
        table = self.choice.chosen_table
        if table is None:
            raise InputError("Choose the table that holds the covariates, or import it.")
        if not (self.variables.chosen or self.interactions.chosen):
            raise InputError("Tick one or more covariates.")
        return self._kind(table.id, self.variables.chosen, self._chosen_interactions())
