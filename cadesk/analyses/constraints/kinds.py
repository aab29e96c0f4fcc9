"""The constraints, as they stand in a spec."""

from collections.abc import Callable, Collection
from typing import Annotated

import msgspec

from cadesk.analyses.base.method import MAX_DIMENSIONS
from cadesk.base.changes import changed, changed_by_name

Keys = tuple[str, ...]


class _Constraint(
    msgspec.Struct,
    frozen=True,
    kw_only=True,
    forbid_unknown_fields=True,
    omit_defaults=True,
    tag_field="kind",
):
    dimension: Annotated[int, msgspec.Meta(ge=1, le=MAX_DIMENSIONS)] | None = None
    enabled: bool = True
    from_data: bool = False  # chosen because it fits these data, and not stated beforehand


class Equal(_Constraint, frozen=True, tag="equal"):
    categories: Keys
    within: bool = False  # each variable's categories by themselves


class Trend(_Constraint, frozen=True, tag="trend"):
    """Binding fills in `categories`, so that moving or adding a row later cannot change the trend."""

    degree: Annotated[int, msgspec.Meta(ge=1)]
    categories: Keys = ()
    positions: tuple[float, ...] | None = None
    within: bool = False


class Order(_Constraint, frozen=True, tag="order"):
    categories: Keys = ()
    within: bool = False


class SameScale(_Constraint, frozen=True, tag="same_scale"):
    variables: Keys


class SameScore(_Constraint, frozen=True, tag="same_score"):
    """In a square table, each category as a row and as a column. Either side's list may hold it."""


class FixedEnds(_Constraint, frozen=True, tag="fixed_ends"):
    pass


class Uncorrelated(_Constraint, frozen=True, tag="uncorrelated"):
    pass


class Correlated(_Constraint, frozen=True, tag="correlated"):
    """Lifts the average system's rule that a component is uncorrelated with the earlier ones."""


class AsFirst(_Constraint, frozen=True, tag="as_first"):
    categories: Keys


class Equation(_Constraint, frozen=True, tag="equation"):
    terms: dict[str, float]
    value: float = 0.0


class Covariates(_Constraint, frozen=True):
    table: str = ""  # in a public spec, none means the table that is analysed
    variables: Keys = ()
    interactions: tuple[Keys, ...] = ()


class Explain(Covariates, frozen=True, tag="explain"):
    pass


class Partial(Covariates, frozen=True, tag="partial"):
    pass


class Matrix(_Constraint, frozen=True):
    """`matrix` has one row for each of `categories`."""

    matrix: tuple[tuple[float, ...], ...]
    categories: Keys = ()


class NullSpace(Matrix, frozen=True, tag="null_space"):
    pass


class Design(Matrix, frozen=True, tag="design"):
    pass


class Link(Matrix, frozen=True, tag="link"):
    """A design that gets no constant."""


Constraint = (
    Equal
    | Trend
    | Order
    | Equation
    | Explain
    | Partial
    | NullSpace
    | Design
    | Link
    | SameScale
    | SameScore
    | FixedEnds
    | Uncorrelated
    | Correlated
    | AsFirst
)
_WithoutMembers = Covariates | SameScale | SameScore | FixedEnds | Uncorrelated | Correlated


def kind_name(kind: type[_Constraint]) -> str:
    return str(kind.__struct_config__.tag)


def kind_names(*kinds: type[Constraint]) -> tuple[str, ...]:
    """The kinds that every side takes, and these."""
    return tuple(map(kind_name, (Equal, Trend, Order, Equation, NullSpace, Design, *kinds)))


def needs_unit(constraint: Constraint) -> bool:
    """Whether it gives scores values of their own, and so is no subspace."""
    return isinstance(constraint, FixedEnds | AsFirst) or (
        isinstance(constraint, Equation) and bool(constraint.value)
    )


def is_subspace(constraint: Constraint) -> bool:
    return not (
        needs_unit(constraint) or isinstance(constraint, Order | SameScore | Uncorrelated | Correlated)
    )


def members(constraint: Constraint) -> Keys:
    """The keys of the categories that a constraint names."""
    if isinstance(constraint, _WithoutMembers):
        return ()
    return tuple(constraint.terms) if isinstance(constraint, Equation) else constraint.categories


def rekeyed(constraint: Constraint, key_of: Callable[[str], str]) -> Constraint:
    if isinstance(constraint, Equation):
        return changed(constraint, terms={key_of(key): value for key, value in constraint.terms.items()})
    if isinstance(constraint, _WithoutMembers):
        return constraint
    return changed(constraint, categories=tuple(map(key_of, constraint.categories)))


def without(constraint: Equal | Trend | Order | Design | Link, keys: Collection[str]) -> Constraint:
    """The same statement about the other categories."""
    kept = [at for at, key in enumerate(constraint.categories) if key not in keys]
    changes: dict[str, object] = {"categories": tuple(constraint.categories[at] for at in kept)}
    if isinstance(constraint, Matrix):
        changes["matrix"] = tuple(constraint.matrix[at] for at in kept)
    if isinstance(constraint, Trend) and constraint.positions is not None:
        changes["positions"] = tuple(constraint.positions[at] for at in kept)
    return changed_by_name(constraint, changes)


def axis_of(constraint: Constraint) -> int | None:
    """The one axis (from 1) that a constraint holds on, or None for all. An inequality has one."""
    if isinstance(constraint, Uncorrelated | Correlated | AsFirst):
        return constraint.dimension or 2
    return constraint.dimension or (1 if isinstance(constraint, Order) else None)
