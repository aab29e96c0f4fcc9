"""The bootstrap spread of points that obey constraints."""

from collections.abc import Iterator, Sequence

from cadesk.analyses.constraints.restriction import Restriction
from cadesk.base.messages import InputError, listed
from cadesk.base.progress import Progress
from cadesk.base.records import record
from cadesk.engine.arrays import Floats, group_sums
from cadesk.engine.chance.bootstrap import constrained_errors, region_covariances
from cadesk.engine.per_axis import Cone
from cadesk.engine.subspace import Space
from cadesk.results.parts.resampling import Resampled
from cadesk.tables.categories import Categories

MAX_SPREAD_AXES = 5
MAX_REPLICATED_VALUES = 60_000_000
LEAST_REPLICATES = 20
# With fewer cases than this, the bootstrap does not see enough of a point's spread.
LEAST_SIZE = 10


@record(kw_only=True)
class Errors:
    """`drawn` is (samples, points, axes). `sizes` are the effective numbers of cases behind the points."""

    categories: Categories
    drawn: Floats
    sizes: Floats
    principal: Floats
    case_variance: float = 1.0


def spread_axes(dimensions: int, available: int) -> int:
    return min(max(dimensions, 2), available, MAX_SPREAD_AXES)


def check_replicates(count: int, values_each: int) -> None:
    most = MAX_REPLICATED_VALUES // max(values_each, 1)
    if not LEAST_REPLICATES <= count <= most:
        raise InputError(f"The bootstrap of this solution takes from {LEAST_REPLICATES} to {most:,} samples.")


def constrained(errors: Floats, restriction: Restriction, space: Space | None, free: Floats) -> Floats:
    """The errors of `free` points, brought within `space`; with none, each axis has its own constraints."""
    if not restriction.stated:
        return errors
    axes = range(1, errors.shape[2] + 1)
    cones = [Cone(space, restriction.mass) if space else restriction.cone(axis) for axis in axes]
    return constrained_errors(errors, free, cones, restriction.centred)


def pooled(restriction: Restriction, sizes: Floats) -> Floats:
    """Tied points rest on all of their cases together."""
    groups = restriction.tie_groups(restriction.on_axis(None))
    return group_sums(groups, sizes)[groups]


def regions(sets: Sequence[Errors], drawn_from: str, seed: int) -> Resampled:
    spread: dict[str, list[list[float]]] = {}
    rare_keys: list[str] = []
    rare_labels: list[str] = []
    for one in sets:
        is_rare = one.sizes < LEAST_SIZE
        squares = region_covariances(
            one.drawn[:, ~is_rare], one.sizes[~is_rare], one.principal[~is_rare], one.case_variance
        )
        spread |= dict(zip(one.categories.take(~is_rare).keys, squares.tolist(), strict=True))
        rare_keys += one.categories.take(is_rare).keys
        rare_labels += one.categories.take(is_rare).labels
    source = f"Ellipses come from {len(sets[0].drawn):,} bootstrap samples of {drawn_from}, seed {seed}."
    return Resampled(
        notes=(source, *too_rare(rare_labels, "region")), spread=spread, too_rare=tuple(rare_keys)
    )


def too_rare(labels: Sequence[str], what: str) -> list[str]:
    if not labels:
        return []
    return [f"Too rare for a 95% {what}, with under {LEAST_SIZE} effective cases each: {listed(labels)}."]


def counted_samples(count: int, progress: Progress) -> Iterator[int]:
    for sample in range(count):
        progress(sample / count)
        yield sample
