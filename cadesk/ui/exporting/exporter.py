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
from cadesk.formats.writing.text_tables import sheet_csv
from cadesk.reports.report import Report
from cadesk.results.sheet import Sheet
from cadesk.ui.exporting.figure_dialog import FORMATS, FigureDialog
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
        if report is None:
            self._session.refused.emit(InputError(_OUT_OF_DATE))
        return report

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

    def _write_in_background(self, path: Path, write: Callable[[BinaryIO, Progress], object]) -> None:
        cancellation = Cancellation()

        def work(progress: Progress) -> None:
            with atomic_write(path, last_chance=cancellation.commit) as stream:
                write(stream, progress)

        self._started.add(path)
        self._session.worker.submit(
            _lane(path),
            work,
            done=lambda _: self._written(path),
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

    def _written(self, path: Path) -> None:
        self._notices.withdraw("export")
        self.done.emit(f"Exported {quoted(path.name)}")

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
        report = self._report()
        analysis = self._session.analysis
        if report and analysis:
            writers = {".html": export.report_html, ".pdf": export.report_pdf}
            filters = {".html": "Web page", ".pdf": "PDF"}
            if path := ask_save_path(self._window, "Export report", report.name, filters):
                self._draw_to(path, partial(writers[path.suffix.lower()], report, analysis.view))

    def print_report(self) -> None:
        from PySide6.QtPrintSupport import QPrintDialog, QPrinter

        report = self._report()
        analysis = self._session.analysis
        if report and analysis:
            printer = QPrinter(QPrinter.PrinterMode.HighResolution)
            if not QPrintDialog(printer, self._window).exec():
                return
            if printer.outputFormat() == QPrinter.OutputFormat.PdfFormat and printer.outputFileName():
                # The printer would empty the old file before it had drawn the first page.
                encode = partial(export.report_pdf, report, analysis.view, printer.pageLayout())
                self._draw_to(Path(printer.outputFileName()), encode)
            else:
                export.print_report(report, analysis.view, printer)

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
        if path := ask_save_path(self._window, "Export data", table.name, _CSV | _WORKBOOK):
            self._write_in_background(path, partial(export.write_table, table, path.suffix.lower()))

    def sheet(self, sheet: Sheet) -> None:
        if path := ask_save_path(self._window, "Save table", "Results", _CSV):
            self._write_in_background(path, lambda stream, progress: stream.write(sheet_csv(sheet, progress)))


def _lane(path: Path) -> str:
    return f"export {path}"
