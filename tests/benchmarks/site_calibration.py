"""By simulation: how often the tests for sites reject a true hypothesis, where sites are not independent.

SAMPLES and ONLY work as in `calibration`. Lines without an aim of 5% show what the wrong choice does.
"""

import numpy as np

from tests.benchmarks.calibration import DRAWS, SAMPLES, is_wanted, levels, report
from tests.meadow import by, by_label, linked, meadow
from tests.populations import sites
from tests.support import labelled

SITES = 40
SPECIES = 10


def _table(random, logs):
    return labelled(
        random.poisson(np.exp(1.5 + random.normal(0, 0.5, (SITES, 1)) + logs)) + np.eye(1, SPECIES)
    )


def in_blocks(random, effect):
    """Blocks differ in species and in covariates. Within them, c0 alone may act."""
    block = np.arange(SITES) // 8
    plots = labelled(random.normal(size=(5, 2))[block] + random.normal(size=(SITES, 2)))
    logs = random.normal(0, 0.6, (5, SPECIES))[block] + random.normal(0, 0.4, (SITES, SPECIES))
    logs += effect * np.outer(plots.c0, np.linspace(-1, 1, SPECIES))
    return _table(random, logs), plots.assign(block=[f"b{at}" for at in block])


def in_a_line(random, effect):
    """Neighbours correlate at 0.7, in species and in covariates. c0 alone may act."""
    series = random.normal(size=(SITES, SPECIES + 2))
    for at in range(1, SITES):
        series[at] = 0.7 * series[at - 1] + np.sqrt(0.51) * series[at]
    plots = labelled(series[:, :2])
    return _table(
        random, 0.6 * series[:, 2:] + effect * np.outer(plots.c0, np.linspace(-1, 1, SPECIES))
    ), plots


def restricted_permutations():
    def explained(population, effect, *constraints, **spec):
        def analyse(random, seed):
            plants, plots = population(random, effect)
            return meadow(
                "ca",
                plants,
                plots,
                row_constraints=list(constraints),
                permutations=DRAWS,
                seed=seed,
                totals="keep",
                **spec,
            )

        return analyse

    both = by("c0", "c1")
    product = by("c0", "c1", interactions=[["c0", "c1"]])
    for name, population, spec in (
        ("Blocks", in_blocks, {"blocks": linked("block")}),
        ("Transect", in_a_line, {"permute": "transect"}),
        ("Series", in_a_line, {"permute": "series"}),
    ):
        levels(
            f"{name}, no effect", explained(population, 0, both, **spec), "Covariates", "c1, alone", "Axis 1"
        )
        levels(
            f"{name}, only c0 acts",
            explained(population, 0.5, product, **spec),
            "Covariate c1",
            "Covariate c0 × c1",
        )
    levels("Blocks ignored (wrongly)", explained(in_blocks, 0, both, test_parts=False), "Covariates")
    levels("Transect ignored (wrongly)", explained(in_a_line, 0, both, test_parts=False), "Covariates")


def groups():
    def analyse(random, seed):
        plants, plots = sites(random, 0.8)
        stated = [by("c0"), by("c1", "c2")]
        return meadow(
            "ca", plants, plots, row_constraints=stated, permutations=DRAWS, seed=seed, totals="keep"
        )

    levels("Groups, only c0 acts", analyse, "Group c1 and c2", "c2, alone")


def overlaid_variables():
    for name, population, spec in (
        ("independent sites", sites, {}),
        ("Bray–Curtis", sites, {"method": "mds", "distance": "bray_curtis"}),
        ("blocks", in_blocks, {"blocks": linked("block")}),
        ("transect", in_a_line, {"permute": "transect"}),
    ):
        if not is_wanted(title := f"Overlaid, {name}"):
            continue
        random = np.random.default_rng(1)
        found = []
        for seed in range(SAMPLES):
            plants, plots = population(random, 0)
            plots["kind"] = np.where(plots.c1 > plots.c1.median(), "high", "low")
            result = meadow(
                plants=plants,
                plots=plots,
                fitted_variables=linked("c0", "kind"),
                seed=seed,
                totals="keep",
                **spec,
            )
            found.append(by_label(result["fitted_variables"], "p_value"))
        for variable, what in (("c0", "a number"), ("kind", "categories")):
            report(f"{title}: {what}", [one[variable] <= 0.05 for one in found], 5)


def forward_selection():
    if not is_wanted(title := "Forward selection among 8 idle covariates chooses any"):
        return
    random = np.random.default_rng(1)
    hits = []
    for seed in range(SAMPLES):
        plots = labelled(random.normal(size=(30, 8)))
        spec = {"row_constraints": [by(*plots)], "select_covariates": True, "seed": seed, "totals": "keep"}
        hits.append("forward_selection" in meadow("ca", sites(random, 0)[0], plots, **spec))
    report(title, hits, 5)


def main():
    restricted_permutations()
    groups()
    overlaid_variables()
    forward_selection()
