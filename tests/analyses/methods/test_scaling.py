from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import minimize

import cadesk
from cadesk import InputError
from cadesk.analyses.pipeline import resample
from cadesk.project.assembly import add_from_spec
from cadesk.project.project import Project
from cadesk.results.core_tables import result_sheets
from cadesk.tables.editing.reshape import copies, lagged, probabilities
from cadesk.tables.editing.variables import order_categories
from tests.support import (
    assert_same_axes,
    example,
    indicator,
    notes_of,
    project_of,
    run,
    scores,
    seeds,
    solved,
    survey,
    table,
    tie,
)

ENDS = {"system": "end_point"}


def scaling(data, **spec):
    return run(data, "scaling", **spec)


def first(result, side="columns"):
    return scores(result, side, "scores")[:, 0]


def minimised(shares, weights, system, missing="reweight", sets=None, more=()):
    """The paper's loss, written out subject by subject and handed to a general optimiser."""
    width = shares.shape[1] // len(weights)
    shares = shares.reshape(len(shares), len(weights), width)
    observed = (
        weights
        / weights.sum()
        * (shares.sum(axis=2) > 0 if missing == "reweight" else np.ones(shares.shape[:2]))
    )
    member = np.eye(len(weights)) if sets is None else np.array(sets, float)

    def parts(x):
        size = observed @ member.T
        means = (observed * (shares * x.reshape(-1, width)).sum(axis=2)) @ member.T / np.maximum(size, 1e-300)
        return size, means, (size * means).sum(axis=1) / size.sum(axis=1)

    def loss(x):
        size, means, whole = parts(x)
        return (size * (means - whole[:, None]) ** 2).sum()

    def conditions(x):
        if system == "end_point":
            return np.average(x.reshape(-1, width)[:, [0, -1]], 0, weights) - [0, 1]
        return [
            np.average(parts(x)[2] ** power, weights=observed.sum(axis=1)) - (power - 1) for power in (1, 2)
        ]

    start = np.tile(
        np.linspace(0, 1, width) if system == "end_point" else np.linspace(-1, 1, width), len(weights)
    )
    return minimize(
        loss,
        start,
        method="SLSQP",
        constraints=[{"type": "eq", "fun": conditions}, *more],
        options={"ftol": 1e-13, "maxiter": 500},
    )


@settings(max_examples=12)
@given(seeds, st.sampled_from(["average", "end_point"]), st.sampled_from(["reweight", "zero"]))
def test_both_systems_match_a_direct_minimisation(seed, system, missing):
    data, weights = survey(seed, 150, gaps=0.15), np.array([1.0, 2, 3, 1])
    result = scaling(
        data, system=system, missing=missing, attribute_weights=dict(zip(data, weights.tolist(), strict=True))
    )
    best = minimised(indicator(data).to_numpy(), weights, system, missing)
    assert result["statistics"]["disagreement"] == pytest.approx(best.fun, rel=1e-7)
    np.testing.assert_allclose(first(result), best.x, atol=2e-4)
    assert scores(result, "rows", "disagreement")[:, 0].sum() == pytest.approx(best.fun, rel=1e-7)


@pytest.mark.parametrize("system", ["average", "end_point"])
def test_probabilities_sets_and_order_match_a_direct_minimisation(system):
    data, ones = survey(5, 120), np.ones(4)
    shares = 0.75 * indicator(data) + 0.25 * indicator(survey(6, 120))
    found = scaling(shares, system=system, input="probabilities")["statistics"]["disagreement"]
    assert found == pytest.approx(minimised(shares.to_numpy(), ones, system).fun, rel=1e-7)
    coded = indicator(data).to_numpy()
    in_sets = scaling(data, system=system, sets=[["q1", "q2"], ["q3", "q4"]])
    assert in_sets["statistics"]["disagreement"] == pytest.approx(
        minimised(coded, ones, system, sets=[[1, 1, 0, 0], [0, 0, 1, 1]]).fun, rel=1e-6
    )
    assert "leave some scores open" not in notes_of(in_sets)
    ordered = scaling(
        data, system=system, constraints=[{"kind": "order", "categories": ["q1=b", "q1=a", "q1=c"]}]
    )
    steps = {"type": "ineq", "fun": lambda x: [x[0] - x[1], x[2] - x[0]]}
    assert ordered["statistics"]["disagreement"] == pytest.approx(
        minimised(coded, ones, system, more=[steps]).fun, rel=1e-6
    )


