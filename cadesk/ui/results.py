"""The panes under the plot: result tables, the comparison of analyses, and notes."""

from functools import partial

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QHideEvent, QKeyEvent, QKeySequence, QShowEvent
from PySide6.QtWidgets import QListWidget, QMenu, QPlainTextEdit, QPushButton, QWidget

from cadesk.analyses.registry import method_of
from cadesk.analyses.result import STORED_AXES, Result
from cadesk.analyses.sheet import Sheet, SheetMaker
from cadesk.analyses.sheets import comparison, first_sheet
from cadesk.analyses.summary import plain_summary
from cadesk.engine.arrays import Progress
from cadesk.project.project import Project
from cadesk.tables.messages import InputError, Note, listed
from cadesk.tables.table import table_from_matrix
from cadesk.ui.session import Session
from cadesk.ui.sheet_view import NO_SHEET, SheetView
from cadesk.ui.widgets import (
    Spin,
    action,
    button,
    empty,
    items,
    label,
    menu_text,
    pane,
    roomy,
    row,
    scrolling,
    stack,
)


class LazyPane(QWidget):
    """Fills itself only while it can be seen."""

    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session

    def refresh(self) -> None:
        if self.isVisible():
            self.fill()

    def fill(self) -> None:
        raise NotImplementedError

    def showEvent(self, _event: QShowEvent) -> None:
        self.fill()


class SheetPane(LazyPane):
    csv_wanted = Signal(object)

    def __init__(self, session: Session, name: str) -> None:
        super().__init__(session)
        self.view, self.caption = SheetView(name), label(muted=True)
        self.view.picked.connect(session.select)
        self.view.refused.connect(session.refused)
        session.selection_changed.connect(lambda: self.view.highlight(session.selection))
        menu = QMenu(self)
        for text, chosen in (
            ("Copy for a spreadsheet", self.view.copy),
            ("Copy for Word", self.view.copy_formatted),
            ("Copy as LaTeX", self.view.copy_latex),
            ("Save as CSV…", lambda: self.csv_wanted.emit(self.view.selected_sheet())),
            ("Add to the project as a table", self._add_as_table),
        ):
            menu.addAction(action(self, text, chosen))
        self.use = QPushButton("Use this table")
        self.use.setMenu(menu)
        self.view.addActions(menu.actions())
        self.view.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)

    def table_name(self) -> str:
        return self.view.accessibleName()

    def show_sheet(self, sheet: Sheet) -> None:
        self.view.show_sheet(sheet)
        self.view.highlight(self.session.selection)
        self.caption.setText(sheet.caption)
        self.use.setEnabled(bool(sheet.rows))

    def _add_as_table(self) -> None:
        sheet = self.view.selected_sheet()
        made = partial(
            table_from_matrix, self.table_name(), sheet.corner, sheet.rows, sheet.columns, sheet.values
        )
        self.session.work_out(
            "table", made, lambda table: self.session.attempt("Add table", lambda old: old.add_table(table))
        )


class ResultsPane(SheetPane):
    def __init__(self, session: Session) -> None:
        super().__init__(session, "Result table")
        self.titles = QListWidget()
        self.titles.setAccessibleName("Result tables")
        roomy(self.titles, 4)
        self.titles.setFixedWidth(self.fontMetrics().horizontalAdvance("Supplementary categories") + 40)
        self._makers: dict[str, SheetMaker] = {}
        self.wanted = ""
        self.titles.currentTextChanged.connect(self._choose)
        footer = row(self.caption, self.use)
        footer.setStretch(0, 1)
        self.setLayout(row(self.titles, stack(self.view, footer, spacing=4), margin=4))
        session.shown.connect(self.refresh)
        session.changed.connect(lambda: self.view.setEnabled(session.problem is None))

    def table_name(self) -> str:
        return self.titles.currentItem().text()

    def fill(self) -> None:
        method, result = self.session.method, self.session.result
        self._makers = method.sheets(result) if method and result else {}
        self.view.setEnabled(self.session.problem is None)
        titles = list(self._makers)
        usual = [first_sheet(result)] if result else []
        shown = self.wanted if self.wanted in titles else "".join(usual)
        self.titles.blockSignals(True)
        if titles != [item.text() for item in items(self.titles)]:
            self.titles.clear()
            self.titles.addItems(titles)
        self.titles.setCurrentRow(titles.index(shown) if shown else -1)
        self.titles.blockSignals(False)
        self._make(self._makers[shown] if shown else lambda: NO_SHEET)

    def hideEvent(self, _event: QHideEvent) -> None:
        if self.session.is_large:  # the scores of a million cases are a tenth of a gigabyte
            self._makers = {}
            self.show_sheet(NO_SHEET)

    def _make(self, maker: SheetMaker) -> None:
        self.session.work_out("sheet", maker, self.show_sheet)

    def _choose(self, title: str) -> None:
        if title in self._makers:
            self.wanted = title
            self._make(self._makers[title])


