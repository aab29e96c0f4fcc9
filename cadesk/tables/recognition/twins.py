"""Variables that sort the cases into the very same groups, as a region and its code do."""

from collections.abc import Iterable, Iterator

import numpy as np

from cadesk.engine.arrays import Ints
from cadesk.tables.column import Column

# With fewer, two variables may agree by chance. So may two of only two categories, one of them rare.
_LEAST_CASES = 50
_LEAST_LEVELS = 3
_MOST_LEVELS = 50
_SAMPLED_ROWS = 500


def twins(columns: Iterable[Column]) -> Iterator[tuple[Column, Column]]:
    """Each column that repeats an earlier one, after that one."""
    by_start: dict[bytes, Column] = {}
    for column in columns:
        height = len(column)
        if height < _LEAST_CASES or not _LEAST_LEVELS <= column.level_count <= min(_MOST_LEVELS, height / 2):
            continue
        first = by_start.setdefault(_groups(column, _SAMPLED_ROWS).tobytes(), column)
        if first is not column and np.array_equal(_groups(first, height), _groups(column, height)):
            yield first, column


def _groups(column: Column, count: int) -> Ints:
    """For each of the first cases, the first case with the same answer."""
    _, firsts, groups = np.unique(column.levels()[0][:count], return_index=True, return_inverse=True)
    return firsts[groups]
