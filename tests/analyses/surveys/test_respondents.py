"""Tests and regions take the respondents as the sample."""

import numpy as np
import pandas as pd
from scipy.sparse import csr_array

from cadesk.engine.chance import respondents as engine
from cadesk.engine.chance.respondents import Respondents
from tests.support import ca, notes_of
from tests.trackers import IMAGE, grid_cross, grid_form, long_cross, long_form, ticks

ANSWERS = ticks(np.random.default_rng(1), np.outer([0.5, 0.4, 0.3, 0.45], [1, 0.8, 0.6, 0.9]), 80)


def p_values(result):
    return [test["p_value"] for test in result["tests"]]


def test_the_chance_inertia_is_the_sum_of_each_respondents_double_centred_squares():
    table = ANSWERS.sum(axis=0)
    rows, columns = np.sqrt(table.sum(axis=1) / table.sum()), np.sqrt(table.sum(axis=0) / table.sum())
    scaled = ANSWERS / table.sum() / np.outer(rows, columns)
    centred = (np.eye(4) - np.outer(rows, rows)) @ scaled @ (np.eye(4) - np.outer(columns, columns))
    amounts = csr_array(ANSWERS.reshape(80, -1).astype(float))
    sample = Respondents(shape=(4, 4), amounts=amounts, influence=amounts, copies=np.ones(80))
    np.testing.assert_allclose(sample.chance_inertia(), (centred**2).sum())


def test_saying_everything_three_times_makes_nobody_surer():
    once = long_form(ANSWERS)
    first, second = (ca(data, cross=long_cross(data), bootstrap=50) for data in (once, pd.concat([once] * 3)))
    assert second["statistics"]["total"] == 3 * first["statistics"]["total"]
    assert p_values(first) == p_values(second)
    np.testing.assert_allclose(first["statistics"]["chi_square"], second["statistics"]["chi_square"])
    np.testing.assert_allclose(first["rows"]["bootstrap_covariance"], second["rows"]["bootstrap_covariance"])
    assert first["statistics"]["p_value"] is None
    assert "redraw whole respondents" in notes_of(first)


def test_with_one_answer_each_chi_square_is_about_pearsons():
    random = np.random.default_rng(1)
    data = pd.DataFrame(
        {"id": range(3000), "a": random.integers(4, size=3000), "b": random.integers(5, size=3000)}
    )
    plain, redrawn = (
        ca(data, cross={"rows": ["a"], "columns": ["b"], **more}) for more in ({}, {"respondent": "id"})
    )
    np.testing.assert_allclose(
        redrawn["statistics"]["chi_square"], plain["statistics"]["chi_square"], rtol=0.02
    )
    assert abs(p_values(redrawn)[0] - plain["statistics"]["p_value"]) < 0.05


def test_a_line_that_counts_several_respondents_is_as_good_as_a_line_for_each():
    few = grid_form(ANSWERS, n=np.tile([1, 4], 40))
    many = few.loc[few.index.repeat(few.n)]
    counted = ca(few, cross=grid_cross(few, weight="n"), weight_kind="counts")
    listed = ca(many, cross=grid_cross(many))
    for key in ("chi_square", "respondents"):
        np.testing.assert_allclose(counted["statistics"][key], listed["statistics"][key])
    assert abs(p_values(counted)[0] - p_values(listed)[0]) < 0.05
    sampled = ca(few, cross=grid_cross(few, weight="n"), weight_kind="sampling")
    assert sampled["statistics"]["chi_square"] < 0.5 * counted["statistics"]["chi_square"]


def test_bundles_of_respondents_give_the_same_regions(monkeypatch):
    data = grid_form(ticks(np.random.default_rng(2), IMAGE / 100, 600))

    def spread():
        regions = ca(data, cross=grid_cross(data), bootstrap=300)["rows"]["bootstrap_covariance"]
        return np.trace(np.sum(regions, axis=0))

    each = spread()
    monkeypatch.setattr(engine, "MAX_DRAWN", 200)
    assert 0.8 < spread() / each < 1.25


def test_noise_is_called_chance_and_a_true_image_is_not():
    noise = grid_form(ANSWERS)
    image = grid_form(ticks(np.random.default_rng(0), IMAGE / 100, 80))
    assert "within chance" in " ".join(ca(noise, cross=grid_cross(noise))["summary"])
    assert p_values(ca(image, cross=grid_cross(image)))[0] == 0.001


def test_averages_of_one_case_each_have_no_test():
    data = pd.DataFrame(np.random.default_rng(0).uniform(1, 5, (12, 3)), columns=list("abc")).assign(
        g=list("abcdefghijkl")
    )
    result = ca(data, cross={"rows": ["g"], "columns": list("abc"), "columns_as": "means"})
    assert result["tests"] == []
    assert "too few respondents" in notes_of(result)
