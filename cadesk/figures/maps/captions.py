"""The sentences under a map that say what its marks mean, and what it leaves out."""

import re
from collections.abc import Iterator

from cadesk.base.messages import counted
from cadesk.figures.entries import set_entry
from cadesk.figures.maps.markers import has_enough_shapes, shape_grouping, size_sentence, size_variable
from cadesk.figures.maps.placing import Placed
from cadesk.figures.maps.set_names import set_name
from cadesk.figures.maps.triplots import is_triplot
from cadesk.figures.view import View
from cadesk.results.parts.resampling import resampling_of
from cadesk.results.points import SIDE_NAMES, Loadings
from cadesk.results.result import Result


def with_names(how_to_read: str, result: Result, view: View) -> str:
    """The first mention of rows and of columns gets the name that the legend has for them."""
    mentioned = re.compile(r"\b(rows|columns)\b(?![’)])")
    names = {
        SIDE_NAMES[points.side]: view.entry_names.get(set_entry(result, points)) or set_name(result, points)
        for points in result.active
    }

    def named(mention: re.Match[str]) -> str:
        side = mention[0]
        name = names.pop(side, side)
        return side if name.casefold() == side else f"{side} ({name})"

    return mentioned.sub(named, how_to_read)


def encodings(one: Placed, view: View, result: Result) -> Iterator[str]:
    colouring = view.grouping(result, one.points.side) if one.points.role == "active" else None
    if colouring and colouring.title:
        yield f"Colour: {colouring.title}."
    shaping = shape_grouping(one, view, result)
    if shaping and not has_enough_shapes(shaping):
        yield f"There are not enough shapes for {counted(len(shaping.keys), 'group')}."
    elif shaping and shaping.title:
        yield f"Shape: {shaping.title}."
    if variable := size_variable(one, view, result):
        yield size_sentence(variable)
    elif view.size_by_mass and one.points.mass is not None:
        yield "Size: mass."
    if view.fade:
        yield f"Points fade as their {view.fade} falls."


def not_joined(variable_count: int) -> Iterator[str]:
    if variable_count:
        yield f"Not joined, for want of an order: {counted(variable_count, 'variable')}."


def _kinds_of_site_scores(result: Result, placed: list[Placed]) -> Iterator[str]:
    """A canonical analysis has two, and programs differ in which they draw."""
    if not is_triplot(result) or result.fit.is_residual:
        return
    roles = {one.points.role for one in placed if one.points.side == 0}
    if "active" in roles:
        yield "Rows lie where the covariates put them (LC scores)."
    if "projected" in roles:
        yield "Projected rows lie where their columns put them (WA scores)."


def remarks(result: Result, view: View, placed: list[Placed], stretch: float) -> Iterator[str]:
    resampled = resampling_of(result)
    if view.shows_confidence(result) and resampled and resampled.too_rare:
        yield f"Too rare for a region: {counted(len(resampled.too_rare), 'point')}."
    yield from _kinds_of_site_scores(result, placed)
    has_correlations = any(one.points.role == "arrow" for one in placed)
    if has_correlations and any(isinstance(one.points, Loadings) for one in placed):
        yield f"Loadings are stretched ×\u00a0{stretch:g}. The other arrows are correlations with the axes."
    elif has_correlations:
        yield "Arrows are correlations with the axes, all stretched alike."
    elif stretch != 1:
        yield f"Arrows are stretched ×\u00a0{stretch:g}."
    total = sum(len(one.points.categories) for one in placed)
    filtered = total - sum(len(one.shown) for one in placed)
    if filtered and (view.min_quality or view.min_contribution):
        least = {"quality": view.min_quality, "contribution": view.min_contribution}
        reasons = " or ".join(
            f"a {measure} under {percent}%" for measure, percent in least.items() if percent
        )
        yield f"Filtered out, for {reasons}: {filtered:,} of {counted(total, 'point')}."
