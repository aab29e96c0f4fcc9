"""The settings that say which counts take part."""

from typing import Literal

from cadesk.analyses.base.crossing import Cross
from cadesk.analyses.base.method import CellKey, Spec
from cadesk.analyses.constraints.kinds import Keys
from cadesk.analyses.inputs.abundances import AbundanceSpec


class CountSpec(Spec, frozen=True, kw_only=True):
    """The keys of every method for counts. One that has more of them overrides the methods that read them."""

    cross: Cross | None = None
    left_out_rows: Keys = ()
    left_out_columns: Keys = ()
    totals: Literal["detect", "keep"] = "detect"
    empty_cells: Literal["zero", "excluded"] | None = None

    def left_out(self, side: int) -> Keys:
        """`side` is 0 for the rows and 1 for the columns."""
        return self.left_out_columns if side else self.left_out_rows

    def supplementary(self, side: int) -> Keys:
        return ()

    def subset(self, side: int) -> Keys | None:
        """The categories that are mapped, or None for all."""
        return None

    def abundances(self) -> AbundanceSpec | None:
        """The keys that say which columns are too rare, if the method has them."""
        return None

    def marked_cells(self) -> list[CellKey]:
        """Those that are excluded one by one."""
        return []

    def excludes_diagonal(self) -> bool:
        return False

    def presumes_square(self) -> bool:
        """Someone who has said what to do with the diagonal or an empty half knows the table."""
        return self.empty_cells == "excluded" or self.excludes_diagonal() or bool(self.marked_cells())
