"""The labelled result of an optimal scaling."""

from functools import partial

import numpy as np

from cadesk.analyses.cases.selection import cases_in_words
from cadesk.analyses.constraints.diagnosis import diagnose, ties_from_order
from cadesk.analyses.details import Words
from cadesk.analyses.method import Context, Side
from cadesk.analyses.result import Fit, Points, Result, Statistic
from cadesk.analyses.scaling.cautions import about_scale
from cadesk.analyses.scaling.components import Component, Scale
from cadesk.analyses.scaling.responses import Responses, read_responses
from cadesk.analyses.scaling.spec import ScalingSpec
from cadesk.analyses.sheet import Sheet, SheetMaker, rounded
from cadesk.engine.arrays import Floats, Ints
from cadesk.engine.indicator import Indicator
from cadesk.tables.categories import Categories, row_categories
from cadesk.tables.ladders import merged_order
from cadesk.tables.messages import Fix, Note, listed
from cadesk.tables.table import Table

SCORING_TABLE = "Scoring table"
SYSTEM_NAMES = {"end_point": "End-point system", "average": "Average system"}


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
    notes += [*cases.weight_notes(), *about_scale(scale, components, subjects["rescaled"][:, 0])]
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
            *cases.statistics("subjects"),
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
            f"{cases.in_words('subject')} · Disagreement {rounded(first.disagreement)}",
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
        adding = "Add a subject’s entries for its score: 0 in the lowest stages, and 100 in the highest."
        sheets[SCORING_TABLE + number] = partial(_layout, categories, rescaled[:, at], 1, adding)
        sheets[f"Raw scores{number}"] = partial(
            _layout, categories, scores[:, at], 3, "A subject’s score is the weighted mean of these."
        )
    return sheets
