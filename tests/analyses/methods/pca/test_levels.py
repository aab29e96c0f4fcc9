"""Measurement levels, against identities and against a general optimiser."""

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import minimize

import cadesk
from cadesk import InputError
from cadesk.analyses.registry import METHODS
from tests.support import EVEN, assert_same_axes, notes_of, project_of, run, scores, survey, tie

ITEMS = ["q1", "q2", "q3", "q4"]
ONE_SCALE = {"kind": "same_scale", "variables": ITEMS}


def pca(data, level=None, **spec):
    levels = dict.fromkeys(ITEMS, level) if level else {}
    return run(data, "pca", **{"labels": [], "levels": levels, **spec})


def ratings(seed=0, cases=150, levels=4, **more):
    return survey(seed, cases, levels=levels, **more).map(lambda name: ord(name) - 96, na_action="ignore")


def category_scores(result):
    return pd.Series(result["quantifications"]["scores"], result["quantifications"]["labels"])


def recoded(data, result):
    found = category_scores(result)
    return data.apply(lambda column: column.map(lambda answer: found[f"{column.name}={answer}"]))


def best_by_search(fit, size, starts=6):
    """The largest `fit` of rising scores, whose steps are squares."""
    random = np.random.default_rng(0)
    return max(-minimize(lambda x: -fit(x**2), random.uniform(0.5, 1.5, size)).fun for _ in range(starts))


def on_steps(codes, steps):
    """`codes` (n, variables) count from 1, and `steps` has a row for each variable or one for all."""
    scales = np.broadcast_to(np.cumsum(np.pad(steps, ((0, 0), (1, 0))), axis=1), (codes.shape[1], 4))
    return np.take_along_axis(scales.T, codes - 1, axis=0)


def test_evenly_spaced_categories_are_plain_components():
    data = ratings().assign(w=np.arange(150) % 3 + 0.5)
    spaced = pca(data, "nominal", constraints=[EVEN], weight="w")
    plain = pca(data, weight="w")
    np.testing.assert_allclose(spaced["eigenvalues"], plain["eigenvalues"])
    for side, field in (("rows", "principal"), ("rows", "cos2"), ("columns", "loadings")):
        np.testing.assert_allclose(scores(spaced, side, field), scores(plain, side, field), atol=1e-8)


def test_sets_of_one_number_each_are_plain_components():
    data = ratings()
    balanced = pca(data, sets=[[item] for item in ITEMS], standardise=False)
    np.testing.assert_allclose(scores(balanced, "rows", "principal"), scores(pca(data), "rows", "principal"))


@pytest.mark.parametrize("constraints", [[], [ONE_SCALE], [tie("q1=a", "q1=b")], [tie("q1=a", "q2=b")]])
@pytest.mark.parametrize("gaps", [0, 0.1])
def test_all_multiple_is_mca(constraints, gaps):
    data = survey(2, 120, gaps=gaps)
    ours = pca(data, "multiple", constraints=constraints, missing="category")
    mca = run(data, "mca", constraints=constraints, missing="category")
    np.testing.assert_allclose(ours["eigenvalues"], 4 * np.array(mca["eigenvalues"]), atol=1e-10)
    assert_same_axes(scores(ours, "rows"), scores(mca, "rows"))
    assert_same_axes(scores(ours, "categories"), scores(mca, "columns", "principal"))
    np.testing.assert_allclose(ours["alpha"], mca["alpha"])


def test_on_one_axis_nominal_is_the_first_axis_of_mca():
    data = survey(4, 120)
    assert pca(data, "nominal", dimensions=1)["eigenvalues"][0] == pytest.approx(
        4 * run(data, "mca")["eigenvalues"][0]
    )


@pytest.mark.parametrize("constraints", [[], [ONE_SCALE]])
def test_the_solution_is_that_of_the_transformed_variables(constraints):
    data = ratings(1)
    result = pca(data, "ordinal", constraints=constraints)
    plain = pca(recoded(data, result))
    np.testing.assert_allclose(result["eigenvalues"], plain["eigenvalues"])
    np.testing.assert_allclose(scores(result, "rows", "cos2"), scores(plain, "rows", "cos2"), atol=1e-9)
    assert (np.diff(category_scores(result).to_numpy().reshape(4, 4)) >= -1e-9).all()


@pytest.mark.parametrize(("constraints", "scales"), [([], 4), ([ONE_SCALE], 1)])
def test_ordinal_scores_are_the_best_that_a_search_finds(constraints, scales):
    data = ratings(5).assign(q2=lambda data: 5 - data.q2)
    result = pca(data, "ordinal", constraints=constraints, dimensions=1)

    def fit(steps):
        values = on_steps(data.to_numpy(), steps.reshape(scales, 3))
        return np.linalg.eigvalsh(np.corrcoef(values.T))[-1]

    assert result["eigenvalues"][0] == pytest.approx(best_by_search(fit, 3 * scales), abs=1e-6)
    assert len(set(np.round(category_scores(result).to_numpy()[::4], 9))) == scales