class ComparePane(SheetPane):
    def __init__(self, session: Session) -> None:
        super().__init__(session, "Comparison")
        self._results: list[tuple[str, Result]] = []
        self._unsolved: list[str] = []
        self.axis = Spin("Axis to compare", 1, STORED_AXES, 1)
        self.axis.setPrefix("Axis ")
        self.axis.valueChanged.connect(self._show)
        footer = row(self.axis, self.caption, self.use)
        footer.setStretch(1, 1)
        self.setLayout(stack(self.view, footer, margin=4, spacing=4))
        session.changed.connect(self.refresh)

    def fill(self) -> None:
        work = partial(_solve_all, self.session.project)
        self.session.worker.submit(
            "compare", work, self._solved, lambda error: self.caption.setText(error.message)
        )

    def _solved(self, answer: tuple[list[tuple[str, Result]], list[str]]) -> None:
        self._results, self._unsolved = answer
        self._show()

    def _show(self) -> None:
        work = partial(comparison, self._results, self.axis.value() - 1)
        self.session.work_out("comparison", work, self._lay_out)

    def _lay_out(self, sheet: Sheet) -> None:
        self.show_sheet(sheet)
        header = self.view.horizontalHeader()
        room = (self.view.viewport().width() - 20) // max(len(self._results), 1)
        for at in range(header.count()):
            header.resizeSection(at, max(min(header.sectionSize(at), room), 90))
        if self._unsolved:
            self.caption.setText(f"Not shown, because they have no solution now: {listed(self._unsolved)}.")
        elif len(self._results) < 2:
            self.caption.setText("Duplicate the analysis and change the copy, to see the two side by side.")


def _solve_all(project: Project, progress: Progress) -> tuple[list[tuple[str, Result]], list[str]]:
    results, unsolved = [], []
    for analysis in project.analyses_of(project.table.id) if project.table else ():
        if project.analysis and analysis.spec.method != project.analysis.spec.method:
            continue
        try:
            result = method_of(analysis.spec).solve(analysis.spec, project.context(analysis, progress))
            results.append((analysis.name, result.flipped(analysis.view.flips).shown))
        except InputError:
            unsolved.append(analysis.name)
    return results, unsolved


def all_notes(session: Session) -> list[Note]:
    about_file = map(Note, session.table.notes if session.table else ())
    return [*(session.result.notes if session.result else ()), *about_file]


class _OwnNotes(QPlainTextEdit):
    """Leaves undo and redo to the project's one history."""

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.ShortcutOverride:
            history = (QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo)
            if any(map(event.matches, history)):
                return False
        return super().event(event)


class NotesPane(LazyPane):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._lines = stack()
        scroll = scrolling(pane(stack(self._lines, None, margin=6)))
        self.own = _OwnNotes()
        self.own.setAccessibleName("Your notes")
        self.own.setPlaceholderText("Your own notes on this analysis. They are saved with the project.")
        self.own.setTabChangesFocus(True)
        self.own.setUndoRedoEnabled(False)
        self.own.textChanged.connect(self._write)
        layout = row(scroll, self.own, margin=4)
        layout.setStretch(0, 5)
        layout.setStretch(1, 2)
        self.setLayout(layout)
        session.shown.connect(self.refresh)
        session.changed.connect(self.refresh)

    def fill(self) -> None:
        session = self.session
        self.own.setEnabled(session.analysis is not None)
        if (text := session.analysis.notes if session.analysis else "") != self.own.toPlainText():
            self.own.blockSignals(True)
            self.own.setPlainText(text)
            self.own.blockSignals(False)
        empty(self._lines)
        summary = map(
            Note, plain_summary(session.result) if session.result and session.problem is None else ()
        )
        for heading, notes in (("Notes", all_notes(session)), ("In plain words", list(summary))):
            if notes:
                self._lines.addWidget(label(heading, bold=True))
            for note in notes:
                words = label(note.text)
                words.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
                line = row(
                    words,
                    *(button(menu_text(title), chosen) for title, chosen in session.offers(note.fixes)),
                )
                line.setStretch(0, 1)
                self._lines.addLayout(line)

    def _write(self) -> None:
        self.session.edit_analysis("Write notes", run="notes", notes=self.own.toPlainText())
