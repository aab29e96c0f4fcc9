"""The window's ways out: figures, reports, workbooks and tables."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, QSettings, Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QWidget

from cadesk.analyses.sheet import Sheet
from cadesk.formats.reports import Report
from cadesk.formats.spreadsheets import csv_bytes, sheet_rows
from cadesk.tables.messages import InputError, quoted
from cadesk.ui import export
from cadesk.ui.export import Picture
from cadesk.ui.figure_dialog import FORMATS, SIZES, FigureDialog
from cadesk.ui.file_dialogs import ask_save_path
from cadesk.ui.help import show_dialog
from cadesk.ui.plots.pane import PlotPane
from cadesk.ui.session import Session

_OUT_OF_DATE = "There is no up-to-date result to export. Mend the problem shown, or wait for the solution."


class Exports(QObject):
    done = Signal(str)

    def __init__(self, session: Session, plots: PlotPane, window: QWidget) -> None:
        super().__init__(window)
        self._session, self._plots, self._window = session, plots, window

    def _report(self) -> Report | None:
        if (report := self._session.report()) is None:
            self._session.refused.emit(InputError(_OUT_OF_DATE))
        return report

    def _picture(self) -> Picture | None:
        figure, analysis = self._plots.view.figure, self._session.analysis
        if not (self._report() and figure and analysis):
            return None
        sizes = {key: int(str(QSettings().value(f"figure/{key}", getattr(Picture, key)))) for key in SIZES}
        return Picture(
            figure, analysis.view, sizes["width_mm"], sizes["height_mm"], sizes["dpi"], self._plots.view.zoom
        )

    def _save(
        self,
        title: str,
        name: str,
        filters: dict[str, str],
        encode: Callable[[str], bytes],
        draws: bool = False,
    ) -> None:
        """Work that draws text stays on this thread; the rest goes to the background."""
        path = ask_save_path(self._window, title, name, filters)
        if path is None:
            return

        def write(_progress: object = None) -> Path:
            export.write_file(path, encode(path.suffix.lower()))
            return path

        if not draws:
            self._session.worker.submit(f"export {path}", write, self._written, self._session.refused.emit)
            return
        try:
            self._written(write())
        except InputError as error:
            self._session.refused.emit(error)

    def _written(self, path: Path) -> None:
        self.done.emit(f"Exported {quoted(path.name)}")

    def figure(self) -> None:
        picture, kind, analysis = self._picture(), self._plots.kind, self._session.analysis
        if not (picture and kind and analysis and self._session.result):
            return
        dialog = FigureDialog(picture, kind, self._session.result, self._window)

        def save() -> None:
            chosen = dialog.picture()
            for key in SIZES:
                QSettings().setValue(f"figure/{key}", getattr(chosen, key))
            self._session.edit_analysis("Change figure style", view=chosen.view)
            QSettings().setValue("figure/format", dialog.format.value)
            filters = {dialog.format.value: "", **FORMATS}
            self._save(
                "Export figure", f"{analysis.name} {kind.title.lower()}", filters, chosen.encoded, draws=True
            )

        dialog.accepted.connect(save)
        show_dialog(dialog, "files#exporting")

    def copy_figure(self) -> None:
        if picture := self._picture():
            QGuiApplication.clipboard().setImage(replace(picture, dpi=200).image())
            self.done.emit("Copied the figure")

    def report(self) -> None:
        if (report := self._report()) and (analysis := self._session.analysis):
            writers = {".html": export.report_html, ".pdf": export.report_pdf}
            filters = {".html": "Web page", ".pdf": "PDF"}
            self._save(
                "Export report",
                report.name,
                filters,
                lambda extension: writers[extension](report, analysis.view),
                draws=True,
            )

    def print_report(self) -> None:
        from PySide6.QtPrintSupport import QPrintDialog, QPrinter

        if (report := self._report()) and (analysis := self._session.analysis):
            printer = QPrinter(QPrinter.PrinterMode.HighResolution)
            if QPrintDialog(printer, self._window).exec():
                export.print_report(report, analysis.view, printer)

    def workbook(self) -> None:
        if report := self._report():
            self._save(
                "Export all results", report.name, {".xlsx": "Excel workbook"}, lambda _: report.workbook()
            )

    def data(self) -> None:
        session, filters = self._session, {".csv": "CSV", ".xlsx": "Excel workbook"}
        if (table := session.table) and (
            path := ask_save_path(self._window, "Export data", table.name, filters)
        ):
            write = partial(export.write_table, path, table)
            session.worker.submit(
                f"export {path}", write, lambda _: self._written(path), session.refused.emit
            )

    def sheet(self, sheet: Sheet) -> None:
        self._save("Save table", "Results", {".csv": "CSV"}, lambda _: csv_bytes(sheet_rows(sheet)))
