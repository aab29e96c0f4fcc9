"""Adding tables to the open project: from a file, from the clipboard or blank."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from cadesk.analyses.proposals import Proposal, proposals
from cadesk.formats.clipboard import table_from_clipboard
from cadesk.formats.reader import read_table
from cadesk.tables.messages import InputError
from cadesk.tables.numbers import AmbiguousNumbers
from cadesk.tables.table import Table, blank_table
from cadesk.ui.editor.commands import with_decimal_settled
from cadesk.ui.file_dialogs import ask_open_path
from cadesk.ui.import_dialog import ImportDialog
from cadesk.ui.session import Session
from cadesk.ui.widgets import show_dialog

TABLE_PATTERNS = "*.csv *.tsv *.txt *.xlsx *.xlsm *.xls *.ods *.sav *.zsav *.dta"


class Importing(QObject):
    table_started = Signal()

    def __init__(self, session: Session, window: QWidget) -> None:
        super().__init__(window)
        self._session, self._window = session, window

    def open_table(self, path: Path) -> None:
        session = self._session

        def failed(error: InputError) -> None:
            self.import_table(path) if isinstance(error, AmbiguousNumbers) else session.refused.emit(error)

        session.worker.submit(
            f"open {path}",
            lambda progress: proposals(read_table(path, progress=progress).table)[0],
            self.add_proposed,
            failed,
        )

    def import_table(
        self,
        path: Path | None = None,
        parent: QWidget | None = None,
        add: Callable[[Table], None] | None = None,
    ) -> None:
        parent = parent or self._window
        if path := path or ask_open_path(parent, "Import a table", f"Tables ({TABLE_PATTERNS})"):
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
