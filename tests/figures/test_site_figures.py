"""What the ordered table and the variation diagram draw."""

import numpy as np
import pytest

from cadesk.figures.description import Markers
from cadesk.figures.plots.seriation import ordered_table
from cadesk.figures.plots.variation import variation_diagram
from cadesk.figures.view import View
from cadesk.results.parts.variation import Variation
from tests.meadow import PLANTS
from tests.support import example, project_of, solved

RESULT = solved(project_of(PLANTS.to_csv(), transform="log"))


def in_order(figure):
    return PLANTS.loc[
        [label for _, label in figure.y.ticks], [label for _, label in figure.x.ticks]
    ].to_numpy()


def sizes(figure, low, high):
    """Of the bar in each cell, between two of its sides."""
    drawn = np.zeros(PLANTS.shape)
    for boxes in (layer.boxes for layer in figure.layers if hasattr(layer, "boxes")):
        columns, rows = np.rint((boxes[:, :2] + boxes[:, 2:]) / 2).astype(int).T
        drawn[-rows, columns] = boxes[:, high] - boxes[:, low]
    return drawn / drawn.max()


@pytest.mark.parametrize("axis", [1, 3])
def test_a_bertin_bar_is_the_cell_as_typed_over_the_largest_of_its_column(axis):
    figure = ordered_table(RESULT, View(x_axis=axis))
    counts = in_order(figure)
    np.testing.assert_allclose(sizes(figure, 1, 3), counts / counts.max(axis=0), atol=0.06)
    assert ((sizes(figure, 1, 3) > 0) == (counts > 0)).all()
    rows = RESULT.points["rows"]
    assert figure.y.ticks[0][1] == rows.categories.labels[rows.standard[:, axis - 1].argmin()]


def test_a_battleship_is_as_wide_as_its_share_of_the_row():
    figure = ordered_table(RESULT, View(seriation="battleship"))
    counts = in_order(figure)
    shares = counts / counts.sum(axis=1, keepdims=True)
    np.testing.assert_allclose(sizes(figure, 0, 2), shares / shares.max(), atol=0.06)
    assert f"The widest is {shares.max():.0%}" in figure.caption


def test_flipping_the_axis_reverses_the_order():
    forwards, backwards = (in_order(ordered_table(one, View())) for one in (RESULT, RESULT.flipped([0])))
    assert (forwards == backwards[::-1, ::-1]).all()


def test_each_fraction_is_written_inside_just_the_circles_that_share_it():
    project = example("Meadow survey (synthetic)")
    result = solved(project, project.analyses[2])
    figure = variation_diagram(result, View())
    centres = np.array(
        [layer.corners[0].mean(axis=0) for layer in figure.layers if getattr(layer, "filled", 0)]
    )
    (texts,) = (layer for layer in figure.layers if isinstance(layer, Markers) and layer.labels)
    shared = result.required(Variation).fractions().shared
    assert len(texts.labels) == 7
    for place, text in zip(texts.xy, texts.labels, strict=True):
        inside = tuple(np.flatnonzero(np.linalg.norm(centres - place, axis=1) < 1).tolist())
        assert float(text.rstrip("%").replace("−", "-")) == pytest.approx(100 * shared[inside], abs=0.05)
