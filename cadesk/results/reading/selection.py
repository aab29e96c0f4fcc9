"""What the selected points are like, from the data and not from distances on the map."""

from collections.abc import Collection, Mapping

import numpy as np

from cadesk.base.messages import counted
from cadesk.engine.arrays import Floats, Ints, Mask, ratio
from cadesk.engine.describing.profiles import Contrast, number_relation
from cadesk.results.parts.case_data import CaseData, Variable
from cadesk.results.parts.cells import Cells
from cadesk.results.parts.distances import Distances
from cadesk.results.parts.quantifications import Quantifications
from cadesk.results.points import Points
from cadesk.results.profiles import Profiles, case_profiles, distinctly, profiles_of
from cadesk.results.reading.labels import in_quotes
from cadesk.results.reading.sentence import Passage, Sentence, listing, signed
from cadesk.results.reading.traits import listed_traits
from cadesk.results.result import Result
from cadesk.tables.categories import Categories
from cadesk.tables.table import Table

MAX_TRAITS = 3
LEAST_CORRELATION = 0.1


def about_selection(result: Result, table: Table, keys: Collection[str]) -> Passage | None:
    """Several points of one set are taken together. None if the result holds no data about them."""
    sets = [points for points in result.points.values() if points.role != "projected"]
    chosen = [(points, mask) for points in sets if (mask := points.categories.mask(keys)).any()]
    if not chosen:
        return None
    points, mask = chosen[0]
    count = sum(int(mask.sum()) for _, mask in chosen)
    title = points.categories.labels[int(mask.argmax())] if count == 1 else f"{count:,} points selected"
    sentences = _described(result, table, points, mask) if len(chosen) == 1 else None
    return Passage(title=title, sentences=sentences) if sentences else None


def _described(result: Result, table: Table, points: Points, mask: Mask) -> list[Sentence] | None:
    data = result.part(CaseData)
    if points.role in ("arrow", "centroid") and not _is_of_own_table(data, points):
        return None
    if result.part(Cells) and points.role == "active":
        sheet = "Column profiles" if points.side else "Row profiles"
        return _compared(profiles_of(result, points.side, (~mask).astype(int), 2), sheet)
    if data is None and result.part(Distances) is not None:
        return _neighbours(result, mask)
    if data is None:
        profiles = _line_in_table(result, table, points, mask)
        return _compared(profiles, "") if profiles else None
    if points.table_rows is not None and mask.sum() == 1:
        return _one_case(data, int(points.table_rows[mask.argmax()]))
    if points.table_rows is not None and points.role == "active":
        return _compared(case_profiles(data, data.variables, (~mask).astype(int), 2), "")
    if points.categories.owners:
        return _answers(data, points.categories.take(mask))
    key = points.categories.keys[int(mask.argmax())]
    variable = next((one for one in data.variables if one.column.key == key), None)
    return _correlates(result, data, variable) if variable and mask.sum() == 1 else None


def _is_of_own_table(data: CaseData | None, points: Points) -> bool:
    """A covariate has the keys of another table, which can be those of something else in this one."""
    own = {(variable.column.key, variable.label) for variable in (data.variables if data else ())}
    categories = points.categories
    if categories.owners:
        return (categories.owners[0], categories.parts[0][0]) in own
    return (categories.keys[0], categories.labels[0]) in own


def _compared(profiles: Profiles, sheet: str) -> list[Sentence]:
    """Group 0 with everyone."""
    sentences = []
    doubt = "though it could be chance" if profiles.is_tested else "though not by much"
    for sign, lead in ((1, "Most over-represented"), (-1, "Most under-represented")):
        excess = np.nan_to_num(sign * profiles.contrast.excess[0])
        if traits := profiles.leading(0, sign, MAX_TRAITS):
            sentences.append(listed_traits(lead, profiles, 0, traits, sheet))
        elif excess.max() > 1e-9:
            sentences.append(listed_traits(f"{lead}, {doubt}", profiles, 0, [int(excess.argmax())], sheet))
    return sentences or [Sentence("Nothing is over- or under-represented.", sheet=sheet)]


def _line_in_table(result: Result, table: Table, points: Points, mask: Mask) -> Profiles | None:
    """Of rows or columns of counts that the result has no cells for, such as supplementary ones."""
    others = result.side(1 - points.side)
    if others is None or others.mass is None or points.role not in ("active", "supplementary"):
        return None
    own = points.categories.take(mask)
    rows, columns = (others.categories, own) if points.side else (own, others.categories)
    positions = np.flatnonzero(Categories(table.row_keys, table.row_labels).mask(set(rows.keys)))
    found = [column for key in columns.keys if (column := table.column(key))]
    if len(positions) < len(rows) or len(found) < len(columns):
        return None
    counts = np.nansum([column.numbers[positions] for column in found], axis=1 - points.side)
    inside = ratio(counts, counts.sum())[None]
    overall = others.mass[None] / others.mass.sum()
    return Profiles(
        keys=others.categories.keys,
        labels=others.categories.labels,
        is_share=np.ones(len(counts), bool),
        contrast=Contrast(
            inside=inside,
            overall=overall,
            excess=(inside - overall) / np.sqrt(overall),
            test_values=np.full(inside.shape, np.nan),
        ),
    )


