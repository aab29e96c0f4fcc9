"""From a spec and a table to the axes."""

import numpy as np

from cadesk.analyses.base.method import Context, Side
from cadesk.analyses.constraints.kinds import Explain
from cadesk.analyses.constraints.restriction import Restriction
from cadesk.analyses.constraints.solving import Pair, Solution, solve_constrained
from cadesk.analyses.inputs.counts.lines import block_of
from cadesk.analyses.inputs.counts.selection import Selection, select
from cadesk.analyses.methods.ca.abundances import transformed_selection
from cadesk.analyses.methods.ca.models import Model, Observed, fit_model
from cadesk.analyses.methods.ca.one_score import has_one_score, solve_one_score
from cadesk.analyses.methods.ca.respondents import respondent_sample
from cadesk.analyses.methods.ca.sampling import Sample, sample_of
from cadesk.analyses.methods.ca.spec import CaSpec
from cadesk.analyses.sites.linked import offering_to_leave_out
from cadesk.analyses.sites.selection import Selected, select_covariates
from cadesk.analyses.sites.testing import Sites, sites_of
from cadesk.base.changes import changed_by_name
from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Mask
from cadesk.engine.counts.non_symmetric import for_prediction
from cadesk.engine.decompose import standardise
from cadesk.results.geometry import STORED_AXES


@record(kw_only=True)
class Fitted:
    """`mass` is that of all active rows and columns, and `shown` marks those that are mapped.

    Each restriction has its side's weights in the metric: the masses, or 1 for a side that is predicted.
    """

    spec: CaSpec
    selection: Selection
    as_typed: Floats  # the selection's values before any transformation
    observed: Observed
    sample: Sample
    model: Model
    mass: tuple[Floats, Floats]
    shown: tuple[Mask, Mask]
    z: Floats
    restrictions: tuple[Restriction, Restriction]
    solution: Solution
    sites: Sites | None  # the first side that covariates explain, in a table that can be tested
    selected: Selected | None

    @property
    def is_whole(self) -> bool:
        """Whether all of the departure from independence or quasi-independence is mapped."""
        return self.model.has_own_weights and _is_whole(self.spec, self.restrictions)

    @property
    def is_ordinary(self) -> bool:
        """Whether the table is also complete, and measured by χ² distances."""
        return _is_ordinary(self.spec, self.observed, self.restrictions)


def _is_whole(spec: CaSpec, restrictions: Pair) -> bool:
    return spec.model == "independence" and all(side.centred for side in restrictions)


def _is_ordinary(spec: CaSpec, observed: Observed, restrictions: Pair) -> bool:
    return _is_whole(spec, restrictions) and observed.is_complete and spec.predict is None


def _explained_sites(
    spec: CaSpec, observed: Observed, z: Floats, restrictions: Pair, context: Context
) -> Sites | None:
    for at, side in enumerate(restrictions if _is_ordinary(spec, observed, restrictions) else ()):
        if side.terms(side.stated, Explain):
            return sites_of(spec, z, restrictions, at, context)
    return None


def fit(spec: CaSpec, sides: tuple[Side, ...], context: Context) -> Fitted:
    selection = select(spec, context.table)
    as_typed = selection.values
    selection = transformed_selection(spec, selection)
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

    def restriction(spec: CaSpec, at: int) -> Restriction:
        with offering_to_leave_out(spec, at):
            return Restriction(
                sides[at],
                getattr(spec, sides[at].field),
                counts.sides[at].take(selection.shown[at]),
                metric[at][shown[at]],
                context,
                centred=model.keeps_margins and bool(shown[at].all()),
            )

    restrictions = (restriction(spec, 0), restriction(spec, 1))
    sites = _explained_sites(spec, observed, z, restrictions, context)
    selected = None
    if spec.select_covariates and sites:
        field = sites.side.side.field
        selected = select_covariates(sites, getattr(spec, field), context.progress)
        spec = changed_by_name(spec, {field: selected.constraints})
        restrictions = (restriction(spec, 0), restriction(spec, 1))
        sites = _explained_sites(spec, observed, z, restrictions, context)
    context.progress(0.3)
    residual = (spec.maps_residual(0), spec.maps_residual(1))
    together = spec.fit == "simultaneous"
    stored = max(spec.dimensions, STORED_AXES)
    solution: Solution
    if has_one_score(restrictions):
        solution = solve_one_score(spec, observed, z, restrictions, stored)
    else:
        solution = solve_constrained(
            z, restrictions, spec.dimensions, stored, context.progress, residual, together
        )
    context.progress(0.9)
    return Fitted(
        spec=spec,
        selection=selection,
        as_typed=as_typed,
        observed=observed,
        sample=respondent_sample(spec, selection, observed.values)
        or sample_of(spec, selection, observed.values),
        model=model,
        mass=mass,
        shown=shown,
        z=z,
        restrictions=restrictions,
        solution=solution,
        sites=sites,
        selected=selected,
    )
