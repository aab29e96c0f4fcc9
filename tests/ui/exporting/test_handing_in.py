"""From a survey file to what is handed in, through clicks and keys."""

import docx
import numpy as np
import pandas as pd
import pptx
import pyreadstat

from cadesk.formats.reading.reader import read_table
from cadesk.reports.methods import methods_of
from cadesk.results.parts.clusters import Clusters
from cadesk.ui.widgets.item_lists import is_checked, items
from tests.support import project_of, run, survey
from tests.surveys import shoppers, write_sav
from tests.ui.render.test_office_files import styled
from tests.ui.work import notice

NAMES = {"where=Discounter": "Bargain hunters", "where=Market": "Foodies", "where=Online": "Busy & online"}


def ticked(user, name):
    return [item.text() for item in items(user.control(name)) if is_checked(item)]


def save(user, path):
    user.when_asked(path)
    user.click("Save…")
    return path


def test_a_weighted_spss_survey_becomes_named_clusters_a_word_report_and_a_sav_file(start, tmp_path):
    data, kinds = shoppers()
    user = start()
    user.open(write_sav(data, tmp_path / "shoppers.sav"))
    user.click("They are sampling weights")
    user.tab(user.window.panes.panel_tabs.tabBar(), "Reading")
    user.click("Find clusters")
    for passage in user.window.panes.reading.page.passages:
        if passage.cluster is not None:
            above = next(line.text for line in passage.lines if line.lead == "Above average")
            name = next(name for answer, name in NAMES.items() if answer in above)
            user.fill(f"Name of cluster {passage.cluster + 1}", f"{name}\n")
    user.fill("Name of axis 1", "Thrift\n")
    user.page("Notes")
    user.fill("Your notes", "Fieldwork ran in March.")

    user.menu("File", "Export report")
    user.fill("Title", "Three kinds of shopper")
    user.choose("Decimals", "2")
    user.pick("Figures", "Scree")
    report = docx.Document(save(user, tmp_path / "report.docx"))
    assert styled(report, "Title") == ["Three kinds of shopper"]
    assert {"Thrift", *NAMES.values()} <= {text.partition(": ")[2] for text in styled(report, "Heading 2")}
    assert styled(report, "Caption")[:3] == ["Figure 1. Map", "Figure 2. Profiles", "Table 1. Axes"]
    assert "Fieldwork ran in March." in styled(report, "Normal")
    assert "(Kish, 1965)" in " ".join(styled(report, "Normal"))

    user.when_asked(tmp_path / "scored.sav")
    user.menu("File", "Export data")
    assert user.window.status.currentMessage().endswith("with “Axis 1”, “Axis 2” and “Cluster” added")
    scored, meta = pyreadstat.read_sav(tmp_path / "scored.sav", user_missing=True)
    pd.testing.assert_frame_equal(scored[data.columns], data)
    assert meta.column_names_to_labels["Axis_1"] == "Axis 1: Thrift"
    np.testing.assert_allclose(scored.Axis_1, user.session.result.points["rows"].principal[:, 0])
    named = scored.Cluster.map(meta.variable_value_labels["Cluster"])
    assert (named == np.array(list(NAMES.values()))[kinds]).mean() > 0.9
    assert [column.name for column in read_table(tmp_path / "scored.sav").table.marked_columns("weight")] == [
        "wt"
    ]

    bargain_hunters = data[named == "Bargain hunters"]
    share = 100 * np.average(bargain_hunters["where"] == 1, weights=bargain_hunters.wt)
    assert any(text.startswith(f"“where=Discounter” ({share:.0f}%") for text in styled(report, "List Bullet"))


