import numpy as np
import pytest
from PySide6.QtCore import Qt

from cadesk.figures.catalogue import figure_kinds
from cadesk.project.examples import examples
from cadesk.results.parts.scale import ScoringTables
from cadesk.results.parts.score_pair import ScorePair
from tests.support import project_of, survey
from tests.ui.user import CONTROL


@pytest.fixture
def user(start):
    user = start(
        project_of(survey(cases=60).assign(age=np.arange(60) + 20).to_csv(index=False), method="mca")
    )
    user.page("Variables")
    return user


def categories(user):
    return list(user.session.result.points["columns"].categories.labels)


def test_a_measurement_is_flagged_and_binned_from_the_message(user):
    user.click("Bin it…")
    user.fill("Cut points", "39 59")
    user.click("OK")
    assert categories(user)[12:] == [
        "age (binned)=up to 39",
        "age (binned)=over 39 to 59",
        "age (binned)=over 59",
    ]
    user.press("Ctrl+Z")
    assert len(categories(user)) == 72


def test_categories_are_renamed_merged_and_made_missing_in_all_variables_like_it(user):
    user.click("Leave it out")
    user.line("Categories", "a")
    user.click("Rename")
    user.type("<none>\n")
    user.line("Categories", "b")
    user.line("Categories", "c", CONTROL)
    user.click("Merge")
    assert categories(user)[-2:] == ["q4=<none>", "q4=b + c"]
    user.press("Ctrl+Z")
    user.click("Also in the 3 others with these categories")
    user.line("Categories", "b")
    user.click("Missing")
    assert ("q1=b" in categories(user), "q2=b" in categories(user)) == (False, True)


def test_roles_and_the_filter(user):
    user.line("Variables", "age")
    for role, holds in (
        ("Supplementary number", "supplementary_numbers"),
        ("Weight", "rows"),
        ("Identifier", "rows"),
    ):
        user.choose("Role", role)
        assert (holds in user.session.result.points, len(categories(user))) == (True, 12)
    assert user.session.result.points["rows"].categories.labels[0] == "20"
    user.click("Edit cases")
    user.pick("Categories kept", "a")
    user.click("OK")
    assert "q1=a" not in categories(user)


def test_a_typed_category_is_accepted_and_shown_as_new(user):
    user.page("Data")
    user.cell(1, 0)
    user.type("d\n")
    model = user.window.panes.grid.model()
    assert (
        "q1=d" in categories(user),
        "new category" in model.index(1, 0).data(Qt.ItemDataRole.ToolTipRole),
    ) == (True, True)


def test_one_answer_is_tied_everywhere_in_a_step_and_a_link_is_typed_in_the_grid(user):
    user.click("Leave it out")
    user.press("Ctrl+K")
    user.click("Tie")
    user.choose("Tick at once", "Every “c”")
    assert user.dialog.list.item(0).text().startswith("“c” shares one score in 4 variables")
    user.click("Remove")
    user.click("Matrix")
    user.choose("Kind of matrix", "Link (S): each column is a common level")
    user.control("Matrix").setFocus()
    for keys in (
        ["1", "Return"],
        ["Right", "1", "Return"],
        ["Down", "Left", "1", "Return"],
        ["Right", "1", "Return"],
    ):
        user.press(*keys)
    user.click("OK")
    assert categories(user) == ["q1=a", "q1=b", "q2=a", "q2=b"]


def test_weights_sets_raters_and_a_second_component(start):
    ratings = survey(cases=90, variables=8).set_axis([f"T{n // 2} rater {n % 2}" for n in range(8)], axis=1)
    user = start(project_of(ratings.to_csv(index=False), method="mca"))
    user.menu("Table", "Reshape", "Several raters")
    user.click("Add the table")
    assert (user.cells[0][:2], bool(user.session.result.part(ScoringTables))) == (["T0=a", "T0=b"], True)
    user.click("Edit weights and sets")
    user.control("Weights").setFocus()
    user.press("3", "Return", "Right", "X", "Return", "Down", "X", "Return")
    user.click("OK")
    spec = user.session.analysis.spec
    assert (spec.attribute_weights, spec.sets) == ({"attribute T0": 3}, (("attribute T0", "attribute T1"),))
    user.nudge("Components", 1)
    user.click("Make it uncorrelated")
    user.choose("Compare with", "Second component")
    assert user.session.result.required(ScorePair).correlation == pytest.approx(0, abs=1e-9)


@pytest.mark.parametrize("example", examples(), ids=lambda example: example.title)
def test_every_plot_and_page_of_every_example_shows(start, example):
    user = start(example.project())
    for analysis in user.session.project.analyses[-2:]:
        user.session.show_item(analysis.id)
        user.settle()
        for kind in figure_kinds(user.session.result):
            user.window.panes.plots.wanted = kind.key
            user.window.panes.plots.refresh()
            user.window.panes.plots.view.viewport().repaint()
            assert user.window.panes.plots.view.drawn is not None
        for at in range(user.window.panes.tabs.count()):
            user.press(f"Ctrl+{at + 1}")
        assert user.session.is_current and user.session.report().workbook()
