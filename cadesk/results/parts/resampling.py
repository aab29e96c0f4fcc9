"""What random tables, permutations and the bootstrap found."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any, ClassVar

import msgspec
import numpy as np

from cadesk.base.messages import Note
from cadesk.base.records import record
from cadesk.results.parts.rotation import Rotation, rotated_key
from cadesk.results.parts.scale import scores_of
from cadesk.results.parts.tests import TESTS, QuickTests, Test, sheet_of_tests
from cadesk.results.points import Points, Scores
from cadesk.results.result import Part, Result, Section
from cadesk.results.sheet import Sheet, SheetMaker, column_sheet

RESAMPLED_TESTS = "Resampled tests"
INTERVALS = "Intervals"


class Resampled(msgspec.Struct, frozen=True, omit_defaults=True):
    """As a project stores it. `settings` and `signature` tell whether it still belongs to a solution.

    By key, `spread` holds the covariance of a point's confidence region, and `intervals` the bounds of a
    score on each component: raw, then on 0 to 100. The keys in `too_rare` have neither.
    """

    settings: str = ""
    signature: tuple[float, ...] = ()
    tests: tuple[Test, ...] = ()
    notes: tuple[str, ...] = ()
    spread: dict[str, list[list[float]]] = {}
    intervals: dict[str, list[list[float]]] = {}
    too_rare: tuple[str, ...] = ()


@record
class Resampling(Part):
    section: ClassVar[Section] = Section.TESTS
    found: Resampled

    def sheets(self, result: Result) -> dict[str, SheetMaker]:
        found = self.found
        sheets: dict[str, SheetMaker] = {}
        if found.tests:
            sheets[RESAMPLED_TESTS] = partial(
                sheet_of_tests, result, found.tests, found.notes[0], shows_draws=False
            )
        if found.intervals:
            sheets[INTERVALS] = partial(_intervals, scores_of(result, "columns"), " ".join(found.notes))
        return sheets

    def json(self, result: Result) -> dict[str, Any]:
        return {"resampled_tests": msgspec.to_builtins(list(self.found.tests))} if self.found.tests else {}


def resampling_of(result: Result) -> Resampled | None:
    part = result.part(Resampling)
    return part.found if part else None


def tests_by_sheet(result: Result) -> Iterator[tuple[tuple[Test, ...], str]]:
    """The resampled tests first, since they decide. The quick ones are worked out only if reached."""
    if resampled := resampling_of(result):
        yield resampled.tests, RESAMPLED_TESTS
    if quick := result.part(QuickTests):
        yield quick.tests(), TESTS


def has_regions(result: Result) -> bool:
    found = resampling_of(result)
    return bool(found and found.spread)


def with_resampling(result: Result, found: Resampled) -> Result:
    """The unflipped result, with regions and intervals on its points."""
    points = {name: _with_spread(one, found) for name, one in result.points.items()}
    if found.intervals:
        stages = scores_of(result, "columns")
        unknown = np.full((result.axis_count, 4), np.nan)
        intervals = np.array([found.intervals.get(key, unknown) for key in stages.categories.keys])
        points["columns"] = replace(stages, intervals=intervals)
    if rotation := result.part(Rotation):
        turned = {
            name: _with_spread(one, found, rotated_key) for name, one in rotation.rotated.points.items()
        }
        result = result.with_parts(
            Rotation(replace(rotation.rotated, points=turned).with_parts(Resampling(found)))
        )
    return replace(result, points=points).with_parts(Resampling(found)).with_notes(*map(Note, found.notes))


def _with_spread(points: Points, found: Resampled, stored_key: Callable[[str], str] = str) -> Points:
    if not found.spread or points.are_cases or points.role not in ("active", "supplementary", "centroid"):
        return points
    unknown = np.full(np.shape(next(iter(found.spread.values()))), np.nan)
    spread = np.array([found.spread.get(stored_key(key), unknown) for key in points.categories.keys])
    return points if np.isnan(spread).all() else replace(points, spread=spread)


def _intervals(stages: Scores, caption: str) -> Sheet:
    bounds = stages.bounds(is_raw=False)
    assert bounds is not None
    columns = {}
    for component in range(stages.rescaled.shape[1]):
        number = f" ({component + 1})" if component else ""
        for title, values in zip(("On 0–100", "From", "To"), (stages.rescaled, *bounds), strict=True):
            columns[title + number] = (values[:, component], 1)
    return column_sheet(
        "Category", stages.categories.labels, columns, keys=stages.categories.keys, caption=caption
    )
