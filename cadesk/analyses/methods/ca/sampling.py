"""What the numbers in a table are, which decides what tests it can have."""

from typing import Literal

import numpy as np

from cadesk.analyses.base.weights import weight_notes, weights_are_counts
from cadesk.analyses.constraints.kinds import Covariates
from cadesk.analyses.inputs.abundances import look_like_abundances
from cadesk.analyses.inputs.counts.reading import LongForm
from cadesk.analyses.inputs.counts.selection import Selection
from cadesk.analyses.methods.ca.spec import CaSpec
from cadesk.base.messages import Fix, Note
from cadesk.base.records import record
from cadesk.engine.arrays import Floats, in_pieces, margins
from cadesk.engine.chance.respondents import Respondents
from cadesk.engine.weights import effective_size
from cadesk.results.points import SIDE_NAMES

ARE_COUNTS = Fix("They are counted individuals", {"sampling": "counts"})
ARE_UNITS = Fix("They are sites", {"sampling": "units"})
ARE_AMOUNTS = Fix("They are percentages", {"sampling": "amounts"})
# In SDs of χ². A shift of this size takes a test at 5% to about 6.5%.
_MOST_SHIFT = 0.13


@record(kw_only=True)
class Sample:
    """`kind` is “weighted” for individuals with sampling weights, which `cases` then lists.

    A count of one in the table is as precise as `precision` individuals.
    """

    kind: Literal["counts", "weighted", "respondents", "units", "amounts"]
    precision: float = 1.0
    cases: LongForm | None = None
    respondents: Respondents | None = None  # who each add to several cells, and are drawn whole
    notes: tuple[Note, ...] = ()

    @property
    def has_individuals(self) -> bool:
        return self.kind in ("counts", "weighted", "respondents")

    def individuals(self, counts: Floats) -> tuple[Floats, Floats]:
        """For each cell, the number of individuals and the sum of their squared weights."""
        if self.cases is None:
            return counts, counts
        weights = self.cases.weights
        return self.cases.tabulated(np.ones(len(weights))), self.cases.tabulated(weights**2)

    def suits_chi_square(self, counts: Floats) -> bool:
        """One effective size serves unless weights go with rows or columns (Rao and Scott's first order)."""
        if self.cases is None:
            return self.respondents is None
        design_effect = 1.0
        for totals, squares in zip(margins(counts), margins(self.individuals(counts)[1]), strict=True):
            rarity = 1 - totals / totals.sum()
            design_effect *= np.average(self.precision * squares / totals, weights=rarity)
        df = (counts.shape[0] - 1) * (counts.shape[1] - 1)
        return abs(design_effect - 1) * np.sqrt(df / 2) <= _MOST_SHIFT


NOT_WHOLE = Sample(
    kind="amounts",
    notes=(
        Note("Not all cells are whole numbers, so they are not counts. The map holds, but there is no p."),
    ),
)


def are_whole(values: Floats) -> bool:
    return all((part == np.rint(part)).all() for (part,) in in_pieces(values))


def sample_of(spec: CaSpec, selection: Selection, counts: Floats) -> Sample:
    """`counts` are the active cells."""
    cases = selection.counts.cases
    if said := not_individuals(spec):
        return said
    if cases is not None:
        cases = cases.within(selection.active, counts > 0)
        # With one line for each cell, the “weights” are the table itself.
        if spec.weight_kind or len(cases.weights) > np.count_nonzero(counts) or not cases.weight_name:
            return sample_of_cases(spec, cases)
    if not are_whole(counts):
        return NOT_WHOLE
    if spec.sampling is None and cases is None and counts.max() == 1 and look_like_abundances(counts):
        text = "Ones and zeros are taken as presence and absence, which have no χ² test."
        return Sample(kind="units", notes=(Note(text, (ARE_COUNTS,)),))
    side = _side_of_percentages(selection, counts) if spec.sampling is None else ""
    if side:
        text = f"All {side} add up to about 100. Are these percentages? Until you say, there is no p."
        return Sample(kind="amounts", notes=(Note(text, (ARE_AMOUNTS, ARE_COUNTS), is_question=True),))
    if cases is None:
        return Sample(kind="counts")
    return Sample(kind="counts", notes=tuple(weight_notes("counts", cases.weight_name, cases.weights)))


def not_individuals(spec: CaSpec) -> Sample | None:
    """Covariates usually describe sites. Other constraints, or switching them off, change nothing in that."""
    if spec.sampling in ("units", "amounts"):
        return Sample(kind=spec.sampling)
    if spec.changes_counts and spec.sampling == "counts":
        text = "Transformed or downweighted counts are no longer individuals, so there is no p."
        return Sample(kind="amounts", notes=(Note(text, (ARE_UNITS,)),))
    if spec.sampling is None and (spec.changes_counts or spec.blocks or spec.permute != "freely"):
        return Sample(kind="units")
    for name, constraints in zip(SIDE_NAMES, (spec.row_constraints, spec.column_constraints), strict=True):
        if spec.sampling is None and any(isinstance(one, Covariates) for one in constraints):
            text = f"The {name} have covariates, so tests take them as sites. Are they?"
            return Sample(kind="units", notes=(Note(text, (ARE_UNITS, ARE_COUNTS), is_question=True),))
    return None


def sample_of_cases(spec: CaSpec, cases: LongForm) -> Sample:
    if not cases.weight_name:
        return Sample(kind="counts")
    notes = tuple(weight_notes(spec.weight_kind, cases.weight_name, cases.weights))
    if weights_are_counts(spec.weight_kind, cases.weights):
        return Sample(kind="counts", notes=notes)
    precision = effective_size(cases.weights, are_counts=False) / float(cases.weights.sum())
    return Sample(kind="weighted", precision=precision, cases=cases, notes=notes)


def _side_of_percentages(selection: Selection, counts: Floats) -> str:
    """The side whose lines all add up to 100 but for rounding, with or without those that are not active."""
    if counts.sum() > 110 * max(counts.shape):
        return ""
    everything = selection.counts.values[np.ix_(~selection.totals[0], ~selection.totals[1])]
    for side, name in enumerate(SIDE_NAMES):
        with_inactive = np.nansum(everything, axis=1 - side)[selection.active[side][~selection.totals[side]]]
        rounding = np.ceil(3 * np.sqrt(everything.shape[1 - side] / 12))  # three SDs
        for totals in (counts.sum(axis=1 - side), with_inactive):
            # Rounding errs both ways, so totals that are all 102 are counts.
            if np.abs(totals - 100).max() <= rounding and abs(totals.mean() - 100) <= 1:
                return name
    return ""
