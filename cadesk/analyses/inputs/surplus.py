"""Rows and columns that repeat others, and would count them twice: totals, percentages, means and bases."""

from collections.abc import Callable, Mapping, Sequence

import numpy as np

from cadesk.base.messages import Fix, Note, listed
from cadesk.base.records import record
from cadesk.engine.arrays import Floats, Mask
from cadesk.tables.categories import Categories
from cadesk.tables.recognition.percentages import find_percentages
from cadesk.tables.recognition.summary_lines import find_bases, find_statistics
from cadesk.tables.recognition.totals import Total, TotalSearch, named_as_totals
from cadesk.tables.texts import MAX_LISTED

NOUNS = ("row", "column")
_KEEP = {"totals": "keep"}

# The changes of the spec that leave out these lines of a side.
LeavingOut = Callable[[int, Mask], Mapping[str, object]]


@record
class Reason:
    """What lines do that makes them surplus, said of one and of several: “is a sum”, “are sums”."""

    singular: str
    plural: str


@record(kw_only=True)
class Surplus:
    """Lines of one side: left out for a `reason`, or else kept while the user is asked a `question`."""

    side: int
    lines: Mask
    reason: Reason | None = None
    question: str = ""

    @property
    def is_certain(self) -> bool:
        return self.reason is not None


def in_counts(
    values: Floats, sides: Sequence[Categories], supplementary: Sequence[Mask], left_out: Sequence[Mask]
) -> list[Surplus]:
    """`values` are finite and not negative. The masks are (for rows, for columns)."""
    active = [~(first | second) for first, second in zip(supplementary, left_out, strict=True)]
    found: list[Surplus] = []
    # These come first, since they stand between a total and its parts, and spoil the sums across them.
    for find in (_bases, _percentages):
        for side in (0, 1):
            found += find(side, _lines_of(values, side), sides[side], active[side], active[1 - side])
            active[side] = active[side] & ~certain_lines(found, side, len(sides[side]))
    set_aside = [certain_lines(found, side, len(sides[side])) for side in (0, 1)]
    totals = []
    for side in (0, 1):
        search = TotalSearch(_lines_of(values, side), active[1 - side], sides[side].labels)
        totals.append(_active_totals(search, supplementary[side], left_out[side], set_aside[side]))
    has_margins = all(any(total.is_overall for total in side) for side in totals)
    for side in (0, 1):
        certain = [total for total in totals[side] if total.is_certain or (has_margins and total.is_overall)]
        found.append(_sums(side, sides[side], certain))
        active[side] &= ~found[-1].lines
    for side in (0, 1):
        statistics = _statistics(side, _lines_of(values, side), sides[side], active[side], active[1 - side])
        rest = active[side] & ~statistics.lines
        found += [statistics, *_doubtful_totals(side, sides[side], totals[side], rest)]
    return [one for one in found if one.lines.any()]


def in_measurements(values: Floats, cases: Categories, variables: Categories) -> list[Surplus]:
    """`values` (cases, variables) may be negative or NaN. A sum of variables may be meant, so it is asked."""
    everyone = np.ones(len(cases), bool)
    everything = np.ones(len(variables), bool)
    statistics = _statistics(0, values, cases, everyone, everything)
    if len(cases) > MAX_LISTED:  # a search would cost as much as the analysis
        return [statistics] if statistics.lines.any() else []
    known = np.nan_to_num(values)
    is_amount = known.min(axis=0, initial=0) >= 0
    totals = TotalSearch(np.fmax(known, 0), is_amount, cases.labels).among(~statistics.lines)
    is_named = named_as_totals(cases.labels)
    totals = [total for total in totals if total.is_overall or total.is_certain or is_named[total.position]]
    sums = _sums(0, cases, [total for total in totals if total.is_certain])
    found = [statistics, sums, *_doubtful_totals(0, cases, totals, ~(statistics.lines | sums.lines))]
    if is_amount.all():
        across = TotalSearch(known.T, everyone, variables.labels).among(everything)
        overall = [total for total in across if total.is_overall and total.is_certain]
        found.append(_doubtful_totals(1, variables, overall, everything)[0])
    return [one for one in found if one.lines.any()]


def certain_lines(found: Sequence[Surplus], side: int, size: int) -> Mask:
    lines = np.zeros(size, bool)
    for one in found:
        if one.is_certain and one.side == side:
            lines |= one.lines
    return lines


