"""Several analyses of one table side by side, and the tests between them."""

from collections.abc import Sequence

import numpy as np

from cadesk.base.messages import quoted
from cadesk.base.records import record
from cadesk.results.parts.tests import OPTIMISTIC, Test
from cadesk.results.result import Result
from cadesk.results.sheet import AUTO_DIGITS, Sheet


@record(kw_only=True)
class Compared:
    """`test` is against the analysis in view, where the constraints of one contain the other's."""

    name: str
    result: Result
    test: Test | None = None


def comparison(analyses: Sequence[Compared], axis: int = 0, in_view: str = "") -> Sheet:
    """One axis of each, turned to face the same way."""
    figures = [_figures(one.result, axis) | _test_figures(one.test) for one in analyses]
    lines = {title: title for own in figures for title in own}
    for one, own in zip(analyses, figures, strict=True):
        for points in one.result.facing(analyses[0].result).described if axis < one.result.axis_count else ():
            lines |= dict(zip(points.categories.keys, points.categories.labels, strict=True))
            own |= dict(zip(points.categories.keys, points.scores[:, axis], strict=True))
    values = np.array([[own.get(key, np.nan) for own in figures] for key in lines], float)
    caption = "Standard scores or loadings, rotated where the plots are."
    if any(one.test for one in analyses):
        caption = (
            f"Each test is against {quoted(in_view)}: a small p rejects the tighter of the two. {OPTIMISTIC}"
        )
    return Sheet(
        f"Axis {axis + 1}",
        list(lines.values()),
        [one.name for one in analyses],
        values.reshape(len(lines), len(analyses)),
        keys=list(lines),
        row_digits={"% of total": 1, "Free parameters": 0, "Test df": 0, "Test p": AUTO_DIGITS},
        caption=caption,
    )


def _figures(result: Result, axis: int) -> dict[str, float]:
    has_axis = axis < result.axis_count
    eigenvalue = result.eigenvalues[axis] if has_axis else np.nan
    return {
        "Singular value": np.sqrt(eigenvalue),
        "Eigenvalue": eigenvalue,
        "% of total": result.percent[axis] if has_axis else np.nan,
        "Free parameters": result.fit.parameters,
    }


def _test_figures(test: Test | None) -> dict[str, float]:
    if test is None:
        return {}
    statistic, df, p_value = np.array([test.statistic, test.df, test.p_value], float)
    return {f"Test {test.name}": statistic, "Test df": df, "Test p": p_value}
