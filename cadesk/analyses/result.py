"""What every method returns. Figures and exports look at what a result holds, never at who made it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

import numpy as np

from cadesk.analyses.details import (
    Answers,
    Clusters,
    Distances,
    Grouping,
    Match,
    Resampled,
    ScorePair,
    Words,
)
from cadesk.analyses.evidence import LEVEL, QuickTests, Verdict
from cadesk.analyses.sheet import SheetMaker
from cadesk.engine.arrays import Floats, Ints, Mask, ratio
from cadesk.tables.categories import Categories
from cadesk.tables.messages import Note
from cadesk.tables.pairing import Diagonal

# Axes stored beyond those asked for, so that choosing another pair for the map never solves again.
STORED_AXES = 20
_STORED_COORDINATES = 500_000
MAX_NAMED_CASES = 200

PointRole = Literal["active", "supplementary", "projected", "arrow", "centroid"]


@dataclass(frozen=True)
class Points:
    """One set of points. `side` is 0 for rows and 1 for columns; coordinates are (points, axes).

    `are_cases` marks a crowd that is not read one by one, and `are_vectors` variables whose principal
    coordinates are loadings. `named` holds, by JSON field, what a scale reports in place of coordinates.
    """

    title: str
    side: int
    role: PointRole
    categories: Categories
    standard: Floats
    principal: Floats
    mass: Floats | None = None
    squared_distance: Floats | None = None
    centred: bool = True
    are_cases: bool = False
    are_vectors: bool = False
    table_rows: Ints | None = None
    shares: Floats | None = None  # contributions, where the coordinates do not give them
    test_factor: Floats | None = None  # times its cases’ mean standard score, a category’s test value
    spread: Floats | None = None  # (points, k, k): the mean square error of the principal coordinates
    named: Mapping[str, Floats] = field(default_factory=dict)
    adjusted_cos2: Floats | None = None  # where the inertias follow another convention than the coordinates
    effective_size: float | None = None  # of cases

    @property
    def contribution(self) -> Floats | None:
        if self.shares is not None or self.mass is None:
            return self.shares
        return self.mass[:, None] * self.standard**2

    @property
    def test_values(self) -> Floats | None:
        return (
            None
            if self.test_factor is None
            else (self.principal if self.side else self.standard) * self.test_factor
        )

    def signed(self, signs: Floats) -> "Points":
        spread = self.spread
        if spread is not None:
            spread = spread * np.outer(signs[: spread.shape[1]], signs[: spread.shape[1]])
        return replace(self, standard=self.standard * signs, principal=self.principal * signs, spread=spread)

    @property
    def cos2(self) -> Floats | None:
        if self.squared_distance is None:
            return None
        # A point at the centre has no direction; its ratio would be rounding error over rounding error.
        return (
            self.principal**2
            / np.where(self.squared_distance > 1e-24, self.squared_distance, np.nan)[:, None]
        )

    @property
    def judged_cos2(self) -> Floats | None:
        """The cos² that goes with the percentages shown, by which a point's quality is judged."""
        return self.cos2 if self.adjusted_cos2 is None else self.adjusted_cos2


@dataclass(frozen=True)
class AxisTable:
    """Other numbers that belong to the axes. The `signed` ones, such as coefficients, turn with them."""

    title: str
    labels: Sequence[str]
    values: Floats
    signed: bool = True
    keys: Sequence[str] = ()
    caption: str = ""
    json_key: str = "values"


@dataclass(frozen=True)
class Cells:
    """The analysed cells. `completed` has fitted values where `included` is false.

    A square table has a `diagonal`. It is the whole table's, so it may name categories that are not mapped.
    """

    completed: Floats
    expected: Floats
    included: Mask
    total: float
    model: str
    diagonal: Diagonal | None
    precision: float = 1.0  # under sampling weights, the individuals that a count of one is worth

    @property
    def standardised_residuals(self) -> Floats:
        residuals = ratio(self.completed - self.expected, np.sqrt(self.expected / self.precision), 0)
        return np.where(self.included, residuals, np.nan)


@dataclass(frozen=True)
class InertiaPart:
    key: str
    title: str
    inertia: float
    df: int


@dataclass(frozen=True)
class Fit:
    """What the constraints leave, on all axes together. `axes` is set when only that many were fitted.

    `is_partial` means that only the leading axes were sought. Where most of the inertia is an artefact of
    the coding, constraints are judged by `kept_on_axes`, against `free_inertia` on as many axes.
    """

    kept_inertia: float
    parameters: int
    is_constrained: bool = False
    is_residual: bool = False
    axes: int | None = None
    is_partial: bool = False
    free_inertia: float | None = None
    kept_on_axes: float = 0.0


@dataclass(frozen=True)
class Statistic:
    key: str
    title: str
    value: float


