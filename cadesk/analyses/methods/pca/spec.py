"""The settings of a principal component analysis."""

from typing import Literal

from cadesk.analyses.base.method import Seed
from cadesk.analyses.base.starts import Starts
from cadesk.analyses.constraints.kinds import Keys
from cadesk.analyses.inputs.cases.measurements import NumberSpec


class PcaSpec(NumberSpec, frozen=True, kw_only=True):
    input: Literal["data", "correlations", "covariances"] = "data"
    rotation: Literal["varimax", "promax"] | None = None
    supplementary_rows: Keys = ()
    supplementary_variables: Keys = ()
    starts: Starts = 0
    seed: Seed = 0
