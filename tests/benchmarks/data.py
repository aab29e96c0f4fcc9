"""Seeded data for the benchmarks."""

import numpy as np
import pandas as pd

ANSWERS = ["never", "rarely", "sometimes", "often", "always"]


def survey(cases, variables=30):
    random = np.random.default_rng(1)
    traits = random.normal(size=(3, cases))
    return pd.DataFrame(
        {
            f"q{n + 1}": pd.Categorical.from_codes(
                np.digitize(
                    (1 - n % 3 / 4) * traits[n % 3] + random.normal(size=cases), [-1.2, -0.4, 0.4, 1.2]
                ),
                ANSWERS,
            )
            for n in range(variables)
        }
    )


def abundances(rows, columns):
    """Counts along five gradients, and noisy measurements of those."""
    random = np.random.default_rng(2)
    gradients = random.normal(size=(rows, 5))
    counts = random.poisson(
        np.exp(1 + gradients * np.linspace(0.4, 0.15, 5) @ random.normal(size=(5, columns)))
    )
    names = [f"site{n}" for n in range(rows)]
    return (
        pd.DataFrame(counts, names, [f"species{n}" for n in range(columns)]),
        pd.DataFrame(gradients + random.normal(size=gradients.shape), names, list("abcde")),
    )


def community(sites, species):
    """Species that each peak somewhere on five gradients. The covariates are five that act and five idle."""
    random = np.random.default_rng(4)
    spans = np.array([5, 3.5, 2.5, 2, 1.5])
    places = random.uniform(size=(sites, 5)) * spans
    peaks = random.uniform(size=(species, 5)) * spans
    counts = random.poisson(20 * np.exp(-((places[:, None] - peaks) ** 2).sum(axis=2) / 2))
    covariates = np.hstack([places + random.normal(0, 0.3, places.shape), random.normal(size=places.shape)])
    names = [f"site{n}" for n in range(sites)]
    return (
        pd.DataFrame(counts, names, [f"species{n}" for n in range(species)]),
        pd.DataFrame(covariates, names, list("abcdefghij")),
    )


def measurements(cases, variables, traits):
    """Each variable follows one of the traits, with as much noise."""
    random = np.random.default_rng(5)
    followed = random.normal(size=(cases, traits))[:, np.arange(variables) % traits]
    return pd.DataFrame(
        followed + random.normal(size=followed.shape),
        [f"case{n}" for n in range(cases)],
        [f"v{n}" for n in range(variables)],
    )


def long_form(rows=50_000, columns=20_000, cells=2_000_000):
    """Documents by words, where a document prefers the words near its own topic."""
    random = np.random.default_rng(3)
    row = np.arange(int(1.05 * cells)) % rows
    column = (row * columns / rows + random.normal(0, columns / 8, len(row))).astype(int) % columns
    pairs = random.permutation(np.unique(row * columns + column))[:cells]
    return pd.DataFrame(
        {
            "document": pd.Categorical.from_codes(pairs // columns, [f"d{n}" for n in range(rows)]),
            "word": pd.Categorical.from_codes(pairs % columns, [f"w{n}" for n in range(columns)]),
            "n": random.integers(1, 6, len(pairs)),
        }
    )
