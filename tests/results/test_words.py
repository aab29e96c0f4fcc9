"""What summaries, notes and reports say, against the numbers that they speak of."""

import re

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from scipy.stats import chi2_contingency

import cadesk
from cadesk.analyses.pipeline import solve_fully
from cadesk.formats.reading.frames import table_from_frame
from cadesk.project.assembly import add_from_spec
from cadesk.project.project import Project
from cadesk.reports.contents import WHOLE
from cadesk.reports.pages import page_blocks
from cadesk.reports.report import Report
from cadesk.reports.writers.web_page import web_page
from cadesk.results.summary import meaning
from tests import populations
from tests.support import (
    EVEN,
    ca,
    count_tables,
    frame,
    labelled,
    notes_of,
    project_of,
    run,
    scores,
    seeds,
    solved,
    survey,
    tie,
)

HEALTH, CRIME = frame("mental_health"), frame("crime")
MOVES = labelled(
    [[90, 40, 9, 5, 4], [35, 80, 30, 8, 6], [8, 30, 70, 33, 9], [6, 9, 28, 85, 44], [3, 5, 11, 39, 95]]
)


def names_in(text):
    return re.findall("“(.*?)”", text)


def line(result, start):
    return next((line for line in result["summary"] if line.startswith(start)), "")


def ends(result, axis):
    """The labels that the summary names at the negative and at the positive end."""
    parts = line(result, f"Axis {axis + 1} (").split(";")
    return [
        [name for part in parts if f"{end} end" in part for name in names_in(part)]
        for end in ("negative", "positive")
    ]


def project_with(data, method="ca", tables=None, **spec):
    project = Project().add_table(table_from_frame(data, "data"))
    return add_from_spec(
        project,
        project.tables[0],
        {"method": method, **spec},
        lambda name: table_from_frame(tables[name], name),
        has_labels=True,
    )


def result_of(project):
    return solve_fully(project.analysis.spec, project.context(project.analysis))


def report(data, method="ca", **spec):
    project = project_with(data, method, **spec)
    return Report(
        name="Report",
        spec=project.analysis.spec,
        context=project.context(project.analysis),
        result=result_of(project),
    )


def test_the_ends_of_the_crime_map_are_those_of_the_book():
    assert line(ca(CRIME), "Axis 1 (") == (
        "Axis 1 (46.8%): its negative end is made by “Larceny” (rows) with “WY” and “HI” (columns); "
        "its positive end is made by “Robbery” and “Auto theft” (rows) with “NY” and “MA” (columns)."
    )


@given(count_tables())
def test_each_end_names_its_largest_contributors_and_none_of_them_is_called_poorly_shown(counts):
    result = ca(counts, totals="keep")
    named = set()
    for axis in range(2):
        for sign, said in zip((-1, 1), ends(result, axis), strict=True):
            wanted = []
            for side in ("rows", "columns"):
                shares = pd.Series(scores(result, side, "contribution")[:, axis], result[side]["labels"])
                at_this_end = shares[sign * scores(result, side)[:, axis] > 0]
                wanted += list(at_this_end[at_this_end >= 1 / len(shares)].nlargest(4).index)
            assert said == wanted
            named.update(said)
    poor = [
        label
        for side in ("rows", "columns")
        for label, cos2 in zip(result[side]["labels"], result[side]["cos2"], strict=True)
        if sum(cos2) < 0.3 and label not in named
    ]
    assert names_in(line(result, "Too poorly")) == poor


def test_a_heavy_point_that_makes_an_axis_is_not_also_too_poorly_shown():
    result = run(survey(2, cases=300, variables=8, levels=5), "mca")
    quality = dict(
        zip(result["columns"]["labels"], scores(result, "columns", "cos2").sum(axis=1), strict=True)
    )
    named = [name for axis in (0, 1) for end in ends(result, axis) for name in end]
    assert min(quality[name] for name in named) < 0.3
    assert not set(named) & set(names_in(line(result, "Too poorly")))


def test_with_greenacres_inertias_points_are_judged_by_them():
    result = run(survey(2, cases=300, levels=4), "mca", inertia="greenacre")
    assert (scores(result, "columns", "cos2").sum(axis=1) < 0.3).sum() >= 4
    poor = np.array(result["columns"]["labels"])[scores(result, "columns", "adjusted_cos2").sum(axis=1) < 0.3]
    assert names_in(line(result, "Too poorly")) == list(poor)


def test_the_axes_needed_hold_four_fifths():
    result = ca(CRIME)
    shown = sum(result["percent"][:3])
    assert sum(result["percent"][:2]) < 80 < shown
    assert (
        line(result, "It takes")
        == f"It takes 3 axes of 6 to show 80% of this solution: {shown:.1f}% of the total inertia."
    )


def test_no_end_pairs_a_row_with_a_column_whose_cell_is_excluded():
    result = ca(MOVES, excluded_cells="diagonal")
    for said in (*ends(result, 0), *ends(result, 1)):
        assert len({name[1:] for name in said}) == len(said)
    assert all(ends(result, 0))


