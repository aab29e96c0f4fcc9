"""The status bar: how long the solution took, how many notes it has, and work in progress."""

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtWidgets import QProgressBar, QStatusBar

from cadesk.base.messages import counted
from cadesk.ui.results.notes_pane import all_notes
from cadesk.ui.session.session import Session
from cadesk.ui.widgets.basic import button, label

# Work that ends sooner than this never shows a progress bar.
POLL_MS = 250


class StatusBar(QStatusBar):
    notes_wanted = Signal()

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.text = label(muted=True, wrap=False)
        self.notes = button("", self.notes_wanted.emit)
        self.progress = QProgressBar()
        self.cancel = button("Cancel", session.worker.cancel_all)
        self.activity = label(muted=True, wrap=False)
        self.notes.setFlat(True)
        self.cancel.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # a click leaves the keys where they were
        self.progress.setAccessibleName("Progress")
        self.progress.setFixedSize(160, 14)
        self.progress.setTextVisible(False)
        self.setContentsMargins(6, 0, 0, 0)
        self.setMinimumHeight(self.cancel.sizeHint().height() + 4)
        self.addWidget(self.text)
        self.addWidget(self.notes)
        self.addPermanentWidget(self.activity)
        self.addPermanentWidget(self.progress)
        self.addPermanentWidget(self.cancel)
        self._poll = QTimer(self, interval=POLL_MS)
        self._poll.timeout.connect(self._show_progress)
        session.worker.busy_changed.connect(self._watch)
        session.changed.connect(self._refresh)
        session.shown.connect(self._refresh)
        self._show_progress()
        self._refresh()

    def _watch(self) -> None:
        if not self._session.worker.is_busy:
            self._poll.stop()
            self._show_progress()
        elif not self._poll.isActive():
            self._poll.start()
        elif not self.progress.isHidden():
            self._show_progress()

    def _show_progress(self) -> None:
        worker = self._session.worker
        # Work that cannot be cancelled reports no progress either, so the bar only shows that it goes on.
        self.progress.setMaximum(0 if worker.is_busy and not worker.can_cancel else 100)
        self.progress.setValue(round(100 * worker.share_done))
        self.progress.setVisible(worker.is_busy)
        self.cancel.setVisible(worker.can_cancel)
        self.activity.setText(worker.activity)
        self.activity.setVisible(bool(worker.activity))

    def _refresh(self) -> None:
        self.text.setText(_state(self._session))
        count = len(all_notes(self._session))
        self.notes.setText(counted(count, "note"))
        self.notes.setVisible(bool(count))


def _state(session: Session) -> str:
    if session.result is None:
        return ""
    if session.problem:
        return "Out of date"
    if session.seconds < 1:
        return f"Solved in {max(session.seconds * 1000, 1):.0f} ms"
    return f"Solved in {session.seconds:.1f} s"
