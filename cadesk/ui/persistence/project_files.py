"""Opening and saving projects, and never losing work without asking."""

from enum import Enum, auto
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QSettings, Signal
from PySide6.QtWidgets import QWidget

from cadesk.base.atomic import stamp_of
from cadesk.base.messages import InputError, quoted
from cadesk.project.document import Document
from cadesk.project.examples import Example
from cadesk.project.file import EXTENSION, is_project, load_project
from cadesk.ui.importing.importer import TABLE_PATTERNS, Importer
from cadesk.ui.persistence.saving import Saving
from cadesk.ui.session.session import Session
from cadesk.ui.widgets.basic import ask
from cadesk.ui.widgets.file_dialogs import ask_open_path, ask_save_path
from cadesk.ui.widgets.notices import Notices

MAX_RECENT = 8


class _Answer(Enum):
    SAVE = auto()
    SAVE_AS = auto()
    DISCARD = auto()


def _read(path: Path, _progress: object) -> Document:
    stamp = stamp_of(path)  # first, so that a change during the reading counts as a change
    return Document(load_project(path), path, stamp)


class ProjectFiles(QObject):
    saved = Signal()
    closed = Signal()  # the user has saved the changes or given them up
    recent_changed = Signal()

    def __init__(self, session: Session, window: QWidget) -> None:
        super().__init__(window)
        self._session = session
        self._window = window
        self.importer = Importer(session, window)
        self.notices = Notices(window)
        self._saving = Saving(session.worker, window)
        self._saving.saved.connect(self._saved)
        self._saving.failed.connect(self._not_saved)

    @property
    def name(self) -> str:
        path = self._session.document.path
        return path.stem if path else "Untitled"

    def recent(self) -> list[Path]:
        stored = QSettings().value("recent", [], list)
        return [Path(name) for name in stored] if isinstance(stored, list) else []

    def _remember(self, path: Path) -> None:
        paths = dict.fromkeys([path.absolute(), *self.recent()])
        QSettings().setValue("recent", [str(one) for one in paths][:MAX_RECENT])
        self.recent_changed.emit()

    def may_discard(self) -> bool:
        """If so, no save is under way."""
        if not self._saving.wait():
            return False
        if not self._session.document.is_modified:
            return True
        answers = {_Answer.SAVE: "Save", _Answer.DISCARD: "Don’t save"}
        answer = ask(self._window, f"Save the changes to {quoted(self.name)}?", answers)
        # A solution or an import can land during the save, and change the project again.
        while answer is _Answer.SAVE and self.save() and self._saving.wait():
            if not self._session.document.is_modified:
                return True
        return answer is _Answer.DISCARD

    def close(self) -> bool:
        """Whether the window may close. If so, no more answers of background work will land."""
        if not self.may_discard():
            return False
        self._session.worker.drop_all()
        self.closed.emit()
        return True

    def replace_document(self, document: Document) -> bool:
        if not self.may_discard():
            return False
        self._show(document)
        return True

    def _show(self, document: Document) -> None:
        self.notices.withdraw("save")
        self._session.open(document)

    def new_project(self) -> None:
        self.replace_document(Document())

    def open_example(self, example: Example) -> None:
        self.replace_document(Document(example.project()))

    def choose_and_open(self) -> None:
        filters = f"Projects and tables (*{EXTENSION} {TABLE_PATTERNS})"
        if path := ask_open_path(self._window, "Open", filters):
            self.open_path(path)

    def open_path(self, path: Path) -> None:
        """A project replaces the open one; a table joins it."""
        session = self._session
        if is_project(path):
            session.worker.submit(
                "open", partial(_read, path), partial(self._opened, path), session.refused.emit
            )
        else:
            self.importer.open_table(path)

    def _opened(self, path: Path, document: Document) -> None:
        if not self.may_discard():
            return
        on_disk = stamp_of(path)
        was_saved_over = on_disk not in (None, document.stamp) and on_disk == self._session.document.stamp
        if not was_saved_over:  # or else the open project is the newer one
            self._show(document)
            self._remember(path)

    def save(self) -> bool:
        """Whether a save was started."""
        document = self._session.document
        path = self._saving.target or document.path
        if path is None:
            return self.save_as()
        if not self._saving.target and stamp_of(path) not in (None, document.stamp):
            question = f"{quoted(path.name)} has changed on disk since you opened it."
            answers = {_Answer.SAVE_AS: "Save under another name", _Answer.SAVE: "Overwrite it"}
            answer = ask(self._window, question, answers)
            if answer is None:
                return False
            if answer is _Answer.SAVE_AS:
                return self.save_as()
        self._saving.start(document, path)
        return True

    def save_as(self) -> bool:
        name = self._session.document.name + EXTENSION
        path = ask_save_path(self._window, "Save the project", name, {EXTENSION: "cadesk project"})
        if path:
            self._saving.start(self._session.document, path)
        return path is not None

    def _saved(self, path: Path) -> None:
        self.notices.withdraw("save")
        self._remember(path)
        self.saved.emit()

    def _not_saved(self, error: InputError) -> None:
        self.notices.warn("save", f"The project was not saved. {error.message}", ("Save as…", self.save_as))