@given(seeds, st.sampled_from([0, 0.2]))
def test_the_average_system_with_equal_weights_is_mca(seed, gaps):
    data = survey(seed, gaps=gaps)
    result, mca = scaling(data, system="average"), run(data, "mca")
    assert result["eigenvalues"] == pytest.approx(mca["eigenvalues"][:2])
    assert_same_axes(scores(result, "rows", "scores"), scores(mca, "rows"), 1e-6)


def test_the_scoring_table_runs_from_0_to_100_and_adds_up_to_the_subjects_scores():
    data = survey()
    result = cadesk.analyse(data, "scaling", **ENDS, attribute_weights={"q1": 3})
    table = result.table("Scoring table")
    assert (table["a"].tolist(), table["c"].sum()) == ([0] * 4, pytest.approx(100))
    added = sum(data[name].map(table.loc[name]) for name in data)
    np.testing.assert_allclose(added, result.rows["On 0–100"], atol=1e-9)


def test_the_dental_example_is_laid_out_like_table_1():
    project = example("Teeth (synthetic)")
    sheet = result_sheets(solved(project))["Scoring table"]()
    assert ("".join(sheet.columns), np.isnan(sheet.values).sum(axis=1).tolist()) == (
        "OABCDEFGH",
        [0, 3, 0, 1],
    )
    assert len(project.analyses) == 4


def test_fixed_ends_and_equations_with_a_value():
    spec = {
        "attribute_weights": {"q1": 2},
        "constraints": [{"kind": "fixed_ends"}, {"kind": "equation", "terms": {"q2=b": 2}, "value": 0.9}],
    }
    result = scaling(survey(), **ENDS, **spec)
    assert scores(result, "columns", "rescaled")[2::3, 0] == pytest.approx([25] * 4)
    assert first(result)[[0, 3, 4]] == pytest.approx([0, 0, 0.45], abs=1e-12)


def test_further_components_under_end_points():
    data, pooled = survey(), tie("q1=a", "q1=b")
    assert "needs constraints or weights" in notes_of(scaling(data, **ENDS))
    for spec, alone in (
        ({"constraints": [{**pooled, "dimension": 2}]}, {"constraints": [pooled]}),
        ({"component_weights": [{"q1": 5}]}, {"attribute_weights": {"q1": 5}}),
    ):
        both = scores(scaling(data, **ENDS, **spec), "columns", "scores")
        np.testing.assert_allclose(
            both.T, [first(scaling(data, **ENDS)), first(scaling(data, **ENDS, **alone))], atol=1e-9
        )
    result = scaling(
        data, **ENDS, constraints=[{"kind": "uncorrelated"}, {"kind": "as_first", "categories": ["q3=b"]}]
    )
    assert np.corrcoef(scores(result, "rows", "scores").T)[0, 1] == pytest.approx(0, abs=1e-9)
    assert np.diff(scores(result, "columns", "scores")[7]) == pytest.approx(0, abs=1e-9)
    assert "leave the range of their end points" in notes_of(result)


@pytest.mark.parametrize(
    ("system", "constraints", "message"),
    [
        (
            "end_point",
            [
                tie("q2=a", "q3=a"),
                tie("q1=a", "q1=b"),
                {"kind": "equation", "terms": {"q1=a": 1, "q1=b": -1}, "value": 1},
            ],
            "constraints “q1=a = q1=b” and “[^”]*” are not",
        ),
        (
            "end_point",
            [{"kind": "fixed_ends"}, {"kind": "order", "categories": ["q1=c", "q1=a"]}],
            "Together",
        ),
        ("end_point", [tie(f"q{n}=a", f"q{n}=c") for n in range(1, 5)], "run from 0 to 1"),
        ("average", [tie(f"q{n}=a", f"q{n}=b", f"q{n}=c") for n in range(1, 5)], "the same score"),
        ("average", [{"kind": "fixed_ends"}], "not admissible under the average"),
    ],
)
def test_constraints_that_cannot_hold_are_named(system, constraints, message):
    with pytest.raises(InputError, match=message):
        scaling(survey(), system=system, constraints=constraints)


@pytest.mark.parametrize("names", [("Low", "Medium", "High"), ("L", "M", "H"), ("O", "A", "B")])
def test_an_alphabetical_order_is_never_taken_silently(names):
    data = survey().replace(dict(zip("abc", names, strict=True)))
    assert "alphabetical order only" in notes_of(scaling(data, **ENDS))
    ordered = scaling(data, **ENDS, category_order=dict.fromkeys(data, names))
    assert ("alphabetical" in notes_of(ordered), first(ordered)) == (
        False,
        pytest.approx(first(scaling(survey(), **ENDS))),
    )


def test_probabilities_must_add_up_to_one():
    shares = indicator(survey())
    shares.iloc[4, 3:6] = [0.5, 0.2, 0.1]
    with pytest.raises(InputError, match=r"Row “4”.*“q2” add up to 0\.8"):
        scaling(shares, input="probabilities")


