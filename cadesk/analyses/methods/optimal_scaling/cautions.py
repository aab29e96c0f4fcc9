"""What a user should know about a scale before relying on it."""

from functools import partial

import numpy as np

from cadesk.analyses.constraints.kinds import Order, Uncorrelated, needs_unit
from cadesk.analyses.constraints.pieces import answers
from cadesk.analyses.methods.optimal_scaling.components import Component, Scale
from cadesk.analyses.methods.optimal_scaling.loss import EDIT_WEIGHTS
from cadesk.analyses.methods.optimal_scaling.responses import Responses
from cadesk.base.messages import Fix, Note, counted, joined, listed
from cadesk.engine.answers.optimal_scaling import item_rest_correlations
from cadesk.engine.arrays import Floats
from cadesk.engine.regression import correlations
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
    notes = [_direction(scale.responses.categories, components[0])]
    notes += _reversed_items(scale.responses) or _crowded_end(scale, rescaled)
    notes += _missing_observations(scale)
    for number, component in enumerate(components if scale.has_ends else components[:1], 1):
        notes += _odd_scores(scale, component, number, len(components))
    if scale.spec.sets:
        text = (
            "Disagreement is taken between the sets’ scores. Within a set, only differences of scores matter."
        )
        notes.append(Note(text))
    return notes + _resembling_first(scale, components) + _lacking_component(scale, len(components))


def _resembling_first(scale: Scale, components: list[Component]) -> list[Note]:
    """Under the average system, a component that may correlate with the first can be that one again."""
    notes = []
    first = components[0]
    mass = scale.responses.cases.weights * first.loss.observed(scale.responses.indicator)
    for number, component in enumerate(components[1:], 2):
        if scale.has_ends or not scale.may_correlate(scale.restriction.on_axis(number)):
            continue
        if np.allclose(component.scores, first.scores, atol=1e-6):
            text = f"Component {number} repeats the first. Give it constraints or weights of its own."
            notes.append(Note(text, (scale.restriction.edit, EDIT_WEIGHTS)))
        else:
            correlation = correlations(first.subjects[:, None], component.subjects[:, None], mass)[0, 0]
            notes.append(Note(f"Component {number} correlates with the first at {correlation:.3f}."))
    return notes


def _direction(categories: Categories, component: Component) -> Note:
    names = [name for _, name in categories.parts]
    ends = (f"{names[first]} to {names[last]}" for first, last in zip(*component.loss.ends, strict=True))
    return Note(f"The attributes run from first to last category: {joined(dict.fromkeys(ends))}.")


def _missing_observations(scale: Scale) -> list[Note]:
    responses = scale.responses
    if np.allclose(responses.observed(responses.indicator), len(responses.attributes)):
        return []
    sentences = ["Some observations are missing."]
    if scale.spec.missing == "reweight":
        sentences.append("Subjects are scored on the attributes observed, and held within 0 to 100.")
    elif scale.spec.missing == "category":
        sentences.append(
            "They have a score of their own in each attribute. That suits a gap that says something about "
            "the subject; gaps that fall at random bias the other scores."
        )
    else:
        sentences.append("Each counts as a score of 0.")
        if scale.has_ends:
            sentences.append("That is the bottom of this scale, so it drags scores down.")
    return [Note(" ".join(sentences))]


def _odd_scores(scale: Scale, component: Component, number: int, count: int) -> list[Note]:
    """Scores beyond their end points, out of order, or left open, on component `number` of `count`."""
    categories = scale.responses.categories
    owners = scale.responses.owners
    scores = component.scores
    firsts, lasts = component.loss.ends
    these = f"On component {number}, these" if count > 1 else "These"
    notes = []
    is_outside = (scores < scores[firsts][owners] - _SLACK) | (scores > scores[lasts][owners] + _SLACK)
    is_outside[firsts] = is_outside[lasts] = False
    is_outside &= scale.responses.is_stage
    if is_outside.any():
        names = listed(categories.take(is_outside).labels)
        notes.append(Note(f"{these} scores leave the range of their end points: {names}."))
    falls = np.append(False, (np.diff(scores) < -_SLACK) & (np.diff(owners) == 0))
    falls &= scale.responses.is_stage
    if falls.any():
        names = listed(categories.take(falls).labels)
        order = Order(answers(categories), within=True)
        keep = Fix("Keep them in order", {"constraints": (*scale.spec.constraints, order)})
        fixes = (keep,) if number == 1 else ()
        notes.append(Note(f"{these} score below the category before them: {names}.", fixes))
    # Within a set, one attribute's scores can always rise by as much as another's fall.
    open_within_sets = len(component.loss.part_of) - len(np.unique(component.loss.part_of))
    if component.open_directions > open_within_sets:
        notes.append(Note(f"{these} data leave some scores open; the smallest that fit are shown."))
    return notes


def _lacking_component(scale: Scale, found: int) -> list[Note]:
    if found < scale.spec.dimensions and scale.has_ends:
        constraints = (*scale.spec.constraints, Uncorrelated(dimension=found + 1))
        fixes = (Fix("Make it uncorrelated", {"constraints": constraints}), scale.restriction.edit)
        text = f"Under end points, component {found + 1} needs constraints or weights of its own."
        return [Note(text, fixes)]
    if found < scale.count:
        return [Note(f"There is no more than {counted(found, 'component')}.")]
    return []


def _reversed_items(responses: Responses) -> list[Note]:
    whole = responses.indicator
    cases = responses.cases
    some = slice(None, None, 1 + len(whole) // MOST_SUBJECTS_CHECKED)
    indicator = whole.of_cases(some)
    weights = cases.weights[some]
    totals = indicator.sums(weights[:, None])[:, 0]
    is_stage = responses.is_stage
    burt = indicator.burt(weights)[np.ix_(is_stage, is_stage)]
    with_rest = item_rest_correlations(burt, totals[is_stage], responses.owners[is_stage])
    limit = min(REVERSED_CORRELATION, -REVERSED_ERRORS / np.sqrt(effective_size(weights, cases.are_counts)))
    items = responses.attributes.take(with_rest < limit)
    if not len(items):
        return []
    mend = partial(_with_reversed, items, responses.categories)
    if len(items) == 1:
        text = (
            f"{listed(items.labels)} runs against the other items (r = {with_rest.min():.2f}), "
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