@pytest.mark.parametrize(("constraints", "scales"), [([], 4), ([ONE_SCALE], 1)])
def test_ordinal_sets_agree_as_well_as_a_search_finds(constraints, scales):
    data = ratings(6)
    spec = {"sets": [ITEMS[:2], ITEMS[2:]], "between_sets": "agree", "dimensions": 1}
    result = pca(data, "ordinal", constraints=constraints, **spec)

    def canonical_correlation(steps):
        values = on_steps(data.to_numpy(), steps.reshape(scales, 3))
        first, second = (np.linalg.qr(half - half.mean(axis=0))[0] for half in np.hsplit(values, 2))
        return np.linalg.svd(first.T @ second)[1][0]

    best = best_by_search(canonical_correlation, 3 * scales)
    assert result["statistics"]["canonical_correlation_1"] == pytest.approx(best, abs=1e-5)
    assert f"correlate at {best:.2f} on axis 1" in result["summary"][1]


def test_each_freedom_fits_at_least_as_well():
    data = ratings(7)
    fits = [
        sum(pca(data, level, constraints=constraints)["eigenvalues"][:2])
        for level, constraints in [
            (None, []),
            ("ordinal", [ONE_SCALE]),
            ("ordinal", []),
            ("nominal", []),
            ("multiple", []),
        ]
    ]
    assert (np.diff(fits) > -1e-9).all()
    assert fits[2] > fits[0] + 1e-3


def test_a_curved_variable_is_straightened_and_named_for_its_gain():
    random = np.random.default_rng(0)
    trait = random.normal(size=400)
    data = pd.DataFrame(trait[:, None] + 0.3 * random.normal(size=(400, 3)), columns=["a", "b", "c"])
    data["income"] = np.array([1, 2, 3, 4, 500])[np.digitize(trait, [-0.8, -0.25, 0.25, 1.5])]
    result = pca(data, levels={"income": "ordinal"}, dimensions=1)
    plain = pca(data, dimensions=1)
    held = result["variables"]["held"][3]
    before = plain["columns"]["cos2"][3][0]
    assert result["variables"]["held_linear"][3] == pytest.approx(before)
    assert f"“income” (from {before:.0%} to {held:.0%})" in " ".join(result["summary"])
    assert (
        f"holds {result['percent'][0]:.1f}% of the variance, against {plain['percent'][0]:.1f}%"
        in " ".join(result["summary"])
    )


def test_missing_answers_are_dropped_given_the_mean_or_made_a_free_category():
    data = ratings(8, gaps=0.1)
    dropped = pca(data, "ordinal")
    np.testing.assert_allclose(dropped["eigenvalues"], pca(data.dropna(), "ordinal")["eigenvalues"])
    even = pca(data, "ordinal", missing="mean", constraints=[EVEN])
    np.testing.assert_allclose(even["eigenvalues"], pca(data, missing="mean")["eigenvalues"])
    # Those who are lowest do not answer, so missing belongs below the first step.
    shy = ratings(8).assign(q2=lambda data: data.q2.where(data.q2 > 1))
    found = category_scores(pca(shy, "ordinal", missing="category", dimensions=1))
    assert found["q2=(missing)"] < found["q2=2"] <= found["q2=3"] + 1e-12  # pooled steps differ by rounding


def test_balanced_sets_have_partial_points_around_each_case_and_shares_of_each_axis():
    data = ratings(9).assign(x=np.arange(150) % 11, group=list("abc") * 50)
    levels = {"q1": "ordinal", "q2": "ordinal", "group": "multiple"}
    result = pca(data, levels=levels, sets=[ITEMS, ["x"]])
    assert "together they form set 3: “group”" in notes_of(result)
    np.testing.assert_allclose(np.mean(result["partial_points"], axis=0), scores(result, "rows", "principal"))
    np.testing.assert_allclose(np.sum(result["sets"]["fit"], axis=0), result["eigenvalues"][:2])
    alone = pca(data[ITEMS], levels={"q1": "ordinal", "q2": "ordinal"}, dimensions=1)
    np.testing.assert_allclose(result["sets"]["weight"], [1 / alone["eigenvalues"][0], 1, 1])
    assert np.max(result["sets"]["fit"]) <= 1 + 1e-9


def test_the_summary_names_the_set_that_makes_an_axis():
    random = np.random.default_rng(1)
    shared = random.normal(size=(300, 1)) + 0.3 * random.normal(size=(300, 4))
    data = pd.DataFrame(np.hstack([shared, random.normal(size=(300, 1))]), columns=list("abcde"))
    summary = " ".join(pca(data, sets=[["a", "b"], ["c", "d"], ["e"]])["summary"])
    assert "Axis 1 comes mainly from 2 sets" in summary
    assert "Every set has a part in axis 1." in " ".join(pca(data, sets=[["a", "b"]])["summary"])
    assert "Axis 2 comes mainly from 1 set: Set 3 (e) with" in summary


def test_rotation_turns_categories_with_their_cases():
    data = ratings(3).assign(group=survey(3, 150).q1, sex=list("fm") * 75)
    levels = {"q1": "ordinal", "group": "multiple"}
    for rotation in ("varimax", "promax"):
        result = pca(data, levels=levels, rotation=rotation, supplementary_variables=["sex"])
        cases = pd.DataFrame(result["rows"]["rotated"])
        np.testing.assert_allclose(cases.groupby(data.group).mean(), result["categories"]["rotated"])
        np.testing.assert_allclose(
            cases.groupby(data.sex).mean(), result["supplementary_categories"]["rotated"]
        )


