"""The kinds of figure. Each says from the result alone whether it applies, and which options it has."""

from functools import partial

import numpy as np

from cadesk.figures import view_options as options
from cadesk.figures.kind import MAP, FigureKind
from cadesk.figures.maps.map import biplot, map_figure, stars
from cadesk.figures.maps.space import space_figure
from cadesk.figures.maps.triangle import has_triangle, triangle
from cadesk.figures.plots import (
    changes,
    charts,
    curves,
    departures,
    levels,
    parallel,
    profiles,
    scatters,
    seriation,
    variable_sets,
)
from cadesk.figures.plots.variation import variation_diagram
from cadesk.results.parts.answers import Answers
from cadesk.results.parts.axis_table import axis_table
from cadesk.results.parts.cells import Cells
from cadesk.results.parts.changes import Changes
from cadesk.results.parts.clusters import Clusters
from cadesk.results.parts.distances import Distances
from cadesk.results.parts.overlay import Overlay
from cadesk.results.parts.own_centroids import OwnCentroids
from cadesk.results.parts.parallel import ParallelAnalysis
from cadesk.results.parts.scale import ScoringTables
from cadesk.results.parts.score_pair import ScorePair
from cadesk.results.parts.seriation import Seriation
from cadesk.results.parts.split import Split
from cadesk.results.parts.variable_sets import VariableSets
from cadesk.results.parts.variation import Variation
from cadesk.results.points import Loadings
from cadesk.results.result import Result

MAX_STAR_LINES = 20_000
MAX_CURVE_POINTS = 5000


def _has_axes(result: Result) -> bool:
    return result.axis_count > 0 and bool(result.geometry.scalings)


def _has_shares(result: Result) -> bool:
    return _has_axes(result) and result.geometry.lengths is None


def _has_vectors(result: Result) -> bool:
    return isinstance(result.active[-1], Loadings)


def _has_answers(result: Result) -> bool:
    return _has_axes(result) and bool(result.active[-1].categories.owners)


def _has_other_ratios(result: Result) -> bool:
    """Whether the correlation ratios differ from the discrimination measures."""
    if not _has_answers(result):
        return False
    return not np.allclose(
        axis_table(result, "discrimination").values, axis_table(result, "axis_description").values
    )


def _has_score_curves(result: Result, side: int) -> bool:
    has_counts = _has_axes(result) and result.part(Cells) is not None
    return has_counts and len(result.active[side].categories) <= MAX_CURVE_POINTS


