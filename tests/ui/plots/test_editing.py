"""Changing a figure by pointing at it: each change is one undo step, follows its point, and is saved."""

import re
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from PySide6.QtCore import QPoint, QTimer
from PySide6.QtGui import QImage, QImageReader
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLineEdit

from cadesk.figures.description import Markers, Segments
from cadesk.figures.view import View
from cadesk.project.document import Document
from cadesk.project.file import load_project, save_project
from cadesk.ui.render.spots import Role
from tests.support import EVEN, example, project_of, survey, table
from tests.ui.user import CONTROL, LEFT


@pytest.fixture
def user(start):
    user = start(example("Breakfast"))
    user.click("Enlarge")
    return user


def plot(user):
    view = user.window.panes.plots.view
    view.viewport().repaint()
    return view


def texts(user, role=Role.LABEL):
    return {spot.text for spot in plot(user).drawn.spots if spot.role is role}


def markers(user, label):
    return next(one for one in plot(user).figure.layers if isinstance(one, Markers) and label in one.labels)


def rewrite(user, old, new):
    QTest.mouseDClick(plot(user).viewport(), LEFT, pos=user.text_in_plot(old))
    user.settle()
    user.type(new)


def on_point(user, label, *path):
    user.right_click_plot(user.point(label))
    user.menu(*path)


def answer_with(user, text):
    def respond():
        box = user.dialog
        if box is None:
            QTimer.singleShot(10, user.window, respond)
        else:
            QTest.keyClicks(box.findChild(QLineEdit), f"{text}\r")

    QTimer.singleShot(0, user.window, respond)


def test_a_layer_is_hidden_and_styled_in_the_list(user):
    eigenvalues = user.session.result.eigenvalues
    user.layer("Statement", tick=True)
    assert texts(user) == set(user.session.result.points["columns"].categories.labels)
    assert plot(user).drawn.caption.endswith("Not shown: Statement.")
    user.layer("Columns")
    user.choose("Layer colour", "Green")
    user.choose("Shape", "Square")
    user.click("Italic")
    user.nudge("Size", 2)
    user.nudge("Label size", 1)
    user.choose("Labels", "Most important")
    user.nudge("How many labels", -7)
    layer = markers(user, "Cereals")
    assert (layer.ink, layer.shape, layer.sizes[0]) == ("#007a5a", "square", 1.5)
    assert (layer.typeface.italic, layer.typeface.size) == (True, 10)
    foods = user.session.result.points["columns"]
    inertias = foods.mass * (foods.principal[:, :2] ** 2).sum(axis=1)
    assert texts(user) == {foods.categories.labels[at] for at in inertias.argsort()[-3:]}
    assert user.session.result.eigenvalues is eigenvalues


def test_a_layer_labels_the_selection_and_keeps_it(user):
    user.layer("Columns")
    user.choose("Labels", "The selection")
    assert user.message.startswith("First select")
    user.click_plot(user.point("Muesli"))
    user.click_plot(user.point("Tasty"), CONTROL)
    user.choose("Labels", "The selection")
    user.click_plot(user.pixel((1, 0.7)))
    assert texts(user) & set(user.session.result.points["columns"].categories.labels) == {"Muesli"}
    assert "Economical" in texts(user)


def test_texts_are_rewritten_where_they_stand(user):
    rewrite(user, "Cereals", "<b>Flakes & co\n")
    rewrite(user, "Columns", "Foods\n")
    rewrite(user, "Axis 1", "Effort\n")
    assert "<b>Flakes & co" in texts(user)
    assert texts(user, Role.ENTRY) == {"Statement", "Foods"}
    assert plot(user).figure.x.title == "Effort"
    assert "Cereals" in user.cells[0]
    rewrite(user, "Foods", "Never mind")
    user.press("Esc")
    user.press("Ctrl+Z", "Ctrl+Z")
    assert (texts(user, Role.ENTRY), "<b>Flakes & co" in texts(user)) == ({"Statement", "Columns"}, True)
    rewrite(user, "<b>", " \n")
    assert user.session.analysis.view == View()


