"""Background work. Each lane runs one job at a time, and only its newest job's answer lands."""

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal

from cadesk.engine.arrays import Progress
from cadesk.tables.messages import InputError


class _Cancelled(Exception):
    pass


@dataclass(eq=False)
class _Job:
    lane: str
    work: Callable[[Progress], Any]
    done: Callable[[Any], None]
    failed: Callable[[InputError], None]
    cancelled: threading.Event = field(default_factory=threading.Event)
    share: float = 0.0

    def progress(self, share: float) -> None:
        self.share = share
        if self.cancelled.is_set():
            raise _Cancelled


class Worker(QObject):
    """Lives on the GUI thread, where `done` and `failed` are called."""

    busy_changed = Signal()
    _finished = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._executors: dict[str, ThreadPoolExecutor] = {}
        self._newest: dict[str, _Job] = {}
        self._finished.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    @property
    def is_busy(self) -> bool:
        return bool(self._newest)

    @property
    def share_done(self) -> float:
        return min((job.share for job in self._newest.values()), default=0.0)

    def submit(
        self,
        lane: str,
        work: Callable[[Progress], Any],
        done: Callable[[Any], None],
        failed: Callable[[InputError], None],
    ) -> None:
        self.drop(lane)
        job = self._newest[lane] = _Job(lane, work, done, failed)
        if lane not in self._executors:
            self._executors[lane] = ThreadPoolExecutor(1, f"cadesk-{lane}")
        self._executors[lane].submit(self._run, job)
        self.busy_changed.emit()

    def drop(self, lane: str) -> None:
        """LAPACK cannot be interrupted, so the job stops at its next stage; its answer is ignored."""
        if job := self._newest.pop(lane, None):
            job.cancelled.set()
            self.busy_changed.emit()

    def cancel_all(self) -> None:
        for job in list(self._newest.values()):
            self.drop(job.lane)
            job.failed(Stopped("Cancelled."))

    def shut_down(self) -> None:
        for lane, executor in self._executors.items():
            self.drop(lane)
            executor.shutdown(cancel_futures=True)
        self._executors.clear()

    def _run(self, job: _Job) -> None:
        try:
            job.progress(0.0)
            self._finished.emit((job, job.work(job.progress), None))
        except _Cancelled:
            pass
        except Exception as error:
            self._finished.emit((job, None, error))

    def _deliver(self, outcome: tuple[_Job, Any, Exception | None]) -> None:
        job, answer, error = outcome
        if self._newest.get(job.lane) is not job:
            return
        del self._newest[job.lane]
        if error is None:
            job.done(answer)
        elif isinstance(error, InputError):
            job.failed(error)
        elif isinstance(error, MemoryError):
            job.failed(Stopped("There is not enough memory for this. Your work is intact."))
        else:
            job.failed(Stopped(f"cadesk met an unexpected error: {error!r}. Your work is intact."))
        self.busy_changed.emit()
        if not isinstance(error, InputError | MemoryError | None):
            raise error  # to the hook that logs it


class Stopped(InputError):
    """The job ended through no fault of its input, so it is worth trying again."""
