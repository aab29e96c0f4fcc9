"""Keeping a recovery copy of the open project for as long as it has unsaved changes."""

import time
from contextlib import suppress
from functools import partial
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject

from cadesk.base.messages import InputError
from cadesk.project.project import Project
from cadesk.project.recovery import Origin, RecoveryCopy
from cadesk.ui.persistence.project_files import ProjectFiles
from cadesk.ui.session.chores import Chore
from cadesk.ui.session.session import Session
from cadesk.ui.session.worker import Worker

CHECK_MS = 2000
# After a copy, it rests for this many times as long as the copy took, so that a large project is no burden.
REST_FACTOR = 4
MAX_REST_SECONDS = 60
RETRY_SECONDS = 30


class Claim:
    """A copy and the lock on it. A lock whose process has ended counts as free."""

    def __init__(self, copy: RecoveryCopy) -> None:
        self.copy = copy
        self._lock = QLockFile(str(copy.lock_path))

    @property
    def is_held(self) -> bool:
        return self._lock.isLocked()

    def take(self) -> bool:
        with suppress(OSError):
            self.copy.home.mkdir(mode=0o700, parents=True, exist_ok=True)
        return self.is_held or self._lock.tryLock(0)

    def release(self) -> None:
        self._lock.unlock()

    def delete(self) -> None:
        if self.is_held:
            self.copy.delete()
            self.release()


def _write(claim: Claim, project: Project, origin: Origin, _progress: object) -> float:
    start = time.monotonic()
    try:
        if not claim.take():
            raise InputError(f"The folder {claim.copy.home} cannot be written to.")
        claim.copy.write(project, origin)
    except OSError as error:
        raise InputError(f"The folder {claim.copy.home} cannot be written to: {error.strerror}.") from None
    return time.monotonic() - start


def _delete(claims: list[Claim], _progress: object = None) -> None:
    for claim in claims:
        claim.delete()


class Autosave(QObject):
    def __init__(self, session: Session, files: ProjectFiles, home: Path) -> None:
        super().__init__(files)
        self._session = session
        self._files = files
        self._home = home
        self._worker = Worker(self)  # of its own, so that it shows no progress and is never cancelled
        self._document = session.document
        self._claim = Claim(RecoveryCopy(home))
        self._copied: tuple[int, Origin] | None = None
        self._obsolete: list[Claim] = []
        self._rest_until = 0.0
        self._has_warned = False
        self._is_closed = False
        self._timer = Chore(self, CHECK_MS, self._check)
        session.changed.connect(self._timer.put_off)
        session.changed.connect(self._drop_if_obsolete)
        files.saved.connect(self._drop_if_obsolete)
        files.closed.connect(self._close)

    @property
    def is_busy(self) -> bool:
        return self._worker.is_busy

    def adopt(self, claim: Claim) -> None:
        """The open document was just recovered from this copy, which stays until it is saved or given up."""
        self._drop()
        self._claim = claim
        self._copied = self._state()

    def copy_now(self) -> None:
        self._rest_until = 0.0
        self._check()

    def shut_down(self) -> None:
        """Unless the user closed the window, the copy stays for the next start."""
        self._timer.stop()
        self._worker.shut_down()
        _delete(self._obsolete)
        self._claim.release()

    def _state(self) -> tuple[int, Origin]:
        return self._document.revision, Origin.of(self._document)

    def _check(self) -> None:
        self._drop_if_obsolete()
        document = self._document
        is_due = document.is_modified and self._copied != self._state()
        if is_due and not (self._is_closed or self.is_busy or time.monotonic() < self._rest_until):
            revision, origin = self._state()
            write = partial(_write, self._claim, document.project, origin)
            written = partial(self._written, self._claim, (revision, origin))
            self._worker.submit("autosave", write, written, self._failed)

    def _written(self, claim: Claim, state: tuple[int, Origin], seconds: float) -> None:
        if claim is self._claim:
            self._copied = state
            self._rest_until = time.monotonic() + min(REST_FACTOR * seconds, MAX_REST_SECONDS)
        self._withdraw_warning()
        self._delete_obsolete()

    def _failed(self, error: InputError) -> None:
        self._rest_until = time.monotonic() + RETRY_SECONDS
        self._delete_obsolete()
        if not self._has_warned:
            self._has_warned = True
            text = f"Autosave failed, so a crash would lose your changes. {error.message}"
            self._files.notices.warn("autosave", text, ("Save", self._files.save))

    def _withdraw_warning(self) -> None:
        self._has_warned = False
        self._files.notices.withdraw("autosave")

    def _drop_if_obsolete(self) -> None:
        document = self._session.document
        if document is not self._document or not document.is_modified:
            self._drop()

    def _drop(self) -> None:
        self._obsolete.append(self._claim)
        self._document = self._session.document
        self._claim = Claim(RecoveryCopy(self._home))
        self._copied = None
        self._rest_until = 0.0
        self._withdraw_warning()
        self._delete_obsolete()

    def _delete_obsolete(self) -> None:
        if self.is_busy:  # a write under way would bring the copy back
            return
        self._obsolete = [claim for claim in self._obsolete if claim.is_held]
        if self._obsolete:
            delete = partial(_delete, list(self._obsolete))
            self._worker.submit("autosave", delete, lambda _: self._delete_obsolete(), lambda _: None)

    def _close(self) -> None:
        self._is_closed = True
        self._drop()
