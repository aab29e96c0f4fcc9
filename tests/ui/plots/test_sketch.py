"""A slow fit shows its map while it converges."""

import threading

import numpy as np
import pytest
from scipy.spatial.distance import pdist

from cadesk.analyses.base.sketch import sketching
from cadesk.figures.maps.sketch import UNFINISHED
from cadesk.ui.session import solving
from tests.benchmarks import data
from tests.support import project_of

NUMBERS = data.survey(60, 6).apply(lambda column: column.cat.codes + 1).rename("case{}".format).to_csv()
STRESS = {"method": "mds", "fit": "stress", "level": "ordinal"}
ORDINAL = {"method": "pca", "levels": {f"q{at}": "ordinal" for at in range(1, 7)}}


@pytest.fixture
def rounds(monkeypatch):
    """The fit waits after each sketch until this is released."""
    gate = threading.Semaphore(0)
    solve_fully = solving.solve_fully

    def in_steps(spec, context, show_sketch):
        def show_and_wait(sketch):
            show_sketch(sketch)
            while not gate.acquire(timeout=0.005):
                context.progress(0.5)

        return solve_fully(spec, context, show_sketch=show_and_wait)

    return gate, lambda: monkeypatch.setattr(solving, "solve_fully", in_steps)


def held_fit(start, qtbot, rounds, spec):
    user = start(project_of(NUMBERS, **spec))
    cover = user.window.panes.plots.sketch
    assert not cover.isVisible()
    rounds[1]()
    user.is_patient = False
    user.cell(0, 1)
    user.type("9\n")
    qtbot.waitUntil(cover.isVisible)
    return user, cover


@pytest.mark.parametrize(("spec", "points"), [(STRESS, 60), (ORDINAL, 6)])
def test_the_map_moves_while_it_is_fitted_and_then_gives_way(start, qtbot, rounds, spec, points):
    user, cover = held_fit(start, qtbot, rounds, spec)
    first = cover.figure
    assert first.title == UNFINISHED and first.layers[0].xy.shape == (points, 2)
    assert cover.size() == user.window.panes.plots.view.size() and user.session.report() is None
    picture = cover.grab().toImage()
    rounds[0].release(2)
    qtbot.waitUntil(lambda: cover.figure is not first)
    assert cover.grab().toImage() != picture
    rounds[0].release(10_000)
    qtbot.waitUntil(lambda: user.session.is_current, timeout=30_000)
    assert not cover.isVisible()


def test_cancel_takes_the_sketch_away(start, qtbot, rounds):
    user, cover = held_fit(start, qtbot, rounds, STRESS)
    qtbot.waitUntil(lambda: user.session.worker.can_cancel)
    user.click("Cancel")
    assert not cover.isVisible() and user.session.sketch is None


def test_a_sketch_keeps_its_distances_and_faces_the_one_before():
    shown = []
    watch = sketching(shown.append, list("abcde"), side=0)
    points = np.random.default_rng(0).normal(size=(5, 2))
    watch(points)
    watch(points[:, ::-1])
    assert shown[1].points == pytest.approx(shown[0].points)
    assert pdist(shown[1].points) == pytest.approx(pdist(points))
