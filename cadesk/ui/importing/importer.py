"""Adding tables to the open project: from a file, from the clipboard or blank; and reading one again."""

import os
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path, PureWindowsPath

import numpy as np
from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from cadesk.analyses.inputs.abundances import look_like_abundances
from cadesk.analyses.proposals import Proposal, proposals
from cadesk.analyses.registry import method_of
from cadesk.base.changes import changed_by_name
from cadesk.base.messages import InputError, listed, quoted
from cadesk.base.progress import Progress
from cadesk.formats.reading.clipboard import table_from_clipboard
from cadesk.formats.reading.origin import options_of, read_with_source
from cadesk.formats.reading.reader import DETECT, Reading
from cadesk.formats.reading.reload import describe_reload, reloaded
from cadesk.formats.reading.source import ReadOptions
from cadesk.formats.reading.text.encoding import WrongEncoding
from cadesk.project.document import Document
from cadesk.project.project import Project
from cadesk.tables.numbers import AmbiguousNumbers
from cadesk.tables.table import Source, Table, blank_table
from cadesk.tables.texts import MAX_LISTED
from cadesk.ui.importing.dialog import ImportDialog
from cadesk.ui.importing.more_sheets import MoreSheets, read_sheets
from cadesk.ui.session.session import Session
from cadesk.ui.session.worker import Stopped
from cadesk.ui.widgets.basic import confirm
from cadesk.ui.widgets.decimal_question import with_decimal_settled
from cadesk.ui.widgets.file_dialogs import ask_open_path
from cadesk.ui.widgets.help import show_dialog

TABLE_PATTERNS = "*.csv *.tsv *.txt *.xlsx *.xlsm *.xls *.ods *.sav *.zsav *.dta"
_FILTER = f"Tables ({TABLE_PATTERNS})"


def _lost(old: Table, new: Table) -> list[str]:
    """Columns that were added in cadesk, and categories whose name or order was chosen there."""
    lost = []
    for column in old.data_columns:
        now = new.column(column.key)
        if now is None:
            if column.is_derived or column.is_ordered:
                lost.append(column.name)
        elif column.is_ordered:
            kept = {category.id for category in now.categories}
            lost += [
                f"{column.name}={category.label}" for category in column.categories if category.id not in kept
            ]
    return lost


def _has_other_measures(table: Table, species: Table) -> bool:
    """Many measurements on few sites pass for counts by themselves, but not beside the sites' species."""
    names = {column.name for column in species.data_columns}
    numbers = [column.numbers for column in table.data_columns if column.holds_numbers]
    if not numbers or any(column.name in names for column in table.data_columns):
        return False
    values = np.column_stack(numbers)
    return bool((values % 1 > 0).any()) and not look_like_abundances(values)


def _describes_rows(proposal: Proposal, project: Project) -> bool:
    """Whether this looks like covariates for the table of counts in view."""
    analysis = project.analysis
    table = project.table
    if not (
        analysis and table and table.label_columns and method_of(analysis.spec).reads_counts(analysis.spec)
    ):
        return False
    is_counts = method_of(proposal.spec).reads_counts(proposal.spec) and not _has_other_measures(
        proposal.table, table
    )
    is_small = proposal.table.label_columns and max(table.height, proposal.table.height) <= MAX_LISTED
    return bool(is_small and not is_counts and set(table.row_labels) <= set(proposal.table.row_labels))


