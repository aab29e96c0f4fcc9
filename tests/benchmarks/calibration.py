"""By simulation: how often each test rejects a true hypothesis, and each region holds the true value."""

import numpy as np

from tests.support import EVEN, ca, indicator, labelled, run, survey, tie

SAMPLES = 1000
_REACH_SQUARED = 5.991


def report(title, hits, aim):
    print(f"{title:64}{100 * np.mean(hits):5.1f}%  (aim {aim}%)", flush=True)


def drawn(random, shares, total):
    return labelled(random.multinomial(total, (shares / shares.sum()).ravel()).reshape(shares.shape))


def population(*strengths):
    rows, columns = np.array([3, 4, 5, 4, 3.0]) / 19, np.array([2, 3, 4, 4, 3, 2.0]) / 18
    x, y = np.linspace(-1, 1, 5), np.linspace(-1, 1, 6)
    terms = [np.outer(x**k - rows @ x**k, y**k - columns @ y**k) for k in (1, 2)]
    return np.outer(rows, columns) * (
        1 + sum(strength * term for strength, term in zip(strengths, terms, strict=True))
    )


def levels(title, make, wanted):
    """`wanted` gives the field and the name of each test whose hypothesis is true."""
    random = np.random.default_rng(1)
    results = [make(random, seed) for seed in range(SAMPLES)]
    for field, name in wanted:
        p_values = [
            next(test["p_value"] for test in result[field] if test["name"].startswith(name))
            for result in results
        ]
        report(f"{title}, {'χ²' if field == 'tests' else 'resampled'}: {name}", np.array(p_values) <= 0.05, 5)


def sites(random, seed, effect, constraints):
    covariates = labelled(random.normal(size=(30, 3)) @ [[1, 0.5, 0], [0, 1, 0], [0, 0, 1]])
    means = np.exp(
        1
        + random.normal(0, 0.5, (30, 1))
        + random.normal(0, 0.5, (30, 10))
        + effect * np.outer(covariates.c0, np.linspace(-1, 1, 10))
    )
    stated = [{"kind": kind, "table": "x", "variables": names} for kind, names in constraints]
    return ca(
        labelled(random.poisson(means)),
        tables={"x": covariates},
        row_constraints=stated,
        permutations=199,
        seed=seed,
        totals="keep",
    )


def inside(points, truth):
    offsets = np.array(points["principal"]) - truth
    return (
        np.einsum("pi,pij,pj->p", offsets, np.linalg.inv(points["bootstrap_covariance"]), offsets)
        <= _REACH_SQUARED
    )


def coverage():
    random, shares = np.random.default_rng(2), population(0.5, 0.8)
    for title, total, constraints in (
        ("CA ellipses, n = 5,000", 5000, []),
        ("CA ellipses, n = 5,000, two rows tied", 5000, [tie("r0", "r1")]),
        ("CA ellipses, n = 500, where axis 2 is as weak as noise", 500, []),
    ):
        profiles = shares / shares.sum(axis=1, keepdims=True)
        profiles[:2] = profiles[:2].mean(axis=0) if constraints else profiles[:2]
        true = profiles * shares.sum(axis=1, keepdims=True)
        results = (
            ca(drawn(random, true, total), row_constraints=constraints, bootstrap=200, seed=n)
            for n in range(SAMPLES)
        )
        report(title, [inside(r["rows"], profiles @ r["columns"]["standard"]) for r in results], 95)
    everyone = survey(cases=200_000)
    coded = indicator(everyone).to_numpy()
    profiles = coded.T @ coded / coded.sum(axis=0)[:, None] / 4
    true_scores, hits, held = (
        np.array(run(everyone, "scaling", system="end_point")["columns"]["scores"]),
        [],
        [],
    )
    one_scale, tied_hits = [{"kind": "same_scale", "variables": list(everyone.columns)}], []
    for seed in range(SAMPLES // 2):
        sample = everyone.iloc[random.integers(len(everyone), size=400)].reset_index(drop=True)
        result = run(sample, "mca", bootstrap=200, seed=seed)
        loadings = np.array(result["columns"]["standard"]) / np.sqrt(result["eigenvalues"][:2])
        hits.append(inside(result["columns"], profiles @ loadings))
        result = run(sample, "mca", constraints=one_scale, bootstrap=200, seed=seed)
        loadings = np.array(result["columns"]["standard"]) / np.sqrt(result["eigenvalues"][:2])
        tied_hits.append(inside(result["columns"], profiles @ loadings))
        scale = run(sample, "scaling", system="end_point", bootstrap=200, seed=seed)["columns"]
        held.append(
            (np.array(scale["scores_low"]) <= true_scores) & (true_scores <= np.array(scale["scores_high"]))
        )
    report("MCA ellipses, n = 400", hits, 95)
    report("MCA ellipses, n = 400, on one scale", tied_hits, 95)
    report("Scaling intervals, end points, n = 400", held, 95)
    true_value = ca(labelled(shares))["eigenvalues"][0] ** 0.5
    results = [ca(drawn(random, shares, 2000)) for _ in range(SAMPLES)]
    report(
        "First singular value ± 1.96 SD, n = 2,000",
        [abs(r["eigenvalues"][0] ** 0.5 - true_value) <= 1.96 * r["singular_value_sd"][0] for r in results],
        95,
    )


def main():
    both = ("tests", "resampled_tests")

    def counts(strength, **spec):
        return lambda random, seed: ca(
            drawn(random, population(strength, 0), 500), permutations=199, seed=seed, **spec
        )

    levels("Independence", counts(0), [*((field, "Any") for field in both), ("resampled_tests", "Axis 1")])
    levels("One true axis", counts(0.7), [(field, "More than 1") for field in both])
    even = counts(0.7, row_constraints=[EVEN], column_constraints=[EVEN])
    levels("Even spacing is true", even, [(field, "Departure from all") for field in both])
    resampled = "resampled_tests"
    levels(
        "No effect",
        lambda r, s: sites(r, s, 0, [("explain", ["c0", "c1"])]),
        [(resampled, "Covariates"), (resampled, "Axis 1")],
    )
    levels(
        "Only c0 acts",
        lambda r, s: sites(r, s, 0.6, [("explain", ["c0", "c1", "c2"])]),
        [(resampled, "Covariate c1"), (resampled, "Axis 2")],
    )
    levels(
        "c0 acts and is taken out",
        lambda r, s: sites(r, s, 0.6, [("explain", ["c1", "c2"]), ("partial", ["c0"])]),
        [(resampled, "Covariates")],
    )
    coverage()
