import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import cadesk
from cadesk import InputError
from cadesk.analyses.constraints.sets import sets_by_name, sets_in_runs
from cadesk.engine.answers import indicator as chunked
from cadesk.tables.categories import Categories
from tests.support import (
    assert_same_axes,
    ca,
    example,
    frame,
    indicator,
    notes_of,
    project_of,
    run,
    scores,
    seeds,
    solved,
    survey,
    tie,
)


def mca(data, **spec):
    return run(data, "mca", **spec)


def one_scale(*variables):
    return {"kind": "same_scale", "variables": list(variables)}


def test_the_ten_objects_of_table_4():
    free = mca(frame("ten_objects"), dimensions=3)
    tied = mca(frame("ten_objects"), dimensions=3, constraints=[tie(*(f"v{n}=3" for n in range(1, 6)))])
    assert free["eigenvalues"][:3] == pytest.approx([0.606, 0.426, 0.320], abs=6e-4)
    assert tied["eigenvalues"][:3] == pytest.approx([0.533, 0.321, 0.272], abs=6e-4)
    assert_same_axes(
        scores(tied, "columns", "principal")[[0, 2]], [[0.44, -0.5, -0.71], [0.89, -0.21, 0.07]], 0.011
    )
    assert abs(np.corrcoef(scores(free, "rows")[:, 0], scores(tied, "rows")[:, 0])[0, 1]) == pytest.approx(
        0.89, abs=0.006
    )


def test_the_three_solutions_for_the_babies():
    project = example("Shirley’s babies")
    found = [solved(project, analysis).eigenvalues[:3] for analysis in project.analyses]
    np.testing.assert_allclose(
        found, [[0.441, 0.361, 0.246], [0.420, 0.333, 0.216], [0.159, 0.088, 0.020]], atol=1e-3
    )


@given(seeds, st.integers(3, 40))
def test_rankings_on_one_scale_equal_ca_of_their_rank_frequencies(seed, judges):
    random = np.random.default_rng(seed)
    ranks = pd.DataFrame(
        np.argsort(np.arange(6)[:, None] + 2 * random.normal(size=(6, judges)), axis=0) + 1
    ).add_prefix("j")
    frequencies = pd.DataFrame([np.bincount(row, minlength=7)[1:] for row in ranks.to_numpy()])
    result, table = (
        mca(ranks, constraints=[one_scale(*ranks)], dimensions=1),
        ca(frequencies, totals="keep", dimensions=1),
    )
    assert result["eigenvalues"] == pytest.approx(table["eigenvalues"], abs=1e-10)
    if table["eigenvalues"][0] - table["eigenvalues"][1] > 1e-4:
        assert_same_axes(scores(result, "rows"), scores(table, "rows"))


@given(seeds, st.sampled_from([8, 80]), st.sampled_from([0, 0.2]), st.booleans())
def test_mca_is_ca_of_the_weighted_indicator_matrix(seed, cases, gaps, is_tied):
    data, weights = survey(seed, cases, gaps=gaps), np.random.default_rng(seed).uniform(0.5, 3, cases)
    labels = list(indicator(data))
    constraints = [tie(labels[0], labels[-1])] * is_tied
    result = mca(data.assign(w=weights), weight="w", constraints=constraints)
    plain = ca(indicator(data).mul(weights, axis=0), column_constraints=constraints, totals="keep")
    assert result["eigenvalues"] == pytest.approx(plain["eigenvalues"], abs=1e-9)
    assert result["total_inertia"] == pytest.approx(plain["total_inertia"])
    for side, field in (
        ("rows", "principal"),
        ("columns", "standard"),
        ("columns", "cos2"),
        ("columns", "contribution"),
    ):
        assert_same_axes(scores(result, side, field), scores(plain, side, field), 1e-6)
    if not is_tied:
        np.testing.assert_allclose(scores(result, "rows", "cos2"), scores(plain, "rows", "cos2"), atol=1e-7)


def test_an_order_within_a_variable_gives_what_it_gives_in_ca():
    data, order = survey(3), [{"kind": "order", "categories": ["q1=b", "q1=a", "q1=c"]}]
    result, plain = mca(data, constraints=order), ca(indicator(data), column_constraints=order)
    assert result["eigenvalues"] == pytest.approx(plain["eigenvalues"])
    assert_same_axes(scores(result, "rows"), scores(plain, "rows"), 1e-6)


