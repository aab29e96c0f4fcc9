"""The weights of De Leeuw & Van der Heijden's equation (2), and the start of their equation (5)."""

import numpy as np
import pytest

import cadesk
from cadesk import InputError
from tests.support import assert_same_axes, ca, labelled, notes_of, scores, tie

COUNTS = labelled(np.random.default_rng(3).integers(5, 90, (6, 6)))
OFF_DIAGONAL = {"excluded_cells": "diagonal"}


def test_observed_margins_weigh_the_same_residuals():
    usual = cadesk.analyse(COUNTS, **OFF_DIAGONAL)
    results = cadesk.analyse(COUNTS, **OFF_DIAGONAL, margins="observed", dimensions=5)
    residuals = usual.table("Raw residuals").fillna(0).to_numpy()
    included = COUNTS.to_numpy() * (1 - np.eye(6))
    left, values, _ = np.linalg.svd(residuals / np.sqrt(np.outer(included.sum(axis=1), included.sum(axis=0))))
    result = results.to_dict()
    np.testing.assert_allclose(result["eigenvalues"], values[:5] ** 2)
    assert_same_axes(
        scores(result, "rows"), left[:, :5] / np.sqrt(included.sum(axis=1) / included.sum())[:, None]
    )
    np.testing.assert_allclose(results.table("Reconstituted table"), included, atol=1e-8)
    for key in ("chi_square", "df", "p_value"):
        assert result["statistics"][key] == pytest.approx(usual.to_dict()["statistics"][key])
    assert "chi-square is not the total times the inertia" in notes_of(result)


def test_observed_margins_keep_the_test_of_the_model_but_have_none_of_constraints():
    spec = {**OFF_DIAGONAL, "row_constraints": [tie("r0", "r1")], "permutations": 99}
    result = ca(COUNTS, **spec, margins="observed")
    assert result["resampled_tests"] == ca(COUNTS, **spec)["resampled_tests"][:1]
    assert [test["name"] for test in result["tests"]] == ["Any association"]


def test_a_complete_table_has_one_set_of_margins():
    assert ca(COUNTS, margins="observed") == ca(COUNTS)


def refilled(start, order):
    table = np.where(np.eye(6), start, COUNTS)
    for _ in range(3000):
        expected = np.outer(table.sum(axis=1), table.sum(axis=0)) / table.sum()
        left, values, right = np.linalg.svd((table - expected) / np.sqrt(expected))
        fitted = expected + np.sqrt(expected) * (left[:, :order] * values[:order] @ right[:order])
        table = np.where(np.eye(6), np.maximum(fitted, 0), table)
    return table


def test_reconstitution_starts_from_the_given_table():
    spec = {**OFF_DIAGONAL, "reconstitution_order": 4}
    start = labelled(np.where(np.eye(6), 100.0, np.nan)).iloc[::-1]
    given = cadesk.analyse(COUNTS, **spec, start_table="start", tables={"start": start})
    np.testing.assert_allclose(given.table("Completed table"), refilled(100, 4), rtol=1e-4)
    assert not np.allclose(
        given.table("Completed table"), cadesk.analyse(COUNTS, **spec).table("Completed table"), rtol=0.01
    )
    assert "started from their values in “start”" in " ".join(given.notes)


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        ({"reconstitution_order": 1, "start_table": "negative"}, "a starting value must be a number"),
        ({"reconstitution_order": 1, "start_table": "short"}, "names “r5”"),
        ({"start_table": "short"}, "needs a “reconstitution_order”"),
        ({"reconstitution_order": 1, "margins": "observed"}, "margins of the completed table"),
    ],
)
def test_a_start_that_cannot_serve_is_named(spec, message):
    with pytest.raises(InputError, match=message):
        ca(COUNTS, **OFF_DIAGONAL, **spec, tables={"negative": -COUNTS, "short": COUNTS.iloc[:5]})
