"""A timer for regular work that should not come between an edit and its result."""

from collections.abc import Callable
from time import monotonic

from PySide6.QtCore import QObject, QTimer

PAUSE_MS = 250
MOST_MISSED_TURNS = 2


class Chore(QTimer):
    def __init__(self, parent: QObject, every_ms: int, work: Callable[[], None]) -> None:
        super().__init__(parent)
        self._every_ms = every_ms
        self._last = monotonic()
        self.timeout.connect(self._rewind)
        self.timeout.connect(work)
        self.start(every_ms)

    def put_off(self) -> None:
        """Until a pause in the edits, unless they have left none for long."""
        is_overdue = 1000 * (monotonic() - self._last) > (1 + MOST_MISSED_TURNS) * self._every_ms
        if self.isActive() and self.remainingTime() < PAUSE_MS and not is_overdue:
            self.start(PAUSE_MS)

    def _rewind(self) -> None:
        self._last = monotonic()
        self.start(self._every_ms)
