"""By simulation: how often each test and each verdict rejects a true hypothesis.

Every sample comes from a population of its own. In the environment, SAMPLES sets their number, and ONLY
chooses the titles that contain it.
"""

import os
from collections import defaultdict
from functools import partial

import numpy as np
import pandas as pd

from cadesk.analyses.methods.ca.inference import count_tests
from tests import populations
from tests.populations import WEIGHTED, counts_from, weighted_cases_from
from tests.support import EVEN, ca, labelled, run, survey, tie

SAMPLES = int(os.environ.get("SAMPLES", "1000"))
DRAWS = 199
DENSE, THIN, VERY_THIN = ((5, 6), 3000), ((12, 30), 700), ((30, 50), 500)
SQUARE, THIN_SQUARE = ((6, 6), 4000), ((10, 10), 400)
ROWS_TIED = {"row_constraints": [tie("r0", "r1")]}
BOTH_TIED = {**ROWS_TIED, "column_constraints": [tie("c0", "c1")]}
OFF_DIAGONAL = {"excluded_cells": "diagonal"}
VERDICT = "Not called chance"


def is_wanted(title):
    return os.environ.get("ONLY", "") in title


def report(title, hits, aim):
    print(f"{title:100}{100 * np.mean(hits):5.1f}%  (aim {aim}%, {len(hits):,} samples)", flush=True)


def rejections(result, true_names):
    """Each printed p of a true hypothesis, by its name and where it comes from."""
    for field in ("tests", "resampled_tests"):
        for test in result.get(field, ()):
            name = next((name for name in true_names if test["name"].startswith(name)), None)
            if name and test["p_value"] is not None:
                source = "on request" if field != "tests" else "drawn" if test["draws"] else "χ²"
                yield f"{name} [{source}]", test["p_value"] <= 0.05
    if VERDICT in true_names:
        yield VERDICT, "within chance" not in result["summary"][0]


def levels(title, analyse, *true_names):
    if not is_wanted(title):
        return
    random, found = np.random.default_rng(1), defaultdict(list)
    for seed in range(SAMPLES):
        for name, is_rejected in rejections(analyse(random, seed), true_names):
            found[name].append(is_rejected)
    for name, hits in found.items():
        if len(hits) >= SAMPLES / 5:  # fewer say little
            report(f"{title}: {name}", hits, 5)


def table(population, size, random, seed, **spec):
    shape, total = size
    while True:  # a line that nobody is in would be dropped, and with it a constraint or a pair
        counts = counts_from(random, population(random, shape), total)
        if spec.get("model") == "quasi_symmetry" or "excluded_cells" in spec:
            flows = counts.to_numpy() * ~np.eye(shape[0], dtype=bool)
            if min((flows > 0).sum(axis=0).min(), (flows > 0).sum(axis=1).min()) < 2:
                continue
        if counts.iloc[:2].sum(axis=1).all() and (shape[0] != shape[1] or counts.sum().all()):
            return ca(counts, totals="keep", sampling="counts", seed=seed, **spec)


def survey_table(population, by_row, random, seed, **spec):
    cases = weighted_cases_from(random, population(random, (5, 6)), 2000, by_row)
    return ca(cases, **WEIGHTED, seed=seed, **spec)


def counted_individuals():
    one_axis, two_axes = (partial(populations.with_axes, axes=axes) for axes in (1, 2))
    for name, size in (("dense", DENSE), ("thin", THIN), ("very thin", VERY_THIN)):
        drawn = partial(table, populations.independent, size)
        levels(f"Independence, {name}", drawn, VERDICT)
        levels(f"Independence, {name}", partial(drawn, permutations=DRAWS), "Any", "Axis 1")
        trend = partial(drawn, row_constraints=[EVEN], permutations=DRAWS)
        levels(f"Independence under a trend, {name}", trend, "Association within", "Axis 1", VERDICT)
        tied = partial(table, populations.with_a_tie, size, **ROWS_TIED, permutations=DRAWS, test_parts=False)
        levels(f"A tie, {name}", tied, "Departure")
        even = partial(table, populations.with_a_trend, size, row_constraints=[EVEN])
        levels(f"A trend, {name}", even, "Departure")
    both = [f"Departure from {what}" for what in ("the row", "the column", "both", "all")]
    levels(
        "Ties on both sides",
        partial(table, populations.with_two_ties, DENSE, **BOTH_TIED, permutations=DRAWS),
        *both,
    )
    looser = {"method": "ca", "totals": "keep", **ROWS_TIED}
    nested = partial(table, populations.with_two_ties, DENSE, **BOTH_TIED, compare_with=looser)
    levels("A further tie, in Compare", nested, "These constraints")
    for name, size in (("dense", DENSE), ("thin", THIN)):
        levels(f"One axis, {name}", partial(table, one_axis, size), "More than 1")
        levels(f"Two axes, {name}", partial(table, two_axes, size), "More than 2")
    levels("One axis under a tie of columns", one_axis_under_a_tie, "More than 1")
    levels("Counts that follow one covariate", counts_with_covariates, "Covariate c1")
    levels(
        "Counts that follow what is taken out",
        partial(counts_with_covariates, kind="partial"),
        "Association within",
    )


def one_axis_under_a_tie(random, seed):
    shares = populations.with_axes(random, (5, 6), 1)
    return ca(
        counts_from(random, shares, 3000), column_constraints=[tie("c0", "c2")], totals="keep", seed=seed
    )


