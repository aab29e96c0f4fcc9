import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.linalg import orthogonal_procrustes
from scipy.spatial import procrustes
from scipy.spatial.distance import pdist, squareform
from scipy.stats import ortho_group

import cadesk
from cadesk import InputError
from cadesk.engine.measurements.distances import principal_coordinates
from cadesk.engine.measurements.stress import StressProblem, minimise_stress
from tests.support import assert_same_axes, ca, count_tables, frame, labelled, notes_of, run, scores, seeds


def pca(data, **spec):
    return run(data, "pca", **spec)


def mds(data, **spec):
    return run(data, "mds", **spec)


def measured(seed=0, cases=20, variables=4):
    random = np.random.default_rng(seed)
    return labelled(random.normal(size=(cases, variables)) @ random.normal(size=(variables, variables)))


def square(values):
    names = [f"v{n}" for n in range(len(values))]
    return pd.DataFrame(values, names, names)


def test_table_24_1():
    result = cadesk.analyse(frame("persons"), "pca", dimensions=3)
    wanted = [
        [0.860, 0.122, 0.018],
        [0.299, 0.700, 0.001],
        [0.961, 0.019, 0.021],
        [2.120, 0.841, 0.040],
        [0.707, 0.280, 0.013],
    ]
    np.testing.assert_allclose(result.table("Squared loadings").iloc[:, :3], wanted, atol=1.1e-3)


@given(seeds, st.booleans())
def test_principal_coordinates_equal_pca(seed, standardise):
    data = measured(seed).assign(w=np.random.default_rng(seed).uniform(1, 3, 20))
    components, coordinates = (method(data, standardise=standardise, weight="w") for method in (pca, mds))
    assert coordinates["eigenvalues"] == pytest.approx(components["eigenvalues"], abs=1e-9)
    assert_same_axes(scores(coordinates, "rows", "principal"), scores(components, "rows", "principal"))


@given(count_tables(least=4))
def test_classical_scaling_of_chi_square_distances_is_ca(counts):
    assert_same_axes(
        scores(mds(counts, distance="chi_square"), "rows", "principal"),
        scores(ca(counts, totals="keep"), "rows", "principal"),
        1e-7,
    )


@settings(max_examples=15)
@given(seeds, st.booleans())
def test_stress_never_rises(seed, ordinal):
    random = np.random.default_rng(seed)
    distances, mass = (
        np.round(pdist(random.normal(size=(9, 5)), "cityblock")) + 1,
        random.dirichlet(np.full(9, 5)),
    )
    problem = StressProblem(distances, mass, "ordinal" if ordinal else "ratio")
    fit = minimise_stress(problem, principal_coordinates(distances, mass)[1][:, :2])
    assert (np.diff(fit.history) <= 1e-14).all() and fit.history[-1] < fit.history[0]


def test_the_stress_reported_is_that_of_the_map_and_ordinal_fits_ignore_a_monotone_change():
    distances = pdist(measured(cases=12).to_numpy())
    result = mds(square(squareform(distances)), distance="given", fit="stress")
    misfit = (distances - pdist(scores(result, "rows", "principal"))) ** 2
    assert result["statistics"]["stress"] == pytest.approx(misfit.sum() / (distances**2).sum())
    assert result["stress_share"] == pytest.approx(squareform(misfit).sum(axis=1) / 2 / misfit.sum())
    bent = square(squareform(pdist(measured(cases=12, variables=2).to_numpy()) ** 2))
    assert mds(bent, distance="given", fit="stress", level="ordinal")["statistics"]["stress"] < 1e-4
    assert "not Euclidean" in notes_of(mds(bent, distance="given"))


def test_varimax_is_the_best_rotation_and_keeps_what_the_axes_account_for():
    result = pca(
        frame("work_values"), input="correlations", triangle="lower", dimensions=3, rotation="varimax"
    )
    plain, rotated = scores(result, "columns", "loadings"), scores(result, "columns", "rotated")

    def simplicity(loadings):
        return (loadings**2 / (loadings**2).sum(axis=1, keepdims=True)).var(axis=0).sum()

    np.testing.assert_allclose(rotated @ rotated.T, plain @ plain.T, atol=1e-10)
    assert simplicity(rotated) >= max(
        simplicity(plain @ turn) for turn in ortho_group.rvs(3, 3000, random_state=0)
    )
    assert result["rotated_variance"] == sorted(result["rotated_variance"], reverse=True)


def test_rotated_scores_correlate_with_the_variables_as_the_rotated_loadings_say():
    data = measured()
    result = pca(data, rotation="varimax")
    np.testing.assert_allclose(
        np.corrcoef(data.T, scores(result, "rows", "rotated").T)[:4, 4:],
        scores(result, "columns", "rotated"),
        atol=1e-9,
    )


