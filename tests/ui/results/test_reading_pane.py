"""The Reading tab, through clicks and keys."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLabel

from cadesk.project.file import load_project, save_project
from cadesk.results.parts.clusters import Clusters
from tests.support import EXAMPLES, project_of
from tests.surveys import QUESTIONS, shoppers

CRIME = (EXAMPLES / "crime.csv").read_text(encoding="utf-8")


def open_reading(user):
    user.tab(user.window.panes.panel_tabs.tabBar(), "Reading")
    return user.window.panes.reading


def follow(user, start, link, which=0):
    """With the keyboard: Tab goes from one link of a sentence to the next."""
    lines = user.window.panes.reading.findChildren(QLabel)
    line = [one for one in lines if one.isVisible() and one.accessibleName().startswith(start)][which]
    line.setFocus()
    for _ in range(1 + line.text().partition(f'href="{link}"')[0].count("href=")):
        QTest.keyClick(line, Qt.Key.Key_Tab)
    QTest.keyClick(line, Qt.Key.Key_Return)
    user.settle()


def selected_labels(user):
    selection = user.session.selection
    sets = (points.categories for points in user.session.result.points.values())
    return {label for one in sets for label in one.take(one.mask(selection)).labels}


def test_the_meaning_comes_first_and_sentences_lead_to_their_points_and_numbers(start):
    user = start(project_of(CRIME, dimensions=3))
    assert user.headline.startswith("Axis 1 sets “Larceny” and “WY” against “Robbery” and “NY”.")
    open_reading(user)
    user.plot("Scree")
    follow(user, "Negative end", "points")
    assert selected_labels(user) == {"Larceny", "WY", "HI"}
    assert user.window.panes.plots.kind.key == "map"
    follow(user, "Negative end", "points", which=2)
    assert user.session.analysis.view.y_axis == 3
    follow(user, "Positive end", "numbers")
    assert user.window.panes.results.isVisible()
    assert user.window.panes.results.table_name() == "Rows"


def test_a_selected_point_is_described_and_the_advice_on_axes_can_be_taken(start):
    user = start(project_of())
    reading = open_reading(user)
    user.click_plot(user.point("Impaired"))
    assert reading.selected.isVisible()
    assert reading.selected.text().startswith("Impaired\nMost over-represented: “F”")
    user.click("Keep 1 axis")
    assert user.session.result.dimensions == 1
    assert "Axis 2" not in reading.page.text()
    user.press("Ctrl+Z")
    assert "Axis 2" in reading.page.text()
    user.menu("Analysis", "What it means")
    user.press("Ctrl+C")
    assert "\nHow many axes\nKeep 1 axis" in QGuiApplication.clipboard().text()


def test_names_are_text_and_survive_undo_renaming_and_reopening(start, tmp_path):
    data = shoppers(150)[0][list(QUESTIONS)].astype(int)
    user = start(project_of(data.to_csv(index=False), method="mca"))
    reading = open_reading(user)
    user.click("Find clusters")
    user.fill("Name of axis 1", "<b>Thrift\n")
    user.fill("Name of cluster 2", "R&D <i>\n")
    assert reading.headline.text().startswith("Axis 1, <b>Thrift, sets")
    assert "R&D <i>" in [layer.name for layer in user.plot("Profiles").layers]
    user.press("Ctrl+Z")
    assert user.control("Name of cluster 2").text() == ""
    user.press("Ctrl+Y")
    user.page("Data")
    user.cell(0, 0)
    user.type("cost\n")
    save_project(user.session.project, tmp_path / "named.cadesk")
    again = start(load_project(tmp_path / "named.cadesk"))
    open_reading(again)
    assert again.control("Name of axis 1").text() == "<b>Thrift"
    assert again.session.result.required(Clusters).names == ["Cluster 1", "R&D <i>", "Cluster 3"]


def test_a_name_that_is_still_being_typed_is_saved(start, tmp_path):
    user = start(project_of())
    open_reading(user)
    user.fill("Name of axis 2", "Rests")
    user.press("Left", "Delete")
    user.when_asked(tmp_path / "typed.cadesk")
    user.press("Ctrl+S")
    assert load_project(tmp_path / "typed.cadesk").analysis.view.axis_names == {1: "Rest"}
    assert "Rest" in user.plot("Map").y.title
