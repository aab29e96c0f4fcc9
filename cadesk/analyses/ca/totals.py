"""Rows and columns that are the sums of others."""

import numpy as np

from cadesk.analyses.ca.counts import Counts
from cadesk.analyses.ca.lines import chosen_lines, lines_of, listed_lines
from cadesk.analyses.ca.spec import SIDE_NAMES, CaSpec
from cadesk.engine.arrays import Floats, Mask
from cadesk.tables.checks import MAX_VALUE, Total, TotalSearch, named_as_totals
from cadesk.tables.messages import Fix, Note

_KEEP = {"totals": "keep"}


def find_totals(spec: CaSpec, counts: Counts) -> tuple[list[Mask], list[Note]]:
    """Lines that are the sum of others, and so would count them twice."""
    totals = [np.zeros(len(side), bool) for side in counts.sides]
    if spec.totals == "keep" or spec.cross:
        return totals, []
    supplementary, left_out = (
        chosen_lines(spec, counts.sides, role) for role in ("supplementary", "left_out")
    )
    active = [~(first | second) for first, second in zip(supplementary, left_out, strict=True)]
    values, found = _summable(counts), []
    for side in (0, 1):
        search = TotalSearch(lines_of(values, side), active[1 - side], counts.sides[side].labels)
        found.append(_active_totals(search, supplementary[side], left_out[side]))
    has_margins = all(any(total.is_overall for total in side) for side in found)
    notes = []
    for side in (0, 1):
        certain = [total for total in found[side] if total.is_certain or (has_margins and total.is_overall)]
        totals[side][[total.position for total in certain]] = True
        if certain:
            notes.append(_left_out_note(counts, side, totals[side], certain))
    for side in (0, 1):
        notes += _questions(spec, counts, side, active[side], found[side], totals)
    return totals, notes


def _summable(counts: Counts) -> Floats:
    """Empty and faulty cells count as nothing here; they get their own messages."""
    if counts.are_sound:
        return counts.values
    known = np.fmax(counts.values, 0)
    return np.minimum(known, MAX_VALUE, out=known)


def _active_totals(search: TotalSearch, supplementary: Mask, left_out: Mask) -> list[Total]:
    """A total is still one after some of its parts were left out or made supplementary, but not all."""
    active = ~(supplementary | left_out)
    tries = (active, ~supplementary, ~left_out, np.ones_like(active))
    found: dict[int, Total] = {}
    for among in {mask.tobytes(): mask for mask in tries}.values():
        for total in search.among(among):
            is_settled = total.position in found and found[total.position].is_certain
            if active[total.position] and active[total.parts].any() and not is_settled:
                found[total.position] = total
    return list(found.values())


def _left_out_note(counts: Counts, side: int, chosen: Mask, totals: list[Total]) -> Note:
    lines = listed_lines(counts, side, chosen)
    if len(totals) > 1:
        return Note(f"The {lines} are sums of others, so they are left out.", (Fix("Keep them", _KEEP),))
    text = f"The {lines} is the sum of {_parts(counts, side, totals)}, so it is left out."
    return Note(text, (Fix("Keep it", _KEEP),))


def _parts(counts: Counts, side: int, totals: list[Total]) -> str:
    if len(totals) != 1:
        return "others"
    parts = np.isin(np.arange(len(counts.sides[side])), totals[0].parts)
    return "the others" if totals[0].is_overall else f"the {listed_lines(counts, side, parts)}"


def _questions(
    spec: CaSpec, counts: Counts, side: int, active: Mask, found: list[Total], totals: list[Mask]
) -> list[Note]:
    def leaving_out(side: int, chosen: Mask) -> dict[str, object]:
        field = f"left_out_{SIDE_NAMES[side]}"
        return {field: (*getattr(spec, field), *counts.sides[side].take(chosen).keys)} if chosen.any() else {}

    unsure = [total for total in found if not totals[side][total.position]]
    is_sum = np.zeros(len(active), bool)
    is_sum[[total.position for total in unsure]] = True
    is_named = active & named_as_totals(counts.sides[side].labels) & ~is_sum & ~totals[side]
    notes = []
    for doubtful, reason in (
        (is_sum, f"matching the sum of {_parts(counts, side, unsure)}"),
        (is_named, "named like a total without being the sum of others"),
    ):
        if doubtful.any():
            lines = listed_lines(counts, side, doubtful)
            # The answer ends the search, which must not bring the certain totals back in.
            keep = {**_KEEP, **leaving_out(0, totals[0]), **leaving_out(1, totals[1])}
            fixes = (Fix("Leave out", leaving_out(side, doubtful)), Fix("It is data", keep))
            notes.append(Note(f"A total, or data? Analysed as data, though {reason}: {lines}.", fixes))
    return notes
