"""The sample behind a table to which each respondent can add several times."""

from cadesk.analyses.base.weights import weight_notes, weights_are_counts
from cadesk.analyses.inputs.counts.selection import Selection
from cadesk.analyses.inputs.respondents.tabulating import Tabulation
from cadesk.analyses.methods.ca.sampling import Sample
from cadesk.analyses.methods.ca.spec import CaSpec
from cadesk.base.messages import Note
from cadesk.engine.arrays import Floats

LEAST_RESPONDENTS = 10
# Behind each row and each column of averages, whose spread must be found from the cases themselves.
LEAST_AVERAGED = 5


def respondent_sample(spec: CaSpec, selection: Selection, counts: Floats) -> Sample | None:
    """None unless respondents were tabulated, and the user has not said otherwise. `counts` are active."""
    tabulated = selection.counts.tabulation
    if tabulated is None or "counts" in tabulated.cross.codings:
        return None
    if spec.sampling in ("units", "amounts"):
        return None
    if spec.changes_counts:
        return _untested("Transformed or downweighted counts no longer add up respondents, so there is no p.")
    if tabulated.cross.out_of:
        return _untested("These counts do not say what else each person chose, so there is no p.")
    if "cases" in tabulated.cross.codings:
        return Sample(kind="units")
    are_counts = counts_respondents(spec, tabulated)
    rows, columns = selection.active
    respondents = tabulated.respondents(are_counts).within(rows, columns, counts > 0)
    chance = respondents.chance_inertia()
    is_thin = "means" in tabulated.cross.codings and (
        min(respondents.sizes(0).min(), respondents.sizes(1).min()) < LEAST_AVERAGED
    )
    if respondents.count < LEAST_RESPONDENTS or is_thin or chance < 1e-20:
        return _untested("There are too few respondents, or they differ too little, for a p.")
    notes = []
    if tabulated.weight_name and not tabulated.cross.respondent:
        notes = weight_notes(spec.weight_kind, tabulated.weight_name, tabulated.used_weights)
    df = (counts.shape[0] - 1) * (counts.shape[1] - 1)
    return Sample(
        kind="respondents",
        precision=df / chance / float(counts.sum()),
        respondents=respondents,
        notes=tuple(notes),
    )


def counts_respondents(spec: CaSpec, tabulated: Tabulation) -> bool:
    """Whether a line's weight is a number of respondents. It cannot be where the line names its own."""
    return not tabulated.cross.respondent and weights_are_counts(spec.weight_kind, tabulated.used_weights)


def case_variance(sample: Sample, side: int) -> float:
    """That of one respondent's score in a point of this side, where a single counted individual has 1."""
    if sample.respondents is None:
        return 1.0
    individuals = sample.precision * sample.respondents.table.sum()
    return float(sample.respondents.sizes(side).sum() / individuals)


def _untested(reason: str) -> Sample:
    return Sample(kind="amounts", notes=(Note(reason),))