def _answers(data: CaseData, categories: Categories) -> list[Sentence] | None:
    """The cases that gave any of these answers to one question, by the other variables."""
    owners = set(categories.owners)
    variable = next((one for one in data.variables if owners == {one.column.key}), None)
    others = [one for one in data.variables if one is not variable]
    if variable is None or variable.codes is None or not others:
        return None
    keys = variable.column.levels()[1]
    is_chosen = np.isin(keys, categories.keys)
    # The one category that is no level of its variable is that of the missing answers.
    has_missing = is_chosen.sum() < len(categories)
    is_member = np.append(is_chosen, has_missing)[variable.codes(data.rows)]
    share = data.weights[is_member].sum() / data.weights.sum()
    size = Sentence(f"{counted(int(is_member.sum()), 'case')}, {share:.0%} of all.")
    return [size, *_compared(case_profiles(data, others, (~is_member).astype(int), 2), "")]


def _one_case(data: CaseData, row: int) -> list[Sentence]:
    """One case allows no test, so its most unusual values are given."""
    everyone = case_profiles(data, data.variables, np.zeros(len(data.rows), int), 1)
    overall = dict(zip(everyone.keys, everyone.contrast.overall[0], strict=True))
    answers: list[tuple[float, str, str]] = []
    values: list[tuple[float, str, str]] = []
    for variable in data.variables:
        column = variable.column
        if variable.codes:
            level = variable.codes(np.array([row]))[0]
            if level >= 0 and variable.role != "left out":
                key = column.levels()[1][level]
                share = overall.get(key, 0.0)
                label = in_quotes(f"{variable.label}={column.text(row)}")
                answers.append((share, key, f"{label} ({share:.0%} of all)"))
        elif deviate := _deviate(data, column.numbers, row):
            value, mean = distinctly(column.numbers[row], overall[column.key])
            values.append((deviate, column.key, f"{in_quotes(variable.label)} ({value}, mean {mean})"))
    lists = {
        "Furthest above the mean": sorted((one for one in values if one[0] > 0), reverse=True),
        "Furthest below the mean": sorted(one for one in values if one[0] < 0),
        "Its rarest answers": sorted(answers),
    }
    return [_listing(opening, found[:MAX_TRAITS]) for opening, found in lists.items() if found]


def _listing(opening: str, found: list[tuple[float, str, str]]) -> Sentence:
    """Each has a size, a key and its words."""
    return listing(opening, [text for *_, text in found], keys=[key for _, key, _ in found])


def _deviate(data: CaseData, numbers: Floats, row: int) -> float:
    """In standard deviations from the mean; 0 if unknown."""
    values = numbers[data.rows]
    known = ~np.isnan(values)
    if np.isnan(numbers[row]) or not known.any():
        return 0.0
    mean = np.average(values[known], weights=data.weights[known])
    variance = np.average((values[known] - mean) ** 2, weights=data.weights[known])
    return float(ratio(numbers[row] - mean, np.sqrt(variance), 0))


def _correlates(result: Result, data: CaseData, variable: Variable) -> list[Sentence]:
    quantifications = result.part(Quantifications)
    scores = quantifications.transformed() if quantifications else {}
    own = _numbers(variable, data.rows, scores)
    known = ~np.isnan(own)
    mass = data.weights[known] / data.weights[known].sum()
    found = []
    for other in data.variables:
        is_scored = other.column.key in scores or (other.role == "active" and other.column.is_ordered)
        if other is variable or (other.codes and not is_scored):
            continue
        relation = number_relation(_numbers(other, data.rows[known], scores), own[known, None], mass, mass**2)
        value = float(relation.correlation[0])
        if abs(value) >= LEAST_CORRELATION:
            found.append((value, other.column.key, f"{in_quotes(other.label)} (r\u00a0{signed(value, 2)})"))
    lists = {
        "Rises most with": sorted((one for one in found if one[0] > 0), reverse=True),
        "Falls most with": sorted(one for one in found if one[0] < 0),
    }
    sentences = [_listing(opening, own[:MAX_TRAITS]) for opening, own in lists.items() if own]
    return sentences or [Sentence(f"No other measurement has a correlation of {LEAST_CORRELATION} with it.")]


def _numbers(variable: Variable, rows: Ints, scores: Mapping[str, Floats]) -> Floats:
    """Categories have the `scores` that the analysis gave them, or else their order."""
    if variable.column.key in scores:
        return scores[variable.column.key][rows]
    if variable.codes is None:
        return variable.column.numbers[rows]
    ranks = np.cumsum(~variable.column.missing_levels)
    return np.append(ranks, np.nan)[variable.codes(rows)]


def _neighbours(result: Result, mask: Mask) -> list[Sentence] | None:
    from scipy.spatial.distance import squareform

    if mask.sum() > 1:
        return None
    given = squareform(result.required(Distances).given)[mask.argmax()]
    order = np.argsort(given, kind="stable")
    order = order[~mask[order] & ~np.isnan(given[order])]
    count = min(MAX_TRAITS, max(len(order) // 2, 1))
    sentences = []
    for opening, positions in (("Nearest", order[:count]), ("Furthest", order[::-1][:count])):
        objects = result.active[0].categories.take(positions)
        sentences.append(
            listing(f"{opening} in the data", [*map(in_quotes, objects.labels)], keys=objects.keys)
        )
    return sentences
