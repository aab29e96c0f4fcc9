"""The settings of an optimal scaling."""

from typing import Literal

import msgspec

from cadesk.analyses.constraints.kinds import Keys
from cadesk.analyses.inputs.cases.spec import AnswerSpec

System = Literal["average", "end_point"]


class ScalingSpec(AnswerSpec, frozen=True, kw_only=True):
    """`component_weights` are for the second component onwards; an empty entry keeps those of the first."""

    system: System = "average"
    input: Literal["categories", "probabilities"] = "categories"
    missing: Literal["reweight", "zero", "category"] = "reweight"
    attribute_weights: dict[str, float] = msgspec.field(default_factory=dict)
    component_weights: tuple[dict[str, float], ...] = ()
    sets: tuple[Keys, ...] = ()
    score_table: str | None = None
