"""What every method returns. Figures and exports look at what a result holds, never at who made it."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from cadesk.engine.arrays import Floats, Mask, ratio
from cadesk.tables.categories import Categories
from cadesk.tables.messages import Note
from cadesk.tables.pairing import Diagonal

# Axes stored beyond those asked for, so that choosing another pair for the map never solves again.
STORED_AXES = 20

PointRole = Literal["active", "supplementary", "projected", "arrow", "centroid"]


@dataclass(frozen=True)
class Points:
    """One set of points. `side` is 0 for rows and 1 for columns; coordinates are (points, axes)."""

    title: str
    side: int
    role: PointRole
    categories: Categories
    standard: Floats
    principal: Floats
    mass: Floats | None = None
    squared_distance: Floats | None = None
    centred: bool = True

    @property
    def contribution(self) -> Floats | None:
        return None if self.mass is None else self.mass[:, None] * self.standard**2

    @property
    def cos2(self) -> Floats | None:
        if self.squared_distance is None:
            return None
        # A point at the centre has no direction; its ratio would be rounding error over rounding error.
        return ratio(
            self.principal**2, np.where(self.squared_distance > 1e-24, self.squared_distance, 0)[:, None]
        )


@dataclass(frozen=True)
class AxisTable:
    """Other numbers that belong to the axes and turn with them, such as coefficients."""

    title: str
    labels: Sequence[str]
    values: Floats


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

    @property
    def standardised_residuals(self) -> Floats:
        return np.where(
            self.included, ratio(self.completed - self.expected, np.sqrt(self.expected), 0), np.nan
        )


@dataclass(frozen=True)
class InertiaPart:
    key: str
    title: str
    inertia: float
    df: int


@dataclass(frozen=True)
class Fit:
    """What the constraints leave. `axes` is set when only that many were fitted, one by one."""

    kept_inertia: float
    parameters: int
    is_constrained: bool = False
    is_residual: bool = False
    axes: int | None = None


@dataclass(frozen=True)
class Statistic:
    key: str
    title: str
    value: float


@dataclass(frozen=True)
class Result:
    """`points` and `tables` are keyed by their JSON field. An order gave `fixed_axes` their sign."""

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

    @property
    def axis_count(self) -> int:
        return min(len(self.eigenvalues), max(self.dimensions, STORED_AXES))

    @property
    def singular_values(self) -> Floats:
        return np.sqrt(self.eigenvalues)

    @property
    def percent(self) -> Floats:
        return 100 * ratio(self.eigenvalues, self.total_inertia)

    @property
    def active(self) -> list[Points]:
        return [points for points in self.points.values() if points.role == "active"]

    def flipped(self, axes: Sequence[int]) -> "Result":
        """The same solution with these axes (from 0) mirrored. The free solution turns to match."""
        signs = np.where(np.isin(np.arange(self.axis_count), axes), -1.0, 1.0)
        turned = replace(
            self,
            points={
                name: replace(points, standard=points.standard * signs, principal=points.principal * signs)
                for name, points in self.points.items()
            },
            tables={name: replace(table, values=table.values * signs) for name, table in self.tables.items()},
        )
        return replace(turned, free=self.free.facing(turned)) if self.free else turned

    def axes_against(self, other: "Result") -> list[int]:
        """The axes that point the other way in `other`, judged by the points that both hold."""
        count = min(self.axis_count, other.axis_count)
        agreement = np.zeros(count)
        theirs = {key: row for points in other.active for key, row in _by_key(points)}
        for points in self.active:
            assert points.mass is not None
            for mass, (key, row) in zip(points.mass, _by_key(points), strict=False):
                if key in theirs:
                    agreement += mass * row[:count] * theirs[key][:count]
        return [axis for axis in range(count) if agreement[axis] < 0 and axis not in self.fixed_axes]

    def facing(self, other: "Result") -> "Result":
        return self.flipped(self.axes_against(other))


def _by_key(points: Points) -> Iterator[tuple[str, Floats]]:
    # A sample settles a sign as well as a million points do.
    return zip(points.categories.keys[:5000], points.standard, strict=False)


@dataclass(frozen=True)
class Sheet:
    """A result table: numbers under labels. `digits` is for every column, or one per column.

    `row_parts` and `column_parts` split the labels by variable, for nested headers.
    """

    corner: str
    rows: Sequence[str]
    columns: Sequence[str]
    values: Floats
    digits: int | Sequence[int] = 3
    keys: Sequence[str] = ()
    caption: str = ""
    row_parts: Sequence[tuple[str, ...]] = ()
    column_parts: Sequence[tuple[str, ...]] = ()
    row_digits: Mapping[str, int] = field(default_factory=dict)  # by label, for rows unlike the rest

    def part(self, rows: Sequence[int], columns: Sequence[int]) -> "Sheet":
        return Sheet(
            self.corner,
            [self.rows[at] for at in rows],
            [self.columns[at] for at in columns],
            self.values[np.ix_(np.array(rows, int), np.array(columns, int))],
            self.digits if isinstance(self.digits, int) else [self.digits[at] for at in columns],
            row_digits=self.row_digits,
        )

    def text(self, row: int, column: int) -> str:
        digits = self.digits if isinstance(self.digits, int) else self.digits[column]
        return rounded(float(self.values[row, column]), self.row_digits.get(self.rows[row], digits))


SheetMaker = Callable[[], Sheet]
AUTO_DIGITS = -1


def rounded(value: float, digits: int = AUTO_DIGITS) -> str:
    """A number for reading. AUTO_DIGITS suits a column that mixes counts, statistics and p-values."""
    if np.isnan(value):
        return ""
    if digits != AUTO_DIGITS:
        return f"{round(value, digits) + 0.0:.{digits}f}"
    if abs(value) >= 1e15 or 0 < abs(value) < 1e-4:
        return f"{value:.2e}"
    return f"{value:.0f}" if value == round(value) else f"{value:.{3 if abs(value) >= 1 else 4}f}"
