import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QFontMetricsF, QImage, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QComboBox

from cadesk.project.examples import examples
from cadesk.results.parts.cells import Cells
from cadesk.ui.shell.panes import Tab
from cadesk.ui.widgets.eliding import shortened
from cadesk.ui.widgets.theme import Theme, apply_theme
from tests.support import COLUMN_FIVE, project_of
from tests.ui.user import CONTROL, LEFT, PLAIN, SHIFT


@pytest.fixture
def user(start):
    return start(project_of())


def selected(user):
    return {
        side.categories.label(key)
        for side in user.session.sides()
        for key in side.categories.keys
        if key in user.session.selection
    }


def test_points_are_selected_linked_and_tied(user):
    user.click_plot(user.point("Mild"))
    user.click_plot(user.point("Moderate"), CONTROL)
    assert user.window.panes.grid.lines()[0] == [1, 2]
    user.right_click_plot(user.point("Mild"))
    user.menu("Tie together")
    assert user.point("Mild") == user.point("Moderate")
    user.cell(0, 6)
    assert selected(user) == {"F"}


def test_a_lasso_selects_what_it_encloses(user):
    centre = user.point("A")
    user.drag(
        *(centre + QPoint(x, y) for x, y in ((-40, -25), (40, -25), (40, 25), (-40, 25), (-40, -24))),
        modifier=SHIFT,
    )
    assert selected(user) == {"A", "B"}


def test_zooming_and_panning_keep_equal_units(user):
    user.click("Enlarge")
    view, before = user.window.panes.plots.view, user.point("F") - user.point("A")
    where = QPointF(user.point("D"))
    QApplication.sendEvent(
        view.viewport(),
        QWheelEvent(
            where,
            view.mapToGlobal(where),
            QPoint(),
            QPoint(0, 120),
            Qt.MouseButton.NoButton,
            PLAIN,
            Qt.ScrollPhase.NoScrollPhase,
            False,
        ),
    )
    assert (user.point("F") - user.point("A")).x() > 1.1 * before.x()
    start, origin = user.pixel((0.1, 0.03)), user.pixel((0, 0))
    user.drag(start, start + QPoint(20, 10), start + QPoint(40, 20))
    assert (user.pixel((0, 0)) - origin - QPoint(40, 20)).manhattanLength() <= 2
    unit = user.pixel((1, 1)) - user.pixel((0, 0))
    assert unit.x() == pytest.approx(-unit.y(), abs=1)
    user.click("Show all")
    assert user.point("F") - user.point("A") == before


def test_a_dragged_label_stays_through_an_edit_and_undoes(user):
    def offset():
        user.point("Well")
        label = next(label for label in user.window.panes.plots.view.drawn.labels if label.key == "0")
        return label.rect.center().toPoint(), (label.rect.center() - label.anchor).toPoint()

    grip, before = offset()
    user.drag(grip, grip + QPoint(10, 30))
    user.cell(1, 1)
    user.type("60\n")
    assert (offset()[1] - before - QPoint(10, 30)).manhattanLength() <= 1
    user.press("Ctrl+Z", "Ctrl+Z")
    assert offset()[1] == before


def test_hover_names_the_point(user):
    assert user.window.panes.plots.view.hit(QPointF(user.point("Well"))).tip.startswith(
        "Well\nMental health\nAxis 1: -0.260"
    )


def test_axes_do_not_flip_while_editing(start):
    user = start(project_of(",x,y\nA,30,10\nB,10,32"))
    before = np.sign(user.session.result.points["rows"].standard)
    user.cell(1, 1)
    user.type("40\n")
    assert user.session.analysis.view.flips == (0,)  # the sign rule alone would have turned it
    np.testing.assert_array_equal(np.sign(user.session.result.points["rows"].standard), before)
    user.press("Ctrl+Z")
    np.testing.assert_array_equal(np.sign(user.session.result.points["rows"].standard), before)


def test_view_options_never_solve_again(user):
    eigenvalues = user.session.result.eigenvalues
    user.choose("Up", "Axis 3")
    user.choose("Scaling", "Contribution biplot")
    user.click("More plot options")
    user.choose("Arrows", "To columns")
    user.choose("Fade by", "Contribution")
    user.click("Size points by mass")
    user.click("Flip up")
    user.right_click_plot(user.point("F"))
    user.menu("Project onto the line through F")
    assert user.session.result.eigenvalues is eigenvalues
    assert user.window.panes.plots.view.figure.y.title.startswith("Axis 3")
    assert any(getattr(layer, "dashed", False) for layer in user.window.panes.plots.view.figure.layers)


