"""The size, style and format of an exported figure."""

from collections.abc import Callable
from dataclasses import replace

from PySide6.QtCore import QSettings, Qt
from PySide6.QtGui import QPixmap
from PySide6.QtWidgets import QDialog, QFormLayout, QLabel, QLineEdit, QWidget

from cadesk.base.messages import counted
from cadesk.figures.kind import FigureKind
from cadesk.figures.view import View
from cadesk.results.result import Result
from cadesk.ui.plots.editing.style_form import StyleControls
from cadesk.ui.render.picture import MM_PER_INCH, Picture
from cadesk.ui.widgets.banner import Banner
from cadesk.ui.widgets.basic import ok_cancel
from cadesk.ui.widgets.inputs import Combo
from cadesk.ui.widgets.layouts import pane, row, stack

_PREVIEW_SIZE = (600, 430)
FORMATS = {".svg": "SVG drawing", ".pdf": "PDF", ".png": "PNG picture", ".tiff": "TIFF picture"}


class FigureDialog(QDialog):
    """The size and style of an exported figure, with a preview of the file."""

    def __init__(self, picture: Picture, kind: FigureKind, result: Result, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export figure")
        self._zoom = picture.zoom
        self._view = picture.view
        self._kind = kind
        self._result = result
        self.title = QLineEdit(picture.figure.title)
        self.title.setAccessibleName("Title")
        self.title.textChanged.connect(lambda text: self._change("", lambda view: kind.titled(view, text)))
        self.format = Combo("Format", FORMATS.items())
        self.format.choose(QSettings().value("figure/format", ".svg"))
        self.controls = StyleControls(self._change, self)
        self.banner = Banner()
        self._preview = QLabel(alignment=Qt.AlignmentFlag.AlignCenter)
        self._preview.setFixedSize(*_PREVIEW_SIZE)
        self._lay_out()
        self._draw()

    def _lay_out(self) -> None:
        controls = self.controls
        form = QFormLayout()
        form.addRow("Title", self.title)
        form.addRow("", row(*controls.boxes.values(), None))
        form.addRow("", row(controls.styles, None))
        for control in (*controls.combos.values(), *controls.spins.values(), self.format):
            form.addRow(control.accessibleName(), control)
        self.format.setMinimumContentsLength(16)
        columns = row(pane(stack(form, None)), self._preview, spacing=14)
        self.setLayout(stack(columns, self.banner, ok_cancel(self, "Save…"), margin=12))

    def picture(self) -> Picture:
        return Picture.on_its_page(self._kind.figure(self._result, self._view), self._view, self._zoom)

    def _change(self, _step: str, edit: Callable[[View], View]) -> None:
        self._view = edit(self._view)
        self._draw()

    def _draw(self) -> None:
        self.controls.show_view(self._view)
        picture = self.picture()
        ratio = self.devicePixelRatioF()
        per_mm = min(_PREVIEW_SIZE[0] / picture.width_mm, _PREVIEW_SIZE[1] / picture.height_mm)
        pixmap = QPixmap.fromImage(replace(picture, dpi=int(per_mm * MM_PER_INCH * ratio)).image())
        pixmap.setDevicePixelRatio(ratio)
        self._preview.setPixmap(pixmap)
        labelling = picture.drawn().labelling
        if labelling.unplaced and not labelling.is_choice:
            lacking = counted(labelling.unplaced, "label")
            self.banner.say(
                f"No room for {lacking}. Make the figure larger, or the text smaller.", "question"
            )
        else:
            self.banner.clear()
