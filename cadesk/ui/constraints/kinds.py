"""The builder's buttons, and the form that each kind of constraint is edited in."""

from collections.abc import Callable
from functools import partial
from typing import Any

from cadesk.analyses.constraints import kinds
from cadesk.analyses.constraints.kinds import Constraint
from cadesk.analyses.constraints.pieces import answers
from cadesk.base.records import record
from cadesk.tables.categories import Categories
from cadesk.ui.constraints import forms
from cadesk.ui.constraints.covariate_form import CovariateForm
from cadesk.ui.constraints.forms import Form, Scope
from cadesk.ui.constraints.matrix_form import MatrixForm


@record(kw_only=True)
class Kind:
    """`start` makes a new constraint from the active categories."""

    title: str
    tip: str
    type: type[Constraint]
    start: Callable[[Categories], Constraint]
    form: Callable[[Scope, Any], Form]


KINDS = (
    Kind(
        title="Tie",
        tip="Give several categories one score (an equality constraint).",
        type=kinds.Equal,
        start=lambda _: kinds.Equal(()),
        form=forms.TieForm,
    ),
    Kind(
        title="Spacing",
        tip="Space scores evenly, or put them on a curve (a polynomial trend).",
        type=kinds.Trend,
        start=lambda active: kinds.Trend(1, answers(active), within=bool(active.owners)),
        form=forms.TrendForm,
    ),
    Kind(
        title="Order",
        tip="Keep scores in a given order (a monotone constraint).",
        type=kinds.Order,
        start=lambda active: kinds.Order(answers(active), bool(active.owners)),
        form=forms.OrderForm,
    ),
    Kind(
        title="Equation",
        tip="State any linear relation between scores.",
        type=kinds.Equation,
        start=lambda _: kinds.Equation({}),
        form=forms.EquationForm,
    ),
    Kind(
        title="Explain by",
        tip="Make scores a function of covariates (canonical analysis).",
        type=kinds.Explain,
        start=lambda _: kinds.Explain(""),
        form=CovariateForm,
    ),
    Kind(
        title="Take out",
        tip="Remove the effect of covariates (partial analysis).",
        type=kinds.Partial,
        start=lambda _: kinds.Partial(""),
        form=CovariateForm,
    ),
    Kind(
        title="Matrix",
        tip="Type or paste a link, null-space or design matrix.",
        type=kinds.NullSpace,
        start=lambda _: kinds.NullSpace(()),
        form=MatrixForm,
    ),
    Kind(
        title="Row = column",
        tip="Give each category of a square table one score, as a row and as a column (homogeneous scores).",
        type=kinds.SameScore,
        start=lambda _: kinds.SameScore(),
        form=partial(
            forms.StatementForm,
            "Each category stands at one place, as a row and as a column. "
            "A constraint on either side then holds on both.",
        ),
    ),
    Kind(
        title="Fixed ends",
        tip="Fix the first and last score of each attribute.",
        type=kinds.FixedEnds,
        start=lambda _: kinds.FixedEnds(),
        form=partial(
            forms.StatementForm,
            "Every attribute’s first category scores 0, and its last adds the same share of the 100 points.",
        ),
    ),
    Kind(
        title="Uncorrelated",
        tip="Make a further component uncorrelated with the first.",
        type=kinds.Uncorrelated,
        start=lambda _: kinds.Uncorrelated(),
        form=partial(
            forms.StatementForm,
            "The subjects’ scores are uncorrelated with those on the first component. "
            "Under end points, this often pushes scores out of range.",
        ),
    ),
    Kind(
        title="Correlated",
        tip="Let a further component correlate with the earlier ones (not orthogonal).",
        type=kinds.Correlated,
        start=lambda _: kinds.Correlated(),
        form=partial(
            forms.StatementForm,
            "The component need not be uncorrelated with the earlier ones. "
            "Set it apart by constraints or weights of its own, or it repeats the first.",
        ),
    ),
    Kind(
        title="As first",
        tip="Carry scores of the first component over to a further one.",
        type=kinds.AsFirst,
        start=lambda _: kinds.AsFirst(()),
        form=forms.AsFirstForm,
    ),
    Kind(
        title="One scale",
        tip="Give categories of the same name one score across variables.",
        type=kinds.SameScale,
        start=lambda active: kinds.SameScale(tuple(dict.fromkeys(active.owners))),
        form=forms.SameScaleForm,
    ),
)


def form_for(scope: Scope, start: Constraint) -> Form:
    wanted = kinds.NullSpace if isinstance(start, kinds.Matrix) else type(start)
    return next(kind.form for kind in KINDS if kind.type is wanted)(scope, start)
