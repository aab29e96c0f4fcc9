"""The settings of a distance scaling."""

from typing import Literal

from cadesk.analyses.base.method import Seed
from cadesk.analyses.base.starts import Starts
from cadesk.analyses.inputs.cases.measurements import NumberSpec


class MdsSpec(NumberSpec, frozen=True, kw_only=True):
    distance: Literal["euclidean", "chi_square", "given", "correlations"] = "euclidean"
    fit: Literal["classical", "stress"] = "classical"
    level: Literal["ratio", "ordinal"] = "ratio"
    starts: Starts = 0
    seed: Seed = 0

    @property
    def is_matrix(self) -> bool:
        return self.distance in ("given", "correlations")
