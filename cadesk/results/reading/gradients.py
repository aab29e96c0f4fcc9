"""Detrended axes in words. Nothing contributes to them, so their ends are the rows furthest out."""

import numpy as np

from cadesk.results.names import axis_name
from cadesk.results.reading.labels import in_a_list
from cadesk.results.reading.sentence import Sentence
from cadesk.results.result import Result

_NAMED_AT_AN_END = 3


def main_gradient(result: Result) -> Sentence:
    run = _run(result, 0, 1)
    return Sentence(f"{axis_name(result, 0)} {run.text}", keys=run.keys)


def gradient(result: Result, axis: int) -> Sentence:
    assert result.geometry.lengths is not None
    length = f"{result.geometry.lengths[axis]:.1f} SD"
    run = _run(result, axis, _NAMED_AT_AN_END)
    piece = Sentence(f"It is {length} long, and {run.text}", keys=run.keys, sheet=result.active[0].title)
    return Sentence(f"{axis_name(result, axis).removesuffix(',')} ({length}) {run.text}", pieces=(piece,))


def _run(result: Result, axis: int, most: int) -> Sentence:
    rows = result.active[0]
    count = min(most, len(rows.categories) // 2)
    order = np.argsort(rows.principal[:, axis], kind="stable")
    low = rows.categories.take(order[:count])
    high = rows.categories.take(order[::-1][:count])
    return Sentence(
        f"runs from {in_a_list(low.labels)} to {in_a_list(high.labels)}.", keys=[*low.keys, *high.keys]
    )
