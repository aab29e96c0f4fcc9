import numpy as np
import pytest

from cadesk.analyses.pipeline import with_free_solution
from cadesk.figures.description import Markers, Segments
from cadesk.figures.maps.map import map_figure
from cadesk.figures.plots import charts, curves
from cadesk.figures.view import View
from tests.support import COLUMN_FIVE, example, project_of, solved

CRIME = solved(example("Crime rates"))


def layers(figure, kind):
    return [layer for layer in figure.layers if isinstance(layer, kind)]


@pytest.mark.parametrize("scaling", ["row_principal", "column_principal", "square_root"])
def test_in_a_biplot_inner_products_give_the_association(scaling):
    rows, columns = layers(map_figure(CRIME, View(scaling=scaling)), Markers)
    wanted = CRIME.points["rows"].principal[:, :2] @ CRIME.points["columns"].standard[:, :2].T
    np.testing.assert_allclose(rows.xy @ columns.xy.T, wanted, atol=1e-12)


def test_in_the_contribution_biplot_squares_are_contributions():
    columns = layers(map_figure(CRIME, View(scaling="contribution", x_axis=3, y_axis=1)), Markers)[1]
    np.testing.assert_allclose(columns.xy**2, CRIME.points["columns"].contribution[:, [2, 0]])


def test_projections_on_massachusetts_rank_crimes_as_figure_24_9():
    key = CRIME.points["columns"].categories.key("MA", "")
    line, drops = layers(map_figure(CRIME, View(scaling="row_principal", project_on=key)), Segments)
    direction = line.end[0] - line.start[0]
    np.testing.assert_allclose((drops.start - drops.end) @ direction, 0, atol=1e-12)
    ranked = [CRIME.points["rows"].categories.labels[at] for at in np.argsort(drops.end @ direction)]
    assert (set(ranked[:3]), set(ranked[-2:])) == ({"Murder", "Rape", "Assault"}, {"Auto theft", "Robbery"})


def test_a_quality_filter_hides_illinois_alone():
    columns = layers(map_figure(CRIME, View(min_quality=30)), Markers)[1]
    assert set(CRIME.points["columns"].categories.labels) - set(columns.labels) == {"IL"}


def test_one_axis_gets_lanes_a_ghost_and_shared_labels():
    project = project_of(**COLUMN_FIVE)
    spec = project.analysis.spec
    figure = map_figure(with_free_solution(spec, project.context(project.analysis)), View())
    ghost, _, rows, _ = layers(figure, Markers)
    assert [label for _, label in figure.y.ticks] == ["Mental health", "Columns"]
    assert rows.labels == ["Well", "Mild, Moderate", "", "Impaired"]
    assert ghost.xy[:, 0] @ rows.xy[:, 0] > 0


def test_a_square_table_joins_each_categorys_two_points():
    result = solved(project_of(",b,a,c\na,5,9,1\nb,7,2,4\nc,1,3,8"))
    figure = map_figure(result, View())
    np.testing.assert_allclose(layers(figure, Segments)[0].end, layers(figure, Markers)[1].xy[[1, 0, 2]])


def test_without_its_diagonal_a_square_table_is_paired_by_position():
    text = ",P,Q,R,S\na,5,9,1,4\nb,7,2,4,9\nc,1,3,8,2\nd,6,1,5,3"
    assert not layers(map_figure(solved(project_of(text)), View()), Segments)
    figure = map_figure(solved(project_of(text, excluded_cells="diagonal")), View())
    np.testing.assert_allclose(layers(figure, Segments)[0].end, layers(figure, Markers)[1].xy)


def test_leaving_lines_out_never_shifts_the_pairs():
    text = ",P,Q,R,S\na,5,9,1,4\nb,7,2,4,9\nc,1,3,8,2\nd,6,1,5,3"
    result = solved(project_of(text, left_out_rows=["a"], left_out_columns=["S"]))
    figure = map_figure(result, View(join_pairs=True))
    (links,), (rows, columns) = layers(figure, Segments), layers(figure, Markers)
    np.testing.assert_allclose(links.start, rows.xy[:2])  # b and c
    np.testing.assert_allclose(links.end, columns.xy[1:])  # Q and R


def test_marriage_curves_and_centroids():
    result = solved(example("Age at marriage"))
    assert [layer.name for layer in layers(curves.score_curves(result, View(), 0), Markers)] == [
        "Women",
        "Men",
    ]
    arrows = layers(charts.centroids(result, View()), Segments)[0]
    np.testing.assert_allclose(arrows.end - arrows.start, result.points["rows"].principal[:, :2], atol=1e-10)


def test_a_threshold_may_hide_every_point():
    figure = map_figure(CRIME, View(min_contribution=99))
    assert not any(len(layer.xy) for layer in layers(figure, Markers))
    assert np.isfinite(figure.ranges).all()
