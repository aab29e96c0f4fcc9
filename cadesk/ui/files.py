"""Opening, importing and saving, and never losing work without asking."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QSettings, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QFileDialog, QWidget

from cadesk.analyses.registry import DEFAULT_METHOD
from cadesk.formats.clipboard import table_from_clipboard
from cadesk.formats.reader import read_table
from cadesk.project.document import Document
from cadesk.project.examples import Example
from cadesk.project.file import EXTENSION, is_project, load_project, save_project
from cadesk.project.project import Analysis, Project
from cadesk.tables.messages import InputError, quoted
from cadesk.tables.numbers import AmbiguousNumbers
from cadesk.tables.table import Table, blank_table
from cadesk.ui.editor.commands import with_decimal_settled
from cadesk.ui.import_dialog import ImportDialog
from cadesk.ui.session import Session
from cadesk.ui.widgets import ask, show_dialog

MAX_RECENT = 8
_TABLES = "*.csv *.tsv *.txt *.xlsx *.xlsm *.xls *.ods *.sav *.zsav *.dta"


def _stamp(path: Path) -> tuple[int, int] | None:
    try:
        return path.stat().st_mtime_ns, path.stat().st_size
    except OSError:
        return None


def ask_save_path(parent: QWidget, title: str, name: str, filters: dict[str, str]) -> Path | None:
    """`filters` gives a description for each extension. The path always ends in one of them."""
    names = {f"{description} (*{extension})": extension for extension, description in filters.items()}
    safe = "".join("_" if character in '\\/:*?"<>|' else character for character in name)
    start = Path(str(QSettings().value("folder", str(Path.home())))) / safe
    chosen, kind = QFileDialog.getSaveFileName(parent, title, str(start), ";;".join(names))
    if not chosen:
        return None
    path = Path(chosen)
    QSettings().setValue("folder", str(path.parent))
    if path.suffix.lower() in filters:
        return path
    path = path.with_name(path.name + names.get(kind, next(iter(filters))))
    if path.exists() and ask(parent, f"{quoted(path.name)} already exists. Replace it?", "Replace") is None:
        return None
    return path


class Files(QObject):
    saved = Signal()
    recent_changed = Signal()
    table_started = Signal()

    def __init__(self, session: Session, window: QWidget) -> None:
        super().__init__(window)
        self._session, self._window = session, window
        self._stamp: tuple[int, int] | None = None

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

    def new_project(self) -> None:
        if self.may_discard():
            self._session.open(Document())

    def open_example(self, example: Example) -> None:
        if self.may_discard():
            self._session.open(Document(example.project()))

    def _ask_open_path(self, parent: QWidget, title: str, filters: str) -> Path | None:
        folder = str(QSettings().value("folder", str(Path.home())))
        chosen, _ = QFileDialog.getOpenFileName(parent, title, folder, f"{filters};;All files (*)")
        if chosen:
            QSettings().setValue("folder", str(Path(chosen).parent))
        return Path(chosen) if chosen else None

    def choose_and_open(self) -> None:
        if path := self._ask_open_path(self._window, "Open", f"Projects and tables (*{EXTENSION} {_TABLES})"):
            self.open_path(path)

    def open_path(self, path: Path) -> None:
        """A project replaces the open one; a table joins it."""
        session = self._session
        if is_project(path):
            session.worker.submit(
                "open", lambda _: load_project(path), partial(self._opened, path), session.refused.emit
            )
            return

        def failed(error: InputError) -> None:
            self.import_table(path) if isinstance(error, AmbiguousNumbers) else session.refused.emit(error)

        session.worker.submit(
            f"open {path}", lambda progress: read_table(path, progress=progress).table, self.add_table, failed
        )

    def _opened(self, path: Path, project: Project) -> None:
        is_reopened = path == self._session.document.path and self._session.document.is_modified
        if self.may_discard() and not (is_reopened and not self._session.document.is_modified):
            self._session.open(Document(project, path))
            self._remember(path)

    def import_table(
        self,
        path: Path | None = None,
        parent: QWidget | None = None,
        add: Callable[[Table], None] | None = None,
    ) -> None:
        parent = parent or self._window
        if path := path or self._ask_open_path(parent, "Import a table", f"Tables ({_TABLES})"):
            dialog = ImportDialog(path, self._session.worker, parent)
            dialog.accepted.connect(lambda: (add or self.add_table)(dialog.table) if dialog.table else None)
            show_dialog(dialog)

    def import_covariates(self, parent: QWidget) -> None:
        """Add a table while the analysis in view stays in view."""

        def add(table: Table) -> None:
            self._session.attempt(
                "Add table", lambda project: replace(project.add_table(table), selected=project.selected)
            )

        self.import_table(None, parent, add)

    def add_table(self, table: Table) -> None:
        project = self._session.project.add_table(table)
        self._session.change("Add table", project.add_analysis(new_analysis(project.tables[-1])))
        self.table_started.emit()

    def type_table(self) -> None:
        self.add_table(blank_table("Table"))

    def paste_table(self) -> None:
        try:
            read = partial(table_from_clipboard, QGuiApplication.clipboard().text(), "Pasted table")
            if table := with_decimal_settled(self._window, read):
                self.add_table(table)
        except InputError as error:
            error.name_source("The clipboard")
            self._session.refused.emit(error)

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


def new_analysis(table: Table) -> Analysis:
    return Analysis("", "Analysis", table.id, DEFAULT_METHOD.new_spec())
