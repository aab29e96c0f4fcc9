"""Goldstein's further components under the average system, and missing observations as a category."""

import numpy as np
import pytest
from scipy.optimize import minimize

import cadesk
from cadesk import InputError
from tests.support import assert_same_axes, indicator, notes_of, run, scores, survey, tie

DATA = survey(1, cases=200, levels=4)
GAPPY = survey(1, cases=200, levels=4, gaps=0.15)
CORRELATED = {"kind": "correlated"}
POOLED = tie("q1=a", "q1=b", dimension=2)


def scale(*constraints, data=DATA, **spec):
    return run(data, "scaling", constraints=list(constraints), **spec)


def stages(result):
    return scores(result, "columns", "scores")


def subjects(result):
    return scores(result, "rows", "scores")


def test_a_correlated_component_is_the_best_scale_under_its_own_constraints():
    result = scale(CORRELATED, POOLED)
    np.testing.assert_allclose(stages(result)[:, 1], stages(scale(tie("q1=a", "q1=b")))[:, 0], atol=1e-9)
    correlation = np.corrcoef(subjects(result).T)[0, 1]
    assert f"Component 2 correlates with the first at {correlation:.3f}" in notes_of(result)
    assert "Component 2 repeats the first" in notes_of(scale(CORRELATED))


def test_a_component_takes_weights_of_its_own():
    weights = {"q1": 4}
    uncorrelated = scale(component_weights=[weights])
    np.testing.assert_allclose(np.cov(subjects(uncorrelated).T, bias=True), np.eye(2), atol=1e-9)
    assert not np.allclose(np.abs(stages(uncorrelated)), np.abs(stages(scale())), atol=1e-3)
    free = scale(CORRELATED, component_weights=[weights])
    np.testing.assert_allclose(stages(free)[:, 1], stages(scale(attribute_weights=weights))[:, 0], atol=1e-9)


@pytest.mark.parametrize("may_correlate", [False, True])
@pytest.mark.parametrize("kept", [["q2=a"], ["q2=a", "q3=d", "q4=b"]])
def test_scores_carried_over_give_the_least_disagreement_that_a_search_finds(kept, may_correlate):
    more = [CORRELATED] if may_correlate else []
    result = scale({"kind": "as_first", "categories": kept}, POOLED, *more)
    first, second = stages(result).T
    members = indicator(DATA)[result["columns"]["labels"]]
    at = [members.columns.get_loc(label) for label in kept]
    members = members.to_numpy()

    def disagreement(x):
        return (members @ x**2 / 4 - (members @ x / 4) ** 2).mean()

    def broken(x):
        means = members @ x / 4
        related = [] if may_correlate else [means @ members @ first / len(means)]
        return [means.mean(), (means**2).mean() - 1, x[0] - x[1], *(x - first)[at], *related]

    np.testing.assert_allclose(broken(second), 0, atol=1e-7)
    starts = np.random.default_rng(0).normal(size=(6, len(first)))
    options = {"method": "SLSQP", "constraints": {"type": "eq", "fun": broken}, "tol": 1e-11}
    searches = [minimize(disagreement, start, **options) for start in starts]
    assert disagreement(second) == pytest.approx(min(one.fun for one in searches if one.success), abs=1e-6)


def test_an_equation_may_give_a_value_on_a_further_component():
    result = scale({"kind": "equation", "terms": {"q1=d": 1, "q1=a": -1}, "value": 0.5, "dimension": 2})
    assert stages(result)[3, 1] - stages(result)[0, 1] == pytest.approx(0.5)
    assert subjects(result)[:, 1].std() == pytest.approx(1)


def test_values_that_cannot_hold_are_named():
    everything = {"kind": "as_first", "categories": list(indicator(DATA).columns)}
    with pytest.raises(InputError, match=r"not admissible on component 2.*“Correlated” may help"):
        scale(everything)
    assert "repeats the first" in notes_of(scale(everything, CORRELATED))
    order = {"kind": "order", "dimension": 2}
    with pytest.raises(InputError, match="cannot go with an order"):
        scale({"kind": "as_first", "categories": ["q1=a"]}, order)


def test_missing_as_a_category_is_the_first_axis_of_that_mca():
    result = scale(data=GAPPY, missing="category", dimensions=1)
    mca = run(GAPPY, "mca", missing="category", dimensions=1)
    assert result["columns"]["labels"] == mca["columns"]["labels"]
    assert_same_axes(subjects(result), scores(mca, "rows"))


def test_the_missing_category_is_no_end_point_and_no_step():
    result = scale(data=GAPPY, missing="category", system="end_point", dimensions=1)
    score = dict(zip(result["columns"]["labels"], stages(result)[:, 0], strict=True))
    rescaled = dict(zip(result["columns"]["labels"], result["columns"]["rescaled"], strict=True))
    assert [np.mean([score[f"{name}={end}"] for name in GAPPY]) for end in "ad"] == pytest.approx([0, 1])
    assert sum(rescaled[f"{name}=d"][0] for name in GAPPY) == pytest.approx(100)
    assert score["q2=a"] < score["q2=(missing)"] < score["q2=d"]
    assert "(missing)" not in notes_of(result) + " ".join(result["summary"])
    assert "bias the other scores" in notes_of(result)


def test_new_subjects_get_the_missing_score_and_one_with_no_observation_gets_none():
    new = GAPPY.copy()
    new.iloc[0] = None
    results = cadesk.analyse(
        GAPPY.set_axis([f"s{at}" for at in range(200)]),
        "scaling",
        missing="category",
        score_table="new",
        tables={"new": new.set_axis([f"s{at}" for at in range(200)])},
    ).to_dict()
    placed = scores(results, "new_subjects", "scores")
    assert np.isnan(placed[0]).all()
    np.testing.assert_allclose(placed[1:], subjects(results)[1:])
