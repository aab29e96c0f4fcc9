"""What the reading says, against the data that it speaks of."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import cadesk
from cadesk.analyses.pipeline import solve_fully
from cadesk.figures.description import Bars
from cadesk.figures.plots.profiles import cluster_profiles
from cadesk.figures.view import View
from cadesk.results.core_tables import result_sheets
from cadesk.results.names import with_names
from cadesk.results.parts.clusters import Clusters
from cadesk.results.profiles import profiles_of
from cadesk.results.reading.selection import about_selection
from cadesk.results.summary import meaning, plain_summary, reading
from tests import populations
from tests.results.test_words import CRIME, HEALTH, MOVES, line, names_in, project_with, result_of
from tests.support import COLUMN_FIVE, ca, example, labelled, run, tie
from tests.surveys import QUESTIONS, shoppers

SURVEY = shoppers(200)[0].rename(index=lambda row: str(row + 1))
ROLES = {"variables": list(QUESTIONS), "supplementary_variables": ["sex"], "supplementary_numbers": ["age"]}
CLUSTERED = {"cluster": "rows", "clusters": None, "cluster_axes": "kept", "consolidate": True}


def selecting(project, *labels):
    result = result_of(project)
    keys = {
        key
        for points in result.points.values()
        for key, label in zip(points.categories.keys, points.categories.labels, strict=True)
        if label in labels
    }
    passage = about_selection(result, project.table, keys)
    return passage and [sentence.text for sentence in passage.sentences]


def test_clusters_and_axes_are_described_as_factominer_does():
    """Its version 2.7: HCPC(MCA(…, ncp = 2), nb.clust = -1), and dimdesc."""
    results = cadesk.analyse(SURVEY, "mca", **ROLES, **CLUSTERED)
    clusters = results.to_dict()["clusters"]
    assert sorted(np.bincount(clusters["cluster"])[1:]) == [58, 58, 84]
    assert sorted(members[0] for members in clusters["typical"]) == ["25", "93", "98"]
    profiles = results.table("Cluster profiles").rename(index=lambda label: label.partition(": ")[2])
    best = profiles.loc["organic=1"].nlargest(1, "Test value").iloc[0]
    assert list(best[:3]) == pytest.approx([85.71428571, 42, 11.10773030])
    ages = profiles.loc["age"].sort_values("Test value")
    assert list(ages["Test value"]) == pytest.approx([-7.452351813, 7.175715664])
    assert list(ages["Mean in cluster"]) == pytest.approx([34.81034483, 54.44827586])
    axes = results.table("Variables and axes")
    sex = axes.loc["sex (supplementary)"]
    age = axes.loc["age (supplementary)"]
    assert axes.loc["organic", "Explained 1"] == pytest.approx(0.639458846718)
    assert (sex["Explained 1"], sex["p 1"]) == pytest.approx((0.008289359705, 0.1997802853))
    assert (abs(age["Correlation 1"]), age["p 1"]) == pytest.approx((0.1183829712, 0.09500442095))
    assert axes["p 1"][:5].isna().all()


def test_an_axis_names_its_variables_and_tests_only_those_that_did_not_make_it():
    result = run(SURVEY, "mca", **ROLES)
    assert line(result, "Most related to axis 1") == (
        "Most related to axis 1: “organic” (η²\u00a00.64), “price” (η²\u00a00.63) "
        "and “brands” (η²\u00a00.60). Not testable, since they made it."
    )
    assert line(result, "No supplementary variable goes with axis 1")
    assert names_in(line(result, "Supplementary variables that go with axis 2")) == ["age"]


def test_sampling_weights_shape_the_percentages_and_add_no_certainty():
    def profiles(data):
        return run(data, "mca", weight="wt", weight_kind="sampling", **ROLES, **CLUSTERED)["clusters"]

    found = profiles(SURVEY)
    inside = SURVEY[np.array(found["cluster"]) == 1]
    at = found["profiles"]["labels"].index("price=3")
    assert found["profiles"]["inside"][at][0] == pytest.approx(
        np.average(inside.price == 3, weights=inside.wt)
    )
    grossed_up = profiles(SURVEY.assign(wt=SURVEY.wt * 1000))
    assert grossed_up["profiles"]["test_value"][at] == pytest.approx(found["profiles"]["test_value"][at])


def test_the_headline_names_the_chief_points_of_each_end_and_no_figure():
    assert (
        meaning(result_of(project_with(CRIME))).text
        == "Axis 1 sets “Larceny” and “WY” against “Robbery” and “NY”."
    )
    wordy = CRIME.rename(index=lambda name: f"{name}, as recorded by the police in the whole of that year")
    assert len(meaning(result_of(project_with(wordy))).text) <= 120


@pytest.mark.parametrize(
    ("data", "method", "spec"),
    [
        (CRIME, "ca", {"supplementary_rows": ["Murder"]}),
        (MOVES, "ca", {"excluded_cells": "diagonal", "reconstitution_order": 1}),
        (SURVEY, "mca", ROLES),
        (SURVEY, "pca", {"rotation": "varimax", "supplementary_variables": ["age"], "weight": "wt"}),
        (SURVEY[:40].drop(columns="wt"), "mds", {}),
    ],
)
def test_every_link_leads_to_a_table_that_exists_and_to_the_points_that_are_named(data, method, spec):
    result = result_of(project_with(data, method, **spec, **CLUSTERED))
    label_of = {
        key: label
        for points in result.points.values()
        for key, label in zip(points.categories.keys, points.categories.labels, strict=True)
    }
    sentences = [sentence for passage in reading(result) for sentence in passage.lines]
    assert {sentence.sheet for sentence in sentences} <= {"", *result_sheets(result)}
    ends = [sentence for sentence in sentences if sentence.lead.endswith("end")]
    assert ends
    for sentence in ends:
        assert [label_of[key] for key in sentence.keys] == names_in(sentence.text)


def test_a_row_is_described_by_its_own_counts():
    row = HEALTH.loc["Impaired"] / HEALTH.loc["Impaired"].sum()
    overall = HEALTH.sum() / HEALTH.sum().sum()
    over, under = selecting(project_with(HEALTH), "Impaired")
    assert over == f"Most over-represented: “F” ({row.F:.0%}, overall {overall.F:.0%})."
    assert under.startswith(f"Most under-represented: “B” ({row.B:.0%}, overall {overall.B:.0%})")
    assert all("could be chance" in text for text in selecting(project_with(HEALTH), "Mild"))
    supplementary = selecting(project_with(HEALTH, supplementary_rows=["Impaired"]), "Impaired")
    assert supplementary[0].startswith(f"Most over-represented: “F” ({row.F:.0%}, ")


def test_what_the_map_hides_is_still_found():
    counts = labelled(np.kron(10 + 50 * np.eye(3), np.ones((2, 2))))
    counts.iloc[0, :2] = [119, 1]
    over, under = selecting(project_with(counts), "r0")
    assert (names_in(over), names_in(under)[0]) == (["c0"], "c1")


def test_an_excluded_cell_is_never_what_a_row_stands_out_for():
    said = " ".join(selecting(project_with(MOVES, excluded_cells="diagonal"), "r0"))
    assert names_in(said)[0] == "c1"
    assert "c0" not in names_in(said)
    assert "expected" in said


def test_an_answer_is_described_by_the_other_answers_of_those_who_gave_it():
    givers = SURVEY[SURVEY.price == 3]
    size, over, _ = selecting(project_with(SURVEY, "mca", **ROLES), "price=3")
    assert size == f"{len(givers)} cases, {len(givers) / 200:.0%} of all."
    for label, inside in re.findall(r"“(.*?)” \((\d+)%", over):
        variable, answer = label.split("=")
        assert variable != "price"
        assert int(inside) == round(100 * (givers[variable] == int(answer)).mean())
    assert len(names_in(over)) == 3
    assert selecting(project_with(SURVEY, "mca", **ROLES), "price=3", "cooks=1") is None


def test_a_measurement_is_described_by_its_correlations_and_a_case_by_its_values():
    data = CRIME.T
    project = project_with(data, "pca")
    correlations = data.corr()["Robbery"].drop("Robbery").nlargest(3)
    assert names_in(selecting(project, "Robbery")[0]) == list(correlations.index)
    deviates = ((data - data.mean()) / data.std()).loc["NY"]
    assert names_in(selecting(project, "NY")[0]) == list(deviates.nlargest(3).index)


def test_an_object_is_described_by_the_distances_that_were_given():
    places = np.array([0, 1, 3, 7, 15.0])
    names = list("abcde")
    distances = pd.DataFrame(np.abs(places[:, None] - places), names, names)
    near, far = selecting(project_with(distances, "mds"), "c")
    assert (names_in(near), names_in(far)) == (["b", "a"], ["e", "d"])


def test_the_axes_to_keep_are_those_before_the_first_test_that_fails():
    result = ca(HEALTH)
    p_value = next(test["p_value"] for test in result["tests"] if test["name"] == "More than 1 axis")
    assert p_value > 0.05
    assert line(result, "Keep ").startswith("Keep 1 axis: by the resampled test")
    assert f"{p_value:.3f}" in line(result, "Keep ")
    blocks = labelled(np.random.default_rng(0).poisson(np.kron(10 + 50 * np.eye(3), np.ones((3, 3)))))
    assert line(ca(blocks), "Keep ").startswith("Keep 2 axes: by the resampled test")


LOSS = "What the constraints lose"


def test_a_tie_is_judged_by_whether_its_rows_differ():
    same = ca(labelled([[30, 20, 10], [60, 40, 20], [10, 20, 50]]), row_constraints=[tie("r0", "r1")])
    assert "could be chance (p\u00a0=\u00a01.000), so the data do not speak against them" in line(same, LOSS)
    assert "optimistic" in line(same, LOSS)
    apart = ca(HEALTH, row_constraints=[tie("Well", "Impaired")])
    assert "is more than chance (p\u00a0<\u00a00.001)" in line(apart, LOSS)


@pytest.mark.parametrize(
    ("spec", "field", "name"),
    [
        ({"column_constraints": [tie("A", "B")]}, "tests", "Departure from the column constraints"),
        (COLUMN_FIVE, "tests", "Departure from all constraints"),
        ({**COLUMN_FIVE, "permutations": 199}, "resampled_tests", "Departure from all constraints"),
    ],
)
def test_the_loss_has_the_p_of_the_test_of_all_constraints(spec, field, name):
    result = ca(HEALTH, **spec)
    p_value = next(test["p_value"] for test in result[field] if test["name"] == name)
    assert f"{p_value:.3f}" in line(result, LOSS)


@pytest.mark.parametrize(
    "spec",
    [
        {},
        {"row_constraints": [{"kind": "order", "categories": ["Impaired", "Well", "Mild"]}]},
        {"row_constraints": [tie("Well", "Impaired", dimension=1)]},
    ],
)
def test_nothing_is_said_of_a_loss_that_has_no_test(spec):
    assert not line(ca(HEALTH, **spec), LOSS)


def test_the_axes_of_covariates_are_kept_by_their_permutation_tests():
    sites, covariates = populations.sites(np.random.default_rng(0), 1)
    explained = {"tables": {"x": covariates}, "row_constraints": [{"kind": "explain", "table": "x"}]}
    assert "rule of thumb" in line(ca(sites, **explained), "Keep ")
    tested = ca(sites, **explained, permutations=199, test_parts=True)
    assert line(tested, "Keep ").startswith("Keep 1 axis: by the resampled test")


@pytest.mark.parametrize("inertia", ["indicator", "greenacre"])
def test_three_kinds_of_people_make_two_axes(inertia):
    assert line(run(SURVEY, "mca", inertia=inertia, **ROLES), "Keep ").startswith(
        "Keep 2 axes: the later ones"
    )


def test_a_name_stays_with_its_cluster_when_there_are_more_or_fewer():
    def clustered(count):
        return result_of(project_with(SURVEY, "mca", **ROLES, **{**CLUSTERED, "clusters": count}))

    three = clustered(3)
    names = {}
    for cluster, name in enumerate("abc"):
        names = three.required(Clusters).renaming(three, names, cluster, name)
    assert with_names(three, {}, names).required(Clusters).names == ["a", "b", "c"]
    five = with_names(clustered(5), {}, names).required(Clusters)
    for cluster, name in enumerate("abc"):
        members = five.codes == five.names.index(name)
        assert (three.required(Clusters).codes[members] == cluster).mean() > 0.9
    assert sorted(map(len, with_names(clustered(2), {}, names).required(Clusters).names)) == [1, len("a + b")]
    assert sorted(three.required(Clusters).renaming(three, names, 1, "").values()) == ["a", "c"]
    summary = plain_summary(with_names(three, {0: "Thrift"}, names))
    assert any(sentence.startswith("Axis 1, Thrift (") for sentence in summary)
    assert any(sentence.startswith("b: ") for sentence in summary)


def test_the_profile_chart_draws_the_shares_of_the_data():
    result = result_of(project_with(SURVEY, "mca", variables=list(QUESTIONS), **CLUSTERED))
    result_without_age = result_of(project_with(SURVEY[list(QUESTIONS)], "mca", **CLUSTERED))
    assert "age" in result.required(Clusters).profiles.labels
    figure = cluster_profiles(result_without_age, View())
    first, *_, overall = (layer for layer in figure.layers if isinstance(layer, Bars))
    variable, answer = figure.y.ticks[0][1].split("=")
    is_given = SURVEY[variable] == int(answer)
    is_member = result_without_age.required(Clusters).codes == 0
    assert first.boxes[0, 2] == pytest.approx(100 * is_given[is_member].mean())
    assert overall.boxes[0, 2] == pytest.approx(100 * is_given.mean())


def test_a_long_question_is_cut_and_its_answer_is_not():
    wording = "{} Please think of all that you bought in the last twelve months, at home or elsewhere."
    answers = {
        wording.format(question): SURVEY[name].map(dict(enumerate(labels, 1)))
        for name, (question, labels) in QUESTIONS.items()
    }
    result = result_of(project_with(pd.DataFrame(answers), "mca", **CLUSTERED))
    names = names_in(" ".join([meaning(result).text, *plain_summary(result)]))
    given = {name.partition("=")[2] for name in names if "=" in name}
    assert len(given) > 9
    assert given <= {label for _, labels in QUESTIONS.values() for label in labels}


def test_an_axis_that_one_odd_row_makes_sets_it_apart_from_the_rest():
    counts = labelled(np.random.default_rng(0).poisson(30, (12, 12)))
    counts.iloc[3, 5] = 300
    assert meaning(result_of(project_with(counts))).text == "Axis 1 sets “r3” and “c5” apart from the rest."


def read(title):
    """The project of an example, with its first analysis solved."""
    project = example(title)
    return project, solve_fully(project.analyses[0].spec, project.context(project.analyses[0]))


def test_parallel_analysis_gives_the_advice_for_components_once():
    passages = reading(result_of(project_with(SURVEY[list(QUESTIONS)], "pca", dimensions=4)))
    said = [one for passage in passages for one in passage.lines if one.text.startswith("Parallel analysis")]
    assert len(said) == 1
    assert said[0] in next(passage.lines for passage in passages if passage.title == "How many axes")
    assert f"keeping {said[0].fixes[0].changes['dimensions']} ax" in said[0].text


def test_ordinal_items_go_by_their_scores_and_their_own_elbow_is_no_advice():
    project, result = read("Staff survey (synthetic)")
    assert not any(sentence.startswith("Keep") for sentence in plain_summary(result))
    variables = result.points["columns"].categories
    passage = about_selection(result, project.table, {variables.key("Tired", "")})
    assert set(names_in(passage.sentences[0].text)) & set(variables.labels)


def test_mentions_have_no_test_values_and_changes_lead_to_their_points():
    _, result = read("Brand tracker (synthetic)")
    rows = result.points["rows"].categories
    assert not profiles_of(result, 0, np.arange(len(rows)), len(rows)).is_tested
    changed = next(one for passage in reading(result) for one in passage.lines if "changed" in one.text)
    assert (
        {rows.label(key) for key in changed.keys if key in rows.index}
        == set(names_in(changed.text)) & set(rows.labels)
        != set()
    )


def test_a_detrended_axis_runs_between_the_rows_furthest_out():
    result = result_of(project_with(populations.sites(np.random.default_rng(0), 1)[0], detrend=True))
    rows = result.points["rows"]
    ends = [
        rows.categories.labels[at] for at in (rows.principal[:, 0].argmin(), rows.principal[:, 0].argmax())
    ]
    assert names_in(meaning(result).text) == ends
    assert "%" not in " ".join(plain_summary(result))


def test_scores_that_were_added_to_the_data_are_not_tested_against_their_axes():
    project = project_with(SURVEY, "mca", **ROLES)
    age = project.table.columns[-2]
    result = result_of(project.with_table(project.table.with_column(replace(age, is_derived=True))))
    assert result_sheets(result)["Variables and axes"]().rows[5:] == ["sex (supplementary)"]
