"""What groups of points have more and less of than everyone, read from the data and not from the map."""

from collections.abc import Sequence
from statistics import NormalDist

import numpy as np

from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Ints, Mask, ratio
from cadesk.engine.describing.profiles import Contrast, count_test_values, mean_contrast, share_contrast
from cadesk.results.parts.case_data import CaseData, Variable
from cadesk.results.parts.cells import Cells
from cadesk.results.parts.verdict import LEVEL
from cadesk.results.result import Result

LEAST_TEST_VALUE = 1.96
# Without a test, a share must be this many times the other to be worth a word.
_LEAST_RATIO = 1.2


@record(kw_only=True)
class Profiles:
    """Groups by traits. A trait is a category, which has a share, or a measurement, which has a mean.

    `reference` is the word for what a group is compared with.
    """

    keys: Sequence[str]
    labels: Sequence[str]
    is_share: Mask
    contrast: Contrast
    reference: str = "overall"

    @property
    def is_tested(self) -> bool:
        return not np.isnan(self.contrast.test_values).all()

    def notable(self, group: int, least_test_value: float) -> Ints:
        """The traits in which a group differs, from the most over-represented to the most under."""
        contrast = self.contrast
        if self.is_tested:
            strength = contrast.test_values[group]
            is_notable = np.abs(strength) > least_test_value
        else:
            strength = contrast.excess[group]
            inside = contrast.inside[group]
            overall = contrast.overall[group]
            is_notable = (inside > _LEAST_RATIO * overall) | (overall > _LEAST_RATIO * inside)
        order = np.argsort(-strength, kind="stable")
        return order[is_notable[order]]

    def leading(self, group: int, sign: int, count: int) -> list[int]:
        """The traits that a group has most clearly more (1) or less (−1) of."""
        traits = self.notable(group, beyond_chance(len(self.keys)))[::sign]
        return [int(at) for at in traits[sign * self.contrast.excess[group, traits] > 0][:count]]

    def are_either_or(self, first: int, second: int) -> bool:
        """Whether these are the only two answers to a question, so that one says all about the other."""
        pair = [first, second]
        return bool(self.is_share[pair].all() and np.allclose(self.contrast.inside[:, pair].sum(axis=1), 1))

    def figures(self, group: int, trait: int) -> str:
        """Such as “62%, overall 31%”."""
        values = (self.contrast.inside[group, trait], self.contrast.overall[group, trait])
        if self.is_share[trait]:
            inside, overall = distinctly(100 * values[0], 100 * values[1])
            return f"{inside}%, {self.reference} {overall}%"
        inside, overall = distinctly(*values)
        return f"mean {inside}, {self.reference} {overall}"


def beyond_chance(count: int) -> float:
    """A test value that any of so many passes by chance at most one time in twenty (Bonferroni)."""
    return -NormalDist().inv_cdf(LEVEL / 2 / max(count, 1))


def distinctly(first: float, second: float) -> tuple[str, str]:
    """With the fewest decimals that show two figures of the larger, one of the smaller, and a difference."""
    sizes = [abs(first), abs(second), abs(first - second)]
    wanted = [max(sizes[:2]) / 10, *sizes]
    decimals = max([0, *(-int(np.floor(np.log10(size))) for size in wanted if size > 1e-9)])
    return f"{first:,.{decimals}f}".replace("-", "−"), f"{second:,.{decimals}f}".replace("-", "−")


def has_profiles(result: Result, side: int) -> bool:
    """Whether the result holds the data of that side's points."""
    return result.part(Cells) is not None or (side == 0 and result.part(CaseData) is not None)


def profiles_of(result: Result, side: int, groups: Ints, count: int) -> Profiles:
    """Of `groups` of the active points of a side that `has_profiles`."""
    if cells := result.part(Cells):
        return _of_lines(result, cells, side, groups, count)
    data = result.required(CaseData)
    return case_profiles(data, data.variables, groups, count)


