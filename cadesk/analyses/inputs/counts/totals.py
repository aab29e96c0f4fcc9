"""The rows and columns of a table of counts that are left out for repeating others."""

from dataclasses import replace

import numpy as np

from cadesk.analyses.inputs.counts.lines import chosen_lines
from cadesk.analyses.inputs.counts.reading import Counts
from cadesk.analyses.inputs.counts.spec import CountSpec
from cadesk.analyses.inputs.surplus import Surplus, certain_lines, in_counts, surplus_notes
from cadesk.base.messages import Note
from cadesk.engine.arrays import Floats, Mask
from cadesk.results.points import SIDE_NAMES
from cadesk.tables.checks import MAX_VALUE
from cadesk.tables.recognition.totals import named_as_totals


def find_totals(spec: CountSpec, counts: Counts) -> tuple[list[Mask], list[Note]]:
    """For rows and for columns, those that are left out; and notes on them and on the doubtful ones."""

    def leaving_out(side: int, chosen: Mask) -> dict[str, object]:
        field = f"left_out_{SIDE_NAMES[side]}"
        return {field: (*spec.left_out(side), *counts.sides[side].take(chosen).keys)}

    found = _surplus(spec, counts)
    lines = [certain_lines(found, side, len(counts.sides[side])) for side in (0, 1)]
    return lines, surplus_notes(found, counts.sides, leaving_out)


def _surplus(spec: CountSpec, counts: Counts) -> list[Surplus]:
    # Cases that are counted here bring no totals, but a published table in long form can.
    if spec.totals == "keep" or (spec.cross and not spec.cross.weight and "counts" not in spec.cross.codings):
        return []
    supplementary = chosen_lines(spec.supplementary, counts.sides)
    left_out = chosen_lines(spec.left_out, counts.sides)
    if not spec.cross:
        return in_counts(_summable(counts), counts.sides, supplementary, left_out)
    is_named = [named_as_totals(side.labels) for side in counts.sides]
    if not any(named.any() for named in is_named):
        return []
    found = in_counts(_summable(counts), counts.sides, supplementary, left_out)
    named = [replace(one, lines=one.lines & is_named[one.side]) for one in found]
    return [one for one in named if one.lines.any()]


def _summable(counts: Counts) -> Floats:
    """Empty and faulty cells count as nothing here; they get their own messages."""
    if counts.are_sound:
        return counts.values
    known = np.fmax(counts.values, 0)
    return np.minimum(known, MAX_VALUE, out=known)
