"""Populations in which some hypothesis is true, and samples from them. Margins are unequal, links strong."""

import numpy as np
import pandas as pd

from tests.support import labelled


def _uneven(random, count, spread):
    sizes = np.exp(random.normal(0, spread, count))
    return sizes / sizes.sum()


def _profiles(random, count, width, spread):
    """Profiles that differ widely, yet have no cell that is next to impossible."""
    profiles = (random.gamma(0.7, 1, (count, width)) + 0.1) * _uneven(random, width, spread)
    return profiles / profiles.sum(axis=1, keepdims=True)


def independent(random, shape, spread=0.6):
    return np.outer(_uneven(random, shape[0], spread), _uneven(random, shape[1], spread))


def with_a_tie(random, shape, spread=0.6):
    """The first two rows have one profile."""
    profiles = _profiles(random, *shape, spread)
    profiles[1] = profiles[0]
    return profiles * _uneven(random, shape[0], spread)[:, None]


def with_two_ties(random, shape, spread=0.6):
    """So have the first two columns."""
    shares = with_a_tie(random, shape, spread)
    shares[:, 1] = shares[:, 0] * np.exp(random.normal(0, spread))
    return shares / shares.sum()


def with_a_trend(random, shape, spread=0.6):
    """The rows' profiles change in even steps."""
    first, last = _profiles(random, 2, shape[1], spread)
    steps = np.linspace(0, 1, shape[0])[:, None]
    return ((1 - steps) * first + steps * last) * _uneven(random, shape[0], spread)[:, None]


def with_axes(random, shape, axes, spread=0.6):
    """Each row mixes axes + 1 profiles, which peak in different columns so that every axis is strong."""
    peaks = np.arange(shape[1]) % (axes + 1) == np.arange(axes + 1)[:, None]
    profiles = (0.12 + peaks) * _uneven(random, shape[1], spread)
    mixtures = random.dirichlet(np.full(axes + 1, 0.5), shape[0])
    mixtures[: axes + 1] = np.eye(axes + 1)
    return (
        mixtures
        @ (profiles / profiles.sum(axis=1, keepdims=True))
        * _uneven(random, shape[0], spread)[:, None]
    )


def symmetric(random, shape, spread=0.6):
    shares = _profiles(random, *shape, spread) * _uneven(random, shape[0], spread)[:, None]
    return (shares + shares.T) / 2


def quasi_symmetric(random, shape, spread=0.6):
    shares = symmetric(random, shape, spread) * _uneven(random, shape[0], spread)
    return shares / shares.sum()


def counts_from(random, shares, total):
    return labelled(random.multinomial(total, (shares / shares.sum()).ravel()).reshape(shares.shape))


def weighted_cases_from(random, shares, total, by_row=False):
    """Cases of a and b with the sampling weight w. With `by_row`, some rows were sampled more than others."""
    row_weights = np.exp(np.linspace(-1, 1, len(shares))) if by_row else np.ones(len(shares))
    chances = shares / row_weights[:, None]
    rows, columns = np.unravel_index(
        random.choice(shares.size, total, p=(chances / chances.sum()).ravel()), shares.shape
    )
    weights = 1000 * row_weights[rows] * np.exp(random.normal(0, 0.6, total))
    return pd.DataFrame({"a": [f"r{at}" for at in rows], "b": [f"c{at}" for at in columns], "w": weights})


WEIGHTED = {"cross": {"rows": ["a"], "columns": ["b"], "weight": "w"}, "weight_kind": "sampling"}


def sites(random, effect, count=30, species=10):
    """Abundances that are more variable than counts and follow c0 alone; and the covariates c0 to c2."""
    covariates = labelled(random.normal(size=(count, 3)) @ [[1, 0.5, 0], [0, 1, 0], [0, 0, 1]])
    logs = 1 + random.normal(0, 0.7, (count, 1)) + random.normal(0, 0.5, (count, species))
    logs += effect * np.outer(covariates.c0, np.linspace(-1, 1, species))
    return labelled(random.poisson(np.exp(logs))), covariates


def random_answers(random, cases, variables, gaps=0.0):
    """Independent variables, with rare categories."""
    answers = np.array(
        [random.choice(list("abcde"), cases, p=_uneven(random, 5, 0.8)) for _ in range(variables)], object
    ).T
    answers[:, 1:][random.random((cases, variables - 1)) < gaps] = None
    return pd.DataFrame(answers, columns=[f"q{at + 1}" for at in range(variables)])


def with_one_score(random, shape, spread=0.6, is_tied=False):
    """Each category has the same scores as a row and as a column, under margins that differ.

    With `is_tied`, the first two share theirs.
    """
    size = shape[0]
    rows = _uneven(random, size, spread / 2)
    columns = rows * np.exp(np.linspace(-0.5, 0.5, size))
    columns /= columns.sum()
    scores = random.normal(size=(size, 3)) * [1, 0.7, 0.4]
    if is_tied:
        scores[1] = scores[0]
    association = (scores - rows @ scores) @ (scores - columns @ scores).T
    return np.outer(rows, columns) * (1 - 0.8 * association / association.min())


def along_a_gradient(random, sites, species, length):
    """Counts of species with a tolerance of 1 at evenly spaced sites, and the places of those."""
    places = np.linspace(0, length, sites)
    optima = np.linspace(-2, length + 2, species)
    return labelled(random.poisson(20 * np.exp(-((places[:, None] - optima) ** 2) / 2))), places
