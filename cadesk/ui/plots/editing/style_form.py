"""The controls for a figure's page, type and colours, with the presets and the user's saved styles."""

from collections.abc import Callable
from functools import partial

import msgspec
from PySide6.QtCore import QObject, QSettings
from PySide6.QtGui import QFontDatabase
from PySide6.QtWidgets import QCheckBox, QInputDialog, QMenu, QPushButton

from cadesk.base.changes import changed_by_name
from cadesk.figures.styling.styles import PRESETS, with_preset, with_style
from cadesk.figures.view import View
from cadesk.ui.widgets.basic import action, menu_text
from cadesk.ui.widgets.inputs import Combo, Spin

Change = Callable[[str, Callable[[View], View]], object]
_STYLES = "figure/styles"


def saved_styles() -> dict[str, View]:
    """By name. They belong to the user, and so serve every project."""
    try:
        return msgspec.json.decode(str(QSettings().value(_STYLES, "{}")), type=dict[str, View])
    except msgspec.DecodeError:
        return {}


def _store(styles: dict[str, View]) -> None:
    QSettings().setValue(_STYLES, msgspec.json.encode(styles).decode())


def font_choices(usual: str, chosen: str | None) -> list[tuple[object, str]]:
    """A project from another machine may have `chosen` a font that this one lacks."""
    families = dict.fromkeys([*QFontDatabase.families(), *filter(None, [chosen])])
    return [("", usual), *((name, name) for name in families)]


class StyleControls(QObject):
    """Whoever makes them lays them out. `change(step, edit)` is to apply an edit to the view."""

    def __init__(self, change: Change, parent: QObject) -> None:
        super().__init__(parent)
        self._change = change
        self._view = View()
        self._is_showing = False
        self.styles = QPushButton("Style", autoDefault=False)
        self._menu = QMenu(self.styles)
        self._menu.aboutToShow.connect(self._fill_menu)
        self.styles.setMenu(self._menu)
        self.spins = {
            "width_mm": Spin("Width", 40, 1000, suffix=" mm"),
            "height_mm": Spin("Height", 40, 1000, suffix=" mm"),
            "font_size": Spin("Text size", 5, 30, suffix=" pt"),
            "dpi": Spin("Resolution", 72, 1200, suffix=" dpi"),
        }
        schemes = (
            ("colour", "Blue and orange"),
            ("alternative", "Purple and green"),
            ("greyscale", "Greyscale"),
        )
        self.combos = {"font_family": Combo("Font"), "colours": Combo("Colours", schemes)}
        self.boxes = {"has_legend": QCheckBox("Legend"), "caption": QCheckBox("Caption")}
        for key, spin in self.spins.items():
            spin.valueChanged.connect(partial(self._write, key))
        for key, combo in self.combos.items():
            combo.activated.connect(partial(self._choose, key))
        for key, box in self.boxes.items():
            box.toggled.connect(partial(self._write, key))

    def show_view(self, view: View) -> None:
        self._view = view
        self._is_showing = True
        self.combos["font_family"].set_choices(font_choices("Usual font", view.font_family))
        for key, spin in self.spins.items():
            spin.setValue(getattr(view, key))
        for key, combo in self.combos.items():
            combo.choose(getattr(view, key))
        for key, box in self.boxes.items():
            box.setChecked(getattr(view, key))
        self._is_showing = False

    def _choose(self, key: str, _position: int) -> None:
        self._write(key, self.combos[key].value)

    def _write(self, key: str, value: object) -> None:
        if not self._is_showing:
            self._change("Change figure style", lambda view: changed_by_name(view, {key: value}))

    def _fill_menu(self) -> None:
        menu = self._menu
        menu.clear()
        for name in PRESETS:
            menu.addAction(
                action(menu, name, partial(self._change, "Apply style", partial(with_preset, name=name)))
            )
        menu.addSeparator()
        styles = saved_styles()
        for name, style in styles.items():
            menu.addAction(action(menu, menu_text(name), partial(self._apply, style)))
        menu.addAction(action(menu, "Save this style…", self._save))
        if styles:
            forgetting = menu.addMenu("Forget a style")
            for name in styles:
                others = {other: style for other, style in styles.items() if other != name}
                forgetting.addAction(action(forgetting, menu_text(name), partial(_store, others)))

    def _apply(self, style: View) -> None:
        self._change("Apply style", partial(with_style, style=style))

    def _save(self) -> None:
        prompt = "Name. The style will be on offer in every analysis and project."
        name, is_given = QInputDialog.getText(self.styles, "Save this style", prompt)
        if is_given and name.strip():
            _store(saved_styles() | {name.strip(): with_style(View(), self._view)})
