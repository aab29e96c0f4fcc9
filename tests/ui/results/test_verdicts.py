"""What the window says about how sure a result is, and the questions that it asks first."""

import numpy as np
import pandas as pd
import pytest
from scipy.stats import chi2_contingency

from cadesk.base.changes import changed
from cadesk.project.file import load_project
from cadesk.results.parts.tests import QuickTests
from cadesk.ui.widgets.item_lists import items
from tests import populations
from tests.support import COLUMN_FIVE, example, frame, labelled, project_of, survey


def banner(user):
    return user.window.panes.plots.banner.text.text()


def table_in(pane):
    sheet = pane.view.sheet
    return pd.DataFrame(sheet.values, sheet.rows, sheet.columns)


def saved(user, path):
    user.when_asked(path)
    user.press("Ctrl+S")
    return load_project(path)


def test_the_kind_of_weight_is_asked_chosen_undone_and_saved(start, tmp_path):
    random = np.random.default_rng(0)
    data = pd.DataFrame({"a": random.choice(list("abc"), 400), "b": random.choice(list("xyz"), 400)})
    text = data.assign(w=random.integers(1500, 3500, 400)).to_csv(index=False)
    user = start(project_of(text, cross={"rows": ["a"], "columns": ["b"], "weight": "w"}))
    assert "taken as numbers of cases" in banner(user)
    assert "p <\u00a00.001" in user.window.panes.options.statistics.text().replace("p\u00a0", "p ")
    user.click("They are sampling weights")
    assert user.control("Weights are").currentText() == "Sampling weights"
    assert user.headline.startswith("Within chance.")
    assert not user.window.panes.plots.banner.isVisible()
    assert saved(user, tmp_path / "a.cadesk").analysis.spec.weight_kind == "sampling"
    user.press("Ctrl+Z")
    assert not user.headline.startswith("Within chance.")
    user.choose("Weights are", "Numbers of cases")
    assert not user.window.panes.plots.banner.isVisible()


def test_percentages_get_no_p_until_they_are_called_counts(start):
    user = start(project_of(labelled([[50, 30, 20], [30, 30, 40], [20, 50, 30]]).to_csv()))
    assert "Are these percentages?" in banner(user)
    assert "χ²" not in user.window.panes.options.statistics.text()
    user.click("They are counted individuals")
    assert "df 4, p" in user.window.panes.options.statistics.text()


def test_a_fault_is_no_question_for_having_a_question_mark_in_a_label(start):
    user = start(project_of("x,a,b\nWhy?,-1,2\nSo,3,4"))
    assert ("“Why?”" in banner(user), user.window.panes.plots.banner._kind) == (True, "error")
    assert start(project_of("x,a,b\nOne,,2\nTwo,3,4")).window.panes.plots.banner._kind == "question"


def test_a_thin_table_shows_its_monte_carlo_test_unasked(start):
    counts = populations.counts_from(np.random.default_rng(0), np.ones((12, 12)) + 9 * np.eye(12), 300)
    user = start(project_of(counts.to_csv()))
    assert "p" not in user.window.panes.options.statistics.text()
    user.page("How sure")
    assert table_in(user.window.panes.inference).loc["Any association", ["p", "Draws"]].tolist() == [
        0.001,
        999,
    ]
    assert user.window.panes.inference.view.isEnabled()


def test_compare_tests_each_analysis_against_the_one_in_view(start):
    project = example("Mental health")
    user = start(project)
    user.session.show_item(project.analyses[1].id)  # rows evenly spaced
    user.page("Compare")
    shown = table_in(user.window.panes.compare)
    assert shown.loc["Test df"].fillna(0).tolist() == [10, 0, 0, 4, 0]
    own = user.session.result.required(QuickTests).tests()[2]
    assert shown.loc[["Test χ²", "Test p"], "Free"].tolist() == pytest.approx([own.statistic, own.p_value])
    assert "against “Rows evenly spaced”" in user.window.panes.compare.caption.text()


