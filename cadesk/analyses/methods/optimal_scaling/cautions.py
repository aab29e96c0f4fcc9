"""What a user should know about a scale before relying on it."""

from functools import partial

import numpy as np

from cadesk.analyses.constraints.kinds import Order, Uncorrelated, needs_unit
from cadesk.analyses.methods.optimal_scaling.components import Component, Scale
from cadesk.analyses.methods.optimal_scaling.responses import Responses
from cadesk.base.messages import Fix, Note, counted, joined, listed
from cadesk.engine.arrays import Floats
from cadesk.engine.indicator import Indicator
from cadesk.engine.optimal_scaling import item_rest_correlations
from cadesk.engine.weights import effective_size
from cadesk.tables.categories import Categories
from cadesk.tables.editing.variables import order_categories
from cadesk.tables.table import Table

MOST_SUBJECTS_CHECKED = 20_000
# An item is called reversed below this correlation, if that is also this many standard errors from none.
REVERSED_CORRELATION = -0.1
REVERSED_ERRORS = 2.5
CROWDED_SHARE = 0.5
_SLACK = 1e-7


def about_scale(scale: Scale, components: list[Component], rescaled: Floats) -> list[Note]:
    """`rescaled` has the subjects' first scores, on 0 to 100."""
    spec, responses, notes = scale.spec, scale.responses, []
    categories, (firsts, lasts), owners = responses.categories, components[0].loss.ends, responses.owners
    ends = dict.fromkeys(
        f"{categories.parts[a][1]} to {categories.parts[b][1]}" for a, b in zip(firsts, lasts, strict=True)
    )
    notes.append(Note(f"The attributes run from first to last category: {joined(ends)}."))
    notes += _reversed_items(responses) or _crowded_end(scale, rescaled)
    if not np.allclose(responses.indicator.answered(), len(responses.attributes)):
        how = (
            "Subjects are scored on the attributes observed, and held within 0 to 100."
            if spec.missing == "reweight"
            else "Each counts as a score of 0."
        )
        notes.append(
            Note(
                f"Some observations are missing. {how}"
                + " That is the bottom of this scale, so it drags scores down."
                * (scale.has_ends and spec.missing == "zero")
            )
        )
    for number, one in enumerate(components if scale.has_ends else components[:1], 1):
        where, scores = f"On component {number}, these" if len(components) > 1 else "These", one.scores
        is_outside = (scores < scores[firsts][owners] - _SLACK) | (scores > scores[lasts][owners] + _SLACK)
        is_outside[firsts] = is_outside[lasts] = False
        falls = np.append(False, (np.diff(scores) < -_SLACK) & (np.diff(owners) == 0))
        if is_outside.any():
            notes.append(
                Note(
                    f"{where} scores leave the range of their end points: "
                    f"{listed(categories.take(is_outside).labels)}."
                )
            )
        if falls.any():
            order = Order(tuple(categories.keys), within=True)
            keep = Fix("Keep them in order", {"constraints": (*spec.constraints, order)})
            notes.append(
                Note(
                    f"{where} score below the category before them: {listed(categories.take(falls).labels)}.",
                    (keep,) * (number == 1),
                )
            )
        if one.open_directions > len(one.loss.part_of) - len(np.unique(one.loss.part_of)):
            notes.append(Note(f"{where} data leave some scores open; the smallest that fit are shown."))
    if spec.sets:
        notes.append(
            Note(
                "Disagreement is taken between the sets’ scores. Within a set, "
                "only differences of scores matter."
            )
        )
    if len(components) < spec.dimensions and scale.has_ends:
        further = Uncorrelated(dimension=len(components) + 1)
        fixes = (
            Fix("Make it uncorrelated", {"constraints": (*spec.constraints, further)}),
            scale.restriction.edit,
        )
        notes.append(
            Note(
                f"Under end points, component {len(components) + 1} needs constraints or weights of its own.",
                fixes,
            )
        )
    elif len(components) < scale.count:
        notes.append(Note(f"There is no more than {counted(len(components), 'component')}."))
    return notes


def _reversed_items(responses: Responses) -> list[Note]:
    whole, cases = responses.indicator, responses.cases
    some = slice(None, None, 1 + len(whole) // MOST_SUBJECTS_CHECKED)
    indicator = Indicator(
        whole.codes[:, some], whole.width, None if whole.shares is None else whole.shares[:, some]
    )
    weights = cases.weights[some]
    totals = indicator.sums(weights[:, None])[:, 0]
    correlations = item_rest_correlations(indicator.burt(weights), totals, responses.owners)
    limit = min(REVERSED_CORRELATION, -REVERSED_ERRORS / np.sqrt(effective_size(weights, cases.are_counts)))
    items = responses.attributes.take(correlations < limit)
    if not len(items):
        return []
    mend = partial(_with_reversed, items, responses.categories)
    if len(items) == 1:
        text = (
            f"{listed(items.labels)} runs against the other items (r = {correlations.min():.2f}), "
            "as a reverse-keyed item does."
        )
        return [Note(text, (Fix("Reverse this item", mend=mend),))]
    text = f"{listed(items.labels)} run against the other items, as reverse-keyed items do."
    return [Note(text, (Fix("Reverse these items", mend=mend),))]


def _with_reversed(items: Categories, categories: Categories, table: Table) -> Table:
    for key in items.keys:
        if column := table.column(key):
            stages = Categories(*column.levels()[1:]).take(~column.missing_levels)
            table = order_categories(table, key, list(stages.labels)[::-1])
            continue
        # An attribute of probabilities has a column for each stage.
        stage_keys = {categories.keys[at] for at in categories.by_owner()[key]}
        own = [column for column in table.columns if column.key in stage_keys]
        table = table.with_columns(
            [own.pop() if column.key in stage_keys else column for column in table.columns]
        )
    return table


def _crowded_end(scale: Scale, rescaled: Floats) -> list[Note]:
    """End points reward a scale on which most subjects hardly differ, since those then cannot disagree."""
    if not scale.has_ends:
        return []
    fixes = [Fix("Use the average system", {"system": "average"})]
    if any(needs_unit(one.constraint) for one in scale.restriction.stated):
        fixes = []
    for where, is_there in (("above 90", rescaled > 90), ("below 10", rescaled < 10)):
        share = np.average(is_there, weights=scale.responses.cases.weights)
        if share > CROWDED_SHARE:
            text = (
                f"End points put {share:.0%} of the subjects {where}, so the scale hardly tells those apart."
            )
            return [Note(text, tuple(fixes))]
    return []
