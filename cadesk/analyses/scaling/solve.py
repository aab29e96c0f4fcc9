"""The labelled result of an optimal scaling, and its bootstrap."""

from functools import partial

import numpy as np

from cadesk.analyses.cases.selection import cases_in_words
from cadesk.analyses.constraints.diagnosis import diagnose, ties_from_order
from cadesk.analyses.constraints.kinds import Order, Uncorrelated
from cadesk.analyses.constraints.spread import check_replicates
from cadesk.analyses.details import Resampled, Words
from cadesk.analyses.method import Context, Side
from cadesk.analyses.result import Fit, Points, Result, Statistic
from cadesk.analyses.scaling.components import Component, Scale
from cadesk.analyses.scaling.responses import Responses, read_responses
from cadesk.analyses.scaling.spec import ScalingSpec
from cadesk.analyses.sheet import Sheet, SheetMaker, rounded
from cadesk.engine.arrays import Floats, Ints
from cadesk.engine.indicator import Indicator
from cadesk.engine.inference import TRACE, redrawn_weights
from cadesk.tables.categories import Categories, row_categories
from cadesk.tables.ladders import merged_order
from cadesk.tables.messages import Fix, Note, counted, joined, listed
from cadesk.tables.table import Table

SCORING_TABLE = "Scoring table"
SYSTEM_NAMES = {"end_point": "End-point system", "average": "Average system"}
_SLACK = 1e-7


def solve(spec: ScalingSpec, side: Side, context: Context) -> Result:
    responses = read_responses(spec, context.table)
    scale, cases = Scale(spec, side, responses, context), responses.cases
    components = scale.fit(cases.weights)
    first, restriction = components[0], scale.restriction
    scores = np.column_stack([one.scores for one in components])
    rescaled = np.column_stack([one.loss.rescaled(one.scores) for one in components])
    mass = cases.weights * first.loss.observed(responses.indicator)
    subjects = _scored(components, responses.indicator)
    points = {
        "rows": Points(
            "Subjects",
            0,
            "active",
            cases.named(cases.active),
            subjects["scores"],
            subjects["scores"],
            mass / mass.sum(),
            are_cases=True,
            table_rows=cases.active,
            named=subjects,
        ),
        "columns": Points(
            "Categories",
            1,
            "active",
            responses.categories,
            scores,
            scores,
            restriction.mass,
            centred=False,
            named={"scores": scores, "rescaled": rescaled},
        ),
    }
    notes = [*cases.notes, *responses.notes, *diagnose(restriction), *ties_from_order(restriction, scores)]
    notes += _about_scale(scale, components)
    others = [("supplementary_rows", "Supplementary subjects", context.table, cases.supplementary)]
    if spec.score_table is not None:
        table = context.linked(spec.score_table, "new subjects")
        others.append(("new_subjects", "New subjects", table, np.flatnonzero(~table.blank_rows)))
    for field, title, table, rows in others:
        if len(rows):
            points[field] = _further(title, table, rows, responses, components, notes)
    agreement = np.array([one.agreement for one in components])
    loss = sum(one.disagreement for one in components)  # constraints cost what they add to this
    system = "end points" if scale.has_ends else "the average system"
    parts = "sets" if spec.sets else "attributes"
    return Result(
        agreement,
        1.0,
        len(components),
        points,
        Fit(
            float(agreement.mean()),
            sum(one.parameters for one in components),
            bool(restriction.stated),
            axes=len(components),
            free_inertia=loss,
            kept_on_axes=-loss,
        ),
        (
            Statistic("total", "Total weight of the subjects", float(cases.weights.sum())),
            Statistic("disagreement", "Disagreement", first.disagreement),
        ),
        tuple(notes),
        fixed_axes=frozenset(range(len(components))),
        words=Words(
            "variance",
            "Component",
            "Components",
            f"Under {system}, "
            f"the {parts} agree on {100 * first.agreement:.1f}% of the variance of their scores.",
            f"{cases.in_words('subject', spec.weight)} · Disagreement {rounded(first.disagreement)}",
            SYSTEM_NAMES[spec.system],
        ),
        fields={"disagreement": np.array([one.disagreement for one in components])},
        sheets=_scoring_tables(responses.categories, scores, rescaled),
        groups=cases.groupings(),
    )


def _scored(components: list[Component], indicator: Indicator) -> dict[str, Floats]:
    scores = [one.loss.subject_scores(indicator, one.scores) for one in components]
    return {
        "scores": np.column_stack(scores),
        "rescaled": np.column_stack(
            [one.loss.rescaled(one.scores, own) for one, own in zip(components, scores, strict=True)]
        ),
        "disagreement": np.column_stack(
            [one.loss.disagreements(indicator, one.scores) for one in components]
        ),
    }


