"""The settings of a multiple correspondence analysis."""

from typing import Literal

from cadesk.analyses.constraints.kinds import Keys
from cadesk.analyses.inputs.cases.spec import AnswerSpec


class McaSpec(AnswerSpec, frozen=True, kw_only=True):
    supplementary_variables: Keys = ()
    supplementary_numbers: Keys = ()
    excluded_categories: Keys = ()
    missing: Literal["passive", "category", "tied"] = "passive"
    inertia: Literal["indicator", "burt", "benzecri", "greenacre", "joint"] = "indicator"
