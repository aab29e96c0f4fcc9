"""The labelled result of an optimal scaling."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from cadesk.analyses.base.method import Context, Side
from cadesk.analyses.constraints.diagnosis import chosen_from_data, diagnose, ties_from_order
from cadesk.analyses.constraints.reduced import reduced_tables
from cadesk.analyses.inputs.cases.selection import cases_in_words
from cadesk.analyses.methods.optimal_scaling.cautions import about_scale
from cadesk.analyses.methods.optimal_scaling.components import Component, Scale
from cadesk.analyses.methods.optimal_scaling.responses import Responses, read_responses
from cadesk.analyses.methods.optimal_scaling.spec import ScalingSpec
from cadesk.base.destinations import ShowSheet
from cadesk.base.messages import Fix, Note, listed
from cadesk.engine.answers.indicator import Indicator
from cadesk.engine.arrays import Floats, Ints, Mask
from cadesk.results.geometry import Criterion, Fit, Geometry
from cadesk.results.parts.scale import SCORING_TABLE, ScoringTables
from cadesk.results.points import PointRole, Points, Scores
from cadesk.results.result import Result, Statistic, Words
from cadesk.results.sheet import rounded
from cadesk.tables.categories import Categories, row_categories
from cadesk.tables.table import Table

SYSTEM_NAMES = {"end_point": "End-point system", "average": "Average system"}


def solve(spec: ScalingSpec, side: Side, context: Context) -> Result:
    responses = read_responses(spec, context.table)
    cases = responses.cases
    scale = Scale(spec, side, responses, context)
    restriction = scale.restriction
    components = scale.fit(cases.weights)
    subjects = _active_subjects(responses, components)
    categories = _categories(scale, components)
    notes = [
        *cases.notes,
        *responses.notes,
        *diagnose(restriction),
        *chosen_from_data([restriction]),
        *ties_from_order(restriction, categories.standard),
        *cases.weight_notes(),
        *about_scale(scale, components, subjects.rescaled[:, 0]),
    ]
    points: dict[str, Points] = {"rows": subjects, "columns": categories}
    points |= _further_subjects(spec, context, responses, components, notes)
    disagreement = np.array([one.disagreement for one in components])
    loss = float(disagreement.sum())
    return Result(
        geometry=Geometry(
            eigenvalues=np.array([one.agreement for one in components]),
            total=None,
            scalings=(),
            axes_add_up=False,
            fixed_axes=frozenset(range(len(components))),
        ),
        dimensions=len(components),
        points=points,
        fit=Fit(
            parameters=sum(one.parameters for one in components),
            kept_inertia=None,
            is_constrained=bool(restriction.stated),
            criterion=Criterion(loss=loss, reference=loss, at_stake=loss),
        ),
        words=_words(scale, components[0]),
        statistics=(
            *cases.statistics("subjects"),
            Statistic("disagreement", "Disagreement", components[0].disagreement),
        ),
        notes=tuple(notes),
        parts=(
            ScoringTables(disagreement=disagreement),
            *reduced_tables(restriction, categories.standard),
            cases.groupings(),
        ),
    )


def _words(scale: Scale, first: Component) -> Words:
    system = "end points" if scale.has_ends else "the average system"
    parts = "sets" if scale.spec.sets else "attributes"
    agreement = f"{first.agreement:.1%}"
    subjects = scale.responses.cases.in_words("subject")
    return Words(
        headline=f"Under {system}, the {parts} agree on {agreement} of the variance of their scores.",
        statistics=f"{subjects} · Disagreement {rounded(first.disagreement)}",
        main_table=SCORING_TABLE,
        amount="variance",
        axis="Component",
        axes="Components",
        name=SYSTEM_NAMES[scale.spec.system],
    )


def _categories(scale: Scale, components: list[Component]) -> Scores:
    scores = np.column_stack([one.scores for one in components])
    return Scores(
        title="Categories",
        side=1,
        role="active",
        categories=scale.responses.categories,
        standard=scores,
        principal=scores,
        rescaled=np.column_stack([one.loss.rescaled(one.scores) for one in components]),
        mass=scale.restriction.mass,
        centred=False,
    )


def _active_subjects(responses: Responses, components: list[Component]) -> Scores:
    cases = responses.cases
    mass = cases.weights * components[0].loss.observed(responses.indicator)
    subjects = _subjects("Subjects", "active", cases.named(cases.active), components, responses.indicator)
    return replace(subjects, mass=mass / mass.sum(), are_cases=True, table_rows=cases.active)


def _further_subjects(
    spec: ScalingSpec, context: Context, responses: Responses, components: list[Component], notes: list[Note]
) -> dict[str, Scores]:
    """Those that are scored without shaping the scale: supplementary ones, and those of another table."""
    others = [("supplementary_rows", "Supplementary subjects", context.table, responses.cases.supplementary)]
    if spec.score_table is not None:
        table = context.linked(spec.score_table, "new subjects")
        others.append(("new_subjects", "New subjects", table, np.flatnonzero(~table.blank_rows)))
    return {
        field: _scored(title, table, rows, responses, components, notes)
        for field, title, table, rows in others
        if len(rows)
    }


def _subjects(
    title: str,
    role: PointRole,
    names: Categories,
    components: list[Component],
    indicator: Indicator,
    is_unknown: Mask | None = None,
) -> Scores:
    def by_component(columns: Iterable[Floats]) -> Floats:
        values = np.column_stack(list(columns))
        if is_unknown is not None:
            values[is_unknown] = np.nan
        return values

    scores = by_component(one.loss.subject_scores(indicator, one.scores) for one in components)
    return Scores(
        title=title,
        side=0,
        role=role,
        categories=names,
        standard=scores,
        principal=scores,
        rescaled=by_component(
            one.loss.rescaled(one.scores, own) for one, own in zip(components, scores.T, strict=True)
        ),
        disagreement=by_component(one.loss.disagreements(indicator, one.scores) for one in components),
    )


def _scored(
    title: str, table: Table, rows: Ints, responses: Responses, components: list[Component], notes: list[Note]
) -> Scores:
    indicator, unseen = responses.indicator_of(table, rows)
    is_unknown = np.isin(rows, [row for row, _ in unseen])
    is_unknown |= responses.observed(indicator) == 0
    if is_unknown.any():
        unscored = cases_in_words(table, rows[is_unknown])
        text = f"{title} with an unknown stage, or with none, get no score: {unscored}."
        if unseen:
            stages = listed(dict.fromkeys(stage for _, stage in unseen))
            text += f" The scale does not have {stages}."
        notes.append(Note(text, (Fix("Show them", opens=ShowSheet(title)),)))
    is_own = table is responses.cases.table
    categories = row_categories(table).take(rows)
    if not is_own:  # another table's keys would select the wrong rows here
        categories = Categories([f"new {key}" for key in categories.keys], categories.labels)
    subjects = _subjects(title, "supplementary", categories, components, indicator, is_unknown)
    return replace(subjects, table_rows=rows if is_own else None)