def test_a_click_on_the_heat_map_sets_a_cell_aside_and_back(user):
    user.tab(user.window.panes.plots.tabs, "Residuals")
    user.click_plot(user.pixel((5, 0)))
    assert np.argwhere(~user.session.result.required(Cells).included).tolist() == [[0, 5]]
    user.tab(user.window.panes.tabs.tabBar(), "Results")
    user.pick("Result tables", "Completed table")
    user.window.panes.results.view.actions()[-1].trigger()
    assert (user.session.table.name, user.cells[1][1]) == ("Completed table", "64")
    user.press("Ctrl+Z")
    user.click_plot(user.pixel((5, 0)))
    assert user.session.result.required(Cells).included.all()


def test_result_tables_sort_and_copy(user):
    user.tab(user.window.panes.tabs.tabBar(), "Results")
    view = user.window.panes.results.view
    QTest.mouseClick(view.horizontalHeader().viewport(), LEFT, pos=QPoint(20, 8))
    QTest.mouseClick(view.viewport(), LEFT, pos=QPoint(20, 8))
    assert selected(user) == {"Mild"}
    user.press("Ctrl+C")
    assert [line.split("\t")[0] for line in QApplication.clipboard().text().splitlines()] == [
        "Rows",
        "Mild",
        "Impaired",
        "Moderate",
        "Well",
    ]


@pytest.mark.parametrize("theme", [Theme.DARK, Theme.LIGHT])
def test_every_figure_and_table_of_every_example_shows(start, theme):
    user = start()
    apply_theme(theme)
    for example in examples():
        user.menu("File", "Open example", example.title)
        user.session.show_item(user.session.project.analyses[-1].id)
        user.window.panes.show_tab(Tab.VARIABLES)
        user.settle()
        for at in range(user.window.panes.plots.tabs.count()):
            user.window.panes.plots.tabs.setCurrentIndex(at)
            assert (user.window.panes.plots.view.grab().toImage().pixelColor(2, 2).lightness() < 128) == (
                theme is Theme.DARK
            )
            assert user.window.panes.plots.view.drawn
        for at in range(user.window.panes.results.titles.count()):
            user.window.panes.results.titles.setCurrentRow(at)
            assert user.window.panes.results.view.sheet.values.size
    assert user.window.minimumSizeHint().boundedTo(user.window.size()) == user.window.minimumSizeHint()


def test_a_figure_and_a_report_are_exported(user, tmp_path):
    user.press("Ctrl+E")
    user.choose("Colours", "Greyscale")
    user.when_asked(tmp_path / "map.png")
    user.click("Save…")
    image = QImage(str(tmp_path / "map.png"))
    assert (image.width(), image.height(), image.allGray()) == (2008, 1417, True)
    for item, name, start in (
        ("Export all", "a.xlsx", b"PK"),
        ("Export data", "a.csv", b"\xef\xbb\xbfMental"),
    ):
        user.when_asked(tmp_path / name)
        user.menu("File", item)
        assert (tmp_path / name).read_bytes().startswith(start)


def test_a_shortened_label_keeps_its_answer(qapp):
    metrics, question = QFontMetricsF(qapp.font()), "How satisfied are you with the transport in your area?"
    room = 1.5 * metrics.horizontalAdvance("=Strongly disagree")
    text = shortened(f"{question}=Strongly disagree", metrics, room)
    assert text.startswith("How")
    assert text.endswith("…=Strongly disagree")
    assert metrics.horizontalAdvance(text) <= room + 2


def test_plots_without_room_for_a_tab_are_in_a_menu(user):
    user.window.resize(900, 720)
    user.settle()
    tabs = user.window.panes.plots.tabs
    last = tabs.count() - 1
    assert not tabs.isTabVisible(last)
    user.plot(tabs.tabText(last))
    assert user.window.panes.plots.kind.title == tabs.tabText(last)
    assert tabs.isTabVisible(0) and tabs.tabRect(last).right() <= tabs.width()


def test_a_zoom_outlasts_an_edit_but_not_a_flip(start):
    user = start(project_of(",x,y\nA,30,10\nB,10,32"))
    view = user.window.panes.plots.view
    view.setFocus()
    user.press("-")
    zoom = view.zoom
    user.cell(1, 1)
    user.type("40\n")
    assert (user.session.analysis.view.flips, view.zoom) == ((0,), zoom)
    user.click("Flip across")
    assert zoom and view.zoom is None


def test_a_solution_with_one_axis_offers_no_second_and_the_side_panes_keep_their_room(start):
    user = start(project_of(**COLUMN_FIVE))
    assert "Up" not in {
        box.accessibleName() for box in user.window.findChildren(QComboBox) if box.isVisible()
    }
    assert user.window.panes.navigator.width() >= 185
