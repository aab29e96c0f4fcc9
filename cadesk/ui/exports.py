"""The window's ways out: figures, reports, workbooks and tables."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QObject, QSettings, Qt, Signal
from PySide6.QtGui import QFontDatabase, QGuiApplication, QPixmap
from PySide6.QtWidgets import QDialog, QFormLayout, QLabel, QLineEdit, QWidget

from cadesk.analyses.method import changed
from cadesk.analyses.sheet import Sheet
from cadesk.figures.catalogue import FigureKind
from cadesk.formats.reports import Report
from cadesk.formats.spreadsheets import csv_bytes, sheet_rows, table_rows, workbook_bytes
from cadesk.tables.messages import InputError, quoted
from cadesk.ui import export
from cadesk.ui.export import Picture
from cadesk.ui.file_dialogs import ask_save_path
from cadesk.ui.plots.pane import PlotPane
from cadesk.ui.session import Session
from cadesk.ui.widgets import Combo, Spin, ok_cancel, pane, row, show_dialog, stack

_PREVIEW_SIZE = (600, 430)
_SIZES = {
    "width_mm": ("Width", 40, 1000, " mm"),
    "height_mm": ("Height", 40, 1000, " mm"),
    "dpi": ("Resolution", 72, 1200, " dpi"),
}
_OUT_OF_DATE = "There is no up-to-date result to export. Mend the problem shown, or wait for the solution."


class FigureDialog(QDialog):
    """The size and style of an exported figure, with a preview of the file."""

    def __init__(self, picture: Picture, kind: FigureKind, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export figure")
        self._start, view = picture, picture.view
        self.title = QLineEdit(picture.figure.title)
        self.colours = Combo(
            "Colours",
            (("colour", "Blue and orange"), ("alternative", "Purple and green"), ("greyscale", "Greyscale")),
        )
        self.colours.choose(view.colours)
        self.family = Combo(
            "Font", [("", "The system’s"), *((name, name) for name in QFontDatabase.families())]
        )
        self.family.choose(view.font_family)
        self.font_size = Spin("Text size", 5, 30, view.font_size, " pt")
        self.sizes = {
            key: Spin(name, least, most, round(getattr(picture, key)), unit)
            for key, (name, least, most, unit) in _SIZES.items()
        }
        form = QFormLayout()
        form.addRow("Title", self.title)
        self.title.textChanged.connect(self._draw)
        for combo in (self.colours, self.family):
            form.addRow(combo.accessibleName(), combo)
            combo.setMinimumContentsLength(16)
            combo.activated.connect(self._draw)
        for spin in (self.font_size, *self.sizes.values()):
            form.addRow(spin.accessibleName(), spin)
            spin.valueChanged.connect(self._draw)
        self._kind, self._preview = kind, QLabel(alignment=Qt.AlignmentFlag.AlignCenter)
        self._preview.setFixedSize(*_PREVIEW_SIZE)
        self.setLayout(
            stack(
                row(pane(stack(form, None)), self._preview, spacing=14), ok_cancel(self, "Save…"), margin=12
            )
        )
        self._draw()

    def picture(self) -> Picture:
        view = changed(
            self._kind.titled(self._start.view, self.title.text()),
            colours=self.colours.value,
            font_family=self.family.value or "",
            font_size=self.font_size.value(),
        )
        figure = replace(self._start.figure, title=self.title.text())
        width, height, dpi = (spin.value() for spin in self.sizes.values())
        return Picture(figure, view, width, height, dpi, self._start.zoom)

    def _draw(self) -> None:
        picture, ratio = self.picture(), self.devicePixelRatioF()
        per_mm = min(_PREVIEW_SIZE[0] / picture.width_mm, _PREVIEW_SIZE[1] / picture.height_mm)
        pixmap = QPixmap.fromImage(replace(picture, dpi=int(per_mm * export.MM_PER_INCH * ratio)).image())
        pixmap.setDevicePixelRatio(ratio)
        self._preview.setPixmap(pixmap)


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
        sizes = {key: int(str(QSettings().value(f"figure/{key}", getattr(Picture, key)))) for key in _SIZES}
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
        if not (picture and kind and analysis):
            return
        dialog = FigureDialog(picture, kind, self._window)

        def save() -> None:
            chosen = dialog.picture()
            for key in _SIZES:
                QSettings().setValue(f"figure/{key}", getattr(chosen, key))
            self._session.edit_analysis("Change figure style", view=chosen.view)
            filters = {".svg": "SVG drawing", ".pdf": "PDF", ".png": "PNG picture"}
            self._save(
                "Export figure", f"{analysis.name} {kind.title.lower()}", filters, chosen.encoded, draws=True
            )

        dialog.accepted.connect(save)
        show_dialog(dialog)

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
        if table := self._session.table:

            def encode(extension: str) -> bytes:
                return (
                    csv_bytes(table_rows(table))
                    if extension == ".csv"
                    else workbook_bytes({"Data": table_rows(table)})
                )

            self._save("Export data", table.name, {".csv": "CSV", ".xlsx": "Excel workbook"}, encode)

    def sheet(self, sheet: Sheet) -> None:
        self._save("Save table", "Results", {".csv": "CSV"}, lambda _: csv_bytes(sheet_rows(sheet)))
