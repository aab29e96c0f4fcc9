"""Labels are measured as they are drawn, with Qt's geometry and none of the code that placed them."""

from dataclasses import replace
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from PySide6.QtCore import QLineF, QPointF
from PySide6.QtGui import QPainterPath

from cadesk.analyses.pipeline import solve_fully
from cadesk.figures.catalogue import figure_kinds
from cadesk.figures.description import Markers, Segments
from cadesk.figures.looks import Annotation, LayerLook
from cadesk.figures.styling.styles import with_preset
from cadesk.figures.view import View
from cadesk.project.examples import examples
from cadesk.ui.render import marks
from cadesk.ui.render.picture import Picture
from cadesk.ui.render.style import figure_style
from tests.support import project_of

pytestmark = pytest.mark.usefixtures("qapp")
PAGES = {
    "screen": View(width_mm=204, height_mm=150),
    "low screen": View(width_mm=204, height_mm=95),
    "one column": with_preset(View(), "One column"),
    "two columns": with_preset(View(), "Two columns"),
}


def community(points, seed):
    """Species along two gradients: a dense core, an arch and a few rare ones far out."""
    random = np.random.default_rng(seed)
    sites = random.normal(size=(points // 3, 2))
    optima = random.normal(size=(points - len(sites), 2))
    nearness = np.exp(-((sites[:, None] - optima) ** 2).sum(axis=2) / random.uniform(1, 6, len(optima)))
    counts = random.poisson(nearness * random.lognormal(2, 1, len(optima)))
    counts[random.integers(len(sites), size=len(optima)), np.arange(len(optima))] += 1
    counts[:, 0] += 1
    names = [
        f"{'Carex vulpinoidea var. major'[: random.integers(3, 28)].strip()} {n}" for n in range(len(optima))
    ]
    return pd.DataFrame(counts, [f"S{n}" for n in range(len(sites))], names)


def pictured(project, view, zoom=None):
    result = solve_fully(project.analysis.spec, project.context(project.analysis))
    return Picture.on_its_page(figure_kinds(result)[0].figure(result, view), view, zoom)


def distances(rect, xy):
    across = np.maximum(np.maximum(rect.left() - xy[:, 0], xy[:, 0] - rect.right()), 0)
    down = np.maximum(np.maximum(rect.top() - xy[:, 1], xy[:, 1] - rect.bottom()), 0)
    return np.hypot(across, down)


def enters(line, rect):
    path = QPainterPath(line.p1())
    path.lineTo(line.p2())
    return path.intersects(rect.adjusted(0.2, 0.2, -0.2, -0.2))


def crosses(first, second):
    return first.intersects(second)[0] == QLineF.IntersectionType.BoundedIntersection


def is_radial(line, origin):
    return not 15 < QLineF(origin, line.p1()).angleTo(line) % 180 < 165


def faults(picture):
    drawn = picture.drawn()
    frame = drawn.frame
    layers = [layer for layer in picture.figure.layers if isinstance(layer, Markers)]
    xy = np.vstack([frame.to_pixels(layer.xy) for layer in layers])
    radii = np.concatenate(
        [marks.radii(layer, figure_style(picture.view)) * (layer.shape != "none") for layer in layers]
    )
    arrows = [
        QLineF(*ends)
        for layer in picture.figure.layers
        if isinstance(layer, Segments) and layer.arrows
        for ends in np.hstack([frame.to_pixels(layer.start), frame.to_pixels(layer.end)])
    ]
    found = []
    for label in drawn.labels:
        own = np.array([label.anchor.toTuple()])
        is_other = (np.abs(xy - own).max(axis=1) > 0.5) & frame.holds(xy)
        apart = distances(label.rect, xy[is_other])
        if not frame.rect.contains(label.rect):
            found.append(("cut off", label.text.lines))
        if label.leader is None and (apart <= distances(label.rect, own)).any():
            found.append(("ambiguous", label.text.lines))
        if (apart < radii[is_other]).any() or any(enters(arrow, label.rect) for arrow in arrows):
            found.append(("covers a point or an arrow", label.text.lines))
        if label.leader is not None:
            along = np.linspace(label.leader.p1().toTuple(), label.leader.p2().toTuple(), 60)
            if (np.linalg.norm(along[:, None] - xy[is_other], axis=2) < radii[is_other]).any():
                found.append(("leader crosses a point", label.text.lines))
            if arrows and is_radial(label.leader, QPointF(*frame.to_pixels(np.zeros(2)))):
                found.append(("leader looks like an arrow", label.text.lines))
    for first, second in combinations(drawn.labels, 2):
        if first.rect.intersects(second.rect):
            found.append(("overlap", first.text.lines, second.text.lines))
        if first.leader is not None and second.leader is not None and crosses(first.leader, second.leader):
            found.append(("leaders cross", first.text.lines, second.text.lines))
        for one, other in ((first, second), (second, first)):
            if one.leader is not None and enters(one.leader, other.rect):
                found.append(("leader crosses a label", one.text.lines, other.text.lines))
    return found


@pytest.mark.parametrize("page", PAGES)
@pytest.mark.parametrize("points", [30, 60, 120, 300])
def test_no_label_is_ambiguous_and_nothing_overlaps_or_crosses(points, page):
    for seed in range(3):
        picture = pictured(project_of(community(points, seed).to_csv()), PAGES[page])
        assert faults(picture) == []
        assert len(picture.drawn().labels) >= 10


@pytest.mark.parametrize("page", ["screen", "one column"])
def test_the_rules_hold_beside_arrows_and_when_all_labels_are_asked_for(page):
    project = project_of(
        community(60, 0).to_csv(), method="pca", variables=list(community(60, 0).columns[:12])
    )
    assert faults(pictured(project, PAGES[page])) == []
    everything = {f"set|{side}": LayerLook(labels="all") for side in ("rows", "columns")}
    project = project_of(community(200, 1).to_csv())
    picture = pictured(project, View(layers=everything, width_mm=250, height_mm=180))
    assert faults(picture) == []
    assert len(picture.drawn().labels) > len(
        pictured(project, View(width_mm=250, height_mm=180)).drawn().labels
    )


@pytest.mark.parametrize("example", examples(), ids=lambda example: example.title)
def test_the_examples_are_legible(example):
    project = example.project()
    for analysis in project.analyses:
        picture = pictured(replace(project, selected=analysis.id), analysis.view)
        if picture.figure.axes:
            assert faults(picture) == []


def test_the_measure_finds_a_label_dragged_onto_another():
    project = project_of(community(30, 0).to_csv())
    first, second, *_ = pictured(project, View()).drawn().labels
    offsets = {first.key: (second.anchor - first.anchor).toTuple(), second.key: (0.0, 0.0)}
    assert "overlap" in {
        fault[0] for fault in faults(pictured(project, View(label_offsets={"map": offsets})))
    }


def test_a_large_map_labels_the_points_that_make_its_axes_and_says_so():
    picture = pictured(project_of(community(300, 0).to_csv()), PAGES["screen"])
    drawn = picture.drawn()
    layers = picture.figure.layers
    labelled = [layers[label.layer].priority[label.at] for label in drawn.labels]
    assert min(labelled) > np.median(np.concatenate([layer.priority for layer in layers]))
    assert len(labelled) < 60
    assert f"Labelled: {len(labelled)} of 300 points, by contribution" in drawn.caption
    assert max(label.leader.length() for label in drawn.labels if label.leader is not None) < 40


def test_zooming_in_labels_further_points_and_counts_those_outside():
    project = project_of(community(300, 0).to_csv())
    whole = pictured(project, PAGES["screen"])
    close = pictured(project, PAGES["screen"], zoom=((-0.25, 0.25), (-0.25, 0.25)))
    drawn = close.drawn()
    assert len({label.key for label in drawn.labels} - {label.key for label in whole.drawn().labels}) > 15
    xy = np.vstack([drawn.frame.to_pixels(layer.xy) for layer in close.figure.layers])
    outside = sum(not drawn.frame.rect.contains(QPointF(*place)) for place in xy)
    assert f"Outside this view: {outside} points." in drawn.caption
    assert faults(close) == []


def test_labels_keep_off_the_legend_and_the_users_text():
    view = View(
        legend_places={"map": (0.4, 0.4)},
        annotations={"map": (Annotation(at=(0, -0.4), text="A remark", axes=(0, 1)),)},
    )
    drawn = pictured(project_of(community(60, 2).to_csv()), view).drawn()
    taken = [spot.rect for spot in drawn.spots if spot.text in ("Rows", "Columns", "A remark")]
    assert len(taken) == 3
    assert not any(label.rect.intersects(rect) for label in drawn.labels for rect in taken)


def test_a_long_label_is_wrapped_whole():
    name = "Takes far too long to prepare on a working day"
    drawn = pictured(project_of(f",x,y,z\n{name},30,10,5\nB,10,32,9\nC,4,4,20"), View()).drawn()
    (lines,) = [label.text.lines for label in drawn.labels if len(label.text.lines) > 1]
    assert " ".join(lines) == name