def test_points_are_hidden_highlighted_and_restyled_without_solving_again(user):
    result = user.session.result
    on_point(user, "Porridge", "Hide from the figure")
    on_point(user, "Tasty", "Remove label")
    on_point(user, "Cereals", "Highlight")
    on_point(user, "Muesli", "Look", "Colour", "Red")
    assert not {"Porridge", "Tasty"} & texts(user)
    assert (markers(user, "Cereals").typeface.bold, markers(user, "Muesli").ink) == (True, "#c01020")
    assert markers(user, "Yoghurt").ink != "#c01020"
    assert user.session.result is result
    user.press("Esc")
    user.right_click_plot(user.pixel((1, 0.7)))
    user.menu("Show 1 hidden point")
    assert "Porridge" in texts(user)


def test_a_selection_becomes_a_group_and_a_path(user):
    order = ["Porridge", "Cereals", "Muesli"]
    for label in order:
        user.click_plot(user.point(label), CONTROL)
    on_point(user, "Muesli", "Join in order")
    answer_with(user, "Grains")
    on_point(user, "Muesli", "Group", "New group…")
    user.click("Draw a hull around each group")
    assert (markers(user, "Cereals").name, set(markers(user, "Cereals").labels)) == ("Grains", set(order))
    first, last = (layer for layer in plot(user).figure.layers if isinstance(layer, Segments))
    assert [user.pixel(xy) for xy in (*first.start, *last.start, *last.end)] == list(map(user.point, order))
    assert "Hulls enclose each group." in plot(user).drawn.caption


def test_the_legend_is_dragged_into_the_plot_and_back(user):
    inside = user.pixel((0.9, -0.35))
    user.drag(user.text_in_plot("Statement"), inside - QPoint(5, 5), inside)
    assert (user.text_in_plot("Statement") - inside).manhattanLength() < 20
    assert user.text_in_plot("Columns").y() > inside.y()
    user.drag(user.text_in_plot("Statement"), QPoint(400, 50), QPoint(400, 2))
    assert user.session.analysis.view == View()


def test_text_arrows_and_ends_are_added_moved_and_removed(user):
    user.right_click_plot(user.pixel((0.6, 0.6)))
    user.menu("Add text")
    user.type("Weekend\n")
    assert (user.text_in_plot("Weekend") - user.pixel((0.6, 0.6))).manhattanLength() <= 2
    user.drag(user.text_in_plot("Weekend"), user.pixel((0.7, 0.6)), user.pixel((0.8, 0.6)))
    user.click("Write on the figure")
    user.menu("Draw an arrow")
    user.drag(user.pixel((0.8, 0.5)), user.pixel((0.8, 0.4)), user.pixel((0.8, 0.3)))
    user.click("Write on the figure")
    user.menu("Titles and ends")
    user.fill("Left end", "quick")
    user.fill("Right end", "slow\n")
    user.click("Flip across")
    text, arrow = plot(user).figure.annotations
    assert (*text.at, *arrow.at, *arrow.tip) == pytest.approx((-0.8, 0.6, -0.8, 0.5, -0.8, 0.3), abs=0.01)
    assert plot(user).figure.x.ends == ("slow", "quick")
    user.right_click_plot(user.pixel((-0.8, 0.4)))
    user.menu("Remove")
    assert plot(user).figure.annotations == (text,)


def test_changes_follow_their_point_and_are_saved(user, tmp_path):
    rewrite(user, "Cereals", "Flakes\n")
    on_point(user, "Cereals", "Look", "Shape", "Diamond")
    user.page("Data")
    user.cell(0, 1)
    user.type("Cornflakes\n")
    user.type("70\n")
    save_project(user.session.project, tmp_path / "a.cadesk")
    user.session.open(Document(load_project(tmp_path / "a.cadesk")))
    user.settle()
    layer = markers(user, "Flakes")
    assert (layer.shape, user.pixel(layer.xy[0])) == ("diamond", user.point("Cornflakes"))


def test_a_point_is_found_by_typing_and_brought_into_view(user):
    plot(user).setFocus()
    user.press(*["+"] * 8, "Ctrl+F")
    user.type("too LONG")
    assert user.session.selection == {
        user.session.result.points["rows"].categories.key("Takes too long to prepare", "")
    }
    assert plot(user).drawn.frame.rect.contains(user.point("Takes too long to prepare"))
    user.type("x")
    assert user.control("Find a point").outcome.text() == "No point has that in its name."
    user.press("Esc")
    assert plot(user).hasFocus()