def surplus_notes(
    found: Sequence[Surplus], sides: Sequence[Categories], leaving_out: LeavingOut
) -> list[Note]:
    certain = [certain_lines(found, side, len(sides[side])) for side in (0, 1)]

    def keeping(kept: Surplus) -> dict[str, object]:
        """An answer ends the search, which must not bring the other certain lines back in."""
        changes: dict[str, object] = dict(_KEEP)
        for side in (0, 1):
            others = certain[side] & ~kept.lines if side == kept.side else certain[side]
            if others.any():
                changes |= leaving_out(side, others)
        return changes

    notes = []
    for one in sorted(found, key=lambda one: not one.is_certain):
        lines = _in_words(one.side, sides[one.side], one.lines)
        if one.reason is None:
            fixes = (Fix("Leave out", leaving_out(one.side, one.lines)), Fix("It is data", keeping(one)))
            notes.append(Note(f"{one.question}: {lines}.", fixes, is_question=True))
        elif one.lines.sum() > 1:
            text = f"The {lines} {one.reason.plural}, so they are left out."
            notes.append(Note(text, (Fix("Keep them", keeping(one)),)))
        else:
            text = f"The {lines} {one.reason.singular}, so it is left out."
            notes.append(Note(text, (Fix("Keep it", keeping(one)),)))
    return notes


def _in_words(side: int, categories: Categories, chosen: Mask) -> str:
    labels = categories.take(chosen).labels
    noun = NOUNS[side] if len(labels) == 1 else f"{NOUNS[side]}s"
    return f"{noun} {listed(labels)}"


def _lines_of(values: Floats, side: int) -> Floats:
    return values.T if side else values


def _block(lines: Floats, active: Mask, across: Mask) -> Floats:
    return lines if active.all() and across.all() else lines[np.ix_(active, across)]


def _among(active: Mask, chosen: Mask) -> Mask:
    """From a choice among the active lines to one among all."""
    lines = active.copy()
    lines[active] = chosen
    return lines


def _doubt(side: int, lines: Mask, question: str) -> Surplus:
    return Surplus(side=side, lines=lines, question=question)


def _bases(side: int, lines: Floats, categories: Categories, active: Mask, across: Mask) -> list[Surplus]:
    if not across.any():
        return []
    sure, doubtful = find_bases(_block(lines, active, across), categories.take(active).labels)
    reason = Reason("gives the number of people asked", "give the numbers of people asked")
    question = "The number of people asked, or data? Analysed as data, though named like a base"
    return [
        Surplus(side=side, lines=_among(active, sure), reason=reason),
        _doubt(side, _among(active, doubtful), question),
    ]


def _percentages(
    side: int, lines: Floats, categories: Categories, active: Mask, across: Mask
) -> list[Surplus]:
    sure, doubtful = find_percentages(_block(lines, active, across), categories.take(active).labels)
    reason = Reason("gives counts again as percentages", "give counts again as percentages")
    question = "Percentages, or data? Analysed as counts, though named like percentages"
    return [
        Surplus(side=side, lines=_among(active, sure), reason=reason),
        _doubt(side, _among(active, doubtful), question),
    ]


def _statistics(side: int, lines: Floats, categories: Categories, active: Mask, across: Mask) -> Surplus:
    found = find_statistics(_block(lines, active, across), categories.take(active).labels)
    reason = Reason("only sums up the others", "only sum up the others")
    return Surplus(side=side, lines=_among(active, found), reason=reason)


def _active_totals(search: TotalSearch, supplementary: Mask, left_out: Mask, set_aside: Mask) -> list[Total]:
    """A total is still one after some of its parts were left out or made supplementary, but not all."""
    active = ~(supplementary | left_out | set_aside)
    tries = (active, ~(supplementary | set_aside), ~(left_out | set_aside), ~set_aside)
    found: dict[int, Total] = {}
    for among in {mask.tobytes(): mask for mask in tries}.values():
        for total in search.among(among):
            is_settled = total.position in found and found[total.position].is_certain
            if active[total.position] and active[total.parts].any() and not is_settled:
                found[total.position] = total
    return list(found.values())


def _positions(categories: Categories, totals: Sequence[Total]) -> Mask:
    lines = np.zeros(len(categories), bool)
    lines[[total.position for total in totals]] = True
    return lines


def _parts(side: int, categories: Categories, totals: Sequence[Total]) -> str:
    if len(totals) != 1:
        return "others"
    parts = np.isin(np.arange(len(categories)), totals[0].parts)
    return "the others" if totals[0].is_overall else f"the {_in_words(side, categories, parts)}"


def _sums(side: int, categories: Categories, totals: Sequence[Total]) -> Surplus:
    reason = Reason(f"is the sum of {_parts(side, categories, totals)}", "are sums of others")
    return Surplus(side=side, lines=_positions(categories, totals), reason=reason)


def _doubtful_totals(
    side: int, categories: Categories, totals: Sequence[Total], active: Mask
) -> list[Surplus]:
    """Active lines that match a sum, and those that are only named like one."""
    unsure = [total for total in totals if active[total.position]]
    is_sum = _positions(categories, unsure)
    is_named = active & named_as_totals(categories.labels) & ~is_sum
    question = "A total, or data? Analysed as data, though"
    return [
        _doubt(side, is_sum, f"{question} matching the sum of {_parts(side, categories, unsure)}"),
        _doubt(side, is_named, f"{question} named like a total without being the sum of others"),
    ]
