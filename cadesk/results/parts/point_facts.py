"""What the project's tables say about the points, beyond what was analysed. Figures use it."""

from collections.abc import Callable, Collection, Mapping
from functools import cached_property

import numpy as np

from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Ints
from cadesk.results.parts.groups import MAX_GROUPS, Grouping
from cadesk.results.result import Part, Result
from cadesk.tables.column import Column
from cadesk.tables.numbers import format_number

CLASS_COUNT = 5


@record(kw_only=True)
class PointVariable:
    """A column that describes the active points of a side. `rows` has each one's row in it, or −1.

    If it is another table's, `source` names that, and `prefix` keeps its keys apart from the analysed one's.
    """

    title: str
    side: int
    column: Column
    rows: Ints
    source: str = ""
    prefix: str = ""

    @property
    def full_title(self) -> str:
        return f"{self.title} ({self.source})" if self.source else self.title

    @property
    def numbers(self) -> Floats:
        is_known = (self.rows >= 0) & ~self.column.is_empty[self.rows]
        return np.where(is_known, self.column.numbers[self.rows], np.nan)

    @cached_property
    def grouping(self) -> Grouping:
        if self.column.is_numeric and self.column.level_count > MAX_GROUPS:
            return self._classes()
        cells, keys, labels = self.column.levels()
        codes = np.where((self.rows < 0) | self.column.is_empty[self.rows], -1, cells[self.rows])
        keys = [self.prefix + key for key in keys]
        return Grouping(title=self.title, side=self.side, keys=keys, labels=labels, codes=lambda: codes)

    def _classes(self) -> Grouping:
        """Of about equal size, each named by the lowest and the highest value in it."""
        numbers = self.numbers
        is_known = ~np.isnan(numbers)
        known = numbers[is_known]
        cuts = np.quantile(known, np.arange(1, CLASS_COUNT) / CLASS_COUNT) if len(known) else known
        classes, own = np.unique(np.searchsorted(cuts, known), return_inverse=True)
        codes = np.full(len(numbers), -1)
        codes[is_known] = own
        return Grouping(
            title=self.title,
            side=self.side,
            keys=[f"{self.prefix}{self.column.key} class {number}" for number in classes],
            labels=[_span(known[own == at]) for at in range(len(classes))],
            codes=lambda: codes,
            is_graded=True,
        )


def short_number(value: float) -> str:
    return format_number(round(value) if abs(value) >= 1000 else float(f"{value:.4g}"))


def _span(values: Floats) -> str:
    return " to ".join(dict.fromkeys([short_number(values.min()), short_number(values.max())]))


@record(kw_only=True)
class PointFacts(Part):
    """Both are found when first asked for. `ordered` has the keys of categories whose order was stated."""

    variables: Callable[[], Mapping[str, PointVariable]]
    ordered: Callable[[], Collection[str]]


def point_facts(result: Result) -> PointFacts:
    return result.part(PointFacts) or PointFacts(variables=dict, ordered=frozenset)