def test_a_supplementary_number_with_a_level_is_placed_by_its_categories():
    result = pca(ratings(), levels={"q4": "nominal"}, supplementary_variables=["q4"])
    assert result["supplementary_categories"]["labels"] == ["q4=1", "q4=2", "q4=3", "q4=4"]


def test_an_order_that_is_only_alphabetical_gets_a_question():
    data = ratings(levels=3).assign(q1=lambda data: data.q1.map({1: "Low", 2: "Medium", 3: "High"}))
    assert "only alphabetical in “q1”: High < Low < Medium" in notes_of(pca(data, "ordinal"))
    ordered = data.assign(q1=pd.Categorical(data.q1, ["Low", "Medium", "High"], ordered=True))
    assert "alphabetical" not in notes_of(pca(ordered, "ordinal"))


def test_one_tie_between_standardised_variables_is_said_to_bind_nothing():
    result = pca(ratings(), "nominal", constraints=[tie("q1=1", "q2=3")], dimensions=1)
    assert "change little or nothing" in notes_of(result)
    assert result["eigenvalues"][0] == pytest.approx(
        pca(ratings(), "nominal", dimensions=1)["eigenvalues"][0]
    )


@pytest.mark.parametrize(
    ("spec", "complaint"),
    [
        ({"level": "ordinal", "constraints": [tie("q1=1", "q1=4")]}, "all categories of “q1” one score"),
        ({"level": "multiple", "constraints": [tie("q1=1", "q1=2", "q1=3", "q1=4")]}, "“q1” one score"),
        ({"level": "multiple", "constraints": [{"kind": "order"}]}, "Make that variable ordinal"),
        ({"level": "nominal", "constraints": [{**ONE_SCALE, "dimension": 2}]}, "must hold on all"),
        ({"levels": {"q1": "multiple", "q2": "ordinal"}, "constraints": [ONE_SCALE]}, "to one that has not"),
        ({"constraints": [ONE_SCALE]}, "every active variable is numeric"),
        ({"level": "ordinal", "row_constraints": [tie("1", "2")]}, "need every variable to be numeric"),
        ({"sets": [ITEMS]}, "two or more sets"),
        ({"between_sets": "agree"}, "two or more sets"),
        ({"sets": [["q1", "q2"], ["q2"]]}, "names “q2” twice"),
        ({"levels": {"q9": "ordinal"}}, "“levels” names “q9”"),
        ({"level": "interval"}, "levels"),
    ],
)
def test_refusals_name_their_cause(spec, complaint):
    with pytest.raises(InputError, match=complaint):
        pca(ratings(), **spec)


def test_a_measurement_is_not_taken_for_hundreds_of_categories():
    data = ratings(cases=300).assign(q1=np.arange(300) * 0.37 % 50)
    with pytest.raises(InputError, match="Is it a measurement"):
        cadesk.analyse(data, "pca", labels=[], levels={"q1": "ordinal"})


def test_regions_of_plain_loadings_are_those_of_evenly_spaced_categories():
    data = ratings(cases=200)
    plain, spaced = pca(data, bootstrap=40), pca(data, "ordinal", constraints=[EVEN], bootstrap=40)
    covariances = np.array(plain["columns"]["bootstrap_covariance"])
    np.testing.assert_allclose(covariances, spaced["columns"]["bootstrap_covariance"], atol=1e-7)
    assert 0.01 < np.sqrt(covariances[:, 0, 0]).mean() < 0.06


def test_shuffling_finds_the_association_of_sets_and_not_that_within_them():
    related = ratings(cases=80)
    unrelated = related.assign(**ratings(1, cases=80)[ITEMS[2:]])
    spec = {"sets": [ITEMS[:2], ITEMS[2:]], "between_sets": "agree", "permutations": 39}
    assert pca(related, **spec)["resampled_tests"][0]["p_value"] == 1 / 40
    result = pca(unrelated, **spec)
    assert result["resampled_tests"][0]["p_value"] > 0.05
    assert "between the sets is within chance" in result["summary"][0]


def test_a_variable_with_one_step_and_missing_answers_has_no_order_to_keep():
    data = ratings().assign(q1=lambda data: data.q1.where(data.q1 == 1))
    result = pca(data, "ordinal", missing="category", constraints=[EVEN])
    assert category_scores(result)["q1=1"] * category_scores(result)["q1=(missing)"] < 0


def test_the_fit_reports_its_progress_and_can_be_cancelled_between_rounds():
    project = project_of(ratings().to_csv(index=False), method="pca", levels=dict.fromkeys(ITEMS, "ordinal"))
    shares = []

    def cancel_halfway(share):
        shares.append(share)
        if share > 0.5:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        METHODS["pca"].solve(project.analysis.spec, project.context(project.analysis, cancel_halfway))
    assert len(shares) > 20
    assert shares == sorted(shares)
