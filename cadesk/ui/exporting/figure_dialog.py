"""The size, style and format of an exported figure."""

from dataclasses import replace

from PySide6.QtCore import QSettings, Qt
from PySide6.QtGui import QFontDatabase, QPixmap
from PySide6.QtWidgets import QCheckBox, QDialog, QFormLayout, QLabel, QLineEdit, QWidget

from cadesk.base.changes import changed
from cadesk.base.messages import counted
from cadesk.figures.catalogue import FigureKind
from cadesk.figures.description import Figure
from cadesk.figures.legend import with_entry_names
from cadesk.results.result import Result
from cadesk.ui.render.picture import MM_PER_INCH, Picture
from cadesk.ui.widgets.banner import Banner
from cadesk.ui.widgets.basic import ok_cancel
from cadesk.ui.widgets.inputs import Combo, Spin
from cadesk.ui.widgets.layouts import pane, row, stack

_PREVIEW_SIZE = (600, 430)
SIZES = {
    "width_mm": ("Width", 40, 1000, " mm"),
    "height_mm": ("Height", 40, 1000, " mm"),
    "dpi": ("Resolution", 72, 1200, " dpi"),
}
FORMATS = {".svg": "SVG drawing", ".pdf": "PDF", ".png": "PNG picture"}
MAX_RENAMED = 3


def _legend_names(figure: Figure) -> list[str]:
    names = (getattr(layer, "name", "") for layer in figure.layers)
    return list(dict.fromkeys(filter(None, names)))


class FigureDialog(QDialog):
    """The size and style of an exported figure, with a preview of the file."""

    def __init__(self, picture: Picture, kind: FigureKind, result: Result, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export figure")
        self._start = picture
        self._result = result
        view = picture.view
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
        self.font_size = Spin("Text size", 5, 30, value=view.font_size, suffix=" pt")
        self.sizes = {
            key: Spin(name, least, most, value=round(getattr(picture, key)), suffix=unit)
            for key, (name, least, most, unit) in SIZES.items()
        }
        form = QFormLayout()
        form.addRow("Title", self.title)
        self.title.textChanged.connect(self._draw)
        self.format = Combo("Format", FORMATS.items())
        self.caption = QCheckBox("Say how to read it")
        self.banner = Banner()
        self.format.choose(QSettings().value("figure/format", ".svg"))
        self.caption.setChecked(view.caption)
        self.caption.toggled.connect(self._draw)
        names = _legend_names(picture.figure)
        if len(names) > MAX_RENAMED:
            names = []
        self.legend = {name: QLineEdit(picture.figure.legend.get(name, name)) for name in names}
        for at, (name, edit) in enumerate(self.legend.items()):
            form.addRow("" if at else "Legend", edit)
            edit.setAccessibleName(f"Legend: {name}")
            edit.textChanged.connect(self._draw)
        form.addRow("", self.caption)
        for combo in (self.format, self.colours, self.family):
            form.addRow(combo.accessibleName(), combo)
            combo.setMinimumContentsLength(16)
            combo.activated.connect(self._draw)
        for spin in (self.font_size, *self.sizes.values()):
            form.addRow(spin.accessibleName(), spin)
            spin.valueChanged.connect(self._draw)
        self._kind = kind
        self._preview = QLabel(alignment=Qt.AlignmentFlag.AlignCenter)
        self._preview.setFixedSize(*_PREVIEW_SIZE)
        self.setLayout(
            stack(
                row(pane(stack(form, None)), self._preview, spacing=14),
                self.banner,
                ok_cancel(self, "Save…"),
                margin=12,
            )
        )
        self._draw()

    def picture(self) -> Picture:
        view = changed(
            self._kind.titled(self._start.view, self.title.text()),
            colours=self.colours.value,
            font_family=self.family.value or "",
            font_size=self.font_size.value(),
            caption=self.caption.isChecked(),
        )
        renamed = {name: edit.text() for name, edit in self.legend.items() if edit.isModified()}
        view = with_entry_names(view, self._start.figure, renamed)
        figure = self._kind.figure(self._result, view)
        sizes = {key: spin.value() for key, spin in self.sizes.items()}
        return Picture(figure=figure, view=view, zoom=self._start.zoom, **sizes)

    def _draw(self) -> None:
        picture = self.picture()
        ratio = self.devicePixelRatioF()
        per_mm = min(_PREVIEW_SIZE[0] / picture.width_mm, _PREVIEW_SIZE[1] / picture.height_mm)
        pixmap = QPixmap.fromImage(replace(picture, dpi=int(per_mm * MM_PER_INCH * ratio)).image())
        pixmap.setDevicePixelRatio(ratio)
        self._preview.setPixmap(pixmap)
        if unplaced := picture.unplaced_labels():
            text = f"No room for {counted(unplaced, 'label')}. Make the figure larger, or the text smaller."
            self.banner.say(text, "question")
        else:
            self.banner.clear()
