"""The settings of a principal component analysis."""

from typing import Literal

import msgspec

from cadesk.analyses.base.method import Replicates, Seed
from cadesk.analyses.base.starts import Starts
from cadesk.analyses.constraints.kinds import Constraint, Keys
from cadesk.analyses.inputs.abundances import MinOccurrences
from cadesk.analyses.inputs.cases.measurements import NumberSpec
from cadesk.analyses.sites.spec import LinkedVariables
from cadesk.engine.chance.shuffles import Layout
from cadesk.engine.counts.abundances import Transform
from cadesk.results.parts.quantifications import Level

CONSTRAINT_FIELDS = ("row_constraints", "column_constraints", "constraints")


class PcaSpec(NumberSpec, frozen=True, kw_only=True):
    """`constraints` are on the categories of the variables that `levels` gives a level other than numeric."""

    input: Literal["data", "correlations", "covariances"] = "data"
    rotation: Literal["varimax", "promax"] | None = None
    add_up: bool = False
    supplementary_rows: Keys = ()
    supplementary_variables: Keys = ()
    starts: Starts = 0
    seed: Seed = 0
    missing: Literal["drop", "mean", "category"] = "drop"  # type: ignore[assignment]
    levels: dict[str, Level] = msgspec.field(default_factory=dict)
    sets: tuple[Keys, ...] = ()
    between_sets: Literal["balance", "agree"] | None = None
    constraints: tuple[Constraint, ...] = ()
    bootstrap: Replicates = 0
    permutations: Replicates = 0
    test_parts: bool = True
    row_constraints: tuple[Constraint, ...] = ()
    column_constraints: tuple[Constraint, ...] = ()
    transform: Transform | None = None
    min_occurrences: MinOccurrences = 0
    select_covariates: bool = False
    fitted_variables: LinkedVariables | None = None
    permute: Layout = "freely"
    blocks: LinkedVariables | None = None

    def states(self, field: str) -> bool:
        """Whether one of the `CONSTRAINT_FIELDS` has a constraint that is switched on."""
        return any(constraint.enabled for constraint in getattr(self, field))

    @property
    def constrains_lines(self) -> bool:
        return self.states("row_constraints") or self.states("column_constraints")

    def level(self, key: str) -> Level:
        return self.levels.get(key, "numeric")

    @property
    def has_sets(self) -> bool:
        return bool(self.sets or self.between_sets)