@pytest.mark.parametrize(
    "written",
    [
        lambda r: r,
        lambda r: r.where(np.tri(4, dtype=bool)),
        lambda r: r.where(~np.tri(4, dtype=bool)),
        lambda r: 100 * r.where(~np.eye(4, dtype=bool)),
        lambda r: r.where(np.tri(4, k=-1, dtype=bool)).iloc[1:, :-1],
        lambda r: r.iloc[:, ::-1],
        lambda r: r * np.outer([1, 2, 3, 4], [1, 2, 3, 4]),
    ],
)
def test_a_matrix_gives_the_same_however_it_is_written(written):
    data = measured()
    result = pca(written(data.corr()), input="correlations")
    assert result["columns"]["labels"] == list(data)
    np.testing.assert_allclose(
        scores(result, "columns", "loadings"), scores(pca(data), "columns", "loadings"), atol=1e-9
    )


def test_covariances_given_or_computed():
    data = measured()
    assert pca(data.cov(ddof=0), input="covariances", standardise=False)["eigenvalues"] == pytest.approx(
        pca(data, standardise=False)["eigenvalues"]
    )


@pytest.mark.parametrize(
    ("method", "values", "spec", "message"),
    [
        (
            "pca",
            [[1, 0.2], [0.3, 1]],
            {"input": "correlations"},
            "not symmetric: “v0” and “v1” have 0.3 below",
        ),
        ("pca", [[1, 1.2], [1.2, 1]], {"input": "correlations"}, "cannot be a correlation"),
        ("pca", [[1, 1], [1, 1]], {}, "constant"),
        ("mds", [[0, 1, None], [1, 0, 2], [None, 2, 0]], {"distance": "given"}, "no value for “v2” and “v0”"),
        ("mds", [[0, -1], [-1, 0]], {"distance": "given"}, "negative"),
        ("mds", [[3, 1], [1, 0]], {"distance": "given"}, "to itself"),
        ("mds", [[3, -1], [1, 2]], {"distance": "chi_square"}, "Row “v0”, column “v1”"),
    ],
)
def test_bad_input_is_named(method, values, spec, message):
    with pytest.raises(InputError, match=message):
        run(square(np.array(values, float)), method, **spec)


def test_odd_input_gets_the_right_answer_and_a_note():
    data = measured()
    odd = data.assign(same=0.1, kind=list("ab") * 10)
    odd.iloc[3, 0] = np.nan
    result = pca(odd)
    assert result["eigenvalues"] == pytest.approx(pca(data.drop("r3"))["eigenvalues"])
    assert all(words in notes_of(result) for words in ("constant: “same”", "“kind”", "“r3”"))
    assert pca(odd, missing="mean")["eigenvalues"] == pytest.approx(
        pca(odd.fillna({"c0": odd.c0.mean()}))["eigenvalues"]
    )
    indefinite = pca(square([[1, 0.9, -0.9], [0.9, 1, 0.9], [-0.9, 0.9, 1]]), input="correlations")
    assert (indefinite["negative_eigenvalues"], "negative eigenvalue" in notes_of(indefinite)) == (
        pytest.approx([-0.8]),
        True,
    )


@pytest.mark.parametrize("standardise", [True, False])
def test_supplementary_copies_land_on_their_originals(standardise):
    data = measured()
    data = pd.concat([data, data.iloc[[0]].rename({"r0": "twin"})]).assign(
        again=lambda d: d.c1, kind=["a"] + ["b"] * 20
    )
    result = pca(
        data, standardise=standardise, supplementary_rows=["twin"], supplementary_variables=["again", "kind"]
    )
    for field, side, at in (
        ("supplementary_rows", "rows", 0),
        ("supplementary_columns", "columns", 1),
        ("supplementary_categories", "rows", 0),
    ):
        np.testing.assert_allclose(
            scores(result, field, "principal")[0], scores(result, side, "principal")[at], atol=1e-9
        )


def test_the_overlay_is_a_procrustes_fit_by_label():
    first, second = measured(1), measured(2)
    ours, theirs = (pca(data) for data in (first, second))
    other = {"method": "pca", "table": "second"}
    turned = pca(first, compare_with=other, tables={"second": second.iloc[:, ::-1]})
    target, source = (scores(result, "columns", "loadings") for result in (ours, theirs))
    np.testing.assert_allclose(
        turned["overlay"]["fitted"], source @ orthogonal_procrustes(source, target)[0], atol=1e-9
    )
    stretched = pca(first, compare_with=other, compare_points="rows", tables={"second": second.iloc[::-1]})[
        "statistics"
    ]
    disparity = procrustes(*(scores(result, "rows", "principal") for result in (ours, theirs)))[2]
    assert (stretched["procrustes_misfit"], stretched["congruence"] ** 2) == pytest.approx(
        (disparity, 1 - disparity)
    )
