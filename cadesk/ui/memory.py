"""Memory in the window's process: when garbage is collected, and a reserve for when it runs out."""

import gc
from contextlib import suppress

from PySide6.QtCore import QObject, QTimer

COLLECT_MS = 2000
RESERVE_BYTES = 64_000_000

_reserve: list[bytes] = []


def hold_reserve() -> None:
    """Room to report the shortage and to save. It is never written to, so it takes up no real memory."""
    with suppress(MemoryError):
        _reserve[:] = _reserve or [bytes(RESERVE_BYTES)]


def release_reserve() -> None:
    _reserve.clear()


def collect_on_this_thread(parent: QObject) -> None:
    """The collector would finalise widgets on whichever thread set it off, a worker's too."""
    gc.disable()
    gc.freeze()  # what start-up made stays, so later passes need not look at it
    timer = QTimer(parent, interval=COLLECT_MS)
    timer.timeout.connect(lambda: gc.collect(2 if gc.get_count()[2] > 10 else 1))
    timer.start()
