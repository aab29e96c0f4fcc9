import numpy as np
import pytest
from PySide6.QtWidgets import QApplication

from cadesk.ui.widgets.item_lists import items
from tests.support import COLUMN_FIVE, project_of, table


@pytest.fixture
def user(start):
    user = start(project_of())
    user.press("Ctrl+K")
    return user


def sentences(user):
    return [item.text().split("\n")[0] for item in items(user.dialog.list)]


def test_suggestions_lead_to_column_five_and_cancel_changes_nothing(user):
    for _ in range(5):
        user.pick("Suggestions", "")
    assert "0.158" in user.dialog.preview.headline.text()
    assert all("costs" in item.text() or "gains" in item.text() for item in items(user.dialog.list))
    assert user.dialog.preview.scores.sheet.columns[:2] == ["Free", "Now"]
    user.click("Cancel")
    assert user.session.document.undo_label is None


def test_an_equation_completes_labels_and_marks_its_error(user):
    user.click("Equation")
    user.type("We\t - 2*Mi\t + Zed = 0")
    edit = user.control("Equation")
    assert [mark.cursor.selectedText() for mark in edit.extraSelections()] == ["Zed"]
    user.click("OK")
    assert "Or remove this constraint" in user.dialog.banner.text.text()
    edit.setFocus()
    user.press(*["Backspace"] * 7)
    user.type("mod\t = 0")
    assert sentences(user) == ["Well - 2*Mild + Moderate = 0"]


def test_a_pasted_design_shows_in_both_forms(user):
    user.click("Matrix")
    user.choose("Kind of matrix", "Design (M, N): scores combine the columns")
    QApplication.clipboard().setText("-3\t-1\t1\t3")
    user.press("Ctrl+A", "Ctrl+V")
    user.tab(user.dialog.preview.tabs.tabBar(), "As matrices")
    sheet = user.dialog.preview.matrices.sheet
    assert ("0.156" in user.dialog.preview.headline.text(), sheet.columns) == (True, ["G1", "G2", "M1"])
    np.testing.assert_allclose(sheet.values[:, :2].T @ [-3, -1, 1, 3], 0, atol=1e-9)


def test_covariates_are_imported_from_within_the_builder(user, tmp_path):
    (tmp_path / "x.csv").write_text("label,dose,kind\nImpaired,9,b\nWell,1,a\nMild,2,b\nModerate,4,a\n")
    user.click("Explain by")
    user.when_asked(tmp_path / "x.csv")
    user.click("Import…")
    user.click("Import")
    user.pick("Covariates", "dose", "kind")
    assert sentences(user) == ["Rows explained by dose and kind"]
    user.pick("Interactions", "dose × kind")
    assert "constrains nothing" in user.dialog.preview.banner.text.text()
    user.pick("Interactions", "dose × kind")
    user.click("OK")
    assert {"Covariates", "Group centres"} <= {
        getattr(layer, "name", "") for layer in user.window.panes.plots.view.figure.layers
    }
    user.choose("Show", "Residual of rows")
    assert user.session.result.fit.is_residual


def test_an_order_and_a_tie_for_one_axis(user):
    user.click("Columns")
    user.click("Order")
    assert "ties “A” and “B”" in user.dialog.preview.banner.text.text()
    user.click("Tie")
    user.pick("Categories", "E", "F")
    user.choose("Holds on", "Holds on axis 2 only")
    assert sentences(user) == ["A ≤ B ≤ C ≤ D ≤ E ≤ F, on axis 1", "E = F, on axis 2"]
    user.click("OK")
    user.choose("Fit axes", "All together")
    assert any("Fitting the axes together" in note.text for note in user.session.result.notes)


def test_no_freedom_is_named_before_ok_and_removing_mends_it(user):
    user.click("Tie")
    user.click("All")
    assert "no freedom" in user.dialog.preview.banner.text.text()
    user.click("Remove")
    assert (sentences(user), "0.161" in user.dialog.preview.headline.text()) == ([], True)


def test_categories_are_found_among_two_thousand(start):
    counts = np.random.default_rng(0).integers(1, 30, (2000, 3))
    user = start(
        project_of(",x,y,z\n" + "\n".join(f"site {n},{a},{b},{c}" for n, (a, b, c) in enumerate(counts)))
    )
    user.press("Ctrl+K")
    user.click("Tie")
    user.control("Search categories").setFocus()
    user.type("site 17\nsite 1999\n")
    assert sentences(user) == ["site 17 = site 1999"]


def test_a_constraint_is_switched_off_from_the_panel_and_flagged_when_its_row_goes(start):
    user = start(project_of(**COLUMN_FIVE))
    user.click("Well to Impaired evenly spaced")
    assert "2 numbers fitted" in user.headline
    user.cell(2, 0)
    user.menu("Table", "Rows", "Delete")
    assert "“Mild”: no longer in the table" in user.window.panes.plots.banner.text.text()
    user.click("Remove the constraint")
    assert user.session.is_current


def test_a_supplied_expected_table_is_chosen_in_the_panel(start):
    project = project_of(",x,y\nA,30,10\nB,10,30")
    user = start(project.add_table(table(",x,y\nA,25,15\nB,15,25")))
    user.session.show_item(project.selected)
    user.settle()
    user.choose("Model", "My expected counts")
    user.choose("Expected", "test (2)")
    assert "0.250" in user.headline
