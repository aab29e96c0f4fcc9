"""Drawing where there is no window: for the command line and the Python API."""

import sys
from pathlib import Path

from PySide6.QtGui import QGuiApplication

from cadesk.base.messages import InputError
from cadesk.base.progress import no_progress
from cadesk.figures.catalogue import figure_kinds
from cadesk.formats.writing.text_tables import csv_bytes
from cadesk.reports.contents import USUAL, USUAL_ON_SLIDES, WHOLE
from cadesk.reports.report import Report
from cadesk.ui.render.documents import report_writer, write_file
from cadesk.ui.render.picture import Picture

_CONTENTS = {".html": WHOLE, ".docx": USUAL, ".pptx": USUAL_ON_SLIDES}


def start_qt() -> None:
    """Text cannot be measured without an application."""
    if QGuiApplication.instance() is None:
        is_linux = sys.platform.startswith("linux")  # elsewhere the offscreen plugin finds no fonts
        QGuiApplication(["cadesk", "-platform", "offscreen"] if is_linux else [])


def export_headless(report: Report, path: Path) -> None:
    """What `--export` writes for the path's extension. A picture is of the first figure, the map."""
    extension = path.suffix.lower()
    if extension in (".csv", ".xlsx"):
        write_file(path, csv_bytes(report.point_rows()) if extension == ".csv" else report.workbook())
        return
    start_qt()
    if extension in _CONTENTS:
        contents = _CONTENTS[extension]
        write_file(path, report_writer(report.name, [report], contents, extension)(no_progress))
    elif kinds := figure_kinds(report.result):
        figure = kinds[0].figure(report.result, report.view)
        write_file(path, Picture.on_its_page(figure, report.view).encoded(extension))
    else:
        raise InputError("This result has nothing to draw.")
