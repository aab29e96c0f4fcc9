"""The builder's Simplify button, which searches in the background and can be stopped."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QProgressBar, QWidget

from cadesk.analyses.base.method import Context, Spec
from cadesk.analyses.constraints.simplify import Simplified
from cadesk.analyses.methods.ca.simplifying import simplified
from cadesk.analyses.methods.ca.spec import CaSpec
from cadesk.base.messages import InputError
from cadesk.base.progress import Progress
from cadesk.ui.session.worker import Worker
from cadesk.ui.widgets.banner import Banner
from cadesk.ui.widgets.basic import button
from cadesk.ui.widgets.layouts import row, stack

_LANE = "simplify"
_TIP = "Follow the suggestions for as long as the test of the constraints allows."
_PROGRESS_MILLISECONDS = 200


def can_simplify(spec: Spec) -> bool:
    return isinstance(spec, CaSpec) and spec.sampling != "units"


class Simplifier(QWidget):
    """`draft` gives the constraints to start from. The builder places `button`; this shows the outcome."""

    found = Signal(object)  # the simpler spec

    def __init__(self, worker: Worker, draft: Callable[[], tuple[Spec, Context]]) -> None:
        super().__init__()
        self._worker = worker
        self._draft = draft
        self._share = 0.0
        self.button = button("Simplify", self._start, _TIP)
        self.banner = Banner()
        self._progress = QProgressBar(textVisible=False)
        self._progress.setAccessibleName("Simplifying")
        self._stop = button("Stop", self.reset)
        self._timer = QTimer(self, interval=_PROGRESS_MILLISECONDS)
        self._timer.timeout.connect(self._show_progress)
        self.setLayout(stack(row(self._progress, self._stop), self.banner))
        self.reset()

    @property
    def is_running(self) -> bool:
        return self._timer.isActive()

    def reset(self) -> None:
        """What was found, or is being sought, is for constraints that have changed since."""
        self._worker.drop(_LANE)
        self._show_running(False)
        self.banner.clear()
        self.hide()

    def _start(self) -> None:
        spec, context = self._draft()
        assert isinstance(spec, CaSpec)
        self.banner.clear()
        self._show_running(True)
        self._share = 0.0
        self._worker.submit(_LANE, partial(self._search, spec, context), self._done, self._failed)

    def _search(self, spec: CaSpec, context: Context, progress: Progress) -> Simplified:
        """On the worker's thread."""

        def watched(share: float) -> None:
            self._share = share
            progress(share)

        return simplified(spec, context.watched(watched))

    def _show_running(self, is_running: bool) -> None:
        self.show()
        self.button.setEnabled(not is_running)
        self._progress.setValue(0)
        self._progress.setVisible(is_running)
        self._stop.setVisible(is_running)
        if is_running:
            self._timer.start()
        else:
            self._timer.stop()

    def _show_progress(self) -> None:
        self._progress.setValue(round(100 * self._share))

    def _done(self, outcome: Simplified) -> None:
        if outcome.steps:
            self.found.emit(outcome.spec)
        self._show_running(False)
        self.banner.say(outcome.words, "info")

    def _failed(self, error: InputError) -> None:
        self._show_running(False)
        self.banner.say(error.message, "error")
