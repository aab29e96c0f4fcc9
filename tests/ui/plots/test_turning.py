from PySide6.QtCore import QPoint

from tests.support import example
from tests.ui.user import CONTROL

CORNER = QPoint(40, 60)


def angles(user):
    view = user.session.analysis.view
    return view.azimuth, view.elevation


def test_a_drag_turns_the_view_in_one_undo_step_and_is_saved(start, tmp_path):
    user = start(example("Breakfast"))
    user.plot("3D")
    before = user.point("Healthy")
    user.drag(CORNER, CORNER + QPoint(40, 10), CORNER + QPoint(100, 50))
    assert angles(user) == (10, 40)
    assert user.point("Healthy") != before
    assert user.control("Turn").value() == 10
    user.when_asked(tmp_path / "turned.cadesk")
    user.press("Ctrl+S")
    again = start()
    again.open(tmp_path / "turned.cadesk")
    assert angles(again) == (10, 40)
    user.session.undo()
    assert (angles(user), user.session.document.undo_label) == ((-30, 20), None)


def test_a_click_still_selects_and_ctrl_pans(start):
    user = start(example("Breakfast"))
    user.plot("3D")
    user.click_plot(user.point("Family favorite"))
    assert len(user.session.selection) == 1
    before = user.point("Healthy")
    user.drag(CORNER, CORNER + QPoint(30, 0), CORNER + QPoint(60, 0), modifier=CONTROL)
    assert angles(user) == (-30, 20)
    assert user.point("Healthy").x() > before.x() + 20


def test_it_is_exported_as_it_was_turned(start, tmp_path):
    user = start(example("Breakfast"))
    user.plot("3D")
    pictures = []
    for name in ("before.svg", "after.svg"):
        user.click("Export figure")
        user.when_asked(tmp_path / name)
        user.click("Save…")
        pictures.append((tmp_path / name).read_text(encoding="utf-8"))
        user.nudge("Turn", 5)
    assert "Axis 3 (11.9%)" in pictures[0]
    assert pictures[0] != pictures[1]


def test_the_flat_map_does_not_turn(start):
    user = start(example("Breakfast"))
    user.plot("3D")
    user.plot("Map")
    user.drag(CORNER + QPoint(60, 0), CORNER + QPoint(90, 0), CORNER + QPoint(120, 0))
    assert user.session.document.undo_label is None
