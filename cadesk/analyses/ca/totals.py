"""Rows and columns that are the sums of others."""

import numpy as np

from cadesk.analyses.ca.counts import Counts
from cadesk.analyses.ca.lines import MAX_VALUE, chosen_lines, lines_of, listed_lines
from cadesk.analyses.ca.spec import SIDE_NAMES, CaSpec
from cadesk.engine.arrays import Mask
from cadesk.tables.checks import Total, find_total, named_as_totals
from cadesk.tables.messages import Fix, Note


def find_totals(spec: CaSpec, counts: Counts) -> tuple[list[Mask], list[Note]]:
    """Lines that are the sum of the others, and so would count everything twice."""
    totals = [np.zeros(len(side), bool) for side in counts.sides]
    if spec.totals == "keep" or spec.cross:
        return totals, []
    supplementary, left_out = (
        chosen_lines(spec, counts, "supplementary"),
        chosen_lines(spec, counts, "left_out"),
    )
    active = [~(first | second) for first, second in zip(supplementary, left_out, strict=True)]
    values = np.clip(counts.values, 0, MAX_VALUE)

    def total_of(side: int) -> Total | None:
        # A total is still one after some of its parts were left out or made supplementary.
        tries = (active[side], ~supplementary[side], ~left_out[side], np.ones_like(active[side]))
        for among in {mask.tobytes(): mask for mask in tries}.values():
            block = lines_of(values, side)[np.ix_(among, active[1 - side])]
            total = find_total(block, counts.sides[side].take(among).labels)
            if total and active[side][position := int(np.flatnonzero(among)[total.position])]:
                return Total(position, total.is_certain)
        return None

    found = [total_of(0), total_of(1)]
    notes = []
    keep: dict[str, object] = {"totals": "keep"}
    for side, total in enumerate(found):
        categories, field = counts.sides[side], f"left_out_{SIDE_NAMES[side]}"
        is_sum, is_named = np.zeros((2, len(categories)), bool)
        is_named[active[side]] = named_as_totals(categories.take(active[side]).labels)
        if total:
            is_sum[total.position] = True
        if total and (total.is_certain or all(found)):
            totals[side] = is_sum
            text = f"The {listed_lines(counts, side, is_sum)} is the sum of the others, so it is left out."
            notes.append(Note(text, (Fix("Keep it", keep),)))
        doubts = (
            (is_sum & ~totals[side], "equal to the sum of the others"),
            (is_named & ~is_sum, "named like a total without being the sum of the others"),
        )
        for doubtful, reason in doubts:
            if doubtful.any():
                leave = Fix("Leave out", {field: (*getattr(spec, field), *categories.take(doubtful).keys)})
                text = (
                    f"A total, or data? Analysed as data, though {reason}: "
                    f"{listed_lines(counts, side, doubtful)}."
                )
                notes.append(Note(text, (leave, Fix("It is data", keep))))
    return totals, notes
