"""Offering the unsaved work that a crash left behind. Only the user's own word deletes it."""

from contextlib import suppress
from datetime import datetime
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from cadesk.base.messages import InputError, quoted
from cadesk.base.records import record
from cadesk.project.document import Document
from cadesk.project.recovery import Origin, copies_in
from cadesk.ui.persistence.autosave import Autosave, Claim
from cadesk.ui.persistence.project_files import ProjectFiles
from cadesk.ui.session.session import Session
from cadesk.ui.widgets.basic import confirm


@record(eq=False)
class _Found:
    claim: Claim
    origin: Origin
    written_at: datetime

    def description(self) -> str:
        name = quoted(self.origin.name)
        work = f"unsaved changes to {name}" if self.origin.path else f"the unsaved project {name}"
        return f"{work} ({self.written_at:%Y-%m-%d %H:%M})"


def _left_behind(home: Path) -> list[_Found]:
    """Newest first. Each is claimed, so that no other window offers it too."""
    found = []
    for claim in map(Claim, copies_in(home)):
        with suppress(OSError):
            if not claim.take():
                continue
            if written_at := claim.copy.written_at():
                found.append(_Found(claim, claim.copy.origin(), written_at))
            else:
                claim.delete()
    return sorted(found, key=lambda one: one.written_at, reverse=True)


class RecoveryOffer(QObject):
    def __init__(self, session: Session, files: ProjectFiles, autosave: Autosave, window: QWidget) -> None:
        super().__init__(window)
        self._session = session
        self._files = files
        self._autosave = autosave
        self._window = window
        self._found: list[_Found] = []

    def look_in(self, home: Path) -> None:
        self._found += _left_behind(home)
        self._offer()

    def release_all(self) -> None:
        while self._found:
            self._found.pop().claim.release()

    def _offer(self, trouble: str = "") -> None:
        if not self._found:
            self._files.notices.withdraw("recovery")
            return
        first = self._found[0]
        others = len(self._found) - 1
        text = trouble or f"cadesk did not close properly, but it kept {first.description()}."
        if others:
            text += f" {others} more will be offered after this one."
        offers = {"Recover": self._recover, "Discard…": self._discard, "Ask next time": self._put_off}
        self._files.notices.say(
            "recovery",
            text,
            "error" if trouble else "question",
            [(title, partial(chosen, first)) for title, chosen in offers.items()],
        )

    def _recover(self, found: _Found) -> None:
        self._session.worker.submit(
            "recover",
            lambda _: found.claim.copy.read(),
            partial(self._read, found),
            partial(self._unreadable, found),
        )

    def _read(self, found: _Found, document: Document) -> None:
        if found in self._found and self._files.replace_document(document):
            self._autosave.adopt(found.claim)
            self._go_on(found)

    def _unreadable(self, found: _Found, error: InputError) -> None:
        if found in self._found:
            self._offer(f"{quoted(found.origin.name)} was not recovered. {error.message}")

    def _discard(self, found: _Found) -> None:
        self._session.worker.drop("recover")
        question = f"Discard {found.description()}? This cannot be undone."
        if confirm(self._window, question, "Discard"):
            found.claim.delete()
            self._go_on(found)

    def _put_off(self, found: _Found) -> None:
        found.claim.release()
        self._go_on(found)

    def _go_on(self, found: _Found) -> None:
        self._found.remove(found)
        self._offer()