class Importer(QObject):
    table_started = Signal()

    def __init__(self, session: Session, window: QWidget) -> None:
        super().__init__(window)
        self._session = session
        self._window = window

    def open_table(self, path: Path) -> None:
        """Add the table at once, unless its reading needs the user's eye."""

        def read(progress: Progress) -> Proposal | None:
            reading = read_with_source(path, DETECT, progress)
            needs_choice = reading.is_doubtful or len(reading.sheets.tables) > 1
            return None if needs_choice else proposals(reading.table)[0]

        def done(proposal: Proposal | None) -> None:
            if proposal is None:
                self.import_table(path)
            elif _describes_rows(proposal, self._session.project):
                self._add_beside(proposal.table)
                self._session.remarked.emit(
                    f"{quoted(proposal.table.name)} has the same rows as this table. "
                    "To use it for covariates, choose Constraints ▸ Explain by."
                )
            else:
                self.add_proposed(proposal)

        def failed(error: InputError) -> None:
            if isinstance(error, AmbiguousNumbers | WrongEncoding):
                self.import_table(path)
            else:
                self._session.refused.emit(error)

        self._session.worker.submit(f"open {path}", read, done, failed)

    def import_table(
        self,
        path: Path | None = None,
        *,
        parent: QWidget | None = None,
        add: Callable[[Table], None] | None = None,
        options: ReadOptions = DETECT,
        then: Callable[[], None] = lambda: None,
    ) -> None:
        """With `add`, that is given the table, and no analysis is proposed. `then` follows an import."""
        parent = parent or self._window
        path = path or ask_open_path(parent, "Import a table", _FILTER)
        if path is None:
            return
        dialog = ImportDialog(path, self._session.worker, parent, proposes=add is None, options=options)

        def accepted() -> None:
            if add and dialog.table:
                add(dialog.table)
            elif dialog.proposal and dialog.more_sheets.chosen:
                self._open_sheets(path, dialog.proposal, dialog.more_sheets.chosen)
            elif dialog.proposal:
                self.add_proposed(dialog.proposal)
            then()

        dialog.accepted.connect(accepted)
        show_dialog(dialog, "files")

    def _open_sheets(self, path: Path, first: Proposal, names: list[str]) -> None:
        """They come in one undo step, with the first in view. Covariates get no analysis of their own."""

        def done(sheets: MoreSheets) -> None:
            with_first = self._session.project.add_analysed(first.table, first.spec)
            project = with_first
            for proposal in sheets.proposals:
                if _describes_rows(proposal, with_first):
                    project = project.add_table(proposal.table)
                else:
                    project = project.add_analysed(proposal.table, proposal.spec)
            self._session.change("Add tables", replace(project, selected=with_first.selected))
            self.table_started.emit()
            if sheets.refusals:
                self._session.refused.emit(InputError(" ".join(sheets.refusals)))
            self._preview_sheets(path, sheets.doubtful)

        work = partial(read_sheets, path, names)
        self._session.worker.submit(f"sheets {path}", work, done, self._session.refused.emit)

    def _preview_sheets(self, path: Path, names: list[str]) -> None:
        """One after another. The next waits for this dialog to close, as they share a lane of the worker."""
        if names:
            following = partial(self._preview_sheets, path, names[1:])
            later = partial(QTimer.singleShot, 0, self, following)
            self.import_table(path, options=ReadOptions(sheet=names[0]), then=later)

    def import_covariates(self, parent: QWidget, key: str = "") -> None:
        """Add a table while the analysis in view stays in view, and names it under any spec `key`."""
        self.import_table(parent=parent, add=partial(self._add_beside, key=key))

    def _add_beside(self, table: Table, key: str = "") -> None:
        analysis = self._session.analysis
        project = self._session.project.add_table(table)
        if analysis and key:
            spec = changed_by_name(analysis.spec, {key: project.selected})
            project = project.with_analysis(replace(analysis, spec=spec))
        self._session.change("Add table", replace(project, selected=self._session.project.selected))

    def can_read_again(self) -> bool:
        return bool(self._session.table and self._session.table.source)

    def read_again(self) -> None:
        """Replace the cells of the table in view by what its file holds now, as one undo step."""
        table = self._session.table
        document = self._session.document
        if not (table and table.source):
            return
        path = self._located(table.source)
        if path is None:
            return
        options = options_of(table.source)
        renew = partial(self._renew, document, table.id)

        def done(reading: Reading) -> None:
            renew(reading.table)

        def failed(error: InputError) -> None:
            # A setting may be at fault, such as a sheet that was renamed.
            is_mendable = isinstance(error, AmbiguousNumbers | WrongEncoding) or options != DETECT
            if is_mendable and not isinstance(error, Stopped):
                self.import_table(path, add=renew, options=options)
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
        if not confirm(self._window, question, "Locate it…"):
            return None
        return ask_open_path(self._window, f"Locate {name}", _FILTER)

    def _renew(self, document: Document, table_id: str, fresh: Table) -> None:
        session = self._session

        def current() -> Table | None:
            return session.project.tables_by_id.get(table_id) if session.document is document else None

        old = current()
        if old is None:
            return

        def work(progress: Progress) -> tuple[Table, str]:
            table = reloaded(old, fresh, progress)
            return table, describe_reload(old, table)

        def done(answer: tuple[Table, str]) -> None:
            table, differences = answer
            if current() is not old:  # it was edited meanwhile, and may have used the new ids
                self._renew(document, table_id, fresh)
                return
            if lost := _lost(old, table):
                question = (
                    f"The file does not have {listed(lost)}, which would be lost. Read it all the same?"
                )
                if not confirm(self._window, question, "Read it") or current() is not old:
                    return
            session.change("Read again", session.project.with_table(table))
            session.remarked.emit(f"{quoted(old.name)} was read again from its file, with {differences}.")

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