def test_new_subjects_are_scored_by_name_and_unknown_stages_are_named():
    data = survey()
    new = data.iloc[:3, ::-1].copy()
    new.iloc[2] = "zz"
    result = scaling(data, **ENDS, score_table="new", tables={"new": new})
    assert result["new_subjects"]["scores"] == [
        pytest.approx(row) for row in result["rows"]["scores"][:2]
    ] + [[None]]
    assert "“q1=zz”" in notes_of(result)


def test_case_weights_are_the_reference_population():
    data = survey()
    repeated = scaling(pd.concat([data, data.iloc[:30]]), **ENDS)
    assert first(scaling(data.assign(n=[2] * 30 + [1] * 50), weight="n", **ENDS)) == pytest.approx(
        first(repeated)
    )


def test_two_systems_are_compared_subject_by_subject():
    data = survey(levels=4)
    result = scaling(data, **ENDS, compare_with="other_system")
    ours, theirs = first(result, "rows"), first(scaling(data, system="average"), "rows")
    assert result["statistics"]["correlation"] == pytest.approx(np.corrcoef(ours, theirs)[0, 1])
    reversed_pairs = ((ours[:, None] - ours) * (theirs[:, None] - theirs) < -1e-12).sum() / 2
    assert result["statistics"]["reversed_pairs"] == reversed_pairs > 0


@pytest.mark.parametrize("system", ["average", "end_point"])
def test_scores_explained_by_their_position_are_evenly_spaced(system):
    data = survey()
    names = list(indicator(data).columns)
    steps = pd.DataFrame({"step": [0, 1, 2] * 4, "odd": [0, 1, 0] * 4}, names)

    def fitted(kind, variable):
        stated = [{"kind": kind, "table": "steps", "variables": [variable]}]
        return run(data, "scaling", system=system, constraints=stated, tables={"steps": steps})

    rises = np.diff(scores(fitted("explain", "step"), "columns", "scores")[:, 0].reshape(4, 3))
    assert rises == pytest.approx(np.full((4, 2), rises[0, 0]))
    cleared = fitted("partial", "odd")
    covariance = np.cov(
        scores(cleared, "columns", "scores")[:, 0], steps.odd, aweights=cleared["columns"]["mass"]
    )
    assert covariance[0, 1] == pytest.approx(0, abs=1e-10)


def test_the_order_of_a_compared_scale_leaves_the_first_alone():
    other = {"method": "scaling", "system": "end_point", "category_order": {"q1": ["c", "b", "a"]}}
    alone = run(survey(), "scaling", system="end_point")
    compared = run(survey(), "scaling", system="end_point", compare_with=other)
    assert compared["columns"]["scores"] == alone["columns"]["scores"]


def test_intervals_follow_a_numeric_variable_that_becomes_categories():
    text = survey().replace({"a": "1", "b": "2", "c": "3"}).to_csv(index=False)
    project = project_of(text, method="scaling", bootstrap=20)
    found = resample(project.analysis.spec, project.context(project.analysis), solved(project))
    project = project.with_analysis(replace(project.analysis, resampled=found))
    data = project.tables[0]
    project = project.with_table(order_categories(data, data.columns[3].key, ["1", "2", "3"]))
    assert set(project.analysis.resampled.intervals) == set(solved(project).points["columns"].categories.keys)


@pytest.mark.parametrize("reshape", [lambda t: lagged(t, t.columns, 1), lambda t: copies(t, t.columns, 2)])
def test_reshaping_does_not_vouch_for_an_alphabetical_order(reshape):
    text = survey().replace({"a": "Low", "b": "Medium", "c": "High"}).to_csv(index=False)
    project = Project().add_table(reshape(table(text)).table)
    project = add_from_spec(project, project.tables[0], {"method": "scaling"}, None)
    assert "alphabetical order only" in " ".join(note.text for note in solved(project).notes)


def test_raters_words_are_put_in_their_usual_order():
    data = table("a,b\nLow,High\nMedium,Low\nHigh,High")
    made = probabilities(data, {"x": list(data.columns)}).table
    assert [column.name for column in made.columns] == ["x=Low", "x=Medium", "x=High"]


@pytest.mark.parametrize("stages", [["0.25 mg", "0.5 mg", "1 mg"], ["-2 very bad", "-1 bad", "+1 good"]])
def test_stages_that_start_with_numbers_run_in_their_order(stages):
    result = run(survey().replace(dict(zip("abc", stages, strict=True))), "scaling")
    assert result["columns"]["labels"][:3] == [f"q1={stage}" for stage in stages]