@pytest.mark.parametrize("width", [0, 25])
def test_chunks_of_either_kind_add_up_to_the_burt_matrix(monkeypatch, width):
    monkeypatch.setattr(chunked, "_CHUNK_CELLS", 1)
    monkeypatch.setattr(chunked, "_DENSE_WIDTH", width or 1)
    random = np.random.default_rng(0)
    codes = random.integers(-1, 4, (3, 700))
    codes = np.where(codes < 0, -1, codes + 4 * np.arange(3)[:, None])
    whole = np.vstack([np.eye(12), np.zeros(12)])[codes].sum(axis=0)
    for weights in (np.full(700, 1 / 3), random.random(700)):
        np.testing.assert_allclose(
            chunked.Indicator(codes, 12).burt(weights), whole.T * weights @ whole, rtol=1e-13
        )


def test_the_conventions_for_inertia():
    data = survey(1, 200)
    plain, burt = np.array(mca(data)["eigenvalues"]), indicator(data).T @ indicator(data)
    assert mca(data, inertia="burt")["eigenvalues"] == pytest.approx(ca(burt)["eigenvalues"])
    assert mca(data, inertia="benzecri")["eigenvalues"] == pytest.approx(
        (4 / 3 * (plain[plain > 0.25] - 0.25)) ** 2
    )
    pairs = [ca(pd.crosstab(data[a], data[b]))["total_inertia"] for a in data for b in data if a < b]
    assert mca(data, inertia="greenacre")["total_inertia"] == pytest.approx(np.mean(pairs))
    assert list(cadesk.analyse(data, "mca").table("Inertias"))[::2] == [
        "Indicator",
        "Burt",
        "Benzécri",
        "Greenacre",
    ]


def test_joint_analysis_of_two_variables_fits_their_cross_table():
    data = survey(2, 300, 2, 4)
    assert mca(data, inertia="joint", dimensions=3)["statistics"]["joint_explained"] == pytest.approx(
        1, abs=1e-6
    )


@pytest.mark.parametrize("spec", [{"constraints": [tie("q1=a", "q2=a")]}, {}])
def test_undefined_adjusted_inertias_give_way_to_the_indicator_ones(spec):
    data = survey(gaps=0 if spec else 0.1)
    result = mca(data, inertia="greenacre", **spec)
    assert ("undefined" in notes_of(result), result["eigenvalues"]) == (
        True,
        mca(data, **spec)["eigenvalues"],
    )


def test_specific_mca_is_a_subset_analysis_and_so_is_a_zero_row_of_the_link():
    data, labels = survey(), list(indicator(survey()))
    wanted = ca(indicator(data), subset_columns=labels[1:])
    link = {"kind": "link", "matrix": np.eye(len(labels))[:, 1:].tolist()}
    for spec in ({"excluded_categories": labels[:1]}, {"constraints": [link]}):
        result = mca(data, **spec)
        assert (result["columns"]["labels"], result["eigenvalues"]) == (
            labels[1:],
            pytest.approx(wanted["eigenvalues"]),
        )
        assert_same_axes(scores(result, "rows", "principal"), scores(wanted, "rows", "principal"))


def test_a_general_link_matrix_solves_the_papers_problem():
    data, link = survey(), np.random.default_rng(0).normal(size=(12, 3))
    coded = indicator(data).to_numpy()
    linked = coded @ link
    wanted = (
        np.linalg.eigvals(np.linalg.solve(link.T * coded.sum(axis=0) @ link, 80 * np.cov(linked.T, ddof=0)))
        / 4
    )
    assert mca(data, constraints=[{"kind": "link", "matrix": link.tolist()}])["eigenvalues"] == pytest.approx(
        sorted(wanted, reverse=True)
    )


def test_a_variable_in_two_sets_enters_twice_and_stands_at_the_mean():
    data = survey()
    result = mca(data, constraints=[one_scale("q1", "q2"), one_scale("q2", "q3")])
    copied = mca(data.assign(twin=data.q2), constraints=[one_scale("q1", "q2"), one_scale("twin", "q3")])
    assert result["eigenvalues"] == pytest.approx(copied["eigenvalues"])
    place = scores(result, "columns")
    np.testing.assert_allclose(place[3:6], (place[:3] + place[6:9]) / 2, atol=1e-9)
    np.testing.assert_allclose(scores(result, "columns", "contribution").sum(axis=0), 1)


