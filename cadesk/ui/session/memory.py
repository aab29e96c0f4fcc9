"""Memory in the window's process: when garbage is collected, and a reserve for when it runs out."""

import ctypes
import gc
import sys
from contextlib import suppress

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QGuiApplication

from cadesk.ui.session.chores import Chore

COLLECT_MS = 2000
BULK_OBJECTS = 100_000
PASSES_BETWEEN_FULL = 10
RESERVE_BYTES = 64_000_000

_reserve: list[bytes] = []


def hold_reserve() -> None:
    """Room to report the shortage and to save. It is never written to, so it takes up no real memory."""
    with suppress(MemoryError):
        if not _reserve:
            _reserve.append(bytes(RESERVE_BYTES))


def release_reserve() -> None:
    _reserve.clear()


def give_back() -> None:
    """glibc keeps what each thread freed for that thread, which after large jobs adds up to gigabytes."""
    if sys.platform == "linux":
        with suppress(OSError, AttributeError):  # another C library
            ctypes.CDLL(None).malloc_trim(0)


class Collector(QObject):
    """Left to itself, Python would finalise widgets on whichever thread set it off, a worker's too."""

    def __init__(self, application: QGuiApplication) -> None:
        super().__init__(application)
        self._has_skipped = False
        gc.disable()
        gc.freeze()  # what start-up made stays, so later passes need not look at it
        self.chore = Chore(self, COLLECT_MS, self.collect)
        application.applicationStateChanged.connect(self.catch_up)

    def collect(self) -> None:
        new_objects, _, passes = gc.get_count()
        if new_objects > BULK_OBJECTS:  # a large import or export: every pass over them would be a stall
            gc.freeze()
            self._has_skipped = True
        else:
            gc.collect(generation=2 if passes > PASSES_BETWEEN_FULL else 1)

    def catch_up(self, state: Qt.ApplicationState) -> None:
        """Looks at what was skipped while the user is in another program, where no stall is felt."""
        if self._has_skipped and state != Qt.ApplicationState.ApplicationActive:
            gc.unfreeze()
            gc.collect()
            gc.freeze()
