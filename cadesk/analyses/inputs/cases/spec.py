"""The settings that say which cases and variables take part."""

import msgspec

from cadesk.analyses.base.crossing import Filter
from cadesk.analyses.base.method import Replicates, Seed, Spec
from cadesk.analyses.base.weights import WeightKind
from cadesk.analyses.constraints.kinds import Constraint, Keys


class CaseSpec(Spec, frozen=True, kw_only=True):
    """`variables` is None for all. `filter` gives, by variable, which cases are kept."""

    variables: Keys | None = None
    left_out_rows: Keys = ()
    weight: str | None = None
    weight_kind: WeightKind | None = None
    filter: Filter = msgspec.field(default_factory=dict)


class AnswerSpec(CaseSpec, frozen=True, kw_only=True):
    """Variables of categories. Binding moves `category_order` into the table."""

    supplementary_rows: Keys = ()
    category_order: dict[str, Keys] = msgspec.field(default_factory=dict)
    constraints: tuple[Constraint, ...] = ()
    bootstrap: Replicates = 0
    seed: Seed = 0
