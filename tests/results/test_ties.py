"""Among equals, the words name the same points on every computer, whatever the last bits of the numbers."""

from dataclasses import replace

import numpy as np
import pytest

from cadesk.analyses.pipeline import solve_fully
from cadesk.project.examples import examples
from cadesk.results.as_json import as_json


def summary_with_noise(file, name, seed):
    project = next(example for example in examples() if example.file == file).project()
    analysis = next(one for one in project.analyses if one.name == name)
    result = solve_fully(analysis.spec, project.context(analysis))
    random = np.random.default_rng(seed)
    points = {
        key: replace(one, standard=one.standard * random.normal(1, 1e-15, one.standard.shape))
        for key, one in result.points.items()
    }
    return as_json(replace(result, points=points))["summary"]


@pytest.mark.parametrize(
    ("file", "name"), [("odours.csv", "Rankings on one scale"), ("babies.csv", "By month")]
)
def test_points_with_equal_shares_are_named_in_one_order(file, name):
    assert summary_with_noise(file, name, seed=1) == summary_with_noise(file, name, seed=2)