def test_all_missing_answers_are_tied_in_one_step():
    data = survey(gaps=0.2)
    by_hand = mca(data, missing="category", constraints=[tie("q2=(missing)", "q3=(missing)", "q4=(missing)")])
    assert mca(data, missing="tied")["eigenvalues"] == pytest.approx(by_hand["eigenvalues"])


def test_a_trend_without_categories_runs_within_each_variable_and_an_unused_answer_keeps_its_step():
    data = survey(levels=4)
    data.loc[data.q1 == "b", "q1"] = "a"
    place = scores(mca(data, constraints=[{"kind": "trend", "degree": 1}]), "columns")[:, 0]
    assert (place[1] - place[0]) / (place[2] - place[1]) == pytest.approx(2)
    assert np.diff(place[3:7], 2) == pytest.approx([0, 0], abs=1e-9)


def test_supplementary_copies_land_on_their_originals():
    data = survey()
    data = pd.concat([data, data.iloc[[0]].rename({0: "twin"})]).assign(
        again=lambda d: d.q1, size=np.arange(81.0)
    )
    result = mca(data, supplementary_rows=["twin"], supplementary_variables=["again", "size"])
    np.testing.assert_allclose(scores(result, "supplementary_rows"), scores(result, "rows")[:1], atol=1e-9)
    np.testing.assert_allclose(
        scores(result, "supplementary_columns"), scores(result, "columns")[:3], atol=1e-9
    )
    first = scores(result, "rows")[:, 0]
    assert scores(result, "supplementary_numbers")[0, 0] == pytest.approx(
        np.corrcoef(first, np.arange(80))[0, 1]
    )
    members = (data.q1 == "a").to_numpy()[:80]
    assert scores(result, "supplementary_columns", "test_value")[0, 0] == pytest.approx(
        np.corrcoef(first, members)[0, 1] * 79**0.5
    )
    assert np.mean(result["discrimination"]["values"][:4], axis=0) == pytest.approx(result["eigenvalues"][:2])


def test_an_unseen_answer_of_a_supplementary_case_is_named_and_passed_over():
    data = survey()
    data.loc["new"], data.loc["gap"] = ["zz", "a", "b", "c"], [None, "a", "b", "c"]
    result = mca(data, supplementary_rows=["new", "gap"])
    assert "“q1=zz” of case “new”" in notes_of(result)
    np.testing.assert_allclose(*scores(result, "supplementary_rows"))


def test_whole_weights_count_cases_and_a_filter_leaves_them_out():
    data = survey()
    repeated = mca(pd.concat([data, data.iloc[:20]]))
    assert mca(data.assign(n=[2] * 20 + [1] * 60), weight="n")["eigenvalues"] == pytest.approx(
        repeated["eigenvalues"]
    )
    assert mca(data, filter={"q1": ["a", "c"]})["eigenvalues"] == pytest.approx(
        mca(data[data.q1 != "b"])["eigenvalues"]
    )


def test_doubtful_columns_and_categories_are_pointed_out():
    data = survey(cases=100).assign(age=np.arange(100) % 50, name=[f"n{n}" for n in range(100)])
    data.loc[0, "q1"], data.loc[1, "q2"] = "rare", "A"
    data["q3"] = pd.Categorical(data.q3, ["a", "b", "c", "unused"])
    notes = notes_of(mca(data))
    for words in (
        "“age” has 50 different numbers",
        "“name” has 100",
        "“q1=rare”",
        "“q3=unused”",
        "letter case",
    ):
        assert words in notes
    with pytest.raises(InputError, match="“pay” has 500 different"):
        mca(survey(cases=500).assign(pay=np.arange(500)))


@pytest.mark.parametrize(
    ("spec", "message"),
    [
        ({"variables": ["q1"]}, "two or more active"),
        ({"weight": "q1"}, "Row “0”, column “q1”.*cannot be a weight"),
        ({"category_order": {"q1": ["b", "a"]}}, "lacks “c”"),
        ({"constraints": [one_scale("q1", "q9")]}, "“q9”"),
        ({"constraints": [{"kind": "fixed_ends"}]}, "does not take"),
    ],
)
def test_bad_specs_are_named(spec, message):
    with pytest.raises(InputError, match=message):
        mca(survey(), **spec)


