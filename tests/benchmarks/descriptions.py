"""By simulation: how often the description of axes and groups finds what is not there."""

import numpy as np
import pandas as pd

from cadesk.engine.describing.profiles import (
    category_relation,
    mean_contrast,
    number_relation,
    share_contrast,
)
from cadesk.engine.weights import squared_masses
from tests.benchmarks.calibration import SAMPLES, report
from tests.support import run

CASES = 300
WEIGHTS = {
    "no weights": lambda random, group, trait: np.ones(CASES),
    "sampling weights": lambda random, group, trait: random.lognormal(0, 0.7, CASES),
    "weights that go with the group": lambda random, group, trait: np.where(group == 0, 4.0, 1.0),
    "weights that go with the trait": lambda random, group, trait: np.where(trait > 0.8, 4.0, 1.0),
}


def rejections(random, weigh):
    """The group and the trait are independent."""
    group = random.choice(3, CASES, p=[0.2, 0.3, 0.5])
    trait = random.normal(size=CASES)
    weights = weigh(random, group, trait)
    mass = weights / weights.sum()
    squares = squared_masses(mass, weights, are_counts=False)
    number = random.normal(size=CASES) + (group == 0)
    common, rare = (share_contrast(group, 3, (trait > cut) * 1, 2, mass, squares) for cut in (0.8, 1.7))
    return {
        "test value of a share": abs(common.test_values[0, 1]) > 1.96,
        "test value of a rare share": abs(rare.test_values[0, 1]) > 1.96,
        "test value of a mean": abs(mean_contrast(group, 3, trait, mass, squares).test_values[0, 0]) > 1.96,
        "p of η²": category_relation(group, trait[:, None], mass, squares).p_values[0] <= 0.05,
        "p of r": number_relation(number, trait[:, None], mass, squares).p_values[0] <= 0.05,
    }


def keeps_too_many(random):
    """One trait lies behind ten questions of two answers, so there is one axis."""
    answers = random.normal(size=(CASES, 1)) + random.normal(size=(CASES, 10)) > 0
    summary = run(pd.DataFrame(np.where(answers, "yes", "no")), "mca")["summary"]
    return not any(line.startswith("Keep 1 axis") for line in summary)


def main():
    random = np.random.default_rng(1)
    for title, weigh in WEIGHTS.items():
        found = pd.DataFrame([rejections(random, weigh) for _ in range(4 * SAMPLES)])
        for name, hits in found.items():
            report(f"{title}: {name}", hits, 5)
    report("MCA keeps more axes than there are", [keeps_too_many(random) for _ in range(SAMPLES // 5)], "≤5")