FIGURES = (
    FigureKind(
        MAP,
        "Map",
        applies=lambda r: _has_axes(r) and not _has_vectors(r),
        build=map_figure,
        options=options.MAP,
        projects=True,
    ),
    FigureKind(
        "changes",
        "Changes",
        applies=lambda r: r.part(Changes),
        build=changes.change_map,
        options=(*options.TWO_AXES, options.SIDES, options.LABELS),
        page="change",
    ),
    FigureKind(
        "ranked_changes",
        "Ranked changes",
        applies=lambda r: r.part(Changes),
        build=changes.ranked_changes,
        options=(options.SIDES,),
        page="change",
    ),
    FigureKind(
        "biplot",
        "Biplot",
        applies=lambda r: _has_vectors(r) and r.side(0),
        build=biplot,
        options=options.BIPLOT,
        projects=True,
    ),
    FigureKind(
        "space",
        "3D",
        applies=lambda r: _has_axes(r) and r.shown.axis_count > 2 and r.side(0),
        build=space_figure,
        options=options.SPACE,
        turns=True,
        page="more-views#three-dimensions",
    ),
    FigureKind(
        "triangle",
        "Triangle",
        applies=has_triangle,
        build=triangle,
        options=options.TRIANGLE,
        page="more-views#the-profile-triangle",
    ),
    FigureKind(
        "stages",
        "Stages",
        applies=lambda r: r.part(ScoringTables),
        build=curves.stage_curves,
        options=options.STAGES,
    ),
    FigureKind(
        "circle",
        "Correlations",
        applies=lambda r: _has_axes(r) and scatters.has_correlations(r),
        build=scatters.correlation_circle,
        options=(*options.TWO_AXES, options.LABELS),
    ),
    FigureKind(
        "variation",
        "Variation",
        applies=lambda r: r.part(Variation),
        build=variation_diagram,
        page="sites#dividing-the-variation",
    ),
    FigureKind(
        "transformations",
        "Transformations",
        applies=levels.has_scores,
        build=levels.transformations,
        options=(levels.VARIABLE,),
        page="levels#how-to-read-it",
    ),
    FigureKind(
        "category_lines",
        "Category lines",
        applies=levels.has_scores,
        build=levels.category_lines,
        options=(*options.TWO_AXES, levels.VARIABLE, options.LABELS),
        page="levels#how-to-read-it",
    ),
    FigureKind("gains", "Gains", applies=levels.has_scores, build=levels.gains, page="levels#how-to-read-it"),
    FigureKind(
        "sets",
        "Sets",
        applies=lambda r: r.part(VariableSets),
        build=variable_sets.set_shares,
        page="sets#how-to-read-it",
    ),
    FigureKind(
        "partial_points",
        "Partial points",
        applies=variable_sets.has_partial_points,
        build=variable_sets.partial_points,
        options=(*options.TWO_AXES, options.LABELS),
        page="sets#how-to-read-it",
    ),
    FigureKind(
        "overlay",
        "Overlay",
        applies=lambda r: r.part(Overlay),
        build=scatters.overlay,
        options=(*options.TWO_AXES, options.LABELS),
        page="pca#overlaying-two-solutions",
    ),
    FigureKind(
        "tree", "Tree", applies=lambda r: r.part(Clusters), build=charts.dendrogram, page="reading#clusters"
    ),
    FigureKind(
        "profiles",
        "Profiles",
        applies=profiles.has_profiles,
        build=profiles.cluster_profiles,
        page="reading#clusters",
    ),
    FigureKind(
        "ranks",
        "Ranks",
        applies=lambda r: _has_axes(r) and r.part(Answers) and r.required(Answers).ranks is not None,
        build=scatters.rank_points,
        options=(options.ONE_AXIS,),
    ),
    FigureKind(
        "curves",
        "Curves",
        applies=_has_answers,
        build=curves.quantifications,
        options=options.QUANTIFICATIONS,
    ),
    FigureKind(
        "own_centroids",
        "Own centroids",
        applies=lambda r: r.part(OwnCentroids),
        build=departures.own_centroids,
        options=options.QUANTIFICATIONS,
    ),
    FigureKind(
        "departures",
        "Departures",
        applies=lambda r: r.part(OwnCentroids),
        build=departures.departure_bars,
        options=(options.ONE_AXIS,),
    ),
    FigureKind(
        "stars",
        "Stars",
        applies=lambda r: (
            _has_axes(r) and r.part(Answers) and r.required(Answers).chosen.size <= MAX_STAR_LINES
        ),
        build=stars,
        options=options.STARS,
    ),
    FigureKind(
        "discrimination",
        "Discrimination",
        applies=_has_answers,
        build=partial(scatters.variable_measures, field="discrimination", measure="Discrimination"),
        options=options.TWO_AXES,
    ),
    FigureKind(
        "ratios",
        "Correlation ratios",
        applies=_has_other_ratios,
        build=partial(scatters.variable_measures, field="axis_description", measure="Correlation ratio η²"),
        options=options.TWO_AXES,
    ),
    FigureKind("shepard", "Shepard", applies=lambda r: r.part(Distances), build=scatters.shepard),
    FigureKind("stress", "Stress", applies=lambda r: r.part(Distances), build=scatters.stress_shares),
    FigureKind(
        "disagreement",
        "Disagreement",
        applies=lambda r: r.part(ScoringTables),
        build=scatters.disagreement,
        options=(options.COMPONENT,),
    ),
    FigureKind(
        "two_scores",
        "Score by score",
        applies=lambda r: r.part(ScorePair),
        build=partial(scatters.two_scales, of_scores=True),
    ),
    FigureKind(
        "two_disagreements",
        "Both disagreements",
        applies=lambda r: r.part(ScorePair),
        build=partial(scatters.two_scales, of_scores=False),
    ),
    FigureKind("scree", "Scree", applies=_has_shares, build=charts.scree),
    FigureKind(
        "parallel",
        "Parallel analysis",
        applies=lambda r: r.part(ParallelAnalysis),
        build=parallel.eigenvalues_against_chance,
        page="pca#how-many-axes",
    ),
    FigureKind(
        "split", "Split", applies=lambda r: r.part(Split) and r.geometry.total, build=charts.inertia_split
    ),
    FigureKind(
        "contributions",
        "Contributions",
        applies=_has_shares,
        build=charts.contributions,
        options=(options.ONE_AXIS,),
    ),
    FigureKind(
        "row_scores",
        "Row scores",
        applies=partial(_has_score_curves, side=0),
        build=partial(curves.score_curves, side=0),
        options=(options.ONE_AXIS, options.JOIN_SCORES),
    ),
    FigureKind(
        "column_scores",
        "Column scores",
        applies=partial(_has_score_curves, side=1),
        build=partial(curves.score_curves, side=1),
        options=(options.ONE_AXIS, options.JOIN_SCORES),
    ),
    FigureKind("residuals", "Residuals", applies=lambda r: r.part(Cells), build=charts.residuals),
    FigureKind(
        "ordered",
        "Ordered",
        applies=lambda r: _has_axes(r) and r.part(Seriation),
        build=seriation.ordered_table,
        options=(options.ONE_AXIS, seriation.STYLE),
        page="sites#seriation",
    ),
    FigureKind(
        "centroids",
        "Centroids",
        applies=lambda r: _has_axes(r) and r.part(Cells) and r.required(Cells).model != "independence",
        build=charts.centroids,
        options=options.TWO_AXES,
    ),
    FigureKind(
        "matrix",
        "All pairs",
        applies=lambda r: _has_axes(r) and r.shown.axis_count > 2,
        build=scatters.scatter_matrix,
        options=(options.SIDES, options.GROUPS),
    ),
)


def figure_kinds(result: Result) -> list[FigureKind]:
    return [kind for kind in FIGURES if kind.applies(result)]
