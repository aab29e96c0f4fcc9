"""The window's ways out: figures, reports, workbooks and tables."""

import os
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import BinaryIO

from PySide6.QtCore import QObject, QSettings, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from cadesk.base.atomic import atomic_write
from cadesk.base.messages import InputError, listed, quoted
from cadesk.base.progress import Progress
from cadesk.formats.writing.statistical.coding import has_lost_codes
from cadesk.formats.writing.statistical.spss_and_stata import STATISTICAL_FORMATS, statistical_bytes
from cadesk.formats.writing.text_tables import sheet_csv
from cadesk.project.project import Project
from cadesk.project.reporting import solved_report
from cadesk.project.scored_table import weight_of, with_scores
from cadesk.reports.report import Report
from cadesk.results.sheet import Sheet
from cadesk.tables.table import Table
from cadesk.ui.exporting.figure_dialog import FORMATS, FigureDialog
from cadesk.ui.exporting.report_dialog import REPORT_FORMATS, ReportDialog, last_contents
from cadesk.ui.plots.pane import PlotPane
from cadesk.ui.render import documents as export
from cadesk.ui.render.picture import Picture
from cadesk.ui.session.session import Session
from cadesk.ui.session.worker import Cancellation, Cancelled
from cadesk.ui.widgets.basic import confirm
from cadesk.ui.widgets.file_dialogs import ask_save_path
from cadesk.ui.widgets.help import show_dialog
from cadesk.ui.widgets.notices import Notices

_CSV = {".csv": "CSV"}
_WORKBOOK = {".xlsx": "Excel workbook"}
_RENUMBERED = (
    "The file that this table came from is gone, and its codes with it. "
    "Categories keep their labels, and are numbered 1, 2, 3… in their order."
)
_OUT_OF_DATE = "There is no up-to-date result to export. Mend the problem shown, or wait for the solution."


