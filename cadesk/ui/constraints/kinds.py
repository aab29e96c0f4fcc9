"""The builder's buttons, and the form that each kind of constraint is edited in."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from cadesk.analyses.constraints import kinds
from cadesk.analyses.constraints.kinds import Constraint
from cadesk.analyses.constraints.pieces import answers
from cadesk.tables.categories import Categories
from cadesk.ui.constraints import forms
from cadesk.ui.constraints.covariate_form import CovariateForm
from cadesk.ui.constraints.forms import Form, Scope
from cadesk.ui.constraints.matrix_form import MatrixForm


@dataclass(frozen=True)
class Kind:
    """`start` makes a new constraint from the active categories."""

    title: str
    tip: str
    type: type[Constraint]
    start: Callable[[Categories], Constraint]
    form: Callable[[Scope, Any], Form]


KINDS = (
    Kind(
        "Tie",
        "Give several categories one score (an equality constraint).",
        kinds.Equal,
        lambda _: kinds.Equal(()),
        forms.TieForm,
    ),
    Kind(
        "Spacing",
        "Space scores evenly, or put them on a curve (a polynomial trend).",
        kinds.Trend,
        lambda active: kinds.Trend(1, answers(active), within=bool(active.owners)),
        forms.TrendForm,
    ),
    Kind(
        "Order",
        "Keep scores in a given order (a monotone constraint).",
        kinds.Order,
        lambda active: kinds.Order(answers(active), bool(active.owners)),
        forms.OrderForm,
    ),
    Kind(
        "Equation",
        "State any linear relation between scores.",
        kinds.Equation,
        lambda _: kinds.Equation({}),
        forms.EquationForm,
    ),
    Kind(
        "Explain by",
        "Make scores a function of covariates (canonical analysis).",
        kinds.Explain,
        lambda _: kinds.Explain(""),
        CovariateForm,
    ),
    Kind(
        "Take out",
        "Remove the effect of covariates (partial analysis).",
        kinds.Partial,
        lambda _: kinds.Partial(""),
        CovariateForm,
    ),
    Kind(
        "Matrix",
        "Type or paste a link, null-space or design matrix.",
        kinds.NullSpace,
        lambda _: kinds.NullSpace(()),
        MatrixForm,
    ),
    Kind(
        "Fixed ends",
        "Fix the first and last score of each attribute.",
        kinds.FixedEnds,
        lambda _: kinds.FixedEnds(),
        partial(
            forms.StatementForm,
            "Every attribute’s first category scores 0, and its last adds the same share of the 100 points.",
        ),
    ),
    Kind(
        "Uncorrelated",
        "Make a further component uncorrelated with the first.",
        kinds.Uncorrelated,
        lambda _: kinds.Uncorrelated(),
        partial(
            forms.StatementForm,
            "The subjects’ scores are uncorrelated with those on the first component. Under end points, this often pushes scores out of range.",
        ),
    ),
    Kind(
        "As first",
        "Carry scores of the first component over to a further one.",
        kinds.AsFirst,
        lambda _: kinds.AsFirst(()),
        forms.AsFirstForm,
    ),
    Kind(
        "One scale",
        "Give categories of the same name one score across variables.",
        kinds.SameScale,
        lambda active: kinds.SameScale(tuple(dict.fromkeys(active.owners))),
        forms.SameScaleForm,
    ),
)


def form_for(scope: Scope, start: Constraint) -> Form:
    wanted = kinds.NullSpace if isinstance(start, kinds.Matrix) else type(start)
    return next(kind.form for kind in KINDS if kind.type is wanted)(scope, start)
