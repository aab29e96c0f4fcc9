from PySide6.QtCore import QObject

from cadesk.ui.session import chores
from cadesk.ui.session.chores import Chore


def test_an_edit_puts_a_chore_off_but_not_for_ever(qtbot, monkeypatch):
    now, parent, done = [0.0], QObject(), []
    monkeypatch.setattr(chores, "monotonic", lambda: now[0])
    chore = Chore(parent, 20, lambda: done.append(chore.interval()))
    chore.put_off()
    assert chore.interval() == chores.PAUSE_MS
    qtbot.waitUntil(lambda: bool(done))
    now[0] = 1.0
    chore.put_off()
    assert done[0] == chore.interval() == 20
    chore.stop()