class Exporter(QObject):
    done = Signal(str)

    def __init__(self, session: Session, plots: PlotPane, notices: Notices, window: QWidget) -> None:
        super().__init__(window)
        self._session = session
        self._plots = plots
        self._window = window
        self._notices = notices
        self._started: set[Path] = set()

    def _report(self) -> Report | None:
        report = self._session.report()
        analysis = self._session.analysis
        if report is None or analysis is None:
            self._session.refused.emit(InputError(_OUT_OF_DATE))
            return None
        return replace(report, view=analysis.view)

    def _picture(self) -> Picture | None:
        figure = self._plots.view.figure
        analysis = self._session.analysis
        if not (self._report() and figure and analysis):
            return None
        return Picture.on_its_page(figure, analysis.view, self._plots.view.zoom)

    def _draw_to(self, path: Path, encode: Callable[[], bytes]) -> None:
        """Work that draws text has to stay on this thread."""
        try:
            export.write_file(path, encode())
        except InputError as error:
            self._not_written(path, error)
        else:
            self._written(path)

    def _write_in_background(
        self, path: Path, write: Callable[[BinaryIO, Progress], object], remark: str = ""
    ) -> None:
        cancellation = Cancellation()

        def work(progress: Progress) -> None:
            with atomic_write(path, last_chance=cancellation.commit) as stream:
                write(stream, progress)

        self._started.add(path)
        self._session.worker.submit(
            _lane(path),
            work,
            done=lambda _: self._written(path, remark),
            failed=partial(self._not_written, path),
            cancellation=cancellation,
        )

    def may_abandon(self) -> bool:
        """Whether the window may close, which would stop any export that is under way."""
        names = [path.name for path in self._started if self._session.worker.is_running(_lane(path))]
        if not names:
            return True
        question = f"cadesk is still exporting {listed(sorted(names))}. Closing now stops the export."
        return confirm(self._window, question, "Stop it and close")

    def _not_written(self, path: Path, error: InputError) -> None:
        outcome = "The old file is unchanged." if os.path.exists(path) else "No file was written."
        if isinstance(error, Cancelled):
            self._session.remarked.emit(f"The export of {quoted(path.name)} was cancelled. {outcome}")
        else:
            # A notice outlasts the next edit, which may come before the user has looked up.
            self._notices.warn("export", f"The export failed. {error.message} {outcome}")

    def _written(self, path: Path, remark: str = "") -> None:
        self._notices.withdraw("export")
        self.done.emit(f"Exported {quoted(path.name)}{remark}")

    def figure(self) -> None:
        picture = self._picture()
        kind = self._plots.kind
        analysis = self._session.analysis
        if not (picture and kind and analysis and self._session.result):
            return
        dialog = FigureDialog(picture, kind, self._session.result, self._window)

        def save() -> None:
            chosen = dialog.picture()
            self._session.edit_view("Change figure style", chosen.view)
            QSettings().setValue("figure/format", dialog.format.value)
            filters = {dialog.format.value: "", **FORMATS}
            name = f"{analysis.name} {kind.title.lower()}"
            if path := ask_save_path(self._window, "Export figure", name, filters):
                self._draw_to(path, partial(chosen.encoded, path.suffix.lower()))

        dialog.accepted.connect(save)
        show_dialog(dialog, "files#exporting")

    def copy_figure(self) -> None:
        if picture := self._picture():
            QGuiApplication.clipboard().setImage(replace(picture, dpi=200).image())
            self.done.emit("Copied the figure")

    def report(self) -> None:
        if report := self._report():
            dialog = ReportDialog(self._session.project, report.result, self._window)
            dialog.accepted.connect(partial(self._save_report, dialog, self._session.project, report))
            show_dialog(dialog, "reports")

    def _save_report(self, dialog: ReportDialog, project: Project, in_view: Report) -> None:
        title = dialog.title.text().strip() or in_view.name
        contents = dialog.contents()
        chosen = [analysis for analysis in project.analyses if analysis.id in dialog.analysis_ids()]
        filters = {dialog.format.value: "", **REPORT_FORMATS}
        path = ask_save_path(self._window, "Export report", title.replace(": ", " "), filters)
        if path is None:
            return

        def solve(progress: Progress) -> list[Report]:
            return [
                in_view if analysis is project.analysis else solved_report(project, analysis, progress)
                for analysis in chosen
            ]

        def write(reports: list[Report]) -> None:
            try:
                writer = export.report_writer(title, reports, contents, path.suffix.lower())
            except InputError as error:
                self._not_written(path, error)
            else:
                self._write_in_background(path, lambda stream, progress: stream.write(writer(progress)))

        self._started.add(path)
        self._session.worker.submit(_lane(path), solve, write, partial(self._not_written, path))

    def print_report(self) -> None:
        """With the contents that were last chosen for a report."""
        from PySide6.QtPrintSupport import QPrintDialog, QPrinter

        report = self._report()
        if report is None:
            return
        printer = QPrinter(QPrinter.PrinterMode.HighResolution)
        if not QPrintDialog(printer, self._window).exec():
            return
        if printer.outputFormat() == QPrinter.OutputFormat.PdfFormat and printer.outputFileName():
            # The printer would empty the old file before it had drawn the first page.
            encode = partial(export.report_pdf, report.name, [report], last_contents(), printer.pageLayout())
            self._draw_to(Path(printer.outputFileName()), encode)
        else:
            export.print_report(report.name, [report], last_contents(), printer)

    def workbook(self) -> None:
        report = self._report()
        if report is None:
            return
        if path := ask_save_path(self._window, "Export all results", report.name, _WORKBOOK):
            self._write_in_background(path, lambda stream, progress: stream.write(report.workbook(progress)))

    def data(self) -> None:
        table = self._session.table
        if table is None:
            return
        path = ask_save_path(self._window, "Export data", table.name, _CSV | _WORKBOOK | STATISTICAL_FORMATS)
        if path and path.suffix.lower() in STATISTICAL_FORMATS:
            self._statistical_data(table, path)
        elif path:
            self._write_in_background(path, partial(export.write_table, table, path.suffix.lower()))

    def _statistical_data(self, table: Table, path: Path) -> None:
        """With the scores and the clusters of the analysis in view."""
        session = self._session
        analysis = session.analysis
        weight = weight_of(table, analysis)
        added: list[str] = []
        remark = ""
        if analysis and session.result and session.is_current:
            table, added = with_scores(table, analysis, session.result)
        elif analysis:
            remark = ", without scores, since the analysis has no up-to-date result"
        if added:
            remark = f", with {listed(added)} added"

        if has_lost_codes(table):
            session.remarked.emit(_RENUMBERED)

        def write(stream: BinaryIO, progress: Progress) -> None:
            stream.write(statistical_bytes(table, path.suffix.lower(), weight, progress))

        self._write_in_background(path, write, remark)

    def sheet(self, sheet: Sheet) -> None:
        if path := ask_save_path(self._window, "Save table", "Results", _CSV):
            self._write_in_background(path, lambda stream, progress: stream.write(sheet_csv(sheet, progress)))


def _lane(path: Path) -> str:
    return f"export {path}"