def test_an_axis_that_filled_cells_make_says_so():
    results = cadesk.analyse(MOVES, excluded_cells="diagonal", reconstitution_order=1)
    result, completed = results.to_dict(), results.table("Completed table").to_numpy()
    residuals = completed - np.outer(completed.sum(axis=1), completed.sum(axis=0)) / completed.sum()
    products = np.outer(scores(result, "rows")[:, 0], scores(result, "columns")[:, 0]) * residuals
    assert line(result, "Axis 1 owes").startswith(f"Axis 1 owes {products.trace() / products.sum():.0%} of")


def test_rotated_axes_go_by_their_own_name_and_share():
    random = np.random.default_rng(0)
    data = labelled(random.normal(size=(80, 2)) @ random.normal(size=(2, 6)) + random.normal(size=(80, 6)))
    result = run(data, "pca", rotation="varimax")
    assert not line(result, "Axis")
    assert line(result, "Rotated axis 2").startswith(
        f"Rotated axis 2 ({result['rotated_variance'][1] / 6:.1%})"
    )


def test_strength_is_what_chi_square_has_beyond_chance_under_the_models_own_test():
    test = chi2_contingency(HEALTH)
    w = np.sqrt((test.statistic - test.dof) / 1660)
    assert ca(HEALTH)["summary"][0].startswith(
        f"The departure from independence is weak (Cohen’s w {w:.2f})."
    )
    lopsided = MOVES * (1 + np.tri(5, k=-1, dtype=int))
    for spec, model, total in (
        ({"excluded_cells": "diagonal"}, "quasi-independence", lopsided.sum().sum() - np.trace(lopsided)),
        ({"model": "symmetry"}, "symmetry", lopsided.sum().sum()),
    ):
        result = ca(lopsided, **spec)
        w = np.sqrt((result["statistics"]["chi_square"] - result["statistics"]["df"]) / total)
        assert re.match(rf"The departure from {model} is \w+ \(Cohen’s w {w:.2f}\)", result["summary"][0])


def noise():
    random = np.random.default_rng(5)
    sites, covariates = populations.sites(random, 0)
    explained = {"tables": {"x": covariates}, "row_constraints": [{"kind": "explain", "table": "x"}]}
    return {
        "thin": (labelled(random.poisson(0.15, (40, 40))), "ca", {}),
        "dense": (labelled(random.poisson(50, (6, 6))), "ca", {}),
        "constrained": (labelled(random.poisson(50, (6, 6))), "ca", {"row_constraints": [EVEN]}),
        "sites": (sites, "ca", explained),
        "answers": (populations.random_answers(random, 200, 6, gaps=0.1), "mca", {}),
        "measurements": (labelled(random.normal(size=(60, 8))), "pca", {}),
    }


@pytest.mark.parametrize("kind", noise())
def test_noise_is_called_chance_first_and_not_interpreted(kind):
    data, method, spec = noise()[kind]
    summary = run(data, method, **spec)["summary"]
    assert "is within chance" in summary[0]
    assert not re.search("strong|moderate|made by|poorly", " ".join(summary))


def test_a_trend_can_stand_out_where_the_whole_table_does_not():
    faint = (HEALTH * 0.3).round()
    assert "within chance" in ca(faint)["summary"][0]
    assert line(ca(faint, row_constraints=[EVEN], column_constraints=[EVEN]), "Axis 1 (")


@given(seeds)
def test_the_verdict_agrees_with_the_test_that_is_printed(seed):
    counts = labelled(np.random.default_rng(seed).poisson(1 + 0.9 * np.eye(7, 9)))
    result = ca(counts, totals="keep")
    assert ("within chance" in result["summary"][0]) == (result["tests"][0]["p_value"] > 0.05)


def test_clusters_stand_out_for_their_answers_and_not_for_noise():
    data = survey(cases=400).assign(coin=np.random.default_rng(0).choice(["heads", "tails"], 400))
    result = run(data, "mca", variables=["q1", "q2", "q3", "q4"], cluster="rows")
    clusters = np.array(result["clusters"]["cluster"])
    for number in (1, 2, 3):
        said = names_in(line(result, f"Cluster {number}, of {(clusters == number).sum()} cases"))
        assert said
        for variable, answer in (name.split("=") for name in said):
            is_given = data[variable] == answer
            assert variable != "coin"
            assert is_given[clusters == number].mean() > is_given.mean() + 0.1


def likert(reversed_items=()):
    """Five items on which most subjects agree, and a few disagree with everything."""
    random = np.random.default_rng(0)
    trait = random.normal(size=(600, 1)) - 5 * (random.random((600, 1)) < 0.04)
    items = np.clip(np.round(4.3 + 0.6 * trait + 0.7 * random.normal(size=(600, 5))), 1, 6).astype(int)
    data = pd.DataFrame(items, columns=list("ABCDE"))
    return data.assign(**{name: 7 - data[name] for name in reversed_items})


