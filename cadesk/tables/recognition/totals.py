"""Finding the lines of a table that are sums of other lines."""

import itertools
import math
import re
from collections.abc import Iterator, Sequence
from dataclasses import KW_ONLY, replace

import numpy as np

from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Ints, Mask

_TOTAL_WORD = re.compile(
    r"\b((sub|sous)?totaa?l\w*|sum|(zwischen)?summe|somme|suma|(ins)?gesamt|all|ensemble)\b|итого|合計|合计",
    re.I,
)
# Words that suggest a total even where the sums do not bear it out.
_TOTAL_NAME = re.compile(
    r"\b((sub-?)?totaa?l(e|es|s)?|(zwischen)?summe|(ins)?gesamt)\b|^(sum|all)$|^net ?[:-]|\(net\)$", re.I
)
_TOTAL_STEMS = ("tota", "sum", "somme", "gesamt", "all", "ensemble", "net", "итого", "合")

_EXACT = 1e-9
_ROUNDED = 0.015
# In powers of ten against chance.
_CERTAIN = 2.0
_NAMED = 20.0
_SMALL = 12
# These bound the time that a search takes, whatever the table.
_MOST_LEVELS = 5
_MOST_MISSES = 30
_MOST_PAIRS = 20_000
_MOST_INTERLEAVED = 2000
_LONGEST_STEP = 60
_FEW_CELLS = 8


@record
class Total:
    """The line at `position` is the sum of the lines `parts`."""

    position: int
    parts: Ints
    _: KW_ONLY
    is_certain: bool = False
    is_overall: bool = False


def named_as_totals(labels: Sequence[str]) -> Mask:
    return _matching(_TOTAL_NAME, labels)


def last_digit(values: Floats) -> float:
    """The unit that these were rounded to, down to a thousandth."""
    for unit in (1, 0.1, 0.01):
        if np.abs(values / unit - np.rint(values / unit)).max(initial=0) < 1e-6:
            return unit
    return 0.001


def _matching(pattern: re.Pattern[str], labels: Sequence[str]) -> Mask:
    everything = "\n".join(labels).lower()
    if not any(stem in everything for stem in _TOTAL_STEMS):
        return np.zeros(len(labels), bool)
    return np.array([bool(pattern.search(label)) for label in labels], bool)


