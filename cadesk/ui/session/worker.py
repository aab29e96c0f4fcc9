"""Background work. Each lane runs one job at a time, and only its newest job's answer lands."""

import re
import sys
import threading
import time
import traceback
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal

from cadesk.base.messages import InputError
from cadesk.base.progress import Progress
from cadesk.ui.session.memory import give_back, release_reserve


class Stopped(InputError):
    """The job ended through no fault of its input, so it is worth trying again."""


class Cancelled(Stopped):
    """The user pressed Cancel."""


LARGE_JOB_SECONDS = 0.3
# Drawing gives up the GIL at each numpy call. By default it would wait 5 ms for a busy job every time.
SWITCH_SECONDS = 0.0003
_LONGEST_DETAIL = 160


class _Unwanted(Exception):
    """Unwinds a job that was cancelled or overtaken."""


class Cancellation:
    """Settles the race between Cancel and a step that cannot be taken back: only one of them happens."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self.is_requested = False
        self.is_too_late = False

    def request(self) -> bool:
        """Whether the job will stop."""
        with self._lock:
            self.is_requested = not self.is_too_late
            return self.is_requested

    def check(self) -> None:
        if self.is_requested:
            raise _Unwanted

    def commit(self) -> None:
        """The job calls this just before that step. It raises if Cancel came first."""
        with self._lock:
            self.check()
            self.is_too_late = True


@dataclass(eq=False, kw_only=True)
class _Job:
    lane: str
    work: Callable[[Progress], Any]
    done: Callable[[Any], object]
    failed: Callable[[InputError], None]
    must_finish: str
    cancellation: Cancellation
    share: float = 0.0
    answer: Any = None
    error: BaseException | None = None

    def progress(self, share: float) -> None:
        self.share = share
        self.cancellation.check()


class Worker(QObject):
    """Lives on the GUI thread, where `done` and `failed` are called. An idle lane has no thread."""

    busy_changed = Signal()
    _finished = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        sys.setswitchinterval(SWITCH_SECONDS)
        self._running: dict[str, tuple[_Job, threading.Thread]] = {}
        self._newest: dict[str, _Job] = {}
        self._finished.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @property
    def is_busy(self) -> bool:
        return bool(self._newest)

    @property
    def can_cancel(self) -> bool:
        return bool(self._cancellable())

    @property
    def share_done(self) -> float:
        return min((job.share for job in self._cancellable()), default=0.0)

    @property
    def activity(self) -> str:
        return " ".join(job.must_finish for job in self._newest.values() if job.must_finish)

    def is_running(self, lane: str) -> bool:
        return lane in self._newest

    def submit(
        self,
        lane: str,
        work: Callable[[Progress], Any],
        done: Callable[[Any], object],
        failed: Callable[[InputError], None],
        must_finish: str = "",
        cancellation: Cancellation | None = None,
    ) -> None:
        """Cancel leaves a job alone if `must_finish` names it for the status bar, as "Saving…" does.

        A job that changes something outside cadesk, such as a file, brings a `cancellation` to commit.
        """
        self.drop(lane)
        self._newest[lane] = _Job(
            lane=lane,
            work=work,
            done=done,
            failed=failed,
            must_finish=must_finish,
            cancellation=cancellation or Cancellation(),
        )
        self._start(lane)
        self.busy_changed.emit()

    def drop(self, lane: str) -> None:
        """LAPACK cannot be interrupted, so the job stops at its next stage; its answer is ignored."""
        if job := self._newest.pop(lane, None):
            job.cancellation.request()
            self.busy_changed.emit()

    def cancel_all(self) -> None:
        for job in self._cancellable():
            if job.cancellation.request():
                self.drop(job.lane)
                job.failed(Cancelled("Cancelled."))

    def drop_all(self) -> None:
        for lane in list(self._newest):
            self.drop(lane)

    def shut_down(self) -> None:
        """Blocks until every thread has ended."""
        self.drop_all()
        while self._running:
            _lane, (_job, thread) = self._running.popitem()
            _join(thread)

    def _cancellable(self) -> list[_Job]:
        return [job for job in self._newest.values() if not job.must_finish]

    def _start(self, lane: str) -> None:
        if lane in self._running or lane not in self._newest:
            return
        job = self._newest[lane]
        thread = threading.Thread(target=self._run, args=(job,), name=f"cadesk-{lane}")
        self._running[lane] = job, thread
        try:
            thread.start()
        except (RuntimeError, MemoryError):  # with no memory left for a thread, saving must still work
            self._run(job)

    def _run(self, job: _Job) -> None:
        start = time.monotonic()
        try:
            job.progress(0.0)
            job.answer = job.work(job.progress)
        except BaseException as error:  # a panic in a Rust library is no Exception
            if isinstance(error, MemoryError):
                release_reserve()
            traceback.clear_frames(error.__traceback__)  # they hold the job's arrays
            job.error = error
        if time.monotonic() - start > LARGE_JOB_SECONDS:
            give_back()
        self._finished.emit(job)

    def _deliver(self, job: _Job) -> None:
        running, thread = self._running.get(job.lane, (None, None))
        if running is not job or thread is None:
            return
        _join(thread)
        del self._running[job.lane]
        if self._newest.get(job.lane) is job:
            del self._newest[job.lane]
            self._answer(job)
        else:
            self._start(job.lane)

    def _answer(self, job: _Job) -> None:
        error = job.error
        job.error = None
        try:
            if error is None:
                job.done(job.answer)
            elif isinstance(error, InputError):
                job.failed(error)
            else:
                job.failed(Stopped(f"{what_happened(error)} Your work is intact."))
                raise error  # to the hook that logs it
        finally:
            self.busy_changed.emit()


def _join(thread: threading.Thread) -> None:
    if thread.is_alive():
        thread.join()


def what_happened(error: BaseException) -> str:
    if isinstance(error, MemoryError):
        return "There is not enough memory for this."
    # PySide puts every override that the error passed through in front of its message.
    message = re.sub(r"Error calling Python override of \S+ ", "", str(error))
    detail = f"{type(error).__name__}: {message}".removesuffix(": ")
    if len(detail) > _LONGEST_DETAIL:
        detail = detail[: _LONGEST_DETAIL - 1] + "…"
    return f"cadesk met an unexpected error ({detail})."
