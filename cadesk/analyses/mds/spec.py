"""The settings of a distance scaling."""

from typing import Literal

from cadesk.analyses.cases.measurements import NumberSpec


class MdsSpec(NumberSpec, frozen=True, kw_only=True):
    distance: Literal["euclidean", "chi_square", "given", "correlations"] = "euclidean"
    fit: Literal["classical", "stress"] = "classical"
    level: Literal["ratio", "ordinal"] = "ratio"

    @property
    def is_matrix(self) -> bool:
        return self.distance in ("given", "correlations")