def test_a_weight_that_the_file_does_not_declare_is_offered_and_names_and_codes_go_back(start, tmp_path):
    data = shoppers()[0].iloc[:, :5].fillna(9)
    random = np.random.default_rng(0)
    region = random.integers(1, 5, len(data))
    data = data.assign(region=region, code=100.0 * region, w1=random.uniform(500, 9000, len(data)))
    data.insert(0, "id", random.permutation(len(data)) + 1000.0)
    data.loc[::3, "where"] = 9
    pyreadstat.write_sav(
        data,
        tmp_path / "survey.sav",
        column_labels={"w1": "Sampling weight", "where": "Where do you shop?"},
        variable_value_labels={
            **{name: {1: "A", 2: "B", 3: "C", 9: "Refused"} for name in data.columns[1:6]},
            "where": {1: "Discounter", 2: "Market", 3: "Online", 9: "Refused"},
            "region": dict(enumerate(["North", "East", "South", "West"], 1)),
        },
        missing_ranges={name: [9] for name in data.columns[1:6]},
    )
    user = start()
    user.open(tmp_path / "survey.sav")
    user.page("Notes")
    user.click("Weight them")
    user.click("Leave out “code”")
    user.page("Variables")
    user.click("Labels as names")
    user.menu("Analysis", "What it means")
    user.click("Find clusters")
    user.when_asked(tmp_path / "scored.sav")
    user.menu("File", "Export data")
    scored, meta = pyreadstat.read_sav(tmp_path / "scored.sav", user_missing=True)
    pd.testing.assert_frame_equal(scored[data.columns], data, check_dtype=False)
    assert meta.column_names_to_labels["where"] == "Where do you shop?"
    result = user.session.result
    shares = scored.groupby("Cluster").w1.sum() / scored.w1.sum()
    np.testing.assert_allclose(result.required(Clusters).shares(result), shares)
    assert not any(label.startswith("code") for label in result.required(Clusters).profiles.labels)
    assert "Missing answers were passive" in methods_of(user.session.analysis.spec, result)[0]


def test_a_cluster_with_more_of_yes_is_not_also_said_to_have_less_of_no():
    said = run(survey(cases=300, levels=2), "mca", cluster="rows", clusters=2)["summary"]
    assert any("stands out for “q" in line for line in said)
    assert not any("has less of" in line for line in said)


def test_scores_that_were_added_before_the_names_go_out_once_and_named(start, tmp_path):
    data = shoppers(120)[0].iloc[:, :5].astype(int)
    user = start(project_of(data.to_csv(index=False), method="mca", cluster="rows"))
    user.menu("Analysis", "Add scores to the data")
    user.menu("Analysis", "What it means")
    user.fill("Name of cluster 2", "Middling\n")
    user.when_asked(tmp_path / "scored.dta")
    user.menu("File", "Export data")
    scored, meta = pyreadstat.read_dta(tmp_path / "scored.dta")
    assert list(scored.columns[5:]) == ["Axis_1", "Axis_2", "Cluster"]
    assert meta.variable_value_labels["Cluster"] == {1: "Cluster 1", 2: "Middling", 3: "Cluster 3"}
    np.testing.assert_array_equal(scored.Cluster, user.session.result.required(Clusters).codes + 1)


def test_choices_are_remembered_and_slides_start_with_less(start, tmp_path):
    user = start(project_of())
    user.menu("File", "Export report")
    user.pick("Tables", "Rows")
    user.choose("Format", "PDF")
    assert save(user, tmp_path / "a.pdf").read_bytes().startswith(b"%PDF")
    user.menu("File", "Export report")
    assert ticked(user, "Tables") == ["Axes", "Columns", "Tests"]
    user.pick("Figures", "Residuals")
    user.choose("Format", "PowerPoint slides")
    assert (ticked(user, "Tables"), ticked(user, "Figures")) == ([], ["Map", "Scree", "Residuals"])
    slides = pptx.Presentation(save(user, tmp_path / "a.pptx")).slides
    assert "Residuals" in [slide.shapes.title.text for slide in slides]


def test_other_analyses_are_solved_for_the_report_and_one_that_fails_is_named(start, tmp_path):
    user = start(project_of(",x,y\nA,20,1\nB,5,-15\nC,3,9\n"))
    failing = user.session.analysis.name
    user.menu("Analysis", "New analysis", "Principal")
    user.menu("Analysis", "Duplicate")
    user.menu("File", "Export report")
    user.pick("Analyses", "PCA")
    assert styled(docx.Document(save(user, tmp_path / "a.docx")), "Heading 1")[:2] == [
        analysis.name for analysis in user.session.project.analyses[1:]
    ]
    user.menu("File", "Export report")
    user.pick("Analyses", failing)
    assert not save(user, tmp_path / "b.docx").exists()
    assert f"The analysis “{failing}” has no solution" in notice(user.window, "export")