def counts_with_covariates(random, seed, kind="explain"):
    covariates = labelled(np.column_stack([np.arange(10), np.arange(10) + random.normal(0, 3, 10)]))
    stated = [
        {"kind": kind, "table": "x", "variables": ["c0"]},
        {"kind": "explain", "table": "x", "variables": ["c1"]},
    ]
    spec = {"tables": {"x": covariates}, "row_constraints": stated, "permutations": DRAWS}
    return table(populations.with_a_trend, ((10, 6), 3000), random, seed, **spec)


def other_models():
    for name, size in (("dense", SQUARE), ("thin", THIN_SQUARE)):
        drawn = partial(table, populations.independent, size, **OFF_DIAGONAL, permutations=DRAWS)
        levels(f"Quasi-independence, {name}", drawn, "Any", VERDICT)
        tied = partial(table, populations.with_a_tie, size, **OFF_DIAGONAL, **ROWS_TIED)
        levels(f"A tie without the diagonal, {name}", tied, "Departure")
        even = partial(table, populations.with_a_trend, size, **OFF_DIAGONAL, row_constraints=[EVEN])
        levels(f"A trend without the diagonal, {name}", even, "Departure")
        for model, population in (
            ("symmetry", populations.symmetric),
            ("quasi_symmetry", populations.quasi_symmetric),
        ):
            levels(
                f"Model {model}, {name}",
                partial(table, population, size, model=model, permutations=DRAWS),
                "Departure",
            )


def sampling_weights():
    for name, by_row in (("at random", False), ("by row", True)):
        drawn = partial(survey_table, populations.independent, by_row, permutations=DRAWS)
        levels(f"Independence, weights {name}", drawn, "Any", "Axis 1", VERDICT)
        levels(
            f"A tie, weights {name}",
            partial(survey_table, populations.with_a_tie, by_row, **ROWS_TIED),
            "Departure",
        )
        one_axis = partial(populations.with_axes, axes=1)
        levels(f"One axis, weights {name}", partial(survey_table, one_axis, by_row), "More than 1")


def sampling_units():
    def explained(effect, *constraints, **spec):
        def analyse(random, seed):
            counts, covariates = populations.sites(random, effect)
            return ca(
                counts,
                tables={"x": covariates},
                row_constraints=list(constraints),
                seed=seed,
                totals="keep",
                **spec,
            )

        return analyse

    def by(*variables, kind="explain", **more):
        return {"kind": kind, "table": "x", "variables": list(variables), **more}

    run_now = {"permutations": DRAWS}
    levels("Sites, no effect", explained(0, by("c0", "c1")), VERDICT)
    levels("Sites, no effect", explained(0, by("c0", "c1"), **run_now), "Covariates", "Axis 1")
    tied = explained(0, by("c0"), column_constraints=[tie("c0", "c1")], **run_now)
    levels("Sites, no effect, two species tied", tied, "Covariates")
    levels("Sites, only c0 acts", explained(0.8, by("c0", "c1", "c2"), **run_now), "Covariate c1", "Axis 2")
    product = explained(0.8, by("c0", "c2", interactions=[["c0", "c2"]]), **run_now)
    levels("Sites, with an interaction", product, "Covariate c2,", "Covariate c0 × c2")
    levels(
        "Sites, c0 taken out",
        explained(0.8, by("c1", "c2"), by("c0", kind="partial"), **run_now),
        "Covariates",
    )
    fewer = {"method": "ca", "totals": "keep", "row_constraints": [by("c0")]}
    levels(
        "Sites, more covariates in Compare",
        explained(0.8, by("c0", "c1"), compare_with=fewer),
        "The constraints",
    )


def cases():
    def answers(count, variables, gaps, is_weighted):
        def analyse(random, _seed):
            data = populations.random_answers(random, count, variables, gaps)
            if not is_weighted:
                return run(data, "mca")
            return run(data.assign(w=np.exp(random.normal(0, 0.6, count))), "mca", weight="w")

        return analyse

    levels("MCA of noise, 100 cases", answers(100, 6, 0, False), VERDICT)
    levels("MCA of noise, with gaps", answers(400, 10, 0.1, False), VERDICT)
    levels("MCA of noise, weighted", answers(400, 10, 0, True), VERDICT)
    levels(
        "PCA of skewed noise",
        lambda random, _: run(pd.DataFrame(random.gamma(2, size=(80, 10))), "pca"),
        VERDICT,
    )
    for method in ("mca", "pca"):
        for name, by_group in (("at random", False), ("by group", True)):
            if is_wanted(title := f"Test values in {method}, weights {name}"):
                report(title, test_values(method, by_group), 5)


def test_values(method, by_group):
    random, hits = np.random.default_rng(1), []
    for seed in range(SAMPLES):
        data = (
            survey(seed, cases=400, gaps=0.1)
            if method == "mca"
            else pd.DataFrame(random.normal(size=(400, 4)))
        )
        data = data.rename(columns=str)
        data["group"] = random.choice(list("xyz"), 400, p=[0.15, 0.25, 0.6])
        data["w"] = np.exp(random.normal(0, 0.7, 400)) * np.where(by_group & (data.group == "x"), 4, 1)
        result = run(data, method, weight="w", supplementary_variables=["group"])
        placed = result["supplementary_columns" if method == "mca" else "supplementary_categories"]
        hits.append(np.mean(np.abs(placed["test_value"]) > 1.96))
    return hits


def main():
    count_tests.QUICK_DRAWS = ((np.inf, DRAWS),)  # the level does not depend on their number
    counted_individuals()
    other_models()
    sampling_weights()
    sampling_units()
    cases()