def _further(
    title: str, table: Table, rows: Ints, responses: Responses, components: list[Component], notes: list[Note]
) -> Points:
    indicator, unseen = responses.indicator_of(table, rows)
    is_unknown = np.isin(rows, [row for row, _ in unseen])
    is_unknown |= indicator.answered() == 0
    named = {
        name: np.where(is_unknown[:, None], np.nan, values)
        for name, values in _scored(components, indicator).items()
    }
    if is_unknown.any():
        stages = f" The scale does not have {listed(dict.fromkeys(stage for _, stage in unseen))}." * bool(
            unseen
        )
        text = (
            f"{title} with an unknown stage, or with none, get no score: "
            f"{cases_in_words(table, rows[is_unknown])}.{stages}"
        )
        notes.append(Note(text, (Fix("Show them", edit=f"sheet {title}"),)))
    is_own = table is responses.cases.table
    categories = row_categories(table).take(rows)
    if not is_own:  # another table's keys would select the wrong rows here
        categories = Categories([f"new {key}" for key in categories.keys], categories.labels)
    return Points(
        title,
        0,
        "supplementary",
        categories,
        named["scores"],
        named["scores"],
        table_rows=rows if is_own else None,
        named=named,
    )


def _about_scale(scale: Scale, components: list[Component]) -> list[Note]:
    spec, responses, notes = scale.spec, scale.responses, []
    categories, (firsts, lasts), owners = responses.categories, responses.ends, responses.owners
    ends = dict.fromkeys(
        f"{categories.parts[a][1]} to {categories.parts[b][1]}" for a, b in zip(firsts, lasts, strict=True)
    )
    notes.append(Note(f"The attributes run from first to last category: {joined(ends)}."))
    if not np.allclose(responses.indicator.answered(), len(responses.attributes)):
        how = (
            "Subjects are scored on the attributes observed."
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


def _layout(categories: Categories, values: Floats, digits: int, caption: str) -> Sheet:
    runs = categories.by_owner()
    stages = merged_order([[categories.parts[at][1] for at in own] for own in runs.values()])
    cells = np.full((len(runs), len(stages)), np.nan)
    for row, own in enumerate(runs.values()):
        cells[row, [stages.index(categories.parts[at][1]) for at in own]] = values[own]
    names = [categories.parts[own[0]][0] for own in runs.values()]
    return Sheet("Attribute", names, stages, cells, digits, keys=list(runs), caption=caption)


def _scoring_tables(categories: Categories, scores: Floats, rescaled: Floats) -> dict[str, SheetMaker]:
    sheets: dict[str, SheetMaker] = {}
    for at in range(scores.shape[1]):
        number = f" {at + 1}" if at else ""
        adding = "Add a subject’s entries for its score: 0 in all first stages, and 100 in all last ones."
        sheets[SCORING_TABLE + number] = partial(_layout, categories, rescaled[:, at], 1, adding)
        sheets[f"Raw scores{number}"] = partial(
            _layout, categories, scores[:, at], 3, "A subject’s score is the weighted mean of these."
        )
    return sheets


def resample(spec: ScalingSpec, side: Side, context: Context) -> Resampled:
    responses = read_responses(spec, context.table)
    scale, weights = Scale(spec, side, responses, context), responses.cases.weights
    original = scale.fit(weights)
    check_replicates(spec.bootstrap, 2 * len(original) * len(responses.categories))
    random, drawn = (
        np.random.default_rng(spec.seed),
        np.full((spec.bootstrap, 2, len(responses.categories), len(original)), np.nan),
    )
    for sample in range(spec.bootstrap):
        context.progress(sample / spec.bootstrap)
        again = scale.fit(redrawn_weights(weights, random) + TRACE * weights)
        for at, (one, model) in enumerate(zip(again, original, strict=False)):
            faces_away = not scale.has_ends and (one.scores * scale.restriction.mass) @ model.scores < 0
            drawn[sample, :, :, at] = -one.scores if faces_away else one.scores, one.loss.rescaled(one.scores)
    bounds = np.nanpercentile(np.where(np.isnan(drawn).all(axis=0), 0, drawn), [2.5, 97.5], axis=0)
    intervals = bounds.transpose(2, 3, 1, 0).reshape(len(responses.categories), len(original), 4)
    note = (
        f"The 95% intervals come from {spec.bootstrap:,} bootstrap samples of the subjects, seed {spec.seed}."
    )
    return Resampled(
        notes=(note,), intervals=dict(zip(responses.categories.keys, intervals.tolist(), strict=True))
    )