@dataclass(frozen=True)
class Result:
    """`points` and `tables` are keyed by their JSON field. An order gave `fixed_axes` their sign.

    `fields` are further JSON fields and `sheets` further result tables; a flip changes neither.
    `stretch` takes standard to principal coordinates, where the eigenvalues follow another convention.
    """

    eigenvalues: Floats
    total_inertia: float
    dimensions: int
    points: Mapping[str, Points]
    fit: Fit
    statistics: tuple[Statistic, ...] = ()
    notes: tuple[Note, ...] = ()
    tables: Mapping[str, AxisTable] = field(default_factory=dict)
    cells: Cells | None = None
    split: tuple[InertiaPart, ...] = ()
    fixed_axes: frozenset[int] = frozenset()
    totals: tuple[str, ...] = ()  # the keys of lines that were left out as sums of the others
    free: "Result | None" = None
    rotated: "Result | None" = None
    stretch: Floats | None = None
    words: Words = field(default_factory=Words)
    fields: Mapping[str, Any] = field(default_factory=dict)
    sheets: Mapping[str, SheetMaker] = field(default_factory=dict)
    tests: QuickTests | None = None
    verdict: Verdict | None = None
    resampled: Resampled | None = None
    groups: Mapping[str, Grouping] = field(default_factory=dict)
    answers: Answers | None = None
    clusters: Clusters | None = None
    distances: Distances | None = None
    match: Match | None = None
    pair: ScorePair | None = None

    @property
    def axis_count(self) -> int:
        return self.active[0].standard.shape[1]

    @property
    def singular_values(self) -> Floats:
        return np.sqrt(self.eigenvalues) if self.stretch is None else self.stretch

    @property
    def is_scale(self) -> bool:
        return bool(self.active[0].named)

    @property
    def is_within_chance(self) -> bool:
        """Whether noise alone could well have given these axes."""
        if self.verdict is None:
            return False
        for test in self.resampled.tests if self.resampled else ():
            if test.name == self.verdict.test and test.p_value is not None:
                return test.p_value > LEVEL
        return self.verdict.p_value() > LEVEL

    def statistic(self, key: str) -> float:
        """NaN if this result has none."""
        return next((line.value for line in self.statistics if line.key == key), np.nan)

    @property
    def shown(self) -> "Result":
        """The solution that maps draw: the rotated one, if there is one."""
        return replace(self.rotated, groups=self.groups) if self.rotated else self

    def side(self, side: int) -> Points | None:
        return next((points for points in self.active if points.side == side), None)

    @property
    def described(self) -> list[Points]:
        """The active points that are read one by one."""
        return [points for points in self.active if not points.are_cases] or self.active

    def with_notes(self, *notes: Note) -> "Result":
        return replace(self, notes=(*self.notes, *notes))

    @property
    def percent(self) -> Floats:
        return 100 * ratio(self.eigenvalues, self.total_inertia)

    @property
    def active(self) -> list[Points]:
        return [points for points in self.points.values() if points.role == "active"]

    def flipped(self, axes: Sequence[int]) -> "Result":
        """The same solution with these axes (from 0) mirrored. The free solution turns to match."""
        signs = np.where(np.isin(np.arange(self.axis_count), axes), -1.0, 1.0)
        if (signs > 0).all():
            return self
        match = self.match
        if match:
            kept = signs[: match.ours.shape[1]]
            match = replace(match, ours=match.ours * kept, theirs=match.theirs * kept)
        turned = replace(
            self,
            points={name: points.signed(signs) for name, points in self.points.items()},
            tables={
                name: replace(table, values=table.values * signs) if table.signed else table
                for name, table in self.tables.items()
            },
            rotated=self.rotated.flipped(axes) if self.rotated else None,
            match=match,
        )
        return replace(turned, free=self.free.facing(turned)) if self.free else turned

    def axes_against(self, other: "Result") -> list[int]:
        """The axes that point the other way in `other`, judged by the points that both hold."""
        ours, other = self.shown, other.shown
        count = min(ours.axis_count, other.axis_count)
        agreement = np.zeros(count)
        theirs = {key: row for points in other.active for key, row in _by_key(points)}
        for points in ours.active:
            assert points.mass is not None
            for mass, (key, row) in zip(points.mass, _by_key(points), strict=False):
                if key in theirs:
                    agreement += mass * row[:count] * theirs[key][:count]
        return [axis for axis in range(count) if agreement[axis] < 0 and axis not in self.fixed_axes]

    def facing(self, other: "Result") -> "Result":
        return self.flipped(self.axes_against(other))


def stored_axes(dimensions: int, points: int) -> int:
    """How many axes to keep coordinates for. A large cloud keeps fewer spare ones."""
    return max(dimensions, min(STORED_AXES, _STORED_COORDINATES // points), 2)


def _by_key(points: Points) -> Iterator[tuple[str, Floats]]:
    # A sample settles a sign as well as a million points do.
    return zip(points.categories.keys[:2000], points.standard, strict=False)
