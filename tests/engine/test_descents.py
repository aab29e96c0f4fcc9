"""The quasi-Newton fits, against the slower definitions that they stand for."""

import numpy as np
import pytest
from scipy.optimize import isotonic_regression

from cadesk.engine.measurements import varimax as rotating
from cadesk.engine.measurements.distances import pairwise_distances, principal_coordinates, squareform
from cadesk.engine.measurements.stress import StressProblem, minimise_stress

LEVELS = ["ratio", "interval", "ordinal"]


def tied_distances(unit=1.0):
    random = np.random.default_rng(0)
    given = pairwise_distances(random.normal(size=(15, 4))).round(1) * unit
    return given, random.dirichlet(np.full(15, 5))


def fitted(given, mass, level):
    return minimise_stress(StressProblem(given, mass, level), principal_coordinates(given, mass)[1][:, :2])


def test_ties_come_apart_as_the_distances_do_round_after_round():
    given, mass = tied_distances()
    problem = StressProblem(given, mass, "ordinal")
    for distances in np.random.default_rng(1).uniform(size=(3, len(given))) + given:
        order = np.lexsort((distances, given))
        wanted = isotonic_regression(distances[order], weights=problem.weights[order]).x
        assert problem.targets(distances)[order] == pytest.approx(
            wanted / np.sqrt(problem.weights[order] @ wanted**2)
        )


@pytest.mark.parametrize("level", LEVELS)
def test_the_guttman_transform_leaves_the_fit_where_it_is(level):
    given, mass = tied_distances()
    fit = fitted(given, mass, level)
    pulls = squareform(fit.targets / pairwise_distances(fit.points)) * np.outer(mass, mass)
    moved = (pulls.sum(axis=1)[:, None] * fit.points - pulls @ fit.points) / mass[:, None]
    assert fit.converged and moved == pytest.approx(fit.points, abs=1e-4)


@pytest.mark.parametrize("level", LEVELS)
@pytest.mark.parametrize("unit", [1e-30, 1e30])
def test_the_unit_of_the_distances_plays_no_part(level, unit):
    plain = fitted(*tied_distances(), level)
    scaled = fitted(*tied_distances(unit), level)
    assert pairwise_distances(scaled.points) / unit == pytest.approx(
        pairwise_distances(plain.points), abs=1e-4
    )


@pytest.mark.parametrize("traits", [3, 6])
def test_turning_all_axes_at_once_ends_where_turning_pairs_does(traits, monkeypatch):
    random = np.random.default_rng(2)
    simple = np.eye(6)[np.arange(300) % traits] + 0.2 * random.standard_t(4, size=(300, 6))
    loadings = simple @ np.linalg.qr(random.normal(size=(6, 6)))[0]
    at_once = np.abs(loadings @ rotating.varimax(loadings, 5)[0])
    monkeypatch.setattr(rotating, "_MOST_TURNS_BY_PAIRS", np.inf)
    assert at_once == pytest.approx(np.abs(loadings @ rotating.varimax(loadings, 5)[0]), abs=1e-5)
