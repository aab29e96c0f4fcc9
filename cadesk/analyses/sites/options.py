"""The options for sites. Where the rows are not sites, they are folded away."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from cadesk.analyses.base.options import Choice, Count, Editor, Option, Toggle
from cadesk.analyses.constraints.kinds import Explain
from cadesk.analyses.inputs.abundances import MAX_OCCURRENCES
from cadesk.base.messages import counted
from cadesk.results.parts.sites import RowsAreSites
from cadesk.results.result import Result

Applies = Callable[[Any], object]

_TRANSFORMS = (
    (None, "Nothing"),
    ("sqrt", "Square root"),
    ("log", "Logarithm"),
    ("presence", "Presence only"),
)


def are_sites(result: Result | None) -> bool:
    return result is not None and result.part(RowsAreSites) is not None


def for_sites(option: Option, applies: Applies) -> tuple[Option, Option]:
    """The option in plain view for sites, and among the minor ones for any other table."""
    return (
        replace(option, shown=lambda spec, result: bool(applies(spec)) and are_sites(result)),
        replace(
            option, shown=lambda spec, result: bool(applies(spec)) and not are_sites(result), is_minor=True
        ),
    )


def abundance_options(applies: Applies, has_hellinger: bool) -> tuple[Option, ...]:
    """For the keys `transform` and `min_occurrences`."""
    transform = Choice(
        key="transform",
        label="Transform",
        tip="Keeps a few abundant species from making the map. The logarithm is ln(1 + x). "
        "The table itself stays as it is.",
        choices=(*_TRANSFORMS, ("hellinger", "Hellinger")) if has_hellinger else _TRANSFORMS,
    )
    occurrences = Count(
        key="min_occurrences",
        label="Least occurrences",
        tip="Leave out the columns that occur in fewer rows than this.",
        least=0,
        most=MAX_OCCURRENCES,
        least_means="Any",
        shown=lambda spec, result: bool(spec.min_occurrences or (applies(spec) and are_sites(result))),
    )
    return *for_sites(transform, lambda spec: applies(spec) or spec.transform), occurrences


def _variables_in_short(linked: Any, nothing: str) -> str:
    return f"{counted(len(linked.variables), 'variable')}…" if linked else nothing


def fitted_options(applies: Applies) -> tuple[Option, ...]:
    """For the key `fitted_variables`."""
    fitted = Editor(
        key="fitted_variables",
        label="Lay over the map",
        tip="Variables that describe the rows, as arrows and centres with r² and a test. "
        "They do not shape the map (vegan’s envfit).",
        summary=lambda spec: _variables_in_short(spec.fitted_variables, "Variables…"),
    )
    return for_sites(fitted, lambda spec: applies(spec) or spec.fitted_variables)


def shuffle_options(applies: Applies) -> tuple[Option, ...]:
    """For the keys `permute` and `blocks`."""
    return (
        Choice(
            key="permute",
            label="The sites lie",
            tip="Neighbours along a transect or in time are alike anyway, so they are shifted together "
            "(restricted permutations). The order is that of the table’s rows.",
            choices=(
                ("freely", "Independently"),
                ("transect", "Along a transect"),
                ("series", "In a time series"),
            ),
            shown=lambda spec, _: bool(applies(spec)) or spec.permute != "freely",
        ),
        Editor(
            key="blocks",
            label="Shuffle within",
            tip="Blocks, such as fields or rivers: sites change places only within their own.",
            summary=lambda spec: "Blocks…" if spec.blocks else "All sites…",
            shown=lambda spec, _: bool(applies(spec) or spec.blocks),
        ),
    )


def _covariate_count(spec: Any) -> int:
    stated = (*spec.row_constraints, *spec.column_constraints)
    explaining = [one for one in stated if isinstance(one, Explain) and one.enabled]
    return sum(len(one.variables) + len(one.interactions) for one in explaining)


SELECT_COVARIATES = Toggle(
    key="select_covariates",
    label="Keep only covariates that matter",
    tip="Forward selection: the best covariate is added for as long as it passes a permutation test.",
    shown=lambda spec, _: _covariate_count(spec) > (0 if spec.select_covariates else 1),
)
