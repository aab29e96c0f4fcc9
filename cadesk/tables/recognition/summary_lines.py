"""Finding the lines at a table's edge that describe the others: a mean, say, or a base."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from cadesk.engine.arrays import Floats, Ints, Mask
from cadesk.tables.recognition.totals import last_digit

_EDGE = 8
_OVERALL = r"all|(grand )?totals?|overall|(ins)?gesamt|ensemble"
_MEAN = r"(\w+ )?(mean|average|avg)|mittel(wert)?|durchschnitt|moyenne|media|promedio"
_STATISTICS: dict[str, Callable[..., Any]] = {
    rf"{_OVERALL}|sum(me)?": np.sum,
    rf"{_MEAN}|{_OVERALL}": np.mean,
    r"median": np.median,
    r"min(imum)?": np.min,
    r"max(imum)?": np.max,
    r"s\.?d|st(an)?d(ard)?\.? ?dev(iation)?|std": partial(np.std, ddof=1),
}
_ANY_STATISTIC = re.compile(rf"({'|'.join(_STATISTICS)})[.:]?", re.I)
_BASE = re.compile(
    r"((un)?weighted |effective |column |total )?(base|basis|n)( ?[:=(].*| size| n)?|\(n\b.*", re.I
)
_SURE_BASE = re.compile(
    r"((un)?weighted|effective) (base|n|total)\b.*|base( ?[:=(].*| size)|sample size|fallzahl"
    r"|(total |number of |no\.? of )?(respondents|befragte|interviews)",
    re.I,
)


def find_statistics(values: Floats, labels: Sequence[str]) -> Mask:
    """The first or last rows that are named as a statistic of the other rows, and bear that out."""
    found = np.zeros(len(values), bool)
    named = _at_the_edges(labels, _ANY_STATISTIC)
    if not len(named) or len(values) - len(named) < 2:
        return found
    others = np.delete(values, named, axis=0)
    is_known = ~np.isnan(others).any(axis=0)
    for row in named:
        is_compared = is_known & ~np.isnan(values[row])
        if is_compared.sum() > 1:
            found[row] = _is_statistic(
                labels[row].rstrip(".:"), values[row, is_compared], others[:, is_compared]
            )
    return found


def find_bases(values: Floats, labels: Sequence[str]) -> tuple[Mask, Mask]:
    """The first or last rows that give the number of people asked: surely, and perhaps."""
    sure = np.zeros(len(values), bool)
    doubtful = np.zeros(len(values), bool)
    named = np.union1d(_at_the_edges(labels, _BASE), _at_the_edges(labels, _SURE_BASE))
    if not len(named) or len(values) - len(named) < 2:
        return sure, doubtful
    largest = np.delete(values, named, axis=0).max(axis=0)
    are_percentages = largest.max() <= 100
    for row in named:
        # A base is also part of a pot, and N is also north.
        is_above_all = bool((values[row] >= largest).all())
        if _SURE_BASE.fullmatch(labels[row]):
            sure[row] = are_percentages or is_above_all
        else:
            sure[row] = are_percentages and is_above_all and np.median(values[row]) > 100
        doubtful[row] = not sure[row] and (is_above_all or (are_percentages and len(labels[row]) > 1))
    return sure, doubtful


def _at_the_edges(labels: Sequence[str], pattern: re.Pattern[str]) -> Ints:
    """The rows with such a name, which have only other summaries between them and the edge."""
    found = set()
    first_rows = range(min(_EDGE, len(labels)))
    for rows in (first_rows, [len(labels) - 1 - row for row in first_rows]):
        for row in rows:
            if not any(one.fullmatch(labels[row]) for one in (_ANY_STATISTIC, _BASE, _SURE_BASE)):
                break
            if pattern.fullmatch(labels[row]):
                found.add(row)
    return np.array(sorted(found), int)


def _is_statistic(label: str, line: Floats, others: Floats) -> bool:
    slack = 0.51 * last_digit(line) + 1e-9 * np.abs(line)
    for name, statistic in _STATISTICS.items():
        if re.fullmatch(name, label, re.I):
            fits = np.abs(statistic(others, axis=0) - line) <= slack
            # A row of totals has no sum under a rate, but two matches among few cells could be chance.
            if fits.all() or (statistic is np.sum and 2 * (fits & (line != 0)).sum() > max(len(line), 4)):
                return True
    return bool(re.fullmatch(_OVERALL, label, re.I)) and _is_average_profile(line, others, slack)


def _is_average_profile(line: Floats, others: Floats, slack: Floats) -> bool:
    """Under rows of percentages, the total is their mean with weights that the table does not show."""
    sums = np.append(others.sum(axis=1), line.sum())
    are_shares = any((np.abs(sums - whole) <= 0.02 * whole).all() for whole in (1, 100))
    is_between = (others.min(axis=0) - slack <= line) & (line <= others.max(axis=0) + slack)
    return are_shares and bool(is_between.all())
