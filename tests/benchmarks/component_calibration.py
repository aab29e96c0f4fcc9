"""By simulation: the tests, the advice and the regions of principal component analysis.

SAMPLES and ONLY are as in calibration.py.
"""

from functools import partial

import numpy as np
import pandas as pd

from cadesk.engine.measurements.rotation import orthogonal_fit
from tests.benchmarks.calibration import SAMPLES, is_wanted, levels, report
from tests.support import labelled, run

DRAWS = 39
REPLICATES = 100
REACH = -2 * np.log(0.05)
KINDS = {
    "normal": lambda random, shape: random.normal(size=shape),
    "ratings": lambda random, shape: random.choice(5, shape, p=[0.05, 0.1, 0.2, 0.4, 0.25]) + 1,
    "skewed": lambda random, shape: random.lognormal(size=shape),
    "mostly zero": lambda random, shape: random.poisson(0.1, shape) * random.integers(1, 9, shape),
}
AS_THEY_ARE = {"totals": "keep"}


def unrelated(kind, shape, random, seed, **spec):
    return run(labelled(KINDS[kind](random, shape)), "pca", seed=seed, **AS_THEY_ARE, **spec)


def unrelated_variables():
    for kind in KINDS:
        for shape in ((40, 10), (500, 10), (120, 30)):
            title = f"Unrelated, {kind}, {shape[0]} × {shape[1]}"
            levels(title, partial(unrelated, kind, shape), "Any correlation")
            if is_wanted(title):
                random = np.random.default_rng(2)
                found = [
                    unrelated(kind, shape, random, 0)["parallel_analysis"]["axes"] for _ in range(SAMPLES)
                ]
                report(f"{title}: parallel analysis keeps an axis", np.array(found) > 0, 5)


def shuffled_tables():
    ordinal = {f"c{at}": "ordinal" for at in range(4)}
    drawn = partial(unrelated, "ratings", (60, 4), levels=ordinal, starts=1, permutations=DRAWS)
    levels("Shuffled, ordinal", drawn, "Any association")
    levels("Shuffled, skewed", partial(unrelated, "skewed", (40, 6), permutations=DRAWS), "Any association")

    def two_sets(random, seed, between_sets):
        values = random.normal(size=(40, 2)).repeat(3, axis=1) + 0.5 * random.normal(size=(40, 6))
        spec = {"sets": [["c0", "c1", "c2"]], "between_sets": between_sets, "dimensions": 1}
        return run(labelled(values), "pca", permutations=DRAWS, seed=seed, **spec)

    for between_sets in ("balance", "agree"):
        levels(
            f"Shuffled sets, {between_sets}", partial(two_sets, between_sets=between_sets), "Any association"
        )


def redundancy():
    def beside_a_gradient(random, seed, kind):
        depth = random.normal(size=30)
        species = labelled(random.poisson(np.exp(1 + 0.5 * np.outer(depth, random.normal(size=15)))))
        sites = pd.DataFrame({"depth": depth, "idle": 0.5 * depth + random.normal(size=30)}, species.index)
        by = [
            {"kind": "explain", "table": "x", "variables": ["idle"]},
            {"kind": kind, "table": "x", "variables": ["depth"]},
        ]
        spec = {"transform": "hellinger", "standardise": False, "permutations": DRAWS, **AS_THEY_ARE}
        return run(species, "pca", tables={"x": sites}, row_constraints=by, seed=seed, **spec)

    levels("Redundancy, partial", partial(beside_a_gradient, kind="partial"), "Covariates idle, after")
    levels("Redundancy", partial(beside_a_gradient, kind="explain"), "Covariate idle, beside", "Axis 2")


def respondents(random, count):
    """Six ratings of two traits, and a group that goes with the first."""
    traits = random.normal(size=(count, 2))
    values = traits.repeat([4, 3], axis=1) + 0.8 * random.normal(size=(count, 7))
    data = labelled(np.digitize(values, [-1.3, -0.4, 0.4, 1.3]) + 1)
    return data.assign(c0=np.digitize(values[:, 0], [-0.5, 0.5]) + 1)


def covered(title, count, **spec):
    """The truth is a very large sample's solution, turned to face the sample's."""
    if not is_wanted(title):
        return
    random = np.random.default_rng(3)
    truth = run(respondents(random, 100_000), "pca", **spec)
    hits = {"columns": [], "categories": []}
    for seed in range(SAMPLES // 5):
        found = run(respondents(random, count), "pca", bootstrap=REPLICATES, starts=1, seed=seed, **spec)
        rotation = orthogonal_fit(*(np.array(one["columns"]["loadings"]) for one in (truth, found)))
        for name in hits.keys() & found.keys():
            points = found[name]
            if name == "columns":
                errors = np.array(truth[name]["loadings"]) @ rotation - points["loadings"]
            else:
                errors = np.array(truth[name]["standard"]) @ rotation - points["standard"]
                errors *= np.sqrt(found["eigenvalues"][:2])
            for error, covariance in zip(
                errors, np.array(points["bootstrap_covariance"], float), strict=True
            ):
                if not np.isnan(covariance).any():
                    hits[name].append(error @ np.linalg.solve(covariance, error) <= REACH)
    for name, own in hits.items():
        if own:
            report(f"{title}: regions of the {name} cover the truth", own, 95)


def regions():
    ratings = [f"c{at}" for at in range(1, 7)]
    ordinal = {"c0": "multiple"} | dict.fromkeys(ratings, "ordinal")
    covered("Regions, plain, 60 cases", 60)
    covered("Regions, plain, 300 cases", 300)
    covered("Regions, mixed, 150 cases", 150, levels={"c0": "multiple"})
    covered("Regions, ordinal, 200 cases", 200, levels=ordinal)
    one_scale = [{"kind": "same_scale", "variables": ratings}]
    covered("Regions, one scale, 200 cases", 200, levels=ordinal, constraints=one_scale)
    covered("Regions, balanced sets, 150 cases", 150, levels={"c0": "multiple"}, sets=[ratings[:3]])
    covered("Regions, agreeing sets, 200 cases", 200, sets=[ratings[::2]], between_sets="agree")


def main():
    unrelated_variables()
    shuffled_tables()
    redundancy()
    regions()
