"""What every method returns: a small core, and typed parts for all that only some solutions have."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from enum import IntEnum
from itertools import product
from typing import Any, ClassVar, Self, TypeVar

import numpy as np

from cadesk.base.messages import Note
from cadesk.base.records import record
from cadesk.engine.arrays import Floats
from cadesk.results.geometry import Fit, Geometry
from cadesk.results.points import Points
from cadesk.results.sheet import SheetMaker

_Kind = TypeVar("_Kind")
_SETTLES_A_SIGN = 2000  # this many points do, as well as a million


@record
class Statistic:
    key: str
    title: str
    value: float


@record(kw_only=True)
class Words:
    """How a result speaks of itself."""

    headline: str  # the first thing to know about it
    statistics: str  # one line of figures
    main_table: str  # the title of the one that a reader most likely wants
    strength: str = ""  # how strong the association is
    amount: str = "inertia"
    axis: str = "Axis"
    axes: str = "Axes"
    side_names: tuple[str, str] = ("", "")  # for a legend, where the table has no words of its own
    name: str = ""  # beside a variant of the same analysis
    reading: str = ""  # how to read the map, where there is no choice of scaling


class Section(IntEnum):
    """Where a part's tables stand among the others. Those of CELLS are too large for a report."""

    SOLUTION = 0
    TESTS = 1
    CLUSTERS = 2
    COMPARISON = 3
    CELLS = 4


class Part:
    """One kind of output. It overrides whichever of these it has, and nothing else needs to know of it."""

    section: ClassVar[Section] = Section.SOLUTION

    def sheets(self, result: "Result") -> dict[str, SheetMaker]:
        """Result tables by title, each made only when it is looked at."""
        return {}

    def json(self, result: "Result") -> dict[str, Any]:
        """Public fields. One that holds an object adds to any other of its name."""
        return {}

    def summary(self, result: "Result") -> list[str]:
        return []

    def flipped(self, signs: Floats) -> Self:
        """With the axes that have −1 mirrored."""
        return self

    def drawn_instead(self, result: "Result") -> "Result | None":
        """Another solution that plots show in place of the result."""
        return None


@record(kw_only=True)
class Result:
    """`points` are keyed by their JSON field. `dimensions` is the number of axes kept for the tables."""

    geometry: Geometry
    dimensions: int
    points: Mapping[str, Points]
    fit: Fit
    words: Words
    statistics: tuple[Statistic, ...] = ()
    notes: tuple[Note, ...] = ()
    parts: tuple[Part, ...] = ()

    def part(self, kind: type[_Kind]) -> _Kind | None:
        return next((part for part in self.parts if isinstance(part, kind)), None)

    def required(self, kind: type[_Kind]) -> _Kind:
        """A part that the caller knows to be there."""
        part = self.part(kind)
        assert part is not None
        return part

    def with_parts(self, *parts: Part) -> "Result":
        """Each takes the place of any earlier one of its kind."""
        kinds = {type(part) for part in parts}
        return replace(self, parts=(*(part for part in self.parts if type(part) not in kinds), *parts))

    def with_notes(self, *notes: Note) -> "Result":
        return replace(self, notes=(*self.notes, *notes))

    def of_sites(self) -> "Result":
        return replace(self, words=replace(self.words, side_names=("Sites", "Species")))

    def with_statistics(self, *statistics: Statistic) -> "Result":
        return replace(self, statistics=(*self.statistics, *statistics))

    def statistic(self, key: str) -> float:
        """NaN if this result has none."""
        return next((line.value for line in self.statistics if line.key == key), np.nan)

    @property
    def eigenvalues(self) -> Floats:
        return self.geometry.eigenvalues

    @property
    def singular_values(self) -> Floats:
        return self.geometry.singular_values

    @property
    def percent(self) -> Floats:
        return self.geometry.percent

    @property
    def axis_count(self) -> int:
        """How many axes have coordinates."""
        return self.active[0].standard.shape[1]

    @property
    def active(self) -> list[Points]:
        return [points for points in self.points.values() if points.role == "active"]

    @property
    def described(self) -> list[Points]:
        """The active points that are read one by one."""
        return [points for points in self.active if not points.are_cases] or self.active

    def side(self, side: int) -> Points | None:
        return next((points for points in self.active if points.side == side), None)

    @property
    def shown(self) -> "Result":
        """The solution that plots draw: the rotated one, if there is one."""
        return next(filter(None, (part.drawn_instead(self) for part in self.parts)), self)

    def flipped(self, axes: Sequence[int]) -> "Result":
        """The same solution with these axes (from 0) mirrored."""
        signs = np.where(np.isin(np.arange(self.axis_count), axes), -1.0, 1.0)
        if (signs > 0).all():
            return self
        return replace(
            self,
            points={name: points.signed(signs) for name, points in self.points.items()},
            parts=tuple(part.flipped(signs) for part in self.parts),
        )

    def axes_against(self, other: "Result") -> list[int]:
        """The axes that point the other way in `other`, judged by the points that both hold."""
        count = min(self.shown.axis_count, other.shown.axis_count)
        agreement = np.zeros(count)
        for own, theirs in product(self.shown.active, other.shown.active):
            assert own.weights is not None
            here, there = _shared(own, theirs)
            agreement += own.weights[here] @ (own.standard[here, :count] * theirs.standard[there, :count])
        return [axis for axis in range(count) if agreement[axis] < 0 and axis not in self.geometry.fixed_axes]

    def facing(self, other: "Result") -> "Result":
        return self.flipped(self.axes_against(other))


def _shared(first: Points, second: Points) -> tuple[list[int], list[int]]:
    """Where the points that both hold stand in each."""
    keys = first.categories.keys[:_SETTLES_A_SIGN]
    in_second = {key: at for at, key in enumerate(second.categories.keys[:_SETTLES_A_SIGN])}
    here = [at for at, key in enumerate(keys) if key in in_second]
    return here, [in_second[keys[at]] for at in here]
