"""The settings of a correspondence analysis."""

from typing import Annotated, Literal

import msgspec
import numpy as np

from cadesk.analyses.base.crossing import Change
from cadesk.analyses.base.method import CellKey, Replicates, Seed
from cadesk.analyses.base.weights import WeightKind
from cadesk.analyses.constraints.kinds import Constraint, Keys
from cadesk.analyses.inputs.abundances import AbundanceSpec, MinOccurrences
from cadesk.analyses.inputs.counts.spec import CountSpec
from cadesk.analyses.sites.spec import LinkedVariables
from cadesk.engine.arrays import Ints, Mask
from cadesk.engine.chance.shuffles import Layout
from cadesk.results.points import SIDE_NAMES

CONSTRAINT_FIELDS = ("row_constraints", "column_constraints")
CELL_FIELDS = {
    "structural zero": "structural_zeros",
    "missing": "missing_cells",
    "set aside": "excluded_cells",
}


class CaSpec(CountSpec, frozen=True, kw_only=True):
    supplementary_rows: Keys = ()
    supplementary_columns: Keys = ()
    subset_rows: Keys | None = None
    subset_columns: Keys | None = None
    row_constraints: tuple[Constraint, ...] = ()
    column_constraints: tuple[Constraint, ...] = ()
    residual: Literal["rows", "columns", "both"] | None = None
    fit: Literal["sequential", "simultaneous"] = "sequential"
    excluded_cells: Literal["diagonal"] | tuple[CellKey, ...] = ()
    structural_zeros: tuple[CellKey, ...] = ()
    missing_cells: tuple[CellKey, ...] = ()
    model: Literal["independence", "symmetry", "quasi_symmetry", "expected"] = "independence"
    predict: Literal["rows", "columns"] | None = None
    expected_table: str | None = None
    reconstitution_order: Annotated[int, msgspec.Meta(ge=0)] = 0
    start_table: str | None = None
    margins: Literal["completed", "observed"] = "completed"
    sampling: Literal["counts", "units", "amounts"] | None = None
    weight_kind: WeightKind | None = None
    permutations: Replicates = 0
    bootstrap: Replicates = 0
    seed: Seed = 0
    test_parts: bool = True
    change: Change | None = None
    transform: Literal["sqrt", "log", "presence"] | None = None
    min_occurrences: MinOccurrences = 0
    downweight_rare: bool = False
    detrend: bool = False
    select_covariates: bool = False
    fitted_variables: LinkedVariables | None = None
    permute: Layout = "freely"
    blocks: LinkedVariables | None = None

    @property
    def changes_counts(self) -> bool:
        return bool(self.transform or self.downweight_rare)

    @property
    def is_detrended(self) -> bool:
        """Constraints go before detrending."""
        return self.detrend and not any(one.enabled for one in self.row_constraints + self.column_constraints)

    def table_rows(self, side: int, chosen: Mask) -> Ints | None:
        """Where the `chosen` categories of a side stand in the table, if they are its rows."""
        return None if side or self.cross else np.flatnonzero(chosen)

    def supplementary(self, side: int) -> Keys:
        return self.supplementary_columns if side else self.supplementary_rows

    def subset(self, side: int) -> Keys | None:
        return self.subset_columns if side else self.subset_rows

    def abundances(self) -> AbundanceSpec | None:
        return self

    def marked_cells(self) -> list[CellKey]:
        set_aside = () if self.excluded_cells == "diagonal" else self.excluded_cells
        return [*self.structural_zeros, *self.missing_cells, *set_aside]

    def excludes_diagonal(self) -> bool:
        return self.excluded_cells == "diagonal"

    def presumes_square(self) -> bool:
        return self.model != "independence" or super().presumes_square()

    def predicts(self, side: int) -> bool:
        return self.predict == SIDE_NAMES[side]

    def maps_residual(self, side: int) -> bool:
        return self.residual in (SIDE_NAMES[side], "both")