class TotalSearch:
    """Finds the rows of `values` that are the sum of all the others, or of a run of others.

    `values` are finite and not negative, and only the columns `across` count. Each row is boiled down to
    one weighted sum, so that a run can be looked up among the running sums; only a hit is checked in full.
    """

    def __init__(self, values: Floats, across: Mask, labels: Sequence[str]) -> None:
        self._values = values
        self._across = across
        self._is_named = _matching(_TOTAL_WORD, labels)
        # Any irregular weights will do: they keep unlike rows from having the same sum.
        weights = across * (1.5 + np.sin(np.arange(len(across)) ** 2) / 2)
        self._sums = np.einsum("ij,j->i", values, weights)  # BLAS would wait for a busy core

    def among(self, chosen: Mask) -> list[Total]:
        lines = np.flatnonzero(chosen & (self._sums > 0))
        found: dict[int, tuple[Total, float]] = {}
        # With its subtotals set aside, a total of several groups is the sum of a run in its turn.
        for _ in range(_MOST_LEVELS if self._across.sum() > 1 else 0):
            new = self._sums_of_runs(lines) if len(lines) > 2 else {}
            new = new or self._interleaved_sums(lines)
            if not new:
                break
            new |= self._groups_of_one(lines, new)
            found |= new
            lines = np.setdiff1d(lines, list(new))
        # Sums that could each be chance are no longer so together.
        unnamed = (found[at] for at in found if not self._is_named[at])
        together = sum(max(evidence, 0) for total, evidence in unnamed if not total.is_overall)
        return [
            replace(total, is_certain=evidence > _CERTAIN or (evidence > 0.5 and together > _CERTAIN + 1))
            for total, evidence in found.values()
        ]

    def _sums_of_runs(self, lines: Ints) -> dict[int, tuple[Total, float]]:
        """Each with its evidence: the powers of ten by which chance fails to explain it."""
        found: dict[int, tuple[Total, float]] = {}
        misses = 0
        for at, parts, places in self._candidates(lines):
            position = int(lines[at])
            if position in found:
                continue
            total = Total(position, parts, is_overall=len(parts) == len(lines) - 1)
            evidence = self._surprise(total) - math.log10(places)
            # In a small table even a likely coincidence is worth a question.
            is_small = len(lines) <= _SMALL and places <= len(lines)
            needed = 0 if is_small else 1.5
            if evidence > (-math.inf if total.is_overall else needed):
                found[position] = total, evidence
                continue
            misses += 1
            if misses > _MOST_MISSES:
                break
        return found

    def _interleaved_sums(self, lines: Ints) -> dict[int, tuple[Total, float]]:
        """Totals of every second line, or third…, as when each group has a line for women and one for men."""
        count = len(lines)
        if not 6 <= count <= _MOST_INTERLEAVED:
            return {}
        steps = np.arange(2, min(count // 3, _LONGEST_STEP) + 1)
        found: dict[int, tuple[Total, float]] = {}
        candidates = (
            hit for step in self._possible_steps(lines, steps) for hit in self._every_nth(lines, step)
        )
        for total in itertools.islice(candidates, _LONGEST_STEP + _MOST_MISSES):
            evidence = self._surprise(total) - math.log10(count * len(steps))
            if evidence > 0.5:
                found.setdefault(total.position, (total, evidence))
        # Such totals come as a set. One alone is chance, unless the evidence is strong.
        is_set = len(found) > 1 and max(found) - min(found) < _LONGEST_STEP
        return {at: hit for at, hit in found.items() if is_set or hit[1] > _CERTAIN}

    def _possible_steps(self, lines: Ints, steps: Ints) -> list[int]:
        """A total is at least its two nearest parts together. A few cells rule out most steps."""
        columns = np.flatnonzero(self._across)
        spread = columns[:: math.ceil(len(columns) / _FEW_CELLS)]  # neighbours would tell the same
        cells = self._values.T[np.ix_(spread, lines)]
        nearer = np.arange(len(lines)) - steps[:, None]
        further = nearer - steps[:, None]
        is_possible = np.zeros(len(steps), bool)
        for block in (cells, cells[:, ::-1]):
            least = block.take(nearer, axis=1) + block.take(further, axis=1)
            is_enough = (block[:, None] * (1 + _EXACT) >= least).all(axis=0)
            is_possible |= (is_enough & (further >= 0)).any(axis=1)
        return steps[is_possible].tolist()

    def _every_nth(self, lines: Ints, step: int) -> Iterator[Total]:
        """Lines whose weighted sum is that of lines at this step before them, or after them."""
        strand = np.arange(len(lines)) % step
        order = np.argsort(strand, kind="stable")  # each strand becomes a run
        sums = self._sums[lines[order]]
        running = np.append(0, np.cumsum(sums))
        here = np.arange(len(lines))
        ends = np.array([here, here + 1])
        others, gaps = _nearest(running, running[ends] + np.outer((-1, 1), sums))
        is_hit = (gaps <= _EXACT * sums + 1e-14 * running[-1]) & (np.abs(others - ends) > 1)
        for below, at in np.argwhere(is_hit):
            parts = order[slice(*sorted((ends[below, at], others[below, at])))]
            if (strand[parts] == strand[order[at]]).all():
                yield Total(int(lines[order[at]]), lines[parts])

    def _candidates(self, lines: Ints) -> Iterator[tuple[int, Ints, int]]:
        """A line, the lines that it seems to sum, and in how many places such a hit might have come."""
        sums = self._sums[lines]
        count = len(lines)
        running = np.append(0, np.cumsum(sums))
        rounding = _EXACT * sums + 1e-14 * running[-1]
        slack = np.where(self._is_named[lines], _ROUNDED * sums, rounding)
        top = int(sums.argmax())
        if abs(running[-1] - 2 * sums[top]) <= _ROUNDED * sums[top]:
            yield top, np.delete(lines, top), 1 if top in (0, count - 1) else 10
        here = np.arange(count)
        likeliest = np.lexsort((-sums, ~self._is_named[lines]))
        ends = np.array([here, here + 1])  # of the run above each line, and of the run below it
        others, gaps = _nearest(running, running[ends] + np.outer((-1, 1), sums))
        is_hit = (gaps <= slack) & (np.abs(others - ends) > 1)
        for rank, below in np.argwhere(is_hit.T[likeliest]):
            at = int(likeliest[rank])
            yield at, lines[slice(*sorted((ends[below, at], others[below, at])))], count
        # Subtotals may stand together, away from their parts. Trying every line would cost count².
        likeliest = likeliest[: max(_MOST_PAIRS // count, 4)]
        stops, gaps = _nearest(running, running[:-1] + sums[likeliest, None])
        for which, start in np.argwhere((gaps <= rounding[likeliest, None]) & (stops > here + 1)):
            if not start <= likeliest[which] < stops[which, start]:
                yield int(likeliest[which]), lines[start : stops[which, start]], count**2

    def _surprise(self, total: Total) -> float:
        """−log10 of the chance that the line would match its parts by accident; −∞ if it does not match."""
        line, first = (self._values[at, self._across] for at in (total.position, total.parts[0]))
        start, stop = total.parts[0], total.parts[-1] + 1
        is_part = np.zeros(stop - start)
        is_part[total.parts - start] = 1
        gaps = np.abs(np.einsum("i,ij->j", is_part, self._values[start:stop])[self._across] - line)
        unit = last_digit(line)
        is_exact = (gaps <= _EXACT * line).all()
        # A printed total of rounded figures can be a little off; its name then has to vouch for it.
        rounding = unit * (1 + math.sqrt(len(total.parts)) / 2)
        if self._is_named[total.position]:
            is_close = (gaps <= np.maximum(_ROUNDED * line, rounding if unit < 1 else 0)).all()
            return _NAMED if is_close else -math.inf
        if not is_exact:
            is_close = (gaps <= np.minimum(rounding, _ROUNDED * line)).all()
            return 0 if total.is_overall and is_close else -math.inf
        if np.abs(first / first.sum() - line / line.sum()).max() < _EXACT:
            line = line.max(keepdims=True)  # where the profiles are the same, one match brings the rest
        # A count lands on a given value by chance about once in its square root. Rare ones go together.
        return float(np.log10(1 + np.sqrt(line / unit))[line > unit].sum())

    def _groups_of_one(
        self, lines: Ints, found: dict[int, tuple[Total, float]]
    ) -> dict[int, tuple[Total, float]]:
        """Among subtotals, that of a group with one member repeats the line beside it."""
        subtotals = [total for total, evidence in found.values() if not total.is_overall and evidence > 0.5]
        if not subtotals:
            return {}
        is_grouped = np.zeros(len(self._sums), bool)
        for total in subtotals:
            is_grouped[total.position] = True
            is_grouped[total.parts] |= not np.isin(total.parts, list(found)).any()
        step = -1 if subtotals[0].position < subtotals[0].parts[0] else 1
        singles = {}
        for part, position in itertools.pairwise(lines[::step].tolist()):
            if self._sums[part] == self._sums[position] and not (is_grouped[part] or is_grouped[position]):
                total = Total(position, np.array([part]))
                singles[position] = total, min(found[one.position][1] for one in subtotals)
        return singles


def _nearest(rising: Floats, wanted: Floats) -> tuple[Ints, Floats]:
    """The position in `rising` nearest to each wanted value, and how far off it is."""
    above = np.clip(np.searchsorted(rising, wanted), 1, len(rising) - 1)
    nearest = above - (wanted - rising[above - 1] < rising[above] - wanted)
    return nearest, np.abs(rising[nearest] - wanted)
