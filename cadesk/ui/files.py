"""Opening and saving projects, and never losing work without asking."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QSettings, Signal
from PySide6.QtWidgets import QWidget

from cadesk.project.document import Document
from cadesk.project.examples import Example
from cadesk.project.file import EXTENSION, is_project, load_project, save_project
from cadesk.project.project import Project
from cadesk.tables.messages import InputError, quoted
from cadesk.ui.file_dialogs import ask_open_path, ask_save_path
from cadesk.ui.importing import TABLE_PATTERNS, Importing
from cadesk.ui.session import Session
from cadesk.ui.widgets import ask

MAX_RECENT = 8


def _stamp(path: Path) -> tuple[int, int] | None:
    try:
        return path.stat().st_mtime_ns, path.stat().st_size
    except OSError:
        return None


class Files(QObject):
    saved = Signal()
    recent_changed = Signal()

    def __init__(self, session: Session, window: QWidget) -> None:
        super().__init__(window)
        self._session, self._window = session, window
        self._stamp: tuple[int, int] | None = None
        self.importing = Importing(session, window)

    @property
    def name(self) -> str:
        path = self._session.document.path
        return path.stem if path else "Untitled"

    def recent(self) -> list[Path]:
        stored = QSettings().value("recent", [], list)
        return [Path(name) for name in stored] if isinstance(stored, list) else []

    def _remember(self, path: Path) -> None:
        self._stamp = _stamp(path)
        paths = dict.fromkeys([path.absolute(), *self.recent()])
        QSettings().setValue("recent", [str(one) for one in paths][:MAX_RECENT])
        self.recent_changed.emit()

    def may_discard(self) -> bool:
        if not self._session.document.is_modified:
            return True
        answer = ask(self._window, f"Save the changes to {quoted(self.name)}?", "Save", "Don’t save")
        return answer == 1 or (answer == 0 and self.save())

    def close(self) -> bool:
        """Whether the window may close. If so, background work has ended."""
        if not self.may_discard():
            return False
        self._session.worker.shut_down()
        return True

    def new_project(self) -> None:
        if self.may_discard():
            self._session.open(Document())

    def open_example(self, example: Example) -> None:
        if self.may_discard():
            self._session.open(Document(example.project()))

    def choose_and_open(self) -> None:
        if path := ask_open_path(
            self._window, "Open", f"Projects and tables (*{EXTENSION} {TABLE_PATTERNS})"
        ):
            self.open_path(path)

    def open_path(self, path: Path) -> None:
        """A project replaces the open one; a table joins it."""
        session = self._session
        if is_project(path):
            session.worker.submit(
                "open", lambda _: load_project(path), partial(self._opened, path), session.refused.emit
            )
        else:
            self.importing.open_table(path)

    def _opened(self, path: Path, project: Project) -> None:
        is_reopened = path == self._session.document.path and self._session.document.is_modified
        if self.may_discard() and not (is_reopened and not self._session.document.is_modified):
            self._session.open(Document(project, path))
            self._remember(path)

    def save(self) -> bool:
        path = self._session.document.path
        if path is None:
            return self.save_as()
        if _stamp(path) not in (None, self._stamp):
            question = f"{quoted(path.name)} has changed on disk since you opened it."
            answer = ask(self._window, question, "Save under another name", "Overwrite it")
            if answer != 1:
                return answer == 0 and self.save_as()
        return self._write(path)

    def save_as(self) -> bool:
        document = self._session.document
        name = self.name if document.path or not document.project.tables else document.project.tables[0].name
        path = ask_save_path(
            self._window, "Save the project", name + EXTENSION, {EXTENSION: "cadesk project"}
        )
        return path is not None and self._write(path)

    def _write(self, path: Path) -> bool:
        document = self._session.document
        try:
            save_project(document.project, path)
        except InputError as error:
            self._session.refused.emit(error)
            return False
        document.mark_saved(path, document.revision)
        self._remember(path)
        self.saved.emit()
        return True
