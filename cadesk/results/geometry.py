"""What kind of axes a result has, and what its constraints leave of them."""

from typing import Literal, get_args

import numpy as np

from cadesk.base.records import record
from cadesk.engine.arrays import Floats, ratio

Scaling = Literal["principal", "row_principal", "column_principal", "square_root", "contribution"]
EVERY_SCALING: tuple[Scaling, ...] = get_args(Scaling)

# Axes stored beyond those asked for, so that choosing another pair for the map never solves again.
STORED_AXES = 20
_STORED_COORDINATES = 500_000


@record(kw_only=True)
class Geometry:
    """`total` is what the eigenvalues are parts of; None where each is already a share, as in a scale.

    `scalings` are the ways in which the points may be put on one map. With none, there is no map.
    """

    eigenvalues: Floats
    total: float | None
    scalings: tuple[Scaling, ...]
    axes_add_up: bool = True  # not so if they were fitted one by one
    has_every_axis: bool = True  # not so if only the leading ones were sought
    fixed_axes: frozenset[int] = frozenset()  # those that an order gave their sign
    stretch: Floats | None = (
        None  # from standard to principal coordinates, if not the roots of the eigenvalues
    )
    lengths: Floats | None = None  # of detrended axes, which have them in place of shares and contributions

    @property
    def singular_values(self) -> Floats:
        return np.sqrt(self.eigenvalues) if self.stretch is None else self.stretch

    @property
    def percent(self) -> Floats:
        if self.lengths is not None:
            return np.full(len(self.eigenvalues), np.nan)
        return 100 * (self.eigenvalues if self.total is None else ratio(self.eigenvalues, self.total))


@record(kw_only=True)
class Criterion:
    """What a method makes as small as it can.

    A constraint costs what it adds to `loss`, as a share of `reference`. Whether a further one costs much is
    judged against `at_stake`.
    """

    loss: float
    reference: float
    at_stake: float


@record(kw_only=True)
class Fit:
    """`kept_inertia` is what the constraints allow on all axes together. A scale has none."""

    parameters: int
    kept_inertia: float | None
    is_constrained: bool = False
    is_residual: bool = False
    criterion: Criterion | None = None  # of a method that takes constraints


def stored_axes(dimensions: int, points: int) -> int:
    """How many axes to keep coordinates for. A large cloud keeps fewer spare ones."""
    return max(dimensions, min(STORED_AXES, _STORED_COORDINATES // points), 2)
