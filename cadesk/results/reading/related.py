"""The variables and the further points that go with an axis."""

from collections.abc import Sequence

import numpy as np

from cadesk.base.messages import joined
from cadesk.engine.arrays import Floats
from cadesk.engine.describing.profiles import Relation
from cadesk.results.names import axis_number
from cadesk.results.parts.case_data import AXIS_DESCRIPTION, CaseData, Variable
from cadesk.results.parts.verdict import LEVEL
from cadesk.results.points import Points
from cadesk.results.poles import RANKED_DECIMALS, sheet_of
from cadesk.results.profiles import beyond_chance
from cadesk.results.reading.labels import in_quotes
from cadesk.results.reading.sentence import Sentence, p_text, signed
from cadesk.results.result import Result

MAX_RELATED = 3
LEAST_EXPLAINED = 0.09
LEAST_COS2 = 0.3

Relations = Sequence[tuple[Variable, Relation]]


def relations_of(result: Result, axes: int) -> Relations:
    data = result.part(CaseData)
    return data.relations(result, axes) if data else []


def related_to(result: Result, axis: int, relations: Relations) -> list[Sentence]:
    name = axis_number(result, axis).lower()
    ranked = sorted(
        relations, key=lambda pair: -np.nan_to_num(pair[1].explained[axis]).round(RANKED_DECIMALS)
    )
    sentences = [
        *_active([pair for pair in ranked if pair[0].role == "active"], axis, name),
        *_supplementary([pair for pair in ranked if pair[0].role == "supplementary"], axis, name),
    ]
    described = {variable.label for variable, _ in relations}
    for points in result.shown.points.values():
        if points.role in ("active", "projected") or len(points.categories) > 5000:
            continue
        if not described.issuperset(points.categories.labels):
            sentences += _further_points(result, points, axis, name)
    return sentences


def _keys(relations: Relations) -> list[str]:
    """A variable of categories is on the map as those."""
    return [
        key
        for one, _ in relations
        for key in (one.column.key, *(one.column.levels()[1] if one.codes else ()))
    ]


def _measure(variable: Variable, relation: Relation, axis: int) -> str:
    if variable.codes:
        return f"η²\u00a0{relation.explained[axis]:.2f}"
    return f"r\u00a0{signed(relation.correlation[axis], 2)}"


def _active(ranked: Relations, axis: int, name: str) -> list[Sentence]:
    leading = [pair for pair in ranked[:MAX_RELATED] if pair[1].explained[axis] >= LEAST_EXPLAINED]
    if not leading:
        return []
    named = joined(f"{in_quotes(one.label)} ({_measure(one, relation, axis)})" for one, relation in leading)
    text = f"Most related to {name}: {named}. Not testable, since they made it."
    return [Sentence(text, keys=_keys(leading), sheet=AXIS_DESCRIPTION)]


def _supplementary(ranked: Relations, axis: int, name: str) -> list[Sentence]:
    """Bonferroni's level keeps a long list of variables from giving a finding by chance."""
    tested = [pair for pair in ranked if not np.isnan(pair[1].p_values[axis])]
    if not tested:
        return []
    leading = [pair for pair in tested if pair[1].p_values[axis] <= LEVEL / len(tested)][:MAX_RELATED]
    if not leading:
        return [
            Sentence(f"No supplementary variable goes with {name} beyond chance.", sheet=AXIS_DESCRIPTION)
        ]
    named = joined(
        f"{in_quotes(one.label)} ({_measure(one, relation, axis)}, {p_text(relation.p_values[axis])})"
        for one, relation in leading
    )
    text = f"Supplementary variables that go with {name}: {named}."
    return [Sentence(text, keys=_keys(leading), sheet=AXIS_DESCRIPTION)]


def _further_points(result: Result, points: Points, axis: int, name: str) -> list[Sentence]:
    test_values = points.test_values
    cos2 = points.cos2
    if test_values is not None:
        values = np.nan_to_num(test_values[:, axis])
        opening = f"{points.title} that stand out on {name}, with their test values"
        return _largest(result, points, values, beyond_chance(len(values)), opening, 1)
    if points.role == "arrow":
        opening = f"{points.title} most correlated with {name}"
        return _largest(result, points, points.standard[:, axis], LEAST_EXPLAINED**0.5, opening, 2)
    if cos2 is None or points.are_cases:
        return []
    values = np.where(cos2[:, axis] >= LEAST_COS2, points.principal[:, axis], 0)
    return _largest(result, points, values, 0, f"{points.title} that lie along {name}, with their places", 2)


def _largest(
    result: Result, points: Points, values: Floats, least: float, opening: str, digits: int
) -> list[Sentence]:
    order = np.argsort(-np.abs(values).round(RANKED_DECIMALS), kind="stable")[: MAX_RELATED + 1]
    leading = order[np.abs(values[order]) > least]
    if not len(leading):
        return []
    leading = leading[np.argsort(values[leading])]
    chosen = points.categories.take(leading)
    named = joined(
        f"{in_quotes(label)} ({signed(value, digits)})"
        for label, value in zip(chosen.labels, values[leading], strict=True)
    )
    return [Sentence(f"{opening}: {named}.", keys=chosen.keys, sheet=sheet_of(result, points))]