def test_the_builder_gives_each_cost_alone_and_after_the_others(start):
    user = start(project_of(**COLUMN_FIVE))
    user.press("Ctrl+K")
    health = frame("mental_health")
    alone = (
        chi2_contingency(health).statistic - chi2_contingency(health.groupby([0, 1, 1, 2]).sum()).statistic
    )
    line = items(user.control("Constraints"))[0].text()
    assert f"costs {alone / chi2_contingency(health).statistic:.1%} alone,\n" in line
    assert line.endswith("after the others")


def test_a_reverse_keyed_item_is_reversed_in_one_click(start):
    data = survey(cases=200)
    data["q2"] = data.q2.map({"a": 3, "b": 2, "c": 1})
    user = start(
        project_of(data.replace({"a": 1, "b": 2, "c": 3}).to_csv(index=False), method="scaling", dimensions=1)
    )
    assert banner(user).startswith("“q2” runs against the other items")
    user.click("Reverse this item")
    assert user.session.table.columns[1].levels()[2] == ("3", "2", "1")
    assert not user.window.panes.plots.banner.isVisible()
    user.press("Ctrl+Z")
    assert banner(user).startswith("“q2” runs against")


def test_added_scores_describe_no_cluster_and_are_flagged_once_stale(start, tmp_path):
    user = start(project_of(survey(cases=120).to_csv(index=False), method="mca", cluster="rows"))
    user.click("Flip across")
    user.menu("Analysis", "Add scores to the data")
    assert not user.window.panes.plots.banner.isVisible()
    assert "Cluster=" not in " ".join(user.session.report().sections()["Summary"])
    user.choose("Clusters", "4")
    assert banner(user) == "These columns were added from this analysis, and no longer match it: “Cluster”."
    user.click("Update them")
    assert user.session.table.columns[-1].numbers.max() == 4
    assert not user.window.panes.plots.banner.isVisible()

    user.cell(1, 0)
    user.type("c\n" if user.cells[1][0] != "c" else "a\n")
    assert "“Axis 1”" in banner(user)
    reopened = start(saved(user, tmp_path / "a.cadesk"))
    assert "“Axis 1”" in banner(reopened)
    reopened.click("Update them")
    np.testing.assert_allclose(
        reopened.session.table.columns[4].numbers, reopened.session.result.points["rows"].principal[:, 0]
    )
    reopened.press("Ctrl+Z")
    reopened.click("Keep as they are")
    assert not reopened.window.panes.plots.banner.isVisible()


def test_an_analysis_that_uses_stale_scores_of_another_says_so(start):
    user = start(project_of(survey(cases=120).to_csv(index=False), method="mca", cluster="rows"))
    user.menu("Analysis", "Add scores to the data")
    user.menu("Analysis", "Duplicate")
    spec = changed(
        user.session.analysis.spec,
        variables=None,
        cluster=None,
        supplementary_variables=(user.session.table.columns[-1].key,),
        supplementary_numbers=tuple(c.key for c in user.session.table.columns[4:6]),
    )
    user.session.edit_spec("", spec)
    user.settle()
    assert not user.window.panes.plots.banner.isVisible()
    user.cell(1, 0)
    user.type("c\n" if user.cells[1][0] != "c" else "a\n")
    assert banner(user).startswith("These columns were added from “Multiple correspondence analysis”")


def test_a_side_is_predicted_from_the_panel(start, tmp_path):
    user = start(project_of())
    user.click("More analysis options")
    user.choose("Predict", "Columns from rows")
    assert "τ 0.0049" in user.window.panes.options.statistics.text()
    assert user.session.report().sections()["Method"][0].startswith("Non-symmetric")
    assert saved(user, tmp_path / "a.cadesk").analysis.spec.predict == "columns"
    user.press("Ctrl+Z")
    assert "τ" not in user.window.panes.options.statistics.text()


def test_the_number_of_starts_is_a_minor_option_of_least_stress(start):
    user = start(project_of(frame("breakfast").to_csv(), method="mds", distance="chi_square", fit="stress"))
    assert user.session.result.statistic("starts") == 20
    user.click("More analysis options")
    user.nudge("Starts", 2)
    assert user.session.result.statistic("starts") == 2
