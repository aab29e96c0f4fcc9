"""Writing the user's file in the background: one save after another, in the order asked."""

from collections import deque
from pathlib import Path

from PySide6.QtCore import QEventLoop, QObject, QTimer, Signal
from PySide6.QtWidgets import QDialog, QProgressBar, QWidget

from cadesk.base.atomic import Stamp, stamp_of
from cadesk.base.messages import InputError, quoted
from cadesk.base.records import record
from cadesk.project.document import Document
from cadesk.project.file import save_project
from cadesk.project.project import Project
from cadesk.ui.session.worker import Worker
from cadesk.ui.widgets.basic import button, label
from cadesk.ui.widgets.layouts import row, stack

# A shorter wait than this shows no dialog.
PATIENCE_MS = 300


@record(kw_only=True)
class _Save:
    document: Document
    path: Path
    project: Project
    revision: int

    def write(self, _progress: object) -> Stamp | None:
        save_project(self.project, self.path)
        return stamp_of(self.path)


class Saving(QObject):
    saved = Signal(object)  # the path
    failed = Signal(object)  # the InputError
    _idle = Signal()

    def __init__(self, worker: Worker, window: QWidget) -> None:
        super().__init__(window)
        self._worker = worker
        self._window = window
        self._queue: deque[_Save] = deque()  # the first is being written
        self._failures = 0

    @property
    def target(self) -> Path | None:
        """Where the last of the unfinished saves goes."""
        return self._queue[-1].path if self._queue else None

    def start(self, document: Document, path: Path) -> None:
        project, revision = document.begin_save()
        save = _Save(document=document, path=path, project=project, revision=revision)
        if len(self._queue) > 1 and self.target == path:
            self._queue.pop()  # overtaken before it began
        self._queue.append(save)
        if len(self._queue) == 1:
            self._write_next()

    def wait(self) -> bool:
        """Whether the unfinished saves all succeeded. If the user stops waiting, they still go on."""
        failures = self._failures
        if self._queue:
            self._wait_briefly()
        if self._queue:
            self._wait_in_dialog()
        return not self._queue and self._failures == failures

    def _wait_briefly(self) -> None:
        loop = QEventLoop(self)
        self._idle.connect(loop.quit)
        QTimer.singleShot(PATIENCE_MS, loop, loop.quit)
        loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
        loop.deleteLater()

    def _wait_in_dialog(self) -> None:
        dialog = QDialog(self._window)
        bar = QProgressBar(maximum=0, textVisible=False)
        bar.setAccessibleName("Progress")
        text = label(f"Saving {quoted(self._queue[-1].path.name)}…")
        back = button("Keep working", dialog.reject, "The save goes on, and the project stays open")
        dialog.setWindowTitle("cadesk")
        dialog.setMinimumWidth(360)
        dialog.setLayout(stack(text, bar, row(None, back), margin=14, spacing=10))
        self._idle.connect(dialog.accept)
        dialog.exec()
        dialog.deleteLater()

    def _write_next(self) -> None:
        if self._queue:
            self._worker.submit("save", self._queue[0].write, self._done, self._failed, must_finish="Saving…")
        else:
            self._idle.emit()

    def _done(self, stamp: Stamp | None) -> None:
        save = self._queue.popleft()
        save.document.mark_saved(save.path, save.revision, stamp)
        self._write_next()
        self.saved.emit(save.path)

    def _failed(self, error: InputError) -> None:
        self._queue.popleft()
        self._failures += 1
        self._write_next()
        self.failed.emit(error)
