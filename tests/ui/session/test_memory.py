import gc
import weakref

from PySide6.QtCore import Qt

from cadesk.ui.session.memory import BULK_OBJECTS, Collector


class Cycle:
    def __init__(self):
        self.itself = self


def test_garbage_skipped_along_with_a_huge_table_goes_when_the_user_looks_away(application):
    collector = Collector(application)
    try:
        garbage = weakref.ref(Cycle())
        collector.collect()
        assert garbage() is None
        garbage, _labels = weakref.ref(Cycle()), [[] for _ in range(2 * BULK_OBJECTS)]
        collector.collect()
        assert garbage() is not None
        collector.catch_up(Qt.ApplicationState.ApplicationInactive)
        assert garbage() is None
    finally:
        collector.setParent(None)
        gc.unfreeze()
        gc.enable()
