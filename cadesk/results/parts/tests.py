"""Tests of hypotheses."""

from collections.abc import Container, Sequence
from typing import Any, ClassVar

import msgspec
import numpy as np

from cadesk.base.records import record
from cadesk.results.later import Later
from cadesk.results.result import Part, Result, Section
from cadesk.results.sheet import AUTO_DIGITS, Sheet, SheetMaker, column_sheet

TESTS = "Tests"
OPTIMISTIC = "A constraint chosen after seeing the data makes its test optimistic."
# The names of tests are public, and are stored. People read these in their place.
WITHIN = "Association within the constraints"
ALL_LOST = "Departure from all constraints"
LOST_BY_ROWS = "Departure from the row constraints"
LOST_BY_COLUMNS = "Departure from the column constraints"
LOST_BY_BOTH = "Departure from both"
_IN_PLAIN_WORDS = {
    WITHIN: "What the constraints keep",
    ALL_LOST: "All that the constraints lose",
    LOST_BY_ROWS: "What the row constraints lose",
    LOST_BY_COLUMNS: "What the column constraints lose",
    LOST_BY_BOTH: "What either side’s would lose",
}
_ABOUT_PARTS = "A small p means that what is kept, or lost, is more than chance."


class Test(msgspec.Struct, frozen=True, kw_only=True):
    """`draws` counts the random tables or permutations behind p. With none, p comes from χ²."""

    name: str
    statistic: float | None
    df: int | None
    p_value: float | None
    draws: int = 0

    @property
    def title(self) -> str:
        return _IN_PLAIN_WORDS.get(self.name, self.name)


@record(kw_only=True)
class NestedTest:
    """Of the tighter of two analyses, given the looser. The test is named after its statistic."""

    test: Test
    is_first_tighter: bool


@record(kw_only=True)
class QuickTests(Part):
    """The tests that a result has without being asked to resample."""

    section: ClassVar[Section] = Section.TESTS
    tests: Later[tuple[Test, ...]]
    caption: str

    def sheets(self, result: Result) -> dict[str, SheetMaker]:
        return {TESTS: lambda: sheet_of_tests(result, self.tests(), self.caption, shows_draws=True)}

    def json(self, result: Result) -> dict[str, Any]:
        return {"tests": msgspec.to_builtins(list(self.tests()))}


def name_of_whole_loss(names: Container[str]) -> str | None:
    """Which of these tests is of all that the constraints lose. If they bind one side, it is that side's."""
    return next((name for name in (ALL_LOST, LOST_BY_ROWS, LOST_BY_COLUMNS) if name in names), None)


def sheet_of_tests(result: Result, tests: Sequence[Test], caption: str, shows_draws: bool) -> Sheet:
    statistics, df, p_values = np.array([(test.statistic, test.df, test.p_value) for test in tests], float).T
    columns = {"Statistic": (statistics, 3), "df": (df, 0), "p": (p_values, AUTO_DIGITS)}
    if np.isnan(df).all():
        del columns["df"]
    if shows_draws and any(test.draws for test in tests):
        columns["Draws"] = (np.array([test.draws or np.nan for test in tests]), 0)
    if result.fit.is_constrained:
        caption = f"{caption} {OPTIMISTIC}"
    if any(test.name in _IN_PLAIN_WORDS for test in tests):
        caption = f"{_ABOUT_PARTS} {caption}"
    names = [test.name for test in tests]
    return column_sheet("Test", [test.title for test in tests], columns, caption=caption, script_rows=names)
