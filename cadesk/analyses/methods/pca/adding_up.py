"""The active variables as the items of one scale."""

from dataclasses import replace

import numpy as np

from cadesk.analyses.inputs.cases.measurements import numbers_of, scored
from cadesk.analyses.inputs.cases.selection import EDIT_VARIABLES, columns_of, select_cases
from cadesk.analyses.methods.pca.levels.choosing import answer_names
from cadesk.analyses.methods.pca.spec import PcaSpec
from cadesk.analyses.methods.pca.tables.reliability import Reliability
from cadesk.base.messages import Fix, Note, listed
from cadesk.engine.arrays import Floats
from cadesk.engine.measurements.reliability import alpha_interval, scale_means
from cadesk.results.parts.item_scale import RELIABILITY, ItemScale
from cadesk.results.result import Result
from cadesk.tables.categories import Categories
from cadesk.tables.column import Column
from cadesk.tables.numbers import format_number
from cadesk.tables.table import Table

_NO_SCALE = Note(
    "The variables are not added up. That needs the cases’ answers to two or more numeric items, "
    "without sets, constraints or a transformation.",
    (EDIT_VARIABLES, Fix("Do not add up", {"add_up": False})),
)


def with_item_scale(spec: PcaSpec, table: Table, result: Result) -> Result:
    reliability = result.part(Reliability)
    cases = result.side(0)
    if reliability is None or cases is None or cases.effective_size is None or spec.transform:
        return result.with_notes(_NO_SCALE)
    scale = reliability.scales(result)[0]
    if np.isnan(scale.raw.alpha):
        return result.with_notes(_NO_SCALE)
    items = columns_of(table, scale.items.keys)
    # A case that alpha leaves out for one empty cell still gets a score.
    rows = select_cases(spec, table, spec.supplementary_rows).active
    ratings = numbers_of(table, [item if item.holds_numbers else scored(item) for item in items], rows)
    if spec.empty_cells == "zero":
        ratings = np.nan_to_num(ratings)
    own_ends = np.array([_ends(item, values) for item, values in zip(items, ratings.T, strict=True)])
    ends = float(own_ends.min()), float(own_ends.max())
    part = ItemScale(
        items=scale.items,
        signs=scale.signs,
        reliability=scale.raw,
        interval=alpha_interval(scale.raw.alpha, len(items), cases.effective_size),
        ends=ends,
        rows=rows,
        means=scale_means(ratings, scale.signs, ends),
    )
    if result.shown is result and result.points["columns"].principal[:, 0] @ scale.signs < 0:
        result = result.flipped([0])  # so that axis 1 rises with the scale
    result = replace(result, words=replace(result.words, main_table=RELIABILITY))
    return result.with_parts(part).with_notes(*_about_ends(scale.items, own_ends, ends))


def _ends(item: Column, values: Floats) -> tuple[float, float]:
    if item.holds_numbers:
        return float(np.nanmin(values)), float(np.nanmax(values))
    return 1, len(answer_names(item))


def _about_ends(items: Categories, own_ends: Floats, ends: tuple[float, float]) -> list[Note]:
    """A code such as 9 for “no answer” shows here."""
    is_whole = (own_ends == ends).all(axis=1)
    if is_whole.all():
        return []
    low, high = map(format_number, ends)
    if 0 < 2 * is_whole.sum() < len(items):
        which = f"only {listed(items.take(is_whole).labels)} reached both ends"
    else:
        which = f"{listed(items.take(~is_whole).labels)} did not reach both ends"
    text = (
        f"The answers are taken to run from {low} to {high}, but {which}. "
        "Check that the items share one scale, and that no code for a missing answer is counted."
    )
    return [Note(text, (EDIT_VARIABLES,))]