def test_the_tabs_give_way_to_the_map_until_they_are_asked_back(start):
    user = start(example("Breakfast"))
    low = plot(user).height()
    user.layer("Columns")
    assert plot(user).height() > 1.4 * low
    assert plot(user).width() * plot(user).height() > 0.45 * 1280 * 720
    user.page("Data")
    user.layer("Statement")
    assert (plot(user).height(), user.window.panes.grid.isVisible()) == (low, True)


def test_the_page_view_shows_what_is_exported(user, tmp_path):
    user.click("Page view")
    user.click("Style")
    user.menu("One column")
    rewrite(user, "Cereals", "Flakes\n")
    on_screen = {label.text.lines: label.rect for label in plot(user).drawn.labels}
    assert plot(user).page.width() == pytest.approx(85 / 25.4 * 96)
    user.press("Ctrl+E")
    assert {label.text.lines: label.rect for label in user.dialog.picture().drawn().labels} == on_screen
    user.choose("Format", "TIFF picture")
    user.when_asked(tmp_path / "map.tiff")
    user.click("Save…")
    image = QImage(str(tmp_path / "map.tiff"))
    assert QImageReader(str(tmp_path / "map.tiff")).format().data().startswith(b"tif")
    assert (image.width(), round(image.dotsPerMeterX() * 0.0254)) == (2008, 600)
    assert (tmp_path / "map.tiff").stat().st_size < 2_000_000


def test_an_svg_names_fallback_fonts_and_leaves_the_users_text_alone(user, tmp_path):
    rewrite(user, "Cereals", 'font-family="x"\n')
    user.press("Ctrl+E")
    user.choose("Format", "SVG drawing")
    user.when_asked(tmp_path / "map.svg")
    user.click("Save…")
    drawing = ElementTree.parse(tmp_path / "map.svg")
    families = {element.get("font-family") for element in drawing.iter()} - {None}
    assert families and all(re.fullmatch(r"'[^']+', .*(serif|monospace)", family) for family in families)
    assert 'font-family="x"' in {element.text for element in drawing.iter()}


def test_a_saved_style_serves_another_project(user):
    user.layer("Columns")
    user.click("Italic")
    user.click("Page view")
    user.click("Style")
    user.menu("Greyscale")
    user.click("Style")
    answer_with(user, "House & home")
    user.menu("Save this style…")
    user.session.open(Document(project_of()))
    user.settle()
    user.click("Style")
    user.menu("House")
    assert (markers(user, "A").typeface.italic, user.session.analysis.view.colours) == (True, "greyscale")


def test_other_plots_take_the_same_colours_and_titles(start):
    user = start(project_of(survey().to_csv(index=False), method="mca"))
    user.layer("q2")
    user.choose("Layer colour", "Black")
    figure = user.plot("Curves")
    assert [getattr(layer, "name", "line") for layer in figure.layers if layer.ink == "#000000"] == [
        "line",
        "q2",
    ]
    rewrite(user, "Quantification", "Score\n")
    assert plot(user).figure.y.title == "Score"
    assert user.plot("Map").y.title.startswith("Axis 2")


def test_a_linked_table_is_offered_for_colour(start):
    project = project_of()
    linked = project.add_table(table("Status,Class\nA,high\nB,high\nC,high\nD,low\nE,low\nF,low"))
    user = start(replace(linked, selected=project.selected))
    user.choose("Colour by", f"Class ({linked.tables[1].name})")
    assert set(markers(user, "E").labels) == {"D", "E", "F"}
    user.layer("low", tick=True)
    assert not texts(user) & {"D", "E", "F"}


def test_the_builder_shows_the_points_moving(start):
    user = start(project_of(row_constraints=[EVEN]))
    user.press("Ctrl+K")
    preview = user.dialog.preview.plot
    before = preview.figure
    preview.glide.setDuration(600_000)
    user.click("Remove all")
    assert (len(before.axes), len(preview.figure.axes)) == (1, 2)
    start_xy, now_xy, end_xy = (one.point("0")[0].xy for one in (before, preview.shown, preview.figure))
    assert abs(now_xy - start_xy).max() < 0.01 < abs(end_xy - start_xy).max()
    preview.glide.setCurrentTime(600_000)
    assert preview.shown is preview.figure
    assert not preview.grab().toImage().allGray()
