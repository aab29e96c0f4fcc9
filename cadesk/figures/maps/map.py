"""The map: two axes at equal units, or one axis with a lane for each side."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from cadesk.analyses.inputs.respondents.sides import lower_poles
from cadesk.base.changes import changed
from cadesk.figures.description import Axis, Figure, Ink, Layer, Listed, Segments
from cadesk.figures.entries import FREE, REGIONS, set_entry
from cadesk.figures.maps import captions, guides
from cadesk.figures.maps.coinciding import have_one_place, named_once
from cadesk.figures.maps.markers import set_markers
from cadesk.figures.maps.placing import Placed, lane_of, place, with_arrows_stretched
from cadesk.figures.maps.scalings import reading, solution_axis
from cadesk.figures.maps.series import SIDE_INKS, Series, series_of, set_ink, set_shape
from cadesk.figures.maps.set_names import set_name
from cadesk.figures.view import View
from cadesk.results.parts.answers import Answers
from cadesk.results.parts.cells import Cells
from cadesk.results.parts.free import free_solution
from cadesk.results.parts.groups import Groupings
from cadesk.results.parts.resampling import has_regions
from cadesk.results.result import Result


def is_square(result: Result) -> bool:
    cells = result.part(Cells)
    return cells is not None and cells.diagonal is not None


def joins_pairs(view: View, result: Result) -> bool:
    """Unasked, only where rows and columns are plainly the same categories, as in a migration table."""
    cells = result.part(Cells)
    if cells is None or cells.diagonal is None:
        return False
    if view.join_pairs is not None:
        return view.join_pairs
    return cells.diagonal.by_label or not cells.included.diagonal().any()


def map_figure(result: Result, view: View) -> Figure:
    if view.scaling not in result.geometry.scalings:
        view = changed(view, scaling=result.geometry.scalings[0])
    if view.scaling == "principal" and have_one_place(result, view):
        return _map(result, view, "Both principal. Each category has one place, as a row and as a column.")
    return _map(
        result, view, result.words.reading or captions.with_names(reading(result, view.scaling), result, view)
    )


def biplot(result: Result, view: View) -> Figure:
    if view.standard_scores:
        view = changed(view, scaling="column_principal")
        how_to_read = "Standardised scores, and loadings as arrows. Project cases on an arrow."
    else:
        view = changed(view, scaling="row_principal")
        how_to_read = "Scores, and eigenvectors as arrows. Project cases on an arrow."
    if "categories" in result.points:
        how_to_read += " A category lies at the mean of its cases."
    return _map(result.shown, view, how_to_read)


def stars(result: Result, view: View) -> Figure:
    """Each case joined to its categories, which lie at the mean of their cases unless constrained."""
    answers = result.required(Answers)
    axes = view.axes(result)
    plain = View(
        x_axis=view.x_axis,
        y_axis=view.y_axis,
        scaling="column_principal",
        show="both",
        ghost=False,
        labels=view.labels,
        colour_variables=view.colour_variables,
        colour_categories=view.colour_categories,
    )
    own = replace(result, points={name: result.points[name] for name in ("rows", "columns")})
    own = own.with_parts(Groupings({}))
    figure = _map(
        own, plain, "Lines join each case to its answers. The analysis makes them as short as it can."
    )
    lanes = [lane_of(own, points) for points in own.active]
    cases, categories = (place(own, points, plain, axes, lanes) for points in own.active)
    assert cases is not None and categories is not None
    chosen = answers.variables.mask([view.star_variable] if view.star_variable else [])
    pairs = answers.chosen[chosen] if chosen.any() else answers.chosen
    layers: list[Layer] = []
    for series in series_of(categories, own, plain):
        is_own = np.isin(pairs, series.placed.shown)
        _, case_positions = np.nonzero(is_own)
        lines = np.hstack([cases.xy[case_positions], categories.xy[pairs[is_own]]])
        ends = np.unique(np.round(lines, 9), axis=0)
        layers.append(Segments(ends[:, :2], ends[:, 2:], **series.layer, faint=True))
    return replace(figure, layers=(*layers, *figure.layers))


def _map(result: Result, view: View, how_to_read: str) -> Figure:
    axes = view.axes(result)
    sets = [points for points in result.points.values() if view.shows(result, points)]
    lanes = list(dict.fromkeys(lane_of(result, points) for points in sets))
    placed = list(filter(None, (place(result, points, view, axes, lanes) for points in sets)))
    placed, stretch = with_arrows_stretched(placed, len(axes))
    behind = _lines_between(result, view, placed, axes, lanes)
    markers: list[Layer] = []
    arrows: list[Layer] = []
    parts: list[Series] = []
    sentences = [how_to_read]
    for one in placed:
        own = series_of(one, result, view)
        parts += [series for series in own if series.within]
        markers += set_markers(one, own, view, axes, result)
        sentences += captions.encodings(one, view, result)
        if view.join_categories and one.categories.owners and len(axes) == 2:
            lines, unordered = guides.category_lines(one, own, result)
            behind += lines
            sentences += captions.not_joined(unordered)
        for series in own:
            arrows += guides.arrows(series, view, len(axes))
            for outlines, explanation in _outlines(series, result, view, axes):
                behind += outlines
                sentences.append(explanation)
    sentences += captions.remarks(result, view, placed, stretch)
    if len(placed) < len(sets):
        sentences.append("Columns without mass have no place in this scaling.")
    return Figure(
        solution_axis(result, axes[0]),
        solution_axis(result, axes[1]) if len(axes) == 2 else _lane_axis(lanes),
        layers=(*behind, *named_once(markers, result, view), *arrows),
        caption=" ".join(dict.fromkeys(sentences)),
        label_order="contribution" if result.geometry.lengths is None else "",
        equal_units=len(axes) == 2,
        listed=tuple(listed_sets(result, view, parts)),
    )


def listed_sets(result: Result, view: View, parts: list[Series]) -> Iterator[Listed]:
    for points in result.points.values():
        entry = set_entry(result, points)
        yield Listed(
            entry=entry,
            name=set_name(result, points),
            ink=set_ink(points, result, view),
            shape=set_shape(points),
            hollow=points.role in ("supplementary", "projected"),
            is_shown=view.shows(result, points),
        )
        for part in parts:
            if part.within == (entry,):
                yield Listed(
                    entry=part.entry,
                    name=part.name,
                    ink=part.ink,
                    within=entry,
                    shape=part.shape,
                    hollow=points.role == "supplementary",
                )
    if has_regions(result):
        yield Listed(
            entry=REGIONS, name="Confidence regions", ink=Ink.MUTED, is_shown=view.shows_confidence(result)
        )
    if free_solution(result) and not result.fit.is_residual:
        yield Listed(entry=FREE, name="Without constraints", ink=Ink.MUTED, is_shown=view.shows_ghost(result))


def _lane_axis(lanes: list[str]) -> Axis:
    ticks = [(-float(at), lane) for at, lane in enumerate(lanes)]
    return Axis(ticks=ticks, limits=(0.45 - max(len(lanes), 1), 0.65))


def _outlines(series: Series, result: Result, view: View, axes: list[int]) -> list[tuple[list[Layer], str]]:
    """Each kind that the series has, with its sentence for the caption."""
    kinds = []
    is_outlined = series.is_group and len(axes) == 2
    if view.hulls and is_outlined:
        kinds.append((guides.hull(series), "Hulls enclose each group."))
    if view.spiders and is_outlined:
        kinds.append((guides.spider(series), "Lines meet at the centre of each group."))
    if view.ellipses and is_outlined:
        kinds.append(
            (guides.concentration(series), "Open ellipses reach two standard deviations of each group.")
        )
    if view.shows_confidence(result):
        kinds.append((guides.confidence(series, result, view, axes), "Shaded: 95% bootstrap regions."))
    return [(outlines, explanation) for outlines, explanation in kinds if outlines]


def _lines_between(
    result: Result, view: View, placed: list[Placed], axes: list[int], lanes: list[str]
) -> list[Layer]:
    layers: list[Layer] = []
    active = {one.points.side: one for one in placed if one.points.role == "active"}
    free = free_solution(result)
    cells = result.part(Cells)
    if free and view.shows_ghost(result) and max(axes) < free.axis_count and not result.fit.is_residual:
        for one in active.values():
            if not one.points.are_cases:
                layers += guides.ghost(free, one, view, axes, lanes)
    if cells and cells.diagonal and joins_pairs(view, result) and len(active) == 2:
        partner = dict(cells.diagonal.cells)
        rows, columns = active[0], active[1]
        partners = [partner.get(key, "") for key in rows.categories.keys]
        layers.append(guides.links(rows, partners, columns, Ink.MUTED))
    for one in active.values():
        if poles := lower_poles(one.categories):
            layers.append(guides.links(one, poles, one, SIDE_INKS[one.points.side]))
    for one in placed:
        if one.points.role == "projected" and (own := active.get(one.points.side)):
            layers.append(guides.links(own, own.categories.keys, one, SIDE_INKS[one.points.side]))
    if view.project_on and len(axes) == 2:
        layers += guides.projections(placed, view.project_on)
    return layers
