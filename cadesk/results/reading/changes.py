"""What changed between waves or groups, in words."""

import numpy as np

from cadesk.base.messages import quoted
from cadesk.results.parts.changes import Changes
from cadesk.results.parts.shares import CLEAR_CHANGES, PERCENTAGES, Shares
from cadesk.results.profiles import distinctly
from cadesk.results.reading.sentence import Sentence, listing

MAX_NAMED = 6
OF_PROFILES = Sentence(
    "A point moves with its shares of its own mentions, "
    "so a loss in one place also shows as a move towards the others."
)


def share_sentences(changes: Changes, shares: Shares) -> list[Sentence]:
    cells = shares.clear_cells
    among = f"Of the {shares.tested_in_words} tested"
    if len(cells):
        lead = f"{among}, {len(cells):,} changed {changes.span} by more than chance could give"
        if len(cells) > MAX_NAMED:
            lead += ". The largest"
        named = cells[:MAX_NAMED].tolist()
        keys = [side.keys[at] for cell in named for side, at in zip(shares.sides, cell, strict=True)]
        items = [_change(shares, row, column) for row, column in named]
        found = listing(lead, items, keys=list(dict.fromkeys(keys)), sheet=CLEAR_CHANGES)
    elif np.isnan(shares.p_value).all():
        found = Sentence("There are too few respondents to test single percentages.")
    else:
        found = Sentence(
            f"{among}, none changed {changes.span} by more than chance could give to one of so many."
        )
    return [found, Sentence(shares.base_in_words, sheet=PERCENTAGES)]


def _change(shares: Shares, row: int, column: int) -> str:
    before, after = distinctly(*(100 * shares.shares[[0, -1], row, column]))
    direction = "up" if shares.changes[row, column] > 0 else "down"
    cell = f"{quoted(shares.sides[0].labels[row])} with {quoted(shares.sides[1].labels[column])}"
    return f"{cell} ({direction} from {before}% to {after}%)"
