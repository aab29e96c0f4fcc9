"""Waves or groups on one fixed map, and how much each point changed from the first to the last."""

from dataclasses import replace
from functools import partial
from typing import Any, ClassVar, Self

import numpy as np

from cadesk.base.messages import counted, listed, quoted
from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Ints, Mask
from cadesk.engine.chance.change import share_on_axes
from cadesk.results.parts.verdict import LEVEL
from cadesk.results.points import Points
from cadesk.results.result import Part, Result, Section
from cadesk.results.sheet import AUTO_DIGITS, Sheet, SheetMaker, column_sheet
from cadesk.tables.categories import Categories

_NOUNS = ("row", "column")
_NO_CHANGE = 1e-9


@record(kw_only=True)
class Moves:
    """One side's points, with their `places` in each group.

    `shifts` (points, the other side's points) is the last profile less the first, and `distance` its χ²
    length, under the `other_mass`. `adjusted` is p allowing for the number of points on both sides.
    """

    places: tuple[Points, ...]
    shifts: Floats
    other_mass: Floats
    distance: Floats
    p_value: Floats
    adjusted: Floats

    @property
    def categories(self) -> Categories:
        return self.places[0].categories

    @property
    def ranking(self) -> Ints:
        return np.argsort(-self.distance, kind="stable")

    @property
    def is_sure(self) -> Mask:
        return self.adjusted <= LEVEL

    def share_shown(self, axes: list[int]) -> Floats:
        return share_on_axes((self.places[-1].principal - self.places[0].principal)[:, axes], self.distance)

    def gain_and_loss(self, point: int) -> tuple[int, int]:
        """The other side's points that add most to this one's change, upwards and downwards."""
        parts = self.shifts[point] / np.sqrt(self.other_mass)
        return int(parts.argmax()), int(parts.argmin())


@record(kw_only=True)
class Changes(Part):
    """`map_of` says whose map it is, and `basis` what the tests rest on, or why there are none."""

    section: ClassVar[Section] = Section.COMPARISON
    groups: tuple[str, ...]
    sides: tuple[Moves, Moves]
    map_of: str
    basis: str

    @property
    def span(self) -> str:
        return f"from {quoted(self.groups[0])} to {quoted(self.groups[-1])}"

    @property
    def tested_count(self) -> int:
        return sum(int((~np.isnan(moves.p_value)).sum()) for moves in self.sides)

    def direction(self, side: int, point: int) -> str:
        moves = self.sides[side]
        if moves.distance[point] < _NO_CHANGE:
            return "no change"
        gain, loss = (self.sides[1 - side].categories.labels[at] for at in moves.gain_and_loss(point))
        return f"towards {quoted(gain)} and away from {quoted(loss)}"

    def sheets(self, result: Result) -> dict[str, SheetMaker]:
        return {
            "Row changes": partial(self._ranked, 0, result.dimensions),
            "Column changes": partial(self._ranked, 1, result.dimensions),
            "Changes in row profiles": self._shifts,
        }

    def json(self, result: Result) -> dict[str, Any]:
        fields: dict[str, Any] = {"groups": list(self.groups)}
        for noun, moves in zip(_NOUNS, self.sides, strict=True):
            fields[f"{noun}s"] = {
                "labels": list(moves.categories.labels),
                "principal": np.array([points.principal[:, : result.dimensions] for points in moves.places]),
                "distance": moves.distance,
                "p_value": moves.p_value,
                "adjusted_p_value": moves.adjusted,
            }
        return {"changes": fields}

    def summary(self, result: Result) -> list[str]:
        if max(moves.distance.max() for moves in self.sides) < _NO_CHANGE:
            return [f"No profile changed {self.span}."]
        if not self.tested_count:
            return [f"The changes {self.span} are not tested.", self._largest(0), self._largest(1)]
        sure = [
            moves.categories.labels[at] for moves in self.sides for at in moves.ranking if moves.is_sure[at]
        ]
        among = f"Of the {counted(self.tested_count, 'point')} tested"
        if not sure:
            none = f"{among}, none changed {self.span} by more than chance could give to one of so many."
            return [none, self._largest(0), self._largest(1)]
        lines = [
            f"{among}, {len(sure):,} changed {self.span} by more than chance could give: {listed(sure)}."
        ]
        return lines + [self._largest(side) for side, moves in enumerate(self.sides) if moves.is_sure.any()]

    def flipped(self, signs: Floats) -> Self:
        rows, columns = (
            replace(moves, places=tuple(points.signed(signs) for points in moves.places))
            for moves in self.sides
        )
        return replace(self, sides=(rows, columns))

    def _largest(self, side: int) -> str:
        """Where there are tests, of the changes that pass them: a rare point moves far by chance."""
        moves = self.sides[side]
        point = next((at for at in moves.ranking if moves.is_sure[at]), moves.ranking[0])
        among = "Of these" if moves.is_sure.any() else "Of the"
        verb = "changed most" if moves.is_sure.any() or not self.tested_count else "moved most in this sample"
        return (
            f"{among} {_NOUNS[side]}s, {quoted(moves.categories.labels[point])} {verb} "
            f"(distance {moves.distance[point]:.3f}): {self.direction(side, point)}."
        )

    def _ranked(self, side: int, kept: int) -> Sheet:
        moves = self.sides[side]
        order = moves.ranking
        columns = {
            "Distance moved": (moves.distance[order], 3),
            "% on the axes kept": (100 * moves.share_shown(list(range(kept)))[order], 0),
        }
        if self.tested_count:
            columns["p"] = (moves.p_value[order], AUTO_DIGITS)
            columns["p, for all points"] = (moves.adjusted[order], AUTO_DIGITS)
        ranked = moves.categories.take(order)
        caption = f"The χ² distance that each profile moved {self.span}, largest first. {self.basis}"
        return column_sheet(_NOUNS[side].title(), ranked.labels, columns, keys=ranked.keys, caption=caption)

    def _shifts(self) -> Sheet:
        rows, columns = (moves.categories for moves in self.sides)
        caption = f"Percentage points of each row’s total, gained or lost {self.span}."
        return Sheet("Row", rows.labels, columns.labels, 100 * self.sides[0].shifts, 1, rows.keys, caption)
