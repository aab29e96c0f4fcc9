"""Alpha, sampling adequacy, parallel analysis, promax and the other tables of plain components."""

import numpy as np
import pandas as pd
import pytest

import cadesk
from cadesk.engine.chance.parallel_analysis import chance_eigenvalues
from cadesk.formats.writing.page_tables import sheet_texts
from cadesk.results.core_tables import result_sheets
from tests.support import assert_same_axes, frame, indicator, project_of, run, scores, solved, survey


def two_traits(seed=0, cases=400, correlation=0.4):
    """Items a1 to a3 and b1 to b3, of which b3 is keyed in reverse."""
    random = np.random.default_rng(seed)
    traits = random.multivariate_normal([0, 0], [[1, correlation], [correlation, 1]], cases)
    items = traits.repeat(3, axis=1) * [1, 2, 1, 1, 1, -1] + 0.7 * random.normal(size=(cases, 6))
    return pd.DataFrame(items, columns=["a1", "a2", "a3", "b1", "b2", "b3"])


def alpha(items):
    count = items.shape[1]
    return count / (count - 1) * (1 - items.var().sum() / items.sum(axis=1).var())


def test_each_rotated_axis_gives_a_scale_with_its_reversed_items_turned():
    data = two_traits()
    result = run(data, "pca", rotation="varimax")
    scale = next(one for one in result["reliability"].values() if one["labels"] == ["b1", "b2", "b3"])
    items = data[scale["labels"]] * [1, 1, -1]
    assert scale["reversed"] == ["b3"]
    assert scale["alpha"] == pytest.approx(alpha(items))
    assert scale["standardised_alpha"] == pytest.approx(alpha(items / items.std()))
    np.testing.assert_allclose(scale["alpha_without"], [alpha(items.drop(columns=one)) for one in items])
    rest = [items[one].corr(items.drop(columns=one).sum(axis=1)) for one in items]
    np.testing.assert_allclose(scale["rest_correlation"], rest)
    assert f"{scale['standardised_alpha']:.2f} for the 3 items of rotated axis" in " ".join(result["summary"])


def test_an_axis_has_the_alpha_of_its_weighted_or_quantified_variables():
    data = two_traits()
    result = run(data, "pca")
    weighted = data / data.std() * scores(result, "columns", "loadings")[:, 1]
    answers = survey(1, 150)
    mca = run(answers, "mca")
    each_category = indicator(answers) * scores(mca, "columns", "principal")[:, 1]
    quantified = each_category.T.groupby(lambda label: label[:2]).sum().T
    for found, items in ((result, weighted), (mca, quantified)):
        assert found["alpha"][1] == pytest.approx(alpha(items))
        without = [alpha(items.drop(columns=one)) for one in items]
        np.testing.assert_allclose(np.array(found["alpha_without"]["values"])[:, 1], without)


def test_adequacy_of_equal_correlations_and_bartletts_formula():
    names = list("abcd")
    matrix = pd.DataFrame(0.5 + 0.5 * np.eye(4), names, names)
    partial = 0.5 / (1 + 2 * 0.5)
    of_matrix = run(matrix, "pca")["statistics"]
    assert of_matrix["kmo"] == pytest.approx(0.25 / (0.25 + partial**2))
    assert "bartlett_chi_square" not in of_matrix
    data = two_traits()
    (test,) = run(data, "pca")["tests"]
    assert test["statistic"] == pytest.approx(-(399 - 17 / 6) * np.log(np.linalg.det(data.corr())))
    assert test["df"] == 15


def test_singular_correlations_have_no_adequacy_and_a_poor_one_is_named():
    data = two_traits()
    assert "kmo" not in run(data.assign(twice=2 * data.a1), "pca")["statistics"]
    noise = pd.DataFrame(np.random.default_rng(0).normal(size=(200, 3)), columns=list("abc"))
    result = run(noise.assign(c=noise.a + noise.b + 0.3 * noise.c), "pca", rotation="varimax")
    assert f"too little for factors: KMO is {result['statistics']['kmo']:.2f}" in " ".join(result["summary"])


