"""The kinds of figure. Each says from the result alone whether it applies, and which options it has."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from cadesk.analyses.base.options import Option
from cadesk.base.changes import changed
from cadesk.figures import charts, curves, scatters
from cadesk.figures import view_options as options
from cadesk.figures.description import Figure
from cadesk.figures.legend import shown_names
from cadesk.figures.map import biplot, map_figure, stars
from cadesk.figures.view import View
from cadesk.results.parts.answers import Answers
from cadesk.results.parts.axis_table import axis_table
from cadesk.results.parts.cells import Cells
from cadesk.results.parts.clusters import Clusters
from cadesk.results.parts.distances import Distances
from cadesk.results.parts.overlay import Overlay
from cadesk.results.parts.scale import ScoringTables
from cadesk.results.parts.score_pair import ScorePair
from cadesk.results.parts.split import Split
from cadesk.results.points import Loadings
from cadesk.results.result import Result

MAX_STAR_LINES = 20_000
MAX_CURVE_POINTS = 5000
_MAP = "map"


@dataclass(frozen=True)
class FigureKind:
    """`key` is stored in project files; `title` is for people. `projects` means that it draws projections."""

    key: str
    title: str
    applies: Callable[[Result], object]
    build: Callable[[Result, View], Figure]
    options: tuple[Option, ...] = ()
    projects: bool = False
    page: str = ""  # of the manual, if not the method's

    def figure(self, result: Result, view: View) -> Figure:
        """`result` must already carry the view's flips."""
        figure = self.build(result, view)
        return replace(
            figure,
            title=view.title if self.key == _MAP else view.titles.get(self.key, ""),
            caption=figure.caption if view.caption else "",
            offsets=view.label_offsets.get(self.key, {}),
            legend=shown_names(figure, view),
        )

    def titled(self, view: View, title: str) -> View:
        if self.key == _MAP:
            return changed(view, title=title)
        return changed(
            view, titles={key: text for key, text in {**view.titles, self.key: title}.items() if text}
        )


def _has_axes(result: Result) -> bool:
    return result.axis_count > 0 and bool(result.geometry.scalings)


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


def _has_counts(result: Result) -> bool:
    return _has_axes(result) and result.part(Cells) is not None


FIGURES = (
    FigureKind(
        _MAP, "Map", lambda r: _has_axes(r) and not _has_vectors(r), map_figure, options.MAP, projects=True
    ),
    FigureKind(
        "biplot", "Biplot", lambda r: _has_vectors(r) and r.side(0), biplot, options.BIPLOT, projects=True
    ),
    FigureKind("stages", "Stages", lambda r: r.part(ScoringTables), curves.stage_curves, options.STAGES),
    FigureKind(
        "circle",
        "Correlations",
        lambda r: _has_axes(r) and scatters.has_correlations(r),
        scatters.correlation_circle,
        (*options.TWO_AXES, options.LABELS),
    ),
    FigureKind(
        "overlay",
        "Overlay",
        lambda r: r.part(Overlay),
        scatters.overlay,
        (*options.TWO_AXES, options.LABELS),
        page="pca#overlaying-two-solutions",
    ),
    FigureKind("tree", "Tree", lambda r: r.part(Clusters), charts.dendrogram, page="inference#clusters"),
    FigureKind(
        "ranks",
        "Ranks",
        lambda r: _has_axes(r) and r.part(Answers) and r.required(Answers).ranks is not None,
        scatters.rank_points,
        (options.ONE_AXIS,),
    ),
    FigureKind("curves", "Curves", _has_answers, curves.quantifications, options.QUANTIFICATIONS),
    FigureKind(
        "stars",
        "Stars",
        lambda r: _has_axes(r) and r.part(Answers) and r.required(Answers).chosen.size <= MAX_STAR_LINES,
        stars,
        options.STARS,
    ),
    FigureKind(
        "discrimination",
        "Discrimination",
        _has_answers,
        partial(scatters.variable_measures, field="discrimination", measure="Discrimination"),
        options.TWO_AXES,
    ),
    FigureKind(
        "ratios",
        "Correlation ratios",
        _has_other_ratios,
        partial(scatters.variable_measures, field="axis_description", measure="Correlation ratio η²"),
        options.TWO_AXES,
    ),
    FigureKind("shepard", "Shepard", lambda r: r.part(Distances), scatters.shepard),
    FigureKind("stress", "Stress", lambda r: r.part(Distances), scatters.stress_shares),
    FigureKind(
        "disagreement",
        "Disagreement",
        lambda r: r.part(ScoringTables),
        scatters.disagreement,
        (options.COMPONENT,),
    ),
    FigureKind(
        "two_scores",
        "Score by score",
        lambda r: r.part(ScorePair),
        partial(scatters.two_scales, of_scores=True),
    ),
    FigureKind(
        "two_disagreements",
        "Both disagreements",
        lambda r: r.part(ScorePair),
        partial(scatters.two_scales, of_scores=False),
    ),
    FigureKind("scree", "Scree", _has_axes, charts.scree),
    FigureKind("split", "Split", lambda r: r.part(Split) and r.geometry.total, charts.inertia_split),
    FigureKind("contributions", "Contributions", _has_axes, charts.contributions, (options.ONE_AXIS,)),
    *(
        FigureKind(
            f"{name}_scores",
            f"{name.title()} scores",
            lambda r, side=side: _has_counts(r) and len(r.active[side].categories) <= MAX_CURVE_POINTS,  # type: ignore[misc]
            partial(curves.score_curves, side=side),
            (options.ONE_AXIS,),
        )
        for side, name in enumerate(("row", "column"))
    ),
    FigureKind("residuals", "Residuals", lambda r: r.part(Cells), charts.residuals),
    FigureKind(
        "centroids",
        "Centroids",
        lambda r: _has_axes(r) and r.part(Cells) and r.required(Cells).model != "independence",
        charts.centroids,
        options.TWO_AXES,
    ),
    FigureKind(
        "matrix",
        "All pairs",
        lambda r: _has_axes(r) and r.shown.axis_count > 2,
        scatters.scatter_matrix,
        (options.SIDES, options.GROUPS),
    ),
)


def figure_kinds(result: Result) -> list[FigureKind]:
    return [kind for kind in FIGURES if kind.applies(result)]