def test_forming_sets():
    assert sets_in_runs("abcdefg", (2, 3)) == [("a", "b"), ("c", "d", "e"), ("f", "g")]
    names = ["mood 1", "day 1", "mood 2", "M1_r1", "M1_r2", "M2_r1"]
    assert sets_by_name(Categories("abcdef", names)) == {
        "mood": ("a", "c"),
        "day": ("b",),
        "M1": ("d", "e"),
        "M2": ("f",),
    }


def test_a_case_with_no_answers_keeps_its_row():
    text = "a,b\nx,p\n,\ny,q\nx,q\n\ny,\n,\n"
    counted = solved(project_of(text, method="mca", missing="category"))
    data = pd.DataFrame({"a": ["x", None, "y", "x", "y"], "b": ["p", None, "q", "q", None]})
    assert counted.eigenvalues == pytest.approx(mca(data, missing="category")["eigenvalues"])
    passed = solved(project_of(text, method="mca"))
    assert list(passed.points["rows"].categories.labels) == ["1", "3", "4", "5"]
    assert "no answer: 1 case (“2”)" in " ".join(note.text for note in passed.notes)


def test_joint_analysis_of_two_variables_is_their_simple_analysis():
    data = survey(cases=300, variables=2).assign(q2=lambda d: d.q2.replace("c", "b"))
    joint = mca(data, inertia="joint")
    assert joint["eigenvalues"] == pytest.approx(ca(pd.crosstab(data.q1, data.q2))["eigenvalues"])
    assert "only 1 axis" in notes_of(joint)


def test_joint_analysis_projects_supplementary_rows_of_the_burt_matrix():
    data = survey(cases=300, variables=5)
    joint = mca(data, inertia="joint", supplementary_variables=["q5"])
    burt = indicator(data[["q5"]]).T @ indicator(data.drop(columns="q5"))
    projected = burt.div(burt.sum(axis=1), axis=0).to_numpy() @ scores(joint, "columns")
    np.testing.assert_allclose(scores(joint, "supplementary_columns", "principal"), projected, atol=1e-9)
    assert (scores(joint, "columns", "cos2").sum(axis=1) <= 1 + 1e-9).all()


def test_burt_inertias_under_constraints_are_squares():
    data, tied = survey(), [one_scale("q1", "q2")]
    burt = mca(data, inertia="burt", constraints=tied)
    assert burt["eigenvalues"] == pytest.approx(np.square(mca(data, constraints=tied)["eigenvalues"]))
    assert burt["total_inertia"] == pytest.approx(sum(mca(data, inertia="burt")["eigenvalues"]))


@pytest.mark.parametrize("further", [("q2", "q1"), ("q1", "q4")])
def test_a_set_that_adds_nothing_changes_nothing(further):
    spec = {"variables": ["q1", "q2", "q3"]}
    once = mca(survey(), constraints=[one_scale("q1", "q2")], **spec)
    twice = mca(survey(), constraints=[one_scale("q1", "q2"), one_scale(*further)], **spec)
    assert twice["eigenvalues"] == pytest.approx(once["eigenvalues"])


def test_a_copy_of_a_row_lands_on_it_under_a_constraint_on_one_axis():
    data = indicator(survey()).rename(index=str)
    data.loc["copy"] = data.iloc[0]
    result = ca(data, supplementary_rows=["copy"], column_constraints=[tie("q1=a", "q1=c", dimension=1)])
    assert result["supplementary_rows"]["principal"][0] == pytest.approx(result["rows"]["principal"][0])


def test_a_spec_may_hold_arrays_and_whole_numbers_as_labels():
    data = survey()
    given = mca(data, variables=data.columns[:3], supplementary_rows=[1, np.int64(2)], dimensions=np.int64(3))
    assert given == mca(data, variables=["q1", "q2", "q3"], supplementary_rows=["1", "2"], dimensions=3)


def test_na_is_questioned_and_one_fix_makes_it_missing():
    data = survey(gaps=0.1)
    project = project_of(data.to_csv(index=False, na_rep="NA"), method="mca")
    question = next(note for note in solved(project).notes if "“NA”. Are they missing" in note.text)
    mended = project.with_table(question.fixes[0].mend(project.tables[0]))
    assert solved(mended).eigenvalues == pytest.approx(mca(data)["eigenvalues"])