@pytest.mark.parametrize(("variables", "cases"), [(6, 40), (12, 8)])
def test_chance_eigenvalues_are_those_of_whole_random_tables(variables, cases):
    tables = np.random.default_rng(0).normal(size=(1500, variables, cases))
    drawn = [np.linalg.eigvalsh(np.corrcoef(table))[::-1][: cases - 1] for table in tables]
    np.testing.assert_allclose(
        chance_eigenvalues(variables, cases, 1499), np.quantile(drawn, 0.95, axis=0), rtol=0.02, atol=0.04
    )


def test_parallel_analysis_finds_the_traits_and_none_in_noise():
    assert "suggests keeping 2 axes" in " ".join(run(two_traits(correlation=0), "pca")["summary"])
    noise = pd.DataFrame(np.random.default_rng(0).normal(size=(200, 8)), columns=list("abcdefgh"))
    assert "finds no axis to keep" in " ".join(run(noise, "pca")["summary"])


def test_promax_recovers_correlated_traits_and_still_rebuilds_the_data():
    data = two_traits(cases=2000)
    result = run(data, "pca", rotation="promax", dimensions=2)
    pattern = np.array(result["columns"]["rotated"])
    cases = np.array(result["rows"]["rotated"])
    assert np.sort(np.abs(pattern), axis=1)[:, 0].max() < 0.05
    assert 0.25 < result["statistics"]["largest_factor_correlation"] < 0.4
    np.testing.assert_allclose(np.corrcoef(cases.T), result["factor_correlations"])
    np.testing.assert_allclose(np.corrcoef(data.T, cases.T)[:6, 6:], result["columns"]["structure"])
    np.testing.assert_allclose(
        cases @ pattern.T, scores(result, "rows") @ scores(result, "columns", "loadings").T
    )
    assert sum(result["rotated_variance"]) == pytest.approx(sum(result["eigenvalues"][:2]))


def test_sorted_loadings_group_the_variables_by_axis():
    data = two_traits()[["a1", "b1", "a2", "b2", "a3", "b3"]]
    table = cadesk.analyse(data, "pca", rotation="promax", standardise=False).table("Sorted loadings")
    assert [label[0] for label in table.index] == list("aaabbb")
    assert table.iloc[:3, 0].abs().is_monotonic_decreasing
    assert table["Communality"].between(0.4, 1).all()


@pytest.mark.parametrize("standardise", [True, False])
def test_the_approximation_is_the_best_of_its_rank(standardise):
    data = frame("persons")
    scale = data.std(ddof=0) if standardise else 1
    left, values, right = np.linalg.svd((data - data.mean()) / scale, full_matrices=False)
    wanted = pd.DataFrame(left[:, :2] * values[:2] @ right[:2], columns=data.columns) * scale + data.mean()
    np.testing.assert_allclose(
        cadesk.analyse(data, "pca", standardise=standardise).table("Approximation"), wanted
    )
    whole = cadesk.analyse(data.corr(), "pca", input="correlations", dimensions=3).table("Approximation")
    assert_same_axes(whole, data.corr())


def test_skewed_variables_are_shuffled_and_get_no_p_from_bartlett():
    data = pd.DataFrame(np.random.default_rng(0).lognormal(0, 1.5, (60, 8)), columns=list("abcdefgh"))
    result = run(data, "pca")
    assert result["tests"][0]["p_value"] is None
    assert result["parallel_analysis"]["eigenvalues"][0] > chance_eigenvalues(8, 60, 199)[0] + 0.05
    assert run(np.log(data), "pca")["tests"][0]["p_value"] > 0.05


def test_a_page_leaves_small_loadings_blank():
    project = project_of(two_traits().to_csv(index=False), method="pca", rotation="promax")
    page = sheet_texts(result_sheets(solved(project))["Sorted loadings"](), 10)
    assert [[bool(cell) for cell in row[1:]] for row in page.rows] == [[True, False, True]] * 3 + [
        [False, True, True]
    ] * 3
