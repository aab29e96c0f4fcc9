"""The settings of a correspondence analysis."""

from typing import Annotated, Literal

import msgspec

from cadesk.analyses.base.method import CellKey, Replicates, Seed, Spec
from cadesk.analyses.base.options import Cross
from cadesk.analyses.base.weights import WeightKind
from cadesk.analyses.constraints.kinds import Constraint, Keys


class CaSpec(Spec, frozen=True, kw_only=True):
    cross: Cross | None = None
    supplementary_rows: Keys = ()
    supplementary_columns: Keys = ()
    left_out_rows: Keys = ()
    left_out_columns: Keys = ()
    subset_rows: Keys | None = None
    subset_columns: Keys | None = None
    totals: Literal["detect", "keep"] = "detect"
    row_constraints: tuple[Constraint, ...] = ()
    column_constraints: tuple[Constraint, ...] = ()
    residual: Literal["rows", "columns", "both"] | None = None
    fit: Literal["sequential", "simultaneous"] = "sequential"
    empty_cells: Literal["zero", "excluded"] | None = None
    excluded_cells: Literal["diagonal"] | tuple[CellKey, ...] = ()
    structural_zeros: tuple[CellKey, ...] = ()
    missing_cells: tuple[CellKey, ...] = ()
    model: Literal["independence", "symmetry", "quasi_symmetry", "expected"] = "independence"
    expected_table: str | None = None
    reconstitution_order: Annotated[int, msgspec.Meta(ge=0)] = 0
    sampling: Literal["counts", "units", "amounts"] | None = None
    weight_kind: WeightKind | None = None
    permutations: Replicates = 0
    bootstrap: Replicates = 0
    seed: Seed = 0
    test_parts: bool = True


SIDE_NAMES = ("rows", "columns")
CONSTRAINT_FIELDS = ("row_constraints", "column_constraints")
# The spec keys that list categories, as (for rows, for columns).
CATEGORY_FIELDS = tuple(
    (f"{role}_rows", f"{role}_columns") for role in ("supplementary", "left_out", "subset")
)
CELL_FIELDS = {
    "structural zero": "structural_zeros",
    "missing": "missing_cells",
    "set aside": "excluded_cells",
}
