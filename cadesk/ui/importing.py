"""Adding tables to the open project: from a file, from the clipboard or blank; and reading one again."""

import os
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path, PureWindowsPath

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from cadesk.analyses.proposals import Proposal, proposals
from cadesk.engine.arrays import Progress
from cadesk.formats.clipboard import table_from_clipboard
from cadesk.formats.origin import options_of, read_with_source
from cadesk.formats.reader import DETECT, Reading
from cadesk.formats.renewal import describe_renewal, renewed
from cadesk.formats.source import ReadOptions
from cadesk.project.document import Document
from cadesk.tables.messages import InputError, quoted
from cadesk.tables.numbers import AmbiguousNumbers
from cadesk.tables.table import Source, Table, blank_table
from cadesk.ui.editor.commands import with_decimal_settled
from cadesk.ui.file_dialogs import ask_open_path
from cadesk.ui.import_dialog import ImportDialog
from cadesk.ui.session import Session
from cadesk.ui.widgets import ask, show_dialog
from cadesk.ui.worker import Stopped

TABLE_PATTERNS = "*.csv *.tsv *.txt *.xlsx *.xlsm *.xls *.ods *.sav *.zsav *.dta"
_FILTER = f"Tables ({TABLE_PATTERNS})"


class Importing(QObject):
    table_started = Signal()

    def __init__(self, session: Session, window: QWidget) -> None:
        super().__init__(window)
        self._session, self._window = session, window

    def open_table(self, path: Path) -> None:
        """Add the table at once, unless its reading needs the user's eye."""

        def read(progress: Progress) -> Proposal | None:
            reading = read_with_source(path, DETECT, progress)
            return None if reading.is_doubtful else proposals(reading.table)[0]

        def done(proposal: Proposal | None) -> None:
            self.add_proposed(proposal) if proposal else self.import_table(path)

        def failed(error: InputError) -> None:
            done(None) if isinstance(error, AmbiguousNumbers) else self._session.refused.emit(error)

        self._session.worker.submit(f"open {path}", read, done, failed)

    def import_table(
        self,
        path: Path | None = None,
        parent: QWidget | None = None,
        add: Callable[[Table], None] | None = None,
        options: ReadOptions = DETECT,
    ) -> None:
        """With `add`, that is given the table, and no analysis is proposed."""
        parent = parent or self._window
        if not (path := path or ask_open_path(parent, "Import a table", _FILTER)):
            return
        dialog = ImportDialog(path, self._session.worker, parent, add is None, options)

        def accepted() -> None:
            if add and dialog.table:
                add(dialog.table)
            elif dialog.proposal:
                self.add_proposed(dialog.proposal)

        dialog.accepted.connect(accepted)
        show_dialog(dialog)

    def import_covariates(self, parent: QWidget) -> None:
        """Add a table while the analysis in view stays in view."""

        def add(table: Table) -> None:
            self._session.attempt(
                "Add table", lambda project: replace(project.add_table(table), selected=project.selected)
            )

        self.import_table(None, parent, add)

    def can_read_again(self) -> bool:
        return bool(self._session.table and self._session.table.source)

    def read_again(self) -> None:
        """Replace the cells of the table in view by what its file holds now, as one undo step."""
        table, document = self._session.table, self._session.document
        if not (table and table.source and (path := self._located(table.source))):
            return
        options, renew = options_of(table.source), partial(self._renew, document, table.id)

        def done(reading: Reading) -> None:
            renew(reading.table)

        def failed(error: InputError) -> None:
            # A setting may be at fault, such as a sheet that was renamed.
            is_mendable = isinstance(error, AmbiguousNumbers) or options != DETECT
            if is_mendable and not isinstance(error, Stopped):
                self.import_table(path, None, renew, options)
            else:
                self._session.refused.emit(error)

        self._session.worker.submit(
            f"again {table.id}", partial(read_with_source, path, options), done, failed
        )

    def _located(self, source: Source) -> Path | None:
        path = Path(source.path)
        if os.path.isfile(path):
            return path
        name = PureWindowsPath(source.path).name  # which splits the paths of every system
        question = f"{quoted(name)} is no longer where it was read from. It may have been moved or renamed."
        if ask(self._window, question, "Locate it…") is None:
            return None
        return ask_open_path(self._window, f"Locate {name}", _FILTER)

    def _renew(self, document: Document, table_id: str, fresh: Table) -> None:
        session = self._session

        def current() -> Table | None:
            return session.project.tables_by_id.get(table_id) if session.document is document else None

        if (old := current()) is None:
            return

        def work(progress: Progress) -> tuple[Table, str]:
            table = renewed(old, fresh, progress)
            return table, describe_renewal(old, table)

        def done(answer: tuple[Table, str]) -> None:
            if current() is not old:  # it was edited meanwhile, and may have used the new ids
                self._renew(document, table_id, fresh)
                return
            session.change("Read again", session.project.with_table(answer[0]))
            session.remarked.emit(f"{quoted(old.name)} was read again from its file, with {answer[1]}.")

        session.worker.submit(f"again {table_id}", work, done, session.refused.emit)

    def add_table(self, table: Table) -> None:
        self.add_proposed(proposals(table)[0])

    def add_proposed(self, proposal: Proposal) -> None:
        self._session.change("Add table", self._session.project.add_analysed(proposal.table, proposal.spec))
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
