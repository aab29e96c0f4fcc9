"""The labels and the look of one layer."""

from collections.abc import Collection
from functools import partial

from PySide6.QtGui import QColor
from PySide6.QtWidgets import QCheckBox, QFormLayout, QWidget

from cadesk.base.changes import changed, changed_by_name
from cadesk.base.messages import InputError
from cadesk.figures.description import Listed, Markers
from cadesk.figures.looks import LayerLook
from cadesk.figures.styling.edits import with_layer, with_points
from cadesk.figures.styling.layers import USUAL_LABEL_COUNT
from cadesk.tables.texts import among, taken
from cadesk.ui.plots.editing.choices import COLOURS, SHAPES, ask_for_colour, swatch
from cadesk.ui.plots.editing.editor import Editor
from cadesk.ui.plots.editing.point_menu import MAX_RESTYLED
from cadesk.ui.plots.editing.style_form import font_choices
from cadesk.ui.render.labelling import MAX_LABELS
from cadesk.ui.widgets.inputs import Combo, Spin
from cadesk.ui.widgets.layouts import pane, row

_LABELS = (
    (None, "Automatic"),
    ("none", "None"),
    ("important", "Most important"),
    ("all", "All that fit"),
    ("chosen", "The selection"),
)
_OTHER = "other"
_USUAL_TEXT_SIZE = 4  # the spin box's lowest value, which it shows in words


class LayerForm(QWidget):
    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._editor = editor
        self._line: Listed | None = None
        self._is_showing = False
        self._labels = Combo("Labels", _LABELS)
        self._count = Spin("How many labels", 1, MAX_LABELS)
        self._colour = Combo("Layer colour")
        self._shape = Combo("Shape", [(None, "Usual"), *SHAPES.items()])
        self._size = Spin("Size", 25, 400, suffix="%")
        self._font = Combo("Layer font")
        self._text_size = Spin("Label size", _USUAL_TEXT_SIZE, 30, suffix=" pt")
        self._italic = QCheckBox("Italic")
        self._size.setSingleStep(25)
        self._text_size.setSpecialValueText("Usual")
        self._lay_out()
        self._labels.activated.connect(self._choose_labels)
        self._count.valueChanged.connect(partial(self._write, "Change labels", "label_count"))
        self._colour.activated.connect(self._choose_colour)
        self._shape.activated.connect(lambda: self._write("Change shape", "shape", self._shape.value))
        self._size.valueChanged.connect(partial(self._write, "Change size", "size"))
        self._font.activated.connect(
            lambda: self._write("Change font", "font_family", self._font.value or None)
        )
        self._text_size.valueChanged.connect(self._choose_text_size)
        self._italic.toggled.connect(partial(self._write, "Change font", "italic"))

    def _lay_out(self) -> None:
        self._form = QFormLayout(self)
        self._form.setContentsMargins(6, 4, 6, 6)
        self._form.setVerticalSpacing(3)
        self._form.setHorizontalSpacing(6)
        self._form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self._fields = {
            "Labels": self._labels,
            "Number": self._count,
            "Colour": self._colour,
            "Shape": self._shape,
            "Size": self._size,
            "Font": self._font,
            "Text": pane(row(self._text_size, self._italic, spacing=4)),
        }
        for name, field in self._fields.items():
            self._form.addRow(name, field)
        for combo in (self._labels, self._colour, self._shape, self._font):
            combo.setMinimumContentsLength(4)

    def show_layer(self, line: Listed) -> None:
        view = self._editor.view
        own = view.layer(line.entry)
        held = own.over(view.layer(line.within))
        self._line = line
        self._is_showing = True
        for field in self._fields.values():
            self._form.setRowVisible(field, line.shape is not None or field is self._colour)
        self._form.setRowVisible(self._count, own.labels == "important")
        self._labels.choose(own.labels)
        self._count.setValue(own.label_count or USUAL_LABEL_COUNT)
        self._show_colours(own)
        self._shape.choose(own.shape)
        self._size.setValue(held.size or 100)
        self._font.set_choices(font_choices("Usual", own.font_family))
        self._font.choose(own.font_family or "")
        self._text_size.setValue(held.font_size or _USUAL_TEXT_SIZE)
        self._italic.setChecked(bool(held.italic))
        self._is_showing = False

    def _show_colours(self, look: LayerLook) -> None:
        colours = dict(COLOURS)
        if look.colour and look.colour not in colours:
            colours[look.colour] = "Your own"
        self._colour.set_choices([(None, "Usual"), *colours.items(), (_OTHER, "Other…")])
        for at, code in enumerate(colours, 1):
            self._colour.setItemIcon(at, swatch(QColor(code)))
        self._colour.choose(look.colour)

    def _write(self, step: str, field: str, value: object) -> None:
        if self._line and not self._is_showing:
            look = changed_by_name(self._editor.view.layer(self._line.entry), {field: value})
            self._editor.change(step, partial(with_layer, entry=self._line.entry, look=look))

    def _choose_text_size(self, size: int) -> None:
        was_usual = self._line is not None and self._editor.view.layer(self._line.entry).font_size is None
        if was_usual and size == _USUAL_TEXT_SIZE + 1:  # a step up from the usual size
            size = min(self._editor.view.font_size + 1, self._text_size.maximum())
        self._write("Change font", "font_size", None if size == _USUAL_TEXT_SIZE else size)

    def _choose_colour(self) -> None:
        assert self._line
        code = self._colour.value
        if code == _OTHER:
            now = self._editor.view.layer(self._line.entry).colour
            code = ask_for_colour(self, now) or now
        self._write("Change colour", "colour", code)
        self.show_layer(self._line)

    def _choose_labels(self) -> None:
        """A new choice for the layer takes the place of those made for its points."""
        assert self._line
        entry = self._line.entry
        choice = self._labels.value
        view = self._editor.view
        selected = self._own(self._editor.session.selection) if choice == "chosen" else []
        if choice == "chosen" and not 0 < len(selected) <= MAX_RESTYLED:
            message = (
                f"First select the points of this layer that are to be labelled, at most {MAX_RESTYLED:,}."
            )
            self._editor.session.refused.emit(InputError(message))
            self.show_layer(self._line)
            return
        view = with_points(view, self._own(view.points), partial(changed, labelled=None))
        view = with_points(view, selected, partial(changed, labelled=True))
        self._editor.session.edit_view(
            "Change labels", with_layer(view, entry, changed(view.layer(entry), labels=choice))
        )

    def _own(self, keys: Collection[str]) -> list[str]:
        """Those that are points of this layer."""
        figure = self._editor.plot.figure
        assert self._line
        return [
            key
            for layer in (figure.layers if figure else ())
            if isinstance(layer, Markers) and self._line.entry in (layer.entry, *layer.within)
            for key in taken(layer.keys, among(layer.keys, keys))
        ]