def case_profiles(data: CaseData, variables: Sequence[Variable], groups: Ints, count: int) -> Profiles:
    mass = data.weights / data.weights.sum()
    squares = data.squares(mass)
    keys: list[str] = []
    labels: list[str] = []
    is_share: list[bool] = []
    contrasts = []
    for variable in variables:
        column = variable.column
        if variable.codes:
            _, own_keys, names = column.levels()
            codes = variable.codes(data.rows)
            contrasts.append(share_contrast(groups, count, codes, len(names), mass, squares))
            keys += own_keys
            labels += [f"{variable.label}={name}" for name in names]
            is_share += [True] * len(names)
        else:
            contrasts.append(mean_contrast(groups, count, column.numbers[data.rows], mass, squares))
            keys.append(column.key)
            labels.append(variable.label)
            is_share.append(False)
    overall = np.hstack([one.overall for one in contrasts])
    # Missing codes, and categories that nobody chose, describe nobody.
    kept = np.flatnonzero(~np.isnan(overall[0]) & ~(np.array(is_share) & (overall[0] == 0)))
    return Profiles(
        keys=[keys[at] for at in kept],
        labels=[labels[at] for at in kept],
        is_share=np.array(is_share)[kept],
        contrast=Contrast(
            inside=np.hstack([one.inside for one in contrasts])[:, kept],
            overall=overall[:, kept],
            excess=np.hstack([one.excess for one in contrasts])[:, kept],
            test_values=np.hstack([one.test_values for one in contrasts])[:, kept],
        ),
    )


def _of_lines(result: Result, cells: Cells, side: int, groups: Ints, count: int) -> Profiles:
    """Rows by the columns, or the reverse. The masses give the totals, so that a subset keeps its margins."""
    own = result.active[side]
    others = result.active[1 - side]
    assert own.mass is not None and others.mass is not None
    members = np.eye(count)[groups].T

    def summed(table: Floats) -> Floats:
        included = np.where(cells.included, table, 0)
        return members @ (included.T if side else included)

    observed = summed(cells.completed)
    expected = summed(cells.expected)
    is_complete = bool(cells.included.all())
    sizes = cells.total * (members @ own.mass)[:, None]
    if not is_complete:
        sizes = observed.sum(axis=1, keepdims=True)
    is_independence = is_complete and cells.model == "independence"
    test_values = np.full(observed.shape, np.nan)
    if is_independence and _counts_individuals(result, cells):
        test_values = _cell_test_values(observed, sizes, cells.total * others.mass, cells)
    inside = ratio(observed, sizes)
    overall = ratio(expected, sizes)
    return Profiles(
        keys=others.categories.keys,
        labels=others.categories.labels,
        is_share=np.ones(len(others.categories), bool),
        contrast=Contrast(
            inside=inside,
            overall=overall,
            excess=ratio(inside - overall, np.sqrt(np.maximum(overall, 0))),
            test_values=test_values,
        ),
        reference="overall" if is_independence else "expected",
    )


def _counts_individuals(result: Result, cells: Cells) -> bool:
    """Under sampling weights, one effective size must serve, as it does where χ² has a p."""
    if np.isnan(result.statistic("cohens_w")):
        return False
    if not np.isnan(result.statistic("respondents")):  # each of whom adds to several cells
        return False
    return cells.precision == 1 or not np.isnan(result.statistic("p_value"))


def _cell_test_values(observed: Floats, sizes: Floats, marked: Floats, cells: Cells) -> Floats:
    """Each cell's 2 × 2 table is rounded cell by cell, so that its margins stay possible."""
    inside = np.rint(cells.precision * observed)
    beside = np.rint(cells.precision * (sizes - observed))
    below = np.rint(cells.precision * (marked - observed))
    rest = np.rint(cells.precision * (cells.total - sizes - marked + observed))
    return count_test_values(inside, inside + beside, inside + below, inside + beside + below + rest)
