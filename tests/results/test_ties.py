"""Among equals, the words name the same points on every computer, whatever the last bits of the numbers."""

from dataclasses import replace

import numpy as np

from cadesk.analyses.pipeline import solve_fully
from cadesk.project.examples import examples
from cadesk.results.as_json import as_json


def summary_with_noise(seed):
    project = next(example for example in examples() if example.file == "odours.csv").project()
    analysis = next(one for one in project.analyses if one.name == "Rankings on one scale")
    result = solve_fully(analysis.spec, project.context(analysis))
    random = np.random.default_rng(seed)
    points = {
        name: replace(one, standard=one.standard * random.normal(1, 1e-15, one.standard.shape))
        for name, one in result.points.items()
    }
    return as_json(replace(result, points=points))["summary"]


def test_judges_who_ranked_alike_are_named_in_one_order():
    assert summary_with_noise(1) == summary_with_noise(2)