def note_with(result, label):
    return next((note for note in result.notes if label in [fix.label for fix in note.fixes]), None)


@pytest.mark.parametrize(("items", "label"), [("A", "Reverse this item"), ("BD", "Reverse these items")])
@pytest.mark.parametrize("system", ["average", "end_point"])
def test_reverse_keyed_items_are_named_and_reversing_them_gives_the_right_scale(items, label, system):
    project = project_with(likert(items), "scaling", system=system, dimensions=1)
    note = note_with(result_of(project), label)
    assert names_in(note.text) == list(items)
    mended = result_of(project.with_table(note.fixes[0].mend(project.table)))
    right = result_of(project_with(likert(), "scaling", system=system, dimensions=1))
    np.testing.assert_allclose(mended.points["rows"].rescaled, right.points["rows"].rescaled)
    assert not note_with(mended, label)


def test_a_reversed_attribute_of_probabilities_has_its_columns_turned():
    coded = pd.get_dummies(likert("A").astype(str), prefix_sep="=").astype(float)
    project = project_with(coded, "scaling", input="probabilities", dimensions=1)
    table = note_with(result_of(project), "Reverse this item").fixes[0].mend(project.table)
    assert [column.name for column in table.data_columns][:7] == [f"A={n}" for n in range(6, 0, -1)] + ["B=1"]


def test_end_points_that_crowd_the_subjects_offer_the_average_system():
    result = result_of(project_with(likert(), "scaling", system="end_point", dimensions=1))
    share = (result.points["rows"].rescaled > 90).mean()
    assert note_with(result, "Use the average system").text.startswith(
        f"End points put {share:.0%} of the subjects above 90"
    )
    assert "End points put" not in notes_of(
        run(survey(cases=300), "scaling", system="end_point", dimensions=1)
    )


@given(seeds)
@pytest.mark.parametrize("spec", [{}, {"missing": "zero"}, {"system": "end_point", "dimensions": 1}])
def test_a_score_on_0_to_100_stays_within_that(spec, seed):
    data = survey(seed, levels=5, gaps=0.25)
    data["q1"] = data.q1.map(dict(zip("abcde", "edcba", strict=True)))
    result = run(data, "scaling", **spec)
    subjects, stages = scores(result, "rows", "rescaled"), scores(result, "columns", "rescaled")
    assert 0 <= min(subjects.min(), stages.min()) <= subjects.max() <= 100
    assert stages.reshape(4, 5, -1).max(axis=1).sum(axis=0) == pytest.approx(100)
    is_complete = data.notna().all(axis=1)
    added = pd.get_dummies(data).to_numpy() @ stages
    np.testing.assert_allclose(subjects[is_complete], added[is_complete], atol=1e-9)


def page_of(report):
    return web_page("", page_blocks("", [(report, [])], WHOLE))


def cited(report):
    return [text.split(",")[0] for text in report.sections()["References"]]


def test_a_report_cites_what_the_analysis_used_and_nothing_else():
    sites, covariates = populations.sites(np.random.default_rng(0), 1)
    explain, partial = (
        {"kind": kind, "table": "x", "variables": [name]}
        for kind, name in (("explain", "c0"), ("partial", "c1"))
    )
    canonical = report(sites, tables={"x": covariates}, row_constraints=[explain])
    assert canonical.sections()["Method"][0].startswith("Canonical correspondence analysis (ter Braak, 1986)")
    assert cited(canonical) == ["Ter Braak"]
    assert not re.search("χ²|Chi-square|Pearson", page_of(canonical))
    both = report(sites, tables={"x": covariates}, row_constraints=[explain, partial])
    assert both.sections()["Method"][0].startswith("Partial canonical")
    assert cited(report(HEALTH)) == ["Borg"]
    assert cited(report(HEALTH, row_constraints=[tie("Well", "Mild")])) == ["Borg", "Böckenholt"]
    assert cited(report(MOVES, excluded_cells="diagonal")) == ["Borg", "De Leeuw"]
    assert cited(report(survey(), "mca")) == ["Gifi"]
    tied = report(survey(), "mca", constraints=[tie("q1=a", "q2=a")], inertia="greenacre")
    assert cited(tied) == ["Gifi", "Van Buuren"]
    assert "Greenacre" not in tied.sections()["Method"][0]


def test_a_report_names_and_lists_supplementary_rows():
    said = report(HEALTH, supplementary_rows=["Mild"]).sections()["Supplementary points"]
    assert said == ["Supplementary rows, which did not shape the axes: “Mild”."]
    data = survey(cases=500)
    page = page_of(report(data, "mca", supplementary_rows=[str(row) for row in range(1, 251)]))
    assert "<h4>Supplementary cases</h4>" in page
    assert "<h4>Cases</h4>" not in page


def test_the_headline_of_a_square_table_names_a_category_once():
    result = solved(project_of(",a,b,c\na,50,9,1\nb,8,40,9\nc,1,9,60"))
    assert sorted(re.findall("“(.)”", meaning(result).text)) == ["a", "c"]
