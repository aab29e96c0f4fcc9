"""The view in three dimensions, and the profile triangle."""

import numpy as np
import pytest
from scipy.spatial.distance import pdist

from cadesk.figures.catalogue import figure_kinds
from cadesk.figures.description import Markers, Segments
from cadesk.figures.looks import PointLook
from cadesk.figures.view import View
from tests.support import example, frame, labelled, project_of, solved, tie

BREAKFAST = solved(example("Breakfast"))
SEATS = frame("parliament")


def figure(result, key, **view):
    return next(kind for kind in figure_kinds(result) if kind.key == key).figure(result, View(**view))


def markers(drawn, keys):
    return next(one for one in drawn.layers if isinstance(one, Markers) and list(one.keys) == list(keys))


def places(drawn, points):
    return markers(drawn, points.categories.keys).xy


@pytest.mark.parametrize(
    ("azimuth", "elevation", "axes", "signs"),
    [(0, 0, [0, 1], [1, 1]), (90, 0, [2, 1], [1, 1]), (0, 90, [0, 2], [1, -1])],
)
def test_seen_along_an_axis_it_is_the_map_of_the_other_two(azimuth, elevation, axes, signs):
    drawn = figure(BREAKFAST, "space", azimuth=azimuth, elevation=elevation, scaling="row_principal")
    rows, columns = BREAKFAST.active
    np.testing.assert_allclose(places(drawn, rows), rows.principal[:, axes] * signs, atol=1e-12)
    np.testing.assert_allclose(places(drawn, columns), columns.standard[:, axes] * signs, atol=1e-12)


def test_turning_keeps_the_size_and_everything_in_view():
    rows = BREAKFAST.active[0]
    sizes = []
    for azimuth in range(-180, 180, 45):
        drawn = figure(BREAKFAST, "space", azimuth=azimuth)
        low, high = np.transpose(drawn.ranges)
        assert ((low < places(drawn, rows)) & (places(drawn, rows) < high)).all()
        assert (pdist(places(drawn, rows)) <= pdist(rows.principal[:, :3]) + 1e-12).all()
        sizes.append(high - low)
    np.testing.assert_allclose(sizes, [sizes[0]] * len(sizes))


def test_it_says_what_its_three_axes_hold_and_never_shows_one_twice():
    drawn = figure(BREAKFAST, "space", x_axis=3, y_axis=4)
    assert f"hold {BREAKFAST.percent[[2, 3, 0]].sum():.1f}% of the total inertia" in drawn.caption
    rows = BREAKFAST.active[0]
    assert f"Axis 1: {rows.principal[0, 0]:.3f}" in markers(drawn, rows.categories.keys).tip(0)


def test_a_hidden_point_takes_its_line_to_the_floor_with_it():
    def line_count(**view):
        layers = figure(BREAKFAST, "space", **view).layers
        return sum(len(layer.start) for layer in layers if isinstance(layer, Segments))

    hidden = {BREAKFAST.active[0].categories.keys[0]: PointLook(hidden=True)}
    assert line_count(points=hidden) == line_count() - 1


@pytest.mark.parametrize("side", [0, 1])
def test_a_profile_is_the_weighted_mean_of_the_corners(side):
    result = solved(project_of((SEATS.T if side else SEATS).to_csv()))
    drawn = figure(result, "triangle")
    corners = places(drawn, result.active[1 - side])
    assert pdist(corners) == pytest.approx([np.sqrt(2)] * 3)
    profiles = SEATS.div(SEATS.sum(axis=1), axis=0).to_numpy()
    np.testing.assert_allclose(places(drawn, result.active[side]), profiles @ corners, atol=1e-12)
    assert "Other: 52.0%" in markers(drawn, result.active[side].categories.keys).tip(2)


def test_the_stretched_triangle_is_the_row_principal_map():
    result = solved(project_of(SEATS.to_csv()))
    rows, columns = result.active
    drawn = figure(result, "triangle", stretch_triangle=True)
    ours = np.vstack([places(drawn, rows), places(drawn, columns), [0, 0]])
    np.testing.assert_allclose(pdist(ours), pdist([*rows.principal, *columns.standard, [0, 0]]), atol=1e-9)


def test_a_subset_of_three_columns_has_no_triangle():
    result = solved(project_of(subset_columns=["A", "B", "C"]))
    assert "triangle" not in [kind.key for kind in figure_kinds(result)]


def test_one_score_as_row_and_column_is_named_once():
    counts = labelled(np.random.default_rng(0).integers(5, 20, (4, 4)) + 90 * np.eye(4))
    text = counts.set_axis(counts.index, axis=1).to_csv()
    result = solved(project_of(text, row_constraints=[{"kind": "same_score"}, tie("r0", "r1")]))
    layers = (layer for layer in figure(result, "map").layers if isinstance(layer, Markers))
    assert [label for layer in layers for label in layer.labels if label] == ["r0, r1", "r2", "r3"]
