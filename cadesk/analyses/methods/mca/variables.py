"""How closely each variable goes with each axis, and whether the variables go with each other at all."""

from dataclasses import replace
from functools import partial

import numpy as np

from cadesk.analyses.methods.mca.fitting import Fitted, Prepared
from cadesk.base.progress import Progress
from cadesk.base.records import record
from cadesk.engine.answers.burt import burt_proportions, discrimination_measures
from cadesk.engine.arrays import Floats
from cadesk.engine.chance.approximations import burt_tail
from cadesk.results.later import Later
from cadesk.results.parts.alpha import AxisAlphas
from cadesk.results.parts.axis_table import AxisTable
from cadesk.results.parts.verdict import Verdict
from cadesk.results.points import Points
from cadesk.tables.categories import Categories

MAX_JUDGED_CATEGORIES = 1000
_BEYOND_DOUBT = 1e-12
CORRELATION_RATIO = "The share of an axis’s variance that lies between a variable’s categories."
DISCRIMINATION = "The variance of each variable’s category scores on an axis."


@record
class Ratios:
    """Correlation ratios (variables, axes)."""

    variables: Categories
    values: Floats


def variable_tables(
    fitted: Fitted, cases: Points, categories: Points, supplementary: Ratios | None, is_joint: bool
) -> tuple[AxisTable, AxisTable]:
    """Discrimination measures and correlation ratios. They agree where each category is its cases' mean."""
    prepared = fitted.prepared
    original = fitted.prepared.original
    discrimination = ratios = _discrimination(fitted, categories)
    if is_joint or fitted.solution.fit.is_constrained or not (prepared.is_complete and fitted.shown.all()):
        assert cases.mass is not None
        every = prepared.indicator.correlation_ratios(prepared.coding.owners, cases.standard, cases.mass)
        ratios = every[: len(original.variables)]
    further = supplementary or Ratios(Categories((), ()), ratios[:0])
    of_ratios = AxisTable(
        field="axis_description",
        title="Correlation ratios",
        labels=[*original.variables.labels, *further.variables.labels],
        values=np.vstack([ratios, further.values]),
        signed=False,
        keys=[*original.variables.keys, *further.variables.keys],
        caption=CORRELATION_RATIO,
        json_key="eta2",
    )
    measures = replace(
        of_ratios,
        field="discrimination",
        title="Discrimination",
        labels=[
            *original.variables.labels,
            *(f"{label} (supplementary)" for label in further.variables.labels),
        ],
        values=np.vstack([discrimination, further.values]),
        caption=CORRELATION_RATIO if discrimination is ratios else DISCRIMINATION,
        json_key="values",
    )
    return measures, of_ratios


def alphas(fitted: Fitted, categories: Points) -> AxisAlphas:
    is_free = fitted.prepared.is_complete and fitted.shown.all() and not fitted.solution.fit.is_constrained
    variables = fitted.prepared.original.variables
    return AxisAlphas(
        variables=variables, measures=_discrimination(fitted, categories), is_free=bool(is_free)
    )


def _discrimination(fitted: Fitted, categories: Points) -> Floats:
    """The variance of each variable's quantified answers. Its mean is the inertia."""
    prepared = fitted.prepared
    kept = fitted.shown[: len(prepared.original.categories)]
    shares = len(prepared.coding.columns) * prepared.mass[: len(kept)][kept]
    owners = prepared.original.owners[kept]
    return discrimination_measures(categories.principal, shares, owners, len(prepared.original.variables))


def verdict(fitted: Fitted) -> Verdict | None:
    """By χ² of every two variables together. A constrained solution can show what that is too blunt for."""
    prepared = fitted.prepared
    if fitted.solution.fit.is_constrained or len(prepared.mass) > MAX_JUDGED_CATEGORIES:
        return None
    return Verdict(subject="The association between the variables", p_value=Later(partial(_chance, prepared)))


def _chance(prepared: Prepared, progress: Progress) -> float:
    cases = prepared.cases
    owners = prepared.coding.owners
    burt = burt_proportions(prepared.root, prepared.mass)
    total = (cases.weights / prepared.answered).sum() / (cases.weights @ prepared.answered)
    rough = burt_tail(burt, owners, total, cases.effective_size)
    if prepared.is_complete or rough < _BEYOND_DOUBT:
        return rough
    # In that matrix a case's weight is divided by its number of answers, which a close call cannot bear.
    burt = prepared.indicator.burt(cases.weights, progress)
    return burt_tail(burt, owners, cases.weights.sum(), cases.effective_size)
