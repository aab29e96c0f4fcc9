"""The engine's formulas against their definitions, written out the slow way."""

import ast
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest

from cadesk import engine
from cadesk.engine.answers.goldstein import Loss
from cadesk.engine.answers.indicator import Indicator
from cadesk.engine.describing.clustering import ward, ward_losses
from cadesk.engine.measurements.distances import chi_square_distances
from cadesk.engine.measurements.stress import stress_shares
from cadesk.engine.regression import discordant_counts


@pytest.fixture
def random():
    return np.random.default_rng(0)


@pytest.mark.parametrize(
    "path", sorted(Path(engine.__file__).parent.rglob("*.py")), ids=lambda path: path.stem
)
def test_every_public_function_says_what_it_computes(path):
    module = ast.parse(path.read_text(encoding="utf-8"))
    classes = [node for node in module.body if isinstance(node, ast.ClassDef)]
    nodes = [node for scope in (module, *classes) for node in scope.body]
    public = [node for node in nodes if isinstance(node, ast.FunctionDef) and not node.name.startswith("_")]
    functions = [
        node for node in public if not any("property" in ast.unparse(one) for one in node.decorator_list)
    ]
    assert [node.name for node in functions if not ast.get_docstring(node)] == []


def test_chi_square_distances_are_borg_and_groenens_24_3(random):
    counts = random.integers(1, 30, (5, 4)).astype(float)
    profiles = counts / counts.sum(axis=1, keepdims=True)
    average = counts.sum(axis=0) / counts.sum()
    expected = [np.sqrt(((one - other) ** 2 / average).sum()) for one, other in combinations(profiles, 2)]
    np.testing.assert_allclose(chi_square_distances(counts)[0], expected)


def test_each_object_bears_half_the_stress_of_its_pairs():
    targets = np.array([3.0, 4.0, 5.0])
    shares = stress_shares(targets, np.array([2.0, 4.0, 5.0]), np.ones(3))
    np.testing.assert_allclose(shares, [0.5, 0.5, 0])
    assert not stress_shares(targets, targets, np.ones(3)).any()


def test_the_least_ward_loss_is_the_first_merge(random):
    points = random.normal(size=(9, 3))
    mass = random.dirichlet(np.ones(9))
    first, second, losses = ward_losses(points, mass)
    tree = ward(points, mass)
    assert tree.pairs[0].tolist() == [first[losses.argmin()], second[losses.argmin()]]
    assert tree.heights[0] == pytest.approx(losses.min())


def test_discordant_pairs_are_counted_for_both_cases_and_ties_are_not():
    scores = np.array([[1.0, 2.0], [2.0, 1.0], [2.0, 1.0], [3.0, 2.0]])
    assert discordant_counts(scores, 3).tolist() == [2, 1, 1, 0]
    assert discordant_counts(scores, 2) is None


def test_goldsteins_matrices_give_the_disagreement_of_his_definition(random):
    codes = random.integers(3, size=(3, 40)) + np.array([[0], [3], [6]])
    weights = np.array([0.5, 0.3, 0.2])
    loss = Loss(
        indicator=Indicator(codes, 9),
        owners=np.repeat(np.arange(3), 3),
        weights=weights,
        part_of=np.arange(3),
        reweights=False,
        is_stage=np.ones(9, bool),
    )
    scores = random.normal(size=9)
    by_attribute = scores[codes]
    by_subject = weights @ (by_attribute - weights @ by_attribute) ** 2
    np.testing.assert_allclose(loss.disagreements(loss.indicator, scores), by_subject, atol=1e-12)
    assert loss.forms(np.ones(40)).disagreement(scores) == pytest.approx(by_subject.sum())
