"""The settings of a distance scaling."""

from typing import Literal

from cadesk.analyses.base.method import Seed
from cadesk.analyses.base.starts import Starts
from cadesk.analyses.inputs.abundances import MinOccurrences
from cadesk.analyses.inputs.cases.measurements import NumberSpec
from cadesk.analyses.sites.spec import LinkedVariables
from cadesk.engine.chance.shuffles import Layout
from cadesk.engine.counts.abundances import Transform
from cadesk.engine.measurements.stress import Level

Distance = Literal[
    "euclidean", "chi_square", "bray_curtis", "jaccard", "given", "correlations", "similarities"
]


class MdsSpec(NumberSpec, frozen=True, kw_only=True):
    distance: Distance = "euclidean"
    fit: Literal["classical", "stress"] = "classical"
    level: Level = "ratio"
    starts: Starts = 0
    seed: Seed = 0
    transform: Transform | None = None
    min_occurrences: MinOccurrences = 0
    fitted_variables: LinkedVariables | None = None
    permute: Layout = "freely"
    blocks: LinkedVariables | None = None

    @property
    def is_matrix(self) -> bool:
        return self.distance in ("given", "correlations", "similarities")

    @property
    def reads_counts(self) -> bool:
        return self.distance in ("chi_square", "bray_curtis", "jaccard")
