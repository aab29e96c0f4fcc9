"""From a spec and a table to the axes."""

from dataclasses import dataclass

import numpy as np

from cadesk.analyses.base.method import Context, Side
from cadesk.analyses.constraints.restriction import Restriction
from cadesk.analyses.constraints.solving import Solution, solve_constrained
from cadesk.analyses.inputs.counts.lines import block_of
from cadesk.analyses.inputs.counts.selection import Selection, select
from cadesk.analyses.methods.ca.models import Model, Observed, fit_model
from cadesk.analyses.methods.ca.one_score import has_one_score, solve_one_score
from cadesk.analyses.methods.ca.sampling import Sample, sample_of
from cadesk.analyses.methods.ca.spec import CaSpec
from cadesk.engine.arrays import Floats, Mask
from cadesk.engine.decompose import standardise
from cadesk.engine.non_symmetric import for_prediction
from cadesk.results.geometry import STORED_AXES


@dataclass(frozen=True, kw_only=True)
class Fitted:
    """`mass` is that of all active rows and columns, and `shown` marks those that are mapped.

    Each restriction has its side's weights in the metric: the masses, or 1 for a side that is predicted.
    """

    spec: CaSpec
    selection: Selection
    observed: Observed
    sample: Sample
    model: Model
    mass: tuple[Floats, Floats]
    shown: tuple[Mask, Mask]
    z: Floats
    restrictions: tuple[Restriction, Restriction]
    solution: Solution

    @property
    def is_whole(self) -> bool:
        """Whether all of the departure from independence or quasi-independence is mapped."""
        return self.model.has_own_weights and all(side.centred for side in self.restrictions)

    @property
    def is_ordinary(self) -> bool:
        """Whether the table is also complete, and measured by χ² distances."""
        return self.is_whole and self.observed.is_complete and self.spec.predict is None


def fit(spec: CaSpec, sides: tuple[Side, ...], context: Context) -> Fitted:
    selection = select(spec, context.table)
    counts = selection.counts
    active = selection.active
    observed = Observed(
        rows=counts.rows.take(active[0]),
        columns=counts.columns.take(active[1]),
        values=block_of(selection.values, *active),
        included=block_of(selection.included, *active),
        pairing=lambda: selection.pairing,
    )
    context.progress(0.1)
    model = fit_model(spec, observed, context)
    whole = standardise(model.completed, model.expected)
    mass = (whole.row_mass, whole.column_mass)
    shown = (selection.shown[0][active[0]], selection.shown[1][active[1]])
    z = whole.z
    metric = list(mass)
    for side in filter(spec.predicts, (0, 1)):
        z = for_prediction(z, side, mass[side])
        metric[side] = np.ones(len(mass[side]))
    z = block_of(z, *shown)
    rows, columns = (
        Restriction(
            side,
            getattr(spec, side.field),
            counts.sides[at].take(selection.shown[at]),
            metric[at][shown[at]],
            context,
            centred=model.keeps_margins and bool(shown[at].all()),
        )
        for at, side in enumerate(sides)
    )
    context.progress(0.3)
    residual = (spec.maps_residual(0), spec.maps_residual(1))
    together = spec.fit == "simultaneous"
    stored = max(spec.dimensions, STORED_AXES)
    solution: Solution
    if has_one_score((rows, columns)):
        solution = solve_one_score(spec, observed, z, (rows, columns), stored)
    else:
        solution = solve_constrained(
            z, (rows, columns), spec.dimensions, stored, context.progress, residual, together
        )
    context.progress(0.9)
    return Fitted(
        spec=spec,
        selection=selection,
        observed=observed,
        sample=sample_of(spec, selection, observed.values),
        model=model,
        mass=mass,
        shown=shown,
        z=z,
        restrictions=(rows, columns),
        solution=solution,
    )
