"""Several variables coded as one, so that a pass over the cases serves them all."""

import numpy as np

from cadesk.base.progress import Progress
from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Ints

_MOST_COMBINATIONS = 256  # a table that crosses two bundles then stays in the cache
_CASES_AT_ONCE = 1 << 17
_CACHED_CASES = 4096


@record
class Bundle:
    """`codes` (n,) holds each case's combination of answers.

    `members` (combinations, width) holds each combination's row of G, within `columns`.
    """

    codes: Ints
    members: Floats
    columns: slice


def bundled(codes: Ints) -> list[Bundle]:
    """`codes` (variables, cases) holds each answer's column of G, or −1 for none."""
    bundles: list[Bundle] = []
    for own in codes:
        high = int(own.max())
        if high < 0:
            continue
        one = _single(own, high)
        if bundles and len(bundles[-1].members) * len(one.members) <= _MOST_COMBINATIONS:
            one = _joined(bundles.pop(), one)
        bundles.append(one)
    return bundles


def _single(codes: Ints, high: int) -> Bundle:
    low = int(codes.view(f"u{codes.itemsize}").min())  # unsigned, −1 is the largest
    count = high + 1 - low
    if codes.min() >= 0:
        return Bundle(codes.astype(np.int16) - low, np.eye(count), slice(low, high + 1))
    # No answer becomes code 0, which is in no column.
    no_answer = low - 1
    steps = np.maximum(codes, no_answer).astype(np.int16) - no_answer
    return Bundle(steps, np.eye(count + 1)[:, 1:], slice(low, high + 1))


def _joined(first: Bundle, second: Bundle) -> Bundle:
    start = min(first.columns.start, second.columns.start)
    stop = max(first.columns.stop, second.columns.stop)
    members = np.zeros((len(first.members), len(second.members), stop - start))
    members[..., first.columns.start - start : first.columns.stop - start] += first.members[:, None]
    members[..., second.columns.start - start : second.columns.stop - start] += second.members
    codes = first.codes * len(second.members) + second.codes
    return Bundle(codes, members.reshape(-1, stop - start), slice(start, stop))


def burt_matrix(bundles: list[Bundle], width: int, weights: Floats, progress: Progress) -> Floats:
    """G′ · diag(weights) · G (K, K), for `weights` (n,), from the table that crosses each pair of bundles."""
    half = np.zeros((width, width))
    is_even = weights.min() == weights.max()
    for start in range(0, len(weights), _CASES_AT_ONCE):
        cases = slice(start, start + _CASES_AT_ONCE)
        own_weights = None if is_even else weights[cases]
        for at, row in enumerate(bundles):
            progress(start / len(weights))
            counts = np.bincount(row.codes[cases], own_weights, len(row.members))
            half[row.columns, row.columns] += (row.members.T * counts) @ row.members / 2
            for column in bundles[at + 1 :]:
                shape = len(row.members), len(column.members)
                cells = row.codes[cases] * np.int32(shape[1]) + column.codes[cases]
                table = np.bincount(cells, own_weights, shape[0] * shape[1]).reshape(shape)
                half[row.columns, column.columns] += row.members.T @ table @ column.members
    return (half + half.T) * (weights[0] if is_even else 1)


def summed_scores(bundles: list[Bundle], cases: int, values: Floats) -> Floats:
    """G · values (n, k), for `values` (K, k)."""
    scores = np.empty((cases, values.shape[1]), order="F")
    tables = [bundle.members @ values[bundle.columns] for bundle in bundles]
    for start in range(0, cases, _CACHED_CASES):
        part = slice(start, start + _CACHED_CASES)
        sums = np.zeros(scores[part].shape)
        for bundle, table in zip(bundles, tables, strict=True):
            sums += table.take(bundle.codes[part], axis=0)
        scores[part] = sums
    return scores
